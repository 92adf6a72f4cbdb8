"""A modem for tests: the commands of TS 27.007 and 27.005, carried out by a virtual UE.

It takes only the syntax of the specifications, and tells only what they give it a field for.
"""

import csv
import http.client
import ipaddress
import json
import re
import select
from datetime import datetime, timedelta

from at_port import Interpreter, Refusal, command
from client import IMSI, SIM

PDP_TYPES = {
    "IP": "ipv4",
    "IPV6": "ipv6",
    "IPV4V6": "ipv4v6",
    "Non-IP": "non-ip",
    "Ethernet": "ethernet",
}
TYPE_NAMES = {value: name for name, value in PDP_TYPES.items()}
DIRECTIONS = ["pre-rel7", "uplink", "downlink", "bidirectional"]
RATES = ["gbr_dl", "gbr_ul", "mbr_dl", "mbr_ul"]
NON_GBR = {5, 6, 7, 8, 9, 10, 69, 70, 79, 80}
MODES = [("eps", False), ("combined", True), ("combined", False), ("eps", True)]  # voice-centric?
TIME_UNITS = ["unrestricted", "minute", "hour", "day", "week"]
# In seconds, by the three high bits: TS 24.008 10.5.7.4 and 10.5.7.4a.
TIMER_2, TIMER_3 = [2, 60, 360], [600, 3600, 36000, 2, 30, 60, 1152000]
# In units of 5.12 s: TS 24.008 10.5.5.32.
EDRX_CYCLES = [1, 2, 4, 8, 12, 16, 20, 24, 28, 32, 64, 128, 256, 512, 1024, 2048]
CENTRE = "059151550000"  # +15550000, as it stands before a TPDU
NOT_ALLOWED, INCORRECT = "+CME ERROR: 3", "+CME ERROR: 50"


def seconds(duration):
    number, unit = re.fullmatch(r"(\d+)(\w+)", duration).groups()
    return int(number) * {"ms": 0.001, "s": 1, "m": 60, "h": 3600, "d": 86400}[unit]


def timer_bits(duration, units):
    """In quotes; or nothing, if it cannot be coded."""
    for code, unit in enumerate(units if duration not in (None, "deactivated") else []):
        count, rest = divmod(int(seconds(duration)), unit)
        if count < 32 and not rest:
            return f'"{code:03b}{count:05b}"'
    return None


def timer_value(bits, units):
    return f"{units[int(bits[:3], 2)] * int(bits[3:], 2)}s" if bits else None


def line(name, *values):
    texts = ("" if value is None else str(value) for value in values)
    return f"{name}: " + ",".join(texts).rstrip(",")


def dotted(*addresses):
    return '"' + ".".join(str(o) for a in addresses for o in ipaddress.ip_address(a).packed) + '"'


def masked(text):
    """From "address/length" or "address/mask"."""
    address, mask = text.split("/")
    return dotted(address, ipaddress.ip_interface(text).netmask if mask.isdigit() else mask)


def unmasked(text):
    octets = bytes(map(int, text.split(".")))
    address, mask = octets[: len(octets) // 2], octets[len(octets) // 2 :]
    return f"{ipaddress.ip_address(address)}/{int.from_bytes(mask, 'big').bit_count()}"


def pair(value, separator, second=None):
    first, _, rest = str(value).partition(separator)
    return f'"{first}.{rest or second or first}"'


def ports(text):
    low, high = text.split(".")
    return int(low) if low == high else f"{low}-{high}"


# The arguments of +CGTFT after the precedence: the key, how it is read, and how it is written.
FILTER = [
    ("remote_address", unmasked, masked),
    ("protocol", int, str),
    ("local_port", ports, lambda value: pair(value, "-")),
    ("remote_port", ports, lambda value: pair(value, "-")),
    ("spi", lambda text: int(text, 16), "{:08X}".format),
    ("tos", lambda text: text.replace(".", "/"), lambda value: pair(value, "/", 255)),
    ("flow_label", lambda text: int(text, 16), "{:05X}".format),
    ("direction", lambda text: DIRECTIONS[int(text)], DIRECTIONS.index),
    ("local_address", unmasked, masked),
]


class Modem(Interpreter):
    """Works the virtual UE of the server at `url`."""

    def __init__(self, url, port, pin=None, **troubles):
        super().__init__(port, **troubles)
        self.api = http.client.HTTPConnection(url.removeprefix("http://"))
        self.pin, self.is_locked = pin, bool(pin)
        self.fun_when_off, self.wants_to_attach = 0, False
        self.contexts = {1: {"pdn_type": "ipv4v6"}}  # the definitions, by <cid>
        self.changes = {}  # the QoS and filters that are to be asked for, by <cid>
        self.cids = {}  # of the bearers that a command has asked for, by EBI
        self.reporting, self.name_format, self.is_text_mode = 0, 0, False

    def __exit__(self, *_):
        super().__exit__()
        self.api.close()

    def call(self, method, path, body=None):
        """None if the UE declines."""
        if self.api.sock and select.select([self.api.sock], [], [], 0)[0]:
            self.api.close()  # the server has closed it for being idle
        self.api.request(method, path, None if body is None else json.dumps(body).encode())
        response = self.api.getresponse()
        reply = json.loads(response.read() or "{}")
        assert response.status < 300 or response.status == 409, (path, body, reply)
        return reply if response.status < 300 else None

    def ue(self):
        return self.call("GET", SIM)

    def begin(self, method, route, body=None):
        return self.call(method, f"{SIM}/{route}?wait=false", body or {})

    def perform(self, method, route, body=None, error="+CME ERROR: 148"):
        """Blocks until the network has answered, as a modem does."""
        procedure = self.begin(method, route, body)
        if not procedure:
            raise Refusal(NOT_ALLOWED)
        while procedure["result"] == "pending":
            if self.is_aborted():
                raise Refusal("+CME ERROR: 52")
            procedure = self.call("GET", f"/v1/procedures/{procedure['id']}?timeout=20ms")
        if procedure["result"] != "success":
            raise Refusal(error)
        return procedure

    # Power, the SIM, and registration

    @command(r"\+CFUN\?")
    def read_power(self):
        yield f"+CFUN: {1 if self.ue()['switched_on'] else self.fun_when_off}"

    @command(r"\+CFUN=([014])")
    def set_power(self, fun):
        self.wants_to_attach = fun == "1"
        if fun != "1":
            self.begin("POST", "detach", {"switch_off": True})
            self.fun_when_off, self.cids = int(fun), {}
            self.is_locked |= fun == "0" and bool(self.pin)
        elif not self.is_locked:
            self.begin("POST", "attach")

    @command(r"\+CPIN\?")
    def read_lock(self):
        yield "+CPIN: SIM PIN" if self.is_locked else "+CPIN: READY"

    @command(r'\+CPIN="(\d{4,8})"')
    def enter_pin(self, pin):
        if pin != self.pin:
            raise Refusal("+CME ERROR: 16")
        self.is_locked = False
        if self.wants_to_attach:
            self.begin("POST", "attach")

    @command(r"\+CIMI")
    def read_imsi(self):
        if self.is_locked or not (self.fun_when_off or self.ue()["switched_on"]):
            raise Refusal("+CME ERROR: 13")
        yield IMSI

    @command(r"\+CGATT=([01])")
    def attach(self, state):
        if state == "0" or self.ue()["emm_state"] != "registered":
            self.perform("POST", "attach" if state == "1" else "detach")

    @command(r"\+CEMODE\?")
    def read_mode(self):
        options = self.ue()["options"]
        mode = options["attach_type"], options["usage"] == "voice-centric"
        yield f"+CEMODE: {MODES.index(mode)}"

    @command(r"\+CEMODE=([0-3])")
    def set_mode(self, mode):
        (attach_type, is_voice_centric), ue = MODES[int(mode)], self.ue()
        options = {"attach_type": attach_type}
        if is_voice_centric != (ue["options"]["usage"] == "voice-centric"):
            options["usage"] = "voice-centric" if is_voice_centric else "data-centric"
        if ue["combined"] and attach_type == "eps":
            self.begin("POST", "detach", {"type": "imsi"})
        self.call("PATCH", SIM, options)

    @command(r"\+CEREG=([0-5])")
    def set_reporting(self, reporting):
        self.reporting = int(reporting)

    @command(r"\+CEREG\?")
    def read_registration(self):
        ue = self.ue()
        status = {"deregistered": 0, "registered-initiated": 2}.get(ue["emm_state"], 1)
        values = [self.reporting, status]
        if status == 1 and self.reporting >= 4:
            values += ['"0001"', '"00000101"', 7, None, None]
            values += [timer_bits((ue["psm"] or {}).get("t3324"), TIMER_2)]
            values += [timer_bits(ue["t3412"], TIMER_3)]
        yield line("+CEREG", *values)

    @command(r"\+CSCON\?")
    def read_connection(self):
        yield f"+CSCON: 1,{int(self.ue()['ecm_state'] == 'connected')}"

    @command(r"D\d+;")
    def dial(self):
        self.perform("POST", "call", error="NO CARRIER")

    # Power saving

    @command(r'\+CPSMS=([01])(?:,,,(?:"([01]{8})")?(?:,"([01]{8})")?)?')
    def set_psm(self, mode, periodic_tau, active_time):
        timers = {
            "t3324": timer_value(active_time, TIMER_2),
            "t3412": timer_value(periodic_tau, TIMER_3),
        }
        self.call("PATCH", SIM, timers if mode == "1" else dict.fromkeys(timers))

    @command(r"\+CPSMS\?")
    def read_psm(self):
        options = self.ue()["options"]
        timers = timer_bits(options["t3412"], TIMER_3), timer_bits(options["t3324"], TIMER_2)
        yield line("+CPSMS", int(any(timers)), None, None, *timers)

    @command(r'\+CEDRXS=(?:0|1,4,"([01]{4})")')
    def set_edrx(self, cycle):
        self.call(
            "PATCH", SIM, {"edrx": cycle and {"cycle": int(cycle, 2), "paging_time_window": 1}}
        )

    @command(r"\+CEDRXRDP")
    def read_edrx(self):
        ue = self.ue()
        if not ue["edrx"]:
            return ["+CEDRXRDP: 0"]
        cycle = EDRX_CYCLES.index(round(seconds(ue["edrx"]["cycle"]) / 5.12))
        window = round(seconds(ue["edrx"]["paging_time_window"]) / 1.28) - 1
        values = ue["options"]["edrx"]["cycle"], cycle, window
        return [line("+CEDRXRDP", 4, *(f'"{value:04b}"' for value in values))]

    # The network's name and time

    @command(r"\+COPS=3,([012])")
    def set_name_format(self, name_format):
        self.name_format = int(name_format)

    @command(r"\+COPS\?")
    def read_name(self):
        name = (self.ue()["emm_information"] or {}).get(
            ["full_name", "short_name", ""][self.name_format]
        )
        name = name["text"] if isinstance(name, dict) else name
        yield f'+COPS: 0,{self.name_format},"{name}",7' if name else '+COPS: 0,2,"00101",7'

    @command(r"\+CCLK\?")
    def read_clock(self):
        information = self.ue()["emm_information"] or {}
        time = information.get("time", {"utc": "2000-01-01T00:00:00Z", "zone": "+00:00"})
        zone = datetime.strptime(information.get("time_zone", time["zone"]), "%z").utcoffset()
        quarters = zone // timedelta(minutes=15)
        local = datetime.strptime(time["utc"], "%Y-%m-%dT%H:%M:%SZ") + zone + timedelta(seconds=3)
        if "daylight_saving" in information:
            yield f'+CTZE: "{quarters:+03}",{information["daylight_saving"]}'
        yield f'+CCLK: "{local:%y/%m/%d,%H:%M:%S}{quarters:+03}"'

    # Contexts

    def bearers(self):
        """By <cid>. Those that the network began have one outside the range of the commands."""
        bearers = self.ue()["bearers"]
        self.cids = {b["ebi"]: self.cids[b["ebi"]] for b in bearers if b["ebi"] in self.cids}
        return {self.cids.get(b["ebi"], 1 if b["ebi"] == 5 else 100 + b["ebi"]): b for b in bearers}

    def active(self, cid):
        bearer = self.bearers().get(int(cid))
        if not bearer:
            raise Refusal(NOT_ALLOWED)
        return bearer

    @command(r"\+CGDS?CONT=(\d+)")
    def undefine(self, cid):
        if int(cid) in self.bearers():
            raise Refusal(NOT_ALLOWED)
        self.contexts.pop(int(cid), None)
        self.changes.pop(int(cid), None)

    @command(r'\+CGDCONT=(\d+),"([\w-]+)","([\w.-]*)"(?:,,0,0,0,([0-4]))?')
    def define(self, cid, pdp_type, apn, request_type):
        self.contexts[int(cid)] = {
            "pdn_type": PDP_TYPES[pdp_type],
            "apn": apn,
            "emergency": request_type in ("1", "4"),
            "handover": request_type in ("3", "4"),
        }

    @command(r"\+CGDSCONT=(\d+),(\d+)")
    def define_secondary(self, cid, primary):
        self.contexts[int(cid)] = {"primary": int(primary)}

    @command(r"\+CGDCONT\?")
    def read_definitions(self):
        for cid, context in self.contexts.items():
            if "pdn_type" in context:
                pdp_type, apn = TYPE_NAMES[context["pdn_type"]], context.get("apn", "")
                yield f'+CGDCONT: {cid},"{pdp_type}","{apn}","",0,0'

    @command(r"\+CGDSCONT\?")
    def read_secondary_definitions(self):
        for cid, context in self.contexts.items():
            if "primary" in context:
                yield f"+CGDSCONT: {cid},{context['primary']},0,0,0"

    @command(r"\+CGEQOS=(\d+),(\d+)(?:,(\d+),(\d+),(\d+),(\d+))?")
    def set_qos(self, cid, qci, *rates):
        qos = {key: int(rate) * 1000 for key, rate in zip(RATES, rates) if rate}
        self.changes.setdefault(int(cid), {})["qos"] = {"qci": int(qci), **qos}

    @command(r"\+CGTFT=(\d+),([1-9]|1[0-6]),(\d+),(.*)")
    def add_filter(self, cid, number, precedence, rest):
        texts = zip(FILTER, next(csv.reader([rest])))
        components = {key: read(text) for (key, read, _), text in texts if text}
        added = {"id": int(number) - 1, "precedence": int(precedence), **components}
        self.changes.setdefault(int(cid), {}).setdefault("tft", []).append(added)

    @command(r"\+CGDELPF=(\d+),([1-9]|1[0-6])")
    def delete_filter(self, cid, number):
        deletion = {"operation": "delete-filters", "filters": []}
        tft = self.changes.setdefault(int(cid), {}).setdefault("tft", deletion)
        tft["filters"].append(int(number) - 1)

    @command(r"\+CGACT=1,(\d+)")
    def activate(self, cid):
        context, before = self.contexts.get(int(cid)), self.bearers().values()
        if not context:
            raise Refusal(INCORRECT)
        if "primary" in context:
            body = {"linked_ebi": self.active(context["primary"])["ebi"], **self.changes[int(cid)]}
            procedure = self.perform("POST", "bearers", body)
        else:
            procedure = self.perform("POST", "pdns", context)
        if procedure["ebi"] not in (bearer["ebi"] for bearer in before):
            self.cids[procedure["ebi"]] = int(cid)

    @command(r"\+CGACT=0,(\d+)")
    def deactivate(self, cid):
        bearer = self.active(cid)
        self.perform("DELETE", f"{'bearers' if bearer['linked_ebi'] else 'pdns'}/{bearer['ebi']}")

    @command(r"\+CGCMOD=(\d+)")
    def modify(self, cid):
        bearer, body = self.active(cid), self.changes.pop(int(cid), {})
        if isinstance(body.get("tft"), list):
            is_known = body["tft"][0]["id"] in (known["id"] for known in bearer["tft"])
            operation = "replace-filters" if is_known else "add-filters"
            body["tft"] = {"operation": operation, "filters": body["tft"]}
        self.perform("PATCH", f"bearers/{bearer['ebi']}", body)

    @command(r'\+CSODCP=(\d+),(\d+),"((?:[0-9a-fA-F]{2})*)",([012]),([01])')
    def send_data(self, cid, length, octets, assistance, is_exception):
        if len(octets) != 2 * int(length):
            raise Refusal(INCORRECT)
        body = {"ebi": self.active(cid)["ebi"], "hex": octets, "exception": is_exception == "1"}
        if assistance != "0":
            body["release_assistance"] = ["no-further-data", "one-downlink"][int(assistance) - 1]
        if not self.begin("POST", "data", body):
            raise Refusal(NOT_ALLOWED)

    # What the network gave

    @command(r"\+CGCONTRDP")
    def read_defaults(self):
        for cid, bearer in self.bearers().items():
            if not bearer["linked_ebi"]:
                for version in [v for v in ("ipv4", "ipv6") if bearer[v]] or [None]:
                    yield self.default_line(cid, bearer, version)

    def default_line(self, cid, bearer, version):
        pco, offload = bearer["pco"], bearer["wlan_offload"]
        values = [cid, bearer["ebi"], f'"{bearer["apn"]}.MNC001.MCC001.GPRS"']
        values += [
            version and masked(bearer[version] + ("/32" if version == "ipv4" else "/64")),
            None,
        ]
        for kind in "dns", "pcscf":
            values += [*map(dotted, pco.get(f"{kind}_{version}", [])), '""', '""'][:2]
        values += [
            0,
            0,
            pco["ipv4_mtu"],
            offload["eutran"] + 2 * offload["utran"] if offload else 0,
        ]
        values += [0, pco["non_ip_mtu"], bearer["serving_plmn_rate"], *[None] * 9]
        values += [pco["ethernet_mtu"], pco["unstructured_mtu"]]
        return line("+CGCONTRDP", *values, f'"{TYPE_NAMES[bearer["pdn_type"]]}"')

    @command(r"\+CGSCONTRDP")
    def read_dedicated(self):
        bearers = self.bearers()
        cids = {bearer["ebi"]: cid for cid, bearer in bearers.items()}
        for cid, bearer in bearers.items():
            if bearer["linked_ebi"]:
                yield line("+CGSCONTRDP", cid, cids[bearer["linked_ebi"]], bearer["ebi"], 0)

    @command(r"\+CGEQOSRDP")
    def read_qos(self):
        bearers = self.bearers()
        ambrs = {bearer["ebi"]: bearer.get("ambr") for bearer in bearers.values()}
        for cid, bearer in bearers.items():
            qos, ambr = bearer["qos"], ambrs[bearer["linked_ebi"] or bearer["ebi"]]
            is_gbr = qos["qci"] not in NON_GBR
            rates = [qos.get(key, 0) // 1000 for key in RATES] if is_gbr else [None, None]
            shared = [ambr["dl"] // 1000, ambr["ul"] // 1000] if ambr else []
            yield line("+CGEQOSRDP", cid, qos["qci"], *rates, *shared)

    @command(r"\+CGTFTRDP")
    def read_filters(self):
        for cid, bearer in self.bearers().items():
            for one in bearer["tft"]:
                one.setdefault("remote_address", one.get("remote_prefix"))
                values = [
                    None if one.get(key) is None else write(one[key]) for key, _, write in FILTER
                ]
                number = one["id"] + 1
                yield line(
                    "+CGTFTRDP", cid, number, one["precedence"], *values[:-1], number, values[-1]
                )

    @command(r"\+CGAPNRC")
    def read_apn_rates(self):
        for cid, bearer in self.bearers().items():
            if rate := bearer.get("pco", {}).get("apn_rate"):
                unit = TIME_UNITS.index(rate["unit"])
                yield line("+CGAPNRC", cid, int(rate["exception_reports"]), unit, rate["messages"])

    # SMS

    @command(r"\+CMGF=([01])")
    def set_message_format(self, mode):
        self.is_text_mode = mode == "1"

    @command(r'\+CSCS="IRA"')
    def set_character_set(self):
        pass

    @command(r"\+CMGD=1,4")
    def delete_messages(self):
        self.call("DELETE", f"{SIM}/sms")

    @command(r"\+CMGL=4")
    def list_messages(self):
        if self.is_text_mode:
            raise Refusal("+CMS ERROR: 305")
        for index, message in enumerate(self.ue()["sms"]["received"], 1):
            tpdu = message["tpdu"].upper()
            yield f"+CMGL: {index},0,,{len(tpdu) // 2}\r\n{CENTRE}{tpdu}"

    @command(r'\+CMGS="(\+?\d+)"')
    def send_message(self, to):
        if not self.is_text_mode:
            raise Refusal("+CMS ERROR: 304")
        text = self.prompt()
        if text is not None:
            self.perform("POST", "sms", {"to": to, "text": text}, error="+CMS ERROR: 500")
            yield "+CMGS: 1"
