/*
 * SCTP for S1AP (TS 36.412) on the event loop: one interface over the kernel's SCTP, usrsctp on raw
 * IP, and usrsctp over UDP (RFC 6951). All listeners and associations of a process share one loop.
 *
 * Handlers run from the loop only, never inside a call to a function of this header, and may call
 * any of them. No name starts with sctp_, since lksctp and usrsctp export many such symbols.
 */
#pragma once

#include "lib/io/loop.h"
#include "lib/sctp/ip_list.h"

enum {
    S1_SCTP_PORT = 36412,
    S1_PPID = 18,
    TUNNEL_UDP_PORT = 9899,
    ASSOCIATION_STREAMS = 16,             /* offered in each direction */
    ASSOCIATION_MESSAGE_MAX = 256 * 1024, /* in octets */
};

/* These are bits, so that an `unsigned` holds a set of them. */
enum transport { TRANSPORT_AUTO = 0, TRANSPORT_KERNEL = 1, TRANSPORT_RAW = 2, TRANSPORT_UDP = 4 };

enum { TRANSPORTS_TEXT = 16 };

/* "auto", or a list such as "kernel,udp". */
bool transports_parse(const char *text, unsigned *transports, struct error *error);
char *transports_format(unsigned transports, char text[TRANSPORTS_TEXT]);
const char *transport_name(enum transport transport);

/* Whether this process can use a transport on this host. If not: why, and what to do. */
bool transport_is_available(enum transport transport, struct error *error);

struct association;
struct listener;

enum association_end {
    ASSOCIATION_FAILED,    /* association_connect did not succeed; there was no `up` */
    ASSOCIATION_CLOSED,    /* the peer shut down gracefully */
    ASSOCIATION_ABORTED,   /* the peer aborted, or its process is gone */
    ASSOCIATION_LOST,      /* the peer stopped answering or reading, or memory ran out */
    ASSOCIATION_RESTARTED, /* the peer restarted; `up` follows, with a zeroed `user` on a listener
                            */
};

/* `context` is the one in the options. The table must outlive its users. */
struct association_handlers {
    /* Returning false aborts the association, without `down`. */
    bool (*up)(void *context, struct association *association);

    /* One whole message, valid until the handler returns. */
    void (*message)(void *context, struct association *association, uint16_t stream,
                    struct bytes message);

    /* The association may be read until this returns. `reason` is a phrase for a log or a user. */
    void (*down)(void *context, struct association *association, enum association_end end,
                 const char *reason);

    /* Optional: a message of more than ASSOCIATION_MESSAGE_MAX octets was discarded. */
    void (*discarded)(void *context, struct association *association, size_t size);

    /* Optional: a listener could not take an association, for want of file descriptors. */
    void (*refused)(void *context, const char *reason);
};

/*
 * With `secondary` addresses it is multi-homed, and offers all to each peer. At the unspecified
 * address it is single-homed: each peer learns only the address to which it has connected.
 */
struct listener_options {
    struct endpoint local; /* port 0 picks a free one */
    uint16_t udp_port;     /* likewise */
    unsigned transports;   /* auto: udp, and also kernel or else raw if available */
    const struct association_handlers *handlers;
    void *context;
    struct ip_list secondary;
};

/*
 * NULL with ERROR_CONFLICT where a port is in use, ERROR_UNAVAILABLE where a transport cannot be
 * had, and ERROR_INVALID for an address that is not this host's.
 */
struct listener *listener_open(struct loop *loop, const struct listener_options *options,
                               struct error *error);

/* The options with the ports and transports actually in use. Without udp, `udp_port` is 0. */
const struct listener_options *listener_bound(const struct listener *listener);

/* Aborts its associations, without `down`. Peers are told before this returns. Takes NULL. */
void listener_close(struct listener *listener);

struct connect_options {
    struct endpoint peer;
    uint16_t udp_port;     /* the peer's; 0 for TUNNEL_UDP_PORT */
    struct endpoint local; /* optional; with port 0, any */
    unsigned transports;   /* tried as kernel, raw, udp; auto is all that can be had */
    const struct association_handlers *handlers;
    void *context;

    /* For multi-homing. Without `local`, ours are the sources of the routes to the peer's. */
    struct ip_list secondary_peers, secondary_locals;
};

/*
 * Starts to connect; `up` or, within ten seconds, `down` with ASSOCIATION_FAILED follows. NULL
 * where no attempt can even start.
 */
struct association *association_connect(struct loop *loop, const struct connect_options *options,
                                        struct error *error);

/*
 * Copies and queues a message with PPID 18. What a loop turn sends leaves together at its end.
 * False, with nothing sent, if the association is not up, the message is empty, the stream is not
 * below `streams`, or the message cannot be kept (`down` then follows).
 */
bool association_send(struct association *association, uint16_t stream, struct bytes message);

/*
 * After either call, no handler is called for the association, not even `down`, and the pointer is
 * invalid. Closing delivers what is queued and shuts down, while the loop runs. Aborting tells the
 * peer before it returns, so it also suits a process that is about to exit. Both take NULL, and are
 * harmless inside `down`, except that after a peer's restart they end the new association.
 */
void association_close(struct association *association);
void association_abort(struct association *association);

/* As closing, but `down` tells when it is done. No effect unless the association is up. */
void association_shut_down(struct association *association);

/* All but the counts are final at `up`. */
struct association_info {
    enum transport transport;
    struct endpoint local, peer; /* of the primary path */
    uint16_t streams;            /* that both directions have */
    uint64_t sent, received;     /* messages */
    size_t queued;               /* octets that wait for room in the send buffer */
    size_t backlog; /* octets read from it in this turn so far: how far behind we are */
};

const struct association_info *association_info(const struct association *association);

void association_set_user(struct association *association, void *user);
void *association_user(const struct association *association);

/*
 * A measure of overload: the messages that this listener has delivered in this loop turn, plus
 * those of the preceding turns that left input unread. While the process keeps up, this is the
 * depth of its input queue. While thousands of messages wait all the time, it keeps growing.
 */
size_t listener_backlog(const struct listener *listener);
