"""With force, values that no correct network sends go out."""

import tshark
from client import IMSI, MME, SIM, holds

DEDICATED = "activate-dedicated-eps-bearer-context-request"
MODIFY = "modify-eps-bearer-context-request"
DEACTIVATE = "deactivate-eps-bearer-context-request"
BEARERS = f"{MME}/bearers"


def test_commands(server, api, ue):
    api.succeeds("POST", BEARERS, {"ebi": 9})
    for method, path, body, message, fields in [
        ("POST", BEARERS, {"qos": {"qci": 0}}, DEDICATED, {"qos": {"qci": 0}}),
        ("POST", BEARERS, {"arp": {"priority": 0}}, "e-rab-setup-request", {}),
        ("POST", BEARERS, {"ebi": 3}, DEDICATED, {"ebi": 3}),
        ("POST", BEARERS, {"linked_ebi": 14}, DEDICATED, {"linked_ebi": 14}),
        ("POST", BEARERS, {"linked_ebi": 9}, DEDICATED, {"linked_ebi": 9}),
        ("PATCH", f"{BEARERS}/9", {"ambr": {"dl": 64000, "ul": 64000}}, MODIFY, {"ebi": 9}),
        ("PATCH", f"{BEARERS}/9", {"qos": {"qci": 0}}, MODIFY, {"qos": {"qci": 0}}),
        (
            "POST",
            f"{SIM}/bearers",
            {"qos": {"qci": 0}, "tft": [{"remote_port": 9}]},
            "bearer-resource-allocation-request",
            {},
        ),
        ("DELETE", f"{BEARERS}/9", {"cause": 0}, DEACTIVATE, {"cause": {"code": 0}}),
        ("POST", f"{MME}/identify", {"type": 7}, "identity-request", {"identity_type": 7}),
        ("POST", "/v1/enbs/1/overload", {"action": 66}, "overload-start", {"action": 66}),
        (
            "POST",
            f"{MME}/detach",
            {"type": 6, "cause": 0},
            "detach-request",
            {"cause": {"code": 0}},
        ),
    ]:
        api.call(method, path, body, status=400)
        with api.recording(side="mme", message=message) as seen:
            api.call(method, path, {**body, "force": True})
        assert holds(seen[0]["fields"], fields), seen[0]
        if body == {"ebi": 3}:
            assert 3 not in [each["ebi"] for each in api.items(BEARERS)]

    server.stop()
    names = "s1ap.qCI", "nas_eps.esm.qci", "s1ap.priorityLevel", "s1ap.e_RAB_ID"
    setups = tshark.fields(server.pcap, *names, where="s1ap.E_RABSetupRequest_element")
    assert setups[1]["s1ap.qCI"] == setups[1]["nas_eps.esm.qci"] == "0"
    assert (setups[2]["s1ap.priorityLevel"], setups[3]["s1ap.e_RAB_ID"]) == ("0", "3")


def test_configuration(server, api):
    null = {"security": {"integrity": ["eia0"]}}
    assert '"force"' in api.patch("/v1/config", null, status=400)["detail"]
    api.configure(**null, force=True)
    assert api.post(f"{SIM}/attach")["result"] != "success"
    assert "security-mode-reject" in api.events().messages()

    api.delete(SIM)
    api.configure(security={"integrity": ["eia5"], "ciphering": ["eea7"]})
    api.post(f"{SIM}/attach")
    api.patch("/v1/config", {"force": False}, status=400)

    api.delete(SIM)
    apn = {"name": "internet", "qos": {"qci": 0}, "arp": {"priority": 0}}
    api.configure(security=None, apns=[apn])
    api.post(f"/v1/sim/ues/{IMSI}/attach")

    server.stop()
    names = "nas_eps.emm.toi", "nas_eps.emm.toc"
    offered = tshark.fields(server.pcap, *names, where=names[0])
    assert [tuple(each.values()) for each in offered] == [("0", "0"), ("5", "7"), ("2", "0")]
    names = "s1ap.qCI", "s1ap.priorityLevel"
    assert list(tshark.fields(server.pcap, *names, where=names[0])[0].values()) == ["0", "0"]
