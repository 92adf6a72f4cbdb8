#include "lib/sctp/output.h"

#include "lib/sctp/carrier.h"
#include "lib/sctp/checksum.h"

static struct {
    struct task flush;
    struct route route;
    struct common_header header;
    size_t size; /* 0 if no packet is kept */
    uint8_t octets[UINT16_MAX];
} last;

void output_flush(void)
{
    if (!last.size)
        return;
    struct writer out = writer_on(last.octets, COMMON_HEADER);
    write_u16(&out, last.header.local_port);
    write_u16(&out, last.header.remote_port);
    write_u32(&out, last.header.tag);
    checksum_set(last.octets, last.size);
    struct datagram datagram = {last.route.local, last.route.remote, {last.octets, last.size}};
    datagram_send(last.route.carrier->socket, &datagram);
    last.size = 0;
    task_cancel(&last.flush);
}

static void on_flush(struct task *task UNUSED)
{
    output_flush();
}

static bool can_join(const struct route *route, struct common_header header, size_t size,
                     size_t mtu)
{
    return last.size && last.size % 4 == 0 && last.size - COMMON_HEADER + size <= mtu &&
           header.tag == last.header.tag && header.local_port == last.header.local_port &&
           header.remote_port == last.header.remote_port && route->carrier == last.route.carrier &&
           route->remote.port == last.route.remote.port &&
           ip_equal(&route->remote.ip, &last.route.remote.ip) &&
           ip_equal(&route->local, &last.route.local);
}

void output_bundle(const struct route *route, struct common_header header, struct bytes chunk,
                   size_t mtu)
{
    if (chunk.size > sizeof last.octets - COMMON_HEADER)
        return;
    if (!can_join(route, header, chunk.size, mtu)) {
        output_flush();
        last.route = *route;
        last.header = header;
        last.size = COMMON_HEADER;
        last.flush.run = on_flush;
        loop_defer(route->carrier->loop, &last.flush);
    }
    memcpy(last.octets + last.size, chunk.data, chunk.size);
    last.size += chunk.size;
}

/* RFC 9260 6.10: DATA may follow DATA or a SACK. */
void output_send(const struct route *route, struct common_header header, struct bytes chunks,
                 size_t mtu)
{
    enum chunk_type first = last.octets[COMMON_HEADER];
    if (chunk_type(chunks) != CHUNK_DATA || (first != CHUNK_DATA && first != CHUNK_SACK))
        output_flush();
    output_bundle(route, header, chunks, mtu);
}
