"""Network namespaces for tests. Each has a name of its own, so addresses in it never clash."""

import contextlib
import ctypes
import functools
import os
import secrets
import shutil
import subprocess

import pytest

SEARCH_PATH = os.environ.get("PATH", os.defpath) + ":/usr/sbin:/sbin"
IP = shutil.which("ip", path=SEARCH_PATH)


def _run(command, check=True, timeout=60, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    if check and done.returncode:
        raise RuntimeError(f"{' '.join(command)} failed: {done.stdout}{done.stderr}")
    return done


@functools.cache
def skip_reason():
    """Why namespaces cannot be made here, or None."""
    if not IP:
        return "network namespaces need iproute2"
    if os.geteuid() != 0:
        return "network namespaces need root"
    try:
        Namespace().close()
    except RuntimeError as error:
        return f"no network namespaces here: {error}"
    return None


def require():
    if reason := skip_reason():
        pytest.skip(reason)


class Namespace:
    """A namespace with its loopback up. Closing it ends the processes that start() began."""

    def __init__(self):
        self.name = f"mmemu-{os.getpid()}-{secrets.token_hex(4)}"
        self.prefix = [IP, "netns", "exec", self.name]
        self._processes = []
        _run([IP, "netns", "add", self.name])
        self.ip("link", "set", "lo", "up")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        for process in self._processes:
            with process:
                process.kill()
        _run([IP, "netns", "delete", self.name])

    def ip(self, *arguments):
        return _run([IP, "-n", self.name, *map(str, arguments)]).stdout

    def run(self, *command, **options):
        """Runs to the end, and returns the CompletedProcess. Raises unless check=False."""
        return _run([*self.prefix, *map(str, command)], **options)

    def start(self, *command, **options):
        """Returns a Popen, by default with its output as text on a pipe."""
        options = {"stdout": subprocess.PIPE, "text": True, **options}
        self._processes.append(subprocess.Popen([*self.prefix, *map(str, command)], **options))
        return self._processes[-1]

    def bring_up(self, device, *addresses):
        """Addresses have a prefix length, as in "10.0.0.1/24", and are usable at once."""
        for address in addresses:
            self.ip("address", "add", address, "dev", device, *(["nodad"] * (":" in address)))
        self.ip("link", "set", device, "up")

    def add_tap(self, device, *addresses):
        self.ip("tuntap", "add", "dev", device, "mode", "tap")
        self.bring_up(device, *addresses)


@contextlib.contextmanager
def inside(namespace):
    """Sockets that this thread opens meanwhile belong to the namespace, and stay there."""

    def enter(file):
        assert ctypes.CDLL(None).setns(file.fileno(), 0) == 0

    with open("/proc/thread-self/ns/net") as home, open(f"/run/netns/{namespace.name}") as there:
        enter(there)
        try:
            yield
        finally:
            enter(home)


def veth(one, one_addresses, other, other_addresses, device="veth0"):
    """Joins two namespaces by a pair of devices, which have the same name in both."""
    one.ip("link", "add", device, "type", "veth", "peer", "name", device, "netns", other.name)
    one.bring_up(device, *one_addresses)
    other.bring_up(device, *other_addresses)
