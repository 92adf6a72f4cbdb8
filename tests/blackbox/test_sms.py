"""Short messages between the API, the built-in centre and virtual UEs."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import tshark
from client import IMSI, MME, SIM, Api, holds, imsi

OTHER = imsi(2)
NUMBERS = {IMSI: "+15550101", OTHER: "+15550102"}
HELLO = {"from": "+15550100", "text": "Hello"}
TO_OTHER = {"to": NUMBERS[OTHER], "text": "Hello"}
FOUR_MESSAGES = ["cp-data", "cp-ack", "cp-data", "cp-ack"]


@pytest.fixture
def pair(api):
    """Two UEs with numbers, both connected."""
    for own, number in NUMBERS.items():
        api.post(
            "/v1/subscribers", {"imsi": own, "msisdn": number, "k": "11" * 16, "opc": "22" * 16}
        )
        api.attach(own, {"k": "11" * 16, "opc": "22" * 16})


def cp_messages(events, side="mme"):
    carriers = events.where(type="nas", side=side)
    return [e["fields"]["sms"] for e in carriers if "sms" in (e["fields"] or {})]


def received(api, own=IMSI):
    return api.get(f"/v1/sim/ues/{own}")["sms"]["received"]


def ending(api, procedure):
    done = api.get(f"/v1/procedures/{procedure['id']}")
    return done["result"], done["cause"] and (done["cause"]["layer"], done["cause"]["code"])


def expiries(events, side):
    return [event["timer"] for event in events.where(type="timer", side=side)]


def test_both_directions_idle_and_connected_as_tshark_reads_them(server, api, ue):
    sent = []
    for idle in False, True:
        for path, body in (MME, HELLO), (SIM, {"to": "5550199", "text": "5 € {net}"}):
            if idle:
                api.succeeds("POST", f"{MME}/release")
            with api.recording() as seen:
                api.succeeds("POST", f"{path}/sms", body)
            assert [cp["message"] for cp in cp_messages(seen)] == FOUR_MESSAGES
            assert ("service-request" in seen.messages()) == idle
            sent.append((body.get("from"), body.get("to"), body["text"]))
    api.succeeds("POST", f"{MME}/sms", {"from": "ACME", "text": "Ж😀", "pid": 65})
    listed = api.items("/v1/sms")
    assert [(m["from"], m["to"], m["text"]) for m in listed] == sent + [("ACME", None, "Ж😀")]
    assert [m["direction"] for m in listed[:2]] == ["downlink", "uplink"]
    assert api.items("/v1/sms", direction="uplink", after=2, limit=1) == [listed[3]]
    assert api.items("/v1/sms", imsi=OTHER) == []
    assert api.metrics()['mmemu_procedures_total{side="mme",type="mt-sms",result="success"}'] == 3
    server.stop()
    names = [f"gsm_sms.{name}" for name in ("tp-oa", "tp-da", "tp-pid", "tp-dcs", "sms_text")]
    frames = tshark.fields(server.pcap, *names, where="gsm_sms.sms_text")
    assert [tuple(frame.values()) for frame in frames] == 2 * [
        ("15550100", "", "0", "0", "Hello"),
        ("", "5550199", "0", "0", "5 € {net}"),
    ] + [("ACME", "", "65", "8", "Ж😀")]


def test_a_modem_sends_in_its_service_request_and_gets_no_radio_bearer(api):
    api.post("/v1/sim/enbs", {"nb_iot": True})
    with api.recording() as seen:
        api.attach(IMSI, {"control_plane": True, "without_pdn": True, "sms_only": True})
        api.succeeds("POST", f"{MME}/release")
        api.succeeds("POST", f"{SIM}/sms", {"to": "123", "text": "x" * 161})
        api.succeeds("POST", f"{MME}/release")
        api.succeeds("POST", f"{MME}/sms", HELLO)
    seen.one(side="mme", message="attach-accept", fields={"additional_update_result": "sms-only"})
    first, second = seen.where(side="mme", message="control-plane-service-request")
    assert first["security_header"] == "partly-ciphered" and "sms" not in second["fields"]
    assert first["fields"]["sms"]["rp"]["tp"]["text"] == "x" * 153
    assert [cp["message"] for cp in cp_messages(seen)] == 3 * FOUR_MESSAGES
    assert "initial-context-setup-request" not in seen.messages(type="s1ap")
    assert [message["text"] for message in api.items("/v1/sms")] == ["x" * 161, "Hello"]


GSM7 = "@£$¥èéùìòØø\nÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./09:;<=>?¡AZÄÖÑÜ§¿azäöñüà"
ALPHABETS = [GSM7, GSM7 + "^{}\\[~]|€" * 5, "€", "aЖ中€ ", "😀🚀", "a😀中"]


def random_bodies(dice):
    for alphabet in ALPHABETS:
        for size in 1, 35, 70, 71, 80, 160, 161, dice.randrange(200, 500):
            yield {"text": "".join(dice.choices(alphabet, k=size))}
    for size in 1, 133, 134, 400:
        ports = {"source_port": dice.randrange(65536), "destination_port": dice.randrange(65536)}
        yield {"hex": dice.randbytes(size).hex(), **ports}


@pytest.mark.parametrize("path, party", [(MME, "from"), (SIM, "to")])
def test_gammu_reads_random_messages_as_they_were_meant(start, path, party):
    gammu = pytest.importorskip("gammu")
    api, dice = start(pcap=False).api, random.Random(23040)
    api.attach()
    bodies = [{party: f"+{dice.randrange(10**14)}", **body} for body in random_bodies(dice)]
    for body in bodies:
        api.succeeds("POST", f"{path}/sms", body)
    events = api.events(side="mme", type="nas", direction="uplink" if path == SIM else "downlink")
    parts = iter(events.where(fields={"sms": {"rp": {"message": "rp-data"}}}))
    for body, listed in zip(bodies, api.items("/v1/sms"), strict=True):
        assert holds(listed, body)
        contents = []
        for number in range(1, listed["parts"] + 1):
            # The TPDU follows the headers of CP and RP, and the two addresses of RP.
            tpdu = bytes.fromhex(next(parts)["fields"]["container"])[3 + 2 + 7 + 1 :]
            read = gammu.DecodePDU(b"\0" + tpdu)
            header = read["UDH"]["Text"]
            assert read["Number"] == body[party]
            if listed["parts"] > 1:
                assert header[1:3] + header[4:6] == bytes([0, 3, listed["parts"], number])
            if "hex" in body:
                ports = f"0504{body['destination_port']:04x}{body['source_port']:04x}"
                assert header.hex().endswith(ports)
            # Gammu counts an escape as a character, and so reads on past its own final null.
            contents.append(read["Text"].hex() if "hex" in body else read["Text"].split("\0")[0])
        assert "".join(contents) == body.get("text", body.get("hex"))
    assert next(parts, None) is None


def test_the_centre_forwards_by_msisdn_and_reports(server, api, pair):
    api.succeeds("POST", f"/v1/ues/{OTHER}/release")
    body = {**TO_OTHER, "text": "ü" * 200, "status_report": True}
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(Api(api.url).get, "/v1/sms", imsi=OTHER, timeout="20s")
        assert api.succeeds("POST", f"{SIM}/sms", body)["reference"] == 1
    (message,) = waiting.result()["items"]
    wanted = {"from": NUMBERS[IMSI], "to": NUMBERS[OTHER], "text": body["text"], "parts": 2}
    assert holds(message, {**wanted, "direction": "downlink"})
    api.advance("1s")
    report = {"message": "sms-status-report", "to": NUMBERS[OTHER], "status": 0}
    assert holds(received(api), [{**report, "reference": 0}, {**report, "reference": 1}])
    server.stop()
    names = "gsm_sms.tp-mr", "gsm_sms.tp-ra", "gsm_sms.dis_field.st_error"
    frames = tshark.fields(server.pcap, *names, where="gsm_sms.tp-ra")
    assert [list(frame.values()) for frame in frames] == [[n, "15550102", "0"] for n in "01"]


def test_a_message_outlives_a_detach_until_its_validity_ends(api, pair):
    api.succeeds("POST", f"/v1/sim/ues/{OTHER}/detach")
    api.succeeds("POST", f"{SIM}/sms", {**TO_OTHER, "validity": "5m", "status_report": True})
    api.succeeds("POST", f"{SIM}/sms", {**TO_OTHER, "text": "Later"})
    api.advance("301s")
    assert [report["status"] for report in received(api)] == [0x46]
    api.attach(OTHER)
    assert api.get("/v1/sms", imsi=OTHER, timeout="20s")["items"][0]["text"] == "Later"
    assert len(received(api, OTHER)) == 1


def test_the_queues_for_a_sleeping_ue_are_bounded(api, pair):
    api.succeeds("POST", f"{SIM}/detach")
    api.attach(IMSI, {"t3324": "2s"})
    api.succeeds("POST", f"{MME}/release")
    api.advance("3s")
    api.configure(limits={"max_sms_per_ue": 3, "max_sms": 3})
    with api.recording() as seen:
        bodies = {"text": "a" * 161}, HELLO
        waiting = [api.post(f"{MME}/sms", body, wait=False, status=202) for body in bodies]
        api.post(f"{MME}/sms", HELLO, status=409)
        api.post(f"/v1/ues/{OTHER}/sms", HELLO, status=503)
        refused = api.post(f"/v1/sim/ues/{OTHER}/sms", {"to": NUMBERS[IMSI], "text": "x"})
    assert ending(api, refused) == ("rejected", ("rp", 42))
    assert "paging" not in seen.messages(type="s1ap") and seen.one(kind="limit")
    assert api.get(MME)["sms_queued"] == api.metrics()["mmemu_sms_queued"] == 3
    api.succeeds("POST", f"{SIM}/tau", {"periodic": True})
    assert [ending(api, procedure) for procedure in waiting] == 2 * [("success", None)]
    assert holds(api.get(MME), {"sms_queued": 0, "ecm_state": "idle"})

    api.advance("3s")
    api.post(f"{MME}/sms", HELLO, wait=False, status=202)
    api.post("/v1/reset")
    assert api.metrics()["mmemu_sms_queued"] == 0 and api.items("/v1/sms") == []


def test_memory_full_and_available_again(api, ue):
    api.patch(f"{SIM}/sms", {"memory_full": True})
    assert ending(api, api.post(f"{MME}/sms", HELLO)) == ("rejected", ("rp", 22))
    api.succeeds("POST", f"{MME}/sms", {"text": "Flash", "dcs": 0x10})
    api.succeeds("POST", f"{MME}/release")
    refusal = {
        "message": "cp-data",
        "fields": {"rp": {"message": "rp-ack"}},
        "direction": "downlink",
    }
    api.rule("patch", refusal, patch={"rp": {"message": "rp-error", "cause": 41}}, times=1)
    with api.recording() as seen:
        api.delete(f"{SIM}/sms")
        api.advance("31s")
    notices = seen.where(side="sim", procedure="sms-memory-available")
    assert [event["result"] for event in notices] == ["rejected", "success"]
    assert expiries(seen, "sim") == ["tram"]
    assert [message["text"] for message in received(api)] == ["Hello"]


def test_sim_data_download_brings_the_usims_response(api, ue):
    api.patch(f"{SIM}/sms", {"memory_full": True, "usim_response": "9000"})
    body = {"hex": "ab" * 200, "pid": 127, "dcs": 0xF6, "header": "7000"}
    report = api.succeeds("POST", f"{MME}/sms", body)["answer"]["sms"]["rp"]["tp"]
    assert holds(report, {"message": "sms-deliver-report", "pid": 127, "hex": "9000"})
    assert [part.get("header") for part in received(api)] == ["7000", None]


def test_the_timers_of_both_sides(api, ue):
    for side, path, body, way, letter in (
        ("mme", MME, HELLO, "downlink", "n"),
        ("sim", SIM, TO_OTHER, "uplink", "m"),
    ):
        back = "uplink" if way == "downlink" else "downlink"
        for lost, timers in (way, 3 * [f"tc1{letter}"]), (back, [f"tr1{letter}"]):
            rule = api.rule("drop", {"message": "cp-data", "direction": lost}, side=side)
            with api.recording() as seen:
                procedure = api.post(f"{path}/sms", body, wait=False)
                api.advance("29s" if lost == way else "39s")
                assert (
                    api.get(f"/v1/procedures/{procedure['id']}", wait=False)["result"] == "pending"
                )
                api.advance("2s")
            api.delete(f"/v1/rules/{rule['id']}")
            assert ending(api, procedure) == ("timeout", None) and expiries(seen, side) == timers
            assert ("cp-error" in [cp["message"] for cp in cp_messages(seen)]) == (lost == back)


def test_a_lost_or_doubled_message_delivers_once(api, ue):
    for action, message in ("drop", "cp-data"), ("drop", "cp-ack"), ("duplicate", "cp-data"):
        for direction in "uplink", "downlink":
            api.rule(action, {"message": message, "direction": direction}, times=1)
            api.delete(f"{SIM}/sms")
            procedure = api.post(f"{MME}/sms", HELLO, wait=False)
            api.advance("31s")
            assert ending(api, procedure) == ("success", None) and len(received(api)) == 1


SUBMIT = "010102812100000141"


@pytest.mark.malformed
def test_what_the_mme_answers_to_errors(api, ue):
    api.rule("drop", {"message": "downlink-nas-transport"})
    for sent, answers in {
        "09": [],  # too short
        "7904": [],  # the reserved TI
        "0904": ["891051"],  # a CP-ACK of no transaction
        "0920": ["891061"],
        "090105": ["891060"],
        "091011": [],
        "1901020705": ["9904", "99010405050161"],  # a reserved RP type
        "2901020005": ["a904", "a9010405050160"],  # RP-DATA without its elements
        "3901020205": ["b904", "b9010405050151"],  # an RP-ACK of no transfer
        "490111" + "000500029121" + "09" + SUBMIT + "ff": ["c904", "c901020305"],
    }.items():
        with api.recording(side="mme", type="nas", direction="downlink") as seen:
            octets = f"0763{len(sent) // 2:02x}{sent}"
            api.succeeds("POST", f"{SIM}/nas", {"hex": octets})
        assert [event["fields"]["container"] for event in seen] == answers, sent
    assert [message["text"] for message in api.items("/v1/sms")] == ["A"]


def test_the_centre_refuses(api, ue):
    for config, cause in (
        ({"only_subscribers": True}, 1),
        ({"reject_cause": "call-barred"}, 10),
        ({"reject_cause": 2}, 2),
    ):
        api.configure(sms=config)
        assert ending(api, api.post(f"{SIM}/sms", TO_OTHER)) == ("rejected", ("rp", cause))
    assert api.items("/v1/sms") == []


def test_bad_requests_name_their_key(api, ue):
    for path, body, pointer in (
        (MME, {}, "/text"),
        (MME, {"text": "a", "hex": "00"}, "/hex"),
        (MME, {"text": "Ж", "dcs": 0}, "/dcs"),
        (MME, {"text": "a", "dcs": 4}, "/dcs"),
        (MME, {"hex": "80", "dcs": 0}, "/hex"),
        (MME, {"text": "a" * (255 * 153 + 1)}, "/text"),
        (MME, {"text": "a", "from": "A name too long"}, "/from"),
        (MME, {"tpdu": "00", "pid": 0}, "/tpdu"),
        (SIM, {"text": "a"}, "/to"),
        (SIM, {"text": "a", "to": "1" * 21}, "/to"),
    ):
        assert api.post(f"{path}/sms", body, status=400)["pointer"] == pointer
    api.succeeds("POST", f"{SIM}/detach")
    api.post(f"{MME}/sms", HELLO, status=409)
    api.post(f"{SIM}/sms", TO_OTHER, status=409)


def test_a_transfer_survives_a_handover_and_ends_with_its_enb(api, ue):
    api.rule("drop", {"message": "cp-data", "direction": "downlink"}, times=1)
    procedure = api.post(f"{MME}/sms", HELLO, wait=False)
    api.succeeds("POST", f"{SIM}/handover", {"type": "s1"})
    api.advance("10s")
    assert ending(api, procedure) == ("success", None)
    api.rule("drop", {"message": "cp-data"})
    procedure = api.post(f"{MME}/sms", HELLO, wait=False)
    api.delete(f"/v1/sim/enbs/{api.get(SIM)['enb']}")
    assert ending(api, procedure)[0] == "aborted" and api.get(MME)["sms_queued"] == 0


@pytest.mark.parametrize("form", ["text", "json"])
def test_a_text_stays_text_in_the_log(start, form):
    server = start("--log-format", form, "--log-level", "info")
    server.api.attach()
    text = 'Ж😀 "\n\x1b[2J\x85\u2028\u202e' + "é" * 300
    server.api.succeeds("POST", f"{SIM}/sms", {"to": "123", "text": text})
    assert server.api.items("/v1/sms")[0]["text"] == text
    server.stop()
    if form == "json":
        (shown,) = [line["text"] for line in server.json_log() if line.get("kind") == "sms"]
        assert shown.startswith('to 123: Ж😀 "??[2J????????éé') and shown.endswith("é")
    else:
        (shown,) = [line for line in server.log().splitlines() if "notice sms" in line]
        assert 'to 123: Ж😀 "\\x0a\\x1b[2J\\xc2\\x85\\xe2\\x80\\xa8\\xe2\\x80\\xaeéé' in shown
