"""A refusal by the MME or the HSS reaches the user with the key at fault, and with advice."""

from client import IMSI, MME, K

GBR = {"qci": 1, "mbr_dl": 1000, "mbr_ul": 1000, "gbr_dl": 1000, "gbr_ul": 1000}
XOR = {"imsi": "999990000000001", "algorithm": "xor", "k": K}
POOL = {"name": "a", "ipv4_pool": "10.0.0.0/8"}
STATIC = {"name": "b", "ipv4": "10.0.0.9"}


def check(call, rows):
    for path, body, status, pointer, said in rows:
        problem = call(path, body, status=status)
        assert problem.get("pointer") == pointer and said in problem["detail"], (body, problem)


def test_commands(api, ue):
    bearers, bulk = f"{MME}/bearers", {"imsi": ue, "count": 1, "body": {"linked_ebi": 9}}
    rows = [
        (bearers, {"linked_ebi": 9}, 400, "/linked_ebi", "no bearer 9"),
        (bearers, {"ebi": 5}, 409, "/ebi", "in use"),
        (bearers, {"qos": {"qci": 40}}, 400, "/qos/qci", "not defined"),
        (bearers, {"qos": {**GBR, "gbr_ul": 9000}}, 400, "/qos/gbr_ul", "above the maximum"),
        (bearers, {"tft": "40"}, 400, "/tft", '; "force" sends it anyway'),
        ("/v1/bulk/bearers", bulk, 400, "/body/linked_ebi", "no bearer 9"),
        (f"{MME}/page", {"by_imsi": True}, 409, "/by_imsi", "idle"),
        (f"{MME}/ping", {"ebi": 9}, 400, "/ebi", "no bearer 9"),
        (f"{MME}/postamble", {"from": "e4"}, 409, "/from", 'leave "from" out'),
        (f"{MME}/test-mode", {}, 409, None, "set attach.test_mode"),
        (f"{MME}/test-loop", {}, 409, None, 'state 3a, or set "force"'),
    ]
    check(api.post, rows)


def test_a_modification_names_the_key_that_it_takes(api, ue):
    api.succeeds("POST", f"{MME}/bearers")
    check(api.patch, [(f"{MME}/bearers/6", {"ambr": {"dl": 1000}}, 400, "/ambr", "default bearer")])


def test_configuration(api):
    rows = [
        ({"security": {"integrity": ["eia0"]}}, "/security/integrity", "emergency"),
        ({"security": {"ciphering": []}}, "/security/ciphering", "at least one"),
        ({"tai_list": list(range(16))}, "/tai_list", "at most 15"),
        ({"apns": [POOL, POOL]}, "/apns/1/name", "twice"),
        ({"apns": [{**POOL, "qos": {"qci": 1}}]}, "/apns/0/qos/qci", "non-GBR"),
    ]
    check(api.patch, [("/v1/config", body, 400, pointer, said) for body, pointer, said in rows])


def test_subscribers(api):
    rows = [
        (XOR, 409, "/imsi", "with PATCH"),
        ([XOR], 409, "/0/imsi", "with PATCH"),
        ({**XOR, "qci": 1}, 400, "/qci", "non-GBR"),
        ({**XOR, "count": 10**14}, 400, "/count", "a range holds"),
        ({**XOR, "count": 2, "apns": ["a", STATIC]}, 400, "/apns/1", "static address"),
    ]
    api.post("/v1/subscribers", XOR, status=201)
    check(api.post, [("/v1/subscribers", *row) for row in rows])
    check(api.patch, [(f"/v1/subscribers/{IMSI}", {"apns": ["a..b"]}, 400, "/apns/0", "labels")])


def test_a_notice_names_the_key_that_mends_it(api, ue):
    api.post(f"/v1/sim/ues/{ue}/pdns", {"apn": "nowhere"})
    assert "add it to apns" in str(api.wait_event(type="notice", message="unknown-apn"))
