/* TS 24.301 6.5.3 and 6.5.4: bearer resource allocation and modification, as the UE asks. */
#include "mme/esm/esm.h"

/* These return an ESM cause, or 0. A rate of 0 is one that the UE leaves to the network. */
static uint8_t read_qos(const struct nas_bearer_resource_request *asked,
                        struct bearer_request *request)
{
    struct eps_qos qos;
    if (!asked->qos.data)
        return 0;
    if (!eps_qos_decode(asked->qos, asked->extended_qos, &qos))
        return ESM_CAUSE_EPS_QOS_NOT_ACCEPTED;
    request->qos.qci = qos.qci;
    if (qos.mbr_ul || qos.mbr_dl || qos.gbr_ul || qos.gbr_dl)
        request->qos = (struct eps_qos){qos.qci, MAX(qos.mbr_ul, qos.gbr_ul),
                                        MAX(qos.mbr_dl, qos.gbr_dl), qos.gbr_ul, qos.gbr_dl};
    return 0;
}

static uint16_t stored_filter_ids(const struct bearer *bearer)
{
    struct bytes stored = tunnel_filters(bearer->tunnel);
    struct tft tft;
    return stored.size && tft_decode(stored, &tft) == TFT_OK ? plan_filter_ids(&tft) : 0;
}

/* A new filter whose identifier or precedence is taken gets a free one. */
static uint8_t adopt_filters(struct tft *tft, uint16_t taken, struct bearer_request *request)
{
    bool are_new = tft->operation == TFT_CREATE || tft->operation == TFT_ADD_FILTERS;
    for (struct packet_filter *filter = tft->filters; are_new && filter < tft->filters + tft->count;
         filter++) {
        if (taken == UINT16_MAX)
            return ESM_CAUSE_SEMANTIC_ERROR_IN_THE_TFT_OPERATION;
        if (taken >> filter->id & 1)
            filter->id = (uint8_t)__builtin_ctz(~(unsigned)taken);
        taken |= 1 << filter->id;
    }
    struct writer out = WRITER_ON(request->tft);
    tft->parameters = (struct bytes){0};
    request->pick_precedence = request->by_ue = true;
    request->tft_size = tft_encode(tft, &out) ? (uint8_t)out.size : 0;
    return request->tft_size ? 0 : ESM_CAUSE_SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION;
}

static uint8_t allocate(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_bearer_resource_request *asked = &rx->message->bearer_resource_request;
    const struct bearer *linked = ue_bearer(ue, asked->linked_ebi);
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    struct bearer_plan plan;
    struct tft tft;
    if (!linked) /* 6.5.3.6 a */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    if (linked->pdn->emergency) /* 6.5.3.6 b */
        return ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED;
    uint8_t cause = tft_decode(asked->tft, &tft);
    cause = cause ? cause : adopt_filters(&tft, 0, &request);
    cause = cause ? cause : read_qos(asked, &request);
    if (cause)
        return cause;
    request.linked_ebi = asked->linked_ebi;
    if (!plan_activation(ue, &request, &plan, NULL))
        return plan.cause;
    dedicated_bearer_start(ue, &plan, esm_trigger_of(ue, rx));
    return 0;
}

/* 6.5.4.4.1 a and b: turns the UE's operation into the one that the network performs. */
static uint8_t interpret_operation(struct tft *tft, uint16_t stored)
{
    bool deletes = tft->operation == TFT_DELETE_FILTERS;
    if (tft->operation == TFT_IGNORE) /* 6.5.4.2: the request is about something else */
        return 0;
    if (tft->operation == TFT_CREATE || tft->operation == TFT_DELETE) /* a1 */
        return ESM_CAUSE_SEMANTIC_ERROR_IN_THE_TFT_OPERATION;
    if (tft->operation == TFT_NO_OPERATION) /* b7 */
        return tft->parameters.size ? 0 : ESM_CAUSE_SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION;
    if (tft->count == 0) /* b1 */
        return ESM_CAUSE_SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION;
    if (deletes && !(stored & ~plan_filter_ids(tft))) { /* a2, a3 */
        tft->operation = TFT_DELETE;
        tft->count = 0;
    } else if (!stored) { /* a2 */
        tft->operation = TFT_CREATE;
    } else if (!deletes && !(stored & plan_filter_ids(tft))) { /* b3 */
        tft->operation = TFT_ADD_FILTERS;
    }
    return 0;
}

static uint8_t change(struct bearer *bearer, const struct nas_rx *rx, struct tft *tft)
{
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    struct bearer_plan plan;
    bool keeps_filters = tft->operation == TFT_NO_OPERATION || tft->operation == TFT_IGNORE;
    uint8_t cause = read_qos(&rx->message->bearer_resource_request, &request);
    if (!cause && !keeps_filters)
        cause = adopt_filters(tft, stored_filter_ids(bearer), &request);
    if (cause)
        return cause;
    if (keeps_filters && !request.qos.qci)
        request.qos.qci = bearer->qos.qci;
    request.ebi = bearer->ebi;
    if (!plan_modification(bearer->ue, &request, &plan, NULL))
        return plan.cause;
    modification_start(&plan, esm_trigger_of(bearer->ue, rx));
    return 0;
}

static uint8_t modify(struct ue *ue, const struct nas_rx *rx)
{
    const struct nas_bearer_resource_request *asked = &rx->message->bearer_resource_request;
    struct bearer *bearer = ue_bearer(ue, asked->linked_ebi);
    struct tft tft;
    if (!bearer) /* 6.5.4.6 a */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    if (bearer->pdn->emergency) /* 6.5.4.6 b */
        return ESM_CAUSE_REQUEST_REJECTED_BY_SERVING_GW_OR_PDN_GW;
    if (bearer->state == BEARER_MODIFY_PENDING) /* 6.4.3.6 c: as if it had not come */
        return 0;
    if (bearer->state != BEARER_ACTIVE || bearer->transaction)
        return ESM_CAUSE_COLLISION_WITH_NETWORK_INITIATED_REQUEST;
    uint8_t cause = tft_decode(asked->tft, &tft);
    cause = cause ? cause : interpret_operation(&tft, stored_filter_ids(bearer));
    if (cause)
        return cause;
    if (tft.operation != TFT_DELETE || bearer_is_default(bearer))
        return change(bearer, rx, &tft);
    deactivation_start(bearer, esm_refusal(ESM_CAUSE_REGULAR_DEACTIVATION), esm_trigger_of(ue, rx));
    return 0;
}

static void answer(struct ue *ue, const struct nas_rx *rx,
                   uint8_t (*attempt)(struct ue *, const struct nas_rx *))
{
    const struct nas_message *request = rx->message;
    struct refusal refusal;
    if (esm_request_is_repeated(ue, rx))
        return;
    if (esm_pti_is_in_use(ue, request->pti))
        refusal = esm_refusal(ESM_CAUSE_PTI_ALREADY_IN_USE);
    else if (attempt == modify || !esm_is_congested(ue, request, &refusal)) /* 6.3.5 */
        refusal = esm_refusal(attempt(ue, rx));
    if (refusal.cause.code)
        esm_refuse(ue, request, refusal);
}

void esm_resource_allocation_requested(struct ue *ue, const struct nas_rx *rx)
{
    answer(ue, rx, allocate);
}

void esm_resource_modification_requested(struct ue *ue, const struct nas_rx *rx)
{
    answer(ue, rx, modify);
}
