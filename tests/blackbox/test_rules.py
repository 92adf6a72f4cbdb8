"""Rules: each action and each field of a match, at the MME and at the virtual side."""

import pytest

from client import IMSI, MME, SIM, holds, imsi

REQUEST = "activate-dedicated-eps-bearer-context-request"
ACCEPT = "activate-dedicated-eps-bearer-context-accept"

# The four gates that a request and its answer pass, in order.
at_each_gate = pytest.mark.parametrize(
    "side, message",
    [
        ("mme", "identity-request"),
        ("sim", "identity-request"),
        ("sim", "identity-response"),
        ("mme", "identity-response"),
    ],
)
on_each_side = pytest.mark.parametrize("side", ["mme", "sim"])


def now(api, procedure):
    return api.get(f"/v1/procedures/{procedure['id']}", wait=False)


def hits(api, rule):
    return api.get(f"/v1/rules/{rule['id']}")["hits"]


def attach(api, number, body=None):
    return api.post(f"/v1/sim/ues/{imsi(number)}/attach", body)["result"]


@at_each_gate
def test_drop(api, ue, side, message):
    rule = api.rule("drop", {"message": message}, side=side, times=1)
    identify = api.post(f"{MME}/identify", wait=False)
    api.advance("6s")
    assert holds(now(api, identify), {"result": "success", "retransmissions": 1})
    api.events().one(type="rule", side=side, rule=rule["id"], action="drop", message=message)


@at_each_gate
def test_delay(api, ue, side, message):
    api.configure(timers={"t3470": "1h"})
    api.rule("delay", {"message": message}, side=side, delay="10m")
    identify = api.post(f"{MME}/identify", wait=False)
    api.advance("9m")
    assert now(api, identify)["result"] == "pending"
    api.advance("1m")
    assert holds(now(api, identify), {"result": "success", "retransmissions": 0})


@at_each_gate
def test_hold(api, ue, side, message):
    rule = "/v1/rules/%d" % api.rule("hold", {"message": message}, side=side)["id"]
    identify = api.post(f"{MME}/identify", wait=False)
    api.wait_event(type="rule")
    assert holds(api.items(f"{rule}/held"), [{"imsi": ue, "message": message}])
    assert now(api, identify)["result"] == "pending"
    api.post(f"{rule}/release")
    assert now(api, identify)["result"] == "success"


@pytest.mark.parametrize("side, message", [("mme", REQUEST), ("sim", ACCEPT)])
def test_a_duplicate_on_the_way_out_arrives_twice(api, ue, side, message):
    api.rule("duplicate", {"message": message}, side=side, times=1)
    with api.recording(type="nas", side="sim" if side == "mme" else "mme") as seen:
        api.succeeds("POST", f"{MME}/bearers")
    assert len(seen.where(message=message)) == 2
    assert len(api.get(MME)["bearers"]) == len(api.get(SIM)["bearers"]) == 2


@pytest.mark.parametrize(
    "side, path, message, answer",
    [
        ("sim", f"{MME}/identify", "identity-request", "identity-response"),
        ("mme", "/v1/sim/enbs/1/reset", "reset", "reset-acknowledge"),
    ],
)
def test_a_duplicate_on_the_way_in_is_answered_twice(api, ue, side, path, message, answer):
    api.rule("duplicate", {"message": message}, side=side)
    with api.recording(side=side, message=answer) as seen:
        api.succeeds("POST", path)
    assert len(seen) == 2


@at_each_gate
def test_patch(api, ue, side, message):
    if message == "identity-request":
        patch, expected = {"identity_type": "imeisv"}, {"imeisv": api.get(SIM)["imeisv"]}
    else:
        patch, expected = {"identity": {"imsi": imsi(7)}}, {"imsi": imsi(7)}
    api.rule("patch", {"message": message}, side=side, patch=patch)
    body = {"message": "identity-request", "identity_type": "imsi", "await": "identity-response"}
    assert api.succeeds("POST", f"{MME}/nas", body)["answer"]["identity"] == expected


def test_a_patch_removes_an_ie_with_null(api):
    api.rule("patch", {"message": "attach-accept"}, patch={"network_features": None, "t3412": "2m"})
    api.attach()
    accept = api.events().one(side="sim", message="attach-accept", verified=True)["fields"]
    assert "network_features" not in accept and api.get(SIM)["t3412"] == "2m"


@pytest.mark.parametrize("more", [{}, {"qos": {"mbr_dl": "14 Gbps"}}])
def test_a_null_removes_an_extended_ie_that_the_rates_imply(api, ue, more):
    api.rule("patch", {"message": REQUEST}, patch={"extended_qos": None, **more})
    api.succeeds("POST", f"{MME}/bearers", {"qos": {"qci": 1, "mbr_dl": "12 Gbps"}})
    request = api.events().one(side="mme", type="nas", message=REQUEST)["fields"]
    assert request["qos"]["mbr_dl"] == 10**10 and "extended_qos" not in request


def test_a_null_removes_an_extended_ie_of_a_piggybacked_message(api):
    api.configure(apns=[{"name": "internet", "ambr": {"dl": "100 Gbps", "ul": "1 Mbps"}}])
    api.rule("patch", {"message": "attach-accept"}, patch={"esm": {"extended_apn_ambr": None}})
    api.attach()
    accept = api.events().one(side="mme", type="nas", message="attach-accept")["fields"]
    assert accept["esm"]["apn_ambr"]["dl"] == 65280 * 10**6


@pytest.mark.parametrize("patch", [{"extended_qos": None}, {"qos": {}}, {"pti": 0}])
def test_a_patch_that_changes_nothing_is_reported(api, ue, patch):
    api.rule("patch", {"message": REQUEST}, patch=patch)
    api.succeeds("POST", f"{MME}/bearers")
    assert "already as the patch" in api.events().one(kind="patch-failed")["text"]


def test_a_patch_gives_a_loop_another_mode_with_its_setup(api):
    patch = {"mode": "b", "delay": 3, "scaling": None}
    api.rule("patch", {"message": "close-ue-test-loop"}, patch=patch)
    api.post("/v1/sim/ues", {"imsi": IMSI})
    api.succeeds("POST", f"{MME}/state", {"state": "4", "mode": "a"})
    sent = api.events().one(side="mme", type="nas", message="close-ue-test-loop")["fields"]
    assert (sent["mode"], sent["delay"]) == ("b", 3)


def test_a_patch_that_would_be_overwritten_is_refused(api):
    match = {"message": "service-request"}
    body = {"side": "sim", "match": match, "action": "patch", "patch": {"ksi": 3}}
    assert "security header" in api.post("/v1/rules", body, status=400)["detail"]


@pytest.mark.parametrize("side, message", [("mme", REQUEST), ("sim", ACCEPT)])
def test_a_corrupt_nas_mac_is_discarded(api, ue, side, message):
    api.rule("corrupt-mac", {"message": message}, side=side, times=1)
    activate = api.post(f"{MME}/bearers", wait=False)
    api.advance("8s")
    assert holds(now(api, activate), {"result": "success", "retransmissions": 1})
    assert len(api.events().where(message=message, verified=False)) == 1


def test_a_corrupt_mac_in_autn_is_a_mac_failure(api, ue):
    api.rule("corrupt-mac", {"message": "authentication-request"}, mac="autn")
    assert holds(api.post(f"{MME}/authenticate"), {"result": "rejected", "cause": {"code": 20}})


@pytest.mark.parametrize(
    "route, body, message, cause, answer",
    [
        ("attach", {"force": True}, "attach-request", 22, "0744165f012a"),
        ("tau", None, "tracking-area-update-request", 22, "074b165f012a"),
        ("service-request", None, "service-request", 22, "074e165f012a"),
        ("pdns", {"apn": "ims"}, "pdn-connectivity-request", 26, "0202d11a370101"),
    ],
)
def test_reject_with_a_cause_and_a_back_off_timer(api, ue, route, body, message, cause, answer):
    api.succeeds("POST", f"{MME}/release")
    api.rule("reject", {"message": message}, cause=cause, back_off="10m")
    with api.recording(side="sim", type="nas", direction="downlink") as seen:
        refused = api.post(f"{SIM}/{route}", body)
    assert holds(refused, {"result": "rejected", "cause": {"code": cause}})
    assert seen[-1]["hex"] == answer


def test_reject_reaches_the_request_inside_an_attach(api):
    api.rule("reject", {"message": "pdn-connectivity-request"}, cause=33)
    assert attach(api, 1) == "rejected"
    reject = api.events().one(side="sim", message="attach-reject")["fields"]
    assert holds(reject, {"cause": {"code": 19}, "esm": {"cause": {"code": 33}}}), reject


@pytest.mark.parametrize(
    "message, kind", [("path-switch-request", "x2"), ("handover-required", "s1")]
)
def test_reject_of_an_s1ap_request(api, ue, message, kind):
    api.rule("reject", {"message": message}, cause="ho-target-not-allowed")
    refused = api.post(f"{SIM}/handover", {"type": kind})
    assert holds(refused, {"result": "rejected", "cause": {"name": "ho-target-not-allowed"}})


def test_the_virtual_ue_rejects_with_the_rules_cause(api, ue):
    api.rule("reject", {"message": REQUEST}, side="sim", cause="insufficient-resources")
    assert holds(api.post(f"{MME}/bearers"), {"result": "rejected", "cause": {"code": 26}})


def rejection(api, side, match, **more):
    """A rule that makes an attach fail at once."""
    message = "attach-request" if side == "mme" else "security-mode-command"
    return api.rule("reject", {"message": message, **match}, side=side, **more)


@on_each_side
@pytest.mark.parametrize(
    "match, refused",
    [({"imsi": imsi(10)}, [10]), ({"imsi": imsi(10)[:-1] + "*"}, [10, 11]), ({"enb": 2}, [11, 20])],
)
def test_match_by_imsi_prefix_and_enb(api, side, match, refused):
    for enb in 1, 2:
        api.post("/v1/sim/enbs", {"id": enb})
    rule = rejection(api, side, match)
    cells = {9: 1, 10: 1, 11: 2, 20: 2}
    assert [n for n, enb in cells.items() if attach(api, n, {"enb": enb}) != "success"] == refused
    assert hits(api, rule) == len(refused)


def test_an_imsi_matches_a_ue_that_attaches_by_a_foreign_guti(api):
    rejection(api, "mme", {"imsi": IMSI})
    assert attach(api, 1, {"guti": "001-01-0001-09-12345678"}) == "rejected"


@on_each_side
@pytest.mark.parametrize(
    "direction, message", [("downlink", "identity-request"), ("uplink", "identity-response")]
)
def test_match_by_direction_alone(api, ue, side, direction, message):
    api.rule("delay", {"direction": direction}, side=side, delay="1ms")
    api.succeeds("POST", f"{MME}/identify")
    assert api.events().messages(type="rule", side=side) == [message]


@on_each_side
def test_skip_and_times(api, side):
    rule = rejection(api, side, {}, skip=1, times=2)
    assert [attach(api, n) == "success" for n in range(1, 5)] == [True, False, False, True]
    assert hits(api, rule) == 2
    assert api.metrics()[f'mmemu_rule_hits_total{{side="{side}",action="reject"}}'] == 2


@on_each_side
def test_a_seed_repeats_a_probability(start, side):
    def refused(api):
        rule = rejection(api, side, {}, probability=0.5)
        numbers = [n for n in range(1, 25) if attach(api, n) != "success"]
        assert 0 < len(numbers) == hits(api, rule) < 24
        return numbers

    api = start("--seed", 1).api
    first = refused(api)
    assert first == refused(start("--seed", 1).api) != refused(start("--seed", 2).api)
    api.post("/v1/reset")
    assert refused(api) == first


def test_the_first_rule_that_hits_wins(api):
    for cause in 11, 12:
        rejection(api, "mme", {}, cause=cause, times=1)
    causes = [api.post(f"/v1/sim/ues/{imsi(n)}/attach")["cause"] for n in (1, 2, 3)]
    assert holds(causes, [{"code": 11}, {"code": 12}, None])


def test_deleting_a_rule_lets_go_what_it_holds(api):
    rule = api.rule("hold", {"message": "initial-context-setup-request"})
    attaching = api.post(f"{SIM}/attach", wait=False)
    api.wait_event(type="rule")
    api.delete(f"/v1/rules/{rule['id']}")
    api.succeeds("GET", f"/v1/procedures/{attaching['id']}")


@at_each_gate
def test_a_held_message_may_outlive_its_ue(api, ue, side, message):
    rule = api.rule("hold", {"message": message}, side=side, times=1)
    identify = api.post(f"{MME}/identify", wait=False)
    api.wait_event(type="rule")
    api.succeeds("POST", f"{SIM}/detach", {"switch_off": True})
    api.delete(SIM)
    api.post(f"/v1/rules/{rule['id']}/release")
    assert now(api, identify)["result"] == "aborted"
    api.attach()


def test_a_rule_that_can_never_apply_is_refused_with_the_reason(api):
    attach_request = {"message": "attach-request"}
    for action, match, more, pointer, said in [
        ("drop", {"message": "attach-reqest"}, {}, "/match/message", "attach-request"),
        ("drop", {**attach_request, "direction": "downlink"}, {}, "/match/direction", "never"),
        ("drop", {"imsi": "0*1"}, {}, "/match/imsi", "first digits"),
        ("drop", {"imsi": IMSI, "message": "s1-setup-request"}, {}, "/match/imsi", "no UE"),
        ("drop", {}, {"probability": 0}, "/probability", "above 0"),
        ("drop", {}, {"times": 0}, "/times", "1"),
        ("drop", {}, {"delay": "1s"}, "/delay", "only the action"),
        ("delay", {}, {}, "/delay", "give the delay"),
        ("reject", {}, {}, "/match/message", "name the request"),
        ("reject", {"message": REQUEST}, {}, "/action", '"sim"'),
        ("reject", attach_request, {"side": "sim"}, "/action", '"mme"'),
        ("reject", {"message": "attach-complete"}, {}, "/action", "drop it"),
        ("reject", {"message": "handover-required"}, {"back_off": "1s"}, "/back_off", "has no"),
        ("corrupt-mac", {"message": "paging"}, {}, "/match/message", "no MAC"),
        ("corrupt-mac", attach_request, {}, "/action", "sender"),
        ("corrupt-mac", {"message": REQUEST}, {"mac": "autn"}, "/match/message", "AUTN"),
        ("patch", {"message": "paging"}, {"patch": {}}, "/patch", "IEs to change"),
        ("patch", attach_request, {}, "/patch", "merge patch"),
    ]:
        problem = api.post("/v1/rules", {"action": action, "match": match, **more}, status=400)
        assert problem["pointer"] == pointer and said in problem["detail"], (action, match, problem)
    assert api.items("/v1/rules") == []


@pytest.mark.parametrize(
    "given, hint",
    [
        ("AttachRequest", "attach-request"),
        ("activate-dedicated-bearer-request", "activate-dedicated-eps-bearer-context-request"),
        ("tau-request", "tracking-area-update-request"),
    ],
)
def test_a_wrong_message_name_leads_to_the_right_one(api, given, hint):
    problem = api.post("/v1/rules", {"match": {"message": given}, "action": "drop"}, status=400)
    assert problem["pointer"] == "/match/message" and f'"{hint}"' in problem["detail"]
