"""HTTP itself, errors, limits and paging."""

import contextlib
import json
import re
import resource
import socket
from urllib.parse import urlsplit

import pytest

import openapi
from client import IMSI, imsi

WAIT = f"/v1/ues/{IMSI}/wait"


def connect(server):
    address = urlsplit(server.url)
    return socket.create_connection((address.hostname, address.port), timeout=30)


def text_of(method, path, body=""):
    head = f"{method} {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n"
    return f"{head}\r\n{body}".encode()


def read_reply(stream):
    """The status and the JSON of the next reply."""
    status, length = int(stream.readline().split()[1]), 0
    while line := stream.readline().strip().lower():
        if line.startswith(b"content-length:"):
            length = int(line.split(b":")[1])
    return status, json.loads(stream.read(length))


def await_waiting(api, count):
    """Each request is a turn of the server's loop, so this ends within a few."""
    assert any(api.get("/v1/status")["waiting_requests"] == count for _ in range(1000))


def test_probes_status_and_reference(server, api):
    assert api.get("/healthz") == api.get("/readyz") == {"status": "ok"}
    assert api.get("/v1/openapi.json") == openapi.document()
    before = api.get("/v1/status")
    assert server.url.endswith(before["http"])
    assert before["pools"][0]["size"] > 4_000_000
    api.attach()
    after = api.get("/v1/status")
    assert [status["enbs"] for status in (before, after)] == [0, 1]
    assert after["ues"]["registered"] == after["ues"]["connected"] == 1
    assert after["bearers"]["by_state"]["active"] == after["pools"][0]["used"] == 1


def test_routes_and_methods(api):
    assert "/v1/openapi.json" in api.get("/v1/nothing", status=404)["detail"]
    refused = api.request("PUT", "/v1/config")
    assert (refused.status_code, refused.headers["Allow"]) == (405, "GET, HEAD, PATCH")
    head, whole = api.request("HEAD", "/v1/config"), api.request("GET", "/v1/config")
    assert (head.status_code, head.content) == (200, b"")
    assert int(head.headers["Content-Length"]) == len(whole.content)


def test_the_head_of_a_stream_has_no_body(server):
    with connect(server) as client:
        client.sendall(text_of("HEAD", "/v1/trace.pcapng"))
        head, body = client.makefile("rb").read().split(b"\r\n\r\n", 1)
    assert (head.split()[1], body) == (b"200", b"")


def test_a_body_is_json_whatever_its_type(api):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    assert api.request("PATCH", "/v1/config", data='{"lac": 7}', headers=form).json()["lac"] == 7
    chunks = iter([b'{"lac"', b": 8}"])
    assert api.request("PATCH", "/v1/config", data=chunks).json()["lac"] == 8


def test_bad_bodies_change_nothing(api):
    before = api.get("/v1/config")
    for body, status, hint in [
        ('{"lac": 7,\n}', 400, "line 2"),
        ('{"lac": 7, "lac": 8}', 400, "duplicate"),
        ('{"lac": 7} x', 400, "not valid JSON"),
        (b'{"name": "\xff"}', 400, "not valid JSON"),
        ("[]", 400, "object"),
        ('{"lac": 7, "timer": {}}', 400, 'did you mean "timers"'),
        ("[" * 100_000, 400, "nested at most 32"),
        ("[" + "{}," * 200_000 + "{}]", 413, "250000 values"),
        (" " * (8 * 2**20 + 1), 413, "8388608 bytes"),
        (iter([b" " * 2**20] * 9), 413, "8388608 bytes"),
    ]:
        reply = api.request("PATCH", "/v1/config", data=body)
        assert (reply.status_code, reply.json()["status"]) == (status, status)
        assert hint in reply.json()["detail"]
    assert api.get("/v1/config") == before


def test_a_huge_body_is_refused_before_it_is_sent(server):
    with connect(server) as client:
        client.sendall(text_of("POST", "/v1/subscribers").replace(b": 0", b": 9999999999"))
        assert read_reply(client.makefile("rb"))[0] == 413


def test_bad_queries(api):
    for target, hint in [
        ("/v1/ues?limt=1", 'did you mean "limit"'),
        ("/v1/ues?limit=0", "1 to 1000"),
        ("/v1/ues?limit=1&limit=2", "once"),
        ("/v1/ues?cursor=x", '"cursor"'),
        ("/v1/ues?emm_state=attached", "deregistered"),
        ("/v1/ues?imsi=0*1", "first digits"),
        ("/v1/status?wait=false", "none is taken"),
        ("/v1/procedures/1?timeout=5", '"8s"'),
        ("/v1/ues/12", "6 to 15 digits"),
    ]:
        assert hint in api.get(target, status=400)["detail"]


def operations_with_bodies(**values):
    """As (method, path, schema), without those of the virtual eNBs and UEs."""
    for template, item in openapi.document()["paths"].items():
        for method in sorted(item.keys() - {"parameters"}):
            content = item[method].get("requestBody", {}).get("content", {})
            if content and not re.match("/v1/sim/(enbs|ues|loads)", template):
                number = values["rule" if "rules" in template else "enb"]
                path = template.format(imsi=IMSI, ebi=5, id=number)
                schema = content["application/json"]["schema"]
                yield method.upper(), path, {**openapi._resolved(schema), **schema}


def test_bodies_take_the_documented_keys_and_no_others(api, ue):
    """The refusal of an unknown key lists the known ones, as far as they fit."""
    enb, rule = api.get(f"/v1/ues/{ue}")["enb"], api.rule("hold", {"imsi": imsi(2)}, side="sim")
    checked = 0
    for method, path, schema in operations_with_bodies(enb=enb, rule=rule["id"]):
        if "properties" in schema:
            detail = api.call(method, path, {"?????????": 1}, status=400)["detail"]
            known, documented = set(detail.split("one of ")[1].split(", ")), set(
                schema["properties"]
            )
            assert known == documented or known - documented == {"..."}, path
            checked += 1
    assert checked > 20


def test_the_examples_of_the_reference_are_good_input(api):
    checked = 0
    for method, path, schema in operations_with_bodies(enb=1, rule=1):
        for example in schema.get("examples", []):
            api.post("/v1/reset")
            api.attach()
            api.succeeds("POST", f"/v1/ues/{IMSI}/bearers")
            if method == "PATCH":
                path = path.replace("/bearers/5", "/bearers/6")
            if "/subscribers/" in path:  # whose example is of a new entry
                method, path = "POST", "/v1/subscribers"
            reply = api.request(method, path, json=example)
            assert reply.ok or reply.status_code == 409, (path, reply.text)
            checked += 1
    assert checked > 10


def test_paging_and_filters(api):
    everyone = [imsi(number) for number in range(1, 13)]
    for each in everyone:
        api.attach(each)
    api.succeeds("POST", f"/v1/ues/{imsi(3)}/release")

    def listed(**query):
        return sorted(ue["imsi"] for ue in api.items("/v1/ues", limit=2, **query))

    assert listed() == listed(emm_state="registered") == everyone
    assert api.get("/v1/ues", limit=12)["next"] is None
    assert len(api.get("/v1/ues", limit=5)["items"]) == 5
    assert listed(ecm_state="idle") == listed(imsi=imsi(3)) == [imsi(3)]
    assert listed(imsi=imsi(10)[:-1]) == listed(imsi=imsi(10)[:-1] + "*") == everyone[9:]
    enb = api.get("/v1/enbs")["items"][0]["id"]
    assert len(listed(enb=enb)) == 11 and listed(enb=enb + 1) == []
    attaches = api.items("/v1/procedures", limit=5, type="attach", side="mme")
    assert [each["imsi"] for each in attaches] == everyone


def test_a_client_that_leaves_frees_its_waiter(server, api):
    with connect(server) as client:
        client.sendall(text_of("POST", WAIT, '{"emm_state": "registered"}'))
        await_waiting(api, 1)
    await_waiting(api, 0)
    api.attach()


def test_pipelined_requests_are_answered_in_order(server, api):
    with connect(server) as client:
        client.sendall(text_of("POST", WAIT, '{"emm_state": "registered"}'))
        await_waiting(api, 1)
        client.sendall(text_of("GET", "/healthz"))
        api.attach()
        replies = client.makefile("rb")
        assert read_reply(replies)[1]["imsi"] == IMSI
        assert read_reply(replies) == (200, {"status": "ok"})


def test_a_stalled_client_holds_nobody_up_and_a_waiting_one_is_told_of_the_end(server, api):
    with connect(server) as stalled, connect(server) as waiting:
        stalled.sendall(text_of("PATCH", "/v1/config", '{"lac": 7}')[:-3])
        waiting.sendall(text_of("POST", WAIT, '{"emm_state": "registered"}'))
        await_waiting(api, 1)
        server.stop()
        assert read_reply(waiting.makefile("rb"))[0] == 503


def test_too_many_connections(server, api):
    if resource.getrlimit(resource.RLIMIT_NOFILE)[0] < 1024:
        pytest.skip("needs 1024 file descriptors")
    api.get("/healthz")
    with contextlib.ExitStack() as stack:
        statuses = []
        for _ in range(960):
            client = stack.enter_context(connect(server))
            client.sendall(text_of("GET", "/healthz"))
            statuses.append(read_reply(stack.enter_context(client.makefile("rb")))[0])
        assert statuses == [200] * 959 + [503]
        api.get("/healthz")


def test_a_protocol_by_name_and_either_spelling_of_a_container(api):
    api.configure(apns=[{"name": "internet", "pco": {"pcscf-ipv4": ["192.0.2.9"]}}])
    api.attach(body={"pco": ["pcscf_ipv4"]})
    sim = f"/v1/sim/ues/{IMSI}"
    assert api.get(sim)["bearers"][0]["pco"]["pcscf_ipv4"] == ["192.0.2.9"]
    api.succeeds(
        "POST", f"/v1/ues/{IMSI}/bearers", {"qos": {"qci": 8}, "tft": [{"protocol": "udp"}]}
    )
    assert api.get(sim)["bearers"][1]["tft"][0]["protocol"] == 17
