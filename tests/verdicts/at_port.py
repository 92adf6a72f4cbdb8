"""The line side of a modem for tests: its port, V.250, and the troubles that real ones have."""

import os
import pty
import re
import select
import socket
import threading
import tty

CTRL_Z, ESCAPE = "\x1a", "\x1b"
# Two of them have the name of an answer, and one is a final result code of a call.
UNSOLICITED = ['+CEREG: 2,"0001","00000101",7', "+CSCON: 1", "NO CARRIER", "RING", "+QIND: PB DONE"]


class Refusal(Exception):
    """Ends a command with this result code."""


class Terminal:
    """A pseudo-terminal behind a link, as udev makes one for a USB modem."""

    def __init__(self, folder):
        self.name = str(folder / "ttyModem")
        self.plug_in()

    def plug_in(self):
        self.master, self.slave = pty.openpty()
        tty.setraw(self.slave)
        os.symlink(os.ttyname(self.slave), self.name)

    def pull_out(self):
        os.unlink(self.name)
        os.close(self.master)
        os.close(self.slave)

    close = pull_out

    def read(self, patience):
        return (
            os.read(self.master, 4096) if select.select([self.master], [], [], patience)[0] else b""
        )

    def write(self, octets):
        os.write(self.master, octets)


class TcpServer:
    """A serial server, which hangs up when its modem goes away."""

    def __init__(self, _folder):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.name = f"tcp:127.0.0.1:{self.listener.getsockname()[1]}"
        self.connection, self.unsent = None, b""

    def plug_in(self):
        pass

    def pull_out(self):
        if self.connection:
            self.connection.close()
        self.connection = None

    def close(self):
        self.pull_out()
        self.listener.close()

    def read(self, patience):
        if not select.select([self.connection or self.listener], [], [], patience)[0]:
            return b""
        if not self.connection:
            self.connection = self.listener.accept()[0]
            self.connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.write(b"")
            return b""
        try:
            octets = self.connection.recv(4096)
        except ConnectionError:
            octets = b""
        if not octets:
            self.pull_out()
        return octets

    def write(self, octets):
        self.unsent += octets
        if self.connection:
            self.connection.sendall(self.unsent)
            self.unsent = b""


def command(pattern):
    """Marks the method for the commands that fit. It gets the groups, and gives the lines."""

    def mark(method):
        method.pattern = re.compile(pattern)
        return method

    return mark


class Interpreter:
    """Answers commands in a thread, while it is the subject of a `with`.

    It echoes, starts with output that nobody has read, and sends unsolicited result codes in the
    middle of its answers. `quirks` has, for the start of a command, what happens in its place: a
    final result code, or a function that is given the interpreter.
    """

    def __init__(self, port, quirks=None):
        self.port, self.quirks = port, quirks or {}
        self.heard = []  # every command
        self.is_deaf = self.has_numbered_errors = False
        self._input, self._stop, self._failure = "", threading.Event(), None
        self._methods = [
            m for m in map(self.__getattribute__, dir(type(self))) if hasattr(m, "pattern")
        ]

    def __enter__(self):
        self.port.write(b"\0\xff\r\nRDY\r\n\r\nOK\r\n\r\n+CME ERROR: 14\r\n\r\n+CGCONTRDP: 1,5,")
        self._thread = threading.Thread(target=self._serve)
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stop.set()
        self._thread.join()
        self.port.close()
        if self._failure:
            raise self._failure

    def say(self, *lines):
        self.port.write("".join(f"\r\n{line}\r\n" for line in lines).encode("latin-1"))

    def restart(self):
        """The port vanishes, and returns with the settings lost."""
        self.port.pull_out()
        self._input, self.has_numbered_errors = "", False
        self.dawdle(0.1)
        self.port.plug_in()
        self.say("RDY")

    def dawdle(self, seconds):
        self._stop.wait(seconds)

    def hang(self):
        self.is_deaf = True

    def is_aborted(self):
        """For a command that waits: whether a character has come, which V.250 5.6.1 discards."""
        return self._stop.is_set() or bool(self.port.read(0))

    def prompt(self):
        """The text of an SMS, or None if it is cancelled."""
        self.port.write(b"\r\n> ")
        text, end = self._read_until(CTRL_Z + ESCAPE)
        return text if end == CTRL_Z else None

    def _read_until(self, ends):
        while not self._stop.is_set():
            end = next((at for at, letter in enumerate(self._input) if letter in ends), None)
            if end is not None:
                text, letter = self._input[:end], self._input[end]
                self._input = self._input[end + 1 :]
                return text, letter
            octets = self.port.read(0.05)
            if octets and not self.is_deaf:
                self.port.write(octets)
                self._input += octets.decode("latin-1")
        return "", None

    def _serve(self):
        try:
            while not self._stop.is_set():
                _, prefix, line = self._read_until("\r")[0].partition("AT")
                if prefix:
                    self.heard.append(prefix + line)
                    self._answer(line)
        except Exception as failure:
            self._failure = failure
            while not self._stop.is_set():  # so that the run ends soon, and this is shown
                self._read_until("\r")
                self.say("+CMEE: 1", "ERROR")

    def _answer(self, line):
        quirk = next((q for start, q in self.quirks.items() if f"AT{line}".startswith(start)), None)
        if quirk:
            return quirk(self) if callable(quirk) else self.say(quirk)
        self.say(*UNSOLICITED[len(self.heard) % 3 :: 2])
        try:
            for part in re.split(r";(?=\+)", line):
                self.say(*self.execute(part))
            self.say("OK")
        except Refusal as refusal:
            is_plain = str(refusal).startswith("+CME") and not self.has_numbered_errors
            self.say("ERROR" if is_plain else refusal)

    def execute(self, line):
        for method in self._methods:
            if match := method.pattern.fullmatch(line):
                return list(method(*match.groups()) or [])
        raise Refusal("ERROR")

    @command("")
    def nothing(self):
        pass

    @command(r"\+CMEE=([012])")
    def set_errors(self, mode):
        self.has_numbered_errors = mode != "0"

    @command(r"\+CMEE\?")
    def read_errors(self):
        yield f"+CMEE: {int(self.has_numbered_errors)}"
