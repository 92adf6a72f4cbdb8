"""The command line: help, flags and variables, signals, the log, `demo` and `decode`."""

import json
import os
import re
import shutil
import signal
import subprocess
from concurrent.futures import ThreadPoolExecutor

import pytest

import netns
import tshark
from client import IMSI, Api, imsi
from program import BINARY, FREE_PORTS, run

COMMANDS = ["serve", "demo", "ran", "decode"]
KEYS = ["00112233445566778899aabbccddeeff", "63bfa50ee6523365ff14c1f45f88737d"]

# DOWNLINK NAS TRANSPORT with an IDENTITY REQUEST, plain and as if ciphered.
S1AP = "000b4017000003000000020001000800020002001a000403075501"
S1AP_CIPHERED = "000b401d000003000000020001000800020002001a000a09270102030405b1c2d3"


def test_help_and_version():
    overview = run("--help")
    assert overview.returncode == 0
    for command in COMMANDS:
        assert f"\n  {command} " in overview.stdout
        own = run(command, "--help")
        assert own.returncode == 0 and own.stdout.startswith(f"Usage: mmemu {command} ")
    assert "--s1 " in run("serve", "-h").stdout and "--s1 " not in run("ran", "-h").stdout
    assert re.fullmatch(r"mmemu \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.parametrize(
    "arguments, said",
    [
        ([], "Usage"),
        (["sevre"], "no command 'sevre'"),
        (["serve", "--htp", "1"], "no flag --htp"),
        (["serve", "--nas"], "no flag --nas"),
        (["serve", "--http"], "--http needs ADDR:PORT"),
        (["serve", "--pcap", "--seed", "1"], "--pcap needs FILE"),
        (["serve", "now"], "only flags"),
        (["serve", "--s1=127.0.0.1:65536"], "--s1 must be an IP address"),
        (["serve", "--sctp", "tcp"], "kernel, raw and udp"),
        (["serve", "--plmn", "00101"], "MCC-MNC"),
        (["serve", "--tac", "1,,2"], "--tac must be"),
        (["serve", "--tac", "65536"], "--tac must be"),
        (["serve", "--seed", "-1"], "--seed must be"),
        (["serve", "--journal-size", "4k"], "from 1M to 1G"),
        (["serve", "--log-level", "loud"], "debug, info"),
        (["serve", "--pcap", "/nonexistent/x"], "cannot write the capture /nonexistent/x"),
        (["serve", "--pcap-user-plane"], "needs --pcap"),
        (["ran"], "needs --mme"),
        (["decode", "00", "01"], "one message"),
    ],
)
def test_wrong_usage(arguments, said):
    free = FREE_PORTS.get(arguments[0], []) if arguments else []
    done = run(*arguments[:1], *free, *arguments[1:])
    assert (done.returncode, done.stdout) == (2, "")
    assert said in done.stderr


def test_a_flag_wins_over_its_variable(start):
    env = {"MMEMU_PLMN": "999-70", "MMEMU_TAC": "nonsense", "MMEMU_SCTP": "udp"}
    api = start("--tac", "7,0x10", env=env).api
    config = api.get("/v1/config")
    assert (config["plmn"], config["tacs"]) == ("999-70", [7, 16])
    assert api.get("/v1/status")["transports"] == ["udp"]
    refused = run("serve", *FREE_PORTS["serve"], env=env)
    assert refused.returncode == 2 and "MMEMU_TAC must be" in refused.stderr


def test_the_virtual_side_follows_the_network_that_is_served(start):
    api = start("--plmn", "999-70", "--tac", "7").api
    api.post("/v1/subscribers", {"imsi": "999700000000001", "k": "11" * 16, "opc": "22" * 16})
    api.attach("999700000000001")


def test_the_banner_tells_the_truth_and_its_curl_line_works(server):
    status = server.api.get("/v1/status")
    for key in "http", "s1", "gtpu":
        assert status[key] in server.banner and not status[key].endswith(":0")
    assert f"SCTP {','.join(status['transports'])}" in server.banner
    assert status["gtpu"].endswith(":2152")
    url = re.search(r"curl -X POST (\S+)", server.banner)[1]
    assert server.api.session.post(url).json()["result"] == "success"


@pytest.mark.parametrize("advertised", [None, "127.9.9.9"])
def test_enbs_are_told_where_s1u_is(start, advertised):
    api = start(*(["--gtpu-advertise", advertised] if advertised else [])).api
    expected = advertised or api.get("/v1/status")["gtpu"].split(":")[0]
    for number, change in enumerate([{}, {"profile": "ts-36.508"}], 1):
        api.configure(**change)
        api.attach(imsi(number))
        request = api.wait_event(imsi=imsi(number), message="initial-context-setup-request")
        assert request["fields"]["e_rabs"][0]["address"] == expected


def test_defaults_and_a_second_instance(start):
    netns.require()
    with netns.Namespace() as space:
        first = start(free_ports=False, prefix=space.prefix)
        for default in "127.0.0.1:8080", "127.0.0.1:36412", "port 9899", "127.0.1.100:2152\n":
            assert default in first.banner
        clash = run("serve", prefix=space.prefix)
        assert clash.returncode == 2 and "in use" in clash.stderr and "--s1" in clash.stderr

        others = FREE_PORTS["serve"][:-2]
        second = start(*others, free_ports=False, prefix=space.prefix)
        assert re.search(r"S1-U +127\.[\d.]+:2152, as the default address is taken", second.banner)
        clash = run("serve", *others, "--gtpu", "127.0.1.100", prefix=space.prefix)
        assert clash.returncode == 2 and "--gtpu" in clash.stderr


@pytest.mark.parametrize(
    "flags", [["--gtpu", "0.0.0.0"], ["--gtpu", "[::1]"], ["--gtpu-advertise", "127.9.9.9"]]
)
def test_virtual_enbs_reach_the_gateway_wherever_it_is(start, flags):
    netns.require()
    with netns.Namespace() as space:
        server = start(*flags, prefix=space.prefix)
        for path in f"/v1/sim/ues/{IMSI}/attach", f"/v1/ues/{IMSI}/ping":
            reply = space.run("curl", "-s", "--noproxy", "*", "-X", "POST", server.url + path)
            assert json.loads(reply.stdout)["result"] == "success", reply.stdout


@pytest.mark.parametrize("how", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_it_cleanly_in_mid_procedure(server, api, ue, how):
    api.rule("drop", {"message": "activate-dedicated-eps-bearer-context-request"})
    with ThreadPoolExecutor() as pool:
        waiting = pool.submit(Api(server.url).session.post, f"{server.url}/v1/ues/{ue}/bearers")
        api.wait_event(type="rule")
        server.stop(how)
        assert waiting.result().status_code == 503


def test_enbs_hear_at_once_that_the_mme_has_stopped(start):
    mme = start("--sctp", "udp")
    ran = start(*mme.client_flags(), "--sctp", "udp", command="ran")
    ran.api.attach()
    mme.stop()
    assert "abort" in ran.api.wait_event(message="association", timeout="5s")["text"]


def test_a_virtual_ue_is_switched_on_and_off_when_the_mme_asks(api):
    api.succeeds("POST", f"/v1/ues/{IMSI}/state", {"state": "2"})
    assert api.get(f"/v1/sim/ues/{IMSI}")["emm_state"] == "registered"
    api.succeeds("POST", f"/v1/ues/{IMSI}/postamble")
    assert api.get(f"/v1/sim/ues/{IMSI}")["emm_state"] == "deregistered"


def test_a_seed_repeats_a_run(start):
    def challenge(*flags):
        api = start(*flags).api
        api.attach()
        return api.wait_event(message="authentication-request")["hex"]

    assert challenge("--seed", "1") == challenge("--seed", "1") != challenge("--seed", "2")
    assert challenge() != challenge()


def test_the_log_has_results_by_default_and_messages_at_debug(start):
    usual, debug, quiet = start(), start("--log-level=debug"), start("--log-level", "warning")
    for server in usual, debug, quiet:
        server.api.attach()
    assert re.search(rf"Z info +mme imsi={IMSI} .*procedure attach success", usual.log())
    assert re.search(r"info +mme enb=1 state enb ", usual.log())
    assert "attach-request" not in usual.log()
    assert re.search(rf"debug +mme imsi={IMSI} .*nas downlink attach-accept", debug.log())
    assert quiet.log() == ""


def test_the_json_log_is_the_journal_without_octets_or_keys(start):
    server = start("--log-level", "debug", "--log-format", "json")
    server.api.post("/v1/subscribers", {"imsi": IMSI, "k": KEYS[0], "opc": KEYS[1]})
    server.api.attach()
    lines, events = server.json_log(), server.api.events()
    assert [(line["time"], line["type"]) for line in lines] == [
        (event["time"], event["type"]) for event in events
    ]
    assert {line["level"] for line in lines} == {"debug", "info"}
    assert not re.search("[0-9a-f]{32}", server.log())


@pytest.mark.parametrize("reader", ["stalled", "gone"])
def test_the_logs_reader_cannot_stop_the_server(start, reader):
    reading, writing = os.pipe()
    server = start("--log-level", "debug", stderr=writing)
    os.close(writing)
    with open(reading, "rb") as pipe:
        if reader == "gone":
            pipe.close()
        for number in range(1, 21):  # twice what a pipe holds
            server.api.attach(imsi(number))
        server.stop()


def test_a_full_file_ends_the_capture_but_not_the_server(start, tmp_path):
    limit = ["prlimit", "--fsize=1000"]
    server = start("--pcap", tmp_path / "cut", "--log-level", "error", prefix=limit, pcap=False)
    server.api.attach()
    assert "too large" in server.api.wait_event(message="capture-failed")["text"]
    server.api.attach(imsi(2))
    server.stop(status=1)


def test_demo(tmp_path):
    done = run("demo", "--sctp", "udp", "--pcap", tmp_path / "demo.pcapng")
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(
        r"ATTACH REQUEST =+>\|.*\|<=+ ATTACH ACCEPT.*Attach: success.*e-rab-setup-request"
        r".*Dedicated bearer: success.*DETACH ACCEPT.*Detach: success",
        done.stdout,
        re.DOTALL,
    )
    assert max(map(len, done.stdout.splitlines())) <= 80
    assert "0xc5" in tshark.values(tmp_path / "demo.pcapng", "nas_eps.nas_msg_esm_type")


def test_decode_shows_the_nas_inside_unless_it_is_ciphered():
    plain = json.loads(run("decode", S1AP).stdout)
    assert (plain["message"], plain["enb_ue_id"]) == ("downlink-nas-transport", 2)
    assert plain["nas"] == json.loads(run("decode", "--nas", "07 55 01").stdout)
    assert plain["nas"]["message"] == "identity-request"
    assert plain["nas"] == json.loads(run("decode", "--nas", "270102030405075501").stdout)
    ciphered = json.loads(run("decode", S1AP_CIPHERED).stdout)
    assert ciphered["nas_pdu"] == "270102030405b1c2d3" and "nas" not in ciphered
    assert "ciphered" in run("decode", "--nas", ciphered["nas_pdu"]).stderr


DETACH_OF_UE = "0745090bf600f110800101c0000001"
PADDED = [
    "074a",
    "075501",
    "c7012345",
    "0f85",
    "6200c6",
    "0744165f0100",
    "170102030405074a",
    "270102030405074a",
    DETACH_OF_UE,
    "270102030405" + DETACH_OF_UE,
    "074501",
    "0745025302",
]


def decoded(lines, *flags):
    done = run("decode", "--nas", *flags, input="\n".join(lines))
    return [json.loads(line) for line in done.stdout.splitlines()]


@pytest.mark.parametrize("padding", ["00", "00" * 6, "00" * 300, "ff" * 4, "2b" * 20])
def test_decode_names_the_padding(padding):
    bare = decoded(PADDED)
    assert len(bare) == len(PADDED) and all("message" in message for message in bare)
    padded = decoded(octets + padding for octets in PADDED)
    assert padded == [{**message, "trailing_octets": padding} for message in bare]


def test_decode_asks_for_a_direction_that_it_cannot_tell():
    cut_short = DETACH_OF_UE[:12]
    for answer in decoded([cut_short, "0745790000", "0745010bf600"]):
        assert "ambiguous" in answer["error"] and "--direction" in answer["error"]
    assert "unknown_ies" in decoded([cut_short], "--direction", "downlink")[0]
    assert "invalid mandatory" in decoded([cut_short], "--direction", "uplink")[0]["error"]
    assert run("decode", "--nas", "--direction", "up", "074a").returncode == 2


def test_decode_goes_on_after_a_bad_line():
    done = run("decode", input=f"{S1AP}\r\nzz\n\n{S1AP[:-4]}\n{S1AP.upper()}")
    assert done.returncode == 1
    assert ["error" in json.loads(line) for line in done.stdout.splitlines()] == [0, 1, 1, 0]
    assert re.findall(r"line (\d)", done.stderr) == ["2", "4"]


def test_localhost_is_an_address_and_a_port_in_use_names_its_flag(server):
    port = server.url.rsplit(":", 1)[1]
    clash = run("serve", *FREE_PORTS["serve"], "--http", f"localhost:{port}")
    assert clash.returncode == 2
    assert f"127.0.0.1:{port} is in use" in clash.stderr and "see --http" in clash.stderr


def test_an_s1u_port_that_s1ap_cannot_signal_is_pointed_out(start, server):
    assert "others send to port 2152" not in server.banner
    port = server.url.rsplit(":", 1)[1]
    assert "others send to port 2152" in start("--gtpu", f"127.0.1.101:{port}").banner


def test_a_tab_in_yaml_is_called_a_tab(tmp_path):
    for text in (
        "timers:\n\tt3450: 1s\n",
        "timers:\n  t3450: 1s\n\tt3460: 1s\n",
        "tacs:\n- 1\n\t- 2\n",
    ):
        (tmp_path / "a.yaml").write_text(text)
        said = run("serve", "--check", "--config", tmp_path / "a.yaml").stderr
        assert f"a.yaml:{text.count(chr(10))}: this line is indented with a tab" in said


def test_a_program_without_scenarios_says_where_it_looked(tmp_path):
    alone = shutil.copy(BINARY, tmp_path)
    done = subprocess.run([alone, "run", "--list"], capture_output=True, text=True)
    assert done.returncode == 2 and f"{tmp_path}/scenarios or {tmp_path}/../share/" in done.stderr
