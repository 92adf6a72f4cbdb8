"""A client for mmemu, the LTE MME emulator. docs/python.md is its manual."""

from .client import Client, Enb, SimEnb, SimUe, Ue
from .errors import ApiError, JournalError, ProcedureError
from .server import serve

__all__ = [
    "ApiError",
    "Client",
    "Enb",
    "JournalError",
    "ProcedureError",
    "SimEnb",
    "SimUe",
    "Ue",
    "serve",
]
