"""`mmemu run`: the language, its verdicts and reports, and remote MMEs and real UEs."""

import json
import signal
import socket
import subprocess
from datetime import datetime, timedelta
from xml.etree import ElementTree

import jsonschema
import pytest
import yaml

from client import IMSI
from program import BINARY, PATIENCE, ROOT, environment, run, verdicts

SCHEMA = json.loads((ROOT / "schemas" / "scenario.schema.json").read_text())

# Each follows an attach and release. None stands for a pass.
STEPS = [
    ("{expect: attach-request}, {expect: attach-accept}", None),
    (
        "{expect: attach-accept}, {expect: attach-request}",
        "expected attach-request within 1m, received attach-complete",
    ),
    (
        "{expect: attach-accept, fields: {esm: {ebi: 6}, t3412: 3240s}}",
        "fields.esm.ebi: expected 6, received 5\n            at ",
    ),
    ("{expect: attach-request, direction: uplink, verified: true}", "verified: expected true"),
    ("{expect: uplink-nas-transport, fields: {nas: {message: attach-complete}}}", "fields.nas."),
    ("{never: attach-accept}", "expected no attach-accept, received {"),
    ("{never: attach-accept}, {expect: attach-request}", None),
    ("{never: attach-request}, {expect: attach-accept}", "expected no attach-request"),
    ("{never: attach-accept, fields: {result: combined}}", None),
    ("{never: tracking-area-update-request, within: 10s}", None),
    ("{wait: 3235s}, {never: tracking-area-update-request, within: 10s}", "expected no tracking"),
    ("{wait: 54m}, {expect: tracking-area-update-accept, within: 1s}", None),
    ("{optional: [{expect: identity-request}, {expect: attach-reject}]}", None),
    ("{optional: [{expect: attach-request}, {expect: attach-reject}]}", "expected attach-reject"),
    ("{optional: [{expect: attach-accept}]}, {expect: attach-request}", None),
    (
        "{one_of: [{steps: [expect: attach-accept, expect: paging]}, {expect: attach-request}]}",
        None,
    ),
    ("{one_of: [{expect: attach-reject}, {expect: paging}]}", "no alternative fits"),
    ("{any_order: [{expect: attach-accept}, {expect: attach-request}]}", None),
    (
        "{any_order: [{expect: attach-complete}, {expect: attach-request}]}, "
        "{expect: attach-accept}",
        "expected attach-accept",
    ),
    ("{call: POST /v1/ues/$imsi/page}, {expect: attach-accept}", "expected attach-accept"),
    ("{call: GET /v1/ues/$imsi/bearers/9}", "status: expected 2xx, received 404"),
    ("{call: GET /v1/ues/$imsi, status: 404}", "status: expected 404, received 200"),
    ("{call: GET /v1/ues/$imsi, save: {x: /bearers/9}}", "/bearers/9: expected a value to save"),
    ("{repeat: 2, steps: [{expect: authentication-request}]}", "(2 of 2)\n    FAIL"),
    (
        "{repeat: {type: [imei, imsi]}, steps: [{call: POST /v1/ues/$imsi/identify, "
        "body: {type: $type}, reply: {identity: {imei: '*'}}}]}",
        "(type: imsi)\n    FAIL",
    ),
    ("{expect: tracking-area-update-request, after: 2h}", "but it came early"),
    ("{only: real, expect: attach-reject}", None),
    ("{one_of: [{only: real, expect: attach-reject}]}", None),
    ("{operator: switch-off}, {expect: detach-request, fields: {switch_off: true}}", None),
    (
        "{call: POST /v1/rules, body: {match: {imsi: $imsi, message: paging}, action: drop}}, "
        "{call: POST /v1/ues/$imsi/page}",
        'result: expected "success", received "timeout"',
    ),
]


@pytest.mark.parametrize("steps, reason", STEPS)
def test_steps(write, steps, reason):
    path = write(f"steps: [{{state: 2}}, {steps}]")
    jsonschema.validate(yaml.safe_load(path.read_text()), SCHEMA)
    done = run("run", path)
    assert (done.returncode, verdicts(done)) == ((1, ["fail"]) if reason else (0, ["pass"])), done
    assert (reason or "") in done.stdout


MISTAKES = [
    ("- expect: atach-request", 3, 'did you mean "attach-request"?'),
    ("- never: RRCConectionSetup", 3, 'did you mean "RRCConnectionSetup"?'),
    ("- expct: paging", 3, 'did you mean "expect"?'),
    ("- expect: paging\n  feilds: {}", 4, 'did you mean "fields"?'),
    ("- expect: paging\n  never: paging", 4, "are two steps"),
    ("- expect: paging\n  direction: uplink", 4, "never sent uplink"),
    ("- never: attach-reject\n  fields:\n    cuase: 3", 5, 'did you mean "cause"?'),
    ("- call: GET /v1/eus", 3, "no route /v1/eus"),
    ("- call: DELETE /v1/config", 3, "does not take DELETE"),
    ("- call: /v1/status", 3, "give GET, POST"),
    ("- call: POST /v1/ues/$imsi/bearers\n  body:\n    qos: {mbr_d: 1}", 5, '"mbr_dl"?'),
    ("- call: GET /v1/ues/$imsi/bearers/$ebi", 3, "no step has saved $ebi"),
    ("- repeat: 10001\n  steps: [wait: 1s]", 3, "a number from 1 to 10000"),
    ("- repeat: {a: [1], b: [2]}\n  steps: [wait: 1s]", 3, "a name with its values"),
    ("- operator: switch-on\n  await: never", 4, "true or false"),
    ("- wait: 5", 3, "give a duration"),
    ("- state: 5", 3, "unknown value"),
    ("- operator: swich-on", 3, 'did you mean "switch-on"?'),
    ("- optional:\n    - wait: 1s", 4, 'start with "expect"'),
    ("- steps:\n    - steps:\n        - only: both\n          wait: 1s", 5, "unknown value"),
    ("- attach-request", 3, "a step is a mapping"),
    ("- wait: 1s\n  wait: 2s", 4, "already on line 3"),
    ("config:\n  timer: {}", 4, 'did you mean "timers"?'),
    ("virtual_ue: {appn: x}", 3, 'did you mean "apn"?'),
    ("postamble:", 3, "takes a list of steps"),
]


def test_mistakes_are_named_before_anything_runs(write):
    good = write("steps: [state: 2]")
    paths = [
        write(f"steps:\n- state: 2\n{text}\n", f"{i}") for i, (text, *_) in enumerate(MISTAKES)
    ]
    done = run("run", good, *paths)
    assert (done.returncode, done.stdout) == (2, "")
    lines = done.stderr.splitlines()
    assert len(lines) == len(MISTAKES), done.stderr
    for said, path, (_, line, words) in zip(lines, paths, MISTAKES):
        assert said.startswith(f"mmemu: {path}:{line}: ") and words in said


@pytest.mark.parametrize("step", ["{expct: paging}", "{wait: 5}", "{operator: on}", "{state: 5}"])
def test_the_schema_refuses_mistakes(step):
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(yaml.safe_load(f"steps: [{step}]"), SCHEMA)


@pytest.mark.parametrize(
    "arguments, words",
    [
        ([], "name a scenario"),
        (["no-such"], "no file, folder or installed scenario"),
        (["10.3.4-e4", "--imsi", "12"], "6 to 15 digits"),
        (["10.3.4-e4", "--url", "localhost"], "the URL must be like"),
        (["10.3.4-e4", "--junit", "/nonexistent/x"], "cannot write"),
    ],
)
def test_wrong_usage(arguments, words):
    done = run("run", *arguments)
    assert done.returncode == 2 and words in done.stderr


def test_installed_scenarios_are_found_by_name(tmp_path):
    for name in "10.3.4-e4", "36.523-3/10.3.4-e4", "10.3.4-e4.yaml":
        listed = run("run", "--list", name, cwd=tmp_path).stdout.splitlines()
        assert [line.split()[0] for line in listed] == ["36.523-3/10.3.4-e4"]


def test_verdicts_in_junit_and_a_postamble_that_always_runs(write, tmp_path):
    last = "postamble: [{expect: paging, within: 1s}, {name: tidied, state: 1}]"
    write("title: <&>\nsteps: [state: 2]", "1")
    write(f"steps: [{{state: 3}}, {{expect: attach-accept, hex: '00'}}]\n{last}", "2")
    write(f"preamble: [expect: paging]\nsteps: [{{name: unreached, state: 2}}]\n{last}", "3")
    write(f"steps: [state: 1]\n{last}", "4")
    write("only: real\nsteps: [state: 2]", "10")
    done = run("run", tmp_path, "--junit", tmp_path / "junit.xml")
    assert done.returncode == 1
    assert verdicts(done) == ["pass", "fail", "inconclusive", "inconclusive", "skipped"]
    assert done.stdout.count("tidied") == 3 and "unreached" not in done.stdout

    suite = ElementTree.parse(tmp_path / "junit.xml").find("testsuite")
    counts = [suite.get(name) for name in ("tests", "failures", "errors", "skipped")]
    assert counts == ["5", "1", "2", "1"]
    assert [case[0].tag for case in suite] == ["system-out", "failure", "error", "error", "skipped"]
    assert suite[1][0].get("message").startswith('hex: expected "00", received "0742')
    assert "<&>" in suite[0].findtext("system-out")


INTRUSIVE = """
    config: {profile: ts-36.508, timers: {t3450: 1s}}
    steps:
      - {call: PATCH /v1/config, body: {name: changed}}
      - {call: POST /v1/rules, body: {match: {message: paging}, action: drop}}
      - state: 2
      - expect: attach-reject
        within: %s
    postamble:
      - {name: tidied, state: 1}
    """


def shared_state(api):
    ues = [ue["imsi"] for ue in api.items("/v1/ues", emm_state="registered")]
    virtual_ues = [ue["imsi"] for ue in api.items("/v1/sim/ues")]
    return api.get("/v1/config"), api.items("/v1/rules"), ues, virtual_ues


def test_a_remote_mme_is_left_as_it_was(server, api, ue, write):
    api.configure(timers={"t3485": "3s"}, security={"ciphering": ["eea2"]})
    api.rule("drop", {"imsi": "00102*"})
    before = shared_state(api)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        proxy = {"http_proxy": "http://127.0.0.1:%d" % closed.getsockname()[1], "no_proxy": ""}
        done = run("run", write(INTRUSIVE % "1s"), "--url", server.url + "/", env=proxy)
    assert verdicts(done) == ["fail"], done
    assert shared_state(api) == before


def test_a_password_that_could_not_be_restored_is_not_touched(server, api, write):
    before = api.configure(apns=[{"name": "internet", "pco": {"user": "u", "password": "p"}}])
    done = run("run", write(INTRUSIVE % "1s"), "--url", server.url)
    assert verdicts(done) == ["inconclusive"] and "password" in done.stdout
    assert api.get("/v1/config") == before


@pytest.mark.parametrize("remote", [False, True])
def test_ctrl_c_runs_the_postamble(start, write, remote):
    server = start() if remote else None
    before = remote and shared_state(server.api)
    path = write(INTRUSIVE % "10m")
    line = [BINARY, "run", path, path, "--real-time", *(["--url", server.url] if remote else [])]
    options = dict(stdout=subprocess.PIPE, text=True, env=environment(), start_new_session=True)
    with subprocess.Popen(line, **options) as process:
        next(line for line in process.stdout if "state 2" in line)
        process.send_signal(signal.SIGINT)
        output = process.stdout.read()
        assert process.wait(PATIENCE) == 1
    assert "interrupted" in output and "verdict: inconclusive" in output and "1 not run" in output
    assert [line.split()[0] for line in output.splitlines() if "tidied" in line] == ["ok"]
    assert not remote or shared_state(server.api) == before


def test_an_mme_with_a_token_and_subscribers_of_its_own(start, tmp_path):
    token = {"MMEMU_TOKEN": "a-token-for-this-test"}
    (tmp_path / "token").write_text("\ufeffa-token-for-this-test\r\n")
    server = start("--no-test-subscribers", env=token)
    line = ["run", "10.3.4-e4", "--url", server.url]
    assert run(*line, env=token).returncode == 0
    assert run(*line, "--token-file", tmp_path / "token", env={"MMEMU_TOKEN": "x"}).returncode == 0
    refused = run(*line)
    assert refused.returncode == 2 and "wants its token" in refused.stderr
    server.api.session.headers["Authorization"] = "Bearer " + token["MMEMU_TOKEN"]
    assert server.api.items("/v1/subscribers") == []
    server.stop()
    unreachable = run(*line)
    assert unreachable.returncode == 1 and "no reply from" in unreachable.stderr


def test_the_embedded_mme_takes_subscribers(write, tmp_path):
    (tmp_path / "sims.csv").write_text(f"imsi,k,opc\n999990000000001,{'1' * 32},{'2' * 32}\n")
    path = write("steps: [call: GET /v1/subscribers/999990000000001]")
    assert verdicts(run("run", path, "--subscribers", tmp_path / "sims.csv")) == ["pass"]


@pytest.fixture
def real_ue(start, server):
    """The flags for a UE in another process, which the MME cannot tell from a real one."""
    ran = start(*server.client_flags(), command="ran")
    ran.api.post("/v1/sim/ues", {"imsi": IMSI})
    command = f"""
        echo "operator: $MMEMU_ACTION"
        case $MMEMU_ACTION in
        switch-on) route=attach key=force ;;
        switch-off) route=detach key=switch_off ;;
        remove-power) route=detach key=remove_power ;;
        esac
        curl -sf --noproxy '*' -o /dev/null -d "{{\\"$key\\": true}}" \\
            "{ran.url}/v1/sim/ues/$MMEMU_IMSI/$route?wait=false"
        """
    return ["--url", server.url, "--imsi", IMSI, "--operator", command]


def test_the_same_files_run_on_a_real_ue(real_ue, api):
    names = "4.5.2-state-2", "4.5.4-state-4", "tcid12-extended-qos", "10.3.2-e1", "10.3.2-e1-ims"
    done = run("run", *names, *real_ue)
    assert (done.returncode, verdicts(done)) == (0, ["pass"] * 4 + ["skipped"]), done.stdout
    assert done.stdout.count("\noperator: switch-on") == 5  # one is to learn its capabilities
    assert "skip  --> RRCConnectionRequest" in done.stdout
    assert api.items("/v1/sim/ues") == [] and not api.events(side="sim")


def test_time_is_advanced_only_for_a_virtual_ue(server, api, write):
    def clock():
        return datetime.fromisoformat(api.advance("0s")["time"].rstrip("Z"))

    before = clock()
    assert verdicts(run("run", write("steps: [wait: 1h]"), "--url", server.url)) == ["pass"]
    assert clock() - before >= timedelta(hours=1)
    done = run("run", write("steps: [wait: 300ms]"), "--url", server.url, "--imsi", IMSI)
    assert float(done.stdout.split("pass (")[1].split()[0]) >= 0.3


def test_prompts_and_operators_that_fail(server, write):
    path = write("steps: [{operator: switch-off}, {operator: plug in the aerial, only: real}]")
    line = ["run", path, "--url", server.url, "--imsi", IMSI]
    answered = run(*line, input="\n\n")
    assert verdicts(answered) == ["pass"]
    assert "switch the UE off, then press" in answered.stderr and "aerial" in answered.stderr
    for flags, words in ([], "give --operator"), (["--operator", "exit 3"], "status 3"):
        done = run(*line, *flags)
        assert verdicts(done) == ["inconclusive"] and words in done.stdout
