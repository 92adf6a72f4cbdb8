#include "control/rejection.h"

#include "lib/base/macros.h"
#include "nas/gprs_timer.h"

struct nas_row {
    enum nas_type answer;
    uint8_t usual_cause; /* 0 where the answer has none */
    bool back_off;
};

static const struct nas_row nas_rows[NAS_TYPES] = {
    [NAS_ATTACH_REQUEST] = {NAS_ATTACH_REJECT, EMM_CAUSE_NO_SUITABLE_CELLS_IN_TRACKING_AREA, true},
    [NAS_TAU_REQUEST] = {NAS_TAU_REJECT, EMM_CAUSE_IMPLICITLY_DETACHED, true},
    [NAS_SERVICE_REQUEST] = {NAS_SERVICE_REJECT, EMM_CAUSE_IMPLICITLY_DETACHED, true},
    [NAS_EXTENDED_SERVICE_REQUEST] = {NAS_SERVICE_REJECT, EMM_CAUSE_IMPLICITLY_DETACHED, true},
    [NAS_CONTROL_PLANE_SERVICE_REQUEST] = {NAS_SERVICE_REJECT, EMM_CAUSE_IMPLICITLY_DETACHED, true},
    [NAS_AUTHENTICATION_REQUEST] = {NAS_AUTHENTICATION_FAILURE, EMM_CAUSE_MAC_FAILURE},
    [NAS_AUTHENTICATION_RESPONSE] = {NAS_AUTHENTICATION_REJECT},
    [NAS_SECURITY_MODE_COMMAND] = {NAS_SECURITY_MODE_REJECT,
                                   EMM_CAUSE_SECURITY_MODE_REJECTED_UNSPECIFIED},
    [NAS_ACTIVATE_DEFAULT_BEARER_REQUEST] = {NAS_ACTIVATE_DEFAULT_BEARER_REJECT,
                                             ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED},
    [NAS_ACTIVATE_DEDICATED_BEARER_REQUEST] = {NAS_ACTIVATE_DEDICATED_BEARER_REJECT,
                                               ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED},
    [NAS_MODIFY_BEARER_REQUEST] = {NAS_MODIFY_BEARER_REJECT,
                                   ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED},
    [NAS_PDN_CONNECTIVITY_REQUEST] = {NAS_PDN_CONNECTIVITY_REJECT,
                                      ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED, true},
    [NAS_PDN_DISCONNECT_REQUEST] = {NAS_PDN_DISCONNECT_REJECT,
                                    ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED},
    [NAS_BEARER_RESOURCE_ALLOCATION_REQUEST] = {NAS_BEARER_RESOURCE_ALLOCATION_REJECT,
                                                ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED, true},
    [NAS_BEARER_RESOURCE_MODIFICATION_REQUEST] = {NAS_BEARER_RESOURCE_MODIFICATION_REJECT,
                                                  ESM_CAUSE_REQUEST_REJECTED_UNSPECIFIED, true},
};

enum nas_type nas_rejection_type(enum nas_type request)
{
    return nas_rows[request].answer;
}

struct cause nas_rejection_cause(enum nas_type request, struct refusal refusal)
{
    const struct nas_row *row = &nas_rows[request];
    if (refusal.cause.layer || !row->usual_cause)
        return refusal.cause;
    if (nas_type_protocol(request) == NAS_ESM)
        return esm_cause(refusal.back_off ? ESM_CAUSE_INSUFFICIENT_RESOURCES : row->usual_cause);
    return emm_cause(refusal.back_off ? EMM_CAUSE_CONGESTION : row->usual_cause);
}

/* TS 24.301 8.2.3: T3346 goes with congestion, and T3402 is an attach's wait for other causes. */
static void set_emm_back_off(struct nas_message *answer, const uint8_t *timer)
{
    if (answer->type == NAS_ATTACH_REJECT && answer->emm_reject.cause != EMM_CAUSE_CONGESTION)
        answer->emm_reject.t3402 = timer;
    else
        answer->emm_reject.t3346 = timer;
}

bool nas_rejection(const struct nas_message *request, struct refusal refusal, struct writer *out)
{
    const struct nas_row *row = &nas_rows[request->type];
    struct nas_message answer;
    memset(&answer, 0, sizeof answer);
    answer.type = row->answer;
    uint8_t cause = nas_rejection_cause(request->type, refusal).code, timer;
    bool back_off = row->back_off && refusal.back_off;
    if (nas_type_protocol(request->type) == NAS_ESM) {
        timer = gprs_timer3_encode(refusal.back_off);
        answer.ebi = nas_type_goes(request->type, DOWNLINK) ? request->ebi : 0;
        answer.pti = nas_type_goes(request->type, UPLINK) ? request->pti : 0;
        answer.esm_reject.cause = cause;
        answer.esm_reject.back_off = back_off ? &timer : NULL;
    } else {
        timer = gprs_timer_encode(refusal.back_off);
        answer.emm_reject.cause = cause; /* every EMM refusal starts with its cause */
        /* 5.6.1.5: cause 39 always has T3442, which may be zero. */
        if (answer.type == NAS_SERVICE_REJECT &&
            cause == EMM_CAUSE_CS_SERVICE_TEMPORARILY_NOT_AVAILABLE)
            answer.emm_reject.t3442 = &timer;
        else if (back_off)
            set_emm_back_off(&answer, &timer);
    }
    return row->answer && nas_encode(&answer, out);
}

static const enum s1ap_message s1ap_answers[][2] = {
    {S1AP_S1_SETUP_REQUEST, S1AP_S1_SETUP_FAILURE},
    {S1AP_ENB_CONFIGURATION_UPDATE, S1AP_ENB_CONFIGURATION_UPDATE_FAILURE},
    {S1AP_MME_CONFIGURATION_UPDATE, S1AP_MME_CONFIGURATION_UPDATE_FAILURE},
    {S1AP_PATH_SWITCH_REQUEST, S1AP_PATH_SWITCH_REQUEST_FAILURE},
    {S1AP_HANDOVER_REQUIRED, S1AP_HANDOVER_PREPARATION_FAILURE},
    {S1AP_HANDOVER_REQUEST, S1AP_HANDOVER_FAILURE},
    {S1AP_INITIAL_CONTEXT_SETUP_REQUEST, S1AP_INITIAL_CONTEXT_SETUP_FAILURE},
    {S1AP_UE_CONTEXT_MODIFICATION_REQUEST, S1AP_UE_CONTEXT_MODIFICATION_FAILURE},
    {S1AP_E_RAB_SETUP_REQUEST, S1AP_E_RAB_SETUP_RESPONSE},
    {S1AP_E_RAB_MODIFY_REQUEST, S1AP_E_RAB_MODIFY_RESPONSE},
    {S1AP_E_RAB_RELEASE_COMMAND, S1AP_E_RAB_RELEASE_RESPONSE},
    {S1AP_UE_CONTEXT_RESUME_REQUEST, S1AP_UE_CONTEXT_RESUME_FAILURE},
    {S1AP_LOCATION_REPORTING_CONTROL, S1AP_LOCATION_REPORTING_FAILURE_INDICATION},
    {S1AP_TRACE_START, S1AP_TRACE_FAILURE_INDICATION},
    {S1AP_DEACTIVATE_TRACE, S1AP_TRACE_FAILURE_INDICATION},
};

enum s1ap_message s1ap_rejection_type(enum s1ap_message request)
{
    for (size_t i = 0; i < COUNT_OF(s1ap_answers); i++)
        if (s1ap_answers[i][0] == request)
            return s1ap_answers[i][1];
    return S1AP_UNKNOWN_MESSAGE;
}

static bool is_node_failure(enum s1ap_message answer)
{
    return answer == S1AP_S1_SETUP_FAILURE || answer == S1AP_ENB_CONFIGURATION_UPDATE_FAILURE ||
           answer == S1AP_MME_CONFIGURATION_UPDATE_FAILURE;
}

static enum s1ap_time_to_wait time_to_wait(usec wait)
{
    enum s1ap_time_to_wait step = S1AP_WAIT_1S;
    while (step < S1AP_WAIT_60S && SECONDS(s1ap_wait_seconds(step)) < wait)
        step++;
    return step;
}

static struct s1ap_e_rab_causes all_failed(const struct s1ap_pdu *request, struct s1ap_cause cause,
                                           struct s1ap_e_rab_cause failed[S1AP_LIST_MAX])
{
    size_t count = 0;
    if (request->type == S1AP_E_RAB_SETUP_REQUEST)
        for (; count < request->e_rab_setup_request.e_rabs.count; count++)
            failed[count].e_rab_id = request->e_rab_setup_request.e_rabs.items[count].e_rab_id;
    else if (request->type == S1AP_E_RAB_MODIFY_REQUEST)
        for (; count < request->e_rab_modify_request.e_rabs.count; count++)
            failed[count].e_rab_id = request->e_rab_modify_request.e_rabs.items[count].e_rab_id;
    else
        for (; count < request->e_rab_release_command.e_rabs_to_release.count; count++)
            failed[count] = request->e_rab_release_command.e_rabs_to_release.items[count];
    for (size_t i = 0; i < count; i++)
        failed[i].cause = cause;
    return (struct s1ap_e_rab_causes){failed, count};
}

struct s1ap_cause s1ap_rejection_cause(struct refusal refusal)
{
    return refusal.cause.layer ? cause_to_s1ap(refusal.cause) : S1AP_CAUSE(MISC, UNSPECIFIED);
}

bool s1ap_rejection(const struct s1ap_pdu *request, struct refusal refusal,
                    const struct s1ap_diagnostics *diagnostics, struct writer *out)
{
    struct s1ap_pdu answer = {.type = s1ap_rejection_type(request->type)};
    struct s1ap_ue_ids ids = s1ap_ue_ids(request);
    struct s1ap_cause cause = s1ap_rejection_cause(refusal);
    enum s1ap_time_to_wait wait = time_to_wait(refusal.back_off);
    struct s1ap_e_rab_cause failed[S1AP_LIST_MAX];

    if (answer.type == S1AP_UNKNOWN_MESSAGE)
        return false;
    if (is_node_failure(answer.type))
        answer.s1_setup_failure =
            (struct s1ap_node_failure){cause, refusal.back_off ? &wait : NULL, diagnostics};
    else if (answer.type == S1AP_HANDOVER_FAILURE)
        answer.handover_failure = (struct s1ap_handover_failure){ids.mme_ue_id, cause, diagnostics};
    else if (answer.type == S1AP_E_RAB_SETUP_RESPONSE)
        answer.e_rab_setup_response = (struct s1ap_e_rab_setup_response){
            ids.mme_ue_id, ids.enb_ue_id, .e_rabs_failed = all_failed(request, cause, failed),
            .diagnostics = diagnostics};
    else if (answer.type == S1AP_E_RAB_MODIFY_RESPONSE)
        answer.e_rab_modify_response = (struct s1ap_e_rab_modify_response){
            ids.mme_ue_id, ids.enb_ue_id, .e_rabs_failed = all_failed(request, cause, failed),
            .diagnostics = diagnostics};
    else if (answer.type == S1AP_E_RAB_RELEASE_RESPONSE)
        answer.e_rab_release_response = (struct s1ap_e_rab_release_response){
            ids.mme_ue_id, ids.enb_ue_id, .e_rabs_failed = all_failed(request, cause, failed),
            .diagnostics = diagnostics};
    else if (answer.type == S1AP_TRACE_FAILURE_INDICATION)
        answer.trace_failure_indication = (struct s1ap_trace_failure_indication){
            ids.mme_ue_id, ids.enb_ue_id,
            request->type == S1AP_TRACE_START ? request->trace_start.trace.trace_id
                                              : request->deactivate_trace.trace_id,
            cause};
    else
        answer.initial_context_setup_failure =
            (struct s1ap_ue_failure){ids.mme_ue_id, ids.enb_ue_id, cause, diagnostics};
    return s1ap_encode(&answer, out);
}

static enum nas_type nas_request_named(const char *message)
{
    enum nas_type type = nas_type_named(message, UPLINK);
    return type ? type : nas_type_named(message, DOWNLINK);
}

enum cause_layer rejection_cause_layer(const char *message)
{
    enum nas_type type = nas_request_named(message);
    if (type)
        return nas_rejection_cause(type, (struct refusal){0}).layer;
    return s1ap_rejection_type(s1ap_message_named(message)) ? CAUSE_S1AP : CAUSE_NONE;
}

bool rejection_takes_back_off(const char *message)
{
    return nas_rows[nas_request_named(message)].back_off ||
           is_node_failure(s1ap_rejection_type(s1ap_message_named(message)));
}

bool rejection_takes_e_rabs(const char *message)
{
    enum s1ap_message type = s1ap_message_named(message);
    return type == S1AP_E_RAB_SETUP_REQUEST || type == S1AP_E_RAB_MODIFY_REQUEST ||
           type == S1AP_E_RAB_RELEASE_COMMAND || type == S1AP_INITIAL_CONTEXT_SETUP_REQUEST ||
           type == S1AP_HANDOVER_REQUEST;
}
