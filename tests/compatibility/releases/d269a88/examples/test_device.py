"""Tests of a UE, to copy and change. Run them with: MMEMU=build/mmemu pytest examples"""

from conftest import Mmemu


def test_it_takes_a_voice_bearer_and_uses_it(mmemu: Mmemu, imsi: str) -> None:
    icmp = {"direction": "bidirectional", "protocol": 1}
    bearer = mmemu.post(f"/ues/{imsi}/bearers", {"qos": {"qci": 1}, "tft": [icmp]})
    assert bearer["result"] == "success"

    ping = mmemu.post(f"/ues/{imsi}/ping", {"count": 3})
    assert (ping["received"], ping["uplink_ebi"]) == (3, bearer["ebi"])


def test_it_answers_paging(mmemu: Mmemu, imsi: str) -> None:
    mmemu.post(f"/ues/{imsi}/release")
    assert mmemu.post(f"/ues/{imsi}/page")["result"] == "success"
    assert len(mmemu.nas(imsi, "service-request")) == 1


def test_it_answers_again_when_its_answer_is_lost(mmemu: Mmemu, imsi: str) -> None:
    accept = "activate-dedicated-eps-bearer-context-accept"
    mmemu.post("/rules", {"match": {"message": accept}, "action": "drop", "times": 1})
    started = mmemu.post(f"/ues/{imsi}/bearers", wait="false")
    mmemu.get("/events", type="rule", timeout="10s")
    mmemu.post("/clock/advance", {"by": "8s"})  # T3485

    ended = mmemu.get(f"/procedures/{started['id']}")
    assert (ended["result"], ended["retransmissions"]) == ("success", 1)


def test_it_detects_a_false_network(mmemu: Mmemu, imsi: str) -> None:
    mmemu.post("/rules", {"match": {"message": "authentication-request"}, "action": "corrupt-mac"})
    assert mmemu.post(f"/ues/{imsi}/authenticate")["cause"]["name"] == "mac-failure"
