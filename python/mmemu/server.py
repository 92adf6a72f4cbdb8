"""Starts a server of the test's own."""

import contextlib
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator

FREE_PORTS = {
    "--http": "127.0.0.1:0",
    "--s1": "127.0.0.1:0",
    "--sctp-udp-port": "0",
    "--gtpu": "127.0.0.1:0",
}


@contextlib.contextmanager
def serve(*flags: str) -> Iterator[str]:
    """Runs `$MMEMU serve`, or else `mmemu serve`, and gives its URL.

    It listens on free loopback ports, unless `flags` name others.
    """
    program = os.environ.get("MMEMU") or "mmemu"
    named = {flag.split("=")[0] for flag in flags}
    ports = [f"{flag}={value}" for flag, value in FREE_PORTS.items() if flag not in named]
    with tempfile.TemporaryFile("w+") as log:
        try:
            command = [program, "serve", *ports, *flags]
            server = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True)
        except FileNotFoundError:
            hint = "install it, or set MMEMU to the program or MMEMU_URL to a running server"
            raise FileNotFoundError(f"there is no {program}: {hint}") from None
        with server:
            try:
                # It listens by the time that it prints a curl line.
                lines = (
                    re.search(r"curl .*?(https?://[^/]+)", line) for line in server.stdout or ()
                )
                if not (ready := next(filter(None, lines), None)):
                    log.seek(0)
                    raise RuntimeError(f"{program} did not start: {log.read().strip()}")
                yield ready[1]
            finally:
                server.terminate()
