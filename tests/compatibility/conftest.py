"""These tests use the black-box tests' helpers. The tests in a release's examples run apart."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "blackbox"))

collect_ignore = ["releases"]
