/* Initial Context Setup, UE Context Modification and radio capability match: TS 36.413 8.3. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

static void fail(struct sim_connection *connection, enum s1ap_message type, struct s1ap_cause cause)
{
    struct s1ap_ue_failure failure = {connection->mme_ue_id, connection->enb_ue_id, cause, NULL};
    venb_send_for(connection, &(struct s1ap_pdu){type, .initial_context_setup_failure = failure});
}

/* The bitmap of 9.2.1.40 starts at algorithm 1, since every UE has the null algorithm. */
static bool allows_one_of(uint8_t allowed, uint16_t bitmap)
{
    for (unsigned algorithm = 1; algorithm < 8; algorithm++)
        if (allowed >> algorithm & bitmap >> (16 - algorithm) & 1)
            return true;
    return allowed & 1;
}

bool venb_shares_algorithms(const struct sim_link *link, struct s1ap_security_capabilities of_ue)
{
    const struct sim_enb_options *options = &link->enb->options;
    return (allows_one_of(options->eea, of_ue.encryption) &&
            allows_one_of(options->eia, of_ue.integrity)) ||
           venb_has_fault(link, ENB_FAULT_IGNORES_ALGORITHMS);
}

/* 8.3.1.2 */
void venb_on_context_setup(struct sim_link *link, struct sim_connection *connection,
                           const struct s1ap_pdu *pdu)
{
    const struct s1ap_initial_context_setup_request *request = &pdu->initial_context_setup_request;
    if (connection->has_context) {
        fail(connection, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
             S1AP_CAUSE(PROTOCOL, MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE));
        return;
    }
    if (!venb_shares_algorithms(link, request->security_capabilities)) {
        fail(connection, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
             S1AP_CAUSE(RADIO_NETWORK, ALGORITHMS_NOT_SUPPORTED));
        return;
    }
    if (!radio_start_security(connection, request->security_key)) {
        fail(connection, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
             S1AP_CAUSE(RADIO_NETWORK, FAILURE_IN_RADIO_INTERFACE_PROCEDURE));
        venb_await_release(connection);
        return;
    }
    if (!request->ue_radio_capability.data)
        venb_send_capability(connection);

    struct e_rab_results results;
    struct s1ap_cause cause;
    if (!venb_admit_first(connection, request->e_rabs, &results, &cause)) {
        fail(connection, S1AP_INITIAL_CONTEXT_SETUP_FAILURE, cause);
        return;
    }
    connection->has_context = true;
    connection->algorithms = request->security_capabilities;
    connection->up_ciot = request->up_ciot_supported;
    venb_store_settings(connection, (struct venb_settings_ies){request->restrictions,
                                                               request->subscriber_profile_id,
                                                               .trace = request->trace});
    struct s1ap_pdu response = {
        S1AP_INITIAL_CONTEXT_SETUP_RESPONSE,
        .initial_context_setup_response = {connection->mme_ue_id,
                                           connection->enb_ue_id,
                                           {results.admitted, results.admitted_count},
                                           {results.failed, results.failed_count}}};
    venb_respond(connection, &response, results.nas_pdus, results.admitted_count);
    if (connection->ue)
        vue_user_plane_established(connection->ue);
    if (request->cs_fallback)
        radio_fall_back(connection);
}

/* 8.3.4 */
void venb_on_context_modification(struct sim_link *link UNUSED, struct sim_connection *connection,
                                  const struct s1ap_pdu *pdu)
{
    const struct s1ap_ue_context_modification_request *request =
        &pdu->ue_context_modification_request;
    if (request->cs_fallback && (request->security_key.data || request->security_capabilities)) {
        fail(connection, S1AP_UE_CONTEXT_MODIFICATION_FAILURE,
             S1AP_CAUSE(PROTOCOL, SEMANTIC_ERROR));
        return;
    }
    if (venb_is_handing_over(connection)) { /* for a new key, TS 33.401 7.2.10 demands this */
        fail(connection, S1AP_UE_CONTEXT_MODIFICATION_FAILURE, venb_handover_cause(connection));
        return;
    }
    if (request->security_key.data && !radio_change_key(connection, request->security_key)) {
        struct s1ap_cause cause = S1AP_CAUSE(RADIO_NETWORK, FAILURE_IN_RADIO_INTERFACE_PROCEDURE);
        fail(connection, S1AP_UE_CONTEXT_MODIFICATION_FAILURE, cause);
        venb_request_release(connection, cause);
        return;
    }
    if (request->security_capabilities)
        connection->algorithms = *request->security_capabilities;
    venb_store_settings(connection,
                        (struct venb_settings_ies){.profile_id = request->subscriber_profile_id});
    venb_send_for(connection,
                  &(struct s1ap_pdu){S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
                                     .ue_context_modification_response = {connection->mme_ue_id,
                                                                          connection->enb_ue_id}});
    if (request->cs_fallback)
        radio_fall_back(connection);
}

/* 8.3.5 */
void venb_on_capability_match(struct sim_link *link, struct sim_connection *connection,
                              const struct s1ap_pdu *pdu)
{
    const struct sim_enb_options *options = &link->enb->options;
    struct s1ap_capability_match_response response = {
        connection->mme_ue_id, connection->enb_ue_id,
        .voice_support = options->voice_support && !options->nb_iot ? S1AP_VOICE_SUPPORTED
                                                                    : S1AP_VOICE_NOT_SUPPORTED};
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_UE_RADIO_CAPABILITY_MATCH_RESPONSE,
                                                 .ue_radio_capability_match_response = response});
    if (!pdu->ue_radio_capability_match_request.ue_radio_capability.data) /* TS 23.401 5.3.14 */
        venb_send_capability(connection);
}
