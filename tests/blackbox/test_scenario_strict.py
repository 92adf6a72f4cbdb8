"""`mmemu run`: strict mode, timers, test purposes, and what is not checked."""

import json

import jsonschema
import pytest
import yaml

from client import IMSI
from program import ROOT, run

SCHEMA = json.loads((ROOT / "schemas" / "scenario.schema.json").read_text())
ACCEPT = "activate-dedicated-eps-bearer-context-accept"
BEARER = "{call: POST /v1/ues/$imsi/bearers}"
DETACH = "{call: POST /v1/sim/ues/$imsi/detach}"
IDLE = "{call: POST /v1/ues/$imsi/release}, {expect: ue-context-release-complete, save: {t: /time}}"
TAU = "expect: tracking-area-update-request"


def rule(message, action, side="sim", **keys):
    body = {"side": side, "match": {"message": message}, "action": action, "times": 1, **keys}
    return json.dumps({"call": "POST /v1/rules", "body": body})


def sends(message, **keys):
    return json.dumps({"call": "POST /v1/sim/ues/$imsi/nas", "body": {"message": message, **keys}})


@pytest.fixture
def play(tmp_path):
    """Runs a scenario, and returns its verdict and its listing."""

    def play_one(text, *flags):
        jsonschema.validate(yaml.safe_load(text), SCHEMA)
        (tmp_path / "case.yaml").write_text(text)
        done = run("run", tmp_path / "case.yaml", *flags)
        assert "verdict: " in done.stdout, done
        return done.stdout.split("verdict: ")[1].split()[0], done.stdout

    return play_one


# Steps that pass outside strict mode, and the reason that strict mode gives.
FAULTS = [
    (f"{rule(ACCEPT, 'drop')}, {BEARER}", "the MME had to repeat its activate-dedicated"),
    (f"{rule(ACCEPT, 'delay', delay='9s')}, {BEARER}", "the MME had to repeat"),
    (f"{rule(ACCEPT, 'corrupt-mac')}, {BEARER}", "nas-discarded: " + ACCEPT),
    (f"{rule(ACCEPT, 'duplicate')}, {BEARER}", ACCEPT),
    (f"{rule(ACCEPT, 'patch', patch={'pti': 99})}, {BEARER}", "deviation: "),
    (f"{IDLE}, {rule('paging', 'drop')}, {BEARER}", "paging was not answered"),
    (
        f"{rule('activate-default-eps-bearer-context-accept', 'drop')}, "
        "{operator: connect-pdn, with: {apn: ims}}",
        "the MME had to repeat its activate-default",
    ),
    (sends("guti-reallocation-complete"), "nas-unexpected: guti-reallocation-complete"),
    (sends("emm-status", cause=97), "no step allows the UE's emm-status"),
    (DETACH, "no step allows the UE's detach-request"),
    (f"{DETACH}, {{state: 2}}", "no step allows the UE's detach-request"),
    (f"{DETACH}, {{operator: switch-on}}, {{expect: attach-request}}", "the UE's detach-request"),
    (f"{DETACH}, {{expect: detach-accept}}", "no step allows the UE's detach-request"),
    ("{call: POST /v1/sim/ues/$imsi/tau}", "no step allows the UE's tracking-area-update-request"),
    (
        f"{rule('detach-request', 'drop', side='mme')}, {DETACH}, {{expect: detach-request}}",
        "the UE repeated its detach-request",
    ),
    (
        f"{rule('detach-request', 'delay', delay='3s')}, {DETACH}, "
        "{expect: detach-request, within: 2s}",
        "expected detach-request within 2s, but it came late: after 3",
    ),
    (
        f"{rule('detach-request', 'delay', delay='300ms')}, {{operator: detach}}",
        "no step allows the UE's detach-request",
    ),
]


@pytest.mark.parametrize("steps, reason", FAULTS)
def test_only_strict_mode_fails(play, steps, reason):
    text = f"preamble: [state: 3]\nsteps: [{steps}]"
    assert play(text)[0] == "pass"
    verdict, listing = play(f"strict: true\n{text}")
    assert verdict == "fail" and reason in listing, listing


# None stands for a pass.
STEPS = [
    (BEARER, None),
    ("{state: 1}, {state: 4}, {state: 2}", None),
    ("{operator: connect-pdn, with: {apn: ims}}, {wait: 1s}", None),
    (f"{DETACH}, {{expect: detach-request}}", None),
    (f"{DETACH}, {{optional: [expect: detach-request]}}", None),
    ("{call: POST /v1/sim/ues/$imsi/detach, allow: [detach-request]}", None),
    (f"{{state: 3, allow: [detach-request]}}, {DETACH}", "no step allows"),
    (f"{sends('emm-status', cause=97)}, {{expect: emm-status}}", None),
    (
        f"{rule(ACCEPT, 'drop')}, {BEARER}, "
        "{expect: activate-dedicated-eps-bearer-context-request, retransmission: 0}, "
        "{expect: activate-dedicated-eps-bearer-context-request, retransmission: 1, after: 8s}",
        None,
    ),
    (f"{sends('guti-reallocation-complete')}, {{expect: nas-unexpected, text: 'guti*'}}", None),
    (f"{sends('guti-reallocation-complete')}, {{expect: nas-unexpected, text: x}}", "text: exp"),
    ("{expect: rate-control-exceeded, within: 1s}", "expected rate-control-exceeded within 1s"),
    (f"{IDLE}, {{{TAU}, after: 1m}}", None),
    (f"{IDLE}, {{{TAU}, after: 66s}}", None),
    (f"{IDLE}, {{{TAU}, after: 68s}}", "with a tolerance of 6800ms, but it came early"),
    (f"{IDLE}, {{{TAU}, after: 66s, tolerance: 5%}}", "it came early"),
    (f"{IDLE}, {{{TAU}, after: 58s, tolerance: 3s}}", None),
    (f"{IDLE}, {{wait: 30s}}, {{{TAU}, after: 30s}}", None),
    (f"{IDLE}, {{wait: 30s}}, {{{TAU}, after: 1m, since: $t}}", None),
    (f"{IDLE}, {{wait: 70s}}, {{{TAU}, after: 50s, since: $t}}", "it came late"),
    ("{call: POST /v1/ues/$imsi/bearers, after: 1s}", "it came early"),
    (f"{rule(ACCEPT, 'delay', delay='1s')}, {{call: POST /v1/ues/$imsi/bearers, after: 1s}}", None),
]


@pytest.mark.parametrize("steps, reason", STEPS)
def test_strict_steps(play, steps, reason):
    verdict, listing = play(
        "strict: true\nconfig: {timers: {t3412: 1m}}\n"
        f"preamble: [state: 3]\nsteps: [{steps}]\npostamble: [state: 1]"
    )
    assert verdict == ("fail" if reason else "pass") and (reason or "") in listing, listing


@pytest.mark.parametrize("section", ["preamble", "postamble"])
def test_a_fault_outside_the_steps_is_inconclusive(play, section):
    fault = f"{{state: 3}}, {DETACH}, {{state: 1}}"
    verdict, listing = play(f"strict: true\nsteps: [wait: 1s]\n{section}: [{fault}]")
    assert verdict == "inconclusive" and "no step allows the UE's detach-request" in listing
    assert ("ok    state 1" in listing) == (section == "postamble")


SPOILT = f"{rule('emm-status', 'corrupt-mac')}, {sends('emm-status', cause=97)}"
PIGGYBACKED = "pdn-connectivity-request"


@pytest.mark.parametrize("strict", ["false", "true"])
@pytest.mark.parametrize(
    "steps, reason",
    [
        (f"{SPOILT}, {{expect: emm-status}}", "received emm-status (discarded)"),
        (f"{SPOILT}, {{expect: emm-status, discarded: true}}", None),
        (f"{SPOILT}, {{never: emm-status}}", "expected no emm-status"),
        (f"{{never: {PIGGYBACKED}}}", f"expected no {PIGGYBACKED}"),
        (f"{{never: {PIGGYBACKED}, fields: {{request_type: emergency}}}}", None),
        (
            f"{{expect: {PIGGYBACKED}, fields: {{ebi: 0}}, save: {{p: /fields/pti}}}},"
            "{expect: activate-default-eps-bearer-context-request, fields: {pti: $p}}",
            None,
        ),
    ],
)
def test_discarded_and_piggybacked_messages(play, strict, steps, reason):
    verdict, listing = play(f"strict: {strict}\nsteps: [{{state: 3}}, {steps}]")
    assert verdict == ("fail" if reason else "pass") and (reason or "") in listing, listing


def test_a_message_that_cannot_be_read_is_not_excused_by_the_one_before(play):
    verdict, listing = play(
        f"""
        strict: true
        preamble: [state: 3]
        steps:
          - {BEARER}
          - expect: {ACCEPT}
          - {{call: POST /v1/sim/ues/$imsi/nas, body: {{hex: "27", security_header: plain}}}}
        """
    )
    assert verdict == "fail" and "nas-discarded" in listing, listing


def test_the_users_apns_stay(play, server, api):
    own = {"name": "*", "ipv4_pool": "192.0.2.0/24", "pco": {"user": "u", "password": "p"}}
    before = api.configure(apns=[{"name": "internet"}, own])
    verdict, listing = play(
        """
        strict: true
        config:
          profile: ts-36.508
          apns: [{pco: {ipv4_mtu: 1300}}, {name: test, ipv4_pool: 198.18.0.0/24}]
        virtual_ue: {apn: carrier, user: u, password: p}
        steps:
          - state: 3
          - {call: GET /v1/sim/ues/$imsi, reply: {bearers: [{ipv4: 192.*, pco: {ipv4_mtu: 1300}}]}}
          - {call: POST /v1/sim/ues/$imsi/pdns, body: {apn: test}}
          - {call: GET /v1/ues/$imsi/bearers/6, reply: {ipv4: 198.18.*}}
        """,
        "--url",
        server.url,
    )
    assert verdict == "pass" and api.get("/v1/config") == before, listing
    api.attach(IMSI, {"apn": "carrier", "user": "u", "password": "p"})


@pytest.mark.parametrize("has_file", [False, True])
def test_an_operator_without_a_device_file_gets_the_steps_text(play, server, tmp_path, has_file):
    (tmp_path / "device.yaml").write_text("name: a modem")
    flags = "--url", server.url, "--imsi", IMSI, "--operator", 'echo "did $MMEMU_ACTION."'
    flags += ("--device", tmp_path / "device.yaml") * has_file
    listing = play("steps: [{operator: detach, text: leave the network}]", *flags)[1]
    assert ("did detach." if has_file else "did leave the network.") in listing


def test_a_state_waits_for_the_pdn_that_the_ue_opens_by_itself(play):
    verdict, listing = play(
        """
        strict: true
        virtual_ue: {ims_pdn: 300ms}
        preamble: [state: 2]
        steps:
          - {call: GET /v1/ues/$imsi, reply: {ecm_state: idle, bearers: [{ebi: 6, apn: ims}]}}
        """
    )
    assert verdict == "pass", listing


def test_the_pdn_that_the_ue_opens_by_itself_is_not_taken_for_the_expected_one(play):
    verdict, listing = play(
        """
        strict: true
        virtual_ue: {ims_pdn: 300ms}
        steps:
          - operator: switch-on
          - expect: attach-request
          - call: POST /v1/rules
            body:
              {side: sim, match: {message: pdn-connectivity-request}, action: delay, delay: 1s,
               times: 1}
          - call: POST /v1/sim/ues/$imsi/pdns?wait=false
            body: {apn: internet, pdn_type: ipv6}
          - {expect: pdn-connectivity-request, fields: {apn: ims}, save: {pti: /fields/pti}}
          - {expect: activate-default-eps-bearer-context-request, fields: {pti: $pti, apn: ims}}
        """
    )
    assert verdict == "pass", listing


PURPOSES = """
purposes: {1: It is seen., inner: It is stored.}
steps:
  - {purpose: 1, call: GET /v1/status, requires: {pc_IMS: false}}
  - {expect: RRCConnectionRequest, only: real, requires: {pc_LAP: true}}
  - {purpose: inner, name: the UE's own view, call: GET /v1/sim/ues/$imsi, reply: {bearers: []}}
"""


@pytest.mark.parametrize("ims, expected", [("false", "pass"), ("true", "skipped")])
def test_what_cannot_be_seen_is_not_checked(play, server, tmp_path, ims, expected):
    assert "not checked" not in play(PURPOSES)[1]
    device, junit = tmp_path / "device.yaml", tmp_path / "junit.xml"
    device.write_text(f"imsi: '{IMSI}'\nics: {{pc_IMS: {ims}, pc_LAP: false}}")
    verdict, listing = play(PURPOSES, "--device", device, "--url", server.url, "--junit", junit)
    assert verdict == expected
    if expected == "skipped":
        assert "none of its test purposes can be seen" in listing
    else:
        assert "not checked: line 6, the UE's own view\n" in listing
        assert "not checked: purpose inner: It is stored.\n" in listing
        assert "not checked: purpose inner" in junit.read_text()


def test_a_purpose_that_depends_on_an_unknown_capability_is_not_checked(play, server):
    verdict, listing = play(
        """
        purposes: {1: It is seen., 2: It has IMS.}
        steps:
          - {purpose: 1, call: GET /v1/status}
          - {purpose: 2, expect: paging, requires: {pc_IMS: true}}
        """,
        *("--url", server.url, "--imsi", IMSI),
    )
    assert verdict == "pass" and "not checked: purpose 2: It has IMS." in listing


def test_a_purpose_in_a_branch_that_was_not_taken_is_no_pass(play):
    text = "purposes: {1: It refuses.}\nsteps: [{purpose: 1, optional: [expect: attach-reject]}]"
    assert play(text)[0] == "skipped"


@pytest.mark.parametrize(
    "text, words",
    [
        ("strict: yes please\nsteps: [wait: 1s]", "true or false"),
        ("purposes: {1: A.}\nsteps: [wait: 1s]", 'no step has "purpose: 1"'),
        ("steps: [{purpose: 2, expect: paging}]", '"purposes" has no 2'),
        ("purposes: {1: A.}\npreamble: [{purpose: 1, state: 1}]\nsteps: [wait: 1s]", "only"),
        ("steps: [{state: 2, allow: [detach-requst]}]", 'did you mean "detach-request"'),
        ("steps: [{call: GET /v1/status, allow: [paging]}]", "starts a procedure"),
        ("steps: [{call: GET /v1/status, after: 1s}]", "starts a procedure"),
        ("steps: [{expect: paging, tolerance: 1s}]", 'go with "after"'),
        ("steps: [{expect: paging, after: 1s, tolerance: 200%}]", "give a duration"),
        ("steps: [{never: deviation, fields: {pti: 1}}]", 'only a "text"'),
        ("steps: [{never: paging, text: a}]", "only a finding"),
        ("steps: [{never: deviaton}]", 'did you mean "deviation"'),
    ],
)
def test_mistakes(tmp_path, text, words):
    (tmp_path / "case.yaml").write_text(text)
    done = run("run", "--list", tmp_path / "case.yaml")
    assert done.returncode == 2 and words in done.stderr, done
