"""Reads captures with tshark and tcpdump. A start of tshark costs 0.3 s: ask for much at once."""

import bisect
import itertools
import os
import re
import shutil
import struct
import subprocess
from pathlib import Path

import pytest

FAULT = '_ws.malformed || _ws.expert.severity == "Error"'
PARTLY_CIPHERED = "nas_eps.security_header_type == 5"  # tshark always guesses at its container

# Else tshark dissects the ciphertext that happens to look plain. It then dissects no EEA0 either.
CIPHERED = "-o", "nas-eps.null_decipher:FALSE"
GSMTAP = re.compile(rb"\x12\x79\x12\x79....\x02\x04\x12", re.DOTALL)  # from its UDP ports on

ENHANCED_PACKET_BLOCK = 6


def _run(*command):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    # No preference of whoever runs the tests may apply.
    env = {**os.environ, "WIRESHARK_CONFIG_DIR": "/nonexistent"}
    done = subprocess.run(list(map(str, command)), capture_output=True, env=env, timeout=120)
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode(errors="replace")


def _preferences(capture):
    """The default ones, unless the capture has NAS that was really ciphered."""
    return CIPHERED if GSMTAP.search(Path(capture).read_bytes()) else ()


def _fault(capture):
    return f"({FAULT}) && !({PARTLY_CIPHERED})" if _preferences(capture) else FAULT


def tcpdump(capture):
    """A line for each frame."""
    return _run("tcpdump", "-n", "-r", capture).splitlines()


def _as_digit(flag):
    return "1" if flag[0] == "True" else "0"


def fields(capture, *names, where="frame"):
    """For each frame that the display filter selects, {name: text}.

    A field that is absent is "", and the values of one that repeats are joined by commas.
    """
    options = [part for name in names for part in ("-e", name)]
    options += _preferences(capture)
    output = _run("tshark", "-n", "-r", capture, "-Y", where, "-T", "fields", *options)
    # Newer versions print a flag as a word.
    output = re.sub(r"(?<![^\t\n,])(True|False)(?=[\t\n,])", _as_digit, output)
    return [dict(zip(names, line.split("\t"))) for line in output.split("\n")[:-1]]


def values(capture, name, where=None):
    """One field of every frame that has it."""
    return [frame[name] for frame in fields(capture, name, where=where or name)]


def faults(capture, unless=None):
    """A line for each frame that is malformed or has an expert error, `unless` a filter has it."""
    where = f"({_fault(capture)}) && !({unless})" if unless else _fault(capture)
    names = "frame.number", "_ws.col.Info", "_ws.expert.message"
    return [" | ".join(frame.values()) for frame in fields(capture, *names, where=where)]


def _count_frames(pcapng):
    order = ">" if pcapng[8:12] == bytes.fromhex("1a2b3c4d") else "<"
    count = at = 0
    while at < len(pcapng):
        kind, size = struct.unpack_from(order + "II", pcapng, at)
        count += kind == ENHANCED_PACKET_BLOCK
        at += size
    return count


def _first_faulty(captures, merged):
    """The place of the first capture that has a fault when they are read as one, or None."""
    contents = [capture.read_bytes() for capture in captures]
    # A pcapng file may have many sections. Without this analysis, a later section's chunks are not
    # taken for retransmissions of an earlier one's, and passed over.
    merged.write_bytes(b"".join(contents))
    options = "-o", "sctp.tsn_analysis:FALSE", "-T", "fields", "-e", "frame.number"
    options += _preferences(merged)
    frames = _run("tshark", "-n", "-r", merged, *options, "-Y", _fault(merged)).split()
    if not frames:
        return None
    ends = list(itertools.accumulate(map(_count_frames, contents)))
    assert int(frames[0]) <= ends[-1]
    return bisect.bisect_left(ends, int(frames[0]))


def faults_by_file(captures, folder):
    """{capture: faults} for those that have any. One reading is enough if none has.

    tshark carries what it has learnt, such as that an eNB is NB-IoT, into the captures that follow.
    So a fault counts only in a capture that is read first.
    """
    found, merged = {}, folder / "merged.pcapng"
    for preferences in (), CIPHERED:
        alike = [capture for capture in captures if _preferences(capture) == preferences]
        while alike and (place := _first_faulty(alike, merged)) is not None:
            if place == 0:
                found[alike[0]] = faults(alike[0])
            alike = alike[max(place, 1) :]
    return found
