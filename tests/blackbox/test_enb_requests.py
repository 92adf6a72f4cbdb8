"""What the MME asks of a UE's eNB, and suspend and resume, with the values that tshark reads."""

import tshark
from client import IMSI, MME, SIM, holds

TRACE = {"trace_id": "00f1100a0b0c0d0e", "interfaces": 160, "depth": "maximum"}


def frames(server, *names, where):
    """Of the MME's messages, the values of these S1AP fields."""
    rows = tshark.fields(server.pcap, *(f"s1ap.{name}" for name in names), where=where)
    return [{key[5:]: value for key, value in row.items() if value} for row in rows]


def test_settings_reach_each_enb_that_serves_the_ue(server, api, ue):
    api.succeeds("POST", f"{MME}/release")  # so that the first command has to page
    ambr = {"dl": "5 Mbps", "ul": "1 Mbps"}
    api.succeeds("POST", f"{MME}/modify-context", {"ue_ambr": ambr, "profile_id": 256})
    restrictions = {"forbidden_tacs": [9], "forbidden_lacs": [7], "forbidden_rats": "utran"}
    api.succeeds("POST", f"{MME}/restrictions", {**restrictions, "equivalent_plmns": ["999-70"]})
    api.succeeds("POST", f"{MME}/trace", {**TRACE, "collector": "127.0.0.9", "patience": "1ms"})
    api.succeeds("POST", f"{MME}/location", {"report": "cell-change", "patience": "1ms"})
    kept = {"profile_id": 256, "trace_id": TRACE["trace_id"], "reports_cell_changes": True}
    assert holds(api.get(MME), {**kept, "restrictions": restrictions})
    kept["forbidden_tais"] = [{"plmn": "001-01", "tac": 9}, {"plmn": "999-70", "tac": 9}]

    for kind in "x2", "s1":
        api.post(f"{SIM}/handover", {"type": kind, "tac": 9}, status=409)
        with api.recording() as seen:
            api.succeeds("POST", f"{SIM}/handover", {"type": kind, "tac": 1})
        assert holds(api.get(SIM)["connection"], kept)
        assert (
            f"cell {api.get(MME)['ecgi']['cell_id']}," in seen.one(kind="location-report")["text"]
        )
    api.succeeds("POST", f"{MME}/release")
    api.succeeds("POST", f"{SIM}/service-request")
    assert holds(api.get(SIM)["connection"], kept)

    api.succeeds("DELETE", f"{MME}/trace", {"patience": "1ms"})
    api.succeeds("POST", f"{MME}/location", {"report": "stop", "patience": "1ms"})
    api.succeeds("DELETE", f"{MME}/restrictions")
    gone = {"trace_id": None, "reports_cell_changes": False, "forbidden_tais": []}
    assert holds(api.get(SIM)["connection"], gone)
    assert api.succeeds("POST", f"{MME}/capability-match")["detail"] == "supported"
    api.succeeds("POST", f"{SIM}/handover", {"tac": 9})

    ids = {key: api.get(MME)["connection"][key] for key in ("mme_ue_id", "enb_ue_id")}
    traffic = {"message": "cell-traffic-trace", "trace_id": TRACE["trace_id"], **ids}
    traffic.update(ecgi=api.get(MME)["ecgi"], collector="127.0.0.9", privacy="logged-mdt")
    api.post(f"/v1/sim/enbs/{api.get(MME)['enb']}/s1ap", {"message": traffic})

    server.stop()
    trace = {
        "e_UTRAN_Trace_ID": TRACE["trace_id"],
        "interfacesToTrace": "a0",
        "traceDepth": "2",
    }
    areas = {"TAC": "9,9", "LAC": "7,7", "forbiddenInterRATs": "2"}
    rates = {"uEaggregateMaximumBitRateDL": "5000000", "uEaggregateMaximumBitRateUL": "1000000"}
    profile = {"SubscriberProfileIDforRFP": "256"}
    names = *trace, *areas, *rates, *profile, "E_UTRAN_Trace_ID", "VoiceSupportMatchIndicator"
    names += ("PrivacyIndicator",)
    read = frames(server, "procedureCode", *names, where="s1ap")
    for code, values in [
        (21, {**rates, **profile}),
        (11, areas),
        (27, trace),
        (3, areas),
        (1, {**trace, **areas, **rates}),
        (9, {**trace, **areas, **rates, **profile}),
        (26, {"E_UTRAN_Trace_ID": TRACE["trace_id"]}),
        (42, {"E_UTRAN_Trace_ID": TRACE["trace_id"], "PrivacyIndicator": "1"}),
        (48, {"VoiceSupportMatchIndicator": "0"}),
    ]:
        assert {"procedureCode": str(code), **values} in read


def test_refusals(api, ue):
    for route, message in [
        ("modify-context", "ue-context-modification-request"),
        ("trace", "trace-start"),
        ("location", "location-reporting-control"),
    ]:
        api.sim_rule("reject", message, cause="om-intervention", times=1)
        body = {"modify-context": {"profile_id": 1}, "trace": {"patience": "20s"}}.get(route)
        refused = api.post(f"{MME}/{route}", body)
        assert holds(refused, {"result": "rejected", "cause": {"name": "om-intervention"}})
    assert holds(api.get(MME), {"profile_id": None, "trace_id": None})
    api.delete(f"{MME}/trace", status=409)
    api.post(f"{MME}/cs-page", status=409)
    api.post(f"{SIM}/suspend", status=409)
    api.post(f"{SIM}/resume", status=409)
    for route, body, pointer in [
        ("modify-context", {}, ""),
        ("modify-context", {"profile_id": 257}, "/profile_id"),
        ("modify-context", {"ue_ambr": {"ul": "5 Tbps"}}, "/ue_ambr/ul"),
        ("restrictions", {"forbidden_tacs": list(range(65))}, "/forbidden_tacs"),
        ("restrictions", {"equivalent_plmns": ["999-70"] * 16}, "/equivalent_plmns"),
        ("trace", {"trace_id": "00"}, "/trace_id"),
        ("location", {"patience": "1s"}, "/patience"),
    ]:
        assert (api.post(f"{MME}/{route}", body, status=400).get("pointer") or "") == pointer

    other = {"restrictions": {"serving_plmn": "999-70"}}
    api.rule("patch", {"message": "handover-request"}, patch=other, times=1)
    refused = api.post(f"{SIM}/handover", {"type": "s1"})
    assert holds(refused, {"result": "rejected", "cause": {"name": "ho-target-not-allowed"}})

    plmns = [f"999-{mnc}" for mnc in range(70, 85)]
    most = {"forbidden_tacs": list(range(2, 66)), "equivalent_plmns": plmns}
    api.configure(restrictions=most)
    api.attach(IMSI, {"force": True})
    assert len(api.get(SIM)["connection"]["forbidden_tais"]) == 16 * 64
    api.patch("/v1/sim/enbs/1", {"voice_support": False})
    assert api.succeeds("POST", f"{MME}/capability-match")["detail"] == "not-supported"


def test_suspend_and_resume(server, api):
    api.configure(iot={"user_plane": True})
    api.attach(IMSI, {"user_plane_ciot": True})
    ebi = api.succeeds("POST", f"{MME}/bearers")["ebi"]
    suspended = {"ecm_state": "idle", "suspended": True}

    api.succeeds("POST", f"{SIM}/suspend")
    assert holds(api.get(MME), suspended) and holds(api.get(SIM), suspended)
    with api.recording() as seen:
        assert api.succeeds("POST", f"{MME}/ping")["received"]
    resumed = ["paging", "ue-context-resume-request", "ue-context-resume-response"]
    assert seen.messages(type="s1ap") == resumed

    api.succeeds("POST", f"{SIM}/suspend")
    api.succeeds("POST", f"{SIM}/tau")
    api.succeeds("POST", f"{SIM}/suspend")
    api.succeeds("POST", f"{SIM}/resume", {"failed_e_rabs": [ebi]})
    for side in MME, SIM:
        assert holds(api.get(side), {"ecm_state": "connected", "bearers": [{"ebi": 5}]})

    api.succeeds("POST", f"{SIM}/suspend")
    api.rule("reject", {"message": "ue-context-resume-request"}, cause="om-intervention", times=1)
    assert api.post(f"{SIM}/resume")["cause"]["name"] == "om-intervention"
    assert api.get("/v1/enbs/1")["connections"] == 0

    for method, path, body in [
        ("POST", f"{MME}/release", None),
        ("POST", "/v1/enbs/1/reset", {"imsi": IMSI}),
        ("POST", "/v1/sim/enbs/1/restart", None),
        ("POST", f"{SIM}/tau", {"tac": 2}),
    ]:
        api.succeeds("POST", f"{SIM}/service-request")
        api.succeeds("POST", f"{SIM}/suspend")
        api.succeeds(method, path, body)
        assert not api.get(MME)["suspended"] and not api.get(SIM)["suspended"]
        assert api.get("/v1/enbs/1")["connections"] == 0
    api.succeeds("POST", f"{SIM}/service-request")
    api.succeeds("POST", f"{SIM}/suspend")
    counted = 'mmemu_procedures_total{side="mme",type="resume",result="%s"}'
    assert [api.metrics()[counted % result] for result in ("success", "rejected")] == [3, 1]
    api.post("/v1/reset")
    assert all(enb["connections"] == 0 for enb in api.items("/v1/enbs"))

    server.stop()
    names = "procedureCode", "nextHopChainingCount", "RRC_Establishment_Cause", "e_RAB_ID", "misc"
    read = frames(server, *names, where="s1ap.procedureCode in {55, 56}")
    assert read[1:4] == [
        {"procedureCode": "55", "nextHopChainingCount": "2"},
        {"procedureCode": "56", "RRC_Establishment_Cause": "2"},
        {"procedureCode": "56", "nextHopChainingCount": "3"},
    ]
    assert {"procedureCode": "56", "RRC_Establishment_Cause": "4", "e_RAB_ID": str(ebi)} in read
    assert {"procedureCode": "56", "misc": "3"} in read
    both = "s1ap.UEUserPlaneCIoTSupportIndicator == 0 && nas_eps.emm.up_ciot == 1"
    assert tshark.values(server.pcap, "nas_eps.nas_msg_emm_type", both) == ["0x42"]
