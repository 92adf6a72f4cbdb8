/*
 * Multi-homing (RFC 9260 5.4, 6.4 and 8.3) beneath usrsctp, which sees one destination for each
 * peer. usrsctp retransmits; this picks the path of each chunk, and watches the paths with
 * heartbeats of its own. A peer with a single path does not come here.
 */
#pragma once

#include "lib/sctp/peer.h"

/* Why usrsctp sends a packet. With neither set, it is for the association's user. */
struct trigger {
    struct path *path; /* on which a packet has just arrived */
    bool is_timer;
};

void multihoming_send(struct peer *peer, struct common_header header, struct bytes chunks,
                      struct trigger trigger);

/* Before usrsctp gets a packet that came by `path`. Takes out the answers to our heartbeats. */
void multihoming_receive(struct peer *peer, struct path *path, struct packet *packet);

/* After usrsctp has had it. Starts the heartbeats, once the association is established. */
void multihoming_watch(struct peer *peer, struct path *path);

/* Leaves the current path, and asks all paths whether they still work. */
void multihoming_fail_over(struct peer *peer);
