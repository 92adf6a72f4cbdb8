"""Gives a running program each field of a table, with each of its types and values."""

import http.client
import json
from urllib.parse import urlencode, urlsplit

import fields
from client import IMSI, K
from program import run

NEW_IMSI = "999990000000001"

# A value that makes sense, by a field's type, and by its name or the last word of that.
SAMPLES = {
    "string": {
        "1s": "* idle_timeout",
        IMSI: "imsi",
        K: "k op opc",
        "001-01": "plmn",
        "8000": "amf",
        "000000000020": "sqn",
        "0": "cursor",
        "1ms": "timeout",
        "0760": "hex contents credential setup",
        "21310a023011": "tft",
        "1 Mbps": "dl ul",
        "internet": "apn apns name user password",
        "10.64.0.1": "ipv4 address source destination",
        "2001:db8::1": "ipv6",
        "2001:db8::/48": "ipv6_pool prefix",
        "10.200.0.0/16": "ipv4_pool",
        "127.0.0.1": "s1u_address advertise http s1 gtpu mme",
        "auto": "sctp",
        "16M": "journal_size",
        "1000-2000": "port",
        "184/252": "tos",
        "001-01-8001-01-c0000001": "guti",
        "nas": "type",
        "02:00:00:00:00:01": "mac",
        "6m": "t3412 t3402 extended",
        "emm-status": "message await expect never",
        "protocol-error-unspecified": "cause",
        "3534900698733101": "imeisv",
        "0/1": "shard",
        "attach": "flow",
        "GET /v1/status": "call",
    },
    "integer": {
        1: "*",
        5: "ebi",
        9: "qci",
        111: "cause",
        64: "radio_capability_size",
        64000: "dl ul",
        1 << 24: "journal_size",
    },
}

# What an object needs before another key can be tried in it: by its route, or else by its name.
NEEDS = {
    "POST /v1/subscribers": {"imsi": NEW_IMSI, "k": K, "opc": K},
    "POST /v1/sim/ues": {"imsi": "001010000000002"},
    "POST /v1/ues/{imsi}/nas": {"hex": "0760"},
    "POST /v1/sim/ues/{imsi}/nas": {"hex": "0760"},
    "POST /v1/sim/enbs/{id}/s1ap": {"hex": "0760"},
    "POST /v1/sim/enbs/{id}/configuration-transfer": {"enb": 2},
    "POST /v1/rules": {"action": "drop", "match": {"message": "emm-status"}},
    "POST /v1/sim/rules": {"action": "drop", "match": {"message": "emm-status"}},
    "POST /v1/sim/loads": {"ues": 1},
    "POST /v1/ues/{imsi}/test-mode": {"force": True},
    "POST /v1/ues/{imsi}/test-loop": {"force": True},
    "PATCH /v1/ues/{imsi}/bearers/{ebi}": {"qos": {"qci": 1}},
    "PATCH /v1/sim/ues/{imsi}/bearers/{ebi}": {"qos": {"qci": 1}},
    "qos": {"qci": 9},
    "tft": {"filters": [{"protocol": 17}]},
    "filters[]": {"protocol": 17},
    "parameters[]": {"id": 3, "contents": "01"},
    "flow": {"attach": 1},
    "tft[]": {"protocol": 17},
    "message": {"message": "emm-status", "cause": 111},
    "cause": {"layer": "emm", "code": 111},
    "subscribers[]": {"imsi": NEW_IMSI, "k": K, "opc": K},
}

# Values that are only taken together with others.
REJECT = {"action": "reject", "cause": 111, "match": {"message": "attach-request"}}
CORRUPT = {"action": "corrupt-mac", "match": {"message": "authentication-request"}}
TOGETHER = {
    "POST /v1/rules": [
        REJECT,
        REJECT | {"cause": 22, "back_off": "1m"},
        CORRUPT | {"mac": "autn"},
        {"action": "delay", "delay": "1s"},
        {"action": "patch", "patch": {"cause": 111}},
    ],
    "POST /v1/ues/{imsi}/test-loop": [
        {"mode": "c", "mbsfn_area": 1, "mch": 1, "logical_channel": 1},
        {"mode": "g", "delay": "1s", "return_on_srb": True, "repetitions": 1},
    ],
    "POST /v1/ues/{imsi}/release": [{"cause": "user-inactivity"}],
    "POST /v1/sim/ues/{imsi}/release": [{"cause": "user-inactivity"}],
    "POST /v1/sim/ues/{imsi}/handover": [{"type": "s1", "cancel": True}],
}

# Keys that stand in for another one.
REPLACES = {"op": "opc", "message": "hex"}


def _sample(kind, path):
    name = path.replace("[]", "").lstrip("?").rpartition(".")[2]
    by_name = {name: value for value, names in SAMPLES[kind].items() for name in names.split()}
    return next(by_name[key] for key in (name, name.rpartition("_")[2], "*") if key in by_name)


def values(table, path):
    """For each type of a field: its listed values, or else a sample and its maximum."""
    for kind, limits in fields.types(table[path]).items():
        if kind == "array":
            yield [next(values(table, path + "[]"))] if path + "[]" in table else []
        elif kind == "object":
            yield _smallest(table, path)
        elif limits and ".." not in limits:
            yield from map(int if kind == "integer" else str, limits.split(","))
        elif kind in SAMPLES:
            low, _, high = limits.partition("..")
            sample = max(_sample(kind, path), int(low)) if low else _sample(kind, path)
            yield from dict.fromkeys([min(sample, int(high)), int(high)] if high else [sample])
        else:
            yield {"boolean": True, "number": 0.5, "null": None, "any": "*"}[kind]


def _smallest(table, path):
    members = [each for each in table if fields.parent(each) == path and each[-1] != "]"]
    required = [each for each in members if fields.is_required(table[each])]
    smallest = {each.rpartition(".")[2]: next(values(table, each)) for each in required}
    return smallest | NEEDS.get(path.rpartition(".")[2], {})


def placed(table, path, value, needs=None):
    """The smallest document that has `value` at `path`. `needs` goes into its outermost object."""
    if not (outer := fields.parent(path)):
        return value
    if path.endswith("[]"):
        return placed(table, outer, [value], needs)
    key, holder = path.rpartition(".")[2], _smallest(table, outer)
    if "." not in outer:
        holder |= needs or {}
    holder.pop(REPLACES.get(key), None)
    return placed(table, outer, {**holder, key: value}, needs)


class Prober:
    """Calls one route, and makes afresh whatever the route needs when a call has used it up."""

    def __init__(self, url, route, table):
        self.connection = http.client.HTTPConnection(urlsplit(url).netloc, timeout=60)
        self.route, self.table = route, table
        self.method, self.template = route.split()
        for enb in self._send("GET", "/v1/sim/enbs")[1]["items"]:
            self._send("DELETE", f"/v1/sim/enbs/{enb['id']}")
        self._prepare()

    def _send(self, method, path, body=None):
        self.connection.request(method, path, None if body is None else json.dumps(body).encode())
        response = self.connection.getresponse()
        text, is_json = response.read(), "json" in response.getheader("Content-Type", "")
        return response.status, json.loads(text) if is_json else None

    def _made(self, path, body=None):
        status, reply = self._send("POST", path, body)
        assert status < 300, f"POST {path}: {reply}"
        return reply.get("id")

    def _prepare(self):
        self._made("/v1/reset")
        self._send("POST", "/v1/sim/enbs", {"id": 1})  # may be there still
        owner = self.template.partition("/{id}")[0]
        number, imsi = 1, IMSI
        if owner in ("/v1/rules", "/v1/sim/rules"):
            number = self._made(owner, {"action": "hold", "match": {"message": "emm-status"}})
        elif owner == "/v1/sim/loads":
            number = self._made(f"{owner}?wait=true", {"ues": 1})
        elif owner == "/v1/subscribers/{imsi}":
            imsi = NEW_IMSI
            self._made("/v1/subscribers", NEEDS["POST /v1/subscribers"] | {"count": 2})
        elif "{" in self.template and not owner.endswith("/attach"):
            attach = self._made(f"/v1/sim/ues/{imsi}/attach")
            number = attach if owner == "/v1/procedures" else 1
        if "/pdns/" in self.template:
            self._made(f"/v1/sim/ues/{imsi}/pdns", {"apn": "ims"})
        elif "{ebi}" in self.template:
            self._made(f"/v1/ues/{imsi}/bearers")
        if owner.endswith("/handover") or self.template.endswith("-transfer"):
            self._send("POST", "/v1/sim/enbs", {"id": 2})
        if owner == "/v1/enbs":
            number = self._send("GET", owner)[1]["items"][0]["id"]
        self.path = self.template.format(imsi=imsi, id=number, ebi=6, file="index.html")

    def _call(self, query, body):
        query = {"timeout": "1ms", **query} if "?timeout" in self.table else query
        text = urlencode({key: json.dumps(value).strip('"') for key, value in query.items()})
        status, reply = self._send(self.method, f"{self.path}?{text}", body)
        if status >= 400:
            self._prepare()
            status, reply = self._send(self.method, f"{self.path}?{text}", body)
        return status, reply

    def replies(self):
        """(what was tried, status, reply) for the bare route, and for each value of each field."""
        table, needs = self.table, NEEDS.get(self.route, {})
        body = _smallest(table, "body") | needs if "body" in table else None
        yield "route", *self._call({}, body)
        for keys in TOGETHER.get(self.route, []):
            yield "+".join(keys), *self._call({}, body | keys)
        for path in table:
            for value in values(table, path) if path.startswith(("?", "body.")) else ():
                query = {path[1:]: value} if path[0] == "?" else {}
                sent = body if query else placed(table, path, value, needs)
                yield tried(path, value), *self._call(query, sent)
        self.connection.close()


def tried(path, value):
    shown = fields.TYPES[type(value)] if isinstance(value, (dict, list)) else value
    return f"{path}={shown}".replace(" ", "")


def is_refusal(status):
    """409 and 504 come from the state of things, after the request has been understood."""
    return status >= 400 and status not in (409, 504)


def file_refusals(table, folder):
    """{what was tried: error} of the outer keys of a configuration file, and of their values."""
    refusals = {}
    for path in (path for path in table if fields.parent(path) == "file"):
        for value in values(table, path):
            (folder / "probe.json").write_text(json.dumps(placed(table, path, value)))
            done = run("serve", "--check", "--config", "probe.json", cwd=folder)
            if done.returncode:
                refusals[tried(path, value)] = done.stderr
    return refusals
