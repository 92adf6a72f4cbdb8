"""Waiting for a UE, and for procedures."""

from concurrent.futures import ThreadPoolExecutor

from client import IMSI, MME, Api, holds, imsi


def test_a_waiter_is_woken_by_its_own_ue(server, api):
    wanted = {"emm_state": "registered", "bearers": [{"linked_ebi": 5, "state": "active"}]}
    with ThreadPoolExecutor() as threads:
        waiter = threads.submit(Api(server.url).post, f"{MME}/wait", wanted, timeout="20s")
        assert any(api.get("/v1/status")["waiting_requests"] for _ in range(5000))
        for each in imsi(2), IMSI:
            api.attach(each)
            assert api.get("/v1/status")["waiting_requests"] == 1
            api.succeeds("POST", f"/v1/ues/{each}/bearers")
        assert holds(waiter.result(), {"imsi": IMSI, "bearers": [{"ebi": 5}, {"ebi": 6}]})


def test_an_unknown_ue_is_deregistered(api):
    wanted = {"emm_state": "deregistered", "ecm_state": "idle", "bearers": [], "guti": None}
    assert holds(api.post(f"{MME}/wait", wanted), wanted)
    problem = api.post(f"{MME}/wait", {"emm_state": "registered"}, timeout="1ms", status=504)
    assert problem["pointer"] == "/emm_state"
    assert '"deregistered"' in problem["detail"] and "does not know" in problem["detail"]


def test_what_fits(api, ue):
    api.succeeds("POST", f"{MME}/bearers", {"qos": {"mbr_dl": "12 Gbps"}})
    for wanted, status in [
        ({}, 200),
        (api.get(MME), 200),
        ({"bearers": [{"ebi": 6}, {"ebi": 5}]}, 200),
        ({"bearers": [{"qos": {"mbr_dl": "12 Gbps"}}]}, 200),
        ({"bearers": [{"qos": {"mbr_dl": "11 Gbps"}}]}, 504),
        ({"bearers": [{"ebi": 6, "linked_ebi": None}]}, 504),
        ({"bearers": []}, 504),
        ({"security": None}, 504),
        ({"psm": {}}, 504),
    ]:
        api.post(f"{MME}/wait", wanted, timeout="0s", status=status)


def test_what_can_never_fit_is_refused_at_once(api):
    for wanted, pointer, hint in [
        ({"emm": "registered"}, "/emm", "emm_state"),
        ({"emm_state": "registred"}, "/emm_state", 'did you mean "registered"'),
        ({"bearers": [{"qos": {"qic": 1}}]}, "/bearers/0/qos/qic", "qci"),
        ({"bearers": {"ebi": 5}}, "/bearers", "a list"),
        ({"security": {"ksi": "1"}}, "/security/ksi", "integer"),
    ]:
        problem = api.post(f"{MME}/wait", wanted, status=400)
        assert problem["pointer"] == pointer and hint in problem["detail"], problem


def test_a_procedure_that_is_not_waited_for(api, ue):
    started = api.post(f"{MME}/bearers", wait=False, status=202)
    assert holds(started, {"result": "pending", "type": "activate-dedicated-bearer"})
    ended = api.succeeds("GET", f"/v1/procedures/{started['id']}")
    assert holds(ended, {"ebi": 6, "bearer": {"state": "active"}, "qos": {"qci": 1}})


def test_a_procedure_outlives_its_request(api, ue):
    api.rule("drop", {"message": "activate-dedicated-eps-bearer-context-request"}, side="sim")
    path = "/v1/procedures/%d" % api.post(f"{MME}/bearers", timeout="1ms", status=202)["id"]
    api.advance("16s")
    assert api.get(path, wait=False, status=202)["retransmissions"] == 2
    api.advance("24s")
    ended = api.get(path, status=200)
    assert holds(ended, {"result": "timeout", "retransmissions": 4, "bearer": None})
    assert ended["duration_ms"] >= 40_000
