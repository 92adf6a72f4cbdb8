/* Service request and paging: TS 24.301 5.6.1 and 5.6.2. */
#include "sim/ue/ue.h"

/* 5.5.3.2.2 a: outside its TAI list, as after a failed update, the UE has to update first. */
static void update_first(struct sim_ue *ue, struct sim_job *job)
{
    bool active = job->service.active || !ue->control_plane;
    struct sim_job *update = job->served ? NULL : vue_update_job(ue, active, job->rrc_cause);
    if (!update) {
        vue_job_end(job, ABORTED("the UE is outside its TAI list, and its update failed"));
        return;
    }
    job->served = true;
    vue_job_prepend(vue_job_report(update));
}

static bool prepare(struct sim_ue *ue, struct sim_job *job)
{
    if (ue->connection || !ue->has_security) {
        vue_job_end(job, ue->connection ? SUCCEEDED : ABORTED("the UE has no security context"));
        return false;
    }
    if (!job->service.force && vue_needs_update(ue)) {
        update_first(ue, job);
        return false;
    }
    bool extended =
        sim_ue_options(ue)->extended_service_request || sim_ue_options(ue)->low_priority;
    if (job->service.kind == SIM_SERVICE_USUAL && ue->control_plane)
        job->service.kind = SIM_SERVICE_CONTROL_PLANE;
    if (job->service.kind == SIM_SERVICE_USUAL && extended &&
        ue->features & FEATURE_EXTENDED_SERVICE_REQUEST)
        job->service.kind = SIM_SERVICE_EXTENDED;
    return true;
}

static void send_extended(struct sim_ue *ue, const uint16_t *status)
{
    vue_send(ue, &(struct nas_message){NAS_EXTENDED_SERVICE_REQUEST,
                                       .extended_service_request = {
                                           .service_type = SERVICE_TYPE_PACKET_SERVICES,
                                           .ksi = vue_ksi(ue),
                                           .identity = {IDENTITY_TMSI, .tmsi = ue->guti.m_tmsi},
                                           .device_properties = vue_device_properties(ue),
                                           .bearer_status = status,
                                       }});
}

/* 5.6.1.2.2. The network may take the data and release at once, with no SERVICE ACCEPT. */
static void send_control_plane(struct sim_ue *ue, struct sim_job *job, const uint16_t *status)
{
    bool paged = job->rrc_cause == S1AP_RRC_MT_ACCESS, carries = job->message.data;
    struct nas_message request = {
        NAS_CONTROL_PLANE_SERVICE_REQUEST,
        .control_plane_service_request = {
            .service_type = paged ? CP_SERVICE_MOBILE_TERMINATING : CP_SERVICE_MOBILE_ORIGINATING,
            .ksi = vue_ksi(ue),
            .active = job->service.active,
            .esm = job->carries_sms ? (struct bytes){0} : job->message,
            .container = job->carries_sms ? job->message : (struct bytes){0},
            .bearer_status = ue->bearers_unsynchronised ? status : NULL,
            .device_properties = vue_device_properties(ue),
        }};
    if (carries && !job->carries_sms)
        job->if_released = SUCCEEDED;
    if (vue_job_keep(job, &request))
        vue_send_plain(ue, job->message, carries ? NAS_PARTLY_CIPHERED : NAS_INTEGRITY);
}

/* 5.3.1.3: a resumption says all that the request would, unless that has a bearer status to give.
 */
static bool is_replaced_by_resumption(const struct sim_ue *ue, const struct sim_job *job)
{
    return ue->connection->resuming &&
           (job->service.kind == SIM_SERVICE_USUAL ||
            (job->service.kind == SIM_SERVICE_EXTENDED && !ue->bearers_unsynchronised));
}

/* 5.6.1.2 */
static void send_request(struct sim_ue *ue, struct sim_job *job)
{
    uint16_t status = vue_bearer_status(ue);
    vue_enter(ue, SIM_SERVICE_REQUEST_INITIATED);
    if (is_replaced_by_resumption(ue, job))
        return;
    ue->kenb_count = ue->security.count[UPLINK];
    if (job->service.kind == SIM_SERVICE_CONTROL_PLANE)
        send_control_plane(ue, job, &status);
    else if (job->service.kind == SIM_SERVICE_EXTENDED)
        send_extended(ue, &status);
    else
        vue_send(ue, &(struct nas_message){.type = NAS_SERVICE_REQUEST});
}

static const struct sim_job_kind service = {
    .type = PROCEDURE_SERVICE_REQUEST,
    .needs = NEEDS_REGISTERED_CELL,
    .timer = SIM_T3417,
    .releases = true,
    .prepare = prepare,
    .send = send_request,
};

struct sim_job *vue_service_job(struct sim_ue *ue, enum s1ap_rrc_cause cause)
{
    struct sim_job *job = vue_job_new(ue, &service);
    if (job)
        job->rrc_cause = cause;
    return job;
}

struct procedure *sim_request_service(struct sim_ue *ue, const struct sim_service_request *request,
                                      struct error *error)
{
    if (!vue_check_registered(ue, request->force, error))
        return NULL;
    struct sim_job *job = vue_service_job(ue, S1AP_RRC_MO_DATA);
    if (job)
        job->service = *request;
    return vue_job_submit(job, error);
}

/* 5.6.1.4.1: a bearer that got no radio bearer is deactivated locally. */
static void synchronise_with_radio_bearers(struct sim_ue *ue)
{
    uint16_t status = 0;
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (ue->control_plane || sim_ue_e_rab(ue, bearer->ebi))
            status |= 1 << bearer->ebi;
    vue_sync_bearers(ue, status);
}

void vue_user_plane_established(struct sim_ue *ue)
{
    struct sim_job *job = ue->jobs;
    ue->secure = true;
    if (!ue->registered)
        return;
    synchronise_with_radio_bearers(ue);
    if (vue_job_awaiting(ue, PROCEDURE_SERVICE_REQUEST) && !vue_awaits_fallback(ue))
        vue_job_end(job, SUCCEEDED);
    else if (job && job->phase == JOB_LINGERING)
        vue_job_end(job, job->outcome);
    vue_acquire_addresses(ue);
}

/* 5.6.1.4.2 */
void vue_service_granted(struct sim_ue *ue)
{
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_SERVICE_REQUEST);
    if (job && job->service.kind == SIM_SERVICE_CONTROL_PLANE && !job->service.active)
        vue_job_end(job, SUCCEEDED);
}

void vue_on_service_accept(struct sim_ue *ue, const struct sim_downlink *in)
{
    const uint16_t *status = in->message.service_accept.bearer_status;
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_SERVICE_REQUEST);
    if (status) {
        ue->bearers_unsynchronised = false;
        vue_sync_bearers(ue, *status);
    }
    if (job)
        vue_job_end(job, SUCCEEDED);
}

/* 5.6.2.2. Paging by IMSI tells the UE that the network has lost its context. */
void vue_paged(struct sim_ue *ue, bool by_imsi)
{
    if (!ue->registered && vue_has_fault(ue, FAULT_ANSWERS_PAGING_WHEN_DEREGISTERED))
        vue_attach_again(ue);
    if (!ue->registered || ue->jobs || !vue_check_allowed(ue, NULL) ||
        vue_has_fault(ue, FAULT_IGNORES_PAGING))
        return;
    if (ue->extras)
        ue->extras->t3346_until = 0;
    if (by_imsi) {
        vue_deregister(ue);
        vue_delete_identity(ue);
        ue->update_status = SIM_NOT_UPDATED;
        vue_attach_again(ue);
    } else if (vue_needs_update(ue)) { /* 5.5.3.2.2 r */
        vue_job_append(vue_job_report(vue_update_job(ue, false, S1AP_RRC_MT_ACCESS)));
    } else {
        vue_job_append(vue_job_report(vue_service_job(ue, S1AP_RRC_MT_ACCESS)));
    }
}
