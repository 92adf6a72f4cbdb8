/* UE Context Suspend and Resume: TS 36.413 8.3.7 and 8.3.8. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

/* An eNB cannot tell whether a suspended UE is still there, so it gives the context up in the end.
 */
#define SUSPENSION_MAX MINUTES(24 * 60)

static void give_up(void *control UNUSED, struct timer *timer)
{
    struct sim_connection *connection = CONTAINER_OF(timer, struct sim_connection, guard);
    struct sim *sim = venb_sim(connection);
    procedure_end(&connection->procedure, TIMED_OUT("the MME did not answer"));
    venb_request_release(connection, S1AP_CAUSE(RADIO_NETWORK, USER_INACTIVITY));
    sim_settle(sim);
}

static void guard(struct sim_connection *connection, usec time)
{
    timer_start(&venb_sim(connection)->control->wheel, &connection->guard, time, give_up);
}

struct sim_connection *sim_ue_suspended_connection(const struct sim_ue *ue)
{
    handle id = ue->extras ? ue->extras->suspended : 0;
    struct sim_connection *connection = id ? pool_find(&ue->sim->connections, id) : NULL;
    return connection && connection->suspended && !connection->releasing ? connection : NULL;
}

static bool check_suspension(const struct sim_connection *connection, struct error *error)
{
    if (!connection->up_ciot)
        return refuse(error, ERROR_CONFLICT,
                      "the MME has not allowed user plane CIoT: set iot.user_plane, and attach the "
                      "virtual UE with \"user_plane_ciot\"");
    if (!connection->e_rabs)
        return refuse(error, ERROR_CONFLICT, "a UE without radio bearers cannot be suspended");
    return !connection->ue->jobs ||
           refuse(error, ERROR_CONFLICT, "the virtual UE has a procedure under way");
}

struct procedure *sim_suspend(struct sim_ue *ue, struct error *error)
{
    struct sim_connection *connection = venb_connection_of(ue, error);
    if (!connection || !check_suspension(connection, error))
        return NULL;
    if (!vue_extras(ue))
        return no_procedure(out_of_memory(error));
    connection->procedure = sim_begin(ue->sim, PROCEDURE_SUSPEND, vue_subject(ue, 0), error);
    if (!connection->procedure)
        return NULL;
    const struct sim_enb *enb = connection->link->enb;
    struct s1ap_user_location location = {venb_ecgi(enb), venb_tai(connection)};
    guard(connection, VENB_GUARD_TIME);
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_UE_CONTEXT_SUSPEND_REQUEST,
                                                 .ue_context_suspend_request = {
                                                     connection->mme_ue_id,
                                                     connection->enb_ue_id,
                                                     .user_location = &location,
                                                 }});
    return connection->procedure;
}

/* False, having asked for the release, if the UE has left or derives another NH. */
static bool take_next_hop(struct sim_connection *connection,
                          const struct s1ap_security_context *context)
{
    if (connection->ue && (!context || radio_check_next_hop(connection, *context)))
        return true;
    venb_request_release(connection, S1AP_CAUSE(RADIO_NETWORK, RADIO_CONNECTION_WITH_UE_LOST));
    return false;
}

void venb_on_suspend_response(struct sim_link *link UNUSED, struct sim_connection *connection,
                              const struct s1ap_pdu *pdu)
{
    if (!connection->procedure || connection->procedure->type != PROCEDURE_SUSPEND ||
        !take_next_hop(connection, pdu->ue_context_suspend_response.security_context))
        return;
    connection->suspended = true;
    guard(connection, SUSPENSION_MAX);
    radio_suspend(connection);
    procedure_end(&connection->procedure, SUCCEEDED);
}

void venb_resume(struct sim_connection *connection, enum s1ap_rrc_cause cause, uint16_t failing)
{
    struct s1ap_e_rab_cause failed[E_RAB_IDS];
    size_t count = 0;
    for (int id = 0; id < E_RAB_IDS; id++) {
        struct sim_e_rab *e_rab = failing >> id & 1 ? venb_e_rab(connection, id) : NULL;
        if (!e_rab)
            continue;
        venb_e_rab_free(e_rab);
        failed[count++] =
            (struct s1ap_e_rab_cause){id, S1AP_CAUSE(RADIO_NETWORK, RADIO_RESOURCES_NOT_AVAILABLE)};
    }
    connection->suspended = false;
    connection->resuming = true;
    guard(connection, VENB_GUARD_TIME);
    venb_send_for(connection,
                  &(struct s1ap_pdu){S1AP_UE_CONTEXT_RESUME_REQUEST, .ue_context_resume_request = {
                                                                         connection->mme_ue_id,
                                                                         connection->enb_ue_id,
                                                                         {failed, count},
                                                                         &cause,
                                                                     }});
}

void venb_on_resume_response(struct sim_link *link UNUSED, struct sim_connection *connection,
                             const struct s1ap_pdu *pdu)
{
    const struct s1ap_ue_context_resume_response *response = &pdu->ue_context_resume_response;
    if (!connection->resuming || connection->releasing)
        return;
    connection->resuming = false;
    timer_stop(&connection->guard);
    if (!take_next_hop(connection, response->security_context))
        return;
    venb_release_e_rabs(connection, response->e_rabs_failed);
    if (connection->ue)
        vue_user_plane_established(connection->ue);
}

/* 8.3.8.3 */
void venb_on_resume_failure(struct sim_link *link UNUSED, struct sim_connection *connection,
                            const struct s1ap_pdu *pdu)
{
    if (connection->resuming)
        venb_drop(connection, venb_refused(pdu->ue_context_resume_failure.cause));
}

struct procedure *sim_resume(struct sim_ue *ue, uint16_t failing, struct error *error)
{
    const struct sim_connection *connection = sim_ue_suspended_connection(ue);
    if (!connection || connection->link->enb != sim_ue_enb(ue))
        return no_procedure(refuse(error, ERROR_CONFLICT,
                                   "the virtual UE has no suspended connection in its cell"));
    for (int id = 0; id < E_RAB_IDS; id++)
        if (failing >> id & 1 && !venb_e_rab(connection, id))
            return no_procedure(
                refuse_at(error, ERROR_CONFLICT, "/failed_e_rabs", "there is no E-RAB %d", id));
    ue->extras->failing_e_rabs = failing;
    struct procedure *procedure = sim_request_service(ue, &(struct sim_service_request){0}, error);
    if (!procedure)
        ue->extras->failing_e_rabs = 0;
    return procedure;
}
