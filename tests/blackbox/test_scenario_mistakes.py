"""A slip in a scenario is named before anything runs, and what is right is not refused."""

import json

from program import run

BEARERS = "call: POST /v1/ues/$imsi/bearers"
NAS = "call: POST /v1/ues/$imsi/nas"
RULES = "call: POST /v1/rules"
DEDICATED = "never: activate-dedicated-eps-bearer-context-request"


def patch(message, ies):
    return f"{RULES}, body: {{match: {{message: {message}}}, action: patch, patch: {ies}}}"


# A step, and what is said of each of its mistakes.
WRONG = [
    ("never: attach-reject, fields: {cause: congestoin}", '"congestion"?'),
    ("never: attach-reject, fields: {cause: {not: {one_of: [3, ilegal-me]}}}", '"illegal-me"?'),
    ("never: attach-reject, fields: {cause: 300, t3346: soon}", "at most 255", "a duration"),
    ("never: attach-reject, fields: {cause: {not: 3, code: 4}}", "no other key"),
    ("never: attach-reject, fields: {t3346: 61s}", "can code 61s"),
    ("never: attach-reject, fields: {cuase: $ebi}", '"cause"?'),
    ("never: attach-reject, fields: {esm: {cause: unknown-pdn-typ}}", '"unknown-pdn-type"?'),
    ("never: attach-request, fields: {esm: {pdn_type: 1}}", "ipv4"),
    ("never: attach-request, fields: {esm: {message: esm-statos}}", '"esm-status"?'),
    ("never: attach-request, fields: {identity: {imis: $imsi}}", '"imsi"?'),
    ("never: attach-accept, fields: {tai_list: [{tac: x}]}", "an integer"),
    ("never: attach-accept, fields: {esm: {pco: [dns-ipv5]}}", "did you mean"),
    ("never: attach-accept, fields: {esm: {pco: [{name: dns-ipv4, adress: x}]}}", '"address"?'),
    (f"{DEDICATED}, fields: {{qos: {{gbr_dl: fast}}}}", "give a rate"),
    (f"{DEDICATED}, fields: {{tft: {{filters: [{{direction: uplnk}}]}}}}", '"uplink"?'),
    ("never: ue-context-release-command, fields: {cause: detatch}", '"detach"?'),
    ("never: e-rab-setup-request, fields: {e_rabs: [{nas: {qos: {qcii: 1}}}]}", '"qci"?'),
    ("never: initial-ue-message, fields: {nas: {message: attach-reqest}}", '"attach-request"?'),
    ("never: attach-complete, security_header: cyphered, verified: yes", '"ciphered"?', "true or"),
    ("never: attach-accept, hex: 07 42", "hex digits"),
    ("never: write-replace-warning-request", "about no UE"),
    ("never: paging, verified: true", "never a value"),
    ("expect: attach-request, save: {pti: /fields/esm/ptii}", '"pti"?'),
    (f"{BEARERS}, body: {{qos: {{gbr_dl: fast, qci: 256}}}}", "give a rate", "at most 255"),
    (f"{BEARERS}, body: {{tft: [{{protocol: upd, remote_prot: 1}}]}}", "udp", "remote_port"),
    (f"{BEARERS}, reply: {{result: sucess, cause: congestoin}}", '"success"?', '"congestion"?'),
    (f"{BEARERS}, save: {{x: /bearer/eib}}", "leads nowhere"),
    (f"{BEARERS}, status: 204", "never gives 204"),
    (f"{BEARERS}, status: 400, reply: {{detial: x}}", '"detail"?'),
    (f"{BEARERS}?timeot=1s&wait=maybe", '"timeout"?', "true or false"),
    ("call: GET /v1/events?message=attach-rejct", '"attach-reject"?'),
    ("call: GET /v1/events, reply: {items: [{kind: nas-discraded}]}", '"nas-discarded"?'),
    ("call: GET /v1/ues/$imsi/bearers/99", "at most 15"),
    ("call: POST /v1/ues/$imsi/detach, body: {cause: ilegal-ue}", '"illegal-ue"?'),
    ("call: POST /v1/ues/$imsi/wait, body: {emm_state: registred}", '"registered"?'),
    ("call: POST /v1/bulk/page, body: {imsi: $imsi, count: 1, body: {x: 1}}", 'key "x"'),
    ("call: PATCH /v1/config, body: {timers: {t3450: 5, t3460: x}}", "duration", "duration"),
    (f"{NAS}, body: {{message: emm-status, cause: congestoin}}", '"congestion"?'),
    (f"{NAS}, body: {{hex: '0755', await: identity-respnse}}", '"identity-response"?'),
    (f"{RULES}, body: {{match: {{message: atach-request}}, action: drop}}", '"attach-request"?'),
    (
        f"{RULES}, body: {{match: {{imsi: $imsi, message: attach-request}}, action: reject,"
        " cause: congestoin}",
        '"congestion"?',
    ),
    (patch("attach-accept", "{t3412: soon, t3402: 1}"), "duration", "duration"),
    (patch("attach-accept", "{esm: {qos: {mbr_dl: fast}}}"), "give a rate"),
    (patch("modify-eps-bearer-context-request", "{pti: $ebi, qos: {gbr_dl: fast}}"), "a rate"),
    ("operator: connect-pdn, with: {pdn_type: ipv5}", "did you mean"),
    ("state: 4, mode: z", "unknown value"),
]

RIGHT = [
    "never: attach-reject, fields: {cause: {one_of: [22, illegal-*, $ebi]}, t3346: 120s}",
    "never: attach-accept, fields: {esm: {ebi: $ebi, apn_ambr: {dl: 12 Gbps}}, t3402: null}",
    "never: detach-request, fields: {switch_off: true}",
    "never: e-rab-setup-request, fields: {e_rabs: [{nas: {qos: {qci: {not: 1}}}}]}",
    f"{BEARERS}?nonsense=1, body: {{qos: {{gbr_dl: fast}}, x: 1}}, status: 400",
    f"{BEARERS}?timeout=2s, body: {{qos: {{gbr_dl: $ebi kbps}}}}",
    f"{NAS}, body: {{message: esm-status, ebi: $ebi, cause: $ebi}}",
    patch("attach-accept", "{esm: {qos: {mbr_dl: 1 Mbps}, pti: $ebi}}"),
    "call: GET /v1/events?imsi=$imsi&message=t3450&last=1, save: {seq: /items/0/seq}",
]


def scenario(path, steps, head=""):
    first = f"{BEARERS}, save: {{ebi: /ebi}}"
    path.write_text(head + "steps:\n" + "".join(f"- {{{step}}}\n" for step in [first, *steps]))
    return path


def quoted(step):
    """In a flow mapping, a path with a query needs quotes."""
    call, comma, rest = step.partition(",")
    return f"call: '{call[6:]}'{comma}{rest}" if step.startswith("call") else step


def test_every_mistake_is_named_with_its_line(tmp_path):
    wrong = scenario(tmp_path / "wrong.yaml", [quoted(step) for step, *_ in WRONG])
    head = "config: {security: {ciphering: [eea9]}}\nvirtual_ue: {pdn_type: ipv5}\n"
    settings = scenario(tmp_path / "settings.yaml", [], head)
    done = run("run", wrong, settings)
    assert (done.returncode, done.stdout) == (2, "")
    lines, unmet = done.stderr.splitlines(), []
    for number, (step, *hints) in enumerate(WRONG, 3):
        said = [line for line in lines if line.startswith(f"mmemu: {wrong}:{number}: ")]
        if len(said) != len(hints) or not all(map(str.__contains__, said, hints)):
            unmet.append((step, said))
    assert not unmet, "\n".join(map(str, unmet))
    assert [line.split(":")[2] for line in lines if str(settings) in line] == ["1", "2"]


def test_what_is_right_is_taken(tmp_path):
    done = run("run", "--list", scenario(tmp_path / "right.yaml", map(quoted, RIGHT)))
    assert (done.returncode, done.stderr) == (0, "")


def test_whatever_the_api_shows_may_be_expected(api, ue, tmp_path):
    api.succeeds("POST", f"/v1/ues/{ue}/bearers", {"qos": {"qci": 1, "mbr_dl": "12 Gbps"}})
    for command in "emm-information", "identify", "release", "page":
        api.succeeds("POST", f"/v1/ues/{ue}/{command}")
    paths = "events?side=both&limit=1000", "procedures", "ues", "sim/ues", "enbs", "config"
    steps = [{"call": f"GET /v1/{path}", "reply": api.get(f"/v1/{path}")} for path in paths]
    (tmp_path / "shown.yaml").write_text(json.dumps({"steps": steps}, indent=1))
    done = run("run", "--list", tmp_path / "shown.yaml")
    assert (done.returncode, done.stderr) == (0, "")
