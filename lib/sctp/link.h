/* The interface of the back ends. A link is an association as one back end sees it. */
#pragma once

#include "lib/sctp/sctp.h"

/*
 * RFC 9260 clause 16, shortened for a test bench: a silent peer is given up after about 50 s, or
 * 10 s with data in flight. The least RTO stays above the 200 ms for which a peer may hold a SACK.
 */
enum {
    RTO_INITIAL_MS = 400,
    RTO_MIN_MS = 400,
    RTO_MAX_MS = 2000,
    HEARTBEAT_MS = 5000,
    MAX_RETRANSMITS = 6,
    SACK_DELAY_MS = 50,
    LINK_BUFFER = 1024 * 1024,
    LISTEN_BACKLOG = 4096,
};

struct link {
    const struct link_ops *ops;
    struct association *association;
    enum transport transport;
    struct endpoint local, peer;
};

enum link_news {
    LINK_IDLE,    /* nothing more to read */
    LINK_OTHER,   /* nothing of interest */
    LINK_PART,    /* of a message */
    LINK_MESSAGE, /* or its last part */
    LINK_UP,
    LINK_RESTARTED,
    LINK_CLOSED,
    LINK_ABORTED,
    LINK_REFUSED, /* by ICMP */
    LINK_SILENT,
};

struct link_input {
    uint8_t *buffer;
    size_t room, size;
    uint16_t stream;  /* of a message */
    uint16_t streams; /* outbound, when up or restarted */
};

struct link_ops {
    enum link_news (*receive)(struct link *link, struct link_input *input);

    /* All of it or nothing: 0, or an errno. With `more`, it may be held for the next. */
    int (*send)(struct link *link, uint16_t stream, struct bytes message, bool more);

    /* Optional: sets which of LOOP_READ and LOOP_WRITE should cause an association_wake. */
    void (*await)(struct link *link, unsigned events);

    void (*shut_down)(struct link *link);

    /* Frees the link, and aborts what is left of the association. */
    void (*release)(struct link *link);
};

/* What a failed read means. */
enum link_news link_news_of_errno(int number);

/* Checks that there is a route to the peer, and turns an unspecified `local` into its source. */
bool connect_choose_source(struct ip *local, const struct endpoint *peer, struct error *error);

/* A client's own addresses: at least one, and each with a route to one of the peer's. */
bool connect_choose_sources(const struct connect_options *options, struct ip_list *own,
                            struct error *error);

/* Call it when the link may be readable or writable. It only defers work, so is safe anywhere. */
void association_wake(struct association *association);

/* Takes over a link that a peer has opened. */
void listener_accept(struct listener *listener, struct link *link);

/* Tells the listener's user why an association was not taken. */
void listener_refuse(struct listener *listener, const char *reason);

/* Notes that this loop turn could not read all of the listener's input. */
void listener_fall_behind(struct listener *listener);

/*
 * The back ends. Listening puts the ports really got into `options`. Closing takes
 * NULL, and comes after the links have been released.
 */
struct kernel_listener *kernel_listen(struct loop *loop, struct listener *owner,
                                      struct listener_options *options, struct error *error);
void kernel_listener_close(struct kernel_listener *listener);
struct link *kernel_connect(struct loop *loop, const struct connect_options *options,
                            struct error *error);

struct userland_listener *userland_listen(struct loop *loop, struct listener *owner,
                                          struct listener_options *options, struct error *error);
void userland_listener_close(struct userland_listener *listener);
struct link *userland_connect(struct loop *loop, enum transport transport,
                              const struct connect_options *options, struct error *error);
