# mypy: no-warn-return-any
"""Written by scripts/python-api from schemas/openapi.json. Do not edit."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

from . import types
from .resource import UNSET, Outcome, Resource


class Ue(Resource):
    def get(self) -> types.Ue:
        """One UE."""
        return self._call("GET ", locals())

    def wait_for(self, *, timeout: str = UNSET, **more: Any) -> types.Ue:
        """Wait until the UE's document holds the body."""
        return self._call("POST /wait timeout", locals())

    def list_bearers(self) -> list[types.Bearer]:
        """The UE's bearer contexts."""
        return self._call("GET /bearers cursor", locals())

    def add_bearer(
        self,
        *,
        ebi: int = UNSET,
        linked_ebi: int = UNSET,
        reference: int = UNSET,
        qos: types.QosRequestArgs = UNSET,
        arp: types.ArpArgs = UNSET,
        tft: Sequence[types.PacketFilterArgs] | types.TftArgs | str | bytes = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Activate a dedicated bearer."""
        return self._call("POST /bearers wait timeout", locals())

    def get_bearer(self, ebi: int) -> types.Bearer:
        """One bearer."""
        return self._call("GET /bearers/{ebi}", locals())

    def modify_bearer(
        self,
        ebi: int,
        *,
        qos: types.QosRequestArgs = UNSET,
        arp: types.ArpArgs = UNSET,
        ambr: types.AmbrRequestArgs = UNSET,
        tft: Sequence[types.PacketFilterArgs] | types.TftArgs | str | bytes = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Modify a bearer."""
        return self._call("PATCH /bearers/{ebi} wait timeout", locals())

    def delete_bearer(
        self,
        ebi: int,
        *,
        cause: int | str | dict[str, Any] = UNSET,
        back_off: str = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Deactivate a bearer."""
        return self._call("DELETE /bearers/{ebi} wait timeout", locals())

    def detach(
        self,
        *,
        type: Literal[
            "reattach-required", "reattach-not-required", "imsi", 0, 1, 2, 3, 4, 5, 6, 7
        ] = UNSET,
        cause: int | str | dict[str, Any] = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Detach the UE."""
        return self._call("POST /detach wait timeout", locals())

    def page(
        self,
        *,
        by_imsi: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Page the UE."""
        return self._call("POST /page wait timeout", locals())

    def release(
        self,
        *,
        cause: int | str | dict[str, Any] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Release the S1 connection."""
        return self._call("POST /release wait timeout", locals())

    def authenticate(
        self,
        *,
        release: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Authenticate, and take the new keys into use."""
        return self._call("POST /authenticate wait timeout", locals())

    def identify(
        self,
        *,
        type: Literal["imsi", "imei", "imeisv", "tmsi", 0, 1, 2, 3, 4, 5, 6, 7] = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Ask for an identity."""
        return self._call("POST /identify wait timeout", locals())

    def reallocate_guti(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Give the UE a new GUTI."""
        return self._call("POST /reallocate-guti wait timeout", locals())

    def modify_context(
        self,
        *,
        ue_ambr: types.AmbrRequestArgs = UNSET,
        profile_id: int = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Change the UE-AMBR or the profile id in the eNB."""
        return self._call("POST /modify-context wait timeout", locals())

    def match_capability(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Ask the eNB whether the UE's radio fits voice."""
        return self._call("POST /capability-match wait timeout", locals())

    def restrict(
        self,
        *,
        equivalent_plmns: Sequence[str] = UNSET,
        forbidden_tacs: Sequence[int] = UNSET,
        forbidden_lacs: Sequence[int] = UNSET,
        forbidden_rats: Literal[
            "all", "geran", "utran", "cdma2000", "geran-and-utran", "cdma2000-and-utran", None
        ] = UNSET,
        nr_restricted_in_eps: bool = UNSET,
        unlicensed_restricted: bool = UNSET,
        nr_restricted_in_5gs: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Give the UE a handover restriction list."""
        return self._call("POST /restrictions wait timeout", locals())

    def unrestrict(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Return to the configuration's handover restriction list."""
        return self._call("DELETE /restrictions wait timeout", locals())

    def report_location(
        self,
        *,
        report: Literal["direct", "cell-change", "stop"] = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Have the eNB report the UE's cell."""
        return self._call("POST /location wait timeout", locals())

    def start_trace(
        self,
        *,
        trace_id: str = UNSET,
        interfaces: int = UNSET,
        depth: Literal[
            "minimum",
            "medium",
            "maximum",
            "minimum-without-vendor-specific-extension",
            "medium-without-vendor-specific-extension",
            "maximum-without-vendor-specific-extension",
        ] = UNSET,
        collector: str = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Start a trace of the UE in the eNB."""
        return self._call("POST /trace wait timeout", locals())

    def stop_trace(
        self,
        *,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Deactivate the trace."""
        return self._call("DELETE /trace wait timeout", locals())

    def page_for_cs(
        self,
        *,
        by_imsi: bool = UNSET,
        caller: str = UNSET,
        fall_back: bool = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Announce a CS call."""
        return self._call("POST /cs-page wait timeout", locals())

    def fall_back(
        self,
        *,
        high_priority: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Give the eNB the CS Fallback Indicator."""
        return self._call("POST /cs-fallback wait timeout", locals())

    def send_emm_information(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Send the network's name and time."""
        return self._call("POST /emm-information wait timeout", locals())

    def send_nas(
        self,
        *,
        hex: str | bytes = UNSET,
        message: dict[str, Any] | str = UNSET,
        security_header: Literal[
            "plain", "integrity", "ciphered", "integrity-new", "ciphered-new", 0, 1, 2, 3, 4
        ] = UNSET,
        await_: str = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
        **more: Any,
    ) -> types.Procedure:
        """Send any NAS message."""
        return self._call("POST /nas wait timeout", locals())

    def activate_test_mode(
        self,
        *,
        mode: types.TestMode = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """ACTIVATE TEST MODE."""
        return self._call("POST /test-mode wait timeout", locals())

    def deactivate_test_mode(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """DEACTIVATE TEST MODE."""
        return self._call("DELETE /test-mode wait timeout", locals())

    def close_test_loop(
        self,
        *,
        mode: types.TestMode = UNSET,
        scaling: Sequence[types.CloseTestLoopScalingItemArgs] = UNSET,
        delay: str = UNSET,
        mbsfn_area: int = UNSET,
        mch: int = UNSET,
        logical_channel: int = UNSET,
        setup: str | bytes = UNSET,
        return_on_srb: bool = UNSET,
        repetitions: int = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """CLOSE UE TEST LOOP."""
        return self._call("POST /test-loop wait timeout", locals())

    def open_test_loop(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """OPEN UE TEST LOOP."""
        return self._call("DELETE /test-loop wait timeout", locals())

    def bring_to_state(
        self,
        *,
        state: Literal["1", "2", "2a", "3", "3a", "4"],
        mode: types.TestMode = UNSET,
        combined: types.Combined = UNSET,
        no_off_switch: bool = UNSET,
        virtual: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Bring a UE to a state of TS 36.508 4.5."""
        return self._call("POST /state wait timeout", locals())

    def run_postamble(
        self,
        *,
        from_: Literal["e1", "e2", "e2-t3440", "e3", "e4"] = UNSET,
        no_off_switch: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Run a postamble of TS 36.523-3 10.3."""
        return self._call("POST /postamble wait timeout", locals())

    def ping(
        self,
        *,
        count: int = UNSET,
        size: int = UNSET,
        ebi: int = UNSET,
        ipv6: bool = UNSET,
        source: str = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send echo requests, one after another."""
        return self._call("POST /ping wait timeout", locals())

    def send_data(
        self,
        *,
        hex: str | bytes,
        source_port: int = UNSET,
        destination_port: int = UNSET,
        headers: types.SendDataHeadersArgs = UNSET,
        await_reply: bool = UNSET,
        ebi: int = UNSET,
        ipv6: bool = UNSET,
        source: str = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send octets, on the user plane or the control plane."""
        return self._call("POST /data wait timeout", locals())

    def send_sms(
        self,
        *,
        from_: str = UNSET,
        text: str = UNSET,
        hex: str | bytes = UNSET,
        dcs: int = UNSET,
        pid: int = UNSET,
        source_port: int = UNSET,
        destination_port: int = UNSET,
        header: str | bytes = UNSET,
        validity: str = UNSET,
        tpdu: str | bytes = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send a short message to the UE."""
        return self._call("POST /sms wait timeout", locals())


class Enb(Resource):
    def get(self) -> types.Enb:
        """One eNB."""
        return self._call("GET ", locals())

    def reset(
        self,
        *,
        imsi: str = UNSET,
        cause: int | str | dict[str, Any] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send RESET."""
        return self._call("POST /reset wait timeout", locals())

    def overload(
        self,
        *,
        stop: bool = UNSET,
        action: Literal[
            "reject-non-emergency-mo-dt",
            "reject-rrc-cr-signalling",
            "permit-emergency-sessions-and-mobile-terminated-services-only",
            "permit-high-priority-sessions-and-mobile-terminated-services-only",
            "reject-delay-tolerant-access",
            "permit-high-priority-sessions-and-exception-reporting-and-mobile-terminated-services-only",
            "not-accept-mo-data-or-delay-tolerant-access-from-cp-ciot",
        ]
        | int = UNSET,
        reduction_percent: int = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send OVERLOAD START or STOP."""
        return self._call("POST /overload wait timeout", locals())

    def send_s1ap(
        self,
        *,
        hex: str | bytes = UNSET,
        message: dict[str, Any] | str = UNSET,
        imsi: str = UNSET,
        stream: int = UNSET,
        await_: str = UNSET,
        patience: str = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
        **more: Any,
    ) -> types.Procedure:
        """Send any S1AP message."""
        return self._call("POST /s1ap wait timeout", locals())


class SimUe(Resource):
    def get(self) -> types.SimUe:
        """One virtual UE."""
        return self._call("GET ", locals())

    def update(
        self,
        *,
        algorithm: Literal["milenage", "xor", "tuak"] = UNSET,
        k: str | bytes = UNSET,
        opc: str | bytes = UNSET,
        op: str | bytes = UNSET,
        topc: str | bytes = UNSET,
        top: str | bytes = UNSET,
        res_bits: Literal[32, 64, 128, None] = UNSET,
        keccak_iterations: int | None = UNSET,
        usim: bool = UNSET,
        plmn: str | None = UNSET,
        imeisv: str | None = UNSET,
        ciphering: Sequence[Literal["eea0", "eea1", "eea2", "eea3"]] = UNSET,
        integrity: Sequence[Literal["eia0", "eia1", "eia2", "eia3"]] = UNSET,
        attach_type: Literal["eps", "combined", "emergency"] = UNSET,
        without_pdn: bool = UNSET,
        esm_information: bool = UNSET,
        low_priority: bool = UNSET,
        control_plane: bool = UNSET,
        sms_only: bool = UNSET,
        user_plane_too: bool = UNSET,
        extended_service_request: bool = UNSET,
        apn: str | None = UNSET,
        pdn_type: Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet"] = UNSET,
        pco: Sequence[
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
        ] = UNSET,
        extended_pco: bool = UNSET,
        user: str | None = UNSET,
        password: str | None = UNSET,
        dhcp: bool = UNSET,
        t3324: str | None = UNSET,
        t3412: str | None = UNSET,
        edrx: types.SimUeOptionsEdrxArgs | None = UNSET,
        by_operator: bool = UNSET,
        off_switch: bool = UNSET,
        ims_deregistration: bool = UNSET,
        disconnect_pdns: Literal["no", "wait", "no-wait"] = UNSET,
        retries: bool = UNSET,
        keeps_context: bool = UNSET,
        user_plane_ciot: bool = UNSET,
        refuses_calls: bool = UNSET,
        dcnr: bool = UNSET,
        usage: Literal["no-voice", "voice-centric", "data-centric"] = UNSET,
        ims_pdn: str | None = UNSET,
        answer_delay: str | None = UNSET,
        faults: Sequence[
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
        ] = UNSET,
        radio_capability_size: int = UNSET,
        timers: types.SimUeOptionsTimersArgs = UNSET,
        quiet: bool = UNSET,
        imsi: str = UNSET,
        enb: int = UNSET,
        sqn: int = UNSET,
        guti: str | None = UNSET,
        fail_deliveries: int = UNSET,
        by_imsi: bool = UNSET,
        force: bool = UNSET,
    ) -> types.SimUe:
        """Change its options, or move it while it is idle."""
        return self._call("PATCH ", locals())

    def delete(self) -> None:
        """Remove it, as if it lost its power."""
        return self._call("DELETE ", locals())

    def attach(
        self,
        *,
        algorithm: Literal["milenage", "xor", "tuak"] = UNSET,
        k: str | bytes = UNSET,
        opc: str | bytes = UNSET,
        op: str | bytes = UNSET,
        topc: str | bytes = UNSET,
        top: str | bytes = UNSET,
        res_bits: Literal[32, 64, 128, None] = UNSET,
        keccak_iterations: int | None = UNSET,
        usim: bool = UNSET,
        plmn: str | None = UNSET,
        imeisv: str | None = UNSET,
        ciphering: Sequence[Literal["eea0", "eea1", "eea2", "eea3"]] = UNSET,
        integrity: Sequence[Literal["eia0", "eia1", "eia2", "eia3"]] = UNSET,
        attach_type: Literal["eps", "combined", "emergency"] = UNSET,
        without_pdn: bool = UNSET,
        esm_information: bool = UNSET,
        low_priority: bool = UNSET,
        control_plane: bool = UNSET,
        sms_only: bool = UNSET,
        user_plane_too: bool = UNSET,
        extended_service_request: bool = UNSET,
        apn: str | None = UNSET,
        pdn_type: Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet"] = UNSET,
        pco: Sequence[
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
        ] = UNSET,
        extended_pco: bool = UNSET,
        user: str | None = UNSET,
        password: str | None = UNSET,
        dhcp: bool = UNSET,
        t3324: str | None = UNSET,
        t3412: str | None = UNSET,
        edrx: types.SimUeOptionsEdrxArgs | None = UNSET,
        by_operator: bool = UNSET,
        off_switch: bool = UNSET,
        ims_deregistration: bool = UNSET,
        disconnect_pdns: Literal["no", "wait", "no-wait"] = UNSET,
        retries: bool = UNSET,
        keeps_context: bool = UNSET,
        user_plane_ciot: bool = UNSET,
        refuses_calls: bool = UNSET,
        dcnr: bool = UNSET,
        usage: Literal["no-voice", "voice-centric", "data-centric"] = UNSET,
        ims_pdn: str | None = UNSET,
        answer_delay: str | None = UNSET,
        faults: Sequence[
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
        ] = UNSET,
        radio_capability_size: int = UNSET,
        timers: types.SimUeOptionsTimersArgs = UNSET,
        quiet: bool = UNSET,
        imsi: str = UNSET,
        enb: int = UNSET,
        sqn: int = UNSET,
        guti: str | None = UNSET,
        fail_deliveries: int = UNSET,
        by_imsi: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Attach."""
        return self._call("POST /attach wait timeout", locals())

    def detach(
        self,
        *,
        type: Literal["eps", "imsi", "combined"] = UNSET,
        switch_off: bool = UNSET,
        remove_power: bool = UNSET,
        remove_usim: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Detach."""
        return self._call("POST /detach wait timeout", locals())

    def request_service(
        self,
        *,
        type: Literal["usual", "extended", "control-plane"] = UNSET,
        active: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Request service."""
        return self._call("POST /service-request wait timeout", locals())

    def update_tracking_area(
        self,
        *,
        enb: int = UNSET,
        tac: int = UNSET,
        plmn: str = UNSET,
        periodic: bool = UNSET,
        active: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Update the tracking area."""
        return self._call("POST /tau wait timeout", locals())

    def hand_over(
        self,
        *,
        enb: int = UNSET,
        tac: int = UNSET,
        type: Literal["x2", "s1"] = UNSET,
        cancel: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Hand over."""
        return self._call("POST /handover wait timeout", locals())

    def release(
        self,
        *,
        cause: int | str | dict[str, Any] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Have its eNB request the release."""
        return self._call("POST /release wait timeout", locals())

    def suspend(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Have the eNB suspend the UE's connection."""
        return self._call("POST /suspend wait timeout", locals())

    def resume(
        self,
        *,
        failed_e_rabs: Sequence[int] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Resume the suspended connection."""
        return self._call("POST /resume wait timeout", locals())

    def call(
        self,
        *,
        emergency: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Start a CS call."""
        return self._call("POST /call wait timeout", locals())

    def release_erab(
        self,
        ebi: int,
        *,
        cause: int | str | dict[str, Any] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send E-RAB Release Indication."""
        return self._call("POST /e-rabs/{ebi}/release wait timeout", locals())

    def modify_erab(
        self, ebi: int, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Move a downlink tunnel, by E-RAB Modification Indication."""
        return self._call("POST /e-rabs/{ebi}/modify wait timeout", locals())

    def send_nas(
        self,
        *,
        hex: str | bytes = UNSET,
        message: dict[str, Any] | str = UNSET,
        security_header: Literal[
            "plain", "integrity", "ciphered", "integrity-new", "ciphered-new", 0, 1, 2, 3, 4
        ] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
        **more: Any,
    ) -> types.Procedure:
        """Send any NAS message."""
        return self._call("POST /nas wait timeout", locals())

    def connect_pdn(
        self,
        *,
        apn: str | None = UNSET,
        pdn_type: Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet"] = UNSET,
        pco: Sequence[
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
        ] = UNSET,
        extended_pco: bool = UNSET,
        user: str | None = UNSET,
        password: str | None = UNSET,
        dhcp: bool = UNSET,
        emergency: bool = UNSET,
        handover: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Ask for a further PDN connection."""
        return self._call("POST /pdns wait timeout", locals())

    def disconnect_pdn(
        self,
        ebi: int,
        *,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Disconnect a PDN connection."""
        return self._call("DELETE /pdns/{ebi} wait timeout", locals())

    def allocate_resources(
        self,
        *,
        linked_ebi: int = UNSET,
        qos: types.QosRequestArgs,
        tft: Sequence[types.PacketFilterArgs] | types.TftArgs | str | bytes,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Request bearer resources."""
        return self._call("POST /bearers wait timeout", locals())

    def modify_resources(
        self,
        ebi: int,
        *,
        qos: types.QosRequestArgs = UNSET,
        tft: Sequence[types.PacketFilterArgs] | types.TftArgs | str | bytes = UNSET,
        cause: int | str | dict[str, Any] = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Request a change of bearer resources."""
        return self._call("PATCH /bearers/{ebi} wait timeout", locals())

    def release_resources(
        self, ebi: int, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Give back all the bearer's packet filters."""
        return self._call("DELETE /bearers/{ebi} wait timeout", locals())

    def drop_bearer(self, ebi: int) -> None:
        """Deactivate a bearer without signalling."""
        return self._call("POST /bearers/{ebi}/drop", locals())

    def ping(
        self,
        *,
        count: int = UNSET,
        size: int = UNSET,
        ebi: int = UNSET,
        destination: str = UNSET,
        ipv6: bool = UNSET,
        exception: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Ping from the UE."""
        return self._call("POST /ping wait timeout", locals())

    def send_sms(
        self,
        *,
        to: str = UNSET,
        status_report: bool = UNSET,
        text: str = UNSET,
        hex: str | bytes = UNSET,
        dcs: int = UNSET,
        pid: int = UNSET,
        source_port: int = UNSET,
        destination_port: int = UNSET,
        header: str | bytes = UNSET,
        validity: str = UNSET,
        tpdu: str | bytes = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send a short message."""
        return self._call("POST /sms wait timeout", locals())

    def configure_sms(
        self, *, memory_full: bool = UNSET, usim_response: str | bytes = UNSET
    ) -> None:
        """Say how it takes short messages."""
        return self._call("PATCH /sms", locals())

    def delete_sms(self) -> None:
        """Delete the short messages that it has received, which also frees its memory."""
        return self._call("DELETE /sms", locals())

    def send_data(
        self,
        *,
        hex: str | bytes,
        source_port: int = UNSET,
        destination_port: int = UNSET,
        release_assistance: Literal["no-further-data", "one-downlink"] = UNSET,
        ebi: int = UNSET,
        destination: str = UNSET,
        ipv6: bool = UNSET,
        exception: bool = UNSET,
        force: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send uplink data."""
        return self._call("POST /data wait timeout", locals())


class SimEnb(Resource):
    def get(self) -> types.SimEnb:
        """One virtual eNB."""
        return self._call("GET ", locals())

    def update(
        self,
        *,
        id: int = UNSET,
        type: Literal["macro", "home", "short-macro", "long-macro"] = UNSET,
        name: str | None = UNSET,
        plmn: str = UNSET,
        plmns: Sequence[str] = UNSET,
        tac: int = UNSET,
        nb_iot: bool = UNSET,
        voice_support: bool = UNSET,
        emergency_area: int | None = UNSET,
        ue_answers_first: bool = UNSET,
        ciphering: Sequence[Literal["eea0", "eea1", "eea2", "eea3"]] = UNSET,
        integrity: Sequence[Literal["eia0", "eia1", "eia2", "eia3"]] = UNSET,
        faults: Sequence[
            Literal[
                "admits-bad-e-rabs",
                "fails-e-rabs-together",
                "replaces-active-e-rab",
                "keeps-e-rabs",
                "keeps-contexts",
                "resets-everything",
                "ignores-algorithms",
                "ignores-time-to-wait",
                "pages-everywhere",
                "sheds-everything",
                "ignores-reject",
                "ignores-notify",
                "rejects-ignore",
                "ignores-mme-id",
                "answers-error-indication",
            ]
        ] = UNSET,
        timeout: str = UNSET,
    ) -> types.SimEnb:
        """Change it, by eNB Configuration Update."""
        return self._call("PATCH  timeout", locals())

    def delete(self) -> None:
        """Remove it."""
        return self._call("DELETE ", locals())

    def restart(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Drop its associations, and set S1 up again."""
        return self._call("POST /restart wait timeout", locals())

    def reset(
        self,
        *,
        imsi: str = UNSET,
        imsis: Sequence[str] = UNSET,
        cause: int | str | dict[str, Any] = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Send Reset."""
        return self._call("POST /reset wait timeout", locals())

    def transfer_configuration(
        self, *, enb: int, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Ask another virtual eNB for its X2 address, through the MME."""
        return self._call("POST /configuration-transfer wait timeout", locals())

    def list_warnings(self) -> list[dict[str, Any]]:
        """The warnings that it holds."""
        return self._call("GET /warnings cursor", locals())

    def restart_pws(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Lose its warnings, and send PWS RESTART INDICATION."""
        return self._call("POST /pws-restart wait timeout", locals())

    def fail_pws(
        self, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Lose its warnings, take none until a restart, and send PWS FAILURE INDICATION."""
        return self._call("POST /pws-failure wait timeout", locals())

    def send_s1ap(
        self,
        *,
        hex: str | bytes = UNSET,
        message: dict[str, Any] | str = UNSET,
        stream: int = UNSET,
        mme: int = UNSET,
        **more: Any,
    ) -> None:
        """Send any S1AP message."""
        return self._call("POST /s1ap", locals())


class Bench(Resource):
    def get_health(self) -> types.GetHealthReply:
        """Whether the process lives."""
        return self._call("GET /healthz", locals())

    def get_readiness(self) -> types.GetReadinessReply:
        """Whether it takes requests."""
        return self._call("GET /readyz", locals())

    def get_status(self) -> types.Status:
        """Counts, address pools and transports."""
        return self._call("GET /v1/status", locals())

    def get_open_api(self) -> dict[str, Any]:
        """This document."""
        return self._call("GET /v1/openapi.json", locals())

    def reset(self, *, forget_stored: bool = UNSET) -> types.Status:
        """Go back to the state at start-up."""
        return self._call("POST /v1/reset", locals())

    def advance_clock(self, *, by: str) -> types.AdvanceClockReply:
        """Move protocol time on."""
        return self._call("POST /v1/clock/advance", locals())

    def get_config(self) -> types.Config:
        """The configuration."""
        return self._call("GET /v1/config", locals())

    def patch_config(
        self,
        *,
        profile: Literal["default", "ts-36.508"] | None = UNSET,
        force: bool | None = UNSET,
        judge: bool | None = UNSET,
        name: str | None = UNSET,
        plmn: str | None = UNSET,
        plmns: Sequence[str] | None = UNSET,
        equivalent_plmns: Sequence[str] | None = UNSET,
        mme_group: int | None = UNSET,
        mme_code: int | None = UNSET,
        relative_capacity: int | None = UNSET,
        lac: int | None = UNSET,
        tacs: Sequence[int] | None = UNSET,
        tai_list: Sequence[int] | None = UNSET,
        loose_targets: bool | None = UNSET,
        s1u_address: str | None = UNSET,
        gtpu_follow_uplink: bool | None = UNSET,
        security: types.ConfigPatchSecurityArgs | None = UNSET,
        attach: types.ConfigPatchAttachArgs | None = UNSET,
        unknown_subscriber_cause: int | str | dict[str, Any] | None = UNSET,
        emergency: Literal["anyone", "authenticated", "off"] | None = UNSET,
        emergency_numbers: Sequence[str | types.EmergencyNumbersItemArgs] | None = UNSET,
        barred_imeis: Sequence[str] | None = UNSET,
        ims_voice: bool | None = UNSET,
        tau_reallocates_guti: bool | None = UNSET,
        paging_retransmissions: int | None = UNSET,
        ue_ambr: types.ConfigPatchUeAmbrArgs | None = UNSET,
        restrictions: types.ConfigPatchRestrictionsArgs | None = UNSET,
        cs_fallback: types.ConfigPatchCsFallbackArgs | None = UNSET,
        emm_information: types.ConfigPatchEmmInformationArgs | None = UNSET,
        iot: types.ConfigPatchIotArgs | None = UNSET,
        congestion: types.ConfigPatchCongestionArgs | None = UNSET,
        sms: types.ConfigPatchSmsArgs | None = UNSET,
        limits: types.ConfigPatchLimitsArgs | None = UNSET,
        timers: types.ConfigPatchTimersArgs | None = UNSET,
        apns: Sequence[types.ApnRequestArgs] | None = UNSET,
    ) -> types.Config:
        """Change it by a JSON merge patch."""
        return self._call("PATCH /v1/config", locals())

    def list_subscribers(self) -> list[types.Subscriber]:
        """Single subscribers and ranges."""
        return self._call("GET /v1/subscribers cursor", locals())

    def add_subscribers(
        self,
        document: types.SubscriberRequestArgs
        | Sequence[types.SubscriberRequestArgs]
        | Path
        | str
        | bytes,
    ) -> types.Subscriber | types.AddSubscribersReply:
        """Add one entry, or a list of them."""
        return self._call("POST /v1/subscribers", locals())

    def get_subscriber(self, imsi: str, *, range: bool = UNSET) -> types.Subscriber:
        """What serves this IMSI, with its own SQN."""
        return self._call("GET /v1/subscribers/{imsi} range", locals())

    def patch_subscriber(
        self,
        imsi: str,
        *,
        count: int = UNSET,
        msisdn: str | None = UNSET,
        algorithm: Literal["milenage", "xor", "tuak"] = UNSET,
        k: str = UNSET,
        opc: str = UNSET,
        op: str = UNSET,
        topc: str = UNSET,
        top: str = UNSET,
        res_bits: Literal[32, 64, 128, None] = UNSET,
        keccak_iterations: int | None = UNSET,
        amf: str | int = UNSET,
        sqn: int | str = UNSET,
        qci: int | None = UNSET,
        apns: Sequence[str | types.SubscriberRequestApnsItemArgs] = UNSET,
        attach: types.AttachPolicyArgs = UNSET,
        range: bool = UNSET,
    ) -> types.Subscriber:
        """Change an entry."""
        return self._call("PATCH /v1/subscribers/{imsi} range", locals())

    def delete_subscriber(self, imsi: str, *, range: bool = UNSET) -> None:
        """Remove an entry."""
        return self._call("DELETE /v1/subscribers/{imsi} range", locals())

    def list_enbs(self) -> list[types.Enb]:
        """The eNBs that have done S1 Setup."""
        return self._call("GET /v1/enbs cursor", locals())

    def list_warnings(self) -> list[types.Warning]:
        """The public warnings, oldest first."""
        return self._call("GET /v1/warnings cursor", locals())

    def write_warning(
        self,
        *,
        message_id: int,
        text: str = UNSET,
        contents: str | bytes = UNSET,
        dcs: int = UNSET,
        warning_type: types.WarningTypeArgs | None = UNSET,
        area: types.WarningAreaArgs | None = UNSET,
        serial_number: int = UNSET,
        replaces: int = UNSET,
        repetition_period: int = UNSET,
        broadcasts: int = UNSET,
        concurrent: bool = UNSET,
        wait: bool = True,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Procedure:
        """Have eNBs broadcast an ETWS or CMAS warning."""
        return self._call("POST /v1/warnings wait timeout", locals())

    def get_warning(self, id: int) -> types.Warning:
        """One warning."""
        return self._call("GET /v1/warnings/{id}", locals())

    def kill_warning(
        self, id: int, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """Stop a warning's broadcast, and forget it."""
        return self._call("DELETE /v1/warnings/{id} wait timeout", locals())

    def list_ues(
        self,
        *,
        imsi: str = UNSET,
        emm_state: types.EmmState = UNSET,
        ecm_state: types.EcmState = UNSET,
        enb: int = UNSET,
    ) -> list[types.Ue]:
        """The MME's UE contexts."""
        return self._call("GET /v1/ues imsi emm_state ecm_state enb cursor", locals())

    def list_sms(
        self,
        *,
        imsi: str = UNSET,
        direction: types.Direction = UNSET,
        after: int = UNSET,
        timeout: str = UNSET,
    ) -> list[types.Sms]:
        """The whole messages that UEs have sent or acknowledged, the oldest first."""
        return self._call("GET /v1/sms imsi direction after timeout cursor", locals())

    def list_procedures(
        self,
        *,
        imsi: str = UNSET,
        type: types.ProcedureType = UNSET,
        result: types.Result = UNSET,
        side: types.Side = UNSET,
    ) -> list[types.Procedure]:
        """Pending and recent procedures, the oldest first."""
        return self._call("GET /v1/procedures imsi type result side cursor", locals())

    def get_procedure(
        self, id: int, *, wait: bool = True, timeout: str = UNSET, expect: Outcome = "success"
    ) -> types.Procedure:
        """One procedure, once it has ended."""
        return self._call("GET /v1/procedures/{id} wait timeout", locals())

    def list_events(
        self,
        *,
        after: int = UNSET,
        last: int = UNSET,
        imsi: str = UNSET,
        enb: int = UNSET,
        type: str = UNSET,
        side: Literal["mme", "sim", "both"] = UNSET,
        direction: types.Direction = UNSET,
        message: str = UNSET,
        fields: str = UNSET,
        timeout: str = UNSET,
    ) -> list[types.Event]:
        """The journal, in pages."""
        return self._call(
            "GET /v1/events after last imsi enb type side direction message fields timeout "
            "cursor",
            locals(),
        )

    def get_metrics(self) -> str:
        """Metrics in Prometheus's text form."""
        return self._call("GET /metrics", locals())

    def list_rules(self) -> list[types.Rule]:
        """The rules, in the order in which they are tried."""
        return self._call("GET /v1/rules cursor", locals())

    def add_rule(
        self,
        *,
        side: types.Side = UNSET,
        match: types.RuleRequestMatchArgs = UNSET,
        action: Literal["reject", "drop", "delay", "duplicate", "corrupt-mac", "patch", "hold"],
        skip: int = UNSET,
        times: int | None = UNSET,
        probability: float = UNSET,
        cause: int | str | dict[str, Any] = UNSET,
        back_off: str | None = UNSET,
        e_rabs: Sequence[int] | None = UNSET,
        delay: str | None = UNSET,
        mac: Literal["nas", "autn", None] = UNSET,
        patch: dict[str, Any] | None = UNSET,
    ) -> types.Rule:
        """Add a rule."""
        return self._call("POST /v1/rules", locals())

    def delete_rules(self) -> None:
        """Remove every rule."""
        return self._call("DELETE /v1/rules", locals())

    def get_rule(self, id: int) -> types.Rule:
        """One rule, with its hits."""
        return self._call("GET /v1/rules/{id}", locals())

    def delete_rule(self, id: int) -> None:
        """Remove it, and let go what it holds."""
        return self._call("DELETE /v1/rules/{id}", locals())

    def list_held(self, id: int) -> list[types.HeldMessage]:
        """The messages that it holds."""
        return self._call("GET /v1/rules/{id}/held cursor", locals())

    def release_held(self, id: int) -> types.ReleaseHeldReply:
        """Let held messages go on."""
        return self._call("POST /v1/rules/{id}/release", locals())

    def drop_held(self, id: int) -> types.DropHeldReply:
        """Drop held messages."""
        return self._call("POST /v1/rules/{id}/drop", locals())

    def activate_bearers(
        self,
        *,
        imsi: str,
        count: int,
        window: int = UNSET,
        body: dict[str, Any] = UNSET,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.BulkResult:
        """Activate a dedicated bearer on a range of UEs."""
        return self._call("POST /v1/bulk/bearers timeout", locals())

    def page_ues(
        self,
        *,
        imsi: str,
        count: int,
        window: int = UNSET,
        body: dict[str, Any] = UNSET,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.BulkResult:
        """Page a range of UEs."""
        return self._call("POST /v1/bulk/page timeout", locals())

    def release_ues(
        self,
        *,
        imsi: str,
        count: int,
        window: int = UNSET,
        body: dict[str, Any] = UNSET,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.BulkResult:
        """Release a range of UEs."""
        return self._call("POST /v1/bulk/release timeout", locals())

    def detach_ues(
        self,
        *,
        imsi: str,
        count: int,
        window: int = UNSET,
        body: dict[str, Any] = UNSET,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.BulkResult:
        """Detach a range of UEs."""
        return self._call("POST /v1/bulk/detach timeout", locals())

    def list_loads(self) -> list[types.Load]:
        """The last 32 loads."""
        return self._call("GET /v1/sim/loads cursor", locals())

    def start_load(
        self,
        *,
        imsi: str = UNSET,
        ues: int = UNSET,
        shard: str = UNSET,
        enbs: int = UNSET,
        first_enb: int = UNSET,
        flow: str | types.LoadPlanFlowArgs = UNSET,
        s1_handover: bool = UNSET,
        switch_off: bool = UNSET,
        rate: int | None = UNSET,
        ramp: str | None = UNSET,
        window: int = UNSET,
        rounds: int | None = UNSET,
        duration: str | None = UNSET,
        hold: str | None = UNSET,
        patience: str = UNSET,
        thresholds: types.LoadPlanThresholdsArgs = UNSET,
        ue: types.SimUeOptionsArgs = UNSET,
        wait: bool = False,
        timeout: str = UNSET,
        expect: Outcome = "success",
    ) -> types.Load:
        """Start a load."""
        return self._call("POST /v1/sim/loads wait timeout", locals())

    def get_load(
        self,
        id: int,
        *,
        wait: bool = False,
        timeout: str = UNSET,
        from_: int = UNSET,
        expect: Outcome = "success",
    ) -> types.Load:
        """A load's counts so far."""
        return self._call("GET /v1/sim/loads/{id} wait timeout from", locals())

    def delete_load(self, id: int) -> None:
        """Stop it at once, and forget it."""
        return self._call("DELETE /v1/sim/loads/{id}", locals())

    def stop_load(self, id: int) -> types.Load:
        """Stop it, and keep its report."""
        return self._call("POST /v1/sim/loads/{id}/stop", locals())

    def list_sim_enbs(self) -> list[types.SimEnb]:
        """The virtual eNBs."""
        return self._call("GET /v1/sim/enbs cursor", locals())

    def add_sim_enb(
        self,
        *,
        id: int = UNSET,
        type: Literal["macro", "home", "short-macro", "long-macro"] = UNSET,
        name: str | None = UNSET,
        plmn: str = UNSET,
        plmns: Sequence[str] = UNSET,
        tac: int = UNSET,
        nb_iot: bool = UNSET,
        voice_support: bool = UNSET,
        emergency_area: int | None = UNSET,
        ue_answers_first: bool = UNSET,
        ciphering: Sequence[Literal["eea0", "eea1", "eea2", "eea3"]] = UNSET,
        integrity: Sequence[Literal["eia0", "eia1", "eia2", "eia3"]] = UNSET,
        faults: Sequence[
            Literal[
                "admits-bad-e-rabs",
                "fails-e-rabs-together",
                "replaces-active-e-rab",
                "keeps-e-rabs",
                "keeps-contexts",
                "resets-everything",
                "ignores-algorithms",
                "ignores-time-to-wait",
                "pages-everywhere",
                "sheds-everything",
                "ignores-reject",
                "ignores-notify",
                "rejects-ignore",
                "ignores-mme-id",
                "answers-error-indication",
            ]
        ] = UNSET,
        timeout: str = UNSET,
    ) -> types.SimEnb:
        """Add a virtual eNB."""
        return self._call("POST /v1/sim/enbs timeout", locals())

    def list_sim_ues(self) -> list[types.SimUe]:
        """The virtual UEs."""
        return self._call("GET /v1/sim/ues cursor", locals())

    def add_sim_ue(
        self,
        *,
        algorithm: Literal["milenage", "xor", "tuak"] = UNSET,
        k: str | bytes = UNSET,
        opc: str | bytes = UNSET,
        op: str | bytes = UNSET,
        topc: str | bytes = UNSET,
        top: str | bytes = UNSET,
        res_bits: Literal[32, 64, 128, None] = UNSET,
        keccak_iterations: int | None = UNSET,
        usim: bool = UNSET,
        plmn: str | None = UNSET,
        imeisv: str | None = UNSET,
        ciphering: Sequence[Literal["eea0", "eea1", "eea2", "eea3"]] = UNSET,
        integrity: Sequence[Literal["eia0", "eia1", "eia2", "eia3"]] = UNSET,
        attach_type: Literal["eps", "combined", "emergency"] = UNSET,
        without_pdn: bool = UNSET,
        esm_information: bool = UNSET,
        low_priority: bool = UNSET,
        control_plane: bool = UNSET,
        sms_only: bool = UNSET,
        user_plane_too: bool = UNSET,
        extended_service_request: bool = UNSET,
        apn: str | None = UNSET,
        pdn_type: Literal["ipv4", "ipv6", "ipv4v6", "non-ip", "ethernet"] = UNSET,
        pco: Sequence[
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
        ] = UNSET,
        extended_pco: bool = UNSET,
        user: str | None = UNSET,
        password: str | None = UNSET,
        dhcp: bool = UNSET,
        t3324: str | None = UNSET,
        t3412: str | None = UNSET,
        edrx: types.SimUeOptionsEdrxArgs | None = UNSET,
        by_operator: bool = UNSET,
        off_switch: bool = UNSET,
        ims_deregistration: bool = UNSET,
        disconnect_pdns: Literal["no", "wait", "no-wait"] = UNSET,
        retries: bool = UNSET,
        keeps_context: bool = UNSET,
        user_plane_ciot: bool = UNSET,
        refuses_calls: bool = UNSET,
        dcnr: bool = UNSET,
        usage: Literal["no-voice", "voice-centric", "data-centric"] = UNSET,
        ims_pdn: str | None = UNSET,
        answer_delay: str | None = UNSET,
        faults: Sequence[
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
        ] = UNSET,
        radio_capability_size: int = UNSET,
        timers: types.SimUeOptionsTimersArgs = UNSET,
        quiet: bool = UNSET,
        imsi: str,
        enb: int = UNSET,
        sqn: int = UNSET,
        guti: str | None = UNSET,
        fail_deliveries: int = UNSET,
        by_imsi: bool = UNSET,
        force: bool = UNSET,
    ) -> types.SimUe:
        """Add a virtual UE, switched off."""
        return self._call("POST /v1/sim/ues", locals())

    def list_sim_rules(self) -> list[types.Rule]:
        """The rules of the virtual side, in the order in which they are tried."""
        return self._call("GET /v1/sim/rules cursor", locals())

    def add_sim_rule(
        self,
        *,
        side: types.Side = UNSET,
        match: types.RuleRequestMatchArgs = UNSET,
        action: Literal["reject", "drop", "delay", "duplicate", "corrupt-mac", "patch", "hold"],
        skip: int = UNSET,
        times: int | None = UNSET,
        probability: float = UNSET,
        cause: int | str | dict[str, Any] = UNSET,
        back_off: str | None = UNSET,
        e_rabs: Sequence[int] | None = UNSET,
        delay: str | None = UNSET,
        mac: Literal["nas", "autn", None] = UNSET,
        patch: dict[str, Any] | None = UNSET,
    ) -> types.Rule:
        """Add a rule of the virtual side."""
        return self._call("POST /v1/sim/rules", locals())

    def delete_sim_rules(self) -> None:
        """Remove every rule of the virtual side."""
        return self._call("DELETE /v1/sim/rules", locals())

    def get_sim_rule(self, id: int) -> types.Rule:
        """One rule of the virtual side, with its hits."""
        return self._call("GET /v1/sim/rules/{id}", locals())

    def delete_sim_rule(self, id: int) -> None:
        """Remove it, and let go what it holds."""
        return self._call("DELETE /v1/sim/rules/{id}", locals())

    def list_sim_held(self, id: int) -> list[types.HeldMessage]:
        """The messages that it holds."""
        return self._call("GET /v1/sim/rules/{id}/held cursor", locals())

    def release_sim_held(self, id: int) -> types.ReleaseSimHeldReply:
        """Let held messages go on."""
        return self._call("POST /v1/sim/rules/{id}/release", locals())

    def drop_sim_held(self, id: int) -> types.DropSimHeldReply:
        """Drop held messages."""
        return self._call("POST /v1/sim/rules/{id}/drop", locals())
