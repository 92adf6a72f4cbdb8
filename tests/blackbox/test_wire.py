"""Everything that the MME can send reads clean in tshark.

The MME's unit tests reach states that no virtual UE does, so all that it sends in them is shown.
"""

import struct
import subprocess

import pytest

import tshark
from program import BINARY, environment

# {test: reason} for those in which the MME sends what tshark cannot read, on purpose.
CIPHERED = "really ciphered, and tshark takes the ciphertext for a plain message"
SPOILED = {
    "an_esm_request_inside_is_answered": CIPHERED,
    "data_in_the_request_is_deciphered_and_may_end_the_connection": CIPHERED,
}

# By name: (kind of PDU, procedure code), from TS 36.413 9.3.
INITIATING, SUCCESSFUL, UNSUCCESSFUL = range(3)
S1AP = {
    "handover-command": (SUCCESSFUL, 0),
    "handover-preparation-failure": (UNSUCCESSFUL, 0),
    "handover-request": (INITIATING, 1),
    "path-switch-request-acknowledge": (SUCCESSFUL, 3),
    "path-switch-request-failure": (UNSUCCESSFUL, 3),
    "handover-cancel-acknowledge": (SUCCESSFUL, 4),
    "e-rab-setup-request": (INITIATING, 5),
    "e-rab-modify-request": (INITIATING, 6),
    "e-rab-release-command": (INITIATING, 7),
    "initial-context-setup-request": (INITIATING, 9),
    "paging": (INITIATING, 10),
    "downlink-nas-transport": (INITIATING, 11),
    "reset": (INITIATING, 14),
    "reset-acknowledge": (SUCCESSFUL, 14),
    "error-indication": (INITIATING, 15),
    "s1-setup-response": (SUCCESSFUL, 17),
    "s1-setup-failure": (UNSUCCESSFUL, 17),
    "ue-context-modification-request": (INITIATING, 21),
    "ue-context-release-command": (INITIATING, 23),
    "mme-status-transfer": (INITIATING, 25),
    "trace-start": (INITIATING, 27),
    "enb-configuration-update-acknowledge": (SUCCESSFUL, 29),
    "enb-configuration-update-failure": (UNSUCCESSFUL, 29),
    "mme-configuration-update": (INITIATING, 30),
    "location-reporting-control": (INITIATING, 31),
    "overload-start": (INITIATING, 34),
    "overload-stop": (INITIATING, 35),
    "write-replace-warning-request": (INITIATING, 36),
    "mme-configuration-transfer": (INITIATING, 41),
    "kill-request": (INITIATING, 43),
    "ue-radio-capability-match-request": (INITIATING, 48),
    "e-rab-modification-confirm": (SUCCESSFUL, 50),
    "ue-context-suspend-response": (SUCCESSFUL, 55),
    "ue-context-resume-response": (SUCCESSFUL, 56),
    "ue-context-resume-failure": (UNSUCCESSFUL, 56),
}

# By tshark's field and name: the message type, from TS 24.301 9.8 and TS 36.509 clause 6.
NAS = {
    "nas_eps.nas_msg_emm_type": {
        "attach-accept": 0x42,
        "attach-reject": 0x44,
        "detach-request": 0x45,
        "detach-accept": 0x46,
        "tracking-area-update-accept": 0x49,
        "tracking-area-update-reject": 0x4B,
        "service-reject": 0x4E,
        "service-accept": 0x4F,
        "guti-reallocation-command": 0x50,
        "authentication-request": 0x52,
        "authentication-reject": 0x54,
        "identity-request": 0x55,
        "security-mode-command": 0x5D,
        "emm-status": 0x60,
        "emm-information": 0x61,
        "cs-service-notification": 0x64,
    },
    "nas_eps.nas_msg_esm_type": {
        "activate-default-eps-bearer-context-request": 0xC1,
        "activate-dedicated-eps-bearer-context-request": 0xC5,
        "modify-eps-bearer-context-request": 0xC9,
        "deactivate-eps-bearer-context-request": 0xCD,
        "pdn-connectivity-reject": 0xD1,
        "pdn-disconnect-reject": 0xD3,
        "bearer-resource-allocation-reject": 0xD5,
        "bearer-resource-modification-reject": 0xD7,
        "esm-information-request": 0xD9,
        "esm-dummy-message": 0xDC,
        "esm-status": 0xE8,
        "esm-data-transport": 0xEB,
    },
    "gsm_a.dtap.msg_tp_type": {
        "close-ue-test-loop": 0x80,
        "open-ue-test-loop": 0x82,
        "activate-test-mode": 0x84,
        "deactivate-test-mode": 0x86,
    },
}


def write_capture(path, pdus):
    """A pcap of Wireshark's exported PDUs, each tagged with the name of its dissector."""
    tags = struct.pack(">HH4sHH", 12, 4, b"s1ap", 0, 0)
    with path.open("wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 1 << 18, 252))
        for pdu in pdus:
            size = len(tags) + len(pdu)
            file.write(struct.pack("<IIII", 0, 0, size, size) + tags + pdu)


@pytest.fixture(scope="module")
def frames(tmp_path_factory):
    """tshark's fields for each distinct PDU, with the tests that had it sent under "tests"."""
    program = BINARY.with_name("test_mme")
    if not program.exists():
        pytest.skip(f"{program} has not been built")
    folder = tmp_path_factory.mktemp("wire")
    log, capture = folder / "sent.log", folder / "sent.pcap"
    env = {name: value for name, value in environment().items() if not name.startswith("CK_")}
    done = subprocess.run(
        [program], env={**env, "MMEMU_SENT_LOG": log}, capture_output=True, text=True, timeout=600
    )
    assert done.returncode == 0, done.stdout
    senders = {}
    for line in log.read_text().splitlines():
        test, pdu = line.split()
        senders.setdefault(bytes.fromhex(pdu), set()).add(test)
    write_capture(capture, senders)
    names = "s1ap.S1AP_PDU", "s1ap.procedureCode", "_ws.malformed", "_ws.col.Info", *NAS
    read = tshark.fields(capture, *names, "_ws.expert.severity", "_ws.expert.message")
    assert len(read) == len(senders)
    return [{**frame, "tests": tests} for frame, tests in zip(read, senders.values())]


def numbers(frame, field):
    return [int(value, 0) for value in frame[field].split(",") if value]


def is_faulty(frame):
    error = 0x800000
    return bool(frame["_ws.malformed"]) or error in numbers(frame, "_ws.expert.severity")


def test_nothing_is_malformed(frames):
    faults = {
        test: f"{frame['_ws.col.Info']}: {frame['_ws.expert.message']}"
        for frame in filter(is_faulty, frames)
        for test in frame["tests"] - SPOILED.keys()
    }
    assert not faults, "\n".join(f"{test}: {fault}" for test, fault in faults.items())


def test_a_cut_pdu_would_be_noticed(tmp_path):
    write_capture(tmp_path / "cut.pcap", [bytes.fromhex("000f4008000001000240")])
    frames = tshark.fields(tmp_path / "cut.pcap", "_ws.malformed", "_ws.expert.severity")
    assert list(map(is_faulty, frames)) == [True]


def test_every_s1ap_message_is_shown(frames):
    seen = {
        (numbers(frame, "s1ap.S1AP_PDU")[0], numbers(frame, "s1ap.procedureCode")[0])
        for frame in frames
        if not is_faulty(frame)
    }
    assert [name for name, code in S1AP.items() if code not in seen] == []
    assert seen == set(S1AP.values()), "the MME sends a message that is not listed"


@pytest.mark.parametrize("field", NAS)
def test_every_nas_message_is_shown(frames, field):
    seen = {code for frame in frames if not is_faulty(frame) for code in numbers(frame, field)}
    assert [name for name, code in NAS[field].items() if code not in seen] == []
