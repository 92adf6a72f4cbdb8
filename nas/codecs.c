/* Numbers, and the small IEs that belong to no family. */
#include <strings.h>

#include "nas/codecs.h"

#include "lib/base/macros.h"

static bool decode_bytes(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    *(struct bytes *)value = octets;
    return true;
}

static bool encode_bytes(const void *value, struct writer *out)
{
    write_bytes(out, *(const struct bytes *)value);
    return true;
}

NAS_CODEC(bytes, .size = 0);

#define NUMBER_CODEC(name, type)                                                                   \
    static bool decode_##name(struct bytes octets, struct arena *arena UNUSED, void *value)        \
    {                                                                                              \
        struct reader in = reader_on(octets);                                                      \
        *(type *)value = read_##name(&in);                                                         \
        return !in.failed;                                                                         \
    }                                                                                              \
    static bool encode_##name(const void *value, struct writer *out)                               \
    {                                                                                              \
        write_##name(out, *(const type *)value);                                                   \
        return true;                                                                               \
    }                                                                                              \
    NAS_CODEC(name, .size = sizeof(type))

NUMBER_CODEC(u8, uint8_t);
NUMBER_CODEC(u16, uint16_t);
NUMBER_CODEC(u32, uint32_t);

/* 9.9.2.1: EBIs 0 to 7 come first. */
static bool decode_bearer_status(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct reader in = reader_on(octets);
    *(uint16_t *)value = __builtin_bswap16(read_u16(&in));
    return !in.failed;
}

static bool encode_bearer_status(const void *value, struct writer *out)
{
    write_u16(out, __builtin_bswap16(*(const uint16_t *)value));
    return true;
}

NAS_CODEC(bearer_status, .size = sizeof(uint16_t));

static bool decode_features(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct nas_network_features *features = value;
    features->size = MIN(octets.size, sizeof features->bits);
    for (size_t i = 0; i < features->size; i++)
        features->bits |= (uint32_t)octets.data[i] << 8 * i;
    return true;
}

static bool encode_features(const void *value, struct writer *out)
{
    const struct nas_network_features *features = value;
    uint32_t bits = features->bits;
    for (size_t i = 0; i == 0 || i < features->size || bits; i++, bits >>= 8)
        write_u8(out, (uint8_t)bits);
    return true;
}

NAS_CODEC(features, .size = sizeof(struct nas_network_features));

static bool decode_edrx(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct reader in = reader_on(octets);
    uint8_t octet = read_u8(&in);
    *(struct nas_edrx *)value = (struct nas_edrx){octet >> 4, octet & 15};
    return !in.failed;
}

static bool encode_edrx(const void *value, struct writer *out)
{
    const struct nas_edrx *edrx = value;
    write_u8(out, edrx->paging_time_window << 4 | edrx->cycle);
    return edrx->paging_time_window < 16 && edrx->cycle < 16;
}

NAS_CODEC(edrx, .size = sizeof(struct nas_edrx));

usec nas_edrx_cycle(struct nas_edrx edrx, bool nb_s1_mode)
{
    /* In units of 5.12 s, for WB-S1 and NB-S1. A code that a mode lacks maps to one it has. */
    static const uint16_t steps[2][16] = {
        {1, 2, 4, 8, 12, 16, 20, 24, 28, 32, 64, 128, 256, 512, 512, 512},
        {0, 0, 4, 8, 4, 16, 4, 4, 4, 32, 64, 128, 256, 512, 1024, 2048},
    };
    return steps[nb_s1_mode][edrx.cycle & 15] * MILLISECONDS(5120);
}

usec nas_edrx_window(struct nas_edrx edrx, bool nb_s1_mode)
{
    return (edrx.paging_time_window + 1) * MILLISECONDS(nb_s1_mode ? 2560 : 1280);
}

enum { LABEL_MAX = 63 };

static bool is_label(struct bytes label)
{
    for (size_t i = 0; i < label.size; i++)
        if (label.data[i] < ' ' || label.data[i] > '~' || label.data[i] == '.')
            return false;
    return label.size >= 1 && label.size <= LABEL_MAX;
}

/* 9.9.4.1. Some UEs say "no APN" with one empty label, which is the empty text here. */
static bool decode_apn(struct bytes octets, struct arena *arena, void *value)
{
    char *text = octets.size ? arena_take(arena, octets.size) : NULL;
    if (!text)
        return false;
    bool is_empty = octets.size == 1 && octets.data[0] == 0;
    struct reader in = reader_on(octets);
    for (char *at = text; in.left && !is_empty;) {
        struct bytes label = read_bytes(&in, read_u8(&in));
        if (!label.data || !is_label(label))
            return false;
        memcpy(at, label.data, label.size);
        at += label.size;
        *at++ = in.left ? '.' : '\0';
    }
    *(const char **)value = text;
    return true;
}

static bool encode_apn(const void *value, struct writer *out)
{
    const char *text = *(const char *const *)value;
    if (!text)
        return false;
    if (!*text) {
        write_u8(out, 0);
        return true;
    }
    do {
        struct bytes label = {(const uint8_t *)text, strcspn(text, ".")};
        if (!is_label(label))
            return false;
        write_u8(out, label.size);
        write_bytes(out, label);
        text += label.size;
    } while (*text++);
    return true;
}

NAS_CODEC(apn, .has_text = true);

bool nas_apn_is_valid(const char *apn)
{
    uint8_t octets[NAS_APN_TEXT];
    struct writer out = WRITER_ON(octets);
    return *apn && encode_apn(&apn, &out) && !out.failed;
}

/* TS 23.003 9.1: the network identifier is what comes before ".mncNNN.mccNNN.gprs". */
static size_t network_identifier_length(const char *name)
{
    size_t length = strlen(name), operator_length = strlen(".mnc001.mcc001.gprs");
    if (length > operator_length && strcasecmp(name + length - 5, ".gprs") == 0 &&
        strncasecmp(name + length - operator_length, ".mnc", 4) == 0)
        return length - operator_length;
    return length;
}

bool nas_apn_equal(const char *a, const char *b)
{
    size_t length = network_identifier_length(a);
    return length == network_identifier_length(b) && strncasecmp(a, b, length) == 0;
}

static bool has_ipv4(uint8_t type)
{
    return type == PDN_TYPE_IPV4 || type == PDN_TYPE_IPV4V6;
}

static bool has_ipv6(uint8_t type)
{
    return type == PDN_TYPE_IPV6 || type == PDN_TYPE_IPV4V6;
}

static bool decode_pdn_address(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct nas_pdn_address *address = value;
    struct reader in = reader_on(octets);
    address->type = read_u8(&in) & 7;
    if (has_ipv6(address->type))
        read_into(&in, address->interface_id, sizeof address->interface_id);
    if (has_ipv4(address->type))
        read_into(&in, address->ipv4, sizeof address->ipv4);
    return !in.failed && choice_name(nas_pdn_type_names, address->type);
}

static bool encode_pdn_address(const void *value, struct writer *out)
{
    const struct nas_pdn_address *address = value;
    write_u8(out, address->type);
    if (has_ipv6(address->type))
        write_bytes(out, BYTES_OF(address->interface_id));
    if (has_ipv4(address->type))
        write_bytes(out, BYTES_OF(address->ipv4));
    else if (!has_ipv6(address->type))
        write_u32(out, 0);
    return choice_name(nas_pdn_type_names, address->type);
}

NAS_CODEC(pdn_address, .size = sizeof(struct nas_pdn_address));

static bool decode_loop_scaling(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct nas_loop_scaling *scaling = value;
    struct reader in = reader_on(octets);
    while (in.left && scaling->count < COUNT_OF(scaling->drbs)) {
        struct nas_loop_drb *drb = &scaling->drbs[scaling->count++];
        drb->sdu_bits = read_u16(&in);
        drb->drb = (read_u8(&in) & 31) + 1;
    }
    return !in.failed && !in.left;
}

static bool encode_loop_scaling(const void *value, struct writer *out)
{
    const struct nas_loop_scaling *scaling = value;
    if (scaling->count > COUNT_OF(scaling->drbs))
        return false;
    for (size_t i = 0; i < scaling->count; i++) {
        const struct nas_loop_drb *drb = &scaling->drbs[i];
        if (drb->drb < 1 || drb->drb > 32)
            return false;
        write_u16(out, drb->sdu_bits);
        write_u8(out, drb->drb - 1);
    }
    return true;
}

NAS_CODEC(loop_scaling, .size = sizeof(struct nas_loop_scaling));
