"""The virtual eNB's own behaviour."""

import pytest

import tshark
from client import IMSI, MME, SIM, holds, imsi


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


def fail_e_rabs(api, message, e_rabs):
    rule = {"match": {"message": message}, "action": "reject", "e_rabs": e_rabs}
    made = api.post("/v1/sim/rules", {**rule, "cause": "not-supported-qci-value"})
    assert made["e_rabs"] == e_rabs


def e_rab_lists(api, message):
    """The ids that the last message of this name reports as done, and as failed."""
    fields = api.events(side="mme", message=message)[-1]["fields"]
    failed = fields.get("e_rabs_failed", [])
    assert all(item["cause"]["name"] == "not-supported-qci-value" for item in failed)
    return [[item["e_rab_id"] for item in items] for items in (fields.get("e_rabs", []), failed)]


def test_a_rule_fails_the_chosen_e_rabs_of_setup_modify_and_release(api, ue):
    for message in "setup-request", "modify-request", "release-command":
        fail_e_rabs(api, f"e-rab-{message}", [6 if message != "setup-request" else 7, 9])
    api.succeeds("POST", f"{MME}/bearers")
    assert api.post(f"{MME}/bearers")["cause"]["name"] == "not-supported-qci-value"
    assert e_rab_lists(api, "e-rab-setup-response") == [[], [7]]
    api.patch(f"{MME}/bearers/6", {"qos": {"qci": 2}})
    assert e_rab_lists(api, "e-rab-modify-response") == [[], [6]]
    api.delete(f"{MME}/bearers/6")
    assert e_rab_lists(api, "e-rab-release-response") == [[], [6]]


def test_a_rule_fails_one_e_rab_of_a_handover_and_of_a_context(api, ue):
    for _ in range(2):
        api.succeeds("POST", f"{MME}/bearers", {"qos": {"qci": 8}})
    fail_e_rabs(api, "handover-request", [6])
    api.succeeds("POST", f"{SIM}/handover", {"type": "s1"})
    assert e_rab_lists(api, "handover-request-acknowledge") == [[5, 7], [6]]
    api.succeeds("POST", f"{MME}/release")
    fail_e_rabs(api, "initial-context-setup-request", [7])
    api.succeeds("POST", f"{SIM}/service-request")
    assert e_rab_lists(api, "initial-context-setup-response") == [[5], [7]]
    assert [bearer["ebi"] for bearer in api.get(MME)["bearers"]] == [5]
    assert [bearer["ebi"] for bearer in api.get(SIM)["bearers"]] == [5]


@pytest.mark.parametrize(
    "message, e_rabs, pointer",
    [
        ("e-rab-setup-request", [16], "/e_rabs/0"),
        ("e-rab-setup-request", [], "/e_rabs"),
        ("ue-context-modification-request", [5], "/e_rabs"),
    ],
)
def test_bad_e_rabs_of_a_rule(api, message, e_rabs, pointer):
    rule = {"match": {"message": message}, "action": "reject", "e_rabs": e_rabs}
    assert api.post("/v1/sim/rules", rule, status=400)["pointer"] == pointer


def test_a_reset_of_several_connections(api):
    ues = [imsi(number) for number in (1, 2, 3)]
    for each in ues:
        api.attach(each)
    ids = [api.get(f"/v1/ues/{each}")["connection"] for each in ues]
    reset = "/v1/sim/enbs/1/reset"
    assert api.post(reset, {"imsis": ues + ues[:1]}, status=400)["pointer"] == "/imsis/3"
    assert api.post(reset, {"imsis": [ues[0], imsi(4)]}, status=404)["pointer"] == "/imsis/1"
    api.post(reset, {"imsis": ues, "imsi": ues[0]}, status=400)
    api.succeeds("POST", reset, {"imsis": [ues[2], ues[0]]})
    (sent,) = api.events(side="mme", type="s1ap", message="reset")
    named = [{**item, "enb": 1} for item in sent["fields"]["reset_type"]["connections"]]
    assert named == [ids[2], ids[0]]
    assert [api.get(f"/v1/ues/{each}")["connection"] for each in ues] == [None, ids[1], None]
    assert api.post(reset, {"imsi": ues[0]}, status=409)["pointer"] == "/imsi"


def test_an_enb_that_shares_no_algorithm_with_the_ue(api):
    api.post("/v1/sim/enbs", {"integrity": ["eia3"]})
    api.post(f"{SIM}/attach", {"integrity": ["eia1", "eia2"]})
    (failure,) = api.events(side="mme", message="initial-context-setup-failure")
    assert failure["fields"]["cause"]["code"] == 32
    api.succeeds("POST", f"/v1/sim/ues/{imsi(2)}/attach", {"integrity": ["eia2", "eia3"]})
    target = api.post("/v1/sim/enbs", {"ciphering": ["eea1"], "integrity": ["eia1"]})["id"]
    api.post(f"/v1/sim/ues/{imsi(2)}/handover", {"type": "s1", "enb": target})
    (failure,) = api.events(side="mme", message="handover-failure")
    assert failure["fields"]["cause"]["code"] == 32
