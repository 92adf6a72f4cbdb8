/* Reset and Error Indication: TS 36.413 8.7.1 and 8.7.2. */
#include "lib/base/invalid.h"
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
    bool obeys = !venb_has_fault(link, ENB_FAULT_KEEPS_CONTEXTS);
    if (obeys && (reset->all || venb_has_fault(link, ENB_FAULT_RESETS_EVERYTHING)))
        venb_drop_all(link, WAS_RESET);
    for (size_t i = 0; obeys && i < reset->connections.count; i++) {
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

/* One RESET names all of these UEs that are with the link's MME. */
static void reset_some(struct sim_link *link, struct sim_ue *const *ues, size_t count,
                       struct s1ap_cause cause)
{
    struct s1ap_connection ids[S1AP_LIST_MAX];
    size_t named = 0;
    for (size_t i = 0; i < count; i++) {
        const struct sim_connection *its = ues[i]->connection;
        if (its && its->link == link)
            ids[named++] = (struct s1ap_connection){its->has_mme_ue_id ? &its->mme_ue_id : NULL,
                                                    &its->enb_ue_id};
    }
    if (named)
        send_reset(link, cause, (struct s1ap_reset_type){.connections = {ids, named}});
    for (size_t i = 0; i < count; i++)
        if (ues[i]->connection && ues[i]->connection->link == link)
            venb_drop(ues[i]->connection, WAS_RESET);
}

static bool check_connected(const struct sim_enb *enb, struct sim_ue *const *ues, size_t count,
                            struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        if (!ues[i]->connection || ues[i]->connection->link->enb != enb)
            return refuse(error, ERROR_CONFLICT, "that UE is not connected to this eNB") ||
                   fault_at_index(error, i);
        for (size_t earlier = 0; earlier < i; earlier++)
            if (ues[earlier] == ues[i])
                return invalid("that UE is named twice") || fault_at_index(error, i);
    }
    return true;
}

/* 8.7.1.2.2 */
struct procedure *sim_reset_enb(struct sim_enb *enb, struct sim_ue *const *ues, size_t count,
                                struct s1ap_cause cause, struct error *error)
{
    struct procedure *procedure =
        check_connected(enb, ues, count, error) && venb_check_ready(enb, error)
            ? venb_begin(enb, PROCEDURE_RESET, error)
            : NULL;
    if (!procedure)
        return NULL;
    for (size_t i = 0; i < enb->sim->config.mme_count; i++) {
        struct sim_link *link = enb->links[i];
        if (count) {
            reset_some(link, ues, count, cause);
        } else if (link->state == SIM_LINK_READY) {
            send_reset(link, cause, (struct s1ap_reset_type){.all = true});
            venb_drop_all(link, WAS_RESET);
        }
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
