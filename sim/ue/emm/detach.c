/* Detach: TS 24.301 5.5.2, and the ways to switch off of TS 36.523-3 10.3. */
#include "sim/ue/ue.h"

static struct outcome outcome_of(const struct sim_job *job)
{
    return job->outcome.result ? job->outcome : SUCCEEDED;
}

static void detach_locally(struct sim_ue *ue, struct sim_job *job)
{
    ue->seeks_service &= job->detach.type == DETACH_TYPE_IMSI;
    if (job->detach.remove_usim)
        vue_stop_using_usim(ue);
    else if (job->detach.switch_off)
        vue_switch_off(ue);
    else if (job->detach.type == DETACH_TYPE_IMSI)
        ue->combined = false;
    else
        vue_deregister(ue);
}

/* A UE that is not registered detaches locally, without a DETACH REQUEST. */
static bool prepare(struct sim_ue *ue, struct sim_job *job)
{
    if (ue->registered || job->detach.even_unregistered)
        return true;
    detach_locally(ue, job);
    vue_job_end(job, outcome_of(job));
    radio_leave(ue);
    return false;
}

/* 5.5.2.2.1 */
static void send_request(struct sim_ue *ue, struct sim_job *job)
{
    bool switch_off = job->detach.switch_off;
    if (!job->detach.type)
        job->detach.type = ue->combined ? DETACH_TYPE_COMBINED : DETACH_TYPE_EPS;
    if (job->detach.type != DETACH_TYPE_IMSI)
        vue_enter(ue, SIM_DEREGISTERED_INITIATED);
    vue_send(ue, &(struct nas_message){NAS_DETACH_REQUEST_UPLINK,
                                       .detach_request_uplink = {job->detach.type, vue_ksi(ue),
                                                                 switch_off,
                                                                 .identity = vue_identity(ue)}});
    if (switch_off) {
        detach_locally(ue, job);
        vue_job_linger(job, SUCCEEDED, SIM_RELEASE);
    }
}

static void give_up(struct sim_ue *ue, struct sim_job *job)
{
    if (!vue_has_fault(ue, FAULT_STAYS_REGISTERED))
        detach_locally(ue, job);
}

static const struct sim_job_kind detach = {
    .type = PROCEDURE_DETACH,
    .needs = NEEDS_CELL,
    .timer = SIM_T3421,
    .retransmissions = 4,
    .releases = true,
    .prepare = prepare,
    .send = send_request,
    .give_up = give_up,
};

/* 5.5.2.2.2 */
void vue_on_detach_accept(struct sim_ue *ue, const struct sim_downlink *in UNUSED)
{
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_DETACH);
    if (!job)
        return;
    detach_locally(ue, job);
    if (ue->registered && !job->from_idle)
        vue_job_end(job, outcome_of(job));
    else
        vue_job_linger(job, outcome_of(job), SIM_RELEASE);
}

void vue_detach_for(struct sim_ue *ue, struct procedure *procedure, struct outcome outcome)
{
    vue_jobs_abort(ue, ABORTED("the UE detaches"));
    struct sim_job *job = vue_job_new(ue, &detach);
    if (!job) {
        vue_deregister(ue);
        procedure_end(&procedure, outcome);
        return;
    }
    job->procedure = procedure;
    job->outcome = job->if_released = outcome;
    vue_job_append(job);
}

/* TS 36.523-3 10.3.2.1 and 10.3.3.1: what a UE may do before its DETACH REQUEST. */
static void queue_switch_off_steps(struct sim_ue *ue)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    if (options->ims_deregistration && !ue->connection)
        vue_job_append(vue_job_report(vue_service_job(ue, S1AP_RRC_MO_DATA)));
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next) {
        if (!options->disconnect || !sim_bearer_is_default(bearer) ||
            bearer->pdn == ue->bearers->pdn)
            continue;
        bool wait = options->disconnect == SIM_DISCONNECT_AND_WAIT;
        vue_job_append(vue_job_report(vue_disconnect_job(ue, bearer->ebi, wait)));
    }
}

static struct procedure *remove_power(struct sim_ue *ue, struct error *error)
{
    vue_jobs_abort(ue, ABORTED("the UE lost its power"));
    vue_switch_off(ue);
    radio_leave(ue);
    return sim_done(ue->sim, PROCEDURE_DETACH, vue_subject(ue, 0), error);
}

static bool check_detach(const struct sim_ue *ue, const struct sim_detach_request *request,
                         struct error *error)
{
    bool leaves = request->switch_off || request->remove_usim;
    bool retrying = sim_ue_options(ue)->retries && ue->seeks_service;
    if (request->type == DETACH_TYPE_IMSI && leaves)
        return refuse_at(error, ERROR_INVALID, "/type",
                         "a UE that switches off or loses its USIM leaves EPS too");
    return leaves || retrying || ue->registered || ue->emm_state == SIM_REGISTERED_INITIATED ||
           refuse(error, ERROR_CONFLICT, "the virtual UE is not registered");
}

struct procedure *sim_detach(struct sim_ue *ue, const struct sim_detach_request *request,
                             struct error *error)
{
    static const struct sim_detach_request switch_off = {.switch_off = true};
    bool cut = request->remove_power || (request->switch_off && sim_ue_options(ue)->no_off_switch);
    if ((cut || request->switch_off) && vue_has_fault(ue, FAULT_STAYS_ON))
        return sim_done(ue->sim, PROCEDURE_DETACH, vue_subject(ue, 0), error);
    if (cut && vue_has_fault(ue, FAULT_DETACHES_WITHOUT_POWER))
        request = &switch_off;
    else if (cut || (request->switch_off && vue_has_fault(ue, FAULT_SWITCHES_OFF_SILENTLY)))
        return remove_power(ue, error);
    if (!check_detach(ue, request, error))
        return NULL;
    struct sim_job *job = vue_job_reserve(ue, &detach);
    if (!job)
        return no_procedure(out_of_memory(error));
    job->detach.type = request->type;
    job->detach.switch_off = request->switch_off || request->remove_usim;
    job->detach.remove_usim = request->remove_usim && !request->switch_off;
    job->detach.even_unregistered =
        ue->emm_state == SIM_REGISTERED_INITIATED || ue->emm_state == SIM_DEREGISTERED_INITIATED ||
        (ue->switched_on && vue_has_fault(ue, FAULT_DETACHES_WHEN_DEREGISTERED));
    if (request->type != DETACH_TYPE_IMSI) {
        /* Use a new connection if this one awaits release, or the MME has not answered on it. */
        bool stale = (ue->jobs && ue->jobs->phase == JOB_LINGERING) ||
                     (ue->connection && !ue->connection->has_mme_ue_id);
        vue_jobs_abort(ue, ABORTED("the UE detaches"));
        if (stale)
            radio_leave(ue);
    }
    if (request->switch_off && ue->registered)
        queue_switch_off_steps(ue);
    return vue_job_submit(job, error);
}

static void stop_back_off(struct sim_ue *ue)
{
    if (!ue->extras)
        return;
    ue->extras->t3346_until = 0;
    for (struct sim_apn *apn = ue->extras->apns; apn; apn = apn->next)
        apn->t3396_until = 0;
}

/* The UE stays registered for EPS. 5.5.1.2.6 g and 5.5.3.2.6 f have its own procedure go on. */
static void detach_from_cs(struct sim_ue *ue, bool for_good)
{
    bool rejoin = ue->combined && !for_good && !vue_job_awaiting(ue, PROCEDURE_DETACH);
    if (vue_job_awaiting(ue, PROCEDURE_ATTACH) ||
        (!for_good && vue_job_awaiting(ue, PROCEDURE_TAU)))
        return;
    vue_send(ue, &(struct nas_message){.type = NAS_DETACH_ACCEPT});
    ue->combined = false;
    if (for_good)
        vue_invalidate_for_cs(ue);
    if (rejoin && !vue_has_fault(ue, FAULT_STAYS_DETACHED))
        vue_update(ue, false);
}

/* "Re-attach not required", with the abnormal case 5.5.2.3.4 b. The cause is 0 for none. */
static void take_cause(struct sim_ue *ue, uint8_t cause)
{
    if (cause)
        ue->last_reject = emm_cause(cause);
    if (vue_apply_emm_cause(ue, cause, VUE_IN_DETACH_REQUEST))
        return;
    vue_delete_identity(ue);
    vue_forget_equivalent_plmns(ue);
    ue->update_status = SIM_NOT_UPDATED;
    if (ue->seeks_service)
        vue_start_t3402(ue);
}

/* 5.5.2.3.2 */
void vue_on_detach_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_detach_request_downlink *request = &in->message.detach_request_downlink;
    bool again = request->detach_type == NETWORK_DETACH_REATTACH_REQUIRED;
    uint8_t cause = request->cause && !again ? *request->cause : 0;
    if (request->detach_type == NETWORK_DETACH_IMSI || cause == EMM_CAUSE_IMSI_UNKNOWN_IN_HSS) {
        detach_from_cs(ue, request->detach_type != NETWORK_DETACH_IMSI);
        return;
    }
    /* 5.5.2.2.4: a UE that is detaching itself answers, and does not attach again. */
    struct sim_job *own = vue_job_awaiting(ue, PROCEDURE_DETACH);
    vue_send(ue, &(struct nas_message){.type = NAS_DETACH_ACCEPT});
    if (!ue->registered && ue->emm_state != SIM_REGISTERED_INITIATED && !own)
        return;
    bool was_attaching = ue->emm_state == SIM_REGISTERED_INITIATED;
    ue->seeks_service &= !own;
    vue_deregister(ue);
    if (again)
        stop_back_off(ue);
    else
        take_cause(ue, cause);
    if (own) {
        vue_job_linger(own, outcome_of(own), SIM_RELEASE);
    } else {
        vue_jobs_abort(ue, ABORTED("the network detached the UE"));
        vue_await_release(ue);
    }
    if (again && was_attaching) /* 5.5.1.2.6 g */
        radio_leave(ue);
    if (again && (!own || vue_has_fault(ue, FAULT_ATTACHES_AFTER_OWN_DETACH)))
        vue_attach_again(ue);
}

void vue_await_release(struct sim_ue *ue)
{
    struct sim_job *job = vue_job_new(ue, &detach);
    if (!job)
        return;
    job->phase = JOB_LINGERING;
    vue_job_append(job);
    vue_job_linger(job, SUCCEEDED, SIM_T3440);
}
