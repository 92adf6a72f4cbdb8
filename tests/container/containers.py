"""Docker and Compose, on the daemon that scripts/with-docker starts."""

import json
import os
import shutil
import subprocess
import time

from client import Api
from program import ROOT

IMAGE = "mmemu"
TOKEN = "a-token-for-this-test"
CONFINED = ["--cap-drop=ALL", "--security-opt=no-new-privileges", "--read-only"]
PATIENCE = 180  # seconds; only a failing test waits this long


def _run(*command, check=True, timeout=PATIENCE, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    assert done.returncode == 0 or not check, (done.stdout + done.stderr)[-6000:]
    return done


def docker(*arguments, **options):
    return _run("docker", *arguments, **options)


def compose(*arguments, files=(), env=None, **options):
    """On docker/compose.yaml, and the `files` that override it."""
    program = ["docker-compose"] if shutil.which("docker-compose") else ["docker", "compose"]
    flags = [f"--file={file}" for file in (ROOT / "docker/compose.yaml", *files)]
    env = {**os.environ, "MMEMU_TOKEN": TOKEN, **(env or {})}
    return _run(*program, *flags, *arguments, env=env, **options)


def api_at(address, port=8080, token=TOKEN):
    api = Api(f"http://{address}:{port}")
    if token:
        api.session.headers["Authorization"] = f"Bearer {token}"
    return api


class Container:
    def __init__(self, identity):
        self.identity = identity

    def docker(self, *command, **options):
        return docker(*command, self.identity, **options)

    def inspect(self):
        return json.loads(self.docker("inspect").stdout)[0]

    def execute(self, *command):
        return docker("exec", self.identity, *command)

    def log(self):
        done = self.docker("logs")
        return done.stdout + done.stderr

    def address(self):
        (network,) = self.inspect()["NetworkSettings"]["Networks"].values()
        return network["IPAddress"]

    def api(self, **options):
        return api_at(self.address(), **options)

    def await_health(self, status="healthy"):
        """Until Docker says so, from the image's own check."""
        deadline = time.monotonic() + PATIENCE
        while (state := self.inspect()["State"])["Health"]["Status"] != status:
            assert state["Running"] and time.monotonic() < deadline, self.log()
            time.sleep(0.1)
        assert state["Running"], self.log()
        return self

    def exit_status(self):
        return int(self.docker("wait").stdout)
