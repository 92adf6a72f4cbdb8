/* The gateway as a whole, and its end of S1-U (TS 29.281 clause 7). */
#include <stdlib.h>

#include "gateway/internal.h"

struct gateway *gateway_new(const struct gateway_hooks *hooks, void *context)
{
    struct gateway *gateway = calloc(1, sizeof *gateway);
    if (!gateway)
        return NULL;
    if (hooks)
        gateway->hooks = *hooks;
    gateway->context = context;
    gateway->address = ipv4_of(0);
    gateway_set_host(gateway, true);
    pool_init(&gateway->sessions, sizeof(struct session));
    pool_init(&gateway->tunnels, sizeof(struct tunnel));
    list_init(&gateway->networks);
    addresses_init(&gateway->addresses[FAMILY_IPV4], 32);
    addresses_init(&gateway->addresses[FAMILY_IPV6], 64);
    return gateway;
}

void gateway_free(struct gateway *gateway)
{
    if (!gateway)
        return;
    POOL_EACH(struct session, session, &gateway->sessions)
        session_close(gateway, session);
    gateway_free_networks(gateway);
    gateway_free_paths(gateway);
    for (size_t family = 0; family < FAMILIES; family++)
        addresses_destroy(&gateway->addresses[family]);
    pool_destroy(&gateway->sessions);
    pool_destroy(&gateway->tunnels);
    free(gateway);
}

void gateway_set_s1u(struct gateway *gateway, const struct ip *advertised, bool follows_uplink)
{
    gateway->follows_uplink = follows_uplink;
    gateway->address = advertised->size ? *advertised : ipv4_of(0);
}

void gateway_set_host(struct gateway *gateway, bool present)
{
    gateway->has_host = present && gateway->hooks.to_host;
}

const char *gateway_drop_name(enum drop_reason reason)
{
    static const char *const names[DROP_REASONS] = {
        [DROP_MALFORMED_GTPU] = "malformed-gtpu", [DROP_UNSUPPORTED_GTPU] = "unsupported-gtpu",
        [DROP_UNKNOWN_TEID] = "unknown-teid",     [DROP_MALFORMED_PACKET] = "malformed-packet",
        [DROP_FOREIGN_SOURCE] = "foreign-source", [DROP_NO_ROUTE] = "no-route",
        [DROP_HOP_LIMIT] = "hop-limit",           [DROP_NO_BEARER] = "no-bearer",
        [DROP_TOO_LARGE] = "too-large",           [DROP_BUFFER_FULL] = "buffer-full",
        [DROP_DISCARDED] = "discarded",
    };
    return reason < DROP_REASONS ? names[reason] : "unknown";
}

const struct gateway_counters *gateway_counters(const struct gateway *gateway)
{
    return &gateway->counters;
}

void gateway_reset_counters(struct gateway *gateway)
{
    gateway->met_unknown_extension = false;
    const struct gateway_counters old = gateway->counters;
    gateway->counters = (struct gateway_counters){.sessions = old.sessions,
                                                  .tunnels = old.tunnels,
                                                  .buffered_packets = old.buffered_packets,
                                                  .buffered_bytes = old.buffered_bytes};
}

static void error_indicated(struct gateway *gateway, const struct ip *from,
                            const struct gtpu_message *message)
{
    uint32_t teid;
    struct ip enb;
    if (!gtpu_read_error_indication(message, &teid, &enb)) {
        drop(gateway, DROP_MALFORMED_GTPU);
        return;
    }
    gateway->counters.error_indications_received++;
    struct tunnel *tunnel = tunnel_recently_sent_to(gateway, &enb, teid);
    if (!tunnel)
        return;
    /* Another eNB, behind another NAT, may have the same address and TEID. */
    const struct path *path = tunnel->path;
    bool is_other = gateway->follows_uplink && path->source.ip.size &&
                    !ip_equal(from, &path->source.ip) && !ip_equal(from, &enb);
    if (!is_other && gateway->hooks.error_indication)
        gateway->hooks.error_indication(gateway->context, tunnel);
}

static void refuse_extension(struct gateway *gateway, const struct endpoint *from,
                             const struct gtpu_message *message, struct writer *reply)
{
    drop(gateway, DROP_UNSUPPORTED_GTPU);
    if (message->type == GTPU_G_PDU || message->type == GTPU_ECHO_REQUEST)
        gtpu_write_supported_extensions(reply);
    if (!gateway->met_unknown_extension && gateway->hooks.unknown_extension)
        gateway->hooks.unknown_extension(gateway->context, from, message->unknown_extension);
    gateway->met_unknown_extension = true;
}

/* 7.3.1: it names the address that the eNB sent to, which a NAT in front of us has changed. */
static void refuse_teid(struct gateway *gateway, const struct gtpu_route *route, uint32_t teid,
                        struct writer *reply)
{
    const struct ip *known =
        ip_is_unspecified(&gateway->address) ? &route->local : &gateway->address;
    drop(gateway, DROP_UNKNOWN_TEID);
    if (!teid)
        return;
    gateway->counters.error_indications_sent++;
    gtpu_write_error_indication(reply, teid, known, route->peer.port);
}

static bool is_ignored(uint8_t type)
{
    return type == GTPU_ECHO_RESPONSE || type == GTPU_SUPPORTED_EXTENSIONS ||
           type == GTPU_TUNNEL_STATUS || type == GTPU_END_MARKER;
}

/*
 * Handles all but a known tunnel's G-PDU. An answer leaves from the address that was asked (4.4.3).
 * Only an echo is answered at its source port (4.4.2), unless a NAT lets in nothing else.
 */
static void serve_signalling(struct gateway *gateway, const struct gtpu_route *route,
                             const struct gtpu_message *message)
{
    uint8_t buffer[GTPU_SIGNALLING_MAX];
    struct writer reply = WRITER_ON(buffer);
    struct gtpu_route back = *route;
    if (!gateway->follows_uplink)
        back.peer.port = GTPU_PORT;
    if (message->unknown_extension) {
        refuse_extension(gateway, &route->peer, message, &reply);
    } else if (message->type == GTPU_G_PDU) {
        refuse_teid(gateway, route, message->teid, &reply);
    } else if (message->type == GTPU_ECHO_REQUEST) {
        gateway->counters.echo_requests++;
        gtpu_write_echo_response(&reply, message->sequence);
        back = *route;
    } else if (message->type == GTPU_ERROR_INDICATION) {
        error_indicated(gateway, &route->peer.ip, message);
    } else if (!is_ignored(message->type)) {
        drop(gateway, DROP_UNSUPPORTED_GTPU);
    }
    if (reply.size)
        gateway_send(gateway, &back, written(&reply), (struct bytes){0});
}

void gateway_from_enb(struct gateway *gateway, const struct gtpu_route *route,
                      struct bytes datagram)
{
    struct gtpu_message message;
    if (!gtpu_decode(datagram, &message)) {
        drop(gateway, DROP_MALFORMED_GTPU);
        return;
    }
    bool is_data = message.type == GTPU_G_PDU && !message.unknown_extension;
    struct tunnel *tunnel = is_data ? tunnel_find(gateway, message.teid) : NULL;
    if (!tunnel) {
        serve_signalling(gateway, route, &message);
        return;
    }
    path_learn(gateway, tunnel, route);
    /* 5.2.2.7: a G-PDU may carry extension headers and nothing else. */
    if (message.payload.size || datagram.size == GTPU_HEADER)
        tunnel_uplink(gateway, tunnel, message.payload);
}
