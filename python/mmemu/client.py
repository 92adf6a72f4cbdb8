"""The bench, and handles on its UEs and eNBs. Their operations are generated: see operations.py."""

import os
from typing import Any

from . import operations, types
from .journal import Journal
from .operations import Enb, SimEnb, SimUe, Ue
from .resource import quote
from .transport import Transport

__all__ = ["Client", "Enb", "SimEnb", "SimUe", "Ue"]


class Client(operations.Bench):
    """The defaults are $MMEMU_URL, or else the usual URL of `mmemu serve`, and $MMEMU_TOKEN."""

    def __init__(
        self, url: str | None = None, *, token: str | None = None, ca_file: str | None = None
    ) -> None:
        self.url = url or os.environ.get("MMEMU_URL") or "http://127.0.0.1:8080"
        transport = Transport(self.url, token or os.environ.get("MMEMU_TOKEN"), ca_file)
        super().__init__(transport, Journal(transport), "")

    def ue(self, imsi: str) -> Ue:
        """The MME's side of a UE, real or virtual."""
        return Ue(self._transport, self._journal, f"/v1/ues/{quote(imsi)}", imsi=imsi)

    def enb(self, id: int) -> Enb:
        return Enb(self._transport, self._journal, f"/v1/enbs/{quote(id)}", enb=id)

    def sim_ue(self, imsi: str) -> SimUe:
        """A virtual UE. Its first attach makes it."""
        return SimUe(self._transport, self._journal, f"/v1/sim/ues/{quote(imsi)}", imsi=imsi)

    def sim_enb(self, id: int) -> SimEnb:
        return SimEnb(self._transport, self._journal, f"/v1/sim/enbs/{quote(id)}", enb=id)

    def reset(self, **options: Any) -> types.Status:
        """Makes the MME as at start-up, and moves every cursor to now."""
        status = super().reset(**options)
        self._journal.restart()
        return status

    def request(self, method: str, path: str, body: Any = None, /, **query: Any) -> Any:
        """Any route, with no check of a procedure's result."""
        self._journal.begin()
        return self._transport.request(method, path, body, **query)
