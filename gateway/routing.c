/* Where an IP packet goes: to a UE, to the gateway itself, or to the host. */
#include "gateway/discovery.h"
#include "gateway/internal.h"

static void to_other_ue(struct gateway *gateway, struct session *session,
                        const struct packet *packet, struct bytes data)
{
    struct writer copy = WRITER_ON(gateway->scratch);
    write_bytes(&copy, data);
    if (packet->hop_limit <= 1 || copy.failed) {
        drop(gateway, copy.failed ? DROP_TOO_LARGE : DROP_HOP_LIMIT);
        return;
    }
    packet_count_hop(copy.data);
    session_downlink(gateway, session, NULL, written(&copy), NULL);
}

static void route(struct gateway *gateway, struct session *from, const struct packet *packet,
                  struct bytes data)
{
    const struct ip *destination = &packet->destination;
    enum family family = family_of(destination->size);
    bool is_gateway;
    struct session *to = addresses_find(&gateway->addresses[family], destination, &is_gateway);
    /* With overlapping pools, a UE may hold the sender's gateway address. The gateway wins. */
    const struct address_pool *own = from->network->pools[family];
    if (to && own && ip_equal(&own->gateway, destination))
        is_gateway = true;

    if (to && !is_gateway)
        to_other_ue(gateway, to, packet, data);
    else if (is_gateway && link_serve_echo(gateway, from, packet))
        return;
    else if (gateway->has_host)
        gateway->hooks.to_host(gateway->context, data);
    else
        drop(gateway, DROP_NO_ROUTE);
}

static void uplink_ipv4(struct gateway *gateway, struct session *session,
                        const struct packet *packet, struct bytes data)
{
    enum { FIRST_MULTICAST_OCTET = 224 };
    uint32_t source = ipv4_number(&packet->source);
    bool is_own = session->ipv4 && source == session->ipv4;
    if ((is_own || source == 0) && link_serve_dhcp(gateway, session, packet))
        return;
    if (!is_own)
        drop(gateway, DROP_FOREIGN_SOURCE);
    else if (packet->destination.octets[0] >= FIRST_MULTICAST_OCTET)
        drop(gateway, DROP_NO_ROUTE);
    else
        route(gateway, session, packet, data);
}

static void uplink_ipv6(struct gateway *gateway, struct session *session,
                        const struct packet *packet, struct bytes data)
{
    uint64_t prefix = ipv6_prefix(&packet->source);
    bool from_link = prefix == LINK_LOCAL_PREFIX || ip_is_unspecified(&packet->source);
    if (!session->ipv6_prefix || (prefix != session->ipv6_prefix && !from_link)) {
        drop(gateway, DROP_FOREIGN_SOURCE);
        return;
    }
    if (!from_link) {
        session->interface_id_seen = ipv6_interface_id(&packet->source);
        session->sent_from_prefix = true;
    }
    bool to_link = packet->destination.octets[0] == 0xff ||
                   ipv6_prefix(&packet->destination) == LINK_LOCAL_PREFIX;
    if (packet->protocol == PROTOCOL_ICMPV6 && link_serve_ipv6(gateway, session, packet))
        return;
    if (from_link || to_link)
        drop(gateway, DROP_NO_ROUTE);
    else
        route(gateway, session, packet, data);
}

void tunnel_uplink(struct gateway *gateway, struct tunnel *tunnel, struct bytes data)
{
    struct session *session = tunnel->session;
    count_traffic(&tunnel->traffic[UPLINK], data.size);
    count_traffic(&gateway->counters.traffic[UPLINK], data.size);
    if (session->watched && gateway->hooks.uplink_seen &&
        gateway->hooks.uplink_seen(gateway->context, tunnel, data))
        return;

    struct packet packet;
    if (session->kind != SESSION_IP)
        drop(gateway, DROP_NO_ROUTE);
    else if (!packet_parse(data, &packet))
        drop(gateway, DROP_MALFORMED_PACKET);
    else if (packet.source.size == 4)
        uplink_ipv4(gateway, session, &packet, data);
    else
        uplink_ipv6(gateway, session, &packet, data);
}

void session_uplink(struct gateway *gateway, struct session *session, struct bytes data)
{
    struct tunnel *tunnel = session_default_tunnel(session);
    if (tunnel)
        tunnel_uplink(gateway, tunnel, data);
    else
        drop(gateway, DROP_NO_BEARER);
}

void gateway_from_host(struct gateway *gateway, struct bytes data)
{
    struct packet packet;
    if (!packet_parse(data, &packet)) {
        drop(gateway, DROP_MALFORMED_PACKET);
        return;
    }
    bool is_gateway;
    struct session *session = addresses_find(
        &gateway->addresses[family_of(packet.destination.size)], &packet.destination, &is_gateway);
    if (session)
        session_downlink(gateway, session, NULL, data, NULL);
    else
        drop(gateway, DROP_NO_ROUTE);
}
