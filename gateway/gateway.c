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
    for (size_t family = 0; family < FAMILIES; family++)
        addresses_destroy(&gateway->addresses[family]);
    pool_destroy(&gateway->sessions);
    pool_destroy(&gateway->tunnels);
    free(gateway);
}

void gateway_set_address(struct gateway *gateway, const struct ip *advertised)
{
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
    const struct gateway_counters old = gateway->counters;
    gateway->counters = (struct gateway_counters){.sessions = old.sessions,
                                                  .tunnels = old.tunnels,
                                                  .buffered_packets = old.buffered_packets,
                                                  .buffered_bytes = old.buffered_bytes};
}

static void error_indicated(struct gateway *gateway, const struct gtpu_message *message)
{
    uint32_t teid;
    struct ip enb;
    if (!gtpu_read_error_indication(message, &teid, &enb)) {
        drop(gateway, DROP_MALFORMED_GTPU);
        return;
    }
    gateway->counters.error_indications_received++;
    struct tunnel *tunnel = tunnel_recently_sent_to(gateway, &enb, teid);
    if (tunnel && gateway->hooks.error_indication)
        gateway->hooks.error_indication(gateway->context, tunnel);
}

/* Handles all but a known tunnel's G-PDU. Only an echo is answered at its source port (4.4.2). */
static void serve_signalling(struct gateway *gateway, const struct endpoint *from,
                             const struct gtpu_message *message)
{
    uint8_t buffer[GTPU_SIGNALLING_MAX];
    struct writer reply = WRITER_ON(buffer);
    struct endpoint to = {from->ip, GTPU_PORT};
    if (message->unknown_extension) {
        drop(gateway, DROP_UNSUPPORTED_GTPU);
        if (message->type == GTPU_G_PDU || message->type == GTPU_ECHO_REQUEST)
            gtpu_write_supported_extensions(&reply);
    } else if (message->type == GTPU_G_PDU) {
        drop(gateway, DROP_UNKNOWN_TEID);
        if (message->teid) {
            gateway->counters.error_indications_sent++;
            gtpu_write_error_indication(&reply, message->teid, &gateway->address, from->port);
        }
    } else if (message->type == GTPU_ECHO_REQUEST) {
        gateway->counters.echo_requests++;
        gtpu_write_echo_response(&reply, message->sequence);
        to.port = from->port;
    } else if (message->type == GTPU_ERROR_INDICATION) {
        error_indicated(gateway, message);
    } else if (message->type != GTPU_ECHO_RESPONSE && message->type != GTPU_END_MARKER &&
               message->type != GTPU_SUPPORTED_EXTENSIONS) {
        drop(gateway, DROP_UNSUPPORTED_GTPU);
    }
    if (reply.size)
        gateway_send(gateway, &to, written(&reply), (struct bytes){0});
}

void gateway_from_enb(struct gateway *gateway, const struct endpoint *from, struct bytes datagram)
{
    struct gtpu_message message;
    if (!gtpu_decode(datagram, &message)) {
        drop(gateway, DROP_MALFORMED_GTPU);
        return;
    }
    bool is_data = message.type == GTPU_G_PDU && !message.unknown_extension;
    struct tunnel *tunnel = is_data ? tunnel_find(gateway, message.teid) : NULL;
    if (tunnel)
        tunnel_uplink(gateway, tunnel, message.payload);
    else
        serve_signalling(gateway, from, &message);
}
