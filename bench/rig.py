"""The processes that a benchmark starts, and what they cost."""

import contextlib
import http.client
import json
import os
import re
import socket
import subprocess
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

Json = Any
FIRST_IMSI = 1010000000001
K, OPC = "00112233445566778899aabbccddeeff", "63bfa50ee6523365ff14c1f45f88737d"


def imsi(number: int) -> str:
    """From 0."""
    return f"{FIRST_IMSI + number:015}"


def require(condition: object, what: object) -> None:
    if not condition:
        raise SystemExit(f"bench: {what}")


class Process:
    def __init__(
        self, *line: object, variables: Mapping[str, str] | None = None, output: int | None = None
    ) -> None:
        inherited = {key: value for key, value in os.environ.items() if "MMEMU_" not in key}
        self.popen = subprocess.Popen(
            [str(part) for part in line],
            stdin=subprocess.PIPE,
            stdout=output or subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**inherited, **(variables or {})},
            text=True,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with self.popen:
            self.popen.kill()

    def read_line(self) -> str:
        assert self.popen.stdout
        line: str = self.popen.stdout.readline()
        require(line, f"{self.popen.args!r} has ended")
        return line.strip()

    def ask(self, line: object) -> str:
        print(line, file=self.popen.stdin, flush=True)
        return self.read_line()

    def cpu(self) -> float:
        """Seconds, user and system, of all its threads."""
        return time.clock_gettime(~self.popen.pid << 3 | 2)  # as clock_getcpuclockid(3) names it

    def memory(self, kind: str = "VmRSS") -> int:
        """Resident octets: now, or with VmHWM at the peak."""
        status = Path(f"/proc/{self.popen.pid}/status").read_text()
        return 1024 * int(status.split(kind + ":")[1].split()[0])


class Service(Process):
    """`mmemu serve` or `mmemu ran`."""

    def __init__(self, program: Path, command: str, *flags: object) -> None:
        began = time.perf_counter()
        super().__init__(program, command, "--http", "127.0.0.1:0", *flags)
        while not (found := re.search(r"curl .*http://([^/]+)", self.read_line())):
            pass
        self.connection = http.client.HTTPConnection(found[1], timeout=700)
        self.answered = time.monotonic()
        self.call("GET", "/readyz")
        self.ready_after = time.perf_counter() - began

    def __exit__(self, *_: object) -> None:
        self.connection.close()
        super().__exit__()

    def call(self, method: str, path: str, body: Json = None) -> Json:
        if time.monotonic() - self.answered > 60:  # the server closes a silent connection
            self.connection.close()
        self.connection.request(method, path, json.dumps(body).encode() if body else None)
        response = self.connection.getresponse()
        text = response.read()
        self.answered = time.monotonic()
        require(response.status < 300, f"{method} {path}: {text!r}")
        return json.loads(text) if text else None


class Generator(Service):
    """Gives each load UEs that no earlier one has used."""

    used = 0

    def start(self, ues: int, **plan: Json) -> str:
        plan = {"imsi": imsi(self.used), "ues": ues, **plan}
        self.used = max(self.used, int(plan["imsi"]) - FIRST_IMSI + ues)
        return f"/v1/sim/loads/{self.call('POST', '/v1/sim/loads', plan)['id']}"

    def run(self, ues: int, **plan: Json) -> Json:
        report = self.call("GET", self.start(ues, **plan) + "?timeout=10m")
        require(report["passed"], f"a load failed: {report['detail']} {report['procedures']}")
        return report


@dataclass
class Cost:
    """CPU seconds per attach, and attaches in a second."""

    server: float
    client: float
    rate: float


@dataclass
class Pair:
    mme: Process
    generator: Generator

    def attach(self, ues: int, **plan: Json) -> Cost:
        before = self.mme.cpu(), self.generator.cpu()
        report = self.generator.run(ues, **plan)
        wait_until_idle(self.mme)
        after = self.mme.cpu(), self.generator.cpu()
        return Cost((after[0] - before[0]) / ues, (after[1] - before[1]) / ues, report["rate"])


def wait_until_idle(process: Process) -> None:
    """A load ends when its last messages are sent, and the server has yet to read them."""
    stat = Path(f"/proc/{process.popen.pid}/stat")
    while stat.read_text().rsplit(") ", 1)[1][0] == "R":
        time.sleep(0.001)


@dataclass
class Rig:
    build: Path
    transport: str

    def serve(self) -> Service:
        ports = "--s1 127.0.0.1:0 --sctp-udp-port 0 --gtpu 127.0.0.1:0".split()
        return Service(self.build / "mmemu", "serve", "--sctp", self.transport, *ports)

    def generator(self, mme: str, *flags: object) -> Generator:
        flags = ("--sctp", self.transport, "--mme", mme, *flags)
        return Generator(self.build / "mmemu", "ran", *flags)

    @contextlib.contextmanager
    def pair(self, enbs: int = 1) -> Iterator[tuple[Service, Pair]]:
        """Our MME and a generator, with the eNBs set up and one UE attached."""
        with self.serve() as mme:
            mme.call("PATCH", "/v1/config", {"security": {"ciphering": ["eea2"]}})
            status = mme.call("GET", "/v1/status")
            with self.generator(f"{status['s1']}/{status['sctp_udp_port'] or 0}") as generator:
                generator.run(1, enbs=enbs)
                ue = mme.call("POST", f"/v1/ues/{imsi(0)}/wait", {"emm_state": "registered"})
                algorithms = ue["security"]["ciphering"], ue["security"]["integrity"]
                require(algorithms == ("eea2", "eia2"), f"the algorithms are {algorithms}")
                yield mme, Pair(mme, generator)

    @contextlib.contextmanager
    def echo(self, pattern: str, associations: int, window: int) -> Iterator[Sequence[Process]]:
        program = self.build / "bench_echo"
        with Process(program, "serve", self.transport, pattern) as server:
            numbers = *server.read_line().split(), associations, window
            with Process(program, "call", self.transport, pattern, *numbers) as caller:
                caller.read_line()
                yield server, caller


def free_s1u_address() -> str:
    for host in range(1, 255):
        with socket.socket(type=socket.SOCK_DGRAM) as probe, contextlib.suppress(OSError):
            probe.bind((f"127.77.0.{host}", 2152))
            return f"127.77.0.{host}"
    raise SystemExit("bench: port 2152 is taken on every address that was tried")
