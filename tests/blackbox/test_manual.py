"""Runs the manual's commands as written, and checks its links and its defaults.

The `sh` blocks of a page run in order, in one shell, in a network namespace that has only loopback.
A server with the defaults is there from the start, and a `mmemu serve` of the page replaces it.
A `json` block straight after a `sh` block is a part of the last reply. The line before a block may
be one of these comments:

    <!-- not run: REASON -->
    <!-- file: NAME -->           the block is a file that the page's commands use
"""

import json
import re
import textwrap

import netns
import pytest
from client import holds
from program import BINARY, PATIENCE, ROOT, environment, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOT_RUN = {
    "console.md": "its commands are the console's own lint and tests",
    "performance.md": "its command is the benchmark, which takes minutes",
}

BLOCK = re.compile(
    r"(?:<!-- (?P<mark>not run|file): (?P<note>[^\n]+) -->\n)?"
    r"^ *```(?P<language>\w*)\n(?P<text>.*?)^ *```\n(?:```json\n(?P<reply>.*?)```\n)?",
    re.DOTALL | re.MULTILINE,
)

# Each call must succeed, and its reply gets a line of its own. `serve` and `ran` return once they
# are ready, as if the reader had gone on in another terminal.
PREAMBLE = """set -eo pipefail
curl() { command curl --disable --noproxy '*' --silent --fail-with-body "$@"; echo; }
stop() { if [ "$server" ]; then kill $server; wait $server; server=; fi; }
trap stop EXIT
mmemu() {
    if [[ $1 != serve && $1 != ran || $* == *--check* ]]; then "$PROGRAM" "$@"; return; fi
    stop
    exec {banner}< <(exec "$PROGRAM" "$@" 2>>log)
    server=$!
    grep -q -m1 curl <&$banner || { cat log; return 1; }
}
mmemu serve
"""


def blocks(page):
    return list(BLOCK.finditer(page.read_text()))


def commands(page):
    if page.name in NOT_RUN:
        return []
    return [block for block in blocks(page) if block["language"] == "sh" and not block["mark"]]


def as_script(text):
    """A call whose comment starts with a status, as in `# 409`, has to be refused with that."""
    text = re.sub(r"(?m)^(curl .*?) +# (4\d\d)\b.*", r"""[[ $(\1) == *'"status": \2'* ]]""", text)
    return text.replace(" &\n", "\n") + "echo =====\n"


@pytest.mark.parametrize("page", filter(commands, PAGES), ids=lambda page: page.name)
def test_the_commands_of_a_page(page, tmp_path):
    netns.require()
    for block in blocks(page):
        if block["mark"] == "file":
            (tmp_path / block["note"]).write_text(textwrap.dedent(block["text"]))
    script = "".join(as_script(block["text"]) for block in commands(page))
    with netns.Namespace() as namespace:
        done = namespace.run(
            *["bash", "-c", PREAMBLE + script],
            check=False,
            cwd=tmp_path,
            env=environment({"PROGRAM": str(BINARY)}),
            timeout=4 * PATIENCE,
        )
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr
    for block, output in zip(commands(page), done.stdout.split("=====\n")):
        if block["reply"]:
            reply = json.loads(output.strip().splitlines()[-1])
            assert holds(reply, json.loads(block["reply"])), f"{block['text']}gave {reply}"
    for capture in tmp_path.glob("*.pcapng"):
        assert capture.read_bytes()[:4] == b"\n\r\r\n"


def test_no_command_escapes_in_a_block_without_a_language():
    for page in PAGES:
        for block in blocks(page):
            assert block["language"] or not re.match(r" *(curl|mmemu) ", block["text"]), page


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {path}#{anchor}")
    assert not broken


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_reference_has_the_programs_defaults(api):
    stated = json.loads((ROOT / "schemas" / "config.schema.json").read_text())["default"]
    config = api.get("/v1/config")
    del config["s1u_address"]  # follows from --gtpu
    config["unknown_subscriber_cause"] = config["unknown_subscriber_cause"]["code"]
    config["cs_fallback"]["cause"] = config["cs_fallback"]["cause"]["code"]
    assert {key: stated.pop(key, "missing") for key in config} == config
    usage = run("serve", "--help").stdout
    for key, value in stated.items():
        assert re.search(rf"--{key.replace('_', '-')} .*\({re.escape(str(value))}\)", usage), key
