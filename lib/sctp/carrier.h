/*
 * A socket that carries usrsctp's packets, for one SCTP port or a block of them. The kernel does
 * not know these ports, so a process claims one by binding the UDP port of the same number. The
 * kernel's rules on wildcards and namespaces then apply, and the claim ends with the process.
 */
#pragma once

#include "lib/io/datagram.h"
#include "lib/sctp/link.h"

enum { CARRIER_BLOCK = 256 };

struct carrier {
    struct loop *loop;
    struct datagram_socket *socket;
    enum transport transport;
    struct endpoint local; /* with the first SCTP port */
    uint16_t port_count;
    int claim; /* a descriptor, or -1 */

    struct listener *listener; /* NULL for clients */
    struct carrier *sibling;   /* a ring of those at a listener's addresses, or itself */

    struct list node; /* among the blocks that clients share */
    uint16_t clients, next_port;
    bool taken[CARRIER_BLOCK];
};

/* These two update a port of 0 to the one they got. */
struct carrier *carrier_open_raw(struct loop *loop, struct endpoint *local, bool claim,
                                 struct error *error);
struct carrier *carrier_open_udp(struct loop *loop, struct endpoint *local, uint16_t *udp_port,
                                 struct error *error);

/* Takes NULL. */
void carrier_close(struct carrier *carrier);

/* A carrier for a client. With port 0, it is shared, and `local` gets a free port of its block. */
struct carrier *carrier_join(struct loop *loop, enum transport transport, struct endpoint *local,
                             struct error *error);
void carrier_leave(struct carrier *carrier, uint16_t port);

/* The sibling that is bound to `ip`, or else the carrier itself. */
struct carrier *carrier_at(struct carrier *carrier, const struct ip *ip);

/* Its own and its siblings'. There are none for one that is bound to all of the host's. */
struct ip_list carrier_addresses(const struct carrier *carrier);

static inline bool carrier_has_port(const struct carrier *carrier, uint16_t port)
{
    return (uint16_t)(port - carrier->local.port) < carrier->port_count;
}
