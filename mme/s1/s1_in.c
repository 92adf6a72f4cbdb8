/* The way in: the journal, rules, the error handling of TS 36.413 clause 10, and dispatch. */
#include "mme/s1/settings.h"
#include "mme/workspace.h"

static void noted(struct connection *connection UNUSED, const struct s1ap_pdu *pdu UNUSED)
{
}

enum addressee {
    SERVING, /* a connection that is its UE's, and is not being released */
    WITH_UE, /* the same, released or not */
    TARGET,  /* the target of a handover */
    ANY_STATE
};

static const struct route {
    enb_handler *of_enb;
    connection_handler *of_connection;
    enum addressee addressee;
    bool has_response; /* which reports what was not understood */
} routes[] = {
    [S1AP_S1_SETUP_REQUEST] = {s1_setup_requested, .has_response = true},
    [S1AP_ENB_CONFIGURATION_UPDATE] = {enb_configuration_updated, .has_response = true},
    [S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE] = {.of_enb = mme_configuration_answered},
    [S1AP_MME_CONFIGURATION_UPDATE_FAILURE] = {.of_enb = mme_configuration_answered},
    [S1AP_RESET] = {reset_requested, .has_response = true},
    [S1AP_RESET_ACKNOWLEDGE] = {.of_enb = reset_acknowledged},
    [S1AP_ERROR_INDICATION] = {.of_enb = s1_error_indicated},
    [S1AP_ENB_CONFIGURATION_TRANSFER] = {.of_enb = enb_configuration_transferred},
    [S1AP_ENB_DIRECT_INFORMATION_TRANSFER] = {.of_enb = enb_information_transferred},
    [S1AP_WRITE_REPLACE_WARNING_RESPONSE] = {.of_enb = warning_written},
    [S1AP_KILL_RESPONSE] = {.of_enb = warning_killed},
    [S1AP_PWS_RESTART_INDICATION] = {.of_enb = warning_restart_indicated},
    [S1AP_PWS_FAILURE_INDICATION] = {.of_enb = warning_failure_indicated},
    [S1AP_INITIAL_UE_MESSAGE] = {.of_enb = connection_initial_ue_message},
    [S1AP_PATH_SWITCH_REQUEST] = {path_switch_requested, .has_response = true},

    [S1AP_UPLINK_NAS_TRANSPORT] = {NULL, connection_uplink_nas, WITH_UE, false},
    [S1AP_NAS_NON_DELIVERY_INDICATION] = {NULL, handover_nas_not_delivered, ANY_STATE, false},
    [S1AP_NAS_DELIVERY_INDICATION] = {.of_connection = noted},
    [S1AP_INITIAL_CONTEXT_SETUP_RESPONSE] = {.of_connection = context_setup_answered},
    [S1AP_INITIAL_CONTEXT_SETUP_FAILURE] = {.of_connection = context_setup_failed},
    [S1AP_UE_CONTEXT_MODIFICATION_RESPONSE] = {.of_connection = context_modified},
    [S1AP_UE_CONTEXT_MODIFICATION_FAILURE] = {.of_connection = context_modification_failed},
    [S1AP_UE_CAPABILITY_INFO_INDICATION] = {NULL, context_capability_indicated, WITH_UE, false},
    [S1AP_UE_CONTEXT_RELEASE_REQUEST] = {NULL, connection_release_requested, ANY_STATE, false},
    [S1AP_UE_CONTEXT_RELEASE_COMPLETE] = {NULL, connection_release_completed, ANY_STATE, false},
    [S1AP_E_RAB_SETUP_RESPONSE] = {.of_connection = e_rab_setup_answered},
    [S1AP_E_RAB_MODIFY_RESPONSE] = {.of_connection = e_rab_modify_answered},
    [S1AP_E_RAB_RELEASE_RESPONSE] = {.of_connection = e_rab_release_answered},
    [S1AP_E_RAB_RELEASE_INDICATION] = {.of_connection = e_rab_release_indicated},
    [S1AP_E_RAB_MODIFICATION_INDICATION] = {NULL, e_rab_modification_indicated, SERVING, true},
    [S1AP_HANDOVER_REQUIRED] = {.of_connection = handover_required},
    [S1AP_HANDOVER_REQUEST_ACKNOWLEDGE] = {NULL, handover_acknowledged, TARGET, false},
    [S1AP_HANDOVER_FAILURE] = {NULL, handover_failed, ANY_STATE, false},
    [S1AP_HANDOVER_NOTIFY] = {NULL, handover_notified, TARGET, false},
    [S1AP_HANDOVER_CANCEL] = {NULL, handover_cancelled, ANY_STATE, true},
    [S1AP_ENB_STATUS_TRANSFER] = {.of_connection = handover_status_transferred},
    [S1AP_UE_RADIO_CAPABILITY_MATCH_RESPONSE] = {.of_connection = capability_match_answered},
    [S1AP_UE_CONTEXT_SUSPEND_REQUEST] = {NULL, suspension_requested, SERVING, true},
    [S1AP_UE_CONTEXT_RESUME_REQUEST] = {NULL, resumption_requested, ANY_STATE, true},
    [S1AP_LOCATION_REPORT] = {NULL, location_reported, WITH_UE, false},
    [S1AP_LOCATION_REPORTING_FAILURE_INDICATION] = {.of_connection = location_reporting_failed},
    [S1AP_TRACE_FAILURE_INDICATION] = {.of_connection = trace_failed},
    [S1AP_CELL_TRAFFIC_TRACE] = {.of_connection = noted},
    [S1AP_SECONDARY_RAT_DATA_USAGE_REPORT] = {.of_connection = noted},
};

static const struct route *route_of(enum s1ap_message type)
{
    return type < COUNT_OF(routes) && (routes[type].of_enb || routes[type].of_connection)
               ? &routes[type]
               : NULL;
}

static bool is_for(const struct connection *connection, enum addressee addressee)
{
    bool own = connection_is_own(connection);
    if (addressee == TARGET)
        return connection->ue && !own;
    return addressee == ANY_STATE ||
           (own && (addressee == WITH_UE || !connection_is_releasing(connection)));
}

/* It may be another eNB's. A response may lack either id, as their criticality is "ignore". */
static struct connection *connection_named(const struct enb *enb, const struct s1ap_pdu *pdu,
                                           struct s1ap_ue_ids ids)
{
    if (ids.has_mme_ue_id)
        return pool_find(&enb->mme->connections, ids.mme_ue_id);
    return ids.has_enb_ue_id && s1ap_message_kind(pdu->type) != S1AP_INITIATING
               ? connection_by_enb_ue_id(enb, ids.enb_ue_id)
               : NULL;
}

/*
 * 10.6: the ids name no connection. `named` is the one that has the MME UE S1AP ID under another
 * eNB UE S1AP ID, and then both are dropped. If it is NULL the message is merely late, and nothing
 * is.
 */
static void disown_ids(struct enb *enb, struct connection *named, const struct s1ap_pdu *pdu)
{
    const char *why = "the eNB mixed up the ids of its connections";
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    if (pdu->type != S1AP_UE_CONTEXT_RELEASE_COMPLETE) {
        enb_notice(enb, LEVEL_WARNING, "s1ap-unknown-ue", "%s names no connection: ids %u and %u",
                   s1ap_message_name(pdu->type), ids.mme_ue_id, ids.enb_ue_id);
        s1_indicate_error(enb, pdu,
                          named ? S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_PAIR_UE_S1AP_ID)
                                : S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_MME_UE_S1AP_ID),
                          NULL);
    }
    if (!named)
        return;
    connection_drop(named, why);
    struct connection *other = connection_by_enb_ue_id(enb, ids.enb_ue_id);
    if (other)
        connection_drop(other, why);
}

static const struct s1ap_user_location *location_in(const struct s1ap_pdu *pdu)
{
    static const size_t offsets[S1AP_MESSAGE_COUNT] = {
#define AT(type, member) [type] = offsetof(struct s1ap_pdu, member.user_location)
        AT(S1AP_E_RAB_SETUP_RESPONSE, e_rab_setup_response),
        AT(S1AP_E_RAB_MODIFY_RESPONSE, e_rab_modify_response),
        AT(S1AP_E_RAB_RELEASE_RESPONSE, e_rab_release_response),
        AT(S1AP_E_RAB_RELEASE_INDICATION, e_rab_release_indication),
        AT(S1AP_E_RAB_MODIFICATION_INDICATION, e_rab_modification_indication),
        AT(S1AP_UE_CONTEXT_RELEASE_COMPLETE, ue_context_release_complete),
        AT(S1AP_UE_CONTEXT_SUSPEND_REQUEST, ue_context_suspend_request),
#undef AT
    };
    const struct s1ap_user_location *const *ie =
        (const void *)((const char *)pdu + offsets[pdu->type]);
    return offsets[pdu->type] ? *ie : NULL;
}

static void deliver_to_connection(struct enb *enb, const struct s1ap_pdu *pdu,
                                  const struct route *route)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    struct connection *connection = connection_named(enb, pdu, ids);
    if (!connection || connection->enb != enb) {
        disown_ids(enb, NULL, pdu);
    } else if (connection_has_enb_ue_id(connection) && ids.has_enb_ue_id &&
               connection->enb_ue_id != ids.enb_ue_id) {
        disown_ids(enb, connection, pdu);
    } else if (is_for(connection, route->addressee)) {
        if (connection->ue)
            ue_touch(connection->ue);
        const struct s1ap_user_location *location = location_in(pdu);
        if (location && connection_is_own(connection))
            connection_locate(connection, location->tai, location->ecgi);
        route->of_connection(connection, pdu);
    }
}

/* 10.3.4.1: a procedure that we do not have is treated by its criticality, as if unknown. */
static void pass_over(struct enb *enb, const struct s1ap_pdu *pdu)
{
    struct s1ap_header header = s1ap_header_of(pdu);
    struct s1ap_diagnostics diagnostics = {
        &header.procedure_code, &header.kind, &header.criticality, {0}};
    enb_notice(enb, LEVEL_INFO, "s1ap-unsupported", "%s (procedure %u) is not supported",
               s1ap_message_name(pdu->type), header.procedure_code);
    if (header.criticality == S1AP_REJECT)
        s1_indicate_error(enb, pdu, S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_REJECT),
                          &diagnostics);
    else if (header.criticality == S1AP_NOTIFY)
        s1_indicate_error(enb, pdu, S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY),
                          &diagnostics);
}

/* With the request's failure message, where it has one and gave the ids that go into it. */
static void reject(struct enb *enb, const struct s1ap_pdu *pdu, struct s1ap_cause cause,
                   const struct s1ap_diagnostics *diagnostics)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    bool answerable = (ids.has_mme_ue_id && ids.has_enb_ue_id) ||
                      pdu->type == S1AP_S1_SETUP_REQUEST ||
                      pdu->type == S1AP_ENB_CONFIGURATION_UPDATE;
    if (!answerable || s1ap_message_kind(pdu->type) != S1AP_INITIATING ||
        !s1_refuse(enb, 0, pdu, (struct refusal){.cause = cause_of_s1ap(cause)}))
        s1_indicate_error(enb, pdu, cause, diagnostics);
    else if (pdu->type == S1AP_UE_CONTEXT_RESUME_REQUEST)
        resumption_refused(enb, pdu);
}

/* 10.2 to 10.3.6. A faulty response is not answered: its procedure's timer ends it. */
static void refuse_faulty(struct enb *enb, const struct s1ap_pdu *pdu,
                          const struct s1ap_result *result)
{
    enb_notice(enb, LEVEL_WARNING, "s1ap-malformed", "%s was not processed: %s",
               s1ap_message_name(pdu->type), s1ap_cause_name(result->cause));
    if (result->status == S1AP_TRANSFER_SYNTAX_ERROR)
        s1_indicate_error(enb, pdu, result->cause, NULL);
    else if (s1ap_message_kind(pdu->type) == S1AP_INITIATING)
        reject(enb, pdu, result->cause, &result->diagnostics);
}

static void dispatch(struct enb *enb, const struct s1ap_pdu *pdu, const struct s1ap_result *result)
{
    const struct route *route = route_of(pdu->type);
    if (!route && result->status != S1AP_TRANSFER_SYNTAX_ERROR) {
        pass_over(enb, pdu);
    } else if (!route || !s1ap_is_usable(result)) {
        refuse_faulty(enb, pdu, result);
    } else if (enb->id == NO_ENB && pdu->type != S1AP_S1_SETUP_REQUEST) {
        enb_notice(enb, LEVEL_WARNING, "s1ap-unexpected", "%s came before S1 Setup",
                   s1ap_message_name(pdu->type));
        const struct s1ap_header header = s1ap_header_of(pdu); /* 10.4 */
        reject(enb, pdu, S1AP_CAUSE(PROTOCOL, MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE),
               &(struct s1ap_diagnostics){&header.procedure_code, &header.kind, NULL, {0}});
    } else {
        if (result->status == S1AP_OK_BUT_NOTIFY && !route->has_response)
            s1_indicate_error(enb, pdu, result->cause, &result->diagnostics);
        if (route->of_enb)
            route->of_enb(enb, pdu);
        else
            deliver_to_connection(enb, pdu, route);
    }
}

struct reception {
    struct s1ap_pdu pdu;
    struct s1ap_result result;
    struct s1ap_diagnostics for_response;
};

static void decode(struct mme *mme, struct bytes octets, struct reception *reception)
{
    struct arena arena = ARENA_ON(mme->workspace->decoded);
    mme->workspace->received = octets;
    reception->result = s1ap_decode(octets, &arena, &reception->pdu);
    reception->for_response = (struct s1ap_diagnostics){.ies = reception->result.diagnostics.ies};
    mme->workspace->diagnostics =
        reception->for_response.ies.count ? &reception->for_response : NULL;
}

static void process(struct enb *enb, const struct reception *reception)
{
    struct mme *mme = enb->mme;
    if (list_is_empty(&enb->awaited) || reception->result.status == S1AP_TRANSFER_SYNTAX_ERROR ||
        !any_s1ap_answered(enb, &reception->pdu))
        dispatch(enb, &reception->pdu, &reception->result);
    mme_settle(mme);
}

static void resume(const struct resumption *resumption, struct bytes octets)
{
    struct mme *mme = resumption->context;
    struct enb *enb = pool_find(&mme->enbs, (handle)resumption->owner);
    struct reception reception;
    if (!enb)
        return;
    decode(mme, octets, &reception);
    mme->workspace->event = resumption->tag;
    process(enb, &reception);
}

/* False if the request has no failure message, and so is processed after all. */
static bool refuse_by_rule(struct enb *enb, const struct gate *gate, const struct s1ap_pdu *pdu)
{
    if (!s1_refuse(enb, gate->info.subject.imsi, pdu, gate_refusal(gate)))
        return false;
    if (pdu->type == S1AP_S1_SETUP_REQUEST) /* the eNB now holds the interface to be down */
        enb_unregister(enb);
    else if (pdu->type == S1AP_UE_CONTEXT_RESUME_REQUEST)
        resumption_refused(enb, pdu);
    mme_settle(enb->mme);
    return true;
}

void mme_receive(struct enb *enb, uint16_t stream, struct bytes octets)
{
    struct mme *mme = enb->mme;
    struct reception reception;
    const struct s1ap_pdu *pdu = &reception.pdu;
    decode(mme, octets, &reception);

    struct connection *connection = connection_named(enb, pdu, s1ap_ue_ids(pdu));
    struct subject subject = {SIDE_MME, enb_id_in(enb, pdu), connection ? connection->imsi : 0, 0};
    struct event event = s1ap_event(subject, UPLINK, pdu->type, stream, octets);
    mme->workspace->event = control_emit(mme->control, &event);
    if (connection && !connection->imsi)
        connection_owns_event(connection, mme->workspace->event);

    struct gate gate = gate_at(mme->control, subject, UPLINK);
    struct resumption resumption = {resume, mme, pool_handle(enb), mme->workspace->event};
    gate_meet_s1ap(&gate, pdu->type, &octets, WRITER_ON(mme->workspace->patched_in));
    if (rule_does(gate.rule, RULE_PATCH))
        decode(mme, octets, &reception);
    if (gate_rejects(&gate) && refuse_by_rule(enb, &gate, pdu))
        return;
    for (int n = gate_pass(&gate, resumption, octets); n > 0; n--)
        process(enb, &reception);
}
