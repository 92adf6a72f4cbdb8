"""Makes the requests of the script `operate`, which can then do without starting a program."""

import atexit
import functools
import os
import shlex
import shutil
import tempfile
import threading
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from urllib.parse import urlsplit

from program import PATIENCE

OPERATE = Path(__file__).with_name("operate")


def _status_of(method, url, body):
    host = urlsplit(url).netloc
    connection = HTTPConnection(host, timeout=PATIENCE)
    try:
        connection.request(method, url.partition(host)[2], body.encode())
        return connection.getresponse().status
    except (OSError, HTTPException):
        return 0
    finally:
        connection.close()


def _serve(requests, replies):
    for line in requests:
        print(_status_of(*line.split(" ", 2)), file=replies, flush=True)


def _pipe(path, mode):
    """It is open at both ends, so that it outlasts each command."""
    os.mkfifo(path)
    return open(os.open(path, os.O_RDWR), mode)


@functools.cache
def _start():
    folder = tempfile.mkdtemp(prefix="mmemu-relay-")
    atexit.register(shutil.rmtree, folder)
    pipes = _pipe(f"{folder}/request", "r"), _pipe(f"{folder}/reply", "w")
    threading.Thread(target=_serve, args=pipes, daemon=True).start()
    return folder


def command_for(url):
    """A device file's command for the virtual side of the server at `url`."""
    return f"url={shlex.quote(url)} relay={shlex.quote(_start())}; . {shlex.quote(str(OPERATE))}"
