/* UE-associated logical S1 connections, and their release: TS 36.413 8.3.2 and 8.3.3. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

/* How long the source's tunnels stay open after a handover, for packets still in flight. */
#define DRAIN_TIME SECONDS(1)

static uint64_t key_of(const struct sim_link *link, uint32_t id)
{
    return (uint64_t)pool_handle(link) << 32 | id;
}

struct sim_connection *venb_by_enb_ue_id(const struct sim_link *link, uint32_t id)
{
    return index_find(&link->enb->sim->by_enb_ue_id, key_of(link, id));
}

struct sim_connection *venb_by_mme_ue_id(const struct sim_link *link, uint32_t id)
{
    return index_find(&link->enb->sim->by_mme_ue_id, key_of(link, id));
}

struct sim_connection *venb_connection_new(struct sim_link *link, imsi_t imsi, bool quiet)
{
    struct sim *sim = link->enb->sim;
    struct sim_connection *connection = pool_take(&sim->connections);
    if (!connection)
        return NULL;
    do
        link->last_enb_ue_id = (link->last_enb_ue_id + 1) & S1AP_ENB_UE_ID_MAX;
    while (venb_by_enb_ue_id(link, link->last_enb_ue_id));
    if (!index_put(&sim->by_enb_ue_id, key_of(link, link->last_enb_ue_id), connection)) {
        pool_give(&sim->connections, connection);
        return NULL;
    }
    connection->link = link;
    connection->imsi = imsi;
    connection->quiet = quiet;
    connection->enb_ue_id = link->last_enb_ue_id;
    list_append(&link->connections, &connection->node);
    link->connection_count++;
    return connection;
}

void venb_learn_mme_ue_id(struct sim_connection *connection, uint32_t id)
{
    connection->mme_ue_id = id;
    connection->has_mme_ue_id = true;
    index_put(&venb_sim(connection)->by_mme_ue_id, key_of(connection->link, id), connection);
    if (connection->early.data)
        venb_uplink_nas(connection, connection->early);
    bytes_free(&connection->early);
}

static void dispose(struct sim_connection *connection)
{
    timer_stop(&connection->guard);
    list_remove(&connection->node);
    venb_free_settings(connection);
    while (connection->e_rabs)
        venb_e_rab_free(connection->e_rabs);
    pool_give(&venb_sim(connection)->connections, connection);
}

static void drained(void *control UNUSED, struct timer *timer)
{
    dispose(CONTAINER_OF(timer, struct sim_connection, guard));
}

static void retire(struct sim_connection *connection, struct outcome why)
{
    struct sim_link *link = connection->link;
    struct sim *sim = link->enb->sim;
    radio_release(connection, why);
    if (connection->handover)
        venb_handover_interrupted(connection, why);
    const struct procedure *procedure = connection->procedure;
    bool cut_short = procedure && procedure->type != PROCEDURE_RELEASE;
    procedure_end(&connection->procedure, cut_short ? ABORTED("the connection was released") : why);
    index_remove(&sim->by_enb_ue_id, key_of(link, connection->enb_ue_id));
    if (venb_by_mme_ue_id(link, connection->mme_ue_id) == connection)
        index_remove(&sim->by_mme_ue_id, key_of(link, connection->mme_ue_id));
    bytes_free(&connection->early);
    link->connection_count--;
    connection->retired = true;
}

void venb_drop(struct sim_connection *connection, struct outcome why)
{
    retire(connection, why);
    if (connection->handed_over)
        timer_start(&venb_sim(connection)->control->wheel, &connection->guard, DRAIN_TIME, drained);
    else
        dispose(connection);
}

void venb_drop_all(struct sim_link *link, struct outcome why)
{
    LIST_EACH(struct sim_connection, connection, &link->connections, node) {
        if (!connection->retired)
            retire(connection, why);
        dispose(connection);
    }
}

void venb_drop_by_ids(struct sim_link *link, struct s1ap_ue_ids ids, struct outcome why)
{
    struct sim_connection *connection;
    if (ids.has_enb_ue_id && (connection = venb_by_enb_ue_id(link, ids.enb_ue_id)))
        venb_drop(connection, why);
    if (ids.has_mme_ue_id && (connection = venb_by_mme_ue_id(link, ids.mme_ue_id)))
        venb_drop(connection, why);
}

static void not_released(void *control UNUSED, struct timer *timer)
{
    struct sim_connection *connection = CONTAINER_OF(timer, struct sim_connection, guard);
    struct sim *sim = venb_sim(connection);
    venb_drop(connection, TIMED_OUT("the MME did not release the connection"));
    sim_settle(sim);
}

void venb_await_release(struct sim_connection *connection)
{
    timer_start(&venb_sim(connection)->control->wheel, &connection->guard, VENB_GUARD_TIME,
                not_released);
}

void venb_request_release(struct sim_connection *connection, struct s1ap_cause cause)
{
    if (connection->releasing)
        return;
    venb_await_release(connection);
    if (!connection->has_mme_ue_id)
        return;
    connection->releasing = true;
    venb_send_for(connection,
                  &(struct s1ap_pdu){S1AP_UE_CONTEXT_RELEASE_REQUEST,
                                     .ue_context_release_request = {connection->mme_ue_id,
                                                                    connection->enb_ue_id, cause}});
}

void venb_on_release_command(struct sim_link *link, struct sim_connection *connection,
                             const struct s1ap_pdu *pdu)
{
    struct sim_ue *ue = connection->ue;
    venb_send_for(connection,
                  &(struct s1ap_pdu){S1AP_UE_CONTEXT_RELEASE_COMPLETE,
                                     .ue_context_release_complete = {connection->mme_ue_id,
                                                                     connection->enb_ue_id}});
    if (venb_has_fault(link, ENB_FAULT_KEEPS_CONTEXTS)) {
        radio_release(connection, SUCCEEDED);
        venb_await_release(connection); /* so that it is not kept for ever */
        return;
    }
    venb_drop(connection, SUCCEEDED);
    if (ue && s1ap_cause_equal(pdu->ue_context_release_command.cause,
                               S1AP_CAUSE(RADIO_NETWORK, LOAD_BALANCING_TAU_REQUIRED)))
        vue_rebalance(ue);
}

struct sim_connection *venb_connection_of(const struct sim_ue *ue, struct error *error)
{
    struct sim_connection *connection = ue->connection;
    const char *obstacle = !connection                  ? "is idle: request service first"
                           : !connection->has_mme_ue_id ? "has had no answer from the MME yet"
                           : connection->handover       ? "is being handed over"
                           : connection->releasing      ? "is being released"
                           : connection->resuming       ? "is being resumed"
                           : connection->procedure      ? "waits for another answer of the MME"
                                                        : NULL;
    if (!obstacle)
        return connection;
    error_set(error, ERROR_CONFLICT, "", "the virtual UE %s", obstacle);
    return NULL;
}

struct procedure *sim_release(struct sim_ue *ue, struct s1ap_cause cause, struct error *error)
{
    const struct sim_enb *enb = sim_ue_enb(ue);
    struct subject subject = {SIDE_SIM, enb ? enb->options.id : NO_ENB, ue->imsi, 0};
    if (!ue->connection)
        return sim_done(ue->sim, PROCEDURE_RELEASE, subject, error);
    struct sim_connection *connection = venb_connection_of(ue, error);
    if (!connection)
        return NULL;
    connection->procedure = sim_begin(ue->sim, PROCEDURE_RELEASE, subject, error);
    if (connection->procedure)
        venb_request_release(connection, cause);
    return connection->procedure;
}
