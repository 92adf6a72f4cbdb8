/* Reset and Error Indication: TS 36.413 8.7.1 and 8.7.2. */
#include "sim/enb/enb.h"

#define WAS_RESET ABORTED("the S1 connection was reset")

static struct sim_connection *connection_named(const struct sim_link *link,
                                               struct s1ap_connection ids)
{
    return ids.enb_ue_id   ? venb_by_enb_ue_id(link, *ids.enb_ue_id)
           : ids.mme_ue_id ? venb_by_mme_ue_id(link, *ids.mme_ue_id)
                           : NULL;
}

/* 8.7.1.2.1 */
void venb_on_reset(struct sim_link *link, struct sim_connection *connection UNUSED,
                   const struct s1ap_pdu *pdu)
{
    const struct s1ap_reset_type *reset = &pdu->reset.reset_type;
    if (reset->all)
        venb_drop_all(link, WAS_RESET);
    for (size_t i = 0; i < reset->connections.count; i++) {
        struct sim_connection *named = connection_named(link, reset->connections.items[i]);
        if (named)
            venb_drop(named, WAS_RESET);
    }
    venb_send(link, &(struct s1ap_pdu){S1AP_RESET_ACKNOWLEDGE,
                                       .reset_acknowledge = {reset->connections}});
}

static void send_reset(struct sim_link *link, struct s1ap_cause cause, struct s1ap_reset_type type)
{
    link->awaited = true;
    venb_send(link, &(struct s1ap_pdu){S1AP_RESET, .reset = {cause, type}});
}

static void reset_one(struct sim_connection *connection, struct s1ap_cause cause)
{
    struct s1ap_connection ids = {connection->has_mme_ue_id ? &connection->mme_ue_id : NULL,
                                  &connection->enb_ue_id};
    send_reset(connection->link, cause, (struct s1ap_reset_type){.connections = {&ids, 1}});
    venb_drop(connection, WAS_RESET);
}

/* 8.7.1.2.2 */
struct procedure *sim_reset_enb(struct sim_enb *enb, struct sim_ue *only, struct s1ap_cause cause,
                                struct error *error)
{
    if (only && (!only->connection || only->connection->link->enb != enb))
        return no_procedure(
            refuse_at(error, ERROR_CONFLICT, "/imsi", "that UE is not connected to this eNB"));
    struct procedure *procedure =
        venb_check_ready(enb, error) ? venb_begin(enb, PROCEDURE_RESET, error) : NULL;
    if (!procedure)
        return NULL;
    if (only)
        reset_one(only->connection, cause);
    for (size_t i = 0; !only && i < enb->sim->config.mme_count; i++) {
        if (enb->links[i]->state != SIM_LINK_READY)
            continue;
        send_reset(enb->links[i], cause, (struct s1ap_reset_type){.all = true});
        venb_drop_all(enb->links[i], WAS_RESET);
    }
    sim_settle(enb->sim);
    return procedure;
}

void venb_on_reset_acknowledge(struct sim_link *link, struct sim_connection *connection UNUSED,
                               const struct s1ap_pdu *pdu UNUSED)
{
    venb_answered(link, PROCEDURE_RESET, SUCCEEDED);
}

/* 10.6: both ends release a connection whose ids one of them does not know. */
void venb_on_error_indication(struct sim_link *link, struct sim_connection *connection,
                              const struct s1ap_pdu *pdu)
{
    const struct s1ap_cause *cause = pdu->error_indication.cause;
    control_notice(link->enb->sim->control,
                   venb_subject(link->enb, connection ? connection->imsi : 0), LEVEL_WARNING,
                   "error-indication", "the MME reports an error: %s",
                   cause ? s1ap_cause_name(*cause) : "no cause");
    if (cause && cause->group == S1AP_RADIO_NETWORK &&
        cause->value >= S1AP_RADIO_NETWORK_UNKNOWN_MME_UE_S1AP_ID &&
        cause->value <= S1AP_RADIO_NETWORK_UNKNOWN_PAIR_UE_S1AP_ID)
        venb_drop_by_ids(link, s1ap_ue_ids(pdu),
                         (struct outcome){RESULT_ABORTED, cause_of_s1ap(*cause),
                                          "the MME does not know the connection"});
}
