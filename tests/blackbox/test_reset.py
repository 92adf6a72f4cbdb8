"""POST /v1/reset: whatever one test leaves behind, the next one does not meet it."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from client import IMSI, MME, SIM, Api, holds, imsi


def test_nothing_is_left_of_ues_in_any_state(api):
    for number in range(1, 7):
        api.attach(imsi(number))
    api.succeeds("POST", f"/v1/ues/{imsi(2)}/release")
    for action, number, message, path, body in [
        ("drop", 2, "paging", "/v1/ues/%s/ping", None),
        ("hold", 3, "handover-notify", "/v1/sim/ues/%s/handover", {"type": "s1"}),
        ("hold", 4, "e-rab-setup-request", "/v1/ues/%s/bearers", None),
        ("drop", 5, "detach-accept", "/v1/ues/%s/detach", None),
        ("hold", 7, "security-mode-complete", "/v1/sim/ues/%s/attach", None),
    ]:
        api.rule(action, {"imsi": imsi(number), "message": message})
        api.post(path % imsi(number), body, wait=False)
        api.wait_event(type="rule", message=message)

    api.post("/v1/reset")
    status = api.get("/v1/status")
    nothing = {
        "pending_procedures": 0,
        "ues": {"total": 0, "connected": 0, "half_attached": 0},
        "bearers": {"total": 0},
        "gateway": {"sessions": 0, "tunnels": 0, "buffered_packets": 0},
        "sim": {"ues": 0, "registered": 0},
    }
    assert holds(status, nothing), status
    assert {pool["used"] for pool in status["pools"]} == {0}
    assert [each["connections"] for each in api.items("/v1/enbs")] == [0, 0]
    assert [each["mmes"][0]["connections"] for each in api.items("/v1/sim/enbs")] == [0, 0]
    api.advance("24h")
    assert api.events() == api.items("/v1/procedures") == []


def test_a_request_that_waits_is_told(server, api, ue):
    api.configure(timers={"t3470": "1h"})
    api.rule("drop", {"message": "identity-response"})
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(Api(server.url).post, f"{MME}/identify")
        api.wait_event(type="rule")
        api.post("/v1/reset")
        assert waiting.result()["result"] == "aborted"


def test_the_flags_outlast_it(start):
    api = start("--plmn", "999-70", "--tac", "7").api
    api.configure(tacs=[8], name="other")
    api.post("/v1/reset")
    assert holds(api.get("/v1/config"), {"plmn": "999-70", "tacs": [7], "name": "mmemu"})


def test_a_ue_outside_keeps_its_enb_and_its_sqn_is_not_reused(start):
    mme = start()
    ran = start(*mme.client_flags(), command="ran").api
    ran.attach()
    since, sqn = mme.api.get("/v1/enbs/1")["since"], ran.get(SIM)["sqn"]
    mme.api.post(f"{MME}/wait", {"emm_state": "registered"})

    mme.api.post("/v1/reset")
    ran.wait_event(message="ue-context-release-complete,reset-acknowledge")
    assert ran.post(f"{SIM}/service-request")["cause"]["code"] == 9
    ran.attach(IMSI, {"force": True})
    assert ran.get(SIM)["sqn"] > sqn
    assert "authentication-failure" not in mme.api.events().messages()
    assert mme.api.get("/v1/enbs/1")["since"] == since


@pytest.mark.parametrize("odd", [{"nb_iot": True}, {"plmn": "999-99"}, {"tac": 9}])
def test_an_odd_enb_of_the_last_test_does_not_get_the_next_ones_ues(api, odd):
    api.post("/v1/sim/enbs", {"id": 1, **odd})
    for _ in range(2):
        api.post("/v1/reset")
        api.attach()
        assert api.get(SIM)["enb"] == 2
        api.succeeds("POST", f"{MME}/bearers")


def test_an_enb_that_the_next_test_makes_gets_its_ues(api, ue):
    api.post("/v1/reset")
    api.post("/v1/sim/enbs", {"id": 7, "nb_iot": True})
    api.attach()
    assert api.get(SIM)["enb"] == 7
