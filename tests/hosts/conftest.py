"""These tests use the black-box tests' helpers."""

import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).resolve().parents[1] / "blackbox"))

pytest.register_assert_rewrite("client", "program", "tshark")
