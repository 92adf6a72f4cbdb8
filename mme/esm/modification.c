/* TS 24.301 6.4.3: EPS bearer context modification. */
#include "mme/esm/esm.h"
#include "mme/job.h"

/* TS 23.401 5.4.3: a change of the filters alone is no business of the eNB. */
static bool needs_e_rab_modify(const struct bearer *bearer)
{
    return bearer->e_rab == E_RAB_ESTABLISHED && bearer->transaction->plan->concerns_enb;
}

static bool ask_enb(struct bearer *bearer, const struct nas_tx *nas)
{
    const struct bearer_plan *plan = bearer->transaction->plan;
    return e_rab_modify(bearer, &plan->qos, plan->arp, &plan->ambr, nas);
}

static void take_into_use(struct bearer *bearer)
{
    const struct bearer_plan *plan = bearer->transaction->plan;
    bearer->qos = plan->qos;
    bearer->arp = plan->arp;
    bearer->reference = plan->reference;
    if (plan->sends_ambr)
        bearer->pdn->ambr = plan->ambr;
    if (plan->operation_size)
        tunnel_set_filters(bearer->tunnel, (struct bytes){plan->filters, plan->filters_size});
    bearer_enter(bearer, BEARER_ACTIVE);
}

/* 6.4.3.4, 6.4.3.6 a: the bearer keeps what it had, unless the UE says that it has no such one. */
static void ended(struct bearer *bearer, const struct transaction *transaction,
                  struct outcome outcome)
{
    const struct esm_trigger *trigger = &transaction->trigger;
    bearer_enter(bearer, BEARER_ACTIVE);
    if (outcome.result != RESULT_REJECTED)
        return;
    if (outcome.cause.layer == CAUSE_ESM &&
        outcome.cause.code == ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY)
        bearer_release(bearer, outcome);
    else if (outcome.cause.layer == CAUSE_S1AP && trigger->request && !transaction->ue_answered)
        esm_send_reject(bearer->ue, trigger->request, trigger->pti,
                        esm_refusal(ESM_CAUSE_INSUFFICIENT_RESOURCES));
}

static const struct transaction_kind modification = {
    .exchange = TRANSACTION_EXCHANGE(T3486),
    .pending = BEARER_MODIFY_PENDING,
    .accept = NAS_MODIFY_BEARER_ACCEPT,
    .reject = NAS_MODIFY_BEARER_REJECT,
    .enb_response = S1AP_E_RAB_MODIFY_RESPONSE,
    .needs_enb = needs_e_rab_modify,
    .ask_enb = ask_enb,
    .accepted = take_into_use,
    .ended = ended,
};

void modification_start(const struct bearer_plan *plan, struct esm_trigger trigger)
{
    struct bearer *bearer = plan->bearer;
    struct coded_rates qos = {0}, ambr = {0};
    if (plan->sends_qos)
        plan_code_qos(bearer->ue, &plan->qos, &qos);
    if (plan->sends_ambr)
        ambr_encode(&plan->ambr, &ambr);
    struct nas_message request = {
        NAS_MODIFY_BEARER_REQUEST,
        bearer->ebi,
        trigger.pti,
        .modify_bearer_request = {.qos = qos.ie,
                                  .extended_qos = qos.extended,
                                  .tft = {plan->operation_size ? plan->operation : NULL,
                                          plan->operation_size},
                                  .apn_ambr = ambr.ie,
                                  .extended_apn_ambr = ambr.extended},
    };
    transaction_start(bearer, &modification, trigger, &request, plan);
}

static bool check(const struct ue *ue, const void *request, struct error *error)
{
    struct bearer_plan plan;
    return plan_modification(ue, request, &plan, error);
}

static void start(struct ue *ue, const struct job *job)
{
    struct bearer_plan plan;
    plan_modification(ue, (const void *)job->arguments, &plan, NULL);
    modification_start(&plan, (struct esm_trigger){.procedure = job->procedure});
}

struct procedure *mme_modify_bearer(struct ue *ue, const struct bearer_request *request,
                                    struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_MODIFY_BEARER, .check = check, .start = start};
    return job_submit(ue, &kind, ARGUMENTS(request), NOTHING, error);
}
