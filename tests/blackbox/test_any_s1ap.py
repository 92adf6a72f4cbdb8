"""POST /v1/enbs/{id}/s1ap: any S1AP message from the MME."""

import pytest

import tshark
from client import IMSI, MME, holds

S1AP = "/v1/enbs/1/s1ap"
RELEASE_E_RAB = {"message": "e-rab-release-command", "imsi": IMSI}
RELEASE_E_RAB["e_rabs_to_release"] = [{"e_rab_id": 9, "cause": "normal-release"}]
MODIFY = {"message": "ue-context-modification-request", "imsi": IMSI}
MODIFY["await"] = "ue-context-modification-response"
UNKNOWN_IE = {"id": 999, "criticality": "reject", "value": "00"}


def test_messages_and_their_answers(api, ue):
    with api.recording(side="mme", type="s1ap") as seen:
        done = api.succeeds("POST", S1AP, {**RELEASE_E_RAB, "await": "e-rab-release-response"})
    sent, answer = seen
    assert holds(done, {"type": "s1ap", "imsi": ue, "enb": 1, "answer": answer["fields"]})
    assert sent["imsi"] == ue and sent["stream"] > 0

    again = {"hex": sent["hex"], "await": "e-rab-release-response"}
    assert holds(api.succeeds("POST", S1AP, again), {"imsi": ue, "answer_hex": answer["hex"]})

    failed = api.post(S1AP, {**MODIFY, "other_ies": [UNKNOWN_IE]})
    assert holds(failed, {"result": "rejected", "cause": {"name": "abstract-syntax-error-reject"}})
    assert failed["answer"]["message"] == "ue-context-modification-failure"

    stranger = api.post(S1AP, {**MODIFY, "mme_ue_id": 77777, "enb_ue_id": 77777})
    assert holds(stranger, {"result": "rejected", "answer": {"message": "error-indication"}})

    silent = {"message": "overload-stop", "await": "reset", "patience": "1h"}
    pending = api.post(S1AP, silent, wait=False, status=202)
    api.advance("1h")
    assert api.get(f"/v1/procedures/{pending['id']}")["result"] == "timeout"

    release = {"message": "ue-context-release-command", "cause": "detach", "imsi": ue}
    api.succeeds("POST", S1AP, {**release, "await": "ue-context-release-complete"})
    assert api.get(MME)["ecm_state"] == "idle"
    assert api.post(S1AP, MODIFY, status=409)["pointer"] == "/imsi"


def test_refusals_and_the_limit(api, ue):
    for body, pointer in [
        ({**MODIFY, "await": "paging"}, "/await"),
        ({**MODIFY, "await": None, "patience": "1s"}, "/patience"),
        ({**MODIFY, "stream": 65535}, "/stream"),
        ({**MODIFY, "criticalities": {"ue_ambr": "reject"}}, "/criticalities/ue_ambr"),
        ({"message": {"message": "reset", "cause": "detach"}}, "/message"),
    ]:
        body = {key: value for key, value in body.items() if value}
        assert api.post(S1AP, body, status=400)["pointer"] == pointer

    silent = {"message": "overload-stop", "await": "reset", "patience": "1h"}
    waiting = [api.post(S1AP, silent, wait=False)["id"] for _ in range(64)]
    api.post(S1AP, silent, status=409)
    api.delete("/v1/sim/enbs/1")
    assert api.get(f"/v1/procedures/{waiting[-1]}")["result"] == "aborted"


@pytest.mark.malformed
def test_tshark_sees_the_edits(server, api, ue):
    edits = {"criticality": "notify", "mme_ue_id": None, "other_ies": [UNKNOWN_IE]}
    edits |= {"criticalities": {"e_rabs_to_release": "notify"}, "order": ["e_rabs_to_release"]}
    edits |= {"duplicate": ["enb_ue_id"]}
    item = {"e_rab_id": 9, "cause": "normal-release", "criticality": "reject"}
    api.succeeds("POST", S1AP, {**RELEASE_E_RAB, **edits, "e_rabs_to_release": [item]})
    server.stop()
    (frame,) = tshark.fields(
        server.pcap, "s1ap.id", "s1ap.criticality", where="s1ap.E_RABReleaseCommand_element"
    )
    assert frame == {"s1ap.id": "33,35,8,8,999", "s1ap.criticality": "2,2,0,0,0,0"}
