/* DHCPv4 messages (RFC 2131, RFC 2132) as whole IP packets, for the server and the client. */
#pragma once

#include "gateway/packet.h"

enum { DHCP_SERVER_PORT = 67, DHCP_CLIENT_PORT = 68, DHCP_MAX = 400 /* octets in a packet */ };

enum dhcp_type {
    DHCP_DISCOVER = 1,
    DHCP_OFFER,
    DHCP_REQUEST,
    DHCP_DECLINE,
    DHCP_ACK,
    DHCP_NAK,
    DHCP_RELEASE,
    DHCP_INFORM,
};

/* Addresses are numbers. An option is absent while it is 0. */
struct dhcp {
    uint8_t type;
    uint32_t transaction;
    uint16_t flags;
    uint8_t hardware_type, hardware_size, hardware[16];
    uint32_t client, yours, relay; /* ciaddr, yiaddr, giaddr */
    uint32_t requested, server, lease, mask, router, dns[2], mtu;
    bool rapid_commit; /* RFC 4039 */
};

bool dhcp_parse(const struct packet *packet, struct dhcp *message);

/* The type decides the ports. It is broadcast, unless the client has an address already. */
void dhcp_write(struct writer *out, const struct dhcp *message);

static inline bool dhcp_is_from_server(const struct dhcp *message)
{
    return message->type == DHCP_OFFER || message->type == DHCP_ACK || message->type == DHCP_NAK;
}

/* The REQUEST with which a client takes an offer. */
struct dhcp dhcp_request_for(const struct dhcp *offer);

/*
 * A server's reply to `request`, where `lease` holds the client's address (`yours`) and options.
 * False if no reply is due.
 */
bool dhcp_answer(const struct dhcp *request, const struct dhcp *lease, struct dhcp *reply);
