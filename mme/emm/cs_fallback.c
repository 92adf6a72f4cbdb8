/* TS 24.301 5.6.1 and 5.6.2.3: the signalling of CS fallback, with no CS domain behind it. */
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/s1/enb_request.h"

/* Time for paging, or for the UE's user to take the call. */
#define USUAL_PATIENCE SECONDS(10)

/* Telling the eNB: TS 36.413 8.3.1.2 and 8.3.4.2. */

static const enum s1ap_cs_fallback ordinary = S1AP_CS_FALLBACK_REQUIRED,
                                   high_priority = S1AP_CS_FALLBACK_HIGH_PRIORITY;

/* This IE goes with high priority, and frees the call from any Handover Restriction List. */
static const enum s1ap_cs_restriction *additional_indicator(enum s1ap_cs_fallback indicator)
{
    static const enum s1ap_cs_restriction none = S1AP_CS_NO_RESTRICTION;
    return indicator == S1AP_CS_FALLBACK_HIGH_PRIORITY ? &none : NULL;
}

static const struct s1ap_lai *registered_lai(const struct ue *ue, struct s1ap_lai *storage)
{
    *storage = (struct s1ap_lai){ue->tai.plmn, ue->mme->config.lac};
    return ue->combined ? storage : NULL;
}

void cs_fallback_describe(struct ue *ue, struct s1ap_initial_context_setup_request *request,
                          struct s1ap_lai *storage)
{
    if (!ue->emm || !ue->emm->awaits_enb || !ue->emm->cs_fallback)
        return;
    request->cs_fallback = ue->emm->cs_fallback;
    request->additional_cs_fallback = additional_indicator(*request->cs_fallback);
    request->registered_lai = registered_lai(ue, storage);
    ue->emm->cs_fallback = NULL;
}

static void send_indicator(struct ue *ue, const struct enb_request *request)
{
    struct s1ap_lai lai;
    struct s1ap_pdu pdu = {
        S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        .ue_context_modification_request =
            {
                IDS_OF(ue->connection),
                .cs_fallback = &request->cs_fallback,
                .registered_lai = registered_lai(ue, &lai),
                .additional_cs_fallback = additional_indicator(request->cs_fallback),
            },
    };
    s1_send(ue->connection, &pdu, NULL);
}

struct procedure *mme_fall_back(struct ue *ue, bool urgent, struct error *error)
{
    static const struct enb_request_kind kind = {
        ENB_REQUEST_JOB(PROCEDURE_CS_FALLBACK, enb_request_needs_context),
        {ENB_REQUEST_ANSWERED},
        S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
        .send = send_indicator,
    };
    struct enb_request request = {.cs_fallback = urgent ? high_priority : ordinary};
    return enb_request_submit(ue, &kind, &request, error);
}

/* Announcing a call: 5.6.2.3.1. It is announced once, and T3413 does not run. */

static const struct cs_page_request *request_of(const struct exchange *exchange)
{
    return (const void *)exchange->request.data;
}

static void announce(struct exchange *exchange)
{
    const struct cs_page_request *request = request_of(exchange);
    struct ue *ue = exchange->ue;
    uint8_t cli[1 + (MSISDN_DIGITS_MAX + 1) / 2];
    struct writer out = WRITER_ON(cli);
    if (!ue_is_connected(ue)) {
        paging_send_for_cs(ue, request->by_imsi);
        return;
    }
    struct nas_cs_service_notification notification = {
        .paging_identity = request->by_imsi ? PAGED_BY_IMSI : PAGED_BY_TMSI};
    if (request->caller) {
        msisdn_write(request->caller, &out);
        notification.cli = written(&out);
    }
    nas_send(ue, &(struct nas_message){NAS_CS_SERVICE_NOTIFICATION,
                                       .cs_service_notification = notification});
}

static const struct exchange_kind announcement = {.timer = TIMER_ANSWER, .send = announce};

static void start_announcement(struct ue *ue, const struct cs_page_request *request,
                               struct procedure *procedure)
{
    usec period = request->patience ? request->patience : USUAL_PATIENCE;
    if (!request->patience && !ue->connection && ue->has_edrx)
        period += nas_edrx_cycle(ue->edrx, ue->nb_iot);
    exchange_start((struct exchange){&announcement, ue, procedure, .request = ARGUMENTS(request),
                                     .period = period},
                   NULL);
}

static bool check_page(const struct ue *ue, const void *request UNUSED, struct error *error)
{
    if (!ue->combined || ue->detaching)
        return refuse(error, ERROR_CONFLICT,
                      "the UE is not attached to the CS domain: it needs a combined attach");
    return !exchange_find(ue, &announcement) ||
           refuse(error, ERROR_CONFLICT, "the UE has yet to answer another call");
}

static void notify(struct ue *ue, const struct job *job)
{
    start_announcement(ue, (const void *)job->arguments, job->procedure);
}

struct procedure *mme_page_for_cs(struct ue *ue, const struct cs_page_request *request,
                                  struct error *error)
{
    static const struct job_kind kind = {PROCEDURE_CS_PAGE, .check = check_page, .start = notify};
    /* A job would page for the PS domain. It also refuses a UE that cannot be reached. */
    if (ue->connection || ue->jobs || ue->reachability != REACHABLE)
        return job_submit(ue, &kind, ARGUMENTS(request), NOTHING, error);
    struct procedure *procedure =
        check_page(ue, request, error)
            ? mme_command_begin(ue->mme, PROCEDURE_CS_PAGE, ue_subject(ue), error)
            : NULL;
    if (procedure)
        start_announcement(ue, request, procedure);
    mme_settle(ue->mme);
    return procedure;
}

/* The UE's request: 5.6.1.4.1 and 5.6.1.5. */

static bool has_service_type(const struct nas_message *request, uint8_t lowest, uint8_t highest)
{
    return request->type == NAS_EXTENDED_SERVICE_REQUEST &&
           request->extended_service_request.service_type >= lowest &&
           request->extended_service_request.service_type <= highest;
}

static bool answers_call(const struct nas_message *request)
{
    return has_service_type(request, SERVICE_TYPE_MT_CSFB, SERVICE_TYPE_MT_CSFB);
}

static bool refuses_call(const struct nas_message *request)
{
    const uint8_t *response =
        answers_call(request) ? request->extended_service_request.csfb_response : NULL;
    return response && *response == CSFB_REJECTED;
}

#define CALL_REFUSED ((struct outcome){RESULT_REJECTED, .detail = "the UE refused the call"})

bool cs_page_answered(struct ue *ue, const struct nas_rx *rx)
{
    struct exchange *exchange = exchange_find(ue, &announcement);
    if (!exchange || !rx->verified || !answers_call(rx->message))
        return false;
    bool fall_back = request_of(exchange)->fall_back;
    procedure_keep_answer(exchange->procedure, rx->plain);
    exchange_finish(exchange, refuses_call(rx->message) ? CALL_REFUSED : SUCCEEDED);
    return fall_back;
}

/* A UE that refuses the call expects no answer. */
bool cs_fallback_take_answer(struct ue *ue, const struct nas_message *request)
{
    ue->emm->cs_paged =
        cs_page_answered(ue, &(struct nas_rx){ue->emm->request, request, .verified = true});
    if (!refuses_call(request))
        return true;
    emm_end(ue, CALL_REFUSED);
    if (connection_is_nas_only(ue->connection))
        ue_follow_on(ue, FOLLOW_ON_RELEASE);
    return false;
}

bool cs_fallback_admit(struct ue *ue, const struct nas_message *request)
{
    const struct mme_config *config = &ue->mme->config;
    if (!has_service_type(request, SERVICE_TYPE_MO_CSFB, SERVICE_TYPE_PACKET_SERVICES - 1))
        return true;
    if (!config->cs_fallback.accept && !ue->emm->cs_paged) {
        struct refusal refusal = {.cause = emm_cause(config->cs_fallback.cause)};
        if (config->cs_fallback.cause == EMM_CAUSE_CS_SERVICE_TEMPORARILY_NOT_AVAILABLE)
            refusal.back_off = config->cs_fallback.t3442;
        return emm_reject(ue, request, refusal, (struct bytes){0});
    }
    if (!ue->combined || !ue_has_user_plane(ue))
        return emm_reject_with(ue, request, EMM_CAUSE_CS_DOMAIN_NOT_AVAILABLE);
    /* 9.9.3.27: the two values after the emergency call count as an ordinary call. */
    bool emergency =
        request->extended_service_request.service_type == SERVICE_TYPE_MO_CSFB_EMERGENCY;
    ue->emm->cs_fallback = emergency ? &high_priority : &ordinary;
    return true;
}

/* A UE that stays where it is keeps its connection, and gives up when its T3417ext runs out. */
static void not_indicated(const struct exchange *exchange, struct outcome outcome)
{
    emm_end(exchange->ue, outcome);
}

/* For a UE whose eNB had its context already. */
bool cs_fallback_indicate(struct ue *ue, const struct nas_message *request UNUSED)
{
    static const struct enb_request_kind kind = {
        .exchange = {ENB_REQUEST_ANSWERED, .within_emm = true, .give_up = not_indicated},
        .request = S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
        .response = S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
        .send = send_indicator,
    };
    if (!ue->emm->cs_fallback)
        return true;
    enb_request_start(ue, &kind, &(struct enb_request){.cs_fallback = *ue->emm->cs_fallback}, NULL);
    return false;
}
