"""`mmemu load` in several parts, with each UE's own keys, and its reports for CI."""

import json
import math
import os
import signal
import subprocess
import xml.etree.ElementTree as ElementTree
from collections import Counter
from pathlib import Path

import pytest

import openapi
import program
from client import IMSI
from test_load import failures, load, mme, registered, spawn, successes  # noqa: F401


def merge(tmp_path, reports, *flags):
    """They come in one file, among other lines, as in the logs of pods."""
    lines = ["a warning", '{"level": "warning"}', *(json.dumps(each, indent=2) for each in reports)]
    (tmp_path / "logs").write_text("\n".join(lines))
    return program.run("load", "--merge", tmp_path / "logs", *flags)


def test_workers_share_the_plan_and_give_one_report(mme):  # noqa: F811
    mme.api.rule("reject", {"message": "attach-request"}, cause=22, times=10)
    flags = "--ues 200 --shard 1/2 --enbs 4 --rate 5000 --workers 3 --max-failures 9".split()
    report = load(mme, *flags, status=1)
    assert successes(report) == {"attach": 90} and registered(mme.api) == 90
    assert failures(report["procedures"]["attach"]) == {"congestion": 10}
    assert report["violations"] == ["10 of 100 procedures failed"]
    assert (report["plan"]["rate"], report["flows"]["planned"]) == (5000, 100)
    assert sum(second["procedures"] for second in report["series"]) == 100
    attaches = mme.api.events(type="procedure", message="attach")
    assert {event["enb"] for event in attaches} == {1005, 1006, 1007, 1008}
    assert {int(event["imsi"][5:]) for event in attaches} == set(range(101, 201))


@pytest.mark.parametrize("killed", [False, True])
def test_workers_stop_together(mme, killed):  # noqa: F811
    flags = "--workers 2 --ues 10 --flow attach-detach --rate 100 --duration 1h --json".split()
    with spawn(mme, *flags, stderr=subprocess.PIPE) as process:
        for enb in 1001, 1002:
            mme.api.wait_event(enb=enb, message="attach-complete")
        workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
        if killed:
            os.kill(int(workers[1]), signal.SIGKILL)
        else:
            process.send_signal(signal.SIGINT)
        output, errors = process.communicate(timeout=program.PATIENCE)
    assert process.returncode == 1
    assert not any(Path(f"/proc/{worker}").exists() for worker in workers)
    if killed:
        assert b"worker 2: it gave no report" in errors
    else:
        assert json.loads(output)["state"] == "stopped"


def test_reports_merge_by_their_histograms(mme, tmp_path):  # noqa: F811
    fast = load(mme, "--ues", "200", "--shard", "0/2")
    slow = load(mme, "--ues", "200", "--shard", "1/2")
    attach = slow["procedures"]["attach"]
    attach["histogram_us"] = {"63": 85, "4194303": 15}
    attach["latency_ms"].update(max=4194.303, mean=600)
    slow["start_unix_us"] = fast["start_unix_us"] + 2_000_000

    done = merge(tmp_path, [slow, fast], "--json", "--max-p99", "4s")
    report = json.loads(done.stdout)
    openapi.validate_as(report, "Load")
    assert done.returncode == 1 and "p99 of attach is 4194.303 ms" in report["violations"][0]
    both = Counter(attach["histogram_us"]) + Counter(fast["procedures"]["attach"]["histogram_us"])
    ranked = sorted(map(int, both.elements()))
    latency = report["procedures"]["attach"]["latency_ms"]
    for percent in 50, 90, 95, 99:
        assert latency[f"p{percent}"] == ranked[math.ceil(2 * percent) - 1] / 1000
    mean = (600 + fast["procedures"]["attach"]["latency_ms"]["mean"]) / 2
    assert latency["mean"] == pytest.approx(mean, abs=0.001)
    assert report["duration_ms"] == pytest.approx(2000 + slow["duration_ms"])
    assert sum(second["flows"] for second in report["series"][2:]) >= 100
    assert report["flows"]["planned"] == report["flows"]["succeeded"] == 200
    assert merge(tmp_path, [slow, fast]).stdout.endswith("Passed\n")

    broken = {**slow, "flows": {**slow["flows"], "failed": -1}}
    for reports, why in [
        ([fast], "1 of the 2 shards"),
        ([fast, fast], "the same UEs"),
        ([fast, broken], "missing or wrong"),
        ([fast, {**slow, "state": "running"}], "has not ended"),
        ([fast, {**slow, "plan": {**slow["plan"], "flow": "tau"}}], "different flows"),
        ([], "no report"),
    ]:
        done = merge(tmp_path, reports)
        assert done.returncode == 2 and why in done.stderr


def test_each_ue_has_the_keys_of_its_row(start, tmp_path):
    imsis = [f"00101{n**3:010}" for n in (90, 5, 700, 31, 2)]
    sims = tmp_path / "sims.csv"
    sims.write_text("imsi,k,opc\n" + "".join(f"{i},{i:a>32},{i:b>32}\n" for i in imsis))
    server = start("--subscribers", sims, "--no-test-subscribers", pcap=False)
    load(server, "--subscribers", sims, "--imsi", "001010000000009", "--ues", "2")
    assert sorted(ue["imsi"] for ue in server.api.items("/v1/ues")) == sorted(imsis)[1:3]
    assert successes(load(server, "--subscribers", sims, "--workers", "2")) == {"attach": 5}
    assert registered(server.api) == 5
    load(server, "--imsi", imsis[0], "--ues", "1", status=1)

    command = ["load", *server.client_flags(), "--ues", "6"]
    assert "has only 5 subscribers" in program.run(*command, "--subscribers", sims).stderr
    assert "6 UEs" in program.run(*command, env={"MMEMU_SUBSCRIBERS": str(sims)}).stdout


def test_each_threshold_has_a_line_a_test_case_and_a_row(mme, tmp_path):  # noqa: F811
    mme.api.rule("reject", {"message": "attach-request"}, cause=22, times=1)
    junit, page = tmp_path / "junit.xml", tmp_path / "load.html"
    flags = "--ues 20 --flow attach-detach --max-p99 1h --min-rate 1".split()
    done = program.run("load", *mme.client_flags(), *flags, "--junit", junit, "--report", page)
    assert done.returncode == 1
    verdicts = [line.split(":")[0] for line in done.stdout.splitlines()[-4:]]
    assert verdicts == ["Met", "Met", "Failed", "Met"]
    cases = {c.get("name"): c.find("failure") for c in ElementTree.parse(junit).iter("testcase")}
    assert list(cases) == ["max-p99 attach", "max-p99 detach", "max-failures", "min-rate"]
    assert [c.text for c in cases.values() if c is not None] == ["1 of 39 procedures failed"]
    html = page.read_text()
    assert "Load failed" in html and "emm cause 22 congestion" in html
    assert html.count("<svg") == 3 and "nan" not in html.split("</style>")[1]
    assert "<script" not in html and "http" not in html.replace("http-equiv", "")

    program.run("load", *mme.client_flags(), "--plmn", "999-70", "--junit", junit)
    assert "refused S1 Setup" in ElementTree.parse(junit).find(".//failure").text


def test_the_default_enbs_do_not_clash_and_a_real_clash_is_named(mme):  # noqa: F811
    mme.api.attach(IMSI)
    load(mme, "--ues", "50")
    assert not mme.api.events(message="enb-replaced")
    flags = "--first-enb 1 --ues 100 --rate 100 --flow attach-detach".split()
    report = load(mme, *flags, status=1)
    assert "another eNB has the same id" in report["violations"][0]
    assert "same id" in mme.api.events(message="enb-replaced")[0]["text"]
