/* The eNBs' end of S1-U: TS 29.281. */
#include "gateway/gtpu.h"
#include "sim/enb/enb.h"
#include "sim/ue/ue.h"

struct sim_e_rab *venb_e_rab(const struct sim_connection *connection, uint8_t id)
{
    struct sim_e_rab *e_rab = connection->e_rabs;
    while (e_rab && e_rab->id != id)
        e_rab = e_rab->next;
    return e_rab;
}

struct sim_e_rab *sim_ue_e_rab(const struct sim_ue *ue, uint8_t ebi)
{
    return ue->connection ? venb_e_rab(ue->connection, ebi) : NULL;
}

struct sim_e_rab *venb_e_rab_new(struct sim_connection *connection, uint8_t id, struct ip peer,
                                 uint32_t peer_teid)
{
    struct sim_e_rab *e_rab = pool_take(&venb_sim(connection)->e_rabs);
    if (!e_rab)
        return NULL;
    /* TS 36.508 4.8.2 gives EPS bearer N + 4 the radio bearer N. */
    *e_rab = (struct sim_e_rab){connection->e_rabs, connection, peer_teid, peer, id, id - 4, false};
    return connection->e_rabs = e_rab;
}

void venb_e_rab_free(struct sim_e_rab *e_rab)
{
    struct sim_e_rab **place = &e_rab->connection->e_rabs;
    while (*place != e_rab)
        place = &(*place)->next;
    *place = e_rab->next;
    pool_give(&venb_sim(e_rab->connection)->e_rabs, e_rab);
}

struct s1ap_e_rab_tunnel venb_tunnel(const struct sim_e_rab *e_rab)
{
    struct ip own = venb_sim(e_rab->connection)->config.gtpu_address;
    return (struct s1ap_e_rab_tunnel){e_rab->id, s1ap_address_of(own), pool_handle(e_rab)};
}

struct ip venb_peer_address(const struct sim *sim, const struct s1ap_address *address)
{
    bool ipv6 = sim->config.gtpu_address.size == 16 ? address->ipv6.size : !address->ipv4.size;
    return ipv6 ? address->ipv6 : address->ipv4;
}

static void send_datagram(const struct sim *sim, const struct endpoint *to, struct bytes header,
                          struct bytes payload)
{
    if (sim->hooks.send_gtpu)
        sim->hooks.send_gtpu(sim->hooks.context, to, header, payload);
}

static struct endpoint gateway_at(const struct sim *sim, struct ip ip)
{
    return (struct endpoint){ip,
                             sim->config.gtpu_peer_port ? sim->config.gtpu_peer_port : GTPU_PORT};
}

void venb_send_packet(const struct sim_e_rab *e_rab, struct bytes packet)
{
    const struct sim *sim = venb_sim(e_rab->connection);
    struct endpoint to = gateway_at(sim, e_rab->peer);
    uint8_t header[GTPU_HEADER];
    struct writer out = WRITER_ON(header);
    gtpu_write_g_pdu_header(&out, e_rab->peer_teid, packet.size);
    send_datagram(sim, &to, written(&out), packet);
}

/* What reaches the source of a handover is forwarded to the UE's new cell. */
static void deliver(const struct sim *sim, const struct sim_e_rab *e_rab, struct bytes packet)
{
    const struct sim_connection *connection = e_rab->connection;
    struct sim_ue *ue =
        connection->handed_over ? sim_find_ue(sim, connection->imsi) : connection->ue;
    if (ue && ue->connection)
        vue_receive_packet(ue, e_rab->id, packet, false);
}

void sim_receive_gtpu(struct sim *sim, const struct endpoint *from, struct bytes datagram)
{
    struct gtpu_message message;
    if (!gtpu_decode(datagram, &message))
        return;
    const struct sim_e_rab *e_rab = pool_find(&sim->e_rabs, message.teid);
    uint8_t answer[GTPU_SIGNALLING_MAX];
    struct writer out = WRITER_ON(answer);
    struct endpoint to = *from;
    if (message.unknown_extension) {
        if (message.type == GTPU_G_PDU || message.type == GTPU_ECHO_REQUEST)
            gtpu_write_supported_extensions(&out);
        to = gateway_at(sim, from->ip);
    } else if (message.type == GTPU_ECHO_REQUEST) {
        gtpu_write_echo_response(&out, message.sequence);
    } else if (message.type == GTPU_END_MARKER && e_rab) {
        e_rab->connection->link->enb->end_markers++;
    } else if (message.type == GTPU_G_PDU && e_rab) {
        deliver(sim, e_rab, message.payload);
    } else if (message.type == GTPU_G_PDU && message.teid) {
        gtpu_write_error_indication(&out, message.teid, &sim->config.gtpu_address, from->port);
        to = gateway_at(sim, from->ip);
    }
    if (out.size)
        send_datagram(sim, &to, written(&out), (struct bytes){0});
    sim_settle(sim);
}
