"""A pytest fixture for mmemu. Copy this file next to your tests; it needs pytest and requests.

With $MMEMU_URL it uses that server. Otherwise it starts $MMEMU, or else `mmemu`, on free ports.
$MMEMU_TOKEN is the API's token, where it has one.
"""

import os
import re
import subprocess
from collections.abc import Iterator
from typing import Any

import pytest
import requests

FREE_PORTS = "--http 127.0.0.1:0 --s1 127.0.0.1:0 --sctp-udp-port 0 --gtpu 127.0.0.1:0".split()


class Mmemu:
    """A call takes a path under /v1, a JSON body and query parameters, and returns the JSON."""

    def __init__(self, url: str) -> None:
        self.url = url.rstrip("/")
        self.session = requests.Session()
        self.session.trust_env = False  # no proxy between a test and its bench
        if token := os.environ.get("MMEMU_TOKEN"):
            self.session.headers["Authorization"] = f"Bearer {token}"

    def call(self, method: str, path: str, body: Any = None, **query: Any) -> Any:
        url = f"{self.url}/v1{path}"
        reply = self.session.request(method, url, json=body, params=query, timeout=(10, None))
        assert reply.ok, f"{method} {path}: {reply.text}"
        return reply.json() if reply.content else None

    def get(self, path: str, **query: Any) -> Any:
        return self.call("GET", path, **query)

    def post(self, path: str, body: Any = None, **query: Any) -> Any:
        return self.call("POST", path, body, **query)

    def nas(self, imsi: str, message: str) -> list[Any]:
        """The fields of each such message that the MME has sent or received in this test."""
        page = self.get("/events", imsi=imsi, side="mme", type="nas", message=message, limit=1000)
        return [event["fields"] for event in page["items"]]


@pytest.fixture(scope="session")
def mmemu_url() -> Iterator[str]:
    if url := os.environ.get("MMEMU_URL"):
        yield url
        return
    command = [os.environ.get("MMEMU", "mmemu"), "serve", *FREE_PORTS, "--seed", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            # It listens by the time that it prints a curl line.
            lines = (re.search(r"curl .*(http://[^/]+)", line) for line in server.stdout or ())
            ready = next(filter(None, lines), None)
            assert ready, "mmemu did not start"
            yield ready[1]
        finally:
            server.terminate()


@pytest.fixture
def mmemu(mmemu_url: str) -> Mmemu:
    """An MME as at start-up. The reset comes first, so a failed test leaves its journal."""
    client = Mmemu(mmemu_url)
    client.post("/reset")
    return client


@pytest.fixture
def imsi(mmemu: Mmemu) -> str:
    """An attached UE. For a real one, switch it on here in place of the first call."""
    imsi = "001010000000001"
    mmemu.post(f"/sim/ues/{imsi}/attach")
    mmemu.post(f"/ues/{imsi}/wait", {"emm_state": "registered"}, timeout="2m")
    return imsi
