/* CS fallback: TS 24.301 5.6.1 and 5.6.2.3. There is no other RAT, so a call takes no time. */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

usec sim_ue_t3442(const struct sim_ue *ue)
{
    return ue->extras ? MAX(ue->extras->t3442_until - vue_now(ue), 0) : 0;
}

/* `response` is the CSFB response, or NULL. */
static void send_request(struct sim_ue *ue, uint8_t service_type, const uint8_t *response)
{
    uint16_t status = vue_bearer_status(ue);
    ue->kenb_count = ue->security.count[UPLINK];
    vue_send(ue, &(struct nas_message){NAS_EXTENDED_SERVICE_REQUEST,
                                       .extended_service_request = {
                                           .service_type = service_type,
                                           .ksi = vue_ksi(ue),
                                           .identity = {IDENTITY_TMSI, .tmsi = ue->guti.m_tmsi},
                                           .csfb_response = response,
                                           .device_properties = vue_device_properties(ue),
                                           .bearer_status = &status,
                                       }});
}

/* Outside its TAI list the UE updates first, and then asks on the same connection (5.6.1.6). */
static bool prepare(struct sim_ue *ue, struct sim_job *job)
{
    if (ue->connection || job->served || !vue_needs_update(ue))
        return true;
    struct sim_job *update = vue_update_job(ue, true, job->rrc_cause);
    job->served = true;
    vue_job_prepend(vue_job_report(update));
    return !update;
}

static void send_originating(struct sim_ue *ue, struct sim_job *job)
{
    bool emergency = job->rrc_cause == S1AP_RRC_EMERGENCY;
    vue_enter(ue, SIM_SERVICE_REQUEST_INITIATED);
    send_request(ue, emergency ? SERVICE_TYPE_MO_CSFB_EMERGENCY : SERVICE_TYPE_MO_CSFB, NULL);
}

static void send_terminating(struct sim_ue *ue, struct sim_job *job UNUSED)
{
    vue_enter(ue, SIM_SERVICE_REQUEST_INITIATED);
    send_request(ue, SERVICE_TYPE_MT_CSFB, NAS_OCTET(CSFB_ACCEPTED));
}

#define FALLBACK(its_timer, its_send)                                                              \
    {                                                                                              \
        .type = PROCEDURE_SERVICE_REQUEST, .needs = NEEDS_REGISTERED_CELL, .timer = (its_timer),   \
        .releases = true, .prepare = prepare, .send = (its_send)                                   \
    }

static const struct sim_job_kind originating = FALLBACK(SIM_T3417_EXT, send_originating),
                                 terminating = FALLBACK(SIM_T3417_EXT_MT, send_terminating);

bool vue_awaits_fallback(const struct sim_ue *ue)
{
    const struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_SERVICE_REQUEST);
    return job && (job->kind == &originating || job->kind == &terminating);
}

/* Later jobs wait until the eNB has let go of the connection. */
void vue_fallen_back(struct sim_ue *ue)
{
    if (vue_awaits_fallback(ue))
        vue_job_linger(ue->jobs, SUCCEEDED, SIM_T3440);
}

/* 5.6.1.5 */
void vue_fallback_rejected(struct sim_ue *ue, const struct nas_emm_reject *reject)
{
    if (!vue_awaits_fallback(ue) || !vue_extras(ue))
        return;
    if (reject->cause == EMM_CAUSE_CS_DOMAIN_NOT_AVAILABLE)
        ue->extras->cs_fallback_barred = true;
    usec t3442 = reject->t3442 ? gprs_timer_decode(*reject->t3442) : 0;
    if (reject->cause != EMM_CAUSE_CS_SERVICE_TEMPORARILY_NOT_AVAILABLE || t3442 == NEVER)
        return;
    ue->extras->t3442_until =
        vue_now(ue) + (vue_has_fault(ue, FAULT_DOUBLES_T3442) ? 2 : 1) * t3442;
}

void vue_fallback_updating(struct sim_ue *ue, bool periodic)
{
    if (!ue->extras)
        return;
    ue->extras->t3442_until = 0;
    ue->extras->cs_fallback_barred &= periodic;
}

static bool has_cs_domain(const struct sim_ue *ue)
{
    return ue->combined && !(ue->extras && ue->extras->cs_fallback_barred);
}

static bool check_call(const struct sim_ue *ue, bool emergency, struct error *error)
{
    if (!has_cs_domain(ue))
        return refuse(error, ERROR_CONFLICT,
                      "the virtual UE has no CS domain: it needs a combined attach or update");
    return emergency || !sim_ue_t3442(ue) ||
           refuse(error, ERROR_CONFLICT,
                  "the virtual UE makes no CS call while T3442 runs: POST /v1/clock/advance "
                  "{\"by\": \"%llds\"}, or send {\"force\": true}",
                  vue_whole_seconds(sim_ue_t3442(ue)));
}

struct procedure *sim_call(struct sim_ue *ue, const struct sim_call_request *request,
                           struct error *error)
{
    if (!vue_check_registered(ue, request->force || request->emergency, error) ||
        (!request->force && !check_call(ue, request->emergency, error)))
        return NULL;
    struct sim_job *job = vue_job_new(ue, &originating);
    if (job)
        job->rrc_cause = request->emergency ? S1AP_RRC_EMERGENCY : S1AP_RRC_MO_DATA;
    return vue_job_submit(job, error);
}

static void accept_call(struct sim_ue *ue)
{
    struct sim_job *job = vue_awaits_fallback(ue) ? NULL : vue_job_new(ue, &terminating);
    if (job)
        job->rrc_cause = S1AP_RRC_MT_ACCESS;
    vue_job_prepend(vue_job_report(job));
}

/* Unlike paging for EPS services, paging by IMSI means nothing more here. */
void vue_paged_for_cs(struct sim_ue *ue)
{
    if (!has_cs_domain(ue) || vue_has_fault(ue, FAULT_IGNORES_PAGING))
        return;
    if (ue->extras)
        ue->extras->t3346_until = 0;
    accept_call(ue);
}

void vue_on_cs_service_notification(struct sim_ue *ue, const struct sim_downlink *in UNUSED)
{
    if (!has_cs_domain(ue))
        return;
    if (sim_ue_options(ue)->refuses_calls)
        send_request(ue, SERVICE_TYPE_MT_CSFB, NAS_OCTET(CSFB_REJECTED));
    else
        accept_call(ue);
}
