"""The console, in headless Chromium."""

import re
import subprocess

import pytest

from client import IMSI, imsi
from program import ROOT, environment

pytest.importorskip("selenium")

from browser import CHROMIUM, DRIVER, Browser  # noqa: E402
from selenium.webdriver.common.keys import Keys  # noqa: E402

pytestmark = pytest.mark.skipif(not (CHROMIUM and DRIVER), reason="needs chromium and chromedriver")

BEARER_REQUEST = "Activate dedicated EPS bearer context request"
BEARER_ACCEPT = "Activate dedicated EPS bearer context accept"
ATTACH = [
    "Attach request",
    "Authentication request",
    "Authentication response",
    "Security mode command",
    "Security mode complete",
    "Attach accept",
    "Attach complete",
]


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    browser = Browser(tmp_path_factory.mktemp("chromium"))
    yield browser
    browser.driver.quit()


@pytest.fixture
def page(browser, start):
    """Leaves before the servers end. The page may log only errors that match `tolerated`."""
    browser.tolerated = None
    yield browser
    origin = browser.driver.current_url.partition("#")[0]
    browser.leave()
    errors, requests = browser.errors(), browser.requests()
    assert not [e for e in errors if not (browser.tolerated and re.search(browser.tolerated, e))]
    assert requests and not [url for url in requests if not url.startswith(origin)]


def shell(line, **variables):
    variables = environment({"no_proxy": "*", **variables})
    return subprocess.run(["sh", "-c", line], env=variables, check=True, capture_output=True).stdout


def test_files_are_built_in_under_a_strict_policy(api):
    for file in (ROOT / "web").glob("*"):
        reply = api.request("GET", f"/console/{file.name}")
        if file.suffix in (".html", ".js", ".css", ".svg"):
            assert reply.content == file.read_bytes()
        else:
            assert reply.status_code == 404
    policy = api.request("GET", "/").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_attach_add_a_bearer_and_read_the_ladder(page, server):
    page.open(server)
    page.sees(".empty", "No UE yet")
    page.act("Attach virtual UE")
    page.sees("h1", f"{IMSI} EMM registered ECM connected")
    page.act("Add bearer", {"qos/qci": "2", "qos/mbr_dl": "12 Gbps"})
    page.sees(".bearers .bearers .bearer", "EBI 6 QCI 2 active MBR ↓ 12 Gbps")

    page.shows(".arrow.nas .name", [*ATTACH, BEARER_REQUEST, BEARER_ACCEPT])
    assert page.texts(".arrow.nas.uplink")[0] == (
        "Attach request RRCConnectionSetupComplete Initial UE message"
    )
    assert page.texts(".arrow.s1ap .name") == [
        "UE capability info indication",
        "Initial context setup response",
        "E-RAB setup response",
    ]
    assert "RRCConnectionReconfiguration" in page.texts(".arrow.rrc.downlink")

    page.click(".rung", "Attach accept")
    page.sees(".inspector .leaf", "apn internet")
    for layer, name in ("nas", "attach-accept"), ("s1ap", "initial-context-setup-request"):
        page.click(".inspector .tab", layer.upper())
        octets = "".join(page.texts(".inspector .octets")).replace(" ", "")
        assert octets == server.api.wait_event(message=name, side="mme")["hex"]

    page.click(".inspector button", "Copy")
    assert page.driver.execute_script("return getSelection().toString()") == octets

    page.driver.refresh()
    page.shows(".inspector h3", ["Attach accept"])
    page.click("button", "Download capture")
    capture = page.downloads / f"mmemu-imsi-{IMSI}.pcapng"
    expected = server.api.request("GET", f"/v1/trace.pcapng?imsi={IMSI}").content
    page.until(lambda: capture.exists() and capture.read_bytes() == expected)


def test_keyboard(page, server, ue):
    page.open(server)
    page.sees("td", ue)
    page.press("/", ue, Keys.ENTER)
    page.sees(".rung", "Attach complete")
    for key, result in ("r", "success Release"), ("p", "success Page"), ("d", "success Detach"):
        page.press(key, Keys.ENTER)
        page.sees("#outcome", result)
        page.shows("dialog", [])
    page.sees("h1", "EMM deregistered")
    page.press("j", Keys.ARROW_DOWN)
    page.sees(".inspector h3")
    page.press(Keys.ESCAPE)
    page.shows(".inspector", [])
    background = page.find("body").value_of_css_property("background-color")
    page.press("t")
    assert page.find("body").value_of_css_property("background-color") != background


def add_enb_named(api, number, name):
    """A virtual eNB takes only a PrintableString as its name, so it sets up again in octets."""
    stand_in = "x" * len(name)
    api.post("/v1/sim/enbs", {"id": number, "name": stand_in})
    setup = api.wait_event(enb=number, message="s1-setup-request")["hex"]
    renamed = setup.replace(stand_in.encode().hex(), name.encode().hex())
    api.post(f"/v1/sim/enbs/{number}/s1ap", {"hex": renamed, "stream": 0})


def test_a_name_stays_text(page, server, api):
    names = ["<script>", "<script>document.title='run'</script>", "<img src=x onerror=alert(1)>"]
    for number, name in enumerate(names, 1):
        add_enb_named(api, number, name)
    page.open(server, "/enbs")
    page.shows("td:nth-child(2)", names)
    page.find("input[type=search]").send_keys("onerror")
    page.shows("td:nth-child(2)", names[2:])
    page.click("td a")
    page.sees("h1", names[2])
    page.until(lambda: page.texts(".arrow .name").count("S1 setup request") == 2)
    page.driver.find_elements("css selector", ".arrow.s1ap.uplink")[-1].click()
    page.sees(".inspector .value", names[2])
    assert not page.driver.find_elements("css selector", "main :is(script, img)")


def test_a_short_message_stays_text(page, server, api, ue):
    text = "<img src=x onerror=alert(1)> Ж"
    api.succeeds("POST", f"/v1/ues/{ue}/sms", {"text": text})
    page.open(server, f"/ues/{ue}")
    page.sees(".arrow .aside", f"SMS-DELIVER · “{text}”")
    assert not page.driver.find_elements("css selector", "main img")


def test_the_curl_line_does_what_the_button_does(page, server, api):
    name = """it's "$HOME" `id` \\\\ !"""
    fields = {
        "match/message": "emm-information",
        "match/imsi": "00101*",
        "action": "patch",
        "patch": '{"full_name": "%s"}' % name.replace('"', '\\"'),
        "times": "2",
    }
    page.open(server, "/rules")
    line = page.fill("Add rule", fields)
    shell(line)
    page.click("dialog .shell button")
    page.click("dialog button.primary")
    page.shows("td:first-child", ["1", "2"])
    by_curl, by_button = api.items("/v1/rules")
    assert by_curl == {**by_button, "id": 1}
    assert by_curl["patch"] == {"full_name": name.replace("\\\\", "\\")}
    page.open(server, "/api")
    page.find("input[type=search]").send_keys(Keys.CONTROL, "v")
    assert page.find("input[type=search]").get_attribute("value") == line


def test_a_refusal_is_shown(page, server, ue):
    page.tolerated = "status of 400"
    page.open(server, f"/ues/{ue}")
    page.fill("Add bearer", {"qos/mbr_dl": "fast"})
    page.click("dialog button.primary")
    refusal = server.api.post(f"/v1/ues/{ue}/bearers", {"qos": {"mbr_dl": "fast"}}, status=400)
    page.sees("dialog .error, #outcome", refusal["detail"])


def test_rule_hits_expiries_and_retransmissions_are_marked(page, server, api, ue):
    api.rule("drop", {"message": "activate-dedicated-eps-bearer-context-accept"}, times=1)
    page.open(server, f"/ues/{ue}")
    page.act("Add bearer", result="pending")
    page.shows(".arrow.lost .caption", [f"{BEARER_ACCEPT} EBI 6 Rule 1: drop"])
    api.advance("8s")
    page.sees(".note .timer", "T3485 expired")
    page.sees(".arrow .caption", f"{BEARER_REQUEST} EBI 6 retransmission 1")
    page.sees("#outcome", "success Add bearer")
    page.open(server, "/rules")
    page.sees("td", "1 of 1")


def test_a_held_message_is_released(page, server, api):
    api.rule("hold", {"message": "attach-request"})
    attach = api.post(f"/v1/sim/ues/{IMSI}/attach", wait=False)
    page.open(server, "/rules")
    page.sees(".held td", "Attach request")
    page.click(".held button", "Release")
    assert api.get(f"/v1/procedures/{attach['id']}")["result"] == "success"
    page.shows(".held td", [])


def test_load_charts_and_a_long_list(page, server):
    page.open(server, "/load")
    plan = {"flow": "attach", "imsi": IMSI, "ues": "120", "rate": "", "duration": ""}
    page.act("Start load", plan, result="done")
    page.sees(".run", "passed")
    page.sees(".tile", "Succeeded 120")
    page.sees(".charts .legend", "flows120")
    assert page.find(".plot .second").get_attribute("d") == "M0 -120h0"

    page.open(server, "/ues")
    listed = [ue["imsi"] for ue in server.api.items("/v1/ues")]
    page.shows("td:first-child", listed[:50])
    page.click("button", "Next")
    page.shows("td:first-child", listed[50:100])
    page.find("input[type=search]").send_keys(imsi(110)[:-1])
    page.until(lambda: sorted(page.texts("td:first-child")) == [imsi(n) for n in range(110, 120)])


def test_api_reference(page, server):
    paths = server.api.get("/v1/openapi.json")["paths"].values()
    page.open(server, "/api/activateBearer")
    page.sees("article", "POST/v1/ues/{imsi}/bearers")
    assert len(page.texts(".index a")) == sum(len(set(path) - {"parameters"}) for path in paths)
    page.click("summary .key", "qos")
    page.sees(".entries .entries .key", "mbr_dl")


def test_virtual_ran_alone(page, server, start):
    ran = start(*server.client_flags(), command="ran")
    page.open(ran)
    page.act("Attach virtual UE")
    page.shows(".arrow.nas .name", ATTACH)
    page.sees(".bearer", "EBI 5 internet")
    page.act("Detach")
    page.open(ran, "/enbs")
    page.sees("td", "ready")


def test_token(page, start, tmp_path):
    page.tolerated = "status of 401"
    token = "a-token-for-this-test-alone"
    (tmp_path / "token").write_text(token)
    (tmp_path / "token").chmod(0o600)
    server = start("--token-file", tmp_path / "token")
    page.open(server)
    page.find("dialog input").send_keys("wrong", Keys.ENTER)
    page.sees("dialog .error", "refused")
    page.find("dialog input").send_keys(token, Keys.ENTER)
    line = page.sees(".empty code", '"Authorization: Bearer $MMEMU_TOKEN"')
    assert token not in page.driver.page_source + page.driver.current_url
    assert b'"success"' in shell(line, MMEMU_TOKEN=token)
    page.click("td a", IMSI)
    page.sees(".rung", "Attach complete")
    page.click("button", "Download capture")
    page.sees("#outcome", "done Capture")


def test_server_gone_and_back(page, server, ue, start):
    page.tolerated = "net::ERR_|status of 503"
    page.open(server, f"/ues/{ue}")
    page.sees(".rung", "Attach complete")
    server.stop()
    page.sees("#gone", "The server does not answer")
    again = start("--http", server.url.removeprefix("http://"))
    page.shows("#gone", [])
    page.sees(".ladder", "No signalling yet")
    again.api.attach(ue)
    page.shows(".arrow.nas .name", ATTACH)
