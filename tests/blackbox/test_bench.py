"""The benchmark runs. What it measures is not judged here."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

from program import BINARY, ROOT


def test_a_quick_run_gives_every_figure(tmp_path):
    if not (BINARY.parent / "bench_echo").exists():
        pytest.skip("bench_echo is not built")
    plot = tmp_path / "latency.svg"
    line = [sys.executable, ROOT / "bench/run", "--quick", "--build", BINARY.parent, "--plot", plot]
    done = subprocess.run(line, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
    for figure in "bare echo", "resident memory", "p99", "idle server", "UDP relay", "rule":
        assert figure in done.stdout
    assert "; 0 addresses and ids are not back" in done.stdout
    assert len(ElementTree.parse(plot).findall("{*}circle")) == 14
