"""The Python package: what it lets pass, what it refuses, and what a failed test leaves."""

import re
import shutil
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import pytest

import tshark
from client import IMSI
from program import BINARY, ROOT, environment, run

sys.path.insert(0, str(ROOT / "python"))
import mmemu  # noqa: E402

OTHER = "001010000000002"


@pytest.fixture
def bench(server):
    return mmemu.Client(server.url)


def python(*arguments, cwd=None, **variables):
    return subprocess.run(
        [sys.executable, "-m", *map(str, arguments)],
        cwd=cwd,
        env=environment({"MMEMU": str(BINARY), **variables}),
        capture_output=True,
        text=True,
    )


def pip_install(source, target):
    done = python("pip", "install", "--no-index", "--no-cache-dir", "--target", target, source)
    assert done.returncode == 0, done.stderr
    return target


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    return pip_install(ROOT / "python", tmp_path_factory.mktemp("site"))


def test_calls_take_keywords_and_replies_have_attributes(bench):
    bench.sim_ue(IMSI).attach()
    ue = bench.ue(IMSI)
    bearer = ue.add_bearer(qos={"qci": 1, "gbr_dl": "64 kbps"})
    assert (bearer.ebi, bearer["ebi"], bearer.qos.gbr_dl) == (6, 6, 64000)
    assert ue.get_bearer(6).state == "active"
    assert ue.send_nas(hex=b"\x07\x55\x02", await_="identity-response").answer
    assert ue.send_nas(message="identity-request", identity_type="imei").result == "success"
    assert ue.expect("emm", type="state").from_ == "deregistered"
    assert bench.patch_config(timers={"t3485": "1s"}).timers.t3485 == "1s"
    assert bench.patch_config(timers=None).timers.t3485 == "8s"
    assert bench.add_subscribers(ROOT / "examples/subscribers.csv").added > 0

    bench.start_load(ues=150, imsi="001010000001000", wait=True)
    assert len({each.imsi for each in bench.list_ues(imsi="001010000001")}) == 150


def test_a_misspelt_name_is_never_a_verdict(bench):
    bench.sim_ue(IMSI).attach()
    ue = bench.ue(IMSI)
    mistakes = {
        "mbr_dl": lambda: ue.add_bearer(qos={"mbr_d": 1}),
        "attach-reject": lambda: ue.never("attach-rejct"),
        "congestion": lambda: ue.never("attach-reject", {"cause": "congestoin"}),
        "qci": lambda: ue.expect("attach-accept", {"esm": {"qos": {"qcii": 9}}}),
        "emm_state": lambda: ue.wait_for(emm_stat="registered"),
    }
    for meant, call in mistakes.items():
        with pytest.raises(mmemu.ApiError, match=f"did you mean .?{meant}") as caught:
            call()
        assert caught.value.status == 400 and not isinstance(caught.value, AssertionError)
    with pytest.raises(TypeError, match="qso"):
        ue.add_bearer(qso={})
    with pytest.raises(AttributeError, match="did you mean 'emm_state'"):
        ue.get().emm_stat
    with pytest.raises(ValueError, match="rejected"):
        ue.add_bearer(expect="reject")
    with pytest.raises(ValueError, match="no duration"):
        ue.never("attach-reject", within="10")
    assert len(ue.list_bearers()) == 1


def test_never_refuses_what_could_not_come(bench):
    ue = bench.ue(IMSI)
    with pytest.raises(mmemu.ApiError, match="never sent uplink"):
        ue.never("attach-accept", direction="uplink")
    with pytest.raises(mmemu.ApiError, match="about no UE"):
        ue.never("write-replace-warning-request")
    ue.never("attach-accept", direction="downlink")
    ue.never("initial-ue-message")
    ue.never("t3450", type="timer")
    bench.never("write-replace-warning-request")


def test_a_procedure_raises_unless_it_ends_as_expected(bench):
    bench.add_rule(match={"message": "attach-request"}, action="reject", cause=22, times=4)
    phone = bench.sim_ue(IMSI)
    with pytest.raises(mmemu.ProcedureError, match="rejected.*congestion") as caught:
        phone.attach()
    assert caught.value.reply.cause.code == 22
    assert phone.attach(force=True, expect="rejected").cause.name == "congestion"
    assert phone.attach(force=True, expect="failure").result == "rejected"
    with pytest.raises(mmemu.ProcedureError, match="expected timeout"):
        phone.attach(force=True, expect="timeout")
    with pytest.raises(mmemu.ProcedureError, match="expected failure, but the result is success"):
        phone.attach(force=True, expect="failure")

    bench.add_rule(match={"message": "identity-response"}, action="drop")
    started = bench.ue(IMSI).identify(wait=False)
    with pytest.raises(mmemu.ProcedureError, match="pending"):
        bench.get_procedure(started.id, timeout="1ms", expect="failure")
    bench.advance_clock(by="1m")
    bench.get_procedure(started.id, expect="timeout")

    with pytest.raises(mmemu.ProcedureError, match="the bulk call.*unknown"):
        bench.release_ues(imsi=OTHER, count=1)
    with pytest.raises(mmemu.ProcedureError, match="the load.*1 of 1 procedures failed"):
        bench.start_load(imsi="999990000000001", ues=1, wait=True)


def test_expect_and_never_read_from_a_cursor(server, bench):
    server.api.attach(OTHER)
    bench.never("attach-request")  # it came before this client's first request
    bench.sim_ue(IMSI).attach()
    ue = bench.ue(IMSI)
    with pytest.raises(mmemu.JournalError, match="security-mode-command came after all"):
        ue.never("security-mode-command")
    with pytest.raises(mmemu.JournalError, match="(?s)no attach-accept with.*not this.*==> attach"):
        ue.expect("attach-accept", {"t3412": "1m"}, within=0)
    ue.expect("activate-default-eps-bearer-context-request", {"ebi": 5, "qos": {"qci": 9}})
    bench.ue(IMSI).never("security-mode-command")
    with pytest.raises(mmemu.JournalError, match="no attach-accept"):
        bench.ue(IMSI).expect("attach-accept", within="10ms")
    assert bench.expect("attach-accept", {"t3412": "3240s"}).imsi == IMSI  # a cursor of its own

    ue.forget()
    ue.never("attach-complete")
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(ue.never, "identity-request", within="1m")
        while not server.api.get("/v1/status")["waiting_requests"]:
            assert not waiting.done()
        ue.identify()
        assert isinstance(waiting.exception(), mmemu.JournalError)


def test_a_discarded_or_lost_message_proves_nothing(server, bench):
    bench.sim_ue(IMSI).attach()
    ue = bench.ue(IMSI)
    bench.add_rule(
        side="sim", match={"message": "modify-eps-bearer-context-accept"}, action="corrupt-mac"
    )
    ue.modify_bearer(5, qos={"qci": 8}, wait=False)
    bench.expect("modify-eps-bearer-context-accept", discarded=True)
    with pytest.raises(mmemu.JournalError, match="discarded"):
        ue.expect("modify-eps-bearer-context-accept", within=0)

    server.api.post("/v1/reset")
    with pytest.raises(mmemu.JournalError, match="were lost"):
        ue.never("attach-request")
    bench.reset()
    ue.never("attach-request")


def test_the_plugin_starts_a_server_and_keeps_the_evidence_of_a_failure(installed, tmp_path):
    manual = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    (tmp_path / "test_manual.py").write_text("\n".join(manual))
    (tmp_path / "test_it.py").write_text(
        textwrap.dedent(
            f"""
            def test_fails(bench):
                bench.sim_ue("{IMSI}").attach()
                bench.ue("{IMSI}").never("attach-accept")
            """
        )
    )
    done = python("pytest", "-q", cwd=tmp_path, PYTHONPATH=str(installed))
    tests = sum(text.count("def test_") for text in manual)
    assert tests and f"1 failed, {tests} passed" in done.stdout, done.stdout
    assert "<== attach-accept" in done.stdout
    capture, ladder = sorted((tmp_path / "mmemu-evidence").iterdir())
    assert "==> attach-complete" in ladder.read_text()
    assert "0x43" in tshark.values(capture, "nas_eps.nas_msg_emm_type")


def test_the_plugin_uses_a_running_server_beside_the_old_example(installed, server, tmp_path):
    shutil.copytree(ROOT / "tests/compatibility/releases/d269a88/examples", tmp_path / "old")
    test = f"def test_it(bench):\n    bench.sim_ue('{OTHER}').attach()\n"
    (tmp_path / "old/test_new.py").write_text(test)
    done = python("pytest", "-q", cwd=tmp_path, PYTHONPATH=str(installed), MMEMU_URL=server.url)
    assert "5 passed" in done.stdout, done.stdout
    assert server.api.get(f"/v1/ues/{OTHER}")["emm_state"] == "registered"


def test_it_installs_from_a_git_url_and_a_type_checker_finds_mistakes(tmp_path):
    shutil.copytree(ROOT / "python", tmp_path / "repository/python")
    git = "git init -q && git add . && git -c user.name=t -c user.email=t@t commit -qm t"
    subprocess.run(git, shell=True, cwd=tmp_path / "repository", check=True)
    url = f"git+file://{tmp_path}/repository#subdirectory=python"
    site = pip_install(url, tmp_path / "site")
    assert (site / f"mmemu-{run('--version').stdout.split()[1]}.dist-info").is_dir()

    (tmp_path / "use.py").write_text(
        textwrap.dedent(
            """\
            import mmemu
            ue = mmemu.Client().ue("1")
            rate: int = ue.get_bearer(5).qos.mbr_dl
            ue.add_bearer(qos={"qci": 1, "mbr_dl": "1 Gbps"}, expect="rejected")
            ue.add_bearer(qos={"qcii": 1})
            ue.detach(type="imsy")
            ue.get().emm_stat
            """
        )
    )
    done = python("mypy", "--strict", "use.py", cwd=tmp_path, PYTHONPATH=str(site))
    assert re.findall(r"^use.py:(\d): error", done.stdout, re.M) == ["5", "6", "7"], done.stdout


def test_a_server_that_cannot_start_or_be_reached_says_why(monkeypatch):
    monkeypatch.setenv("MMEMU", str(BINARY))
    with pytest.raises(RuntimeError, match="plnm"), mmemu.serve("--plnm", "001-01"):
        pass
    with mmemu.serve("--plmn", "999-70") as url:
        assert mmemu.Client(url).get_config().plmn == "999-70"
    with pytest.raises(ConnectionError, match="no mmemu answers"):
        mmemu.Client(url).get_status()
