"""TUAK on the wire. With one iteration it is SHAKE256, so hashlib can judge it."""

import hashlib

import pytest

from client import IMSI, SIM, holds, imsi
from program import run

ALL = "/v1/subscribers"

# TS 35.233 test set 5
K = "1574ca56881d05c189c82880f789c9cd4244955f4426aa2b69c29f15770e5aa5"
TOP = "e59f6eb10ea406813f4991b0b9e02f181edf4c7e17b480f66d34da35ee88c95e"
TOPC = "3c6052e41532a28a47aa3cbb89f223e8f3aaa976aecd48bc3e7d6165a55eff62"
TOPC_OF_TWO_ITERATIONS = "b04a66f26c62fcd6c82de22a179ab65506ecf47f56245cd149966cfa9cec7a51"


def tuak(k, instance, rand, sqn_and_amf=bytes(8)):
    """Keccak's output, from which a result is read backwards."""
    k = bytes.fromhex(k)
    parts = bytes.fromhex(TOPC), bytes([instance | len(k) // 32]), b"TUAK1.0", rand, sqn_and_amf, k
    return hashlib.shake_256(b"".join(part[::-1] for part in parts).ljust(96, b"\0")).digest(136)


def masked(sqn, output):
    return bytes(a ^ b for a, b in zip(sqn, output[96:102][::-1]))


@pytest.mark.parametrize("k, res_bits", [(K[:32], 32), (K, 64), (K, 128)])
def test_autn_res_and_auts(api, k, res_bits):
    api.post(ALL, {"imsi": IMSI, "algorithm": "tuak", "k": k, "topc": TOPC, "res_bits": res_bits})
    api.attach(body={"sqn": 2**40})

    def sent(message, key):
        found = api.events().where(side="mme", type="nas", message=f"authentication-{message}")
        return [bytes.fromhex(each["fields"][key]) for each in found]

    stale, rand = sent("request", "rand")
    sqn = (2**40).to_bytes(6, "big")
    mac_s = tuak(k, 0x88, stale, sqn + bytes(2))[:8][::-1]
    assert sent("failure", "auts") == [masked(sqn, tuak(k, 0xC0, stale)) + mac_s]

    sqn, amf = (2**40 + 32).to_bytes(6, "big"), b"\x80\0"
    results = tuak(k, 0x40 | {32: 0, 64: 8, 128: 16}[res_bits], rand)
    mac = tuak(k, 0x08, rand, sqn + amf)[:8][::-1]
    assert sent("request", "autn")[1] == masked(sqn, results) + amf + mac
    assert sent("response", "res") == [results[: res_bits // 8][::-1]]


def test_keys_come_in_by_json_csv_and_flags_and_never_go_out(server, api):
    usim = {"algorithm": "tuak", "k": K, "keccak_iterations": 2}
    shown = api.post(ALL, {"imsi": imsi(10), "count": 5, "top": TOP, **usim})
    assert holds(shown, {"algorithm": "tuak", "res_bits": 64, "keccak_iterations": 2})
    api.patch(f"{ALL}/{imsi(11)}", {"qci": 8, "k": None, "topc": None})
    api.attach(imsi(11), {"topc": TOPC_OF_TWO_ITERATIONS, **usim})
    api.succeeds("POST", f"/v1/sim/ues/{imsi(11)}/detach")
    refused = api.post(f"/v1/sim/ues/{imsi(11)}/attach", {"keccak_iterations": 1})
    assert refused["result"] == "rejected"
    flags = ["--algorithm", "tuak", "--k", K, "--top", TOP, "--keccak-iterations", 2]
    load = ["load", *server.client_flags(), "--imsi", imsi(12), "--ues", 2]
    assert run(*load, *flags).returncode == 0
    assert "topc: TUAK needs" in run(*load, *flags[:4]).stderr

    def post(*rows):
        header = "IMSI;Algo;Ki;OPc;TOP;TOPc;RES bits"
        return api.request("POST", ALL, data="\n".join([header, *rows])).json()

    for row, column in [
        (f"tuak;{K};;{TOP};{TOPC_OF_TWO_ITERATIONS}", "E"),
        (f"tuak;{K};;;{TOPC[:32]}", "F"),
        (f"tuak;{K};{K[:32]}", "F"),
        (f"tuak;{K};;{TOP};;256", "G"),
        (f"tuak;{K};;{TOP};;48", "G"),
        (f"mil;{K};{K[:32]}", "C"),
    ]:
        assert f"row 2, column {column}" in post(f"{IMSI};{row}")["detail"]
    rows = f"{IMSI};TUAK;{K};;{TOP};{TOPC};128", f"{imsi(2)};mil;{K[:32]};{K[32:]};;;64"
    assert post(*rows) == {"added": 2, "ignored_columns": []}
    api.attach(body={"algorithm": "tuak", "k": K, "topc": TOPC, "res_bits": 128})
    everything = str([api.items(ALL), api.get(SIM), api.events()]) + server.log()
    assert not any(key[:32] in everything for key in (K, TOP, TOPC, TOPC_OF_TWO_ITERATIONS))


def test_keys_that_do_not_fit_the_algorithm(api):
    good = {"imsi": IMSI, "algorithm": "tuak", "k": K, "topc": TOPC}
    for change, pointer in [
        ({"topc": None}, "/topc"),
        ({"top": TOP}, "/top"),
        ({"opc": K[:32]}, "/opc"),
        ({"k": K[:48]}, "/k"),
        ({"res_bits": 256}, "/res_bits"),
        ({"res_bits": 33}, "/res_bits"),
        ({"keccak_iterations": 0}, "/keccak_iterations"),
        ({"algorithm": "xor"}, "/topc"),
        ({"algorithm": "xor", "topc": None}, "/k"),
    ]:
        for path in ALL, "/v1/sim/ues":
            assert api.post(path, {**good, **change}, status=400)["pointer"] == pointer
    api.post(ALL, good)
    api.patch(f"{ALL}/{IMSI}", {"algorithm": "xor"}, status=400)
    changed = api.patch(f"{ALL}/{IMSI}", {"algorithm": "xor", "k": K[:32]})
    assert holds(changed, {"res_bits": None, "keccak_iterations": None})
    api.patch(f"{ALL}/{IMSI}", {"algorithm": "tuak"}, status=400)
    api.attach()
