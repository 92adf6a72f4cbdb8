"""Attach, dedicated bearer and detach, by REST.

As a script, for a namespace or a guest kernel that pytest is not in:

    main_job.py FOLDER OTHER_URL COMMAND FLAGS...

It runs `mmemu COMMAND`, with its capture in FOLDER. OTHER_URL is the API of the other side, or "-".
"""

import sys
from pathlib import Path

from client import IMSI, Api
from program import Server

BEARER = {
    "linked_ebi": 5,
    "qos": {"qci": 1, "mbr_dl": "12 Gbps", "mbr_ul": 384000, "gbr_dl": 128000, "gbr_ul": 64000},
    "tft": [
        {
            "direction": "bidirectional",
            "precedence": 15,
            "remote_address": "192.0.2.1/32",
            "protocol": 17,
            "remote_port": 5060,
        }
    ],
}


def run(mme, ran, ciphering="eea2"):
    mme.configure(security={"ciphering": [ciphering]})
    ran.attach(IMSI)
    ue = mme.post(f"/v1/ues/{IMSI}/wait", {"emm_state": "registered"})
    assert ue["ecm_state"] == "connected"
    [default] = ue["bearers"]
    assert (default["ebi"], default["apn"], default["ipv4"]) == (5, "internet", "10.64.0.2")

    assert mme.succeeds("POST", f"/v1/ues/{IMSI}/bearers", BEARER)["ebi"] == 6
    bearer = mme.get(f"/v1/ues/{IMSI}/bearers/6")
    assert (bearer["state"], bearer["linked_ebi"]) == ("active", 5)
    assert bearer["qos"] == {**BEARER["qos"], "mbr_dl": 12 * 10**9}
    assert [each["ebi"] for each in ran.get(f"/v1/sim/ues/{IMSI}")["bearers"]] == [5, 6]

    ran.succeeds("POST", f"/v1/sim/ues/{IMSI}/detach")
    gone = {"emm_state": "deregistered", "ecm_state": "idle"}
    assert mme.post(f"/v1/ues/{IMSI}/wait", gone)["bearers"] == []
    mme.wait_event(message="ue-context-release-complete", side="mme")


def main(folder, other_url, command, *flags):
    with Server(Path(folder), *flags, command=command) as server:
        print(server.banner, flush=True)
        other = server.api if other_url == "-" else Api(other_url)
        run(*((server.api, other) if command == "serve" else (other, server.api)))


if __name__ == "__main__":
    main(*sys.argv[1:])
