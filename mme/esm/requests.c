/* TS 24.301 6.5.1, 6.5.2, 6.7 and 7.3: PDN requests of the UE, and what any request has to pass. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

enum { PTI_RESERVED = 255 };

static const enum procedure_type procedure_types[NAS_TYPES] = {
    [NAS_PDN_CONNECTIVITY_REQUEST] = PROCEDURE_PDN_CONNECT,
    [NAS_PDN_DISCONNECT_REQUEST] = PROCEDURE_PDN_DISCONNECT,
    [NAS_BEARER_RESOURCE_ALLOCATION_REQUEST] = PROCEDURE_ALLOCATE_RESOURCES,
    [NAS_BEARER_RESOURCE_MODIFICATION_REQUEST] = PROCEDURE_MODIFY_RESOURCES,
};

struct occasion occasion_of(struct ue *ue, const struct nas_message *request)
{
    ue->connection->release_when_done = false;
    return (struct occasion){ue_begin(ue, procedure_types[request->type]), request->type,
                             request->pti};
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

static void refuse_with(struct ue *ue, const struct nas_message *request, uint8_t cause)
{
    esm_refuse(ue, request, (struct refusal){.cause = esm_cause(cause)});
}

void esm_send_status(struct ue *ue, const struct nas_message *offender, uint8_t cause)
{
    nas_send(ue, &(struct nas_message){NAS_ESM_STATUS, offender->ebi, offender->pti,
                                       .esm_status = {cause}});
}

uint8_t esm_header_fault(const struct nas_message *request)
{
    if (request->pti == 0 || request->pti == PTI_RESERVED)
        return ESM_CAUSE_INVALID_PTI_VALUE;
    return request->ebi ? ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY : 0;
}

/* A request that comes again while it is being answered gets the same answer again. */
static bool request_is_new(struct ue *ue, const struct nas_message *request)
{
    struct bearer *bearer = transaction_with_pti(ue, request->pti);
    if (!bearer || bearer->transaction->ue_answered)
        return true;
    if (bearer->transaction->occasion.request == request->type)
        exchange_repeat(exchange_of_bearer(bearer));
    else
        refuse_with(ue, request, ESM_CAUSE_PTI_ALREADY_IN_USE);
    return false;
}

bool esm_header_is_good(struct ue *ue, const struct nas_message *message)
{
    if (message->type == NAS_ESM_INFORMATION_RESPONSE)
        return !esm_header_fault(message);
    if (!procedure_types[message->type])
        return message->pti != PTI_RESERVED;
    uint8_t cause = esm_header_fault(message);
    if (!cause && (!ue->registered || !ue->connection->secure))
        cause = ESM_CAUSE_MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE;
    if (cause)
        refuse_with(ue, message, cause);
    return !cause && request_is_new(ue, message);
}

bool esm_is_congested(const struct ue *ue, const struct nas_message *request,
                      struct refusal *refusal)
{
    const struct mme_config *config = &ue->mme->config;
    if (config->congestion.esm == CONGESTED_NOBODY ||
        (config->congestion.esm == CONGESTED_LOW_PRIORITY && !asks_for_low_priority(request)))
        return false;
    *refusal =
        (struct refusal){esm_cause(ESM_CAUSE_INSUFFICIENT_RESOURCES), config->congestion.t3396};
    return true;
}

/* 6.5.1.6 b, d and e */
static uint8_t objection_to(const struct ue *ue, const struct nas_pdn_connectivity_request *request)
{
    if (request->request_type == REQUEST_TYPE_HANDOVER ||
        request->request_type == REQUEST_TYPE_EMERGENCY_HANDOVER)
        return ESM_CAUSE_PDN_CONNECTION_DOES_NOT_EXIST;
    return ue->emergency && request->request_type != REQUEST_TYPE_EMERGENCY
               ? ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED
               : 0;
}

void pdn_connectivity_requested(struct ue *ue, const struct arrival *arrival)
{
    const struct nas_message *request = arrival->message;
    uint8_t octets[ESM_MESSAGE_MOST];
    struct writer out = WRITER_ON(octets);
    struct refusal refusal = {.cause =
                                  esm_cause(objection_to(ue, &request->pdn_connectivity_request))};
    struct bearer *bearer = refusal.cause.code ? NULL : pdn_open(ue, request, &out, &refusal);
    if (bearer)
        default_bearer_start(bearer, occasion_of(ue, request), written(&out));
    else
        esm_refuse(ue, request, refusal);
}

void pdn_disconnect_requested(struct ue *ue, const struct arrival *arrival)
{
    const struct nas_message *request = arrival->message;
    struct bearer *bearer = ue_bearer(ue, request->pdn_disconnect_request.linked_ebi);
    if (!bearer || !bearer_is_default(bearer)) /* 6.5.2.6 a */
        refuse_with(ue, request, ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY);
    else if (bearer->state == BEARER_INACTIVE_PENDING) /* 6.4.4.5 b */
        nas_unexpected(ue, arrival);
    else if (!ue->without_pdn && pdn_is_last(ue, bearer->pdn)) /* 6.5.2.4 */
        refuse_with(ue, request, ESM_CAUSE_LAST_PDN_DISCONNECTION_NOT_ALLOWED);
    else
        deactivation_start(bearer,
                           (struct refusal){.cause = esm_cause(ESM_CAUSE_REGULAR_DEACTIVATION)},
                           occasion_of(ue, request));
}

void esm_status_received(struct ue *ue, const struct arrival *arrival)
{
    const struct nas_message *status = arrival->message;
    uint8_t cause = status->esm_status.cause;
    struct outcome outcome = {RESULT_REJECTED, esm_cause(cause), "the UE sent ESM STATUS"};
    struct bearer *named = ue_bearer(ue, status->ebi),
                  *by_pti = transaction_with_pti(ue, status->pti);
    ue_notice(ue, LEVEL_WARNING, "esm-status", "the UE reports ESM cause %u, %s", cause,
              esm_cause_name(cause));
    if (cause == ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY && named && ue->registered)
        bearer_release(named, outcome);
    else if (cause == ESM_CAUSE_INVALID_PTI_VALUE && by_pti)
        transaction_end(by_pti, outcome);
    else if (cause == ESM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED && (by_pti || named))
        transaction_end(by_pti ? by_pti : named, outcome);
}
