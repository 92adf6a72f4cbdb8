/* TS 24.301 6.3.5, 6.7 and 7.3: what any ESM message of the UE has to pass, and ESM STATUS. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

static const enum procedure_type procedure_types[NAS_TYPES] = {
    [NAS_PDN_CONNECTIVITY_REQUEST] = PROCEDURE_PDN_CONNECT,
    [NAS_PDN_DISCONNECT_REQUEST] = PROCEDURE_PDN_DISCONNECT,
    [NAS_BEARER_RESOURCE_ALLOCATION_REQUEST] = PROCEDURE_ALLOCATE_RESOURCES,
    [NAS_BEARER_RESOURCE_MODIFICATION_REQUEST] = PROCEDURE_MODIFY_RESOURCES,
};

struct esm_trigger esm_trigger_of(struct ue *ue, const struct nas_rx *request)
{
    const struct nas_message *message = request->message;
    ue_follow_on(ue, FOLLOW_ON_KEEP);
    return (struct esm_trigger){ue_begin(ue, procedure_types[message->type]), message->type,
                                message->pti, request->plain};
}

void esm_send_reject(struct ue *ue, enum nas_type request, uint8_t pti, struct refusal refusal)
{
    uint8_t octets[16];
    struct writer out = WRITER_ON(octets);
    if (nas_rejection(&(struct nas_message){request, .pti = pti}, refusal, &out))
        nas_send_plain(ue, written(&out));
}

void esm_refuse(struct ue *ue, const struct nas_message *request, struct refusal refusal)
{
    esm_send_reject(ue, request->type, request->pti, refusal);
    ue_report(ue, procedure_types[request->type], 0,
              REJECTED(nas_rejection_cause(request->type, refusal)));
}

void esm_send_status(struct ue *ue, const struct nas_message *offender, uint8_t cause)
{
    nas_send(ue, &(struct nas_message){NAS_ESM_STATUS, offender->ebi, offender->pti,
                                       .esm_status = {cause}});
}

uint8_t esm_header_fault(const struct nas_message *request)
{
    if (request->pti == PTI_NONE || request->pti == PTI_RESERVED)
        return ESM_CAUSE_INVALID_PTI_VALUE;
    return request->ebi ? ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY : 0;
}

/* The exchange that answers the request with this PTI, until the UE has answered in turn. */
static struct exchange *answer_with_pti(const struct ue *ue, uint8_t pti)
{
    const struct bearer *bearer = transaction_with_pti(ue, pti);
    return bearer ? exchange_of_bearer(bearer) : esm_information_with_pti(ue, pti);
}

bool esm_pti_is_in_use(const struct ue *ue, uint8_t pti)
{
    return answer_with_pti(ue, pti) != NULL;
}

bool esm_request_is_repeated(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *answer = answer_with_pti(ue, rx->message->pti);
    if (!answer)
        return false;
    struct bytes earlier =
        answer->bearer ? answer->bearer->transaction->trigger.octets : answer->request;
    if (!bytes_equal(earlier, rx->plain))
        return false;
    exchange_repeat(answer);
    return true;
}

/* 7.3.1 e and f, 7.3.2 e and g */
static bool is_to_be_ignored(const struct ue *ue, const struct nas_message *message)
{
    if (message->type == NAS_ESM_INFORMATION_RESPONSE)
        return esm_header_fault(message) != 0;
    bool no_such_bearer = message->ebi && !ue_bearer(ue, message->ebi);
    return message->pti == PTI_RESERVED ||
           (no_such_bearer && message->type != NAS_ESM_DATA_TRANSPORT);
}

bool esm_header_is_good(struct ue *ue, const struct nas_message *message)
{
    if (!procedure_types[message->type]) {
        if (!is_to_be_ignored(ue, message))
            return true;
        ue_notice(ue, LEVEL_DEBUG, "nas-unexpected", "%s was ignored for its EBI %u or its PTI %u",
                  nas_type_name(message->type), message->ebi, message->pti);
        return false;
    }
    uint8_t cause = esm_header_fault(message);
    if (!cause && (!ue->registered || !ue->connection->signalling.secure))
        cause = ESM_CAUSE_MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE;
    if (cause)
        esm_refuse(ue, message, esm_refusal(cause));
    return !cause;
}

bool esm_is_congested(const struct ue *ue, const struct nas_message *request,
                      struct refusal *refusal)
{
    const struct mme_config *config = &ue->mme->config;
    if (config->congestion.esm == CONGESTED_NOBODY ||
        (config->congestion.esm == CONGESTED_LOW_PRIORITY && !emm_asks_for_low_priority(request)))
        return false;
    *refusal = esm_refusal(ESM_CAUSE_INSUFFICIENT_RESOURCES);
    if (!ue->connection->signalling.privileged) /* 6.5.1.4.1 */
        refusal->back_off = config->congestion.t3396;
    return true;
}

/* 6.7 */
void esm_status_received(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_message *status = rx->message;
    uint8_t cause = status->esm_status.cause;
    struct outcome outcome = {RESULT_REJECTED, esm_cause(cause), "the UE sent ESM STATUS"};
    struct bearer *named = ue_bearer(ue, status->ebi);
    struct exchange *by_pti = answer_with_pti(ue, status->pti);
    ue_notice(ue, LEVEL_WARNING, "esm-status", "the UE reports ESM cause %u, %s", cause,
              esm_cause_name(cause));
    if (cause == ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY && named && ue->registered)
        bearer_release(named, outcome);
    else if (cause == ESM_CAUSE_INVALID_PTI_VALUE)
        exchange_give_up(by_pti, outcome);
    else if (cause == ESM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED)
        exchange_give_up(by_pti || !named ? by_pti : exchange_of_bearer(named), outcome);
}
