/* SMS over NAS (TS 24.301 5.6.3), and what a UE does with a message (TS 23.040, TS 23.038 4). */
#include "sim/ue/sms.h"

#include "sim/ue/ue.h"

enum { CLASS_DISPLAY_ONLY = 0, CLASS_USIM = 2, SUBMIT_REFERENCE_AT = 1 };

static const struct sim_job_kind submission, notice;

static struct sim_sms *owner_of(const struct sms_entity *entity)
{
    return CONTAINER_OF(entity, struct sim_sms, entity);
}

static usec timer_value(const struct sim_ue *ue, enum sim_timer timer)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    return sim_timer_value(sim_ue_options(ue), timer, enb && enb->options.nb_iot);
}

/* Receiving */

static void forget_received(struct sim_sms *sms, size_t kept)
{
    LIST_EACH(struct sim_sms_received, received, &sms->received, node) {
        if (sms->received_count <= kept)
            return;
        sms->received_count--;
        list_remove(&received->node);
        free(received);
    }
}

static bool keep_received(struct sim_sms *sms, struct bytes tpdu)
{
    struct sim_sms_received *received = malloc(sizeof *received + tpdu.size);
    if (!received)
        return false;
    forget_received(sms, SIM_SMS_KEPT - 1);
    received->size = tpdu.size;
    memcpy(received->tpdu, tpdu.data, tpdu.size);
    list_append(&sms->received, &received->node);
    sms->received_count++;
    return true;
}

/* TS 23.040 9.2.3.9 */
static bool is_usim_download(const struct sms_tpdu *tpdu)
{
    return tpdu->pid == SMS_PID_USIM_DOWNLOAD && sms_class_of(tpdu->dcs) == CLASS_USIM;
}

static bool needs_memory(const struct sms_tpdu *tpdu)
{
    return tpdu->type == SMS_DELIVER && !is_usim_download(tpdu) &&
           sms_class_of(tpdu->dcs) != CLASS_DISPLAY_ONLY;
}

/* The USIM answers a command once it has the last part of it. */
static void add_usim_response(const struct sim_sms *sms, const struct sms_tpdu *download,
                              struct sms_tpdu *report)
{
    struct sms_concatenation concatenation = sms_header_of(download).concatenation;
    if (concatenation.part != concatenation.parts || !sms->settings.usim_response_size)
        return;
    report->pid = download->pid;
    report->dcs = download->dcs;
    report->size = sms->settings.usim_response_size;
    memcpy(report->data, sms->settings.usim_response, report->size);
}

static void requested(struct sms_entity *entity, const struct sms_rp *request,
                      struct sms_answer *answer)
{
    struct sim_sms *sms = owner_of(entity);
    struct sms_tpdu tpdu;
    *answer = (struct sms_answer){.has_report = true, .report.type = SMS_DELIVER_REPORT};
    if (!sms_tpdu_decode(request->tpdu, DOWNLINK, false, &tpdu) || tpdu.type == SMS_SUBMIT_REPORT) {
        answer->cause = SMS_CAUSE_PROTOCOL_ERROR;
        answer->report.failure_cause = SMS_FAILURE_TPDU_NOT_SUPPORTED;
    } else if (tpdu.pid == SMS_PID_TYPE_0) {
        return; /* it is acknowledged, and discarded */
    } else if ((sms->settings.memory_full && needs_memory(&tpdu)) ||
               !keep_received(sms, request->tpdu)) {
        answer->cause = SMS_CAUSE_MEMORY_EXCEEDED;
        answer->report.failure_cause = SMS_FAILURE_MEMORY_EXCEEDED;
        sms->owes_notice = true;
    } else if (is_usim_download(&tpdu)) {
        add_usim_response(sms, &tpdu, &answer->report);
    }
}

/* Sending. A job's message is its TPDUs, of which `job->sms.done` octets have been sent. */

static struct sim_job *started_job(const struct sim_ue *ue)
{
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_MO_SMS);
    return job ? job : vue_job_awaiting(ue, PROCEDURE_SMS_MEMORY_AVAILABLE);
}

static struct bytes next_tpdu(const struct sim_job *job)
{
    struct reader tpdus = reader_on(job->message);
    read_bytes(&tpdus, job->sms.done);
    return sms_tpdus_next(&tpdus);
}

/* As many phones do, it gives an RP-DATA the reference of the TPDU inside. */
static struct sms_rp request_of(const struct sim_job *job)
{
    struct bytes tpdu = next_tpdu(job);
    struct sms_rp request = {SMS_RP_DATA, .tpdu = tpdu};
    if (job->kind == &notice)
        return (struct sms_rp){SMS_RP_SMMA, .reference = job->sms.reference};
    request.reference = tpdu.size > SUBMIT_REFERENCE_AT ? tpdu.data[SUBMIT_REFERENCE_AT] : 0;
    sms_address_parse(SMS_CENTRE_DEFAULT, &request.destination);
    return request;
}

/* TS 24.301 5.6.1.2.2: over the control plane, the first message goes in the service request. */
static bool prepare(struct sim_ue *ue, struct sim_job *job)
{
    if (ue->connection || !ue->control_plane || job->served || vue_needs_update(ue))
        return true;
    uint8_t octets[SMS_CP_MAX];
    struct writer container = WRITER_ON(octets);
    struct sms_rp request = request_of(job);
    struct sim_job *service = vue_service_job(ue, job->rrc_cause);
    if (!service || !sms_entity_preview(&sim_ue_sms(ue)->entity, &request, &container) ||
        !bytes_keep(&service->message, written(&container))) {
        if (service)
            vue_job_discard(service);
        vue_job_end(job, NO_MEMORY);
        return false;
    }
    service->carries_sms = job->served = job->sms.carried = true;
    vue_job_prepend(vue_job_report(service));
    return false;
}

static void send_next(struct sim_ue *ue, struct sim_job *job)
{
    struct sms_rp request = request_of(job);
    bool is_sent = job->sms.carried;
    job->sms.carried = false;
    timer_stop(&job->timer); /* the entity runs TR1M */
    sms_entity_start(&sim_ue_sms(ue)->entity, &request, is_sent);
}

static void give_up(struct sim_ue *ue, struct sim_job *job UNUSED)
{
    sms_entity_cancel(&sim_ue_sms(ue)->entity);
}

static const struct sim_job_kind submission = {
    PROCEDURE_MO_SMS,   NEEDS_SERVICE,     SIM_TR1M,
    .prepare = prepare, .send = send_next, .give_up = give_up,
};

static const struct sim_job_kind notice = {
    PROCEDURE_SMS_MEMORY_AVAILABLE,
    NEEDS_SERVICE,
    SIM_TR1M,
    .prepare = prepare,
    .send = send_next,
    .give_up = give_up,
};

void vue_sms_notify(struct sim_ue *ue)
{
    struct sim_sms *sms = sim_ue_sms(ue);
    if (!sms || !sms->owes_notice || sms->settings.memory_full || timer_is_running(&sms->tram) ||
        !vue_check_registered(ue, false, NULL) || vue_has_job(ue, PROCEDURE_SMS_MEMORY_AVAILABLE))
        return;
    struct sim_job *job = vue_job_report(vue_job_new(ue, &notice));
    if (!job)
        return;
    job->rrc_cause = S1AP_RRC_MO_DATA;
    job->sms.reference = sms->next_reference++;
    vue_job_append(job);
}

static void tram_expired(void *control UNUSED, struct timer *timer)
{
    struct sim_ue *ue = CONTAINER_OF(timer, struct sim_sms, tram)->ue;
    control_timer(ue->sim->control, vue_subject(ue, 0), sim_timer_name(SIM_TRAM), 1, true);
    vue_sms_notify(ue);
    sim_settle(ue->sim);
}

/* TS 24.011 table 8.4, part 3 */
static bool is_temporary(struct outcome outcome)
{
    static const uint8_t permanent[] = {30, 69, 95, 96, 97, 98, 99, 111, 127};
    return outcome.result == RESULT_TIMEOUT ||
           (outcome.cause.layer == CAUSE_RP &&
            !memchr(permanent, outcome.cause.code, sizeof permanent));
}

/* TS 24.011 6.3.3.1: after a temporary failure it is sent once more. */
static void notice_ended(struct sim_sms *sms, struct outcome outcome)
{
    sms->owes_notice = outcome.result != RESULT_SUCCESS;
    sms->notice_repeated = is_temporary(outcome) && !sms->notice_repeated;
    if (sms->notice_repeated)
        timer_start(&sms->ue->sim->control->wheel, &sms->tram, timer_value(sms->ue, SIM_TRAM),
                    tram_expired);
}

static void ended(struct sms_entity *entity, struct outcome outcome, struct bytes answer)
{
    struct sim_sms *sms = owner_of(entity);
    struct sim_job *job = started_job(sms->ue);
    if (!job)
        return;
    procedure_keep_answer(job->procedure, answer);
    job->sms.done += 1 + next_tpdu(job).size;
    if (job->kind == &notice)
        notice_ended(sms, outcome);
    if (outcome.result == RESULT_SUCCESS && job->sms.done < job->message.size)
        send_next(sms->ue, job);
    else
        vue_job_end(job, outcome);
}

/* The entity */

static usec period(const struct sms_entity *entity, enum sms_timer timer)
{
    return timer_value(owner_of(entity)->ue, timer == SMS_TC1 ? SIM_TC1M : SIM_TR1M);
}

static struct subject subject(const struct sms_entity *entity)
{
    return vue_subject(owner_of(entity)->ue, 0);
}

static void send_transport(struct sms_entity *entity, const struct nas_message *transport,
                           unsigned retransmission UNUSED)
{
    vue_send(owner_of(entity)->ue, transport);
}

static void repeated(struct sms_entity *entity)
{
    struct sim_job *job = started_job(owner_of(entity)->ue);
    if (job)
        procedure_retransmitted(job->procedure);
}

static void settle(struct sms_entity *entity)
{
    sim_settle(owner_of(entity)->ue->sim);
}

static const struct sms_side mobile = {
    UPLINK, {"tc1m", "tr1m"}, period, subject, send_transport, requested, repeated, ended, settle,
};

/* NULL when out of memory. */
static struct sim_sms *sms_of(struct sim_ue *ue)
{
    struct sim_extras *extras = vue_extras(ue);
    if (extras && !extras->sms && (extras->sms = calloc(1, sizeof *extras->sms))) {
        sms_entity_init(&extras->sms->entity, &mobile, ue->sim->control);
        extras->sms->ue = ue;
        list_init(&extras->sms->received);
    }
    return sim_ue_sms(ue);
}

void vue_on_sms(struct sim_ue *ue, const struct sim_downlink *in)
{
    struct sim_job *job = ue->jobs;
    /* This may answer what a service request has carried, and have only just ended that. */
    if (job && job->phase == JOB_QUEUED && job->kind->send == send_next && job->sms.carried)
        vue_job_start(job);
    if (ue->registered && sms_of(ue))
        sms_entity_receive(&sim_ue_sms(ue)->entity, in->message.downlink_nas_transport.container);
}

void vue_sms_abort(struct sim_ue *ue)
{
    if (sim_ue_sms(ue))
        sms_entity_abort(&sim_ue_sms(ue)->entity, ABORTED("the connection was released"));
}

void vue_sms_free(struct sim_ue *ue)
{
    struct sim_sms *sms = sim_ue_sms(ue);
    if (!sms)
        return;
    vue_sms_abort(ue);
    timer_stop(&sms->tram);
    forget_received(sms, 0);
    free(sms);
    ue->extras->sms = NULL;
}

/* Commands */

struct procedure *sim_send_sms(struct sim_ue *ue, const struct sms_request *request,
                               struct error *error)
{
    struct sim_sms *sms = sms_of(ue);
    struct sms_request numbered = *request;
    uint8_t octets[SMS_TPDUS_ROOM];
    struct writer tpdus = WRITER_ON(octets);
    if (!sms)
        return no_procedure(out_of_memory(error));
    numbered.model.reference = sms->next_reference;
    size_t parts = sms_request_split(&numbered, sms->next_reference, &tpdus, error);
    if (!parts || !vue_check_registered(ue, false, error))
        return NULL;
    sms->next_reference += parts;
    struct sim_job *job = vue_job_new(ue, &submission);
    if (job)
        job->rrc_cause = S1AP_RRC_MO_DATA;
    return vue_job_submit_if(job && bytes_keep(&job->message, written(&tpdus)), job, error);
}

bool sim_configure_sms(struct sim_ue *ue, const struct sim_sms_settings *settings,
                       struct error *error)
{
    struct sim_sms *sms = sms_of(ue);
    if (!sms)
        return out_of_memory(error);
    sms->settings = *settings;
    vue_sms_notify(ue);
    sim_settle(ue->sim);
    return true;
}

void sim_delete_sms(struct sim_ue *ue)
{
    struct sim_sms *sms = sim_ue_sms(ue);
    if (!sms)
        return;
    forget_received(sms, 0);
    sms->settings.memory_full = false;
    vue_sms_notify(ue);
    sim_settle(ue->sim);
}
