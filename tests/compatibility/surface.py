"""Reads what users can depend on from the built program, and from the schemas of its source."""

import json
import re

import fields
from client import IMSI, MME, SIM
from program import ROOT, run

RECORDING = ROOT / "tests" / "recordings" / "srsran" / "milenage_eea0_eia1_apn_reattach.txt"


def output(*arguments, **options):
    done = run(*arguments, **options)
    assert done.returncode == 0, f"mmemu {arguments[0]}: {done.stdout[-3000:]}{done.stderr}"
    return done.stdout


def _content(document, path, holder, shared):
    table = {}
    for media_type, content in holder.get("content", {}).items():
        if media_type.endswith("json"):
            schemas, required = [content.get("schema", {})], holder.get("required", False)
            table |= fields.flatten(document, schemas, path, shared, required)
        else:
            table[f"{path} {media_type}"] = "string"
    return table or {path: "null"}


def routes(api, shared=None):
    """A table for each route: `?query`, `body`, and the replies by their status."""
    document, tables = api.get("/v1/openapi.json"), {}
    for path, methods in document["paths"].items():
        for method, operation in methods.items():
            if method == "parameters":
                continue
            table = tables[f"{method.upper()} {path}"] = {}
            for each in methods.get("parameters", []) + operation.get("parameters", []):
                each = fields.resolve(document, each)
                if each["in"] == "query":
                    name, required = "?" + each["name"], each.get("required", False)
                    table |= fields.flatten(document, [each["schema"]], name, shared, required)
            if "requestBody" in operation:
                body = fields.resolve(document, operation["requestBody"])
                table |= _content(document, "body", body, shared)
            for status, reply in operation["responses"].items():
                status = status.replace("default", "4XX")
                table |= _content(document, status, fields.resolve(document, reply), shared)
    # /v1/events gives this too, if asked by Accept; test_the_stream_is_still_at_v1_events shows it.
    streamed = tables.get("GET /v1/events/stream", {})
    tables["GET /v1/events"] |= {key: streamed[key] for key in streamed if "event-stream" in key}
    return tables


def configuration(source, shared=None):
    document = json.loads((source / "schemas" / "config.schema.json").read_text())
    return fields.flatten(document, [document], "file", shared)


def language(source):
    """A table for a scenario file, and one for each kind of step."""
    document = json.loads((source / "schemas" / "scenario.schema.json").read_text())
    step = fields.resolve(document, document["properties"]["steps"])["items"]
    step = fields.resolve(document, step)
    kinds = {kind["required"][0]: kind for kind in fields.alternatives(document, step)}
    return {
        name: fields.flatten(document, [schema], name, leaf=step)
        for name, schema in {"file": document, **kinds}.items()
    }


def commands():
    """The flags of each command. One that takes a value ends with `=`."""
    names = re.findall(r"^  (\w+)  ", output("--help"), re.M)
    flags = {name: re.findall(r"^  (--\S+)( \S)?", output(name, "--help"), re.M) for name in names}
    return {name: [flag + "=" * bool(value) for flag, value in flags[name]] for name in names}


def scenarios():
    return [line.split()[0] for line in output("run", "--list").splitlines()]


def _exercise(api):
    """Replies that have optional fields. The calls also make every metric appear."""
    replies = {"attach": api.attach()}
    replies["bearers"] = api.post(f"{MME}/bearers", {"qos": {"qci": 1}})
    replies["ping"] = api.post(f"{MME}/ping")
    replies["identify"] = api.post(f"{MME}/identify")
    replies["bulk"] = api.post("/v1/bulk/page", {"imsi": IMSI, "count": 1})
    api.post("/v1/sim/enbs/1/s1ap", {"hex": "ff"})
    api.rule("drop", {"message": "identity-response"}, times=1)
    started = api.post(f"{MME}/identify", wait=False)
    api.wait_event(type="rule")
    api.advance("7s")
    api.get(f"/v1/procedures/{started['id']}")
    for path in MME, SIM, "/v1/status", "/v1/enbs", "/v1/sim/enbs", "/v1/rules":
        replies[path.replace(IMSI, "{imsi}")] = api.get(path)
    for event in api.events():
        replies.setdefault(f"{event['type']} events", []).append({**event, "fields": None})
    return replies


def _metrics(api):
    text = api.request("GET", "/metrics").text
    found = {name: {kind} for name, kind in re.findall(r"^# TYPE (\S+) (\S+)", text, re.M)}
    for name, labels in re.findall(r"^(\w+)\{(.*)\}", text, re.M):
        found.setdefault(name, set()).update(re.findall(r'(\w+=)"', labels))
    return {name: sorted(words) for name, words in found.items()}


def observed(server):
    """The metrics with their types and labels, and the fields that the program really wrote."""
    replies = _exercise(server.api)
    metrics = _metrics(server.api)
    pdus = [line.split()[1] for line in RECORDING.read_text().splitlines() if line[0] != "#"]
    replies["decode"] = list(map(json.loads, output("decode", input="\n".join(pdus)).splitlines()))
    load = "load --json --ues 1 --first-enb 9 --imsi 001010000000009".split()
    replies["load --json"] = {**json.loads(output(*load, *server.client_flags())), "series": None}
    written = {}
    for name, reply in replies.items():
        paths = {path.lstrip("[].") for path, _ in fields.walk(reply)}
        written[name] = sorted(paths - {"", *map(fields.parent, paths)})
    return {"metrics": metrics, "written": written}
