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

static uint16_t filter_ids(const struct tft *tft)
{
    uint16_t ids = 0;
    for (size_t i = 0; i < tft->count; i++)
        ids |= 1 << tft->filters[i].id;
    return ids;
}

static uint16_t stored_filter_ids(const struct bearer *bearer)
{
    struct bytes stored = tunnel_filters(bearer->tunnel);
    struct tft tft;
    return stored.size && tft_decode(stored, &tft) == TFT_OK ? filter_ids(&tft) : 0;
}

/* 6.5.3.2: identifiers and precedences of new filters are the network's to give. */
static uint8_t adopt_filters(struct tft *tft, uint16_t taken, struct bearer_request *request)
{
    bool are_new = tft->operation == TFT_CREATE || tft->operation == TFT_ADD_FILTERS;
    for (size_t i = 0; are_new && i < tft->count; i++) {
        if (taken == UINT16_MAX)
            return ESM_CAUSE_SEMANTIC_ERROR_IN_THE_TFT_OPERATION;
        tft->filters[i].id = (uint8_t)__builtin_ctz(~(unsigned)taken);
        taken |= 1 << tft->filters[i].id;
    }
    struct writer out = WRITER_ON(request->tft);
    tft->parameters = (struct bytes){0};
    request->pick_precedence = true;
    request->tft_size = tft_encode(tft, &out) ? (uint8_t)out.size : 0;
    return request->tft_size ? 0 : ESM_CAUSE_SYNTACTICAL_ERROR_IN_THE_TFT_OPERATION;
}

static uint8_t allocate(struct ue *ue, const struct nas_message *message)
{
    const struct nas_bearer_resource_request *asked = &message->bearer_resource_request;
    const struct bearer *linked = ue_bearer(ue, asked->linked_ebi);
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    struct bearer_plan plan;
    struct tft tft;
    if (!linked)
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
    dedicated_bearer_start(ue, &plan, occasion_of(ue, message));
    return 0;
}

static bool leaves_no_filter(const struct bearer *bearer, const struct tft *tft)
{
    return tft->operation == TFT_DELETE || (tft->operation == TFT_DELETE_FILTERS &&
                                            !(stored_filter_ids(bearer) & ~filter_ids(tft)));
}

static uint8_t change(struct bearer *bearer, const struct nas_message *message, struct tft *tft)
{
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    struct bearer_plan plan;
    uint16_t stored = stored_filter_ids(bearer);
    uint8_t cause = read_qos(&message->bearer_resource_request, &request);
    if (tft->operation == TFT_ADD_FILTERS && !stored)
        tft->operation = TFT_CREATE;
    if (!cause && tft->operation != TFT_NO_OPERATION && tft->operation != TFT_IGNORE)
        cause = adopt_filters(tft, tft->operation == TFT_CREATE ? 0 : stored, &request);
    else if (!request.qos.qci)
        request.qos.qci = bearer->qos.qci;
    if (cause)
        return cause;
    request.ebi = bearer->ebi;
    if (!plan_modification(bearer->ue, &request, &plan, NULL))
        return plan.cause;
    modification_start(&plan, occasion_of(bearer->ue, message));
    return 0;
}

static uint8_t modify(struct ue *ue, const struct nas_message *message)
{
    struct bearer *bearer = ue_bearer(ue, message->bearer_resource_request.linked_ebi);
    struct tft tft;
    if (!bearer) /* 6.5.4.6 a */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    if (bearer->pdn->emergency) /* 6.5.4.6 b */
        return ESM_CAUSE_REQUEST_REJECTED_BY_SERVING_GW_OR_PDN_GW;
    if (bearer->state == BEARER_MODIFY_PENDING) /* 6.4.3.6 c: as if it had not come */
        return 0;
    if (bearer->state != BEARER_ACTIVE || bearer->transaction)
        return ESM_CAUSE_COLLISION_WITH_NETWORK_INITIATED_REQUEST;
    uint8_t cause = tft_decode(message->bearer_resource_request.tft, &tft);
    if (cause || bearer_is_default(bearer) || !leaves_no_filter(bearer, &tft))
        return cause ? cause : change(bearer, message, &tft);
    deactivation_start(bearer, (struct refusal){.cause = esm_cause(ESM_CAUSE_REGULAR_DEACTIVATION)},
                       occasion_of(ue, message));
    return 0;
}

static void answer(struct ue *ue, const struct nas_message *request,
                   uint8_t (*attempt)(struct ue *, const struct nas_message *))
{
    struct refusal refusal = {0};
    bool releases = request->type == NAS_BEARER_RESOURCE_MODIFICATION_REQUEST &&
                    request->bearer_resource_request.cause;
    if (releases || !esm_is_congested(ue, request, &refusal))
        refusal.cause = esm_cause(attempt(ue, request));
    if (refusal.cause.code)
        esm_refuse(ue, request, refusal);
}

void resource_allocation_requested(struct ue *ue, const struct arrival *arrival)
{
    answer(ue, arrival->message, allocate);
}

void resource_modification_requested(struct ue *ue, const struct arrival *arrival)
{
    answer(ue, arrival->message, modify);
}
