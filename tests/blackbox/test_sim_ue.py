"""The virtual UE's own behaviour: what it checks, refuses, stores and keeps to."""

import pytest

import tshark
from client import IMSI, MME, SIM, holds

UDP_5060 = [{"protocol": 17, "remote_port": 5060, "precedence": 20}]


def ebis(api, path=SIM):
    return [bearer["ebi"] for bearer in api.get(path)["bearers"]]


def test_attach_shows_the_rrc_steps_of_ts_36_508(api):
    api.attach(IMSI, {"esm_information": True})
    api.succeeds("POST", f"{MME}/release")
    assert api.events().messages(type="rrc", side="sim") == [
        "SystemInformation",
        "RRCConnectionRequest",
        "RRCConnectionSetup",
        "RRCConnectionSetupComplete",
        *["DLInformationTransfer", "ULInformationTransfer"] * 3,
        "SecurityModeCommand",
        "SecurityModeComplete",
        "UECapabilityEnquiry",
        "UECapabilityInformation",
        "RRCConnectionReconfiguration",
        "RRCConnectionReconfigurationComplete",
        "ULInformationTransfer",
        "RRCConnectionRelease",
    ]
    assert api.get(SIM)["bearers"][0]["uplink"]["packets"] == 0


def test_options_reach_the_wire(server, api):
    options = {"attach_type": "combined", "low_priority": True, "pdn_type": "ipv4v6"}
    api.attach(IMSI, {**options, "ciphering": ["eea0"], "radio_capability_size": 20000})
    assert holds(api.get(SIM), {"combined": True, "options": options})
    assert 19990 < api.get(MME)["radio_capability_size"] <= 20000
    server.stop()
    names = "nas_eps.emm.eps_att_type", "nas_eps.esm_pdn_type", "s1ap.RRC_Establishment_Cause"
    [request] = tshark.fields(server.pcap, *names, where="nas_eps.nas_msg_emm_type == 0x41")
    assert list(request.values()) == ["2", "3", "5"]
    assert tshark.values(server.pcap, "lte-rrc.ue_Category") == ["4"]


def test_a_refused_call_changes_nothing(api, ue):
    before = api.get(SIM)
    api.post(f"{SIM}/attach", {"apn": "ims"}, status=409)
    assert api.patch(SIM, {"apn": "ims", "imeisv": "12"}, status=400)["pointer"] == "/imeisv"
    assert api.patch(SIM, {"apn": "ims", "enb": 9}, status=404)["pointer"] == "/enb"
    assert api.get(SIM) == before


def test_a_wrong_key_fails_the_check_of_autn(api):
    assert api.post(f"{SIM}/attach", {"k": "11" * 16})["result"] == "rejected"
    failures = api.events().where(side="sim", message="authentication-failure")
    assert failures[0]["fields"]["cause"]["name"] == "mac-failure"


def test_a_usim_that_is_ahead_resynchronises(api):
    api.attach(IMSI, {"sqn": 1 << 30, "guti": "001-01-1234-07-00000001"})
    assert {"identity-response", "authentication-failure"} <= set(api.events().messages())
    assert api.get(SIM)["sqn"] > 1 << 30


@pytest.mark.parametrize(
    "rule, cause",
    [
        ({"action": "corrupt-mac"}, 24),
        ({"action": "patch", "patch": {"replayed_capability": {"eea": [0]}}}, 23),
    ],
)
def test_it_rejects_a_bad_security_mode_command(api, rule, cause):
    api.post("/v1/rules", {"match": {"message": "security-mode-command"}, **rule})
    attach = api.post(f"{SIM}/attach")
    assert (attach["result"], attach["cause"]["code"]) == ("rejected", cause)


def test_it_replays_a_request_that_was_changed_on_the_way(api):
    api.sim_rule("patch", "attach-request", patch={"device_properties": {"low_priority": True}})
    api.attach(IMSI)
    complete = api.events().one(side="mme", message="security-mode-complete")
    assert complete["fields"]["replayed_message"]


def test_it_discards_what_is_not_protected(api, ue):
    body = {"message": "identity-request", "identity_type": "imsi", "security_header": "plain"}
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/nas", body)
    assert seen.messages(side="sim") == ["identity-request"]


@pytest.mark.parametrize(
    "request_hex, answer, cause",
    [
        ("6200c507 0101 06 21310f023011", "activate-dedicated-bearer-reject", 43),  # linked to 7
        ("6209c505 0101 06 21310f023011", "activate-dedicated-bearer-reject", 47),  # PTI 9
        ("62ffc505 0101 06 21310f023011", "activate-dedicated-bearer-reject", 81),
        ("6200c505 0101 06 61310f023011", "activate-dedicated-bearer-reject", 41),  # no create
        ("6200c505 0101 06 21110f023011", "activate-dedicated-bearer-reject", 44),  # no uplink
        ("7200c9", "modify-bearer-reject", 43),
        ("5200ff", "esm-status", 97),
        ("07ff", "emm-status", 97),
    ],
)
@pytest.mark.malformed
def test_it_refuses_with_the_right_cause(api, ue, request_hex, answer, cause):
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/nas", {"hex": request_hex.replace(" ", "")})
    [reply] = seen.where(side="sim", type="nas", direction="uplink")
    assert reply["fields"]["cause"]["code"] == cause
    assert reply["message"].rsplit("-", 1)[1] == answer.rsplit("-", 1)[1]
    assert ebis(api) == [5]


def test_t3346_holds_it_back(api, ue):
    api.succeeds("POST", f"{SIM}/release")
    api.rule("reject", {"message": "service-request"}, cause=22, back_off="2m", times=1)
    assert api.post(f"{SIM}/service-request")["cause"]["name"] == "congestion"
    assert api.get(SIM)["t3346"]
    assert "T3346" in api.post(f"{SIM}/service-request", status=409)["detail"]
    api.advance("30m")
    api.succeeds("POST", f"{SIM}/service-request")


def test_t3396_is_per_apn_and_stops_with_a_default_bearer(api, ue):
    api.rule("reject", {"message": "pdn-connectivity-request"}, cause=26, back_off="1m", times=2)
    api.post(f"{SIM}/pdns", {"apn": "ims"})
    api.post(f"{SIM}/pdns")
    assert {each["apn"] for each in api.get(SIM)["t3396"]} == {"ims", None}
    api.post(f"{SIM}/pdns", {"apn": "ims"}, status=409)
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims", "force": True})
    api.succeeds("POST", f"{SIM}/pdns", {"emergency": True})
    assert [each["apn"] for each in api.get(SIM)["t3396"]] == [None]


def test_it_retransmits_and_gives_up(api, ue):
    api.rule("drop", {"message": "pdn-connectivity-request"})
    pending = api.post(f"{SIM}/pdns", {"apn": "ims"}, wait=False)
    api.advance("41s")
    ended = api.get(f"/v1/procedures/{pending['id']}")
    assert (ended["result"], ended["retransmissions"]) == ("timeout", 4)


def test_bearer_resources_and_uplink_filters(api, ue):
    qos = {"qci": 1, "mbr_ul": 64000, "mbr_dl": 64000, "gbr_ul": 64000, "gbr_dl": 64000}
    assert api.succeeds("POST", f"{SIM}/bearers", {"qos": qos, "tft": UDP_5060})["ebi"] == 6
    for port, ebi in (5060, 6), (5061, 5):
        sent = api.succeeds("POST", f"{SIM}/data", {"hex": "00", "destination_port": port})
        assert sent["ebi"] == ebi
    api.succeeds("PATCH", f"{SIM}/bearers/6", {"qos": {"mbr_dl": 128000}})
    assert api.get(SIM)["bearers"][1]["qos"]["mbr_dl"] == 128000
    api.succeeds("DELETE", f"{SIM}/bearers/6")
    assert ebis(api) == ebis(api, MME) == [5]


def test_a_bearer_dropped_locally_goes_with_the_next_update(api, ue):
    api.succeeds("POST", f"{MME}/bearers")
    api.succeeds("POST", f"{SIM}/release")
    api.post(f"{SIM}/bearers/6/drop")
    api.succeeds("POST", f"{SIM}/tau", {"tac": 2})
    assert ebis(api, MME) == [5]
    assert holds(api.get(SIM), {"ecm_state": "idle", "tai": {"tac": 2}})


@pytest.mark.parametrize("options", [{"dhcp": True}, {"pdn_type": "ipv6"}, {"control_plane": True}])
def test_it_gets_its_address_and_pings_from_idle(api, options):
    api.attach(IMSI, options)
    api.succeeds("POST", f"{SIM}/release")
    assert api.succeeds("POST", f"{SIM}/ping", {"count": 3})["received"] == 3
    api.succeeds("POST", f"{SIM}/release")
    assert api.succeeds("POST", f"{MME}/ping")["received"] == 1


def test_it_keeps_to_the_apn_rate(api):
    pco = {
        "apn_rate": {"unit": "minute", "messages": 2, "exception_reports": True},
        "apn_exception_rate": {"unit": "minute", "messages": 1},
    }
    api.configure(
        apns=[{"name": "internet", "ipv4_pool": "10.64.0.0/16", "non_ip": True, "pco": pco}]
    )
    api.attach(IMSI, {"control_plane": True, "pdn_type": "non-ip"})
    assert holds(api.get(SIM)["bearers"][0]["pco"], pco)
    api.succeeds("POST", f"{SIM}/release")

    def results(count, **more):
        return [api.post(f"{SIM}/data", {"hex": "01", **more})["result"] for _ in range(count)]

    assert results(3) == ["success", "success", "aborted"]
    assert results(2, exception=True) == ["success", "aborted"]
    api.advance("1m")
    assert results(1) == ["success"]
    assert len(api.events().where(side="mme", type="data", direction="uplink")) == 4


def test_power_saving_and_the_periodic_update(api):
    api.attach(IMSI, {"t3324": "10s", "t3412": "1h", "edrx": {"cycle": 2}})
    api.succeeds("POST", f"{SIM}/release")
    assert not api.get(SIM)["power_saving"]
    api.advance("10s")
    assert api.get(SIM)["power_saving"]
    with api.recording() as seen:
        api.advance("1h")
    assert seen.where(side="sim", type="nas")[0]["fields"]["update_type"] == "periodic"


def test_it_attaches_again_when_told_to(api, ue):
    after = api.mark()
    api.succeeds("POST", f"{MME}/detach", {"type": "reattach-required"})
    api.wait_event(message="attach-complete", side="mme", after=after)
    api.succeeds("POST", f"{SIM}/release")
    after = api.mark()
    api.post(f"{MME}/page", {"by_imsi": True})
    request = api.wait_event(message="attach-request", side="sim", after=after)
    assert request["fields"]["identity"] == {"imsi": IMSI}


def test_emergency_attach_without_a_usim(api):
    api.attach(IMSI, {"usim": False, "attach_type": "emergency"})
    assert holds(api.get(SIM), {"emergency": True, "security": {"integrity": "eia0"}})


def test_test_mode_is_silent_until_the_loop_is_closed(api):
    api.configure(attach={"test_mode": "b"})
    api.attach(IMSI)
    assert api.post(f"{MME}/ping", {"patience": "20ms"})["received"] == 0
    assert api.post(f"{SIM}/ping")["result"] == "aborted"
    api.succeeds("POST", f"{MME}/test-loop", {"mode": "b", "delay": "5s"})
    pending = api.post(f"{MME}/data", {"hex": "abcd", "destination_port": 7}, wait=False)
    assert api.get(SIM)["bearers"][0]["uplink"]["packets"] == 0
    api.advance("5s")
    assert api.get(f"/v1/procedures/{pending['id']}")["looped"]


@pytest.mark.parametrize(
    "options, messages",
    [
        ({}, ["detach-request"]),
        ({"off_switch": False}, []),
        ({"ims_deregistration": True}, ["service-request", "detach-request"]),
        (
            {"ims_deregistration": True, "disconnect_pdns": "no-wait"},
            ["service-request", "pdn-disconnect-request", "detach-request"],
        ),
    ],
)
def test_ways_to_switch_off_from_idle(api, options, messages):
    api.attach(IMSI, options)
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    api.succeeds("POST", f"{SIM}/release")
    with api.recording() as seen:
        api.succeeds("POST", f"{SIM}/detach", {"switch_off": True})
    assert seen.messages(direction="uplink") == messages
    assert holds(api.get(SIM), {"switched_on": False, "ecm_state": "idle", "bearers": []})
