"""Runs docs/cookbook.md as written, in one shell, and checks the results that it shows."""

import json
import re
import subprocess

from client import holds
from program import PATIENCE, ROOT

RECIPE = re.compile(r"```sh\n(.*?)```\n```json\n(.*?)```", re.DOTALL)

# Each call must succeed, and its reply gets a line of its own.
PREAMBLE = """set -eo pipefail
curl() { command curl --disable --noproxy '*' --silent --fail-with-body "$@"; echo; }
"""


def test_the_cookbook(server, tmp_path):
    page = (ROOT / "docs" / "cookbook.md").read_text()
    recipes = RECIPE.findall(page)
    assert len(recipes) == page.count("```sh") > 0
    script = PREAMBLE + "".join(commands + "echo =====\n" for commands, _ in recipes)
    done = subprocess.run(
        ["bash", "-c", script.replace("localhost:8080", server.url)],
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=4 * PATIENCE,
    )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    for (commands, shown), output in zip(recipes, done.stdout.split("=====\n")):
        reply = json.loads(output.strip().splitlines()[-1])
        assert holds(reply, json.loads(shown)), f"{commands}gave {reply}"
    assert (tmp_path / "trace.pcapng").read_bytes()[:4] == b"\n\r\r\n"
