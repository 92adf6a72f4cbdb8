/* The process's one usrsctp stack, and the packets between it and the carriers. */
#pragma once

#include "lib/sctp/peer.h"

/* Each open carrier holds the stack and keeps its timers running. */
void stack_hold(struct loop *loop);
void stack_release(struct carrier *carrier);

/* A carrier's datagram handlers. */
void stack_receive(void *carrier, const struct datagram *datagram);
void stack_refused(void *carrier, const struct datagram *datagram);

/* The only address that usrsctp knows. */
void *stack_address(void);

/* A handshake on a listener's carrier may have ended. */
void userland_accept(void);
