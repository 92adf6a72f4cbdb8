"""The installed scenarios, changed copies of them, and their verdicts."""

import json
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

import yaml

from program import ROOT, run

PATIENCE = 600  # seconds, for many scenarios on a busy machine
VERDICTS = {"failure": "fail", "error": "inconclusive", "skipped": "skipped"}


def data(name):
    """A data file of this folder."""
    return yaml.load(Path(__file__).with_name(name).read_text(), yaml.CSafeLoader)


def data_in(folder):
    """The data files of a folder in this one, which has a file for each group of scenarios."""
    paths = sorted(Path(__file__).with_name(folder).glob("*.yaml"))
    return [yaml.load(path.read_text(), yaml.CSafeLoader) for path in paths]


class Scenario:
    def __init__(self, path):
        self.path = path
        self.name = path.stem
        self.text = path.read_text()
        self.keys = yaml.load(self.text, yaml.CSafeLoader)
        self.subject = self.keys.get("subject", "ue")

    def write_copy(self, path, before=(), after=(), finally_=(), **options):
        """A copy with steps at the preamble's end, and at both ends of the postamble.

        `options` are added to those of its virtual UE or eNB. This works on the syntax tree,
        because PyYAML would take some of the scenarios' hex for numbers.
        """
        root = yaml.compose(self.text, yaml.CSafeLoader)
        _child(root, "preamble", []).value += _node(before).value
        postamble = _child(root, "postamble", [])
        postamble.value = _node(after).value + postamble.value + _node(finally_).value
        _child(root, f"virtual_{self.subject}", {}).value += _node(options).value
        root.value = [(key, value) for key, value in root.value if value.value]
        path.write_text(yaml.serialize(root, Dumper=yaml.CSafeDumper))
        return path


def _node(value):
    return yaml.compose(json.dumps(value), yaml.CSafeLoader)


def _child(mapping, name, default):
    if name not in (key.value for key, _ in mapping.value):
        mapping.value.append((_node(name), _node(default)))
    return next(value for key, value in mapping.value if key.value == name)


SCENARIOS = [Scenario(path) for path in sorted((ROOT / "scenarios").rglob("*.yaml"))]


@dataclass
class Result:
    verdict: str
    listing: str


def run_files(server, folder, files, *flags):
    """A Result for each file, from one `mmemu run`."""
    junit = folder / "junit.xml"
    done = run("run", *files, "--url", server.url, "--junit", junit, *flags, timeout=PATIENCE)
    assert done.returncode in (0, 1), done.stderr
    results = []
    for case in ElementTree.parse(junit).iter("testcase"):
        verdict = next((VERDICTS[part.tag] for part in case if part.tag in VERDICTS), "pass")
        results.append(Result(verdict, case.findtext("system-out")))
    assert len(results) == len(files), done.stdout + done.stderr
    return results
