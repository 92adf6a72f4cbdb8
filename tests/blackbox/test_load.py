"""`mmemu load`, /v1/sim/loads and /v1/bulk."""

import json
import os
import pty
import signal
import socket
import subprocess

import pytest

import openapi
import program
from client import IMSI, imsi

FLOWS = {
    "attach": {"attach": 2},
    "attach-detach": {"attach": 2, "detach": 2},
    "attach-bearer-detach": {"attach": 2, "bearer-resource-allocation": 2, "detach": 2},
    "idle-service": {"attach": 1, "release": 2, "service-request": 2},
    "tau": {"attach": 1, "release": 1, "tau": 2},
    "handover": {"attach": 1, "handover": 2},
    "sms": {"attach": 1, "mo-sms": 2},
}


def load(server, *flags, status=0):
    """The report of `mmemu load --json`."""
    done = program.run("load", *server.client_flags(), "--json", *flags)
    assert done.returncode == status, done.stdout + done.stderr
    report = json.loads(done.stdout)
    openapi.validate_as(report, "Load")
    return report


def successes(report):
    return {name: tally["results"]["success"] for name, tally in report["procedures"].items()}


def failures(tally):
    return {(f["cause"] or {}).get("name", f["result"]): f["count"] for f in tally["failures"]}


def run_load(api, **plan):
    return api.post("/v1/sim/loads", plan, wait=True, status=201)


def registered(api):
    return api.get("/v1/status")["ues"]["registered"]


@pytest.fixture
def mme(start):
    return start(pcap=False)


def spawn(server, *flags, **options):
    line = [program.BINARY, "load", *server.client_flags(), *flags]
    return subprocess.Popen(line, stdout=subprocess.PIPE, env=program.environment(), **options)


@pytest.mark.parametrize("flow", FLOWS)
def test_each_flow_for_two_rounds(server, flow):
    report = load(server, "--ues", 20, "--rounds", 2, "--flow", flow)
    assert successes(report) == {name: 20 * count for name, count in FLOWS[flow].items()}
    done = dict(planned=40, started=40, succeeded=40, failed=0, pending=0, not_started=0)
    assert report["flows"] == done
    assert registered(server.api) == (0 if "detach" in flow else 20)
    challenges = server.api.events(type="nas").where(message="authentication-response")
    assert len(challenges) == 20 * FLOWS[flow]["attach"]


def test_s1_handover_and_switch_off_in_a_mix(server):
    flags = "--ues 40 --enbs 3 --flow handover=1,attach-detach=3 --s1-handover --switch-off"
    report = load(server, *flags.split())
    assert successes(report) == {"attach": 40, "handover": 10, "detach": 30}
    assert server.api.events().messages(type="s1ap").count("handover-notify") == 10
    assert "detach-accept" not in server.api.events().messages()


def test_the_defaults_do_not_overload_the_mme(mme):
    assert successes(load(mme, "--ues", 30000, "--enbs", 100)) == {"attach": 30000}
    assert registered(mme.api) == 30000


def test_shards_share_neither_ues_nor_enbs(mme):
    shards = [spawn(mme, "--ues", "100", "--enbs", "2", "--shard", f"{i}/3") for i in range(3)]
    assert all(b"Passed" in shard.communicate(timeout=30)[0] for shard in shards)
    assert sorted(ue["imsi"] for ue in mme.api.items("/v1/ues")) == [*map(imsi, range(1, 101))]
    attaches = mme.api.events(type="nas").where(message="attach-complete")
    assert {event["enb"] for event in attaches} == set(range(1001, 1007))


def test_keys_and_algorithms(mme):
    k, op, first = "11" * 16, "22" * 16, "001019000000000"
    mme.api.post("/v1/subscribers", {"imsi": first, "count": 5, "k": k, "op": op})
    flags = ["--ues", 5, "--imsi", first]
    assert load(mme, *flags, status=1)["flows"]["failed"] == 5
    load(mme, *flags, "--k", k, "--op", op, "--ciphering", "eea0", "--apn", "ims")
    ue = mme.api.get(f"/v1/ues/{first}")
    assert (ue["security"]["ciphering"], ue["bearers"][0]["apn"]) == ("eea0", "ims")
    load(mme, "--ues", 1, "--imsi", "001010123456789", "--algorithm", "xor")
    assert run_load(mme.api, ues=5, imsi=first)["passed"], "it takes the subscriber's keys"


@pytest.mark.parametrize(
    "flags, status",
    [
        ("", 1),
        ("--max-failures 2", 1),
        ("--max-failures 3", 0),
        ("--max-failures 14%", 1),
        ("--max-failures 15%", 0),
        ("--max-failures 3 --max-p99 1us", 1),
        ("--max-failures 3 --min-rate 10000000", 1),
    ],
)
def test_thresholds_set_the_exit_status(mme, flags, status):
    mme.api.rule("reject", {"message": "attach-request"}, cause=11, times=3)
    report = load(mme, "--ues", 20, *flags.split(), status=status)
    assert failures(report["procedures"]["attach"]) == {"plmn-not-allowed": 3}
    assert (report["passed"], len(report["violations"])) == (status == 0, status)


def test_the_text_report_names_causes(mme):
    mme.api.rule("reject", {"message": "attach-request"}, cause=11, times=3)
    text = program.run("load", *mme.client_flags(), "--ues", 20).stdout
    assert "3 rejected, emm cause 11 plmn-not-allowed" in text
    assert "17 of 20 flows succeeded" in text and "Failed: 3 of 20 procedures failed" in text


def test_a_rate_and_a_duration_give_the_count(mme):
    report = load(mme, "--ues", 50, "--rate", 1000, "--ramp", "100ms", "--duration", "200ms")
    assert report["flows"]["succeeded"] == 150
    assert sum(second["flows"] for second in report["series"]) == 150


def test_ctrl_c_still_reports_and_a_terminal_shows_progress(mme):
    terminal, other_end = pty.openpty()
    process = spawn(mme, "--rate", "100", "--duration", "1h", "--json", stderr=other_end)
    mme.api.post(f"/v1/ues/{imsi(2)}/wait", {"emm_state": "registered"})
    seen = b""
    while b"flows, 0 failed" not in seen:
        seen += os.read(terminal, 1000)
    process.send_signal(signal.SIGINT)
    report = json.loads(process.communicate(timeout=30)[0])
    os.close(terminal), os.close(other_end)
    assert (process.returncode, report["state"], report["passed"]) == (1, "stopped", False)
    assert report["flows"]["succeeded"] == registered(mme.api) >= 2


def test_it_gives_up_on_a_silent_mme(mme):
    mme.api.rule("drop", {"message": "attach-request"})
    report = load(mme, "--ues", 1000000, "--window", 5, "--patience", "100ms", status=1)
    assert (report["state"], report["detail"]) == ("failed", "the MME has stopped answering")
    assert report["procedures"]["attach"]["results"]["timeout"] == 5


def test_it_says_why_no_enb_is_set_up(mme):
    assert "refused S1 Setup" in load(mme, "--plmn", "999-99", status=1)["detail"]


def test_it_ends_where_there_is_no_mme():
    with socket.socket(type=socket.SOCK_DGRAM) as silent:
        silent.bind(("127.0.0.1", 0))
        mme = f"127.0.0.1/{silent.getsockname()[1]}"
        done = program.run("load", "--mme", mme, "--sctp", "udp", "--patience", "200ms")
    assert done.returncode == 1 and "could not reach an MME" in done.stdout


@pytest.mark.parametrize(
    "flags, hint",
    [
        ("--flow nap", "attach-detach"),
        ("--flow attach=0", "weight"),
        ("--shard 4/4", "from 0"),
        ("--ues 0", "from 1"),
        ("--ues 2 --shard 0/3", "more shards than UEs"),
        ("--imsi 999999 --ues 2", "only 1 IMSIs"),
        ("--flow handover --enbs 1", "2 eNBs"),
        ("--ramp 1s", "needs a rate"),
        ("--k 00", "32 hex digits"),
        ("--mme 127.0.0.1/x", "--mme must be"),
    ],
)
def test_wrong_usage(mme, flags, hint):
    done = program.run("load", *mme.client_flags(), *flags.split())
    assert done.returncode == 2 and hint in done.stderr


def test_the_life_of_a_load_in_the_api(mme):
    api = mme.api
    started = api.post("/v1/sim/loads", {"ues": 10, "rate": 200, "duration": "1h"}, status=201)
    path = f"/v1/sim/loads/{started['id']}"
    assert started["passed"] is None
    assert api.post("/v1/sim/loads", {"imsi": imsi(10)}, status=409)["pointer"] == "/imsi"
    api.post(f"/v1/ues/{imsi(10)}/wait", {"emm_state": "registered"})
    assert api.get(path, timeout="1ms")["state"] == "running"
    stopped = api.post(path + "/stop")
    assert stopped["state"] == "stopped" and stopped["flows"]["succeeded"] >= 10
    assert stopped["series"][0]["second"] == 0 and api.get(path, **{"from": 99})["series"] == []
    assert api.items("/v1/sim/loads") == [{**stopped, "series": []}]
    api.delete(path, status=204)
    api.get(path, status=404)


def test_a_reset_stops_loads(mme):
    mme.api.post("/v1/sim/loads", {"ues": 2000, "flow": "tau", "duration": "1h"})
    mme.api.post(f"/v1/ues/{imsi(1000)}/wait", {"emm_state": "registered"})
    status = mme.api.post("/v1/reset")
    assert (status["ues"]["total"], status["sim"]["ues"]) == (0, 0)
    assert mme.api.items("/v1/sim/loads") == []


def test_bulk_calls(api):
    assert run_load(api, ues=30)["passed"]

    def bulk(command, **more):
        result = api.post(f"/v1/bulk/{command}", {"imsi": IMSI, "count": 32, "window": 7, **more})
        assert (result["count"], result["unknown"], result["pending"]) == (30, 2, 0)
        return result

    assert bulk("release")["results"]["success"] == 30
    assert api.get("/v1/status")["ues"]["connected"] == 0
    assert bulk("page")["results"]["success"] == 30
    assert api.get("/v1/status")["ues"]["connected"] == 30
    match = {"message": "activate-dedicated-eps-bearer-context-request"}
    api.rule("reject", match, side="sim", cause=26, times=4)
    result = bulk("bearers", body={"qos": {"qci": 2}})
    assert (result["results"]["success"], failures(result)) == (26, {"insufficient-resources": 4})
    assert api.get(f"/v1/ues/{imsi(30)}/bearers/6")["qos"]["qci"] == 2
    wrong = {"imsi": IMSI, "count": 30, "body": {"type": "soon"}}
    assert api.post("/v1/bulk/detach", wrong, status=400)["pointer"] == "/body/type"
    assert bulk("detach")["results"]["success"] == 30 and registered(api) == 0


def test_a_bulk_call_ends_at_its_timeout(api):
    run_load(api, ues=10)
    api.rule("drop", {"message": "detach-request"})
    result = api.post("/v1/bulk/detach", {"imsi": IMSI, "count": 10, "window": 3}, timeout="50ms")
    assert (result["count"], result["pending"], result["not_started"]) == (0, 3, 7)
    api.advance("1m")


def test_max_ues_rejects_with_congestion(mme):
    mme.api.configure(limits={"max_ues": 30})
    report = run_load(mme.api, ues=50, window=1)
    assert failures(report["procedures"]["attach"]) == {"congestion": 20}
    assert "limits.max_ues" in mme.log()


def test_an_empty_pool_rejects_clearly(mme):
    mme.api.configure(apns=[{"name": "internet", "ipv4_pool": "10.9.0.0/28"}])
    size = mme.api.get("/v1/status")["pools"][0]["size"]
    [failure] = run_load(mme.api, ues=50)["procedures"]["attach"]["failures"]
    assert (failure["count"], failure["cause"]["name"]) == (50 - size, "esm-failure")
    assert failure["detail"] == "insufficient-resources"


def test_ten_rounds_give_everything_back(mme):
    assert run_load(mme.api, ues=1000, rounds=10, flow="attach-bearer-detach")["passed"]
    status = mme.api.get("/v1/status")
    assert status["ues"]["total"] == 1000, "only their GUTIs and keys are kept"
    assert {pool["used"] for pool in status["pools"]} == {0}
    assert status["ues"]["connected"] == status["ues"]["half_attached"] == 0
    assert status["bearers"]["total"] == status["pending_procedures"] == 0
    assert status["gateway"]["sessions"] == status["gateway"]["tunnels"] == 0


def test_beyond_its_capacity_the_mme_rejects_with_congestion(start, mme):
    """It is held still while a burst piles up in its socket."""
    ran = start(*mme.client_flags(), command="ran", pcap=False).api
    assert run_load(ran, ues=200, enbs=200)["passed"]
    mme.process.send_signal(signal.SIGSTOP)
    try:
        plan = {"imsi": imsi(1000), "ues": 40000, "enbs": 200, "window": 40000}
        plan["ue"] = {"timers": {"t3410": "1m"}}
        path = f"/v1/sim/loads/{ran.post('/v1/sim/loads', plan)['id']}"
        while ran.get(path, timeout="20ms")["flows"]["started"] < 40000:
            pass
    finally:
        mme.process.send_signal(signal.SIGCONT)
    mme.api.get("/healthz")
    assert set(failures(ran.get(path, wait=True)["procedures"]["attach"])) == {"congestion"}
    assert "the MME is overloaded" in mme.log()
    assert run_load(ran, ues=200)["passed"], "it has recovered"
