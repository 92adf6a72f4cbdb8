/*
 * The process's one usrsctp stack, and the packets between it and the carriers.
 *
 * usrsctp searches all its addresses for every packet, so it is given just one. Each real pair of
 * endpoints is a path, which usrsctp knows only by an alias that it takes for the peer's port. We
 * translate the ports both ways, which costs nothing since the checksum is ours to compute.
 */
#pragma once

#include "lib/sctp/carrier.h"

/* usrsctp fixes the MTU per listening socket, so there are two, with these inner ports. */
enum path_kind { PATH_NETWORK = 1, PATH_LOOPBACK = 2 };

struct path {
    struct carrier *carrier;
    struct endpoint local, peer; /* with the SCTP ports */
    uint16_t udp_port;           /* the peer's; 0 on raw IP */
    uint16_t alias;
    uint32_t peer_tag; /* the last tag sent, to recognise our packets in ICMP errors */
    bool refused;      /* by ICMP */
    struct link *link;
    struct list node; /* among those without a link, oldest first */
};

/* Each open carrier holds the stack and keeps its timers running. Releasing drops its paths. */
void stack_hold(struct loop *loop);
void stack_release(struct carrier *carrier);

/* A carrier's datagram handlers. */
void stack_receive(void *carrier, const struct datagram *datagram);
void stack_refused(void *carrier, const struct datagram *datagram);

/* The only address that usrsctp knows. */
void *stack_address(void);

/* A copy of `model` with an alias. NULL when out of memory or aliases. */
struct path *path_add(const struct path *model);
struct path *path_of_alias(uint16_t alias);
void path_attach(struct path *path, struct link *link);

/* Sends the path's last packets at once, and gives it up. */
void path_detach(struct path *path);

enum path_kind path_kind(const struct path *path);

/* The most octets of chunks in one packet. */
size_t path_mtu(enum path_kind kind);

/* A handshake on a listener's path may have ended. */
void userland_accept(enum path_kind kind);
