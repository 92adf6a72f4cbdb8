/* Handling of reject messages: TS 24.301 5.4.2.5, 5.5.1.2.5, 5.5.3.2.5 and 5.6.1.5. */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

enum { DEREGISTERS = 1, FORGETS = 2, ATTACHES_AGAIN = 4 };

/* The UE keeps no lists of forbidden PLMNs or areas, so the next command can try again. */
static const uint8_t effects[256] = {
    [EMM_CAUSE_ILLEGAL_UE] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_ILLEGAL_ME] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_EPS_SERVICES_NOT_ALLOWED] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_EPS_SERVICES_AND_NON_EPS_SERVICES_NOT_ALLOWED] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_UE_IDENTITY_CANNOT_BE_DERIVED_BY_THE_NETWORK] =
        DEREGISTERS | FORGETS | ATTACHES_AGAIN,
    [EMM_CAUSE_IMPLICITLY_DETACHED] = DEREGISTERS | ATTACHES_AGAIN,
    [EMM_CAUSE_PLMN_NOT_ALLOWED] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_TRACKING_AREA_NOT_ALLOWED] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_EPS_SERVICES_NOT_ALLOWED_IN_THIS_PLMN] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_REQUESTED_SERVICE_OPTION_NOT_AUTHORIZED_IN_THIS_PLMN] = DEREGISTERS | FORGETS,
    [EMM_CAUSE_NO_EPS_BEARER_CONTEXT_ACTIVATED] = DEREGISTERS | ATTACHES_AGAIN,
    [EMM_CAUSE_SEVERE_NETWORK_FAILURE] = DEREGISTERS | FORGETS,
};

void vue_apply_emm_cause(struct sim_ue *ue, uint8_t cause)
{
    /* After these two causes, a registered UE stays so and looks for another tracking area. */
    bool elsewhere = cause == EMM_CAUSE_ROAMING_NOT_ALLOWED_IN_THIS_TRACKING_AREA ||
                     cause == EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA;
    if (effects[cause] & DEREGISTERS)
        vue_deregister(ue);
    if (effects[cause] & FORGETS || (elsewhere && !ue->registered))
        vue_forget_identity(ue);
}

usec sim_ue_t3346(const struct sim_ue *ue)
{
    return ue->extras ? MAX(ue->extras->t3346_until - vue_now(ue), 0) : 0;
}

bool vue_check_t3346(const struct sim_ue *ue, struct error *error)
{
    usec left = sim_ue_t3346(ue);
    return !left ||
           refuse(error, ERROR_CONFLICT,
                  "the virtual UE backs off: T3346 runs, also while it is switched off. POST "
                  "/v1/clock/advance {\"by\": \"%llds\"}, send {\"force\": true}, or DELETE the UE",
                  vue_whole_seconds(left));
}

/* A timer value without integrity protection is replaced by a random 15 to 30 minutes. */
static usec trusted_back_off(struct sim_ue *ue, const struct sim_downlink *in, usec value)
{
    return in->verified ? value
                        : MINUTES(15) + SECONDS(random_below(&ue->sim->control->random, 15 * 60));
}

static void start_t3346(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_emm_reject *reject = &in->message.emm_reject;
    usec value = reject->t3346 ? gprs_timer_decode(*reject->t3346) : 0;
    if (reject->cause != EMM_CAUSE_CONGESTION || !value || value == NEVER || !vue_extras(ue))
        return;
    if (!vue_has_fault(ue, FAULT_IGNORES_T3346))
        ue->extras->t3346_until = vue_now(ue) + trusted_back_off(ue, in, value);
}

/* The ESM cause of an attach that failed for its PDN connection; else 0. */
static uint8_t take_esm_reject(struct sim_ue *ue, const struct sim_downlink *in)
{
    struct nas_decoded decoded;
    const struct nas_message *esm =
        nas_decode_valid(&decoded, in->message.attach_reject.esm, DOWNLINK);
    if (!esm || esm->type != NAS_PDN_CONNECTIVITY_REJECT)
        return 0;
    const uint8_t *timer = esm->esm_reject.back_off;
    if (timer && !ue->emergency && esm->esm_reject.cause == ESM_CAUSE_INSUFFICIENT_RESOURCES)
        vue_start_t3396(ue, sim_ue_options(ue)->pdn.apn,
                        trusted_back_off(ue, in, gprs_timer3_decode(*timer)));
    return esm->esm_reject.cause;
}

void vue_on_emm_reject(struct sim_ue *ue, const struct sim_downlink *in)
{
    enum nas_type type = in->message.type;
    struct sim_job *job =
        vue_job_awaiting(ue, type == NAS_ATTACH_REJECT ? PROCEDURE_ATTACH
                             : type == NAS_TAU_REJECT  ? PROCEDURE_TAU
                                                       : PROCEDURE_SERVICE_REQUEST);
    if (!job)
        return;
    uint8_t cause = in->message.emm_reject.cause;
    uint8_t esm = type == NAS_ATTACH_REJECT ? take_esm_reject(ue, in) : 0;
    ue->last_reject = emm_cause(cause);
    procedure_keep_answer(job->procedure, in->plain);
    vue_clear_auth_failures(ue);
    start_t3346(ue, in);
    vue_apply_emm_cause(ue, cause);
    vue_job_linger(
        job, (struct outcome){RESULT_REJECTED, emm_cause(cause), esm ? esm_cause_name(esm) : NULL},
        SIM_T3440);
    if (type != NAS_ATTACH_REJECT && effects[cause] & ATTACHES_AGAIN &&
        !vue_has_job(ue, PROCEDURE_DETACH))
        vue_attach_again(ue);
}

void vue_on_authentication_reject(struct sim_ue *ue, const struct sim_downlink *in UNUSED)
{
    struct outcome outcome = {RESULT_REJECTED, .detail = "the network rejected the authentication"};
    vue_clear_auth_failures(ue);
    vue_apply_emm_cause(ue, EMM_CAUSE_ILLEGAL_UE);
    if (ue->jobs && ue->jobs->phase == JOB_STARTED)
        vue_job_linger(ue->jobs, outcome, SIM_T3440);
    else if (!ue->jobs)
        vue_await_release(ue);
}
