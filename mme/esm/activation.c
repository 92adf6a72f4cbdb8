/* TS 24.301 6.4.1 and 6.4.2: default and dedicated EPS bearer context activation. */
#include "mme/esm/esm.h"
#include "mme/job.h"

static bool needs_e_rab(const struct bearer *bearer)
{
    return bearer_has_user_plane(bearer) && bearer->e_rab == E_RAB_NONE;
}

static void enter_active(struct bearer *bearer)
{
    bearer_enter(bearer, BEARER_ACTIVE);
    bearer->tunnel->pending = false;
    if (bearer_has_user_plane(bearer))
        session_flush(bearer->ue->mme->gateway, bearer->pdn->session);
}

/* 6.4.1.3: only now does the context have the low priority indication of the request. */
void default_bearer_accepted(struct bearer *bearer)
{
    bearer->low_priority = bearer->pdn->low_priority_requested;
    enter_active(bearer);
    if (bearer->pdn->control_plane_only)
        bearer->ue->downlink_waits = true; /* a router advertisement may be due */
}

/* 6.4.1.4, 6.4.1.6, 6.4.2.4, 6.4.2.6 */
static void release_unless_activated(struct bearer *bearer, const struct transaction *transaction,
                                     struct outcome outcome)
{
    const struct esm_trigger *trigger = &transaction->trigger;
    bool enb_refused = outcome.result == RESULT_REJECTED && outcome.cause.layer == CAUSE_S1AP;
    if (outcome.result == RESULT_SUCCESS)
        return;
    if (transaction->ue_answered) { /* the UE has a context that can carry nothing */
        struct nas_message request = {
            NAS_DEACTIVATE_BEARER_REQUEST, bearer->ebi,
            .deactivate_bearer_request = {.cause = ESM_CAUSE_INSUFFICIENT_RESOURCES}};
        nas_send(bearer->ue, &request);
    } else if (enb_refused && trigger->request) {
        esm_send_reject(bearer->ue, trigger->request, trigger->pti,
                        esm_refusal(ESM_CAUSE_INSUFFICIENT_RESOURCES));
    }
    bearer_release(bearer, outcome);
}

static const struct transaction_kind default_activation = {
    .exchange = TRANSACTION_EXCHANGE(T3485),
    .pending = BEARER_ACTIVE_PENDING,
    .accept = NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT,
    .reject = NAS_ACTIVATE_DEFAULT_BEARER_REJECT,
    .enb_response = S1AP_E_RAB_SETUP_RESPONSE,
    .needs_enb = needs_e_rab,
    .ask_enb = e_rab_setup,
    .accepted = default_bearer_accepted,
    .ended = release_unless_activated,
};

static const struct transaction_kind dedicated_activation = {
    .exchange = TRANSACTION_EXCHANGE(T3485),
    .pending = BEARER_ACTIVE_PENDING,
    .accept = NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT,
    .reject = NAS_ACTIVATE_DEDICATED_BEARER_REJECT,
    .enb_response = S1AP_E_RAB_SETUP_RESPONSE,
    .needs_enb = needs_e_rab,
    .ask_enb = e_rab_setup,
    .accepted = enter_active,
    .ended = release_unless_activated,
};

void default_bearer_start(struct bearer *bearer, struct esm_trigger trigger, struct bytes request)
{
    struct nas_decoded decoded;
    struct nas_message *message = nas_decode_into(&decoded, request, DOWNLINK);
    transaction_start(bearer, &default_activation, trigger, message, NULL);
}

void dedicated_bearer_start(struct ue *ue, const struct bearer_plan *plan,
                            struct esm_trigger trigger)
{
    struct bearer *bearer = bearer_new(ue, plan->bearer->pdn, plan->ebi);
    if (!bearer ||
        !tunnel_set_filters(bearer->tunnel, (struct bytes){plan->filters, plan->filters_size})) {
        if (bearer)
            bearer_drop(bearer, ABORTED("out of memory"));
        procedure_end(&trigger.procedure, ABORTED("out of memory"));
        return;
    }
    bearer->qos = plan->qos;
    bearer->arp = plan->arp;
    bearer->reference = plan->reference;
    struct coded_rates qos;
    plan_code_qos(ue, &plan->qos, &qos);
    struct nas_message request = {
        NAS_ACTIVATE_DEDICATED_BEARER_REQUEST,
        bearer->ebi,
        trigger.pti,
        .activate_dedicated_bearer_request = {.linked_ebi = plan->linked_ebi,
                                              .qos = qos.ie,
                                              .extended_qos = qos.extended,
                                              .tft = {plan->operation, plan->operation_size}},
    };
    transaction_start(bearer, &dedicated_activation, trigger, &request, NULL);
}

static bool check(const struct ue *ue, const void *request, struct error *error)
{
    struct bearer_plan plan;
    return plan_activation(ue, request, &plan, error);
}

static void start(struct ue *ue, const struct job *job)
{
    struct bearer_plan plan;
    plan_activation(ue, (const void *)job->arguments, &plan, NULL);
    dedicated_bearer_start(ue, &plan, (struct esm_trigger){.procedure = job->procedure});
}

struct procedure *mme_activate_bearer(struct ue *ue, const struct bearer_request *request,
                                      struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_ACTIVATE_BEARER, .check = check, .start = start};
    return job_submit(ue, &kind, ARGUMENTS(request), NOTHING, error);
}
