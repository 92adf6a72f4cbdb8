#include "nas/json/tft_component.h"

#include "lib/base/hex.h"
#include "lib/base/suggest.h"
#include "lib/base/text.h"
#include "lib/json/readers.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"

enum form { ADDRESS, NUMBER, PORTS, MASKED_OCTET, MAC };

/* `other` is the type for IPv6, or for a range. */
static const struct member {
    const char *key;
    enum form form;
    uint8_t type, other;
    uint32_t max;
} members[] = {
    {"remote_address", ADDRESS, TFT_REMOTE_IPV4, TFT_REMOTE_IPV6, 0},
    {"remote_prefix", ADDRESS, 0, TFT_REMOTE_IPV6_PREFIX, 0},
    {"local_address", ADDRESS, TFT_LOCAL_IPV4, TFT_LOCAL_IPV6_PREFIX, 0},
    {"protocol", NUMBER, TFT_PROTOCOL, 0, UINT8_MAX},
    {"local_port", PORTS, TFT_LOCAL_PORT, TFT_LOCAL_PORT_RANGE, UINT16_MAX},
    {"remote_port", PORTS, TFT_REMOTE_PORT, TFT_REMOTE_PORT_RANGE, UINT16_MAX},
    {"spi", NUMBER, TFT_SPI, 0, UINT32_MAX},
    {"tos", MASKED_OCTET, TFT_TOS, 0, UINT8_MAX},
    {"flow_label", NUMBER, TFT_FLOW_LABEL, 0, 0xfffff},
    {"destination_mac", MAC, TFT_DESTINATION_MAC, 0, 0},
    {"source_mac", MAC, TFT_SOURCE_MAC, 0, 0},
    {"c_tag_vid", NUMBER, TFT_C_TAG_VID, 0, 0xfff},
    {"s_tag_vid", NUMBER, TFT_S_TAG_VID, 0, 0xfff},
    {"c_tag_pcp_dei", NUMBER, TFT_C_TAG_PCP_DEI, 0, 15},
    {"s_tag_pcp_dei", NUMBER, TFT_S_TAG_PCP_DEI, 0, 15},
    {"ethertype", NUMBER, TFT_ETHERTYPE, 0, UINT16_MAX},
};

const struct choice ip_protocol_names[] = {
    {"icmp", 1}, {"tcp", 6}, {"udp", 17}, {"esp", 50}, {"icmpv6", 58}, {"sctp", 132}, {0},
};

enum { PREFIX_FORM_SIZE = 17 };

static const struct member *member_of(uint8_t type)
{
    const struct member *member = members;
    while (member->type != type && member->other != type)
        member++;
    return member;
}

const char *tft_component_key(uint8_t type)
{
    return member_of(type)->key;
}

static json_t *member_schema(const struct member *member)
{
    static const char *const texts[][2] = {
        [ADDRESS] = {"^[0-9a-f.:]+/[0-9a-f.:]+$", "192.0.2.1/32"},
        [PORTS] = {"^[0-9]+-[0-9]+$", "1000-2000"},
        [MASKED_OCTET] = {"^[0-9]+/[0-9]+$", "184/252"},
        [MAC] = {"^([0-9a-f]{2}:){5}[0-9a-f]{2}$", "02:00:00:00:00:01"},
    };
    if (member->form == NUMBER)
        return schema_of_integer(member->max);
    json_t *text = schema_of_pattern(texts[member->form][0], texts[member->form][1]);
    return member->max ? schema_of_either(schema_of_integer(member->max), text) : text;
}

json_t *tft_component_schemas(void)
{
    json_t *schemas = json_object();
    for (const struct member *member = members; member < members + COUNT_OF(members); member++)
        schemas = json_with(schemas, member->key, member_schema(member));
    return schemas;
}

static struct ip mask_of(size_t size, unsigned length)
{
    struct ip mask = {.size = size};
    for (unsigned bit = 0; bit < length; bit++)
        mask.octets[bit / 8] |= 0x80 >> bit % 8;
    return mask;
}

static json_t *address_to_json(struct reader *in)
{
    char text[ADDRESS_TEXT], mask_text[ADDRESS_TEXT];
    bool has_length = in->left == PREFIX_FORM_SIZE;
    struct prefix prefix = {.ip = ip_of(read_bytes(in, in->left / 2 == 4 ? 4 : 16))};
    if (has_length) {
        prefix.length = read_u8(in);
        return prefix_json(&prefix);
    }
    struct ip mask = ip_of(read_rest(in));
    for (size_t i = 0; i < mask.size; i++)
        prefix.length += __builtin_popcount(mask.octets[i]);
    struct ip contiguous = mask_of(mask.size, prefix.length);
    if (ip_equal(&mask, &contiguous))
        return prefix_json(&prefix);
    return json_sprintf("%s/%s", ip_format(&prefix.ip, text), ip_format(&mask, mask_text));
}

json_t *tft_component_to_json(const struct tft_component *component)
{
    const struct member *member = member_of(component->type);
    const uint8_t *value = component->value;
    struct reader in = reader_on((struct bytes){value, tft_value_size(component->type)});
    if (member->form == ADDRESS)
        return address_to_json(&in);
    if (member->form == MAC)
        return json_sprintf("%02x:%02x:%02x:%02x:%02x:%02x", value[0], value[1], value[2], value[3],
                            value[4], value[5]);
    if (member->form == MASKED_OCTET)
        return value[1] == 0xff ? json_integer(value[0])
                                : json_sprintf("%u/%u", value[0], value[1]);
    if (component->type == member->other)
        return json_sprintf("%u-%u", value[0] << 8 | value[1], value[2] << 8 | value[3]);
    return json_integer((json_int_t)(read_uint(&in, in.left) & member->max));
}

/* Copies what is before `separator`, and returns what is after it; NULL if that cannot be done. */
static const char *split(const char *text, char separator, char first[ADDRESS_TEXT])
{
    const char *at = text ? strchr(text, separator) : NULL;
    if (!at || at - text >= ADDRESS_TEXT)
        return NULL;
    text_copy(first, at - text + 1, text);
    return at + 1;
}

static bool write_address(const struct member *member, const char *text, uint8_t *type,
                          struct writer *out)
{
    char first[ADDRESS_TEXT];
    const char *second = split(text, '/', first);
    struct prefix prefix;
    struct ip mask;
    bool has_length = text && prefix_parse(text, &prefix);
    if (has_length)
        mask = mask_of(prefix.ip.size, prefix.length);
    else if (!second || !ip_parse(first, &prefix.ip) || !ip_parse(second, &mask) ||
             mask.size != prefix.ip.size)
        return false;
    *type = prefix.ip.size == 4 ? member->type : member->other;
    write_bytes(out, ip_bytes(&prefix.ip));
    if (tft_value_size(*type) != PREFIX_FORM_SIZE)
        write_bytes(out, ip_bytes(&mask));
    else if (has_length)
        write_u8(out, prefix.length);
    return out->size == tft_value_size(*type);
}

static bool write_pair(const char *text, char separator, uint32_t max, struct writer *out)
{
    char first[ADDRESS_TEXT];
    const char *second = split(text, separator, first);
    uint64_t a, b;
    if (!second || !text_to_uint(first, max, &a) || !text_to_uint(second, max, &b))
        return false;
    write_uint(out, a, max > UINT8_MAX ? 2 : 1);
    write_uint(out, b, max > UINT8_MAX ? 2 : 1);
    return true;
}

static bool value_from_json(const struct member *member, const json_t *json,
                            struct tft_component *component, struct error *error)
{
    struct writer out = WRITER_ON(component->value);
    const char *text = json_string_value(json);
    uint32_t number;
    if (member->form == ADDRESS)
        return write_address(member, text, &component->type, &out) ||
               invalid("give an address or a prefix, such as %s",
                       member->type ? "\"192.0.2.0/24\"" : "\"2001:db8::/32\"");
    if (member->form == MAC)
        return (text && hex_parse(text, &out) && out.size == 6) ||
               invalid("give a MAC address such as \"02:00:00:00:00:01\"");
    if (member->form == PORTS && text) {
        component->type = member->other;
        return write_pair(text, '-', member->max, &out) ||
               invalid("give a port such as 5060, or \"1000-2000\"");
    }
    if (member->form == MASKED_OCTET && text)
        return write_pair(text, '/', member->max, &out) ||
               invalid("give a value such as 184, or \"184/252\"");
    if (member->type == TFT_PROTOCOL && text)
        return choice_from_json(json, ip_protocol_names, component->value, error);
    if (!number_up_to(json, member->max, &number, error))
        return false;
    write_uint(&out, member->form == MASKED_OCTET ? number << 8 | 0xff : number,
               tft_value_size(member->type));
    return true;
}

bool tft_component_from_json(const char *key, const json_t *json, struct tft_component *component,
                             struct error *error)
{
    struct suggestion suggestion = {.given = key};
    for (const char *const *own = (const char *[]){"id", "direction", "precedence", NULL}; *own;
         own++)
        suggestion_offer(&suggestion, *own);
    for (const struct member *member = members; member < members + COUNT_OF(members); member++) {
        if (strcmp(key, member->key) == 0) {
            *component = (struct tft_component){.type = member->type};
            return value_from_json(member, json, component, error);
        }
        suggestion_offer(&suggestion, member->key);
    }
    return suggestion_refuse(&suggestion, "key", error);
}
