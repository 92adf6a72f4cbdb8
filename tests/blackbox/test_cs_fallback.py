"""CS fallback between the MME and the virtual side, with the values that tshark reads."""

import pytest

import tshark
from client import IMSI, MME, SIM, holds

SETUP, MODIFICATION = "initial-context-setup-request", "ue-context-modification-request"


@pytest.fixture
def phone(api):
    api.attach(IMSI, {"attach_type": "combined"})


def falls_back(api, path, body, carrier, indicator="cs-fallback-required"):
    """The events of a call that leaves the UE idle and registered."""
    with api.recording() as seen:
        api.succeeds("POST", path, body)
    assert seen.one(side="mme", message=carrier)["fields"]["cs_fallback"] == indicator
    release = seen.one(side="mme", message="ue-context-release-request")
    assert release["fields"]["cause"]["name"] == "cs-fallback-triggered"
    assert holds(api.get(MME), {"emm_state": "registered", "ecm_state": "idle"})
    return seen


def test_calls_that_fall_back(server, api, phone):
    caller = {"caller": "+15550100", "by_imsi": True}
    seen = falls_back(api, f"{MME}/cs-page", caller, MODIFICATION)
    assert seen.messages() == ["cs-service-notification", "extended-service-request"]
    falls_back(api, f"{MME}/cs-page", None, SETUP)
    falls_back(api, f"{MME}/cs-page", {"by_imsi": True}, SETUP)
    falls_back(api, f"{MME}/cs-fallback", None, MODIFICATION)
    api.configure(cs_fallback={"accept": True})
    falls_back(api, f"{SIM}/call", None, SETUP)
    api.succeeds("POST", f"{SIM}/service-request")
    falls_back(api, f"{SIM}/call", {"emergency": True}, MODIFICATION, "cs-fallback-high-priority")

    server.stop()
    names = {
        "s1ap.CNDomain": ["1", "1", "0"],
        "s1ap.CSFallbackIndicator": ["0"] * 5 + ["1"],
        "s1ap.AdditionalCSFallbackIndicator": ["0"],
        "s1ap.lAC": ["1"] * 6,
        "gsm_a.dtap.clg_party_bcd_num": ["15550100"],
        "nas_eps.emm.paging_id": ["0"],
        "nas_eps.emm.service_type": ["1", "1", "1", "0", "2"],
        "nas_eps.emm.csfb_resp": ["1"] * 3,
    }
    rows = tshark.fields(server.pcap, *names, where="s1ap")
    assert {name: [row[name] for row in rows if row[name]] for name in names} == names


def test_calls_that_do_not(api, phone):
    api.patch(SIM, {"refuses_calls": True})
    with api.recording() as seen:
        refused = api.post(f"{MME}/cs-page")
    assert holds(refused, {"result": "rejected", "answer": {"csfb_response": "rejected"}})
    assert seen.messages() == ["cs-service-notification", "extended-service-request"]

    api.configure(cs_fallback={"accept": True})
    api.sim_rule("reject", MODIFICATION, cause="om-intervention", times=1)
    call = api.post(f"{SIM}/call", wait=False)
    failed = api.wait_event(type="procedure", side="mme", after=seen[-1]["seq"])
    assert holds(failed, {"result": "rejected", "cause": {"name": "om-intervention"}})
    api.advance("10s")  # T3417ext
    assert api.get(f"/v1/procedures/{call['id']}")["result"] == "timeout"

    api.configure(cs_fallback={"accept": False, "cause": 39, "t3442": "2m"})
    assert holds(api.post(f"{SIM}/call"), {"cause": {"code": 39}, "answer": {"t3442": "2m"}})
    assert api.get(SIM)["t3442"] == "2m"
    api.post(f"{SIM}/call", status=409)
    assert api.post(f"{SIM}/call", {"emergency": True})["result"] == "rejected"
    api.succeeds("POST", f"{SIM}/tau")
    assert api.get(SIM)["t3442"] is None

    api.rule("reject", {"message": "extended-service-request"}, cause=39, times=1)
    with api.recording() as seen:
        api.succeeds("POST", f"{MME}/cs-page")
    assert seen.one(side="mme", message="service-reject")["fields"]["t3442"] == "0s"

    api.sim_rule("drop", "paging", times=1)
    with api.recording() as seen:
        page = api.post(f"{MME}/cs-page", wait=False)
        api.post(f"{MME}/cs-page", status=409)
        api.advance("10s")
    assert api.get(f"/v1/procedures/{page['id']}")["result"] == "timeout"
    assert seen.messages(type="s1ap") == ["paging"]

    api.configure(cs_fallback=None)
    assert api.post(f"{SIM}/call")["cause"]["code"] == 18
    api.post(f"{SIM}/call", status=409)
    api.succeeds("POST", f"{SIM}/tau")
    assert api.post(f"{SIM}/call")["cause"]["code"] == 18
