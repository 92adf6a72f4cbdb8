/* Attach: TS 24.301 5.5.1. */
#include "sim/ue/ue.h"

static bool prepare(struct sim_ue *ue, struct sim_job *job UNUSED)
{
    vue_deregister(ue);
    ue->emergency = sim_ue_options(ue)->attach_type == ATTACH_TYPE_EMERGENCY;
    ue->cs_refused &= sim_ue_options(ue)->retries;
    if (!ue->switched_on &&
        (sim_ue_options(ue)->loses_context || vue_has_fault(ue, FAULT_LOSES_IDENTITY)))
        vue_forget_identity(ue);
    if (!ue->switched_on && vue_camp(ue))
        radio_read_system_information(ue);
    ue->switched_on = ue->seeks_service = true;
    return true;
}

static enum nas_attach_type attach_type(const struct sim_ue *ue)
{
    enum nas_attach_type type = sim_ue_options(ue)->attach_type;
    return type == ATTACH_TYPE_COMBINED && !vue_wants_cs(ue) ? ATTACH_TYPE_EPS : type;
}

/* 5.5.1.2.2 */
static void send_request(struct sim_ue *ue, struct sim_job *job)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    uint8_t esm[PCO_EXTENDED_ROOM + 256], capability[UE_CAPABILITY_MAX];
    struct writer out = WRITER_ON(esm);
    struct sim_request_ies ies;
    vue_request_ies(ue, vue_wants_cs(ue), &ies);
    job->pti = options->without_pdn ? PTI_NONE : vue_new_pti(ue);
    bool encoded = options->without_pdn
                       ? nas_encode(&(struct nas_message){.type = NAS_ESM_DUMMY_MESSAGE}, &out)
                       : vue_write_pdn_request(job, &out);
    struct nas_message request = {
        NAS_ATTACH_REQUEST,
        .attach_request = {.attach_type = attach_type(ue),
                           .ksi = vue_ksi(ue),
                           .identity = vue_identity(ue),
                           .ue_network_capability = vue_network_capability(ue, capability),
                           .esm = written(&out),
                           VUE_REQUEST_IES(ue, ies)}};
    if (!encoded || !vue_job_keep(job, &request)) {
        vue_job_end(job, ABORTED("the ATTACH REQUEST could not be made"));
        radio_leave(ue);
        return;
    }
    vue_enter(ue, SIM_REGISTERED_INITIATED);
    ue->kenb_count = ue->security.count[UPLINK];
    vue_send_kept(ue, job);
}

static void failed(struct sim_ue *ue, struct sim_job *job UNUSED)
{
    vue_attach_failed(ue, false);
}

static const struct sim_job_kind attach = {
    .type = PROCEDURE_ATTACH,
    .needs = NEEDS_CELL,
    .timer = SIM_T3410,
    .releases = true,
    .prepare = prepare,
    .send = send_request,
    .failed = failed,
};

static void send_complete(struct sim_ue *ue, uint8_t ebi)
{
    uint8_t esm[8];
    struct writer out = WRITER_ON(esm);
    enum nas_type type = ebi ? NAS_ACTIVATE_DEFAULT_BEARER_ACCEPT : NAS_ESM_DUMMY_MESSAGE;
    if (ebi && vue_has_fault(ue, FAULT_SENDS_ACCEPT_ALONE))
        vue_send(ue, &(struct nas_message){type, .ebi = ebi});
    nas_encode(&(struct nas_message){type, .ebi = ebi}, &out);
    vue_send(ue, &(struct nas_message){NAS_ATTACH_COMPLETE, .attach_complete = {written(&out)}});
}

/* Activates the default bearer, if there is one, and sets `*ebi`. Returns 0 or an ESM cause. */
static uint8_t take_esm_message(struct sim_ue *ue, const struct sim_downlink *in, uint8_t *ebi)
{
    struct nas_decoded decoded;
    const struct nas_message *esm =
        nas_decode_valid(&decoded, in->message.attach_accept.esm, DOWNLINK);
    if (!esm)
        return ESM_CAUSE_INVALID_MANDATORY_INFORMATION;
    *ebi = 0;
    if (esm->type == NAS_ESM_DUMMY_MESSAGE && sim_ue_options(ue)->without_pdn)
        return 0;
    if (esm->type != NAS_ACTIVATE_DEFAULT_BEARER_REQUEST)
        return ESM_CAUSE_MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE;
    *ebi = esm->ebi;
    return in->refusal ? in->refusal : vue_activate_default_bearer(ue, esm);
}

/* 5.5.1.2.4. If the UE is registered, ATTACH COMPLETE was lost and this is a retransmission. */
void vue_on_attach_accept(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_attach_accept *accept = &in->message.attach_accept;
    struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_ATTACH);
    uint8_t ebi = 0;
    if (!job) {
        if (ue->registered && !take_esm_message(ue, in, &ebi))
            send_complete(ue, ebi);
        else
            vue_send_status(ue, &in->message,
                            EMM_CAUSE_MESSAGE_TYPE_NOT_COMPATIBLE_WITH_THE_PROTOCOL_STATE);
        return;
    }
    vue_store_accept_ies(ue, VUE_ACCEPT_IES(accept, &accept->tai_list, &accept->t3412));
    vue_store_t3402(ue, accept->t3402);
    ue->combined = accept->result == ATTACH_RESULT_COMBINED;
    if (vue_wants_cs(ue) && (!ue->combined || accept->cause))
        vue_accepted_for_eps_only(ue, accept->cause);
    uint8_t cause = take_esm_message(ue, in, &ebi);
    vue_register(ue);
    if (cause) { /* 5.5.1.2.6: a UE that refuses its default bearer detaches */
        struct procedure *procedure = job->procedure;
        job->procedure = NULL;
        vue_detach_for(ue, procedure,
                       (struct outcome){RESULT_REJECTED, esm_cause(cause),
                                        "the UE refused the default bearer, and detached"});
        return;
    }
    send_complete(ue, ebi);
    if (job->procedure)
        job->procedure->ebi = ebi;
    vue_job_end(job, SUCCEEDED);
    vue_check_voice(ue, accept->additional_update_result);
    vue_acquire_addresses(ue);
    vue_schedule_ims_pdn(ue);
}

void vue_attach_again(struct sim_ue *ue)
{
    if (!vue_has_job(ue, PROCEDURE_ATTACH) && !vue_has_fault(ue, FAULT_STAYS_DETACHED))
        vue_job_append(vue_job_report(vue_job_new(ue, &attach)));
}

bool sim_may_attach(const struct sim_ue *ue, struct error *error)
{
    const struct sim_ue_options *options = sim_ue_options(ue);
    if (ue->registered && !vue_has_job(ue, PROCEDURE_DETACH))
        return refuse(error, ERROR_CONFLICT,
                      "the virtual UE is registered already: detach it first, or send {\"force\": "
                      "true} to attach anew without a detach");
    if (vue_has_job(ue, PROCEDURE_ATTACH))
        return refuse(error, ERROR_CONFLICT,
                      "the virtual UE is attaching already: wait for that, or send {\"force\": "
                      "true} to start over");
    return options->attach_type == ATTACH_TYPE_EMERGENCY ||
           (vue_check_t3346(ue, error) && vue_check_allowed(ue, error) &&
            (options->without_pdn ||
             (vue_check_t3396(ue, options->pdn.apn, error) &&
              vue_check_back_off(ue, PROCEDURE_ATTACH, options->pdn.apn, error))));
}

struct procedure *sim_attach(struct sim_ue *ue, const struct sim_attach_request *request,
                             struct error *error)
{
    if (!request->force && !sim_may_attach(ue, error))
        return NULL;
    if (ue->switched_on && vue_has_fault(ue, FAULT_STAYS_ON))
        return sim_done(ue->sim, PROCEDURE_ATTACH, vue_subject(ue, 0), error);
    struct sim_job *job = vue_job_reserve(ue, &attach);
    if (!job)
        return no_procedure(out_of_memory(error));
    if (request->force)
        vue_jobs_abort(ue, ABORTED("the UE attaches anew"));
    if (!ue->jobs)
        radio_leave(ue);
    if (request->by_imsi)
        vue_forget_identity(ue);
    return vue_job_submit(job, error);
}
