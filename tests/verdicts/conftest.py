"""These tests use the black-box tests' helpers. docs/testing.md describes them."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1] / "blackbox"))

from devices import ENB  # noqa: E402
from program import Server  # noqa: E402


@pytest.fixture(scope="session")
def shared_server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), "--log-level", "error", pcap=False) as server:
        yield server


@pytest.fixture
def server(shared_server):
    """`mmemu serve`, as it is after a reset."""
    shared_server.api.post("/v1/reset")
    shared_server.api.request("DELETE", f"/v1/sim/enbs/{ENB}")  # which a reset keeps
    return shared_server
