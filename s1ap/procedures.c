#include "lib/base/macros.h"
#include "s1ap/types.h"

enum { ENB = 1 << UPLINK, MME = 1 << DOWNLINK, BOTH = ENB | MME };

struct procedure {
    enum s1ap_criticality criticality;
    uint8_t initiators;
    uint8_t messages[S1AP_UNSUCCESSFUL + 1]; /* by kind */
};

struct message {
    const char *name;
    uint8_t procedure_code;
    const struct s1ap_type *type; /* NULL: a list of raw IEs */
};

/* TS 36.413 9.3.2, by procedure code. */
static const struct procedure procedures[] = {
    [0] = {S1AP_REJECT,
           ENB,
           {S1AP_HANDOVER_REQUIRED, S1AP_HANDOVER_COMMAND, S1AP_HANDOVER_PREPARATION_FAILURE}},
    [1] = {S1AP_REJECT,
           MME,
           {S1AP_HANDOVER_REQUEST, S1AP_HANDOVER_REQUEST_ACKNOWLEDGE, S1AP_HANDOVER_FAILURE}},
    [2] = {S1AP_IGNORE, ENB, {S1AP_HANDOVER_NOTIFY}},
    [3] = {S1AP_REJECT,
           ENB,
           {S1AP_PATH_SWITCH_REQUEST, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE,
            S1AP_PATH_SWITCH_REQUEST_FAILURE}},
    [4] = {S1AP_REJECT, ENB, {S1AP_HANDOVER_CANCEL, S1AP_HANDOVER_CANCEL_ACKNOWLEDGE}},
    [5] = {S1AP_REJECT, MME, {S1AP_E_RAB_SETUP_REQUEST, S1AP_E_RAB_SETUP_RESPONSE}},
    [6] = {S1AP_REJECT, MME, {S1AP_E_RAB_MODIFY_REQUEST, S1AP_E_RAB_MODIFY_RESPONSE}},
    [7] = {S1AP_REJECT, MME, {S1AP_E_RAB_RELEASE_COMMAND, S1AP_E_RAB_RELEASE_RESPONSE}},
    [8] = {S1AP_IGNORE, ENB, {S1AP_E_RAB_RELEASE_INDICATION}},
    [9] = {S1AP_REJECT,
           MME,
           {S1AP_INITIAL_CONTEXT_SETUP_REQUEST, S1AP_INITIAL_CONTEXT_SETUP_RESPONSE,
            S1AP_INITIAL_CONTEXT_SETUP_FAILURE}},
    [10] = {S1AP_IGNORE, MME, {S1AP_PAGING}},
    [11] = {S1AP_IGNORE, MME, {S1AP_DOWNLINK_NAS_TRANSPORT}},
    [12] = {S1AP_IGNORE, ENB, {S1AP_INITIAL_UE_MESSAGE}},
    [13] = {S1AP_IGNORE, ENB, {S1AP_UPLINK_NAS_TRANSPORT}},
    [14] = {S1AP_REJECT, BOTH, {S1AP_RESET, S1AP_RESET_ACKNOWLEDGE}},
    [15] = {S1AP_IGNORE, BOTH, {S1AP_ERROR_INDICATION}},
    [16] = {S1AP_IGNORE, ENB, {S1AP_NAS_NON_DELIVERY_INDICATION}},
    [17] = {S1AP_REJECT,
            ENB,
            {S1AP_S1_SETUP_REQUEST, S1AP_S1_SETUP_RESPONSE, S1AP_S1_SETUP_FAILURE}},
    [18] = {S1AP_IGNORE, ENB, {S1AP_UE_CONTEXT_RELEASE_REQUEST}},
    [19] = {S1AP_IGNORE, MME, {S1AP_DOWNLINK_S1_CDMA2000_TUNNELLING}},
    [20] = {S1AP_IGNORE, ENB, {S1AP_UPLINK_S1_CDMA2000_TUNNELLING}},
    [21] = {S1AP_REJECT,
            MME,
            {S1AP_UE_CONTEXT_MODIFICATION_REQUEST, S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
             S1AP_UE_CONTEXT_MODIFICATION_FAILURE}},
    [22] = {S1AP_IGNORE, ENB, {S1AP_UE_CAPABILITY_INFO_INDICATION}},
    [23] = {S1AP_REJECT, MME, {S1AP_UE_CONTEXT_RELEASE_COMMAND, S1AP_UE_CONTEXT_RELEASE_COMPLETE}},
    [24] = {S1AP_IGNORE, ENB, {S1AP_ENB_STATUS_TRANSFER}},
    [25] = {S1AP_IGNORE, MME, {S1AP_MME_STATUS_TRANSFER}},
    [26] = {S1AP_IGNORE, MME, {S1AP_DEACTIVATE_TRACE}},
    [27] = {S1AP_IGNORE, MME, {S1AP_TRACE_START}},
    [28] = {S1AP_IGNORE, ENB, {S1AP_TRACE_FAILURE_INDICATION}},
    [29] = {S1AP_REJECT,
            ENB,
            {S1AP_ENB_CONFIGURATION_UPDATE, S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE,
             S1AP_ENB_CONFIGURATION_UPDATE_FAILURE}},
    [30] = {S1AP_REJECT,
            MME,
            {S1AP_MME_CONFIGURATION_UPDATE, S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE,
             S1AP_MME_CONFIGURATION_UPDATE_FAILURE}},
    [31] = {S1AP_IGNORE, MME, {S1AP_LOCATION_REPORTING_CONTROL}},
    [32] = {S1AP_IGNORE, ENB, {S1AP_LOCATION_REPORTING_FAILURE_INDICATION}},
    [33] = {S1AP_IGNORE, ENB, {S1AP_LOCATION_REPORT}},
    [34] = {S1AP_IGNORE, MME, {S1AP_OVERLOAD_START}},
    [35] = {S1AP_REJECT, MME, {S1AP_OVERLOAD_STOP}},
    [36] = {S1AP_REJECT,
            MME,
            {S1AP_WRITE_REPLACE_WARNING_REQUEST, S1AP_WRITE_REPLACE_WARNING_RESPONSE}},
    [37] = {S1AP_IGNORE, ENB, {S1AP_ENB_DIRECT_INFORMATION_TRANSFER}},
    [38] = {S1AP_IGNORE, MME, {S1AP_MME_DIRECT_INFORMATION_TRANSFER}},
    [39] = {S1AP_IGNORE, BOTH, {S1AP_PRIVATE_MESSAGE}},
    [40] = {S1AP_IGNORE, ENB, {S1AP_ENB_CONFIGURATION_TRANSFER}},
    [41] = {S1AP_IGNORE, MME, {S1AP_MME_CONFIGURATION_TRANSFER}},
    [42] = {S1AP_IGNORE, ENB, {S1AP_CELL_TRAFFIC_TRACE}},
    [43] = {S1AP_REJECT, MME, {S1AP_KILL_REQUEST, S1AP_KILL_RESPONSE}},
    [44] = {S1AP_IGNORE, MME, {S1AP_DOWNLINK_UE_ASSOCIATED_LPPA_TRANSPORT}},
    [45] = {S1AP_IGNORE, ENB, {S1AP_UPLINK_UE_ASSOCIATED_LPPA_TRANSPORT}},
    [46] = {S1AP_IGNORE, MME, {S1AP_DOWNLINK_NON_UE_ASSOCIATED_LPPA_TRANSPORT}},
    [47] = {S1AP_IGNORE, ENB, {S1AP_UPLINK_NON_UE_ASSOCIATED_LPPA_TRANSPORT}},
    [48] = {S1AP_REJECT,
            MME,
            {S1AP_UE_RADIO_CAPABILITY_MATCH_REQUEST, S1AP_UE_RADIO_CAPABILITY_MATCH_RESPONSE}},
    [49] = {S1AP_IGNORE, ENB, {S1AP_PWS_RESTART_INDICATION}},
    [50] = {S1AP_REJECT,
            ENB,
            {S1AP_E_RAB_MODIFICATION_INDICATION, S1AP_E_RAB_MODIFICATION_CONFIRM}},
    [51] = {S1AP_IGNORE, ENB, {S1AP_PWS_FAILURE_INDICATION}},
    [52] = {S1AP_REJECT, MME, {S1AP_REROUTE_NAS_REQUEST}},
    [53] = {S1AP_REJECT,
            ENB,
            {S1AP_UE_CONTEXT_MODIFICATION_INDICATION, S1AP_UE_CONTEXT_MODIFICATION_CONFIRM}},
    [54] = {S1AP_REJECT, MME, {S1AP_CONNECTION_ESTABLISHMENT_INDICATION}},
    [55] = {S1AP_REJECT, ENB, {S1AP_UE_CONTEXT_SUSPEND_REQUEST, S1AP_UE_CONTEXT_SUSPEND_RESPONSE}},
    [56] = {S1AP_REJECT,
            ENB,
            {S1AP_UE_CONTEXT_RESUME_REQUEST, S1AP_UE_CONTEXT_RESUME_RESPONSE,
             S1AP_UE_CONTEXT_RESUME_FAILURE}},
    [57] = {S1AP_IGNORE, ENB, {S1AP_NAS_DELIVERY_INDICATION}},
    [58] = {S1AP_REJECT, ENB, {S1AP_RETRIEVE_UE_INFORMATION}},
    [59] = {S1AP_REJECT, MME, {S1AP_UE_INFORMATION_TRANSFER}},
    [60] = {S1AP_REJECT, ENB, {S1AP_ENB_CP_RELOCATION_INDICATION}},
    [61] = {S1AP_REJECT, MME, {S1AP_MME_CP_RELOCATION_INDICATION}},
    [62] = {S1AP_IGNORE, ENB, {S1AP_SECONDARY_RAT_DATA_USAGE_REPORT}},
    [63] = {S1AP_REJECT,
            ENB,
            {S1AP_UE_RADIO_CAPABILITY_ID_MAPPING_REQUEST,
             S1AP_UE_RADIO_CAPABILITY_ID_MAPPING_RESPONSE}},
    [64] = {S1AP_IGNORE, MME, {S1AP_HANDOVER_SUCCESS}},
    [65] = {S1AP_REJECT, ENB, {S1AP_ENB_EARLY_STATUS_TRANSFER}},
    [66] = {S1AP_IGNORE, MME, {S1AP_MME_EARLY_STATUS_TRANSFER}},
    [67] = {S1AP_REJECT,
            BOTH,
            {S1AP_S1_REMOVAL_REQUEST, S1AP_S1_REMOVAL_RESPONSE, S1AP_S1_REMOVAL_FAILURE}},
};

static const struct message messages[S1AP_MESSAGE_COUNT] = {
    [S1AP_UNKNOWN_MESSAGE] = {"unknown", 0, NULL},
    [S1AP_HANDOVER_REQUIRED] = {"handover-required", 0, &s1ap_handover_required_type},
    [S1AP_HANDOVER_COMMAND] = {"handover-command", 0, &s1ap_handover_command_type},
    [S1AP_HANDOVER_PREPARATION_FAILURE] = {"handover-preparation-failure", 0,
                                           &s1ap_ue_failure_type},
    [S1AP_HANDOVER_REQUEST] = {"handover-request", 1, &s1ap_handover_request_type},
    [S1AP_HANDOVER_REQUEST_ACKNOWLEDGE] = {"handover-request-acknowledge", 1,
                                           &s1ap_handover_request_acknowledge_type},
    [S1AP_HANDOVER_FAILURE] = {"handover-failure", 1, &s1ap_handover_failure_type},
    [S1AP_HANDOVER_NOTIFY] = {"handover-notify", 2, &s1ap_handover_notify_type},
    [S1AP_PATH_SWITCH_REQUEST] = {"path-switch-request", 3, &s1ap_path_switch_request_type},
    [S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE] = {"path-switch-request-acknowledge", 3,
                                              &s1ap_path_switch_request_acknowledge_type},
    [S1AP_PATH_SWITCH_REQUEST_FAILURE] = {"path-switch-request-failure", 3, &s1ap_ue_failure_type},
    [S1AP_HANDOVER_CANCEL] = {"handover-cancel", 4, &s1ap_ue_cause_type},
    [S1AP_HANDOVER_CANCEL_ACKNOWLEDGE] = {"handover-cancel-acknowledge", 4,
                                          &s1ap_ue_acknowledge_type},
    [S1AP_E_RAB_SETUP_REQUEST] = {"e-rab-setup-request", 5, &s1ap_e_rab_setup_request_type},
    [S1AP_E_RAB_SETUP_RESPONSE] = {"e-rab-setup-response", 5, &s1ap_e_rab_setup_response_type},
    [S1AP_E_RAB_MODIFY_REQUEST] = {"e-rab-modify-request", 6, &s1ap_e_rab_modify_request_type},
    [S1AP_E_RAB_MODIFY_RESPONSE] = {"e-rab-modify-response", 6, &s1ap_e_rab_modify_response_type},
    [S1AP_E_RAB_RELEASE_COMMAND] = {"e-rab-release-command", 7, &s1ap_e_rab_release_command_type},
    [S1AP_E_RAB_RELEASE_RESPONSE] = {"e-rab-release-response", 7,
                                     &s1ap_e_rab_release_response_type},
    [S1AP_E_RAB_RELEASE_INDICATION] = {"e-rab-release-indication", 8,
                                       &s1ap_e_rab_release_indication_type},
    [S1AP_INITIAL_CONTEXT_SETUP_REQUEST] = {"initial-context-setup-request", 9,
                                            &s1ap_initial_context_setup_request_type},
    [S1AP_INITIAL_CONTEXT_SETUP_RESPONSE] = {"initial-context-setup-response", 9,
                                             &s1ap_initial_context_setup_response_type},
    [S1AP_INITIAL_CONTEXT_SETUP_FAILURE] = {"initial-context-setup-failure", 9,
                                            &s1ap_ue_failure_type},
    [S1AP_PAGING] = {"paging", 10, &s1ap_paging_type},
    [S1AP_DOWNLINK_NAS_TRANSPORT] = {"downlink-nas-transport", 11,
                                     &s1ap_downlink_nas_transport_type},
    [S1AP_INITIAL_UE_MESSAGE] = {"initial-ue-message", 12, &s1ap_initial_ue_message_type},
    [S1AP_UPLINK_NAS_TRANSPORT] = {"uplink-nas-transport", 13, &s1ap_uplink_nas_transport_type},
    [S1AP_RESET] = {"reset", 14, &s1ap_reset_type},
    [S1AP_RESET_ACKNOWLEDGE] = {"reset-acknowledge", 14, &s1ap_reset_acknowledge_type},
    [S1AP_ERROR_INDICATION] = {"error-indication", 15, &s1ap_error_indication_type},
    [S1AP_NAS_NON_DELIVERY_INDICATION] = {"nas-non-delivery-indication", 16,
                                          &s1ap_nas_non_delivery_indication_type},
    [S1AP_S1_SETUP_REQUEST] = {"s1-setup-request", 17, &s1ap_s1_setup_request_type},
    [S1AP_S1_SETUP_RESPONSE] = {"s1-setup-response", 17, &s1ap_s1_setup_response_type},
    [S1AP_S1_SETUP_FAILURE] = {"s1-setup-failure", 17, &s1ap_node_failure_type},
    [S1AP_UE_CONTEXT_RELEASE_REQUEST] = {"ue-context-release-request", 18,
                                         &s1ap_ue_context_release_request_type},
    [S1AP_DOWNLINK_S1_CDMA2000_TUNNELLING] = {"downlink-s1-cdma2000-tunnelling", 19, NULL},
    [S1AP_UPLINK_S1_CDMA2000_TUNNELLING] = {"uplink-s1-cdma2000-tunnelling", 20, NULL},
    [S1AP_UE_CONTEXT_MODIFICATION_REQUEST] = {"ue-context-modification-request", 21,
                                              &s1ap_ue_context_modification_request_type},
    [S1AP_UE_CONTEXT_MODIFICATION_RESPONSE] = {"ue-context-modification-response", 21,
                                               &s1ap_ue_acknowledge_type},
    [S1AP_UE_CONTEXT_MODIFICATION_FAILURE] = {"ue-context-modification-failure", 21,
                                              &s1ap_ue_failure_type},
    [S1AP_UE_CAPABILITY_INFO_INDICATION] = {"ue-capability-info-indication", 22,
                                            &s1ap_ue_capability_info_indication_type},
    [S1AP_UE_CONTEXT_RELEASE_COMMAND] = {"ue-context-release-command", 23,
                                         &s1ap_ue_context_release_command_type},
    [S1AP_UE_CONTEXT_RELEASE_COMPLETE] = {"ue-context-release-complete", 23,
                                          &s1ap_ue_context_release_complete_type},
    [S1AP_ENB_STATUS_TRANSFER] = {"enb-status-transfer", 24, &s1ap_status_transfer_type},
    [S1AP_MME_STATUS_TRANSFER] = {"mme-status-transfer", 25, &s1ap_status_transfer_type},
    [S1AP_DEACTIVATE_TRACE] = {"deactivate-trace", 26, NULL},
    [S1AP_TRACE_START] = {"trace-start", 27, NULL},
    [S1AP_TRACE_FAILURE_INDICATION] = {"trace-failure-indication", 28, NULL},
    [S1AP_ENB_CONFIGURATION_UPDATE] = {"enb-configuration-update", 29,
                                       &s1ap_enb_configuration_update_type},
    [S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE] = {"enb-configuration-update-acknowledge", 29,
                                                   &s1ap_node_acknowledge_type},
    [S1AP_ENB_CONFIGURATION_UPDATE_FAILURE] = {"enb-configuration-update-failure", 29,
                                               &s1ap_node_failure_type},
    [S1AP_MME_CONFIGURATION_UPDATE] = {"mme-configuration-update", 30,
                                       &s1ap_mme_configuration_update_type},
    [S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE] = {"mme-configuration-update-acknowledge", 30,
                                                   &s1ap_node_acknowledge_type},
    [S1AP_MME_CONFIGURATION_UPDATE_FAILURE] = {"mme-configuration-update-failure", 30,
                                               &s1ap_node_failure_type},
    [S1AP_LOCATION_REPORTING_CONTROL] = {"location-reporting-control", 31,
                                         &s1ap_location_reporting_control_type},
    [S1AP_LOCATION_REPORTING_FAILURE_INDICATION] = {"location-reporting-failure-indication", 32,
                                                    &s1ap_ue_cause_type},
    [S1AP_LOCATION_REPORT] = {"location-report", 33, &s1ap_location_report_type},
    [S1AP_OVERLOAD_START] = {"overload-start", 34, &s1ap_overload_start_type},
    [S1AP_OVERLOAD_STOP] = {"overload-stop", 35, &s1ap_overload_stop_type},
    [S1AP_WRITE_REPLACE_WARNING_REQUEST] = {"write-replace-warning-request", 36, NULL},
    [S1AP_WRITE_REPLACE_WARNING_RESPONSE] = {"write-replace-warning-response", 36, NULL},
    [S1AP_ENB_DIRECT_INFORMATION_TRANSFER] = {"enb-direct-information-transfer", 37,
                                              &s1ap_enb_direct_information_transfer_type},
    [S1AP_MME_DIRECT_INFORMATION_TRANSFER] = {"mme-direct-information-transfer", 38,
                                              &s1ap_mme_direct_information_transfer_type},
    [S1AP_PRIVATE_MESSAGE] = {"private-message", 39, NULL},
    [S1AP_ENB_CONFIGURATION_TRANSFER] = {"enb-configuration-transfer", 40,
                                         &s1ap_enb_configuration_transfer_type},
    [S1AP_MME_CONFIGURATION_TRANSFER] = {"mme-configuration-transfer", 41,
                                         &s1ap_mme_configuration_transfer_type},
    [S1AP_CELL_TRAFFIC_TRACE] = {"cell-traffic-trace", 42, NULL},
    [S1AP_KILL_REQUEST] = {"kill-request", 43, NULL},
    [S1AP_KILL_RESPONSE] = {"kill-response", 43, NULL},
    [S1AP_DOWNLINK_UE_ASSOCIATED_LPPA_TRANSPORT] = {"downlink-ue-associated-lppa-transport", 44,
                                                    NULL},
    [S1AP_UPLINK_UE_ASSOCIATED_LPPA_TRANSPORT] = {"uplink-ue-associated-lppa-transport", 45, NULL},
    [S1AP_DOWNLINK_NON_UE_ASSOCIATED_LPPA_TRANSPORT] = {"downlink-non-ue-associated-lppa-transport",
                                                        46, NULL},
    [S1AP_UPLINK_NON_UE_ASSOCIATED_LPPA_TRANSPORT] = {"uplink-non-ue-associated-lppa-transport", 47,
                                                      NULL},
    [S1AP_UE_RADIO_CAPABILITY_MATCH_REQUEST] = {"ue-radio-capability-match-request", 48, NULL},
    [S1AP_UE_RADIO_CAPABILITY_MATCH_RESPONSE] = {"ue-radio-capability-match-response", 48, NULL},
    [S1AP_PWS_RESTART_INDICATION] = {"pws-restart-indication", 49, NULL},
    [S1AP_E_RAB_MODIFICATION_INDICATION] = {"e-rab-modification-indication", 50,
                                            &s1ap_e_rab_modification_indication_type},
    [S1AP_E_RAB_MODIFICATION_CONFIRM] = {"e-rab-modification-confirm", 50,
                                         &s1ap_e_rab_modification_confirm_type},
    [S1AP_PWS_FAILURE_INDICATION] = {"pws-failure-indication", 51, NULL},
    [S1AP_REROUTE_NAS_REQUEST] = {"reroute-nas-request", 52, NULL},
    [S1AP_UE_CONTEXT_MODIFICATION_INDICATION] = {"ue-context-modification-indication", 53, NULL},
    [S1AP_UE_CONTEXT_MODIFICATION_CONFIRM] = {"ue-context-modification-confirm", 53, NULL},
    [S1AP_CONNECTION_ESTABLISHMENT_INDICATION] = {"connection-establishment-indication", 54,
                                                  &s1ap_connection_establishment_indication_type},
    [S1AP_UE_CONTEXT_SUSPEND_REQUEST] = {"ue-context-suspend-request", 55, NULL},
    [S1AP_UE_CONTEXT_SUSPEND_RESPONSE] = {"ue-context-suspend-response", 55, NULL},
    [S1AP_UE_CONTEXT_RESUME_REQUEST] = {"ue-context-resume-request", 56, NULL},
    [S1AP_UE_CONTEXT_RESUME_RESPONSE] = {"ue-context-resume-response", 56, NULL},
    [S1AP_UE_CONTEXT_RESUME_FAILURE] = {"ue-context-resume-failure", 56, NULL},
    [S1AP_NAS_DELIVERY_INDICATION] = {"nas-delivery-indication", 57,
                                      &s1ap_nas_delivery_indication_type},
    [S1AP_RETRIEVE_UE_INFORMATION] = {"retrieve-ue-information", 58, NULL},
    [S1AP_UE_INFORMATION_TRANSFER] = {"ue-information-transfer", 59, NULL},
    [S1AP_ENB_CP_RELOCATION_INDICATION] = {"enb-cp-relocation-indication", 60, NULL},
    [S1AP_MME_CP_RELOCATION_INDICATION] = {"mme-cp-relocation-indication", 61, NULL},
    [S1AP_SECONDARY_RAT_DATA_USAGE_REPORT] = {"secondary-rat-data-usage-report", 62,
                                              &s1ap_secondary_rat_data_usage_report_type},
    [S1AP_UE_RADIO_CAPABILITY_ID_MAPPING_REQUEST] = {"ue-radio-capability-id-mapping-request", 63,
                                                     NULL},
    [S1AP_UE_RADIO_CAPABILITY_ID_MAPPING_RESPONSE] = {"ue-radio-capability-id-mapping-response", 63,
                                                      NULL},
    [S1AP_HANDOVER_SUCCESS] = {"handover-success", 64, NULL},
    [S1AP_ENB_EARLY_STATUS_TRANSFER] = {"enb-early-status-transfer", 65, NULL},
    [S1AP_MME_EARLY_STATUS_TRANSFER] = {"mme-early-status-transfer", 66, NULL},
    [S1AP_S1_REMOVAL_REQUEST] = {"s1-removal-request", 67, NULL},
    [S1AP_S1_REMOVAL_RESPONSE] = {"s1-removal-response", 67, NULL},
    [S1AP_S1_REMOVAL_FAILURE] = {"s1-removal-failure", 67, NULL},
};

static const struct message *message_for(enum s1ap_message type)
{
    return &messages[type < S1AP_MESSAGE_COUNT ? type : S1AP_UNKNOWN_MESSAGE];
}

static const struct procedure *procedure_for(enum s1ap_message type)
{
    static const struct procedure unknown = {S1AP_IGNORE, BOTH, {S1AP_UNKNOWN_MESSAGE}};
    const struct message *message = message_for(type);
    return message == messages ? &unknown : &procedures[message->procedure_code];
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

enum s1ap_message s1ap_message_of(uint8_t procedure_code, enum s1ap_kind kind)
{
    if (procedure_code >= COUNT_OF(procedures) || kind > S1AP_UNSUCCESSFUL)
        return S1AP_UNKNOWN_MESSAGE;
    return procedures[procedure_code].messages[kind];
}

uint8_t s1ap_procedure_code(enum s1ap_message type)
{
    return message_for(type)->procedure_code;
}

enum s1ap_kind s1ap_message_kind(enum s1ap_message type)
{
    const uint8_t *kinds = procedure_for(type)->messages;
    if (type == kinds[S1AP_INITIATING])
        return S1AP_INITIATING;
    return type == kinds[S1AP_SUCCESSFUL] ? S1AP_SUCCESSFUL : S1AP_UNSUCCESSFUL;
}

enum s1ap_criticality s1ap_procedure_criticality(enum s1ap_message type)
{
    return procedure_for(type)->criticality;
}

enum s1ap_message s1ap_failure_of(enum s1ap_message type)
{
    return procedure_for(type)->messages[S1AP_UNSUCCESSFUL];
}

bool s1ap_may_travel(enum s1ap_message type, enum direction direction)
{
    bool is_answer = s1ap_message_kind(type) != S1AP_INITIATING;
    return procedure_for(type)->initiators >> (is_answer ? !direction : direction) & 1;
}
