"""A virtual UE in the part of a real one: its device file, and the scenarios that are for it."""

import json
from dataclasses import dataclass, field

from client import IMSI
from relay import command_for
from suite import data

ENB = 77
IN_EVERY_VIRTUAL_UE = """
    pc_Multiple_PDN pc_UE_supports_user_initiated_PDN_disconnect pc_ESM_MO_Bearer_Allocation
    pc_ESM_MO_Bearer_Modification pc_ESM_UE_Modification_NW_TFT
    pc_EPS_IMS_EmergencyCall pc_E_UTRA_WLAN_offload mmemu_X2_Handover mmemu_S1_Handover
    pc_IPv4_Link_MTU_Parameter pc_NonIP_Link_MTU_Parameter pc_APN_RateControl
    pc_Additional_APN_RateControl pc_Automatic_Re_Attach
    pc_Automatic_EPS_Re_Attach pc_USIM_Removal pc_EMM_Information pc_FullNameNetwork
    pc_ShortNameNetwork pc_LocalTimeZone pc_UniversalAndLocalTimeZone
    mmemu_Test_Mode mmemu_Emergency_Handover mmemu_Exception_Data
    """.split()

# On a real UE, only what is read back through its AT port decides their purposes.
NEED_AT_PORT = ["6.4.1.3-link-mtus", "6.4.1.3-wlan-offload", "tcid12-low-extended-rates"]


@dataclass
class Device:
    name: str
    options: dict
    learnt: bool = False
    config: dict = field(default_factory=dict)
    cannot: list = field(default_factory=list)
    enb: dict = None  # the options of a virtual eNB that is judged as a real one
    rules: list = field(default_factory=list)

    def shown_at_attach(self):
        option = self.options.get
        combined, usage = option("attach_type") == "combined", option("usage")
        control_plane = "control_plane" in self.options
        return {
            "pc_Attach": not combined,
            "pc_Combined_Attach": combined,
            "pc_CS_PS_voice_centric": combined and usage == "voice-centric",
            "pc_NB_FDD": False,
            "pc_AttachWithPDN": True,
            "pc_IP_PDN": option("pdn_type") != "non-ip",
            "pc_NonIP_PDN": option("pdn_type") == "non-ip",
            "pc_IPv4": option("pdn_type") not in ("ipv6", "non-ip"),
            "pc_IPv6": option("pdn_type") in ("ipv6", "ipv4v6"),
            "pc_ePSM": "t3324" in self.options,
            "pc_edrx": "edrx" in self.options,
            "pc_LAP": "low_priority" in self.options,
            "pc_Control_Plane_CIoT_Optimisation": control_plane,
            "pc_S1_U_DataTransfer": not control_plane or "user_plane_too" in self.options,
            "mmemu_DCNR": "dcnr" in self.options,
            "mmemu_ePCO": control_plane or "extended_pco" in self.options,
            "mmemu_ESM_Information": bool(option("esm_information") or option("apn")),
            "mmemu_Voice_Centric": usage == "voice-centric",
        }

    def not_shown_at_attach(self):
        return {
            **dict.fromkeys(IN_EVERY_VIRTUAL_UE, True),
            "pc_SwitchOnOff": self.options.get("off_switch", True),
            "pc_IMS": "ims_pdn" in self.options or "ims_deregistration" in self.options,
            "pc_CS_Fallback": self.options.get("attach_type") == "combined",
            "pc_Re_Attach_AfterDetachColl": False,
            "pc_SMS_SGs_MT": self.options.get("attach_type") == "combined",
            "pc_SMS_SGs_MO": self.options.get("attach_type") == "combined",
            "mmemu_Stored_Context": self.options.get("keeps_context", True),
            "mmemu_DHCPv4": "dhcp" in self.options,
        }

    def set_up(self, mme, host, folder):
        """Makes the UE in the server `host`, and returns the flags for `mmemu run`."""
        mme.api.configure(**self.config)
        clock = "mme" if host is mme else "real"
        cell = {} if self.enb is None else {"enb": ENB}
        if cell:
            host.api.post("/v1/sim/enbs", {"id": ENB, **self.enb})
        for rule in self.rules:
            host.api.post("/v1/sim/rules", rule)
        host.api.post("/v1/sim/ues", {"imsi": IMSI, "retries": True, **cell, **self.options})
        ics = {**self.not_shown_at_attach(), **({} if self.learnt else self.shown_at_attach())}
        actions = dict.fromkeys(self.cannot, "none")
        actions["default"] = {"command": command_for(host.url)}
        keys = {"name": self.name, "imsi": IMSI, "ics": ics, "actions": actions, "clock": clock}
        path = folder / "device.yaml"
        path.write_text(json.dumps(keys))
        return ("--device", path, "--enb", str(ENB)) if cell else ("--device", path)

    def takes(self, keys):
        """Whether a scenario, or a step, is meant for this device."""
        ics = {**self.shown_at_attach(), **self.not_shown_at_attach()}
        return (
            keys.get("only") != "virtual"
            and " /v1/sim/" not in keys.get("call", "")
            and all(ics[name] == value for name, value in keys.get("requires", {}).items())
        )

    def steps_taken(self, steps, purpose=None):
        """The single steps that it comes to, each with the purpose that it decides."""
        for step in filter(self.takes, steps):
            own = step.get("purpose", purpose)
            groups = [
                step[key] for key in ("steps", "optional", "one_of", "any_order") if key in step
            ]
            yield from self.steps_taken(groups[0], own) if groups else [(step, own)]

    def must_skip(self, scenario):
        """From the file and the capabilities alone, and never from what `mmemu run` says."""
        if scenario.subject == "enb" and self.enb is None:
            return True
        keys = scenario.keys
        steps = list(self.steps_taken(keys["steps"]))
        around = list(self.steps_taken(keys.get("preamble", []) + keys.get("postamble", [])))
        actions = {step.get("operator") for step, _ in around} - {"switch-off"}
        actions |= {step.get("operator") for step, _ in steps}
        decides = any(purpose and not step.keys() & {"operator", "wait"} for step, purpose in steps)
        return not (self.takes(keys) and decides and actions.isdisjoint(self.cannot))


DEVICES = {name: Device(name, **keys) for name, keys in data("devices.yaml").items()}
ENBS = {name: Device(name, **keys) for name, keys in data("enbs.yaml").items()}
