/* The gateway as a UE's only neighbour: echo, DHCPv4 and neighbour discovery (TS 29.061 11.2). */
#include "gateway/dhcp.h"
#include "gateway/discovery.h"
#include "gateway/internal.h"

static void send_on_default(struct gateway *gateway, struct session *session,
                            const struct writer *packet)
{
    session_downlink(gateway, session, session_default_tunnel(session), written(packet), NULL);
}

bool link_serve_echo(struct gateway *gateway, struct session *session, const struct packet *packet)
{
    struct writer reply = WRITER_ON(gateway->scratch);
    if (!echo_answer(packet, &reply))
        return false;
    session_downlink(gateway, session, NULL, written(&reply), NULL);
    return true;
}

/* The lease lasts as long as the session. An address outside the pool gets no subnet. */
static struct dhcp lease_of(const struct session *session)
{
    const struct network *network = session->network;
    const struct address_pool *pool = network->pools[FAMILY_IPV4];
    const struct ip *dns = network->settings.dns[FAMILY_IPV4];
    bool in_pool = pool && session->ipv4 - pool->first < pool->size;
    uint32_t server = pool ? ipv4_number(&pool->gateway) : session->ipv4 ^ 1;
    return (struct dhcp){.yours = session->ipv4,
                         .server = server,
                         .router = server,
                         .lease = UINT32_MAX,
                         .mask = in_pool ? ~(UINT32_MAX >> pool->length) : UINT32_MAX,
                         .dns = {ipv4_number(&dns[0]), ipv4_number(&dns[1])},
                         .mtu = network->settings.mtu};
}

/* Even a UE that did not ask for DHCP is answered: a modem may relay its computer's requests. */
bool link_serve_dhcp(struct gateway *gateway, struct session *session, const struct packet *packet)
{
    struct dhcp request, reply;
    if (packet->protocol != PROTOCOL_UDP || !session->ipv4 || !dhcp_parse(packet, &request))
        return false;
    struct dhcp lease = lease_of(session);
    uint32_t destination = ipv4_number(&packet->destination);
    if (destination != UINT32_MAX && destination != lease.server)
        return false;
    if (dhcp_answer(&request, &lease, &reply)) {
        uint8_t buffer[DHCP_MAX];
        struct writer out = WRITER_ON(buffer);
        dhcp_write(&out, &reply);
        send_on_default(gateway, session, &out);
    }
    return true;
}

/* The router's link-local address: fe80::1, or fe80::2 if the UE's interface identifier is 1. */
static struct ip router_of(const struct session *session)
{
    return ipv6_of(LINK_LOCAL_PREFIX, session->interface_id == 1 ? 2 : 1);
}

void link_advertise(struct gateway *gateway, struct session *session)
{
    const struct network_settings *settings = &session->network->settings;
    const struct ip *dns = settings->dns[FAMILY_IPV6];
    struct advertisement advertisement = {session->ipv6_prefix, settings->mtu, {dns[0], dns[1]}};
    struct ip router = router_of(session);
    uint8_t buffer[DISCOVERY_MAX];
    struct writer out = WRITER_ON(buffer);
    router_advertisement_write(&out, &router, &advertisement);
    session->advertised = true;
    session->advertisement_age = 0;
    send_on_default(gateway, session, &out);
}

/*
 * The router's lifetime is 18.2 hours, and all else that a UE is given lasts for ever. TS 29.061
 * 11.2.1.3.4 has advertisements 4.5 to 6 hours apart. A UE is woken for one only near the end.
 */
enum {
    AGE_DUE = HOURS(5) / ADVERTISEMENT_ROUND,
    AGE_URGENT = HOURS(17) / ADVERTISEMENT_ROUND,
};

bool gateway_age_advertisements(struct gateway *gateway, uint32_t *cursor, size_t max)
{
    for (struct session *session; max > 0 && (session = pool_next(&gateway->sessions, cursor));
         max--) {
        if (!session->ipv6_prefix)
            continue;
        session->advertisement_age += session->advertisement_age <= AGE_URGENT;
        if (session->advertisement_age < AGE_DUE)
            continue;
        session->advertised = false;
        if (gateway->hooks.advertisement_due)
            gateway->hooks.advertisement_due(gateway->context, session,
                                             session->advertisement_age == AGE_URGENT);
    }
    return max == 0;
}

static void serve_neighbour(struct gateway *gateway, struct session *session,
                            const struct ip *asker, const struct ip *target)
{
    struct ip router = router_of(session), global = session_gateway_address(session, 16);
    /* Any other target is duplicate address detection, which succeeds if nobody answers. */
    if (!ip_equal(target, &router) && !ip_equal(target, &global))
        return;
    uint8_t buffer[DISCOVERY_MAX];
    struct writer out = WRITER_ON(buffer);
    neighbour_advertisement_write(&out, target, asker, true);
    send_on_default(gateway, session, &out);
}

bool link_serve_ipv6(struct gateway *gateway, struct session *session, const struct packet *packet)
{
    struct ip target, router = router_of(session);
    if (router_solicitation_parse(packet))
        link_advertise(gateway, session);
    else if (neighbour_solicitation_parse(packet, &target))
        serve_neighbour(gateway, session, &packet->source, &target);
    else
        return ip_equal(&packet->destination, &router) && link_serve_echo(gateway, session, packet);
    return true;
}
