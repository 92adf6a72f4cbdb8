"""The Compose file's services, each on a host of its own, started from what the file says."""

from pathlib import Path

import yaml

FILE = Path(__file__).resolve().parents[2] / "docker" / "compose.yaml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]
TOKEN = "a-token-for-this-test"
UNDERSTOOD = {"image", "build", "command", "environment", "depends_on", "healthcheck"}
UNDERSTOOD |= {"read_only", "cap_drop", "security_opt"}


def up(bench, name, started):
    service = SERVICES[name]
    assert set(service) <= UNDERSTOOD
    for other, how in service.get("depends_on", {}).items():
        assert how == {"condition": "service_healthy"}
        (started.get(other) or up(bench, other, started)).await_health()
    env = {
        key: TOKEN if value.startswith("${MMEMU_TOKEN:?") else value
        for key, value in service["environment"].items()
    }
    flags = [f"--read-only={service['read_only']}", "--read-only-tmpfs=false"]
    flags += [f"--cap-drop={capability}" for capability in service["cap_drop"]]
    flags += [f"--security-opt={option}" for option in service["security_opt"]]
    started[name] = bench.start(name, *service["command"], env=env, flags=flags)
    return started[name]


def test_the_exit_status_is_the_verdict(network):
    bench, started = network(*SERVICES), {}
    runner = up(bench, "test", started)
    assert runner.exit_status() == 0, runner.log()
    assert set(started) == set(SERVICES) and " 0 skipped" in runner.log()
    (enb,) = bench.call("mme", "GET", "/v1/enbs", TOKEN)[1]["items"]
    assert bench.addresses["ran"] in str(enb)

    started["ran"].podman("stop")
    assert started["ran"].exit_status() == 0
    runner.podman("start")
    assert runner.exit_status() == 1, runner.log()
