"""What the MME finds out by itself, as the API shows it."""

import pytest


def findings(api, kind):
    return [event["text"] for event in api.get(f"/v1/events?type=notice&message={kind}")["items"]]


def test_the_conformance_profile_keeps_own_apns_and_the_judge(api):
    own = {"name": "*", "ipv4_pool": "10.9.0.0/24", "qos": {"qci": 8}}
    api.configure(judge=True, apns=[{"name": "internet"}, own])
    config = api.configure(profile="ts-36.508")
    assert config["judge"] and [apn["name"] for apn in config["apns"]] == ["internet", "ims", "*"]
    kept = config["apns"][2]
    assert kept["ipv4_pool"] == "10.9.0.0/24"
    assert kept["qos"] == config["apns"][0]["qos"] | {"qci": 8}
    assert len(api.configure(profile="default")["apns"]) == 2


@pytest.mark.parametrize("force", [False, True])
def test_a_running_t3396_is_shown_and_a_forced_request_is_reported(api, force):
    imsi = "001010000000001"
    api.post(f"/v1/ues/{imsi}/state", {"state": "3"})
    rule = {"match": {"message": "pdn-connectivity-request"}, "action": "reject", "back_off": "10m"}
    api.post("/v1/rules", rule)
    api.post(f"/v1/sim/ues/{imsi}/pdns", {"apn": "ims"})
    (limit,) = api.get(f"/v1/ues/{imsi}")["limits"]
    assert (limit["kind"], limit["apn"]) == ("t3396", "ims")
    if not force:
        api.post("/v1/clock/advance", {"by": "10m"})
        assert api.get(f"/v1/ues/{imsi}")["limits"] == []
    api.post(f"/v1/sim/ues/{imsi}/pdns", {"apn": "ims", "force": force})
    assert len(findings(api, "back-off-violated")) == force


def test_test_mode_stays_in_step_across_a_reattach(api):
    imsi = "001010000000001"
    api.post(f"/v1/ues/{imsi}/state", {"state": "3a", "mode": "b"})
    api.post(f"/v1/ues/{imsi}/detach", {"type": "reattach-required"})
    assert api.post(f"/v1/ues/{imsi}/wait", {"emm_state": "registered"})["test_mode"] == "b"
    assert api.get(f"/v1/sim/ues/{imsi}")["test_mode"] == "b"
    api.post(f"/v1/ues/{imsi}/state", {"state": "3"})
    assert api.get(f"/v1/sim/ues/{imsi}")["test_mode"] is None
    assert api.post(f"/v1/ues/{imsi}/ping")["received"] == 1
