"""Subscribers from CSV and other files, by POST and by --subscribers."""

import io
import json
import threading
import zipfile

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

VENDOR = f"""*HEADER DESCRIPTION
Var_In_List:
IMSI: {A}
***************************************
*OUTPUT VARIABLES: IMSI and KI
Var_Out: ICCID/IMSI/PIN1/KI / OPC/SQN
8988211000000000011 {A} 1234 {K} {OPC} 64
8988211000000000012 {B} 4321 {K} {OPC} 96
*END
"""


def workbook(*sheets, strings="", method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for number, rows in enumerate(sheets, 1):
            xml = f'<x:worksheet xmlns:x="a"><x:sheetData>{rows}</x:sheetData></x:worksheet>'
            archive.writestr(f"xl/worksheets/sheet{number}.xml", xml)
        archive.writestr("xl/sharedStrings.xml", f"<sst>{strings}</sst>")
    return content.getvalue()


def sheet(text):
    cell = '<x:c t="inlineStr"><x:is><x:t>{}</x:t></x:is></x:c>'.format
    return "".join(f"<x:row>{''.join(map(cell, row.split(',')))}</x:row>" for row in text.split())


# As Excel writes it: shared strings, one of them in two styles, numbers, and gaps.
STRINGS = "<si><r><t>IM</t></r><r><t>SI</t></r><rPh><t>x</t></rPh></si>" + "".join(
    f"<si><t>{text}</t></si>" for text in ["k", "opc", "sqn", A, B, K, OPC, 'a "b",&#10;c']
)
SHARED = "".join(
    f'<row r="{row}"><c r="A{row}" t="s"><v>8</v></c><c r="B{row}" s="1"/>'
    f'<c r="C{row}" t="s"><v>{imsi}</v></c><c r="D{row}" t="s"><v>{k}</v></c>'
    f'<c r="F{row}" t="s"><v>{k + 1}</v></c><c r="AB{row}"{sqn}</v></c></row>'
    for row, imsi, k, sqn in [(3, 0, 1, ' t="s"><v>3'), (4, 4, 6, "><v>6.4E1"), (9, 5, 6, "><v>96")]
)


def open5gs(imsi, sqn, **more):
    security = {
        "k": K[:16] + " " + K[16:].upper(),
        "amf": "8000",
        "op": OP,
        "opc": None,
        "sqn": sqn,
    }
    return {"_id": {"$oid": "66daf45a3085de0011a1de03"}, "imsi": imsi, "security": security, **more}


EXPORT = [open5gs(A, {"$numberLong": "64"}, msisdn=[], slice=[]), open5gs(B, 96, __v=0)]

SAME = {
    "spaces between": CLEAN.replace(",", "   "),
    "var_out": VENDOR,
    "xlsx": workbook(sheet("Cover"), "", SHARED, strings=STRINGS),
    "xlsx, stored": workbook(sheet(CLEAN), method=zipfile.ZIP_STORED),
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
    (CLEAN, VENDOR.replace(" 4321", ""), "row 8 has 5 columns, not 6"),
    (CLEAN, json.dumps(EXPORT), "this looks like JSON"),
    (CLEAN, "imsi,k,opc\n", "no row below the header"),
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


def test_a_file_without_its_line_ends_is_refused_and_not_echoed(api):
    for header in "imsi,k,opc,pin1,adm1", "adm1,pin1,opc,imsi,k", "imsi k opc pin1 adm1":
        cells = {"imsi": A, "k": K, "opc": OPC, "pin1": "7391", "adm1": "55667788"}
        row = " ".join(cells[name] for name in header.replace(",", " ").split())
        for count in 1, 300:
            text = header + count * (row.replace(" ", ",") if "," in header else row)
            reply = api.request("POST", ALL, data=text)
            assert not reply.ok and "--data-binary" in reply.text
            assert not any(value[:8] in reply.text for value in cells.values())


def test_the_base_of_the_sqns_is_that_of_their_column(api):
    big = "140737488355"
    for heading, cells, wanted in [
        ("sqn", [big, "96"], [int(big), 96]),
        ("sqn", [big, "0", "1407374883550"], [int(big), 0, 1407374883550]),
        ("sqn", [big, "96", "ff9bb4d0b607"], [int(big, 16), 0x96, 0xFF9BB4D0B607]),
        ("sqn", [big, "000000000020"], [int(big, 16), 0x20]),
        ("sqn", ["0x" + big, "96"], [int(big, 16), 96]),
        ("SQN (hex)", [big, "1a0"], [int(big, 16), 0x1A0]),
        ("sqn_dec", [big, "000000000020"], [int(big), 20]),
        ("sqn", [big], [int(big, 16)]),
        ("sqn", [big, "96", "000000000020"], [int(big, 16), 96, 0x20]),
    ]:
        first = 100 + len(api.items(ALL))
        lines = [f"{imsi(first + n)},{K},{OPC},{cell}" for n, cell in enumerate(cells)]
        reply = post(api, "\n".join([f"imsi,k,opc,{heading}", *lines]), 201)
        assert [api.get(f"{ALL}/{line[:15]}")["sqn"] for line in lines] == wanted
        is_ambiguous = cells in ([big], [big, "96", "000000000020"])
        assert ("row 2: an SQN of 12 digits is ambiguous" in str(reply)) == is_ambiguous


def test_workbooks_that_will_not_do(api):
    whole = workbook(sheet(CLEAN), method=zipfile.ZIP_STORED)
    as_number = SHARED.replace('t="s"><v>5', "><v>1.010000000012E12")
    many = '<row><c t="s"><v>0</v></c></row>' * 70000
    for content, status, message in [
        (workbook(as_number, strings=STRINGS), 400, "row 9, column C (imsi): the IMSI has 13"),
        (workbook(SHARED), 400, "damaged"),
        (workbook(sheet(CLEAN), sheet(CLEAN)), 400, "several sheets"),
        (workbook(sheet("a,b")), 400, "no sheet has a header"),
        (workbook(), 400, "no .xlsx workbook"),
        (whole.replace(A.encode(), imsi(13).encode()), 400, "damaged"),
        (whole[:-30], 400, "damaged"),
        (workbook(" " * 2**26), 413, "more than 64 MiB"),
        (workbook(many, strings=f"<si><t>{'a' * 1000}</t></si>"), 413, "more than 64 MiB"),
    ]:
        assert message in post(api, content, status, {})["detail"]


def test_the_export_of_open5gs(api):
    ims = {"name": "ims", "type": 3, "qos": {"index": 5}, "pcc_rule": []}
    internet = {"name": "internet", "qos": {"index": 8}, "ue": {"ipv4": "10.45.0.9"}}
    slices = [{"session": [ims, internet]}, {"default_indicator": True, "session": [internet]}]
    older = [{"apn": "ims", "qos": {"qci": 5}, "ue": {"addr6": "fd00:9::1"}}]
    export = [
        open5gs(A, {"$numberLong": "140737488355"}, msisdn=["4917012", "1"], slice=slices),
        open5gs(B, None, pdn=older),
    ]
    lines = "".join(json.dumps(each) + "\r\n" for each in export)
    first = {"sqn": 140737488355, "msisdn": "4917012", "qci": 8}
    first["apns"] = [{"name": "internet", "ipv4": "10.45.0.9"}, "ims"]
    for content in json.dumps(export), lines, lines.replace("\r\n", ""):
        api.post("/v1/reset")
        assert post(api, content, headers={}) == {"added": 2}
        assert holds(api.get(f"{ALL}/{A}"), first)
        assert holds(api.get(f"{ALL}/{B}"), {"qci": 5, "apns": [{"ipv6": "fd00:9::1"}]})
    api.attach(A, {"k": K, "opc": OPC})
    api.post("/v1/reset")
    assert "line 3: this is no valid JSON" in post(api, lines + "{", 400, {})["detail"]
    assert "line 2, imsi: give" in post(api, lines.replace(B, "x"), 400, {})["detail"]


def test_what_can_never_attach_is_named(server, api, tmp_path):
    api.post(
        ALL, {"imsi": imsi(9), "k": K, "opc": OPC, "apns": [{"name": "ims", "ipv4": "10.1.1.1"}]}
    )
    cells = (
        "0000,,",
        "1,,",
        ",iot,",
        ",,10.64.0.1",
        ",,10.127.255.255",
        ",,10.1.1.1",
        ",ims,10.2.2.2",
    )
    lines = [f"{imsi(n)},{K},{OPC},{more}\n" for n, more in enumerate(cells, 1)]
    text = "".join(["imsi,k,opc,amf,apn,ip\n", *lines])
    warnings = post(api, text)["warnings"]
    wanted = [
        f"subscriber {imsi(1)} and others: its AMF lacks the separation bit",
        f'subscriber {imsi(3)}: its default APN "iot" is not',
        f"subscriber {imsi(4)} and others: no UE can have the static address 10.64.0.1",
        f"subscriber {imsi(6)}: {imsi(9)} has the static address 10.1.1.1 too",
    ]
    assert len(warnings) == 4 and all(map(str.startswith, warnings, wanted))
    api.patch(f"{ALL}/{imsi(7)}", {"amf": "0001"})
    notices = [each["text"] for each in api.events(type="notice", message="subscribers")]
    assert notices[:4] == warnings and notices[4].endswith("use 8001")

    (tmp_path / "a.csv").write_text(text.replace("10.1.1.1", "10.2.2.2"))
    result = run("serve", "--check", "--subscribers", tmp_path / "a.csv")
    assert result.returncode == 0 and all(each in result.stderr for each in wanted[:3])
    assert f"{imsi(7)}: {imsi(6)} has the static address 10.2.2.2 too" in result.stderr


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
        ("a.json", json.dumps(EXPORT, indent="\t")),
        ("a.jsonl", "\n".join(map(json.dumps, EXPORT))),
        ("a.xlsx", workbook(SHARED, strings=STRINGS)),
    ],
    ids=["csv", "json", "yaml", "unnamed", "open5gs", "lines", "xlsx"],
)
def test_a_files_subscribers_are_back_after_a_reset(start, tmp_path, name, content):
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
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
