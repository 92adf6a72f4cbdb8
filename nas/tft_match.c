/* Packets against stored filters (TS 23.060 15.3.2). It works on the octets, and decodes nothing.
 */
#include "nas/tft.h"

enum {
    HOP_BY_HOP = 0,
    TCP = 6,
    UDP = 17,
    DCCP = 33,
    ROUTING = 43,
    FRAGMENT = 44,
    ESP = 50,
    AH = 51,
    DESTINATION_OPTIONS = 60,
    SCTP = 132,
    UDP_LITE = 136,
};

enum { ETHERTYPE_IPV4 = 0x0800, ETHERTYPE_IPV6 = 0x86dd, C_TAG = 0x8100, S_TAG = 0x88a8 };

static uint16_t u16_at(const uint8_t *octets)
{
    return octets[0] << 8 | octets[1];
}

bool tft_protocol_has_ports(uint8_t protocol)
{
    return protocol == TCP || protocol == UDP || protocol == DCCP || protocol == SCTP ||
           protocol == UDP_LITE;
}

static void read_upper_layer(struct reader *in, struct tft_flow *flow)
{
    if (flow->protocol == AH)
        read_bytes(in, 4);
    if (flow->protocol == AH || flow->protocol == ESP)
        flow->spi = read_bytes(in, 4).data;
    else if (tft_protocol_has_ports(flow->protocol))
        flow->ports = read_bytes(in, 4).data;
}

static void read_ipv4(struct reader *in, struct tft_flow *flow)
{
    size_t size = (in->at[0] & 15) * 4;
    const uint8_t *header = read_bytes(in, size).data;
    if (!header || size < 20)
        return;
    *flow = (struct tft_flow){.source = header + 12,
                              .destination = header + 16,
                              .address_size = 4,
                              .protocol = header[9],
                              .tos = header[1]};
    if ((u16_at(header + 6) & 0x1fff) == 0)
        read_upper_layer(in, flow);
}

static void read_ipv6(struct reader *in, struct tft_flow *flow)
{
    const uint8_t *header = read_bytes(in, 40).data;
    if (!header)
        return;
    *flow = (struct tft_flow){.source = header + 8,
                              .destination = header + 24,
                              .address_size = 16,
                              .protocol = header[6],
                              .tos = u16_at(header) >> 4 & 0xff,
                              .flow_label = (header[1] & 15) << 16 | u16_at(header + 2)};
    while (flow->protocol == HOP_BY_HOP || flow->protocol == ROUTING ||
           flow->protocol == FRAGMENT || flow->protocol == DESTINATION_OPTIONS) {
        bool is_fragment = flow->protocol == FRAGMENT;
        const uint8_t *extension = read_bytes(in, 8).data;
        if (!extension)
            return;
        flow->protocol = extension[0];
        if (!is_fragment)
            read_bytes(in, extension[1] * 8);
        else if (u16_at(extension + 2) >> 3)
            return;
    }
    read_upper_layer(in, flow);
}

struct tft_flow tft_flow_of_ip(struct bytes packet)
{
    struct tft_flow flow = {0};
    struct reader in = reader_on(packet);
    unsigned version = packet.size ? packet.data[0] >> 4 : 0;
    if (version == 4)
        read_ipv4(&in, &flow);
    else if (version == 6)
        read_ipv6(&in, &flow);
    return flow;
}

struct tft_flow tft_flow_of_ethernet(struct bytes frame)
{
    struct reader in = reader_on(frame);
    const uint8_t *macs = read_bytes(&in, 12).data, *s_tag = NULL, *c_tag = NULL;
    uint16_t ethertype = read_u16(&in);
    while (ethertype == S_TAG || ethertype == C_TAG) {
        *(ethertype == S_TAG ? &s_tag : &c_tag) = read_bytes(&in, 2).data;
        ethertype = read_u16(&in);
    }
    struct tft_flow flow = {0};
    if (ethertype == ETHERTYPE_IPV4 || ethertype == ETHERTYPE_IPV6)
        flow = tft_flow_of_ip(read_rest(&in));
    flow.macs = macs;
    flow.s_tag = s_tag;
    flow.c_tag = c_tag;
    flow.ethertype = ethertype;
    return flow;
}

static bool fits_mask(const struct tft_flow *flow, const uint8_t *address, const uint8_t *value,
                      size_t size)
{
    if (flow->address_size != size)
        return false;
    for (size_t i = 0; i < size; i++)
        if ((address[i] ^ value[i]) & value[size + i])
            return false;
    return true;
}

static bool fits_prefix(const struct tft_flow *flow, const uint8_t *address, const uint8_t *value)
{
    if (flow->address_size != 16)
        return false;
    struct prefix prefix = {ip_of((struct bytes){value, 16}), MIN(value[16], 128)};
    struct ip ip = ip_of((struct bytes){address, 16});
    return prefix_holds(&prefix, &ip);
}

static bool fits_ports(const struct tft_flow *flow, bool is_source, const uint8_t *low,
                       const uint8_t *high)
{
    if (!flow->ports)
        return false;
    uint16_t port = u16_at(flow->ports + (is_source ? 0 : 2));
    return port >= u16_at(low) && port <= u16_at(high);
}

static bool fits_ethernet(const struct tft_flow *flow, uint8_t type, const uint8_t *value)
{
    const uint8_t *tag =
        type == TFT_C_TAG_VID || type == TFT_C_TAG_PCP_DEI ? flow->c_tag : flow->s_tag;
    switch (type) {
    case TFT_DESTINATION_MAC:
        return memcmp(flow->macs, value, 6) == 0;
    case TFT_SOURCE_MAC:
        return memcmp(flow->macs + 6, value, 6) == 0;
    case TFT_C_TAG_VID:
    case TFT_S_TAG_VID:
        return tag && ((u16_at(tag) ^ u16_at(value)) & 0xfff) == 0;
    case TFT_C_TAG_PCP_DEI:
    case TFT_S_TAG_PCP_DEI:
        return tag && tag[0] >> 4 == (value[0] & 15);
    default:
        return flow->ethertype == u16_at(value);
    }
}

/* "Local" is the UE's end: the source of an uplink packet. */
static bool fits(const struct tft_flow *flow, bool uplink, uint8_t type, const uint8_t *value)
{
    const uint8_t *local = uplink ? flow->source : flow->destination;
    const uint8_t *remote = uplink ? flow->destination : flow->source;
    switch (type) {
    case TFT_REMOTE_IPV4:
        return fits_mask(flow, remote, value, 4);
    case TFT_LOCAL_IPV4:
        return fits_mask(flow, local, value, 4);
    case TFT_REMOTE_IPV6:
        return fits_mask(flow, remote, value, 16);
    case TFT_REMOTE_IPV6_PREFIX:
        return fits_prefix(flow, remote, value);
    case TFT_LOCAL_IPV6_PREFIX:
        return fits_prefix(flow, local, value);
    case TFT_PROTOCOL:
        return flow->address_size && flow->protocol == value[0];
    case TFT_LOCAL_PORT:
        return fits_ports(flow, uplink, value, value);
    case TFT_LOCAL_PORT_RANGE:
        return fits_ports(flow, uplink, value, value + 2);
    case TFT_REMOTE_PORT:
        return fits_ports(flow, !uplink, value, value);
    case TFT_REMOTE_PORT_RANGE:
        return fits_ports(flow, !uplink, value, value + 2);
    case TFT_SPI:
        return flow->spi && memcmp(flow->spi, value, 4) == 0;
    case TFT_TOS:
        return flow->address_size && ((flow->tos ^ value[0]) & value[1]) == 0;
    case TFT_FLOW_LABEL:
        return flow->address_size == 16 &&
               flow->flow_label == ((value[0] & 15U) << 16 | u16_at(value + 1));
    default:
        return flow->macs && fits_ethernet(flow, type, value);
    }
}

static bool fits_all(const struct tft_flow *flow, enum direction direction, struct bytes contents)
{
    struct reader in = reader_on(contents);
    while (in.left) {
        uint8_t type = read_u8(&in);
        struct bytes value = read_bytes(&in, tft_value_size(type));
        if (!value.size || !fits(flow, direction == UPLINK, type, value.data))
            return false;
    }
    return true;
}

struct stored_filter {
    uint8_t precedence;
    struct bytes contents;
};

static struct reader stored_filters(struct bytes filters)
{
    struct reader in = reader_on(filters);
    read_u8(&in);
    return in;
}

static bool next_filter(struct reader *in, enum direction direction, struct stored_filter *filter)
{
    while (in->left) {
        unsigned applies = read_u8(in) >> 4 & 3;
        filter->precedence = read_u8(in);
        filter->contents = read_bytes(in, read_u8(in));
        if (applies != (direction == UPLINK ? TFT_DOWNLINK : TFT_UPLINK))
            return !in->failed;
    }
    return false;
}

unsigned tft_match(struct bytes filters, const struct tft_flow *flow, enum direction direction)
{
    unsigned best = TFT_NO_MATCH;
    struct reader in = stored_filters(filters);
    struct stored_filter filter;
    while (next_filter(&in, direction, &filter))
        if (filter.precedence < best && fits_all(flow, direction, filter.contents))
            best = filter.precedence;
    return best;
}

bool tft_covers(struct bytes filters, enum direction direction)
{
    struct reader in = stored_filters(filters);
    struct stored_filter filter;
    return next_filter(&in, direction, &filter);
}
