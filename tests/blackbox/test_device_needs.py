"""What real devices need of the MME, and what it says when they cannot have it."""

import pytest

import tshark
from client import IMSI, SIM, holds


def advertised_names(server):
    server.api.attach()
    server.api.configure(name="Zürich #2")
    server.stop()
    return tshark.values(server.pcap, "s1ap.MMEname")


def test_a_name_outside_printable_string_is_mended_on_the_wire(start):
    server = start("--mme-name", "mme_svc")
    assert 'the name "mme-svc"' in server.api.events(message="name-changed").one()["text"]
    assert server.api.get("/v1/config")["name"] == "mme_svc"
    assert advertised_names(server) == ["mme-svc", "Z-rich -2"]


@pytest.mark.parametrize("apns, pcscf", [(2, "10.128.0.1"), (1, "10.64.0.1")])
def test_an_emergency_connection_gets_the_qci_and_a_server_for_ims(api, ue, apns, pcscf):
    api.configure(apns=api.get("/v1/config")["apns"][:apns])
    api.succeeds("POST", f"{SIM}/pdns", {"emergency": True, "pco": ["pcscf-ipv4"]})
    wanted = {"apn": "sos", "qos": {"qci": 5}, "pco": {"pcscf_ipv4": [pcscf]}}
    assert holds(api.get(SIM)["bearers"][1], wanted)


def test_the_serving_plmn_rate_is_only_for_the_control_plane(api):
    api.configure(apns=[{"name": "internet", "serving_plmn_rate": 10}])
    api.attach()
    assert api.get(SIM)["bearers"][0]["serving_plmn_rate"] is None


@pytest.fixture
def rehearsed(start):
    """A fresh API, and the RES of its first attach, as another server with its seed has shown."""
    first = start("--seed", "1").api
    first.attach()
    res = first.events(side="mme", message="authentication-response").one()["fields"]["res"]
    return start("--seed", "1").api, res


def attach_with_res(api, res):
    api.rule("patch", {"message": "authentication-response"}, patch={"res": res})
    return api.post(f"{SIM}/attach")["result"]


def padded(res):
    return res.ljust(32, "0")


@pytest.mark.parametrize(
    "change, cause",
    [
        (padded, "pads its RES with further octets: set security.accept_padded_res"),
        (lambda res: padded(res[::-1]), "RES is wrong"),
    ],
)
def test_a_refused_res_has_its_cause_in_the_log(rehearsed, change, cause):
    api, res = rehearsed
    assert attach_with_res(api, change(res)) == "rejected"
    assert cause in api.events(type="notice", side="mme").one(level="warning")["text"]


@pytest.mark.parametrize(
    "change, result", [(padded, "success"), (lambda res: padded(res[::-1]), "rejected")]
)
def test_a_setting_bears_a_padded_res_that_is_right(rehearsed, change, result):
    api, res = rehearsed
    api.configure(security={"accept_padded_res": True})
    assert attach_with_res(api, change(res)) == result


@pytest.mark.parametrize(
    "subscriber, cause", [({"k": "ab" * 16}, "wrong MAC in AUTN"), ({"amf": "0000"}, "separation")]
)
def test_a_refused_challenge_has_its_cause_in_the_log(api, subscriber, cause):
    api.post("/v1/sim/ues", {"imsi": IMSI})
    keys = {"k": "00112233445566778899aabbccddeeff", "opc": "63bfa50ee6523365ff14c1f45f88737d"}
    api.post("/v1/subscribers", {"imsi": IMSI, **keys, **subscriber})
    assert api.post(f"{SIM}/attach")["result"] == "rejected"
    assert cause in api.events(message="authentication-failed").one()["text"]


def test_an_attach_fails_if_the_enb_never_sets_up_the_context(api):
    api.sim_rule("drop", "initial-context-setup-request")
    attach = api.post(f"{SIM}/attach", wait=False)
    api.advance("1m")
    assert api.get(f"/v1/procedures/{attach['id']}")["result"] != "success"
    assert api.events(type="procedure", side="mme", message="attach").one()["result"] == "timeout"
    assert api.events(type="timer", side="mme").one()["timer"] == "s1_guard"
