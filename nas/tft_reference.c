/* The reference packet filters of TS 36.508 tables 6.6.2-2 to 6.6.2-4. */
#include "nas/tft.h"

enum { FIRST_DEDICATED_EBI = 6, UDP = 17 };

static struct packet_filter *add_filter(struct tft *tft, uint8_t id, enum tft_direction direction,
                                        uint8_t precedence, const struct ip *network)
{
    struct packet_filter *filter = &tft->filters[tft->count++];
    *filter = (struct packet_filter){
        .id = id, .direction = direction, .precedence = precedence, .count = 1};
    struct tft_component *address = &filter->components[0];
    size_t size = network ? network->size : 0;
    address->type = size == 16 ? TFT_REMOTE_IPV6 : TFT_REMOTE_IPV4;
    if (size) {
        memcpy(address->value, network->octets, size);
        memset(address->value + size, 0xff, size);
    }
    return filter;
}

static void add_udp_port(struct packet_filter *filter, uint16_t port)
{
    filter->components[filter->count++] =
        (struct tft_component){TFT_REMOTE_PORT, {port >> 8, port & 0xff}};
    filter->components[filter->count++] = (struct tft_component){TFT_PROTOCOL, {UDP}};
}

static bool uses_filter_3(unsigned context)
{
    return context == 2 || context == 3;
}

static bool is_context(unsigned context)
{
    return context >= 1 && context <= 4;
}

bool tft_reference(unsigned context, uint8_t ebi, const struct ip *network, struct writer *out)
{
    struct tft tft = {.operation = TFT_CREATE};
    /* The tables' precedences are distinct for EBIs 6 to 13. The other eight get the next 16. */
    unsigned offset = (ebi - FIRST_DEDICATED_EBI) & 15;
    unsigned precedence = offset < 8 ? offset : offset + 8;
    if (uses_filter_3(context)) {
        add_filter(&tft, 2, TFT_BIDIRECTIONAL, 15, network);
    } else {
        add_udp_port(add_filter(&tft, 0, TFT_DOWNLINK, precedence, network), 31160 + offset);
        add_udp_port(add_filter(&tft, 1, TFT_UPLINK, precedence + 8, network), 61000 + offset);
    }
    return is_context(context) && tft_encode(&tft, out);
}

bool tft_reference_modification(unsigned context, const struct ip *network, struct writer *out)
{
    struct tft tft = {.operation = TFT_REPLACE_FILTERS};
    add_filter(&tft, uses_filter_3(context) ? 2 : 0, TFT_BIDIRECTIONAL, 15, network);
    return is_context(context) && tft_encode(&tft, out);
}
