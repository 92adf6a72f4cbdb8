"""What the generated operations stand on: a call, the check of its outcome, and the journal."""

import re
import urllib.parse
from collections.abc import Mapping
from typing import Any, Literal, get_args

from .errors import ProcedureError
from .journal import Journal, seconds
from .transport import Transport, to_json
from .types import Direction, Event, Side

UNSET: Any = type("Unset", (), {"__repr__": lambda self: "UNSET"})()  # None is JSON's null

MESSAGES = "nas,s1ap,rrc"  # the events of rules and procedures have such names too

Outcome = Literal["success", "failure", "rejected", "timeout", "aborted"]


def outcome_of(reply: Any) -> str:
    if "result" in reply:  # a procedure
        return str(reply.result)
    if "passed" in reply:  # a load
        return {None: "pending", True: "success", False: "failure"}[reply.passed]
    if reply.pending or reply.not_started:  # a bulk call
        return "pending"
    return "success" if reply.results.success == reply.count and not reply.unknown else "failure"


def check_outcome(reply: Any, expected: Outcome, waited: bool) -> None:
    outcome = outcome_of(reply)
    if outcome == expected or (outcome == "pending" and not waited):
        return
    if expected == "failure" and outcome not in ("success", "pending"):
        return
    keys = ("imsi", "cause", "detail", "violations", "failures", "unknown")
    why = to_json({key: reply[key] for key in keys if reply.get(key)})
    what = reply.get("type", "the load" if "passed" in reply else "the bulk call")
    raise ProcedureError(f"{what}: expected {expected}, but the result is {outcome}: {why}", reply)


class Resource:
    """The whole bench, or the UE or eNB that `scope` picks from the journal."""

    def __init__(self, transport: Transport, journal: Journal, path: str, **scope: Any) -> None:
        self._transport, self._journal, self._path, self._scope = transport, journal, path, scope

    def _call(self, route: str, arguments: dict[str, Any]) -> Any:
        """`route` reads "METHOD /path/{parameter} query_parameter...". The rest is the body."""
        __tracebackhide__ = True
        method, template, *names = route.split(" ")
        given = {key.removesuffix("_"): value for key, value in arguments.items()}
        del given["self"]
        expected = given.pop("expect", None)
        if "expect" in arguments and expected not in get_args(Outcome):
            raise ValueError(f"expect={expected!r}: give one of {', '.join(get_args(Outcome))}")
        given |= {key.removesuffix("_"): value for key, value in given.pop("more", {}).items()}
        given = {key: value for key, value in given.items() if value is not UNSET}
        in_path = {name: quote(given.pop(name)) for name in re.findall(r"{(\w+)}", template)}
        path = self._path + template.format(**in_path)
        query = {name: given.pop(name) for name in names if name in given}
        body = given.pop("document", given or None)

        self._journal.begin()
        reply = self._transport.request(method, path, body, **query)
        if "cursor" in names:
            return self._whole_list(reply, path, query)
        if expected:
            check_outcome(reply, expected, query.get("wait", True))
        return reply

    def _whole_list(self, page: Any, path: str, query: dict[str, Any]) -> list[Any]:
        items = list(page["items"])
        query = {key: query[key] for key in query.keys() - {"after", "last", "timeout"}}
        while page["next"] is not None:
            page = self._transport.request("GET", path, **query, cursor=page["next"], limit=1000)
            items += page["items"]
        return items

    def expect(
        self,
        message: str,
        fields: Mapping[str, Any] | None = None,
        *,
        within: str | float = "10s",
        direction: Direction | None = None,
        side: Side | None = None,
        type: str = MESSAGES,
        discarded: bool = False,
    ) -> Event:
        """Waits for the next such message after the cursor, and moves the cursor to it."""
        __tracebackhide__ = True
        query = {
            "message": message,
            "fields": fields,
            "direction": direction,
            "side": side,
            "type": type,
        }
        return self._journal.expect(self._scope, seconds(within), discarded, **query)

    def never(
        self,
        message: str,
        fields: Mapping[str, Any] | None = None,
        *,
        within: str | float = 0,
        direction: Direction | None = None,
        side: Side | None = None,
        type: str = MESSAGES,
    ) -> None:
        """No such message has come since the cursor, and none comes `within`."""
        __tracebackhide__ = True
        query = {
            "message": message,
            "fields": fields,
            "direction": direction,
            "side": side,
            "type": type,
        }
        self._journal.never(self._scope, seconds(within), **query)

    def forget(self) -> None:
        """Moves the cursor to now."""
        self._journal.cursors[to_json(self._scope)] = self._journal.page(last=0)["after"]

    def ladder(self) -> str:
        """All that has passed since the client's first request, or its last reset."""
        return "\n".join(self._journal.ladder(self._journal.begin(), **self._scope))

    def capture(self) -> bytes:
        """The same as pcapng."""
        query = {"after": self._journal.begin(), **self._scope}
        return bytes(self._transport.request("GET", "/v1/trace.pcapng", **query))


def quote(value: object) -> str:
    return urllib.parse.quote(str(value), safe="")
