/* S1AP (TS 36.413) in aligned PER. Nothing here allocates. */
#pragma once

#include "lib/base/arena.h"
#include "s1ap/messages.h"
#include "s1ap/warnings.h"

enum {
    S1AP_PDU_MAX = 256 * 1024,
    /* Enough to decode a PDU of S1AP_PDU_MAX. Only what is used is touched. */
    S1AP_ARENA_SIZE = 16 * S1AP_PDU_MAX,
};

/* Enough to decode these octets, for a caller that allocates the arena each time. */
static inline size_t s1ap_arena_size_for(struct bytes octets)
{
    return octets.size < 512 ? 64 * 1024 : S1AP_ARENA_SIZE;
}

/* An IE as it stands in its container. */
struct s1ap_ie {
    uint16_t id;
    enum s1ap_criticality criticality;
    bool described; /* a field of the message holds it, and is encoded in place of `value` */
    struct bytes value;
};
S1AP_LIST(s1ap_ies, struct s1ap_ie);

struct s1ap_header {
    enum s1ap_kind kind;
    uint8_t procedure_code;
    enum s1ap_criticality criticality;
};

/* A builder sets `type` and the union's member of that name, and leaves the rest zero. */
struct s1ap_pdu {
    enum s1ap_message type;

    /* As it was received; if NULL, what the ASN.1 says. S1AP_UNKNOWN_MESSAGE needs one. */
    const struct s1ap_header *header;

    /*
     * Raw IEs, encoded after the fields that are not among them. Decoding lists all IEs here if the
     * fields cannot reproduce the PDU: an IE has no field, or an unusual order or criticality.
     */
    struct s1ap_ies ies;

    const struct s1ap_kept *kept; /* the same for the containers inside IEs */
    uint32_t lacking;             /* mandatory fields that were not received: see s1ap_has */

    union {
        struct bytes body; /* of S1AP_UNKNOWN_MESSAGE and S1AP_PRIVATE_MESSAGE */
        struct s1ap_handover_required handover_required;
        struct s1ap_handover_command handover_command;
        struct s1ap_ue_failure handover_preparation_failure;
        struct s1ap_handover_request handover_request;
        struct s1ap_handover_request_acknowledge handover_request_acknowledge;
        struct s1ap_handover_failure handover_failure;
        struct s1ap_handover_notify handover_notify;
        struct s1ap_path_switch_request path_switch_request;
        struct s1ap_path_switch_request_acknowledge path_switch_request_acknowledge;
        struct s1ap_ue_failure path_switch_request_failure;
        struct s1ap_ue_cause handover_cancel;
        struct s1ap_ue_acknowledge handover_cancel_acknowledge;
        struct s1ap_e_rab_setup_request e_rab_setup_request;
        struct s1ap_e_rab_setup_response e_rab_setup_response;
        struct s1ap_e_rab_modify_request e_rab_modify_request;
        struct s1ap_e_rab_modify_response e_rab_modify_response;
        struct s1ap_e_rab_release_command e_rab_release_command;
        struct s1ap_e_rab_release_response e_rab_release_response;
        struct s1ap_e_rab_release_indication e_rab_release_indication;
        struct s1ap_initial_context_setup_request initial_context_setup_request;
        struct s1ap_initial_context_setup_response initial_context_setup_response;
        struct s1ap_ue_failure initial_context_setup_failure;
        struct s1ap_paging paging;
        struct s1ap_downlink_nas_transport downlink_nas_transport;
        struct s1ap_initial_ue_message initial_ue_message;
        struct s1ap_uplink_nas_transport uplink_nas_transport;
        struct s1ap_reset reset;
        struct s1ap_reset_acknowledge reset_acknowledge;
        struct s1ap_error_indication error_indication;
        struct s1ap_nas_non_delivery_indication nas_non_delivery_indication;
        struct s1ap_s1_setup_request s1_setup_request;
        struct s1ap_s1_setup_response s1_setup_response;
        struct s1ap_node_failure s1_setup_failure;
        struct s1ap_ue_context_release_request ue_context_release_request;
        struct s1ap_ue_context_modification_request ue_context_modification_request;
        struct s1ap_ue_acknowledge ue_context_modification_response;
        struct s1ap_ue_failure ue_context_modification_failure;
        struct s1ap_ue_capability_info_indication ue_capability_info_indication;
        struct s1ap_ue_context_release_command ue_context_release_command;
        struct s1ap_ue_context_release_complete ue_context_release_complete;
        struct s1ap_capability_match_request ue_radio_capability_match_request;
        struct s1ap_capability_match_response ue_radio_capability_match_response;
        struct s1ap_ue_context_suspend_request ue_context_suspend_request;
        struct s1ap_ue_context_suspend_response ue_context_suspend_response;
        struct s1ap_ue_context_resume_request ue_context_resume_request;
        struct s1ap_ue_context_resume_response ue_context_resume_response;
        struct s1ap_ue_failure ue_context_resume_failure;
        struct s1ap_trace_start trace_start;
        struct s1ap_deactivate_trace deactivate_trace;
        struct s1ap_trace_failure_indication trace_failure_indication;
        struct s1ap_cell_traffic_trace cell_traffic_trace;
        struct s1ap_status_transfer enb_status_transfer;
        struct s1ap_status_transfer mme_status_transfer;
        struct s1ap_enb_configuration_update enb_configuration_update;
        struct s1ap_node_acknowledge enb_configuration_update_acknowledge;
        struct s1ap_node_failure enb_configuration_update_failure;
        struct s1ap_mme_configuration_update mme_configuration_update;
        struct s1ap_node_acknowledge mme_configuration_update_acknowledge;
        struct s1ap_node_failure mme_configuration_update_failure;
        struct s1ap_location_reporting_control location_reporting_control;
        struct s1ap_ue_cause location_reporting_failure_indication;
        struct s1ap_location_report location_report;
        struct s1ap_overload_start overload_start;
        struct s1ap_overload_stop overload_stop;
        struct s1ap_write_replace_warning_request write_replace_warning_request;
        struct s1ap_write_replace_warning_response write_replace_warning_response;
        struct s1ap_kill_request kill_request;
        struct s1ap_kill_response kill_response;
        struct s1ap_pws_restart_indication pws_restart_indication;
        struct s1ap_pws_failure_indication pws_failure_indication;
        struct s1ap_direct_information_transfer enb_direct_information_transfer;
        struct s1ap_direct_information_transfer mme_direct_information_transfer;
        struct s1ap_configuration_transfer enb_configuration_transfer;
        struct s1ap_configuration_transfer mme_configuration_transfer;
        struct s1ap_e_rab_modification_indication e_rab_modification_indication;
        struct s1ap_e_rab_modification_confirm e_rab_modification_confirm;
        struct s1ap_connection_establishment_indication connection_establishment_indication;
        struct s1ap_nas_delivery_indication nas_delivery_indication;
        struct s1ap_secondary_rat_data_usage_report secondary_rat_data_usage_report;
    };
};

/* `.s_tmsi = S1AP_SOME(struct s1ap_s_tmsi, 1, 2)`; it lives as long as the enclosing block. */
#define S1AP_SOME(type, ...) (&(const type){__VA_ARGS__})

/* How TS 36.413 clause 10 classifies a received PDU. */
enum s1ap_status {
    S1AP_OK,                    /* act on it; faults of criticality "ignore" are passed over */
    S1AP_OK_BUT_NOTIFY,         /* act on it, and report the diagnostics: 10.3.4.2, 10.3.5 */
    S1AP_ABSTRACT_SYNTAX_ERROR, /* an IE of criticality "reject" is missing or not understood */
    S1AP_FALSELY_CONSTRUCTED,   /* an IE is there twice: 10.3.6 */
    S1AP_UNKNOWN_PROCEDURE,     /* go by `criticality`: 10.3.4.1 */
    S1AP_TRANSFER_SYNTAX_ERROR, /* 10.2; also a PDU that is too large for us or for the arena */
};

struct s1ap_result {
    enum s1ap_status status;
    enum s1ap_criticality criticality; /* of the unknown procedure, or of the worst IE at fault */
    struct s1ap_cause cause;           /* what to answer with, unless S1AP_OK */
    /* Ready for an Error Indication. For the procedure's own response, send `ies` alone. */
    struct s1ap_diagnostics diagnostics;
};

static inline bool s1ap_is_usable(const struct s1ap_result *result)
{
    return result->status == S1AP_OK || result->status == S1AP_OK_BUT_NOTIFY;
}

/*
 * The PDU and the result point into `input` and `arena`. Whatever the status, `pdu` holds what
 * could be read and is safe to pass to the functions below.
 */
struct s1ap_result s1ap_decode(struct bytes input, struct arena *arena, struct s1ap_pdu *pdu);

/* Appends the PDU. False, with `out->failed`, if a value is out of range or there is no room. */
bool s1ap_encode(const struct s1ap_pdu *pdu, struct writer *out);

/*
 * False for a mandatory field, given as `&pdu->uplink_nas_transport.tai`, that was not received. It
 * then reads as zero, which happens in a usable PDU if its criticality is "ignore".
 */
bool s1ap_has(const struct s1ap_pdu *pdu, const void *field);

/* As it was received or, for a PDU that was built, as the ASN.1 has it. */
struct s1ap_header s1ap_header_of(const struct s1ap_pdu *pdu);

/* The message's own Cause IE, or NULL. */
const struct s1ap_cause *s1ap_cause_in(const struct s1ap_pdu *pdu);

struct s1ap_ue_ids {
    bool has_mme_ue_id, has_enb_ue_id;
    uint32_t mme_ue_id, enb_ue_id;
};

/* The ids that it carries. For Path Switch Request, the MME's is the source id. */
struct s1ap_ue_ids s1ap_ue_ids(const struct s1ap_pdu *pdu);

/* Whether it carries a UE id, and so belongs on that UE's stream. Paging and Reset do not. */
bool s1ap_is_ue_associated(const struct s1ap_pdu *pdu);

/* Visits every NAS-PDU in order, those in E-RAB lists too. */
void s1ap_each_nas_pdu(const struct s1ap_pdu *pdu,
                       void (*visit)(void *context, struct bytes nas_pdu), void *context);
