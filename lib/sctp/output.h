/* Packets on their way to a carrier. The last is kept until the turn ends, for DATA to join it. */
#pragma once

#include "lib/sctp/packet.h"

/* Starts a packet, unless the chunks begin with DATA that fits into the last one. */
void output_send(const struct route *route, struct common_header header, struct bytes chunks,
                 size_t mtu);

/* Adds a chunk of any type to the last packet if that has the same destination, and room. */
void output_bundle(const struct route *route, struct common_header header, struct bytes chunk,
                   size_t mtu);

/* Hands the last packet to its carrier now. */
void output_flush(void);
