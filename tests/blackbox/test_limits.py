"""One step past the limits of docs/limits.md, under a cap on memory and processor time."""

import contextlib
import json
import resource
import select
import signal

import pytest

from client import IMSI, K, MME, SIM, imsi
from program import BINARY, run
from test_api_conventions import WAIT, await_waiting, connect, read_reply, text_of

MIB = 2**20
SANITIZED = b"__asan_init" in BINARY.read_bytes()  # which maps terabytes


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
    if not SANITIZED:
        resource.setrlimit(resource.RLIMIT_DATA, (400 * MIB, 400 * MIB))


@pytest.fixture
def server(start):
    return start(preexec_fn=cap)


def alias_bomb():
    lines = [f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 9)}]" for n in range(12)]
    return "\n".join(["a0: &a0 x", *lines])


@pytest.mark.parametrize(
    "flag, name, content, hint",
    [
        ("--config", "a.yaml", lambda: "[" * 1_000_000, "32"),
        ("--config", "a.yaml", lambda: "a: " + "[" * 32 + "]" * 32, "32"),
        ("--config", "a.yaml", alias_bomb, "500000"),
        ("--config", "a.yaml", lambda: "#" * (16 * MIB + 1), "16"),
        ("--subscribers", "a.yaml", alias_bomb, "500000"),
        ("--subscribers", "a.csv", lambda: "imsi,k\n" + "1" * 16385, "row 2: a row holds at most"),
        ("--subscribers", "a.csv", lambda: "imsi,k\n" + "1," * 257, "256 columns"),
        ("--token-file", "token", lambda: "a" * 4097, "at most 4096 bytes"),
    ],
)
def test_files(tmp_path, flag, name, content, hint):
    (tmp_path / name).write_text(content())
    result = run("serve", "--check", flag, name, preexec_fn=cap, cwd=tmp_path)
    assert result.returncode == 2 and name in result.stderr and hint in result.stderr


def test_a_csv_file_over_a_gibibyte_is_refused_unread(tmp_path):
    with open(tmp_path / "a.csv", "w") as sparse:
        sparse.write("imsi,k\n")
        sparse.truncate(1024 * MIB + 1)
    result = run("serve", "--check", "--subscribers", "a.csv", preexec_fn=cap, cwd=tmp_path)
    assert result.returncode == 2 and "at most 1073741824 bytes" in result.stderr


def test_a_pipe_has_no_size_and_is_limited_as_it_is_read():
    result = run("serve", "--check", "--token-file", "/dev/stdin", input="a" * 4097)
    assert result.returncode == 2 and "at most 4096 bytes" in result.stderr


def test_bodies(api):
    for body, status, hint in [
        ("[" * 32 + "]" * 32, 400, "give a JSON object"),
        ("[" * 33 + "]" * 33, 400, "nested at most 32"),
        ("[" + "0," * 250_000 + "0]", 413, "250000 values"),
        (" " * (8 * MIB), 200, "mme_code"),
        (" " * (8 * MIB + 1), 413, "8388608 bytes"),
    ]:
        reply = api.request("PATCH", "/v1/config", data=body)
        assert reply.status_code == status and hint in reply.text
    assert "nested" in api.request("POST", "/v1/subscribers", data="[" * 8 * MIB).text


def test_bodies_on_their_way_in(server, api):
    request = text_of("PATCH", "/v1/config", " " * (8 * MIB))
    with contextlib.ExitStack() as stack:
        for _ in range(8):
            stack.enter_context(connect(server)).sendall(request[:-1])
        replies = (api.request("PATCH", "/v1/config", data="{}") for _ in range(1000))
        assert "on their way in" in next(each for each in replies if each.status_code == 503).text
        api.get("/healthz")
    assert any(api.request("PATCH", "/v1/config", data="{}").ok for _ in range(1000))


def test_waiting_requests(server, api):
    if resource.getrlimit(resource.RLIMIT_NOFILE)[0] < 1024:
        pytest.skip("needs 1024 file descriptors")
    with contextlib.ExitStack() as stack:
        for _ in range(900):
            client = stack.enter_context(connect(server))
            client.sendall(text_of("POST", WAIT, '{"emm_state": "registered"}'))
        await_waiting(api, 900)
        assert "900 requests" in api.post(WAIT, {"emm_state": "registered"}, status=503)["detail"]
        api.post(f"/v1/sim/ues/{IMSI}/attach", status=503)
    await_waiting(api, 0)
    api.attach()


def test_silent_connections_are_closed_and_waiting_ones_are_not(start):
    server = start("--idle-timeout", "1s", preexec_fn=cap)
    with connect(server) as waiting, connect(server) as silent, connect(server) as stalled:
        waiting.sendall(text_of("POST", WAIT, '{"emm_state": "registered"}'))
        stalled.sendall(text_of("PATCH", "/v1/config", '{"lac": 7}')[:-1])
        assert silent.recv(1) == stalled.recv(1) == b""
        server.api.attach()
        assert read_reply(waiting.makefile("rb"))[0] == 200
    assert server.api.get("/v1/config")["lac"] == 1


def test_slow_clients_hold_nobody_up(server, api):
    with connect(server) as deaf, connect(server) as slow:
        deaf.sendall(text_of("GET", "/v1/openapi.json") * 200)
        assert select.select([deaf], [], [], 30)[0]
        for octet in text_of("PATCH", "/v1/config", '{"lac": 7}'):
            slow.sendall(bytes([octet]))
            api.get("/healthz")
        assert read_reply(slow.makefile("rb"))[1]["lac"] == 7
        api.attach()


def test_a_client_that_leaves_in_mid_import(start, tmp_path):
    server = start("--db", tmp_path / "db", "--no-test-subscribers", preexec_fn=cap)
    rows = "".join(f"99999{number:010},{K},{K}\n" for number in range(20000))
    for _ in range(10):
        with connect(server) as client:
            client.sendall(text_of("POST", "/v1/subscribers", "imsi,k,opc\n" + rows))
    entries = [{"imsi": IMSI, "k": K, "opc": K}]
    assert any(server.api.request("POST", "/v1/subscribers", json=entries).ok for _ in range(1000))
    assert server.api.get("/v1/status")["subscribers"] in (1, 20001)


@pytest.mark.parametrize("stored", [False, True])
def test_imports_at_once(start, tmp_path, stored):
    def csv(number):  # long enough to take many turns of the loop
        rows = (f"9999{number}{row:010},{K},{K}\n" for row in range(10000))
        return text_of("POST", "/v1/subscribers", "imsi,k,opc\n" + "".join(rows))

    server = start("--no-test-subscribers", *["--db", tmp_path / "db"] * stored, preexec_fn=cap)
    with contextlib.ExitStack() as stack:
        clients = [stack.enter_context(connect(server)) for _ in range(9)]
        for number, client in enumerate(clients):
            client.sendall(csv(number)[:-1])
        await_all_read(clients)
        server.process.send_signal(signal.SIGSTOP)
        for client in clients:
            client.sendall(b"\n")
        server.process.send_signal(signal.SIGCONT)
        replies = [read_reply(client.makefile("rb")) for client in clients]
        statuses = [status for status, _ in replies]
        assert sorted(statuses) == [201] * 8 + [503]
        refused = statuses.index(503)
        assert "8 imports" in replies[refused][1]["detail"]
        assert server.api.get("/v1/status")["subscribers"] == 80000
        clients[refused].sendall(csv(refused))
        assert read_reply(clients[refused].makefile("rb"))[0] == 201
    if stored:
        server.stop()
        server = start("--no-test-subscribers", "--db", tmp_path / "db")
    assert server.api.get("/v1/status")["subscribers"] == 90000


def await_all_read(clients):
    """Until the system holds nothing for either end of these connections."""
    ports = {f":{client.getsockname()[1]:04X}" for client in clients}

    def is_queued():
        with open("/proc/net/tcp") as table:
            rows = [line.split() for line in table]
        ours = [row for row in rows if ports & {row[1][-5:], row[2][-5:]} and row[3] == "01"]
        return any(row[4] != "00000000:00000000" for row in ours)

    assert any(not is_queued() for _ in range(20000))


def test_held_messages(start):
    server = start(pcap=False, preexec_fn=cap)
    api = server.api
    api.attach(IMSI)
    rule = api.rule("hold", {"message": "emm-information"})
    request = text_of("POST", f"{MME}/emm-information?wait=false", "{}")
    with connect(server) as client, client.makefile("rb") as replies:
        for _ in range(16384 // 64):
            client.sendall(request * 64)
            assert all(read_reply(replies)[0] < 300 for _ in range(64))
    assert not api.events(type="notice", message="limit")
    before = api.mark()
    api.succeeds("POST", f"{MME}/emm-information")
    assert "too many messages" in str(api.wait_event(type="notice", message="limit", after=before))
    api.wait_event(type="nas", side="sim", message="emm-information", after=before)
    assert api.post(f"/v1/rules/{rule['id']}/release") == {"count": 16384}
    api.succeeds("POST", f"{MME}/emm-information")
    assert api.post(f"/v1/rules/{rule['id']}/release") == {"count": 1}


def test_commands_that_wait_for_one_ue(api, ue):
    api.succeeds("POST", f"{MME}/release")
    api.configure(timers={"t3413": "1h"})
    api.rule("drop", {"message": "paging"})
    queued = [api.post(f"{MME}/emm-information", wait=False) for _ in range(64)]
    assert "64 commands" in api.post(f"{MME}/emm-information", status=409)["detail"]
    api.succeeds("POST", f"{SIM}/service-request")
    for procedure in queued:
        assert api.get(f"/v1/procedures/{procedure['id']}", wait=True)["result"] == "success"
    api.succeeds("POST", f"{MME}/emm-information")
    assert len(api.events(type="nas", side="sim", message="emm-information")) >= 65


def test_enbs(server, api):
    api.configure(limits={"max_enbs": 2})
    assert api.post("/v1/sim/enbs")["ready"] and api.post("/v1/sim/enbs")["ready"]
    api.request("POST", "/v1/sim/enbs", params={"timeout": "1ms"})
    assert "limits.max_enbs" in str(api.wait_event(type="notice", message="limit"))
    assert len(api.items("/v1/enbs")) == 2


def test_half_attached_ues(server, api):
    api.configure(limits={"max_half_attached": 3})
    api.rule("drop", {"message": "authentication-request"})
    for number in range(1, 4):
        api.post(f"/v1/sim/ues/{imsi(number)}/attach", wait=False)
        api.wait_event(imsi=imsi(number), type="nas", side="mme")
    refused = api.post(f"/v1/sim/ues/{imsi(4)}/attach")
    assert refused["cause"]["name"] == "congestion" and "max_half_attached" in server.log()


def test_rules_and_ranges(server, api):
    rule = {"match": {"imsi": IMSI}, "action": "drop"}
    with connect(server) as client, client.makefile("rb") as replies:
        for _ in range(1024):
            client.sendall(text_of("POST", "/v1/rules", json.dumps(rule)))
            assert read_reply(replies)[0] == 201
    assert "1024 rules" in api.post("/v1/rules", rule, status=409)["detail"]
    ranges = [{"imsi": f"99999{2 * n:010}", "count": 2, "k": K, "opc": K} for n in range(1024)]
    assert "1024 ranges" in api.post("/v1/subscribers", ranges, status=409)["detail"]
    assert api.post("/v1/subscribers", ranges[1:]) == {"added": 1023}


def test_bearers_of_one_ue(api, ue):
    for _ in range(10):
        api.succeeds("POST", f"/v1/ues/{ue}/bearers")
    api.post(f"/v1/ues/{ue}/bearers", status=409)
    assert api.post(f"/v1/sim/ues/{ue}/pdns", {"apn": "ims"})["cause"]["code"] == 65
