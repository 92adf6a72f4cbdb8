"""Linux's own SCTP on hosts with several addresses: failover, wildcards and descriptor limits."""

import contextlib
import json
import re
import shlex
import time

import pytest

import netns
import program
import sctp_peer as sctp
import uml
from client import IMSI, Api, imsi

CORE, RADIO = ["10.1.0.1", "10.2.0.1"], ["10.1.0.2", "10.2.0.2"]
DOCKER = "172.17.0.1"  # which every host with Docker has
MMEMU = shlex.quote(str(program.BINARY))
UES = 200

# Linux then speaks RFC 6951 on its ordinary SCTP sockets.
OVER_UDP = "for each in udp_port encap_port; do echo 9899 >/proc/sys/net/sctp/$each; done"


@pytest.fixture
def stack():
    uml.require()
    netns.require()
    with contextlib.ExitStack() as stack:
        yield stack


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def prefixes(addresses):
    return [f"{address}/24" for address in addresses]


class Host:
    """A namespace on the links veth0 and veth1. With kernel SCTP, a guest is bridged to them."""

    def __init__(self, stack, addresses, transport):
        self.namespace = stack.enter_context(netns.Namespace())
        self._stack, self._addresses, self._transport = stack, prefixes(addresses), transport

    def start(self, arguments, log, setup=":"):
        """Runs mmemu, with its output in `log` and `log`.err. Returns what waits for its end."""
        command = f"{MMEMU} {arguments} --sctp {self._transport} >{log} 2>{log}.err"
        space = self.namespace
        log.touch()
        if self._transport != "kernel":
            for number, address in enumerate(self._addresses):
                space.bring_up(f"veth{number}", address)
            flags = [*shlex.split(arguments), "--sctp", self._transport]
            with open(log, "w") as output, open(f"{log}.err", "w") as errors:
                process = space.start(program.BINARY, *flags, stdout=output, stderr=errors)
            return lambda: process.wait(120)
        for number in range(2):
            space.add_tap(f"tap{number}")
            space.ip("link", "add", f"br{number}", "up", "type", "bridge")
            for port in "tap", "veth":
                space.ip("link", "set", f"{port}{number}", "master", f"br{number}")
        first, second = self._addresses
        guest = uml.Guest(f"{setup}; {command}", log.parent, space, [first], [second])
        self._stack.enter_context(guest)
        return guest.wait

    def packets(self, device):
        return json.loads(self.namespace.ip("-j", "-s", "link", "show", device))[0]["stats64"]["tx"]

    def cut(self, device):
        self.namespace.run("tc", "qdisc", "add", "dev", device, "root", "pfifo", "limit", 0)

    def dropped(self, device):
        shown = self.namespace.run("tc", "-j", "-s", "qdisc", "show", "dev", device).stdout
        return json.loads(shown)[0]["drops"]


@pytest.mark.parametrize(
    "mme, enb",
    [
        ("raw", "kernel"),
        ("kernel", "raw"),
        ("udp", "kernel"),
        ("kernel", "udp"),
        ("kernel", "kernel"),
    ],
)
def test_no_procedure_is_lost_when_the_primary_path_is_cut(stack, tmp_path, mme, enb):
    if "raw" in (mme, enb) and uml.host_has_sctp():
        pytest.skip("raw SCTP needs a kernel without SCTP")
    core, radio = Host(stack, CORE, mme), Host(stack, RADIO, enb)
    for device in "veth0", "veth1":
        netns.veth(core.namespace, [], radio.namespace, [], device)
    setup = {"kernel": OVER_UDP} if "udp" in (mme, enb) else {}
    served, loaded = tmp_path / "serve", tmp_path / "load"
    core.start(f"serve --s1 {','.join(CORE)} --gtpu {CORE[0]}", served, setup.get(mme, ":"))
    wait_until(lambda: "curl" in served.read_text())
    plan = f"--enbs 2 --ues {UES} --flow attach-detach --rate 40 --json"
    wait = radio.start(f"load --mme {'+'.join(CORE)} {plan}", loaded, setup.get(enb, ":"))

    wait_until(lambda: core.packets("veth0")["bytes"] > 25000)
    spare = core.packets("veth1")["bytes"]
    for host in core, radio:
        host.cut("veth0")
    wait()  # Its status also judges the rate, which a busy machine need not keep.

    report = json.loads(loaded.read_text())
    assert report["flows"]["succeeded"] == UES
    assert not any(tally["failures"] for tally in report["procedures"].values())
    assert core.dropped("veth0") and spare < 5000 and core.packets("veth1")["bytes"] > 15000
    for log in served, loaded:
        assert not re.search(r"warn.*SCTP with", log.with_suffix(".err").read_text(), re.I)


def guest_on_tap(stack, script, shared):
    """Returns the guest, which is 10.1.0.1. This thread's sockets are then on its link."""
    if uml.host_has_sctp():
        pytest.skip("the scripted peer needs a kernel without SCTP")
    space = stack.enter_context(netns.Namespace())
    space.add_tap("tap0", *prefixes(RADIO))
    stack.enter_context(netns.inside(space))
    guest = stack.enter_context(uml.Guest(script, shared, space, prefixes(CORE[:1])))
    guest.wait_for("curl")
    return guest


def step(name):
    """For a guest's script: waits until the test makes a file of this name."""
    return f"until [ -e {name} ]; do sleep 0.1; done"


def test_a_wildcard_names_only_the_address_that_the_peer_knows(stack, tmp_path):
    script = f"""ip address add {DOCKER}/16 dev lo
        {MMEMU} serve --sctp kernel --s1 0.0.0.0 --gtpu 0.0.0.0 --http 0.0.0.0 --no-auth &
        {step("listed")}
        # Two heartbeats to the peer's 172.17.0.1 have come back to this host.
        until grep -q 'OutOfBlues.*[2-9]$' /proc/net/sctp/snmp; do sleep 0.1; done
        cat /proc/net/sctp/assocs
        ip address add {CORE[1]}/24 dev vec0
        until grep -q {CORE[1]} /proc/net/sctp/eps; do sleep 0.1; done
        echo listening at both; wait"""
    guest = guest_on_tap(stack, script, tmp_path)
    api = Api(f"http://{CORE[0]}:8080")
    enb = stack.enter_context(sctp.Peer((CORE[0], 36412, None), RADIO[:1]))
    assert enb.connect([RADIO[0], DOCKER, "10.1.0.99"]) == []
    (tmp_path / "listed").touch()
    # The columns INS, OUTS and MAXRT: each of the three paths may time out six times.
    assert re.search(r"\s2\s+2\s+18\s", guest.wait_for("listening at both"))
    enb.set_up_s1(enb=9)

    # An eNB of the server's own is on loopback, and must not change what the others are told.
    api.attach(IMSI)
    for number, address in enumerate(CORE, 2):
        (folder := tmp_path / address).mkdir()
        flags = ["--mme", address, "--sctp", "raw"]
        with program.Server(folder, *flags, command="ran", pcap=False) as ran:
            ran.api.post("/v1/sim/enbs", {"id": number}, status=201)
            with api.recording() as seen:
                ran.api.attach(imsi(number), {"enb": number})
            request = seen.one(side="mme", message="initial-context-setup-request")
            assert re.findall(r'"(\d+(?:\.\d+){3})"', json.dumps(request["fields"]))[0] == address


def test_enbs_beyond_the_descriptors_are_refused_until_others_leave(stack, tmp_path):
    serve = f"{MMEMU} serve --sctp kernel --s1 {CORE[0]} --http 0.0.0.0 --no-auth"
    script = f"""(ulimit -n 64; exec {serve}) &
        {step("client")}
        ulimit -n 32; {MMEMU} load --sctp kernel --mme {CORE[0]} --enbs 70 --patience 1s
        echo load ended; wait"""
    guest = guest_on_tap(stack, script, tmp_path)
    api = Api(f"http://{CORE[0]}:8080")
    with sctp.Peer((CORE[0], 36412, None), RADIO[:1]) as enb:
        served = []
        for enb.port in range(1000, 1064):
            enb.connect()
            enb.send(enb.data(sctp.s1_setup_request(enb.port)))
            if (answer := enb.expect(sctp.DATA, sctp.ABORT)).type == sctp.DATA:
                enb.acknowledge(answer)
                served.append((enb.port, enb.mme_tag))
        assert 30 <= len(served) < 56 and len(api.items("/v1/enbs")) == len(served)
        assert guest.output().count("further eNBs are refused: the limit of 64 open files") == 1

        for enb.port, enb.mme_tag in served:
            enb.send(sctp.chunk(sctp.ABORT))
        wait_until(lambda: not api.items("/v1/enbs"))
        enb.connect()
        enb.set_up_s1()

    (tmp_path / "client").touch()
    assert "association: the limit of 32 open files" in guest.wait_for("load ended")


def test_the_usual_soft_limit_does_not_bound_the_enbs(stack, tmp_path):
    script = f"ulimit -Hn 8192; ulimit -Sn 1024; {MMEMU} serve --sctp kernel --s1 {CORE[0]}"
    guest_on_tap(stack, f"{script} --log-level warning", tmp_path)
    plan = ["--enbs", 1100, "--ues", 10]
    done = program.run("load", "--sctp", "raw", "--mme", CORE[0], *plan, timeout=120)
    assert done.returncode == 0, done.stdout + done.stderr
