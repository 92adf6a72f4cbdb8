/* PDN connectivity, PDN disconnect and ESM information: TS 24.301 6.5.1, 6.5.2 and 6.6.1.2. */
#include "lib/base/text.h"
#include "sim/ue/ue.h"

const struct sim_pdn_options *vue_pdn_options(const struct sim_job *job)
{
    return job->pdn ? (const struct sim_pdn_options *)job->pdn->octets
                    : &sim_ue_options(job->ue)->pdn;
}

void vue_options_of_pdn(const struct sim_ue *ue, const struct sim_pdn *pdn,
                        struct sim_pdn_options *options)
{
    *options = sim_ue_options(ue)->pdn;
    options->type = pdn->type;
    options->emergency = pdn->emergency;
    text_copy(options->apn, sizeof options->apn, interned_text(pdn->requested_apn));
}

bool vue_uses_extended_pco(const struct sim_ue *ue, const struct sim_pdn_options *options)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    return options->extended_pco || options->type > PDN_TYPE_IPV4V6 || (enb && enb->options.nb_iot);
}

/* The APN and options, for a PDN CONNECTIVITY REQUEST or an ESM INFORMATION RESPONSE. */
struct esm_info {
    const char *apn;
    struct bytes pco, epco;
    uint8_t storage[PCO_EXTENDED_ROOM];
};

static void fill_esm_info(const struct sim_job *job, struct esm_info *esm_info)
{
    const struct sim_pdn_options *options = vue_pdn_options(job);
    struct pco_requests requests = {options->requests, options->user, options->password, {0}};
    struct writer out = WRITER_ON(esm_info->storage);
    if (requests.wanted & PCO_REQUEST_CHAP)
        random_bytes(&job->ue->sim->control->random, requests.challenge, sizeof requests.challenge);
    struct bytes octets =
        requests.wanted && pco_request(&requests, &out) ? written(&out) : (struct bytes){0};
    bool extended = vue_uses_extended_pco(job->ue, options) || octets.size > PCO_MAX;
    esm_info->apn = options->apn[0] ? options->apn : NULL;
    esm_info->pco = extended ? (struct bytes){0} : octets;
    esm_info->epco = extended ? octets : (struct bytes){0};
}

/* 6.5.1.2: in an attach, an APN or a password is sent only once ciphering has started. */
static bool defers_esm_info(const struct sim_job *job)
{
    const struct sim_pdn_options *options = vue_pdn_options(job);
    if (vue_has_fault(job->ue, FAULT_SENDS_APN_IN_CLEAR))
        return false;
    return job->kind->type == PROCEDURE_ATTACH && !job->ue->emergency &&
           (sim_ue_options(job->ue)->esm_information || options->apn[0] ||
            options->requests & (PCO_REQUEST_PAP | PCO_REQUEST_CHAP));
}

static enum nas_request_type request_type(bool emergency, bool handover)
{
    if (emergency)
        return handover ? REQUEST_TYPE_EMERGENCY_HANDOVER : REQUEST_TYPE_EMERGENCY;
    return handover ? REQUEST_TYPE_HANDOVER : REQUEST_TYPE_INITIAL;
}

bool vue_write_pdn_request(struct sim_job *job, struct writer *out)
{
    const struct sim_pdn_options *options = vue_pdn_options(job);
    bool emergency = options->emergency || job->ue->emergency;
    struct nas_message message = {
        NAS_PDN_CONNECTIVITY_REQUEST, .pti = job->pti,
        .pdn_connectivity_request = {request_type(emergency, options->handover), options->type,
                                     .device_properties = vue_device_properties(job->ue)}};
    struct nas_pdn_connectivity_request *request = &message.pdn_connectivity_request;
    static const uint8_t required = ESM_INFORMATION_TRANSFER_REQUIRED;
    struct esm_info esm_info;
    if (defers_esm_info(job)) {
        request->esm_information_transfer = &required;
    } else {
        fill_esm_info(job, &esm_info);
        request->apn = emergency ? NULL : esm_info.apn;
        request->pco = esm_info.pco;
        request->epco = esm_info.epco;
    }
    return nas_encode(&message, out);
}

/* 6.6.1.2.3; for a wrong header, 7.3.1 e and 7.3.2 e. */
void vue_on_esm_information_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_message *request = &in->message;
    const struct sim_job *job = vue_transaction(ue, request->pti);
    struct esm_info esm_info;
    if (request->pti == PTI_NONE || request->pti == PTI_RESERVED)
        return;
    if (!job || !defers_esm_info(job) || request->ebi) {
        vue_send_status(ue, request,
                        request->ebi ? ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY
                                     : ESM_CAUSE_PTI_MISMATCH);
        return;
    }
    fill_esm_info(job, &esm_info);
    vue_send(ue, &(struct nas_message){
                     NAS_ESM_INFORMATION_RESPONSE, .pti = request->pti,
                     .esm_information_response = {esm_info.apn, esm_info.pco, esm_info.epco}});
}

static const struct sim_job_kind connectivity = {
    .type = PROCEDURE_PDN_CONNECT,
    .needs = NEEDS_SERVICE,
    .timer = SIM_T3482,
    .retransmissions = 4,
    .send = vue_send_kept,
};

/* 6.5.1.5 a: at the first expiry, the upper layers are told that it has failed. */
static const struct sim_job_kind emergency_connectivity = {
    .type = PROCEDURE_PDN_CONNECT,
    .needs = NEEDS_SERVICE,
    .timer = SIM_T3482,
    .send = vue_send_kept,
};

struct sim_job *vue_connect_job(struct sim_ue *ue, const struct sim_pdn_options *options)
{
    struct sim_job *job =
        vue_job_new(ue, options->emergency ? &emergency_connectivity : &connectivity);
    struct writer out = WRITER_ON(ue->sim->workspace->plain);
    if (!job)
        return NULL;
    job->pti = vue_new_pti(ue);
    job->rrc_cause = options->emergency ? S1AP_RRC_EMERGENCY : S1AP_RRC_MO_DATA;
    if (intern(&ue->sim->interned, &job->pdn,
               (struct bytes){(const uint8_t *)options, sizeof *options}) &&
        vue_write_pdn_request(job, &out) && bytes_keep(&job->message, written(&out)))
        return job;
    vue_job_discard(job);
    return NULL;
}

struct procedure *sim_connect_pdn(struct sim_ue *ue, const struct sim_pdn_options *options,
                                  bool force, struct error *error)
{
    bool exempt = force || (options->emergency && !vue_has_fault(ue, FAULT_T3396_BARS_EMERGENCY));
    if (!sim_pdn_options_check(options, error) || !vue_check_registered(ue, exempt, error) ||
        (!exempt && !(vue_check_t3396(ue, options->apn, error) &&
                      vue_check_back_off(ue, PROCEDURE_PDN_CONNECT, options->apn, error))))
        return NULL;
    return vue_job_submit(vue_connect_job(ue, options), error);
}

/* 6.5.2.5 */
static void disconnect_locally(struct sim_ue *ue, struct sim_job *job)
{
    if (job->expiries > job->kind->retransmissions)
        vue_drop_bearer(ue, job->ebi);
}

static const struct sim_job_kind disconnection = {
    .type = PROCEDURE_PDN_DISCONNECT,
    .needs = NEEDS_SERVICE,
    .timer = SIM_T3492,
    .retransmissions = 4,
    .send = vue_send_kept,
    .give_up = disconnect_locally,
};

static void send_and_go_on(struct sim_ue *ue, struct sim_job *job)
{
    vue_send_kept(ue, job);
    vue_job_end(job, ABORTED("the UE switches off without waiting for the answer"));
}

static const struct sim_job_kind hasty_disconnection = {
    .type = PROCEDURE_PDN_DISCONNECT,
    .needs = NEEDS_SERVICE,
    .timer = SIM_T3492,
    .send = send_and_go_on,
};

struct sim_job *vue_disconnect_job(struct sim_ue *ue, uint8_t ebi, bool wait)
{
    struct sim_job *job = vue_job_new(ue, wait ? &disconnection : &hasty_disconnection);
    if (!job)
        return NULL;
    job->pti = vue_new_pti(ue);
    job->ebi = ebi;
    job->rrc_cause = S1AP_RRC_MO_DATA;
    if (vue_job_keep(job, &(struct nas_message){NAS_PDN_DISCONNECT_REQUEST, .pti = job->pti,
                                                .pdn_disconnect_request = {.linked_ebi = ebi}}))
        return job;
    vue_job_discard(job);
    return NULL;
}

/* 6.4.2.4 and 6.4.3.4, case d2. A pending request on that PDN connection is aborted. */
void vue_release_pdn(struct sim_ue *ue, const struct sim_pdn *pdn)
{
    const struct sim_bearer *other = ue->bearers;
    while (other && other->pdn == pdn)
        other = other->next;
    if (!other && !vue_may_lack_pdn(ue)) {
        vue_detach_for(ue, NULL, SUCCEEDED);
        vue_job_report(ue->jobs);
        vue_attach_again(ue);
        return;
    }
    struct sim_job *job = ue->jobs;
    const struct sim_bearer *asked =
        job && vue_transaction(ue, job->pti) ? sim_ue_bearer(ue, job->ebi) : NULL;
    if (asked && asked->pdn == pdn)
        vue_job_end(job, ABORTED("the UE releases the PDN connection"));
    vue_job_prepend(vue_job_report(vue_disconnect_job(ue, pdn->ebi, true)));
}

bool vue_in_emergency(const struct sim_ue *ue)
{
    const struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_PDN_CONNECT);
    for (const struct sim_bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer->pdn->emergency)
            return true;
    return ue->emergency || (job && vue_pdn_options(job)->emergency);
}

struct procedure *sim_disconnect_pdn(struct sim_ue *ue, uint8_t ebi, bool force,
                                     struct error *error)
{
    const struct sim_bearer *bearer = sim_ue_bearer(ue, ebi);
    if (!vue_check_registered(ue, force, error))
        return NULL;
    if (ebi > EBI_LAST || (!force && (!bearer || !sim_bearer_is_default(bearer))))
        return no_procedure(
            refuse(error, ERROR_NOT_FOUND, "the virtual UE has no default bearer %d", ebi));
    return vue_job_submit(vue_disconnect_job(ue, ebi, true), error);
}
