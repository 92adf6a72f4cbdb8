/*
 * The ESM messages, TS 24.301 8.3. An optional IE is absent when its pointer, or the `data` of its
 * octets, is NULL. The octets of rates are for qos.h, of a TFT for tft.h, and of options for pco.h.
 * An APN that was sent as one empty label is the empty text.
 */
#pragma once

#include "nas/ies.h"

/* TS 24.007 11.2.3.1.5 and 11.2.3.1a */
enum { EBI_FIRST = 5, EBI_LAST = 15, PTI_NONE = 0, PTI_RESERVED = 255 };

/* What a bearer needs in A/Gb and Iu mode. */
struct nas_pdp_parameters {
    struct bytes transaction_id, qos;
    const uint8_t *llc_sapi, *radio_priority, *packet_flow_id;
};

struct nas_activate_default_bearer_request {
    struct bytes qos;
    const char *apn;
    struct nas_pdn_address address;
    struct bytes apn_ambr, extended_apn_ambr, pco, epco, nbifom, header_compression;
    const uint8_t *cause, *connectivity_type, *wlan_offload, *control_plane_only;
    const uint16_t *serving_plmn_rate_control; /* messages per 6 minutes; 0xffff is no limit */
    struct nas_pdp_parameters pdp;
};

struct nas_activate_dedicated_bearer_request {
    uint8_t linked_ebi;
    struct bytes qos, extended_qos, tft, pco, epco, nbifom;
    const uint8_t *wlan_offload;
    struct nas_pdp_parameters pdp;
};

struct nas_modify_bearer_request {
    struct bytes qos, extended_qos, tft, apn_ambr, extended_apn_ambr;
    struct bytes pco, epco, nbifom, header_compression;
    const uint8_t *wlan_offload;
    struct nas_pdp_parameters pdp;
};

struct nas_deactivate_bearer_request {
    uint8_t cause;
    const uint8_t *t3396 /* timer 3 */, *wlan_offload;
    struct bytes pco, epco, nbifom;
};

/* Every ACCEPT. */
struct nas_esm_accept {
    struct bytes pco, epco, nbifom;
};

/* Every REJECT. */
struct nas_esm_reject {
    uint8_t cause;
    struct bytes pco, epco, nbifom;
    /* Only for PDN connectivity and for bearer resources: */
    const uint8_t *back_off /* timer 3 */, *re_attempt;
};

struct nas_pdn_connectivity_request {
    uint8_t request_type, pdn_type;
    const uint8_t *esm_information_transfer, *device_properties;
    const char *apn;
    struct bytes pco, epco, nbifom, header_compression;
};

static inline bool nas_request_is_for_emergency(const struct nas_pdn_connectivity_request *request)
{
    return request->request_type == REQUEST_TYPE_EMERGENCY ||
           request->request_type == REQUEST_TYPE_EMERGENCY_HANDOVER;
}

struct nas_pdn_disconnect_request {
    uint8_t linked_ebi;
    struct bytes pco, epco;
};

/* BEARER RESOURCE ALLOCATION REQUEST and BEARER RESOURCE MODIFICATION REQUEST. */
struct nas_bearer_resource_request {
    uint8_t linked_ebi; /* in a modification, the bearer that has the packet filters */
    struct bytes tft, qos, extended_qos, pco, epco, nbifom;
    const uint8_t *device_properties;
    const uint8_t *cause;            /* modification */
    struct bytes header_compression; /* modification */
};

struct nas_esm_information_response {
    const char *apn;
    struct bytes pco, epco;
};

struct nas_notification {
    uint8_t indicator;
};

struct nas_remote_ue_report {
    struct bytes connected, disconnected, key_management_address;
};

struct nas_esm_data_transport {
    struct bytes user_data;
    const uint8_t *release_assistance;
};
