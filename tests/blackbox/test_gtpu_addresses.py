"""GTP-U on a host with several addresses, and with eNBs behind NAT (TS 29.281 4.4.2 and 4.4.3)."""

import contextlib
import socket

import pytest

import netns
from client import IMSI, MME, SIM
from test_tun import inside
from test_user_plane import GATEWAY, UE, g_pdu, udp_packet

ECHO_REQUEST = bytes.fromhex("3201 0004 00000000 1234 0000")
UNKNOWN_EXTENSION = bytes.fromhex("34ff 0009 00000001 0000 00 bf 01 0000 00 45")
FIRST, SECOND, ENB = "192.0.2.1", "192.0.2.2", "192.0.2.9"
FIRST6, SECOND6, ENB6 = "2001:db8::1", "2001:db8::2", "2001:db8::9"


def family_of(address):
    return socket.AF_INET6 if ":" in address else socket.AF_INET


@pytest.fixture
def udp():
    """udp(address, port) gives a bound socket."""
    with contextlib.ExitStack() as stack:

        def bound(address, port=0):
            peer = stack.enter_context(socket.socket(family_of(address), socket.SOCK_DGRAM))
            peer.settimeout(30)
            peer.bind((address, port))
            return peer

        yield bound


@pytest.fixture
def hosts(start):
    """serve(*flags) runs on a host with two addresses of each family; the test, on the eNB's."""
    netns.require()
    with netns.Namespace() as core, netns.Namespace() as radio, contextlib.ExitStack() as stack:
        ours = [f"{FIRST}/24", f"{SECOND}/24", f"{FIRST6}/64", f"{SECOND6}/64"]
        netns.veth(core, ours, radio, [f"{ENB}/24", f"{ENB6}/64"])

        def serve(*flags):
            flags = "--http", f"{FIRST}:0", "--no-auth", *flags
            return stack.enter_context(start(*flags, prefix=core.prefix))

        with inside(radio):
            yield serve


def receive(peer):
    datagram, source = peer.recvfrom(2000)
    return datagram, source[:2]


@pytest.mark.parametrize(
    "wildcard, enb, ours",
    [
        ("0.0.0.0", ENB, [FIRST, SECOND]),
        ("::", ENB, [FIRST, SECOND]),
        ("::", ENB6, [FIRST6, SECOND6]),
    ],
)
def test_answers_come_from_and_name_the_address_that_was_asked(hosts, udp, wildcard, enb, ours):
    server = hosts("--gtpu", wildcard)
    sender, listener = udp(enb), udp(enb, 2152)
    for address in ours:
        gateway = address, 2152
        sender.sendto(ECHO_REQUEST, gateway)
        assert receive(sender) == (bytes.fromhex("3202 0006 00000000 1234 0000 0e00"), gateway)
        sender.sendto(g_pdu(0xABCDEF, b"x"), gateway)
        indication, source = receive(listener)
        named = socket.inet_pton(family_of(address), address)
        assert (indication[1], source) == (26, gateway)
        assert indication[16:] == bytes.fromhex(f"10 00abcdef 85 {len(named):04x}") + named
        sender.sendto(UNKNOWN_EXTENSION, gateway)
        notification, source = receive(listener)
        assert (notification[1], source) == (31, gateway)
    assert server.log().count("extension header 0xbf") == 1


@pytest.mark.parametrize(
    "flags, source",
    [
        (["--s1", f"{SECOND}:0"], SECOND),
        (["--s1", f"{FIRST}:0", "--gtpu-advertise", SECOND], SECOND),
        (["--s1", f"{FIRST}:0", "--gtpu-advertise", "203.0.113.1"], FIRST),
    ],
)
def test_tunnels_come_from_the_address_that_the_enb_was_told(hosts, udp, start, flags, source):
    server = hosts("--gtpu", "0.0.0.0", "--sctp", "udp", *flags)
    listener = udp(ENB, 2152)  # taken first, so what is sent to the virtual eNBs comes here
    with start(*server.client_flags(), "--sctp", "udp", command="ran") as ran:
        ran.api.attach()
        server.api.post(f"{MME}/wait", {"bearers": [{"state": "active"}]})
        server.api.succeeds("POST", f"{MME}/data", {"hex": "00", "destination_port": 9})
        ran.api.succeeds("POST", f"{SIM}/handover")
        seen = [receive(listener) for _ in range(2)]
    assert [(each[1], at) for each, at in seen] == [(255, (source, 2152)), (254, (source, 2152))]


def gateway_of(api):
    host, port = api.get("/v1/status")["gtpu"].split(":")
    return host, int(port)


def test_a_virtual_enb_answers_whoever_asks(api, ue, udp):
    enb, peer = (api.get(f"{MME}/bearers/5")["enb_address"], 2152), udp("127.0.0.1")
    peer.sendto(ECHO_REQUEST, enb)
    assert receive(peer) == (bytes.fromhex("3202 0006 00000000 1234 0000 0e00"), enb)


def test_a_nat_gets_one_notice(server, api, ue, udp):
    nat, teid = udp("127.0.0.1"), api.get(f"{MME}/bearers/5")["teid"]
    for datagram in [g_pdu(teid, udp_packet(UE, GATEWAY))] * 5 + [ECHO_REQUEST]:
        nat.sendto(datagram, gateway_of(api))
    receive(nat)
    notice = str(api.events(type="notice", message="gtpu-nat").one())
    assert "comes from 127.0.0.1:" in notice and "--gtpu-follow-uplink" in notice
    assert api.succeeds("POST", f"{MME}/ping")["received"] == 1


@pytest.mark.parametrize("how", ["flag", "file", "api"])
def test_downlink_follows_the_uplink_also_after_paging(start, tmp_path, udp, how):
    (tmp_path / "a.yaml").write_text("gtpu_follow_uplink: true\nprofile: default")
    flags = {"flag": ["--gtpu-follow-uplink"], "file": ["--config", tmp_path / "a.yaml"], "api": []}
    api = start(*flags[how]).api
    if how == "api":
        api.configure(gtpu_follow_uplink=True)
    api.attach(IMSI)
    nat, packet = udp("127.0.0.1"), udp_packet(UE, UE)
    nat.sendto(g_pdu(api.get(f"{MME}/bearers/5")["teid"], packet), gateway_of(api))
    assert receive(nat)[0].endswith(packet[12:])
    api.succeeds("POST", f"{MME}/release")
    api.succeeds("POST", f"{MME}/data", {"hex": packet.hex()})
    assert receive(nat)[0] == g_pdu(api.get(f"{MME}/bearers/5")["enb_teid"], packet)
