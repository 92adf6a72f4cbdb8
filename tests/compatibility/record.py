"""Usage: python3 tests/compatibility/record.py NAME [SOURCE]

Records the built program ($MMEMU, or build/mmemu) as releases/NAME. SOURCE is the tree that it was
built from, by default this one.
"""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

import yaml

import conftest  # noqa: F401 (finds the black-box tests' helpers)
import fields
import probes
import surface
from program import ROOT, Server

HEADER = "# Made by record.py; fields.py explains the tables. Do not edit.\n"
MATCHERS = [r"\$imsi", r"\$(?!imsi)\w", r'"\*"', r"\w\*", "null", r"\[\]", r"\d [kMG]bps", "not:"]


def refusals(server, record, folder):
    """The probes that this release itself refuses, as their values make no sense on their own."""
    found = {}
    for route, table in record["routes"].items():
        replies = probes.Prober(server.url, route, fields.expand(table, record["shared"])).replies()
        found[route] = [what for what, status, _ in replies if probes.is_refusal(status)]
    found["file"] = list(probes.file_refusals(record["configuration"], folder))
    return {name: each for name, each in found.items() if each}


def constructs(path, language):
    text = path.read_text()
    document = yaml.safe_load(text)
    found = set(document) | {pattern for pattern in MATCHERS if re.search(pattern, text)}
    for _, step in fields.walk(document):
        for kind in language.keys() & step.keys() if isinstance(step, dict) else ():
            found |= {f"{kind}.{key}" for key in step} & language[kind].keys()
    return found


def few_scenarios(source, language):
    """Few installed files that together use every construct that any of them uses."""
    left = {path: constructs(path, language) for path in sorted(source.glob("scenarios/*/*.yaml"))}
    while left[best := max(left, key=lambda path: len(left[path]))]:
        yield best
        left = {path: each - left[best] for path, each in left.items()}


def main(name, source=ROOT):
    source, target, shared = Path(source), Path(__file__).parent / "releases" / name, {}
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder), pcap=False) as server:
        defaults = server.api.get("/v1/config")
        del defaults["s1u_address"]  # differs from run to run
        record = {
            "commands": surface.commands(),
            "scenarios": surface.scenarios(),
            **surface.observed(server),
            "language": surface.language(source),
            "configuration": surface.configuration(source),
            "routes": surface.routes(server.api, shared),
            "shared": shared,
        }
        record["refused"] = refusals(server, record, Path(folder))
    (target / "scenarios").mkdir(parents=True)
    for path in few_scenarios(source, record["language"]):
        shutil.copy(path, target / "scenarios")
    shutil.copytree(
        source / "examples", target / "examples", ignore=shutil.ignore_patterns("[_.]*")
    )
    (target / "defaults.yaml").write_text(yaml.safe_dump(defaults, default_flow_style=None))
    yaml.SafeDumper.add_representer(
        list, lambda dumper, items: dumper.represent_sequence("tag:yaml.org,2002:seq", items, True)
    )
    text = yaml.safe_dump(json.loads(json.dumps(record)), sort_keys=False, width=100)
    (target / "surface.yaml").write_text(HEADER + text)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
