"""Several PLMNs, shared cells, what an accept says of the network, and barred_imeis."""

import hmac

import tshark
from client import IMSI, MME, SIM, holds, imsi
from program import run

A, B, C = "001-01", "999-70", "310-410"
CODED = {A: "00f110", B: "99f907", C: "130014"}  # TS 33.401 figure A.2-1
XOR_USIM, XOR_K = "001010123456789", bytes.fromhex("00112233445566778899aabbccddeeff")


def kdf(key, code, *parameters):
    text = bytes([code]) + b"".join(each + len(each).to_bytes(2, "big") for each in parameters)
    return hmac.digest(key, text, "sha256")


def first_kenb(rand, autn, plmn):
    """By TS 34.108 8.1.2, and TS 33.401 A.2 and A.3."""
    out = bytes(a ^ b for a, b in zip(XOR_K, bytes.fromhex(rand)))
    ck_ik = out[1:] + out[:1] + out[2:] + out[:2]
    kasme = kdf(ck_ik, 0x10, bytes.fromhex(CODED[plmn]), bytes.fromhex(autn)[:6])
    return kdf(kasme, 0x11, bytes(4)).hex()


def test_kasme_is_bound_to_the_plmn_that_the_ue_knows(start):
    server = start("--plmn", f"{A},{B},{C}")
    api, mme, sim = server.api, f"/v1/ues/{XOR_USIM}", f"/v1/sim/ues/{XOR_USIM}"
    challenges = []

    def challenge(plmn, path, body=None):
        with api.recording() as seen:
            api.succeeds("POST", path, body)
        sent = seen.one(side="mme", type="nas", message="authentication-request")["fields"]
        keys = [each["hex"] for each in seen.where(side="mme", type="s1ap", direction="downlink")]
        challenges.append(first_kenb(sent["rand"], sent["autn"], plmn))
        assert any(challenges[-1] in each for each in keys)

    for plmn in C, A, B:
        challenge(plmn, f"{sim}/attach", {"plmn": plmn, "by_imsi": True, "force": True})
        assert api.get(mme)["guti"].startswith(plmn) and api.get(mme)["tai"]["plmn"] == plmn

    # Into a cell without its PLMN, where the UE's update is lost: it keeps its GUTI of B.
    for plmns, serving in ([A, C], B), ([C], C):
        target = api.post("/v1/sim/enbs", {"plmns": plmns})["id"]
        api.sim_rule("drop", "tracking-area-update-request", times=1)
        api.succeeds("POST", f"{sim}/handover", {"enb": target, "type": "s1"})
        challenge(serving, f"{mme}/authenticate")
    server.stop()
    assert tshark.values(server.pcap, "s1ap.SecurityKey") == challenges


def test_a_ue_stays_in_its_plmn_and_updates_into_another(start):
    server = start("--plmn", f"{A},{B}")
    api = server.api
    api.configure(tai_list=[7], tau_reallocates_guti=False)
    api.attach(body={"plmn": B})
    tais = [{"plmn": B, "tac": 1}, {"plmn": B, "tac": 7}]
    for kind in "x2", "s1":
        api.succeeds("POST", f"{SIM}/handover", {"type": kind})
        assert holds(api.get(SIM), {"tai": tais[0], "tai_list": tais})
        assert api.get(MME)["tai"] == tais[0]
    api.succeeds("POST", f"{MME}/reallocate-guti")
    api.succeeds("POST", f"{SIM}/release")
    api.succeeds("POST", f"{MME}/page")
    assert api.get(SIM)["guti"].startswith(B)

    assert api.post(f"{SIM}/tau", {"plmn": A}, status=409)["pointer"] == "/plmn"
    api.succeeds("POST", f"{SIM}/release")
    assert f"only {A},{B}" in api.post(f"{SIM}/tau", {"plmn": C}, status=409)["detail"]
    api.succeeds("POST", f"{SIM}/tau", {"plmn": A})
    assert api.get(SIM)["guti"] == api.get(MME)["guti"] and api.get(MME)["guti"].startswith(A)
    api.succeeds("POST", f"{MME}/page")
    api.succeeds("POST", f"{MME}/authenticate")

    only_b = api.post("/v1/sim/enbs", {"plmn": B})
    assert only_b["plmns"] == [B]
    api.succeeds("POST", f"{SIM}/handover", {"enb": only_b["id"]})
    api.succeeds("POST", f"{SIM}/ping")
    assert api.get(SIM)["guti"].startswith(B)

    api.configure(plmns=[B, C])
    body = {"plmn": A, "enb": 1}
    assert api.post(f"/v1/sim/ues/{imsi(2)}/attach", body)["cause"]["code"] == 11
    api.post(f"/v1/sim/ues/{imsi(2)}/attach", {"plmn": C}, status=409)
    server.stop()

    serving = tshark.values(server.pcap, "s1ap.servingPLMN", "s1ap.HandoverRequest_element")
    assert serving == [CODED[B]]
    names = "s1ap.procedureCode", "s1ap.PLMNidentity", "s1ap.pLMNidentity", "s1ap.MME_Code"
    frames = tshark.fields(server.pcap, *names, where="s1ap.ServedGUMMEIs || s1ap.Paging_element")
    said = {(frame[names[0]], frame[names[1]] or frame[names[2]]) for frame in frames}
    assert said == {
        ("17", "00f110,99f907"),
        ("10", "99f907"),
        ("10", "00f110"),
        ("30", "99f907,134001"),
    }


def test_a_ue_selects_its_home_plmn_or_an_equivalent_one_and_an_mme_that_serves_it(start):
    first, second = start("--plmn", B), start("--plmn", f"{A},{C}", "--mme-code", "2")
    second.api.configure(equivalent_plmns=[C])
    mmes = [f"{flags[1]}/{flags[3]}" for flags in (first.client_flags(), second.client_flags())]
    ran = start("--mme", ",".join(mmes), "--sctp", "udp", "--plmn", f"{B},{A}", command="ran").api
    for number in 1, 2:
        ran.attach(imsi(number))
        assert second.api.get(f"/v1/ues/{imsi(number)}")["guti"].startswith(A)
    ran.succeeds("POST", f"{SIM}/release")
    ran.succeeds("POST", f"{SIM}/tau", {"enb": ran.post("/v1/sim/enbs", {"plmns": [B, C]})["id"]})
    assert second.api.get(MME)["guti"].startswith(C)


def test_plmn_is_the_first_of_plmns(api):
    for patch, plmns in [
        ({"plmn": B}, [B]),
        ({"plmns": [A, B]}, [A, B]),
        ({"plmn": B}, [B, A]),
        ({"plmn": C}, [C, A]),
        ({"plmns": [C, A], "plmn": B}, [B, A]),
        ({"plmn": C, "plmns": [C, B]}, [C, B]),
        ({"profile": "ts-36.508"}, [C, B]),
        ({"plmn": None}, [A, B]),
        ({"plmns": None}, [A]),
    ]:
        assert holds(api.configure(**patch), {"plmn": plmns[0], "plmns": plmns})
    many = [f"999-{mnc:02}" for mnc in range(33)]
    for patch, pointer in [
        ({"plmn": A, "plmns": [B]}, "/plmn"),
        ({"plmns": []}, "/plmns"),
        ({"plmns": [A, B, A]}, "/plmns/2"),
        ({"plmns": many}, "/plmns"),
        ({"equivalent_plmns": many[:16]}, "/equivalent_plmns"),
        ({"emergency_numbers": ["112"] * 11 + ["11111"]}, "/emergency_numbers"),
        ({"emergency_numbers": ["11x"]}, "/emergency_numbers/0"),
        ({"emergency_numbers": [{"categories": ["police"]}]}, "/emergency_numbers/0/number"),
        ({"barred_imeis": ["1*", "3534900698733"]}, "/barred_imeis/1"),
        ({"barred_imeis": ["353490069873310*"]}, "/barred_imeis/0"),
        ({"barred_imeis": ["35*49"]}, "/barred_imeis/0"),
        ({"barred_imeis": ["1*"] * 257}, "/barred_imeis"),
    ]:
        assert api.patch("/v1/config", patch, status=400)["pointer"] == pointer
    api.configure(plmns=many[:32], equivalent_plmns=many[:15], emergency_numbers=["112"] * 12)
    api.attach()
    assert api.get("/v1/sim/enbs/1")["plmns"] == many[:6]
    assert api.post("/v1/sim/enbs", {"plmns": many[:7]}, status=400)["pointer"] == "/plmns"
    api.post("/v1/reset")
    assert holds(api.get("/v1/config"), {"plmns": [A], "equivalent_plmns": []})
    for flag in f"{A},", f"{A},{A}", ",".join(many):
        assert run("serve", "--check", "--plmn", flag).returncode == 2


def test_what_the_network_tells_a_ue(server, api):
    numbers = ["112", {"number": "1234", "categories": ["police", "mountain-rescue"]}]
    lists = {"equivalent_plmns": [B, C], "emergency_numbers": numbers}
    information = {"after_attach": True, "time_zone": 8, "daylight_saving": 1}
    assert holds(api.configure(**lists, emm_information=information), lists)
    api.patch(f"/v1/subscribers/{imsi(0)}", {"count": 1000, "msisdn": "+15550100"})
    api.patch(f"/v1/subscribers/{imsi(2)}", {"msisdn": "01712"})
    with api.recording() as seen:
        api.attach(body={"pco": ["msisdn"]})
    pco = [{"name": "msisdn", "number": "+15550101"}]
    accept = seen.one(side="mme", type="nas", message="attach-accept")
    shown = {"equivalent_plmns": [B, C], "emergency_number_list": numbers}
    assert holds(accept["fields"], shown) and accept["fields"]["esm"]["pco"] == pco
    told = {"bearers": [{"msisdn": "+15550101"}], **lists}
    assert holds(api.get(SIM), {**told, "emm_information": {"daylight_saving": 1}})
    api.succeeds("POST", f"{SIM}/tau")

    api.configure(equivalent_plmns=None, emergency_numbers=None, emm_information=None, plmns=[A, B])
    api.succeeds("POST", f"{SIM}/tau")
    assert holds(api.get(SIM), {"equivalent_plmns": [], "emergency_numbers": numbers})
    api.succeeds("POST", f"{SIM}/handover", {"enb": api.post("/v1/sim/enbs", {"plmn": B})["id"]})
    api.succeeds("POST", f"{SIM}/ping")
    assert api.get(SIM)["emergency_numbers"] == []
    api.attach(imsi(2), {"pco": ["msisdn"]})
    api.attach(imsi(3))
    api.attach("001010123456789", {"pco": ["msisdn"]})
    server.stop()

    wanted = {
        "gsm_a.dtap.emergency_bcd_num": ["112,1234"] * 2,
        "gsm_a.dtap.serv_cat_b1": ["0,1"] * 2,
        "gsm_a.dtap.serv_cat_b5": ["0,1"] * 2,
        "gsm_a.dtap.dst_adjustment": ["1"],
    }
    names = *wanted, "e212.mnc", "e164.msisdn", "gsm_a.dtap.cld_party_bcd_num"
    frames = tshark.fields(server.pcap, *names, where="nas-eps")
    read = {name: [frame[name] for frame in frames if frame[name]] for name in names}
    assert holds(read, wanted) and sum(each.startswith("70,410") for each in read["e212.mnc"]) == 2
    # tshark 4.0 takes the type of number (TS 24.008 10.5.6.3) for two more digits.
    numbers = read["gsm_a.dtap.cld_party_bcd_num"] or read["e164.msisdn"]
    assert numbers in (["15550101", "01712"], ["1915550101", "1801712"])


def test_barred_imeis(api):
    imeisv, barred = "3534900698733190", {"result": "rejected", "cause": {"code": 6}}

    def attach(**body):
        return api.post(f"{SIM}/attach", {"imeisv": imeisv, "force": True, **body})

    for entry in "353490069873319", "353490069873310", imeisv[:14], imeisv, "35349006*", "*":
        api.configure(barred_imeis=["01*", entry])
        assert holds(attach(), barred), entry
    assert imeisv in api.wait_event(type="notice", message="barred-imei")["text"]
    api.configure(barred_imeis=["353490069873327", "3534900698733191", "35349007*"])
    assert attach()["result"] == "success"

    # Its stored keys let it skip security mode control, but it is in another device now.
    api.configure(security={"always_authenticate": False})
    api.succeeds("POST", f"{SIM}/detach")
    with api.recording() as seen:
        assert holds(attach(imeisv="3534900698733201"), barred)
    assert seen.messages()[1:] == ["identity-request", "identity-response", "attach-reject"]

    api.configure(barred_imeis=[], security={"request_imeisv": False})
    api.attach(imsi(2), {"imeisv": imeisv})
    api.configure(barred_imeis=["35*"])
    assert holds(api.post(f"/v1/sim/ues/{imsi(2)}/tau"), barred)
    assert api.get(f"/v1/ues/{imsi(2)}")["emm_state"] == "deregistered"

    api.attach(imsi(3), {"imeisv": imeisv, "attach_type": "emergency", "usim": False})
    api.attach(IMSI, {"attach_type": "emergency", "force": True})
    api.configure(emergency="authenticated")
    assert holds(attach(), barred)
