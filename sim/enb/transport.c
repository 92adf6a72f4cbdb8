/* NAS transport, paging and the UE's capability: TS 36.413 8.5, 8.6 and 8.9. */
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

/* TS 24.301 5.3.1.1: inside its TAI list a UE gives its S-TMSI, and outside it its GUMMEI. */
static void send_initial(struct sim_connection *connection, struct bytes nas_pdu)
{
    const struct sim_enb *enb = connection->link->enb;
    const struct sim_ue *ue = connection->ue;
    struct guti guti = ue ? ue->guti : (struct guti){0};
    bool known = ue && ue->has_guti && !ue->rebalancing, in_list = known && vue_is_in_tai_list(ue);
    struct s1ap_s_tmsi s_tmsi = {guti.mme_code, guti.m_tmsi};
    struct s1ap_gummei gummei = {guti.plmn, guti.mme_group, guti.mme_code};
    connection->announced = true;
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_INITIAL_UE_MESSAGE,
                                                 .initial_ue_message = {
                                                     .enb_ue_id = connection->enb_ue_id,
                                                     .nas_pdu = nas_pdu,
                                                     .tai = venb_tai(connection),
                                                     .ecgi = venb_ecgi(enb),
                                                     .rrc_cause = connection->rrc_cause,
                                                     .s_tmsi = in_list ? &s_tmsi : NULL,
                                                     .gummei = known && !in_list ? &gummei : NULL,
                                                 }});
}

void venb_uplink_nas(struct sim_connection *connection, struct bytes pdu)
{
    const struct sim_enb *enb = connection->link->enb;
    if (!connection->announced)
        send_initial(connection, pdu);
    else if (!connection->has_mme_ue_id)
        bytes_keep(&connection->early, pdu);
    else
        venb_send_for(connection,
                      &(struct s1ap_pdu){S1AP_UPLINK_NAS_TRANSPORT, .uplink_nas_transport = {
                                                                        connection->mme_ue_id,
                                                                        connection->enb_ue_id,
                                                                        pdu,
                                                                        venb_ecgi(enb),
                                                                        venb_tai(connection),
                                                                    }});
}

void venb_send_capability(struct sim_connection *connection)
{
    struct bytes capability = radio_enquire_capability(connection);
    if (capability.size)
        venb_send_for(connection, &(struct s1ap_pdu){S1AP_UE_CAPABILITY_INFO_INDICATION,
                                                     .ue_capability_info_indication = {
                                                         connection->mme_ue_id,
                                                         connection->enb_ue_id,
                                                         capability,
                                                     }});
}

static void not_delivered(struct sim_connection *connection, struct bytes nas_pdu)
{
    struct s1ap_cause cause = S1AP_CAUSE(RADIO_NETWORK, RADIO_CONNECTION_WITH_UE_LOST);
    if (connection->handed_over)
        cause = connection->releasing
                    ? S1AP_CAUSE(RADIO_NETWORK, S1_INTRA_SYSTEM_HANDOVER_TRIGGERED)
                    : S1AP_CAUSE(RADIO_NETWORK, X2_HANDOVER_TRIGGERED);
    else if (connection->ue)
        cause = S1AP_CAUSE(RADIO_NETWORK, FAILURE_IN_RADIO_INTERFACE_PROCEDURE);
    venb_send_for(connection, &(struct s1ap_pdu){S1AP_NAS_NON_DELIVERY_INDICATION,
                                                 .nas_non_delivery_indication = {
                                                     connection->mme_ue_id,
                                                     connection->enb_ue_id,
                                                     nas_pdu,
                                                     cause,
                                                 }});
    if (!connection->ue && !connection->handed_over)
        venb_request_release(connection, cause);
}

void venb_on_downlink_nas(struct sim_link *link UNUSED, struct sim_connection *connection,
                          const struct s1ap_pdu *pdu)
{
    const struct s1ap_downlink_nas_transport *transport = &pdu->downlink_nas_transport;
    venb_store_settings(connection,
                        (struct venb_settings_ies){.restrictions = transport->restrictions,
                                                   .profile_id = transport->subscriber_profile_id});
    if (transport->ue_capability_requested)
        venb_send_capability(connection);
    if (!radio_deliver_nas(connection, transport->nas_pdu))
        not_delivered(connection, transport->nas_pdu);
    else if (transport->delivery_ack_requested)
        venb_send_for(connection,
                      &(struct s1ap_pdu){S1AP_NAS_DELIVERY_INDICATION,
                                         .nas_delivery_indication = {connection->mme_ue_id,
                                                                     connection->enb_ue_id}});
}

/* 8.3.9 */
void venb_on_connection_establishment(struct sim_link *link UNUSED,
                                      struct sim_connection *connection, const struct s1ap_pdu *pdu)
{
    if (!pdu->connection_establishment_indication.ue_radio_capability.data)
        venb_send_capability(connection);
}

void sim_fail_delivery(struct sim_ue *ue, uint8_t count)
{
    ue->undeliverable = count;
}

struct sim_ue *venb_paged_ue(const struct sim_link *link, const struct s1ap_pdu *paging)
{
    const struct sim *sim = link->enb->sim;
    struct s1ap_paging_id id = paging->paging.ue_paging_id;
    struct sim_ue *ue = id.s_tmsi ? vue_by_s_tmsi(sim, id.s_tmsi->mme_code, id.s_tmsi->m_tmsi)
                        : id.imsi ? sim_find_ue(sim, *id.imsi)
                                  : NULL;
    return ue && ue->cell == pool_handle(link->enb) ? ue : NULL;
}

void venb_on_paging(struct sim_link *link, struct sim_connection *connection UNUSED,
                    const struct s1ap_pdu *pdu)
{
    const struct s1ap_paging *paging = &pdu->paging;
    struct sim_ue *ue = venb_paged_ue(link, pdu);
    link->enb->pagings++;
    if (!ue)
        return;
    for (size_t i = 0; i < paging->tais.count; i++)
        if (vue_listens_in(ue, paging->tais.items[i]) ||
            venb_has_fault(link, ENB_FAULT_PAGES_EVERYWHERE)) {
            radio_page(ue, paging->cn_domain, paging->ue_paging_id.imsi);
            return;
        }
}
