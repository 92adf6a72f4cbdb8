"""--config, --check, and the file's JSON Schema."""

import json
import re

import jsonschema
import pytest
import yaml

import openapi
from client import IMSI, K, holds
from program import ROOT, run

SCHEMA = json.loads((ROOT / "schemas" / "config.schema.json").read_text())
EXAMPLE = ROOT / "examples" / "mmemu.yaml"


@pytest.fixture
def write(tmp_path):
    def write_file(content, name="mmemu.yaml", encoding="utf-8"):
        text = content if isinstance(content, str) else json.dumps(content)
        (tmp_path / name).write_bytes(text.encode(encoding))
        return tmp_path / name

    return write_file


def check(path, *flags, **options):
    return run("serve", "--check", "--config", path, *flags, **options)


def test_the_example_validates_and_serves(start):
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    jsonschema.validate(yaml.safe_load(EXAMPLE.read_text()), SCHEMA)
    api = start("--config", EXAMPLE).api
    api.attach("001010000000100")
    bearer = api.get("/v1/ues/001010000000100/bearers/5")
    assert holds(bearer, {"apn": "iot", "ipv4": "10.200.0.100"})
    assert api.get("/v1/subscribers/999700000001000")["sqn"] == 4096


def test_flag_then_variable_then_file_then_default(start, write):
    path = write("mme_code: 2\nrelative_capacity: 2\nmme_name: file\ntac: [7, 0x10]\n")
    env = {"MMEMU_CONFIG": str(path), "MMEMU_MME_CODE": "3", "MMEMU_RELATIVE_CAPACITY": "3"}
    config = start("--mme-code", 4, env=env).api.get("/v1/config")
    wanted = {"mme_code": 4, "relative_capacity": 3, "name": "file", "tacs": [7, 16], "lac": 1}
    assert holds(config, wanted)


def test_a_profile_goes_beneath_the_file(start, write):
    path = write("timers: {t3412: 6m}\nprofile: default\n")
    config = start("--profile", "ts-36.508", "--config", path).api.get("/v1/config")
    assert holds(config, {"profile": "ts-36.508", "timers": {"t3412": "6m"}})
    assert not config["security"]["request_imeisv"]
    alone = start("--profile", "ts-36.508").api.get("/v1/config")
    assert alone["timers"]["t3412"] == "deactivated"


def test_the_flags_of_a_pool(start):
    api = start("--mme-code", 9, "--mme-name", "mme-9", "--ipv4-pool", "10.73.0.0/16").api
    api.attach()
    ue = api.get(f"/v1/ues/{IMSI}")
    assert "-8001-09-" in ue["guti"] and ue["bearers"][0]["ipv4"].startswith("10.73.")
    assert api.get("/v1/config")["apns"][0]["pco"]["dns_ipv4"] == ["10.73.0.1"]


@pytest.mark.parametrize("dump", [json.dumps, yaml.safe_dump])
def test_what_the_api_shows_loads_as_a_file(start, write, dump):
    first = start("--config", EXAMPLE, "--profile", "ts-36.508").api
    shown = first.configure(iot={"t3324": "2s"}, emm_information={"short_name": ""}, plmn="999-070")
    jsonschema.validate(shown, SCHEMA)
    assert start("--config", write(dump(shown))).api.get("/v1/config") == shown


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_unquoted_digits_keep_their_zeros(start, write, encoding):
    entry = f"{{imsi: 001010000000017, algorithm: xor, k: {1:032}, sqn: 000000000010, amf: 8000}}"
    text = f"no_test_subscribers: True\r\nmme_code: 010\r\nsubscribers:\r\n- {entry}\r\n"
    api = start("--config", write(text, encoding=encoding)).api
    assert holds(api.items("/v1/subscribers"), [{"imsi": "001010000000017", "sqn": 16}])
    assert api.get("/v1/config")["mme_code"] == 10
    assert api.post(f"/v1/sim/ues/{IMSI}/attach")["result"] == "rejected"


def test_paths_start_at_the_file_and_a_flag_replaces_its_subscribers(write):
    write(f"imsi,k,opc\n{IMSI},{K},{K}\n", "sims.csv")
    assert "given: 1" in check(write("subscribers: sims.csv\ndb: x.db\n"), cwd="/").stdout
    assert (
        "given: 3" in check(EXAMPLE, "--subscribers", EXAMPLE.with_name("subscribers.csv")).stdout
    )


def test_ran_takes_its_own_keys_of_a_shared_file(server, start, write):
    _, s1, _, udp_port = server.client_flags()
    path = write({"mme": [s1], "sctp": "udp", "sctp_udp_port": udp_port, "db": "/no/such"})
    start("--config", path, command="ran").api.attach()


@pytest.mark.parametrize(
    "text, message",
    [
        ("lac: 1\ntimer: {}", ':2: timer: unknown key "timer": did you mean "timers"'),
        ("\nlog-level: info", ':2: log-level: unknown key "log-level": did you mean "log_level"'),
        ("timers:\n  t3485: 8s\n  t3486: 8", ":3: timers.t3486: "),
        ("apns:\n- name: internet\n- name: x\n  ipv4_pool: 10.0.0.0/4", ":4: apns[1].ipv4_pool: "),
        ("max_ues: 5", ':1: max_ues: this key belongs under "limits"'),
        ("\n\nhttp: bench", ":3: http: this must be an IP address"),
        ("http: [a]", ":1: http: this must be"),
        ("tacs: [1]\ntac: 2", ':2: tac: "tacs" says the same'),
        ("token: hush", ":1: token: a token is kept out"),
        ("lac: 1\nlac: 2", ":2: "),
        ("- a", ":1: a configuration is keys"),
        (f"subscribers:\n- imsi: {IMSI}\n  k: {K}0", ":3: subscribers[0].k: "),
        (f"subscribers:\n- {{imsi: {IMSI}, {K}}}", ":2: subscribers[0]....: unknown key"),
        (f"subscribers:\n- {{{K}, {K}}}", ":2: "),
    ],
)
def test_an_error_names_file_line_and_key(write, text, message):
    path = write(text)
    result = check(path)
    assert result.returncode == 2 and f"{path}{message}" in result.stderr
    assert K[:16] not in result.stderr and "hush" not in result.stderr


def test_a_missing_file_stops_the_server(tmp_path):
    result = run("serve", "--config", tmp_path / "none.yaml")
    assert result.returncode == 2 and "none.yaml: No such file" in result.stderr


def resolved(node):
    while "$ref" in node:
        rest = {key: value for key, value in node.items() if key != "$ref"}
        node = {**SCHEMA["$defs"][node["$ref"].split("/")[-1]], **rest}
    return node


def leaves(node, path=()):
    """Each (path, schema) without members. A list's item is at 0."""
    node = resolved(node)
    if "anyOf" in node:
        for each in node["anyOf"]:
            yield from leaves(each, path)
    elif "properties" in node:
        for key, member in node["properties"].items():
            yield from leaves(member, (*path, key))
    elif "items" in node:
        yield from leaves(node["items"], (*path, 0))
    else:
        yield path, node


def paths_in(value, path=()):
    if isinstance(value, dict):
        return {each for key in value for each in paths_in(value[key], (*path, key))}
    if isinstance(value, list):
        return {each for item in value for each in paths_in(item, (*path, 0))}
    return {path}


def test_the_schema_has_every_key_of_the_loader(api):
    helps = run("serve", "--help").stdout + run("ran", "--help").stdout
    flags = {flag.replace("-", "_") for flag in re.findall(r"(?m)^  --(\S+)", helps)}
    config = api.get("/v1/config")
    assert set(SCHEMA["properties"]) == flags - {"config", "check"} | set(config)
    # The schema does not spell out the object of a cause.
    config["unknown_subscriber_cause"] = config["cs_fallback"]["cause"] = 15
    assert sorted(paths_in(config) - {path for path, _ in leaves(SCHEMA)}) == []
    known = api.post("/v1/subscribers", {"?????????": 1}, status=400)["detail"].split("one of ")[1]
    assert set(known.split(", ")) == set(SCHEMA["$defs"]["SubscriberRequest"]["properties"])


def test_the_schema_says_what_the_reference_says():
    text = json.dumps(openapi.document()["components"]["schemas"])
    schemas = json.loads(text.replace("#/components/schemas/", "#/$defs/"))
    assert SCHEMA["$defs"] == {name: schemas[name] for name in SCHEMA["$defs"]}
    for key, schema in schemas["ConfigPatch"]["properties"].items():
        assert SCHEMA["properties"][key] == schema


def document_with(path, value):
    for step in reversed(path):
        value = [value] if step == 0 else {step: value}
    for apn in value.get("apns", []):
        apn.setdefault("name", "internet")
        for key, rate in apn.get("pco", {}).items():
            if key.endswith("_rate") and rate:
                rate.setdefault("unit", "hour")
    for entry in value["emergency_numbers"] if path[:2] == ("emergency_numbers", 0) else []:
        if isinstance(entry, dict):
            entry.setdefault("number", "112")
    for entry in value["subscribers"] if path[:2] == ("subscribers", 0) else []:
        keys = {"op" if "op" in entry else "opc": K}
        if entry.keys() & {"res_bits", "keccak_iterations"}:
            keys = {"algorithm": "tuak", "topc": K + K}
        entry.update({"imsi": IMSI, "k": K, **keys, **entry})
    return value


def test_the_loader_takes_the_schemas_keys_and_bounds(write):
    """Further rules, such as which QCIs suit a default bearer, are the loader's alone."""
    judged = 0
    for path, node in leaves(SCHEMA):
        bounds = [
            (node[key], step) for key, step in [("minimum", -1), ("maximum", 1)] if key in node
        ]
        good = [bound for bound, _ in bounds] + node.get("enum", [])[:2]
        good += [True] * (node.get("type") == "boolean")
        bad = [bound + step for bound, step in bounds] + ["other"] * ("enum" in node) + [{"x": 1}]
        may_need_force = path[-1] in ("qci", "priority") or path[0] == "security"
        for value in [] if may_need_force else good:
            result = check(write(document_with(path, value)))
            assert result.returncode == 0, result.stderr
        for value in [] if path[0] in ("mme", "sctp_source") else bad:
            result = check(write(document_with(path, value)))
            assert result.returncode == 2, (path, value)
            assert f'unknown key "{path[-1]}"' not in result.stderr
            assert "unknown key:" not in result.stderr
        judged += 1
    assert judged > 150
