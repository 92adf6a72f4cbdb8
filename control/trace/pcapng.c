#include "control/trace/pcapng.h"

#include <netinet/in.h>

#include "lib/base/macros.h"

/* A section may be in either byte order. Ours is big-endian, like everything else here. */
enum { SECTION_BLOCK = 0x0a0d0d0a, INTERFACE_BLOCK = 1, PACKET_BLOCK = 6 };
enum { BYTE_ORDER_MAGIC = 0x1a2b3c4d };
enum { OPTION_END = 0, OPTION_INTERFACE_NAME = 2, OPTION_APPLICATION = 4 };
enum { LINKTYPE_RAW = 101 }; /* the only one, as libpcap reads no file that has two */

enum { GSMTAP_PORT = 4729, GSMTAP_HEADER = 16, GSMTAP_LTE_NAS = 0x12, GSMTAP_UPLINK = 0x4000 };
enum { SCTP_HEADER = 12, DATA_HEADER = 16, UDP_HEADER = 8, CHUNK_MAX = 65000, PPID_S1AP = 18 };
enum { DATA_ENDS = 1, DATA_BEGINS = 2, HEADERS_MAX = 128, UDP_PAYLOAD_MAX = 65507 };

static const uint8_t zeros[8];

static struct bytes padding_after(size_t size)
{
    return (struct bytes){zeros, -size & 3};
}

static void write_option(struct writer *out, uint16_t code, struct bytes value)
{
    write_u16(out, code);
    write_u16(out, value.size);
    write_bytes(out, value);
    write_bytes(out, padding_after(value.size));
}

static size_t size_of(const struct bytes *parts, size_t count)
{
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += parts[i].size;
    return size;
}

static void put_block(struct pcapng *file, uint32_t type, const struct bytes *parts, size_t count)
{
    uint8_t octets[8];
    struct writer head = WRITER_ON(octets);
    write_u32(&head, type);
    write_u32(&head, 12 + size_of(parts, count));
    fwrite(octets, 1, 8, file->out);
    for (size_t i = 0; i < count; i++)
        if (parts[i].size)
            fwrite(parts[i].data, 1, parts[i].size, file->out);
    fwrite(octets + 4, 1, 4, file->out);
}

static void put_named_block(struct pcapng *file, uint32_t type, struct writer *body,
                            uint16_t option, const char *name)
{
    write_option(body, option, bytes_of_text(name));
    write_option(body, OPTION_END, (struct bytes){0});
    struct bytes part = written(body);
    put_block(file, type, &part, 1);
}

static void put_interface(struct pcapng *file)
{
    uint8_t octets[64];
    struct writer body = WRITER_ON(octets);
    write_u16(&body, LINKTYPE_RAW);
    write_uint(&body, 0, 6); /* reserved, and no snap length */
    put_named_block(file, INTERFACE_BLOCK, &body, OPTION_INTERFACE_NAME, "s1");
}

void pcapng_start(struct pcapng *file, FILE *out)
{
    *file = (struct pcapng){.out = out};
    uint8_t octets[64];
    struct writer body = WRITER_ON(octets);
    write_u32(&body, BYTE_ORDER_MAGIC);
    write_u32(&body, 0x00010000);     /* version 1.0 */
    write_uint(&body, UINT64_MAX, 8); /* of unknown length */
    put_named_block(file, SECTION_BLOCK, &body, OPTION_APPLICATION, "mmemu");
    put_interface(file);
}

static void put_packet(struct pcapng *file, const struct frame *frame, const struct bytes packet[3])
{
    size_t size = size_of(packet, 3);
    uint8_t octets[20];
    struct writer head = WRITER_ON(octets);
    write_u32(&head, 0); /* the interface */
    write_uint(&head, frame->time, 8);
    write_u32(&head, size);
    write_u32(&head, size);
    struct bytes parts[] = {written(&head), packet[0], packet[1], packet[2], padding_after(size)};
    put_block(file, PACKET_BLOCK, parts, COUNT_OF(parts));
}

/* RFC 1071, over an IPv4 header whose words are as write_addresses has them. */
static uint16_t header_checksum(const struct frame *frame, uint8_t protocol, size_t size)
{
    uint32_t sum = 0x4500 + (20 + size) + 0x4000 + (64 << 8 | protocol);
    for (int i = 0; i < 4; i++)
        sum += (frame->from.ip.octets[i] + frame->to.ip.octets[i]) << (i % 2 ? 0 : 8);
    sum = (sum & 0xffff) + (sum >> 16);
    return ~(sum + (sum >> 16));
}

/* The IP header and the ports, with which both SCTP and UDP start. `size` counts the ports. */
static void write_addresses(struct writer *out, const struct frame *frame, uint8_t protocol,
                            size_t size)
{
    bool ipv6 = frame->to.ip.size == 16;
    if (ipv6) {
        write_u32(out, 0x60000000);
        write_u16(out, size);
        write_u16(out, protocol << 8 | 64);
    } else {
        write_u32(out, 0x45000000 | (20 + size));
        write_u32(out, 0x4000); /* do not fragment */
        write_u16(out, 64 << 8 | protocol);
        write_u16(out, header_checksum(frame, protocol, size));
    }
    write_bytes(out, (struct bytes){frame->from.ip.octets, ipv6 ? 16 : 4});
    write_bytes(out, (struct bytes){frame->to.ip.octets, ipv6 ? 16 : 4});
    write_u16(out, frame->from.port);
    write_u16(out, frame->to.port);
}

void pcapng_write_s1ap(struct pcapng *file, const struct frame *frame, uint32_t tag,
                       uint16_t stream, struct bytes pdu)
{
    uint16_t sequence = file->tsn;
    for (struct reader in = reader_on(pdu); in.left;) {
        uint8_t flags = in.left == pdu.size ? DATA_BEGINS : 0, octets[HEADERS_MAX];
        struct bytes chunk = read_bytes(&in, MIN(in.left, CHUNK_MAX));
        struct bytes padding = padding_after(chunk.size);
        struct writer out = WRITER_ON(octets);
        write_addresses(&out, frame, IPPROTO_SCTP,
                        SCTP_HEADER + DATA_HEADER + chunk.size + padding.size);
        write_u32(&out, tag);
        write_u32(&out, 0); /* no checksum, as when the network card computes it */
        write_u16(&out, in.left ? flags : flags | DATA_ENDS);
        write_u16(&out, DATA_HEADER + chunk.size);
        write_u32(&out, file->tsn++);
        write_u16(&out, stream);
        write_u16(&out, sequence);
        write_u32(&out, PPID_S1AP);
        put_packet(file, frame, (struct bytes[]){written(&out), chunk, padding});
    }
}

void pcapng_write_nas(struct pcapng *file, const struct frame *frame, enum direction direction,
                      struct bytes plain)
{
    uint8_t header[GSMTAP_HEADER] = {0}; /* the subtype 0 says that the message is plain */
    struct writer out = WRITER_ON(header);
    write_u8(&out, 2); /* the version */
    write_u8(&out, GSMTAP_HEADER / 4);
    write_u8(&out, GSMTAP_LTE_NAS);
    write_u8(&out, 0);
    write_u16(&out, direction == UPLINK ? GSMTAP_UPLINK : 0);
    struct frame datagram = *frame;
    datagram.from.port = datagram.to.port = GSMTAP_PORT;
    if (plain.size <= UDP_PAYLOAD_MAX - GSMTAP_HEADER)
        pcapng_write_udp(file, &datagram, BYTES_OF(header), plain);
}

void pcapng_write_udp(struct pcapng *file, const struct frame *frame, struct bytes header,
                      struct bytes payload)
{
    size_t size = UDP_HEADER + header.size + payload.size;
    uint8_t octets[HEADERS_MAX];
    struct writer out = WRITER_ON(octets);
    write_addresses(&out, frame, IPPROTO_UDP, size);
    write_u16(&out, size);
    /* Wireshark checks no UDP checksum unless asked to, but it knows that IPv6 forbids 0. */
    write_u16(&out, frame->to.ip.size == 16 ? 0xffff : 0);
    put_packet(file, frame, (struct bytes[]){written(&out), header, payload});
}
