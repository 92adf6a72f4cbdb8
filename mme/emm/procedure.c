/* Runs an EMM procedure's steps, and ends it. */
#include "lib/base/copy.h"
#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"

static struct exchange *step_under_way(const struct ue *ue)
{
    struct exchange *exchange = ue->exchanges;
    while (exchange && !exchange->kind->within_emm)
        exchange = exchange->next;
    return exchange;
}

void emm_end(struct ue *ue, struct outcome outcome)
{
    struct emm_procedure *procedure = ue->emm;
    if (!procedure)
        return;
    exchange_finish(step_under_way(ue), outcome);
    ue->emm = NULL;
    if (outcome.result != RESULT_SUCCESS && procedure->kind->undo)
        procedure->kind->undo(ue);
    if (procedure->kind->type == PROCEDURE_ATTACH)
        goal_attach_ended(ue, outcome);
    procedure_end(&procedure->report, outcome);
    bytes_free(&procedure->request);
    bytes_free(&procedure->esm_information);
    free(procedure);
    ue_touch(ue);
}

void emm_fail(struct ue *ue, struct outcome outcome)
{
    emm_end(ue, outcome);
    ue_follow_on(ue, FOLLOW_ON_RELEASE);
}

static void run_steps(struct ue *ue, const struct nas_message *request)
{
    for (emm_step *step; (step = ue->emm->kind->steps[ue->emm->step++]);)
        if (!step(ue, request))
            return;
    emm_end(ue, SUCCEEDED);
}

void emm_continue(struct ue *ue)
{
    struct nas_decoded decoded;
    run_steps(ue, nas_decode_into(&decoded, ue->emm->request, UPLINK));
}

void emm_enb_answered(struct ue *ue)
{
    if (!ue->emm || !ue->emm->awaits_enb)
        return;
    ue->emm->awaits_enb = false;
    emm_continue(ue);
}

static bool begin(struct ue *ue, const struct emm_kind *kind, struct procedure *report,
                  struct bytes request)
{
    struct emm_procedure *procedure = malloc(sizeof *procedure);
    struct bytes copy = {0};
    ue_touch(ue);
    if (!procedure || !bytes_keep(&copy, request)) {
        free(procedure);
        procedure_end(&report, ABORTED("out of memory"));
        return false;
    }
    *procedure = (struct emm_procedure){kind, report, copy, .ksi = NAS_NO_KEY};
    ue->emm = procedure;
    return true;
}

void emm_start_own(struct ue *ue, const struct emm_kind *kind, struct procedure *report)
{
    if (!begin(ue, kind, report, (struct bytes){0}))
        return;
    ue->emm->by_imsi = true;
    emm_continue(ue);
}

static uint8_t ksi_of(const struct nas_message *request)
{
    if (request->type == NAS_ATTACH_REQUEST)
        return request->attach_request.ksi;
    if (request->type == NAS_TAU_REQUEST)
        return request->tau_request.ksi;
    return request->type == NAS_DETACH_REQUEST_UPLINK ? request->detach_request_uplink.ksi
                                                      : NAS_NO_KEY;
}

/* 5.5.1.2.7 d and e, 5.5.3.2.7 d and e, 5.6.1.7 c: the same request again is no new one. */
static bool is_repetition(struct ue *ue, const struct nas_rx *rx)
{
    if (!ue->emm || !bytes_equal(ue->emm->request, rx->plain))
        return false;
    if (ue->emm->accepted && step_under_way(ue))
        exchange_repeat(step_under_way(ue));
    return true;
}

/* 5.4.1.6 c to e, 5.4.3.7 c: the UE's request goes first. */
static void make_way(struct ue *ue, enum procedure_type type)
{
    emm_end(ue, ABORTED("the UE sent another request"));
    if (type != PROCEDURE_SERVICE_REQUEST)
        guti_reallocation_abort(ue);
}

void emm_start(struct ue *ue, const struct emm_kind *kind, const struct nas_rx *rx)
{
    if (detach_overrules(ue, rx->message->type) || is_repetition(ue, rx))
        return;
    make_way(ue, kind->type);
    if (!begin(ue, kind, ue_begin(ue, kind->type), rx->plain))
        return;
    ue->emm->verified = rx->verified;
    ue->emm->ksi = ksi_of(rx->message);
    ue_follow_on(ue, FOLLOW_ON_KEEP);
    ue->connection->signalling.release_cause = S1AP_NAS_NORMAL_RELEASE;
    if (rx->verified)
        ue->kenb_count = rx->count; /* TS 33.401 7.2.7 */
    /* An attach stays unprotected, so that AUTHENTICATION REQUEST reaches a UE with other keys. */
    if (kind->type == PROCEDURE_ATTACH)
        ue->connection->signalling.secure = ue->connection->signalling.secure && rx->verified;
    else if (rx->verified)
        ue->connection->signalling.secure = true;
    run_steps(ue, rx->message);
}

void emm_replace_request(struct ue *ue, struct bytes plain)
{
    struct nas_decoded decoded;
    const struct nas_message *request = nas_decode_valid(&decoded, plain, UPLINK);
    if (request && request->type == nas_peek_type(ue->emm->request, UPLINK))
        bytes_keep(&ue->emm->request, plain);
}

/* The causes after which a UE holds itself to be deregistered: 5.5.3.2.5, 5.6.1.5. */
static bool deregisters(enum nas_type request, uint8_t cause)
{
    static const uint8_t causes[] = {3, 6, 7, 8, 9, 10, 11, 12, 14, 35, 40, 42, 78};
    return request == NAS_ATTACH_REQUEST || memchr(causes, cause, sizeof causes);
}

static struct outcome send_reject(struct ue *ue, const struct nas_message *request, bool verified,
                                  struct refusal refusal, struct bytes esm)
{
    uint8_t octets[64];
    struct writer out = WRITER_ON(octets);
    struct cause cause = nas_rejection_cause(request->type, refusal);
    struct connection *connection = ue->connection;
    connection->signalling.secure = connection->signalling.secure || verified;
    if (esm.size)
        nas_send(ue, &(struct nas_message){NAS_ATTACH_REJECT,
                                           .attach_reject = {cause.code, .esm = esm}});
    else if (nas_rejection(request, refusal, &out))
        nas_send_plain(ue, written(&out));
    if (connection->signalling.secure && deregisters(request->type, cause.code))
        ue_deregister(ue, "the UE's request was rejected");
    /* 5.3.1.2.1: the connection is released, unless SERVICE REJECT goes to a UE with radio bearers.
     */
    if (connection_is_nas_only(connection) ||
        nas_rejection_type(request->type) != NAS_SERVICE_REJECT)
        ue_follow_on(ue, FOLLOW_ON_RELEASE);
    /* The EMM cause then only says "ESM failure", so the ESM cause is reported. */
    return REJECTED(esm.size > 3 ? esm_cause(esm.data[3]) : cause);
}

bool emm_reject(struct ue *ue, const struct nas_message *request, struct refusal refusal,
                struct bytes esm)
{
    emm_end(ue, send_reject(ue, request, ue->emm->verified, refusal, esm));
    return false;
}

static struct bytes refuse_carried(const struct nas_message *request, struct refusal refusal,
                                   struct writer *out)
{
    struct nas_decoded decoded;
    const struct nas_message *carried =
        nas_decode_into(&decoded, nas_esm_container(request), UPLINK);
    return nas_rejection(carried, refusal, out) ? written(out) : (struct bytes){0};
}

void emm_refuse(struct ue *ue, const struct nas_rx *rx, struct refusal refusal, bool carried)
{
    static const struct emm_kind attach = {.type = PROCEDURE_ATTACH}, tau = {.type = PROCEDURE_TAU},
                                 service = {.type = PROCEDURE_SERVICE_REQUEST};
    const struct nas_message *request = rx->message;
    const struct emm_kind *kind = request->type == NAS_ATTACH_REQUEST ? &attach
                                  : request->type == NAS_TAU_REQUEST  ? &tau
                                                                      : &service;
    uint8_t octets[64];
    struct writer out = WRITER_ON(octets);
    struct bytes esm = {0};
    cs_page_answered(ue, rx);
    if (carried && kind == &attach)
        esm = refuse_carried(request, refusal, &out);
    if (carried)
        refusal = (struct refusal){.cause = emm_cause(EMM_CAUSE_ESM_FAILURE)};
    if (!ue->emm || !bytes_equal(ue->emm->request, rx->plain)) {
        make_way(ue, kind->type);
        if (!begin(ue, kind, ue_begin(ue, kind->type), (struct bytes){0}))
            return;
        ue->emm->verified = rx->verified;
    }
    emm_reject(ue, request, refusal, esm);
}
