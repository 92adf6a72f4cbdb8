"""The SCTP layer: against a scripted peer, on the kernel that this host is not, between hosts."""

import os
import random
import shlex
from pathlib import Path

import pytest

import netns
import program
import sctp_peer as sctp
import uml
from client import IMSI

BUILD = Path(os.environ.get("MMEMU", Path(__file__).parents[2] / "build/mmemu")).resolve().parent
ECHO = BUILD / "sctp_echo"
NEAR, FAR = ["10.9.0.1/24", "fd09::1/64"], ["10.9.0.2/24", "fd09::2/64"]
ECHOED = "echoed 500\n"
ABORTED = "down after 500: the peer aborted the association\n"


@pytest.fixture
def near():
    netns.require()
    with netns.Namespace() as namespace:
        yield namespace


def serve(namespace, transport, address):
    server = namespace.start(ECHO, "serve", transport, address)
    assert server.stdout.readline() == "listening\n"
    return server


def test_unit_tests_pass_on_the_other_kind_of_kernel():
    uml.require()
    transport = "raw" if uml.host_has_sctp() else "kernel"
    program = shlex.quote(str(BUILD / "test_sctp"))
    # Forking is slow in the guest, but usrsctp's state would outlive a test without it.
    settings = f"MMEMU_TEST_TRANSPORT={transport} CK_FORK={'yes' if transport == 'raw' else 'no'}"
    done = uml.run(f"{settings} {program}", sctp=transport == "kernel")
    assert done.returncode == 0 and "SKIPPED" not in done.stdout, done.stdout


def test_kernel_against_raw_in_both_roles(near):
    """The guest is the kind of kernel that the host is not."""
    uml.require()
    here, there = ("kernel", "raw") if uml.host_has_sctp() else ("raw", "kernel")
    near.add_tap("tap0", *NEAR)
    servers = [serve(near, here, address) for address in ("10.9.0.1", "fd09::1")]
    echo = shlex.quote(str(ECHO))
    script = f"""{echo} call {there} 10.9.0.1; {echo} call {there} fd09::1
        echo v4; {echo} serve {there} 10.9.0.2; echo v6; {echo} serve {there} fd09::2"""
    with uml.Guest(script, namespace=near, addresses=FAR, sctp=there == "kernel") as guest:
        for family, address in ("v4", "10.9.0.2"), ("v6", "fd09::2"):
            guest.wait_for(f"{family}\nlistening")
            assert near.run(ECHO, "call", here, address).stdout == ECHOED
        output = guest.wait().stdout
    assert output == f"{ECHOED}{ECHOED}v4\nlistening\n{ABORTED}v6\nlistening\n{ABORTED}"
    assert [server.stdout.read() for server in servers] == [ABORTED, ABORTED]


def test_five_percent_loss_does_no_harm(near):
    with netns.Namespace() as far:
        netns.veth(near, NEAR, far, FAR)
        rules = """table ip loss { chain in { type filter hook input priority 0;
            numgen inc mod 20 == 7 counter drop; }; }"""
        for side in near, far:
            side.run("nft", "-f", "-", input=rules)
        serve(far, "udp", "10.9.0.2")
        assert near.run(ECHO, "call", "udp", "10.9.0.2").stdout == ECHOED
        assert "packets 0 " not in far.run("nft", "list", "ruleset").stdout


FIRST, SECOND, THIRD = "127.0.0.11", "127.0.0.12", "127.0.0.13"
BOTH = [FIRST, SECOND]
MME, MME_SECOND = "127.0.0.1", "127.0.0.2"


@pytest.fixture(params=["raw", "udp"])
def transport(request):
    if request.param == "raw" and (uml.host_has_sctp() or os.geteuid() != 0):
        pytest.skip("raw SCTP needs root, and a kernel without SCTP")
    return request.param


def place_of(server):
    status = server.api.get("/v1/status")
    return MME, int(status["s1"].rsplit(":")[-1]), status["sctp_udp_port"]


@pytest.fixture
def mme(start, transport):
    return start("--sctp", transport, pcap=False)


@pytest.fixture
def enb(mme):
    """A scripted eNB that has listed two addresses, and has a third."""
    with sctp.Peer(place_of(mme), [*BOTH, THIRD]) as peer:
        assert peer.connect(BOTH) == []
        yield peer


def test_a_peer_may_send_from_any_of_its_addresses(enb):
    enb.ping(SECOND)
    enb.await_confirmation(SECOND)
    answer = enb.set_up_s1(source=SECOND)
    assert answer.to == FIRST
    enb.send(sctp.chunk(sctp.SHUTDOWN, answer.value[:4]), SECOND)
    assert enb.expect(sctp.SHUTDOWN_ACK).to == SECOND
    assert {each.to for each in enb.seen if each.type == sctp.SACK} == {SECOND}


def test_data_fails_over_to_a_confirmed_address_and_comes_back(enb):
    enb.await_confirmation(SECOND)
    enb.silent = {FIRST}
    enb.send(enb.data(sctp.s1_setup_request()))
    lost, again = enb.expect(sctp.DATA), enb.expect(sctp.DATA)
    assert (lost.to, again.to, again.value) == (FIRST, SECOND, lost.value)
    enb.acknowledge(again)
    assert enb.set_up_s1(source=SECOND).to == SECOND
    enb.silent = set()
    enb.await_confirmation(FIRST)
    assert enb.set_up_s1().to == FIRST


def test_an_unconfirmed_address_gets_only_heartbeats_and_cannot_abort(enb):
    enb.silent = {SECOND}
    probe = enb.expect(sctp.HEARTBEAT, to=SECOND)
    enb.send(sctp.chunk(sctp.HEARTBEAT_ACK, probe.value[:-8] + b"guessing"), SECOND)
    enb.send(sctp.chunk(sctp.ABORT, flags=sctp.T_BIT), SECOND, tag=enb.tag)
    enb.send(enb.data(sctp.s1_setup_request()), SECOND)
    for _ in "the answer", "its retransmission":
        assert enb.expect(sctp.DATA).to == FIRST
    assert {each.type for each in enb.seen if each.to == SECOND} == {sctp.HEARTBEAT}


@pytest.mark.parametrize("t_bit", [0, sctp.T_BIT])
def test_an_abort_from_a_confirmed_address_counts(mme, enb, t_bit):
    enb.await_confirmation(SECOND)
    enb.send(sctp.chunk(sctp.ABORT, flags=t_bit), SECOND, tag=enb.tag if t_bit else None)
    enb.send(sctp.chunk(sctp.HEARTBEAT, sctp.parameter(1, b"")))
    enb.expect(sctp.ABORT)


def test_chunks_behind_a_heartbeat_ack_are_read(enb):
    enb.silent = {SECOND}
    answer = sctp.chunk(sctp.HEARTBEAT_ACK, enb.expect(sctp.HEARTBEAT, to=SECOND).value)
    enb.send(answer + enb.data(sctp.s1_setup_request()), SECOND)
    assert enb.expect(sctp.SACK).to == SECOND


def test_a_peer_that_nat_has_moved_is_followed(mme):
    with sctp.Peer(place_of(mme), BOTH) as enb:
        enb.connect()
        enb.silent = {FIRST}
        enb.send(enb.data(sctp.s1_setup_request()), SECOND)
        enb.expect(sctp.DATA, to=SECOND)


def test_the_cookie_may_come_from_another_address(mme):
    with sctp.Peer(place_of(mme), BOTH) as enb:
        enb.connect(BOTH, cookie_source=SECOND)
        assert enb.set_up_s1().to == FIRST


def test_a_restart_from_the_second_address(mme, enb):
    enb.set_up_s1()
    enb.connect(BOTH, source=SECOND)
    assert enb.set_up_s1(enb=2).to == SECOND
    assert "the peer restarted" in mme.log()
    assert [each["id"] for each in mme.api.items("/v1/enbs")] == [2]


def test_a_restart_with_one_address_ends_the_probing_of_paths(enb):
    enb.await_confirmation(SECOND)
    enb.connect()
    enb.seen.clear()
    enb.send(enb.data(sctp.s1_setup_request()))
    for _ in "the answer", "its retransmission", "one more, at least a round later":
        enb.expect(sctp.DATA)
    probes = [each for each in enb.seen if each.type == sctp.HEARTBEAT and len(each.value) == 12]
    assert not probes


def test_addresses_of_another_family_do_not_crowd_out_the_second(mme):
    with sctp.Peer(place_of(mme), BOTH) as enb:
        enb.connect([*(f"fd09::{n + 1}" for n in range(20)), SECOND])
        enb.await_confirmation(SECOND)


def test_an_init_with_a_host_name_is_refused(mme):
    with sctp.Peer(place_of(mme), [FIRST]) as enb:
        fixed = bytes.fromhex("00000007 00010000 0002 0002 00000001")
        enb.send(sctp.chunk(sctp.INIT, fixed + sctp.parameter(11, b"enb.invalid\0")), tag=0)
        assert enb.expect(sctp.ABORT, sctp.INIT_ACK)[:3:2] == (sctp.ABORT, 7)


def malformed_chunks(draw):
    """Chunks of any type, whose lengths may be wrong. No parameter holds an address."""
    octets = b""
    for _ in range(draw.randint(1, 3)):
        value = draw.randbytes(draw.choice([0, 1, 4, 12, 16]))
        value += sctp.parameter(draw.choice([1, 5, 6, 7, 12]), bytes(draw.choice([0, 3, 4, 16])))
        whole = bytearray(sctp.chunk(draw.randrange(16), value, draw.randrange(4)))
        if draw.random() < 0.5:
            whole[3] = draw.randrange(len(whole) + 8)
        octets += whole
    return octets[: draw.choice([None, None, draw.randrange(len(octets))])]


def test_malformed_packets_of_one_peer_do_not_harm_another(mme, enb):
    draw = random.Random(1)
    for port in range(10000, 10040):
        with sctp.Peer(place_of(mme), BOTH, port) as other:
            other.connect(BOTH)
            for _ in range(20):
                other.send(malformed_chunks(draw), draw.choice(BOTH), tag=draw.choice([None, 0]))
            enb.ping()
    enb.set_up_s1()


def test_an_unfinished_or_refused_restart_changes_nothing(enb):
    tag = enb.tag
    enb.send_init(BOTH, SECOND)
    enb.expect(sctp.INIT_ACK, to=SECOND)
    enb.send_init([*BOTH, THIRD])
    assert enb.expect(sctp.ABORT).tag == enb.tag
    enb.tag = tag
    assert enb.set_up_s1().to == FIRST


def test_enbs_with_one_port_that_list_the_same_address_stay_two(mme):
    """The address is the MME's own, and so is the port: heartbeats to it come back to the MME."""
    place = place_of(mme)
    with sctp.Peer(place, [FIRST], place[1]) as one, sctp.Peer(place, [SECOND], place[1]) as other:
        for number, enb in enumerate((one, other), 1):
            enb.connect([enb.first, MME, "224.0.0.1", "0.0.0.0", "::1"])
            enb.set_up_s1(number)
        for enb in one, other:
            enb.expect(sctp.HEARTBEAT)
            enb.ping()
        assert len(mme.api.items("/v1/enbs")) == 2


def test_enbs_behind_one_nat_address_stay_two_and_may_change_udp_ports(start):
    mme = start("--sctp", "udp", pcap=False)
    place = place_of(mme)
    with sctp.Peer(place, BOTH, 36412) as one, sctp.Peer(place, BOTH, 36412) as other:
        one.connect(BOTH)
        other.connect(BOTH)
        with one.bind(FIRST), one.bind(SECOND):
            one.ping(SECOND)
            assert one.set_up_s1(1).to == FIRST
        assert other.set_up_s1(2).to == FIRST
        assert len(mme.api.items("/v1/enbs")) == 2


def test_a_wrong_tag_moves_no_udp_port(start):
    place = place_of(start("--sctp", "udp", pcap=False))
    with sctp.Peer(place, [FIRST], 36412) as enb, sctp.Peer(place, [FIRST], 36412) as stranger:
        enb.connect()
        enb.send(enb.data(sctp.s1_setup_request()))
        enb.expect(sctp.DATA)
        stranger.send(sctp.chunk(sctp.HEARTBEAT, sctp.parameter(1, b"")), tag=enb.mme_tag ^ 1)
        stranger.expect(sctp.ABORT)
        enb.expect(sctp.DATA)


def test_a_multi_homed_mme_lists_and_uses_its_addresses(start, transport):
    mme = start("--sctp", transport, "--s1", f"{MME}:0,{MME_SECOND}", pcap=False)
    with sctp.Peer(place_of(mme), [FIRST]) as enb:
        assert enb.connect() == [MME, MME_SECOND]
        enb.ping(to=MME_SECOND)
        assert enb.expect(sctp.HEARTBEAT).source == MME_SECOND
        enb.silent = {FIRST}
        enb.send(enb.data(sctp.s1_setup_request()))
        assert [enb.expect(sctp.DATA).source for _ in range(2)] == [MME, MME_SECOND]


def test_a_client_tries_each_address_of_its_mme(start, transport):
    mme = start("--sctp", transport, pcap=False)
    _, address, *udp_port = mme.client_flags()
    flags = ["--mme", f"{MME_SECOND}+{address}", "--sctp-source", ",".join(BOTH), *udp_port]
    ran = start(*flags, "--sctp", transport, command="ran", pcap=False)
    ran.api.attach(IMSI)
    assert mme.api.items("/v1/enbs")[0]["address"].split(":")[0] in BOTH


def test_a_client_starts_without_a_route_to_the_first_address(start, near):
    with netns.inside(near):
        mme = start("--sctp", "udp", pcap=False)
        _, address, *udp_port = mme.client_flags()
        ran = start("--mme", f"10.9.0.1+{address}", *udp_port, "--sctp", "udp", command="ran")
        ran.api.attach(IMSI)


def test_several_addresses_by_variable_and_by_key(start, tmp_path):
    (tmp_path / "mmemu.yaml").write_text(f"s1: [{MME}, '{MME_SECOND}:0']\n")
    free = "--http 127.0.0.1:0 --sctp-udp-port 0 --gtpu 127.0.0.1:0".split()
    for server in (
        start(*free, free_ports=False, env={"MMEMU_S1": f"{MME}:0,{MME_SECOND}:0"}),
        start(*free, "--config", tmp_path / "mmemu.yaml", free_ports=False),
    ):
        port = place_of(server)[1]
        assert port != 36412 and f"{MME}:{port}+{MME_SECOND}:{port}, SCTP" in server.banner
        server.api.attach(IMSI)


@pytest.mark.parametrize(
    "value",
    [
        f"{MME}:1,{MME_SECOND}:2",
        f"0.0.0.0,{MME}",
        f"{MME},",
        ",".join(f"::{n + 1}" for n in range(9)),
    ],
)
def test_bad_lists_of_addresses_are_refused(value):
    done = program.run("serve", "--check", "--s1", value)
    assert done.returncode == 2 and "--s1 must be" in done.stderr
