"""Real traffic: kernel, TUN device, `mmemu ran`, GTP-U, `mmemu serve`, TUN device, kernel.

Each program has a network namespace of its own, and a pair of veth devices joins the two.
"""

import hashlib
import json
import os
import random
import shutil
import socket
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import netns
from client import IMSI, MME, SIM, imsi
from netns import inside
from program import FREE_PORTS, run

CORE, RADIO = "198.51.100.1", "198.51.100.2"
UE, GATEWAY = "10.64.0.2", "10.64.0.1"
UE6, GATEWAY6 = "fd00:64:0:1::2", "fd00:64::1"


@pytest.fixture
def bench(start):
    """The test runs in the radio's namespace, from where it reaches both APIs."""
    netns.require()
    if not os.path.exists("/dev/net/tun"):
        pytest.skip("there is no /dev/net/tun")
    with netns.Namespace() as core, netns.Namespace() as radio:
        netns.veth(core, [f"{CORE}/24"], radio, [f"{RADIO}/24"])
        flags = ["--http", f"{CORE}:0", "--s1", f"{CORE}:0", "--gtpu", CORE, "--tun", "sgi0"]
        with (
            start(*flags, "--no-auth", prefix=core.prefix) as mme,
            start(*mme.client_flags(), "--tun", "ue0", command="ran", prefix=radio.prefix) as ran,
            inside(radio),
        ):
            yield SimpleNamespace(core=core, radio=radio, mme=mme.api, ran=ran.api)


def attach(bench, imsi=IMSI, **options):
    bench.ran.attach(imsi, options)
    bench.mme.post(f"/v1/ues/{imsi}/wait", {"bearers": [{"state": "active"}]})
    bench.mme.succeeds(
        "POST", f"/v1/ues/{imsi}/ping", {"ipv6": "v6" in options.get("pdn_type", "")}
    )


def ping(namespace, *arguments):
    assert " 0% packet loss" in namespace.run("ping", "-nAc3", "-W20", *arguments).stdout


def addresses(bench):
    [device] = json.loads(bench.radio.ip("-json", "address", "show", "dev", "ue0"))
    return {each["local"] for each in device["addr_info"] if each["scope"] == "global"}


def transfer(sender, receiver, midway=lambda: None):
    data = random.Random(1).randbytes(2 << 20)
    with ThreadPoolExecutor() as pool, receiver.makefile("rb") as stream:
        received = pool.submit(stream.read, len(data))
        sender.sendall(data[: 1 << 20])
        midway()
        sender.sendall(data[1 << 20 :])
        assert hashlib.sha256(received.result()).digest() == hashlib.sha256(data).digest()


@pytest.mark.parametrize("pdn_type, ue, gateway", [("ipv4", UE, GATEWAY), ("ipv6", UE6, GATEWAY6)])
def test_ping_and_tcp_in_both_directions_and_through_handovers(bench, pdn_type, ue, gateway):
    attach(bench, pdn_type=pdn_type)
    ping(bench.radio, gateway)
    ping(bench.core, "-s3000", ue)  # in fragments

    def handover(kind):
        return lambda: bench.ran.succeeds("POST", f"{SIM}/handover", {"type": kind})

    with inside(bench.core):
        family = socket.AF_INET6 if ":" in gateway else socket.AF_INET
        listener = socket.create_server((gateway, 5001), family=family)
    with listener, socket.create_connection((gateway, 5001), timeout=30) as client:
        server, peer = listener.accept()
        with server:
            server.settimeout(30)
            assert peer[0] == ue
            transfer(client, server, handover("x2"))
            transfer(server, client, handover("s1"))
    bearer = bench.mme.get(f"{MME}/bearers/5")
    assert min(bearer[way]["bytes"] for way in ("uplink", "downlink")) > 2 << 20


@pytest.mark.parametrize("control_plane", [False, True])
def test_a_packet_from_either_end_wakes_an_idle_ue(bench, control_plane):
    attach(bench, control_plane=control_plane)
    for namespace, target, cause in (bench.radio, GATEWAY, "mo-data"), (
        bench.core,
        UE,
        "mt-access",
    ):
        bench.mme.succeeds("POST", f"{MME}/release")
        with bench.mme.recording() as seen:
            ping(namespace, target)
        seen.one(message="initial-ue-message", fields={"rrc_cause": cause})


def test_the_source_address_picks_the_ue_and_filters_pick_the_bearer(bench):
    attach(bench)
    attach(bench, imsi(2), dhcp=True)
    second = f"/v1/ues/{imsi(2)}"
    bench.core.bring_up("lo", "203.0.113.1/32")
    bench.mme.succeeds("POST", f"{second}/bearers", {"tft": [{"remote_address": "203.0.113.1/32"}]})
    ping(bench.radio, "-I", "10.64.0.3", "203.0.113.1")
    bearer = bench.mme.get(f"{second}/bearers/6")
    assert bearer["uplink"] == bearer["downlink"] == {"packets": 3, "bytes": 3 * 84}
    assert bench.ran.succeeds("POST", f"{SIM}/ping", {"destination": "203.0.113.1"})["received"]


def test_addresses_come_and_go_and_a_default_route_stays_the_hosts(bench):
    bench.radio.ip("route", "add", "default", "via", CORE, "metric", 600)
    attach(bench, pdn_type="ipv4v6")
    bench.ran.succeeds("POST", f"{SIM}/pdns", {"apn": "ims", "pdn_type": "ipv4"})
    assert addresses(bench) == {UE, UE6, "10.128.0.2"}
    assert "dev veth0" in bench.radio.ip("route", "get", GATEWAY)
    bench.ran.succeeds("DELETE", f"{SIM}/pdns/6")
    assert addresses(bench) == {UE, UE6}
    bench.ran.succeeds("POST", f"{SIM}/detach")
    assert addresses(bench) == set()
    attach(bench, pdn_type="ipv4")
    ping(bench.radio, "-I", UE, GATEWAY)
    bench.ran.post("/v1/reset")
    assert addresses(bench) == set()
    assert "1000:" not in bench.radio.ip("rule") + bench.radio.ip("-6", "rule")


def test_without_the_right_the_error_says_what_is_needed(server):
    if not shutil.which("setpriv"):
        pytest.skip("dropping privileges needs setpriv")
    drop = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.geteuid() == 0 else []
    flags = [*FREE_PORTS["ran"], *server.client_flags(), "--tun", "mmemu-test"]
    refused = run("ran", *flags, prefix=drop)
    assert refused.returncode == 2 and "cannot set up TUN device mmemu-test" in refused.stderr
    assert "CAP_NET_ADMIN" in refused.stderr or "no /dev/net/tun" in refused.stderr


def test_a_device_that_is_deleted_is_reported_once_and_the_rest_goes_on(bench):
    attach(bench)
    bench.core.ip("link", "delete", "sgi0")
    assert "sgi0 is gone" in str(bench.mme.wait_event(type="notice", message="tun"))
    bench.ran.succeeds("POST", f"{SIM}/data", {"hex": "00", "destination_port": 9})
    assert bench.mme.succeeds("POST", f"{MME}/ping")["received"] == 1
    assert len(bench.mme.events(type="notice", message="tun")) == 1
