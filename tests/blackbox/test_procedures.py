"""The procedures of TS 24.301 and TS 36.413 through the API, between the MME and virtual UEs."""

import pytest

from client import IMSI, MME, SIM, holds, imsi

DEFAULT_BEARER = "activate-default-eps-bearer-context-request"
GBR = {"qci": 1, "mbr_ul": 64000, "mbr_dl": 64000, "gbr_ul": 64000, "gbr_dl": 64000}


@pytest.fixture
def idle(api, ue):
    api.succeeds("POST", f"{MME}/release")


def both(api, wanted):
    """The MME's and the UE's own view must each hold `wanted`."""
    for path in MME, SIM:
        view = api.get(path)
        assert holds(view, wanted), f"{path}: {view}"


def sent(seen, message):
    return seen.one(side="mme", message=message)["fields"]


# Idle mode


@pytest.mark.parametrize("side, asked", [(MME, []), (SIM, ["ue-context-release-request"])])
def test_release_by_either_side(api, ue, side, asked):
    with api.recording() as seen:
        api.succeeds("POST", f"{side}/release", {"cause": "user-inactivity"})
    release = ["ue-context-release-command", "ue-context-release-complete"]
    assert seen.messages(type="s1ap") == asked + release
    assert sent(seen, release[0])["cause"]["name"] == "user-inactivity"
    both(api, {"emm_state": "registered", "ecm_state": "idle", "bearers": [{"state": "active"}]})


@pytest.mark.parametrize(
    "kind, message", [("usual", "service-request"), ("extended", "extended-service-request")]
)
def test_a_service_request_brings_every_bearer_back(api, ue, kind, message):
    api.succeeds("POST", f"{MME}/bearers")
    api.succeeds("POST", f"{MME}/release")
    with api.recording() as seen:
        api.succeeds("POST", f"{SIM}/service-request", {"type": kind})
    assert seen.messages() == [message]
    assert [each["e_rab"] for each in api.get(MME)["bearers"]] == ["established"] * 2


def test_paging_goes_to_the_ues_tracking_area_under_t3413(api, idle):
    for enb, tac in (2, 1), (3, 2):
        api.post("/v1/sim/enbs", {"id": enb, "tac": tac})
    api.rule("drop", {"message": "paging"}, side="sim")
    with api.recording() as seen:
        page = api.post(f"{MME}/page", wait=False)
        api.advance("12s")
    assert sorted(each["enb"] for each in seen.where(side="mme", type="s1ap")) == [1] * 3 + [2] * 3
    assert holds(
        api.get(f"/v1/procedures/{page['id']}"), {"result": "timeout", "retransmissions": 2}
    )
    assert api.get(MME)["emm_state"] == "registered"


def test_paging_by_imsi_makes_the_ue_attach_again(api, idle):
    after = api.mark()
    api.post(f"{MME}/page", {"by_imsi": True})
    api.wait_event(after=after, side="mme", message="attach-complete")
    assert api.events(after=after).where(side="mme", fields={"ue_paging_id": {"imsi": IMSI}})


@pytest.mark.parametrize(
    "method, route",
    [
        ("POST", "bearers"),
        ("PATCH", "bearers/5"),
        ("POST", "authenticate"),
        ("POST", "identify"),
        ("POST", "reallocate-guti"),
        ("POST", "emm-information"),
        ("POST", "detach"),
    ],
)
def test_a_procedure_on_an_idle_ue_pages_it_first(api, idle, method, route):
    with api.recording() as seen:
        api.succeeds(method, f"{MME}/{route}", {"qos": {"qci": 8}} if method == "PATCH" else None)
    assert seen.messages(type="s1ap")[:2] == ["paging", "initial-ue-message"]


@pytest.mark.parametrize("switch_off", [False, True])
def test_detach_from_idle(api, idle, switch_off):
    with api.recording() as seen:
        api.succeeds("POST", f"{SIM}/detach", {"switch_off": switch_off})
    assert seen.messages() == ["detach-request"] + ["detach-accept"] * (not switch_off)
    both(api, {"emm_state": "deregistered", "ecm_state": "idle", "bearers": []})
    assert api.get("/v1/status")["gateway"]["sessions"] == 0


# Mobility


@pytest.mark.parametrize(
    "request_, kind, tac, ecm_state",
    [
        ({"tac": 2}, "ta", 2, "idle"),
        ({"periodic": True}, "periodic", 1, "idle"),
        ({"tac": 2, "active": True}, "ta", 2, "connected"),
    ],
)
def test_tracking_area_update(api, idle, request_, kind, tac, ecm_state):
    with api.recording() as seen:
        api.succeeds("POST", f"{SIM}/tau", request_)
    assert sent(seen, "tracking-area-update-request")["update_type"] == kind
    assert holds(sent(seen, "tracking-area-update-accept"), {"tai_list": [{"tac": tac}]})
    both(api, {"ecm_state": ecm_state, "tai": {"tac": tac}, "guti": api.get(SIM)["guti"]})
    assert api.succeeds("POST", f"{MME}/ping")["received"] == 1


def test_combined_attach_update_and_imsi_detach(api):
    api.attach(IMSI, {"attach_type": "combined"})
    api.succeeds("POST", f"{MME}/release")
    with api.recording() as seen:
        api.succeeds("POST", f"{SIM}/tau", {"tac": 2})
    assert "lai" in sent(seen, "tracking-area-update-accept")
    both(api, {"combined": True})
    api.succeeds("POST", f"{SIM}/detach", {"type": "imsi"})
    both(api, {"combined": False, "emm_state": "registered", "bearers": [{"ebi": 5}]})


def test_an_update_from_a_ue_that_the_mme_never_knew_is_rejected(api, idle):
    request = {
        "message": "tracking-area-update-request",
        "update_type": "ta",
        "ksi": 7,
        "old_guti": "001-01-0001-09-12345678",
    }
    api.post("/v1/sim/ues", {"imsi": imsi(2)})
    api.post(f"/v1/sim/ues/{imsi(2)}/nas", {"message": request, "security_header": "plain"})
    reject = api.wait_event(side="mme", message="tracking-area-update-reject")
    assert reject["hex"] == "074b09"


def test_the_ue_is_paged_by_its_reallocated_guti(api, ue):
    old = api.get(MME)["guti"]
    api.succeeds("POST", f"{MME}/reallocate-guti")
    new = api.get(SIM)["guti"]
    api.succeeds("POST", f"{MME}/release")
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/page")
    assert new != old
    assert sent(seen, "paging")["ue_paging_id"]["s_tmsi"]["m_tmsi"] == int(new[-8:], 16)


HANDOVERS = {
    "x2": ["path-switch-request", "path-switch-request-acknowledge"],
    "s1": [
        "handover-required",
        "handover-request",
        "handover-request-acknowledge",
        "handover-command",
        "enb-status-transfer",
        "mme-status-transfer",
        "handover-notify",
        "ue-context-release-command",
        "ue-context-release-complete",
    ],
}


@pytest.mark.parametrize("kind", HANDOVERS)
def test_handover(api, ue, kind):
    api.post("/v1/sim/enbs", {"id": 2})
    ncc = api.get(MME)["security"]["ncc"]
    with api.recording() as seen:
        api.succeeds("POST", f"{SIM}/handover", {"type": kind, "enb": 2})
    assert seen.messages(type="s1ap") == HANDOVERS[kind]
    assert holds(api.get(MME), {"enb": 2, "security": {"ncc": ncc + 1}})
    assert [each["connections"] for each in api.items("/v1/enbs")] == [0, 1]
    api.succeeds("POST", f"{MME}/bearers")


# Sessions


@pytest.mark.parametrize(
    "pdn_type, ipv4, ipv6",
    [
        ("ipv4", True, False),
        ("ipv6", False, True),
        ("ipv4v6", True, True),
        ("non-ip", False, False),
        ("ethernet", False, False),
    ],
)
def test_a_further_pdn_of_each_type(api, pdn_type, ipv4, ipv6):
    api.attach(IMSI, {"apn": "ims"})
    made = api.succeeds("POST", f"{SIM}/pdns", {"apn": "internet", "pdn_type": pdn_type})
    addresses = {
        "ipv4": "10.64.0.2" if ipv4 else None,
        "ipv6": "fd00:64:0:1::2" if ipv6 else None,
    }
    second = {"ebi": made["ebi"], "apn": "internet", "pdn_type": pdn_type, **addresses}
    both(api, {"bearers": [{"apn": "ims", "ipv4": "10.128.0.2", "qos": {"qci": 5}}, second]})
    api.succeeds("DELETE", f"{SIM}/pdns/{made['ebi']}")
    both(api, {"bearers": [{"apn": "ims"}]})


def test_pdn_requests_that_are_refused(api, ue):
    for request, cause in ({"apn": "nowhere"}, 27), ({"apn": "ims", "pdn_type": "non-ip"}, 57):
        refused = api.post(f"{SIM}/pdns", request)
        assert holds(refused, {"result": "rejected", "cause": {"code": cause}}), refused
    assert api.delete(f"{SIM}/pdns/5")["cause"]["code"] == 49
    both(api, {"bearers": [{"ebi": 5}]})


def test_a_further_default_bearer_is_under_t3485(api, ue):
    api.rule("drop", {"message": "activate-default-eps-bearer-context-accept"})
    with api.recording() as seen:
        api.post(f"{SIM}/pdns", {"apn": "ims"})
        api.advance("40s")
    assert seen.messages().count(DEFAULT_BEARER) == len(seen.where(timer="t3485")) == 5
    assert [each["ebi"] for each in api.get(MME)["bearers"]] == [5]


def test_a_pdn_takes_its_dedicated_bearers_with_it(api, ue):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    api.succeeds("POST", f"{MME}/bearers", {"linked_ebi": 6})
    api.succeeds("DELETE", f"{MME}/bearers/6")
    both(api, {"bearers": [{"ebi": 5}]})


def test_an_apn_has_its_own_pool_qos_and_options_and_a_subscriber_a_static_address(api):
    own = {"qos": {"qci": 7}, "ambr": {"dl": 2048000, "ul": 64000}}
    pco = {"dns_ipv4": ["192.0.2.53"], "pcscf_ipv4": ["192.0.2.60"], "ipv4_mtu": 1280}
    api.configure(apns=[{"name": "lab", "ipv4_pool": "172.20.0.0/24", "pco": pco, **own}])
    api.patch(f"/v1/subscribers/{IMSI}", {"apns": [{"name": "lab", "ipv4": "172.20.0.77"}]})
    api.attach(IMSI, {"extended_pco": True, "esm_information": True})
    api.attach(imsi(2))
    both(api, {"bearers": [{"apn": "lab", "ipv4": "172.20.0.77", **own}]})
    assert holds(api.get(SIM)["bearers"][0]["pco"], pco)
    assert api.get(f"/v1/ues/{imsi(2)}/bearers/5")["ipv4"] == "172.20.0.2"


@pytest.mark.parametrize("protocol", ["pap", "chap"])
def test_an_apn_with_a_password(api, ue, protocol):
    login = {"user": "meter", "password": "open"}
    api.configure(apns=[{"name": "internet"}, {"name": "ims", "pco": login}])
    request = {"apn": "ims", "pco": [protocol], **login}
    assert api.post(f"{SIM}/pdns", {**request, "password": "shut"})["cause"]["code"] == 29
    api.succeeds("POST", f"{SIM}/pdns", request)


def test_every_tft_operation(api, ue):
    def port(number, remote_port):
        return {"id": number, "precedence": 10 + number, "remote_port": remote_port}

    api.succeeds("POST", f"{MME}/bearers", {"tft": [port(1, 1001)]})
    for ebi, operation, filters, left in [
        (6, "add-filters", [port(2, 1002)], [port(1, 1001), port(2, 1002)]),
        (6, "replace-filters", [port(1, 2001)], [port(2, 1002), port(1, 2001)]),
        (6, "delete-filters", [2], [port(1, 2001)]),
        (6, "create", [port(3, 1003)], [port(3, 1003)]),
        (5, "create", [port(4, 1004)], [port(4, 1004)]),
        (5, "delete", [], []),
    ]:
        tft = {"operation": operation, "filters": filters}
        api.succeeds("PATCH", f"{MME}/bearers/{ebi}", {"tft": tft})
        both(api, {"bearers": [{"tft": left} if each == ebi else {} for each in (5, 6)]})


def test_a_modification_that_is_not_answered_changes_nothing(api, ue):
    api.rule("drop", {"message": "modify-eps-bearer-context-request"}, side="sim")
    change = api.patch(f"{MME}/bearers/5", {"ambr": {"dl": 64000, "ul": 64000}}, wait=False)
    api.advance("40s")
    assert api.get(f"/v1/procedures/{change['id']}")["result"] == "timeout"
    assert len(api.events(message="t3486")) == 5
    both(api, {"bearers": [{"state": "active", "ambr": {"dl": 10**9}}]})


def test_the_pti_of_the_ues_request_is_carried_through(api, ue):
    for method, path, body in [
        ("POST", "bearers", {"qos": GBR, "tft": [{"remote_port": 5060}]}),
        ("PATCH", "bearers/6", {"qos": {**GBR, "gbr_ul": 32000}}),
        ("DELETE", "bearers/6", None),
    ]:
        with api.recording(side="mme", type="nas") as seen:
            api.succeeds(method, f"{SIM}/{path}", body)
        request, command, _ = (each["fields"] for each in seen)
        assert command["pti"] == request["pti"] != 0


def test_an_emergency_pdn_beside_a_normal_one(api, ue):
    api.succeeds("POST", f"{SIM}/pdns", {"emergency": True})
    both(api, {"emergency": False, "bearers": [{"emergency": False}, {"emergency": True}]})
    api.configure(emergency="off")
    refused = api.post(f"/v1/sim/ues/{imsi(2)}/attach", {"attach_type": "emergency"})
    assert refused["result"] == "rejected"


@pytest.mark.parametrize("unknown, status", [("077f", "076061"), ("0201ff", "0201e861")])
def test_an_unknown_message_gets_a_status(api, ue, unknown, status):
    with api.recording(side="mme", type="nas", direction="downlink") as seen:
        api.succeeds("POST", f"{SIM}/nas", {"hex": unknown})
    assert [each["hex"] for each in seen] == [status]


def test_emm_information_after_attach(api):
    api.configure(emm_information={"after_attach": True, "full_name": "Bench"})
    api.attach()
    assert api.get(SIM)["emm_information"]["full_name"] == "Bench"


# IoT


def test_a_ue_in_power_saving_mode_is_not_paged(api):
    api.configure(iot={"t3324": "20s"})
    api.attach(IMSI, {"t3324": "2m", "t3412": "10h"})
    both(api, {"psm": {"t3324": "20s"}, "t3412": "10h"})
    api.succeeds("POST", f"{MME}/release")
    api.advance("20s")
    assert api.get(MME)["reachability"] == "power-saving"
    with api.recording() as seen:
        api.post(f"{MME}/page", status=409)
        api.advance("10h")
    assert seen.messages(type="s1ap")[0] == "initial-ue-message"
    api.succeeds("POST", f"{SIM}/service-request")
    assert api.get(MME)["reachability"] == "reachable"


def test_edrx_goes_into_paging_unless_it_is_switched_off(api):
    asked = {"edrx": {"cycle": 2, "paging_time_window": 1}}
    api.attach(IMSI, asked)
    both(api, {"edrx": {"cycle": "20480ms", "paging_time_window": "2560ms"}})
    api.succeeds("POST", f"{MME}/release")
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/page")
    assert sent(seen, "paging")["edrx"] == {"cycle": "hf2", "time_window": "s2"}
    api.configure(iot={"edrx": False})
    api.succeeds("POST", f"{SIM}/tau")
    both(api, {"edrx": None})


def test_nb_s1_mode_has_longer_timers(api):
    api.post("/v1/sim/enbs", {"nb_iot": True})
    api.attach(IMSI, {"control_plane": True})
    api.rule("drop", {"message": "identity-response"})
    api.post(f"{MME}/identify", wait=False)
    api.advance("4m")
    assert api.events(message="t3470") == []
    api.advance("6s")  # TS 24.301 4.7: the usual value, and 240 s
    assert len(api.events(message="t3470")) == 1


def test_a_control_plane_ue_needs_no_e_rab(api):
    with api.recording() as seen:
        api.attach(IMSI, {"control_plane": True})
        api.succeeds("POST", f"{MME}/release")
        api.succeeds("POST", f"{MME}/ping")
    assert "initial-context-setup-request" not in seen.messages(type="s1ap")
    assert seen.messages()[-3:] == ["service-accept", "esm-data-transport", "esm-data-transport"]
    assert "control-plane-service-request" in seen.messages()
    both(api, {"control_plane": True})


def test_attach_without_a_pdn(api):
    api.attach(IMSI, {"without_pdn": True, "control_plane": True})
    both(api, {"emm_state": "registered", "bearers": []})
    api.succeeds("POST", f"{SIM}/pdns")
    api.succeeds("DELETE", f"{SIM}/pdns/5")
    both(api, {"emm_state": "registered", "bearers": []})


def test_emm_congestion_turns_low_priority_ues_away(api):
    api.configure(congestion={"emm": "low-priority", "t3346": "10m"})
    with api.recording() as seen:
        assert api.post(f"{SIM}/attach", {"low_priority": True})["cause"]["code"] == 22
    assert sent(seen, "attach-reject")["t3346"] == "10m"
    api.attach(imsi(2))


def test_esm_congestion_turns_low_priority_requests_away(api):
    api.attach(IMSI, {"low_priority": True})
    api.attach(imsi(2))
    api.configure(congestion={"esm": "low-priority", "t3396": "10m"})
    with api.recording() as seen:
        assert api.post(f"{SIM}/pdns", {"apn": "ims"})["cause"]["code"] == 26
    assert sent(seen, "pdn-connectivity-reject")["back_off"] == "10m"
    api.succeeds("POST", f"/v1/sim/ues/{imsi(2)}/pdns", {"apn": "ims"})


# S1 upkeep


@pytest.mark.parametrize("path", ["/v1/enbs/1/reset", "/v1/sim/enbs/1/reset"])
def test_a_partial_reset_spares_the_other_ues(api, ue, path):
    api.attach(imsi(2))
    api.succeeds("POST", path, {"imsi": ue})
    assert [each["ecm_state"] for each in api.items("/v1/ues")] == ["idle", "connected"]


def test_a_ue_outlives_its_enb(api, ue):
    api.rule("drop", {"message": "identity-response"})
    cut_short = api.post(f"{MME}/identify", wait=False)
    api.delete("/v1/sim/enbs/1")
    assert api.get(f"/v1/procedures/{cut_short['id']}")["result"] == "aborted"
    assert holds(api.get(MME), {"emm_state": "registered", "ecm_state": "idle"})
    assert api.items("/v1/enbs") == []
    assert api.succeeds("POST", f"{SIM}/ping")["received"] == 1


def test_an_unknown_procedure_is_treated_by_its_criticality(api, ue):
    reject, ignore, notify = "00", "40", "80"
    for criticality, answers in (reject, 1), (ignore, 0), (notify, 1):
        with api.recording(side="mme", message="error-indication") as seen:
            api.post("/v1/sim/enbs/1/s1ap", {"hex": f"00f0{criticality}03000000"})
        assert len(seen) == answers, criticality
    assert api.get(MME)["ecm_state"] == "connected"
