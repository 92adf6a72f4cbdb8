"""A faulty UE never passes. For one scenario: pytest tests/verdicts -k tcid12-pti"""

import re
from fnmatch import fnmatch

import pytest

from mutants import mutants_of, uplink_events
from suite import SCENARIOS, data_in, run_files

# Mutants that may live. Names take *, and each must excuse a mutant in each of the scenarios.
EXCEPTIONS = sum(data_in("exceptions"), [])
HIT = "the rule has hit"

each_scenario = pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)


def write_mutant(scenario, path, rule):
    """It ends with a reset, so that no mutant fails for what an earlier one did."""
    return scenario.write_copy(
        path,
        before=[{"call": "POST /v1/rules", "body": rule, "save": {"mutation": "/id"}}],
        after=[{"name": HIT, "call": "GET /v1/rules/$mutation", "reply": {"hits": 1}}],
        finally_=[{"call": "POST /v1/reset"}],
    )


def patterns_for(scenario):
    return [
        pattern
        for exception in EXCEPTIONS
        if any(fnmatch(scenario.name, name) for name in exception["scenarios"])
        for pattern in exception["mutants"]
    ]


@each_scenario
def test_every_spoilt_message_fails(server, tmp_path, scenario):
    mutants = list(mutants_of(uplink_events(server, tmp_path, scenario)))
    files = [write_mutant(scenario, tmp_path / f"{m.name}.yaml", m.rule) for m in mutants]
    results = run_files(server, tmp_path, files) if files else []
    for result in results:
        assert re.search(f"^ +ok .* {HIT}$", result.listing, re.M), result.listing

    alive = {m.name: result for m, result in zip(mutants, results) if result.verdict != "fail"}
    excused = {p: [name for name in alive if fnmatch(name, p)] for p in patterns_for(scenario)}
    for name in sum(excused.values(), []):
        alive.pop(name, None)
    print(*(result.listing for result in alive.values()), sep="\n")
    assert not alive, ", ".join(f"{name}: {result.verdict}" for name, result in alive.items())
    assert all(excused.values()), f"an exception is no longer needed: {excused}"
