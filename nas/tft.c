/* The coding of TS 24.008 figures 10.5.144 to 10.5.144c. */
#include "nas/tft.h"

enum { HAS_PARAMETERS = 0x10, IPV6_BITS = 128 };

/* Table 10.5.162. Types that match the same header field share a `field`: the first such type. */
static const struct {
    uint8_t size, field;
} types[256] = {
    [TFT_REMOTE_IPV4] = {8, TFT_REMOTE_IPV4},
    [TFT_REMOTE_IPV6] = {32, TFT_REMOTE_IPV4},
    [TFT_REMOTE_IPV6_PREFIX] = {17, TFT_REMOTE_IPV4},
    [TFT_LOCAL_IPV4] = {8, TFT_LOCAL_IPV4},
    [TFT_LOCAL_IPV6_PREFIX] = {17, TFT_LOCAL_IPV4},
    [TFT_PROTOCOL] = {1, TFT_PROTOCOL},
    [TFT_LOCAL_PORT] = {2, TFT_LOCAL_PORT},
    [TFT_LOCAL_PORT_RANGE] = {4, TFT_LOCAL_PORT},
    [TFT_REMOTE_PORT] = {2, TFT_REMOTE_PORT},
    [TFT_REMOTE_PORT_RANGE] = {4, TFT_REMOTE_PORT},
    [TFT_SPI] = {4, TFT_SPI},
    [TFT_TOS] = {2, TFT_TOS},
    [TFT_FLOW_LABEL] = {3, TFT_FLOW_LABEL},
    [TFT_DESTINATION_MAC] = {6, TFT_DESTINATION_MAC},
    [TFT_SOURCE_MAC] = {6, TFT_SOURCE_MAC},
    [TFT_C_TAG_VID] = {2, TFT_C_TAG_VID},
    [TFT_S_TAG_VID] = {2, TFT_S_TAG_VID},
    [TFT_C_TAG_PCP_DEI] = {1, TFT_C_TAG_PCP_DEI},
    [TFT_S_TAG_PCP_DEI] = {1, TFT_S_TAG_PCP_DEI},
    [TFT_ETHERTYPE] = {2, TFT_ETHERTYPE},
};

size_t tft_value_size(uint8_t type)
{
    return types[type].size;
}

const struct tft_component *tft_field(const struct packet_filter *filter, uint8_t type)
{
    for (size_t i = 0; i < filter->count; i++)
        if (types[filter->components[i].type].field == types[type].field)
            return &filter->components[i];
    return NULL;
}

/* There is at least one component, and each field at most once, which bounds their number. */
static bool decode_components(struct bytes contents, struct packet_filter *filter)
{
    struct reader in = reader_on(contents);
    while (in.left) {
        uint8_t type = read_u8(&in);
        if (!tft_value_size(type) || tft_field(filter, type))
            return false;
        struct tft_component *component = &filter->components[filter->count++];
        *component = (struct tft_component){.type = type};
        read_into(&in, component->value, tft_value_size(type));
        bool is_prefix = type == TFT_REMOTE_IPV6_PREFIX || type == TFT_LOCAL_IPV6_PREFIX;
        if (is_prefix && component->value[16] > IPV6_BITS)
            return false;
    }
    return !in.failed && filter->count > 0;
}

/* False for a fault inside the filter. A fault in the filter list sets `in->failed` instead. */
static bool decode_filter(struct reader *in, uint8_t operation, struct packet_filter *filter)
{
    uint8_t first = read_u8(in);
    filter->id = first & 15;
    filter->direction = filter->precedence = filter->count = 0;
    if (operation == TFT_DELETE_FILTERS)
        return true;
    filter->direction = first >> 4 & 3;
    filter->precedence = read_u8(in);
    return decode_components(read_bytes(in, read_u8(in)), filter);
}

static bool are_parameters(struct bytes list)
{
    struct reader in = reader_on(list);
    while (in.left) {
        read_u8(&in);
        read_bytes(&in, read_u8(&in));
    }
    return !in.failed;
}

enum tft_cause tft_decode(struct bytes octets, struct tft *tft)
{
    struct reader in = reader_on(octets);
    uint8_t first = read_u8(&in);
    tft->operation = first >> 5;
    tft->count = first & 15;
    bool filters_are_sound = true;
    for (size_t i = 0; i < tft->count; i++)
        filters_are_sound &= decode_filter(&in, tft->operation, &tft->filters[i]);
    tft->parameters = first & HAS_PARAMETERS ? read_rest(&in) : (struct bytes){0};

    bool takes_no_list = tft->operation == TFT_DELETE || tft->operation == TFT_NO_OPERATION;
    if (in.failed || in.left || tft->operation > TFT_NO_OPERATION ||
        (takes_no_list && tft->count) || !are_parameters(tft->parameters))
        return TFT_SYNTACTICAL_ERROR_IN_OPERATION;
    return filters_are_sound ? TFT_OK : TFT_SYNTACTICAL_ERROR_IN_FILTER;
}

static void encode_filter(const struct packet_filter *filter, struct writer *out)
{
    write_u8(out, filter->direction << 4 | filter->id);
    write_u8(out, filter->precedence);
    uint8_t *length = write_space(out, 1);
    size_t start = out->size;
    for (size_t i = 0; i < filter->count; i++) {
        const struct tft_component *component = &filter->components[i];
        write_u8(out, component->type);
        write_bytes(out, (struct bytes){component->value, tft_value_size(component->type)});
    }
    if (length)
        *length = out->size - start;
}

bool tft_encode(const struct tft *tft, struct writer *out)
{
    write_u8(out, tft->operation << 5 | (tft->parameters.data ? HAS_PARAMETERS : 0) | tft->count);
    for (size_t i = 0; i < tft->count; i++) {
        if (tft->operation == TFT_DELETE_FILTERS)
            write_u8(out, tft->filters[i].id);
        else
            encode_filter(&tft->filters[i], out);
    }
    write_bytes(out, tft->parameters);
    return !out->failed;
}
