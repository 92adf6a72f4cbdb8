#include "gateway/packet.h"

enum { HOP_BY_HOP = 0, ROUTING = 43, FRAGMENT = 44, DESTINATION_OPTIONS = 60 };
enum { ECHO_REPLY = 0, ECHO_REQUEST = 8, ECHO_REQUEST_V6 = 128, ECHO_REPLY_V6 = 129 };
enum { USUAL_HOP_LIMIT = 64, DONT_FRAGMENT = 0x4000, MORE_FRAGMENTS_AND_OFFSET = 0x3fff };
enum { IPV4_TTL_AT = 8, IPV4_CHECKSUM_AT = 10, IPV6_HOP_LIMIT_AT = 7 };

static uint64_t number_at(const uint8_t *octets, size_t size)
{
    struct reader in = reader_on((struct bytes){octets, size});
    return read_uint(&in, size);
}

static void set_number(uint8_t *octets, uint64_t value, size_t size)
{
    struct writer out = writer_on(octets, size);
    write_uint(&out, value, size);
}

struct ip ipv4_of(uint32_t address)
{
    struct ip ip = {.size = 4};
    set_number(ip.octets, address, 4);
    return ip;
}

struct ip ipv6_of(uint64_t prefix, uint64_t interface_id)
{
    struct ip ip = {.size = 16};
    set_number(ip.octets, prefix, 8);
    set_number(ip.octets + 8, interface_id, 8);
    return ip;
}

uint32_t ipv4_number(const struct ip *ip)
{
    return number_at(ip->octets, 4);
}

uint64_t ipv6_prefix(const struct ip *ip)
{
    return number_at(ip->octets, 8);
}

uint64_t ipv6_interface_id(const struct ip *ip)
{
    return number_at(ip->octets + 8, 8);
}

static void take_addresses(struct packet *packet, const uint8_t *both, size_t size)
{
    packet->source.size = packet->destination.size = size;
    memcpy(packet->source.octets, both, size);
    memcpy(packet->destination.octets, both + size, size);
}

static bool parse_ipv4(struct bytes octets, struct packet *packet)
{
    const uint8_t *header = octets.data;
    size_t header_size = (header[0] & 15) * 4, size = number_at(header + 2, 2);
    if (header_size < IPV4_HEADER || size < header_size || size > octets.size)
        return false;
    *packet = (struct packet){.protocol = header[9],
                              .hop_limit = header[IPV4_TTL_AT],
                              .is_fragment = number_at(header + 6, 2) & MORE_FRAGMENTS_AND_OFFSET,
                              .payload = {header + header_size, size - header_size}};
    take_addresses(packet, header + 12, 4);
    return true;
}

static bool parse_ipv6(struct bytes octets, struct packet *packet)
{
    const uint8_t *header = octets.data;
    struct reader in = reader_on((struct bytes){header + IPV6_HEADER, number_at(header + 4, 2)});
    if (in.left > octets.size - IPV6_HEADER)
        return false;
    *packet = (struct packet){.hop_limit = header[IPV6_HOP_LIMIT_AT]};
    take_addresses(packet, header + 8, 16);
    uint8_t next = header[6];
    while (!in.failed && !packet->is_fragment &&
           (next == HOP_BY_HOP || next == ROUTING || next == FRAGMENT ||
            next == DESTINATION_OPTIONS)) {
        packet->is_fragment = next == FRAGMENT;
        next = read_u8(&in);
        size_t more = read_u8(&in) * 8;
        read_bytes(&in, 6 + (packet->is_fragment ? 0 : more));
    }
    packet->protocol = next;
    packet->payload = read_rest(&in);
    return !in.failed;
}

bool packet_parse(struct bytes octets, struct packet *packet)
{
    if (octets.size >= IPV4_HEADER && octets.data[0] >> 4 == 4)
        return parse_ipv4(octets, packet);
    return octets.size >= IPV6_HEADER && octets.data[0] >> 4 == 6 && parse_ipv6(octets, packet);
}

/* RFC 1071. */
static uint64_t sum_of(struct bytes octets)
{
    uint64_t sum = octets.size & 1 ? octets.data[octets.size - 1] << 8 : 0;
    for (size_t i = 0; i + 1 < octets.size; i += 2)
        sum += octets.data[i] << 8 | octets.data[i + 1];
    return sum;
}

static uint16_t checksum_of(uint64_t sum)
{
    while (sum >> 16)
        sum = (sum & 0xffff) + (sum >> 16);
    return ~sum;
}

static uint16_t payload_checksum(const struct packet *packet, struct bytes payload)
{
    uint64_t pseudo_header = sum_of(ip_bytes(&packet->source)) +
                             sum_of(ip_bytes(&packet->destination)) + packet->protocol +
                             payload.size;
    return checksum_of(sum_of(payload) + (packet->protocol == PROTOCOL_ICMP ? 0 : pseudo_header));
}

bool packet_is_intact(const struct packet *packet)
{
    bool has_none = packet->protocol == PROTOCOL_UDP && packet->source.size == 4 &&
                    packet->payload.size >= UDP_HEADER && !number_at(packet->payload.data + 6, 2);
    return !packet->is_fragment && (has_none || payload_checksum(packet, packet->payload) == 0);
}

static void set_ipv4_checksum(uint8_t *header)
{
    set_number(header + IPV4_CHECKSUM_AT, 0, 2);
    set_number(header + IPV4_CHECKSUM_AT,
               checksum_of(sum_of((struct bytes){header, (header[0] & 15) * 4})), 2);
}

static void set_payload_checksum(const struct packet *packet, uint8_t *payload, size_t size)
{
    bool is_udp = packet->protocol == PROTOCOL_UDP;
    bool is_icmp = packet->protocol == PROTOCOL_ICMP || packet->protocol == PROTOCOL_ICMPV6;
    size_t at = is_icmp ? 2 : is_udp ? 6 : 16;
    if (size < at + 2 || (!is_udp && !is_icmp && packet->protocol != PROTOCOL_TCP))
        return;
    uint16_t checksum = payload_checksum(packet, (struct bytes){payload, size});
    set_number(payload + at, is_udp && !checksum ? 0xffff : checksum, 2);
}

void packet_write(struct writer *out, const struct packet *packet, struct bytes head)
{
    size_t start = out->size, size = head.size + packet->payload.size;
    uint8_t hop_limit = packet->hop_limit ? packet->hop_limit : USUAL_HOP_LIMIT;
    bool is_ipv4 = packet->source.size == 4;
    out->failed |= size + (is_ipv4 ? IPV4_HEADER : 0) > UINT16_MAX || !packet->source.size ||
                   packet->source.size != packet->destination.size;
    if (is_ipv4) {
        write_u16(out, 0x4500 | packet->tos);
        write_u16(out, IPV4_HEADER + size);
        write_u32(out, DONT_FRAGMENT); /* so that it needs no identification (RFC 6864) */
        write_u16(out, hop_limit << 8 | packet->protocol);
        write_u16(out, 0);
    } else {
        write_u32(out, 0x60000000 | (uint32_t)packet->tos << 20 | packet->flow_label);
        write_u16(out, size);
        write_u16(out, packet->protocol << 8 | hop_limit);
    }
    write_bytes(out, ip_bytes(&packet->source));
    write_bytes(out, ip_bytes(&packet->destination));
    write_bytes(out, head);
    write_bytes(out, packet->payload);
    if (out->failed)
        return;
    if (is_ipv4)
        set_ipv4_checksum(out->data + start);
    set_payload_checksum(packet, out->data + out->size - size, size);
}

void packet_count_hop(uint8_t *octets)
{
    if (octets[0] >> 4 == 6) {
        octets[IPV6_HOP_LIMIT_AT]--;
        return;
    }
    octets[IPV4_TTL_AT]--;
    set_ipv4_checksum(octets);
}

bool udp_parse(const struct packet *packet, struct udp *udp)
{
    if (packet->protocol != PROTOCOL_UDP || packet->is_fragment)
        return false;
    struct reader in = reader_on(packet->payload);
    udp->source_port = read_u16(&in);
    udp->destination_port = read_u16(&in);
    size_t length = read_u16(&in);
    read_u16(&in);
    udp->data = read_rest(&in);
    return !in.failed && length == packet->payload.size;
}

void udp_write(struct writer *out, const struct ip *source, const struct ip *destination,
               const struct udp *udp)
{
    struct packet ip = {*source, *destination, PROTOCOL_UDP, .payload = udp->data};
    packet_write_with(out,
                      &(struct packet_headers){ip, udp->source_port, udp->destination_port, 0});
}

void packet_write_with(struct writer *out, const struct packet_headers *headers)
{
    enum { FIVE_WORDS_AND_PUSH_ACK = 0x5018 };
    const struct packet *ip = &headers->ip;
    uint8_t octets[TCP_HEADER];
    struct writer head = WRITER_ON(octets);
    uint32_t ports = (uint32_t)headers->source_port << 16 | headers->destination_port;
    if (ip->protocol == PROTOCOL_UDP) {
        write_u32(&head, ports);
        write_u16(&head, UDP_HEADER + ip->payload.size);
        write_u16(&head, 0);
    } else if (ip->protocol == PROTOCOL_TCP) {
        write_u32(&head, ports);
        write_u32(&head, 1); /* the sequence and acknowledgement numbers */
        write_u32(&head, 1);
        write_u16(&head, FIVE_WORDS_AND_PUSH_ACK);
        write_u16(&head, UINT16_MAX); /* the window */
        write_u32(&head, 0);
    } else if (ip->protocol == PROTOCOL_ESP) {
        write_u32(&head, headers->spi);
        write_u32(&head, 1); /* the sequence number */
    }
    packet_write(out, ip, written(&head));
}

static uint8_t icmp_for(const struct ip *ip)
{
    return ip->size == 4 ? PROTOCOL_ICMP : PROTOCOL_ICMPV6;
}

static uint8_t echo_type(const struct ip *ip, bool is_reply)
{
    if (ip->size == 4)
        return is_reply ? ECHO_REPLY : ECHO_REQUEST;
    return is_reply ? ECHO_REPLY_V6 : ECHO_REQUEST_V6;
}

bool echo_parse(const struct packet *packet, struct echo *echo)
{
    if (packet->protocol != icmp_for(&packet->source))
        return false;
    struct reader in = reader_on(packet->payload);
    uint8_t type = read_u32(&in) >> 24;
    echo->is_reply = type == echo_type(&packet->source, true);
    echo->identifier = read_u16(&in);
    echo->sequence = read_u16(&in);
    echo->data = read_rest(&in);
    return !in.failed && type == echo_type(&packet->source, echo->is_reply) &&
           packet_is_intact(packet);
}

void echo_write(struct writer *out, const struct ip *source, const struct ip *destination,
                const struct echo *echo)
{
    uint8_t head[ECHO_HEADER] = {echo_type(source, echo->is_reply)};
    set_number(head + 4, echo->identifier, 2);
    set_number(head + 6, echo->sequence, 2);
    struct packet packet = {*source, *destination, icmp_for(source), .payload = echo->data};
    packet_write(out, &packet, BYTES_OF(head));
}

bool echo_answer(const struct packet *packet, struct writer *out)
{
    struct echo echo;
    if (!echo_parse(packet, &echo) || echo.is_reply)
        return false;
    echo.is_reply = true;
    echo_write(out, &packet->destination, &packet->source, &echo);
    return !out->failed;
}
