"""A verdict on the device is an AssertionError. A mistake in the test is not."""

from typing import Any


class ApiError(Exception):
    """The server refused the request, and changed nothing."""

    def __init__(self, request: str, status: int, detail: str, pointer: str | None = None) -> None:
        super().__init__(f"{request}: {status}: {detail}" + (f" (at {pointer})" if pointer else ""))
        self.status, self.detail, self.pointer = status, detail, pointer


class ProcedureError(AssertionError):
    """A procedure, a bulk call or a load ended otherwise than the test expects."""

    def __init__(self, text: str, reply: Any) -> None:
        super().__init__(text)
        self.reply = reply


class JournalError(AssertionError):
    """An expected message did not come, a forbidden one did, or the journal cannot tell."""
