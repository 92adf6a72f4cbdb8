/* TS 24.301 6.5.1 and 6.5.2: UE requested PDN connectivity outside an attach, and disconnect. */
#include "lib/base/copy.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"

/* 6.5.1.3, 6.5.1.4 */
static void connect_to_pdn(struct ue *ue, const struct nas_rx *request)
{
    uint8_t octets[ESM_MESSAGE_MAX];
    struct writer out = WRITER_ON(octets);
    struct refusal refusal;
    struct bearer *bearer = pdn_open(ue, request->message, &out, &refusal);
    if (bearer)
        default_bearer_start(bearer, esm_trigger_of(ue, request), written(&out));
    else
        esm_refuse(ue, request->message, refusal);
}

/* 6.6.1.2: ESM information request. */

/* 6.5.1.6 c */
static void information_not_received(const struct exchange *exchange, struct outcome outcome)
{
    struct nas_message request = {NAS_PDN_CONNECTIVITY_REQUEST, .pti = exchange->request.data[1]};
    if (outcome.result == RESULT_TIMEOUT)
        esm_refuse(exchange->ue, &request, esm_refusal(ESM_CAUSE_ESM_INFORMATION_NOT_RECEIVED));
    else
        ue_report(exchange->ue, PROCEDURE_PDN_CONNECT, 0, outcome);
}

static const struct exchange_kind information = {
    .timer = T3489,
    .retransmissions = 2,

    .give_up = information_not_received,
};

struct exchange *esm_information_with_pti(const struct ue *ue, uint8_t pti)
{
    struct exchange *exchange = ue->exchanges;
    while (exchange && (exchange->kind != &information || exchange_pti(exchange) != pti))
        exchange = exchange->next;
    return exchange;
}

void esm_information_apply(const struct nas_message *response,
                           struct nas_pdn_connectivity_request *request)
{
    const struct nas_esm_information_response *given = &response->esm_information_response;
    if (given->apn)
        request->apn = given->apn;
    if (given->pco.data || given->epco.data) {
        request->pco = given->pco;
        request->epco = given->epco;
    }
}

void pdn_information_answered(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = esm_information_with_pti(ue, rx->message->pti);
    if (!exchange || !ue->registered) {
        attach_esm_information_answered(ue, rx); /* an attach's, or nobody's */
        return;
    }
    struct bytes octets = {0};
    if (!bytes_keep(&octets, exchange->request))
        return;
    exchange_finish(exchange, SUCCEEDED); /* first, as the activation needs its PTI */
    struct nas_decoded decoded;
    struct nas_message *request = nas_decode_into(&decoded, octets, UPLINK);
    esm_information_apply(rx->message, &request->pdn_connectivity_request);
    connect_to_pdn(ue, &(struct nas_rx){.plain = octets, .message = request});
    bytes_free(&octets);
}

/* 6.5.1.6 a: the activation of an emergency PDN connection that the UE has yet to accept. */
static struct exchange *emergency_activation(const struct ue *ue)
{
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->pdn->emergency && bearer_is_default(bearer) &&
            bearer->state == BEARER_ACTIVE_PENDING)
            return exchange_of_bearer(bearer);
    return NULL;
}

void pdn_connectivity_requested(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_message *message = rx->message;
    const struct nas_pdn_connectivity_request *request = &message->pdn_connectivity_request;
    bool emergency = nas_request_is_for_emergency(request);
    if (esm_request_is_repeated(ue, rx))
        return;
    if (emergency && emergency_activation(ue))
        exchange_repeat(emergency_activation(ue));
    else if (ue->emergency && !emergency) /* 6.5.1.6 d */
        esm_refuse(ue, message, esm_refusal(ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED));
    else if (!nas_has(request->esm_information_transfer, ESM_INFORMATION_TRANSFER_REQUIRED))
        connect_to_pdn(ue, rx);
    else if (esm_pti_is_in_use(ue, message->pti))
        esm_refuse(ue, message, esm_refusal(ESM_CAUSE_PTI_ALREADY_IN_USE));
    else
        exchange_start((struct exchange){&information, ue, .request = rx->plain},
                       &(struct nas_message){NAS_ESM_INFORMATION_REQUEST, .pti = message->pti});
}

void pdn_disconnect_requested(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_message *request = rx->message;
    struct bearer *bearer = ue_bearer(ue, request->pdn_disconnect_request.linked_ebi);
    if (esm_request_is_repeated(ue, rx))
        return;
    if (esm_pti_is_in_use(ue, request->pti))
        esm_refuse(ue, request, esm_refusal(ESM_CAUSE_PTI_ALREADY_IN_USE));
    else if (!bearer || !bearer_is_default(bearer)) /* 6.5.2.6 a */
        esm_refuse(ue, request, esm_refusal(ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY));
    else if (bearer->state == BEARER_INACTIVE_PENDING) /* 6.4.4.5 b */
        nas_unexpected(ue, rx);
    else if (!ue->without_pdn && pdn_is_last(ue, bearer->pdn)) /* 6.5.2.4 */
        esm_refuse(ue, request, esm_refusal(ESM_CAUSE_LAST_PDN_DISCONNECTION_NOT_ALLOWED));
    else
        deactivation_start(bearer, esm_refusal(ESM_CAUSE_REGULAR_DEACTIVATION),
                           esm_trigger_of(ue, rx));
}
