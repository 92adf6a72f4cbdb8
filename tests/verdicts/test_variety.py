"""A correct UE never fails. For one device: pytest tests/verdicts -k volte-phone"""

import pytest

from devices import DEVICES, ENBS, NEED_AT_PORT
from program import Server
from suite import SCENARIOS, run_files


def check(server, folder, device, scenarios, flags):
    results = run_files(server, folder, [scenario.path for scenario in scenarios], *flags)
    wrong = {
        scenario.name: result
        for scenario, result in zip(scenarios, results)
        if result.verdict != ("skipped" if device.must_skip(scenario) else "pass")
    }
    print(*(result.listing for result in wrong.values()), sep="\n")
    assert not wrong, ", ".join(f"{name}: {result.verdict}" for name, result in wrong.items())


@pytest.mark.parametrize("name", DEVICES)
def test_every_scenario_passes_or_rightly_skips(server, tmp_path, name):
    device = DEVICES[name]
    check(server, tmp_path, device, SCENARIOS, device.set_up(server, server, tmp_path))


@pytest.mark.parametrize("name", ENBS)
def test_every_scenario_for_enbs_passes(server, tmp_path, name):
    scenarios = [scenario for scenario in SCENARIOS if scenario.subject == "enb"]
    check(server, tmp_path, ENBS[name], scenarios, ENBS[name].set_up(server, server, tmp_path))


def test_every_scenario_for_real_ues_is_run_by_some_device():
    for_real_ues = [scenario for scenario in SCENARIOS if scenario.keys.get("only") != "virtual"]
    devices = [*DEVICES.values(), *ENBS.values()]
    never_run = [s.name for s in for_real_ues if all(d.must_skip(s) for d in devices)]
    assert never_run == NEED_AT_PORT


@pytest.mark.parametrize(
    "name, scenarios",
    [
        ("hasty-ims-phone", ["tcid12-extended-qos"]),
        ("volte-phone", ["4.5.2-state-2"]),
        ("carrier-locked", ["4.5.3-state-3"]),
        ("no-off-switch", ["4.5.2-state-2-combined-attach", "10.3.2-e1", "4.5.2-state-2"]),
        ("csfb-phone", ["4.5.2-state-2"]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_in_real_time_with_the_device_in_another_process(
    tmp_path, tmp_path_factory, name, scenarios
):
    chosen = [scenario for scenario in SCENARIOS if scenario.name in scenarios]
    assert len(chosen) == len(scenarios)
    # An MME of its own: the shared one keeps a virtual eNB that has the same id as this one.
    device = DEVICES[name]
    with Server(tmp_path_factory.mktemp("mme"), pcap=False) as mme:
        with Server(tmp_path, *mme.client_flags(), command="ran", pcap=False) as ran:
            check(mme, tmp_path, device, chosen, device.set_up(mme, ran, tmp_path))
