/* Dedicated bearer activation, and modification and deactivation: TS 24.301 6.4.2 to 6.4.4. */
#include "nas/gprs_timer.h"
#include "sim/ue/ue.h"

/* In place of an ESM cause: the request gets neither an accept nor a reject. */
enum { NO_ANSWER = UINT8_MAX };

/* What the UE does about a TFT that it cannot use: an ESM cause, or NO_ANSWER. */
static uint8_t refuse_tft(struct sim_ue *ue, const struct sim_pdn *pdn, uint8_t ebi,
                          struct sim_tft_verdict verdict, const struct error *why)
{
    control_notice(ue->sim->control, vue_subject(ue, ebi), LEVEL_INFO, "tft-refused", "%s: %s",
                   verdict.clashes_with_default ? "the UE releases the PDN connection"
                                                : "the UE refuses the TFT",
                   why->text);
    if (!verdict.clashes_with_default)
        return verdict.cause;
    vue_release_pdn(ue, pdn);
    return NO_ANSWER;
}

/* 6.5.2.5 b and c */
static bool is_disconnecting(const struct sim_ue *ue, const struct sim_pdn *pdn)
{
    const struct sim_job *job = vue_job_awaiting(ue, PROCEDURE_PDN_DISCONNECT);
    return job && job->ebi == pdn->ebi;
}

static void store_wlan_offload(struct sim_pdn *pdn, const uint8_t *indication)
{
    if (indication) {
        pdn->has_wlan_offload = true;
        pdn->wlan_offload = *indication;
    }
}

/* 7.3.1 i to l: a PTI must belong to a bearer resource request, pending or just accepted. */
static uint8_t check_pti(const struct sim_ue *ue, const struct nas_message *request, bool *repeated)
{
    const struct sim_job *job = vue_transaction(ue, request->pti);
    const struct sim_bearer *bearer = sim_ue_bearer(ue, request->ebi);
    *repeated = !job && vue_is_repeated(bearer, request);
    if (vue_has_fault(ue, FAULT_ACCEPTS_ANY_PTI))
        return 0;
    if (request->pti == PTI_RESERVED)
        return ESM_CAUSE_INVALID_PTI_VALUE;
    bool ours = job && (job->kind->type == PROCEDURE_ALLOCATE_RESOURCES ||
                        job->kind->type == PROCEDURE_MODIFY_RESOURCES);
    return request->pti == PTI_NONE || ours || *repeated ? 0 : ESM_CAUSE_PTI_MISMATCH;
}

/* Against 9.9.4.30: every rate in Extended EPS QoS counts, however low it is. */
static void take_low_rates(struct bytes extended, struct eps_qos *qos)
{
    uint64_t *rates[] = {&qos->mbr_ul, &qos->mbr_dl, &qos->gbr_ul, &qos->gbr_dl}, step = 0;
    struct reader in = reader_on(extended);
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        step = i % 2 ? step : eps_qos_unit_step(read_u8(&in));
        uint64_t rate = step * read_u16(&in);
        *rates[i] = rate ? rate : *rates[i];
    }
}

static bool read_qos(const struct sim_ue *ue, struct bytes ie, struct bytes extended,
                     struct eps_qos *qos)
{
    if (vue_has_fault(ue, FAULT_IGNORES_EXTENDED_QOS))
        extended = (struct bytes){0};
    bool valid = eps_qos_decode(ie, extended, qos);
    if (valid && vue_has_fault(ue, FAULT_TAKES_LOW_EXTENDED_RATES))
        take_low_rates(extended, qos);
    return valid;
}

static bool checks_tft(const struct sim_ue *ue)
{
    return ue->test_mode == SIM_NO_TEST_MODE ? !vue_has_fault(ue, FAULT_ACCEPTS_BAD_TFT)
                                             : vue_has_fault(ue, FAULT_CHECKS_TFT_IN_TEST_MODE);
}

/* 6.4.2.3. In test mode any bearer is accepted, even if its TFT is not (TS 36.509 5.3.2.3). */
static uint8_t activate(struct sim_ue *ue, const struct nas_message *message)
{
    const struct nas_activate_dedicated_bearer_request *request =
        &message->activate_dedicated_bearer_request;
    if (message->ebi < EBI_FIRST || message->ebi == request->linked_ebi)
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    const struct sim_bearer *linked = sim_ue_bearer(ue, request->linked_ebi);
    if (!linked || !sim_bearer_is_default(linked)) /* 6.4.2.5 c */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    struct sim_pdn *pdn = linked->pdn;
    struct eps_qos qos;
    if (is_disconnecting(ue, pdn))
        return NO_ANSWER;
    vue_stop_t3396(ue, pdn);
    if (!read_qos(ue, request->qos, request->extended_qos, &qos))
        return ESM_CAUSE_INVALID_MANDATORY_INFORMATION;
    vue_bearer_free(ue, message->ebi); /* 6.4.2.5 a and b */

    uint8_t storage[TFT_STORED_MAX];
    struct writer filters = WRITER_ON(storage);
    struct error why;
    struct sim_tft_verdict verdict =
        vue_check_tft(ue, pdn, message->ebi, request->tft, &filters, &why);
    if (verdict.cause && checks_tft(ue))
        return refuse_tft(ue, pdn, message->ebi, verdict, &why);
    if (vue_has_fault(ue, FAULT_FORGETS_DEDICATED_BEARER))
        return 0;

    struct sim_bearer *bearer = vue_bearer_new(ue, message->ebi, pdn);
    if (!bearer)
        return ESM_CAUSE_INSUFFICIENT_RESOURCES;
    bearer->qos = qos;
    vue_note_accepted(bearer, message);
    if (verdict.cause)
        control_notice(ue->sim->control, vue_subject(ue, bearer->ebi), LEVEL_INFO, "tft-ignored",
                       "in test mode the UE takes the bearer without its TFT: %s", why.text);
    else
        vue_store_filters(ue, bearer, request->tft, written(&filters));
    store_wlan_offload(pdn, request->wlan_offload);
    vue_take_options(ue, pdn, request->pco, request->epco);
    return 0;
}

void vue_on_dedicated_bearer_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    bool repeated;
    uint8_t cause = check_pti(ue, &in->message, &repeated);
    if (!cause && !repeated)
        cause = activate(ue, &in->message);
    if (cause != NO_ANSWER)
        vue_answer(ue, &in->message, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, cause);
}

/* 6.4.3.3 */
static uint8_t modify(struct sim_ue *ue, const struct nas_message *message)
{
    const struct nas_modify_bearer_request *request = &message->modify_bearer_request;
    struct sim_bearer *bearer = sim_ue_bearer(ue, message->ebi);
    if (!bearer) /* 7.3.2 i */
        return ESM_CAUSE_INVALID_EPS_BEARER_IDENTITY;
    struct sim_pdn *pdn = bearer->pdn;
    if (is_disconnecting(ue, pdn))
        return NO_ANSWER;
    struct sim_job *own = vue_job_awaiting(ue, PROCEDURE_MODIFY_RESOURCES);
    if (own && own->ebi == bearer->ebi && message->pti == PTI_NONE) /* 6.4.3.5 a */
        vue_job_end(own, ABORTED("the network modified the bearer meanwhile"));
    vue_stop_t3396(ue, pdn);
    if (request->tft.data) {
        uint8_t storage[TFT_STORED_MAX];
        struct writer filters = WRITER_ON(storage);
        struct error why;
        struct sim_tft_verdict verdict =
            vue_check_tft(ue, pdn, bearer->ebi, request->tft, &filters, &why);
        if (verdict.cause)
            return refuse_tft(ue, pdn, bearer->ebi, verdict, &why);
        vue_store_filters(ue, bearer, request->tft, written(&filters));
    }
    struct eps_qos qos;
    if (read_qos(ue, request->qos, request->extended_qos, &qos))
        bearer->qos = qos;
    struct ambr ambr;
    if (ambr_decode(request->apn_ambr, request->extended_apn_ambr, &ambr))
        pdn->ambr = ambr;
    vue_note_accepted(bearer, message);
    store_wlan_offload(pdn, request->wlan_offload);
    vue_take_options(ue, pdn, request->pco, request->epco);
    return 0;
}

void vue_on_modify_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    bool repeated;
    uint8_t cause = check_pti(ue, &in->message, &repeated);
    if (!cause && !repeated)
        cause = modify(ue, &in->message);
    if (cause != NO_ANSWER)
        vue_answer(ue, &in->message, NAS_MODIFY_BEARER_ACCEPT, cause);
}

/* 6.5.3.5 c, 6.5.4.5 c: losing a bearer aborts a request on it, but completes a PDN disconnect. */
static void end_request_for_lost_bearer(struct sim_ue *ue, uint16_t lost)
{
    struct sim_job *job = vue_has_fault(ue, FAULT_KEEPS_REQUEST_FOR_LOST_BEARER) ? NULL : ue->jobs;
    if (job && vue_transaction(ue, job->pti) && lost >> job->ebi & 1)
        vue_job_end(job, job->kind->type == PROCEDURE_PDN_DISCONNECT
                             ? SUCCEEDED
                             : ABORTED("the network deactivated the bearer meanwhile"));
}

/* 6.4.4.3 */
void vue_on_deactivate_request(struct sim_ue *ue, const struct sim_downlink *in)
{
    const struct nas_message *message = &in->message;
    const struct nas_deactivate_bearer_request *request = &message->deactivate_bearer_request;
    const struct sim_bearer *bearer = sim_ue_bearer(ue, message->ebi);
    if (!vue_knows_pti(ue, message->pti)) /* 7.3.1 m */
        return;
    struct sim_pdn_options again;
    bool reactivate = bearer && sim_bearer_is_default(bearer) &&
                      request->cause == ESM_CAUSE_REACTIVATION_REQUESTED;
    if (reactivate)
        vue_options_of_pdn(ue, bearer->pdn, &again);
    if (bearer && !bearer->pdn->emergency) {
        if (request->cause == ESM_CAUSE_INSUFFICIENT_RESOURCES && request->t3396)
            vue_start_t3396(ue, interned_text(bearer->pdn->requested_apn),
                            gprs_timer3_decode(*request->t3396));
        else
            vue_stop_t3396(ue, bearer->pdn);
    }
    uint16_t before = vue_bearer_status(ue);
    if (!vue_has_fault(ue, FAULT_KEEPS_DEACTIVATED_BEARER))
        vue_bearer_free(ue, message->ebi);
    vue_answer(ue, message, NAS_DEACTIVATE_BEARER_ACCEPT, 0);
    end_request_for_lost_bearer(ue, before & ~vue_bearer_status(ue));
    if (reactivate)
        vue_job_append(vue_job_report(vue_connect_job(ue, &again)));
}
