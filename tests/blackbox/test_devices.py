"""`mmemu run --device`: capabilities, what is learnt of them, and the operator's actions."""

import json
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from client import IMSI
from program import ROOT, run, verdicts

SCHEMA = json.loads((ROOT / "schemas" / "device.schema.json").read_text())
CAPABILITIES = list(SCHEMA["properties"]["ics"]["properties"])
ACTIONS = [name for name in SCHEMA["properties"]["actions"]["properties"] if name != "default"]

# Operates a virtual UE of the process at the URL that is filled in.
OPERATOR = r"""
    echo "did $MMEMU_ACTION"
    case $MMEMU_ACTION in
    switch-on) route=attach body='{"force": true}' ;;
    switch-off) route=detach body='{"switch_off": true}' ;;
    remove-power) route=detach body='{"remove_power": true}' ;;
    connect-pdn) route=pdns body=$MMEMU_PARAMETERS ;;
    esac
    curl -sf --noproxy '*' -o /dev/null -d "$body" "%s/v1/sim/ues/$MMEMU_IMSI/$route?wait=false"
    """


@pytest.fixture
def device(start, server, write):
    """Makes a UE in another process. Returns the flags for it, with a file that has `keys`."""

    def make(options=None, actions=None, **keys):
        ran = start(*server.client_flags(), command="ran")
        ran.api.post("/v1/sim/ues", {"imsi": IMSI, **(options or {})})
        actions = {"default": {"command": OPERATOR % ran.url}, **(actions or {})}
        document = {"imsi": IMSI, "actions": actions, **keys}
        jsonschema.validate(document, SCHEMA)
        return ["--url", server.url, "--device", write(json.dumps(document), "device")]

    return make


def done_actions(done):
    return re.findall("^did (.*)", done.stdout, re.MULTILINE)


@pytest.mark.parametrize("path", sorted((ROOT / "examples" / "devices").iterdir()), ids=str)
def test_examples(path):
    jsonschema.validate(yaml.safe_load(path.read_text()), SCHEMA)
    assert run("run", "--list", "10.3.4-e4", "--device", path).returncode == 0


def test_the_program_the_schema_and_the_manual_have_the_same_names(write):
    source = ROOT / "app" / "scenario"
    in_table = set(re.findall(r'"((?:pc|mmemu)_\w+)",', (source / "capabilities.c").read_text()))
    assert in_table | {"pc_SwitchOnOff"} == set(CAPABILITIES)
    assert re.findall(r'^    \{"([a-z-]+)"', (source / "actions.c").read_text(), re.M) == ACTIONS
    manual = (ROOT / "docs" / "devices.md").read_text()
    assert [name for name in CAPABILITIES + ACTIONS if f"`{name}`" not in manual] == []


def test_every_mistake_is_named_with_its_line(write):
    mistakes = [
        ("nmae: x", 'did you mean "name"?'),
        ("imsi: 12", "6 to 15 digits"),
        ("ics:", None),
        ("  pc_CombinedAttach: true", 'did you mean "pc_Combined_Attach"?'),
        ("  pc_IMS: yes", "true or false"),
        ("actions:", None),
        ("  swich-on: person", 'did you mean "switch-on"?'),
        ("  switch-off: ./off.sh", "{command: COMMAND}"),
        ("  detach: {comand: x}", 'did you mean "command"?'),
        ("  attach: {command: x, timeout: 5}", "a duration"),
        ("clock: mm", 'did you mean "mme"?'),
    ]
    path = write("\n".join(text for text, _ in mistakes))
    done = run("run", "10.3.4-e4", "--device", path)
    assert (done.returncode, done.stdout) == (2, "")
    wanted = [(line, words) for line, (_, words) in enumerate(mistakes, 1) if words]
    assert len(done.stderr.splitlines()) == len(wanted), done.stderr
    for said, (line, words) in zip(done.stderr.splitlines(), wanted):
        assert said.startswith(f"mmemu: {path}:{line}: ") and words in said
    assert '"imsi"' in run("run", "10.3.4-e4", "--device", write("name: x")).stderr


@pytest.mark.parametrize(
    "step, words",
    [
        ("{state: 2, requires: {pc_Ipv6: true}}", 'did you mean "pc_IPv6"?'),
        ("{state: 2, requires: [pc_IPv6]}", "takes a mapping"),
        ("{operator: connect-pdn, with: {pdn_typ: ipv6}}", 'did you mean "pdn_type"?'),
        ("{operator: disconnect-pdn}", "needs its bearer"),
    ],
)
def test_mistakes_in_a_scenario(write, step, words):
    done = run("run", write(f"steps:\n- {step}"))
    assert done.returncode == 2 and ".yaml:2: " in done.stderr and words in done.stderr


UNLIKE = [
    ({}, "pc_Attach pc_IPv4 pc_ZUC mmemu_EEA1 pc_S1_U_DataTransfer"),
    (
        {"attach_type": "combined", "usage": "voice-centric", "dcnr": True, "pdn_type": "ipv6"},
        "pc_Combined_Attach pc_CS_PS_voice_centric mmemu_Voice_Centric mmemu_DCNR pc_IPv6 pc_ZUC "
        "mmemu_EEA1 pc_S1_U_DataTransfer",
    ),
    (
        {
            "ciphering": ["eea0", "eea2"],
            "control_plane": True,
            "low_priority": True,
            "esm_information": True,
            "usage": "data-centric",
            "extended_pco": True,
            "t3324": "10s",
        },
        "pc_Attach pc_IPv4 pc_Control_Plane_CIoT_Optimisation pc_LAP mmemu_ESM_Information "
        "pc_PS_data_centric mmemu_ePCO pc_ePSM",
    ),
]
LEARNT = sorted({name for _, names in UNLIKE for name in names.split()} | {"pc_NB_FDD"})


@pytest.mark.parametrize("options, names", UNLIKE)
def test_an_attach_request_and_virtual_ue_give_the_same_capabilities(device, write, options, names):
    steps = [{"wait": "1ms", "name": name, "requires": {name: True}} for name in LEARNT]
    path = write(json.dumps({"virtual_ue": options, "steps": steps}))
    real, virtual = run("run", path, path, *device(options)), run("run", path)
    for done in real, virtual:
        assert done.returncode == 0, done
        assert set(re.findall(r"ok +wait 1ms +(\w+)", done.stdout)) == set(names.split())
    assert done_actions(real) == ["switch-off", "switch-on", "switch-off"]
    assert "pc_NB_FDD: false, by its ATTACH REQUEST" in real.stdout


def test_an_attach_that_was_seen_is_not_repeated(device, write):
    flags = device()
    attach = write("steps: [state: 2]", "attach")
    combined = write("requires: {pc_Combined_Attach: true}\nsteps: [state: 2]")
    first = run("run", attach, combined, *flags)
    assert (verdicts(first), done_actions(first)) == (["pass", "skipped"], ["switch-on"])
    assert "it requires pc_Combined_Attach: true" in first.stdout
    still_registered = run("run", combined, *flags)
    assert (verdicts(still_registered), done_actions(still_registered)) == (["skipped"], [])


def test_the_file_decides_first_and_what_is_unknown_is_never_passed(device, write):
    texts = [
        "requires: {pc_Attach: true}\nsteps: [state: 2]",
        "requires: {pc_IMS: false}\nsteps: [state: 2]",
        "steps: [{state: 2}, {steps: [{expect: paging, requires: {pc_IMS: true}}]}]",
        "steps: [{state: 2}, {operator: send-data}]",
    ]
    flags = device(ics={"pc_Attach": False}, actions={"send-data": "none"})
    done = run("run", *(write(text, i) for i, text in enumerate(texts)), *flags)
    assert (verdicts(done), done_actions(done)) == (["skipped"] * 4, [])
    assert "false by the device file" in done.stdout and '"send-data"' in done.stdout
    assert done.stdout.count("pc_IMS (IMS), which is not known") == 2


def test_a_device_without_an_off_switch_loses_its_power(device, write):
    off = write("steps: [{state: 2}, {state: 1}, {state: 2}]\npostamble: [operator: switch-off]")
    detach = write("steps: [{state: 2}, {operator: switch-off}]", "detach")
    done = run("run", off, detach, *device({"off_switch": False}, ics={"pc_SwitchOnOff": False}))
    assert verdicts(done) == ["pass", "skipped"], done.stdout
    assert done_actions(done) == ["switch-on", "remove-power"] * 2


def test_one_file_drives_both_kinds_of_ue(device, write):
    path = write(
        """
        steps:
          - state: 2
          - {operator: connect-pdn, with: {apn: ims, pdn_type: ipv6}}
          - {expect: pdn-connectivity-request, fields: {apn: ims, pdn_type: ipv6}}
        """
    )
    assert verdicts(run("run", path)) == verdicts(run("run", path, *device())) == ["pass"]


def test_every_action_on_a_virtual_ue(write):
    path = write(
        """
        steps:
          - state: 2
          - operator: request-service
          - expect: service-request
          - {operator: connect-pdn, with: {apn: ims}}
          - {expect: activate-default-eps-bearer-context-accept, save: {ebi: /fields/ebi}}
          - {operator: disconnect-pdn, with: {ebi: $ebi}}
          - {expect: pdn-disconnect-request, fields: {linked_ebi: $ebi}}
          - {operator: allocate-resources, with: {qos: {qci: 7}, tft: [{protocol: 17}]}}
          - {expect: activate-dedicated-eps-bearer-context-accept, save: {ebi: /fields/ebi}}
          - {operator: modify-resources, with: {ebi: $ebi, qos: {qci: 8}}}
          - expect: bearer-resource-modification-request
          - {operator: release-resources, with: {ebi: $ebi}}
          - expect: deactivate-eps-bearer-context-request
          - {operator: send-data, with: {count: 2}}
          - {operator: send-octets, with: {hex: c0ffee}}
          - {call: GET /v1/ues/$imsi/bearers/5, reply: {uplink: {packets: 3}}}
          - operator: detach
          - {expect: detach-request, fields: {switch_off: false}}
          - operator: attach
          - expect: attach-request
        """
    )
    done = run("run", path)
    assert verdicts(done) == ["pass"] and "declines" not in done.stdout, done


def test_parameters_reach_only_their_own_command(server, write):
    path = write(
        "steps: [{operator: connect-pdn, with: {apn: 'a;b', emergency: true}}, operator: detach]"
    )
    command = 'echo "did $MMEMU_ACTION,$MMEMU_APN,$MMEMU_EMERGENCY"'
    done = run("run", path, "--url", server.url, "--imsi", IMSI, "--operator", command)
    assert done_actions(done) == ["connect-pdn,a;b,true", "detach,,"]


def test_a_command_that_hangs_is_ended_with_its_children(device, write, tmp_path):
    command = f"sleep 600 & echo $! >{tmp_path}/pid; wait"
    flags = device(actions={"switch-on": {"command": command, "timeout": "1s"}})
    done = run("run", write("steps: [state: 2]"), *flags, input="")
    assert verdicts(done) == ["inconclusive"] and "did not end within 1s" in done.stdout
    line = Path("/proc", (tmp_path / "pid").read_text().strip(), "cmdline")
    assert not line.exists() or line.read_text() == ""


def test_time_is_advanced_for_a_device_on_the_mmes_clock(server, write):
    flags = ["--url", server.url, "--device", write(f"{{imsi: {IMSI}, clock: mme}}", "device")]
    assert verdicts(run("run", write("steps: [wait: 1h]"), *flags)) == ["pass"]


def test_an_option_that_is_not_asked_for_at_attach_stays_unknown(device, write):
    names = "pc_APN_RateControl", "pc_IPv4_Link_MTU_Parameter"
    paths = [write(f"requires: {{{name}: false}}\nsteps: [state: 2]", name) for name in names]
    done = run("run", *paths, *device({"pco": ["rate-control"]}))
    assert verdicts(done) == ["skipped"] * 2
    assert "which is true by its ATTACH REQUEST" in done.stdout and "not known" in done.stdout


def test_a_device_on_the_mmes_clock_is_still_operated(server, api, write):
    api.post("/v1/sim/ues", {"imsi": IMSI, "answer_delay": "3s"})
    keys = {"imsi": IMSI, "clock": "mme"}
    flags = ["--url", server.url, "--operator", OPERATOR % server.url]
    path = write("steps: [{state: 2}, {wait: 10m}, {state: 1}]")
    done = run("run", path, "--device", write(json.dumps(keys), "device"), *flags)
    assert (verdicts(done), done_actions(done)) == (["pass"], ["switch-on", "switch-off"]), done


@pytest.mark.parametrize(
    "steps, verdict",
    [("{state: 3}", "pass"), ("{state: 2}, {state: 3}", "fail")],
    ids=["right after the release", "later"],
)
def test_a_device_may_miss_paging_only_while_it_goes_idle(start, server, write, steps, verdict):
    ran = start(*server.client_flags(), command="ran")
    ran.api.post("/v1/sim/ues", {"imsi": IMSI})
    rule = {"side": "sim", "match": {"message": "paging"}, "action": "drop", "times": 1}
    ran.api.post("/v1/rules", rule)
    path = write(f"strict: true\nconfig: {{timers: {{t3413: 2s}}}}\nsteps: [{steps}]")
    done = run("run", path, "--url", server.url, "--imsi", IMSI, "--operator", OPERATOR % ran.url)
    assert verdicts(done) == [verdict], done.stdout
    assert ("paging was not answered" in done.stdout) == (verdict == "fail")
    assert len(server.api.get("/v1/events?message=paging")["items"]) == 2


@pytest.fixture
def by_switch_script(server, api):
    """Runs files on a UE with an --operator script that does `otherwise` for a text."""

    def run_with(*files, options=None, otherwise="exit 1", flags=()):
        api.post("/v1/sim/ues", {"imsi": IMSI, **(options or {})})
        script = (OPERATOR % server.url).replace("esac", f"*) {otherwise} ;; esac")
        return run("run", *files, "--url", server.url, "--imsi", IMSI, "--operator", script, *flags)

    return run_with


@pytest.mark.parametrize(
    "otherwise, verdict",
    [
        ("exit 1", "skipped"),
        ("exit 0", "skipped"),
        ("kill $$", "inconclusive"),
        ("""route=pdns body='{"apn": "ims", "pdn_type": "ipv6"}'""", "pass"),
        ("""route=pdns body='{"apn": "ims", "pdn_type": "ipv4"}'""", "fail"),
    ],
)
def test_a_text_that_the_command_does_not_know_skips(by_switch_script, write, otherwise, verdict):
    path = write(
        """
        steps:
          - state: 3
          - {operator: connect-pdn, text: connect to IMS}
          - {expect: pdn-connectivity-request, fields: {pdn_type: ipv6}, within: 1s}
        """
    )
    done = by_switch_script(path, otherwise=otherwise)
    assert verdicts(done) == [verdict], done.stdout
    assert ("needs the action connect-pdn" in done.stdout) == (verdict == "skipped")


@pytest.mark.parametrize(
    "ics, expected",
    [("{}", ["skipped", "pass", "skipped"]), ("{pc_SwitchOnOff: true}", ["inconclusive"])],
)
def test_a_silent_switch_off_shows_that_there_is_no_switch(by_switch_script, write, ics, expected):
    text = "preamble: [state: 2, state: 1]\nsteps: [state: 2]"
    switch = write("requires: {pc_SwitchOnOff: true}\n" + text, "switch")
    files = [switch, write(text), write("steps: [operator: switch-off]", "off")][: len(expected)]
    flags = ["--device", write(f"clock: mme\nics: {ics}", "device")]
    done = by_switch_script(*files, options={"off_switch": False}, flags=flags)
    assert verdicts(done) == expected, done.stdout


PAGED = "preamble: [state: 2]\nsteps: [call: POST /v1/ues/$imsi/page]\npostamble: [state: 1]"


@pytest.mark.parametrize(
    "ics, ending",
    [
        ("{pc_SwitchOnOff: true}", "postamble: [{state: 1, within: 1s}]"),
        ("{pc_SwitchOnOff: true}", ""),
        ("{}", ""),
    ],
)
def test_a_device_that_a_failure_left_off_starts_anew(by_switch_script, write, ics, ending):
    flags = ["--device", write(f"clock: mme\nics: {ics}", "device")]
    steps = "steps: [state: 2, operator: remove-power, {expect: attach-request, within: 1s}]\n"
    paged = write("requires: {pc_SwitchOnOff: true}\n" + PAGED, "paged")
    done = by_switch_script(write(steps + ending), paged, write(PAGED, "again"), flags=flags)
    assert verdicts(done) == ["fail", "pass", "pass"], done.stdout
    assert done.stdout.count("bringing the device to state 1") == 1


def test_a_device_that_was_off_before_the_run_does_not_fail(by_switch_script, api, write):
    api.post("/v1/sim/ues", {"imsi": IMSI})
    api.post(f"/v1/sim/ues/{IMSI}/attach")
    api.post(f"/v1/ues/{IMSI}/release")
    api.post(f"/v1/sim/ues/{IMSI}/detach", {"remove_power": True})
    api.delete(f"/v1/sim/ues/{IMSI}")
    flags = ["--device", write("clock: mme", "device")]
    done = by_switch_script(write(PAGED), write(PAGED, "again"), flags=flags)
    assert verdicts(done) == ["inconclusive", "pass"], done.stdout
    assert "the device sent nothing at all" in done.stdout


@pytest.mark.parametrize("ics", ["{}", "{pc_SwitchOnOff: true}"])
def test_a_device_that_was_off_before_the_run_keeps_its_switch(by_switch_script, api, write, ics):
    flags = ["--device", write(f"clock: mme\nics: {ics}", "device")]
    api.post("/v1/sim/ues", {"imsi": IMSI})
    api.post(f"/v1/sim/ues/{IMSI}/attach")
    api.post(f"/v1/sim/ues/{IMSI}/detach", {"remove_power": True})
    api.delete(f"/v1/sim/ues/{IMSI}")
    path = write("preamble: [state: 1, state: 2]\nsteps: [operator: switch-off]")
    done = by_switch_script(path, flags=flags)
    assert verdicts(done) == ["pass"] and "no DETACH REQUEST came" in done.stdout, done.stdout
