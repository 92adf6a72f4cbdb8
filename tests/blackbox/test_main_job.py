"""Attach, dedicated bearer and detach on every transport, as tshark reads them."""

import os
import shlex
import shutil
import socket
import sys

import pytest

import main_job
import netns
import tshark
import uml
from client import IMSI
from program import BINARY, FREE_PORTS, run

SCRIPT = [sys.executable, "-B", main_job.__file__]

EMM, ESM = "nas_eps.nas_msg_emm_type", "nas_eps.nas_msg_esm_type"
BEARER_IN_S1AP = {
    "s1ap.e_RAB_ID": "6",
    "s1ap.qCI": "1",
    "s1ap.e_RAB_MaximumBitrateDL": "10000000000",
    "s1ap.ExtendedBitRate": "12000000000",
    "s1ap.e_RAB_MaximumBitrateUL": "384000",
    "s1ap.e_RAB_GuaranteedBitrateDL": "128000",
    "s1ap.e_RAB_GuaranteedBitrateUL": "64000",
}
BEARER_IN_NAS = {
    "nas_eps.bearer_id": "6",
    "nas_eps.esm.linked_bearer_id": "5",
    "nas_eps.esm.qci": "1",
    "gsm_a.gm.sm.tft.packet_evaluation_precedence": "0x0f",
    "gsm_a.gm.sm.ip4_address": "192.0.2.1",
    "gsm_a.gm.sm.tft.protocol_header": "0x11",
    "gsm_a.gm.sm.tft.port": "5060",
}
OTHERS = [EMM, ESM, "e212.imsi", "nas_eps.esm.pdn_ipv4", "gsm_a.gm.sm.apn", "s1ap.procedureCode"]
OTHERS += ["sctp.data_sid", "sctp.data_payload_proto_id", "_ws.expert.severity"]


def check_capture(capture):
    frames = tshark.fields(capture, *BEARER_IN_S1AP, *BEARER_IN_NAS, *OTHERS)

    def first(name, value):
        return next(frame for frame in frames if frame[name] == value)

    assert {frame["_ws.expert.severity"] for frame in frames} == {""}
    nas = [frame[EMM] or frame[ESM] for frame in frames if frame[EMM] or frame[ESM]]
    attach = ["0x41", "0x52", "0x53", "0x5d", "0x5e", "0x42", "0x43"]
    assert nas == [*attach, "0xc5", "0xc6", "0x45", "0x46"]
    assert first(EMM, "0x41")["e212.imsi"] == IMSI
    assert first(EMM, "0x42")["nas_eps.esm.pdn_ipv4"] == "10.64.0.2"
    assert first(EMM, "0x42")["gsm_a.gm.sm.apn"].startswith("internet")
    assert BEARER_IN_NAS.items() <= first(ESM, "0xc5").items()
    assert BEARER_IN_S1AP.items() <= first("s1ap.procedureCode", "5").items()

    s1ap = [frame for frame in frames if frame["s1ap.procedureCode"]]
    assert {frame["sctp.data_payload_proto_id"] for frame in s1ap} == {"18"}
    streams = [int(frame["sctp.data_sid"], 16) for frame in s1ap]
    assert streams[:2] == [0, 0] and 0 not in streams[2:] and len(set(streams[2:])) <= 2


def require(transport, host):
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        kind = (
            (socket.SOCK_RAW, socket.IPPROTO_SCTP) if transport == "raw" else (socket.SOCK_DGRAM,)
        )
        with socket.socket(family, *kind) as probe:
            probe.bind((host.strip("[]"), 0))
    except OSError as error:
        pytest.skip(f"no {transport} socket on {host}: {error}")


@pytest.mark.parametrize("host", ["127.0.0.1", "[::1]"])
@pytest.mark.parametrize("transport", ["udp", "raw"])
def test_in_one_process(start, transport, host):
    require(transport, host)
    server = start("--sctp", transport, "--s1", f"{host}:0", "--http", f"{host}:0")
    assert server.api.get("/v1/status")["transports"] == [transport]
    main_job.run(server.api, server.api)
    check_capture(server.pcap)  # while it runs: the file is whole after every turn


@pytest.mark.parametrize("ciphering", ["eea0", "eea2"])
def test_with_the_ran_in_a_process_of_its_own(start, ciphering):
    mme = start("--sctp", "udp")
    ran = start(*mme.client_flags(), "--sctp", "udp", command="ran")
    main_job.run(mme.api, ran.api, ciphering)
    ran.stop()
    check_capture(ran.pcap)


def test_on_kernel_sctp(tmp_path):
    uml.require()
    jobs = []
    for folder, host in ("ipv4", "127.0.0.1"), ("ipv6", "[::1]"):
        (tmp_path / folder).mkdir()
        job = [*SCRIPT, folder, "-", "serve", "--sctp", "kernel", "--s1", f"{host}:36412"]
        jobs.append(shlex.join(["env", f"MMEMU={BINARY}", *job]))
    done = uml.run(" && ".join(jobs), shared=tmp_path)
    assert done.returncode == 0, done.stdout
    assert done.stdout.count("SCTP kernel") == 2
    check_capture(tmp_path / "ipv4" / "capture.pcapng")
    check_capture(tmp_path / "ipv6" / "capture.pcapng")


def test_between_kernel_sctp_and_usrsctp_on_raw_ip(tmp_path):
    uml.require()
    netns.require()
    serve = [str(BINARY), "serve", "--sctp", "kernel"]
    serve += ["--s1", "10.9.0.2", "--gtpu", "10.9.0.2", "--http", "10.9.0.2:8080", "--no-auth"]
    with netns.Namespace() as space:
        space.add_tap("tap0", "10.9.0.1/24")
        with uml.Guest(shlex.join(serve), namespace=space, addresses=["10.9.0.2/24"]) as guest:
            guest.wait_for("curl")
            ran = ["ran", "--sctp", "raw", "--mme", "10.9.0.2"]
            space.run(*SCRIPT, tmp_path, "http://10.9.0.2:8080", *ran)
    check_capture(tmp_path / "capture.pcapng")


def test_without_privileges(start):
    if not shutil.which("setpriv"):
        pytest.skip("dropping privileges needs setpriv")
    # Root without capabilities can still read the checkout, wherever that is.
    drop = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    server = start(prefix=drop)
    assert "udp" in server.api.get("/v1/status")["transports"]
    assert "raw" not in server.api.get("/v1/status")["transports"]
    main_job.run(server.api, server.api)

    for flags, remedy in (["--sctp", "raw"], "NET_RAW"), (["--tun", "mmemu-test"], "NET_ADMIN"):
        refused = run("serve", *FREE_PORTS["serve"], *flags, prefix=drop)
        assert refused.returncode == 2 and remedy in refused.stderr, refused.stderr
