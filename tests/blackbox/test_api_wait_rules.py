"""/wait takes what a scenario takes."""

from client import MME


def test_the_rules_of_scenarios_hold(api, ue):
    shown = api.get(MME)
    assert shown["t3412"] == "54m"
    for wanted, status in [
        ({"t3412": "3240s"}, 200),
        ({"t3412": "3241s"}, 504),
        ({"guti": "*", "security": "*", "bearers": [{"ebi": "*"}]}, 200),
        ({"psm": "*"}, 504),
        ({"emm_state": "reg*", "guti": shown["guti"][:6] + "*"}, 200),
        ({"emm_state": "dereg*"}, 504),
        ({"ecm_state": {"one_of": ["idle", "connected"]}}, 200),
        ({"one_of": [{"ecm_state": "idle"}, {"bearers": []}]}, 504),
        ({"bearers": {"not": [{"ebi": 6}]}}, 200),
        ({"guti": {"not": shown["guti"]}}, 504),
        ({"bearers": [{"ebi": 5.0}]}, 200),
        ({"network_capability": 8020}, 504),
        ({"bearers": [{"tft": [{"remote_port": "1000-2000"}]}]}, 504),
    ]:
        api.post(f"{MME}/wait", wanted, timeout="0s", status=status)


def test_a_slip_is_refused_wherever_it_is(api):
    for wanted, pointer, hint in [
        ({"emm_state": {"not": "registred"}}, "/emm_state/not", '"registered"'),
        ({"one_of": [{}, {"gutti": None}]}, "/one_of/1/gutti", '"guti"'),
        ({"emm_state": "x*"}, "/emm_state", "registered"),
        ({"emm_state": {"one_of": "registered"}}, "/emm_state/one_of", "list"),
        ({"not": {"guti": None}, "ecm_state": "idle"}, "", "no other key"),
        ({"t3412": 3240}, "/t3412", "string"),
        ({"bearers": [{"qos": {"mbr_dl": "fast"}}]}, "/bearers/0/qos/mbr_dl", "integer"),
    ]:
        problem = api.post(f"{MME}/wait", wanted, timeout="0s", status=400)
        assert problem.get("pointer", "") == pointer and hint in problem["detail"], problem
