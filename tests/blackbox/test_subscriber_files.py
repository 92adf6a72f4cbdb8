"""Subscribers from CSV and other files, by POST and by --subscribers."""

import json
import threading

import pytest

from client import K, Api, holds, imsi
from program import run

# TS 35.207 test set 1
OP = "cdc202d5123e20f62b6d676ac72cb318"
OPC = "cd63cb71954a9f4e48a5994e37a02baf"
ALL = "/v1/subscribers"
A, B = imsi(11), imsi(12)
CLEAN = f"imsi,k,opc,sqn\n{A},{K},{OPC},64\n{B},{K},{OPC},96\n"
NAMED = CLEAN.replace("\n", ",Zoë\n")
SRSEPC = f"""# The columns: "Name,Auth,IMSI,Key,OP_Type,OP/OPc,AMF,SQN,QCI,IP_alloc"
# An "open quote
lab1,mil,{A},{K},op,{OP},9001,000000001020,7,172.16.0.2
#lab,mil,{imsi(13)},{K},op,{OP},9001,000000001020,7,dynamic
lab2,xor,{B},{K},opc,{OPC},8000,40,9,dynamic
"""

SAME = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": NAMED.replace(",", "\t").encode("utf-16"),
    "utf-16-be": NAMED.encode("utf-16-be"),
    "utf-32": NAMED.encode("utf-32"),
    "cp1252": NAMED.replace(",", "\xa0;").encode("cp1252"),
    "cp932": CLEAN.replace("\n", ",端末\n").encode("cp932"),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r").strip(),
    "sep": "sep=;\n" + CLEAN.replace(",", ";"),
    "case": CLEAN.upper(),
    "spaces": CLEAN.replace(",", " \u200b,\xa0").encode(),
    "empty rows": "\n,,,\n" + CLEAN.replace("\n", "\n\n,,,\n"),
    "title": "SIM cards, by IMSI\n\n" + CLEAN,
    "synonyms": CLEAN.replace("imsi,k,opc,sqn", '"IMSI", Ki (hex),OP_c,Sequence number'),
    "commented header": "# " + CLEAN,
    "op": CLEAN.replace("opc", "op").replace(OPC, OP),
    "op and opc": CLEAN.replace("opc", "opc,op").replace(OPC, f"{OPC},{OP}"),
    "guarded": CLEAN.replace(A, f"'{A}").replace(B, f'"=""{B}"""').replace(K, "0x" + K),
    "numbers": CLEAN.replace(",64", ",64.0"),
    "hex": CLEAN.replace(",64", ",000000000040"),
    "joined": CLEAN.replace(f"\n{B}", f"\nimsi,k,opc,sqn\n{B}"),
    "two lines in a cell": CLEAN.replace("\n", ',"a,\nb"\n'),
}


def post(api, content, status=201, headers={"Content-Type": "text/csv"}):
    data = content.encode() if isinstance(content, str) else content
    reply = api.request("POST", ALL, data=data, headers=headers)
    assert reply.status_code == status, reply.text
    return reply.json()


def rows(count, first=0):
    return "imsi,k,opc\n" + "".join(f"99999{first + n:010},{K},{OPC}\n" for n in range(count))


def test_every_spelling_gives_the_same(start):
    api = start("--no-test-subscribers").api
    for name, content in SAME.items():
        api.post("/v1/reset")
        assert post(api, content)["added"] == 2, name
        assert {each["imsi"] for each in api.items(ALL)} == {A, B}, name
        assert api.get(f"{ALL}/{A}")["sqn"] == 64, name
        api.post("/v1/sim/ues", {"imsi": B, "k": K, "opc": OPC})
        api.attach(B)


def test_unknown_columns_are_named_and_the_type_is_not_needed(api):
    content = f"ICCID,imsi,k,opc,{K}\n1,{A},{K},{OPC},\n"
    assert post(api, content, headers={}) == {"added": 1, "ignored_columns": ["ICCID", "..."]}


def test_the_file_of_srsepc(start, tmp_path):
    (tmp_path / "user_db.csv").write_text(SRSEPC)
    api = start("--subscribers", tmp_path / "user_db.csv", "--no-test-subscribers").api
    first = {"imsi": A, "algorithm": "milenage", "amf": "9001", "sqn": 0x1020, "qci": 7}
    assert holds(api.items(ALL), [first, {"imsi": B, "algorithm": "xor", "sqn": 0x40, "apns": []}])
    api.post("/v1/sim/ues", {"imsi": A, "k": K, "opc": OPC})
    api.attach(A)
    api.succeeds("POST", f"/v1/sim/ues/{A}/pdns", {"apn": "ims"})
    internet, ims = api.get(f"/v1/ues/{A}")["bearers"]
    assert holds(internet, {"ipv4": "172.16.0.2", "qos": {"qci": 7}})
    assert ims["qos"]["qci"] == 5 and ims["ipv4"].startswith("10.128.")


DAMAGED = [
    (B, "1.0101E+12", "row 3, column A (imsi): a spreadsheet has rounded"),
    (B, '"1,0101E+12"', "row 3, column A (imsi): a spreadsheet has rounded"),
    (B, B[2:], "row 3, column A (imsi): the IMSI has 13 digits"),
    (B, '"1,010,000,000,012"', "row 3, column A (imsi): a spreadsheet has formatted"),
    (B, "#N/A", "row 3, column A (imsi): give an IMSI"),
    (B, K, "row 3, column A (imsi): give an IMSI"),
    (B, "", "row 3, column A (imsi): this needs a value"),
    (K, "1.12233E+31", "row 2, column B (k): a spreadsheet has rounded"),
    (K, "1" * 30, "row 2, column B (k): the key has 30 digits"),
    (K, "112233445566778" + "0" * 17, "row 2, column B (k): the key ends in 17 zeros"),
    (K, K[:-1], "row 2, column B (k): give 32 hex digits, not 31"),
    (K, K[:-1] + "O", "row 2, column B (k): character 32 is not"),
    (OPC, "", "row 2, column C (opc): Milenage needs"),
    (",96", ",9,6", "row 3 has 5 columns, not 4"),
    (",64", ',"64', "row 2: a quote is opened"),
    ("sqn", "ki", "row 1: columns B and D are both k"),
    ("sqn", "qci", "row 2, column D (qci): a default bearer needs"),
    ("imsi,k,opc,sqn\n", "", "no header names the columns"),
    ("imsi", "PK\3\4", "save the sheet as CSV"),
    (CLEAN, "", "the file is empty"),
]


def test_damage_is_refused_with_its_place_and_nothing_is_added(api):
    before = api.items(ALL)
    for good, bad, message in DAMAGED:
        problem = post(api, CLEAN.replace(good, bad), 400)
        assert message in problem["detail"]
        assert K[:8] not in str(problem) and OPC[:8] not in str(problem)
    mismatch = CLEAN.replace("opc", "opc,op").replace(OPC, f"{OPC},{OPC}")
    assert "do not give this row's OPc" in post(api, mismatch, 400)["detail"]
    twice = post(api, CLEAN.replace(B, A), 409)["detail"]
    assert twice == f"row 3, column A (imsi): the subscriber {A} is given twice"
    assert "row 5002" in post(api, rows(5000) + "oops\n", 400)["detail"]
    assert api.items(ALL) == before


def test_bad_json_lists(api):
    entry = json.dumps({"imsi": A, "k": K, "opc": OPC})
    for text in ["[", "[,]", "[@,]", "[@", "[@] x", "[@ @]", "[@}]", '["\\', "[{]"]:
        assert "not valid JSON" in post(api, text.replace("@", entry), 400, {})["detail"], text
    assert "line 3" in post(api, f"[{entry},\n\n{{,}}]", 400, {})["detail"]
    assert post(api, " [ ] ", headers={}) == {"added": 0}
    assert post(api, f"\ufeff[\n{entry}\n]\n", headers={}) == {"added": 1}


@pytest.mark.parametrize("stored", [False, True])
def test_others_are_served_during_an_import_and_see_all_of_it_or_none(start, tmp_path, stored):
    flags = ["--no-test-subscribers", *(["--db", tmp_path / "db"] if stored else [])]
    server, seen = start(*flags), set()
    server.api.post(ALL, {"imsi": A, "k": K, "opc": OPC})
    importer = threading.Thread(target=post, args=(Api(server.url), rows(50000)))
    importer.start()
    while importer.is_alive():
        server.api.patch(f"{ALL}/{A}", {"amf": "9001"})
        seen.add(server.api.get("/v1/status")["subscribers"])
    assert seen <= {1, 50001} and server.api.get("/v1/status")["subscribers"] == 50001
    if stored:
        server.kill()
        assert start(*flags).api.get("/v1/status")["subscribers"] == 50001


@pytest.mark.parametrize(
    "name, content",
    [
        ("a.csv", rows(2000) + f"{A},{K},{OPC}"),
        ("a.json", json.dumps([{"imsi": A, "k": K, "op": OP}])),
        ("a.yml", f"subscribers:\n  - imsi: {A}\n    k: {K}\n    op: {OP}\n"),
        ("a", f"- {{imsi: {A}, k: {K}, op: {OP}}}"),
    ],
    ids=["csv", "json", "yaml", "unnamed"],
)
def test_a_files_subscribers_are_back_after_a_reset(start, tmp_path, name, content):
    (tmp_path / name).write_text(content)
    api = start("--subscribers", tmp_path / name).api
    (tmp_path / name).unlink()
    api.delete(f"{ALL}/{A}")
    api.post("/v1/reset")
    api.post("/v1/sim/ues", {"imsi": A, "k": K, "opc": OPC})
    api.attach(A)


def test_a_damaged_file_stops_the_server(tmp_path):
    (tmp_path / "a.csv").write_text(CLEAN.replace(B, B[2:]))
    result = run("serve", "--check", "--subscribers", tmp_path / "a.csv")
    assert result.returncode == 2 and "a.csv: row 3, column A (imsi)" in result.stderr
