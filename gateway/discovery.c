#include "gateway/discovery.h"

#include "lib/base/macros.h"

enum {
    ROUTER_SOLICITATION = 133,
    ROUTER_ADVERTISEMENT,
    NEIGHBOUR_SOLICITATION,
    NEIGHBOUR_ADVERTISEMENT
};
enum { OPTION_PREFIX = 3, OPTION_MTU = 5, OPTION_DNS = 25 };
enum { AUTONOMOUS = 0x40, IS_ROUTER = 0x80, SOLICITED = 0x40, OVERRIDE = 0x20 };
enum { ON_LINK_HOP_LIMIT = 255, ALL_NODES = 1, ALL_ROUTERS = 2, IPV6_MTU_MIN = 1280 };

#define LINK_MULTICAST UINT64_C(0xff02000000000000)
#define SOLICITED_NODE UINT64_C(0x1ff000000)
#define FOREVER UINT32_MAX

static void write_message(struct writer *out, struct ip source, struct ip destination, uint8_t type,
                          struct bytes body)
{
    uint8_t head[4] = {type};
    struct packet packet = {source, destination, PROTOCOL_ICMPV6, ON_LINK_HOP_LIMIT,
                            .payload = body};
    packet_write(out, &packet, BYTES_OF(head));
}

/* The checks of RFC 4861 6.1 and 7.1. `body` is what follows the checksum. */
static bool read_message(const struct packet *packet, uint8_t type, struct reader *body)
{
    *body = reader_on(packet->payload);
    return packet->source.size == 16 && packet->protocol == PROTOCOL_ICMPV6 &&
           packet->hop_limit == ON_LINK_HOP_LIMIT && read_u32(body) >> 16 == (uint32_t)type << 8 &&
           body->left >= 4 && packet_is_intact(packet);
}

void router_solicitation_write(struct writer *out, uint64_t interface_id)
{
    static const uint8_t reserved[4] = {0};
    write_message(out, ipv6_of(LINK_LOCAL_PREFIX, interface_id),
                  ipv6_of(LINK_MULTICAST, ALL_ROUTERS), ROUTER_SOLICITATION, BYTES_OF(reserved));
}

bool router_solicitation_parse(const struct packet *packet)
{
    struct reader body;
    return read_message(packet, ROUTER_SOLICITATION, &body);
}

static void write_option(struct writer *body, uint8_t type, size_t size)
{
    write_u8(body, type);
    write_u8(body, size / 8);
}

/* RFC 8106. */
static void write_dns_option(struct writer *body, const struct ip dns[2])
{
    if (!dns[0].size && !dns[1].size)
        return;
    write_option(body, OPTION_DNS, 8 + dns[0].size + dns[1].size);
    write_u16(body, 0);
    write_u32(body, FOREVER);
    write_bytes(body, ip_bytes(&dns[0]));
    write_bytes(body, ip_bytes(&dns[1]));
}

void router_advertisement_write(struct writer *out, const struct ip *router,
                                const struct advertisement *advertisement)
{
    uint8_t buffer[DISCOVERY_MAX];
    struct writer body = WRITER_ON(buffer);
    write_u8(&body, 64);          /* the hop limit to use */
    write_u8(&body, 0);           /* no DHCPv6 */
    write_u16(&body, UINT16_MAX); /* the router's lifetime in seconds (RFC 8319) */
    write_uint(&body, 0, 8);      /* reachable time and retransmission timer: unspecified */

    /* TS 29.061 11.2.1.3.4: the prefix is not on-link. */
    write_option(&body, OPTION_PREFIX, 32);
    write_u8(&body, 64);
    write_u8(&body, AUTONOMOUS);
    write_u32(&body, FOREVER);
    write_u32(&body, FOREVER);
    write_u32(&body, 0);
    write_uint(&body, advertisement->prefix, 8);
    write_uint(&body, 0, 8);

    if (advertisement->mtu >= IPV6_MTU_MIN) {
        write_option(&body, OPTION_MTU, 8);
        write_uint(&body, advertisement->mtu, 6);
    }
    write_dns_option(&body, advertisement->dns);
    write_message(out, *router, ipv6_of(LINK_MULTICAST, ALL_NODES), ROUTER_ADVERTISEMENT,
                  written(&body));
}

static void read_option(uint8_t type, struct reader *in, struct advertisement *advertisement)
{
    uint16_t first = read_u16(in);
    uint32_t second = read_u32(in);
    if (type == OPTION_MTU) {
        advertisement->mtu = MIN(second, UINT16_MAX);
    } else if (type == OPTION_PREFIX && first >> 8 == 64 && first & AUTONOMOUS && in->left == 24) {
        read_bytes(in, 8);
        advertisement->prefix = read_uint(in, 8);
    } else if (type == OPTION_DNS) {
        for (size_t i = 0; i < COUNT_OF(advertisement->dns); i++)
            advertisement->dns[i] = ip_of(read_bytes(in, 16));
    }
}

bool router_advertisement_parse(const struct packet *packet, struct advertisement *advertisement)
{
    struct reader body;
    if (!read_message(packet, ROUTER_ADVERTISEMENT, &body))
        return false;
    *advertisement = (struct advertisement){0};
    read_bytes(&body, 12);
    while (body.left) {
        uint8_t type = read_u8(&body);
        size_t size = read_u8(&body) * 8;
        if (size == 0)
            return false;
        struct reader option = reader_on(read_bytes(&body, size - 2));
        read_option(type, &option, advertisement);
    }
    return !body.failed && advertisement->prefix;
}

static void write_about_target(struct writer *out, struct ip source, struct ip destination,
                               uint8_t type, uint8_t flags, const struct ip *target)
{
    uint8_t body[4 + 16] = {flags};
    memcpy(body + 4, target->octets, 16);
    write_message(out, source, destination, type, BYTES_OF(body));
}

void neighbour_solicitation_write(struct writer *out, const struct ip *source,
                                  const struct ip *target)
{
    struct ip group =
        ipv6_of(LINK_MULTICAST, SOLICITED_NODE | (ipv6_interface_id(target) & 0xffffff));
    write_about_target(out, *source, group, NEIGHBOUR_SOLICITATION, 0, target);
}

bool neighbour_solicitation_parse(const struct packet *packet, struct ip *target)
{
    struct reader body;
    if (!read_message(packet, NEIGHBOUR_SOLICITATION, &body))
        return false;
    read_u32(&body);
    *target = ip_of(read_bytes(&body, 16));
    return !body.failed;
}

void neighbour_advertisement_write(struct writer *out, const struct ip *target,
                                   const struct ip *asker, bool is_router)
{
    bool to_all = ip_is_unspecified(asker);
    uint8_t flags = OVERRIDE | (is_router ? IS_ROUTER : 0) | (to_all ? 0 : SOLICITED);
    write_about_target(out, *target, to_all ? ipv6_of(LINK_MULTICAST, ALL_NODES) : *asker,
                       NEIGHBOUR_ADVERTISEMENT, flags, target);
}
