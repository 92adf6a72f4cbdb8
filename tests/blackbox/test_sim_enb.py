"""The virtual eNB's own behaviour."""

import pytest

import tshark
from client import IMSI, MME, SIM, holds


def test_life_of_an_enb(api):
    enb = api.post("/v1/sim/enbs", {"id": 7, "type": "home", "name": "lab", "tac": 3}, status=201)
    assert enb["ready"]
    assert holds(api.get("/v1/enbs/7"), {"name": "lab", "type": "home", "tais": [{"tac": 3}]})
    api.post("/v1/sim/enbs", {"id": 7}, status=409)
    assert api.patch("/v1/sim/enbs/7", {"tac": 4})["tac"] == 4
    assert api.get("/v1/enbs/7")["tais"][0]["tac"] == 4
    api.patch("/v1/sim/enbs/7", {"plmn": "999-99"}, status=409)
    assert api.get("/v1/sim/enbs/7")["plmn"] == "001-01"
    api.succeeds("POST", "/v1/sim/enbs/7/restart")
    other = api.post("/v1/sim/enbs")["id"]
    api.succeeds("POST", "/v1/sim/enbs/7/configuration-transfer", {"enb": other})
    api.delete("/v1/sim/enbs/7")
    assert [each["id"] for each in api.items("/v1/sim/enbs")] == [other]


def test_an_enb_of_another_plmn_is_refused(api):
    enb = api.post("/v1/sim/enbs", {"plmn": "999-99"})
    assert holds(enb, {"ready": False, "mmes": [{"cause": {"name": "unknown-plmn"}}]})
    assert api.patch("/v1/sim/enbs/1", {"plmn": "001-01"})["ready"]


def test_nb_iot(api):
    api.post("/v1/sim/enbs", {"nb_iot": True})
    api.attach(IMSI)
    assert api.get(MME)["nb_iot"]


@pytest.mark.parametrize("ue_first", [False, True])
def test_the_order_of_the_two_answers(api, ue, ue_first):
    api.patch("/v1/sim/enbs/1", {"ue_answers_first": ue_first})
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/bearers")
    answers = ["e-rab-setup-response", "uplink-nas-transport"]
    assert seen.messages(type="s1ap", direction="uplink") == answers[:: -1 if ue_first else 1]


@pytest.mark.parametrize(
    "message", ["e-rab-setup-request", "activate-dedicated-eps-bearer-context-request"]
)
def test_one_rule_refuses_a_bearer(api, ue, message):
    api.post("/v1/sim/rules", {"match": {"message": message}, "action": "reject"})
    assert api.post(f"{MME}/bearers")["result"] == "rejected"
    assert len(api.get(SIM)["bearers"]) == 1


def test_handovers_keep_keys_and_traffic(server, api, ue):
    api.succeeds("POST", f"{MME}/bearers")
    for kind in ["x2", "s1"] * 5:
        api.succeeds("POST", f"{SIM}/handover", {"type": kind})
        assert api.succeeds("POST", f"{MME}/ping")["received"] == 1
    assert sum(enb["end_markers"] for enb in api.items("/v1/sim/enbs")) == 20
    api.succeeds("POST", f"{SIM}/handover", {"type": "s1", "cancel": True})
    api.succeeds("POST", f"{MME}/authenticate")
    api.succeeds("POST", f"{SIM}/handover", {"type": "s1", "tac": 2})
    assert api.get(MME)["registered_tai"]["tac"] == 2
    server.stop()
    counts = tshark.values(
        server.pcap, "lte-rrc.nextHopChainingCount", "s1ap.HandoverCommand_element"
    )
    assert counts[:5] == ["3", "5", "7", "1", "3"]


def test_a_target_that_refuses(api, ue):
    api.post("/v1/sim/rules", {"match": {"message": "handover-request"}, "action": "reject"})
    assert api.post(f"{SIM}/handover", {"type": "s1"})["result"] == "rejected"
    assert holds(api.get(SIM), {"enb": 1, "ecm_state": "connected"})


def test_e_rab_indications(api, ue):
    api.succeeds("POST", f"{MME}/bearers")
    api.succeeds("POST", f"{SIM}/e-rabs/5/modify")
    assert api.get(f"{MME}/bearers/5")["enb_teid"] == api.get(SIM)["bearers"][0]["enb_teid"]
    api.succeeds("POST", f"{SIM}/e-rabs/6/release")
    assert len(api.get(MME)["bearers"]) == len(api.get(SIM)["bearers"]) == 1


@pytest.mark.parametrize(
    "path, body",
    [
        ("/v1/sim/enbs/1/reset", None),
        ("/v1/sim/enbs/1/reset", {"imsi": IMSI}),
        ("/v1/sim/enbs/1/restart", None),
        ("/v1/enbs/1/reset", None),
    ],
)
def test_a_reset_leaves_the_ue_idle(api, ue, path, body):
    api.succeeds("POST", path, body)
    assert api.get(SIM)["ecm_state"] == api.get(MME)["ecm_state"] == "idle"
    api.succeeds("POST", f"{MME}/page")


def test_overload_turns_ues_away(api, ue):
    api.succeeds("POST", f"{SIM}/release")
    api.succeeds("POST", "/v1/enbs/1/overload")
    assert api.post(f"{SIM}/service-request")["result"] == "rejected"
    api.succeeds("POST", f"{MME}/page")


def test_non_delivery_and_raw_messages(api, ue):
    api.patch(SIM, {"fail_deliveries": 1})
    with api.recording() as seen:
        api.post(f"{MME}/emm-information")
        api.post("/v1/sim/enbs/1/s1ap", {"message": {"message": "error-indication"}})
        api.succeeds("POST", f"{SIM}/nas", {"message": {"message": "emm-status", "cause": 111}})
    uplink = ["nas-non-delivery-indication", "error-indication", "uplink-nas-transport"]
    assert seen.messages(type="s1ap", direction="uplink") == uplink
