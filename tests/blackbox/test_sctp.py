"""The SCTP layer on the kernel that this host is not, and between hosts."""

import os
import shlex
import socket
from pathlib import Path

import pytest

import netns
import uml

BUILD = Path(os.environ.get("MMEMU", Path(__file__).parents[2] / "build/mmemu")).resolve().parent
ECHO = BUILD / "sctp_echo"
NEAR, FAR = ["10.9.0.1/24", "fd09::1/64"], ["10.9.0.2/24", "fd09::2/64"]
ECHOED = "echoed 500\n"
ABORTED = "down after 500: the peer aborted the association\n"


def host_has_sctp():
    try:
        socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_SCTP).close()
    except OSError:
        return False
    return True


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
    transport = "raw" if host_has_sctp() else "kernel"
    program = shlex.quote(str(BUILD / "test_sctp"))
    # Forking is slow in the guest, but usrsctp's state would outlive a test without it.
    settings = f"MMEMU_TEST_TRANSPORT={transport} CK_FORK={'yes' if transport == 'raw' else 'no'}"
    done = uml.run(f"{settings} {program}", sctp=transport == "kernel")
    assert done.returncode == 0 and "SKIPPED" not in done.stdout, done.stdout


def test_kernel_against_raw_in_both_roles(near):
    """The guest is the kind of kernel that the host is not."""
    uml.require()
    here, there = ("kernel", "raw") if host_has_sctp() else ("raw", "kernel")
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
