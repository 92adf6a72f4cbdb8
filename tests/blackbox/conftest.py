"""Fixtures for tests of the built program.

    def test_release(api, ue):                       # a fresh server, and an attached virtual UE
        with api.recording() as seen:
            api.succeeds("POST", f"/v1/ues/{ue}/release")
        assert "ue-context-release-command" in seen.messages(type="s1ap")

Every reply is held to schemas/openapi.json, every server must exit cleanly, and every capture must
read clean in tshark, unless the test has the mark `malformed`.
"""

import contextlib
import itertools
import shutil
import textwrap

import pytest

pytest.register_assert_rewrite("client", "program", "tshark")

import tshark  # noqa: E402
from client import IMSI  # noqa: E402
from program import Server  # noqa: E402


def pytest_configure(config):
    config.addinivalue_line("markers", "malformed: sends what tshark cannot read, on purpose")


@pytest.fixture(scope="session")
def captures(tmp_path_factory):
    """Captures to check, as {path: test}. They are read together, as tshark starts slowly."""
    tests = {}
    yield tests
    if tests and shutil.which("tshark"):
        folder = tmp_path_factory.mktemp("captures")
        faults = tshark.faults_by_file([path for path in tests if path.exists()], folder)
        report = [f"{tests[path]} ({path}): {lines[:5]}" for path, lines in faults.items()]
        assert not report, "tshark finds faults in the captures of:\n" + "\n".join(report)


@pytest.fixture
def start(request, tmp_path, captures):
    """start("--sctp", "udp", ...) gives a running Server, which see for the keyword arguments."""
    numbers = itertools.count(1)
    with contextlib.ExitStack() as servers:

        def start_one(*flags, **options):
            folder = tmp_path / f"server-{next(numbers)}"
            folder.mkdir()
            server = servers.enter_context(Server(folder, *flags, **options))
            if server.pcap and not request.node.get_closest_marker("malformed"):
                captures[server.pcap] = request.node.nodeid
            return server

        yield start_one


@pytest.fixture
def server(start):
    """`mmemu serve` on free ports."""
    return start()


@pytest.fixture
def api(server):
    return server.api


@pytest.fixture
def ue(api):
    """The IMSI of a virtual UE that is attached and connected."""
    api.attach(IMSI)
    return IMSI


@pytest.fixture
def write(tmp_path):
    """write(text, name) makes a YAML file, and returns its path."""

    def write_one(text, name="case"):
        path = tmp_path / f"{name}.yaml"
        path.write_text(textwrap.dedent(text).lstrip("\n"))
        return path

    return write_one
