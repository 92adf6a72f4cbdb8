"""The fixture `bench`, and the evidence that a failed test leaves."""

import os
import re
import shlex
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import pytest

from .client import Client
from .errors import ApiError
from .server import serve

BENCH = pytest.StashKey[Client]()
RUNGS_SHOWN = 60


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("mmemu")
    group.addoption("--mmemu-flags", default="", help="flags for the server that is started")
    group.addoption("--mmemu-no-reset", action="store_true", help="keep the state between tests")
    group.addoption(
        "--mmemu-evidence",
        default="mmemu-evidence",
        metavar="DIR",
        help="where a failed test leaves its ladder and capture (default: %(default)s)",
    )


@pytest.fixture(scope="session")
def mmemu_url(pytestconfig: pytest.Config) -> Iterator[str]:
    """$MMEMU_URL, or else a server that lives as long as the session."""
    if url := os.environ.get("MMEMU_URL"):
        yield url
        return
    with serve(*shlex.split(pytestconfig.getoption("mmemu_flags"))) as url:
        yield url


@pytest.fixture
def bench(mmemu_url: str, request: pytest.FixtureRequest) -> Client:
    """An MME as at start-up. The reset comes first, so that a failed test leaves its state."""
    client = Client(mmemu_url)
    if request.config.getoption("mmemu_no_reset"):
        client.get_status()  # the cursors start at the first request
    else:
        client.reset()
    request.node.stash[BENCH] = client
    return client


def keep_evidence(client: Client, item: pytest.Item) -> str:
    folder = item.config.invocation_params.dir / Path(item.config.getoption("mmemu_evidence"))
    stem = folder / re.sub(r"[^\w.\[\]-]+", "_", item.nodeid)[-200:]
    try:
        ladder, capture = client.ladder(), client.capture()
        folder.mkdir(parents=True, exist_ok=True)
        Path(f"{stem}.txt").write_text(ladder + "\n", encoding="utf-8")
        Path(f"{stem}.pcapng").write_bytes(capture)
    except (ApiError, OSError) as error:
        return f"No evidence was kept: {error}"
    last = ladder.splitlines()[-RUNGS_SHOWN:]
    return "\n".join([*last, f"Ladder: {stem}.txt", f"Capture: {stem}.pcapng"])


@pytest.hookimpl(hookwrapper=True)  # type: ignore[misc]
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.failed and BENCH in item.stash:
        report.sections.append(("mmemu", keep_evidence(item.stash[BENCH], item)))
        del item.stash[BENCH]
