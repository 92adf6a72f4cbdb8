"""Mutants of a scenario: each is a rule that spoils one uplink message of its steps.

A UE's messages are NAS, and an eNB's are S1AP. The table messages.yaml has a part for each.
"""

from dataclasses import dataclass

from client import imsi
from suite import data, run_files

MESSAGES = data("messages.yaml")
LONG_SERIES = 6  # of a message that is sent more often, the first three and the last are spoilt
LAYERS = {"ue": "nas", "enb": "s1ap"}
SENDERS = {"nas": {"imsi": "$imsi"}, "s1ap": {"enb": "$enb"}}
MARKER = imsi(9999)  # a second UE, whose events show where in the journal the steps are


@dataclass
class Mutant:
    name: str
    rule: dict


def uplink_events(server, folder, scenario):
    """What the virtual side sends during the steps of a run in which nothing is spoilt."""
    api = server.api
    api.post("/v1/sim/ues", {"imsi": MARKER})
    mark = {"call": f"POST /v1/sim/ues/{MARKER}/detach", "body": {"remove_power": True}}
    copy = scenario.write_copy(folder / "clean.yaml", [mark], [mark])
    (result,) = run_files(server, folder, [copy])
    assert result.verdict == "pass", result.listing
    first, last = (event["seq"] for event in api.events(imsi=MARKER, type="procedure"))
    events = api.events(side="sim", type=LAYERS[scenario.subject], direction="uplink", after=first)
    return [unwrapped(event) for event in events if event["seq"] < last]


def unwrapped(event):
    """A rule names an UPLINK NAS TRANSPORT by the CP message inside."""
    if (event["type"], event["message"]) != ("nas", "uplink-nas-transport"):
        return event
    inner = event["fields"]["sms"]
    return {**event, "message": inner["message"], "fields": inner}


def is_named(event, name):
    """As a rule sees it: an ESM message also counts inside an EMM message."""
    return name in (event["message"], (event["fields"].get("esm") or {}).get("message"))


def changes(fields, patch):
    """Whether a merge patch has any effect."""
    if isinstance(patch, dict) and isinstance(fields, dict):
        return any(changes(fields.get(key), value) for key, value in patch.items())
    return fields != patch


def has_all(fields, patch):
    """Whether each part that an S1AP patch names is there. A list's items are named by number."""
    if not isinstance(patch, dict):
        return fields is not None
    parts = {str(n): item for n, item in enumerate(fields)} if isinstance(fields, list) else fields
    return parts is not None and all(has_all(parts.get(key), patch[key]) for key in patch)


def changes_for(entry, fields):
    """The entry's own, and those for each message that is nested in this one."""
    found = dict(entry.get("holding", {}).get(fields.get("message"), {}))
    for inner in fields.values():
        if isinstance(inner, dict):
            found |= changes_for(entry, inner)
    return entry.get("changes", {}) | found


def ways_to_spoil(event):
    """Pairs of a name and a rule's action."""
    table = MESSAGES[event["type"]]
    assert event["message"] in table, f"add {event['message']} to messages.yaml"
    entry = table[event["message"]]
    yield "dropped", {"action": "drop"}
    yield "delayed", {"action": "delay", "delay": f"{entry['timer'] + 1}s"}
    if event.get("security_header", "plain") != "plain":
        yield "bad-mac", {"action": "corrupt-mac"}
    has_effect = changes if event["type"] == "nas" else has_all
    for name, patch in changes_for(entry, event["fields"]).items():
        if has_effect(event["fields"], patch):
            yield name, {"action": "patch", "patch": patch}
    for name, patch in entry.get("edits", {}).items():
        yield name, {"action": "patch", "patch": patch}


def mutants_of(events):
    for place, event in enumerate(events):
        message = event["message"]
        earlier = sum(is_named(other, message) for other in events[:place])
        in_all = sum(is_named(other, message) for other in events)
        if in_all > LONG_SERIES and 3 <= earlier < in_all - 1:
            continue
        match = {**SENDERS[event["type"]], "message": message, "direction": "uplink"}
        rule = {"side": "sim", "match": match, "skip": earlier, "times": 1}
        for way, action in ways_to_spoil(event):
            yield Mutant(f"{message} {earlier + 1} {way}", {**rule, **action})
