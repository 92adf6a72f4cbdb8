"""The program on other CPUs, under qemu-user."""

import program


def test_a_scenario_passes_without_aes_instructions():
    done = program.run("run", "tcid12-extended-qos", prefix=["qemu-x86_64", "-cpu", "qemu64"])
    assert done.returncode == 0, done.stdout + done.stderr
