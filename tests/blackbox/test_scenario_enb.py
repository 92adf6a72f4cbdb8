"""`mmemu run` with an eNB as the subject. tests/verdicts spoils its messages one by one."""

import json

import jsonschema
import pytest
import yaml

from client import IMSI, imsi
from program import ROOT, run

SCHEMA = json.loads((ROOT / "schemas" / "scenario.schema.json").read_text())
RESET = "{call: POST /v1/enbs/$enb/reset}"
WITHOUT_UE, WITH_UE = "8.7.5.2-mme-configuration-update", "8.6.2-nas-transport"


def sends(message, **fields):
    body = {"message": message, **fields}
    return json.dumps({"call": "POST /v1/sim/enbs/$enb/s1ap", "body": body})


def rule(message, action, **keys):
    body = {"match": {"message": message}, "action": action, **keys}
    return json.dumps({"call": "POST /v1/sim/rules", "body": body})


def verdicts(done):
    return [part.split()[0] for part in done.stdout.split("verdict: ")[1:]]


IDS = {"mme_ue_id": "$mme_ue_id", "enb_ue_id": "$enb_ue_id"}
REFUSED_BEARER = "{call: POST /v1/ues/$imsi/bearers, reply: {result: rejected}}"
ITEM = {"e_rabs": {"0": {"criticality": "reject"}}}

# Steps that pass outside strict mode, and the reason that strict mode gives.
FAULTS = [
    (sends("error-indication", cause="semantic-error"), "no step allows the eNB's error-ind"),
    (sends("error-indication"), "has neither a cause nor criticality diagnostics"),
    (sends("overload-stop"), "is a message that only an MME sends"),
    (sends("ue-context-modification-response", **IDS), "answers no open request"),
    (sends("nas-delivery-indication", mme_ue_id=9, enb_ue_id=9), "9 and 9, which are no pair"),
    (f"{rule('reset-acknowledge', 'duplicate')}, {RESET}", "answers no open request"),
    (f"{rule('e-rab-setup-request', 'reject')}, {REFUSED_BEARER}", "allows the eNB's e-rab-setup"),
    (
        rule("e-rab-setup-response", "patch", patch=ITEM) + ", {call: POST /v1/ues/$imsi/bearers}",
        "the criticality reject, and not ignore",
    ),
    (
        f"{rule('ue-context-release-complete', 'drop')}, "
        "{call: 'POST /v1/ues/$imsi/release?wait=false'}",
        "the eNB did not answer within s1_guard",
    ),
    ("{operator: restart-enb}", "no step allows the eNB's s1-setup-request"),
    ("{operator: release-ue, with: {cause: radio-connection-with-ue-lost}}", "release-request"),
]


@pytest.mark.parametrize("steps, reason", FAULTS, ids=[reason for _, reason in FAULTS])
def test_strict_mode_fails_what_no_step_allows(server, tmp_path, steps, reason):
    for name, strict in ("lenient", "false"), ("strict", "true"):
        text = f"{{subject: enb, strict: {strict}, preamble: [{{state: 3}}], steps: [{steps}]}}"
        jsonschema.validate(yaml.safe_load(text), SCHEMA)
        (tmp_path / f"{name}.yaml").write_text(text)
    done = run("run", tmp_path / "lenient.yaml", tmp_path / "strict.yaml", "--url", server.url)
    assert verdicts(done) == ["pass", "fail"] and reason in done.stdout, done.stdout


def test_the_scenarios_for_enbs_are_skipped_unless_one_is_named(server):
    done = run("run", "36.413", "--url", server.url, "--imsi", IMSI)
    assert set(verdicts(done)) == {"skipped"} and "name one with --enb" in done.stdout


def test_a_real_enb_without_a_ue(server, api, tmp_path):
    api.post("/v1/sim/enbs", {"id": 7})
    api.attach(imsi(2))  # a UE that is none of the run's business
    flags = "--url", server.url, "--enb", "auto", "--report", tmp_path
    done = run("run", WITHOUT_UE, WITH_UE, "4.5.2-state-2", *flags)
    assert verdicts(done) == ["pass", "skipped", "skipped"], done.stdout
    assert "name one with --imsi or --device" in done.stdout
    assert "mme-configuration-update-acknowledge" in (tmp_path / "index.html").read_text()
    assert api.get("/v1/sim/enbs/7")["ready"]

    api.post("/v1/sim/enbs", {"id": 8})
    done = run("run", WITHOUT_UE, "--url", server.url, "--enb", "auto")
    assert verdicts(done) == ["inconclusive"] and "several eNBs" in done.stdout


def test_auto_is_the_enb_of_the_ue_whose_older_connection_is_known(server, api, tmp_path):
    for enb in 7, 8:
        api.post("/v1/sim/enbs", {"id": enb})
    api.post(f"/v1/sim/ues/{IMSI}/attach", {"enb": 8})
    (tmp_path / "case.yaml").write_text(
        "subject: enb\nstrict: true\nsteps:\n"
        "  - {call: GET /v1/enbs/$enb, reply: {id: 8}}\n"
        "  - {call: POST /v1/sim/ues/$imsi/release, only: real}\n"
    )
    done = run("run", tmp_path / "case.yaml", "--url", server.url, "--imsi", IMSI, "--enb", "auto")
    assert verdicts(done) == ["pass"], done.stdout


def test_a_command_starts_an_enb_that_is_not_connected(server):
    command = f"""[ $MMEMU_ACTION = restart-enb ] &&
        curl -sf --noproxy '*' {server.url}/v1/sim/enbs -d '{{"id": '$MMEMU_ENB'}}'"""
    done = run("run", WITHOUT_UE, "--url", server.url, "--enb", "411", "--operator", command)
    assert verdicts(done) == ["pass"], done.stdout


def test_the_virtual_enb_is_removed_afterwards(server, api):
    assert verdicts(run("run", WITH_UE, "--url", server.url)) == ["pass"]
    assert api.items("/v1/sim/enbs") == []


@pytest.mark.parametrize(
    "text, mistake",
    [
        ("{subject: gnb, steps: [{wait: 1s}]}", "gnb"),
        ("{steps: [{operator: restart-enb}]}", 'needs "subject: enb"'),
        ("{virtual_enb: {tac: 2}, steps: [{wait: 1s}]}", 'needs "subject: enb"'),
        ("{subject: enb, virtual_enb: {faults: [keeps-context]}, steps: [{wait: 1s}]}", "keeps-"),
        (f"{{steps: [{RESET}]}}", "enb"),
    ],
)
def test_mistakes(tmp_path, text, mistake):
    (tmp_path / "case.yaml").write_text(text)
    done = run("run", "--list", tmp_path / "case.yaml")
    assert done.returncode == 2 and mistake in done.stderr.split("case.yaml")[1]


def test_a_bad_id():
    done = run("run", WITHOUT_UE, "--enb", "0x19B")
    assert done.returncode == 2 and "--enb takes an id" in done.stderr


def test_an_enb_that_refuses_warnings_properly_is_skipped(server, api):
    unknown = {"other_ies": [{"id": 60000, "criticality": "reject", "value": "00"}]}
    for message in "write-replace-warning-request", "kill-request":
        refusal = {"match": {"message": message}, "action": "patch", "patch": unknown}
        api.post("/v1/sim/rules", refusal)
    done = run("run", "8.12-warning", "--url", server.url)
    assert verdicts(done) == ["skipped"] and "the eNB took no branch" in done.stdout, done.stdout
