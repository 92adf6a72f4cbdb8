/* TS 24.301 5.4.2: authentication. */
#include "mme/commands.h"
#include "mme/emm/emm.h"
#include "mme/job.h"

static const struct exchange_kind challenge = {
    .timer = T3460,
    .retransmissions = 4,
    .within_emm = true,
};

/* 5.4.2.2, 5.4.2.4: a KSI other than the one that the UE named and the one that we hold. */
static uint8_t unused_ksi(const struct ue *ue)
{
    const struct ue *holder = ue_stored_context(ue) ? ue_stored_context(ue) : ue;
    uint8_t held = holder->has_security ? holder->security.ksi : NAS_NO_KEY;
    uint8_t ksi = held == NAS_NO_KEY ? 0 : held;
    while (ksi == held || ksi == ue->emm->ksi)
        ksi = (ksi + 1) % NAS_NO_KEY;
    return ksi;
}

static bool may_go_unauthenticated(const struct ue *ue)
{
    return ue->emm->emergency && ue->mme->config.emergency == EMERGENCY_ANYONE;
}

/* 5.4.3.2, for an emergency: shared keys stay in use. If there are none, EEA0 and EIA0 are used. */
static void do_without_authentication(struct ue *ue)
{
    ue->emm->challenged = !(ue->emm->verified && ue->authenticated);
}

static bool is_in_shared_cell(const struct connection *connection)
{
    for (size_t i = 0; i < connection->enb->area_count; i++) {
        struct tai broadcast = connection->enb->areas[i].tai;
        if (broadcast.tac == connection->tai.tac && !tai_equal(broadcast, connection->tai))
            return true;
    }
    return false;
}

/* 5.4.2.3: a handover does not tell a UE which PLMN of a shared cell serves it. Its GUTI does. */
static struct plmn serving_network(const struct ue *ue)
{
    const struct connection *connection = ue->connection;
    return connection->signalling.handed_over && ue->guti.m_tmsi && is_in_shared_cell(connection)
               ? ue->guti.plmn
               : connection->tai.plmn;
}

static struct vector_request vector_request(const struct ue *ue, struct bytes auts)
{
    return (struct vector_request){ue->imsi, serving_network(ue), auts.size ? ue->emm->rand : NULL,
                                   auts};
}

/* `auts` is the UE's answer to the last challenge, if that was a synch failure. */
static void authentication_start(struct ue *ue, struct bytes auts)
{
    struct emm_procedure *emm = ue->emm;
    struct vector_request wanted = vector_request(ue, auts);
    struct vector_answer vector;
    enum hss_result result = hss_vector(ue->mme->hss, &wanted, &ue->mme->control->random, &vector);
    if (vector.note[0])
        ue_notice(ue, LEVEL_INFO, "resynchronised", "%s", vector.note);
    if (result != HSS_SUCCESS) {
        const char *why =
            result == HSS_USER_UNKNOWN ? "no such subscriber" : "no SQN could be reserved";
        ue_notice(ue, LEVEL_WARNING, "authentication-failed", "%s", why);
        if (result == HSS_USER_UNKNOWN)
            authentication_reject(ue, (struct outcome){RESULT_REJECTED, NO_CAUSE, why});
        else
            emm_fail(ue, ABORTED(why));
        return;
    }
    memcpy(emm->rand, vector.rand, sizeof emm->rand);
    emm->xres = vector.xres;
    emm->challenged = true;
    emm->offered = (struct nas_security){.ksi = unused_ksi(ue)};
    memcpy(emm->offered.kasme, vector.kasme, sizeof vector.kasme);

    struct nas_message request = {
        NAS_AUTHENTICATION_REQUEST,
        .authentication_request = {emm->offered.ksi, false, BYTES_OF(emm->rand),
                                   BYTES_OF(vector.autn)},
    };
    exchange_start((struct exchange){.kind = &challenge, .ue = ue}, &request);
}

static bool needs_new_keys(const struct ue *ue, enum nas_type request)
{
    struct bytes capability = interned_bytes(ue->network_capability);
    if (request == NAS_DETACH_REQUEST_UPLINK)
        return false;
    if (!ue->authenticated)
        return request == NAS_ATTACH_REQUEST;
    return (request == NAS_ATTACH_REQUEST && ue->mme->config.security.always_authenticate) ||
           nas_count_is_near_wrap(&ue->security) || /* 4.4.3.5 */
           !ue_supports_eea(capability, ue->security.eea) ||
           !ue_supports_eia(capability, ue->security.eia);
}

bool authentication_run_if_needed(struct ue *ue, const struct nas_message *request)
{
    if (ue->emm->verified && !needs_new_keys(ue, request->type))
        return true;
    if (may_go_unauthenticated(ue) && !hss_subscription(ue->mme->hss, ue->imsi)) {
        do_without_authentication(ue);
        return true;
    }
    authentication_start(ue, (struct bytes){0});
    return false;
}

/* 5.4.2.5 */
void authentication_reject(struct ue *ue, struct outcome outcome)
{
    bool proven = ue->connection->signalling.secure || (ue->emm && ue->emm->verified);
    nas_send(ue, &(struct nas_message){.type = NAS_AUTHENTICATION_REJECT});
    outcome.detail = outcome.detail ? outcome.detail : "the network sent AUTHENTICATION REJECT";
    ue_abort_signalling(ue, outcome);
    if (proven)
        ue_deregister(ue, "the UE failed authentication");
    ue->connection->signalling.release_cause = S1AP_NAS_AUTHENTICATION_FAILURE;
    ue_follow_on(ue, FOLLOW_ON_RELEASE);
}

static const char padded[] = "the keys are right, but the UE pads its RES with further octets";

static void give_up(struct ue *ue, struct outcome failure)
{
    ue_notice(ue, LEVEL_WARNING, failure.detail == padded ? "padded-res" : "authentication-failed",
              "%s", failure.detail);
    if (may_go_unauthenticated(ue)) {
        do_without_authentication(ue);
        emm_continue(ue);
    } else {
        authentication_reject(ue, failure);
    }
}

/* 5.4.2.5, 5.4.2.7 c and d: a GUTI may have stood for another IMSI than we thought. */
static void doubt_identity(struct ue *ue, struct cause cause, const char *why)
{
    ue->emm->failure = (struct outcome){RESULT_REJECTED, cause, why};
    if (ue->emm->by_imsi || ue->emm->verified)
        give_up(ue, ue->emm->failure);
    else
        identification_start(ue);
}

void authentication_identity_checked(struct ue *ue, bool same)
{
    if (same) {
        give_up(ue, ue->emm->failure);
        return;
    }
    /* All that was decided for the other IMSI has to be decided again. */
    ue->emm->challenged = false;
    ue->emm->synch_failures = ue->emm->step = 0;
    nas_rules_reconsider(ue);
}

/* What is wrong with this RES, or NULL. A UE that sends one has found the challenge genuine. */
static const char *res_fault(const struct ue *ue, struct bytes res)
{
    const struct res *xres = &ue->emm->xres;
    if (res.size < RES_MIN)
        return "the UE's RES has fewer than four octets";
    if (!aka_res_matches(xres, (struct bytes){res.data, MIN(res.size, xres->size)}))
        return "the UE's RES is wrong: check the subscriber's keys and algorithm";
    if (res.size > xres->size && !ue->mme->config.security.accept_padded_res)
        return padded;
    return NULL;
}

void authentication_answered(struct ue *ue, const struct nas_rx *rx)
{
    if (!exchange_answered(ue, &challenge, rx))
        return;
    const char *fault = res_fault(ue, rx->message->authentication_response.res);
    ue->emm->authenticated = !fault;
    if (ue->emm->authenticated)
        emm_continue(ue);
    else
        doubt_identity(ue, NO_CAUSE, fault);
}

static void challenge_again(struct ue *ue)
{
    authentication_start(ue, (struct bytes){0});
}

static void resynchronise(struct ue *ue)
{
    ue->emm->synch_failures++;
    authentication_start(ue, BYTES_OF(ue->emm->auts));
}

/* 5.4.2.7 e */
static void synch_failed(struct ue *ue, struct exchange *exchange, const struct nas_rx *rx)
{
    struct vector_request wanted = vector_request(ue, rx->message->authentication_failure.auts);
    struct cause cause = emm_cause(EMM_CAUSE_SYNCH_FAILURE);
    bool genuine = hss_auts_is_genuine(ue->mme->hss, &wanted);
    if (!genuine && ue->emm->synch_failures) { /* for a retransmission of the first challenge */
        nas_unexpected(ue, rx);
        return;
    }
    if (genuine && !ue->emm->synch_failures) {
        memcpy(ue->emm->auts, wanted.auts.data, AUTS_SIZE);
        if (identification_before_second_try(ue, exchange, resynchronise))
            return;
    }
    exchange_finish(exchange, SUCCEEDED);
    if (!genuine)
        doubt_identity(ue, cause, "the MAC in the UE's AUTS is wrong: check the subscriber's keys");
    else if (ue->emm->synch_failures++ == 0)
        authentication_start(ue, wanted.auts);
    else
        give_up(ue, (struct outcome){RESULT_REJECTED, cause,
                                     "the keys are right, but the USIM refused the SQN again after "
                                     "a resynchronisation: check the subscriber's sqn"});
}

/* 5.4.2.6 */
static const char *failure_text(uint8_t cause)
{
    if (cause == EMM_CAUSE_MAC_FAILURE)
        return "the USIM found a wrong MAC in AUTN: check the subscriber's keys and algorithm";
    if (cause == EMM_CAUSE_NON_EPS_AUTHENTICATION_UNACCEPTABLE)
        return "the UE needs the separation bit in the subscriber's AMF, as in 8000";
    return "the UE refused the challenge, with a cause that is not one of authentication";
}

void authentication_failed(struct ue *ue, const struct nas_rx *rx)
{
    uint8_t cause = rx->message->authentication_failure.cause;
    struct exchange *exchange = exchange_find(ue, &challenge);
    if (exchange && cause == EMM_CAUSE_SYNCH_FAILURE)
        synch_failed(ue, exchange, rx);
    else if (!identification_before_second_try(ue, exchange, challenge_again) &&
             exchange_answered(ue, &challenge, rx))
        doubt_identity(ue, emm_cause(cause), failure_text(cause));
}

/* On command: the new keys go into use in NAS, and then in the eNB. */

static bool challenge_anew(struct ue *ue, const struct nas_message *request UNUSED)
{
    authentication_start(ue, (struct bytes){0});
    return false;
}

static bool has_keys(const struct ue *ue, const void *arguments UNUSED, struct error *error)
{
    return hss_subscription(ue->mme->hss, ue->imsi) ||
           refuse(error, ERROR_CONFLICT, "no subscriber has this IMSI, so there is no key");
}

static bool is_signalling(const struct ue *ue)
{
    return ue->exchanges != NULL;
}

static void start(struct ue *ue, const struct job *job)
{
    static emm_step *const steps[] = {challenge_anew, security_mode_run_if_needed,
                                      security_mode_rekey_enb, NULL};
    static const struct emm_kind kind = {.type = PROCEDURE_AUTHENTICATE, .steps = steps};
    emm_start_own(ue, &kind, job->procedure);
}

struct procedure *mme_authenticate(struct ue *ue, struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_AUTHENTICATE, .check = has_keys,
                                         .must_wait = is_signalling, .start = start};
    return job_submit(ue, &kind, NOTHING, NOTHING, error);
}

/* The connection cannot stay: a handover would need the old KASME (TS 33.401 7.2.10, rule 3). */
static bool release_instead(struct ue *ue, const struct nas_message *request UNUSED)
{
    ue_follow_on(ue, FOLLOW_ON_RELEASE);
    return true;
}

static void start_without_rekeying(struct ue *ue, const struct job *job)
{
    static emm_step *const steps[] = {challenge_anew, security_mode_run_if_needed, release_instead,
                                      NULL};
    static const struct emm_kind kind = {.type = PROCEDURE_AUTHENTICATE, .steps = steps};
    emm_start_own(ue, &kind, job->procedure);
}

struct procedure *mme_authenticate_and_release(struct ue *ue, struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_AUTHENTICATE, .check = has_keys,
                                         .must_wait = is_signalling,
                                         .start = start_without_rekeying};
    return job_submit(ue, &kind, NOTHING, NOTHING, error);
}
