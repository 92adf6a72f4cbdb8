/* UE requested bearer resource allocation and modification: TS 24.301 6.5.3 and 6.5.4. */
#include "sim/ue/ue.h"

static const struct sim_job_kind allocation = {
    .type = PROCEDURE_ALLOCATE_RESOURCES,
    .needs = NEEDS_SERVICE,
    .timer = SIM_T3480,
    .retransmissions = 4,
    .send = vue_send_kept,
};

/* 6.5.4.5 a */
static void release_locally(struct sim_ue *ue, struct sim_job *job)
{
    if (job->releases_bearer && job->expiries > job->kind->retransmissions)
        vue_drop_bearer(ue, job->ebi);
}

static const struct sim_job_kind modification = {
    .type = PROCEDURE_MODIFY_RESOURCES,
    .needs = NEEDS_SERVICE,
    .timer = SIM_T3481,
    .retransmissions = 4,
    .send = vue_send_kept,
    .give_up = release_locally,
};

static bool deletes_filters(struct bytes tft)
{
    return tft.size && tft.data[0] >> 5 == TFT_DELETE_FILTERS;
}

/* A request that only releases resources is allowed while T3396 runs. */
static bool check(const struct sim_ue *ue, enum procedure_type type,
                  const struct sim_resource_request *request, struct error *error)
{
    if (!request->tft.size || request->tft.size > TFT_MAX)
        return refuse_at(error, ERROR_INVALID, "/tft", "give packet filters of at most %d octets",
                         TFT_MAX);
    if (request->ebi > EBI_LAST)
        return refuse_at(error, ERROR_INVALID, "/ebi", "an EBI is at most %d", EBI_LAST);
    if (!vue_check_registered(ue, request->force, error))
        return false;
    const struct sim_pdn *pdn = vue_pdn_named(ue, request->ebi, error);
    if (!pdn)
        return request->force && request->ebi;
    const char *apn = interned_text(pdn->requested_apn);
    return request->force || pdn->emergency ||
           ((deletes_filters(request->tft) || vue_check_t3396(ue, apn, error)) &&
            vue_check_back_off(ue, type, apn, error));
}

static bool deletes_all_filters(const struct sim_bearer *bearer, struct bytes tft)
{
    return bearer && !sim_bearer_is_default(bearer) && deletes_filters(tft) &&
           !(vue_filter_ids(interned_bytes(bearer->filters)) & ~vue_filter_ids(tft));
}

/* NULL when out of memory. */
static struct sim_job *make_job(struct sim_ue *ue, const struct sim_job_kind *kind,
                                const struct sim_resource_request *request)
{
    struct sim_job *job = vue_job_new(ue, kind);
    if (!job)
        return NULL;
    job->pti = vue_new_pti(ue);
    job->ebi = request->ebi ? request->ebi : ue->bearers->pdn->ebi;
    job->rrc_cause = S1AP_RRC_MO_DATA;

    bool allocates = kind == &allocation;
    job->releases_bearer =
        !allocates && deletes_all_filters(sim_ue_bearer(ue, job->ebi), request->tft);
    struct coded_rates rates = {0};
    if (allocates || request->has_qos || request->qos.qci)
        eps_qos_encode(&request->qos, QOS_SHORTEST, &rates);
    bool names_cause = request->has_cause || request->cause;
    uint8_t cause = names_cause ? request->cause : ESM_CAUSE_REGULAR_DEACTIVATION;
    bool has_cause = !allocates && (names_cause || deletes_filters(request->tft));
    struct nas_message message = {
        allocates ? NAS_BEARER_RESOURCE_ALLOCATION_REQUEST
                  : NAS_BEARER_RESOURCE_MODIFICATION_REQUEST,
        .pti = job->pti,
        .bearer_resource_request = {job->ebi, request->tft, rates.ie, rates.extended,
                                    .device_properties = vue_device_properties(ue),
                                    .cause = has_cause ? &cause : NULL}};
    if (vue_job_keep(job, &message))
        return job;
    vue_job_discard(job);
    return NULL;
}

static struct procedure *submit(struct sim_ue *ue, const struct sim_job_kind *kind,
                                const struct sim_resource_request *request, struct error *error)
{
    return check(ue, kind->type, request, error)
               ? vue_job_submit(make_job(ue, kind, request), error)
               : NULL;
}

void vue_release_filters(struct sim_ue *ue, const struct sim_bearer *bearer, uint16_t ids)
{
    uint8_t octets[TFT_MAX];
    struct writer out = WRITER_ON(octets);
    struct tft tft = {.operation = TFT_DELETE_FILTERS};
    for (uint8_t id = 0; ids >> id && tft.count < TFT_FILTERS_MAX; id++)
        if (ids >> id & 1)
            tft.filters[tft.count++].id = id;
    tft_encode(&tft, &out);
    struct sim_resource_request request = {bearer->ebi, .tft = written(&out)};
    vue_job_append(vue_job_report(make_job(ue, &modification, &request)));
}

struct procedure *sim_allocate_resources(struct sim_ue *ue,
                                         const struct sim_resource_request *request,
                                         struct error *error)
{
    const struct sim_bearer *linked = sim_ue_bearer(ue, request->ebi);
    if (linked && !sim_bearer_is_default(linked) && !request->force)
        return no_procedure(refuse_at(error, ERROR_INVALID, "/linked_ebi",
                                      "bearer %d is a dedicated one: its default bearer is %d",
                                      linked->ebi, linked->pdn->ebi));
    return submit(ue, &allocation, request, error);
}

struct procedure *sim_modify_resources(struct sim_ue *ue,
                                       const struct sim_resource_request *request,
                                       struct error *error)
{
    return submit(ue, &modification, request, error);
}
