"""--db: what survives, and what goes wrong with files."""

import contextlib
import http.client
import itertools
import json
import resource
import shutil
import signal
import sqlite3
import subprocess
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from client import IMSI, K, holds, imsi
from program import BINARY, FREE_PORTS, run

OPC = "cd63cb71954a9f4e48a5994e37a02baf"
ALL = "/v1/subscribers"
OWN = imsi(11)
BLOCK = 32768


def entry(imsi=OWN, **more):
    return {"imsi": imsi, "k": K, "opc": OPC, **more}


@pytest.fixture
def db(tmp_path):
    return tmp_path / "store.db"


@pytest.fixture
def reboot(start, db):
    """Kills the server that it gave last, and starts another on the same store."""
    servers = []

    def kill_and_start(*flags, **options):
        if servers:
            servers.pop().kill()
        servers.append(start("--db", db, *flags, pcap=False, **options))
        return servers[0].api

    return kill_and_start


def execute(db, script):
    with contextlib.closing(sqlite3.connect(db)) as connection:
        connection.executescript(script)


def version_1(db):
    execute(db, Path(__file__).with_name("store_v1.sql").read_text())


def sqn_on_the_wire(api, imsi):
    """That of an attach, as the USIM read it from AUTN."""
    api.attach(imsi)
    sqn = api.get(f"/v1/sim/ues/{imsi}")["sqn"]
    api.succeeds("POST", f"/v1/sim/ues/{imsi}/detach")
    return sqn


def listed(api):
    entries = [{**each, "sqn": 0} for each in api.items(ALL)]
    return sorted(entries, key=lambda each: (each["imsi"], each["count"]))


def test_what_was_acknowledged_survives(reboot, db):
    api = reboot()
    apns = [{"name": "internet", "ipv4": "10.64.9.9", "ipv6": "fd00:9::1"}, "ims"]
    api.post(ALL, entry(apns=apns, qci=8, attach={"test_mode": "none", "combined": "never"}))
    api.post(ALL, [entry("999990000000000", count=9), entry("999990000000000", algorithm="xor")])
    api.post(ALL, entry(imsi(12)))
    tuak = {"algorithm": "tuak", "k": K + OPC, "topc": OPC + K, "keccak_iterations": 3}
    api.post(ALL, {"imsi": imsi(20), "count": 5, "msisdn": "+15550100", "res_bits": 32, **tuak})
    api.patch(f"{ALL}/{imsi(21)}", {"k": K, "msisdn": "007"})
    api.patch(f"{ALL}/{imsi(13)}", {"amf": "9001"})
    api.delete(f"{ALL}/{imsi(12)}")
    api.delete(f"{ALL}/001010123456789")
    before = listed(api)
    for _ in range(2):
        api = reboot()
        assert listed(api) == before
    api.post("/v1/sim/ues", entry())
    api.attach(OWN)
    api.attach(imsi(22), {**tuak, "res_bits": 32})
    api.attach(imsi(21), {**tuak, "res_bits": 32, "k": K})
    assert {path.stat().st_mode & 0o777 for path in db.parent.glob("store.db*")} == {0o600}


def test_no_sqn_is_used_twice(reboot, tmp_path):
    in_file, far_range, readded = imsi(21), imsi(1001), imsi(22)
    (tmp_path / "a.csv").write_text(f"imsi,k,opc,sqn\n{in_file},{K},{OPC},7000000\n")
    used = {each: [] for each in [IMSI, OWN, in_file, far_range, readded]}
    for round in range(3):
        api = reboot("--subscribers", tmp_path / "a.csv")
        if round == 0:
            api.post(ALL, [entry(sqn=2**40), entry(imsi(1000), count=10, sqn=2**33)])
        for _ in range(2):
            api.post(ALL, entry(readded, sqn=900000))
            for each, sqns in used.items():
                sqns.append(sqn_on_the_wire(api, each))
            api.delete(f"{ALL}/{readded}")
    for sqns in used.values():
        assert all(0 < after - before <= BLOCK + 32 for before, after in zip(sqns, sqns[1:]))


def test_sqns_beyond_the_block_and_after_resynchronisation(reboot):
    api = reboot()
    api.patch(f"{ALL}/{IMSI}", {"sqn": BLOCK - 64})
    crossing = [sqn_on_the_wire(api, IMSI) for _ in range(4)]
    api.post("/v1/sim/ues", {"imsi": imsi(2), "sqn": 2**44})
    resynchronised = sqn_on_the_wire(api, imsi(2))
    assert crossing[-1] > BLOCK and resynchronised > 2**44
    api = reboot()
    assert 0 < sqn_on_the_wire(api, IMSI) - crossing[-1] <= BLOCK + 32
    assert 0 < sqn_on_the_wire(api, imsi(2)) - resynchronised <= BLOCK + 32
    assert sqn_on_the_wire(api, imsi(3)) == BLOCK + 32


def test_an_sqn_that_the_user_took_back_stays_back(reboot):
    api = reboot()
    api.post(ALL, entry(sqn=2**40))
    api.patch(f"{ALL}/{OWN}", {"sqn": 64})
    assert reboot().get(f"{ALL}/{OWN}")["sqn"] == 64 + BLOCK


def test_attaches_write_nothing(reboot, db, tmp_path):
    (tmp_path / "a.csv").write_text(f"imsi,k,opc,sqn\n{imsi(21)},{K},{OPC},7000000\n")
    api = reboot("--subscribers", tmp_path / "a.csv")
    api.post(ALL, [entry(sqn=2**40), entry(imsi(1000), count=10, sqn=2**33)])
    before = db.read_bytes()
    for each in IMSI, OWN, imsi(21), imsi(1005):
        api.attach(each)
    assert db.read_bytes() == before


def test_reset_forgets_only_if_asked(reboot, tmp_path):
    (tmp_path / "a.csv").write_text(f"imsi,k,opc\n{imsi(21)},{K},{OPC}\n")
    flags = ["--subscribers", tmp_path / "a.csv"]
    api = reboot(*flags)
    at_first = listed(api)
    api.post(ALL, entry())
    api.delete(f"{ALL}/{imsi(21)}")
    used, changed = sqn_on_the_wire(api, OWN), listed(api)
    api.post("/v1/reset")
    assert listed(api) == changed
    api = reboot(*flags)
    assert listed(api) == changed
    api.post("/v1/reset", {"forget_stored": True})
    assert listed(api) == at_first
    api = reboot(*flags)
    assert listed(api) == at_first and sqn_on_the_wire(api, OWN) > used


def at_once(server, calls):
    """The statuses of calls that reach the server in one turn of its loop."""
    links = [http.client.HTTPConnection(urlsplit(server.api.url).netloc) for _ in calls]
    for link in links:
        link.request("GET", "/healthz")
        link.getresponse().read()
    server.process.send_signal(signal.SIGSTOP)
    try:
        for link, (method, path, body) in zip(links, calls):
            link.request(method, path, json.dumps(body).encode())
    finally:
        server.process.send_signal(signal.SIGCONT)
    return [link.getresponse().status for link in links]


@pytest.mark.parametrize(
    "change",
    [
        ("POST", ALL, entry()),
        ("POST", ALL, [entry()]),
        ("PATCH", f"{ALL}/{IMSI}", {"amf": "9001"}),
        ("DELETE", f"{ALL}/001010123456789", {}),
    ],
)
def test_a_change_beside_a_forgetting_reset_is_in_both_memory_and_store_or_neither(
    start, db, change
):
    reset = ("POST", "/v1/reset", {"forget_stored": True})
    server = start("--db", db, pcap=False)
    for calls in ([reset, change], [change, reset]):
        server.api.call(*reset)
        assert max(at_once(server, calls)) < 300
        in_memory = listed(server.api)
        server.kill()
        server = start("--db", db, pcap=False)
        assert listed(server.api) == in_memory


def test_format_1(reboot, db):
    version_1(db)
    api = reboot()
    apns = [{"name": "internet", "ipv4": "10.64.9.9", "ipv6": "fd00:9::1"}, "*"]
    attach = {"test_mode": "none", "release": False, "combined": "never"}
    wanted = {"amf": "9001", "sqn": 1000000 + 2 * BLOCK, "qci": 7, "apns": apns, "attach": attach}
    assert holds(api.get(f"{ALL}/{OWN}"), wanted)
    attach = {"test_mode": "b", "release": True, "combined": "always"}
    wanted = {"algorithm": "xor", "sqn": 5000000 + BLOCK, "attach": attach}
    assert holds(api.get(f"{ALL}/999990000000999"), wanted)
    assert holds(api.get(f"{ALL}/001010123456789"), {"algorithm": "milenage", "sqn": 3 * BLOCK})
    api.post("/v1/sim/ues", entry())
    api.attach(OWN)
    assert db.stat().st_mode & 0o777 == 0o600


# With store_v1.sql, each kind of row and each value of a choice; and enough to fill many pages.
MORE_OF_VERSION_1 = f"""
    INSERT INTO subscribers VALUES
      ('999990000000000', 0, 1, 'milenage', x'{K}', x'{OPC}', 0, 281474976710655, NULL, NULL,
       NULL, NULL, NULL),
      ('123456', 0, 1, 'xor', x'{K}', zeroblob(16), 65535, 0, 9, '[{{"name":"ims"}}]',
       8, NULL, 3),
      ('001010123456063', 0, 1, 'xor', x'{K}', zeroblob(16), 32768, 0, NULL, NULL, 0, 1, 0);
    WITH RECURSIVE n(i) AS (VALUES (100) UNION ALL SELECT i + 1 FROM n WHERE i < 299)
      INSERT INTO subscribers SELECT '888880000000' || i, 0, 1, 'milenage', x'{K}', x'{OPC}',
      32768, i, NULL, NULL, NULL, NULL, NULL FROM n;
    INSERT INTO deletions VALUES ('001010000000000', 1);
    INSERT INTO marks VALUES ('999990000000000', 1, 281474976710655, 0), ('777777', 1, 64, 3);
"""


def contents(db):
    """The format and all rows, from a copy, since reading may roll a journal back."""
    folder = db.parent / "copy"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for path in db.parent.glob("store.db*"):
        shutil.copy(path, folder)
    with contextlib.closing(sqlite3.connect(folder / db.name)) as copy:
        tables = "runs", "subscribers", "deletions", "marks"
        rows = {table: copy.execute(f"SELECT * FROM {table}").fetchall() for table in tables}
        return {"format": copy.execute("PRAGMA user_version").fetchone()[0], **rows}


def upgraded(old, runs):
    subscribers = [(*row, None, None, None, None) for row in old["subscribers"]]
    return {**old, "format": 2, "runs": [(runs,)], "subscribers": subscribers}


def test_the_upgrade_keeps_every_row(start, db):
    version_1(db)
    execute(db, MORE_OF_VERSION_1)
    old = contents(db)
    for run_count in 4, 5:
        with start("--db", db, pcap=False) as server:
            assert len(server.api.items(ALL)) == len(old["subscribers"]) == 205
            wanted = {"msisdn": None, "qci": 9, "attach": {"combined": "if-voice-centric"}}
            assert holds(server.api.get(f"{ALL}/123456"), wanted)
        assert ("upgraded from format 1 to 2" in server.log()) == (run_count == 4)
        assert contents(db) == upgraded(old, run_count)


def test_kill_9_in_the_middle_of_the_upgrade(start, db):
    """strace kills the server as it enters a system call on the store, later each time."""
    trace = ["strace", "-o", "/dev/null", "-P", db, "-P", f"{db}-journal"]
    if not shutil.which("strace") or subprocess.run([*trace, "true"]).returncode:
        pytest.skip("needs strace")
    version_1(db)
    execute(db, MORE_OF_VERSION_1)
    original, old, torn = db.read_bytes(), contents(db), 0
    for call, stride in ("pwrite64", 3), ("ftruncate", 1), ("fdatasync", 1):
        for number in itertools.count(1, stride):
            Path(f"{db}-journal").unlink(missing_ok=True)
            db.write_bytes(original)
            kill = ["-e", f"inject={call}:signal=KILL:when={number}"]
            try:
                # -D leaves the server as our own child, so that it can be ended.
                start("--db", db, pcap=False, prefix=[*trace, "-D", *kill]).kill()
                break
            except RuntimeError:
                found = contents(db)
            assert found in (old, upgraded(old, 4))
            torn += found == old and db.read_bytes() != original
            start("--db", db, pcap=False).stop()
            assert contents(db) == upgraded(old, found["runs"][0][0] + 1)
    assert torn, "no kill left the file half written"


def test_an_msisdn_that_moved_from_a_files_entry_to_another(reboot, db, tmp_path):
    def flags(number):
        (tmp_path / "a.csv").write_text(f"imsi,k,opc,msisdn\n{imsi(number)},{K},{OPC},100\n")
        return "--subscribers", tmp_path / "a.csv"

    api = reboot(*flags(21))
    api.patch(f"{ALL}/{imsi(21)}", {"msisdn": "200"})
    api.post(ALL, entry(msisdn="100"))
    before = listed(api)
    assert listed(reboot(*flags(21))) == before
    with pytest.raises(RuntimeError, match=f"at {OWN}: the subscriber {imsi(22)} has this MSISDN"):
        reboot(*flags(22))


def assert_refused(db, message):
    before = {path: path.read_bytes() for path in db.parent.glob("store.db*")}
    result = run("serve", *FREE_PORTS["serve"], "--db", db)
    assert result.returncode == 2 and f"the store {db} {message}" in result.stderr
    assert {path: path.read_bytes() for path in db.parent.glob("store.db*")} == before


@pytest.mark.parametrize(
    "script, message",
    [
        ("PRAGMA user_version = 3", "has format 3, and this mmemu reads up to 2"),
        ("PRAGMA user_version = 2", "is damaged"),
        ("PRAGMA user_version = 0", "is damaged"),
        ("UPDATE subscribers SET algorithm = 'tuak'", "is damaged"),
        ("PRAGMA application_id = 0; PRAGMA journal_mode = WAL", "is not a store of mmemu"),
        ("DROP TABLE marks", "is damaged"),
        ("UPDATE subscribers SET k = x'00'", "is damaged"),
        ("UPDATE subscribers SET apns = '[1]'", "is damaged"),
        ("UPDATE marks SET run = 9", "is damaged"),
    ],
)
def test_a_database_that_will_not_do_is_left_alone(db, script, message):
    version_1(db)
    execute(db, script)
    assert_refused(db, message)


def test_other_files_are_left_alone(db):
    version_1(db)
    whole = db.read_bytes()
    for content, message in [
        (whole[:9000], "is damaged"),
        (whole[:8192] + b"\xff" * 4096 + whole[12288:], "is damaged"),
        (b"imsi,k\n", "is not a store"),
        (b"\n", "is not a store"),
    ]:
        db.write_bytes(content)
        assert_refused(db, message)
    assert_refused(db / "below", "cannot be opened")


def test_a_second_server_is_refused(reboot, db):
    api = reboot()
    assert_refused(db, "is locked")
    assert run("serve", "--check", "--db", db).returncode == 0
    api.post(ALL, entry())


def test_a_file_that_another_program_has_locked(db):
    version_1(db)
    with contextlib.closing(sqlite3.connect(db)) as other:
        other.execute("BEGIN IMMEDIATE")
        result = run("serve", *FREE_PORTS["serve"], "--db", db)
    assert result.returncode == 2 and "is locked" in result.stderr


def fill_up(api):
    before = listed(api)
    many = [entry(f"99999{number:010}") for number in range(5000)] + [entry("001010123456789")]
    assert "the disk is full" in api.post(ALL, many, status=503)["detail"]
    assert listed(api) == before
    api.attach()
    api.post(ALL, entry())


def test_a_limit_on_file_size(reboot):
    api = reboot(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2**17, 2**17)))
    fill_up(api)
    after = listed(api)
    assert listed(reboot()) == after


def test_a_full_disk(start, tmp_path):
    disk = tmp_path / "disk"
    disk.mkdir()
    script = 'mount -t tmpfs -o size=128k none "$0" && exec "$@"'
    prefix = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, disk]
    if subprocess.run([*prefix, BINARY, "--version"], capture_output=True).returncode:
        pytest.skip("needs a mount namespace")
    fill_up(start("--db", disk / "db", prefix=prefix).api)


def test_an_sqn_that_cannot_be_reserved_is_not_used(start, db):
    server = start("--db", db, pcap=False, stderr=subprocess.DEVNULL)
    server.api.patch(f"{ALL}/{IMSI}", {"sqn": BLOCK})
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, resource.RLIM_INFINITY))
    server.api.patch(f"{ALL}/{IMSI}", {"sqn": 2**30, "amf": "9001"}, status=503)
    server.api.delete(f"{ALL}/001010123456789", status=503)
    server.api.post(f"/v1/sim/ues/{IMSI}/attach", wait=False)
    assert "the disk is full" in str(server.api.wait_event(type="notice", message="store"))
    assert "authentication-request" not in server.api.events().messages()
    assert holds(server.api.get(f"{ALL}/{IMSI}"), {"sqn": BLOCK, "amf": "8000"})
    assert server.api.get(f"{ALL}/001010123456789")["algorithm"] == "xor"
