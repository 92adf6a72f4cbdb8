/* Handling of reject messages: TS 24.301 5.4.2.5, 5.5.1.2.5, 5.5.3.2.5 and 5.6.1.5. */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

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

usec vue_trusted_back_off(struct sim_ue *ue, bool verified, usec value)
{
    return verified ? value
                    : MINUTES(15) + SECONDS(random_below(&ue->sim->control->random, 15 * 60));
}

/* False unless the reject is for congestion, and has a timer value. */
static bool start_t3346(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_emm_reject *reject = &in->message.emm_reject;
    usec value = reject->t3346 ? gprs_timer_decode(*reject->t3346) : 0;
    if (reject->cause != EMM_CAUSE_CONGESTION || !value || value == NEVER || !vue_extras(ue))
        return false;
    if (!vue_has_fault(ue, FAULT_IGNORES_T3346))
        ue->extras->t3346_until = vue_now(ue) + vue_trusted_back_off(ue, in->verified, value);
    if (in->message.type != NAS_SERVICE_REJECT) {
        ue->update_status = SIM_NOT_UPDATED;
        vue_reset_attempts(ue);
        vue_retry_after(ue, "t3346", sim_ue_t3346(ue));
    }
    return true;
}

/* The ESM cause of an attach that failed for its PDN connection; else 0. */
static uint8_t take_esm_reject(struct sim_ue *ue, const struct sim_downlink *in)
{
    struct nas_decoded decoded;
    const struct nas_message *esm =
        nas_decode_valid(&decoded, in->message.attach_reject.esm, DOWNLINK);
    if (!esm || esm->type != NAS_PDN_CONNECTIVITY_REJECT)
        return 0;
    if (!ue->emergency)
        vue_back_off(ue, PROCEDURE_ATTACH, sim_ue_options(ue)->pdn.apn, &esm->esm_reject,
                     in->verified);
    return esm->esm_reject.cause;
}

/* 5.5.1.2.6 d and 5.5.3.2.6 d: after these, trying again soon is of no use. */
static bool is_protocol_error(uint8_t cause)
{
    return cause == EMM_CAUSE_SEMANTICALLY_INCORRECT_MESSAGE ||
           cause == EMM_CAUSE_INVALID_MANDATORY_INFORMATION ||
           cause == EMM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED ||
           cause == EMM_CAUSE_INFORMATION_ELEMENT_NON_EXISTENT_OR_NOT_IMPLEMENTED ||
           cause == EMM_CAUSE_PROTOCOL_ERROR_UNSPECIFIED;
}

static void take_cause(struct sim_ue *ue, const struct sim_job *job, const struct sim_downlink *in)
{
    const struct nas_emm_reject *reject = &in->message.emm_reject;
    enum nas_type type = in->message.type;
    enum vue_cause_place place = type == NAS_ATTACH_REJECT ? VUE_IN_ATTACH_REJECT
                                 : type == NAS_TAU_REJECT  ? VUE_IN_TAU_REJECT
                                                           : VUE_IN_SERVICE_REJECT;
    if (reject->t3402) /* 5.3.6 */
        vue_store_t3402(ue, in->verified ? reject->t3402 : NULL);
    if (start_t3346(ue, in) || vue_apply_emm_cause(ue, reject->cause, place))
        return;
    if (type == NAS_ATTACH_REJECT)
        vue_attach_failed(ue, is_protocol_error(reject->cause));
    else if (type == NAS_TAU_REJECT)
        vue_update_failed(ue, job, is_protocol_error(reject->cause));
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
    /* 5.3.1.2.1: a UE that is refused a CS call keeps the radio bearers that it has. */
    bool stays = vue_awaits_fallback(ue) && ue->connection->has_context;
    vue_fallback_rejected(ue, &in->message.emm_reject);
    take_cause(ue, job, in);
    struct outcome outcome = {RESULT_REJECTED, emm_cause(cause), esm ? esm_cause_name(esm) : NULL};
    if (stays && ue->registered)
        vue_job_end(job, outcome);
    else
        vue_job_linger(job, outcome, SIM_T3440);
}

void vue_on_authentication_reject(struct sim_ue *ue, const struct sim_downlink *in UNUSED)
{
    struct outcome outcome = {RESULT_REJECTED, .detail = "the network rejected the authentication"};
    vue_clear_auth_failures(ue);
    vue_apply_emm_cause(ue, EMM_CAUSE_ILLEGAL_UE, VUE_IN_ATTACH_REJECT); /* to the same effect */
    if (ue->jobs && ue->jobs->phase == JOB_STARTED)
        vue_job_linger(ue->jobs, outcome, SIM_T3440);
    else if (!ue->jobs)
        vue_await_release(ue);
}
