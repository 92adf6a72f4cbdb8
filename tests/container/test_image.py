"""The image by itself, with no capabilities and no way to write to its files."""

import signal
import subprocess

import pytest

CONFINED = ["--cap-drop=ALL", "--security-opt=no-new-privileges"]
CONFINED += ["--read-only", "--read-only-tmpfs=false"]
ATTACH = "/v1/sim/ues/001010000000001/attach"
TOKEN = "a-token-for-this-test"


@pytest.fixture
def bench(network):
    return network("mme")


def test_demo_and_an_installed_scenario(bench):
    for command in (["demo"], ["run", "4.5.4-state-4"]):
        container = bench.start("mme", *command, flags=CONFINED)
        assert container.exit_status() == 0, container.log()


def test_it_does_not_start_open_by_mistake(bench):
    container = bench.start("mme", flags=CONFINED)
    assert container.exit_status() == 2
    assert "MMEMU_TOKEN" in container.log() and "--no-auth" in container.log()


def test_it_serves_without_privileges_and_stops_cleanly(bench):
    container = bench.start("mme", env={"MMEMU_TOKEN": TOKEN}, flags=CONFINED).await_health()
    lines = container.execute("cat", "/proc/1/status").stdout.splitlines()
    process = {line.split(":")[0]: line.split()[1:] for line in lines}
    assert process["Name"] == ["mmemu"] and process["Uid"] == ["10001"] * 4
    assert int(process["CapBnd"][0], 16) == 0

    assert bench.call("mme", "POST", ATTACH)[0] == 401
    assert bench.call("mme", "POST", ATTACH, TOKEN)[1]["result"] == "success"
    container.podman("kill", "--signal=TERM")
    assert container.exit_status() == 0, container.log()
    assert TOKEN not in container.log()


def test_the_health_check_follows_the_port_and_can_fail(bench):
    container = bench.start("mme", "serve", "--no-auth", "--http", "0.0.0.0:9000", flags=CONFINED)
    container.await_health()
    assert bench.call("mme", "POST", ATTACH, port=9000)[1]["result"] == "success"
    container.podman("kill", f"--signal={signal.SIGSTOP}")
    assert not container.is_healthy()


def test_the_health_check_works_with_tls(bench, tmp_path):
    openssl = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=mme -keyout key -out cert"
    subprocess.run(openssl.split(), cwd=tmp_path, check=True, capture_output=True)
    (tmp_path / "key").chmod(0o644)
    volumes = [f"--volume={tmp_path / name}:/data/{name}:ro" for name in ("key", "cert")]
    env = {"MMEMU_TOKEN": TOKEN, "MMEMU_TLS_CERT": "cert", "MMEMU_TLS_KEY": "key"}
    container = bench.start("mme", env=env, flags=["--cap-drop=ALL", *volumes]).await_health()
    assert container.execute("mmemu", "health").stdout.startswith("https://")


def test_a_volume_keeps_the_store(bench):
    flags = [*CONFINED, "--volume=/data"]
    container = bench.start("mme", "serve", "--no-auth", "--db", "mmemu.db", flags=flags)
    container.await_health().execute("test", "-s", "/data/mmemu.db")


def test_an_unknown_name_is_refused(bench):
    container = bench.start("mme", "ran", "--no-auth", "--mme", "absent", flags=["--dns=127.0.0.1"])
    assert container.exit_status() == 2 and "host name that resolves" in container.log()


def test_sctp_over_ip_needs_only_net_raw(network):
    """What a real eNB speaks, for a host that has no SCTP module."""
    bench = network("mme", "enb")
    options = {
        "env": {"MMEMU_TOKEN": TOKEN, "MMEMU_SCTP": "raw"},
        "flags": [*CONFINED, "--user=0", "--cap-add=NET_RAW"],
    }
    bench.start("mme", **options).await_health()
    bench.start("enb", "ran", "--mme", "mme", **options).await_health()
    assert bench.call("enb", "POST", ATTACH, TOKEN)[1]["result"] == "success"
