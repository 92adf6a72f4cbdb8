"""Rules that look inside a message: match.fields, and patch on S1AP."""

import tshark
from client import IMSI, MME, SIM, holds, imsi

PDN_REQUEST = "pdn-connectivity-request"


def test_only_the_apn_ims_is_refused(api):
    rule = api.rule("reject", {"message": PDN_REQUEST, "fields": {"apn": "ims"}}, cause=33)
    assert rule["match"]["fields"] == {"apn": "ims"}
    api.post("/v1/sim/ues", {"imsi": imsi(2), "apn": "ims"})
    with api.recording() as seen:
        assert api.post(f"/v1/sim/ues/{imsi(2)}/attach")["result"] == "rejected"
    assert "esm-information-response" in seen.messages()
    reject = seen.one(side="mme", type="nas", message="attach-reject")["fields"]
    assert holds(reject, {"cause": {"code": 19}, "esm": {"cause": {"code": 33}}})

    api.post("/v1/sim/ues", {"imsi": IMSI, "apn": "internet"})
    api.attach()
    assert holds(api.post(f"{SIM}/pdns", {"apn": "ims"}), {"cause": {"code": 33}})
    assert holds(api.get(f"/v1/rules/{rule['id']}"), {"matches": 2, "hits": 2})


def test_an_apn_that_is_held_back_is_not_taken_for_none(api):
    api.rule("reject", {"message": PDN_REQUEST, "fields": {"apn": {"not": "ims"}}})
    api.post("/v1/sim/ues", {"imsi": IMSI, "apn": "ims"})
    api.attach()
    refused = api.post(f"/v1/sim/ues/{imsi(2)}/attach")
    assert holds(refused, {"result": "rejected"})


def test_fields_on_the_virtual_side(api, ue):
    for qci, match in [
        (2, {"message": "e-rab-setup-request", "fields": {"e_rabs": [{"qos": {"qci": 2}}]}}),
        (3, {"message": "activate-dedicated-eps-bearer-context-request"}),
    ]:
        api.rule("reject", {"fields": {"qos": {"qci": 3}}, **match}, side="sim")
        assert api.post(f"{MME}/bearers", {"qos": {"qci": qci}})["result"] == "rejected"
    api.succeeds("POST", f"{MME}/bearers", {"qos": {"qci": 1}})


def test_fields_and_patches_are_checked_when_the_rule_is_made(api):
    for match, more, pointer in [
        ({"fields": {"apn": "ims"}}, {}, "/match/message"),
        ({"message": PDN_REQUEST, "fields": {"apm": "ims"}}, {}, "/match/fields/apm"),
        ({"message": PDN_REQUEST, "fields": {"pdn_type": "ipv5"}}, {}, "/match/fields/pdn_type"),
        ({"message": "reset", "fields": {"cause": "bored"}}, {}, "/match/fields/cause"),
        ({"message": "uplink-nas-transport", "fields": {"nas": {}}}, {}, "/match/fields"),
        ({"message": "paging", "fields": {}}, {"patch": {"tais": {"x": 1}}}, "/patch/tais/x"),
    ]:
        body = {"match": match, "action": "patch" if more else "drop", **more}
        assert api.post("/v1/rules", body, status=400)["pointer"] == pointer


def test_s1ap_is_patched_on_either_side_in_either_direction(server, api, ue):
    def bearer_with(side, message, patch):
        api.rule("patch", {"message": message}, side=side, patch=patch, times=1)
        with api.recording(side="mme", type="s1ap") as seen:
            return api.post(f"{MME}/bearers"), seen

    change = {"e_rabs": {"*": {"qos": {"arp": {"priority": 0}}}}, "criticality": "notify"}
    change["criticalities"] = {"e_rabs": "ignore"}
    done, seen = bearer_with("mme", "e-rab-setup-request", change)
    assert done["result"] == "success"
    assert holds(
        seen[0]["fields"], {"criticality": "notify", "criticalities": {"e_rabs": "ignore"}}
    )

    failed = {"e_rabs": None, "e_rabs_failed": [{"e_rab_id": 7, "cause": "om-intervention"}]}
    for side in "mme", "sim":
        done, seen = bearer_with(side, "e-rab-setup-response", failed)
        assert holds(done, {"result": "rejected", "cause": {"name": "om-intervention"}})
        on_the_wire = seen.one(message="e-rab-setup-response")["fields"]
        assert ("e_rabs_failed" in on_the_wire) == (side == "sim")
        api.succeeds("POST", f"{MME}/release")

    api.rule("patch", {"message": "overload-start"}, side="sim", patch={"action": None})
    api.succeeds("POST", "/v1/enbs/1/overload")
    missing = api.events(side="mme", type="s1ap", message="error-indication").one()["fields"][
        "diagnostics"
    ]
    assert holds(missing, {"ies": [{"id": 101, "type_of_error": "missing"}]})

    server.stop()
    names = "s1ap.priorityLevel", "s1ap.criticality"
    first = tshark.fields(server.pcap, *names, where="s1ap.E_RABSetupRequest_element")[0]
    assert list(first.values()) == ["0", "2,0,0,1,0"]
