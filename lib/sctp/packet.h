/* What is read and written of SCTP packets outside usrsctp (RFC 9260 clause 3). */
#pragma once

#include "lib/sctp/ip_list.h"

enum {
    COMMON_HEADER = 12,
    CHUNK_HEADER = 4,
    T_BIT = 1, /* of ABORT and SHUTDOWN COMPLETE: the verification tag is the sender's own */
};

enum chunk_type {
    CHUNK_DATA = 0,
    CHUNK_INIT = 1,
    CHUNK_INIT_ACK = 2,
    CHUNK_SACK = 3,
    CHUNK_HEARTBEAT = 4,
    CHUNK_HEARTBEAT_ACK = 5,
    CHUNK_ABORT = 6,
    CHUNK_SHUTDOWN = 7,
    CHUNK_SHUTDOWN_ACK = 8,
    CHUNK_COOKIE_ECHO = 10,
    CHUNK_COOKIE_ACK = 11,
};

/* Where a packet goes, or where it came from. */
struct route {
    struct carrier *carrier;
    struct ip local;
    struct endpoint remote; /* with the UDP port; 0 on raw IP */
};

struct common_header {
    uint16_t local_port, remote_port;
    uint32_t tag;
};

/* One that has arrived. It holds at least a common header and a chunk's header. */
struct packet {
    struct route route;
    struct common_header header;
    uint8_t *data;
    size_t size;
};

static inline struct bytes packet_chunks(const struct packet *packet)
{
    return (struct bytes){packet->data + COMMON_HEADER, packet->size - COMMON_HEADER};
}

static inline enum chunk_type chunk_type(struct bytes chunk)
{
    return chunk.data[0];
}

/* The next chunk or parameter, with its padding. It is empty at the end, or if it is malformed. */
struct bytes chunk_read(struct reader *in);

/* These give 0 for a chunk that is too short. The first takes DATA, the others INIT or INIT ACK. */
uint32_t chunk_tsn(struct bytes chunk);
uint32_t chunk_initiate_tag(struct bytes chunk);
uint32_t chunk_initial_tsn(struct bytes chunk);

/* RFC 9260 5.1.2: the source of an INIT or INIT ACK, and the usable addresses that it lists. */
struct ip_list packet_addresses(const struct packet *packet);

/* Copies an INIT or INIT ACK, and lists in it those of our addresses that `remote` can use. */
void chunk_write_with_addresses(struct writer *out, struct bytes chunk, const struct ip_list *own,
                                const struct ip *remote);

enum { HEARTBEAT_SIZE = 16 };

void chunk_write_heartbeat(struct writer *out, uint64_t nonce);

/* The nonce of a HEARTBEAT ACK that answers chunk_write_heartbeat; 0 for any other chunk. */
uint64_t chunk_heartbeat_nonce(struct bytes chunk);
