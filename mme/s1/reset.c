/* TS 36.413 8.7.1, 8.7.2, 8.7.6 and 8.7.7: reset, error indication and overload. */
#include "mme/commands.h"
#include "mme/job.h"
#include "mme/s1/enb_request.h"
#include "mme/workspace.h"

static const char *const was_reset = "the S1 connection was reset";

static struct connection *connection_named(const struct enb *enb, struct s1ap_connection ids)
{
    if (!ids.mme_ue_id)
        return ids.enb_ue_id ? connection_by_enb_ue_id(enb, *ids.enb_ue_id) : NULL;
    struct connection *connection = pool_find(&enb->mme->connections, *ids.mme_ue_id);
    return connection && connection->enb == enb ? connection : NULL;
}

/* The eNB UE S1AP ID decides: the eNB may not know our id yet, or may name an old one. */
static struct connection *connection_to_reset(const struct enb *enb, struct s1ap_connection ids)
{
    struct connection *connection = connection_named(enb, ids);
    return ids.enb_ue_id && (!connection || connection_has_enb_ue_id(connection))
               ? connection_by_enb_ue_id(enb, *ids.enb_ue_id)
               : connection;
}

void reset_requested(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_reset_type *type = &pdu->reset.reset_type;
    if (type->all)
        enb_drop_connections(enb, was_reset);
    for (size_t i = 0; i < type->connections.count; i++) {
        struct connection *connection = connection_to_reset(enb, type->connections.items[i]);
        if (connection)
            connection_drop(connection, was_reset);
    }
    struct s1ap_pdu acknowledge = {
        S1AP_RESET_ACKNOWLEDGE,
        .reset_acknowledge = {type->connections, enb->mme->workspace->diagnostics},
    };
    s1_send_to_enb(enb, 0, &acknowledge);
    enb_report(enb, PROCEDURE_RESET,
               (struct outcome){RESULT_SUCCESS, cause_of_s1ap(pdu->reset.cause), "by the eNB"});
}

void reset_acknowledged(struct enb *enb, const struct s1ap_pdu *pdu UNUSED)
{
    timer_stop(&enb->guard);
    procedure_end(&enb->reset, SUCCEEDED);
}

static void reset_overdue(void *control, struct timer *timer)
{
    struct enb *enb = CONTAINER_OF(timer, struct enb, guard);
    control_timer(control, enb_subject(enb), timer_name(TIMER_S1_GUARD), 1, true);
    procedure_end(&enb->reset, TIMED_OUT("the eNB did not answer"));
}

static struct connection *connection_of(const struct ue *ue)
{
    return ue->connection ? ue->connection : ue_suspended_connection(ue);
}

static bool can_reset(const struct enb *enb, const struct ue *only, struct error *error)
{
    if (enb->reset)
        return refuse(error, ERROR_CONFLICT, "a reset of this eNB is under way");
    return !only || (connection_of(only) && connection_of(only)->enb == enb) ||
           refuse_member(error, ERROR_CONFLICT, only->imsi,
                         "that UE has no connection in this eNB");
}

struct procedure *mme_reset_enb(struct enb *enb, struct ue *only, struct s1ap_cause cause,
                                struct error *error)
{
    struct mme *mme = enb->mme;
    struct subject subject = only ? ue_subject(only) : enb_subject(enb);
    struct procedure *procedure = can_reset(enb, only, error)
                                      ? mme_command_begin(mme, PROCEDURE_RESET, subject, error)
                                      : NULL;
    if (!procedure)
        return NULL;
    struct connection *connection = only ? connection_of(only) : NULL;
    uint32_t mme_ue_id = connection ? pool_handle(connection) : 0;
    struct s1ap_connection ids = {&mme_ue_id, connection ? &connection->enb_ue_id : NULL};
    struct s1ap_pdu pdu = {S1AP_RESET, .reset = {cause, {!only, {&ids, only ? 1 : 0}}}};
    s1_send_to_enb(enb, subject.imsi, &pdu);
    if (connection)
        connection_drop(connection, was_reset);
    else
        enb_drop_connections(enb, was_reset);
    enb->reset = procedure;
    timer_start(&mme->control->wheel, &enb->guard, mme->config.timers[TIMER_S1_GUARD],
                reset_overdue);
    mme_settle(mme);
    return procedure;
}

static bool says_connection_is_unknown(struct s1ap_cause cause)
{
    return s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_MME_UE_S1AP_ID)) ||
           s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_ENB_UE_S1AP_ID)) ||
           s1ap_cause_equal(cause, S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_PAIR_UE_S1AP_ID));
}

void s1_error_indicated(struct enb *enb, const struct s1ap_pdu *pdu)
{
    const struct s1ap_error_indication *error = &pdu->error_indication;
    struct connection *connection =
        connection_named(enb, (struct s1ap_connection){error->mme_ue_id, error->enb_ue_id});
    control_notice(enb->mme->control,
                   connection ? connection_subject(connection) : enb_subject(enb), LEVEL_WARNING,
                   "error-indication", "the eNB reports an error: %s",
                   error->cause ? s1ap_cause_name(*error->cause) : "no cause given");
    warning_error_indicated(enb, pdu);
    if (connection && error->cause && says_connection_is_unknown(*error->cause)) /* 10.6 */
        connection_drop(connection, "the eNB does not know the S1 connection");
    else if (connection && connection_is_serving(connection))
        enb_request_not_understood(connection->ue, error);
}

struct procedure *mme_overload(struct enb *enb, const struct overload_request *request,
                               struct error *error)
{
    struct procedure *procedure =
        mme_command_begin(enb->mme, PROCEDURE_OVERLOAD, enb_subject(enb), error);
    if (!procedure)
        return NULL;
    const uint8_t *reduction = request->reduction_percent ? &request->reduction_percent : NULL;
    struct s1ap_pdu start = {
        S1AP_OVERLOAD_START,
        .overload_start = {.action = request->action, .traffic_reduction_percent = reduction},
    };
    s1_send_to_enb(enb, 0, request->stop ? &(struct s1ap_pdu){.type = S1AP_OVERLOAD_STOP} : &start);
    enb->overloaded = !request->stop;
    procedure_end(&(struct procedure *){procedure}, SUCCEEDED);
    return procedure;
}
