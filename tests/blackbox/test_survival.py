"""What a host can do to the server. It goes on, and it answers again as soon as it can."""

import contextlib
import os
import resource
import signal
import socket
import ssl
import subprocess
from pathlib import Path

import pytest

import tshark
from client import IMSI, MME, Api
from program import BINARY, FREE_PORTS, environment
from test_access import make_certificate
from test_api_conventions import WAIT, await_waiting, connect, read_reply, text_of

HEALTH = text_of("GET", "/healthz")
WAITING = text_of("POST", WAIT, '{"emm_state": "registered"}')


@pytest.fixture
def crowd():
    """crowd(server, count) opens connections, which stay open until the test ends."""
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if hard < 2048:
        pytest.skip("needs 2048 file descriptors")
    resource.setrlimit(resource.RLIMIT_NOFILE, (hard, hard))
    with contextlib.ExitStack() as stack:
        yield lambda server, count: [stack.enter_context(connect(server)) for _ in range(count)]
    resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def limit_files(soft, hard):
    return lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (soft, hard))


def open_files(server):
    return len(os.listdir(f"/proc/{server.process.pid}/fd"))


def status_of_newcomer(server, tls=None):
    with connect(server) as plain:
        with tls.wrap_socket(plain, server_hostname="127.0.0.1") if tls else plain as client:
            client.sendall(HEALTH)
            return read_reply(client.makefile("rb"))[0]


@pytest.mark.parametrize(
    "last_words, secure",
    [(b"", False), (HEALTH[:9], False), (WAITING[:-1], False), (WAITING, False), (b"\x16", True)],
    ids=["nothing", "half-a-line", "half-a-body", "a-wait", "half-a-handshake"],
)
def test_a_crowd_that_leaves_while_the_server_is_paused(start, crowd, tmp_path, last_words, secure):
    flags, tls = [], None
    if secure:
        certificate, key = make_certificate(tmp_path, "own")
        flags = ["--tls-cert", certificate, "--tls-key", key]
        tls = ssl.create_default_context(cafile=certificate)
    server = start(*flags, pcap=False)
    before = open_files(server)
    clients = crowd(server, 1000)
    assert any(open_files(server) > before + 900 for _ in range(100_000))
    server.process.send_signal(signal.SIGSTOP)
    for client in clients:
        client.sendall(last_words)
        client.close()
    server.process.send_signal(signal.SIGCONT)
    assert any(status_of_newcomer(server, tls) == 200 for _ in range(10))
    assert any(
        status_of_newcomer(server, tls) and open_files(server) < before + 3 for _ in range(50)
    )


def test_silent_clients_make_way_and_waiting_ones_stay(server, crowd):
    (waiting,) = crowd(server, 1)
    waiting.sendall(WAITING)
    silent = crowd(server, 1000)
    assert any(status_of_newcomer(server) == 200 for _ in range(20000))
    assert silent[0].recv(1) == b""
    server.api.attach()
    assert read_reply(waiting.makefile("rb"))[0] == 200


def test_a_client_that_leaves_with_a_request_behind_one_that_waits(server, api):
    with connect(server) as client:
        client.sendall(WAITING)
        await_waiting(api, 1)
        client.sendall(HEALTH)
        await_waiting(api, 1)
    await_waiting(api, 0)


def test_a_client_that_has_finished_sending_is_still_answered(server):
    with connect(server) as client, client.makefile("rb") as replies:
        client.sendall(HEALTH * 2)
        client.shutdown(socket.SHUT_WR)
        assert [read_reply(replies)[0] for _ in range(2)] == [200, 200]
        assert replies.read() == b""


def test_the_soft_limit_on_open_files_is_raised(start, crowd):
    server = start(preexec_fn=limit_files(64, 2048))
    assert resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE) == (2048, 2048)
    assert "API connections" not in server.banner


def test_out_of_descriptors_newcomers_wait_and_files_can_still_be_opened(start, crowd):
    server = start(preexec_fn=limit_files(64, 64))
    assert "64 open files allows about 40 API connections" in server.banner
    first, *others = crowd(server, 1 + 70)
    for client in others:
        client.sendall(WAITING)
    first.sendall(text_of("GET", "/v1/events?type=notice&message=limit&timeout=20s"))
    assert "64 open files allows" in str(read_reply(first.makefile("rb"))[1])
    assert open_files(server) <= 64 - 8
    for client in others:
        client.close()
    server.api.attach()
    assert server.log().count("have to wait") == 1


def test_with_no_descriptor_at_all_it_sleeps_until_there_is_one(server, api):
    def sleeps():
        status = Path(f"/proc/{pid}/status").read_text()
        return int(status.split("\nvoluntary_ctxt_switches:")[1].split()[0])

    pid, before = server.process.pid, api.mark()
    soft, hard = resource.prlimit(pid, resource.RLIMIT_NOFILE)
    resource.prlimit(pid, resource.RLIMIT_NOFILE, (3, hard))
    with connect(server) as client:
        client.sendall(HEALTH)
        api.wait_event(type="notice", message="limit", after=before)
        so_far = sleeps()
        assert any(sleeps() > so_far + 1 for _ in range(500_000))
        resource.prlimit(pid, resource.RLIMIT_NOFILE, (soft, hard))
        assert read_reply(client.makefile("rb"))[0] == 200


@pytest.mark.parametrize("redirection", ["<&- >&- 2>&-", ">/dev/full 2>&1", "2>&1"])
def test_output_that_is_closed_full_or_without_a_reader(tmp_path, redirection):
    os.mkfifo(tmp_path / "url")
    flags = *FREE_PORTS["serve"], "--url-file", "url", "--pcap", "capture", "--log-level", "debug"
    line = ["sh", "-c", f'exec "$@" {redirection}', "sh", BINARY, "serve", *flags]
    with subprocess.Popen(line, cwd=tmp_path, env=environment(), stdout=subprocess.PIPE) as process:
        try:
            process.stdout.close()
            Api((tmp_path / "url").read_text().strip()).attach(IMSI)
            for stream in 1, 2:
                assert os.readlink(f"/proc/{process.pid}/fd/{stream}").startswith(("/dev", "pipe"))
        finally:
            process.terminate()
    assert process.returncode == 0
    assert tshark.values(tmp_path / "capture", "s1ap.procedureCode", "s1ap")


def test_icmp_errors_do_not_stop_the_user_plane(api, ue):
    host, port = api.get("/v1/status")["gtpu"].split(":")
    for _ in range(20):  # each Echo Response finds its port closed
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as enb:
            enb.sendto(bytes.fromhex("3201 0004 00000000 1234 0000"), (host, int(port)))
    assert api.succeeds("POST", f"{MME}/ping", {"count": 3})["received"] == 3
