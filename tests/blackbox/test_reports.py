"""The evidence of `mmemu run`: which scenarios run, JUnit XML, and the HTML page."""

import os
import subprocess
from xml.etree import ElementTree

import pytest

import tshark
from program import BINARY, run


@pytest.fixture
def folder(write, tmp_path):
    (tmp_path / "inner").mkdir()
    write("tags: [esm, slow]\nsteps: [state: 1]", "alpha")
    write("tags: [emm]\nsteps: [state: 1]", "inner/beta")
    write("steps: [state: 1]", "inner/gamma")
    return tmp_path


@pytest.mark.parametrize(
    "flags, names",
    [
        ("--tag esm", "alpha"),
        ("--tag slow --tag emm", "alpha beta"),
        ("--exclude inner", "alpha"),
        ("--exclude alpha.yaml --exclude inner/gamma", "beta"),
        ("--tag emm --exclude gamma", "beta"),
    ],
)
def test_choosing_scenarios(folder, flags, names):
    done = run("run", "--list", folder, *flags.split())
    assert [os.path.basename(name) for name in done.stdout.split()] == names.split()


@pytest.mark.parametrize(
    "flags, words",
    [
        ("--tag esm --tag slwo", 'did you mean "slow"?'),
        ("--exclude gama", 'did you mean "gamma"?'),
        ("--exclude iner", 'did you mean "inner"?'),
        ("--exclude inner --exclude alpha", "no scenario is left"),
        ("--report /dev/null/x", "cannot write"),
    ],
)
def test_wrong_choices(folder, flags, words):
    done = run("run", folder, *flags.split())
    assert (done.returncode, done.stdout) == (2, "") and words in done.stderr


def test_any_text_gives_well_formed_files(tmp_path):
    for shift in range(4):
        text = "x" * shift + "é€😀" * 400
        path = os.fsencode(tmp_path) + b"/bad\xff\xed\xa0\x80\x01%d.yaml" % shift
        with open(path, "w", encoding="utf-8") as file:
            file.write(f'title: "\\x01\\x1b\\uFFFE ]]>"\nsteps:\n- {{name: {text}, state: 1}}\n')
            file.write(f"- {{operator: {text}, only: real}}\n")
            file.write(f"- {{call: GET /v1/status, reply: {{version: {text}}}}}\n")
    line = [BINARY, "run", tmp_path, "--junit", tmp_path / "j.xml", "--report", tmp_path]
    assert subprocess.run(line, capture_output=True).returncode == 1
    cases = ElementTree.parse(tmp_path / "j.xml").findall(".//testcase")
    assert len(cases) == 4
    for case in cases:
        step = next(line for line in case.findtext("system-out").splitlines() if "state 1" in line)
        assert "é€😀" in step and "\ufffd" not in step
    assert "\x1b" not in (tmp_path / "index.html").read_text(encoding="utf-8")


FAILING = """
    title: <img src=x> & "so"
    description: <script>document.title = 1</script>
    tags: [<b>]
    purposes: {1: The accept is for <EBI 9>.}
    preamble: [state: 3]
    steps:
      - {call: POST /v1/ues/$imsi/bearers, body: {qos: {qci: 7}}}
      - {expect: activate-dedicated-eps-bearer-context-accept, fields: {ebi: 9}, purpose: 1}
    postamble: [state: 1]
    """


@pytest.fixture
def browser(tmp_path):
    module = pytest.importorskip("browser")
    if not (module.CHROMIUM and module.DRIVER):
        pytest.skip("needs chromium and chromedriver")
    opened = module.Browser(tmp_path)
    yield opened
    opened.driver.quit()


def test_the_page_in_a_browser(write, browser, tmp_path):
    paths = write("steps: [state: 2]", "a"), write(FAILING, "b")
    skipped = write("requires: {mmemu_DCNR: true}\nsteps: [state: 2]", "c")
    report = tmp_path / "new" / "report"
    assert run("run", *paths, skipped, "--report", report).returncode == 1
    assert os.listdir(report) == ["index.html"]
    browser.driver.get((report / "index.html").as_uri())
    browser.shows(".counts li", ["1 passed", "1 failed", "0 inconclusive", "1 skipped"])
    browser.shows("td .badge", ["fail", "pass", "skipped"])
    browser.shows("#s2 h2", ['fail <img src=x> & "so"'])
    browser.shows(".description", ["<script>document.title = 1</script>"])
    browser.shows(".purposes dd", ["The accept is for <EBI 9>."])
    browser.sees("#s3 .reasons", "it requires mmemu_DCNR")
    browser.sees("#s2 mark", "FAIL --> activate-dedicated-eps-bearer-context-accept")
    browser.click("#s2 a", "Show the failure")
    browser.sees(".fault + .failure:target", "fields.ebi: expected 9")
    browser.click(".fault summary", "activate-dedicated-eps-bearer-context-accept")
    browser.sees(".fault pre", '"ebi": ')
    assert sum("attach-request" in text for text in browser.texts("#s2 .arrow")) == 1

    browser.click("#s2 .capture")
    capture = browser.downloads / "b.pcapng"
    browser.until(capture.exists)
    assert browser.errors() == []
    frames = "".join(tshark.values(capture, "_ws.col.Info", where="s1ap"))
    assert frames.count("Attach request") == 1 and "dedicated EPS bearer context accept" in frames
