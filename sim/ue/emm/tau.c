/* Tracking area updating: TS 24.301 5.5.3. */
#include "sim/ue/ue.h"

static enum nas_update_type update_type(const struct sim_ue *ue, const struct sim_job *job)
{
    if (job->tau.periodic)
        return UPDATE_TYPE_PERIODIC;
    if (ue->combined)
        return UPDATE_TYPE_COMBINED;
    return vue_wants_cs(ue) ? UPDATE_TYPE_COMBINED_WITH_IMSI_ATTACH : UPDATE_TYPE_TA;
}

static bool is_combined(const struct sim_ue *ue, const struct sim_job *job)
{
    return !job->tau.periodic && (ue->combined || vue_wants_cs(ue));
}

/* 5.5.3.2.2 */
static void send_request(struct sim_ue *ue, struct sim_job *job)
{
    uint8_t capability[UE_CAPABILITY_MAX];
    uint16_t status = vue_bearer_status(ue);
    struct sim_request_ies ies;
    vue_request_ies(ue, is_combined(ue, job), &ies);
    vue_stop_retrying(ue);
    struct nas_message request = {NAS_TAU_REQUEST,
                                  .tau_request = {.update_type = update_type(ue, job),
                                                  .ksi = vue_ksi(ue),
                                                  .active = job->tau.active,
                                                  .old_guti = ue->guti,
                                                  .bearer_status = &status,
                                                  VUE_REQUEST_IES(ue, ies)}};
    if (!job->tau.periodic)
        request.tau_request.ue_network_capability = vue_network_capability(ue, capability);
    vue_fallback_updating(ue, job->tau.periodic);
    vue_enter(ue, SIM_TAU_INITIATED);
    if (!ue->connection->has_context)
        ue->kenb_count = ue->security.count[UPLINK];
    if (vue_job_keep(job, &request))
        vue_send_kept(ue, job);
}

static void failed(struct sim_ue *ue, struct sim_job *job)
{
    vue_update_failed(ue, job, false);
}

static const struct sim_job_kind update = {
    .type = PROCEDURE_TAU,
    .needs = NEEDS_REGISTERED_CELL,
    .timer = SIM_T3430,
    .releases = true,
    .send = send_request,
    .failed = failed,
};

static void take_result(struct sim_ue *ue, const struct sim_job *job,
                        const struct nas_tau_accept *accept)
{
    bool asked_for_cs = is_combined(ue, job);
    ue->rebalancing = false;
    if (accept->t3402 || !job->tau.periodic)
        vue_store_t3402(ue, accept->t3402);
    if (!job->tau.periodic)
        ue->combined = accept->result & UPDATE_RESULT_COMBINED;
    if (asked_for_cs && (!ue->combined || accept->cause))
        vue_accepted_for_eps_only(ue, accept->cause);
    else
        vue_reset_attempts(ue);
}

/* 5.5.3.2.4. If no update is under way, our COMPLETE was lost and this is a retransmission. */
void vue_on_tau_accept(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_tau_accept *accept = &in->message.tau_accept;
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_TAU);
    if (!ue->registered)
        return;
    vue_store_accept_ies(ue, VUE_ACCEPT_IES(accept, accept->tai_list, accept->t3412));
    if (job)
        take_result(ue, job, accept);
    if (accept->guti || (accept->ms_identity && accept->ms_identity->type == IDENTITY_TMSI))
        vue_send(ue, &(struct nas_message){.type = NAS_TAU_COMPLETE});
    if (!job)
        return;
    ue->bearers_unsynchronised = false;
    if (accept->bearer_status)
        vue_sync_bearers(ue, *accept->bearer_status);
    if (job->from_idle && !ue->connection->has_context)
        vue_job_linger(job, SUCCEEDED, SIM_T3440);
    else
        vue_job_end(job, SUCCEEDED);
    vue_check_voice(ue, accept->additional_update_result);
}

void vue_update(struct sim_ue *ue, bool periodic)
{
    struct sim_job *job = vue_has_job(ue, PROCEDURE_TAU) ? NULL : vue_job_new(ue, &update);
    if (job)
        job->tau.periodic = periodic;
    vue_job_prepend(vue_job_report(job));
}

struct sim_job *vue_update_job(struct sim_ue *ue, bool active, enum s1ap_rrc_cause cause)
{
    struct sim_job *job = vue_job_new(ue, &update);
    if (job) {
        job->tau.active = active;
        job->rrc_cause = cause;
    }
    return job;
}

/* 5.5.3.2.2 e */
void vue_rebalance(struct sim_ue *ue)
{
    ue->rebalancing = ue->registered && sim_ue_options(ue)->retries &&
                      !vue_has_fault(ue, FAULT_IGNORES_LOAD_BALANCING);
    if (ue->rebalancing)
        vue_update(ue, false);
}

bool vue_needs_update(const struct sim_ue *ue)
{
    bool is_out_of_date = sim_ue_options(ue)->retries && ue->update_status != SIM_UPDATED;
    return sim_ue_enb(ue) && (is_out_of_date || !vue_is_in_tai_list(ue));
}

void vue_cell_changed(struct sim_ue *ue)
{
    if (!ue->registered)
        return;
    if (vue_is_in_tai_list(ue))
        ue->last_tai = vue_tai(ue);
    else if (ue->connection || (!sim_ue_t3346(ue) && vue_check_allowed(ue, NULL)))
        vue_update(ue, false);
}

/* 5.3.5 */
static void t3412_expired(void *control, struct timer *timer)
{
    struct sim_ue *ue = CONTAINER_OF(timer, struct sim_ue, periodic);
    usec backing_off = sim_ue_t3346(ue);
    if (!vue_is_quiet(ue))
        control_timer(control, vue_subject(ue, 0), "t3412", 1, true);
    /* Should the update get no connection, it is tried again after another period. */
    timer_start(&ue->sim->control->wheel, timer, backing_off ? backing_off : ue->t3412,
                t3412_expired);
    if (ue->emergency)
        vue_deregister(ue);
    else if (sim_ue_enb(ue) && !backing_off && vue_check_allowed(ue, NULL) &&
             !vue_awaits_update(ue))
        vue_update(ue, !vue_needs_update(ue));
    sim_settle(ue->sim);
}

void vue_start_periodic_timer(struct sim_ue *ue)
{
    if (ue->registered && ue->t3412 && ue->t3412 != NEVER)
        timer_start(&ue->sim->control->wheel, &ue->periodic, ue->t3412, t3412_expired);
}

static bool check_move(const struct sim_ue *ue, const struct sim_enb *enb, struct error *error)
{
    return enb == sim_ue_enb(ue) || (!ue->connection && !ue->jobs) ||
           refuse_at(error, ERROR_CONFLICT, "/enb",
                     "the virtual UE is not idle: release it first, or hand it over");
}

bool sim_move_ue(struct sim_ue *ue, struct sim_enb *enb, struct error *error)
{
    if (!check_move(ue, enb, error))
        return false;
    const struct sim_enb *old = sim_ue_enb(ue);
    ue->cell = pool_handle(enb);
    /* 5.2.2.3.3 and 5.2.3.2.2: in a new tracking area, a UE that was turned away starts afresh. */
    if ((!old || !tai_equal(sim_ue_tai_at(ue, old), sim_ue_tai_at(ue, enb))) && ue->seeks_service &&
        (!ue->registered || ue->update_status != SIM_UPDATED)) {
        vue_reset_attempts(ue);
        vue_retry_after(ue, NULL, 0);
    }
    vue_cell_changed(ue);
    sim_settle(ue->sim);
    return true;
}

struct procedure *sim_update_tracking_area(struct sim_ue *ue, const struct sim_tau_request *request,
                                           struct error *error)
{
    if (!vue_check_registered(ue, request->force, error) ||
        (request->enb && !check_move(ue, request->enb, error)))
        return NULL;
    struct sim_job *job = vue_job_new(ue, &update);
    if (job && request->enb)
        ue->cell = pool_handle(request->enb);
    if (job)
        job->tau =
            (struct sim_tau_request){.periodic = request->periodic, .active = request->active};
    return vue_job_submit(job, error);
}
