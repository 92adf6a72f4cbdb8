"""5% of the packets between two network namespaces are lost, in each direction."""

import json
import re

import pytest

import netns
import program

CORE, RADIO = "198.51.100.1", "198.51.100.2"
UES, ROUNDS = 60, 2
FLOWS = "attach-detach=1,attach-bearer-detach=1,idle-service=1,tau=1,handover=1"

# Every twentieth, so that no run loses more or less by chance.
LOSS = """table ip loss { chain in { type filter hook input priority 0;
    iifname "veth0" numgen inc mod 20 == 7 counter drop; }; }"""


def lost(namespace):
    return int(re.search(r"packets (\d+)", namespace.run("nft", "list", "ruleset").stdout)[1])


@pytest.mark.parametrize("handover", [[], ["--s1-handover"]], ids=["x2", "s1"])
def test_every_procedure_succeeds(start, handover):
    netns.require()
    with netns.Namespace() as core, netns.Namespace() as radio:
        netns.veth(core, [f"{CORE}/24"], radio, [f"{RADIO}/24"])
        for side in core, radio:
            side.run("nft", "-f", "-", input=LOSS)
        with start("--s1", f"{CORE}:0", "--gtpu", CORE, prefix=core.prefix, pcap=False) as mme:
            plan = ["--ues", UES, "--rounds", ROUNDS, "--flow", FLOWS, *handover]
            done = program.run(
                "load", *mme.client_flags(), *plan, "--rate", 100, "--json", prefix=radio.prefix
            )
            assert done.returncode == 0, done.stdout + done.stderr
            assert lost(core) >= 5 and lost(radio) >= 5

    report = json.loads(done.stdout)
    assert report["flows"]["succeeded"] == UES * ROUNDS
    assert {"attach", "detach", "tau", "service-request", "handover"} <= set(report["procedures"])
    assert not any(tally["failures"] for tally in report["procedures"].values())
