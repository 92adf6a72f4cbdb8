"""The virtual UE's test loops: TS 36.509 5.4."""

import pytest

from client import IMSI, MME, SIM

ONLY_DOWNLINK = [
    {"direction": "downlink", "protocol": 17, "local_port": 7},
    {"direction": "uplink", "protocol": 6},
]


def attach(api, mode, **options):
    api.configure(
        attach={"test_mode": mode},
        apns=[{"name": "internet", "ipv4_pool": "10.64.0.0/16", "non_ip": True}],
    )
    api.attach(IMSI, options)


def returned(api):
    return [each["hex"] for each in api.events().where(side="mme", type="data", direction="uplink")]


@pytest.mark.parametrize(
    "scaling, back",
    [
        ([], ["010203"]),
        ([{"drb": 1, "sdu_bits": 16}], ["0102"]),
        ([{"drb": 1, "sdu_bits": 56}], ["01020301020301"]),
        ([{"drb": 1, "sdu_bits": 0}], []),
        ([{"drb": 2, "sdu_bits": 8}], ["010203"]),
    ],
)
def test_mode_a_scales_by_radio_bearer(api, scaling, back):
    attach(api, "a", pdn_type="non-ip")
    api.succeeds("POST", f"{MME}/test-loop", {"scaling": scaling})
    api.post(f"{MME}/data", {"hex": "010203", **({} if back else {"patience": "20ms"})})
    assert returned(api) == back


@pytest.mark.parametrize("mode, packets", [("a", [0, 1]), ("b", [1, 0])])
def test_mode_a_keeps_the_bearer_and_mode_b_asks_the_uplink_filters(api, mode, packets):
    attach(api, mode)
    api.succeeds("POST", f"{MME}/bearers", {"tft": ONLY_DOWNLINK})
    api.succeeds("POST", f"{MME}/test-loop")
    assert api.succeeds("POST", f"{MME}/data", {"hex": "ab", "destination_port": 7})["looped"]
    bearers = api.get(SIM)["bearers"]
    assert [each["downlink"]["packets"] for each in bearers] == [0, 1]
    assert [each["uplink"]["packets"] for each in bearers] == packets


@pytest.mark.parametrize("repetitions", [0, 1, 3])
def test_mode_g_repeats_control_plane_data(api, repetitions):
    attach(api, "g", pdn_type="non-ip", control_plane=True)
    api.succeeds("POST", f"{MME}/test-loop", {"repetitions": repetitions})
    api.post(f"{MME}/data", {"hex": "c0de", "patience": "20ms"})
    api.succeeds("DELETE", f"{MME}/test-loop")
    api.post(f"{MME}/data", {"hex": "dead", "patience": "20ms"})
    assert returned(api) == ["c0de"] * repetitions


def test_mode_g_returns_delayed_data_from_idle(api):
    attach(api, "g", pdn_type="non-ip", control_plane=True)
    api.succeeds("POST", f"{MME}/test-loop", {"repetitions": 2, "delay": "60s"})
    api.post(f"{MME}/data", {"hex": "c0de"}, wait=False)
    api.wait_event(side="sim", type="data")
    api.succeeds("POST", f"{SIM}/release")
    assert returned(api) == []
    with api.recording() as seen:
        api.advance("60s")
    assert seen.messages(direction="uplink")[0] == "control-plane-service-request"
    assert returned(api) == ["c0de"] * 2


@pytest.mark.parametrize("options, key", [({"dhcp": True}, "ipv4"), ({"pdn_type": "ipv6"}, "ipv6")])
def test_in_test_mode_it_sends_only_to_get_its_address(api, options, key):
    api.configure(attach={"test_mode": "b"})
    api.attach(IMSI, options)
    api.post(f"{MME}/ping", {"patience": "20ms"})
    bearer = api.get(SIM)["bearers"][0]
    assert bearer[key] == api.get(MME)["bearers"][0][key]
    assert api.post(f"{SIM}/ping")["result"] == "aborted"
    assert api.get(SIM)["bearers"][0]["uplink"] == bearer["uplink"]
