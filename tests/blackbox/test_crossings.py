"""Procedures that cross a handover or a change of configuration, with the virtual side."""

import pytest

from client import MME, SIM


def hold(api, message):
    return "/v1/rules/%d" % api.rule("hold", {"message": message}, times=1)["id"]


@pytest.mark.parametrize("stop", ["handover-request-acknowledge", "handover-notify"])
def test_a_new_key_crosses_an_s1_handover(api, ue, stop):
    api.post("/v1/sim/enbs", {"id": 2})
    complete, step = hold(api, "security-mode-complete"), hold(api, stop)
    authenticate = api.post(f"{MME}/authenticate", wait=False)
    api.wait_event(type="rule", message="security-mode-complete")
    handover = api.post(f"{SIM}/handover", {"type": "s1", "enb": 2}, wait=False)
    api.wait_event(type="rule", message=stop)
    api.post(f"{complete}/release")
    api.post(f"{step}/release")
    for procedure in authenticate, handover:
        api.succeeds("GET", f"/v1/procedures/{procedure['id']}")
    api.succeeds("POST", f"{SIM}/handover", {"type": "x2", "enb": 1})  # both have the same NH
    api.succeeds("POST", f"{MME}/bearers")


def test_a_ue_that_missed_its_new_guti_is_paged_under_the_old_mme_code(api, ue):
    old = api.get(SIM)["guti"]
    api.configure(mme_code=7)
    api.rule("drop", {"message": "guti-reallocation-command"})
    api.post(f"{MME}/reallocate-guti", wait=False)
    api.succeeds("POST", f"{MME}/release")
    api.succeeds("POST", f"{MME}/page")
    assert api.get(MME)["guti"] == api.get(SIM)["guti"] == old
