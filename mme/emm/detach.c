/* TS 24.301 5.5.2: detach, by the UE and by the network. */
#include "mme/commands.h"
#include "mme/conformance/conformance.h"
#include "mme/emm/emm.h"
#include "mme/job.h"

/* 5.5.2.3: by the network. */

static bool ends_eps_services(enum nas_network_detach_type type, uint8_t cause)
{
    return type == NETWORK_DETACH_REATTACH_REQUIRED ||
           (type != NETWORK_DETACH_IMSI && cause != EMM_CAUSE_IMSI_UNKNOWN_IN_HSS);
}

/* 5.5.2.3.5 a and b: answered or not, the UE is detached. */
static void conclude(const struct exchange *exchange, struct outcome outcome UNUSED)
{
    exchange->ue->detaching = false;
}

static const struct exchange_kind network_detach = {
    .timer = T3422,
    .retransmissions = 4,
    .give_up = conclude,
};

void detach_start(struct ue *ue, enum nas_network_detach_type type, const uint8_t *cause,
                  struct procedure *procedure)
{
    struct nas_message request = {
        NAS_DETACH_REQUEST_DOWNLINK,
        .detach_request_downlink = {.detach_type = type, .cause = cause},
    };
    ue->combined = false;
    if (ends_eps_services(type, cause ? *cause : 0)) {
        const char *why = "the network detached the UE";
        ue_abort_signalling(ue, ABORTED(why));
        ue_deregister(ue, why);
        ue->detaching = true;
    }
    exchange_start((struct exchange){&network_detach, ue, .procedure = procedure}, &request);
}

static void network_detach_finish(struct ue *ue, struct outcome outcome)
{
    ue->detaching = false;
    exchange_finish(exchange_find(ue, &network_detach), outcome);
}

void detach_accepted(struct ue *ue, const struct nas_rx *rx)
{
    if (exchange_answered(ue, &network_detach, rx))
        ue->detaching = false;
}

bool detach_overrules(struct ue *ue, enum nas_type request)
{
    const struct exchange *exchange = exchange_find(ue, &network_detach);
    if (!exchange || request == NAS_DETACH_REQUEST_UPLINK)
        return false;
    struct nas_decoded decoded;
    const struct nas_message *sent = nas_decode_into(&decoded, exchange->plain, DOWNLINK);
    bool invited = request == NAS_ATTACH_REQUEST &&
                   sent->detach_request_downlink.detach_type == NETWORK_DETACH_REATTACH_REQUIRED;
    if (ue->detaching && !invited)
        return true;
    if (request == NAS_ATTACH_REQUEST || request == NAS_TAU_REQUEST)
        network_detach_finish(ue, ABORTED("the UE sent another request"));
    return false;
}

static void start(struct ue *ue, const struct job *job)
{
    const struct detach_request *request = (const void *)job->arguments;
    detach_start(ue, request->type, request->has_cause || request->cause ? &request->cause : NULL,
                 job->procedure);
}

static void detach_locally(struct ue *ue, const struct job *job)
{
    const struct detach_request *request = (const void *)job->arguments;
    ue->combined = false;
    if (ends_eps_services(request->type, request->cause))
        ue_deregister(ue, "the network detached the UE");
}

struct procedure *mme_detach(struct ue *ue, const struct detach_request *request,
                             struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_DETACH, .pages_unreachable = true,
                                         .exchange = &network_detach, .start = start,
                                         .unreachable = detach_locally};
    return job_submit(ue, &kind, ARGUMENTS(request), NOTHING, error);
}

/* 5.5.2.2: by the UE. */

/* 4.4.4.3: without a valid MAC the sender is authenticated first, which a switch-off rules out. */
static bool check_sender(struct ue *ue, const struct nas_message *request)
{
    const struct ue *stored = ue_stored_context(ue);
    if (ue->emm->verified ||
        (stored && stored->registered && !request->detach_request_uplink.switch_off))
        return true;
    if (!request->detach_request_uplink.switch_off)
        nas_send(ue, &(struct nas_message){.type = NAS_DETACH_ACCEPT});
    ue->connection->signalling.release_cause = S1AP_NAS_DETACH;
    bool stays = ue->registered || (stored && stored->registered);
    emm_fail(ue, stays ? ABORTED("the request failed the integrity check") : SUCCEEDED);
    return false;
}

static bool detach(struct ue *ue, const struct nas_message *message)
{
    const struct nas_detach_request_uplink *request = &message->detach_request_uplink;
    const char *why = "the UE detached";
    if (!request->switch_off)
        nas_send(ue, &(struct nas_message){.type = NAS_DETACH_ACCEPT});
    ue->combined = false;
    if (request->detach_type == DETACH_TYPE_IMSI && !request->switch_off) {
        if (connection_is_nas_only(ue->connection))
            ue_follow_on(ue, FOLLOW_ON_RELEASE);
        return true;
    }
    network_detach_finish(ue, SUCCEEDED); /* 5.5.2.3.5 c */
    exchanges_give_up(ue, ABORTED(why));
    handover_abort(ue, ABORTED(why));
    ue_deregister(ue, why);
    ue->connection->signalling.release_cause = S1AP_NAS_DETACH;
    if (request->switch_off)
        conformance_switched_off(ue);
    goal_detach_seen(ue, request->switch_off);
    emm_end(ue,
            (struct outcome){RESULT_SUCCESS, .detail = request->switch_off ? "switch-off" : NULL});
    return false;
}

static emm_step *const steps[] = {
    check_sender,
    registration_learn_capabilities,
    authentication_run_if_needed,
    security_mode_run_if_needed,
    detach,
    NULL,
};

void detach_requested(struct ue *ue, const struct nas_rx *rx)
{
    static const struct emm_kind by_ue = {.type = PROCEDURE_DETACH, .steps = steps};
    emm_start(ue, &by_ue, rx);
}
