/* UE-associated S1 connections: their ids, NAS transport (TS 36.413 8.6) and release (8.3.3). */
#include <stdlib.h>

#include "mme/commands.h"
#include "mme/emm/emm.h"
#include "mme/esm/esm.h"
#include "mme/job.h"

struct anonymous_events {
    size_t count;
    uint64_t events[31];
};

void connection_owns_event(struct connection *connection, uint64_t event)
{
    const struct observer *observer = &connection->enb->mme->control->observer;
    if (!event || !observer->identified)
        return;
    if (connection->imsi) {
        observer->identified(observer->context, event, connection->imsi);
        return;
    }
    if (!connection->anonymous)
        connection->anonymous = calloc(1, sizeof *connection->anonymous);
    struct anonymous_events *anonymous = connection->anonymous;
    if (anonymous && anonymous->count < COUNT_OF(anonymous->events))
        anonymous->events[anonymous->count++] = event;
}

void connection_emit(struct connection *connection, struct event *event)
{
    uint64_t number = control_emit(connection->enb->mme->control, event);
    if (!connection->imsi)
        connection_owns_event(connection, number);
}

void connection_identify(struct connection *connection, imsi_t imsi)
{
    struct anonymous_events *anonymous = connection->anonymous;
    connection->imsi = imsi;
    if (!imsi || !anonymous)
        return;
    connection->anonymous = NULL;
    for (size_t i = 0; i < anonymous->count; i++)
        connection_owns_event(connection, anonymous->events[i]);
    free(anonymous);
}

static uint64_t key_of(const struct enb *enb, uint32_t enb_ue_id)
{
    return (uint64_t)pool_handle(enb) << 32 | enb_ue_id;
}

struct connection *connection_by_enb_ue_id(const struct enb *enb, uint32_t enb_ue_id)
{
    return index_find(&enb->mme->connection_by_enb_ue_id, key_of(enb, enb_ue_id));
}

static void enter_enb(struct connection *connection, struct enb *enb)
{
    connection->enb = enb;
    list_append(&enb->connections, &connection->node);
    enb->connection_count++;
}

static void leave_enb(struct connection *connection)
{
    struct enb *enb = connection->enb;
    if (connection_has_enb_ue_id(connection))
        index_remove(&enb->mme->connection_by_enb_ue_id, key_of(enb, connection->enb_ue_id));
    list_remove(&connection->node);
    enb->connection_count--;
}

struct connection *connection_new(struct enb *enb)
{
    struct connection *connection = pool_take(&enb->mme->connections);
    if (!connection)
        return NULL;
    connection->enb_ue_id = NO_ENB_UE_ID;
    connection->signalling.id = pool_handle(connection);
    enter_enb(connection, enb);
    return connection;
}

bool connection_place(struct connection *connection, struct enb *enb, uint32_t enb_ue_id)
{
    struct connection *holder = connection_by_enb_ue_id(enb, enb_ue_id);
    if (holder == connection)
        return true;
    if (holder && holder->ue && holder->ue == connection->ue)
        return false;
    if (holder)
        connection_drop(holder, "the eNB gave the connection's id to another");
    if (!index_put(&enb->mme->connection_by_enb_ue_id, key_of(enb, enb_ue_id), connection))
        return false;
    leave_enb(connection);
    enter_enb(connection, enb);
    connection->enb_ue_id = enb_ue_id;

    return true;
}

void connection_locate(struct connection *connection, struct tai tai, struct ecgi ecgi)
{
    /* Either may be missing from a message, since its criticality is "ignore". */
    if (tai.plmn.mnc_digits)
        connection->tai = tai;
    if (ecgi.plmn.mnc_digits)
        connection->ecgi = ecgi;
    if (connection->ue) {
        connection->ue->last_tai = connection->tai;
        connection->ue->last_ecgi = connection->ecgi;
    }
}

void connection_bind(struct connection *connection, struct ue *ue)
{
    if (ue->connection)
        connection_abandon(ue->connection, S1AP_CAUSE(NAS, NORMAL_RELEASE),
                           ABORTED("the UE opened another connection"));
    suspension_end(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE));
    paging_stop(ue);
    reachability_reset(ue);
    ue->connection = connection;
    connection->ue = ue;
    connection_identify(connection, ue->imsi);
    connection_locate(connection, connection->tai, connection->ecgi);
    ue_touch(ue);
}

static void lose_radio(struct ue *ue, struct outcome outcome)
{
    ue_abort_signalling(ue, outcome);
    bearers_lose_radio(ue);
    ue->downlink_waits = downlink_is_buffered(ue);
}

/* Nothing more is sent on it, and its radio bearers are gone. */
static void end_signalling(struct connection *connection, struct outcome outcome)
{
    struct ue *ue = connection->ue;
    if (connection_is_releasing(connection))
        return;
    connection_enter(connection, CONNECTION_RELEASING);
    if (!ue)
        return;
    if (ue->connection == connection)
        lose_radio(ue, outcome);
    else
        handover_target_lost(connection);
}

static void unbind(struct connection *connection)
{
    struct ue *ue = connection->ue;
    connection->ue = NULL;
    if (ue && ue->connection == connection) {
        ue->connection = NULL;
        ue_touch(ue);
    }
}

void connection_suspend(struct connection *connection)
{
    connection_enter(connection, CONNECTION_SUSPENDED);
    lose_radio(connection->ue, ABORTED("the connection was suspended"));
    unbind(connection);
}

static void close_connection(struct connection *connection, struct outcome outcome)
{
    unbind(connection);
    procedure_end(&connection->release, outcome);
    timer_stop(&connection->timer);
    leave_enb(connection);
    free(connection->anonymous);
    free(connection->suspension);
    pool_give(&connection->enb->mme->connections, connection);
}

void connection_drop(struct connection *connection, const char *why)
{
    struct ue *ue = connection->ue;
    bool lost = connection_is_serving(connection);
    end_signalling(connection, ABORTED(why));
    if (lost)
        bearers_drop_gbr(ue);
    close_connection(connection, ABORTED(why));
}

void connection_release_overdue(struct connection *connection)
{
    control_timer(connection->enb->mme->control, connection_subject(connection),
                  timer_name(TIMER_S1_GUARD), 1, true);
    close_connection(connection, TIMED_OUT("the eNB did not answer"));
}

static void release(struct connection *connection, struct s1ap_cause cause, struct outcome outcome)
{
    if (connection_is_releasing(connection))
        return;
    struct s1ap_ue_id_pair pair = {IDS_OF(connection)};
    bool has_pair = connection_has_enb_ue_id(connection);
    struct s1ap_pdu command = {
        S1AP_UE_CONTEXT_RELEASE_COMMAND,
        .ue_context_release_command = {.ue_ids = {has_pair ? &pair : NULL,
                                                  has_pair ? NULL : &pair.mme_ue_id},
                                       .cause = cause},
    };
    end_signalling(connection, outcome);
    s1_send(connection, &command, NULL);
}

void connection_release(struct connection *connection, struct s1ap_cause cause)
{
    release(connection, cause,
            (struct outcome){RESULT_ABORTED, cause_of_s1ap(cause), "the connection was released"});
}

void connection_abandon(struct connection *connection, struct s1ap_cause cause,
                        struct outcome outcome)
{
    release(connection, cause, outcome);
    unbind(connection);
}

/* TS 23.401 5.3.5 */
static bool preserves_gbr_bearers(struct s1ap_cause cause)
{
    return cause.group == S1AP_NAS ||
           s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY)) ||
           s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, INTERRAT_REDIRECTION)) ||
           s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, CS_FALLBACK_TRIGGERED));
}

void connection_release_requested(struct connection *connection, const struct s1ap_pdu *pdu)
{
    struct s1ap_cause cause = pdu->ue_context_release_request.cause;
    struct ue *ue = connection->ue;
    bool serving = connection_is_serving(connection);
    if (serving)
        connection->release = ue_begin(ue, PROCEDURE_RELEASE);
    connection_release(connection, cause);
    if (serving && !preserves_gbr_bearers(cause))
        bearers_drop_gbr(ue);
}

void connection_release_completed(struct connection *connection, const struct s1ap_pdu *pdu UNUSED)
{
    end_signalling(connection, ABORTED("the eNB released the connection"));
    close_connection(connection, SUCCEEDED);
}

struct procedure *mme_release(struct ue *ue, struct s1ap_cause cause, struct error *error)
{
    struct connection *connection = ue->connection ? ue->connection : ue_suspended_connection(ue);
    if (connection && connection->release) {
        connection->release->requested = true;
        return connection->release;
    }
    struct procedure *procedure =
        mme_command_begin(ue->mme, PROCEDURE_RELEASE, ue_subject(ue), error);
    if (procedure && connection) {
        connection->release = procedure;
        connection_release(connection, cause);
    } else {
        procedure_end(&(struct procedure *){procedure}, SUCCEEDED);
    }
    mme_settle(ue->mme);
    return procedure;
}

void connection_initial_ue_message(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_initial_ue_message *message = &pdu->initial_ue_message;
    struct connection *connection = connection_new(enb);
    if (!connection || !connection_place(connection, enb, message->enb_ue_id)) {
        if (connection)
            close_connection(connection, ABORTED("out of memory"));
        s1_indicate_error(enb, pdu, S1AP_CAUSE(MISC, CONTROL_PROCESSING_OVERLOAD), NULL);
        return;
    }
    connection_locate(connection, message->tai, message->ecgi);
    const struct enb_area *area = enb_area(enb, message->tai);
    connection->signalling.nb_iot = area && area->nb_iot;
    connection->signalling.ce_mode_b = message->ce_mode_b_supported;
    connection->signalling.privileged = message->rrc_cause <= S1AP_RRC_MT_ACCESS;
    connection->signalling.high_priority = message->rrc_cause == S1AP_RRC_HIGH_PRIORITY_ACCESS;
    connection->signalling.exception_data = message->rrc_cause == S1AP_RRC_MO_EXCEPTION_DATA;
    nas_receive(connection, message->nas_pdu, message->s_tmsi);
    if (!connection->ue)
        connection_release(connection, S1AP_CAUSE(NAS, UNSPECIFIED));
}

void connection_uplink_nas(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_uplink_nas_transport *message = &pdu->uplink_nas_transport;
    connection_locate(connection, message->tai, message->ecgi);
    nas_receive(connection, message->nas_pdu, NULL);
}
