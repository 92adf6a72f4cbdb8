"""/v1/config"""

import openapi
from client import IMSI


def test_a_patch_changes_what_it_names_and_null_restores(api):
    before = api.get("/v1/config")
    assert set(before) == set(openapi.document()["components"]["schemas"]["Config"]["properties"])
    after = api.configure(timers={"t3485": "0.2s", "t3412": "deactivated"}, tacs=[1, 7])
    timers = {**before["timers"], "t3485": "200ms", "t3412": "deactivated"}
    assert after == api.get("/v1/config") == {**before, "timers": timers, "tacs": [1, 7]}
    assert api.configure(timers={"t3485": None})["timers"]["t3485"] == "8s"
    assert api.configure(timers=None, tacs=None) == before
    assert api.patch("/v1/config", before) == before


def test_refusals_point_at_the_value_and_change_nothing(api):
    before = api.get("/v1/config")
    for patch, pointer, hint in [
        ({"timers": {"t3458": "1s"}}, "/timers/t3458", "did you mean"),
        ({"timers": {"t3485": 200}}, "/timers/t3485", '"200ms"'),
        ({"timers": {"t3485": "deactivated"}}, "/timers/t3485", "1ms"),
        ({"max_ues": 5}, "/max_ues", 'belongs under "limits"'),
        ({"plmn": "00101"}, "/plmn", "001-01"),
        ({"profile": "ts-36508"}, "/profile", 'did you mean "ts-36.508"'),
        ({"attach": {"combined": "yes"}}, "/attach/combined", "as-requested, always, never"),
        ({"security": {"integrity": ["eia2", "eia9"]}}, "/security/integrity/1", "eia"),
        ({"apns": []}, "/apns", "at least one"),
        ({"apns": [{"name": "iot"}]}, "/apns/0", "pool"),
        ({"apns": [{"ipv4_pool": "10.0.0.0/8"}]}, "/apns/0/name", "missing"),
        ({"apns": [{"name": "a", "ipv4_pool": "10.0.0.0/32"}]}, "/apns/0/ipv4_pool", "/30"),
        ({"apns": [{"name": "a", "ipv6_pool": "::/0"}]}, "/apns/0/ipv6_pool", "/63"),
    ]:
        problem = api.patch("/v1/config", {"lac": 9, **patch}, status=400)
        assert problem["pointer"] == pointer and hint in problem["detail"], problem
    assert api.get("/v1/config") == before


def test_a_profile_keeps_identities_and_limits(api):
    before = api.configure(mme_code=9, limits={"max_ues": 5}, timers={"t3485": "1s"})
    after = api.configure(profile="ts-36.508", ims_voice=False)
    for kept in "mme_code", "limits", "s1u_address":
        assert after[kept] == before[kept]
    assert (after["timers"]["t3485"], after["timers"]["t3412"]) == ("8s", "deactivated")
    assert after["ims_voice"] is False
    assert api.configure(timers={"t3412": None})["timers"]["t3412"] == "deactivated"
    assert api.configure(profile=None)["timers"]["t3412"] == "54m"


def test_apns_are_replaced_as_a_list_and_take_effect(api):
    iot = {"name": "iot", "ipv4_pool": "10.200.0.0/16", "qos": {"qci": 8}}
    internet = api.get("/v1/config")["apns"][0]
    first, second = api.configure(apns=[iot, {"name": "internet"}])["apns"]
    assert (first["pco"]["dns_ipv4"], first["ipv6_pool"]) == (["10.200.0.1"], None)
    assert second == internet
    api.attach()
    bearer = api.get(f"/v1/ues/{IMSI}/bearers/5")
    assert (bearer["apn"], bearer["ipv4"], bearer["qos"]) == ("iot", "10.200.0.2", {"qci": 8})


def test_a_password_is_never_shown(api):
    config = api.configure(apns=[{"name": "internet", "pco": {"user": "u", "password": "sesame"}}])
    assert config["apns"][0]["pco"]["user"] == "u"
    assert "sesame" not in str(config)


def test_reset_goes_back_to_the_start(api, ue):
    before = api.get("/v1/config")
    sqn = api.get(f"/v1/subscribers/{ue}")["sqn"]
    api.configure(lac=9)
    api.rule("drop", {"message": "attach-request"})
    api.succeeds("POST", "/v1/enbs/%d/overload" % api.get(f"/v1/ues/{ue}")["enb"])
    status = api.post("/v1/reset")
    assert (status["ues"]["total"], status["rules"], status["enbs"]) == (0, 0, 1)
    assert api.get("/v1/config") == before
    assert api.get(f"/v1/subscribers/{ue}")["sqn"] == sqn > 0
    api.attach()
