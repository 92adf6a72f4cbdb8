#include "lib/base/macros.h"
#include "s1ap/types.h"

enum { ENB = 1 << UPLINK, MME = 1 << DOWNLINK, BOTH = ENB | MME };

struct message {
    const char *name;
    const struct s1ap_type *type; /* NULL: a list of raw IEs */
    uint8_t procedure_code;
    enum s1ap_kind kind;
    /* These two belong to the procedure, and are set only in its initiating message. */
    enum s1ap_criticality criticality;
    uint8_t initiators;
};

/* clang-format off */
#define INITIATING(code, id, criticality, initiators, name, type) \
    [S1AP_##id] = {name, type, code, S1AP_INITIATING, S1AP_##criticality, initiators}
#define SUCCESSFUL(code, id, name, type)   [S1AP_##id] = {name, type, code, S1AP_SUCCESSFUL}
#define UNSUCCESSFUL(code, id, name, type) [S1AP_##id] = {name, type, code, S1AP_UNSUCCESSFUL}

/* TS 36.413 9.3.2, by procedure code. */
static const struct message messages[S1AP_MESSAGE_COUNT] = {
    INITIATING(0, UNKNOWN_MESSAGE, IGNORE, BOTH, "unknown", NULL),
    INITIATING(0, HANDOVER_REQUIRED, REJECT, ENB, "handover-required",
               &s1ap_handover_required_type),
    SUCCESSFUL(0, HANDOVER_COMMAND, "handover-command", &s1ap_handover_command_type),
    UNSUCCESSFUL(0, HANDOVER_PREPARATION_FAILURE, "handover-preparation-failure",
                 &s1ap_ue_failure_type),
    INITIATING(1, HANDOVER_REQUEST, REJECT, MME, "handover-request", &s1ap_handover_request_type),
    SUCCESSFUL(1, HANDOVER_REQUEST_ACKNOWLEDGE, "handover-request-acknowledge",
               &s1ap_handover_request_acknowledge_type),
    UNSUCCESSFUL(1, HANDOVER_FAILURE, "handover-failure", &s1ap_handover_failure_type),
    INITIATING(2, HANDOVER_NOTIFY, IGNORE, ENB, "handover-notify", &s1ap_handover_notify_type),
    INITIATING(3, PATH_SWITCH_REQUEST, REJECT, ENB, "path-switch-request",
               &s1ap_path_switch_request_type),
    SUCCESSFUL(3, PATH_SWITCH_REQUEST_ACKNOWLEDGE, "path-switch-request-acknowledge",
               &s1ap_path_switch_request_acknowledge_type),
    UNSUCCESSFUL(3, PATH_SWITCH_REQUEST_FAILURE, "path-switch-request-failure",
                 &s1ap_ue_failure_type),
    INITIATING(4, HANDOVER_CANCEL, REJECT, ENB, "handover-cancel", &s1ap_ue_cause_type),
    SUCCESSFUL(4, HANDOVER_CANCEL_ACKNOWLEDGE, "handover-cancel-acknowledge",
               &s1ap_ue_acknowledge_type),
    INITIATING(5, E_RAB_SETUP_REQUEST, REJECT, MME, "e-rab-setup-request",
               &s1ap_e_rab_setup_request_type),
    SUCCESSFUL(5, E_RAB_SETUP_RESPONSE, "e-rab-setup-response", &s1ap_e_rab_setup_response_type),
    INITIATING(6, E_RAB_MODIFY_REQUEST, REJECT, MME, "e-rab-modify-request",
               &s1ap_e_rab_modify_request_type),
    SUCCESSFUL(6, E_RAB_MODIFY_RESPONSE, "e-rab-modify-response", &s1ap_e_rab_modify_response_type),
    INITIATING(7, E_RAB_RELEASE_COMMAND, REJECT, MME, "e-rab-release-command",
               &s1ap_e_rab_release_command_type),
    SUCCESSFUL(7, E_RAB_RELEASE_RESPONSE, "e-rab-release-response",
               &s1ap_e_rab_release_response_type),
    INITIATING(8, E_RAB_RELEASE_INDICATION, IGNORE, ENB, "e-rab-release-indication",
               &s1ap_e_rab_release_indication_type),
    INITIATING(9, INITIAL_CONTEXT_SETUP_REQUEST, REJECT, MME, "initial-context-setup-request",
               &s1ap_initial_context_setup_request_type),
    SUCCESSFUL(9, INITIAL_CONTEXT_SETUP_RESPONSE, "initial-context-setup-response",
               &s1ap_initial_context_setup_response_type),
    UNSUCCESSFUL(9, INITIAL_CONTEXT_SETUP_FAILURE, "initial-context-setup-failure",
                 &s1ap_ue_failure_type),
    INITIATING(10, PAGING, IGNORE, MME, "paging", &s1ap_paging_type),
    INITIATING(11, DOWNLINK_NAS_TRANSPORT, IGNORE, MME, "downlink-nas-transport",
               &s1ap_downlink_nas_transport_type),
    INITIATING(12, INITIAL_UE_MESSAGE, IGNORE, ENB, "initial-ue-message",
               &s1ap_initial_ue_message_type),
    INITIATING(13, UPLINK_NAS_TRANSPORT, IGNORE, ENB, "uplink-nas-transport",
               &s1ap_uplink_nas_transport_type),
    INITIATING(14, RESET, REJECT, BOTH, "reset", &s1ap_reset_type),
    SUCCESSFUL(14, RESET_ACKNOWLEDGE, "reset-acknowledge", &s1ap_reset_acknowledge_type),
    INITIATING(15, ERROR_INDICATION, IGNORE, BOTH, "error-indication", &s1ap_error_indication_type),
    INITIATING(16, NAS_NON_DELIVERY_INDICATION, IGNORE, ENB, "nas-non-delivery-indication",
               &s1ap_nas_non_delivery_indication_type),
    INITIATING(17, S1_SETUP_REQUEST, REJECT, ENB, "s1-setup-request", &s1ap_s1_setup_request_type),
    SUCCESSFUL(17, S1_SETUP_RESPONSE, "s1-setup-response", &s1ap_s1_setup_response_type),
    UNSUCCESSFUL(17, S1_SETUP_FAILURE, "s1-setup-failure", &s1ap_node_failure_type),
    INITIATING(18, UE_CONTEXT_RELEASE_REQUEST, IGNORE, ENB, "ue-context-release-request",
               &s1ap_ue_context_release_request_type),
    INITIATING(19, DOWNLINK_S1_CDMA2000_TUNNELLING, IGNORE, MME, "downlink-s1-cdma2000-tunnelling",
               NULL),
    INITIATING(20, UPLINK_S1_CDMA2000_TUNNELLING, IGNORE, ENB, "uplink-s1-cdma2000-tunnelling",
               NULL),
    INITIATING(21, UE_CONTEXT_MODIFICATION_REQUEST, REJECT, MME, "ue-context-modification-request",
               &s1ap_ue_context_modification_request_type),
    SUCCESSFUL(21, UE_CONTEXT_MODIFICATION_RESPONSE, "ue-context-modification-response",
               &s1ap_ue_acknowledge_type),
    UNSUCCESSFUL(21, UE_CONTEXT_MODIFICATION_FAILURE, "ue-context-modification-failure",
                 &s1ap_ue_failure_type),
    INITIATING(22, UE_CAPABILITY_INFO_INDICATION, IGNORE, ENB, "ue-capability-info-indication",
               &s1ap_ue_capability_info_indication_type),
    INITIATING(23, UE_CONTEXT_RELEASE_COMMAND, REJECT, MME, "ue-context-release-command",
               &s1ap_ue_context_release_command_type),
    SUCCESSFUL(23, UE_CONTEXT_RELEASE_COMPLETE, "ue-context-release-complete",
               &s1ap_ue_context_release_complete_type),
    INITIATING(24, ENB_STATUS_TRANSFER, IGNORE, ENB, "enb-status-transfer",
               &s1ap_status_transfer_type),
    INITIATING(25, MME_STATUS_TRANSFER, IGNORE, MME, "mme-status-transfer",
               &s1ap_status_transfer_type),
    INITIATING(26, DEACTIVATE_TRACE, IGNORE, MME, "deactivate-trace", &s1ap_deactivate_trace_type),
    INITIATING(27, TRACE_START, IGNORE, MME, "trace-start", &s1ap_trace_start_type),
    INITIATING(28, TRACE_FAILURE_INDICATION, IGNORE, ENB, "trace-failure-indication",
               &s1ap_trace_failure_indication_type),
    INITIATING(29, ENB_CONFIGURATION_UPDATE, REJECT, ENB, "enb-configuration-update",
               &s1ap_enb_configuration_update_type),
    SUCCESSFUL(29, ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE, "enb-configuration-update-acknowledge",
               &s1ap_node_acknowledge_type),
    UNSUCCESSFUL(29, ENB_CONFIGURATION_UPDATE_FAILURE, "enb-configuration-update-failure",
                 &s1ap_node_failure_type),
    INITIATING(30, MME_CONFIGURATION_UPDATE, REJECT, MME, "mme-configuration-update",
               &s1ap_mme_configuration_update_type),
    SUCCESSFUL(30, MME_CONFIGURATION_UPDATE_ACKNOWLEDGE, "mme-configuration-update-acknowledge",
               &s1ap_node_acknowledge_type),
    UNSUCCESSFUL(30, MME_CONFIGURATION_UPDATE_FAILURE, "mme-configuration-update-failure",
                 &s1ap_node_failure_type),
    INITIATING(31, LOCATION_REPORTING_CONTROL, IGNORE, MME, "location-reporting-control",
               &s1ap_location_reporting_control_type),
    INITIATING(32, LOCATION_REPORTING_FAILURE_INDICATION, IGNORE, ENB,
               "location-reporting-failure-indication", &s1ap_ue_cause_type),
    INITIATING(33, LOCATION_REPORT, IGNORE, ENB, "location-report", &s1ap_location_report_type),
    INITIATING(34, OVERLOAD_START, IGNORE, MME, "overload-start", &s1ap_overload_start_type),
    INITIATING(35, OVERLOAD_STOP, REJECT, MME, "overload-stop", &s1ap_overload_stop_type),
    INITIATING(36, WRITE_REPLACE_WARNING_REQUEST, REJECT, MME, "write-replace-warning-request",
               &s1ap_write_replace_warning_request_type),
    SUCCESSFUL(36, WRITE_REPLACE_WARNING_RESPONSE, "write-replace-warning-response",
               &s1ap_write_replace_warning_response_type),
    INITIATING(37, ENB_DIRECT_INFORMATION_TRANSFER, IGNORE, ENB, "enb-direct-information-transfer",
               &s1ap_enb_direct_information_transfer_type),
    INITIATING(38, MME_DIRECT_INFORMATION_TRANSFER, IGNORE, MME, "mme-direct-information-transfer",
               &s1ap_mme_direct_information_transfer_type),
    INITIATING(39, PRIVATE_MESSAGE, IGNORE, BOTH, "private-message", NULL),
    INITIATING(40, ENB_CONFIGURATION_TRANSFER, IGNORE, ENB, "enb-configuration-transfer",
               &s1ap_enb_configuration_transfer_type),
    INITIATING(41, MME_CONFIGURATION_TRANSFER, IGNORE, MME, "mme-configuration-transfer",
               &s1ap_mme_configuration_transfer_type),
    INITIATING(42, CELL_TRAFFIC_TRACE, IGNORE, ENB, "cell-traffic-trace",
               &s1ap_cell_traffic_trace_type),
    INITIATING(43, KILL_REQUEST, REJECT, MME, "kill-request", &s1ap_kill_request_type),
    SUCCESSFUL(43, KILL_RESPONSE, "kill-response", &s1ap_kill_response_type),
    INITIATING(44, DOWNLINK_UE_ASSOCIATED_LPPA_TRANSPORT, IGNORE, MME,
               "downlink-ue-associated-lppa-transport", NULL),
    INITIATING(45, UPLINK_UE_ASSOCIATED_LPPA_TRANSPORT, IGNORE, ENB,
               "uplink-ue-associated-lppa-transport", NULL),
    INITIATING(46, DOWNLINK_NON_UE_ASSOCIATED_LPPA_TRANSPORT, IGNORE, MME,
               "downlink-non-ue-associated-lppa-transport", NULL),
    INITIATING(47, UPLINK_NON_UE_ASSOCIATED_LPPA_TRANSPORT, IGNORE, ENB,
               "uplink-non-ue-associated-lppa-transport", NULL),
    INITIATING(48, UE_RADIO_CAPABILITY_MATCH_REQUEST, REJECT, MME,
               "ue-radio-capability-match-request", &s1ap_capability_match_request_type),
    SUCCESSFUL(48, UE_RADIO_CAPABILITY_MATCH_RESPONSE, "ue-radio-capability-match-response",
               &s1ap_capability_match_response_type),
    INITIATING(49, PWS_RESTART_INDICATION, IGNORE, ENB, "pws-restart-indication",
               &s1ap_pws_restart_indication_type),
    INITIATING(50, E_RAB_MODIFICATION_INDICATION, REJECT, ENB, "e-rab-modification-indication",
               &s1ap_e_rab_modification_indication_type),
    SUCCESSFUL(50, E_RAB_MODIFICATION_CONFIRM, "e-rab-modification-confirm",
               &s1ap_e_rab_modification_confirm_type),
    INITIATING(51, PWS_FAILURE_INDICATION, IGNORE, ENB, "pws-failure-indication",
               &s1ap_pws_failure_indication_type),
    INITIATING(52, REROUTE_NAS_REQUEST, REJECT, MME, "reroute-nas-request", NULL),
    INITIATING(53, UE_CONTEXT_MODIFICATION_INDICATION, REJECT, ENB,
               "ue-context-modification-indication", NULL),
    SUCCESSFUL(53, UE_CONTEXT_MODIFICATION_CONFIRM, "ue-context-modification-confirm", NULL),
    INITIATING(54, CONNECTION_ESTABLISHMENT_INDICATION, REJECT, MME,
               "connection-establishment-indication",
               &s1ap_connection_establishment_indication_type),
    INITIATING(55, UE_CONTEXT_SUSPEND_REQUEST, REJECT, ENB, "ue-context-suspend-request",
               &s1ap_ue_context_suspend_request_type),
    SUCCESSFUL(55, UE_CONTEXT_SUSPEND_RESPONSE, "ue-context-suspend-response",
               &s1ap_ue_context_suspend_response_type),
    INITIATING(56, UE_CONTEXT_RESUME_REQUEST, REJECT, ENB, "ue-context-resume-request",
               &s1ap_ue_context_resume_request_type),
    SUCCESSFUL(56, UE_CONTEXT_RESUME_RESPONSE, "ue-context-resume-response",
               &s1ap_ue_context_resume_response_type),
    UNSUCCESSFUL(56, UE_CONTEXT_RESUME_FAILURE, "ue-context-resume-failure", &s1ap_ue_failure_type),
    INITIATING(57, NAS_DELIVERY_INDICATION, IGNORE, ENB, "nas-delivery-indication",
               &s1ap_nas_delivery_indication_type),
    INITIATING(58, RETRIEVE_UE_INFORMATION, REJECT, ENB, "retrieve-ue-information", NULL),
    INITIATING(59, UE_INFORMATION_TRANSFER, REJECT, MME, "ue-information-transfer", NULL),
    INITIATING(60, ENB_CP_RELOCATION_INDICATION, REJECT, ENB, "enb-cp-relocation-indication", NULL),
    INITIATING(61, MME_CP_RELOCATION_INDICATION, REJECT, MME, "mme-cp-relocation-indication", NULL),
    INITIATING(62, SECONDARY_RAT_DATA_USAGE_REPORT, IGNORE, ENB, "secondary-rat-data-usage-report",
               &s1ap_secondary_rat_data_usage_report_type),
    INITIATING(63, UE_RADIO_CAPABILITY_ID_MAPPING_REQUEST, REJECT, ENB,
               "ue-radio-capability-id-mapping-request", NULL),
    SUCCESSFUL(63, UE_RADIO_CAPABILITY_ID_MAPPING_RESPONSE,
               "ue-radio-capability-id-mapping-response", NULL),
    INITIATING(64, HANDOVER_SUCCESS, IGNORE, MME, "handover-success", NULL),
    INITIATING(65, ENB_EARLY_STATUS_TRANSFER, REJECT, ENB, "enb-early-status-transfer", NULL),
    INITIATING(66, MME_EARLY_STATUS_TRANSFER, IGNORE, MME, "mme-early-status-transfer", NULL),
    INITIATING(67, S1_REMOVAL_REQUEST, REJECT, BOTH, "s1-removal-request", NULL),
    SUCCESSFUL(67, S1_REMOVAL_RESPONSE, "s1-removal-response", NULL),
    UNSUCCESSFUL(67, S1_REMOVAL_FAILURE, "s1-removal-failure", NULL),
};
/* clang-format on */

static const struct message *message_for(enum s1ap_message type)
{
    return &messages[type < S1AP_MESSAGE_COUNT ? type : S1AP_UNKNOWN_MESSAGE];
}

static const struct message *initiating_for(enum s1ap_message type)
{
    const struct message *message = message_for(type);
    if (message->kind == S1AP_INITIATING)
        return message;
    return &messages[s1ap_message_of(message->procedure_code, S1AP_INITIATING)];
}

const struct s1ap_type *s1ap_type_of(enum s1ap_message type)
{
    static const struct s1ap_type raw = {.form = S1AP_FORM_SEQUENCE};
    return message_for(type)->type ? message_for(type)->type : &raw;
}

const char *s1ap_message_name(enum s1ap_message type)
{
    return message_for(type)->name;
}

enum s1ap_message s1ap_message_named(const char *name)
{
    for (enum s1ap_message type = 0; type < S1AP_MESSAGE_COUNT; type++)
        if (strcmp(messages[type].name, name) == 0)
            return type;
    return S1AP_UNKNOWN_MESSAGE;
}

static uint8_t by_code[UINT8_MAX + 1][S1AP_UNSUCCESSFUL + 1];
_Static_assert(S1AP_MESSAGE_COUNT <= UINT8_MAX, "a type fits an octet");

__attribute__((constructor)) static void index_messages(void)
{
    for (enum s1ap_message type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++)
        by_code[messages[type].procedure_code][messages[type].kind] = type;
}

enum s1ap_message s1ap_message_of(uint8_t procedure_code, enum s1ap_kind kind)
{
    return kind <= S1AP_UNSUCCESSFUL ? by_code[procedure_code][kind] : S1AP_UNKNOWN_MESSAGE;
}

uint8_t s1ap_procedure_code(enum s1ap_message type)
{
    return message_for(type)->procedure_code;
}

enum s1ap_kind s1ap_message_kind(enum s1ap_message type)
{
    return message_for(type)->kind;
}

enum s1ap_criticality s1ap_procedure_criticality(enum s1ap_message type)
{
    return initiating_for(type)->criticality;
}

enum s1ap_message s1ap_failure_of(enum s1ap_message type)
{
    if (message_for(type) == &messages[S1AP_UNKNOWN_MESSAGE])
        return S1AP_UNKNOWN_MESSAGE;
    return s1ap_message_of(s1ap_procedure_code(type), S1AP_UNSUCCESSFUL);
}

bool s1ap_may_travel(enum s1ap_message type, enum direction direction)
{
    bool is_answer = s1ap_message_kind(type) != S1AP_INITIATING;
    return initiating_for(type)->initiators >> (is_answer ? !direction : direction) & 1;
}
