"""Fixtures for tests of the image. scripts/test-container starts them."""

import contextlib
import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1] / "blackbox"))

pytest.register_assert_rewrite("client", "containers", "program")

from containers import IMAGE, Container, compose, docker  # noqa: E402

BUILD_PATIENCE = 1800  # seconds


@pytest.fixture(scope="session")
def image():
    if not {"BASE", "DOCKER_HOST"} <= set(os.environ):
        pytest.exit("these tests need the Docker daemon of scripts/test-container", 2)
    compose("build", "mme", timeout=BUILD_PATIENCE)
    return IMAGE


@pytest.fixture
def start(image):
    """start(HOST, *COMMAND) gives a Container. Those of one test find each other by name."""
    with contextlib.ExitStack() as stack:
        network = docker("network", "create", "bench").stdout.strip()
        stack.callback(docker, "network", "rm", network)

        def start_one(host, *command, env=None, flags=()):
            line = ["create", f"--network={network}", f"--network-alias={host}", *flags]
            line += ["--health-interval=500ms", "--health-retries=1"]
            line += ["--dns-option=timeout:1", "--dns-option=attempts:1"]
            line += [f"--env={key}={value}" for key, value in (env or {}).items()]
            container = Container(docker(*line, image, *command).stdout.strip())
            stack.callback(container.docker, "rm", "--force", "--volumes")
            container.docker("start")
            return container

        yield start_one
