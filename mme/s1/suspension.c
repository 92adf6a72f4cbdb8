/* TS 36.413 8.3.7 and 8.3.8, and TS 24.301 5.3.1.3: suspend and resume with user plane CIoT. */
#include <stdlib.h>

#include "mme/esm/esm.h"
#include "mme/workspace.h"

/* The gateway buffers while the UE is idle, so the eNB's ends of the tunnels are kept here. */
struct suspension {
    struct ue *ue;
    size_t count;
    struct s1ap_e_rab_tunnel tunnels[];
};

struct connection *ue_suspended_connection(const struct ue *ue)
{
    struct connection *connection =
        ue->suspended ? pool_find(&ue->mme->connections, ue->suspended) : NULL;
    return connection && connection->state == CONNECTION_SUSPENDED ? connection : NULL;
}

void suspension_end(struct ue *ue, struct s1ap_cause cause)
{
    struct connection *connection = ue_suspended_connection(ue);
    ue->suspended = 0;
    if (connection)
        connection_release(connection, cause);
}

/* NULL when out of memory. */
static struct suspension *remember_tunnels(struct ue *ue)
{
    uint16_t ebis = e_rabs_established(ue);
    struct suspension *suspension =
        calloc(1, sizeof *suspension + __builtin_popcount(ebis) * sizeof *suspension->tunnels);
    if (!suspension)
        return NULL;
    suspension->ue = ue;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (ebis >> bearer->ebi & 1 && tunnel_is_connected(bearer->tunnel))
            suspension->tunnels[suspension->count++] = (struct s1ap_e_rab_tunnel){
                bearer->ebi, s1ap_address_of(bearer->tunnel->path->ends.enb),
                bearer->tunnel->enb_teid};
    return suspension;
}

/* Why the connection cannot be suspended, or NULL. */
static const char *obstacle_to_suspension(const struct connection *connection)
{
    const struct ue *ue = connection->ue;
    if (!ue->registered || !ue->up_ciot)
        return "the UE was not granted user plane CIoT";
    if (!e_rabs_established(ue))
        return "the UE has no E-RAB to resume";
    if (connection->state != CONNECTION_ESTABLISHED || ue->emm || ue->exchanges || ue->handover ||
        ue->path_switch)
        return "other signalling was under way";
    return NULL;
}

/* The procedure has no failure message, so a connection that cannot be suspended is released. */
void suspension_requested(struct connection *connection, const struct s1ap_pdu *pdu UNUSED)
{
    struct ue *ue = connection->ue;
    const char *obstacle = obstacle_to_suspension(connection);
    if (!obstacle && !(connection->suspension = remember_tunnels(ue)))
        obstacle = "out of memory";
    if (obstacle) {
        ue_report(ue, PROCEDURE_SUSPEND, 0, (struct outcome){RESULT_REJECTED, .detail = obstacle});
        connection_release(connection, S1AP_CAUSE(NAS, NORMAL_RELEASE));
        return;
    }
    struct s1ap_security_context next_hop = context_next_hop(ue); /* TS 33.401 7.2.11.2 */
    struct s1ap_pdu response = {
        S1AP_UE_CONTEXT_SUSPEND_RESPONSE,
        .ue_context_suspend_response = {IDS_OF(connection), ue->mme->workspace->diagnostics,
                                        &next_hop},
    };
    s1_send(connection, &response, NULL);
    ue_report(ue, PROCEDURE_SUSPEND, 0, SUCCEEDED);
    ue->suspended = pool_handle(connection);
    connection_suspend(connection);
}

/* The UE is connected again, with these E-RABs. The caller points their tunnels at an eNB. */
static void reconnect(struct connection *connection, uint16_t ebis)
{
    struct ue *ue = connection->suspension->ue;
    ue->suspended = 0;
    connection_enter(connection, CONNECTION_ESTABLISHED);
    connection_bind(connection, ue);
    for (struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (ebis >> bearer->ebi & 1)
            bearer->e_rab = E_RAB_ESTABLISHED;
}

static void forget_tunnels(struct connection *connection)
{
    free(connection->suspension);
    connection->suspension = NULL;
}

static uint16_t suspended_e_rabs(const struct suspension *suspension)
{
    return e_rab_bits((struct s1ap_e_rab_tunnels){suspension->tunnels, suspension->count});
}

bool suspension_leave_for_handover(struct connection *connection)
{
    if (connection->state != CONNECTION_SUSPENDED)
        return false;
    reconnect(connection, suspended_e_rabs(connection->suspension));
    forget_tunnels(connection);
    return true;
}

/* Those of `offered` whose bearer still exists, and whose default bearer is offered too. */
static uint16_t resumable(const struct ue *ue, uint16_t offered)
{
    uint16_t ebis = 0;
    for (const struct bearer *bearer = ue->bearers; bearer; bearer = bearer->next)
        if (bearer_has_user_plane(bearer) && offered >> bearer->pdn->ebi & 1)
            ebis |= offered & 1 << bearer->ebi;
    return ebis;
}

static void send_resume_response(struct connection *connection, uint16_t refused)
{
    struct s1ap_e_rab_cause failed[EBIS];
    size_t count = 0;
    for (int ebi = 0; ebi < EBIS; ebi++)
        if (refused >> ebi & 1)
            failed[count++] = (struct s1ap_e_rab_cause){ebi, S1AP_CAUSE(NAS, NORMAL_RELEASE)};
    struct s1ap_security_context next_hop = context_next_hop(connection->ue);
    struct s1ap_pdu response = {
        S1AP_UE_CONTEXT_RESUME_RESPONSE,
        .ue_context_resume_response = {IDS_OF(connection), .e_rabs_failed = {failed, count},
                                       .diagnostics = connection->enb->mme->workspace->diagnostics,
                                       .security_context = &next_hop},
    };
    s1_send(connection, &response, NULL);
}

/* 8.3.8.3. The bearers stay, so the UE can have them set up by a service request. */
static void drop_unresumed(struct connection *connection, struct outcome outcome)
{
    ue_report(connection->suspension->ue, PROCEDURE_RESUME, 0, outcome);
    connection_drop(connection, "the connection was not resumed");
}

void resumption_refused(struct enb *enb, const struct s1ap_pdu *request)
{
    struct connection *connection =
        connection_by_enb_ue_id(enb, request->ue_context_resume_request.enb_ue_id);
    if (connection && connection->state == CONNECTION_SUSPENDED)
        drop_unresumed(connection, (struct outcome){.result = RESULT_REJECTED});
    else if (connection)
        connection_drop(connection, "the connection was not resumed");
}

static void resume(struct connection *connection, const struct s1ap_pdu *pdu)
{
    const struct s1ap_ue_context_resume_request *request = &pdu->ue_context_resume_request;
    const struct suspension *suspension = connection->suspension;
    struct ue *ue = suspension->ue;
    uint16_t offered = suspended_e_rabs(suspension);
    for (size_t i = 0; i < request->e_rabs_failed.count; i++)
        if (request->e_rabs_failed.items[i].e_rab_id < EBIS)
            offered &= ~(1U << request->e_rabs_failed.items[i].e_rab_id);
    uint16_t resumed = resumable(ue, offered);
    if (!resumed) {
        struct cause cause = cause_of_s1ap(S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID));
        s1_refuse(connection->enb, ue->imsi, pdu, (struct refusal){.cause = cause});
        drop_unresumed(connection,
                       (struct outcome){RESULT_REJECTED, cause, "no default bearer was resumed"});
        return;
    }
    reconnect(connection, resumed);
    connection->signalling.privileged =
        request->rrc_resume_cause && *request->rrc_resume_cause <= S1AP_RRC_MT_ACCESS;
    send_resume_response(connection, offered & ~resumed);
    e_rabs_keep_only(ue, resumed, "the E-RAB was not resumed"); /* TS 24.301 6.4.4.6 */
    for (size_t i = 0; i < suspension->count; i++)
        e_rab_connect(ue, &suspension->tunnels[i]);
    forget_tunnels(connection);
    ue_report(ue, PROCEDURE_RESUME, 0, SUCCEEDED);
}

void resumption_requested(struct connection *connection, const struct s1ap_pdu *pdu)
{
    if (connection->state == CONNECTION_SUSPENDED)
        resume(connection, pdu);
    else if (!connection_is_releasing(connection)) /* else the release command is the answer */
        s1_indicate_error(connection->enb, pdu,
                          S1AP_CAUSE(PROTOCOL, MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE), NULL);
}
