"""That each route hands on what it is given, and shows what came of it."""

from client import IMSI, MME, holds


def test_bearers(api, ue):
    tft = {"precedence": 15, "remote_address": "192.0.2.1/32", "protocol": 17, "remote_port": 5060}
    qos = {"qci": 1, "mbr_dl": "12 Gbps", "mbr_ul": 384001, "gbr_dl": 128000, "gbr_ul": 128000}
    made = api.succeeds(
        "POST", f"{MME}/bearers", {"qos": qos, "tft": [tft], "arp": {"priority": 3}}
    )
    assert made["qos"] == {**qos, "mbr_dl": 12 * 10**9, "mbr_ul": 392000}
    assert made["bearer"] == api.get(f"{MME}/bearers/6")
    assert holds(made["bearer"], {"linked_ebi": 5, "tft": [tft], "arp": {"priority": 3}})

    more = {"operation": "add-filters", "filters": [{"protocol": 6}]}
    changed = api.succeeds("PATCH", f"{MME}/bearers/6", {"qos": {"gbr_ul": 64000}, "tft": more})
    assert changed["qos"] == {**made["qos"], "gbr_ul": 64000}
    assert holds(changed["bearer"]["tft"], [tft, {"protocol": 6}])
    assert [each["ebi"] for each in api.items(f"{MME}/bearers", limit=1)] == [5, 6]

    assert api.succeeds("DELETE", f"{MME}/bearers/6", {"cause": 26})["bearer"] is None
    api.get(f"{MME}/bearers/6", status=404)
    problem = api.post(f"{MME}/bearers", {"tft": [{"remote_port": 70000}]}, status=400)
    assert problem["pointer"] == "/tft/0/remote_port"


def test_emm_procedures(api, ue):
    before = api.get(MME)
    assert api.succeeds("POST", f"{MME}/identify")["identity"] == {"imsi": ue}
    identity = api.succeeds("POST", f"{MME}/identify", {"type": "imeisv"})["identity"]
    assert identity == {"imeisv": before["imeisv"]}
    for route in "authenticate", "reallocate-guti", "emm-information", "release", "page":
        assert api.succeeds("POST", f"{MME}/{route}")["type"] == route
    after = api.get(MME)
    assert after["guti"] != before["guti"] and after["security"]["ksi"] != before["security"]["ksi"]
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/detach")
    seen.one(side="mme", message="detach-request", hex="074502")
    assert api.get(MME)["emm_state"] == "deregistered"
    api.post(f"{MME}/bearers", status=409)


def test_any_nas_message(api, ue):
    request = {"message": "identity-request", "identity_type": "imsi"}
    for form in {"hex": "075501"}, {"message": request}, request:
        sent = api.succeeds("POST", f"{MME}/nas", {**form, "await": "identity-response"})
        assert sent["answer"]["identity"] == {"imsi": ue} and sent["answer_hex"][:4] == "0756"
    for body, pointer in [
        ({}, None),
        ({"hex": "075501", "message": request}, None),
        ({"message": {**request, "identity_type": "x"}}, "/message/identity_type"),
        ({**request, "identity_type": "x"}, "/identity_type"),
        ({"hex": "075501", "await": "identity-request"}, "/await"),
    ]:
        assert api.post(f"{MME}/nas", body, status=400).get("pointer") == pointer


def test_ping_and_a_test_loop(api):
    api.succeeds("POST", f"{MME}/state", {"state": "3"})
    assert holds(api.succeeds("POST", f"{MME}/ping", {"count": 3}), {"sent": 3, "received": 3})
    assert api.get(f"{MME}/bearers/5")["uplink"]["packets"] >= 3
    api.succeeds("POST", f"{MME}/postamble")
    api.succeeds("POST", f"{MME}/state", {"state": "3a", "mode": "b"})
    assert api.post(f"{MME}/test-loop", {"scaling": []}, status=400)["pointer"] == "/scaling"
    api.succeeds("POST", f"{MME}/test-loop")
    assert holds(api.get(MME), {"test_mode": "b", "test_loop": "b"})
    looped = api.succeeds("POST", f"{MME}/data", {"hex": "c0ffee", "destination_port": 7})
    assert looped["looped"] and looped["data"].endswith("c0ffee")
    api.succeeds("DELETE", f"{MME}/test-loop")
    api.succeeds("DELETE", f"{MME}/test-mode")
    assert holds(api.get(MME), {"test_mode": None, "test_loop": None})


def test_a_refused_state_makes_nothing_virtual(api):
    api.post("/v1/ues/262010000000001/state", {"state": "2"}, status=404)
    assert api.items("/v1/sim/ues") == api.items("/v1/sim/enbs") == []


def test_enbs(api, ue):
    (enb,) = api.items("/v1/enbs")
    path = f"/v1/enbs/{enb['id']}"
    assert holds(api.get(path), {"connections": 1, "tais": [api.get(MME)["tai"]]})
    for body, overloaded in ({"reduction_percent": 50}, True), ({"stop": True}, False):
        api.succeeds("POST", f"{path}/overload", body)
        assert api.get(path)["overloaded"] is overloaded
    api.succeeds("POST", f"{path}/reset", {"imsi": ue, "cause": "hardware-failure"})
    assert api.get(MME)["ecm_state"] == "idle"
    api.get(f"/v1/enbs/{enb['id'] + 1}", status=404)


def test_rules_are_shown_listed_and_removed(api):
    match = {"imsi": "00101*", "message": "attach-request"}
    rule = api.rule("reject", match, cause="plmn-not-allowed", times=1)
    assert holds(rule, {"match": {**match, "direction": "uplink"}, "cause": {"code": 11}})
    assert api.post(f"/v1/sim/ues/{IMSI}/attach")["cause"] == rule["cause"]
    assert api.get(f"/v1/rules/{rule['id']}")["hits"] == 1
    virtual = api.post("/v1/sim/rules", {"match": {"message": "paging"}, "action": "drop"})
    assert virtual["side"] == "sim" and api.items("/v1/sim/rules") == [virtual]
    assert len(api.items("/v1/rules", limit=1)) == 2
    api.delete(f"/v1/sim/rules/{rule['id']}", status=404)
    api.delete("/v1/sim/rules", status=204)
    assert [each["id"] for each in api.items("/v1/rules")] == [rule["id"]]
    api.delete("/v1/rules", status=204)
    assert api.items("/v1/rules") == []


def test_a_patch_reaches_a_message_and_the_one_inside_it(api):
    api.rule(
        "patch",
        {"message": "activate-default-eps-bearer-context-request"},
        patch={"qos": {"qci": 7}},
    )
    with api.recording() as seen:
        api.attach()
    seen.one(side="sim", message="attach-accept", fields={"esm": {"qos": {"qci": 7}}})
    for patch, pointer in ({"t3421": "1m"}, "/patch/t3421"), ({"t3412": 1.5}, "/patch/t3412"):
        rule = {"match": {"message": "attach-accept"}, "action": "patch", "patch": patch}
        assert api.post("/v1/rules", rule, status=400)["pointer"] == pointer


def test_held_messages_go_on_one_by_one_or_are_dropped(api, ue):
    path = (
        "/v1/rules/%d"
        % api.rule("hold", {"message": "activate-dedicated-eps-bearer-context-accept"})["id"]
    )
    started = api.post(f"{MME}/bearers", wait=False)
    api.advance("8s")
    first, second = api.items(f"{path}/held", limit=1)
    assert holds(api.get(path), {"held_count": 2, "held": [{"imsi": ue}, {"id": second["id"]}]})
    assert api.post(f"{path}/release", {"id": second["id"]}) == {"count": 1}
    api.succeeds("GET", f"/v1/procedures/{started['id']}", wait=False)
    api.post(f"{path}/drop", {"id": second["id"]}, status=404)
    assert [each["id"] for each in api.items(f"{path}/held")] == [first["id"]]
    assert api.post(f"{path}/drop") == {"count": 1}
    assert api.get(path)["held"] == []
