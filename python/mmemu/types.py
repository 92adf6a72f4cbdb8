"""Written by scripts/python-api from schemas/openapi.json. Do not edit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, Literal, TypedDict

from .transport import Reply


class GetHealthReply(Reply):
    status: Literal["ok"]


class GetReadinessReply(Reply):
    status: Literal["ok"]


class StatusUes(Reply):
    total: int
    registered: int
    connected: int
    half_attached: int
    by_state: dict[str, int]


class StatusBearers(Reply):
    total: int
    by_state: dict[str, int]


class StatusPoolsItem(Reply):
    apn: str
    prefix: str
    used: int
    size: int


class Traffic(Reply):
    packets: int
    bytes: int


class StatusGateway(Reply):
    uplink: Traffic
    downlink: Traffic
    sessions: int
    tunnels: int
    buffered_packets: int
    buffered_bytes: int
    echo_requests: int
    error_indications_sent: int
    error_indications_received: int
    end_markers_sent: int
    dropped: dict[str, int]


class StatusSim(Reply):
    enbs: int
    ues: int
    registered: int


class Status(Reply):
    version: str | None
    uptime_ms: float
    time: str
    pending_procedures: int
    waiting_requests: int
    rules: int
    enbs: int
    subscribers: int
    ues: StatusUes
    bearers: StatusBearers
    pools: list[StatusPoolsItem]
    gateway: StatusGateway
    overloaded: bool
    sim: StatusSim
    http: str
    s1: str
    mme: str | None
    transports: list[Literal["kernel", "raw", "udp"]]
    sctp_udp_port: int | None
    gtpu: str | None
    tun: str | None


class AdvanceClockReply(Reply):
    time: str


class ConfigSecurity(Reply):
    ciphering: list[Literal["eea0", "eea1", "eea2", "eea3", "eea4", "eea5", "eea6", "eea7"]]
    integrity: list[Literal["eia0", "eia1", "eia2", "eia3", "eia4", "eia5", "eia6", "eia7"]]
    always_authenticate: bool
    accept_padded_res: bool
    hash_mme: bool
    request_imeisv: bool
    second_try: bool


Combined = Literal["as-requested", "always", "never", "if-voice-centric"]


class AttachPolicy(Reply):
    test_mode: Literal["none", "a", "b", "c", "d", "e", "f", "g", "h", "i", None]
    release: bool | None
    combined: Combined | None


class EmergencyNumbersItem(Reply):
    number: str
    categories: list[
        Literal["police", "ambulance", "fire-brigade", "marine-guard", "mountain-rescue"]
    ]


class Ambr(Reply):
    dl: int
    ul: int


class Restrictions(Reply):
    equivalent_plmns: list[str]
    forbidden_tacs: list[int]
    forbidden_lacs: list[int]
    forbidden_rats: Literal[
        "all", "geran", "utran", "cdma2000", "geran-and-utran", "cdma2000-and-utran", None
    ]
    nr_restricted_in_eps: bool
    unlicensed_restricted: bool
    nr_restricted_in_5gs: bool


class ConfigCsFallback(Reply):
    accept: bool
    cause: int | str | dict[str, Any]
    t3442: str


class ConfigEmmInformation(Reply):
    after_attach: bool
    full_name: str
    short_name: str
    time_zone: int
    daylight_saving: int | None


class ConfigIot(Reply):
    control_plane: bool
    user_plane: bool
    attach_without_pdn: bool
    psm: bool
    edrx: bool
    t3324: str | None
    t3412_extended: str | None
    edrx_cycle: int | None
    paging_time_window: int | None


class ConfigCongestion(Reply):
    emm: Literal["nobody", "low-priority", "everyone"]
    esm: Literal["nobody", "low-priority", "everyone"]
    t3346: str
    t3396: str


class ConfigSms(Reply):
    centre: str
    validity: str
    only_subscribers: bool
    reject_cause: int | Literal[
        "unassigned-number",
        "operator-determined-barring",
        "call-barred",
        "short-message-transfer-rejected",
        "memory-capacity-exceeded",
        "destination-out-of-order",
        "unidentified-subscriber",
        "facility-rejected",
        "unknown-subscriber",
        "network-out-of-order",
        "temporary-failure",
        "congestion",
        "resources-unavailable",
        "requested-facility-not-subscribed",
        "requested-facility-not-implemented",
        "invalid-reference",
        "semantically-incorrect-message",
        "invalid-mandatory-information",
        "message-type-non-existent-or-not-implemented",
        "message-not-compatible-with-protocol-state",
        "information-element-non-existent-or-not-implemented",
        "protocol-error-unspecified",
        "interworking-unspecified",
        None,
    ]


class ConfigLimits(Reply):
    max_ues: int
    max_half_attached: int
    max_enbs: int
    max_sms: int
    max_sms_per_ue: int


class ConfigTimers(Reply):
    t3413: str
    t3422: str
    t3450: str
    t3460: str
    t3470: str
    t3485: str
    t3486: str
    t3489: str
    t3495: str
    tc1n: str
    tr1n: str
    t3402: str
    t3412: str
    mobile_reachable: str
    implicit_detach: str
    purge: str
    s1_guard: str
    handover: str
    test_control: str
    answer: str
    operator: str
    postamble: str


class Qos(Reply):
    qci: int
    mbr_ul: int
    mbr_dl: int
    gbr_ul: int
    gbr_dl: int


class Arp(Reply):
    priority: int
    may_preempt: bool
    preemptable: bool


class RateControl(Reply):
    unit: Literal["unrestricted", "minute", "hour", "day", "week"]
    messages: int
    exception_reports: bool


class ExceptionRate(Reply):
    unit: Literal["unrestricted", "minute", "hour", "day", "week"]
    messages: int


class PcoSettingsDnsSecurity(Reply):
    protocol: Literal["tls", "dtls", None]
    port: int | None
    name: str
    credential_type: Literal["spki-pin-set", "root-certificate", "raw-public-key", None]
    credential: str


class PcoSettings(Reply):
    dns_ipv4: list[str]
    dns_ipv6: list[str]
    pcscf_ipv4: list[str]
    pcscf_ipv6: list[str]
    ipv4_mtu: int | None
    non_ip_mtu: int | None
    ethernet_mtu: int | None
    unstructured_mtu: int | None
    apn_rate: RateControl | None
    apn_exception_rate: ExceptionRate | None
    small_data_rate: RateControl | None
    small_data_exception_rate: ExceptionRate | None
    dns_security: PcoSettingsDnsSecurity
    user: str
    password: str
    unasked: bool


class Apn(Reply):
    name: str
    ipv4_pool: str | None
    ipv6_pool: str | None
    non_ip: bool
    ethernet: bool
    single_address: bool
    emergency: bool
    qos: Qos
    arp: Arp
    ambr: Ambr
    pco: PcoSettings
    wlan_offload: Literal["none", "s1-mode", "iu-mode", "both", None]
    serving_plmn_rate: int | None


class Config(Reply):
    profile: Literal["default", "ts-36.508"]
    force: bool
    judge: bool
    name: str
    plmn: str
    plmns: list[str]
    equivalent_plmns: list[str]
    mme_group: int
    mme_code: int
    relative_capacity: int
    lac: int
    tacs: list[int]
    tai_list: list[int]
    loose_targets: bool
    s1u_address: str | None
    gtpu_follow_uplink: bool
    security: ConfigSecurity
    attach: AttachPolicy
    unknown_subscriber_cause: int | str | dict[str, Any]
    emergency: Literal["anyone", "authenticated", "off"]
    emergency_numbers: list[str | EmergencyNumbersItem]
    barred_imeis: list[str]
    ims_voice: bool
    tau_reallocates_guti: bool
    paging_retransmissions: int
    ue_ambr: Ambr
    restrictions: Restrictions
    cs_fallback: ConfigCsFallback
    emm_information: ConfigEmmInformation
    iot: ConfigIot
    congestion: ConfigCongestion
    sms: ConfigSms
    limits: ConfigLimits
    timers: ConfigTimers
    apns: list[Apn]


ConfigPatchSecurityArgs = TypedDict(
    "ConfigPatchSecurityArgs",
    {
        "ciphering": Sequence[
            Literal["eea0", "eea1", "eea2", "eea3", "eea4", "eea5", "eea6", "eea7"]
        ]
        | None,
        "integrity": Sequence[
            Literal["eia0", "eia1", "eia2", "eia3", "eia4", "eia5", "eia6", "eia7"]
        ]
        | None,
        "always_authenticate": bool | None,
        "accept_padded_res": bool | None,
        "hash_mme": bool | None,
        "request_imeisv": bool | None,
        "second_try": bool | None,
    },
    total=False,
)
ConfigPatchAttachArgs = TypedDict(
    "ConfigPatchAttachArgs",
    {
        "test_mode": Literal["none", "a", "b", "c", "d", "e", "f", "g", "h", "i", None],
        "release": bool | None,
        "combined": Combined | None,
    },
    total=False,
)
EmergencyNumbersItemArgs = TypedDict(
    "EmergencyNumbersItemArgs",
    {
        "number": str,
        "categories": Sequence[
            Literal["police", "ambulance", "fire-brigade", "marine-guard", "mountain-rescue"]
        ],
    },
    total=False,
)
ConfigPatchUeAmbrArgs = TypedDict(
    "ConfigPatchUeAmbrArgs", {"dl": int | str | None, "ul": int | str | None}, total=False
)
ConfigPatchRestrictionsArgs = TypedDict(
    "ConfigPatchRestrictionsArgs",
    {
        "equivalent_plmns": Sequence[str] | None,
        "forbidden_tacs": Sequence[int] | None,
        "forbidden_lacs": Sequence[int] | None,
        "forbidden_rats": Literal[
            "all", "geran", "utran", "cdma2000", "geran-and-utran", "cdma2000-and-utran", None
        ],
        "nr_restricted_in_eps": bool | None,
        "unlicensed_restricted": bool | None,
        "nr_restricted_in_5gs": bool | None,
    },
    total=False,
)
ConfigPatchCsFallbackArgs = TypedDict(
    "ConfigPatchCsFallbackArgs",
    {"accept": bool | None, "cause": int | str | dict[str, Any] | None, "t3442": str | None},
    total=False,
)
ConfigPatchEmmInformationArgs = TypedDict(
    "ConfigPatchEmmInformationArgs",
    {
        "after_attach": bool | None,
        "full_name": str | None,
        "short_name": str | None,
        "time_zone": int | None,
        "daylight_saving": int | None,
    },
    total=False,
)
ConfigPatchIotArgs = TypedDict(
    "ConfigPatchIotArgs",
    {
        "control_plane": bool | None,
        "user_plane": bool | None,
        "attach_without_pdn": bool | None,
        "psm": bool | None,
        "edrx": bool | None,
        "t3324": str | None,
        "t3412_extended": str | None,
        "edrx_cycle": int | None,
        "paging_time_window": int | None,
    },
    total=False,
)
ConfigPatchCongestionArgs = TypedDict(
    "ConfigPatchCongestionArgs",
    {
        "emm": Literal["nobody", "low-priority", "everyone"] | None,
        "esm": Literal["nobody", "low-priority", "everyone"] | None,
        "t3346": str | None,
        "t3396": str | None,
    },
    total=False,
)
ConfigPatchSmsArgs = TypedDict(
    "ConfigPatchSmsArgs",
    {
        "centre": str | None,
        "validity": str | None,
        "only_subscribers": bool | None,
        "reject_cause": int
        | Literal[
            "unassigned-number",
            "operator-determined-barring",
            "call-barred",
            "short-message-transfer-rejected",
            "memory-capacity-exceeded",
            "destination-out-of-order",
            "unidentified-subscriber",
            "facility-rejected",
            "unknown-subscriber",
            "network-out-of-order",
            "temporary-failure",
            "congestion",
            "resources-unavailable",
            "requested-facility-not-subscribed",
            "requested-facility-not-implemented",
            "invalid-reference",
            "semantically-incorrect-message",
            "invalid-mandatory-information",
            "message-type-non-existent-or-not-implemented",
            "message-not-compatible-with-protocol-state",
            "information-element-non-existent-or-not-implemented",
            "protocol-error-unspecified",
            "interworking-unspecified",
            None,
        ],
    },
    total=False,
)
ConfigPatchLimitsArgs = TypedDict(
    "ConfigPatchLimitsArgs",
    {
        "max_ues": int | None,
        "max_half_attached": int | None,
        "max_enbs": int | None,
        "max_sms": int | None,
        "max_sms_per_ue": int | None,
    },
    total=False,
)
ConfigPatchTimersArgs = TypedDict(
    "ConfigPatchTimersArgs",
    {
        "t3413": str | None,
        "t3422": str | None,
        "t3450": str | None,
        "t3460": str | None,
        "t3470": str | None,
        "t3485": str | None,
        "t3486": str | None,
        "t3489": str | None,
        "t3495": str | None,
        "tc1n": str | None,
        "tr1n": str | None,
        "t3402": str | None,
        "t3412": str | None,
        "mobile_reachable": str | None,
        "implicit_detach": str | None,
        "purge": str | None,
        "s1_guard": str | None,
        "handover": str | None,
        "test_control": str | None,
        "answer": str | None,
        "operator": str | None,
        "postamble": str | None,
    },
    total=False,
)
QosRequestArgs = TypedDict(
    "QosRequestArgs",
    {
        "qci": int,
        "mbr_ul": int | str,
        "mbr_dl": int | str,
        "gbr_ul": int | str,
        "gbr_dl": int | str,
    },
    total=False,
)
ArpArgs = TypedDict(
    "ArpArgs", {"priority": int, "may_preempt": bool, "preemptable": bool}, total=False
)
AmbrRequestArgs = TypedDict("AmbrRequestArgs", {"dl": int | str, "ul": int | str}, total=False)
RateControlArgs = TypedDict(
    "RateControlArgs",
    {
        "unit": Literal["unrestricted", "minute", "hour", "day", "week"],
        "messages": int,
        "exception_reports": bool,
    },
    total=False,
)
ExceptionRateArgs = TypedDict(
    "ExceptionRateArgs",
    {"unit": Literal["unrestricted", "minute", "hour", "day", "week"], "messages": int},
    total=False,
)
PcoSettingsDnsSecurityArgs = TypedDict(
    "PcoSettingsDnsSecurityArgs",
    {
        "protocol": Literal["tls", "dtls", None],
        "port": int | None,
        "name": str,
        "credential_type": Literal["spki-pin-set", "root-certificate", "raw-public-key", None],
        "credential": str | bytes,
    },
    total=False,
)
PcoSettingsArgs = TypedDict(
    "PcoSettingsArgs",
    {
        "dns_ipv4": Sequence[str],
        "dns_ipv6": Sequence[str],
        "pcscf_ipv4": Sequence[str],
        "pcscf_ipv6": Sequence[str],
        "ipv4_mtu": int | None,
        "non_ip_mtu": int | None,
        "ethernet_mtu": int | None,
        "unstructured_mtu": int | None,
        "apn_rate": RateControlArgs | None,
        "apn_exception_rate": ExceptionRateArgs | None,
        "small_data_rate": RateControlArgs | None,
        "small_data_exception_rate": ExceptionRateArgs | None,
        "dns_security": PcoSettingsDnsSecurityArgs,
        "user": str,
        "password": str,
        "unasked": bool,
    },
    total=False,
)
ApnRequestArgs = TypedDict(
    "ApnRequestArgs",
    {
        "name": str,
        "ipv4_pool": str | None,
        "ipv6_pool": str | None,
        "non_ip": bool,
        "ethernet": bool,
        "single_address": bool,
        "emergency": bool,
        "qos": QosRequestArgs,
        "arp": ArpArgs,
        "ambr": AmbrRequestArgs,
        "pco": PcoSettingsArgs,
        "wlan_offload": Literal["none", "s1-mode", "iu-mode", "both", None],
        "serving_plmn_rate": int | None,
    },
    total=False,
)


class SubscriberApnsItem(Reply):
    name: str
    ipv4: str | None
    ipv6: str | None


class SubscriberRange(Reply):
    imsi: str
    count: int


class Subscriber(Reply):
    imsi: str
    count: int
    msisdn: str | None
    algorithm: Literal["milenage", "xor", "tuak"]
    res_bits: Literal[32, 64, 128, None]
    keccak_iterations: int | None
    amf: str
    sqn: int
    qci: int | None
    apns: list[str | SubscriberApnsItem]
    attach: AttachPolicy
    range: SubscriberRange | None
    built_in: bool


class AddSubscribersReply(Reply):
    added: int
    ignored_columns: list[str]
    warnings: list[str]


SubscriberRequestApnsItemArgs = TypedDict(
    "SubscriberRequestApnsItemArgs",
    {"name": str, "ipv4": str | None, "ipv6": str | None},
    total=False,
)
AttachPolicyArgs = TypedDict(
    "AttachPolicyArgs",
    {
        "test_mode": Literal["none", "a", "b", "c", "d", "e", "f", "g", "h", "i", None],
        "release": bool | None,
        "combined": Combined | None,
    },
    total=False,
)
SubscriberRequestArgs = TypedDict(
    "SubscriberRequestArgs",
    {
        "imsi": str,
        "count": int,
        "msisdn": str | None,
        "algorithm": Literal["milenage", "xor", "tuak"],
        "k": str,
        "opc": str,
        "op": str,
        "topc": str,
        "top": str,
        "res_bits": Literal[32, 64, 128, None],
        "keccak_iterations": int | None,
        "amf": str | int,
        "sqn": int | str,
        "qci": int | None,
        "apns": Sequence[str | SubscriberRequestApnsItemArgs],
        "attach": AttachPolicyArgs,
    },
    total=False,
)


class EnbTaisItem(Reply):
    plmn: str
    tac: int
    nb_iot: bool


class Enb(Reply):
    id: int
    name: str | None
    plmn: str
    enb_id: int
    type: Literal["macro", "home", "short-macro", "long-macro", None]
    tais: list[EnbTaisItem]
    paging_drx: int | None
    address: str | None
    local_address: str | None
    streams: int
    since: str
    connections: int
    overloaded: bool


ProcedureType = Literal[
    "s1-setup",
    "enb-configuration-update",
    "configuration-transfer",
    "reset",
    "overload",
    "s1ap",
    "write-replace-warning",
    "kill-warning",
    "pws-restart",
    "pws-failure",
    "attach",
    "detach",
    "tau",
    "service-request",
    "page",
    "release",
    "authenticate",
    "identify",
    "reallocate-guti",
    "emm-information",
    "handover",
    "pdn-connectivity",
    "pdn-disconnect",
    "modify-context",
    "restrict",
    "location",
    "trace-start",
    "trace-stop",
    "capability-match",
    "suspend",
    "resume",
    "cs-page",
    "cs-fallback",
    "activate-dedicated-bearer",
    "modify-bearer",
    "deactivate-bearer",
    "bearer-resource-allocation",
    "bearer-resource-modification",
    "e-rab-release",
    "e-rab-modification",
    "mt-sms",
    "mo-sms",
    "sms-memory-available",
    "activate-test-mode",
    "deactivate-test-mode",
    "close-test-loop",
    "open-test-loop",
    "state",
    "postamble",
    "nas",
    "ping",
    "data",
]
Result = Literal["pending", "success", "rejected", "timeout", "aborted"]


class Cause(Reply):
    layer: Literal["emm", "esm", "s1ap", "cp", "rp"]
    group: str
    code: int
    name: str


Side = Literal["mme", "sim"]


class PacketFilter(Reply):
    id: int
    direction: Literal["downlink", "uplink", "bidirectional", "pre-rel7"]
    precedence: int
    remote_address: str
    local_address: str
    remote_prefix: str
    protocol: int | Literal["icmp", "tcp", "udp", "esp", "icmpv6", "sctp"]
    local_port: int | str
    remote_port: int | str
    spi: int
    tos: int | str
    flow_label: int
    destination_mac: str
    source_mac: str
    c_tag_vid: int
    s_tag_vid: int
    c_tag_pcp_dei: int
    s_tag_pcp_dei: int
    ethertype: int


class Bearer(Reply):
    ebi: int
    linked_ebi: int | None
    state: Literal["active-pending", "active", "inactive-pending", "modify-pending"]
    apn: str
    pdn_type: Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet", None]
    ipv4: str | None
    ipv6: str | None
    ambr: Ambr
    low_priority: bool
    emergency: bool
    control_plane_only: bool
    qos: Qos
    arp: Arp
    e_rab: Literal["none", "requested", "established"]
    tft: list[PacketFilter]
    teid: int
    enb_teid: int | None
    enb_address: str | None
    uplink: Traffic
    downlink: Traffic


class WarningResult(Reply):
    enb: int
    result: Result
    completed: dict[str, Any] | None
    cancelled: dict[str, Any] | None
    cause: dict[str, Any] | None


class ProcedureRttMs(Reply):
    min: float
    avg: float
    max: float


class Procedure(Reply):
    id: int
    type: ProcedureType
    imsi: str | None
    result: Result
    cause: Cause | None
    ebi: int | None
    retransmissions: int
    duration_ms: float
    side: Side
    enb: int | None
    detail: str | None
    qos: Qos | None
    bearer: Bearer | None
    answer: dict[str, Any] | None
    answer_hex: str
    warning: int
    message_id: int
    serial_number: int
    enbs: list[WarningResult]
    identity: dict[str, Any]
    reference: int
    sent: int
    received: int
    rtt_ms: ProcedureRttMs | None
    uplink_ebi: int | None
    looped: bool
    data: str | None


class WarningType(Reply):
    type: Literal["earthquake", "tsunami", "earthquake-and-tsunami", "test", "other"]
    alert: bool
    popup: bool


class WarningAreaCellsItem(Reply):
    plmn: str
    cell_id: int


class WarningAreaTaisItem(Reply):
    plmn: str
    tac: int


class WarningArea(Reply):
    cells: list[WarningAreaCellsItem]
    tais: list[WarningAreaTaisItem]
    emergency_areas: list[int]


class Warning(Reply):
    id: int
    state: Literal["active", "finished", "replaced"]
    since: str
    message_id: int
    serial_number: int
    replaces: int | None
    text: str | None
    pages: int | None
    dcs: int | None
    contents: str | None
    warning_type: WarningType | None
    area: WarningArea | None
    repetition_period: int
    broadcasts: int
    concurrent: bool


WarningTypeArgs = TypedDict(
    "WarningTypeArgs",
    {
        "type": Literal["earthquake", "tsunami", "earthquake-and-tsunami", "test", "other"],
        "alert": bool,
        "popup": bool,
    },
    total=False,
)
WarningAreaCellsItemArgs = TypedDict(
    "WarningAreaCellsItemArgs", {"plmn": str, "cell_id": int}, total=False
)
WarningAreaTaisItemArgs = TypedDict(
    "WarningAreaTaisItemArgs", {"plmn": str, "tac": int}, total=False
)
WarningAreaArgs = TypedDict(
    "WarningAreaArgs",
    {
        "cells": Sequence[WarningAreaCellsItemArgs],
        "tais": Sequence[WarningAreaTaisItemArgs],
        "emergency_areas": Sequence[int],
    },
    total=False,
)
EmmState = Literal[
    "deregistered", "common-procedure-initiated", "registered", "deregistered-initiated"
]
EcmState = Literal["idle", "connected"]
TestMode = Literal["a", "b", "c", "d", "e", "f", "g", "h", "i"]


class UeLimitsItem(Reply):
    kind: Literal["t3346", "t3396", "apn-rate", "serving-plmn-rate"]
    apn: str | None
    remaining: str
    messages: int
    period: str | None


class UeSecurity(Reply):
    ciphering: str
    integrity: str
    ksi: int
    uplink_count: int
    downlink_count: int
    ncc: int
    authenticated: bool


class Tai(Reply):
    plmn: str
    tac: int


class Ecgi(Reply):
    plmn: str
    cell_id: int


class UeConnection(Reply):
    enb: int | None
    mme_ue_id: int
    enb_ue_id: int | None


class UePsm(Reply):
    t3324: str


class UeEdrx(Reply):
    cycle: str
    paging_time_window: str


class UeRadioCapability(Reply):
    release: int
    categories: list[str]
    dl_categories: list[str]
    ul_categories: list[str]
    incomplete: bool


class Ue(Reply):
    imsi: str | None
    emm_state: EmmState
    ecm_state: EcmState
    guti: str | None
    imeisv: str | None
    test_mode: TestMode | None
    test_loop: TestMode | None
    limits: list[UeLimitsItem]
    bearers: list[Bearer]
    security: UeSecurity | None
    enb: int | None
    tai: Tai | None
    ecgi: Ecgi | None
    registered_tai: Tai | None
    connection: UeConnection | None
    sms_queued: int
    reachability: Literal["reachable", "power-saving", "unreachable", None]
    t3412: str | None
    psm: UePsm | None
    edrx: UeEdrx | None
    combined: bool
    emergency: bool
    low_priority: bool
    nb_iot: bool
    control_plane: bool
    without_pdn: bool
    user_plane_ciot: bool
    suspended: bool
    ue_ambr: Ambr | None
    profile_id: int | None
    restrictions: Restrictions | None
    trace_id: str | None
    reports_cell_changes: bool
    voice_support: bool | None
    network_capability: str | None
    radio_capability_size: int
    radio_capability: UeRadioCapability | None


PacketFilterArgs = TypedDict(
    "PacketFilterArgs",
    {
        "id": int,
        "direction": Literal["downlink", "uplink", "bidirectional", "pre-rel7"],
        "precedence": int,
        "remote_address": str,
        "local_address": str,
        "remote_prefix": str,
        "protocol": int | Literal["icmp", "tcp", "udp", "esp", "icmpv6", "sctp"],
        "local_port": int | str,
        "remote_port": int | str,
        "spi": int,
        "tos": int | str,
        "flow_label": int,
        "destination_mac": str,
        "source_mac": str,
        "c_tag_vid": int,
        "s_tag_vid": int,
        "c_tag_pcp_dei": int,
        "s_tag_pcp_dei": int,
        "ethertype": int,
    },
    total=False,
)
TftParametersItemArgs = TypedDict(
    "TftParametersItemArgs", {"id": int, "contents": str | bytes}, total=False
)
TftArgs = TypedDict(
    "TftArgs",
    {
        "operation": Literal[
            "ignore",
            "create",
            "delete",
            "add-filters",
            "replace-filters",
            "delete-filters",
            "no-operation",
        ],
        "filters": Sequence[PacketFilterArgs | int],
        "parameters": Sequence[TftParametersItemArgs],
    },
    total=False,
)
CloseTestLoopScalingItemArgs = TypedDict(
    "CloseTestLoopScalingItemArgs", {"drb": int, "sdu_bits": int}, total=False
)
SendDataHeadersArgs = TypedDict(
    "SendDataHeadersArgs",
    {
        "source": str,
        "destination": str,
        "protocol": int | Literal["icmp", "tcp", "udp", "esp", "icmpv6", "sctp"],
        "tos": int,
        "flow_label": int,
        "source_port": int,
        "destination_port": int,
        "spi": int,
    },
    total=False,
)
Direction = Literal["uplink", "downlink"]


class Sms(Reply):
    id: int
    time: str
    imsi: str
    direction: Direction
    from_: str | None
    to: str | None
    text: str | None
    hex: str | None
    dcs: int
    pid: int
    source_port: int | None
    destination_port: int | None
    parts: int


class Event(Reply):
    seq: int
    time: str
    type: Literal["s1ap", "nas", "rrc", "state", "timer", "procedure", "rule", "data", "notice"]
    side: Side
    imsi: str | None
    enb: int | None
    ebi: int
    direction: Direction
    message: str
    hex: str
    fields: dict[str, Any] | None
    stream: int
    security_header: str | None
    count: int | None
    retransmission: int
    verified: bool
    discarded: bool
    machine: str
    from_: str | None
    to: str | None
    timer: str
    expiry: int
    last: bool
    procedure: ProcedureType
    id: int
    result: Result
    cause: Cause | None
    duration_ms: float
    rule: int
    action: str
    plane: str
    size: int
    kind: str
    level: Literal["debug", "info", "warning", "error"]
    text: str


class RuleMatch(Reply):
    imsi: str | None
    enb: int | None
    direction: Direction | None
    message: str | None
    fields: dict[str, Any] | None


class HeldMessage(Reply):
    id: int
    imsi: str | None
    enb: int | None
    direction: Direction
    message: str
    held_ms: float
    hex: str


class Rule(Reply):
    id: int
    side: Side
    match: RuleMatch
    action: Literal["reject", "drop", "delay", "duplicate", "corrupt-mac", "patch", "hold"]
    skip: int
    times: int | None
    probability: float
    cause: Cause | None
    back_off: str | None
    e_rabs: list[int] | None
    delay: str | None
    mac: Literal["nas", "autn", None]
    patch: dict[str, Any] | None
    matches: int
    hits: int
    held_count: int
    held: list[HeldMessage]


RuleRequestMatchArgs = TypedDict(
    "RuleRequestMatchArgs",
    {
        "imsi": str | None,
        "enb": int | None,
        "direction": Direction | None,
        "message": str | None,
        "fields": dict[str, Any] | None,
    },
    total=False,
)


class ReleaseHeldReply(Reply):
    count: int


class DropHeldReply(Reply):
    count: int


class BulkResultResults(Reply):
    success: int
    rejected: int
    timeout: int
    aborted: int


class BulkResultFailuresItem(Reply):
    result: Result
    cause: Cause | None
    detail: str | None
    count: int


class Latency(Reply):
    p50: float
    p90: float
    p95: float
    p99: float
    max: float
    mean: float


class BulkResult(Reply):
    count: int
    results: BulkResultResults
    failures: list[BulkResultFailuresItem]
    latency_ms: Latency | None
    unknown: int
    pending: int
    not_started: int
    duration_ms: float


class LoadChecksItem(Reply):
    name: str
    passed: bool
    text: str


class LoadPlanFlow(Reply):
    attach: int
    tau: int
    handover: int
    sms: int


class LoadPlanThresholds(Reply):
    max_failures: int
    max_failure_percent: float
    max_p99: str | None
    min_rate: int | None


class SimUeOptionsEdrx(Reply):
    cycle: int
    paging_time_window: int


class SimUeOptionsTimers(Reply):
    t3410: str | None
    t3402: str | None
    t3411: str | None
    t3417: str | None
    t3417ext: str | None
    t3417ext_mt: str | None
    t3418: str | None
    t3420: str | None
    t3421: str | None
    t3430: str | None
    t3440: str | None
    t3480: str | None
    t3481: str | None
    t3482: str | None
    t3492: str | None
    tc1m: str | None
    tr1m: str | None
    tram: str | None
    cell: str | None
    release: str | None
    reply: str | None


class SimUeOptions(Reply):
    algorithm: Literal["milenage", "xor", "tuak"]
    k: str
    opc: str
    op: str
    topc: str
    top: str
    res_bits: Literal[32, 64, 128, None]
    keccak_iterations: int | None
    usim: bool
    plmn: str | None
    imeisv: str | None
    ciphering: list[Literal["eea0", "eea1", "eea2", "eea3"]]
    integrity: list[Literal["eia0", "eia1", "eia2", "eia3"]]
    attach_type: Literal["eps", "combined", "emergency"]
    without_pdn: bool
    esm_information: bool
    low_priority: bool
    control_plane: bool
    sms_only: bool
    user_plane_too: bool
    extended_service_request: bool
    apn: str | None
    pdn_type: Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet"]
    pco: list[
        Literal[
            "dns-ipv4",
            "dns-ipv6",
            "ipcp",
            "pcscf-ipv4",
            "pcscf-ipv6",
            "address-by-nas",
            "dhcpv4",
            "bearer-control",
            "ipv4-mtu",
            "non-ip-mtu",
            "ethernet-mtu",
            "unstructured-mtu",
            "rate-control",
            "dns-security",
            "msisdn",
            "pap",
            "chap",
        ]
    ]
    extended_pco: bool
    user: str | None
    password: str | None
    dhcp: bool
    t3324: str | None
    t3412: str | None
    edrx: SimUeOptionsEdrx | None
    by_operator: bool
    off_switch: bool
    ims_deregistration: bool
    disconnect_pdns: Literal["no", "wait", "no-wait"]
    retries: bool
    keeps_context: bool
    user_plane_ciot: bool
    refuses_calls: bool
    dcnr: bool
    usage: Literal["no-voice", "voice-centric", "data-centric"]
    ims_pdn: str | None
    answer_delay: str | None
    faults: list[
        Literal[
            "sends-accept-alone",
            "sends-apn-in-clear",
            "hides-low-priority",
            "ignores-paging",
            "switches-off-silently",
            "detaches-when-deregistered",
            "detaches-without-power",
            "stays-on",
            "accepts-any-autn",
            "ignores-replayed-capabilities",
            "keeps-nas-count",
            "accepts-plain-when-secure",
            "ignores-wrong-mac",
            "refuses-emm-information",
            "keeps-identity",
            "loses-identity",
            "keeps-usim-valid",
            "keeps-usim-invalid",
            "halves-t3411",
            "skips-t3402",
            "ignores-given-t3402",
            "stays-detached",
            "stays-registered",
            "attaches-after-own-detach",
            "answers-paging-when-deregistered",
            "listens-when-off",
            "ignores-collisions",
            "ignores-load-balancing",
            "doubles-t3442",
            "ignores-t3346",
            "ignores-t3396",
            "keeps-t3396",
            "keeps-t3396-for-no-apn",
            "stops-every-t3396",
            "emergency-stops-t3396",
            "t3396-bars-emergency",
            "exceeds-apn-rate",
            "exceeds-exception-rate",
            "exceeds-serving-plmn-rate",
            "withholds-exception-data",
            "never-renews-rate",
            "keeps-old-apn-rate",
            "applies-small-data-rate",
            "forgets-wlan-offload",
            "forgets-mtus",
            "forgets-dns-security",
            "forgets-small-data-rate",
            "ignores-extended-pco",
            "accepts-any-pti",
            "accepts-bad-tft",
            "ignores-extended-qos",
            "takes-low-extended-rates",
            "forgets-dedicated-bearer",
            "keeps-deactivated-bearer",
            "keeps-request-for-lost-bearer",
            "repeats-esm-request-too-often",
            "ignores-esm-back-off",
            "ignores-filter-precedence",
            "discards-unmatched-data",
            "sends-unmatched-data",
            "accepts-unprotected",
            "wrong-establishment-cause",
            "never-sleeps",
            "ignores-test-mode",
            "stays-in-test-mode",
            "idle-ends-test-mode",
            "sends-data-in-test-mode",
            "no-address-in-test-mode",
            "checks-tft-in-test-mode",
            "loops-nothing",
            "swaps-loop-modes",
            "halves-loop-delay",
            "doubles-loop-delay",
            "keeps-loop-closed",
        ]
    ]
    radio_capability_size: int
    timers: SimUeOptionsTimers
    quiet: bool
    imsi: str
    enb: int
    sqn: int
    guti: str | None
    fail_deliveries: int
    by_imsi: bool
    force: bool


class LoadPlan(Reply):
    imsi: str
    ues: int
    shard: str
    enbs: int
    first_enb: int
    flow: str | LoadPlanFlow
    s1_handover: bool
    switch_off: bool
    rate: int | None
    ramp: str | None
    window: int
    rounds: int | None
    duration: str | None
    hold: str | None
    patience: str
    thresholds: LoadPlanThresholds
    ue: SimUeOptions


class LoadFlows(Reply):
    planned: int | None
    started: int
    succeeded: int
    failed: int
    pending: int
    not_started: int


class TallyResults(Reply):
    success: int
    rejected: int
    timeout: int
    aborted: int


class TallyFailuresItem(Reply):
    result: Result
    cause: Cause | None
    detail: str | None
    count: int


class Tally(Reply):
    histogram_us: dict[str, int]
    count: int
    results: TallyResults
    failures: list[TallyFailuresItem]
    latency_ms: Latency | None


class LoadSeriesItem(Reply):
    second: int
    flows: int
    procedures: int
    failures: int
    latency_ms: Latency | None


class Load(Reply):
    id: int
    state: Literal["connecting", "running", "done", "stopped", "failed"]
    passed: bool | None
    detail: str | None
    violations: list[str]
    checks: list[LoadChecksItem]
    start_unix_us: int
    lost_associations: int
    plan: LoadPlan
    duration_ms: float
    rate: float
    flows: LoadFlows
    procedures: dict[str, Tally]
    series: list[LoadSeriesItem]


LoadPlanFlowArgs = TypedDict(
    "LoadPlanFlowArgs",
    {
        "attach": int,
        "attach-detach": int,
        "attach-bearer-detach": int,
        "idle-service": int,
        "tau": int,
        "handover": int,
        "sms": int,
    },
    total=False,
)
LoadPlanThresholdsArgs = TypedDict(
    "LoadPlanThresholdsArgs",
    {
        "max_failures": int,
        "max_failure_percent": float,
        "max_p99": str | None,
        "min_rate": int | None,
    },
    total=False,
)
SimUeOptionsEdrxArgs = TypedDict(
    "SimUeOptionsEdrxArgs", {"cycle": int, "paging_time_window": int}, total=False
)
SimUeOptionsTimersArgs = TypedDict(
    "SimUeOptionsTimersArgs",
    {
        "t3410": str | None,
        "t3402": str | None,
        "t3411": str | None,
        "t3417": str | None,
        "t3417ext": str | None,
        "t3417ext_mt": str | None,
        "t3418": str | None,
        "t3420": str | None,
        "t3421": str | None,
        "t3430": str | None,
        "t3440": str | None,
        "t3480": str | None,
        "t3481": str | None,
        "t3482": str | None,
        "t3492": str | None,
        "tc1m": str | None,
        "tr1m": str | None,
        "tram": str | None,
        "cell": str | None,
        "release": str | None,
        "reply": str | None,
    },
    total=False,
)
SimUeOptionsArgs = TypedDict(
    "SimUeOptionsArgs",
    {
        "algorithm": Literal["milenage", "xor", "tuak"],
        "k": str | bytes,
        "opc": str | bytes,
        "op": str | bytes,
        "topc": str | bytes,
        "top": str | bytes,
        "res_bits": Literal[32, 64, 128, None],
        "keccak_iterations": int | None,
        "usim": bool,
        "plmn": str | None,
        "imeisv": str | None,
        "ciphering": Sequence[Literal["eea0", "eea1", "eea2", "eea3"]],
        "integrity": Sequence[Literal["eia0", "eia1", "eia2", "eia3"]],
        "attach_type": Literal["eps", "combined", "emergency"],
        "without_pdn": bool,
        "esm_information": bool,
        "low_priority": bool,
        "control_plane": bool,
        "sms_only": bool,
        "user_plane_too": bool,
        "extended_service_request": bool,
        "apn": str | None,
        "pdn_type": Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet"],
        "pco": Sequence[
            Literal[
                "dns-ipv4",
                "dns-ipv6",
                "ipcp",
                "pcscf-ipv4",
                "pcscf-ipv6",
                "address-by-nas",
                "dhcpv4",
                "bearer-control",
                "ipv4-mtu",
                "non-ip-mtu",
                "ethernet-mtu",
                "unstructured-mtu",
                "rate-control",
                "dns-security",
                "msisdn",
                "pap",
                "chap",
            ]
        ],
        "extended_pco": bool,
        "user": str | None,
        "password": str | None,
        "dhcp": bool,
        "t3324": str | None,
        "t3412": str | None,
        "edrx": SimUeOptionsEdrxArgs | None,
        "by_operator": bool,
        "off_switch": bool,
        "ims_deregistration": bool,
        "disconnect_pdns": Literal["no", "wait", "no-wait"],
        "retries": bool,
        "keeps_context": bool,
        "user_plane_ciot": bool,
        "refuses_calls": bool,
        "dcnr": bool,
        "usage": Literal["no-voice", "voice-centric", "data-centric"],
        "ims_pdn": str | None,
        "answer_delay": str | None,
        "faults": Sequence[
            Literal[
                "sends-accept-alone",
                "sends-apn-in-clear",
                "hides-low-priority",
                "ignores-paging",
                "switches-off-silently",
                "detaches-when-deregistered",
                "detaches-without-power",
                "stays-on",
                "accepts-any-autn",
                "ignores-replayed-capabilities",
                "keeps-nas-count",
                "accepts-plain-when-secure",
                "ignores-wrong-mac",
                "refuses-emm-information",
                "keeps-identity",
                "loses-identity",
                "keeps-usim-valid",
                "keeps-usim-invalid",
                "halves-t3411",
                "skips-t3402",
                "ignores-given-t3402",
                "stays-detached",
                "stays-registered",
                "attaches-after-own-detach",
                "answers-paging-when-deregistered",
                "listens-when-off",
                "ignores-collisions",
                "ignores-load-balancing",
                "doubles-t3442",
                "ignores-t3346",
                "ignores-t3396",
                "keeps-t3396",
                "keeps-t3396-for-no-apn",
                "stops-every-t3396",
                "emergency-stops-t3396",
                "t3396-bars-emergency",
                "exceeds-apn-rate",
                "exceeds-exception-rate",
                "exceeds-serving-plmn-rate",
                "withholds-exception-data",
                "never-renews-rate",
                "keeps-old-apn-rate",
                "applies-small-data-rate",
                "forgets-wlan-offload",
                "forgets-mtus",
                "forgets-dns-security",
                "forgets-small-data-rate",
                "ignores-extended-pco",
                "accepts-any-pti",
                "accepts-bad-tft",
                "ignores-extended-qos",
                "takes-low-extended-rates",
                "forgets-dedicated-bearer",
                "keeps-deactivated-bearer",
                "keeps-request-for-lost-bearer",
                "repeats-esm-request-too-often",
                "ignores-esm-back-off",
                "ignores-filter-precedence",
                "discards-unmatched-data",
                "sends-unmatched-data",
                "accepts-unprotected",
                "wrong-establishment-cause",
                "never-sleeps",
                "ignores-test-mode",
                "stays-in-test-mode",
                "idle-ends-test-mode",
                "sends-data-in-test-mode",
                "no-address-in-test-mode",
                "checks-tft-in-test-mode",
                "loops-nothing",
                "swaps-loop-modes",
                "halves-loop-delay",
                "doubles-loop-delay",
                "keeps-loop-closed",
            ]
        ],
        "radio_capability_size": int,
        "timers": SimUeOptionsTimersArgs,
        "quiet": bool,
        "imsi": str,
        "enb": int,
        "sqn": int,
        "guti": str | None,
        "fail_deliveries": int,
        "by_imsi": bool,
        "force": bool,
    },
    total=False,
)


class SimEnbMmesItem(Reply):
    state: Literal["down", "connecting", "setting-up", "ready"]
    name: str | None
    relative_capacity: int | None
    overloaded: bool
    cause: Cause | None
    connections: int


class SimEnb(Reply):
    id: int
    type: Literal["macro", "home", "short-macro", "long-macro"]
    name: str | None
    plmn: str
    plmns: list[str]
    tac: int
    nb_iot: bool
    voice_support: bool
    emergency_area: int | None
    ue_answers_first: bool
    ciphering: list[str]
    integrity: list[str]
    faults: list[str]
    ready: bool
    mmes: list[SimEnbMmesItem]
    pagings: int
    end_markers: int
    configuration_transfers: int


class SimBearerWlanOffload(Reply):
    eutran: bool
    utran: bool


class SimBearer(Reply):
    ebi: int
    linked_ebi: int | None
    state: Literal["active"]
    apn: str
    pdn_type: str | None
    ipv4: str | None
    ipv6: str | None
    ambr: Ambr
    emergency: bool
    control_plane_only: bool
    wlan_offload: SimBearerWlanOffload | None
    serving_plmn_rate: int | None
    msisdn: str | None
    pco: PcoSettings
    qos: Qos
    tft: list[PacketFilter]
    enb_teid: int | None
    uplink: Traffic
    downlink: Traffic


class SimUeSecurity(Reply):
    ciphering: str
    integrity: str
    ksi: int
    uplink_count: int
    downlink_count: int
    ncc: int


class SimUeConnection(Reply):
    mme: int
    profile_id: int | None
    trace_id: str | None
    reports_cell_changes: bool
    forbidden_tais: list[Tai]
    mme_ue_id: int | None
    enb_ue_id: int


class SimUePsm(Reply):
    t3324: str


class SimUeEdrx(Reply):
    cycle: str
    paging_time_window: str


class SimUeAttempts(Reply):
    attach: int


class SimUeUsimInvalid(Reply):
    eps: bool
    non_eps: bool


class SimUeForbidden(Reply):
    for_roaming: list[Tai]
    for_regional_service: list[Tai]
    plmns: list[str]
    plmns_for_eps: list[str]


class SimUeEsmBackOffsItem(Reply):
    procedure: ProcedureType
    plmn: str
    apn: str | None
    remaining: str


class SimUeT3396Item(Reply):
    apn: str | None
    remaining: str


class SimUeSms(Reply):
    memory_full: bool
    usim_response: str
    received: list[dict[str, Any]]


class SimUe(Reply):
    imsi: str
    switched_on: bool
    suspended: bool
    t3442: str | None
    emm_state: Literal[
        "deregistered",
        "registered-initiated",
        "registered",
        "deregistered-initiated",
        "tracking-area-updating-initiated",
        "service-request-initiated",
    ]
    ecm_state: EcmState
    guti: str | None
    test_mode: TestMode | None
    test_loop: TestMode | None
    bearers: list[SimBearer]
    security: SimUeSecurity | None
    enb: int | None
    tai: Tai | None
    tai_list: list[Tai]
    equivalent_plmns: list[str]
    emergency_numbers: list[str | EmergencyNumbersItem] | None
    connection: SimUeConnection | None
    t3412: str | None
    psm: SimUePsm | None
    edrx: SimUeEdrx | None
    power_saving: bool
    update_status: Literal["updated", "not-updated", "roaming-not-allowed"]
    attempts: SimUeAttempts
    usim_invalid: SimUeUsimInvalid
    forbidden: SimUeForbidden
    last_reject: Cause | None
    t3346: str | None
    esm_back_offs: list[SimUeEsmBackOffsItem]
    t3396: list[SimUeT3396Item]
    combined: bool
    emergency: bool
    control_plane: bool
    imeisv: str
    sqn: int
    sms: SimUeSms
    discarded_packets: int
    emm_information: dict[str, Any] | None
    options: SimUeOptions


class ReleaseSimHeldReply(Reply):
    count: int


class DropSimHeldReply(Reply):
    count: int
