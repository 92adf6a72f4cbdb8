/* Choosing local addresses. */
#pragma once

#include "lib/io/datagram.h"
#include "lib/sctp/ip_list.h"

/* Where this host reaches a socket that is bound to `bound`: loopback in place of "any". */
struct endpoint endpoint_from_here(struct endpoint bound);

/* The source of the route to the first of a peer's addresses that has one. It sends nothing. */
bool address_towards(const struct endpoint *peer, const struct ip_list *secondary, struct ip *local,
                     struct error *error);

/* Whether this host can send from `ip`. */
bool address_is_local(const struct ip *ip);

/* On the options' port, at an address of 127.0.0.0/8 where that is free. NULL if none was found. */
struct datagram_socket *
datagram_open_on_loopback(struct loop *loop, struct datagram_options options, struct error *error);

enum { HOST_TEXT = 256 };

/* As endpoint_parse, but also takes a host name, and prefers its IPv4 address. It may block. */
bool endpoint_resolve(const char *text, uint16_t default_port, struct endpoint *endpoint);
