"""TS 24.301 6.4.1.3 in the virtual UE: what it stores, replaces, shows and keeps to."""

import hashlib

import pytest

import tshark
from client import IMSI, MME, SIM, holds

NON_IP = {"control_plane": True, "pdn_type": "non-ip"}
SETTINGS = {
    "ipv4_mtu": 1358,
    "non_ip_mtu": 128,
    "ethernet_mtu": 1400,
    "unstructured_mtu": 1200,
    "apn_rate": {"unit": "hour", "messages": 70000, "exception_reports": True},
    "apn_exception_rate": {"unit": "day", "messages": 300},
    "small_data_rate": {"unit": "week", "messages": 5, "exception_reports": False},
    "small_data_exception_rate": {"unit": "minute", "messages": 6},
    "dns_security": {
        "protocol": "dtls",
        "port": 853,
        "name": "dns.example",
        "credential_type": "raw-public-key",
        "credential": "c0ffee",
    },
}


def offer(api, **more):
    """Sets what the default APN gives."""
    internet = {"name": "internet", "ipv4_pool": "10.64.0.0/16", "non_ip": True, "ethernet": True}
    ims = {"name": "ims", "ipv4_pool": "10.65.0.0/16", "non_ip": True}
    sos = {"name": "sos", "ipv4_pool": "10.66.0.0/16", "emergency": True}
    api.configure(apns=[{**internet, **more}, ims, sos])


def bearer(api, ebi=5):
    return next(each for each in api.get(SIM)["bearers"] if each["ebi"] == ebi)


def sent(api, count, **body):
    """How many of `count` messages the UE lets go."""
    calls = (api.post(f"{SIM}/data", {"hex": "01", **body}) for _ in range(count))
    return sum(call["result"] == "success" for call in calls)


def backed_off(api):
    return {each["apn"] for each in api.get(SIM)["t3396"]}


@pytest.mark.parametrize(
    "nb_iot, options, ie",
    [
        (False, {}, "pco"),
        (False, {"extended_pco": True}, "epco"),
        (False, {"pdn_type": "non-ip"}, "epco"),
        (False, {"pdn_type": "ethernet"}, "epco"),
        (True, {"control_plane": True}, "epco"),
    ],
)
def test_it_stores_every_setting_from_plain_or_extended_options(api, nb_iot, options, ie):
    offer(api, pco=SETTINGS)
    api.post("/v1/sim/enbs", {"nb_iot": nb_iot})
    api.attach(IMSI, options)
    assert holds(bearer(api)["pco"], SETTINGS)
    for message in "attach-request", "attach-accept":
        esm = api.events().one(side="sim", message=message)["fields"]["esm"]
        assert {"pco", "epco"} & set(esm) == {ie}


def test_it_reads_octets_that_the_mme_did_not_make(api, ue):
    containers = "001002054e 0015020080 0020020578 00210204b0 0016040a011170 00190303012c"
    assert api.inject(f"5200c9 c1 2722 80 {containers}") == ["5200ca"]
    wanted = {key: SETTINGS[key] for key in SETTINGS if not key.startswith(("small", "dns"))}
    assert holds(bearer(api), {"pco": wanted, "wlan_offload": {"eutran": True, "utran": False}})
    assert api.inject("5200c9 7b0008 80 00160401000002") == ["5200ca"]
    wanted["apn_rate"] = {"unit": "minute", "messages": 2, "exception_reports": False}
    assert holds(bearer(api)["pco"], wanted)


@pytest.mark.parametrize(
    "offload, shown",
    [
        (None, None),
        ("none", {"eutran": False, "utran": False}),
        ("s1-mode", {"eutran": True, "utran": False}),
        ("iu-mode", {"eutran": False, "utran": True}),
    ],
)
def test_wlan_offload_is_per_pdn_connection(api, offload, shown):
    offer(api, wlan_offload=offload)
    api.attach(IMSI)
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    assert [each["wlan_offload"] for each in api.get(SIM)["bearers"]] == [shown, None]


def test_the_serving_plmn_rate_is_per_six_minutes_and_spares_exception_data(api):
    offer(api, serving_plmn_rate=10)
    api.attach(IMSI, NON_IP)
    assert bearer(api)["serving_plmn_rate"] == 10
    assert sent(api, 11) == 10
    assert "serving PLMN" in api.post(f"{SIM}/data", {"hex": "01"})["detail"]
    assert sent(api, 1, exception=True) == 1
    other = api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims", "pdn_type": "non-ip"})["ebi"]
    assert sent(api, 1, ebi=other) == 1
    api.advance("5m")
    assert sent(api, 1) == 0
    api.advance("1m")
    assert sent(api, 11) == 10
    assert api.get(SIM)["discarded_packets"] == 4
    assert len(api.events().where(side="mme", type="data", direction="uplink")) == 22


@pytest.mark.parametrize(
    "allowed, exception_rate, exceptions",
    [
        (False, {"unit": "hour", "messages": 2}, 0),
        (True, {"unit": "hour", "messages": 2}, 2),
        (True, None, 4),
    ],
)
def test_exception_data_beyond_the_apn_rate(api, allowed, exception_rate, exceptions):
    rate = {"unit": "hour", "messages": 1, "exception_reports": allowed}
    offer(api, pco={"apn_rate": rate, "apn_exception_rate": exception_rate})
    api.attach(IMSI, NON_IP)
    assert (sent(api, 2), sent(api, 4, exception=True)) == (1, exceptions)


def test_an_apns_rates_are_shared_replaced_and_end_with_its_last_connection(api):
    def rates(messages):
        rate = {"unit": "hour", "messages": messages}
        return {"apn_rate": rate, "apn_exception_rate": rate}

    offer(api, pco=rates(1))
    api.attach(IMSI)
    assert sent(api, 2, destination_port=9) == 1
    offer(api, pco=rates(3))
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "internet", "pdn_type": "non-ip"})
    assert holds(bearer(api, 5)["pco"], rates(3)) and holds(bearer(api, 6)["pco"], rates(3))
    assert (sent(api, 2, ebi=6), sent(api, 2, destination_port=9)) == (2, 1)
    api.succeeds("DELETE", f"{SIM}/pdns/6")
    assert holds(bearer(api)["pco"], rates(3))

    api.succeeds("POST", f"{SIM}/detach")
    offer(api, pco={"apn_rate": None, "apn_exception_rate": None})
    api.attach(IMSI)
    assert bearer(api)["pco"]["apn_rate"] is None
    assert sent(api, 4, destination_port=9) == 4


def test_small_data_rates_do_not_apply_in_s1_mode(api):
    offer(api, pco={"small_data_rate": {"unit": "hour", "messages": 1}})
    api.attach(IMSI, NON_IP)
    assert sent(api, 2) == 2


@pytest.mark.parametrize("pdn_type, most", [("non-ip", 128), ("ethernet", 14 + 1400)])
@pytest.mark.malformed
def test_it_keeps_to_the_link_mtu(api, pdn_type, most):
    offer(api, pco=SETTINGS)
    api.attach(IMSI, {"pdn_type": pdn_type})
    assert (sent(api, 1, hex="02" * most), sent(api, 1, hex="02" * (most + 1))) == (1, 0)
    assert holds(bearer(api), {"pdn_type": pdn_type, "uplink": {"packets": 1, "bytes": most}})


def test_ethernet_frames_take_the_bearer_of_their_filter(api):
    offer(api)
    api.attach(IMSI, {"pdn_type": "ethernet"})
    api.succeeds("POST", f"{MME}/bearers", {"tft": [{"ethertype": 0x88B5}]})
    frames = ["020000000001020000000002" + ethertype + "00" * 46 for ethertype in ("88b5", "88b6")]
    assert [api.succeeds("POST", f"{SIM}/data", {"hex": each})["ebi"] for each in frames] == [6, 5]
    api.succeeds("POST", f"{MME}/data", {"hex": frames[0]})
    received = api.wait_event(side="sim", type="data")
    assert (received["ebi"], received["hex"]) == (6, frames[0])


@pytest.mark.parametrize("protocol", ["pap", "chap"])
def test_a_password_waits_for_ciphering_and_is_checked(server, api, protocol):
    offer(api, pco={"user": "alice", "password": "secret"})
    options = {"pco": [protocol], "user": "alice", "ciphering": ["eea0"]}
    refused = api.post(f"{SIM}/attach", {**options, "password": "wrong"})
    assert refused["cause"]["code"] == 19
    assert refused["detail"] == "user-authentication-or-authorization-failed"
    api.attach(IMSI, {"password": "secret"})
    assert "secret" not in str(api.get(SIM))
    server.stop()
    names = (
        "nas_eps.nas_msg_esm_type",
        "pap.peer_id",
        "pap.password",
        "chap.identifier",
        "chap.value",
    )
    frames = tshark.fields(server.pcap, *names, where="pap.code == 1 || chap.code == 2")
    message, user, password, identifiers, values = frames[-1].values()
    assert (len(frames), message) == (2, "0xda")
    if protocol == "pap":
        assert (user, password) == ("alice", "secret")
    else:  # RFC 1994 4.1
        challenge, response = map(bytes.fromhex, values.split(","))
        identifier = bytes([int(identifiers.split(",")[1])])
        assert response == hashlib.md5(identifier + b"secret" + challenge).digest()


def test_the_accept_goes_with_attach_complete_or_alone(api, ue):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    sent_up = [
        each["hex"] for each in api.events().where(side="sim", type="nas", direction="uplink")
    ]
    assert "074300035200c2" in sent_up and "6200c2" in sent_up and "5200c2" not in sent_up


@pytest.mark.parametrize(
    "request_hex, answers",
    [
        ("5201c1 0109 020161 05010a400002", ["5200c2"]),  # the attach's request, again
        ("6201c1 0109 020161 05010a400002", ["6200c32f"]),
        ("6200c1 0109 020161 05010a400002", ["6200c351"]),
        ("62ffc1 0109 020161 05010a400002", ["6200c351"]),
        ("5201c9", ["5200cb2f"]),  # the attach's PTI, but no retransmission
        ("52ffc9", ["5200cb51"]),
        ("5209cd24", []),
        ("0209d11a", []),
        ("0209d9", ["0209e82f"]),
        ("0200d9", []),
        ("5209eb000100", []),
    ],
)
@pytest.mark.malformed
def test_it_checks_the_pti(api, ue, request_hex, answers):
    assert api.inject(request_hex) == answers
    assert holds(api.get(SIM)["bearers"], [{"apn": "internet", "downlink": {"packets": 0}}])


@pytest.mark.parametrize("procedure", ["default", "dedicated", "modify"])
@pytest.mark.parametrize(
    "pdn, left", [({"apn": "ims"}, {None}), ({}, {"ims"}), ({"emergency": True}, {"ims", None})]
)
def test_which_t3396_a_request_from_the_network_stops(api, procedure, pdn, left):
    offer(api)
    api.attach(IMSI, {"apn": "internet", "pdn_type": "non-ip"})
    if procedure != "default":
        api.succeeds("POST", f"{SIM}/pdns", pdn)
    api.rule("reject", {"message": "pdn-connectivity-request"}, cause=26, back_off="1h", times=2)
    api.post(f"{SIM}/pdns", {"apn": "ims"})
    api.post(f"{SIM}/pdns")
    assert backed_off(api) == {"ims", None}
    if procedure == "default":
        api.succeeds("POST", f"{SIM}/pdns", {**pdn, "force": True})
    elif procedure == "dedicated":
        assert api.inject("7200c506 0105 06 21310f023011") == ["7200c6"]
    else:
        assert api.inject("6200c9") == ["6200ca"]
    assert backed_off(api) == left


def test_a_detach_with_reattach_required_stops_every_t3396(api, ue):
    api.rule("reject", {"message": "pdn-connectivity-request"}, cause=26, back_off="1h", times=2)
    api.post(f"{SIM}/pdns", {"apn": "ims"})
    api.post(f"{SIM}/pdns")
    assert backed_off(api) == {"ims", None}
    api.succeeds("POST", f"/v1/ues/{ue}/detach", {"type": "reattach-required"})
    assert backed_off(api) == set()


def test_a_t3396_without_end_lasts_until_switch_off(api, ue):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    assert api.inject("6200cd1a 3701e0") == ["6200ce"]
    assert "Switch the UE off" in api.post(f"{SIM}/pdns", {"apn": "ims"}, status=409)["detail"]
    api.succeeds("POST", f"{SIM}/detach", {"switch_off": True})
    assert backed_off(api) == set()
