"""`mmemu run` through an AT port, against a modem that a virtual UE plays."""

import contextlib
import json
import os
import re
import termios
from html import unescape

import jsonschema
import pytest

from at_modem import Modem
from at_port import TcpServer, Terminal
from client import IMSI, SIM
from devices import DEVICES, NEED_AT_PORT, Device
from program import ROOT, Server, run
from suite import SCENARIOS, run_files

SCHEMA = json.loads((ROOT / "schemas" / "device.schema.json").read_text())
BY_NAME = {scenario.name: scenario for scenario in SCENARIOS}
CASES = [scenario for scenario in SCENARIOS if scenario.path.parent.name == "36.523-1"]
FOR_MODEMS = [
    s for s in SCENARIOS if s.path.parent.name in ("36.523-1", "extra", "24.301", "tcid12")
]
BY_HAND = ["remove-power", "remove-usim", "insert-usim", "hand-over"]  # a shell command does these
WITHOUT_COMMANDS = ["request-service", "send-data"]


def modem_of(name="modem", **options):
    return Device(name, options, cannot=WITHOUT_COMMANDS)


# Between them they have the capabilities of every case. Each runs what those before it cannot.
MODEMS = [
    modem_of("eps", dcnr=True, pdn_type="ipv4v6"),
    modem_of("combined", attach_type="combined", usage="data-centric"),
    *(
        Device(name, device.options, cannot=WITHOUT_COMMANDS + device.cannot)
        for name, device in DEVICES.items()
        if not device.config
    ),
]


def is_for(device, scenario):
    return (
        device.takes(scenario.keys)
        if scenario.name in NEED_AT_PORT
        else not device.must_skip(scenario)
    )


def first_modem_for(scenario):
    return next((device for device in MODEMS if is_for(device, scenario)), None)


class Rig:
    """A modem on a port, and the device file that names only that port."""

    def __init__(self, mme, host, folder, device, port=Terminal, at=None, keys=None, **troubles):
        self.mme, self.folder = mme, folder
        self.flags = device.set_up(mme, host, folder)
        host.api.patch(SIM, {"by_operator": True})
        self.modem = Modem(host.url, port(folder), **troubles)
        file = json.loads(self.flags[1].read_text())
        del file["imsi"]
        file["timeout"] = "10s"
        by_hand = dict.fromkeys(BY_HAND, file["actions"]["default"])
        own = (keys or {}).get("actions", {})
        file = {**file, **(keys or {}), "at": {"port": self.modem.port.name, **(at or {})}} | {
            "actions": {**by_hand, **file["actions"], "default": "none", **own}
        }
        jsonschema.validate(file, SCHEMA)
        self.flags[1].write_text(json.dumps(file))

    def run(self, *scenarios, flags=()):
        """Each is an installed one's name, or a list of steps."""
        paths = []
        for number, scenario in enumerate(scenarios):
            if isinstance(scenario, str):
                paths.append(BY_NAME[scenario].path)
            else:
                paths.append(self.folder / f"{number}.yaml")
                around = {"preamble": [{"state": 1}, {"state": 3}], "postamble": [{"state": 1}]}
                paths[-1].write_text(json.dumps({"steps": scenario, **around}))
        return run_files(self.mme, self.folder, paths, *self.flags, *flags)

    def gives(self, verdict, scenario, words=""):
        (result,) = self.run(scenario)
        assert result.verdict == verdict and words in result.listing, result.listing
        return result.listing

    def refuses_to_start(self, words):
        done = run("run", "10.5.1-second-pdn", "--url", self.mme.url, *self.flags)
        assert done.returncode == 1 and words in done.stderr and "verdict" not in done.stdout, done


@pytest.fixture
def rig(server, tmp_path):
    with contextlib.ExitStack() as stack:

        def make(device=MODEMS[0], **options):
            if not server.api.get("/v1/sim/enbs")["items"]:
                server.api.post("/v1/sim/enbs", {})
            made = Rig(server, server, tmp_path, device, **options)
            stack.enter_context(made.modem)
            return made

        yield make


def all_pass(rig, names):
    results = dict(zip(names, rig.run(*names)))
    wrong = {name: result for name, result in results.items() if result.verdict != "pass"}
    print(*(result.listing for result in wrong.values()), sep="\n")
    assert not wrong, list(wrong)
    return results


def test_every_case_is_for_one_of_the_modems():
    assert [case.name for case in CASES if not first_modem_for(case)] == []


@pytest.mark.parametrize(
    "device",
    [device for device in MODEMS if device in map(first_modem_for, FOR_MODEMS)],
    ids=lambda device: device.name,
)
def test_the_suite_passes(rig, device):
    all_pass(rig(device), [s.name for s in FOR_MODEMS if first_modem_for(s) is device])


def pass_in_real_time(tmp_path, tmp_path_factory, device, names, port):
    with Server(tmp_path_factory.mktemp("mme"), pcap=False) as mme:
        with Server(tmp_path, *mme.client_flags(), command="ran", pcap=False) as ran:
            ran.api.post("/v1/sim/enbs", {})
            rig = Rig(mme, ran, tmp_path, device, port)
            with rig.modem:
                all_pass(rig, names)


@pytest.mark.parametrize(
    "port, name",
    [(Terminal, "10.7.1-allocation-new-bearer"), (TcpServer, "tcid12-extended-qos-gbr")],
)
def test_in_real_time_with_the_ue_in_another_process(tmp_path, tmp_path_factory, port, name):
    pass_in_real_time(tmp_path, tmp_path_factory, MODEMS[0], [name], port)


if os.environ.get("REAL_TIME"):

    @pytest.mark.parametrize("case", CASES, ids=lambda case: case.name)
    def test_every_case_in_real_time(tmp_path, tmp_path_factory, monkeypatch, case):
        monkeypatch.setattr("suite.PATIENCE", 3600)
        pass_in_real_time(tmp_path, tmp_path_factory, first_modem_for(case), [case.name], Terminal)


# Reading back


def look(**reply):
    return {"call": "GET /v1/sim/ues/$imsi", "reply": reply}


@pytest.mark.parametrize(
    "fault, name, words",
    [
        ("ignores-extended-qos", "tcid12-extended-qos-gbr", "but the modem tells 10000000000"),
        ("takes-low-extended-rates", "tcid12-low-extended-rates", "bearers.qos.mbr_ul: expected"),
        ("forgets-wlan-offload", "6.4.1.3-wlan-offload", "bearers.wlan_offload.eutran: expected"),
        ("forgets-dedicated-bearer", "tcid12-extended-qos-gbr", "bearers: expected"),
    ],
)
def test_a_wrong_value_fails(rig, fault, name, words):
    rig(modem_of(dcnr=True, faults=[fault])).gives("fail", name, words)


def answers(*lines):
    return lambda modem: modem.say(*lines, "OK")


@pytest.mark.parametrize(
    "rates, verdict, words",
    [
        (",", "pass", "cannot tell: bearers.qos.mbr_ul bearers.qos.mbr_dl\n"),
        ("0,0,0,0", "pass", "not checked: purpose 2"),
        ("128,128,12000000,384", "pass", "RRC messages\n  verdict"),
        ("128,128,10000000,384", "fail", "but the modem tells 10000000000"),
    ],
)
def test_the_rates_of_a_non_gbr_bearer_count_if_the_modem_tells_them(rig, rates, verdict, words):
    made = rig(quirks={"AT+CGEQOSRDP": answers(f"+CGEQOSRDP: 106,5,{rates}")})
    made.gives(verdict, "tcid12-extended-qos", words)


@pytest.mark.parametrize(
    "quirk, verdict, words",
    [
        (answers('+CGCONTRDP: 1,5,"internet",,,,,,,0,0,1500,,,1200'), "fail", '"ipv4_mtu": 1500'),
        (answers('+CGCONTRDP: 1,5,"internet"'), "skipped", "cannot tell all that a test purpose"),
        ("ERROR", "skipped", "what the modem cannot tell: bearers\n"),
    ],
)
def test_what_the_modem_cannot_tell_neither_passes_nor_fails(rig, quirk, verdict, words):
    rig(quirks={"AT+CGCONTRDP": quirk}).gives(verdict, "6.4.1.3-link-mtus", words)


def test_a_short_message_that_the_modem_has_not_stored_fails(rig):
    (case,) = (case for case in CASES if case.name.startswith("11.1.1-"))
    made = rig(first_modem_for(case))
    assert "cannot tell" not in made.gives("pass", case.name)
    made.modem.quirks = {"AT+CMGL": "OK"}
    made.gives("fail", case.name, "sms.received: expected")


def test_the_modem_tells_what_the_virtual_ue_does(rig, server):
    edrx = {"cycle": 5, "paging_time_window": 1}
    made = rig(modem_of(pdn_type="ipv4v6", t3324="10s", t3412="2h", edrx=edrx))
    filters = [
        {"direction": "uplink", "precedence": 7, "remote_address": "192.0.2.0/24", "protocol": 17},
        {"direction": "downlink", "local_port": "10-20", "remote_port": 53, "tos": "184/252"},
        {"remote_address": "2001:db8::/32", "spi": 0x12AB, "protocol": 50},
        {"flow_label": 0x12345, "local_address": "fd00::/16"},
    ]
    qos = {
        "qci": 1,
        "mbr_ul": "64 kbps",
        "mbr_dl": "128 kbps",
        "gbr_ul": "8 kbps",
        "gbr_dl": "16 kbps",
    }
    default = {"ebi": 5, "apn": "internet", "pdn_type": "ipv4v6", "ipv4": "10.*", "tft": []}
    default |= {"ipv6": "fd00:64:*", "ambr": {"dl": "1 Gbps"}, "qos": {"qci": 9}}
    default |= {"pco": {"dns_ipv4": ["10.64.0.1"], "dns_ipv6": ["fd00:64::1"], "pcscf_ipv4": []}}
    information = {"full_name": "Full, name", "short_name": "Short", "daylight_saving": 1}
    information |= {
        "time_zone": "-05:30",
        "time": {"utc": "2030-01-31T01:00:00Z", "zone": "-05:30"},
    }
    told = {
        "emm_state": "registered",
        "ecm_state": "connected",
        "psm": {"t3324": "10s"},
        "t3412": "2h",
        "edrx": {"cycle": "81920ms", "paging_time_window": "2560ms"},
        "emm_information": information,
        "bearers": [default, {"ebi": 6, "linked_ebi": 5, "qos": qos, "tft": filters}],
    }
    message = {"message": "emm-information", **information}
    steps = [
        {"operator": "allocate-resources", "with": {"linked_ebi": 5, "qos": qos, "tft": filters}},
        {
            "expect": "bearer-resource-allocation-request",
            "fields": {"qos": qos, "tft": {"filters": filters}},
        },
        {"expect": "activate-dedicated-eps-bearer-context-accept"},
        {"call": "POST /v1/ues/$imsi/nas", "body": {"message": message}},
    ]
    assert "checked" not in made.gives("pass", [*steps, look(**told)])

    wrong = {
        "emm_state": "deregistered",
        "ecm_state": "idle",
        "psm": None,
        "t3412": "1h",
        "edrx": None,
    }
    wrong |= {
        "emm_information": {"time": {"utc": "2030-01-31T02:00:00Z"}},
        "bearers": {"not": [{"ebi": 6}]},
    }
    listing = made.gives("fail", [*steps, look(**wrong, sqn=1)])
    assert re.findall(r"(\w+)[\w.]*: expected", listing) == list(wrong)


# Commands


def test_settings_are_sent_and_put_back(rig):
    made = rig()
    fields = {
        "attach_type": "combined",
        "t3324": "4m",
        "t3412_extended": "70h",
        "edrx": {"cycle": 5},
    }
    steps = [
        {"operator": "flight-mode-on"},
        {"expect": "detach-request"},
        {"operator": "set-mode", "with": {"attach_type": "combined", "usage": "voice-centric"}},
        {"operator": "set-psm", "with": {"t3324": "4m", "t3412": "70h"}},
        {"operator": "set-edrx", "with": {"edrx": {"cycle": 5}}},
        {"operator": "flight-mode-off"},
        {"expect": "attach-request", "fields": fields},
        {"expect": "attach-complete"},
        {"operator": "connect-pdn", "with": {"apn": "ims", "pdn_type": "ipv6"}},
        {"expect": "activate-default-eps-bearer-context-accept"},
    ]
    made.gives("pass", steps)
    # The two timers are the examples of TS 27.007 7.38.
    sent = ["AT+CEMODE=1", 'AT+CPSMS=1,,,"01000111","00100100"', 'AT+CEDRXS=1,4,"0101"']
    assert set(sent) <= set(made.modem.heard)
    assert made.modem.heard[-3:] == ["AT+CGDCONT=2", "AT+CPSMS=0", "AT+CEMODE=0"]


def test_the_file_replaces_commands_and_sets_up_the_port(rig):
    own = [
        'AT^VENDOR="{apn}",{new_cid}',
        'AT+CGDCONT={new_cid},"IP","{apn}"',
        "AT+CGACT=1,{new_cid}",
    ]
    made = rig(
        at={"baud": 9600, "flow_control": "rts-cts", "setup": ["? AT$UNKNOWN", "AT$SETUP"]},
        keys={"actions": {"connect-pdn": {"at": own}}},
        quirks={"AT^VENDOR": "OK", "AT$SETUP": "OK"},
    )
    made.gives("pass", "10.5.1-second-pdn")
    assert {"AT$SETUP", 'AT^VENDOR="apn-1",2'} <= set(made.modem.heard)
    _, _, control, _, speed, _, _ = termios.tcgetattr(made.modem.port.slave)
    assert speed == termios.B9600 and control & termios.CRTSCTS


def test_a_parameter_that_no_command_can_carry_is_left_to_other_means(rig):
    rig().gives("skipped", [{"operator": "connect-pdn", "with": {"force": True}}], "rules out")


def test_a_parameter_cannot_become_a_command(rig):
    made = rig()
    made.gives(
        "inconclusive", [{"operator": "connect-pdn", "with": {"apn": 'a";+CFUN=4'}}], "cannot carry"
    )
    assert not any(heard.startswith("AT+CGDCONT=") for heard in made.modem.heard)


def test_the_dialogue_is_in_the_ladder_without_the_pin(rig, tmp_path):
    made = rig(at={"pin": "04717391"}, pin="04717391")
    (result,) = made.run(REQUEST, flags=["--report", tmp_path / "report"])
    assert result.verdict == "pass", result.listing
    page = (tmp_path / "report" / "index.html").read_text()
    assert "04717391" not in page
    rungs = [
        unescape(text) for text in re.findall(r'<span class="(?:at|arrow) [^"]*">([^<]*)', page)
    ]
    wanted = [
        "AT+CFUN=1",
        "AT+CPIN=...",
        "attach-request ",
        "AT+CGACT=1,2",
        "pdn-connectivity-request",
    ]
    assert set(wanted) <= set(rungs), rungs
    places = [rungs.index(text) for text in wanted]
    assert places == sorted(places)


# Troubles

HURRIED = {"at": {"timeout": "1s"}, "keys": {"timeout": "1s"}}
REQUEST = [
    {"operator": "connect-pdn", "with": {"apn": "ims"}},
    {"expect": "pdn-connectivity-request"},
]
UNANSWERED = {
    "call": "POST /v1/rules",
    "body": {"match": {"message": "pdn-connectivity-request"}, "action": "drop"},
}


def restart_on_a_uart(modem):
    modem.has_numbered_errors = False
    modem.say("OK", "RDY")


def once(trouble):
    def happen(modem):
        modem.quirks.clear()
        trouble(modem)

    return happen


@pytest.mark.parametrize(
    "start, trouble, words",
    [
        ("AT+CGDCONT=", lambda m: m.say("+CME ERROR: 3"), "+CME ERROR: 3 (operation not allowed)"),
        ("AT+CGDCONT=", lambda m: None, 'did not answer AT+CGDCONT=2,"IPV4V6","ims" within'),
        ("AT+CGDCONT=", Modem.restart, "vanished during AT+CGDCONT=2"),
        ("AT+CGACT=1", lambda m: m.say("ERROR"), "may not have been asked: the modem answered"),
        ("AT+CGACT=1", lambda m: m.say("+CME ERROR: 4"), "(operation not supported)"),
        ("AT+CGACT=1", restart_on_a_uart, "lost its settings, so it has restarted"),
        ("AT+CGACT=1", Modem.restart, "vanished, so the modem may have restarted"),
    ],
)
def test_trouble_is_inconclusive_and_the_next_scenario_runs(rig, start, trouble, words):
    first, second = rig(quirks={start: once(trouble)}, at={"timeout": "2s"}).run(REQUEST, REQUEST)
    assert first.verdict == "inconclusive" and words in first.listing, first.listing
    assert second.verdict == "pass", second.listing


def test_a_modem_that_hangs_is_not_blamed_on_its_nas(rig):
    def answer_and_hang(modem):
        modem.say("OK")
        modem.hang()

    made = rig(quirks={"AT+CGACT=1": answer_and_hang}, **HURRIED)
    made.gives("inconclusive", REQUEST, "the modem did not answer AT+CMEE? within")


def test_a_command_that_is_never_answered_passes_no_never(rig):
    made = rig(quirks={"AT+CGACT=1": Modem.hang}, **HURRIED)
    steps = [REQUEST[0], {"never": "pdn-connectivity-request", "within": "1s"}]
    made.gives("inconclusive", steps, "did not answer AT+CGACT=1,2 within")


def test_a_failure_after_a_command_that_would_not_abort_is_inconclusive(rig):
    def keep_on(modem):
        modem.begin("POST", "pdns", {"apn": "ims"})
        modem.port.read(10)
        modem.dawdle(2.5)
        modem.say("OK")

    steps = [REQUEST[0], {"operator": "detach"}, {"expect": "attach-request", "within": "1s"}]
    rig(quirks={"AT+CGACT=1": keep_on}).gives("inconclusive", steps, "the action came late")


def test_a_modem_that_takes_a_command_and_does_nothing_fails(rig):
    rig(quirks={"AT+CGACT=1": "OK"}).gives("fail", REQUEST, "expected pdn-connectivity-request")


def test_an_error_after_the_request_excuses_nothing(rig):
    reject = {**UNANSWERED, "body": {**UNANSWERED["body"], "action": "reject", "cause": 27}}
    steps = [reject, *REQUEST, {"expect": "pdn-connectivity-reject"}]
    passed, failed = rig().run(steps, [*steps, {"expect": "detach-request", "within": "1s"}])
    assert (passed.verdict, failed.verdict) == ("pass", "fail")


def test_a_pending_command_is_aborted_for_the_next_action(rig):
    steps = [UNANSWERED, REQUEST[0], look(bearers=[]), {"operator": "switch-off"}]
    rig().gives("pass", [*steps, {"expect": "detach-request"}], "cannot tell: bearers")


@pytest.mark.parametrize("port", [Terminal, TcpServer])
@pytest.mark.parametrize("result", [[], ["OK"]], ids=["at-once", "after-ok"])
def test_a_restart_by_the_files_commands_is_no_trouble(rig, port, result):
    def restart(modem):
        modem.say(*result)
        modem.set_power("4")
        modem.restart()

    actions = {"switch-off": {"at": "AT+CFUN=4,1"}}
    made = rig(port=port, quirks={"AT+CFUN=4,1": restart}, keys={"actions": actions})
    made.gives("pass", REQUEST)
    assert made.modem.heard.count("AT+CMEE=1") > 1


def test_a_modem_that_waits_for_the_text_of_an_sms_is_freed(rig):
    rig(quirks={"AT+CMEE?": once(Modem.prompt)}).gives("pass", REQUEST)


# The check before the run


@pytest.mark.parametrize(
    "options, words",
    [
        ({"quirks": {"AT": Modem.hang}}, "no answer on the AT port"),
        ({"quirks": {"AT+CPIN?": "+CME ERROR: 10"}}, "no SIM that it can read (+CME ERROR: 10)"),
        ({"quirks": {"AT+CPIN?": answers("+CPIN: SIM PUK")}}, 'asks for the code "SIM PUK"'),
        ({"pin": "1234"}, 'asks for its PIN: give it as "pin"'),
        ({"quirks": {"AT+CIMI": answers("999700000000001")}}, "no subscriber 999700000000001"),
        ({"keys": {"imsi": "001010000000002"}}, f"has the IMSI {IMSI}, and not"),
        ({"at": {"port": "/dev/null"}}, "it is no serial port"),
        ({"at": {"port": "no/such/port"}}, "plug the modem in"),
    ],
)
def test_what_is_wrong_with_the_bench_is_named(rig, options, words):
    rig(**{**options, "at": {"timeout": "1s", **options.get("at", {})}}).refuses_to_start(words)


def test_a_modem_that_is_attached_is_switched_off_first(rig, server):
    made = rig()
    server.api.succeeds("POST", f"{SIM}/attach")
    made.gives("pass", "10.5.1-second-pdn")
    assert made.modem.heard.index("AT+CFUN=0") < made.modem.heard.index("AT+CFUN=1")


def test_a_wrong_pin_is_tried_once(rig):
    made = rig(pin="1234", at={"pin": "4321"})
    made.refuses_to_start("the SIM refused the PIN")
    assert made.modem.heard.count('AT+CPIN="4321"') == 1


def test_a_missing_enb_is_named(tmp_path):
    with Server(tmp_path, pcap=False) as mme:
        rig = Rig(mme, mme, tmp_path, MODEMS[0], **HURRIED)
        with rig.modem:
            rig.refuses_to_start("no eNB is set up")


def test_the_guides_device_files_and_placeholders_are_the_programs(tmp_path):
    guide, path = (ROOT / "docs" / "modems.md").read_text(), tmp_path / "device.yaml"
    files = re.findall(r"```yaml\n( *at:.*?)```", guide, re.S)
    assert len(files) == 3
    for text in files:
        path.write_text(text)
        done = run("run", "--list", "10.3.4-e4", "--device", path)
        assert done.returncode == 0, done.stderr
    source = (ROOT / "app" / "modem" / "placeholders.c").read_text()
    in_table = re.findall(r'\{"(\w+)", \w+\}', source)
    assert sorted(re.findall(r"`\{(\w+)\}`", guide)) == sorted(in_table)


def test_every_mistake_in_the_file_is_named_with_its_line(tmp_path):
    mistakes = [
        ("at:", None),
        ("  port: tcp:modem:2000", "an IP address"),
        ("  baud: 11520", "a usual baud rate"),
        ("  flow_control: xon", '"rts-cts"'),
        ("  pin: 12", "4 to 8 digits"),
        ("  setup: [CFUN=1]", "starts with AT"),
        ("  timout: 5s", 'did you mean "timeout"?'),
        ("actions:", None),
        ("  attach: {at: 'AT+X={pdp_typ}'}", 'did you mean "pdp_type"?'),
        ("  detach: {at: [AT+CGACT=0,1]}", "in quotes if it has a comma"),
        ("  default: {at: AT}", "for one action"),
    ]
    path = tmp_path / "device.yaml"
    path.write_text("\n".join(text for text, _ in mistakes))
    done = run("run", "--list", "--device", path)
    wanted = [(line, words) for line, (_, words) in enumerate(mistakes, 1) if words]
    assert done.returncode == 2 and len(done.stderr.splitlines()) == len(wanted), done.stderr
    for said, (line, words) in zip(done.stderr.splitlines(), wanted):
        assert said.startswith(f"mmemu: {path}:{line}: ") and words in said
