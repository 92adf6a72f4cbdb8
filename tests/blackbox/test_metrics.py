"""GET /metrics"""

import shutil
import subprocess

import pytest

from client import imsi

REQUEST = "activate-dedicated-eps-bearer-context-request"


@pytest.fixture
def busy(api, ue):
    """Two UEs, of which one is idle; a ping; a bearer that works, and one that times out."""
    api.attach(imsi(2))
    api.succeeds("POST", f"/v1/ues/{imsi(2)}/release")
    api.succeeds("POST", f"/v1/ues/{ue}/ping", {"count": 3})
    api.succeeds("POST", f"/v1/ues/{ue}/bearers")
    api.rule("drop", {"message": REQUEST.replace("request", "accept")})
    api.post(f"/v1/ues/{ue}/bearers", wait=False)
    api.advance("41s")
    return api


def test_they_count_what_happened_until_a_reset(busy):
    bearers = 'mmemu_procedures_total{side="mme",type="activate-dedicated-bearer",result='
    expected = {
        "mmemu_enbs": 1,
        'mmemu_ues{state="registered"}': 2,
        "mmemu_ues_connected": 1,
        'mmemu_bearers{state="active"}': 3,
        bearers + '"success"}': 1,
        bearers + '"timeout"}': 1,
        'mmemu_procedure_duration_seconds_count{side="mme",type="attach"}': 2,
        'mmemu_nas_messages_total{side="mme",message="attach-request",direction="uplink"}': 2,
        f'mmemu_retransmissions_total{{side="mme",message="{REQUEST}"}}': 4,
        'mmemu_timer_expiries_total{side="mme",timer="t3485"}': 5,
        'mmemu_rule_hits_total{side="mme",action="drop"}': 5,
        'mmemu_gateway_packets_total{direction="downlink"}': 3,
    }
    metrics = busy.metrics()
    assert {name: metrics.get(name) for name in expected} == expected

    busy.post("/v1/reset")
    left = {name.split("{")[0] for name, value in busy.metrics().items() if value}
    assert left == {"mmemu_build_info", "mmemu_enbs", "mmemu_events_total"}


def test_promtool_accepts_them(busy, server, start):
    if not shutil.which("promtool"):
        pytest.skip("promtool is not installed")
    ran = start(*server.client_flags(), command="ran")
    for api in busy, ran.api:
        text = api.request("GET", "/metrics").text
        done = subprocess.run(
            ["promtool", "check", "metrics"], input=text, capture_output=True, text=True
        )
        assert (done.returncode, done.stdout + done.stderr) == (0, "")
