/* The one way out and the one way in for S1AP: events, rules, and TS 36.413 clause 10. */
#include "s1ap/schema.h"
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

/* Whom a message is about, and its stream. */
struct route {
    struct sim_link *link;
    imsi_t imsi;
    uint16_t stream;
    bool quiet;
};

static struct route route_of(const struct sim_connection *connection)
{
    struct sim_link *link = connection->link;
    uint16_t stream = link->streams > 1 ? 1 + connection->enb_ue_id % (link->streams - 1) : 0;
    return (struct route){link, connection->imsi, stream, connection->quiet};
}

static void report(struct route route, enum direction direction, enum s1ap_message type,
                   struct bytes pdu)
{
    if (route.quiet)
        return;
    struct sim_enb *enb = route.link->enb;
    struct event event =
        s1ap_event(venb_subject(enb, route.imsi), direction, type, route.stream, pdu);
    control_emit(enb->sim->control, &event);
}

/* The link of a message that has waited, unless its association has ended since. */
static struct sim_link *link_of(const struct resumption *resumption)
{
    struct sim *sim = resumption->context;
    struct sim_link *link = pool_find(&sim->links, (handle)resumption->owner);
    return link && link->epoch == resumption->owner >> 32 ? link : NULL;
}

/* Takes the message through a gate, and returns how many times it goes on now. */
static int pass(struct gate *gate, struct route route, enum direction direction,
                enum s1ap_message type, struct bytes *pdu,
                void (*resume)(const struct resumption *, struct bytes))
{
    struct sim_link *link = route.link;
    uint64_t owner = (uint64_t)link->epoch << 32 | pool_handle(link);
    *gate = gate_at(link->enb->sim->control, venb_subject(link->enb, route.imsi), direction);
    gate_meet_s1ap(gate, type, pdu, WRITER_ON(link->enb->sim->workspace->patched_s1ap[direction]));
    return gate_pass(gate, (struct resumption){resume, link->enb->sim, owner, route.stream}, *pdu);
}

/* Out. */

static void transmit(struct route route, enum s1ap_message type, struct bytes pdu)
{
    const struct sim_hooks *hooks = &route.link->enb->sim->hooks;
    if (route.link->state < SIM_LINK_SETTING_UP)
        return;
    report(route, UPLINK, type, pdu);
    hooks->send(hooks->context, route.link->transport, route.stream, pdu);
}

static struct s1ap_result decode(struct sim *sim, struct bytes octets, struct s1ap_pdu *pdu)
{
    struct arena arena = ARENA_ON(sim->workspace->s1ap_in);
    return s1ap_decode(octets, &arena, pdu);
}

static void transmit_octets(struct sim_link *link, uint16_t stream, struct bytes octets)
{
    struct s1ap_pdu pdu;
    decode(link->enb->sim, octets, &pdu);
    struct s1ap_ue_ids ids = s1ap_ue_ids(&pdu);
    struct sim_connection *connection =
        ids.has_enb_ue_id ? venb_by_enb_ue_id(link, ids.enb_ue_id) : NULL;
    transmit((struct route){link, connection ? connection->imsi : 0, stream, false}, pdu.type,
             octets);
}

static void resume_sending(const struct resumption *resumption, struct bytes octets)
{
    struct sim_link *link = link_of(resumption);
    if (link)
        transmit_octets(link, resumption->tag, octets);
}

static void send_octets(struct route route, enum s1ap_message type, struct bytes pdu)
{
    struct gate gate;
    for (int n = pass(&gate, route, UPLINK, type, &pdu, resume_sending); n > 0; n--)
        transmit(route, type, pdu);
}

/* 10.3.4.2: an answer reports the IEs of its request that were marked "ignore and notify". */
static const struct s1ap_pdu *with_diagnostics(const struct sim_workspace *workspace,
                                               const struct s1ap_pdu *pdu, struct s1ap_pdu *copy)
{
    enum { ID_CRITICALITY_DIAGNOSTICS = 58 };
    const struct s1ap_diagnostics *diagnostics = &workspace->notified;
    enum s1ap_message answer = workspace->notified_answer;
    if (!answer || (pdu->type != answer && pdu->type != s1ap_failure_of(answer)))
        return pdu;
    struct s1ap_fields ies = s1ap_type_of(pdu->type)->ies;
    *copy = *pdu;
    for (unsigned i = 0; i < ies.count; i++)
        if (ies.items[i].id == ID_CRITICALITY_DIAGNOSTICS)
            memcpy((char *)&copy->body + ies.items[i].offset, &diagnostics, sizeof(void *));
    return copy;
}

static void send_pdu(struct route route, const struct s1ap_pdu *pdu)
{
    struct sim_enb *enb = route.link->enb;
    struct s1ap_pdu copy;
    struct writer out = WRITER_ON(enb->sim->workspace->s1ap_out);
    if (s1ap_encode(with_diagnostics(enb->sim->workspace, pdu, &copy), &out))
        send_octets(route, pdu->type, written(&out));
    else
        control_notice(enb->sim->control, venb_subject(enb, route.imsi), LEVEL_ERROR,
                       "encoding-failed", "%s could not be encoded", s1ap_message_name(pdu->type));
}

void venb_send(struct sim_link *link, const struct s1ap_pdu *pdu)
{
    uint16_t stream = link->streams > 1 && s1ap_is_ue_associated(pdu);
    send_pdu((struct route){.link = link, .stream = stream}, pdu);
}

void venb_send_for(const struct sim_connection *connection, const struct s1ap_pdu *pdu)
{
    send_pdu(route_of(connection), pdu);
}

bool sim_send_s1ap(struct sim_enb *enb, size_t mme, uint16_t stream, struct bytes pdu,
                   struct error *error)
{
    if (mme >= enb->sim->config.mme_count)
        return refuse_at(error, ERROR_INVALID, "/mme", "the pool's MMEs are numbered 0 to %zu",
                         enb->sim->config.mme_count - 1);
    struct sim_link *link = enb->links[mme];
    if (link->state < SIM_LINK_SETTING_UP)
        return refuse(error, ERROR_CONFLICT, "virtual eNB %u has no association", enb->options.id);
    if (stream >= link->streams)
        return refuse_at(error, ERROR_INVALID, "/stream", "the association has streams 0 to %d",
                         link->streams - 1);
    if (!pdu.size || pdu.size > S1AP_PDU_MAX)
        return refuse_at(error, ERROR_INVALID, "/hex", "give 1 to %d octets", S1AP_PDU_MAX);
    transmit_octets(link, stream, pdu);
    return true;
}

/* In. */

static const struct {
    venb_handler *handle;
    bool needs_connection;
} handlers[S1AP_MESSAGE_COUNT] = {
    [S1AP_S1_SETUP_RESPONSE] = {venb_on_s1_setup_response},
    [S1AP_S1_SETUP_FAILURE] = {venb_on_s1_setup_failure},
    [S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE] = {venb_on_update_acknowledge},
    [S1AP_ENB_CONFIGURATION_UPDATE_FAILURE] = {venb_on_update_failure},
    [S1AP_MME_CONFIGURATION_UPDATE] = {venb_on_mme_configuration_update},
    [S1AP_MME_CONFIGURATION_TRANSFER] = {venb_on_configuration_transfer},
    [S1AP_OVERLOAD_START] = {venb_on_overload_start},
    [S1AP_OVERLOAD_STOP] = {venb_on_overload_stop},
    [S1AP_WRITE_REPLACE_WARNING_REQUEST] = {venb_on_write_replace_warning},
    [S1AP_KILL_REQUEST] = {venb_on_kill},
    [S1AP_RESET] = {venb_on_reset},
    [S1AP_RESET_ACKNOWLEDGE] = {venb_on_reset_acknowledge},
    [S1AP_ERROR_INDICATION] = {venb_on_error_indication},
    [S1AP_PAGING] = {venb_on_paging},
    [S1AP_HANDOVER_REQUEST] = {venb_on_handover_request},
    [S1AP_DOWNLINK_NAS_TRANSPORT] = {venb_on_downlink_nas, true},
    [S1AP_CONNECTION_ESTABLISHMENT_INDICATION] = {venb_on_connection_establishment, true},
    [S1AP_INITIAL_CONTEXT_SETUP_REQUEST] = {venb_on_context_setup, true},
    [S1AP_UE_CONTEXT_MODIFICATION_REQUEST] = {venb_on_context_modification, true},
    [S1AP_UE_CONTEXT_RELEASE_COMMAND] = {venb_on_release_command, true},
    [S1AP_LOCATION_REPORTING_CONTROL] = {venb_on_location_control, true},
    [S1AP_TRACE_START] = {venb_on_trace_start, true},
    [S1AP_DEACTIVATE_TRACE] = {venb_on_deactivate_trace, true},
    [S1AP_UE_RADIO_CAPABILITY_MATCH_REQUEST] = {venb_on_capability_match, true},
    [S1AP_UE_CONTEXT_SUSPEND_RESPONSE] = {venb_on_suspend_response, true},
    [S1AP_UE_CONTEXT_RESUME_RESPONSE] = {venb_on_resume_response, true},
    [S1AP_UE_CONTEXT_RESUME_FAILURE] = {venb_on_resume_failure, true},
    [S1AP_E_RAB_SETUP_REQUEST] = {venb_on_e_rab_setup, true},
    [S1AP_E_RAB_MODIFY_REQUEST] = {venb_on_e_rab_modify, true},
    [S1AP_E_RAB_RELEASE_COMMAND] = {venb_on_e_rab_release, true},
    [S1AP_E_RAB_MODIFICATION_CONFIRM] = {venb_on_e_rab_modification_confirm, true},
    [S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE] = {venb_on_path_switch_acknowledge, true},
    [S1AP_PATH_SWITCH_REQUEST_FAILURE] = {venb_on_path_switch_failure, true},
    [S1AP_HANDOVER_COMMAND] = {venb_on_handover_command, true},
    [S1AP_HANDOVER_PREPARATION_FAILURE] = {venb_on_preparation_failure, true},
    [S1AP_HANDOVER_CANCEL_ACKNOWLEDGE] = {venb_on_cancel_acknowledge, true},
    [S1AP_MME_STATUS_TRANSFER] = {venb_on_status_transfer, true},
};

static void note_error(struct sim_link *link, const struct s1ap_pdu *pdu, struct s1ap_cause cause)
{
    control_notice(link->enb->sim->control, venb_subject(link->enb, 0), LEVEL_WARNING, "s1ap-error",
                   "%s from the MME: %s", s1ap_message_name(pdu->type), s1ap_cause_name(cause));
}

static void indicate_error(struct sim_link *link, const struct s1ap_pdu *pdu,
                           struct s1ap_cause cause, const struct s1ap_diagnostics *diagnostics)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    note_error(link, pdu, cause);
    if (pdu->type == S1AP_ERROR_INDICATION &&
        !venb_has_fault(link, ENB_FAULT_ANSWERS_ERROR_INDICATION)) /* 10.5 */
        return;
    venb_send(link,
              &(struct s1ap_pdu){S1AP_ERROR_INDICATION,
                                 .error_indication = {ids.has_mme_ue_id ? &ids.mme_ue_id : NULL,
                                                      ids.has_enb_ue_id ? &ids.enb_ue_id : NULL,
                                                      &cause, diagnostics}});
}

/* 10.6: NULL also if the two ids do not belong together. */
static struct sim_connection *connection_named(struct sim_link *link, struct s1ap_ue_ids ids)
{
    if (!ids.has_enb_ue_id)
        return ids.has_mme_ue_id ? venb_by_mme_ue_id(link, ids.mme_ue_id) : NULL;
    struct sim_connection *connection = venb_by_enb_ue_id(link, ids.enb_ue_id);
    if (!connection || !ids.has_mme_ue_id || !connection->has_mme_ue_id ||
        venb_has_fault(link, ENB_FAULT_IGNORES_MME_ID))
        return connection;
    return connection->mme_ue_id == ids.mme_ue_id ? connection : NULL;
}

static struct s1ap_cause unknown_id(struct sim_link *link, struct s1ap_ue_ids ids)
{
    if (!ids.has_enb_ue_id)
        return S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_MME_UE_S1AP_ID);
    return venb_by_enb_ue_id(link, ids.enb_ue_id)
               ? S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_PAIR_UE_S1AP_ID)
               : S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_ENB_UE_S1AP_ID);
}

/* False if the request has no failure message. */
static bool send_refusal(struct route route, const struct s1ap_pdu *request, struct refusal refusal,
                         const struct s1ap_diagnostics *diagnostics)
{
    struct writer out = WRITER_ON(route.link->enb->sim->workspace->s1ap_out);
    if (!s1ap_rejection(request, refusal, diagnostics, &out))
        return false;
    send_octets(route, s1ap_rejection_type(request->type), written(&out));
    return true;
}

/* 10.6 */
static void refuse_ids(struct sim_link *link, const struct s1ap_pdu *pdu, struct s1ap_cause cause)
{
    indicate_error(link, pdu, cause, NULL);
    venb_drop_by_ids(link, s1ap_ue_ids(pdu),
                     (struct outcome){RESULT_ABORTED, cause_of_s1ap(cause),
                                      "the MME used its id for another connection"});
}

/* 10.3.4.1: a procedure that the eNB does not have is treated by the criticality that it bears. */
static void pass_over(struct sim_link *link, const struct s1ap_pdu *pdu,
                      const struct s1ap_result *result)
{
    struct s1ap_diagnostics diagnostics = result->diagnostics;
    diagnostics.ies.count = 0;
    if (pdu->header->criticality == S1AP_REJECT)
        indicate_error(link, pdu, S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_REJECT), &diagnostics);
    else if (pdu->header->criticality == S1AP_NOTIFY)
        indicate_error(link, pdu, S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY),
                       &diagnostics);
}

/* The successful outcome of a request that the eNB answers, or S1AP_UNKNOWN_MESSAGE. */
static enum s1ap_message answer_to(enum s1ap_message type)
{
    return handlers[type].handle && s1ap_message_kind(type) == S1AP_INITIATING
               ? s1ap_message_of(s1ap_procedure_code(type), S1AP_SUCCESSFUL)
               : S1AP_UNKNOWN_MESSAGE;
}

/* Runs the message's handler, unless a rule refuses the whole request. */
static void dispatch(struct route route, struct sim_connection *connection,
                     const struct s1ap_pdu *pdu, const struct s1ap_result *result,
                     const struct gate *gate)
{
    struct sim_workspace *workspace = route.link->enb->sim->workspace;
    if (gate_rejects(gate)) {
        workspace->failing_e_rabs = gate->rule->is.e_rabs;
        workspace->failing_cause = s1ap_rejection_cause(gate_refusal(gate));
        if (!workspace->failing_e_rabs && send_refusal(route, pdu, gate_refusal(gate), NULL))
            return;
    }
    if (result->status == S1AP_OK_BUT_NOTIFY) {
        workspace->notified_answer = answer_to(pdu->type);
        workspace->notified.ies = result->diagnostics.ies;
    }
    if (handlers[pdu->type].handle)
        handlers[pdu->type].handle(route.link, connection, pdu);
    else
        pass_over(route.link, pdu, result);
    workspace->failing_e_rabs = 0;
    workspace->notified_answer = S1AP_UNKNOWN_MESSAGE;
}

static void act(struct route route, const struct s1ap_pdu *pdu, const struct s1ap_result *result,
                const struct gate *gate)
{
    struct sim_link *link = route.link;
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    struct sim_connection *connection = connection_named(link, ids);
    bool needs_connection = handlers[pdu->type].needs_connection;
    if (needs_connection && !connection) {
        refuse_ids(link, pdu, unknown_id(link, ids));
        return;
    }
    bool brings_id = ids.has_mme_ue_id && (needs_connection ? !connection->has_mme_ue_id
                                                            : pdu->type == S1AP_HANDOVER_REQUEST);
    if (brings_id && venb_by_mme_ue_id(link, ids.mme_ue_id)) {
        refuse_ids(link, pdu, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_MME_UE_S1AP_ID));
        return;
    }
    if (brings_id && needs_connection)
        venb_learn_mme_ue_id(connection, ids.mme_ue_id);
    dispatch(route, connection, pdu, result, gate);
}

static struct route route_in(struct sim_link *link, uint16_t stream, const struct s1ap_pdu *pdu)
{
    struct route route = {.link = link, .stream = stream};
    const struct sim_connection *connection = pdu->type == S1AP_HANDOVER_REQUEST
                                                  ? venb_handover_source(link, pdu)
                                                  : connection_named(link, s1ap_ue_ids(pdu));
    const struct sim_ue *paged = pdu->type == S1AP_PAGING ? venb_paged_ue(link, pdu) : NULL;
    if (connection || paged) {
        route.imsi = connection ? connection->imsi : paged->imsi;
        route.quiet = connection ? connection->quiet : vue_is_quiet(paged);
    }
    return route;
}

static void resume_receiving(const struct resumption *resumption, struct bytes octets)
{
    struct sim_link *link = link_of(resumption);
    struct s1ap_pdu pdu;
    if (!link)
        return;
    struct s1ap_result result = decode(resumption->context, octets, &pdu);
    act(route_in(link, resumption->tag, &pdu), &pdu, &result, NULL);
    sim_settle(resumption->context);
}

/* Whether the request has a failure message, and gave the ids that go into it. */
static bool can_fail(const struct s1ap_pdu *request)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(request);
    if (request->type == S1AP_HANDOVER_REQUEST)
        return ids.has_mme_ue_id;
    return request->type == S1AP_MME_CONFIGURATION_UPDATE ||
           (handlers[request->type].handle && s1ap_failure_of(request->type) && ids.has_mme_ue_id &&
            ids.has_enb_ue_id);
}

/* 10.2 and 10.3. A response that cannot be used is not answered: its procedure's timer ends it. */
static void answer_fault(struct route route, const struct s1ap_pdu *pdu,
                         const struct s1ap_result *result)
{
    bool is_unread = result->status == S1AP_TRANSFER_SYNTAX_ERROR;
    bool is_rejected =
        !is_unread && result->status != S1AP_UNKNOWN_PROCEDURE && !s1ap_is_usable(result);
    struct refusal refusal = {.cause = cause_of_s1ap(result->cause)};
    struct s1ap_diagnostics ies = {.ies = result->diagnostics.ies};
    if (is_rejected &&
        (s1ap_message_kind(pdu->type) != S1AP_INITIATING ||
         (can_fail(pdu) && send_refusal(route, pdu, refusal, ies.ies.count ? &ies : NULL))))
        note_error(route.link, pdu, result->cause);
    else
        indicate_error(route.link, pdu, result->cause, is_unread ? NULL : &result->diagnostics);
}

/* Whether the MME is told of a fault at once, and not in the procedure's answer or never. */
static bool is_reported_apart(const struct s1ap_pdu *pdu, const struct s1ap_result *result)
{
    if (result->status == S1AP_UNKNOWN_PROCEDURE)
        return result->criticality != S1AP_IGNORE;
    if (result->status == S1AP_OK_BUT_NOTIFY)
        return !answer_to(pdu->type);
    return result->status != S1AP_OK;
}

/* The faults by which an eNB takes one criticality for another. */
static void misjudge(const struct sim_link *link, const struct s1ap_pdu *pdu,
                     struct s1ap_result *result)
{
    bool is_unknown = result->status == S1AP_UNKNOWN_PROCEDURE;
    bool has_unknown_ie = false;
    for (size_t i = 0; i < pdu->ies.count; i++)
        has_unknown_ie |= !pdu->ies.items[i].described;
    if (result->criticality != S1AP_IGNORE &&
        venb_has_fault(link, result->criticality == S1AP_REJECT ? ENB_FAULT_IGNORES_REJECT
                                                                : ENB_FAULT_IGNORES_NOTIFY)) {
        result->criticality = S1AP_IGNORE;
        result->status = is_unknown ? S1AP_UNKNOWN_PROCEDURE : S1AP_OK;
    } else if (result->criticality == S1AP_IGNORE && (is_unknown || has_unknown_ie) &&
               venb_has_fault(link, ENB_FAULT_REJECTS_IGNORE)) {
        result->criticality = S1AP_REJECT;
        result->status = is_unknown ? S1AP_UNKNOWN_PROCEDURE : S1AP_ABSTRACT_SYNTAX_ERROR;
    }
}

/* Answers whatever is wrong with the message. True if it is to be acted on all the same. */
static bool judge(struct route route, const struct s1ap_pdu *pdu, struct s1ap_result *result)
{
    misjudge(route.link, pdu, result);
    if (is_reported_apart(pdu, result))
        answer_fault(route, pdu, result);
    return s1ap_is_usable(result);
}

void sim_receive(struct sim_link *link, uint16_t stream, struct bytes octets)
{
    struct s1ap_pdu pdu;
    struct s1ap_result result = decode(link->enb->sim, octets, &pdu);
    struct route route = route_in(link, stream, &pdu);
    report(route, DOWNLINK, pdu.type, octets);
    if (!judge(route, &pdu, &result))
        return;

    struct gate gate;
    int times = pass(&gate, route, DOWNLINK, pdu.type, &octets, resume_receiving);
    if (rule_does(gate.rule, RULE_PATCH)) {
        result = decode(link->enb->sim, octets, &pdu);
        times = judge(route, &pdu, &result);
    }
    for (; times > 0; times--)
        act(route, &pdu, &result, &gate);
    sim_settle(link->enb->sim);
}
