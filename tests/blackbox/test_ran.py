"""`mmemu ran`: the virtual side as a service of its own, against an MME in another process."""

import pytest

from client import IMSI, MME, SIM, holds


@pytest.fixture
def ran(start, server):
    return start(*server.client_flags(), command="ran").api


@pytest.fixture
def attached(api, ran):
    ran.attach()
    api.post(f"{MME}/wait", {"emm_state": "registered"})


def test_it_has_the_virtual_routes_and_none_of_an_mme(server, ran):
    assert ran.get("/v1/status")["mme"] == server.api.get("/v1/status")["s1"]
    assert ran.items("/v1/sim/enbs") == []
    for path in "/v1/ues", "/v1/enbs", "/v1/subscribers", "/v1/config":
        ran.get(path, status=404)


def test_mobility_paging_and_data(api, ran, attached):
    for kind in "x2", "s1":
        ran.succeeds("POST", f"{SIM}/handover", {"type": kind})
        api.post(f"{MME}/wait", {"enb": ran.get(SIM)["enb"]})
        assert ran.succeeds("POST", f"{SIM}/ping", {"destination": "10.64.0.1"})["received"] == 1
    api.succeeds("POST", f"{MME}/release")
    assert api.succeeds("POST", f"{MME}/ping")["received"] == 1
    assert {event["side"] for event in ran.events()} == {"sim"}
    assert {event["side"] for event in api.events()} == {"mme"}


@pytest.mark.parametrize("pdn_type", ["ipv4", "ipv6"])
def test_a_ping_goes_to_the_dns_server_by_default(ran, pdn_type):
    ran.attach(IMSI, {"pdn_type": pdn_type})
    assert ran.succeeds("POST", f"{SIM}/ping")["received"] == 1


def test_a_ping_needs_a_destination_if_the_network_named_no_server(ran):
    ran.attach(IMSI, {"pco": []})
    assert ran.post(f"{SIM}/ping", status=400)["pointer"] == "/destination"


def test_its_rules_are_the_virtual_sides(api, ran, attached):
    match = {"message": "activate-dedicated-eps-bearer-context-request"}
    assert ran.rule("reject", match, cause=26)["side"] == "sim"
    assert holds(api.post(f"{MME}/bearers"), {"result": "rejected", "cause": {"code": 26}})
    ran.post("/v1/rules", {"side": "mme", "match": match, "action": "drop"}, status=400)


def test_its_clock_runs_the_ues_timers(api, ran, attached):
    ran.succeeds("POST", f"{SIM}/release")
    ran.advance("54m")
    assert api.wait_event(type="procedure", message="tau")["result"] == "success"


def test_a_ue_is_given_its_keys(api, ran):
    keys = {"k": "11" * 16, "opc": "22" * 16}
    api.post("/v1/subscribers", {"imsi": "999990000000001", **keys})
    assert ran.post("/v1/sim/ues/999990000000001/attach")["result"] == "rejected"
    ran.attach("999990000000001", {**keys, "force": True})


def test_its_reset_releases_the_connections_and_keeps_the_enbs(api, ran, attached):
    ran.post("/v1/reset")
    api.post(f"{MME}/wait", {"ecm_state": "idle"})
    assert holds(ran.items("/v1/sim/enbs"), [{"ready": True}]) and ran.items("/v1/sim/ues") == []
    ran.attach()


def test_its_enbs_come_back_to_an_mme_that_has_restarted(start, server, ran, attached):
    _, s1, _, udp_port = server.client_flags()
    after = ran.mark()
    server.stop()
    ran.wait_event(after=after, type="state", message="ecm")
    again = start("--s1", s1, "--sctp-udp-port", udp_port).api
    ran.advance("1m")
    again.wait_event(message="s1-setup-response")
    assert ran.post(f"{SIM}/service-request")["cause"]["code"] == 9
    ran.attach(IMSI, {"force": True})
