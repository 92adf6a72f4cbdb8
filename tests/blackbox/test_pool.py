"""An MME pool of several processes, and virtual eNBs in another."""

import json

import pytest

import program
from client import imsi

CAPACITIES = [10, 20, 30]


@pytest.fixture
def pool(start):
    mmes = [start("--sctp", "udp", pcap=False) for _ in CAPACITIES]
    for code, (mme, capacity) in enumerate(zip(mmes, CAPACITIES), 1):
        mme.api.configure(mme_code=code, relative_capacity=capacity)
    return mmes


def flags_for(mmes):
    flags = ["--sctp", "udp"]
    for mme in mmes:
        _, address, _, udp_port = mme.client_flags()
        flags += ["--mme", f"{address}/{udp_port}"]
    return flags


def ues_of(mme):
    return {ue["imsi"] for ue in mme.api.items("/v1/ues", emm_state="registered", limit=1000)}


def test_a_load_is_spread_by_relative_capacity(pool):
    done = program.run("load", *flags_for(pool), "--ues", 600, "--enbs", 5, "--json")
    assert json.loads(done.stdout)["passed"]
    assert [len(ues_of(mme)) for mme in pool] == [100, 200, 300]


def test_ues_return_to_their_mme_and_leave_one_that_is_killed(start, pool):
    ran = start(*flags_for(pool), command="ran", pcap=False).api

    def run_load(flow):
        return ran.post("/v1/sim/loads", {"ues": 120, "enbs": 2, "flow": flow}, wait=True)

    assert run_load("attach")["passed"]
    homes = [ues_of(mme) for mme in pool]
    assert [len(ues) for ues in homes] == [20, 40, 60]
    for flow in "idle-service", "tau", "handover":
        report = run_load(flow)
        assert report["passed"] and "attach" not in report["procedures"]
    assert [ues_of(mme) for mme in pool] == homes

    after = ran.mark()
    pool[2].kill()
    for enb in 1, 2:  # anything that is sent shows at once that it is gone
        ran.post(f"/v1/sim/enbs/{enb}/s1ap", {"mme": 2, "hex": "00"})
        ran.wait_event(after=after, type="state", enb=enb)
    [failure] = run_load("idle-service")["procedures"]["service-request"]["failures"]
    assert (failure["count"], failure["cause"]["code"]) == (60, 9)
    for attach in ran.items("/v1/procedures", type="attach", result="pending"):
        ran.succeeds("GET", f"/v1/procedures/{attach['id']}")
    assert run_load("idle-service")["passed"]
    survivors = [ues_of(mme) for mme in pool[:2]]
    assert survivors[0] | survivors[1] == {imsi(number) for number in range(1, 121)}
    assert [len(ues) for ues in survivors] == [40, 80]
