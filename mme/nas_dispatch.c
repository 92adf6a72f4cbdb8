#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/sms/sms.h"

void nas_unexpected(struct ue *ue, const struct nas_rx *rx)
{
    ue_notice(ue, LEVEL_DEBUG, "nas-unexpected", "%s was ignored: nothing waits for it",
              nas_type_name(rx->message->type));
}

/* TS 24.301 5.7 */
static void emm_status_received(struct ue *ue, const struct nas_rx *rx)
{
    uint8_t cause = rx->message->emm_status.cause;
    ue_notice(ue, LEVEL_WARNING, "emm-status", "the UE reports EMM cause %u, %s", cause,
              emm_cause_name(cause));
}

static nas_handler *const handlers[NAS_TYPES] = {
    [NAS_ATTACH_REQUEST] = attach_requested,
    [NAS_ATTACH_COMPLETE] = attach_completed,
    [NAS_DETACH_REQUEST_UPLINK] = detach_requested,
    [NAS_DETACH_ACCEPT] = detach_accepted,
    [NAS_TAU_REQUEST] = tau_requested,
    [NAS_TAU_COMPLETE] = tau_completed,
    [NAS_SERVICE_REQUEST] = service_requested,
    [NAS_EXTENDED_SERVICE_REQUEST] = service_requested,
    [NAS_CONTROL_PLANE_SERVICE_REQUEST] = service_requested,
    [NAS_GUTI_REALLOCATION_COMPLETE] = guti_reallocation_completed,
    [NAS_AUTHENTICATION_RESPONSE] = authentication_answered,
    [NAS_AUTHENTICATION_FAILURE] = authentication_failed,
    [NAS_IDENTITY_RESPONSE] = identification_answered,
    [NAS_SECURITY_MODE_COMPLETE] = security_mode_completed,
    [NAS_SECURITY_MODE_REJECT] = security_mode_rejected,
    [NAS_EMM_STATUS] = emm_status_received,
    [NAS_UPLINK_NAS_TRANSPORT] = sms_transport_received,

    [NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT] = transaction_answered,
    [NAS_ACTIVATE_DEFAULT_BEARER_REJECT] = transaction_answered,
    [NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT] = transaction_answered,
    [NAS_ACTIVATE_DEDICATED_BEARER_REJECT] = transaction_answered,
    [NAS_MODIFY_BEARER_ACCEPT] = transaction_answered,
    [NAS_MODIFY_BEARER_REJECT] = transaction_answered,
    [NAS_DEACTIVATE_BEARER_ACCEPT] = transaction_answered,
    [NAS_PDN_CONNECTIVITY_REQUEST] = pdn_connectivity_requested,
    [NAS_PDN_DISCONNECT_REQUEST] = pdn_disconnect_requested,
    [NAS_BEARER_RESOURCE_ALLOCATION_REQUEST] = esm_resource_allocation_requested,
    [NAS_BEARER_RESOURCE_MODIFICATION_REQUEST] = esm_resource_modification_requested,
    [NAS_ESM_INFORMATION_RESPONSE] = pdn_information_answered,
    [NAS_ESM_STATUS] = esm_status_received,
    [NAS_ESM_DATA_TRANSPORT] = esm_data_transport_received,
    [NAS_ESM_DUMMY_MESSAGE] = nas_unexpected,

    [NAS_ACTIVATE_TEST_MODE_COMPLETE] = test_control_completed,
    [NAS_DEACTIVATE_TEST_MODE_COMPLETE] = test_control_completed,
    [NAS_CLOSE_UE_TEST_LOOP_COMPLETE] = test_control_completed,
    [NAS_OPEN_UE_TEST_LOOP_COMPLETE] = test_control_completed,
};

/* 7.4 and 7.5. The protocol errors have the same numbers in EMM and ESM. */
static void answer_error(struct ue *ue, const struct nas_rx *rx, uint8_t cause)
{
    const struct nas_message *message = rx->message;
    bool is_request = nas_rejection_cause(message->type, (struct refusal){0}).layer != CAUSE_NONE;
    if (message->type == NAS_EMM_STATUS || message->type == NAS_ESM_STATUS)
        return;
    if (message->protocol == NAS_ESM && is_request)
        esm_refuse(ue, message, (struct refusal){.cause = esm_cause(cause)});
    else if (message->protocol == NAS_ESM)
        esm_send_status(ue, message, cause);
    else if (message->protocol == NAS_EMM && is_request)
        emm_refuse(ue, rx, (struct refusal){.cause = emm_cause(cause)}, false);
    else if (message->protocol == NAS_EMM)
        nas_send(ue, &(struct nas_message){NAS_EMM_STATUS, .emm_status = {cause}});
}

void nas_dispatch_decoded(struct ue *ue, const struct nas_rx *rx, enum nas_result result)
{
    const struct nas_message *message = rx->message;
    bool awaited = result == NAS_OK && any_nas_answered(ue, rx);
    if (awaited && message->type == NAS_UPLINK_NAS_TRANSPORT)
        return; /* whoever sent the message that this answers plays the SMS entity */
    if (result == NAS_OK && !handlers[message->type] && !awaited)
        result = NAS_UNKNOWN_TYPE;

    if (result != NAS_OK)
        ue_notice(ue, LEVEL_WARNING, "nas-malformed", "%s was not processed: %s",
                  nas_type_name(message->type), nas_result_text(result));
    if (message->protocol == NAS_ESM && result != NAS_TOO_SHORT && !esm_header_is_good(ue, message))
        return;
    if (result == NAS_UNKNOWN_TYPE)
        answer_error(ue, rx, EMM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED);
    else if (result == NAS_INVALID_MANDATORY)
        answer_error(ue, rx, EMM_CAUSE_INVALID_MANDATORY_INFORMATION);
    else if (result == NAS_OK && handlers[message->type])
        handlers[message->type](ue, rx);
}

void nas_dispatch(struct ue *ue, struct bytes plain, uint32_t count, bool verified)
{
    struct nas_decoded decoded;
    struct nas_rx rx = {plain, nas_decode_into(&decoded, plain, UPLINK), count, verified};
    nas_dispatch_decoded(ue, &rx, decoded.result);
}
