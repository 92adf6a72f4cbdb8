/* TS 24.301 6.4.4: EPS bearer context deactivation, of a default bearer with its linked ones. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/job.h"
#include "nas/gprs_timer.h"

static bool has_e_rab(const struct bearer *bearer)
{
    return bearer->e_rab != E_RAB_NONE;
}

static void all_enter(struct bearer *leader, enum bearer_state state)
{
    for (struct bearer *bearer = leader->ue->bearers; bearer; bearer = bearer->next)
        if (bearer_goes_with(bearer, leader) && bearer->state != BEARER_INACTIVE)
            bearer_enter(bearer, state);
}

static void accepted(struct bearer *bearer)
{
    all_enter(bearer, BEARER_INACTIVE);
}

/* 6.4.4.5 a: answered or not, the contexts go. */
static void ended(struct bearer *bearer, const struct transaction *transaction UNUSED,
                  struct outcome outcome)
{
    bearer_release(bearer, outcome);
}

static const struct transaction_kind deactivation = {
    .exchange = TRANSACTION_EXCHANGE(T3495),
    .pending = BEARER_INACTIVE_PENDING,
    .accept = NAS_DEACTIVATE_BEARER_ACCEPT,
    .enb_response = S1AP_E_RAB_RELEASE_RESPONSE,
    .needs_enb = has_e_rab,
    .ask_enb = e_rab_release,
    .accepted = accepted,
    .ended = ended,
};

void deactivation_start(struct bearer *bearer, struct refusal reason, struct esm_trigger trigger)
{
    uint8_t t3396 = gprs_timer3_encode(reason.back_off);
    struct nas_message request = {
        NAS_DEACTIVATE_BEARER_REQUEST,
        bearer->ebi,
        trigger.pti,
        .deactivate_bearer_request = {.cause = reason.cause.code,
                                      .t3396 = reason.back_off ? &t3396 : NULL},
    };
    /* 6.4.2.6 b and 6.4.3.6 b end what is under way; by 6.4.4.5 b, a deactivation goes on. */
    for (struct bearer *other = bearer->ue->bearers; other; other = other->next)
        if (bearer_goes_with(other, bearer) && other->transaction &&
            other->transaction->kind != &deactivation)
            transaction_cancel(other, ABORTED("the bearer is being deactivated"));
    all_enter(bearer, BEARER_INACTIVE_PENDING);
    transaction_start(bearer, &deactivation, trigger, &request, NULL);
}

static bool check(const struct ue *ue, const void *arguments, struct error *error)
{
    const struct deactivation_request *request = arguments;
    const struct bearer *bearer = ue_bearer(ue, request->ebi);
    if (!bearer)
        return refuse(error, ERROR_NOT_FOUND, "the UE has no bearer %u", request->ebi);
    return bearer->state != BEARER_INACTIVE_PENDING ||
           refuse(error, ERROR_CONFLICT, "bearer %u is being deactivated already", request->ebi);
}

static bool needs_detach(const struct ue *ue, const struct bearer *bearer)
{
    return bearer_is_default(bearer) && !ue->without_pdn && pdn_is_last(ue, bearer->pdn);
}

static void start(struct ue *ue, const struct job *job)
{
    const struct deactivation_request *request = (const void *)job->arguments;
    struct bearer *bearer = ue_bearer(ue, request->ebi);
    uint8_t usual =
        request->back_off ? ESM_CAUSE_INSUFFICIENT_RESOURCES : ESM_CAUSE_REGULAR_DEACTIVATION;
    struct refusal reason = {
        esm_cause(request->has_cause || request->cause ? request->cause : usual),
        request->back_off};
    job->procedure->ebi = request->ebi;
    if (!needs_detach(ue, bearer))
        deactivation_start(bearer, reason, (struct esm_trigger){.procedure = job->procedure});
    else if (request->cause == ESM_CAUSE_REACTIVATION_REQUESTED)
        detach_start(ue, NETWORK_DETACH_REATTACH_REQUIRED, NULL, job->procedure);
    else
        detach_start(ue, NETWORK_DETACH_REATTACH_NOT_REQUIRED, NULL, job->procedure);
}

/* 6.4.4.2: the UE learns of it from the bearers that it gets when it next connects. */
static void deactivate_locally(struct ue *ue, const struct job *job)
{
    struct bearer *bearer =
        ue_bearer(ue, ((const struct deactivation_request *)job->arguments)->ebi);
    if (bearer)
        bearer_drop(bearer, ABORTED("the bearer was deactivated"));
}

struct procedure *mme_deactivate_bearer(struct ue *ue, const struct deactivation_request *request,
                                        struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_DEACTIVATE_BEARER, .check = check,
                                         .start = start, .unreachable = deactivate_locally};
    return job_submit(ue, &kind, ARGUMENTS(request), NOTHING, error);
}
