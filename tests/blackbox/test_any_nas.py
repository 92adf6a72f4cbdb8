"""POST /v1/ues/{imsi}/nas: any message, under any header."""

import json

import pytest

import tshark
from client import IMSI, MME, holds
from program import run

NAS = f"{MME}/nas"
ASK_IMSI, ASK_IMEI = "075501", "075502"


def test_what_decode_prints_can_be_sent(api):
    api.attach()
    api.succeeds("POST", f"{MME}/bearers")
    api.succeeds("POST", f"{MME}/emm-information")
    api.succeeds("POST", f"{MME}/reallocate-guti")
    originals = [each["hex"] for each in api.events(side="mme", type="nas", direction="downlink")]
    printed = run("decode", "--nas", input="\n".join(originals) + "\n").stdout.splitlines()
    assert len(printed) == len(originals) == 6

    api.rule("drop", {"direction": "downlink"}, side="sim")
    with api.recording(side="sim", type="nas") as seen:
        for line in printed:
            api.succeeds("POST", NAS, {"message": json.loads(line)})
    assert [each["hex"] for each in seen] == originals


@pytest.mark.parametrize(
    "header, first_octet",
    [
        (None, "27"),
        ("plain", "07"),
        ("integrity", "17"),
        ("ciphered", "27"),
        ("integrity-new", "37"),
        (1, "17"),
    ],
)
def test_the_security_header_is_as_told(api, header, first_octet):
    api.configure(security={"ciphering": ["eea2"]})
    api.attach()
    with api.recording(side="mme", message="downlink-nas-transport") as seen:
        api.succeeds(
            "POST", NAS, {"hex": ASK_IMEI, **({"security_header": header} if header else {})}
        )
    pdu = seen.one()["fields"]["nas_pdu"]
    assert pdu[:2] == first_octet
    assert pdu.endswith(ASK_IMEI) == (first_octet != "27")
    api.succeeds("POST", f"{MME}/identify")  # the NAS COUNTs are still in step


def test_it_awaits_the_named_answer_and_no_other(api, ue):
    asked = api.post(NAS, {"hex": ASK_IMSI, "await": "emm-status", "patience": "1h"}, wait=False)
    api.wait_event(side="mme", message="identity-response")
    api.succeeds("POST", f"/v1/sim/ues/{ue}/nas", {"hex": "07606f"})
    assert api.succeeds("GET", f"/v1/procedures/{asked['id']}")["answer_hex"] == "07606f"


def test_an_answer_that_does_not_come_is_a_timeout(api, ue):
    body = {"hex": ASK_IMEI, "security_header": "plain", "await": "identity-response"}
    asked = api.post(NAS, {**body, "patience": "1m"}, wait=False)
    api.advance("1m")
    ended = api.get(f"/v1/procedures/{asked['id']}", status=200)
    assert holds(ended, {"result": "timeout", "retransmissions": 0})


@pytest.mark.malformed
def test_octets_that_are_no_message_go_as_they_are(api, ue):
    answered = api.succeeds("POST", NAS, {"hex": "07ff00", "await": "emm-status"})
    assert answered["answer_hex"] == "076061"


def test_an_idle_ue_is_paged_first(api, ue):
    api.succeeds("POST", f"{MME}/release")
    answered = api.succeeds("POST", NAS, {"hex": ASK_IMSI, "await": "identity-response"})
    assert answered["answer"]["identity"] == {"imsi": ue}


def test_it_cuts_into_an_attach(api):
    api.rule("hold", {"message": "authentication-response"})
    attaching = api.post(f"/v1/sim/ues/{IMSI}/attach", wait=False)
    api.wait_event(type="rule")
    refused = api.post(NAS, {"hex": ASK_IMSI, "security_header": "ciphered"}, status=409)
    assert refused["pointer"] == "/security_header"
    api.succeeds("POST", NAS, {"message": "attach-reject", "cause": "plmn-not-allowed"})
    assert api.get(f"/v1/procedures/{attaching['id']}")["cause"]["code"] == 11


@pytest.mark.malformed
def test_the_check_of_captures_names_the_faulty_one(start, tmp_path):
    servers = [start() for _ in range(3)]
    for server, octets in zip(servers, ["0761", "076143ff", "0761"]):
        server.api.attach(IMSI)
        server.api.succeeds("POST", f"/v1/ues/{IMSI}/nas", {"hex": octets})
    captures = [server.pcap for server in servers]
    assert list(tshark.faults_by_file(captures, tmp_path)) == [captures[1]]


def test_a_piggybacked_answer_is_awaited_by_its_own_name(api, ue):
    accept = "activate-default-eps-bearer-context-accept"
    waiting = api.post(NAS, {"hex": ASK_IMSI, "await": accept}, wait=False)
    api.post(f"/v1/sim/ues/{IMSI}/nas", {"message": "attach-complete", "esm": "5200c2"})
    ended = api.get(f"/v1/procedures/{waiting['id']}", timeout="2s")
    assert holds(ended, {"result": "success", "answer": {"message": accept, "ebi": 5}})
    misspelt = api.post(NAS, {"hex": ASK_IMSI, "await": "identity-respnse"}, status=400)
    assert 'did you mean "identity-response"?' in misspelt["detail"]
