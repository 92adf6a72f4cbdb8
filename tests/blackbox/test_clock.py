"""POST /v1/clock/advance: protocol timers fire in order, each at its own time."""

from datetime import datetime

import pytest

from client import MME, holds, imsi

MINUTE = 60
SLACK = 2  # seconds: real time goes on too


def seconds_after(start, events):
    def moment(event):
        return datetime.fromisoformat(event["time"].replace("Z", "+00:00"))

    return [(moment(event) - moment(start)).total_seconds() for event in events]


def test_timers_of_different_ues_interleave(api, ue):
    api.attach(imsi(2))
    api.configure(timers={"t3470": "7s"})
    api.rule("drop", {"direction": "uplink"})
    with api.recording(side="mme") as seen:
        api.post(f"{MME}/bearers", wait=False)
        api.post(f"/v1/ues/{imsi(2)}/identify", wait=False)
        api.advance("40s")
    for timer, number, period in ("t3485", 1, 8), ("t3470", 2, 7):
        began = seen.where(type="nas", imsi=imsi(number))[0]
        expected = [period * n for n in range(1, 6)]
        assert seconds_after(began, seen.where(timer=timer)) == pytest.approx(expected, abs=SLACK)
    times = [event["time"] for event in seen]
    assert times == sorted(times)


def test_t3412_brings_the_periodic_update_after_54_minutes(api, ue):
    api.succeeds("POST", f"{MME}/release")
    idle = api.events().one(side="sim", machine="ecm", to="idle")
    with api.recording() as seen:
        api.advance("53m")
    assert seen == []
    with api.recording() as seen:
        api.advance("1m")
    assert seconds_after(idle, seen.where(timer="t3412")) == pytest.approx([54 * MINUTE], abs=SLACK)
    seen.one(side="mme", type="nas", fields={"update_type": "periodic"})
    seen.one(side="mme", procedure="tau", result="success")


def test_a_silent_ue_becomes_unreachable_and_is_detached_and_forgotten(api, ue):
    api.succeeds("POST", f"{MME}/release")
    api.delete(f"/v1/sim/ues/{ue}")
    idle = api.events().one(side="mme", machine="ecm", to="idle")
    for by, wanted in [
        ("57m", {"emm_state": "registered", "reachability": "reachable"}),
        ("1m", {"emm_state": "registered", "reachability": "unreachable"}),
        ("58m", {"emm_state": "deregistered", "bearers": []}),
    ]:
        api.advance(by)
        assert holds(api.get(MME), wanted), by
    api.advance("1h")
    api.get(MME, status=404)
    expected = [58 * MINUTE, 116 * MINUTE, 176 * MINUTE]
    assert seconds_after(idle, api.events(type="timer")) == pytest.approx(expected, abs=SLACK)
    assert api.events(after=idle["seq"], type="s1ap") == []


def test_sctp_and_http_keep_real_time(server, api, ue):
    since = api.get("/v1/enbs/1")["since"]
    api.rule("hold", {"message": "identity-response"})
    api.configure(timers={"t3470": "100h"})
    identify = api.post(f"{MME}/identify", wait=False)
    api.advance("72h")
    assert api.get(f"/v1/procedures/{identify['id']}", timeout="1ms")["result"] == "pending"
    assert holds(api.get("/v1/enbs/1"), {"since": since, "connections": 1})
    assert api.get("/v1/status")["uptime_ms"] < 3600 * 1000


def test_it_only_goes_forward(api):
    for body in {}, {"by": "-1s"}, {"by": 8}, {"by": "deactivated"}:
        assert api.post("/v1/clock/advance", body, status=400)["pointer"] == "/by"
