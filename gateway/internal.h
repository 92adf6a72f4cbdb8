/* What the files of the gateway share. */
#pragma once

#include "gateway/addresses.h"
#include "gateway/gtpu.h"
#include "gateway/packet.h"

enum family { FAMILY_IPV4, FAMILY_IPV6, FAMILIES };

static inline enum family family_of(size_t address_size)
{
    return address_size == 16 ? FAMILY_IPV6 : FAMILY_IPV4;
}

/* The part of an APN's configuration that a session keeps. It has no padding. */
struct network_settings {
    struct prefix pools[FAMILIES];
    struct ip dns[FAMILIES][PCO_SERVERS];
    uint16_t mtu;
};

/* Shared by the sessions that were opened with the same settings. */
struct network {
    struct list node;
    struct network_settings settings;
    struct address_pool *pools[FAMILIES];
    size_t sessions;
};

enum { RECENT_BITS = 12, PATH_BITS = 10 };

struct gateway {
    struct gateway_hooks hooks;
    void *context;
    bool has_host, follows_uplink, met_unknown_extension;
    struct ip address;
    struct gateway_counters counters;
    struct pool sessions, tunnels;
    struct list networks;
    struct path *paths[1 << PATH_BITS]; /* chains, by a hash of their ends */
    struct addresses addresses[FAMILIES];

    /*
     * Recently used tunnels, by a hash of their eNB address and TEID. An Error Indication names
     * only those two. It comes soon after a G-PDU, so this cache saves an index of all tunnels.
     */
    handle recent[1 << RECENT_BITS];

    uint8_t scratch[GATEWAY_DATA_MAX]; /* for a packet that is answered or changed */
};

static inline void drop(struct gateway *gateway, enum drop_reason reason)
{
    gateway->counters.dropped[reason]++;
}

static inline void count_traffic(struct traffic *traffic, size_t size)
{
    traffic->packets++;
    traffic->bytes += size;
}

static inline void gateway_send(struct gateway *gateway, const struct gtpu_route *route,
                                struct bytes header, struct bytes payload)
{
    if (gateway->hooks.send)
        gateway->hooks.send(gateway->context, route, header, payload);
}

/* session.c */
struct tunnel *session_default_tunnel(const struct session *session);
void gateway_free_networks(struct gateway *gateway);

/* path.c */
struct path *path_use(struct gateway *gateway, const struct path_ends *ends); /* or NULL */
void gateway_free_paths(struct gateway *gateway);
struct gtpu_route path_route(const struct gateway *gateway, const struct path *path);

static inline void path_leave(struct path *path)
{
    if (path)
        path->users--;
}

/* Takes note of an uplink packet's route, unless it is a late one from before a handover. */
void path_learn(struct gateway *gateway, struct tunnel *tunnel, const struct gtpu_route *route);

/* An X2 target sends uplink before the path is switched. This undoes what `from` learnt by it. */
void path_hand_over(struct path *from, const struct path *to);

/* downlink.c */
struct tunnel *tunnel_recently_sent_to(const struct gateway *gateway, const struct ip *enb,
                                       uint32_t teid);

/* routing.c */
void tunnel_uplink(struct gateway *gateway, struct tunnel *tunnel, struct bytes data);

/* link.c: the gateway as the UE's neighbour. Each returns false if it did not take the packet. */
bool link_serve_dhcp(struct gateway *gateway, struct session *session, const struct packet *packet);
bool link_serve_ipv6(struct gateway *gateway, struct session *session, const struct packet *packet);
bool link_serve_echo(struct gateway *gateway, struct session *session, const struct packet *packet);
void link_advertise(struct gateway *gateway, struct session *session);
