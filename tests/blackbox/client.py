"""A client of the API that holds every reply to the OpenAPI document."""

import contextlib
import json
from urllib.parse import urlsplit

import requests

import openapi

IMSI = "001010000000001"
MME = f"/v1/ues/{IMSI}"  # that UE as the MME sees it
SIM = f"/v1/sim/ues/{IMSI}"  # and the virtual UE itself
K = "465b5ce8b199b49faa5f0a2ee238a6bc"  # of TS 35.208 test set 1
PATIENCE = 70  # seconds: longer than the server's own default timeout


def imsi(number):
    """The IMSIs of the built-in range, from 1."""
    return f"00101{number:010}"


def holds(document, wanted):
    """Whether `document` has all that `wanted` has, at any depth. Lists go item by item."""
    if isinstance(wanted, dict):
        return isinstance(document, dict) and all(
            key in document and holds(document[key], value) for key, value in wanted.items()
        )
    if isinstance(wanted, list):
        same_size = isinstance(document, list) and len(document) == len(wanted)
        return same_size and all(map(holds, document, wanted))
    return document == wanted


class Events(list):
    """Events of the journal. Keyword arguments select by `holds`, as in fields={"ebi": 6}."""

    def where(self, **wanted):
        return Events(event for event in self if holds(event, wanted))

    def one(self, **wanted):
        found = self.where(**wanted)
        assert len(found) == 1, f"{len(found)} events have {wanted}; NAS: {self.messages()}"
        return found[0]

    def messages(self, type="nas", side="mme", **wanted):
        """The names, in order; by default of the NAS messages that the MME sent and received."""
        return [event["message"] for event in self.where(type=type, side=side, **wanted)]


class Api:
    """Calls take a path, a JSON body, and query parameters as keyword arguments.

    They return the reply's JSON, or None for no body, and fail unless its status is `status`: by
    default, any of 2xx.
    """

    def __init__(self, url):
        self.url = url
        self.session = requests.Session()
        self.session.trust_env = False

    def request(self, method, path, **options):
        """The checked Response, whatever its status. The options are those of `requests`."""
        options.setdefault("timeout", PATIENCE)
        response = self.session.request(method, self.url + path, **options)
        openapi.check(method, urlsplit(path).path, response, options.get("stream", False))
        return response

    def call(self, method, path, body=None, status=None, **query):
        params = {key: json.dumps(v) if isinstance(v, bool) else v for key, v in query.items()}
        response = self.request(method, path, json=body, params=params)
        expected = response.status_code == status if status else response.ok
        assert expected, f"{method} {path} gave {response.status_code}: {response.text[:1000]}"
        return response.json() if response.content else None

    def get(self, path, **options):
        return self.call("GET", path, **options)

    def post(self, path, body=None, **options):
        return self.call("POST", path, body, **options)

    def patch(self, path, body, **options):
        return self.call("PATCH", path, body, **options)

    def delete(self, path, body=None, **options):
        return self.call("DELETE", path, body, **options)

    def succeeds(self, method, path, body=None, **query):
        """Runs a procedure, which must succeed, and returns it."""
        procedure = self.call(method, path, body, status=200, **query)
        assert procedure["result"] == "success", procedure
        return procedure

    def items(self, path, **query):
        """A whole list, over all its pages."""
        page = self.get(path, **query)
        items = page["items"]
        while page["next"] is not None:
            page = self.get(path, **query, cursor=page["next"])
            items += page["items"]
        return items

    def attach(self, imsi=IMSI, body=None):
        return self.succeeds("POST", f"/v1/sim/ues/{imsi}/attach", body)

    def configure(self, **patch):
        return self.patch("/v1/config", patch)

    def rule(self, action, match, **more):
        """As in rule("drop", {"message": "attach-complete"}, times=1)."""
        return self.post("/v1/rules", {"match": match, "action": action, **more})

    def sim_rule(self, action, message, **more):
        return self.post("/v1/sim/rules", {"match": {"message": message}, "action": action, **more})

    def inject(self, octets, **more):
        """What the virtual UE sends, as hex, because of a downlink message."""
        with self.recording() as seen:
            self.succeeds("POST", f"{MME}/nas", {"hex": octets.replace(" ", ""), **more})
        return [event["hex"] for event in seen.where(side="sim", type="nas", direction="uplink")]

    def advance(self, by):
        return self.post("/v1/clock/advance", {"by": by})

    def events(self, **query):
        """All that the journal holds, of both sides, and the query selects."""
        return Events(self.items("/v1/events", **{"limit": 1000, "side": "both", **query}))

    def mark(self):
        """The number of the latest event, for `after`."""
        return self.get("/v1/events", last=0)["after"]

    def wait_event(self, timeout="20s", **query):
        """The first event that the query selects, be it past or still to come."""
        page = self.get("/v1/events", timeout=timeout, limit=1, **query)
        assert page["items"], f"no event with {query} within {timeout}"
        return page["items"][0]

    @contextlib.contextmanager
    def recording(self, **query):
        """Gives Events that hold, once the `with` has ended, what happened inside it."""
        seen, after = Events(), self.mark()
        yield seen
        seen += self.events(after=after, **query)

    def metrics(self):
        """As {'mmemu_ues{state="registered"}': 1.0}."""
        lines = self.request("GET", "/metrics").text.splitlines()
        samples = (line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
        return {name: float(value) for name, value in samples}
