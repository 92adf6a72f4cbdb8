"""What separate containers need: host names, a health check, and scenarios with a separate RAN."""

import signal
import socket

import pytest

import program
from client import IMSI


def test_the_mme_may_be_given_by_name(start, server):
    flags = [flag.replace("127.0.0.1", "localhost") for flag in server.client_flags()]
    start(*flags, command="ran").api.attach(IMSI)
    assert server.api.get(f"/v1/ues/{IMSI}")["emm_state"] == "registered"


@pytest.mark.parametrize("mme", ["127.1", "127.0.0.256", "localhost:65536", "a b", "", "a" * 300])
def test_what_is_neither_address_nor_name_is_refused(mme):
    done = program.run("ran", f"--mme={mme}")
    assert done.returncode == 2 and "an IP address or a host name" in done.stderr


def test_health_finds_the_server_in_each_way(start, tmp_path):
    file = tmp_path / "url"
    server = start("--url-file", file)
    assert file.read_text() == server.url + "\n"
    ways = [("--url-file", file), ("--url", server.url), ("--http", server.url.split("/")[-1])]
    assert [program.run("health", *way).returncode for way in ways] == [0, 0, 0]
    assert "status 404" in program.run("health", "--url", server.url + "/nothing").stderr
    server.stop(signal.SIGINT)
    assert program.run("health", "--url-file", tmp_path / "absent").returncode == 1


def test_health_gives_up_on_a_server_that_hangs():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        done = program.run("health", "--http", "127.0.0.1:%d" % silent.getsockname()[1])
    assert done.returncode == 1 and "in time" in done.stderr


def test_a_url_file_that_cannot_be_written_stops_the_start(tmp_path):
    done = program.run("serve", *program.FREE_PORTS["serve"], "--url-file", tmp_path / "no" / "url")
    assert done.returncode == 2 and "--url-file: cannot write" in done.stderr


def test_scenarios_run_with_a_separate_ran(start, server):
    ran = start(*server.client_flags(), command="ran")
    names = "10.3.2-e1", "tcid12-pti", "5.3.2.3-no-uplink-data"
    done = program.run("run", *names, "--url", server.url, "--ran-url", ran.url)
    assert done.returncode == 0, done.stdout + done.stderr
    assert " 0 skipped" in done.stdout
    assert ran.api.get("/v1/sim/enbs")["items"] and not server.api.get("/v1/sim/enbs")["items"]
    assert not ran.api.get("/v1/sim/ues")["items"]


def test_a_separate_ran_needs_its_mme():
    done = program.run("run", "36.508", "--ran-url", "http://127.0.0.1:1")
    assert done.returncode == 2 and "--url" in done.stderr
