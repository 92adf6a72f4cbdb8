/*
 * A UDP or raw IP socket on the loop. It reads in batches, a bounded number per turn, and sends
 * what a turn queued with one system call at its end.
 */
#pragma once

#include "lib/io/loop.h"
#include "lib/io/socket.h"

struct datagram_socket;

struct datagram {
    struct ip local;      /* where it was sent to; to send, the source, or none for any */
    struct endpoint peer; /* the port is 0 on a raw socket */
    struct bytes payload; /* without the IP header, on a raw socket too */
};

struct datagram_options {
    struct endpoint local; /* port 0 picks a free one; "::" takes IPv4 too, for UDP */
    uint8_t raw_protocol;  /* 0 for UDP */
    void *context;

    /* The payload is valid, and may be changed in place, until this returns. */
    void (*received)(void *context, const struct datagram *datagram);

    /* Optional: ICMP says that nothing listens at `peer`. The payload is the start of ours. */
    void (*refused)(void *context, const struct datagram *datagram);
};

/*
 * NULL with `errno` set, and with ERROR_CONFLICT if the port is in use, ERROR_INVALID if the
 * address is not this host's, or else ERROR_UNAVAILABLE.
 */
struct datagram_socket *datagram_open(struct loop *loop, const struct datagram_options *options,
                                      struct error *error);

/* Sends what is queued first. Safe inside a handler. Takes NULL. */
void datagram_close(struct datagram_socket *socket);

struct endpoint datagram_local(const struct datagram_socket *socket);
int datagram_fd(const struct datagram_socket *socket);

/* For a handler: whether much input is still queued after this turn has read its quota. */
bool datagram_is_behind(const struct datagram_socket *socket);

/* Copies and queues. Like the network, it drops what the system will not take. */
void datagram_send(struct datagram_socket *socket, const struct datagram *datagram);

/* The same for a payload that the caller writes at once. NULL if no datagram is that large. */
uint8_t *datagram_reserve(struct datagram_socket *socket, const struct ip *local,
                          const struct endpoint *peer, size_t size);

/* Sends what is queued now. */
void datagram_flush(struct datagram_socket *socket);
