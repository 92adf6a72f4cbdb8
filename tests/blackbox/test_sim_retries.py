"""A virtual UE with the option `retries`, and the MME's steering for the EMM test cases."""

import tshark
from client import IMSI, MME, SIM, holds

A, B = "001-01", "999-70"
ATTACH_REQUEST = {"message": "attach-request"}


def test_a_forbidden_area_is_shown_and_obeyed(api):
    api.rule("reject", ATTACH_REQUEST, cause=12, times=1)
    assert api.post(f"{SIM}/attach", {"retries": True})["result"] == "rejected"
    forbidden = {"for_regional_service": [{"plmn": A, "tac": 1}], "for_roaming": []}
    assert holds(api.get(SIM), {"update_status": "roaming-not-allowed", "forbidden": forbidden})
    assert "forbidden" in api.post(f"{SIM}/attach", status=409)["detail"]
    api.attach(IMSI, {"force": True})
    assert api.get(SIM)["forbidden"]["for_regional_service"] == []


def test_it_turns_to_the_other_plmn_of_a_shared_cell(start):
    api = start("--plmn", f"{A},{B}").api
    api.rule("reject", ATTACH_REQUEST, cause=11, times=1)
    api.post(f"{SIM}/attach", {"retries": True})
    api.advance("1s")
    ue = api.get(SIM)
    assert (ue["emm_state"], ue["tai"]["plmn"], ue["forbidden"]["plmns"]) == ("registered", B, [A])


def test_after_a_release_for_load_balancing_it_names_no_mme(server):
    server.api.attach(IMSI, {"retries": True})
    with server.api.recording() as seen:
        server.api.succeeds("POST", f"{MME}/release", {"cause": "load-balancing-tau-required"})
    first = seen.one(side="mme", message="initial-ue-message")["fields"]
    assert first["nas"]["message"] == "tracking-area-update-request"
    assert not first.keys() & {"s_tmsi", "gummei"}


def test_a_combined_attach_gives_the_old_lai_or_the_lack_of_a_tmsi(server):
    server.api.configure(lac=4660)
    for _ in range(2):
        server.api.attach(IMSI, {"attach_type": "combined", "force": True})
    server.stop()
    assert tshark.values(server.pcap, "gsm_a.gm.gmm.tmsi_flag") == ["0"]
    assert tshark.values(server.pcap, "gsm_a.lac") == ["0x1234"] * 3  # accept, request, accept


def test_a_deregistered_ue_is_paged_only_by_force(server):
    api = server.api
    api.attach()
    m_tmsi = int(api.get(MME)["guti"][-8:], 16)
    api.succeeds("POST", f"{SIM}/detach")
    api.post(f"{MME}/page", status=409)
    api.succeeds("POST", f"{MME}/page", {"force": True})
    server.stop()
    assert tshark.values(server.pcap, "s1ap.m_TMSI") == [str(m_tmsi)]


def test_a_second_try_is_the_last(api):
    api.configure(security={"second_try": True})
    api.rule("corrupt-mac", {"message": "authentication-request"})
    with api.recording() as seen:
        api.post(f"{SIM}/attach")
    assert seen.messages(direction="downlink") == [
        "authentication-request",
        "identity-request",
        "authentication-request",
        "authentication-reject",
    ]
