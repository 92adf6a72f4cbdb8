"""The image by itself, with no capabilities and no way to write to its files."""

import subprocess

from client import SIM
from containers import CONFINED, TOKEN, api_at

ATTACH = f"{SIM}/attach"


def test_demo_and_an_installed_scenario(start):
    for command in (["demo"], ["run", "4.5.4-state-4"]):
        container = start("mme", *command, flags=CONFINED)
        assert container.exit_status() == 0, container.log()


def test_it_does_not_start_open_by_mistake(start):
    container = start("mme", flags=CONFINED)
    assert container.exit_status() == 2
    assert "MMEMU_TOKEN" in container.log() and "--no-auth" in container.log()


def test_it_serves_without_privileges_and_stops_cleanly(start):
    container = start("mme", env={"MMEMU_TOKEN": TOKEN}, flags=CONFINED).await_health()
    lines = container.execute("cat", "/proc/1/status").stdout.splitlines()
    process = {line.split(":")[0]: line.split()[1:] for line in lines}
    assert process["Name"] == ["mmemu"] and process["Uid"] == ["10001"] * 4
    assert int(process["CapBnd"][0], 16) == 0

    container.api(token=None).post(ATTACH, status=401)
    container.api().succeeds("POST", ATTACH)
    container.docker("kill", "--signal=TERM")
    assert container.exit_status() == 0, container.log()
    assert TOKEN not in container.log()


def test_the_health_check_follows_the_port_and_can_fail(start):
    container = start("mme", "serve", "--no-auth", "--http", "0.0.0.0:9000", flags=CONFINED)
    container.await_health()
    container.api(port=9000).succeeds("POST", ATTACH)
    container.docker("kill", "--signal=STOP")
    container.await_health("unhealthy")


def test_the_api_answers_on_a_published_port(start):
    flags = [*CONFINED, "--publish=127.0.0.1:8080:8080"]
    start("mme", env={"MMEMU_TOKEN": TOKEN}, flags=flags).await_health()
    api_at("127.0.0.1").succeeds("POST", ATTACH)


def test_the_health_check_works_with_tls(start, tmp_path):
    openssl = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=mme -keyout key -out cert"
    subprocess.run(openssl.split(), cwd=tmp_path, check=True, capture_output=True)
    (tmp_path / "key").chmod(0o644)
    volumes = [f"--volume={tmp_path / name}:/data/{name}:ro" for name in ("key", "cert")]
    env = {"MMEMU_TOKEN": TOKEN, "MMEMU_TLS_CERT": "cert", "MMEMU_TLS_KEY": "key"}
    container = start("mme", env=env, flags=["--cap-drop=ALL", *volumes]).await_health()
    assert container.execute("mmemu", "health").stdout.startswith("https://")


def test_a_volume_keeps_the_store(start):
    flags = [*CONFINED, "--volume=/data"]
    container = start("mme", "serve", "--no-auth", "--db", "mmemu.db", flags=flags)
    container.await_health().execute("test", "-s", "/data/mmemu.db")


def test_an_unknown_name_is_refused(start):
    container = start("mme", "ran", "--no-auth", "--mme", "absent")
    assert container.exit_status() == 2 and "host name that resolves" in container.log()


def test_sctp_over_ip_needs_only_net_raw(start):
    """What a real eNB speaks, for a host that has no SCTP module."""
    options = {
        "env": {"MMEMU_TOKEN": TOKEN, "MMEMU_SCTP": "raw"},
        "flags": [*CONFINED, "--user=0", "--cap-add=NET_RAW"],
    }
    start("mme", **options).await_health()
    enb = start("enb", "ran", "--mme", "mme", **options).await_health()
    enb.api().succeeds("POST", ATTACH)
    assert enb.api().succeeds("POST", f"{SIM}/ping")["received"] == 1
