"""The user plane without privileges: the gateway, GTP-U and virtual UEs. See also test_tun.py."""

import socket
import struct
import threading

import pytest

import tshark
from client import IMSI, MME, SIM, holds, imsi

UE, GATEWAY = "10.64.0.2", "10.64.0.1"
G_PDU, END_MARKER = "0xff", "0xfe"


@pytest.fixture
def server(start):
    return start("--pcap-user-plane")


def udp_packet(source, destination, data=b"data"):
    """IPv4 and UDP, from port 9 to port 9."""
    addresses = socket.inet_aton(source) + socket.inet_aton(destination)
    header = struct.pack("!BBHIBBH", 0x45, 0, 28 + len(data), 0, 64, 17, 0) + addresses
    checksum = struct.pack("!H", -sum(struct.unpack("!10H", header)) % 0xFFFF)
    return header[:10] + checksum + addresses + struct.pack("!4H", 9, 9, 8 + len(data), 0) + data


def g_pdu(teid, packet):
    return struct.pack("!BBHI", 0x30, 0xFF, len(packet), teid) + packet


def gateway(api):
    return api.get("/v1/status")["gateway"]


def dropped(api):
    return {reason: count for reason, count in gateway(api)["dropped"].items() if count}


def connect_to_gateway(api):
    host, port = api.get("/v1/status")["gtpu"].split(":")
    peer = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    peer.settimeout(30)
    peer.connect((host, int(port)))
    return peer


def test_ping_reports_replies_and_each_end_counts_them(api, ue):
    pinged = api.succeeds("POST", f"{MME}/ping", {"count": 3, "size": 100})
    assert holds(pinged, {"sent": 3, "received": 3, "ebi": 5, "uplink_ebi": 5})
    assert 0 < pinged["rtt_ms"]["min"] <= pinged["rtt_ms"]["avg"] <= pinged["rtt_ms"]["max"]
    api.succeeds("POST", f"{SIM}/ping", {"count": 2, "size": 0})
    each_way = {"packets": 5, "bytes": 3 * 128 + 2 * 28}
    for view in api.get(f"{MME}/bearers/5"), api.get(SIM)["bearers"][0], gateway(api):
        assert holds(view, {"uplink": each_way, "downlink": each_way})


def test_a_ping_that_gets_no_reply(api, ue):
    api.succeeds("POST", f"{SIM}/pdns", {"apn": "ims"})
    api.post(f"{SIM}/bearers/6/drop")
    lost = api.post(f"{MME}/ping", {"ebi": 6, "count": 2, "patience": "10ms"})
    assert holds(lost, {"result": "timeout", "sent": 2, "received": 0})


def test_data_goes_as_given_or_in_udp(api, ue):
    packet = udp_packet("192.0.2.1", UE).hex()
    with api.recording(side="sim", type="data") as seen:
        api.succeeds("POST", f"{MME}/data", {"hex": packet})
        body = {"hex": "c0ffee", "source_port": 1, "destination_port": 2}
        api.succeeds("POST", f"{MME}/data", body)
    assert seen[0]["hex"] == packet
    assert seen[1]["hex"][24:52] == "0a400001" "0a400002" "0001" "0002" "000b"
    assert seen[1]["hex"][56:] == "c0ffee"


def test_ues_reach_each_other_and_nothing_else(api, ue):
    api.attach(imsi(2))
    api.succeeds("POST", f"/v1/ues/{imsi(2)}/release")
    assert api.succeeds("POST", f"{SIM}/ping", {"destination": "10.64.0.3"})["received"] == 1
    api.succeeds("POST", f"{SIM}/data", {"hex": udp_packet(UE, "192.0.2.1").hex()})
    assert dropped(api) == {"no-route": 1}


def test_ipv6_by_router_advertisement(server, api):
    api.attach(IMSI, {"pdn_type": "ipv6"})
    for side in MME, SIM:
        assert api.succeeds("POST", f"{side}/ping")["received"] == 1
    server.stop()
    names = "icmpv6.opt.prefix", "icmpv6.opt.prefix.length", "icmpv6.checksum.status"
    advertised = tshark.fields(server.pcap, *names, where="icmpv6.type == 134")
    assert {tuple(each.values()) for each in advertised} == {("fd00:64:0:1::", "64", "1")}


def test_an_address_by_dhcp(server, api):
    api.attach(IMSI, {"dhcp": True})
    assert api.succeeds("POST", f"{SIM}/ping")["received"] == 1
    server.stop()
    names = "nas_eps.esm.pdn_ipv4", "dhcp.option.dhcp", "dhcp.ip.your"
    frames = tshark.fields(server.pcap, *names, where="nas_eps.esm.pdn_ipv4 || dhcp")
    assert [" ".join(frame.values()).split() for frame in frames] == [
        ["0.0.0.0"],
        ["1", "0.0.0.0"],
        ["2", UE],
        ["3", "0.0.0.0"],
        ["5", UE],
    ]


def test_data_for_an_idle_ue_waits_within_a_limit_and_pages_it(api, ue):
    api.attach(imsi(2))
    api.succeeds("POST", f"{MME}/release")
    rule = api.rule("hold", {"message": "paging"})
    api.configure(timers={"t3413": "1h"})
    packets = [udp_packet("10.64.0.3", UE, bytes([number])) for number in range(70)]
    with connect_to_gateway(api) as enb:
        teid = api.get(f"/v1/ues/{imsi(2)}/bearers/5")["teid"]
        for packet in packets:
            enb.send(g_pdu(teid, packet))
        echo(enb)
    assert (gateway(api)["buffered_packets"], dropped(api)) == (64, {"buffer-full": 6})
    assert api.post(f"/v1/rules/{rule['id']}/release") == {"count": 1}
    api.succeeds("POST", f"{MME}/ping")
    arrived = api.events(side="sim", type="data", imsi=ue)[:-1]
    assert [int(each["hex"][-2:], 16) for each in arrived] == list(range(64))


def test_data_is_discarded_when_paging_fails(api, ue):
    api.attach(imsi(2))
    api.succeeds("POST", f"{MME}/release")
    api.rule("drop", {"message": "paging"})
    api.succeeds("POST", f"/v1/sim/ues/{imsi(2)}/data", {"hex": udp_packet("10.64.0.3", UE).hex()})
    api.advance("12s")
    assert (gateway(api)["buffered_packets"], dropped(api)) == (0, {"discarded": 1})


def test_a_foreign_source_is_dropped_and_counted(api, ue):
    api.attach(imsi(2))
    api.succeeds("POST", f"{SIM}/data", {"hex": udp_packet("10.64.0.3", "10.64.0.3").hex()})
    assert dropped(api) == {"foreign-source": 1}
    assert api.metrics()['mmemu_gateway_dropped_packets_total{reason="foreign-source"}'] == 1
    assert api.get(f"/v1/sim/ues/{imsi(2)}")["bearers"][0]["downlink"]["packets"] == 0


@pytest.mark.parametrize("control_plane", [True, False])
def test_non_ip_data_is_in_the_journal(api, control_plane):
    plane = "control-plane" if control_plane else "user-plane"
    api.attach(IMSI, {"control_plane": control_plane, "pdn_type": "non-ip"})
    for side, data in (SIM, "0102"), (MME, "0304"):
        api.succeeds("POST", f"{MME}/release")
        api.succeeds("POST", f"{side}/data", {"hex": data})
    seen = api.events()
    seen.one(type="data", side="mme", direction="uplink", plane=plane, ebi=5, hex="0102")
    seen.one(type="data", side="sim", direction="downlink", plane=plane, ebi=5, hex="0304")
    assert ("esm-data-transport" in seen.messages()) == control_plane
    assert dropped(api) == {}


def test_filters_choose_the_tunnel_by_precedence_in_both_directions(server, api, ue):
    for precedence, ports in (20, "41000-41999"), (10, 41500):
        tft = [{"precedence": precedence, "remote_port": ports}]
        api.succeeds("POST", f"{MME}/bearers", {"tft": tft})
    api.succeeds("POST", f"{SIM}/handover")  # so that no eNB's TEID is also the gateway's
    bearers = {each["ebi"]: each for each in api.get(MME)["bearers"]}
    expected = []
    for port, ebi in (42000, 5), (41999, 6), (41500, 7):
        down = {"hex": "00", "source_port": port, "destination_port": 40000}
        up = {"hex": "00", "source_port": 40000, "destination_port": port}
        assert api.succeeds("POST", f"{MME}/data", down)["ebi"] == ebi
        assert api.succeeds("POST", f"{SIM}/data", up)["ebi"] == ebi
        expected += [bearers[ebi]["enb_teid"], bearers[ebi]["teid"]]
    server.stop()
    on_the_wire = tshark.values(server.pcap, "gtp.teid", "udp.port == 40000")
    assert [int(teid, 16) for teid in on_the_wire] == expected and len(set(expected)) == 6


def test_data_with_headers_of_ones_choice(server, api, ue):
    ipv4 = {"source": "192.0.2.1", "destination": "198.51.100.1", "tos": 184}
    ipv6 = {"source": "2001:db8::1", "destination": "2001:db8::2", "tos": 40, "flow_label": 0xABCDE}
    ports = {"source_port": 40001, "destination_port": 40002}
    for headers in {**ipv4, **ports}, {**ipv4, "protocol": 50, "spi": 0xF90F0000}:
        api.succeeds("POST", f"{MME}/data", {"hex": "c0ffee00", "headers": headers})
    api.succeeds("POST", f"{MME}/data", {"hex": "00", "headers": {**ipv6, **ports, "protocol": 6}})
    for pointer, body in {
        "/headers": {"headers": ipv4, "destination_port": 7},
        "/headers/destination": {"headers": {**ipv4, "destination": "::1"}},
        "/hex": {"headers": ipv6, "hex": "00" * 65460},
        "/headers/flow_label": {"headers": {**ipv4, "flow_label": 1}},
    }.items():
        assert api.post(f"{MME}/data", {"hex": "00", **body}, status=400)["pointer"] == pointer
    server.stop()
    for inner in (
        "ip.src == 192.0.2.1 && ip.dsfield == 184 && udp.srcport == 40001 && udp.length == 12",
        "ip.dst == 198.51.100.1 && esp.spi == 0xf90f0000",
        "ipv6.tclass == 40 && ipv6.flow == 0xabcde && tcp.dstport == 40002 && tcp.len == 1"
        " && tcp.checksum == 0x1bd1",
    ):
        assert len(tshark.values(server.pcap, "gtp.teid", inner)) == 1, inner


@pytest.mark.parametrize("kind", ["x2", "s1"])
def test_an_end_marker_closes_the_old_path_and_traffic_takes_the_new(server, api, ue, kind):
    old = api.get(f"{MME}/bearers/5")
    api.succeeds("POST", f"{MME}/ping")
    api.succeeds("POST", f"{SIM}/handover", {"type": kind})
    new = api.get(f"{MME}/bearers/5")
    api.succeeds("POST", f"{MME}/ping")
    server.stop()
    downlink = f"gtp && ip.dst == {old['enb_address']}"
    frames = tshark.fields(server.pcap, "gtp.message", "gtp.teid", where=downlink)
    assert [(each["gtp.message"], int(each["gtp.teid"], 16)) for each in frames] == [
        (G_PDU, old["enb_teid"]),
        (END_MARKER, old["enb_teid"]),
        (G_PDU, new["enb_teid"]),
    ]
    assert old["enb_teid"] != new["enb_teid"]


def echo(enb):
    """TS 29.281 7.2. Its answer also says that all before it has been dealt with."""
    enb.send(bytes.fromhex("3201 0004 00000000 1234 0000"))
    assert enb.recv(100) == bytes.fromhex("3202 0006 00000000 1234 0000 0e00")


def test_gtpu_options_and_an_unknown_teid(api, ue):
    teid, packet = api.get(f"{MME}/bearers/5")["teid"], udp_packet(UE, UE)
    options = bytes.fromhex("0001 00 c0" "01 0007 00")  # a sequence number; a PDCP PDU number
    with connect_to_gateway(api) as enb:
        enb.send(struct.pack("!BBHI", 0x36, 0xFF, len(options + packet), teid) + options + packet)
        enb.send(g_pdu(teid + 1, packet))
        echo(enb)
    assert api.wait_event(side="sim", type="data")["hex"][24:] == packet.hex()[24:]
    assert (dropped(api), gateway(api)["error_indications_sent"]) == ({"unknown-teid": 1}, 1)


def test_a_flood_does_not_starve_signalling(start):
    api = start(pcap=False).api
    api.attach(IMSI)
    datagram = g_pdu(api.get(f"{MME}/bearers/5")["teid"], udp_packet(UE, GATEWAY, bytes(1200)))
    flowing, done = threading.Event(), threading.Event()

    def flood(enb):
        for _ in range(5000):
            for _ in range(1000):
                enb.send(datagram)
            flowing.set()
            if done.is_set():
                break

    with connect_to_gateway(api) as enb:
        flooder = threading.Thread(target=flood, args=[enb])
        flooder.start()
        try:
            flowing.wait()
            before = gateway(api)["uplink"]["packets"]
            for number in range(2, 7):
                api.attach(imsi(number))
                api.succeeds("POST", f"/v1/ues/{imsi(number)}/bearers")
            assert flooder.is_alive() and gateway(api)["uplink"]["packets"] > before
        finally:
            done.set()
            flooder.join()


def test_data_that_a_loop_holds_times_out_also_while_the_ue_is_idle(api):
    api.configure(attach={"test_mode": "b"})
    api.attach(IMSI)
    api.succeeds("POST", f"{MME}/test-loop", {"mode": "b", "delay": "200s"})
    ping = api.post(f"{MME}/ping", {"patience": "100s"}, wait=False)
    api.succeeds("POST", f"{MME}/release")
    api.advance("101s")
    assert api.get(f"/v1/procedures/{ping['id']}", wait=False)["result"] == "timeout"
