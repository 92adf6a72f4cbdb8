/*
 * The built-in S-GW and P-GW. It does no I/O and reads no clock. The MME calls it in place of S11:
 * a session is a PDN connection, and a tunnel is one of its bearers. Callers may read the fields
 * of both, and change them only through these functions.
 */
#pragma once

#include "gateway/gtpu.h"
#include "lib/base/pool.h"
#include "lib/base/usec.h"
#include "nas/pco.h"

struct gateway;

enum session_kind { SESSION_IP, SESSION_NON_IP, SESSION_ETHERNET };

struct session {
    handle owner;
    uint32_t ipv4;         /* 0 for none */
    uint64_t ipv6_prefix;  /* the /64; 0 for none */
    uint64_t interface_id; /* for the PDN address IE */
    uint64_t interface_id_seen;
    struct network *network;
    struct tunnel *tunnels;
    struct backlog *backlog;   /* NULL unless downlink data waits */
    uint8_t kind;              /* enum session_kind */
    uint8_t advertisement_age; /* in rounds of gateway_age_advertisements */
    bool dhcp, control_plane, watched, advertised;
    bool sent_from_prefix; /* while false, interface_id_seen is only a guess */
};

struct traffic {
    uint64_t packets, bytes;
};

/* eNBs behind different NATs may signal the same address, so `s1_peer` tells them apart. */
struct path_ends {
    struct ip gateway; /* the S1-U address that the eNB was told */
    struct ip enb;     /* the one that it signalled */
    struct ip s1_peer; /* where its S1AP comes from */
};

/* Shared by the tunnels between the same ends. */
struct path {
    struct path *next;
    struct path_ends ends;
    struct ip local;                       /* where uplink arrives; at first, ends.gateway */
    struct endpoint source, former_source; /* of uplink; none before the first */
    uint32_t users;
    bool judged; /* its first uplink has shown whether there is a NAT */
};

struct tunnel {
    struct session *session;
    struct tunnel *next;       /* of the same session */
    struct traffic traffic[2]; /* by enum direction; the control plane's counts too */
    uint8_t *filters;
    struct path *path;        /* NULL while disconnected */
    struct path *former_path; /* before a handover, or NULL */
    uint32_t enb_teid;
    uint16_t filters_size;
    uint8_t ebi : 4;
    bool is_default : 1;
    bool pending : 1; /* the UE has not accepted the bearer, so it gets no downlink; then flush */
};

/* Any hook may be NULL. Octets are valid only during the call. */
struct gateway_hooks {
    /* One GTP-U datagram: `header`, then `payload`. It must not call the gateway. */
    void (*send)(void *context, const struct gtpu_route *route, struct bytes header,
                 struct bytes payload);

    /* An IP packet that is for neither a UE nor the gateway. It must not call the gateway. */
    void (*to_host)(void *context, struct bytes packet);

    /* The first packet has been buffered for a session that cannot be reached: time to page. */
    void (*data_waits)(void *context, struct session *session);

    /* Sends downlink data over NAS. If it returns false (an idle UE), the data is buffered. */
    bool (*to_control_plane)(void *context, struct session *session, struct bytes data);

    /* The eNB does not know this tunnel, which is still connected (TS 23.007 21.7). */
    void (*error_indication)(void *context, struct tunnel *tunnel);

    /*
     * Uplink data of a watched session, before its source address is checked. Returning true
     * consumes it. This hook and to_control_plane may close the session only if they return true.
     */
    bool (*uplink_seen)(void *context, struct tunnel *tunnel, struct bytes data);

    /* Once for a path: its uplink comes from `source`, which is not what the eNB signalled. */
    void (*behind_nat)(void *context, struct tunnel *tunnel, const struct endpoint *source);

    /* The first message that is discarded for an extension header (TS 29.281 5.2.1). */
    void (*unknown_extension)(void *context, const struct endpoint *source, uint8_t type);

    /* session_flush would renew the router's lifetime. If `urgent`, that is about to end. */
    void (*advertisement_due)(void *context, struct session *session, bool urgent);
};

/* NULL when out of memory. Freeing it closes every session, and calls no hook. */
struct gateway *gateway_new(const struct gateway_hooks *hooks, void *context);
void gateway_free(struct gateway *gateway);

/*
 * `advertised` is the S1-U address that eNBs are given, if all get the same. With `follows_uplink`,
 * an eNB is sent to at the address and port that its uplink comes from.
 */
void gateway_set_s1u(struct gateway *gateway, const struct ip *advertised, bool follows_uplink);

/*
 * With a host (a TUN device that has the gateway addresses), packets for those addresses go to it
 * too, except echo requests. Without one, to_host is not called. Starts as `to_host != NULL`.
 */
void gateway_set_host(struct gateway *gateway, bool present);

/* Sessions */

/*
 * A session has each family for which there is a pool or a static address. Pools come into being
 * on first use, and may overlap. A pool's first address (or /64) is the gateway's, and a UE gets
 * the lowest that is free. Nothing here need outlive the call.
 */
struct session_request {
    handle owner;
    enum session_kind kind;
    struct prefix ipv4_pool, ipv6_pool;
    struct ip static_ipv4, static_ipv6;  /* these may lie outside the pools */
    bool dhcp;                           /* the UE is to learn its IPv4 address by DHCP */
    const struct pco_settings *settings; /* DNS and MTU for DHCP and advertisements, or NULL */
};

enum session_refusal {
    SESSION_OPENED,
    SESSION_POOL_EMPTY,
    SESSION_ADDRESS_TAKEN,
    SESSION_NO_MEMORY
};

/* NULL if it is refused. `why` may be NULL. */
struct session *session_open(struct gateway *gateway, const struct session_request *request,
                             enum session_refusal *why);

/* Closes its tunnels too. Harmless on NULL. */
void session_close(struct gateway *gateway, struct session *session);

/* Each returns an address of size 0 if the session lacks that IP family. */
struct ip session_ipv4(const struct session *session);
struct ip session_ipv6(const struct session *session); /* prefix and interface_id */

/* A UE may use any address in its /64. This is its last source address, or else session_ipv6. */
struct ip session_ipv6_in_use(const struct session *session);

/*
 * An address that the UE certainly has: its last source address, or else its link-local address.
 * Only the latter must use the network's interface identifier (TS 23.401 5.3.1.2.2).
 */
struct ip session_ipv6_reachable(const struct session *session);

/* The gateway address of its pool, for addresses of 4 or 16 octets. */
struct ip session_gateway_address(const struct session *session, size_t size);

static inline void session_watch(struct session *session, bool watched)
{
    session->watched = watched;
}

/* Downlink then goes to to_control_plane. The session still needs its default tunnel. */
static inline void session_use_control_plane(struct session *session, bool used)
{
    session->control_plane = used;
}

/*
 * Sends the buffered packets that now have a path. For a control plane session, call it when its
 * bearer becomes active (for the first router advertisement) and whenever the UE connects.
 */
void session_flush(struct gateway *gateway, struct session *session);

/* Drops what is buffered, as when paging has failed. The next packet calls data_waits again. */
void session_discard(struct gateway *gateway, struct session *session);

size_t session_buffered_packets(const struct session *session);

static inline bool session_is_due_advertisement(const struct session *session)
{
    return session->ipv6_prefix && !session->advertised;
}

#define ADVERTISEMENT_ROUND MINUTES(30)

/*
 * Ages the router advertisements of up to `max` sessions from `*cursor` on, which starts at 0. Each
 * session is to be visited once in an ADVERTISEMENT_ROUND. False when the round is complete.
 */
bool gateway_age_advertisements(struct gateway *gateway, uint32_t *cursor, size_t max);

/*
 * Keeps an address (or its /64) from being handed out, except as a static one. Reservations are
 * counted, and do not disturb a session that has the address. False when out of memory.
 */
bool gateway_reserve(struct gateway *gateway, const struct ip *address);
void gateway_unreserve(struct gateway *gateway, const struct ip *address);

struct pool_usage {
    uint64_t used, size; /* sessions opened on the pool; addresses (or /64s) that it has for UEs */
};

struct pool_usage gateway_pool_usage(const struct gateway *gateway, const struct prefix *pool);

/* The gateway's own address in a pool: 10.64.0.1 in 10.64.0.0/10, fd00::1 in fd00::/32. */
struct ip gateway_address_of_pool(const struct prefix *pool);

/* Tunnels */

/* Disconnected and without filters. NULL when out of memory. */
struct tunnel *tunnel_open(struct gateway *gateway, struct session *session, uint8_t ebi,
                           bool is_default);

/* What was buffered for it goes to the default bearer. Harmless on NULL. */
void tunnel_close(struct gateway *gateway, struct tunnel *tunnel);

/* The uplink TEID. */
static inline uint32_t tunnel_teid(const struct tunnel *tunnel)
{
    return pool_handle(tunnel);
}

struct tunnel *tunnel_find(const struct gateway *gateway, uint32_t teid);

/*
 * Ends the old path with an End Marker if there is another, and sends what is buffered. The first
 * time that an IPv6 session's default tunnel is connected, a router advertisement goes out. When
 * out of memory, the tunnel is left disconnected.
 */
void tunnel_connect(struct gateway *gateway, struct tunnel *tunnel, const struct path_ends *ends,
                    uint32_t teid);

void tunnel_disconnect(struct tunnel *tunnel);

static inline bool tunnel_is_connected(const struct tunnel *tunnel)
{
    return tunnel->path != NULL;
}

/* Copies stored filters (nas/tft.h). False when out of memory, and then the old ones stay. */
bool tunnel_set_filters(struct tunnel *tunnel, struct bytes filters);

static inline struct bytes tunnel_filters(const struct tunnel *tunnel)
{
    return (struct bytes){tunnel->filters, tunnel->filters_size};
}

/* Data */

void gateway_from_enb(struct gateway *gateway, const struct gtpu_route *route,
                      struct bytes datagram);
void gateway_from_host(struct gateway *gateway, struct bytes data);

/* Uplink data that came in ESM DATA TRANSPORT. */
void session_uplink(struct gateway *gateway, struct session *session, struct bytes data);

enum delivery { DELIVERY_SENT, DELIVERY_BUFFERED, DELIVERY_DROPPED };

/* The tunnel that the filters choose for downlink data; NULL if none will take it. */
struct tunnel *session_choose_tunnel(const struct session *session, struct bytes data);

/* Sends on `tunnel`, or by the filters if that is NULL. `*ebi`, if given, gets the bearer used. */
enum delivery session_downlink(struct gateway *gateway, struct session *session,
                               struct tunnel *tunnel, struct bytes data, uint8_t *ebi);

/* Limits and counters */

enum {
    GATEWAY_DATA_MAX = 65499, /* what one UDP datagram holds after the GTP-U header */
    BUFFER_SESSION_PACKETS = 64,
    BUFFER_SESSION_BYTES = 128 << 10,
    BUFFER_TOTAL_BYTES = 64 << 20, /* bookkeeping included */
};

enum drop_reason {
    DROP_MALFORMED_GTPU,
    DROP_UNSUPPORTED_GTPU, /* a message type or a mandatory extension header */
    DROP_UNKNOWN_TEID,
    DROP_MALFORMED_PACKET,
    DROP_FOREIGN_SOURCE,
    DROP_NO_ROUTE,
    DROP_HOP_LIMIT,
    DROP_NO_BEARER,
    DROP_TOO_LARGE,
    DROP_BUFFER_FULL,
    DROP_DISCARDED, /* buffered, but never delivered */
    DROP_REASONS
};

/* "foreign-source" */
const char *gateway_drop_name(enum drop_reason reason);

struct gateway_counters {
    struct traffic traffic[2]; /* by enum direction */
    uint64_t dropped[DROP_REASONS];
    uint64_t echo_requests, error_indications_sent, error_indications_received, end_markers_sent;
    uint64_t sessions, tunnels, buffered_packets, buffered_bytes; /* at present */
};

const struct gateway_counters *gateway_counters(const struct gateway *gateway);

/* Zeroes the counters, but not the numbers of sessions, tunnels and buffered data. */
void gateway_reset_counters(struct gateway *gateway);
