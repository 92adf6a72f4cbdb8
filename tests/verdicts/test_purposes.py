"""Each test purpose has a fault of its own, and a UE with that fault fails.

The files in faults/ say, for each scenario and each of its purposes, what makes a UE miss it: one
of the virtual UE's faults, `options` for it, or a rule for the virtual side that starts with the
steps. A list is tried one by one. Where the subject is an eNB, so are the faults and the options.
"""

import json

import pytest

from devices import ENB, Device
from suite import SCENARIOS, data_in, run_files

FAULTS = {name: faults for group in data_in("faults") for name, faults in group.items()}


def test_every_purpose_has_a_fault_of_its_own():
    purposes = {scenario.name: set(scenario.keys["purposes"]) for scenario in SCENARIOS}
    assert {name: set(faults) for name, faults in FAULTS.items()} == purposes
    for name, faults in FAULTS.items():
        assert len(set(map(json.dumps, faults.values()))) == len(faults), name


def faults_of(scenario):
    """Pairs of a purpose and a fault."""
    for purpose, faults in FAULTS[scenario.name].items():
        yield from ((purpose, one) for one in (faults if isinstance(faults, list) else [faults]))


def with_fault(scenario, path, fault):
    """A copy of the scenario, which ends with a reset, and the options of its UE."""
    options = {"faults": [fault]} if isinstance(fault, str) else fault.get("options", {})
    rules = [] if options else [{"call": "POST /v1/rules", "body": {"side": "sim", **fault}}]
    reset = [{"call": "POST /v1/reset"}]
    return scenario.write_copy(path, rules, finally_=reset, **options), options


@pytest.mark.parametrize("scenario", SCENARIOS, ids=lambda scenario: scenario.name)
def test_a_ue_that_misses_a_purpose_fails(server, tmp_path, scenario):
    server.api.request("DELETE", f"/v1/sim/enbs/{ENB}")  # an earlier test's would be paged too
    cases = [
        (purpose, *with_fault(scenario, tmp_path / f"purpose {purpose}, fault {i}.yaml", fault))
        for i, (purpose, fault) in enumerate(faults_of(scenario))
    ]
    for virtual in run_files(server, tmp_path, [copy for _, copy, _ in cases]):
        assert virtual.verdict == "fail", virtual.listing

    # As a real UE it may get away, but only if the verdict says that the purpose was not checked.
    is_enb = scenario.subject == "enb"
    for purpose, copy, options in cases:
        options = {**scenario.keys.get(f"virtual_{scenario.subject}", {}), **options}
        device = Device("faulty", {}, enb=options) if is_enb else Device("faulty", options)
        if not device.must_skip(scenario):
            server.api.request("DELETE", f"/v1/sim/enbs/{ENB}")  # which a reset keeps
            (real,) = run_files(server, tmp_path, [copy], *device.set_up(server, server, tmp_path))
            admitted = real.verdict == "pass" and f"purpose {purpose}:" in real.listing
            assert real.verdict == "fail" or admitted, real.listing
