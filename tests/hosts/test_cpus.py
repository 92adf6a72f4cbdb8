"""The program under qemu-user: on x86-64 with few instructions, and on arm64."""

import platform
import re
import subprocess

import pytest

import program
from client import imsi

ARM64 = program.ROOT / "build-arm64"
PATIENCE = 900  # seconds

# The emulator's command, and the build that it runs.
CPUS = {
    "qemu64": (["qemu-x86_64", "-cpu", "qemu64"], program.BINARY.parent),
    "arm64": (["qemu-aarch64", "-cpu", "cortex-a53", "-L", ARM64 / "sysroot"], ARM64),
}

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="needs an x86-64 build")


def run(*command, **variables):
    env = program.environment(variables)
    done = subprocess.run(command, capture_output=True, text=True, env=env, timeout=PATIENCE)
    assert done.returncode == 0, (done.stdout + done.stderr)[-6000:]
    return done.stdout


@pytest.fixture(scope="module", params=CPUS)
def cpu(request):
    if request.param == "arm64":
        run(program.ROOT / "scripts/build-arm64", "mmemu", "test_security")
    return CPUS[request.param]


def test_the_crypto_tests_pass(cpu):
    emulator, build = cpu
    output = run(*emulator, build / "test_security", CK_TIMEOUT_MULTIPLIER="10")
    assert re.search(r"100%: Checks: [1-9]", output)


@pytest.mark.parametrize("feature", ["aes", "pclmulqdq", "sse4.2"])
def test_one_missing_instruction_set_is_enough_to_leave_the_library_out(feature):
    command = ["qemu-x86_64", "-cpu", f"Westmere,-{feature}"]
    output = run(*command, program.BINARY.with_name("test_security"), CK_RUN_CASE="vectors_test.c")
    assert re.search(r"100%: Checks: [1-9]", output)


def test_the_scenarios_pass(cpu):
    emulator, build = cpu
    output = run(*emulator, build / "mmemu", "run", "all")
    assert re.search(r"^[1-9]\d* passed, 0 failed, 0 inconclusive", output, re.MULTILINE)


def test_it_agrees_with_a_native_peer(cpu, tmp_path):
    """Only the native side has the fast paths of the ciphers and of SCTP's checksum."""
    emulator, build = cpu
    for side in ("mme", "ran"):
        (tmp_path / side).mkdir()
    emulated = {"prefix": emulator, "binary": build / "mmemu"}
    with program.Server(tmp_path / "mme", "--sctp", "udp", **emulated) as mme:
        flags = ["--sctp", "udp", *mme.client_flags()]
        with program.Server(tmp_path / "ran", *flags, command="ran") as ran:
            for number in (1, 2, 3):
                eea, eia = f"eea{number}", f"eia{number}"
                mme.api.patch("/v1/config", {"security": {"ciphering": [eea], "integrity": [eia]}})
                ran.api.succeeds("POST", f"/v1/sim/ues/{imsi(number)}/attach")
                security = mme.api.get(f"/v1/ues/{imsi(number)}")["security"]
                assert (security["ciphering"], security["integrity"]) == (eea, eia)
                ran.api.succeeds("POST", f"/v1/sim/ues/{imsi(number)}/ping")
