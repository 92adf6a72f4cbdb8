"""Runs the built program: $MMEMU, or build/mmemu."""

import json
import os
import re
import select
import signal
import subprocess
import time
from pathlib import Path

from client import Api

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("MMEMU", ROOT / "build" / "mmemu")).resolve()
PATIENCE = 30  # seconds; only a failing test waits this long

FREE_PORTS = {
    "serve": "--http 127.0.0.1:0 --s1 127.0.0.1:0 --sctp-udp-port 0 --gtpu 127.0.0.1:0".split(),
    "ran": "--http 127.0.0.1:0".split(),
}


def environment(variables=None):
    """Ours, without the settings of whoever runs the tests."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("MMEMU_")}
    return {**inherited, **(variables or {})}


def run(*arguments, env=None, prefix=(), timeout=PATIENCE, **options):
    """Runs `mmemu ARGUMENTS` to its end, and returns the CompletedProcess."""
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    command = [*prefix, BINARY, *map(str, arguments)]
    return subprocess.run(
        command, capture_output=True, text=True, env=environment(env), timeout=timeout, **options
    )


class Server:
    """`mmemu serve` or `mmemu ran`, ready for requests. Leaving a `with` checks a clean exit.

    It is on free ports, unless `flags` name others or free_ports=False, and writes the capture
    `pcap`, unless pcap=False. `prefix` goes before the program, as for a namespace; the API is then
    only of use if this process can reach it. Other options are Popen's.
    """

    def __init__(
        self,
        folder,
        *flags,
        command="serve",
        free_ports=True,
        pcap=True,
        env=None,
        prefix=(),
        binary=BINARY,
        **options,
    ):
        self.pcap = folder / "capture.pcapng" if pcap else None
        self._log = folder / "log"
        self._stopped = False
        line = [*prefix, binary, command, *(FREE_PORTS[command] if free_ports else [])]
        line += [*(["--pcap", self.pcap] if pcap else []), *flags]
        with open(self._log, "wb") as log:
            self.process = subprocess.Popen(
                [str(part) for part in line],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                env=environment(env),
                **{"stderr": log, **options},
            )
        self.banner = self._read_banner()
        self.url = re.search(r"curl .*(https?://[^/]+)", self.banner)[1]
        self.api = Api(self.url)

    def _read_banner(self):
        banner, output = b"", self.process.stdout.fileno()
        deadline = time.monotonic() + PATIENCE
        while not re.search(rb"curl .*\n", banner):
            readable = select.select([output], [], [], max(deadline - time.monotonic(), 0))[0]
            part = os.read(output, 4096) if readable else b""
            if not part:
                self.kill()
                raise RuntimeError(f"mmemu did not start:\n{banner.decode()}{self.log()}")
            banner += part
        return banner.decode()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if not self._stopped:
            self.stop()

    def stop(self, how=signal.SIGTERM, status=0):
        """Ends it, and checks its exit status."""
        self.process.send_signal(how)
        try:
            self.process.wait(PATIENCE)
        finally:
            self.kill()
        assert self.process.returncode == status, self.log()[-6000:]

    def kill(self):
        """SIGKILL, with nothing checked."""
        self._stopped = True
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    def log(self):
        """Standard error so far."""
        return self._log.read_text(errors="replace")

    def json_log(self):
        return [json.loads(line) for line in self.log().splitlines()]

    def client_flags(self):
        """The flags with which `mmemu ran` or `mmemu load` reaches this MME."""
        s1, udp_port = re.search(
            r"S1AP +(\S+), SCTP \S+(?: \(UDP port (\d+))?", self.banner
        ).groups()
        return ["--mme", s1, *(["--sctp-udp-port", udp_port] if udp_port else [])]


def verdicts(done):
    """Those that a finished `mmemu run` has printed."""
    return [line.split()[1] for line in done.stdout.splitlines() if "verdict:" in line]
