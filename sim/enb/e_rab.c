/* E-RAB management: TS 36.413 8.2. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

/* True, with the cause, if the connection cannot take any E-RAB procedure now. */
static bool is_blocked(const struct sim_connection *connection, struct s1ap_cause *cause)
{
    if (connection->handed_over)
        *cause = venb_handover_cause(connection);
    else if (!connection->ue)
        *cause = S1AP_CAUSE(RADIO_NETWORK, RADIO_CONNECTION_WITH_UE_LOST);
    else if (!connection->has_context)
        *cause = S1AP_CAUSE(PROTOCOL, MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE);
    else
        return false;
    return true;
}

/* True, with the cause, if a rule fails this E-RAB of the request at hand. */
static bool is_refused(const struct sim_connection *connection, uint8_t id,
                       struct s1ap_cause *cause)
{
    const struct sim_workspace *workspace = venb_sim(connection)->workspace;
    if (id >= E_RAB_IDS || !(workspace->failing_e_rabs >> id & 1))
        return false;
    *cause = workspace->failing_cause;
    return true;
}

static bool is_careful(const struct sim_connection *connection)
{
    return !venb_has_fault(connection->link, ENB_FAULT_ADMITS_BAD_E_RABS);
}

static bool lacks_rates(const struct sim_connection *connection, const struct s1ap_qos *qos)
{
    return qci_is_gbr(qos->qci) && !qos->gbr && is_careful(connection);
}

static void note_failure(struct e_rab_results *results, uint8_t id, struct s1ap_cause cause)
{
    if (results->failed_count < COUNT_OF(results->failed))
        results->failed[results->failed_count++] = (struct s1ap_e_rab_cause){id, cause};
}

/* 8.2.1.4. An id that the request repeats fails every time, the first included. */
static struct sim_e_rab *admit(struct sim_connection *connection,
                               const struct s1ap_e_rab_to_setup *wanted, bool is_repeated,
                               struct s1ap_cause *cause)
{
    *cause = S1AP_CAUSE(RADIO_NETWORK, RADIO_RESOURCES_NOT_AVAILABLE);
    if (is_refused(connection, wanted->e_rab_id, cause))
        return NULL;
    if (wanted->e_rab_id >= E_RAB_IDS)
        *cause = S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID);
    else if ((is_repeated && is_careful(connection)) || venb_e_rab(connection, wanted->e_rab_id))
        *cause = S1AP_CAUSE(RADIO_NETWORK, MULTIPLE_E_RAB_ID_INSTANCES);
    else if (lacks_rates(connection, &wanted->qos))
        *cause = S1AP_CAUSE(RADIO_NETWORK, INVALID_QOS_COMBINATION);
    else
        return venb_e_rab_new(connection, wanted->e_rab_id,
                              venb_peer_address(venb_sim(connection), &wanted->address),
                              wanted->teid);
    return NULL;
}

void venb_admit(struct sim_connection *connection, struct s1ap_e_rabs_to_setup wanted,
                struct e_rab_results *results)
{
    unsigned instances[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < wanted.count; i++)
        instances[wanted.items[i].e_rab_id]++;
    results->admitted_count = results->failed_count = 0;
    for (size_t i = 0; i < wanted.count; i++) {
        struct s1ap_cause cause;
        struct sim_e_rab *e_rab =
            admit(connection, &wanted.items[i], instances[wanted.items[i].e_rab_id] > 1, &cause);
        if (!e_rab) {
            struct sim_e_rab *active = venb_e_rab(connection, wanted.items[i].e_rab_id);
            if (active && venb_has_fault(connection->link, ENB_FAULT_REPLACES_ACTIVE_E_RAB))
                venb_e_rab_free(active);
            note_failure(results, wanted.items[i].e_rab_id, cause);
            continue;
        }
        e_rab->is_gbr = qci_is_gbr(wanted.items[i].qos.qci);
        results->nas_pdus[results->admitted_count] = wanted.items[i].nas_pdu;
        results->admitted[results->admitted_count++] = venb_tunnel(e_rab);
    }
    while (venb_has_fault(connection->link, ENB_FAULT_FAILS_E_RABS_TOGETHER) &&
           results->failed_count && results->admitted_count) {
        uint8_t id = results->admitted[--results->admitted_count].e_rab_id;
        venb_e_rab_free(venb_e_rab(connection, id));
        note_failure(results, id, results->failed[0].cause);
    }
}

bool venb_admit_first(struct sim_connection *connection, struct s1ap_e_rabs_to_setup wanted,
                      struct e_rab_results *results, struct s1ap_cause *cause)
{
    venb_admit(connection, wanted, results);
    for (const struct sim_e_rab *e_rab = connection->e_rabs; e_rab; e_rab = e_rab->next)
        if (!e_rab->is_gbr)
            return true;
    while (connection->e_rabs)
        venb_e_rab_free(connection->e_rabs);
    *cause =
        results->failed_count ? results->failed[0].cause : S1AP_CAUSE(PROTOCOL, SEMANTIC_ERROR);
    return false;
}

void venb_respond(struct sim_connection *connection, const struct s1ap_pdu *response,
                  const struct bytes *nas_pdus, size_t count)
{
    bool ue_first = connection->link->enb->options.ue_answers_first;
    if (count)
        radio_reconfigure(connection);
    if (!ue_first)
        venb_send_for(connection, response);
    for (size_t i = 0; i < count; i++)
        radio_pass_nas(connection, nas_pdus[i]);
    if (ue_first)
        venb_send_for(connection, response);
}

/* 8.2.1 */
void venb_on_e_rab_setup(struct sim_link *link UNUSED, struct sim_connection *connection,
                         const struct s1ap_pdu *pdu)
{
    struct s1ap_e_rabs_to_setup wanted = pdu->e_rab_setup_request.e_rabs;
    struct e_rab_results results;
    struct s1ap_cause cause;
    bool blocked = is_blocked(connection, &cause);
    venb_admit(connection, blocked ? (struct s1ap_e_rabs_to_setup){0} : wanted, &results);
    for (size_t i = 0; blocked && i < wanted.count; i++)
        note_failure(&results, wanted.items[i].e_rab_id, cause);
    struct s1ap_pdu response = {S1AP_E_RAB_SETUP_RESPONSE,
                                .e_rab_setup_response = {connection->mme_ue_id,
                                                         connection->enb_ue_id,
                                                         {results.admitted, results.admitted_count},
                                                         {results.failed, results.failed_count}}};
    venb_respond(connection, &response, results.nas_pdus, results.admitted_count);
}

/* Finds the E-RAB that a request names. On failure it adds the cause to `results`. */
static struct sim_e_rab *named(const struct sim_connection *connection, uint8_t id,
                               struct e_rab_results *results)
{
    struct s1ap_cause cause = S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_E_RAB_ID);
    bool fails = is_blocked(connection, &cause) || is_refused(connection, id, &cause);
    struct sim_e_rab *e_rab = fails ? NULL : venb_e_rab(connection, id);
    if (!e_rab)
        note_failure(results, id, cause);
    return e_rab;
}

/* 8.2.2 */
void venb_on_e_rab_modify(struct sim_link *link, struct sim_connection *connection,
                          const struct s1ap_pdu *pdu)
{
    struct s1ap_e_rabs_to_modify wanted = pdu->e_rab_modify_request.e_rabs;
    struct s1ap_e_rab_item modified[E_RAB_IDS];
    struct e_rab_results results;
    size_t count = results.failed_count = 0;
    unsigned instances[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < wanted.count; i++)
        instances[wanted.items[i].e_rab_id]++;
    for (size_t i = 0; i < wanted.count; i++) {
        const struct s1ap_e_rab_to_modify *item = &wanted.items[i];
        const struct s1ap_transport_information *moved = item->transport_information;
        struct sim_e_rab *e_rab = named(connection, item->e_rab_id, &results);
        if (!e_rab)
            continue;
        if (instances[e_rab->id] > 1) {
            note_failure(&results, e_rab->id,
                         S1AP_CAUSE(RADIO_NETWORK, MULTIPLE_E_RAB_ID_INSTANCES));
            continue;
        }
        if (moved) {
            e_rab->peer = venb_peer_address(link->enb->sim, &moved->address);
            e_rab->peer_teid = moved->teid;
        } else if (!e_rab->is_gbr && lacks_rates(connection, &item->qos)) {
            note_failure(&results, e_rab->id, S1AP_CAUSE(RADIO_NETWORK, INVALID_QOS_COMBINATION));
            continue;
        } else {
            e_rab->is_gbr = qci_is_gbr(item->qos.qci);
        }
        results.nas_pdus[count] = moved ? (struct bytes){0} : item->nas_pdu;
        modified[count++].e_rab_id = e_rab->id;
    }
    struct s1ap_pdu response = {S1AP_E_RAB_MODIFY_RESPONSE,
                                .e_rab_modify_response = {connection->mme_ue_id,
                                                          connection->enb_ue_id,
                                                          {modified, count},
                                                          {results.failed, results.failed_count}}};
    venb_respond(connection, &response, results.nas_pdus, count);
}

static void tell_ue(struct sim_connection *connection, uint8_t id)
{
    if (connection->ue)
        vue_radio_bearer_released(connection->ue, id);
}

/* 8.2.3.2.1 and 8.2.3.3. The UE gets the NAS message even if no E-RAB was known. */
void venb_on_e_rab_release(struct sim_link *link, struct sim_connection *connection,
                           const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_release_command *command = &pdu->e_rab_release_command;
    struct s1ap_e_rab_item released[E_RAB_IDS];
    struct e_rab_results results;
    size_t count = results.failed_count = 0;
    bool seen[UINT8_MAX + 1] = {0};
    for (size_t i = 0; i < command->e_rabs_to_release.count; i++) {
        uint8_t id = command->e_rabs_to_release.items[i].e_rab_id;
        struct sim_e_rab *e_rab = seen[id] ? NULL : named(connection, id, &results);
        seen[id] = true;
        if (!e_rab)
            continue;
        released[count++].e_rab_id = e_rab->id;
        if (!venb_has_fault(link, ENB_FAULT_KEEPS_E_RABS))
            venb_e_rab_free(e_rab);
    }
    struct s1ap_pdu response = {S1AP_E_RAB_RELEASE_RESPONSE,
                                .e_rab_release_response = {connection->mme_ue_id,
                                                           connection->enb_ue_id,
                                                           {released, count},
                                                           {results.failed, results.failed_count}}};
    venb_respond(connection, &response, &command->nas_pdu, count || command->nas_pdu.size ? 1 : 0);
    for (size_t i = 0; i < count; i++)
        tell_ue(connection, released[i].e_rab_id);
}

void venb_release_e_rabs(struct sim_connection *connection, struct s1ap_e_rab_causes e_rabs)
{
    for (size_t i = 0; i < e_rabs.count; i++) {
        struct sim_e_rab *e_rab = venb_e_rab(connection, e_rabs.items[i].e_rab_id);
        if (e_rab) {
            venb_e_rab_free(e_rab);
            radio_reconfigure(connection);
        }
        tell_ue(connection, e_rabs.items[i].e_rab_id);
    }
}

static struct sim_e_rab *e_rab_of(const struct sim_ue *ue, uint8_t ebi, struct error *error)
{
    struct sim_connection *connection = venb_connection_of(ue, error);
    struct sim_e_rab *e_rab = connection ? venb_e_rab(connection, ebi) : NULL;
    if (connection && !e_rab)
        error_set(error, ERROR_NOT_FOUND, "", "the virtual UE has no E-RAB %d", ebi);
    return e_rab;
}

/* 8.2.3.2.2 */
struct procedure *sim_release_e_rab(struct sim_ue *ue, uint8_t ebi, struct s1ap_cause cause,
                                    struct error *error)
{
    struct procedure *procedure =
        e_rab_of(ue, ebi, error)
            ? sim_begin(ue->sim, PROCEDURE_RELEASE_E_RAB, vue_subject(ue, ebi), error)
            : NULL;
    if (!procedure)
        return NULL;
    struct sim_connection *connection = ue->connection;
    struct s1ap_e_rab_causes released = {&(struct s1ap_e_rab_cause){ebi, cause}, 1};
    venb_send_for(connection,
                  &(struct s1ap_pdu){S1AP_E_RAB_RELEASE_INDICATION,
                                     .e_rab_release_indication = {
                                         connection->mme_ue_id, connection->enb_ue_id, released}});
    venb_release_e_rabs(connection, released);
    procedure_end(&(struct procedure *){procedure}, SUCCEEDED);
    sim_settle(ue->sim);
    return procedure;
}

static void not_confirmed(void *control UNUSED, struct timer *timer)
{
    procedure_end(&CONTAINER_OF(timer, struct sim_connection, guard)->procedure,
                  TIMED_OUT("the MME did not answer"));
}

/* 8.2.4 */
struct procedure *sim_modify_e_rab(struct sim_ue *ue, uint8_t ebi, struct error *error)
{
    struct sim_e_rab *old = e_rab_of(ue, ebi, error);
    if (!old)
        return NULL;
    struct sim_connection *connection = old->connection;
    struct sim_e_rab *moved = venb_e_rab_new(connection, ebi, old->peer, old->peer_teid);
    if (!moved)
        return no_procedure(out_of_memory(error));
    connection->procedure = sim_begin(ue->sim, PROCEDURE_MODIFY_E_RAB, vue_subject(ue, ebi), error);
    moved->drb = old->drb;
    venb_e_rab_free(connection->procedure ? old : moved);
    if (!connection->procedure)
        return NULL;

    struct s1ap_e_rab_tunnel tunnel = venb_tunnel(moved), others[E_RAB_IDS];
    size_t count = 0;
    for (struct sim_e_rab *e_rab = connection->e_rabs; e_rab; e_rab = e_rab->next)
        if (e_rab != moved)
            others[count++] = venb_tunnel(e_rab);
    timer_start(&ue->sim->control->wheel, &connection->guard, VENB_GUARD_TIME, not_confirmed);
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_E_RAB_MODIFICATION_INDICATION,
                                                 .e_rab_modification_indication = {
                                                     connection->mme_ue_id,
                                                     connection->enb_ue_id,
                                                     {&tunnel, 1},
                                                     {others, count},
                                                 }});
    return connection->procedure;
}

void venb_on_e_rab_modification_confirm(struct sim_link *link UNUSED,
                                        struct sim_connection *connection,
                                        const struct s1ap_pdu *pdu)
{
    const struct s1ap_e_rab_modification_confirm *confirm = &pdu->e_rab_modification_confirm;
    if (!connection->procedure || connection->procedure->type != PROCEDURE_MODIFY_E_RAB)
        return;
    if (!connection->releasing)
        timer_stop(&connection->guard);
    venb_release_e_rabs(connection, confirm->e_rabs_to_release);
    procedure_end(&connection->procedure, confirm->e_rabs_failed.count
                                              ? venb_refused(confirm->e_rabs_failed.items[0].cause)
                                              : SUCCEEDED);
}
