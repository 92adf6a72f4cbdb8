"""The installed 3GPP test procedures: they pass, and they fail when the UE misbehaves."""

import json
import re
from datetime import datetime

import jsonschema
import pytest
import yaml

import tshark
from program import ROOT, run

FOLDER = ROOT / "scenarios"
FILES = sorted(FOLDER.glob("**/*.yaml"))
# The two PDUs of 10.2-transfer-syntax-error.
BROKEN_ON_PURPOSE = " || ".join(
    f"frame contains {pdu}" for pdu in ("00:0e:00:0d:00:00:02:00:02", "60:0e:00:03:00:00:00")
)


def test_every_scenario_passes_and_reads_clean_in_tshark(tmp_path):
    done = run("run", "all", "--pcap", tmp_path / "all.pcapng", cwd=tmp_path, timeout=120)
    assert done.returncode == 0, done.stdout
    assert len(FILES) >= 20 and f"{len(FILES)} passed, 0 failed" in done.stdout
    assert tshark.faults(tmp_path / "all.pcapng", unless=BROKEN_ON_PURPOSE) == []


def test_every_scenario_fits_the_schema_and_is_in_the_docs():
    schema = json.loads((ROOT / "schemas" / "scenario.schema.json").read_text())
    jsonschema.Draft202012Validator.check_schema(schema)
    validator = jsonschema.Draft202012Validator(schema)
    for path in FILES:
        validator.validate(yaml.safe_load(path.read_text()))
    tables = read_docs("conformance") + read_docs("test-an-enb")
    listed = re.findall(r"^\| `([\d.]+A?-.*?|tcid12-.*?)` \|", tables, re.M)
    listed += re.findall(r"^\| `(.*?)` \|", read_docs("test-cases"), re.M)
    assert sorted(listed) == sorted(path.stem for path in FILES)


def read_docs(name):
    return (ROOT / "docs" / f"{name}.md").read_text()


def test_the_examples_of_the_manual_pass(tmp_path):
    examples = re.findall(r"```yaml\n(.*?)```", read_docs("scenarios"), re.S)
    for number, text in enumerate(examples):
        (tmp_path / f"{number}.yaml").write_text(text)
    done = run("run", tmp_path)
    assert done.returncode == 0 and f"{len(examples)} passed" in done.stdout, done


def patch(**fields):
    return {"action": "patch", "patch": fields}


DROP = {"action": "drop"}

# A scenario, a message at the virtual UE, what the UE does with it, and the reason that is given.
FAULTS = [
    ("4.5.2-state-2", "attach-complete", DROP, "expected attach-complete"),
    ("4.5.2-state-2", "authentication-response", patch(res="00" * 16), "expected security-mode"),
    ("5.3.2.3-activate-and-deactivate", "activate-test-mode", DROP, 'received "timeout"'),
    (
        "5.4.3-loop-mode-a",
        "close-ue-test-loop",
        patch(scaling=[{"drb": 1, "sdu_bits": 0}]),
        '"timeout"',
    ),
    (
        "6.4.1.3-accept-alone",
        "activate-default-eps-bearer-context-accept",
        {**patch(ebi=9), "skip": 1},
        "fields.ebi: expected 6, received 9",
    ),
    (
        "6.4.1.3-serving-plmn-rate-control",
        "attach-accept",
        patch(esm={"serving_plmn_rate_control": None}),
        'expected [{"serving_plmn_rate": 10}]',
    ),
    (
        "tcid12-extended-qos",
        "activate-dedicated-eps-bearer-context-request",
        {"action": "reject", "cause": 26},
        'received "rejected", insufficient-resources',
    ),
    ("tcid12-extended-qos", "modify-eps-bearer-context-accept", DROP, 'received "timeout"'),
    ("10.3.2-e1", "detach-request", patch(switch_off=False), "the detach was no switch-off"),
    ("10.3.3.1-e2", "detach-request", DROP, 'expected "success"'),
]


@pytest.mark.malformed
@pytest.mark.parametrize("name, message, fault, reason", FAULTS)
def test_a_ue_that_misbehaves_fails(server, api, name, message, fault, reason):
    assert run("run", name, "--url", server.url).returncode == 0
    api.post("/v1/sim/rules", {"match": {"message": message}, **fault})
    done = run("run", name, "--url", server.url)
    assert done.returncode == 1 and "verdict: fail" in done.stdout, done.stdout
    assert reason in done.stdout


def test_the_postamble_from_e2_t3440_waits_five_seconds(server, api):
    assert run("run", "10.3.3.2-e2-t3440", "--url", server.url).returncode == 0
    events = api.events(side="mme")
    detach = events.one(message="detach-request")
    releases = events.where(message="ue-context-release-complete")
    release = [event for event in releases if event["seq"] < detach["seq"]][-1]
    start, end = (datetime.fromisoformat(event["time"][:-1]) for event in (release, detach))
    assert (end - start).total_seconds() >= 5


def test_tshark_confirms_the_octets_of_tcid_12(tmp_path):
    capture = tmp_path / "tcid12.pcapng"
    assert run("run", "tcid12-extended-qos", "--pcap", capture).returncode == 0
    table = {  # TCID12.3.3-1
        "nas_eps.bearer_id": "6",
        "nas_eps.esm.proc_trans_id": "0",
        "nas_eps.esm.linked_bearer_id": "5",
        "nas_eps.esm.qci": "5",
        "nas_eps.esm.mbr_dl": "254",
        "nas_eps.esm.embr_dl": "250,246",  # 246 is 11110110, which stands for 10 Gbps
        "nas_eps.esm.ext_mbr_unit": "7",  # 1 Gbps
        "nas_eps.esm.ext_mbr_ul": "0",
        "nas_eps.esm.ext_mbr_dl": "12",
        "s1ap.e_RAB_ID": "6",
    }
    kind = "nas_eps.nas_msg_esm_type"
    frames = tshark.fields(capture, kind, "s1ap.nAS_PDU", *table, where="nas_eps.bearer_id == 6")
    assert [frame[kind] for frame in frames] == ["0xc5", "0xc6", "0xc9", "0xca"]
    assert {name: frames[0][name] for name in table} == table
    request = (
        "6200c505 0d0568fe484800fa000000f60000 0d21320f09100a400001ffffffff"
        " 5c0a070000000c0700000000"
    )
    assert frames[0]["s1ap.nAS_PDU"][12:] == request.replace(" ", "")
