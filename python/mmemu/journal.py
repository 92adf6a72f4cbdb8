"""Reads the journal through cursors. The server checks the names, and does the matching."""

import re
import time
from collections.abc import Iterator
from typing import Any

from .errors import ApiError, JournalError
from .transport import Transport, to_json
from .types import Event

SECONDS = {"ms": 1e-3, "s": 1, "m": 60, "h": 3600}
PART = r"(\d+(?:\.\d+)?)(ms|s|m|h)"
CARRIERS = ("downlink-nas-transport", "uplink-nas-transport")  # their NAS message says it all


def seconds(duration: str | float) -> float:
    if not isinstance(duration, str):
        return duration
    if not re.fullmatch(f"({PART})+", duration):
        raise ValueError(f'{duration!r} is no duration: give seconds, or text such as "1m30s"')
    return sum(float(number) * SECONDS[unit] for number, unit in re.findall(PART, duration))


def rung(event: Event) -> str | None:
    """A line of a ladder, or None for an event that has none."""
    if event.type in ("nas", "s1ap") and event.message not in CARRIERS:
        line = "==" if event.type == "nas" else "--"
        arrow = f"{line}>" if event.direction == "uplink" else f"<{line}"
        text = f"{arrow} {event.message}" + (" (discarded)" if event.get("discarded") else "")
    elif event.type == "procedure" and event.result != "pending":
        text = f"    {event.procedure}: {event.result} {event.cause.name if event.cause else ''}"
    elif event.type == "rule":
        text = f"    rule {event.rule}: {event.action} {event.message}"
    elif event.type == "timer":
        text = f"    {event.timer} expires"
    elif event.type == "notice":
        text = f"    {event.kind}: {event.text}"
    else:
        return None
    return f"{event.time[11:23]}  {event.imsi or '':15}  {text.rstrip()}"


class Journal:
    """There is a cursor for each UE, for each eNB, and for the whole bench."""

    def __init__(self, transport: Transport) -> None:
        self.transport = transport
        self.start: int | None = None
        self.cursors: dict[str, int] = {}

    def page(self, **query: Any) -> Any:
        return self.transport.request("GET", "/v1/events", **query)

    def begin(self) -> int:
        """What happened before a client's first request is none of its business."""
        if self.start is None:
            self.start = int(self.page(last=0)["after"])
        return self.start

    def restart(self) -> None:
        self.start = None
        self.cursors.clear()
        self.begin()

    def cursor(self, scope: dict[str, Any]) -> int:
        return self.cursors.get(to_json(scope), self.begin())

    def read(self, after: int, **query: Any) -> Iterator[Any]:
        while True:
            page = self.page(after=after, limit=1000, **query)
            yield page
            if page["next"] is None:
                return
            after = page["after"]

    def check_whole(self, after: int) -> None:
        """Events are numbered without a gap, through a reset too."""
        page = self.page(after=after, limit=1, side="both")
        if page["after"] > after and [event.seq for event in page["items"]] != [after + 1]:
            raise JournalError(
                "events were lost before the test read them, to a reset or to a full journal:"
                " see --journal-size"
            )

    def matches(self, scope: dict[str, Any], within: float, **query: Any) -> Iterator[Event]:
        """Each look starts at the cursor, as a message may get its IMSI only later."""
        deadline = time.monotonic() + within
        while True:
            for page in self.read(self.cursor(scope), **scope, **query):
                self.check_whole(self.cursor(scope))
                yield from page["items"]
            if (left := deadline - time.monotonic()) <= 0:
                return
            self.page(after=page["after"], limit=1, timeout=f"{int(left * 1e3) + 1}ms", **scope)

    def expect(self, scope: dict[str, Any], within: float, discarded: bool, **query: Any) -> Event:
        for event in self.matches(scope, within, **query):
            if event.get("discarded", False) == discarded:
                self.cursors[to_json(scope)] = event.seq
                return event
        after, message = self.cursor(scope), query["message"]
        text = f"no {message}"
        if query["fields"]:
            others = next(self.read(after, **scope, message=message, type=query["type"]))["items"]
            text += f" with {to_json(query['fields'])}"
            text += "".join(f"\n  not this: {to_json(other.get('fields'))}" for other in others[:3])
        came = self.ladder(after, **scope)[-20:] or ["nothing"]
        raise JournalError("\n".join([text, f"In {within:g} s there came:", *came]))

    def check_possible(self, scope: dict[str, Any], message: str, direction: str | None) -> None:
        """Given `fields`, the server refuses a direction or a UE that the message cannot have."""
        try:
            self.page(last=0, **scope, message=message, direction=direction, fields={})
        except ApiError as error:
            if error.pointer in ("/direction", "/imsi"):
                raise

    def never(self, scope: dict[str, Any], within: float, **query: Any) -> None:
        self.check_possible(scope, query["message"], query["direction"])
        for event in self.matches(scope, within, **query):
            raise JournalError(f"{query['message']} came after all: {to_json(event)}")

    def ladder(self, after: int, **scope: Any) -> list[str]:
        events = (event for page in self.read(after, **scope) for event in page["items"])
        return [line for line in map(rung, events) if line]
