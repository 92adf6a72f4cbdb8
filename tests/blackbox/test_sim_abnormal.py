"""The virtual UE in the abnormal cases and collisions of TS 24.301, and under rules."""

import re

import pytest

from client import IMSI, MME, SIM, holds

DEDICATED = "activate-dedicated-eps-bearer-context-request"


def udp(id, precedence):
    return {"id": id, "precedence": precedence, "protocol": 17, "remote_port": 5000 + precedence}


def precedences(api, path=SIM):
    bearers = api.get(path)["bearers"]
    return {each["ebi"]: [one["precedence"] for one in each["tft"] or []] for each in bearers}


def unanswered(api, message, method, path, body=None):
    """Starts a procedure of the UE whose request is lost; gives the path of the procedure."""
    api.rule("drop", {"message": message})
    return f"/v1/procedures/{api.call(method, SIM + path, body, wait=False)['id']}"


@pytest.fixture
def dedicated(api, ue):
    api.succeeds("POST", f"{MME}/bearers", {"tft": [udp(1, 15), udp(2, 16)]})


def test_a_displaced_filter_is_given_back(api, dedicated):
    assert api.inject("7200c505 0105 06 21310f023011")[:2] == ["7200c6", "0202d60602a1015824"]
    api.wait_event(side="sim", type="procedure", message="bearer-resource-modification")
    assert precedences(api) == {5: [], 6: [16], 7: [15]}
    assert precedences(api, MME)[6] == [16]


def test_a_filter_displaced_on_its_own_bearer_is_given_back(api, dedicated):
    assert api.inject("6200c9 3606 61330f023011")[:2] == ["6200ca", "0202d60602a1015824"]
    assert sorted(precedences(api)[6]) == [15, 16]


@pytest.mark.parametrize("clash", ["7200c506 0105 06 21310f023011", "6200c9 3606 61320f023011"])
def test_a_clash_with_the_default_bearer_ends_the_pdn_connection(api, ue, clash):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    api.succeeds("PATCH", f"{MME}/bearers/6", {"tft": [udp(1, 15)]})
    assert api.inject(clash) == ["0203d206", "6200ce"]
    assert precedences(api) == precedences(api, MME) == {5: []}


def test_such_a_clash_on_the_last_connection_makes_it_attach_again(api, ue):
    api.succeeds("PATCH", f"{MME}/bearers/5", {"tft": [udp(1, 15)]})
    after = api.mark()
    api.inject("6200c505 0105 06 21310f023011")
    api.wait_event(message="attach-complete", side="mme", after=after)
    sent = api.events(after=after).messages(direction="uplink")
    assert sent[:2] == ["detach-request", "attach-request"]
    assert precedences(api) == {5: []}


def test_two_new_filters_with_one_precedence_are_refused(api, ue):
    assert api.inject("6200c505 0105 0b 22310f023011320f023006") == ["6200c72d"]


def test_in_test_mode_it_takes_a_bearer_without_its_bad_tft(api):
    api.configure(attach={"test_mode": "a"})
    api.attach(IMSI)
    assert api.inject("6200c505 0105 06 21110f023011") == ["6200c6"]
    assert precedences(api) == {5: [], 6: []}
    api.events().one(side="sim", kind="tft-ignored")


@pytest.mark.parametrize("cause, left", [(31, [5]), (43, [5]), (49, [5, 6])])
def test_a_refused_pdn_disconnect_is_done_locally(api, ue, cause, left):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    api.rule("reject", {"message": "pdn-disconnect-request"}, cause=cause)
    assert api.delete(f"{SIM}/pdns/6")["cause"]["code"] == cause
    assert list(precedences(api)) == left


def test_while_it_disconnects_it_ignores_requests_for_that_connection(api, ue):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    procedure = unanswered(api, "pdn-disconnect-request", "DELETE", "/pdns/6")
    assert api.inject("7200c506 0105 06 21310f023011") == api.inject("6200c9") == []
    assert api.inject("5200c9") == ["5200ca"]
    api.succeeds("DELETE", f"{MME}/bearers/6")
    assert api.get(procedure)["result"] == "success"


@pytest.mark.parametrize("method, body", [("PATCH", {"qos": {"qci": 2}}), ("DELETE", None)])
def test_the_networks_request_wins_over_its_own_modification(api, dedicated, method, body):
    procedure = unanswered(api, "bearer-resource-modification-request", "DELETE", "/bearers/6")
    api.succeeds(method, f"{MME}/bearers/6", body)
    assert api.get(procedure)["result"] == "aborted"


@pytest.mark.parametrize("cause, left", [(None, [5]), (31, [5]), (30, [5, 6])])
def test_a_release_of_all_filters_that_fails(api, dedicated, cause, left):
    if cause:
        api.rule("reject", {"message": "bearer-resource-modification-request"}, cause=cause)
        api.delete(f"{SIM}/bearers/6")
    else:
        unanswered(api, "bearer-resource-modification-request", "DELETE", "/bearers/6")
        api.advance("40s")
    assert list(precedences(api)) == left


def test_a_detach_without_reattach_deletes_the_guti_and_the_keys(api, ue):
    api.succeeds("POST", f"{MME}/detach", {"type": "reattach-not-required"})
    assert holds(api.get(SIM), {"guti": None, "security": None, "tai_list": []})


def test_once_ciphering_has_started_it_discards_what_is_not_ciphered(api):
    api.attach(IMSI, {"ciphering": ["eea2"]})
    assert api.inject("5200c9", security_header="integrity") == []
    assert api.inject("5200c9") == ["5200ca"]


@pytest.mark.parametrize(
    "options, timer, seconds", [({"k": "11" * 16}, "t3418", 20), ({"sqn": 1 << 30}, "t3420", 15)]
)
def test_a_refused_challenge_stops_t3410_and_starts_its_own_timer(api, options, timer, seconds):
    api.sim_rule("drop", "authentication-request", skip=1)
    options = {**options, "timers": {"t3410": "10s"}}
    attach = unanswered(api, "authentication-failure", "POST", "/attach", options)
    api.wait_event(side="mme", type="rule")
    api.advance(f"{seconds - 3}s")
    assert api.get(attach, wait=False)["result"] == "pending"
    api.advance("3s")
    assert api.get(attach)["result"] == "timeout"
    assert [each["timer"] for each in api.events().where(type="timer", side="sim")] == [timer]


def test_it_leaves_after_three_bad_challenges(api):
    attach = unanswered(api, "authentication-failure", "POST", "/attach", {"k": "11" * 16})
    api.wait_event(side="mme", type="rule")
    api.advance("13s")
    assert holds(api.get(attach), {"result": "rejected", "cause": {"code": 20}})
    assert api.get(SIM)["ecm_state"] == "idle"


@pytest.mark.parametrize("message", ["authentication-request", "attach-accept"])
@pytest.mark.parametrize("t3410, expiries", [(None, 2), ("1m", 5)])
def test_t3410_ends_an_attach_before_the_mme_does_unless_raised(api, message, t3410, expiries):
    api.sim_rule("drop", message)
    attach = api.post(f"{SIM}/attach", {"timers": {"t3410": t3410}}, wait=False)
    api.wait_event(side="sim", type="rule")
    api.advance("31s")
    assert ("timers.t3410" in api.get(f"/v1/procedures/{attach['id']}")["detail"]) == (not t3410)
    assert len(api.events().where(side="mme", type="timer")) == expiries


def test_a_second_attach_must_be_forced(api, ue):
    assert '{"force": true}' in api.post(f"{SIM}/attach", status=409)["detail"]
    api.attach(IMSI, {"force": True})


@pytest.mark.parametrize("way_out", ["advance", "force", "delete", "reset"])
def test_an_unprotected_t3346_outlasts_switch_off_and_the_reply_says_what_to_do(api, way_out):
    api.rule("reject", {"message": "attach-request"}, cause=22, back_off="2s", times=1)
    assert api.post(f"{SIM}/attach")["result"] == "rejected"
    api.succeeds("POST", f"{SIM}/detach", {"switch_off": True})
    seconds = int(re.search(r'"by": "(\d+)s"', api.post(f"{SIM}/attach", status=409)["detail"])[1])
    assert 15 * 60 - 10 <= seconds <= 30 * 60
    if way_out == "advance":
        api.advance(f"{seconds}s")
    elif way_out == "delete":
        api.delete(SIM)
    elif way_out == "reset":
        api.post("/v1/reset")
    api.attach(IMSI, {"force": way_out == "force"})
    assert api.get(SIM)["t3346"] is None


@pytest.mark.parametrize(
    "verb, result, ebis", [("release", "success", [5, 6]), ("drop", "pending", [5])]
)
def test_a_message_is_held_before_the_ue_acts_on_it(api, ue, verb, result, ebis):
    rule = api.sim_rule("hold", DEDICATED, times=1)
    procedure = api.post(f"{MME}/bearers", wait=False)
    api.wait_event(side="sim", type="rule")
    assert list(precedences(api)) == [5]
    api.post(f"/v1/sim/rules/{rule['id']}/{verb}")
    assert api.get(f"/v1/procedures/{procedure['id']}", wait=verb == "release")["result"] == result
    assert list(precedences(api)) == ebis


def test_a_patch_changes_what_the_ue_acts_on(api, ue):
    api.sim_rule("patch", DEDICATED, patch={"linked_ebi": 9}, times=1)
    assert api.post(f"{MME}/bearers")["cause"]["code"] == 43
    api.sim_rule("patch", "activate-default-eps-bearer-context-request", patch={"apn": "other"})
    api.attach(IMSI, {"force": True})
    assert [api.get(path)["bearers"][0]["apn"] for path in (SIM, MME)] == ["other", "internet"]


@pytest.fixture
def not_updated(api, ue):
    """Idle in a tracking area that is not in its list, and in which the MME also pages."""
    api.succeeds("POST", f"{MME}/release")
    api.sim_rule("patch", "tracking-area-update-accept", patch={"tai_list": None}, times=1)
    api.succeeds("POST", f"{SIM}/tau", {"tac": 2})


@pytest.mark.parametrize("path", [f"{MME}/page", f"{MME}/ping", f"{SIM}/ping"])
def test_outside_its_tai_list_it_updates_in_place_of_a_service_request(api, not_updated, path):
    with api.recording() as seen:
        api.succeeds("POST", path)
    sent = seen.messages(direction="uplink")
    assert sent[0] == "tracking-area-update-request" and "service-request" not in sent


def test_no_service_is_asked_for_if_that_update_fails_too(api, not_updated):
    api.rule("reject", {"message": "tracking-area-update-request"}, cause=17)
    with api.recording() as seen:
        assert api.post(f"{SIM}/service-request")["result"] == "aborted"
    assert seen.messages(direction="uplink") == ["tracking-area-update-request"]
