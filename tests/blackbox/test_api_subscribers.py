"""/v1/subscribers"""

from client import IMSI, K, holds, imsi

# TS 35.207 test set 1
OP = "cdc202d5123e20f62b6d676ac72cb318"
OPC = "cd63cb71954a9f4e48a5994e37a02baf"
FOREIGN = "999990000000001"
ALL = "/v1/subscribers"


def entry(imsi=FOREIGN, **more):
    return {"imsi": imsi, "k": K, "opc": OPC, **more}


def test_life_of_an_entry(server, api):
    apns = ["ims", {"name": "internet", "ipv4": "10.64.9.9", "ipv6": None}]
    wanted = entry(amf="9001", sqn="000000001000", apns=apns, attach={"test_mode": "b"})
    reply = api.request("POST", ALL, json=wanted)
    path = reply.headers["Location"]
    assert (reply.status_code, path) == (201, f"{ALL}/{FOREIGN}")
    assert reply.json() == api.get(path)
    assert holds(reply.json(), {"amf": "9001", "sqn": 4096, "apns": apns, "count": 1})
    assert api.post(ALL, wanted, status=409)["pointer"] == "/imsi"

    changed = api.patch(path, {"apns": None, "attach": {"release": True}})
    attach = {"test_mode": "b", "release": True, "combined": None}
    assert changed == {**reply.json(), "apns": [], "attach": attach}
    shown = str([changed, api.items(ALL)]) + server.log()
    assert K not in shown and OPC not in shown

    api.delete(path, status=204)
    api.get(path, status=404)
    api.delete(path, status=404)


def test_op_gives_the_published_opc_and_a_patch_keeps_the_keys(api):
    api.post(ALL, {"imsi": IMSI, "k": K, "op": OP})
    api.patch(f"{ALL}/{IMSI}", {"k": None, "opc": None, "apns": ["ims"]})
    api.post("/v1/sim/ues", {"imsi": IMSI, "k": K, "opc": OPC})
    api.attach()
    assert api.get(f"/v1/ues/{IMSI}/bearers/5")["apn"] == "ims"


def test_an_imsi_inside_a_range(api):
    api.attach(imsi(5))
    used, unused = api.get(f"{ALL}/{imsi(5)}"), api.get(f"{ALL}/{imsi(6)}")
    assert used["sqn"] > unused["sqn"] == 0
    assert holds(used, {"imsi": imsi(5), "count": 1, "range": {"imsi": imsi(0)}})
    assert imsi(0) in api.delete(f"{ALL}/{imsi(5)}", status=404)["detail"]

    assert holds(api.patch(f"{ALL}/{imsi(6)}", {"sqn": 640}), {"sqn": 640, "range": used["range"]})
    own = api.patch(f"{ALL}/{imsi(5)}", {"attach": {"release": True}})
    assert holds(own, {"sqn": used["sqn"], "range": None, "built_in": False})
    assert api.get(f"{ALL}/{imsi(7)}")["attach"]["release"] is None
    api.delete(f"{ALL}/{imsi(5)}")
    assert api.get(f"{ALL}/{imsi(5)}") == used


def test_the_first_imsi_of_a_range_by_itself(api):
    api.post(ALL, entry(count=10, msisdn="100"))
    path, member = f"{ALL}/{FOREIGN}", {"count": 1, "range": {"imsi": FOREIGN, "count": 10}}
    assert holds(api.get(path, range=False), member)
    api.delete(path, range=False, status=404)
    assert holds(api.patch(path, {"sqn": 640}, range=False), {"sqn": 640, **member})
    assert holds(api.patch(path, {"qci": 8}, range=False), {"count": 1, "range": None, "qci": 8})
    assert holds(api.get(f"{ALL}/999990000000002"), {"qci": None, "sqn": 0, "msisdn": "101"})
    api.delete(path, range=False)
    assert api.patch(path, {"qci": 7})["count"] == 10


def test_a_range_and_a_single_entry_at_one_imsi(api):
    api.post(ALL, [entry(count=1000), entry(algorithm="xor")], status=201)
    assert api.get(f"{ALL}/{FOREIGN}")["algorithm"] == "xor"
    assert api.get(f"{ALL}/{FOREIGN}", range=True)["count"] == 1000
    api.get(f"{ALL}/999990000001000")
    api.get(f"{ALL}/999990000001001", status=404)
    api.delete(f"{ALL}/{FOREIGN}", range=True)
    api.get(f"{ALL}/999990000001000", status=404)


def test_a_list_is_added_whole_or_not_at_all(api):
    before = api.items(ALL)
    good = [entry(f"99999{number:010}") for number in range(250)] + [entry("001010123456789")]
    for last, status, pointer in [
        (entry("888880000000001", k="00"), 400, "/251/k"),
        (good[0], 409, "/251/imsi"),
        ("text", 400, "/251"),
    ]:
        assert api.post(ALL, [*good, last], status=status)["pointer"] == pointer
        assert api.items(ALL) == before
    assert api.post(ALL, good, status=201) == {"added": 251}
    assert len(api.get(ALL)["items"]) == 100
    assert len({each["imsi"] for each in api.items(ALL)}) == len(before) + 250


def test_refusals(api):
    for body, pointer in [
        ({"k": K, "opc": OPC}, "/imsi"),
        (entry(imsi=999990000000001), "/imsi"),
        ({"imsi": FOREIGN, "opc": OPC}, "/k"),
        ({"imsi": FOREIGN, "k": K}, "/opc"),
        (entry(k=K + "00"), "/k"),
        (entry(op=OP), "/op"),
        (entry(count=10**10), "/count"),
        (entry(sqn=2**48), "/sqn"),
        (entry(amf="80"), "/amf"),
        (entry(apns=["a..b"]), "/apns/0"),
        (entry(apns=[{"name": "a", "ipv4": "::1"}]), "/apns/0/ipv4"),
        (entry(count=2, apns=[{"name": "a", "ipv4": "10.0.0.9"}]), "/apns/0"),
    ]:
        problem = api.post(ALL, body, status=400)
        assert problem["pointer"] == pointer and K not in problem["detail"], problem
    assert K[:8] not in api.request("POST", ALL, data=f'{{"k" "{K[:8]}"}}').text
    for patch in {"imsi": FOREIGN}, {"count": 2}, {"algorithm": "milenage"}:
        api.patch(f"{ALL}/001010123456789", patch, status=400)


def test_a_range_counts_its_msisdn_up_and_no_number_is_given_twice(api):
    inside, other = "999990000000011", "888880000000001"
    api.post(ALL, [entry(count=100, msisdn="+15550100"), entry("777770000000001", msisdn="0042")])
    assert api.get(f"{ALL}/{inside}")["msisdn"] == "+15550110"
    assert api.get(f"{ALL}/{imsi(1)}")["msisdn"] is None
    for taken, owner in [
        ({"msisdn": "+15550199"}, "999990000000100"),
        ({"msisdn": "15550110"}, inside),
        ({"msisdn": "+15550001", "count": 100}, FOREIGN),
        ({"msisdn": "0040", "count": 3}, "777770000000001"),
    ]:
        refusal = api.post(ALL, entry(other, **taken), status=409)
        assert refusal["pointer"] == "/msisdn" and owner in refusal["detail"]
    for bad in ["", "+", "555-0100", "1" * 16, 15550100, "++1"]:
        assert api.post(ALL, entry(other, msisdn=bad), status=400)["pointer"] == "/msisdn"
    assert api.post(ALL, entry(other, msisdn="98", count=3), status=400)["pointer"] == "/msisdn"
    twice = [entry(other, msisdn="42"), entry("888880000000002", msisdn="+42")]
    assert api.post(ALL, twice, status=409)["pointer"] == "/1/msisdn"

    assert api.patch(f"{ALL}/{inside}", {"qci": 8})["msisdn"] == "+15550110"
    api.patch(f"{ALL}/{FOREIGN}", {"msisdn": "+15550101"}, status=409)
    api.delete(f"{ALL}/{inside}")
    api.patch(f"{ALL}/{FOREIGN}", {"msisdn": "+15550101"})
    api.patch(f"{ALL}/777770000000001", {"msisdn": None})
    api.post(ALL, [entry(other, msisdn="+15550100"), entry("888880000000002", msisdn="0042")])


def test_an_msisdn_column(api):
    def post(*numbers):
        rows = [f"99999000000000{i},{K},{OPC},{number}" for i, number in enumerate(numbers)]
        return api.request("POST", ALL, data="\n".join(["imsi,k,opc,MSISDN", *rows]))

    reply = post("+1 (555) 0100", "", "0171-2345", "1.55501E+10", "15550100", "five").json()
    assert reply["added"] == 6
    assert [text[:45] for text in reply["warnings"]] == [
        "row 5 and later ones: the MSISDN was left out"
    ]
    shown = [api.get(f"{ALL}/99999000000000{i}")["msisdn"] for i in range(6)]
    assert shown == ["+15550100", None, "01712345", None, None, None]
