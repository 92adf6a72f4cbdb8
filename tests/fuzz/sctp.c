/* The chunks of an SCTP packet, as they are read and rewritten outside usrsctp. */
#include <stdlib.h>

#include "lib/sctp/packet.h"
#include "tests/fuzz/fuzz.h"

static const struct ip source = {4, {192, 0, 2, 1}};
static const struct ip_list own = {2, {{4, {192, 0, 2, 2}}, {16, {0xfd, [15] = 2}}}};

/* The packet has a block of exactly its size, so that the sanitizer sees a read past its end. */
static struct ip_list addresses_in(struct bytes chunks)
{
    struct packet packet = {.route.remote.ip = source, .size = COMMON_HEADER + chunks.size};
    packet.data = calloc(1, packet.size);
    if (!packet.data)
        abort();
    memcpy(packet.data + COMMON_HEADER, chunks.data, chunks.size);
    struct ip_list list = packet_addresses(&packet);
    free(packet.data);
    for (const struct ip *ip = list.items; ip < list.items + list.count; ip++) {
        bool is_group = ip->size == 4 ? ip->octets[0] >= 224 : ip->octets[0] == 0xff;
        if (!ip->size || is_group || ip_is_unspecified(ip) || ip_is_loopback(ip))
            abort();
    }
    return list;
}

static void add_own_addresses(struct bytes init)
{
    static uint8_t octets[UINT16_MAX];
    struct writer out = WRITER_ON(octets);
    chunk_write_with_addresses(&out, init, &own, &source);
    if (out.failed || (init.size == 20 && init.data[3] < 20)) /* its fixed part is cut short */
        return;
    struct ip_list list = addresses_in(written(&out));
    if (!ip_list_has(&list, &own.items[0]) ||
        chunk_initiate_tag(written(&out)) != chunk_initiate_tag(init) ||
        chunk_initial_tsn(written(&out)) != chunk_initial_tsn(init))
        abort();
}

static void run(struct bytes input)
{
    if (input.size < CHUNK_HEADER)
        return;
    addresses_in(input);
    struct reader in = reader_on(input);
    for (struct bytes chunk; (chunk = chunk_read(&in)).size;) {
        chunk_tsn(chunk);
        chunk_heartbeat_nonce(chunk);
        if (chunk_type(chunk) == CHUNK_INIT)
            add_own_addresses(chunk);
    }
}

static void make_seeds(void)
{
    uint8_t octets[128];
    struct writer out = WRITER_ON(octets);
    struct bytes init =
        OCTETS(CHUNK_INIT, 0, 0, 20, 0, 0, 0, 7, 0, 1, 0, 0, 0, 2, 0, 2, 0, 0, 0, 1);
    chunk_write_with_addresses(&out, init, &own, &source);
    sow(NO_HEAD, written(&out));
    out = WRITER_ON(octets);
    chunk_write_heartbeat(&out, 1);
    octets[0] = CHUNK_HEARTBEAT_ACK;
    sow(written(&out), OCTETS(CHUNK_DATA, 3, 0, 17, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 18, 1));
}

const struct target sctp_target = {"sctp", run, make_seeds};
