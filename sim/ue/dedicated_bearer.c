/* Dedicated bearer activation, and modification and deactivation: TS 24.301 6.4.2 to 6.4.4. */
#include "sim/ue/ue.h"

/* What a bearer is to store, once its request has passed every check. */
struct change {
    struct eps_qos qos;
    struct bytes filters;
    uint8_t storage[TFT_STORED_MOST];
};

/* 6.4.2.4 and 6.4.3.4. `bearer` is NULL for one that is being activated. */
static uint8_t check_tft(const struct sim_ue *ue, const struct sim_pdn *pdn, uint8_t ebi,
                         const struct sim_bearer *bearer, struct bytes tft, struct change *change)
{
    struct bytes others[EBI_LAST];
    struct tft_target target = {.is_default = ebi == pdn->ebi,
                                .is_new = !bearer,
                                .filters = interned_bytes(bearer ? bearer->filters : NULL),
                                .dedicated_filters = others,
                                .displaces = true};
    for (const struct sim_bearer *other = ue->bearers; other; other = other->next) {
        if (other->pdn != pdn || other->ebi == ebi)
            continue;
        if (sim_bearer_is_default(other))
            target.default_filters = interned_bytes(other->filters);
        else
            others[target.dedicated_count++] = interned_bytes(other->filters);
    }
    struct writer out = WRITER_ON(change->storage);
    struct error why;
    enum tft_cause cause = tft_apply(&target, tft, &out, &why);
    if (cause)
        control_notice(ue->sim->control, vue_subject(ue, ebi), LEVEL_INFO, "tft-refused",
                       "the UE refuses the TFT: %s", why.text);
    change->filters = out.size ? written(&out) : (struct bytes){0};
    return cause;
}

/* New filters take their precedence values from the other dedicated bearers. */
static void store_filters(struct sim_ue *ue, struct sim_bearer *bearer, struct bytes filters)
{
    struct index *interned = &ue->sim->interned;
    intern(interned, &bearer->filters, filters);
    for (struct sim_bearer *other = ue->bearers; other; other = other->next) {
        uint8_t left[TFT_STORED_MOST];
        struct writer out = WRITER_ON(left);
        if (other != bearer && other->pdn == bearer->pdn && !sim_bearer_is_default(other) &&
            tft_yield(interned_bytes(other->filters), filters, &out))
            intern(interned, &other->filters, out.size ? written(&out) : (struct bytes){0});
    }
}

static void store_wlan_offload(struct sim_pdn *pdn, const uint8_t *indication)
{
    if (indication) {
        pdn->has_wlan_offload = true;
        pdn->wlan_offload = *indication;
    }
}

/* 7.3.1 i to l: a PTI must be that of a request for bearer resources, or have been just now. */
static uint8_t check_pti(const struct sim_ue *ue, const struct nas_message *request, bool *repeated)
{
    const struct sim_job *job = vue_transaction(ue, request->pti);
    const struct sim_bearer *bearer = sim_ue_bearer(ue, request->ebi);
    *repeated = request->pti != PTI_NONE && !job && bearer && bearer->pti == request->pti;
    if (request->pti == PTI_RESERVED)
        return ESM_CAUSE_INVALID_PTI_VALUE;
    bool ours = job && (job->kind->type == PROCEDURE_ALLOCATE_RESOURCES ||
                        job->kind->type == PROCEDURE_MODIFY_RESOURCES);
    return request->pti == PTI_NONE || ours || *repeated ? 0 : ESM_CAUSE_PTI_MISMATCH;
}

/* 6.4.2.3. In test mode it takes any bearer (TS 36.509 5.3.2.3), if need be without its filters. */
static uint8_t activate(struct sim_ue *ue, const struct nas_message *message)
{
    const struct nas_activate_dedicated_bearer_request *request =
        &message->activate_dedicated_bearer_request;
    if (message->ebi < EBI_FIRST || message->ebi == request->linked_ebi)
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    const struct sim_bearer *linked = sim_ue_bearer(ue, request->linked_ebi);
    if (!linked || !sim_bearer_is_default(linked)) /* 6.4.2.5 c */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    struct sim_pdn *pdn = linked->pdn;
    struct change change;
    vue_stop_t3396(ue, pdn);
    if (!eps_qos_decode(request->qos, request->extended_qos, &change.qos))
        return ESM_CAUSE_INVALID_MANDATORY_INFORMATION;
    vue_bearer_free(ue, message->ebi); /* 6.4.2.5 a and b */
    uint8_t cause = check_tft(ue, pdn, message->ebi, NULL, request->tft, &change);
    if (cause && ue->test_mode == SIM_NO_TEST_MODE)
        return cause;

    struct sim_bearer *bearer = vue_bearer_new(ue, message->ebi, pdn);
    if (!bearer)
        return ESM_CAUSE_INSUFFICIENT_RESOURCES;
    bearer->qos = change.qos;
    bearer->pti = message->pti;
    if (!cause)
        store_filters(ue, bearer, change.filters);
    store_wlan_offload(pdn, request->wlan_offload);
    vue_take_options(ue, pdn, request->pco, request->epco);
    return 0;
}

void vue_on_dedicated_bearer_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    bool repeated;
    uint8_t cause = check_pti(ue, &in->message, &repeated);
    if (!cause && !repeated)
        cause = activate(ue, &in->message);
    vue_answer(ue, &in->message, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, cause);
}

/* 6.4.3.3 */
static uint8_t modify(struct sim_ue *ue, const struct nas_message *message)
{
    const struct nas_modify_bearer_request *request = &message->modify_bearer_request;
    struct sim_bearer *bearer = sim_ue_bearer(ue, message->ebi);
    if (!bearer) /* 7.3.2 i */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    struct sim_pdn *pdn = bearer->pdn;
    struct change change;
    vue_stop_t3396(ue, pdn);
    if (request->tft.data) {
        uint8_t cause = check_tft(ue, pdn, bearer->ebi, bearer, request->tft, &change);
        if (cause)
            return cause;
        store_filters(ue, bearer, change.filters);
    }
    if (eps_qos_decode(request->qos, request->extended_qos, &change.qos))
        bearer->qos = change.qos;
    struct ambr ambr;
    if (ambr_decode(request->apn_ambr, request->extended_apn_ambr, &ambr))
        pdn->ambr = ambr;
    bearer->pti = message->pti;
    store_wlan_offload(pdn, request->wlan_offload);
    vue_take_options(ue, pdn, request->pco, request->epco);
    return 0;
}

void vue_on_modify_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    bool repeated;
    uint8_t cause = check_pti(ue, &in->message, &repeated);
    if (!cause && !repeated)
        cause = modify(ue, &in->message);
    vue_answer(ue, &in->message, NAS_MODIFY_BEARER_ACCEPT, cause);
}

/* 6.4.4.3 */
void vue_on_deactivate_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_message *message = &in->message;
    const struct nas_deactivate_bearer_request *request = &message->deactivate_bearer_request;
    const struct sim_bearer *bearer = sim_ue_bearer(ue, message->ebi);
    if (message->pti != PTI_NONE && !vue_transaction(ue, message->pti)) /* 7.3.1 m */
        return;
    struct sim_pdn_options again;
    bool reactivate = bearer && sim_bearer_is_default(bearer) &&
                      request->cause == ESM_CAUSE_REACTIVATION_REQUESTED;
    if (reactivate)
        vue_options_of_pdn(ue, bearer->pdn, &again);
    if (bearer && !bearer->pdn->emergency) {
        if (request->cause == ESM_CAUSE_INSUFFICIENT_RESOURCES && request->t3396)
            vue_start_t3396(ue, interned_text(bearer->pdn->requested_apn), request->t3396);
        else
            vue_stop_t3396(ue, bearer->pdn);
    }
    vue_bearer_free(ue, message->ebi);
    vue_answer(ue, message, NAS_DEACTIVATE_BEARER_ACCEPT, 0);
    if (reactivate)
        vue_job_append(vue_job_announce(vue_connect_job(ue, &again)));
}
