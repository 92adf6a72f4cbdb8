"""A value that one route takes, every route takes, and a bad one gets the same error in each."""

import pytest

from client import MME, SIM
from program import run

S1AP = "/v1/sim/enbs/1/s1ap"
MODIFY = {"message": "modify-eps-bearer-context-request", "ebi": 5}


def sent_nas(api, path, body):
    with api.recording(side="mme" if path == MME else "sim", type="nas") as seen:
        api.succeeds("POST", f"{path}/nas", body)
    return seen.where(direction="downlink" if path == MME else "uplink")[0]["hex"]


def sent_s1ap(api, body):
    with api.recording(side="mme", type="s1ap", message=body["message"]) as seen:
        api.post(S1AP, body)
        api.succeeds("POST", f"{MME}/identify")  # by whose end the MME has the message
    return seen.where(direction="uplink")[0]["fields"]


@pytest.mark.parametrize("path", [MME, SIM])
def test_both_sides_take_a_nas_message_in_every_form(api, ue, path):
    status = {"message": "emm-status", "cause": 97}
    shown = {"layer": "emm", "code": 97, "name": "message-type-non-existent-or-not-implemented"}
    bodies = [status, {"message": status}, {**status, "security_header": "integrity"}]
    bodies += [{**status, "cause": cause} for cause in (97.0, "97", shown, shown["name"])]
    for body in bodies:
        assert sent_nas(api, path, body) == "076061"
    for body, pointer in [
        ({**status, "cause": 256}, "/cause"),
        ({"message": {**status, "cause": 256}}, "/message/cause"),
        ({**status, "cause": {**shown, "layer": "esm"}}, "/cause/layer"),
        ({**status, "security_heder": "plain"}, "/security_heder"),
    ]:
        assert api.post(f"{path}/nas", body, status=400)["pointer"] == pointer


def test_nas_takes_rates_and_durations_as_other_bodies_do(api, ue):
    api.rule("drop", {"direction": "downlink"}, side="sim")
    for rate in 64000, 6.4e4, "64000", "64 kbps":
        body = {**MODIFY, "apn_ambr": {"dl": rate, "ul": rate}}
        assert sent_nas(api, MME, body) == "5200c95e024040"
    reject = {"message": "service-reject", "cause": 22, "t3346": "0"}
    assert sent_nas(api, MME, reject) == "074e165f0100"


def test_s1ap_takes_values_as_other_bodies_do(api, ue):
    cause = {"group": "misc", "name": "om-intervention", "code": 3}
    for given in "om-intervention", {"name": "om-intervention"}, {"layer": "s1ap", **cause}:
        assert sent_s1ap(api, {"message": "error-indication", "cause": given})["cause"] == cause
    modify = {"message": "ue-context-modification-request", "mme_ue_id": 1e3, "enb_ue_id": 9}
    fields = sent_s1ap(api, {**modify, "ue_ambr": {"downlink": "2 Mbps", "uplink": 1e6}})
    assert fields["mme_ue_id"] == 1000
    assert fields["ue_ambr"] == {"downlink": 2000000, "uplink": 1000000}


@pytest.mark.parametrize("path", [MME, SIM])
def test_the_group_tells_causes_of_one_name_apart(api, ue, path):
    message = "ue-context-release-" + ("command" if path == MME else "request")
    with api.recording(side="mme", message=message) as seen:
        api.succeeds("POST", f"{path}/release", {"cause": {"group": "misc", "name": "unspecified"}})
    assert seen.one()["fields"]["cause"] == {"group": "misc", "name": "unspecified", "code": 4}


def test_a_bad_value_gets_one_error_everywhere(api, ue):
    def said(path, body, method="POST"):
        return api.call(method, path, body, status=400)["detail"]

    nas = f"{MME}/nas"
    rate = said(f"{MME}/bearers", {"qos": {"mbr_dl": "fast"}})
    modify = {"message": "ue-context-modification-request", "mme_ue_id": 1, "enb_ue_id": 1}
    assert said(nas, {**MODIFY, "apn_ambr": {"dl": "fast"}}) == rate
    assert said(S1AP, {**modify, "ue_ambr": {"downlink": "fast", "uplink": 1}}) == rate
    assert said(f"{MME}/detach", {"cause": "congestoin"}) == said(
        nas, {"message": "emm-status", "cause": "congestoin"}
    )
    assert said(f"{MME}/identify", {"type": "imie"}) == said(
        nas, {"message": "identity-request", "identity_type": "imie"}
    )
    assert said(f"{MME}/release", {"cause": "boredom"}) == said(
        S1AP, {"message": "error-indication", "cause": "boredom"}
    )
    assert said(f"{MME}/bearers/5", {"back_off": 5}, "DELETE") == said(
        nas, {"message": "service-reject", "cause": 22, "t3346": 5}
    )


def test_a_flag_takes_a_number_as_a_configuration_file_does():
    done = run("load", "--ues", "0x10", "--enbs", "0")
    assert done.returncode == 2 and "--enbs must be" in done.stderr
