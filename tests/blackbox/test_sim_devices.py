"""Options that make the virtual UE another device. tests/verdicts has its faults."""

import pytest

import tshark
from client import IMSI, MME, SIM, holds

COMBINED = {"attach_type": "combined"}


def uplink(api, message):
    return api.events().where(side="mme", type="nas", direction="uplink", message=message)


def test_it_opens_its_ims_pdn_a_set_time_after_the_attach(api):
    api.attach(IMSI, {"ims_pdn": "10m"})
    api.advance("9m")
    assert len(api.get(SIM)["bearers"]) == 1
    api.advance("1m")
    assert holds(api.get(MME)["bearers"][1], {"apn": "ims", "state": "active"})


def test_a_switch_off_cancels_the_ims_pdn(api):
    api.attach(IMSI, {"ims_pdn": "10m"})
    api.succeeds("POST", f"{SIM}/detach", {"switch_off": True})
    api.attach(IMSI, {"ims_pdn": None})
    api.advance("11m")
    assert not uplink(api, "pdn-connectivity-request").where(fields={"apn": "ims"})


@pytest.mark.parametrize(
    "options, network, stays",
    [
        ({"usage": "voice-centric"}, {"cause": 18}, False),
        ({"usage": "voice-centric"}, {"additional_update_result": "sms-only"}, False),
        ({"usage": "voice-centric", "ims_pdn": "1h"}, {"cause": 18}, True),
        (
            {"usage": "voice-centric", "ims_pdn": "1h"},
            {"cause": 18, "network_features": None},
            False,
        ),
        ({"usage": "voice-centric"}, {"additional_update_result": None}, True),
        ({"usage": "data-centric"}, {"cause": 18}, True),
    ],
)
def test_a_voice_centric_ue_leaves_if_it_can_make_no_calls(api, options, network, stays):
    accept = {"network_features": {"ims_voice": True}, "additional_update_result": None, **network}
    api.rule("patch", {"message": "attach-accept"}, patch=accept)
    api.attach(IMSI, {**COMBINED, **options})
    assert uplink(api, "attach-complete") and not uplink(api, "detach-request")
    assert (api.get(SIM)["emm_state"] == "registered") == stays


def test_after_cause_18_it_updates_for_eps_only(api):
    api.configure(attach={"combined": "never"})
    api.attach(IMSI, COMBINED)
    api.succeeds("POST", f"{SIM}/tau")
    assert uplink(api, "tracking-area-update-request").one()["fields"]["update_type"] == "ta"


def test_voice_and_nr_capabilities_reach_the_wire(server, api):
    api.attach(IMSI, {**COMBINED, "usage": "data-centric", "ims_pdn": "1h", "dcnr": True})
    server.stop()
    names = ["nas_eps.emm.dcnr_cap", "gsm_a.gm.gmm.ue_usage_setting"]
    names += ["gsm_a.gm.gmm.voice_domain_pref_for_eutran", "nas_eps.emm.128_5g_ia2"]
    (frame,) = tshark.fields(server.pcap, *names, where="nas_eps.nas_msg_emm_type == 0x41")
    assert list(frame.values()) == ["1", "1", "3", "1"]


@pytest.mark.parametrize("keeps, identity", [(True, "guti"), (False, "imsi")])
def test_what_outlasts_a_switch_off(api, keeps, identity):
    api.attach(IMSI, {"keeps_context": keeps})
    api.succeeds("POST", f"{SIM}/detach", {"switch_off": True})
    api.attach()
    assert identity in uplink(api, "attach-request")[1]["fields"]["identity"]


def test_a_slow_ue_answers_late_and_keeps_its_messages_in_order(api, ue):
    api.configure(timers={"t3450": "1h"})
    api.patch(SIM, {"answer_delay": "10m", "timers": {"t3482": "1h"}})
    with api.recording(direction="uplink") as early:
        api.post(f"{MME}/reallocate-guti", wait=False)
        api.post(f"{SIM}/pdns", {"apn": "ims"}, wait=False)
        api.advance("9m")
    with api.recording(direction="uplink") as late:
        api.advance("1m")
    assert early.messages() == []
    assert late.messages(verified=True) == [
        "guti-reallocation-complete",
        "pdn-connectivity-request",
    ]


def test_a_handover_of_emergency_bearers_passes_t3396_and_leaves_it_running(api):
    sos = {"name": "sos", "ipv4_pool": "10.200.0.0/24", "emergency": True}
    api.configure(apns=[{"name": "internet"}, sos])
    api.attach()
    request = {"message": "pdn-connectivity-request"}
    api.rule("reject", request, back_off="10m", times=1)
    assert api.post(f"{SIM}/pdns")["result"] == "rejected"
    api.rule("patch", request, patch={"request_type": "emergency"})
    ebi = api.succeeds("POST", f"{SIM}/pdns", {"emergency": True, "handover": True})["ebi"]
    api.succeeds("POST", f"{MME}/bearers", {"linked_ebi": ebi, "reference": 2})
    sent = api.events().where(side="sim", message="pdn-connectivity-request")[-1]
    assert sent["hex"][6:8] == "16"  # IPv4, and request type 6
    assert holds(api.get(SIM)["t3396"], [{"apn": None}])


def test_a_misspelt_fault_is_refused(api, ue):
    problem = api.patch(SIM, {"faults": ["stays-on", "keeps-t3369"]}, status=400)
    assert problem["pointer"] == "/faults/1"
    assert api.patch(SIM, {"faults": ["keeps-loop-closed"]})["options"]["faults"] == [
        "keeps-loop-closed"
    ]


@pytest.mark.parametrize("barred", [False, True])
def test_the_re_attempt_indicator_takes_a_back_off_to_equivalent_plmns(api, barred):
    api.configure(equivalent_plmns=["001-02"])
    api.attach(IMSI)
    request = {"match": {"message": "pdn-connectivity-request"}}
    api.post("/v1/rules", {**request, "action": "reject", "cause": 27, "back_off": "10m"})
    patch = {"re_attempt": {"equivalent_plmn_barred": barred}}
    reject = {"match": {"message": "pdn-connectivity-reject"}}
    api.post("/v1/rules", {**reject, "action": "patch", "patch": patch})
    assert api.post(f"{SIM}/pdns", {"apn": "ims"})["result"] == "rejected"
    timers = api.get(SIM)["esm_back_offs"]
    assert {timer["plmn"] for timer in timers} == ({"001-01", "001-02"} if barred else {"001-01"})
    assert holds(timers[0], {"procedure": "pdn-connectivity", "apn": "ims"})
    assert "backs off" in api.post(f"{SIM}/pdns", {"apn": "ims"}, status=409)["detail"]
    assert api.post(f"{SIM}/pdns", {"apn": "ims", "force": True})["result"] == "rejected"
