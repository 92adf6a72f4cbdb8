"""The names that `decode` gives to what real phones say of themselves, against tshark's reading."""

import json
import os
import struct
from pathlib import Path

import pytest

import tshark
from program import ROOT, run

DATA = Path(os.environ.get("MMEMU_SHARED", ROOT.parent / "shared")) / "data"
EXPORTED_PDU, DISSECTOR_NAME = 252, 12

NUMBERS = {
    "ms_network_capability_fields": {
        "gea1": "gsm_a.gm.gmm.net_cap.gea1",
        "gea3": "gsm_a.gm.gmm.net_cap.gea3",
        "ss_screening": "gsm_a.gm.gmm.net_cap.ss_scr_ind",
        "isr": "gsm_a.gm.gmm.net_cap.isr",
        "srvcc": "gsm_a.gm.gmm.net_cap.srvcc_to_geran",
        "dcnr": "gsm_a.gm.gmm.net_cap.dc_eutra_nr_cap",
    },
    "classmark_2_fields": {
        "revision_level": "gsm_a.MSC_rev",
        "rf_power_capability": "gsm_a.RF_power_capability",
        "mt_sms": "gsm_a.SM_cap",
        "a5_3": "gsm_a.A5_3_algorithm_sup",
    },
    "classmark_3_fields": {
        "a5_4": "gsm_a.A5_4_algorithm_sup",
        "umts_fdd": "gsm_a.classmark3.umts_fdd_rat_cap",
        "eutra_fdd": "gsm_a.classmark3.e_utra_fdd_support",
        "vamos_level": "gsm_a.classmark3.vamos_level",
    },
}
CODECS = ["gsm-fr", "hr-amr", "umts-amr-2", "fr-amr-wb", "umts-amr-wb"]
CATEGORIES = {
    "categories": ["ue_Category", "ue_Category_v1020", "ue_Category_v1170", "ue_Category_v11a0"],
    "dl_categories": ["ue_CategoryDL_r12", "ue_CategoryDL_v1260", "ue_CategoryDL_v1310"],
    "ul_categories": ["ue_CategoryUL_r12", "ue_CategoryUL_v1310"],
}
ENUMERATED = {"ue_CategoryDL_v1310": ["17", "m1"], "ue_CategoryUL_v1310": ["14", "m1"]}


def both_readings(folder, name, names):
    """Ours and tshark's, of each S1AP message of the corpus that has this name."""
    if not (DATA / "s1ap.jsonl").exists():
        pytest.skip("the corpus is not here")
    rows = map(json.loads, (DATA / "s1ap.jsonl").read_text().splitlines())
    pdus = [row["hex"] for row in rows if row["message"] == name]
    capture = struct.pack("<IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, 65535, EXPORTED_PDU)
    for pdu in pdus:
        frame = struct.pack(">HH4sI", DISSECTOR_NAME, 4, b"s1ap", 0) + bytes.fromhex(pdu)
        capture += struct.pack("<IIII", 0, 0, len(frame), len(frame)) + frame
    (folder / "corpus.pcap").write_bytes(capture)
    ours = [json.loads(run("decode", pdu).stdout or "{}") for pdu in pdus]
    return zip(ours, tshark.fields(folder / "corpus.pcap", *names), strict=True)


def test_classmarks_and_codecs(tmp_path):
    codecs = {codec: "gsm_a.dtap.codec." + codec.replace("-", "_") for codec in CODECS}
    names = [name for fields in NUMBERS.values() for name in fields.values()]
    compared = set()
    for message, theirs in both_readings(tmp_path, "InitialUEMessage", [*names, *codecs.values()]):
        nas = message.get("nas") or {}
        for key in NUMBERS.keys() & nas.keys():
            compared.add(key)
            for field, name in NUMBERS[key].items():
                assert nas[key].get(field) == (int(theirs[name], 0) if theirs[name] else None)
        if systems := nas.get("supported_codec_list"):
            compared.add("codecs")
            for codec, name in codecs.items():
                assert ",".join(str(int(codec in has)) for has in systems.values()) == theirs[name]
    assert compared == {*NUMBERS, "codecs"}


def test_release_and_categories(tmp_path):
    names = ["accessStratumRelease", *sum(CATEGORIES.values(), [])]
    seen = set()
    readings = both_readings(
        tmp_path, "UECapabilityInfoIndication", [f"lte-rrc.{n}" for n in names]
    )
    for message, fields in readings:
        theirs = {name: fields[f"lte-rrc.{name}"] for name in names}
        expected = {}
        if theirs["accessStratumRelease"]:
            expected["release"] = 8 + int(theirs["accessStratumRelease"])
        for key, sources in CATEGORIES.items():
            for name in filter(theirs.get, sources):
                value = ENUMERATED[name][int(theirs[name])] if name in ENUMERATED else theirs[name]
                expected.setdefault(key, []).append(value)
        assert message.get("ue_radio_capability_fields", {}) == expected
        seen.update(expected)
    assert seen == {"release", *CATEGORIES}


def test_the_capability_of_an_nb_iot_ue(api):
    api.post("/v1/sim/enbs", {"id": 1, "nb_iot": True})
    api.attach("001010000000001")
    assert api.get("/v1/ues/001010000000001")["radio_capability"] == {"release": 13}
