"""The journal: filters, pages, waiting, streams and captures; and what clock and reset do to it."""

import json
import re
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import pytest

import openapi
import tshark
from client import IMSI, Api, imsi
from program import run

STREAM = {"Accept": "text/event-stream"}
REQUEST = "activate-dedicated-eps-bearer-context-request"
ATTACH = ["attach-request", "authentication-request", "authentication-response"]
ATTACH += ["security-mode-command", "security-mode-complete", "attach-accept", "attach-complete"]


def records(response):
    """Server-sent events, as {"id": ..., "event": ..., "data": ...}."""
    record = {}
    for line in response.iter_lines(chunk_size=None, decode_unicode=True):
        key, _, value = line.partition(": ")
        if key in ("id", "event", "data"):
            record[key] = value if key == "event" else json.loads(value)
        elif not line and record:
            yield record
            record = {}


def flood(api, ue, times):
    """About a quarter of a mebibyte of journal each time."""
    for _ in range(times):
        api.post(f"/v1/ues/{ue}/nas", {"hex": "0761" + "7fea60" + "00" * 60000})


def test_an_attach_is_there_as_names_octets_and_fields(api):
    api.configure(security={"ciphering": ["eea2"]})
    ue = api.attach()["imsi"]
    events = api.events()
    assert [event["seq"] for event in events] == list(range(1, len(events) + 1))
    assert [event["time"] for event in events] == sorted(event["time"] for event in events)
    assert events.messages(imsi=ue) == events.messages(imsi=ue, side="sim") == ATTACH
    events.one(type="state", side="mme", machine="emm", to="registered", imsi=ue)
    events.one(type="procedure", side="mme", procedure="attach", result="success", imsi=ue)
    events.one(side="mme", message="initial-ue-message", imsi=ue, enb=1, direction="uplink")

    accept = events.one(side="mme", message="attach-accept")
    assert (accept["security_header"], accept["count"]) == ("ciphered", 1)
    assert accept["fields"] == json.loads(run("decode", "--nas", accept["hex"]).stdout)
    assert accept["fields"]["esm"]["address"]["ipv4"] == "10.64.0.2"
    carrier = events.one(side="mme", message="initial-context-setup-request")
    assert accept["hex"] not in carrier["hex"]
    assert carrier["fields"]["e_rabs"][0]["nas"] == accept["fields"]


def test_filters(api, ue):
    api.attach(imsi(2))
    everything = api.events()
    for wanted in (
        {"imsi": imsi(2)},
        {"type": "state"},
        {"side": "sim", "direction": "downlink"},
        {"enb": 1, "message": "attach-accept"},
    ):
        assert api.events(**wanted) == everything.where(**wanted) != []
    assert {event["type"] for event in api.events(type="nas,procedure")} == {"nas", "procedure"}
    both = api.events(message="attach-request,attach-complete", imsi=ue)
    assert both.messages() == ["attach-request", "attach-complete"]
    assert api.events(message="attach-reject") == api.events(enb=2) == []


def test_pages_and_starting_points(api, ue):
    everything = api.events()
    assert api.events(limit=7) == everything
    assert api.events(after=10) == everything[10:]
    assert api.events(last=3) == everything[-3:]
    assert api.events(last=5, limit=2, type="nas") == everything.where(type="nas")[-5:]
    assert api.events(last=10**6) == everything
    now = {"items": [], "next": None, "after": len(everything), "missed": 0}
    assert api.get("/v1/events", last=0) == now


@pytest.mark.parametrize(
    "query", ["type=nas,sip", "side=ue", "imsi=1", "after=-1", "after=99", "after=0&last=1", "x=1"]
)
def test_a_bad_query_is_refused(api, query):
    problem = api.get(f"/v1/events?{query}", status=400)
    assert query.split("=")[0] in problem["detail"] + problem.get("pointer", "")


def test_a_request_waits_for_the_first_match(server, api):
    assert api.get("/v1/events", timeout="10ms")["items"] == []
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(Api(server.url).wait_event, imsi=imsi(2), message="attach-complete")
        api.attach(imsi(1))
        assert not waiting.done()
        api.attach(imsi(2))
        assert waiting.result()["imsi"] == imsi(2)


def test_a_stream_is_live_and_resumes(server, api):
    reader, query = Api(server.url), {"type": "nas", "side": "mme", "last": 0}
    with reader.request("GET", "/v1/events", params=query, headers=STREAM, stream=True) as stream:
        api.attach()
        live = [record for _, record in zip(ATTACH, records(stream))]
    assert [record["data"]["message"] for record in live] == ATTACH
    assert all(record["id"] == record["data"]["seq"] for record in live)
    openapi.validate_as(live[0]["data"], "Event")

    headers = {**STREAM, "Last-Event-ID": str(live[2]["id"])}
    for end, expected in ({"timeout": "50ms"}, live[3:]), ({"limit": 2}, live[3:5]):
        resumed = reader.request("GET", "/v1/events", params={**query, **end}, headers=headers)
        assert list(records(resumed)) == expected


@pytest.mark.malformed
def test_readers_that_fall_behind_are_told_and_hold_nothing_up(start):
    server = start("--journal-size", "1M")
    api, url = server.api, urlsplit(server.url)
    api.attach()
    with socket.socket() as slow:
        slow.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
        slow.settimeout(30)
        slow.connect((url.hostname, url.port))
        head = f"GET /v1/events HTTP/1.1\r\nHost: {url.netloc}\r\nAccept: text/event-stream\r\n\r\n"
        slow.sendall(head.encode())
        flood(api, IMSI, 30)
        api.attach(imsi(2))

        page = api.get("/v1/events", after=5, limit=1)
        assert page["missed"] == page["items"][0]["seq"] - 6 > 0
        assert any(line == b"event: missed\n" for line in slow.makefile("rb"))


def test_the_trace_is_the_capture_and_takes_an_imsi(server, api, ue, tmp_path):
    api.attach(imsi(2))
    whole = api.request("GET", "/v1/trace.pcapng")
    assert "mmemu.pcapng" in whole.headers["Content-Disposition"]
    assert whole.content == server.pcap.read_bytes()

    own = tmp_path / "own.pcapng"
    own.write_bytes(api.request("GET", "/v1/trace.pcapng", params={"imsi": imsi(2)}).content)
    frames = tshark.fields(own, "e212.imsi", "ip.src", where="nas_eps.nas_msg_emm_type")
    assert len(frames) == len(ATTACH)
    assert frames[0] == {"e212.imsi": imsi(2), "ip.src": "10.0.0.1"}


def test_a_ciphered_capture_is_exact_and_reads_in_tshark_and_tcpdump(start):
    server = start("--seed", "1")
    server.api.configure(security={"ciphering": ["eea2"]})
    for number in range(1, 41):
        server.api.attach(imsi(number))
    frames = tshark.fields(server.pcap, "nas_eps.nas_msg_emm_type")
    types = [frame["nas_eps.nas_msg_emm_type"] for frame in frames]
    assert list(filter(None, types)) == "0x41 0x52 0x53 0x5d 0x5e 0x42 0x43".split() * 40
    assert len(tshark.tcpdump(server.pcap)) == len(frames)
    recorded = server.pcap.read_bytes()
    sent = server.api.items("/v1/events", type="s1ap")
    assert len(sent) > 300 and all(bytes.fromhex(event["hex"]) in recorded for event in sent)


def test_the_capture_has_the_user_plane_only_when_asked(start):
    seen = []
    for flags in [], ["--pcap-user-plane"]:
        server = start(*flags)
        server.api.attach()
        server.api.succeeds("POST", f"/v1/ues/{IMSI}/ping", {"count": 1})
        seen.append(tshark.values(server.pcap, "icmp.type", where="gtp"))
    assert seen == [[], ["8", "0"]]


def test_the_clock_fires_timers_in_order_and_lets_each_message_arrive(api, ue):
    api.rule("drop", {"message": "activate-dedicated-eps-bearer-context-accept"})
    pending = api.post(f"/v1/ues/{ue}/bearers", wait=False, status=202)
    with api.recording() as seen:
        api.advance("40s")
    expiries = seen.where(type="timer", timer="t3485")
    assert [(each["expiry"], each["last"]) for each in expiries] == [
        (n, n == 5) for n in range(1, 6)
    ]
    assert [
        each["retransmission"] for each in seen.where(side="mme", type="nas", message=REQUEST)
    ] == [1, 2, 3, 4]
    heard = seen.where(side="sim", message=REQUEST)[-4:]
    assert all(expiries[n]["seq"] < heard[n]["seq"] < expiries[n + 1]["seq"] for n in range(4))
    assert api.get(f"/v1/procedures/{pending['id']}")["result"] == "timeout"


def test_a_virtual_ue_stays_reachable_through_a_day(api, ue):
    api.succeeds("POST", f"/v1/ues/{ue}/release")
    with api.recording(side="mme", type="timer,procedure") as seen:
        api.advance("24h")
    assert len(seen.where(procedure="tau", result="success")) == 24 * 60 // 54
    assert seen.where(type="timer") == []


def test_a_reset_empties_the_journal_but_numbers_and_enbs_go_on(server, api, ue):
    config, subscribers = api.get("/v1/config"), api.items("/v1/subscribers")
    api.configure(timers={"t3485": "1s"})
    api.post("/v1/subscribers", {"imsi": "999990000000001", "k": "11" * 16, "opc": "22" * 16})
    api.rule("drop", {"message": REQUEST})
    api.post(f"/v1/ues/{ue}/bearers", wait=False)
    before = api.mark()

    api.post("/v1/reset")
    page = api.get("/v1/events", after=before)
    assert (page["items"], page["missed"]) == ([], 0) and page["after"] > before
    assert api.items("/v1/ues") == api.items("/v1/sim/ues") == api.items("/v1/rules") == []
    assert api.get("/v1/config") == config
    assert sorted(each["imsi"] for each in api.items("/v1/subscribers")) == sorted(
        each["imsi"] for each in subscribers
    )
    assert len(api.items("/v1/enbs")) == len(api.items("/v1/sim/enbs")) == 1

    api.attach(ue)
    assert api.events().messages() == ATTACH
    assert api.get(f"/v1/ues/{ue}")["bearers"][0]["ipv4"] == "10.64.0.2"


def test_each_message_comes_once_unless_both_sides_are_asked_for(api, ue):
    def sides(**query):
        return [event["side"] for event in api.items("/v1/events", **query)]

    assert sides(message="attach-accept") == ["mme"]
    assert sides(message="attach-accept", side="both") == ["mme", "sim"]
    assert sides(message="attach", type="procedure") == ["mme"]
    assert set(sides(type="rrc")) == {"sim"}


@pytest.mark.parametrize("accept", ["application/json", "text/event-stream"])
def test_a_name_that_no_event_has_is_refused(api, accept):
    for query, hint in [
        ("message=attach-rejct", '"attach-reject"?'),
        ("message=paging,t3458", 'unknown name "t3458"'),
        ("message=nas-discraded", '"nas-discarded"?'),
        ("message=RRCConectionSetup", '"RRCConnectionSetup"?'),
        ("message=,", "give a name"),
        ("message=paging&type=nas", "of the type s1ap"),
        ("type=notcie", '"notice"?'),
    ]:
        reply = api.request("GET", f"/v1/events?{query}", headers={"Accept": accept})
        assert reply.status_code == 400 and hint in reply.json()["detail"], query
    assert api.request("GET", "/v1/trace.pcapng?message=attach-rejct").status_code == 400


def test_every_name_in_the_source_can_be_asked_for(api):
    """Each is the first string in the call that reports the event, or one of a choice of two."""
    call = re.compile(r'(?:_notice|_timer|_state|\breport)\([^;"]*?, *\s*"([A-Za-z][\w-]*)"[,)]')
    root = Path(__file__).parents[2]
    folders = "app/runtime", "control", "gateway", "mme", "sim"
    sources = [path for folder in folders for path in (root / folder).rglob("*.c")]
    names = {name for path in sources for name in call.findall(path.read_text())}
    either = re.compile(r'_notice\([^;"]*\? "([\w-]+)"\s*: "([\w-]+)",')
    names.update(*(pair for path in sources for pair in either.findall(path.read_text())))
    assert {"nas-discarded", "gtpu-nat", "RRCConnectionSetup", "t3412", "ecm"} <= names
    asked = {name: api.request("GET", f"/v1/events?message={name}") for name in names}
    assert [name for name, reply in asked.items() if reply.status_code != 200] == []


def test_a_piggybacked_message_matches_by_its_own_name(api, ue):
    names = "pdn-connectivity-request,activate-default-eps-bearer-context-accept"
    carriers = [event["message"] for event in api.items("/v1/events", message=names)]
    assert carriers == ["attach-request", "attach-complete"]
    assert api.items("/v1/events", message=names, last=1)[0]["message"] == "attach-complete"


def test_fields_pick_events_as_they_pick_the_messages_of_a_rule(api, ue):
    def found(message, **fields):
        return [
            each["message"]
            for each in api.events(message=message, fields=json.dumps(fields), side="mme")
        ]

    assert found("attach-accept", t3412="3240s") == ["attach-accept"]
    assert found("attach-accept", t3412="1m") == []
    assert found("activate-default-eps-bearer-context-request", ebi=5) == ["attach-accept"]
    assert len(found("initial-context-setup-response", e_rabs=[{"e_rab_id": 5}])) == 1
    assert found("initial-context-setup-response", e_rabs=[{"e_rab_id": 6}]) == []
    api.succeeds("POST", f"/v1/ues/{ue}/sms", {"text": "hello"})
    assert len(found("cp-data", rp={"tp": {"text": "hello"}})) == 1
    for query in [
        {"message": "attach-reject", "fields": '{"cause": "congestoin"}'},
        {"message": "attach-reject", "fields": "{"},
        {"message": "t3450", "fields": "{}"},
        {"fields": "{}"},
    ]:
        assert api.get("/v1/events", status=400, **query)["pointer"].startswith("/fields")
    stream = api.request("GET", "/v1/events/stream?message=attach-accept&limit=1")
    assert stream.text.count("data: ") == 1
