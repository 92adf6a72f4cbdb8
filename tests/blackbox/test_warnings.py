"""Public warnings, from the API to the virtual eNBs, as tshark reads them."""

import json

import tshark
from client import holds
from program import run

WARNINGS = "/v1/warnings"
CMAS, EARTHQUAKE, TSUNAMI = 4370, 4352, 4353
WRITE = "s1ap.WriteReplaceWarningRequest_element"


def on_air(api, enb=1):
    return [each for each in api.items(f"/v1/sim/enbs/{enb}/warnings") if each["ongoing"]]


def texts(api, enb=1):
    return [each.get("text") for each in on_air(api, enb)]


def warn(api, text="test", message_id=CMAS, **more):
    return api.succeeds("POST", WARNINGS, {"message_id": message_id, "text": text, **more})


def test_pages_of_either_alphabet(server, api):
    api.post("/v1/sim/enbs")
    paged = [
        ["7 chars"],  # its last octet has room for a character of padding
        ["a" * 92, "\u20ac [is] not cut @"],
        ["\u5730" * 41, "\u9707 \u0416"],
        [chr(ord("A") + page) * 93 for page in range(15)],
    ]
    whole = ["".join(pages) for pages in paged]
    with api.recording(side="mme", message="write-replace-warning-request") as seen:
        done = [warn(api, text) for text in whole]
    assert texts(api) == whole
    listed = [(each["text"], each["pages"], each["dcs"]) for each in api.items(WARNINGS)]
    assert listed == list(zip(whole, map(len, paged), [15, 15, 72, 15]))
    assert json.loads(run("decode", seen[2]["hex"]).stdout)["text"] == whole[2]
    assert len({each["serial_number"] for each in done}) == 4

    warn(api, "x" * 40 + "\U0001f30a")  # a surrogate pair stays on one page
    assert texts(api)[-1] == "x" * 40 + "\U0001f30a"

    server.stop()
    names = (
        "s1ap.MessageIdentifier",
        "s1ap.SerialNumber",
        "s1ap.WarningMessageContents.decoded_page",
    )
    for frame, pages, sent in zip(tshark.fields(server.pcap, *names, where=WRITE), paged, done):
        message_id, serial_number, read = frame.values()
        assert (int(message_id), int(serial_number, 16)) == (CMAS, sent["serial_number"])
        assert [page.removesuffix("\\r") for page in read.split(",")] == pages


def test_etws_replaces_and_is_killed(server, api):
    api.post("/v1/sim/enbs")
    older = warn(api)
    api.succeeds("POST", WARNINGS, {"message_id": EARTHQUAKE})
    (primary,) = on_air(api)
    assert primary["warning_type"] == {"type": "earthquake", "alert": True, "popup": True}
    assert "text" not in primary
    assert api.get(f"{WARNINGS}/{older['warning']}")["state"] == "replaced"

    both = warn(api, "Wave", TSUNAMI, warning_type={"alert": False}, repetition_period=5000)
    assert texts(api) == ["Wave"]
    api.advance("10001s")
    killed = api.succeeds("DELETE", f"{WARNINGS}/{both['warning']}")
    cell = {"ecgi": {"plmn": "001-01", "cell_id": 257}}
    assert holds(both, {"enbs": [{"enb": 1, "completed": {"cells": [cell]}}]})
    assert holds(killed, {"enbs": [{"cancelled": {"cells": [{**cell, "broadcasts": 3}]}}]})
    assert texts(api) == []
    api.delete(f"{WARNINGS}/{both['warning']}", status=404)

    never = {"message_id": TSUNAMI, "text": "x", "warning_type": None, "broadcasts": 0}
    assert holds(api.post(WARNINGS, never), {"result": "rejected", "enbs": [{"completed": None}]})

    server.stop()
    names = [f"s1ap.WarningType.{each}" for each in ("value", "emergency_user_alert", "popup")]
    names += ["s1ap.ExtendedRepetitionPeriod", "s1ap.ConcurrentWarningMessageIndicator"]
    names += ["s1ap.numberOfBroadcasts"]
    frames = tshark.fields(server.pcap, *names, where=f"{WRITE} || s1ap.KillResponse_element")
    assert ["|".join(frame.values()) for frame in frames[:4]] == [
        "||||0|",
        "0|1|1|||",
        "1|0|1|5000||",
        "|||||3",
    ]


def test_areas_updates_and_restarts(api):
    for enb, tac in (1, 1), (2, 2), (3, 2):
        api.post("/v1/sim/enbs", {"id": enb, "tac": tac, "emergency_area": 70000 + enb})
    by_tai = warn(api, "tai", area={"tais": [{"tac": 2}, {"tac": 9}]})
    assert holds(by_tai["enbs"], [{"enb": 2, "completed": {"tais": [{"tai": {"tac": 2}}]}}, {}])
    assert holds(warn(api, "cell", area={"cells": [{"cell_id": 769}]})["enbs"], [{"enb": 3}])
    zone = warn(api, "zone", area={"emergency_areas": [70001]})
    assert [each["result"] for each in zone["enbs"]] == ["success", "rejected", "rejected"]
    assert [texts(api, enb) for enb in (1, 2, 3)] == [["zone"], ["tai"], ["tai", "cell"]]

    update = warn(api, "news", area={"tais": [{"tac": 2}]}, replaces=by_tai["warning"])
    assert update["serial_number"] == by_tai["serial_number"] + 1
    expected = [["zone"], ["news"], ["cell", "news"]]
    for enb in 1, 2, 3:
        api.succeeds("POST", f"/v1/sim/enbs/{enb}/pws-failure")
        assert texts(api, enb) == []
        api.succeeds("POST", f"/v1/sim/enbs/{enb}/{'restart' if enb == 3 else 'pws-restart'}")
        assert texts(api, enb) == expected[enb - 1]
    assert len(api.events(type="notice").where(kind="pws-failure")) == 3
    assert api.metrics()["mmemu_warnings"] == 3

    api.post("/v1/sim/enbs", {"id": 4, "plmns": ["001-01", "999-70"], "tac": 4})
    warn(api, "shared", area={"tais": [{"plmn": "999-70", "tac": 4}]})
    api.succeeds("POST", "/v1/sim/enbs/4/pws-restart")
    assert texts(api, 4) == ["shared"]

    kill_all = {"message": "kill-request", "message_id": 0, "serial_number": 0, "kill_all": True}
    done = api.succeeds("POST", "/v1/enbs/3/s1ap", {**kill_all, "await": "kill-response"})
    assert holds(done["answer"], {"cancelled": {"cells": [{"broadcasts": 0}]}})
    assert texts(api, 3) == []


def test_refusals_limits_and_reset(server, api):
    api.post("/v1/sim/enbs")
    warn(api, serial_number=7)
    for more, status, pointer in [
        ({"text": "x" * (15 * 93 + 1)}, 400, "/text"),
        ({"text": "\u0416" * (15 * 41 + 1)}, 400, "/text"),
        ({"text": "\u0416", "dcs": 1}, 400, "/text"),
        ({"text": None}, 400, "/text"),
        ({"area": {}}, 400, "/area"),
        ({"area": {"tais": [{"tac": 1}], "emergency_areas": [1]}}, 400, "/area"),
        ({"area": {"emergency_areas": [1] * 257}}, 400, "/area/emergency_areas"),
        ({"replaces": 99}, 404, "/replaces"),
        ({"serial_number": 7}, 409, "/serial_number"),
    ]:
        body = {"message_id": CMAS, "text": "x", **more}
        assert api.post(WARNINGS, body, status=status)["pointer"] == pointer

    own = {"message": "write-replace-warning-request", "message_id": CMAS + 1, "text": "own"}
    own |= {"repetition_period": 1, "broadcasts": 0, "concurrent": True}
    own["await"] = "write-replace-warning-response"
    answers = [api.post("/v1/enbs/1/s1ap", {**own, "serial_number": n}) for n in [*range(64), 0]]
    assert ["completed" in each["answer"] for each in answers[-3:]] == [True, False, True]

    api.post("/v1/reset")
    assert api.items(WARNINGS) == on_air(api) == []
    server.stop()
    assert len(tshark.values(server.pcap, "s1ap.KillRequest_element")) == 1
