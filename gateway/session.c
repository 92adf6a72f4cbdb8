/* Opening and closing sessions and tunnels. */
#include <stdlib.h>

#include "gateway/discovery.h"
#include "gateway/internal.h"

/* Up to this many networks are kept without sessions, for the next attach to reuse. */
enum { IDLE_NETWORKS_MAX = 32 };

/* Each UE is alone on its link with the router (identifier 1), so all can use the same one. */
enum { USUAL_INTERFACE_ID = 2 };

static void network_free(struct gateway *gateway, struct network *network)
{
    for (size_t family = 0; family < FAMILIES; family++)
        addresses_leave_pool(&gateway->addresses[family], network->pools[family]);
    list_remove(&network->node);
    free(network);
}

static void free_idle_networks(struct gateway *gateway, size_t kept)
{
    size_t idle = 0;
    LIST_EACH(struct network, network, &gateway->networks, node)
        idle += !network->sessions;
    LIST_EACH(struct network, network, &gateway->networks, node)
        if (!network->sessions && idle-- > kept)
            network_free(gateway, network);
}

void gateway_free_networks(struct gateway *gateway)
{
    free_idle_networks(gateway, 0);
}

static struct network *network_new(struct gateway *gateway, const struct network_settings *settings)
{
    free_idle_networks(gateway, IDLE_NETWORKS_MAX);
    struct network *network = calloc(1, sizeof *network);
    if (!network)
        return NULL;
    network->settings = *settings;
    for (size_t family = 0; family < FAMILIES; family++) {
        const struct prefix *prefix = &settings->pools[family];
        if (!prefix->ip.size)
            continue;
        network->pools[family] = addresses_use_pool(&gateway->addresses[family], prefix);
        if (!network->pools[family]) {
            network_free(gateway, network);
            return NULL;
        }
    }
    list_append(&gateway->networks, &network->node);
    return network;
}

/* Leaves the unused octets zero, so that settings can be compared as octets. */
static void copy_ip(struct ip *to, const struct ip *from, size_t size)
{
    if (from->size != size)
        return;
    to->size = size;
    memcpy(to->octets, from->octets, size);
}

static void copy_pool(struct prefix *to, const struct prefix *from, size_t size)
{
    copy_ip(&to->ip, &from->ip, size);
    to->length = to->ip.size ? from->length : 0;
}

static struct network *network_for(struct gateway *gateway, const struct session_request *request)
{
    struct network_settings settings = {0};
    if (request->kind == SESSION_IP) {
        copy_pool(&settings.pools[FAMILY_IPV4], &request->ipv4_pool, 4);
        copy_pool(&settings.pools[FAMILY_IPV6], &request->ipv6_pool, 16);
    }
    for (size_t i = 0; request->settings && i < PCO_SERVERS; i++) {
        copy_ip(&settings.dns[FAMILY_IPV4][i], &request->settings->dns_ipv4[i], 4);
        copy_ip(&settings.dns[FAMILY_IPV6][i], &request->settings->dns_ipv6[i], 16);
    }
    settings.mtu = request->settings ? request->settings->ipv4_mtu : 0;
    LIST_EACH(struct network, network, &gateway->networks, node)
        if (memcmp(&network->settings, &settings, sizeof settings) == 0)
            return network;
    return network_new(gateway, &settings);
}

static enum session_refusal take_addresses(struct gateway *gateway, struct session *session,
                                           const struct session_request *request)
{
    struct address_pool *const *pools = session->network->pools;
    uint64_t key = request->static_ipv4.size == 4 ? address_key(&request->static_ipv4) : 0;
    enum session_refusal refusal =
        addresses_take(&gateway->addresses[FAMILY_IPV4], pools[FAMILY_IPV4], session, &key);
    if (refusal)
        return refusal;
    session->ipv4 = key;

    key = request->static_ipv6.size == 16 ? address_key(&request->static_ipv6) : 0;
    uint64_t interface_id = key ? ipv6_interface_id(&request->static_ipv6) : 0;
    refusal = addresses_take(&gateway->addresses[FAMILY_IPV6], pools[FAMILY_IPV6], session, &key);
    if (refusal || !key)
        return refusal;
    session->ipv6_prefix = key;
    session->interface_id = interface_id ? interface_id : USUAL_INTERFACE_ID;
    session->interface_id_seen = session->interface_id;
    return SESSION_OPENED;
}

struct session *session_open(struct gateway *gateway, const struct session_request *request,
                             enum session_refusal *why)
{
    enum session_refusal refusal = SESSION_NO_MEMORY;
    struct network *network = network_for(gateway, request);
    struct session *session = network ? pool_take(&gateway->sessions) : NULL;
    if (session) {
        *session = (struct session){.owner = request->owner,
                                    .network = network,
                                    .kind = request->kind,
                                    .dhcp = request->dhcp};
        network->sessions++;
        gateway->counters.sessions++;
        refusal = request->kind == SESSION_IP ? take_addresses(gateway, session, request)
                                              : SESSION_OPENED;
    }
    if (why)
        *why = refusal;
    if (!refusal)
        return session;
    session_close(gateway, session);
    return NULL;
}

void session_close(struct gateway *gateway, struct session *session)
{
    if (!session)
        return;
    session_discard(gateway, session);
    while (session->tunnels)
        tunnel_close(gateway, session->tunnels);
    struct network *network = session->network;
    addresses_give(&gateway->addresses[FAMILY_IPV4], network->pools[FAMILY_IPV4], session->ipv4);
    addresses_give(&gateway->addresses[FAMILY_IPV6], network->pools[FAMILY_IPV6],
                   session->ipv6_prefix);
    network->sessions--;
    gateway->counters.sessions--;
    pool_give(&gateway->sessions, session);
}

struct ip session_ipv4(const struct session *session)
{
    return session->ipv4 ? ipv4_of(session->ipv4) : (struct ip){0};
}

struct ip session_ipv6(const struct session *session)
{
    return session->ipv6_prefix ? ipv6_of(session->ipv6_prefix, session->interface_id)
                                : (struct ip){0};
}

struct ip session_ipv6_in_use(const struct session *session)
{
    return session->ipv6_prefix ? ipv6_of(session->ipv6_prefix, session->interface_id_seen)
                                : (struct ip){0};
}

struct ip session_ipv6_reachable(const struct session *session)
{
    return session->ipv6_prefix && !session->sent_from_prefix
               ? ipv6_of(LINK_LOCAL_PREFIX, session->interface_id)
               : session_ipv6_in_use(session);
}

struct ip session_gateway_address(const struct session *session, size_t size)
{
    const struct address_pool *pool = session->network->pools[family_of(size)];
    return pool ? pool->gateway : (struct ip){0};
}

bool gateway_reserve(struct gateway *gateway, const struct ip *address)
{
    return !address->size ||
           addresses_reserve(&gateway->addresses[family_of(address->size)], address_key(address));
}

void gateway_unreserve(struct gateway *gateway, const struct ip *address)
{
    if (address->size)
        addresses_unreserve(&gateway->addresses[family_of(address->size)], address_key(address));
}

struct pool_usage gateway_pool_usage(const struct gateway *gateway, const struct prefix *pool)
{
    if (!pool->ip.size)
        return (struct pool_usage){0};
    return addresses_usage(&gateway->addresses[family_of(pool->ip.size)], pool);
}

struct tunnel *tunnel_open(struct gateway *gateway, struct session *session, uint8_t ebi,
                           bool is_default)
{
    struct tunnel *tunnel = pool_take(&gateway->tunnels), **end = &session->tunnels;
    if (!tunnel)
        return NULL;
    tunnel->session = session;
    tunnel->ebi = ebi;
    tunnel->is_default = is_default;
    while (*end)
        end = &(*end)->next;
    *end = tunnel;
    gateway->counters.tunnels++;
    return tunnel;
}

void tunnel_close(struct gateway *gateway, struct tunnel *tunnel)
{
    if (!tunnel)
        return;
    struct session *session = tunnel->session;
    struct tunnel **link = &session->tunnels;
    while (*link != tunnel)
        link = &(*link)->next;
    *link = tunnel->next;
    tunnel_disconnect(tunnel);
    free(tunnel->filters);
    pool_give(&gateway->tunnels, tunnel);
    gateway->counters.tunnels--;
    if (session->backlog && !session->control_plane)
        session_flush(gateway, session);
}

struct tunnel *tunnel_find(const struct gateway *gateway, uint32_t teid)
{
    return pool_find(&gateway->tunnels, teid);
}

struct tunnel *session_default_tunnel(const struct session *session)
{
    struct tunnel *tunnel = session->tunnels;
    while (tunnel && !tunnel->is_default)
        tunnel = tunnel->next;
    return tunnel;
}

bool tunnel_set_filters(struct tunnel *tunnel, struct bytes filters)
{
    uint8_t *copy = NULL;
    if (filters.size) {
        if (filters.size > UINT16_MAX || !(copy = malloc(filters.size)))
            return false;
        memcpy(copy, filters.data, filters.size);
    }
    free(tunnel->filters);
    tunnel->filters = copy;
    tunnel->filters_size = filters.size;
    return true;
}
