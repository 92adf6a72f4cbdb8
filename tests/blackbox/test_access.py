"""Tokens, TLS, web origins, and what must never come out."""

import json
import shutil
import socket
import ssl
import subprocess
from urllib.parse import urlsplit

import pytest

import openapi
from client import IMSI, K
from program import run

TOKEN = "s3cret-0123456789"
OP = "cdc202d5123e20f62b6d676ac72cb318"
OPC = "cd63cb71954a9f4e48a5994e37a02baf"


def status(api, method="GET", path="/v1/status", **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    return api.request(method, path, headers=headers).status_code


@pytest.fixture(params=["serve", "ran"])
def either(request, start):
    """Starts `serve`, or `ran` against an MME of its own."""
    more = start().client_flags() if request.param == "ran" else []
    return lambda *flags, **options: start(*more, *flags, command=request.param, **options)


def test_every_route_but_the_probes_needs_the_token(either):
    server = either(env={"MMEMU_TOKEN": TOKEN})
    api = server.api
    for template, operations in openapi.document()["paths"].items():
        path = template.replace("{", "").replace("}", "")
        for method in set(operations) - {"parameters"}:
            public = path in ("/", "/healthz", "/readyz") or path.startswith("/console/")
            assert (status(api, method.upper(), path) == 401) != public, (method, path)
    assert api.request("GET", "/v1/status").headers["WWW-Authenticate"].startswith("Bearer ")
    for wrong in "Bearer", f"Bearer {TOKEN[:-1]}", f"Bearer {TOKEN}x", f"Basic {TOKEN}", TOKEN:
        assert status(api, Authorization=wrong) == 401
    assert status(api, Authorization=f"bearer  {TOKEN}", Host="bench.example") == 200
    assert status(api, Authorization=f"Bearer {TOKEN}", Origin="http://other.example") == 403
    assert TOKEN not in server.banner + server.log()


def test_where_the_token_comes_from(start, tmp_path):
    (tmp_path / "token").write_text("\ufeffof-the-file\r\n")
    (tmp_path / "c.yaml").write_text("token_file: token")
    variable = {"MMEMU_TOKEN": TOKEN}
    for flags, env, right, wrong in [
        (["--config", tmp_path / "c.yaml"], {}, "of-the-file", TOKEN),
        (["--config", tmp_path / "c.yaml", "--no-auth"], variable, TOKEN, "of-the-file"),
        (["--token-file", tmp_path / "token"], variable, "of-the-file", TOKEN),
    ]:
        api = start(*flags, env=env).api
        assert status(api, Authorization=f"Bearer {right}") == 200
        assert status(api, Authorization=f"Bearer {wrong}") == 401


@pytest.mark.parametrize("content", [b"", b"\n", b"hush two", b"hush\0", "hush".encode("utf-16")])
def test_a_token_file_that_holds_no_token(tmp_path, content):
    (tmp_path / "token").write_bytes(content)
    result = run("serve", "--check", "--token-file", tmp_path / "token")
    assert result.returncode == 2 and "must hold one token" in result.stderr
    assert "hush" not in result.stderr


@pytest.mark.parametrize("address", ["0.0.0.0:0", "[::]:0"])
def test_beyond_loopback_needs_a_token_or_no_auth(address):
    for command in ["serve"], ["serve", "--check"], ["ran", "--mme", "127.0.0.1"]:
        result = run(*command, "--http", address, env={"MMEMU_TOKEN": ""})
        assert result.returncode == 2 and "--no-auth" in result.stderr
    assert run("serve", "--check", "--http", address, "--no-auth").returncode == 0
    assert run("serve", "--check", "--http", address, env={"MMEMU_TOKEN": TOKEN}).returncode == 0


def test_other_origins_and_foreign_hosts(either):
    server = either()
    api = server.api
    for origin in "http://other.example", "null", "http://127.0.0.1:1", server.url + ".example":
        assert status(api, "POST", "/v1/sim/enbs", Origin=origin) == 403
    assert api.items("/v1/sim/enbs") == []
    assert status(api, Origin=server.url) == 200
    assert status(api, Sec_Fetch_Site="cross-site") == 403
    assert status(api, Sec_Fetch_Site="same-origin") == 200
    for host in "other.example", "localhost.example:80", "127.0.0.1.example", "notlocalhost":
        assert status(api, Host=host, Origin=f"http://{host}") == 403
    for host in "localhost", "LOCALHOST:8080", "mme.localhost", "127.0.0.9:1", "[::1]:80", "[::1]":
        assert status(api, Host=host) == 200, host


def make_certificate(folder, name):
    if not shutil.which("openssl"):
        pytest.skip("needs openssl")
    certificate, key = folder / f"{name}.pem", folder / f"{name}.key"
    line = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=bench"
    more = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", certificate, "-keyout", key]
    subprocess.run([*line.split(), *more], check=True, capture_output=True)
    return certificate, key


def test_tls(start, tmp_path):
    certificate, key = make_certificate(tmp_path, "own")
    server = start("--tls-cert", certificate, "--tls-key", key, "--url-file", tmp_path / "url")
    api = server.api
    api.session.verify = str(certificate)
    assert server.url.startswith("https://")
    assert run("health", "--url-file", tmp_path / "url").returncode == 0
    api.attach()

    def await_waiting(count):
        assert any(api.get("/v1/status")["waiting_requests"] == count for _ in range(1000))

    address = "127.0.0.1", urlsplit(server.url).port
    context = ssl.create_default_context(cafile=certificate)
    with context.wrap_socket(socket.create_connection(address), server_hostname=address[0]) as tls:
        tls.sendall(
            b"GET /v1/events?type=nas&imsi=999999&timeout=1m HTTP/1.1\r\nHost: localhost\r\n\r\n"
        )
        await_waiting(1)
        tls.setblocking(False)
        try:
            tls.unwrap()
        except OSError:  # it has said close_notify, and does not wait for the answer
            pass
    await_waiting(0)


def test_tls_files_that_will_not_do(tmp_path):
    certificate, key = make_certificate(tmp_path, "own")
    for flags, message in [
        (["--tls-cert", certificate], "needs both"),
        (["--tls-cert", key, "--tls-key", certificate], "both in PEM"),
        (
            ["--tls-cert", certificate, "--tls-key", make_certificate(tmp_path, "b")[1]],
            "its own key",
        ),
        (["--tls-cert", certificate, "--tls-key", tmp_path / "none"], "No such file"),
    ]:
        result = run("serve", "--check", *flags)
        assert result.returncode == 2 and message in result.stderr


def all_that_can_be_read(api):
    for template, operations in openapi.document()["paths"].items():
        if "get" in operations and "{file" not in template and "/stream" not in template:
            path = template.replace("{imsi}", IMSI).replace("{ebi}", "5").replace("{id}", "1")
            yield api.request("GET", path).content


def test_keys_never_come_out(start, tmp_path):
    server = start("--log-level", "debug", "--db", tmp_path / "db")
    api, entry = server.api, {"imsi": IMSI, "k": K, "op": OP}
    out = [api.request("POST", "/v1/subscribers", json=entry).content]
    out.append(api.request("POST", "/v1/sim/ues", json=entry).content)
    out.append(json.dumps(api.attach()).encode())
    wrong = [{**entry, key: K} for key in ["imsi", "count", "algorithm", "amf", "sqn", "attach"]]
    wrong += [entry, {**entry, "k": K + "0"}, {**entry, K: 1}, {**entry, "attach": {K: 1}}]
    bodies = [json.dumps(each) for each in wrong] + [f'{{"k": {K}}}', f'{{"k": "{K}']
    for body in bodies + [f"[{body}]" for body in bodies] + [K, f"imsi,k\n{K},{K}"]:
        reply = api.request("POST", "/v1/subscribers", data=body)
        assert not reply.ok
        out.append(reply.content)
    out += all_that_can_be_read(api)
    server.stop()
    everything = b"".join([*out, server.log().encode(), server.pcap.read_bytes()])
    assert b"authentication-request" in everything
    for key in K, OP, OPC:
        assert key[:16].encode() not in everything.lower() and bytes.fromhex(key) not in everything


@pytest.mark.malformed
@pytest.mark.parametrize("log_format", ["text", "json"])
def test_a_peers_text_stays_text(start, log_format):
    server = start("--log-level", "debug", "--log-format", log_format)
    api = server.api
    api.attach()
    name = b'a"b\\\nFORGED\x1b[31m\xff'
    ie = f"{len(name) - 1 << 7:04x}{name.hex()}"  # in an ENB CONFIGURATION UPDATE
    pdu = f"001d00{len(name) + 9:02x}000001003c40{len(name) + 2:02x}{ie}"
    api.post("/v1/sim/enbs/1/s1ap", {"hex": pdu})
    assert api.get("/v1/enbs/1")["name"] == 'a"b\\?FORGED?[31m?'
    for name in b'a"} 1\\', b"a\nFORGED\x1b[31m\x00", b"a\xff\xc0\xaf":
        apn = bytes([0x28, len(name) + 1, len(name)]) + name  # in a PDN CONNECTIVITY REQUEST
        with api.recording() as seen:
            api.post(f"/v1/sim/ues/{IMSI}/nas", {"hex": "0209d011" + apn.hex()})
        assert "pdn-connectivity-request" in seen.messages()
    assert b"FORGED" in b"".join(all_that_can_be_read(api))
    assert "FORGED" not in str(api.metrics())
    assert all(name.startswith(("mmemu_", "process_")) for name in api.metrics())
    server.stop()
    log = (server.pcap.parent / "log").read_bytes().decode()
    assert "} 1" in log and "\nFORGED" not in log
    assert all(letter.isprintable() for letter in log.replace("\n", ""))
    assert log_format == "text" or server.json_log()
