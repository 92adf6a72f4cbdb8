/* The ESM messages, TS 24.301 8.3. */
#include "nas/tables.h"

#define PDP(format, iei, member, type) ROW("pdp_" #member, pdp.member, type, format, iei, 0x0f, 0)

/* clang-format off */

/* 8.3.4 and 8.3.11 */
#define BODY struct nas_esm_accept
static const struct nas_field accept[] = {
    TLV(0x27, pco, pco),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.1 and 8.3.16 */
static const struct nas_field accept_with_nbifom[] = {
    TLV(0x27, pco, pco),
    TLV(0x33, nbifom, octets),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.5 and 8.3.21 */
#undef BODY
#define BODY struct nas_esm_reject
static const struct nas_field reject[] = {
    V(cause, esm_cause),
    TLV(0x27, pco, pco),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.2 and 8.3.17 */
static const struct nas_field reject_with_nbifom[] = {
    V(cause, esm_cause),
    TLV(0x27, pco, pco),
    TLV(0x33, nbifom, octets),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.7, 8.3.9 and 8.3.19 */
static const struct nas_field reject_with_back_off[] = {
    V(cause, esm_cause),
    TLV(0x27, pco, pco),
    TLV(0x37, back_off, timer_3),
    TLV(0x6b, re_attempt, re_attempt),
    TLV(0x33, nbifom, octets),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.3 */
#undef BODY
#define BODY struct nas_activate_dedicated_bearer_request
static const struct nas_field activate_dedicated_bearer_request[] = {
    BITS(0x0f, linked_ebi, u8),
    LV(qos, qos),
    LV(tft, tft),
    PDP(TLV, 0x5d, transaction_id, octets),
    PDP(TLV, 0x30, qos, octets),
    PDP(TV, 0x32, llc_sapi, u8),
    PDP(TV_HALF, 0x80, radio_priority, u8),
    PDP(TLV, 0x34, packet_flow_id, u8),
    TLV(0x27, pco, pco),
    TV_HALF(0xc0, wlan_offload, wlan_offload),
    TLV(0x33, nbifom, octets),
    TLV_E(0x7b, epco, pco),
    TLV(0x5c, extended_qos, extended_qos),
};

/* 8.3.6 */
#undef BODY
#define BODY struct nas_activate_default_bearer_request
static const struct nas_field activate_default_bearer_request[] = {
    LV(qos, qos),
    LV(apn, apn),
    LV(address, pdn_address),
    PDP(TLV, 0x5d, transaction_id, octets),
    PDP(TLV, 0x30, qos, octets),
    PDP(TV, 0x32, llc_sapi, u8),
    PDP(TV_HALF, 0x80, radio_priority, u8),
    PDP(TLV, 0x34, packet_flow_id, u8),
    TLV(0x5e, apn_ambr, ambr),
    TV(0x58, cause, esm_cause),
    TLV(0x27, pco, pco),
    TV_HALF(0xb0, connectivity_type, u8),
    TV_HALF(0xc0, wlan_offload, wlan_offload),
    TLV(0x33, nbifom, octets),
    TLV(0x66, header_compression, octets),
    TV_HALF(0x90, control_plane_only, flag),
    TLV_E(0x7b, epco, pco),
    TLV(0x6e, serving_plmn_rate_control, u16),
    TLV(0x5f, extended_apn_ambr, extended_ambr),
};

/* 8.3.8 */
#undef BODY
#define BODY struct nas_bearer_resource_request
static const struct nas_field bearer_resource_allocation_request[] = {
    BITS(0x0f, linked_ebi, u8),
    LV(tft, tft),
    LV(qos, qos),
    TLV(0x27, pco, pco),
    TV_HALF(0xc0, device_properties, device_properties),
    TLV(0x33, nbifom, octets),
    TLV_E(0x7b, epco, pco),
    TLV(0x5c, extended_qos, extended_qos),
};

/* 8.3.10 */
static const struct nas_field bearer_resource_modification_request[] = {
    BITS(0x0f, linked_ebi, u8),
    LV(tft, tft),
    TLV(0x5b, qos, qos),
    TV(0x58, cause, esm_cause),
    TLV(0x27, pco, pco),
    TV_HALF(0xc0, device_properties, device_properties),
    TLV(0x33, nbifom, octets),
    TLV(0x66, header_compression, octets),
    TLV_E(0x7b, epco, pco),
    TLV(0x5c, extended_qos, extended_qos),
};

/* 8.3.12 */
#undef BODY
#define BODY struct nas_deactivate_bearer_request
static const struct nas_field deactivate_bearer_request[] = {
    V(cause, esm_cause),
    TLV(0x27, pco, pco),
    TLV(0x37, t3396, timer_3),
    TV_HALF(0xc0, wlan_offload, wlan_offload),
    TLV(0x33, nbifom, octets),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.14 */
#undef BODY
#define BODY struct nas_esm_information_response
static const struct nas_field esm_information_response[] = {
    TLV(0x28, apn, apn),
    TLV(0x27, pco, pco),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.15 */
#undef BODY
#define BODY struct nas_status
static const struct nas_field status[] = {
    V(cause, esm_cause),
};

/* 8.3.18 */
#undef BODY
#define BODY struct nas_modify_bearer_request
static const struct nas_field modify_bearer_request[] = {
    TLV(0x5b, qos, qos),
    TLV(0x36, tft, tft),
    PDP(TLV, 0x30, qos, octets),
    PDP(TV, 0x32, llc_sapi, u8),
    PDP(TV_HALF, 0x80, radio_priority, u8),
    PDP(TLV, 0x34, packet_flow_id, u8),
    TLV(0x5e, apn_ambr, ambr),
    TLV(0x27, pco, pco),
    TV_HALF(0xc0, wlan_offload, wlan_offload),
    TLV(0x33, nbifom, octets),
    TLV(0x66, header_compression, octets),
    TLV_E(0x7b, epco, pco),
    TLV(0x5f, extended_apn_ambr, extended_ambr),
    TLV(0x5c, extended_qos, extended_qos),
};

/* 8.3.18A */
#undef BODY
#define BODY struct nas_notification
static const struct nas_field notification[] = {
    LV(indicator, u8),
};

/* 8.3.20 */
#undef BODY
#define BODY struct nas_pdn_connectivity_request
static const struct nas_field pdn_connectivity_request[] = {
    BITS(0x07, request_type, request_type),
    MORE_BITS(0x70, pdn_type, pdn_type),
    TV_HALF(0xd0, esm_information_transfer, flag),
    TLV(0x28, apn, apn),
    TLV(0x27, pco, pco),
    TV_HALF(0xc0, device_properties, device_properties),
    TLV(0x33, nbifom, octets),
    TLV(0x66, header_compression, octets),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.22 */
#undef BODY
#define BODY struct nas_pdn_disconnect_request
static const struct nas_field pdn_disconnect_request[] = {
    BITS(0x0f, linked_ebi, u8),
    TLV(0x27, pco, pco),
    TLV_E(0x7b, epco, pco),
};

/* 8.3.23 */
#undef BODY
#define BODY struct nas_remote_ue_report
static const struct nas_field remote_ue_report[] = {
    TLV_E(0x79, connected, octets),
    TLV_E(0x7a, disconnected, octets),
    TLV(0x6f, key_management_address, octets),
};

/* 8.3.25 */
#undef BODY
#define BODY struct nas_esm_data_transport
static const struct nas_field esm_data_transport[] = {
    LV_E(user_data, octets),
    TV_HALF(0xf0, release_assistance, release_assistance),
};

#define PROTOCOL NAS_ESM
#define FIRST NAS_FIRST_ESM
const struct nas_schema nas_esm_schemas[] = {
    MESSAGE(ACTIVATE_DEFAULT_BEARER_REQUEST, 0xc1, DOWN, activate_default_bearer_request,
            activate_default_bearer_request, "activate-default-eps-bearer-context-request"),
    MESSAGE(ACTIVATE_DEFAULT_BEARER_ACCEPT, 0xc2, UP, esm_accept, accept,
            "activate-default-eps-bearer-context-accept"),
    MESSAGE(ACTIVATE_DEFAULT_BEARER_REJECT, 0xc3, UP, esm_reject, reject,
            "activate-default-eps-bearer-context-reject"),
    MESSAGE(ACTIVATE_DEDICATED_BEARER_REQUEST, 0xc5, DOWN, activate_dedicated_bearer_request,
            activate_dedicated_bearer_request, "activate-dedicated-eps-bearer-context-request"),
    MESSAGE(ACTIVATE_DEDICATED_BEARER_ACCEPT, 0xc6, UP, esm_accept, accept_with_nbifom,
            "activate-dedicated-eps-bearer-context-accept"),
    MESSAGE(ACTIVATE_DEDICATED_BEARER_REJECT, 0xc7, UP, esm_reject, reject_with_nbifom,
            "activate-dedicated-eps-bearer-context-reject"),
    MESSAGE(MODIFY_BEARER_REQUEST, 0xc9, DOWN, modify_bearer_request, modify_bearer_request,
            "modify-eps-bearer-context-request"),
    MESSAGE(MODIFY_BEARER_ACCEPT, 0xca, UP, esm_accept, accept_with_nbifom,
            "modify-eps-bearer-context-accept"),
    MESSAGE(MODIFY_BEARER_REJECT, 0xcb, UP, esm_reject, reject_with_nbifom,
            "modify-eps-bearer-context-reject"),
    MESSAGE(DEACTIVATE_BEARER_REQUEST, 0xcd, DOWN, deactivate_bearer_request,
            deactivate_bearer_request, "deactivate-eps-bearer-context-request"),
    MESSAGE(DEACTIVATE_BEARER_ACCEPT, 0xce, UP, esm_accept, accept,
            "deactivate-eps-bearer-context-accept"),
    MESSAGE(PDN_CONNECTIVITY_REQUEST, 0xd0, UP, pdn_connectivity_request, pdn_connectivity_request,
            "pdn-connectivity-request"),
    MESSAGE(PDN_CONNECTIVITY_REJECT, 0xd1, DOWN, esm_reject, reject_with_back_off,
            "pdn-connectivity-reject"),
    MESSAGE(PDN_DISCONNECT_REQUEST, 0xd2, UP, pdn_disconnect_request, pdn_disconnect_request,
            "pdn-disconnect-request"),
    MESSAGE(PDN_DISCONNECT_REJECT, 0xd3, DOWN, esm_reject, reject, "pdn-disconnect-reject"),
    MESSAGE(BEARER_RESOURCE_ALLOCATION_REQUEST, 0xd4, UP, bearer_resource_request,
            bearer_resource_allocation_request, "bearer-resource-allocation-request"),
    MESSAGE(BEARER_RESOURCE_ALLOCATION_REJECT, 0xd5, DOWN, esm_reject, reject_with_back_off,
            "bearer-resource-allocation-reject"),
    MESSAGE(BEARER_RESOURCE_MODIFICATION_REQUEST, 0xd6, UP, bearer_resource_request,
            bearer_resource_modification_request, "bearer-resource-modification-request"),
    MESSAGE(BEARER_RESOURCE_MODIFICATION_REJECT, 0xd7, DOWN, esm_reject, reject_with_back_off,
            "bearer-resource-modification-reject"),
    EMPTY(ESM_INFORMATION_REQUEST, 0xd9, DOWN, "esm-information-request"),
    MESSAGE(ESM_INFORMATION_RESPONSE, 0xda, UP, esm_information_response, esm_information_response,
            "esm-information-response"),
    MESSAGE(NOTIFICATION, 0xdb, DOWN, notification, notification, "notification"),
    EMPTY(ESM_DUMMY_MESSAGE, 0xdc, UP | DOWN, "esm-dummy-message"),
    MESSAGE(ESM_STATUS, 0xe8, UP | DOWN, status, status, "esm-status"),
    MESSAGE(REMOTE_UE_REPORT, 0xe9, UP, remote_ue_report, remote_ue_report, "remote-ue-report"),
    EMPTY(REMOTE_UE_REPORT_RESPONSE, 0xea, DOWN, "remote-ue-report-response"),
    MESSAGE(ESM_DATA_TRANSPORT, 0xeb, UP | DOWN, esm_data_transport, esm_data_transport,
            "esm-data-transport"),
};

/* clang-format on */
