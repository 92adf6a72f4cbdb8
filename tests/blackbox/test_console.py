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
    for file in (ROOT / "rest/console").glob("*"):
        reply = api.request("GET", f"/console/{file.name}")
        if file.suffix in (".html", ".js", ".css", ".svg"):
            assert reply.content == file.read_bytes()
        else:
            assert reply.status_code == 404
    policy = api.request("GET", "/").headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy


def test_attach_add_a_bearer_and_read_the_ladder(page, server):
    page.open(server)
    page.sees(".empty", "No UE is attached")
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
    for key, action in ("r", "Release"), ("p", "Page"), ("d", "Detach"):
        page.sees(".heading button", action)
        page.press(key, Keys.ENTER)
        page.sees("#outcome", f"success {action}")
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


def test_a_rejected_sim_is_shown_and_cured(page, server, api):
    stranger, k, opc = "999990000000001", "11" * 16, "22" * 16
    api.post("/v1/sim/ues", {"imsi": stranger, "k": k, "opc": opc, "algorithm": "milenage"})
    attach = f"/v1/sim/ues/{stranger}/attach"
    assert api.post(attach)["result"] == "rejected"
    page.open(server)
    page.sees(".failures-panel tr", "no subscriber has this IMSI: add it")
    assert stranger in page.sees(".failures-panel tr", "Attach · rejected")

    page.open(server, "/subscribers")
    line = page.fill("Add subscriber", {"imsi": stranger, "k": k, "opc": opc})
    assert k not in page.driver.page_source
    shell(line, K=k, OPC=opc)
    page.press(Keys.ESCAPE)
    page.sees("td", stranger)
    api.succeeds("POST", attach)


def test_subscribers_are_imported_changed_and_deleted(page, server, api, tmp_path):
    sim = "999990000000002"
    (tmp_path / "sims.csv").write_text(f"imsi,k,opc,pin\n{sim},{'11' * 16},{'22' * 16},1234\n")
    page.open(server, "/subscribers")
    page.act("Import file", {"file": str(tmp_path / "sims.csv")}, result="done")
    page.sees(".imported", "Added: 1 Ignored columns: pin")
    page.find("input[type=search]").send_keys(sim)
    page.shows("td:first-child", [sim])
    page.act("Change", {"msisdn": "+15550123"}, result="done")
    assert api.get(f"/v1/subscribers/{sim}")["msisdn"] == "+15550123"
    page.tolerated = "status of 404"
    page.act("Delete", result="done")
    api.get(f"/v1/subscribers/{sim}", status=404)


def test_the_configuration_has_every_key_and_sends_only_changes(page, server, api):
    before = api.get("/v1/config")
    page.open(server, "/config")
    page.sees("[data-section=ue_ambr] dd", "bps")
    assert set(before) <= set(page.texts(".sections :is(h2, dt)"))
    for section in "apns", "general", "timers":
        page.click(f"[data-section={section}] button")
        page.sees("dialog code", "-d '{}'")
        page.press(Keys.ESCAPE)
        page.shows("dialog", [])
    page.click("[data-section=timers] button")
    page.find("[name='timers/t3485']").send_keys(Keys.CONTROL, "a", Keys.NULL, "3s", Keys.ENTER)
    page.sees("#outcome", "done Change")
    assert api.get("/v1/config") == {**before, "timers": {**before["timers"], "t3485": "3s"}}


def test_a_ue_offers_what_its_state_allows(page, server, api, ue):
    page.open(server, f"/ues/{ue}")
    page.sees(".context dd", "Release 8 · category 4")
    page.shows(".heading button", ["Add bearer", "Release", "Detach", "Send SMS", "Add rule"])
    page.shows(".bearer button", ["Modify", "Ping"])
    page.act("Ping")
    page.act("Modify", {"ambr/dl": "20 Mbps"})
    page.sees(".bearer", "AMBR ↓ 20 Mbps")
    page.click(".rung", "Modify EPS bearer context request")
    page.sees(".inspector .leaf", "20 Mbps")
    page.act("Add bearer")
    page.act("Delete")
    page.shows(".bearer .ebi", ["EBI 5"])
    api.post("/v1/reset")
    page.sees(".ladder", "No signalling yet")
    page.shows(".heading button", ["Attach virtual UE", "Add rule"])


def test_sms_and_warnings(page, server, ue):
    text = "<img src=x onerror=alert(1)>"
    page.open(server, "/sms")
    page.act("Send SMS", {"{imsi}": ue, "text": text})
    page.sees("td", text)
    page.open(server, "/warnings")
    page.shows("#outcome", [])
    page.act("Broadcast warning", {"text": text})
    page.sees("td", text)
    page.click("td button", "Stop")
    page.sees(".empty", "No warning")


def test_no_success_stands_under_a_failed_load(page, server, api):
    api.rule("reject", {"message": "attach-request"}, cause=3)
    page.open(server, "/load")
    page.fill("Start load", {"flow": "attach", "ues": "2", "rate": "", "duration": ""})
    page.click("dialog button.primary")
    page.sees(".run .badge", "failed")
    page.shows("#outcome", [])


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
