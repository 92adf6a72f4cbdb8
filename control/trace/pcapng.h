/* The blocks of a pcapng file, with made-up IP, SCTP and UDP headers around what is captured. */
#pragma once

#include <stdio.h>

#include "lib/base/address.h"
#include "lib/base/direction.h"
#include "lib/base/usec.h"

struct pcapng {
    FILE *out;    /* errors are left in it, for ferror */
    uint32_t tsn; /* goes on over all associations, so that no chunk looks like a retransmission */
};

struct frame {
    usec time;
    struct endpoint from, to; /* of one family */
};

/* Writes the section header and the interface. */
void pcapng_start(struct pcapng *file, FILE *out);

/* In as many DATA chunks, each a frame, as its size needs. `tag` tells associations apart. */
void pcapng_write_s1ap(struct pcapng *file, const struct frame *frame, uint32_t tag,
                       uint16_t stream, struct bytes pdu);

/* As GSMTAP over UDP, unless it is too long for a datagram. */
void pcapng_write_nas(struct pcapng *file, const struct frame *frame, enum direction direction,
                      struct bytes plain);

/* One datagram of `header`, then `payload`. */
void pcapng_write_udp(struct pcapng *file, const struct frame *frame, struct bytes header,
                      struct bytes payload);
