/*
 * The peers of usrsctp's associations, and how a packet finds its own.
 *
 * usrsctp searches all its addresses for every packet, so it is given just one. It knows a peer
 * only by an alias, which it takes for the peer's port. We translate the ports both ways, which
 * costs nothing since the checksum is ours to compute.
 *
 * A peer without a link is a handshake: each INIT makes one, which waits for its COOKIE ECHO.
 */
#pragma once

#include "lib/sctp/carrier.h"
#include "lib/sctp/path.h"

/* usrsctp's own ports: 1 and 2 listen, nothing listens on 3, and the rest are aliases. */
enum { CLOSED_PORT = 3, STRAY_ALIAS = 4, FIRST_ALIAS = 5 };

/* usrsctp fixes the MTU per listening socket, so there are two, with these inner ports. */
enum peer_kind { PEER_NETWORK = 1, PEER_LOOPBACK = 2 };

struct peer {
    struct carrier *carrier; /* on which it began */
    uint16_t local_port, remote_port, alias;
    enum peer_kind kind;
    uint32_t local_tag, remote_tag; /* that packets to us carry, and that ours carry */
    uint32_t restarted_tag;         /* of a handshake: local_tag of the peer that it restarts */
    bool established;
    bool refused; /* by ICMP, on every path */
    struct link *link;
    struct list node; /* among the handshakes, oldest first, or among peers with like ports */

    struct paths paths;
    uint32_t highest_tsn;       /* that has been sent */
    usec timed_out;             /* the loop turn of the last retransmission time-out */
    struct timer round;         /* of heartbeats; it runs only where there are several paths */
    struct ip_list own, listed; /* the addresses that each end has named in the handshake */
};

/* The most octets of chunks in one packet. */
size_t peer_mtu(enum peer_kind kind);

/*
 * A peer with the paths between `own` and `listed`, that of `route` first. With `restarted`, it is
 * a handshake that shares this one's alias. NULL when out of memory or aliases.
 */
struct peer *peer_add(const struct route *route, struct common_header ports,
                      const struct ip_list *own, const struct ip_list *listed,
                      const struct peer *restarted);

/* Sends its last packets at once, and frees it. */
void peer_remove(struct peer *peer);
void peer_remove_handshakes(const struct carrier *carrier);

void peer_attach(struct peer *peer, struct link *link);
void peer_set_local_tag(struct peer *peer, uint32_t tag);

/* Gives its link the endpoints of the primary path. */
void peer_describe_link(const struct peer *peer);

/* For a COOKIE ECHO: false if the handshake's alias has gone to an unrelated peer meanwhile. */
bool peer_claim_alias(struct peer *handshake);

/* Gives the handshake's tags and paths to the peer that it has restarted, and frees it. */
void peer_restart(struct peer *peer, struct peer *handshake);

/* These give NULL where there is none. */
struct peer *peer_of_alias(uint16_t alias);
struct peer *peer_of_tag(const struct packet *packet);

/* The first peer with a link and the packet's ports for which `matches` holds. */
struct peer *peer_search(const struct packet *packet,
                         bool (*matches)(const struct peer *peer, const struct packet *packet));
