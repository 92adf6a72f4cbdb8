"""Runs $IMAGE with podman. scripts/test-container builds it and starts these tests."""

import contextlib
import json
import os
import subprocess
import time

import pytest

import netns

PATIENCE = 120  # seconds; only a failing test waits this long
LIMITS = ["--ulimit", "nofile=1024:1024", "--ulimit", "nproc=1024:1024"]


def podman(*arguments, check=True):
    done = subprocess.run(["podman", *arguments], capture_output=True, text=True, timeout=PATIENCE)
    assert done.returncode == 0 or not check, done.stdout + done.stderr
    return done


class Container:
    def __init__(self, identity):
        self.identity = identity

    def podman(self, *command, **options):
        return podman(*command, self.identity, **options)

    def inspect(self):
        return json.loads(self.podman("inspect").stdout)[0]

    def execute(self, *command, **options):
        return podman("exec", self.identity, *command, **options)

    def log(self):
        done = self.podman("logs")
        return done.stdout + done.stderr

    def is_healthy(self):
        """By the image's own check, which podman only repeats where there is systemd."""
        return self.podman("healthcheck", "run", check=False).returncode == 0

    def await_health(self):
        deadline = time.monotonic() + PATIENCE
        while not self.is_healthy():
            assert self.inspect()["State"]["Running"] and time.monotonic() < deadline, self.log()
        return self

    def exit_status(self):
        return int(self.podman("wait").stdout)


class Network:
    """Named hosts, each a namespace, on a bridge that leads nowhere else."""

    def __init__(self, stack, names):
        self._stack = stack
        self._hub = stack.enter_context(netns.Namespace())
        self._hub.ip("link", "add", "switch", "type", "bridge")
        self._hub.bring_up("switch", "192.0.2.1/24")
        self.addresses = {name: f"192.0.2.{10 + i}" for i, name in enumerate(names)}
        self._hosts = {}
        for i, (name, address) in enumerate(self.addresses.items()):
            host = self._hosts[name] = stack.enter_context(netns.Namespace())
            netns.veth(self._hub, [], host, [f"{address}/24"], f"veth{i}")
            self._hub.ip("link", "set", f"veth{i}", "master", "switch")

    def start(self, name, *command, env=None, flags=()):
        line = ["create", "--label", os.environ["LABEL"], *LIMITS, *flags]
        line += [f"--network=ns:/run/netns/{self._hosts[name].name}"]
        line += [f"--add-host={host}:{address}" for host, address in self.addresses.items()]
        line += [f"--env={key}={value}" for key, value in (env or {}).items()]
        container = Container(podman(*line, os.environ["IMAGE"], *command).stdout.strip())
        self._stack.callback(container.podman, "rm", "--force", "--volumes", "--time=0")
        container.podman("start")
        return container

    def call(self, name, method, path, token=None, port=8080):
        """From outside the container. Returns the status and the body."""
        line = ["curl", "-sS", "--noproxy", "*", "-X", method, "-w", "\n%{http_code}"]
        line += ["-H", f"Authorization: Bearer {token}"] if token else []
        done = self._hub.run(*line, f"http://{self.addresses[name]}:{port}{path}")
        body, _, status = done.stdout.rpartition("\n")
        return int(status), json.loads(body)


@pytest.fixture
def network():
    """network("a", "b") gives a Network. Its containers are removed afterwards."""
    with contextlib.ExitStack() as stack:
        yield lambda *names: Network(stack, names)
