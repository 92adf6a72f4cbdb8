/*
 * The paths of one association, and the choice among them. A path is a pair of one of our addresses
 * and one of the peer's (RFC 9260 6.4.1), so that the loss of a link at either end can be survived.
 */
#pragma once

#include "lib/sctp/packet.h"

enum { PATHS_MAX = 32 };

struct path {
    struct route route;
    uint64_t nonce; /* of its heartbeats; 0 before the first */
    uint8_t errors; /* time-outs since it last answered */
    uint8_t rest;   /* rounds until its next heartbeat */
    bool confirmed; /* RFC 9260 5.4: it leads to the peer */
    bool heard;     /* a packet with our verification tag has come by it */
    bool awaited;   /* a heartbeat is unanswered */
    bool refused;   /* by ICMP */
};

/* A zeroed table is empty. Adding to it moves its items. */
struct paths {
    struct path *items;
    uint8_t count;
    uint8_t primary;  /* that of the handshake; in use whenever it works */
    uint8_t current;  /* for DATA */
    uint8_t incoming; /* where the peer's last DATA came from, and so where a SACK goes */
};

#define PATHS_EACH(item, paths)                                                                    \
    for (struct path *item = (paths)->items; item < (paths)->items + (paths)->count; item++)

static inline struct path *paths_primary(const struct paths *paths)
{
    return &paths->items[paths->primary];
}

static inline struct path *paths_current(const struct paths *paths)
{
    return &paths->items[paths->current];
}

/* The one with the route's two addresses, whatever its UDP port; or NULL. */
struct path *paths_find(const struct paths *paths, const struct route *route);

/* Pairs our addresses with the peer's, as far as there is room. `model` gives the rest. */
void paths_add_pairs(struct paths *paths, const struct route *model, const struct ip_list *own,
                     const struct ip_list *remote);

/* The path of a packet that has our verification tag, added if it is new. NULL without memory. */
struct path *paths_learn(struct paths *paths, const struct route *route);

/* Confirms the path of the handshake, and starts to use it. */
void paths_set_primary(struct paths *paths, struct path *path);

/* Reconsiders `current`, after the state of a path has changed. */
void paths_choose(struct paths *paths);

/* Whether ICMP has refused every path that could be chosen. */
bool paths_are_refused(const struct paths *paths);

/* Whether an INIT that came by `route` and has these addresses is from the paths' peer. */
bool paths_lead_to(const struct paths *paths, const struct route *route,
                   const struct ip_list *addresses);
