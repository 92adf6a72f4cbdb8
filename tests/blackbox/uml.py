"""Runs a shell command under user-mode-linux: a kernel with SCTP, on a host that may have none.

The guest sees the host's files, read-only but for /tmp, has its loopback up, and starts in
`shared`, a directory that both may write.
"""

import functools
import os
import shlex
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

import netns

MODULES = Path("/usr/lib/uml/modules")
TOOLS = {"linux.uml": "user-mode-linux", "busybox": "busybox", "modprobe": "kmod", "ip": "iproute2"}

INIT = """#!/bin/sh
export PATH={path}
set -e
mount -t proc proc /proc
# A newer util-linux passes the folder in a way that hostfs refuses.
busybox mount -t hostfs -o /tmp none /tmp
busybox mount -t hostfs -o {shared} none {shared}
busybox mount -t hostfs -o {work} none {work}
cd {work}
mkdir -p lib/modules tmp
ln -s {modules}/$(uname -r) lib/modules/
mount -t tmpfs none tmp
export TMPDIR={work}/tmp TEMP={work}/tmp
modprobe -d {work} -a {load}
ip link set lo up
{network}
set +e
cd {shared}
sh {work}/command </dev/null >{work}/output 2>&1
echo $? >{work}/status
busybox poweroff -f
"""


def _network(links):
    for number, addresses in enumerate(links):
        for address in addresses:
            yield f"ip address add {address} dev vec{number}" + " nodad" * (":" in address)
        yield f"ip link set vec{number} up"


class Guest:
    """A command that runs in the background. Use it in a `with`, which stops the guest.

    With `namespace`, the guest's device vec0 has `addresses` and is joined to the device tap0,
    which Namespace.add_tap has made. With `second`, vec1 has those addresses and is joined to tap1.
    With sctp=False, the kernel is one without SCTP.
    """

    def __init__(self, command, shared=None, namespace=None, addresses=(), second=(), sctp=True):
        links = [each for each in (addresses, second) if each]
        self._folder = tempfile.TemporaryDirectory(prefix="uml-")
        self._work = Path(self._folder.name)
        self.shared = Path(shared or self._work / "shared").resolve()
        self.shared.mkdir(exist_ok=True)
        self._write_scripts(command, _network(links), sctp)
        kernel = [shutil.which("linux.uml"), "mem=512M", "rootfstype=hostfs", "rootflags=/", "ro"]
        kernel += [f"init={self._work}/init", f"uml_dir={self._work}", "quiet"]
        kernel += ["con=null", "con0=null,fd:1"]
        if namespace:
            taps = [f"vec{n}:transport=tap,ifname=tap{n}" for n in range(len(links))]
            kernel = [*namespace.prefix, *kernel, *taps]
        with open(self._work / "console", "wb") as console:
            # The guest's processes are the host's too; a session of their own ends them together.
            self._process = subprocess.Popen(
                kernel,
                stdin=subprocess.DEVNULL,
                stdout=console,
                stderr=console,
                start_new_session=True,
            )

    def _write_scripts(self, command, network, sctp):
        (self._work / "command").write_text(command + "\n")
        init = self._work / "init"
        init.write_text(
            INIT.format(
                path=shlex.quote(netns.SEARCH_PATH),
                work=shlex.quote(str(self._work)),
                shared=shlex.quote(str(self.shared)),
                modules=MODULES,
                load="ipv6 hmac sctp" if sctp else "ipv6",  # SCTP signs its cookies with HMAC
                network="\n".join(network),
            )
        )
        init.chmod(0o755)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        if self._process.poll() is None:
            os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._folder.cleanup()

    def _read(self, name):
        file = self._work / name
        return file.read_text(errors="replace") if file.exists() else ""

    def _failure(self, what):
        return RuntimeError(f"the guest {what}:\n{self.output()}\n{self._read('console')[-2000:]}")

    def output(self):
        """Standard output and error so far."""
        return self._read("output")

    def wait_for(self, text, timeout=60):
        """Waits until the output holds `text`, and returns the output."""
        deadline = time.monotonic() + timeout
        while True:
            ended = self._process.poll() is not None
            if text in (output := self.output()):
                return output
            if ended or time.monotonic() > deadline:
                raise self._failure(f"did not print {text!r}")
            time.sleep(0.02)

    def wait(self, timeout=120):
        """Waits for the end, and returns a CompletedProcess with `returncode` and `stdout`."""
        try:
            self._process.wait(timeout)
        except subprocess.TimeoutExpired:
            raise self._failure(f"did not end within {timeout} s") from None
        if not (status := self._read("status")):
            raise self._failure("did not finish the command")
        return subprocess.CompletedProcess(self._read("command"), int(status), self.output())


def run(command, timeout=120, **options):
    """Runs a command to its end. The options are Guest's."""
    with Guest(command, **options) as guest:
        return guest.wait(timeout)


@functools.cache
def skip_reason():
    """Why no guest can run here, or None."""
    for tool, package in TOOLS.items():
        if not shutil.which(tool, path=netns.SEARCH_PATH):
            return f"user-mode-linux tests need the package {package}"
    if not any(MODULES.glob("*/kernel/net/sctp/sctp.ko*")):
        return "this user-mode-linux has no SCTP module"
    # It checks ptrace and its temporary directory, then stops for want of a root file system.
    with tempfile.TemporaryDirectory(prefix="uml-") as folder:
        boot = subprocess.run(
            ["linux.uml", "mem=64M", "con=null", "con0=null,fd:1", f"uml_dir={folder}"],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            start_new_session=True,
            cwd=folder,
            timeout=60,
        ).stdout.decode(errors="replace")
    if "Linux version" not in boot:
        return f"user-mode-linux does not start here: {' '.join(boot.split())[-200:]}"
    return None


def host_has_sctp():
    try:
        socket.socket(socket.AF_INET, socket.SOCK_STREAM, socket.IPPROTO_SCTP).close()
    except OSError:
        return False
    return True


def require():
    if reason := skip_reason():
        pytest.skip(reason)
