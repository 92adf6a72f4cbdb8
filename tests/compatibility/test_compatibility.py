"""Holds the program to each release in releases/: additions pass, and nothing may go."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

import fields
import probes
import surface
from client import IMSI, K, holds
from program import BINARY, FREE_PORTS, ROOT, Server, environment, run

HERE = Path(__file__).parent


@pytest.fixture(scope="module", params=sorted(HERE.glob("releases/*")), ids=lambda path: path.name)
def folder(request):
    return request.param


@pytest.fixture(scope="module")
def release(folder):
    return yaml.load((folder / "surface.yaml").read_text(), yaml.CSafeLoader)


@pytest.fixture(scope="module")
def routes(release):
    return {
        name: fields.expand(each, release["shared"]) for name, each in release["routes"].items()
    }


@pytest.fixture
def server(tmp_path):
    with Server(tmp_path, pcap=False) as running:
        yield running


def assert_none(faults):
    if faults := list(dict.fromkeys(faults)):
        pytest.fail("\n".join(faults), pytrace=False)


def table_breaks(old, new):
    for name, table in old.items():
        faults = fields.breaks(table, new[name]) if name in new else ["it is gone"]
        yield from (f"{name}: {fault}" for fault in faults)


def is_fault(what, error, refused):
    """A probe that the release itself refused only has to name a key that is known."""
    return what not in refused or "unknown key" in error or "unknown query" in error


def test_the_schemas_keep_every_route_field_and_key(release, routes, server):
    old = {**routes, **release["language"], "configuration": release["configuration"]}
    new = {**surface.routes(server.api), **surface.language(ROOT)}
    assert_none(table_breaks(old, {**new, "configuration": surface.configuration(ROOT)}))


def test_every_route_takes_its_fields_and_replies_as_it_did(release, routes, server):
    faults = []
    for route, table in routes.items():
        for what, status, reply in probes.Prober(server.url, route, table).replies():
            root = "4XX" if status >= 400 else str(status)
            if probes.is_refusal(status):
                if is_fault(what, reply["detail"], release["refused"].get(route, [])):
                    faults.append(f"{route}: {what} gives {status}: {reply['detail']}")
            elif not any(path.startswith(root) for path in table):
                faults.append(f"{route}: the status {status} is new")
            if reply is not None:
                faults += [f"{route}: {each}" for each in fields.misfits(table, reply, root)]
    assert_none(faults)


def test_the_stream_is_still_at_v1_events(server):
    server.api.attach()
    reply = server.api.request("GET", "/v1/events?limit=1", headers={"Accept": "text/event-stream"})
    assert reply.headers["Content-Type"].startswith("text/event-stream") and "data: " in reply.text


def test_metrics_and_optional_fields_appear(release, server):
    now = surface.observed(server)
    assert_none(
        f"{name} lacks {word}"
        for part in ("metrics", "written")
        for name, words in release[part].items()
        for word in words
        if not any(word in (each, fields.parent(each)) for each in now[part].get(name, []))
    )


def test_the_configuration_file_takes_every_outer_key(release, tmp_path):
    refusals = probes.file_refusals(release["configuration"], tmp_path)
    assert_none(
        f"{what}: {error}"
        for what, error in refusals.items()
        if is_fault(what, error, release["refused"].get("file", []))
    )


def test_the_values_of_a_whole_configuration_file_take_effect(folder, tmp_path):
    def changed(value):
        if isinstance(value, dict):
            return {key: changed(member) for key, member in value.items()}
        return not value if isinstance(value, bool) else value

    config = changed(yaml.safe_load((folder / "defaults.yaml").read_text()))
    config |= {"timers": dict.fromkeys(config["timers"], "18m"), "name": "other", "mme_code": 7}
    (tmp_path / "all.json").write_text(json.dumps(config))
    with Server(tmp_path, "--config", tmp_path / "all.json", pcap=False) as server:
        shown = server.api.get("/v1/config")
    assert_none(
        f"{key} is {shown.get(key)}" for key in config if not holds(shown.get(key), config[key])
    )


def variable(flag):
    return "MMEMU_" + flag.strip("-=").replace("-", "_").upper()


def test_every_flag_is_known_and_every_variable_is_read(release, server):
    """A value that nothing takes has to be refused under the variable's name."""
    free = dict(zip(FREE_PORTS["serve"][::2], FREE_PORTS["serve"][1::2]))
    harmless = {
        "serve": {**free, "--check": "true"},
        "run": {"--list": "true"},
        "health": {"--url": server.url, "--http": server.url.partition("//")[2]},
    }
    faults, listed = [], surface.commands()
    for command, flags in release["commands"].items():
        faults += [f"{command} {flag} is gone" for flag in flags if flag not in listed[command]]
        surface.output(command, *(flag.replace("=", "=1") for flag in flags), "--help")
        for flag in flags:
            others = harmless.get(command, {}).items()
            line = [f"{name}={value}" for name, value in others if name != flag.strip("=")]
            done = run(command, *line, env={variable(flag): "127.0.0.1:" + "?" * 9000})
            if done.returncode != 2 or variable(flag) not in done.stderr:
                faults.append(f"{command} does not read {variable(flag)}")
    assert_none(faults)


@pytest.mark.parametrize("as_variables", [False, True], ids=["flags", "variables"])
def test_the_commands_work_with_their_settings(as_variables, folder, tmp_path):
    def given(text):
        """The flags, and the options of `run` or `Server`, for these settings."""
        pairs = [word.partition("=")[::2] for word in text.split()]
        variables = {variable(name): value or "true" for name, value in pairs}
        flags = [] if as_variables else [f"--{word}" for word in text.split()]
        return flags, {"cwd": tmp_path, "env": variables if as_variables else {}}

    def output(command, text, *operands):
        flags, options = given(text)
        return surface.output(command, *flags, *operands, **options)

    shutil.copy(folder / "examples" / "subscribers.csv", tmp_path)
    flags, options = given(
        "url-file=url no-auth idle-timeout=90s sctp=udp plmn=001-01 tac=7,8 profile=ts-36.508"
        " mme-name=other mme-code=2 relative-capacity=9 ipv4-pool=10.66.0.0/16 db=store"
        " subscribers=subscribers.csv no-test-subscribers pcap=serve.pcapng pcap-user-plane"
        " journal-size=2M log-level=debug log-format=json seed=1"
    )
    with Server(tmp_path, *flags, pcap=False, **options) as server:
        wanted = {"name": "other", "mme_code": 2, "relative_capacity": 9, "tacs": [7, 8]}
        config = server.api.get("/v1/config")
        assert holds(config, wanted | {"profile": "ts-36.508"}), config
        assert config["apns"][0]["ipv4_pool"] == "10.66.0.0/16"
        assert server.api.get("/v1/status")["subscribers"] == 3
        assert server.url in output("health", "url-file=url")

        server.api.post("/v1/subscribers", {"imsi": IMSI, "count": 20, "k": K, "op": K})
        _, s1, _, udp_port = server.client_flags()
        report = output(
            "load",
            f"mme={s1} sctp=udp sctp-udp-port={udp_port} plmn=001-01 tac=7 ues=12 imsi={IMSI}"
            " enbs=2 first-enb=5 shard=1/2 s1-handover switch-off rate=1000 ramp=1ms window=4"
            " flow=attach=1,attach-detach=1,attach-bearer-detach=1,idle-service=1,tau=1,handover=1"
            " rounds=1 duration=1m hold=1ms timeout=20s patience=20s max-failures=0% max-p99=1m"
            f" min-rate=0 json algorithm=milenage k={K} op={K} ciphering=eea0,eea2 integrity=eia2"
            " pcap=load.pcapng log-level=error log-format=text seed=1",
        )
        plan = {"ues": 12, "enbs": 2, "first_enb": 5, "shard": "1/2", "rate": 1000, "window": 4}
        assert holds(json.loads(report), {"plan": plan, "flows": {"succeeded": 6}}), report
    assert server.json_log()
    output("demo", "sctp=udp pcap=demo.pcapng seed=1")
    output("run", "sctp=udp junit=run.xml pcap=run.pcapng", "4.5.3-state-3")
    assert json.loads(output("decode", "nas", "07606f"))["message"] == "emm-status"
    for name in "store serve.pcapng load.pcapng demo.pcapng run.pcapng run.xml".split():
        assert (tmp_path / name).stat().st_size


def test_the_variables_that_have_no_flag(tmp_path):
    token = {"MMEMU_TOKEN": "0123456789abcdef0123456789abcdef"}
    (tmp_path / "on.yaml").write_text("steps: [operator: switch-on]")
    with Server(tmp_path, pcap=False, env=token) as server:
        server.api.get("/v1/status", status=401)
        operator = "echo $MMEMU_ACTION $MMEMU_IMSI >told"
        line = ["--url", server.url, "--imsi", IMSI, "--operator", operator]
        surface.output("run", "on.yaml", *line, env=token, cwd=tmp_path)
    assert (tmp_path / "told").read_text().split() == ["switch-on", IMSI]


def test_every_scenario_name_resolves(release):
    names = release["scenarios"]
    for part in (names, *zip(*(name.split("/") for name in names))):
        surface.output("run", "--list", *set(part))


def test_a_scenario_may_have_every_key_of_every_step(release, tmp_path):
    inner = [{"expect": "emm-status"}]
    own = {"operator": "switch-on", **dict.fromkeys(["steps", "optional", "one_of"], inner)}
    own["status"] = 200  # one that the call can give
    steps = []
    for kind, table in release["language"].items():
        for path in table if kind != "file" else ():
            if fields.parent(path) == kind and path != "call.body":
                for value in probes.values(table, path):
                    step = probes.placed(table, path, value)
                    steps.append(step | {key: own[key] for key in own.keys() & step})
    (tmp_path / "keys.yaml").write_text(json.dumps({"steps": steps}, indent=1))
    surface.output("run", "--list", tmp_path / "keys.yaml")


def test_its_scenario_files_pass(folder):
    files = [*folder.glob("scenarios/*.yaml"), HERE / "language.yaml"]
    assert f"\n{len(files)} passed" in surface.output("run", *files)


def test_its_example_files_give_working_subscribers(folder, tmp_path):
    for flag, name, imsi, address in [
        ("--config", "mmemu.yaml", "001010000000100", "10.200.0.100"),
        ("--subscribers", "subscribers.csv", "001010000000102", "10.64.9.2"),
    ]:
        with Server(tmp_path, flag, folder / "examples" / name, pcap=False) as server:
            server.api.attach(imsi)
            assert server.api.get(f"/v1/ues/{imsi}")["bearers"][0]["ipv4"] == address


def test_its_pytest_example_passes(folder, tmp_path):
    shutil.copytree(folder / "examples", tmp_path / "examples")
    done = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "examples"],
        cwd=tmp_path,
        env=environment({"MMEMU": str(BINARY), "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"}),
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout


def test_s1ap_is_taken_as_the_release_printed_it(server):
    def raw(*ies):
        return {"other_ies": [{"id": i, "criticality": "reject", "value": v} for i, v in ies]}

    fault = {"criticality": "reject", "id": 1, "type_of_error": "not-unders-tood"}
    stop = {"event_type": "s-top-change-of-serve-cell", "report_area": "ecgi"}
    server.api.attach()
    for message, octets in [
        (
            {"message": "kill-response", **raw((111, "1112"), (112, "3000"))},
            "202b000f000002006f00021112007000023000",
        ),
        (
            {"message": "error-indication", "diagnostics": {"ies": [fault]}},
            "000f400d000001003a4006080000000100",
        ),
        (
            {"message": "location-reporting-control", "mme_ue_id": 1, "enb_ue_id": 1}
            | {"request_type": stop},
            "001f40140000030000000200010008000200010062400110",
        ),
    ]:
        with server.api.recording(side="sim", type="s1ap", direction="uplink") as seen:
            server.api.post("/v1/sim/enbs/1/s1ap", {"message": message})
        assert seen[0]["hex"] == octets


def test_emergency_numbers_are_shown_in_hex(server):
    for given in "030011f2", ["112"]:
        patch = {"action": "patch", "patch": {"emergency_numbers": given}, "times": 1}
        server.api.post("/v1/rules", {"match": {"message": "attach-accept"}, **patch})
        server.api.attach(body={"force": True})
        fields = server.api.events(message="attach-accept", side="mme")[-1]["fields"]
        assert holds(fields, {"emergency_numbers": "030011f2", "emergency_number_list": ["112"]})
