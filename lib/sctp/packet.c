#include "lib/sctp/packet.h"

#include "lib/base/macros.h"

enum { INIT_FIXED_SIZE = 20, PARAMETER_HEADER = 4 };
enum { PARAMETER_HEARTBEAT_INFO = 1, PARAMETER_IPV4 = 5, PARAMETER_IPV6 = 6 };

static uint64_t field_at(struct bytes chunk, size_t offset, size_t size)
{
    struct reader in = reader_on(chunk);
    read_bytes(&in, offset);
    uint64_t value = read_uint(&in, size);
    return in.failed ? 0 : value;
}

static size_t length_of(struct bytes chunk)
{
    return chunk.size < CHUNK_HEADER ? 0 : (size_t)chunk.data[2] << 8 | chunk.data[3];
}

struct bytes chunk_read(struct reader *in)
{
    size_t length = length_of((struct bytes){in->at, in->left});
    if (length < CHUNK_HEADER || length > in->left)
        return (struct bytes){0};
    return read_bytes(in, MIN((length + 3) / 4 * 4, in->left));
}

uint32_t chunk_tsn(struct bytes chunk)
{
    return (uint32_t)field_at(chunk, 4, 4);
}

uint32_t chunk_initiate_tag(struct bytes chunk)
{
    return (uint32_t)field_at(chunk, 4, 4);
}

uint32_t chunk_initial_tsn(struct bytes chunk)
{
    return (uint32_t)field_at(chunk, 16, 4);
}

/*
 * Loopback means something only to the same host, and IPv6 link-local only with an interface. An
 * IPv4 address must be listed as such, not mapped into IPv6.
 */
static bool is_usable(const struct ip *ip, const struct ip *remote)
{
    static const uint8_t mapped[12] = {[10] = 0xff, 0xff};
    const uint8_t *octets = ip->octets;
    if (!ip->size || ip_is_unspecified(ip) || (ip_is_loopback(ip) && !ip_is_loopback(remote)))
        return false;
    if (ip->size == 4)
        return octets[0] != 0 && octets[0] < 224;
    return octets[0] != 0xff && !(octets[0] == 0xfe && (octets[1] & 0xc0) == 0x80) &&
           memcmp(octets, mapped, sizeof mapped) != 0;
}

static void add_listed(struct ip_list *list, const struct packet *packet, size_t ip_size)
{
    const struct ip *source = &packet->route.remote.ip;
    uint64_t wanted = ip_size == 4 ? PARAMETER_IPV4 : PARAMETER_IPV6;
    struct reader chunks = reader_on(packet_chunks(packet));
    struct reader in = reader_on(chunk_read(&chunks));
    read_bytes(&in, INIT_FIXED_SIZE);
    for (struct bytes parameter; !in.failed && (parameter = chunk_read(&in)).size;) {
        struct ip ip = ip_of((struct bytes){parameter.data + PARAMETER_HEADER,
                                            length_of(parameter) - PARAMETER_HEADER});
        if (field_at(parameter, 0, 2) == wanted && ip.size == ip_size && is_usable(&ip, source))
            ip_list_add(list, &ip);
    }
}

/* The source's family comes first, so that one which we may not have cannot fill the list. */
struct ip_list packet_addresses(const struct packet *packet)
{
    const struct ip *source = &packet->route.remote.ip;
    struct ip_list list = {1, {*source}};
    add_listed(&list, packet, source->size);
    add_listed(&list, packet, source->size == 4 ? 16 : 4);
    return list;
}

void chunk_write_with_addresses(struct writer *out, struct bytes chunk, const struct ip_list *own,
                                const struct ip *remote)
{
    uint8_t octets[IP_LIST_MAX * (PARAMETER_HEADER + sizeof remote->octets)];
    struct writer added = WRITER_ON(octets);
    for (const struct ip *ip = own->items; ip < own->items + own->count; ip++) {
        if (!is_usable(ip, remote))
            continue;
        write_u16(&added, ip->size == 4 ? PARAMETER_IPV4 : PARAMETER_IPV6);
        write_u16(&added, PARAMETER_HEADER + ip->size);
        write_bytes(&added, ip_bytes(ip));
    }
    out->failed |= chunk.size < INIT_FIXED_SIZE;
    if (out->failed)
        return;
    write_bytes(out, (struct bytes){chunk.data, 2});
    write_u16(out, (uint16_t)(length_of(chunk) + added.size));
    write_bytes(out, (struct bytes){chunk.data + CHUNK_HEADER, INIT_FIXED_SIZE - CHUNK_HEADER});
    write_bytes(out, (struct bytes){octets, added.size});
    write_bytes(out, (struct bytes){chunk.data + INIT_FIXED_SIZE, chunk.size - INIT_FIXED_SIZE});
}

void chunk_write_heartbeat(struct writer *out, uint64_t nonce)
{
    write_u8(out, CHUNK_HEARTBEAT);
    write_u8(out, 0);
    write_u16(out, HEARTBEAT_SIZE);
    write_u16(out, PARAMETER_HEARTBEAT_INFO);
    write_u16(out, HEARTBEAT_SIZE - CHUNK_HEADER);
    write_uint(out, nonce, sizeof nonce);
}

/* usrsctp's own heartbeats are longer. */
uint64_t chunk_heartbeat_nonce(struct bytes chunk)
{
    bool is_ours = chunk_type(chunk) == CHUNK_HEARTBEAT_ACK && chunk.size == HEARTBEAT_SIZE;
    return is_ours ? field_at(chunk, CHUNK_HEADER + PARAMETER_HEADER, sizeof(uint64_t)) : 0;
}
