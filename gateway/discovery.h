/* IPv6 neighbour discovery (RFC 4861) on a link that has one UE and its router (TS 29.061 11.2.1).
 */
#pragma once

#include "gateway/packet.h"

#define LINK_LOCAL_PREFIX UINT64_C(0xfe80000000000000)

enum { DISCOVERY_MAX = 192 }; /* octets in any packet written here */

struct advertisement {
    uint64_t prefix; /* a /64 */
    uint16_t mtu;    /* or 0 */
    struct ip dns[2];
};

/* From the link-local address with this interface identifier. */
void router_solicitation_write(struct writer *out, uint64_t interface_id);
bool router_solicitation_parse(const struct packet *packet);

/* To all nodes. The prefix never expires. */
void router_advertisement_write(struct writer *out, const struct ip *router,
                                const struct advertisement *advertisement);

/* False unless it is an advertisement with a /64 to make addresses from. */
bool router_advertisement_parse(const struct packet *packet, struct advertisement *advertisement);

void neighbour_solicitation_write(struct writer *out, const struct ip *source,
                                  const struct ip *target);
bool neighbour_solicitation_parse(const struct packet *packet, struct ip *target);

/* The answer of `target` to a solicitation from `asker`, who may have no address yet. */
void neighbour_advertisement_write(struct writer *out, const struct ip *target,
                                   const struct ip *asker, bool is_router);
