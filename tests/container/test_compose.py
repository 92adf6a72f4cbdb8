"""The Compose files, with the commands that docs/containers.md gives."""

import json
import os
import subprocess

import pytest

import netns
from client import MME, SIM
from containers import ROOT, Container, api_at, compose, docker
from program import Server

HOST, ENB = "192.0.2.1", "192.0.2.2"
PUBLISH = ROOT / "docker/compose.publish.yaml"


@pytest.fixture(autouse=True)
def services(image):
    yield
    compose("down", "--volumes")


def service(name):
    return Container(compose("ps", "--all", "-q", name).stdout.strip())


def override(folder, name, **settings):
    file = folder / "override.yaml"
    file.write_text(json.dumps({"services": {name: settings}}))
    return file


def test_the_exit_status_is_0_when_the_scenarios_pass():
    compose("up", "--exit-code-from", "test")
    assert " 0 failed, 0 inconclusive, 0 skipped" in service("test").log()
    for name in ("mme", "ran"):
        container = service(name).inspect()
        assert container["State"]["ExitCode"] == 0
        assert container["HostConfig"]["ReadonlyRootfs"]
        assert container["HostConfig"]["CapDrop"] == ["ALL"]


def test_the_exit_status_is_1_when_a_mounted_scenario_fails(tmp_path):
    scenario = tmp_path / "own.yaml"
    scenario.write_text("steps: [{call: GET /v1/config, reply: {mme_code: 99}}]")
    scenario.chmod(0o644)
    command = ["run", "--url", "http://mme:8080", "--ran-url", "http://ran:8080", "own.yaml"]
    own = override(tmp_path, "test", command=command, volumes=[f"{scenario}:/data/own.yaml:ro"])
    done = compose("up", "--exit-code-from", "test", files=[own], check=False)
    assert done.returncode == 1 and "0 passed, 1 failed" in service("test").log(), done.stdout


def test_it_does_not_start_without_a_token():
    done = compose("up", "mme", env={"MMEMU_TOKEN": ""}, check=False)
    assert done.returncode != 0 and "a secret of your own" in done.stderr


@pytest.fixture
def other_machine():
    """A namespace that reaches Docker's host, and has no route to its containers."""
    with netns.Namespace() as machine:
        for command in (
            f"link add lab type veth peer name lab netns {machine.name}",
            f"address add {HOST}/24 dev lab",
            "link set lab up",
        ):
            subprocess.run([netns.IP, *command.split()], check=True)
        machine.bring_up("lab", f"{ENB}/24")
        yield machine
        machine.ip("link", "delete", "lab")


@pytest.fixture
def start_enb(other_machine, tmp_path):
    """Starts the MME with published ports, and gives `mmemu ran` on the other machine."""

    def start(*overrides):
        compose("up", "-d", "mme", files=[PUBLISH, *overrides], env={"MMEMU_GTPU_ADVERTISE": HOST})
        mme = service("mme").await_health()
        docker("cp", f"{mme.identity}:/usr/bin/mmemu", os.fspath(tmp_path))
        flags = ["--mme", HOST, "--sctp", "udp", "--http", f"{ENB}:0", "--no-auth"]
        options = {"binary": tmp_path / "mmemu", "prefix": other_machine.prefix}
        return Server(tmp_path, *flags, command="ran", free_ports=False, **options)

    return start


def test_an_enb_outside_attaches_and_pings_through_the_published_ports(start_enb):
    with start_enb() as ran:
        mme = api_at("127.0.0.1")
        ran.api.succeeds("POST", f"{SIM}/attach")
        (enb,) = mme.get("/v1/enbs")["items"]
        assert ENB in json.dumps(enb)
        assert ran.api.succeeds("POST", f"{SIM}/ping", {"count": 3})["received"] == 3
        ran.api.succeeds("POST", f"{SIM}/release")
        assert mme.succeeds("POST", f"{MME}/ping", {"count": 3})["received"] == 3


def test_no_ping_passes_if_the_enb_is_told_the_containers_address(start_enb, tmp_path):
    with start_enb(override(tmp_path, "mme", environment={"MMEMU_GTPU_ADVERTISE": ""})) as ran:
        ran.api.succeeds("POST", f"{SIM}/attach")
        assert api_at("127.0.0.1").post(f"{MME}/ping", {"patience": "1s"})["received"] == 0
