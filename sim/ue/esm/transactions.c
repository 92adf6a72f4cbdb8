/* Procedure transactions, and the ESM messages that end them: TS 24.301 6.5, 6.6.2 and 6.7. */
#include "sim/ue/ue.h"

uint8_t vue_new_pti(struct sim_ue *ue)
{
    return ue->last_pti = ue->last_pti % (PTI_RESERVED - 1) + 1;
}

struct sim_job *vue_transaction(const struct sim_ue *ue, uint8_t pti)
{
    struct sim_job *job = ue->jobs;
    return job && job->phase == JOB_STARTED && pti != PTI_NONE && job->pti == pti ? job : NULL;
}

bool vue_knows_pti(const struct sim_ue *ue, uint8_t pti)
{
    return pti == PTI_NONE || vue_transaction(ue, pti);
}

void vue_note_accepted(struct sim_bearer *bearer, const struct nas_message *request)
{
    bearer->pti = request->pti;
    bearer->request = request->type;
}

bool vue_is_repeated(const struct sim_bearer *bearer, const struct nas_message *request)
{
    return bearer && request->pti != PTI_NONE && bearer->pti == request->pti &&
           bearer->request == request->type;
}

/* The job with this PTI, unless it is an attach: only an EMM message ends that. */
static struct sim_job *own_transaction(const struct sim_ue *ue, uint8_t pti)
{
    struct sim_job *job = vue_transaction(ue, pti);
    return job && job->kind->type != PROCEDURE_ATTACH ? job : NULL;
}

void vue_transaction_answered(struct sim_ue *ue, const struct nas_message *request, uint8_t cause)
{
    struct sim_job *job = own_transaction(ue, request->pti);
    if (!job)
        return;
    if (job->procedure)
        job->procedure->ebi = request->ebi;
    vue_job_end(job, cause ? (struct outcome){RESULT_REJECTED, esm_cause(cause),
                                              "the UE refused what the network offered"}
                           : SUCCEEDED);
}

void vue_answer(struct sim_ue *ue, const struct nas_message *request, enum nas_type accept,
                uint8_t cause)
{
    struct nas_message answer = {cause ? nas_rejection_type(request->type) : accept,
                                 .ebi = request->ebi};
    if (cause)
        answer.esm_reject = (struct nas_esm_reject){.cause = cause};
    else
        answer.esm_accept = (struct nas_esm_accept){0};
    vue_send(ue, &answer);
    vue_transaction_answered(ue, request, cause);
}

/* The APN that the UE gave for the PDN connection of a request; NULL if it cannot back off. */
static const char *apn_for_back_off(const struct sim_ue *ue, const struct sim_job *job)
{
    if (job->kind->type == PROCEDURE_PDN_DISCONNECT)
        return NULL;
    if (job->kind->type == PROCEDURE_PDN_CONNECT)
        return vue_pdn_options(job)->emergency ? NULL : vue_pdn_options(job)->apn;
    const struct sim_bearer *bearer = sim_ue_bearer(ue, job->ebi);
    return bearer && !bearer->pdn->emergency ? interned_text(bearer->pdn->requested_apn) : NULL;
}

/* Whether a reject makes the UE drop the bearer: 6.5.2.4, 6.5.3.5 b, and 6.5.4.5 b and d. */
static bool ends_bearer(const struct sim_job *job, uint8_t cause)
{
    if (job->kind->type == PROCEDURE_PDN_CONNECT)
        return false;
    if (job->kind->type == PROCEDURE_PDN_DISCONNECT)
        return cause != ESM_CAUSE_LAST_PDN_DISCONNECTION_NOT_ALLOWED;
    return cause == ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY ||
           (job->releases_bearer && cause == ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED);
}

/* 6.5.1.4, 6.5.2.4, 6.5.3.4 and 6.5.4.4; for a wrong header, 7.3.1 and 7.3.2 a to d. */
void vue_on_esm_reject(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_esm_reject *reject = &in->message.esm_reject;
    struct sim_job *job = own_transaction(ue, in->message.pti);
    if (!job || in->message.ebi)
        return;
    const char *apn = apn_for_back_off(ue, job);
    if (apn)
        vue_back_off(ue, job->kind->type, apn, reject, in->verified);
    if (ends_bearer(job, reject->cause))
        vue_drop_bearer(ue, job->ebi);
    ue->last_reject = esm_cause(reject->cause);
    procedure_keep_answer(job->procedure, in->plain);
    vue_job_end(job, REJECTED(ue->last_reject));
}

/* 6.7 */
void vue_on_esm_status(struct sim_ue *ue, const struct sim_downlink *in)
{
    uint8_t cause = in->message.esm_status.cause;
    struct sim_job *job = own_transaction(ue, in->message.pti);
    control_notice(ue->sim->control, vue_subject(ue, in->message.ebi), LEVEL_WARNING, "status",
                   "the network sent ESM STATUS: %s", esm_cause_name(cause));
    if (cause == ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY)
        vue_sync_bearers(ue, ~(1u << in->message.ebi));
    if (job &&
        (cause == ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY || cause == ESM_CAUSE_INVALID_PTI_VALUE ||
         cause == ESM_CAUSE_MESSAGE_TYPE_NON_EXISTENT_OR_NOT_IMPLEMENTED))
        vue_job_end(job, (struct outcome){RESULT_ABORTED, esm_cause(cause), "ESM STATUS came"});
}

/* 7.3.1 f and 7.3.2 f. Only the header is checked: this UE ignores a valid NOTIFICATION. */
void vue_on_notification(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_message *message = &in->message;
    if (message->pti == PTI_RESERVED)
        vue_send_status(ue, message, ESM_CAUSE_INVALID_PTI_VALUE);
    else if (!vue_knows_pti(ue, message->pti))
        vue_send_status(ue, message, ESM_CAUSE_PTI_MISMATCH);
    else if (message->ebi ? !sim_ue_bearer(ue, message->ebi) : message->pti == PTI_NONE)
        vue_send_status(ue, message, ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY);
}
