#include "s1ap/values.h"

#include "lib/base/macros.h"

enum { IMSI_OCTETS_MIN = 3, IMSI_OCTETS_MAX = 8, FILLER = 0xf };

/* The extension bit of a range or a size. We know no value beyond the root. */
static void get_root(struct per_reader *in, const struct s1ap_type *type)
{
    if (type->extensible && per_get_bits(in, 1))
        per_fail(in, PER_NOT_UNDERSTOOD);
}

static void put_root(struct per_writer *out, const struct s1ap_type *type)
{
    if (type->extensible)
        per_put_bits(out, 0, 1);
}

/* A number, or a size, within the type's bounds. */
static uint64_t get_bounded(struct per_reader *in, const struct s1ap_type *type)
{
    get_root(in, type);
    return type->min + per_get_number(in, type->max - type->min);
}

static void put_bounded(struct per_writer *out, const struct s1ap_type *type, uint64_t number)
{
    put_root(out, type);
    per_put_number(out, number - type->min, type->max - type->min);
}

/* X.691 16.9, 17.6: a string of up to two octets is not aligned. */
static uint64_t get_string(struct per_reader *in, unsigned bits)
{
    return bits > 16 ? per_get_aligned(in, bits) : per_get_bits(in, bits);
}

static void put_string(struct per_writer *out, uint64_t value, unsigned bits)
{
    if (per_width(value) > bits)
        per_refuse(out);
    if (bits > 16)
        per_pad(out);
    per_put_bits(out, value, bits);
}

static struct bytes get_octets(struct per_reader *in, const struct s1ap_type *type,
                               struct arena *arena)
{
    return type->max ? per_get_octets(in, get_bounded(in, type)) : per_get_counted(in, arena);
}

/* Some eNBs set the extension bit on a name whose size is within the root. */
static struct bytes get_text(struct per_reader *in, const struct s1ap_type *type,
                             struct arena *arena)
{
    if (!per_get_bits(in, 1))
        return per_get_octets(in, type->min + per_get_number(in, type->max - type->min));
    struct bytes text = per_get_counted(in, arena);
    if (text.size < type->min || text.size > type->max)
        per_fail(in, PER_NOT_UNDERSTOOD);
    return text;
}

static void put_octets(struct per_writer *out, const struct s1ap_type *type, struct bytes octets)
{
    if (!octets.data) {
        per_refuse(out);
    } else if (type->max) {
        put_bounded(out, type, octets.size);
        per_put_octets(out, octets);
    } else {
        per_put_counted(out, octets);
    }
}

/* 9.2.3.8: six digits in order, the filler before a two-digit MNC. NAS orders them otherwise. */
static uint32_t swap_nibbles(uint32_t octets)
{
    return (octets & 0x0f0f0f) << 4 | (octets >> 4 & 0x0f0f0f);
}

static unsigned from_bcd(unsigned digits)
{
    return (digits >> 8 & 0xf) * 100 + (digits >> 4 & 0xf) * 10 + (digits & 0xf);
}

static unsigned to_bcd(unsigned number)
{
    return number / 100 << 8 | number / 10 % 10 << 4 | number % 10;
}

static struct plmn get_plmn(struct per_reader *in)
{
    uint32_t digits = swap_nibbles(per_get_aligned(in, 24));
    bool short_mnc = (digits >> 8 & 0xf) == FILLER;
    unsigned mcc = digits >> 12, mnc = digits & (short_mnc ? 0xff : 0xfff);
    if (to_bcd(from_bcd(mcc) % 1000) != mcc || to_bcd(from_bcd(mnc) % 1000) != mnc)
        return (struct plmn){S1AP_PLMN_NOT_DECIMAL | mcc, digits & 0xfff, 3};
    return (struct plmn){from_bcd(mcc), from_bcd(mnc), short_mnc ? 2 : 3};
}

static void put_plmn(struct per_writer *out, const struct plmn *plmn)
{
    uint32_t digits = to_bcd(plmn->mcc) << 12 | to_bcd(plmn->mnc);
    if (plmn->mcc >= S1AP_PLMN_NOT_DECIMAL)
        digits = (plmn->mcc & 0xfff) << 12 | plmn->mnc;
    else if (plmn->mcc <= 999 && plmn->mnc_digits == 2 && plmn->mnc <= 99)
        digits |= FILLER << 8;
    else if (plmn->mcc > 999 || plmn->mnc_digits != 3 || plmn->mnc > 999)
        per_refuse(out);
    per_put_aligned(out, swap_nibbles(digits), 24);
}

/* 9.2.3.11 */
static void get_imsi(struct per_reader *in, imsi_t *imsi)
{
    size_t size = IMSI_OCTETS_MIN + per_get_number(in, IMSI_OCTETS_MAX - IMSI_OCTETS_MIN);
    struct bytes octets = per_get_octets(in, size);
    char text[IMSI_TEXT] = "";
    for (size_t i = 0; i < 2 * octets.size; i++) {
        unsigned digit = octets.data[i / 2] >> i % 2 * 4 & 0xf;
        if (digit != FILLER || i + 1 < 2 * octets.size)
            text[i] = '0' + digit;
    }
    if (!imsi_parse(text, imsi))
        per_fail(in, PER_NOT_UNDERSTOOD);
}

static void put_imsi(struct per_writer *out, imsi_t imsi)
{
    char text[IMSI_TEXT] = "";
    size_t digits = strlen(imsi_format(imsi, text));
    if (strspn(text, "0123456789") != digits)
        per_refuse(out);
    per_put_number(out, (digits + 1) / 2 - IMSI_OCTETS_MIN, IMSI_OCTETS_MAX - IMSI_OCTETS_MIN);
    for (size_t i = 0; i < digits; i += 2)
        per_put_aligned(out, (i + 1 < digits ? text[i + 1] & 0xf : FILLER) << 4 | (text[i] & 0xf),
                        8);
}

/* TS 36.414 5.3: 32 bits of IPv4, 128 of IPv6, or both in that order. */
static void get_address(struct per_reader *in, const struct s1ap_type *type,
                        struct s1ap_address *address)
{
    unsigned bits = get_bounded(in, type);
    if (bits != 32 && bits != 128 && bits != 160)
        per_fail(in, PER_NOT_UNDERSTOOD);
    if (bits != 128)
        address->ipv4 = ip_of(per_get_octets(in, 4));
    if (bits != 32)
        address->ipv6 = ip_of(per_get_octets(in, 16));
}

static void put_address(struct per_writer *out, const struct s1ap_type *type,
                        const struct s1ap_address *address)
{
    if ((address->ipv4.size && address->ipv4.size != 4) ||
        (address->ipv6.size && address->ipv6.size != 16))
        per_refuse(out);
    put_bounded(out, type, 8 * (address->ipv4.size + address->ipv6.size));
    per_put_octets(out, ip_bytes(&address->ipv4));
    per_put_octets(out, ip_bytes(&address->ipv6));
}

static void get_cause(struct per_reader *in, struct s1ap_cause *cause)
{
    cause->group = per_get_index(in, S1AP_MISC, true);
    const struct s1ap_type *causes = s1ap_causes_of(cause->group);
    if (causes)
        cause->value = per_get_index(in, causes->max, true);
    else
        per_fail(in, PER_NOT_UNDERSTOOD);
}

static void put_cause(struct per_writer *out, const struct s1ap_cause *cause)
{
    const struct s1ap_type *causes = s1ap_causes_of(cause->group);
    per_put_index(out, cause->group, S1AP_MISC, true);
    if (causes)
        per_put_index(out, cause->value, causes->max, true);
    else
        per_refuse(out);
}

/* 9.2.1.37. The short and the long macro id are extensions, and so open types of 3 octets. */
static void get_enb_id(struct per_reader *in, struct s1ap_enb_id *id)
{
    id->type = per_get_index(in, S1AP_ENB_HOME, true);
    if (id->type > S1AP_ENB_LONG_MACRO) {
        per_fail(in, PER_NOT_UNDERSTOOD);
        return;
    }
    if (id->type > S1AP_ENB_HOME && per_get_aligned(in, 8) != 3)
        per_fail(in, PER_MALFORMED);
    id->value = get_string(in, s1ap_enb_id_bits(id->type));
    if (id->type > S1AP_ENB_HOME)
        per_skip_padding(in);
}

static void put_enb_id(struct per_writer *out, const struct s1ap_enb_id *id)
{
    if (id->type > S1AP_ENB_LONG_MACRO) {
        per_refuse(out);
        return;
    }
    per_put_index(out, id->type, S1AP_ENB_HOME, true);
    if (id->type > S1AP_ENB_HOME)
        per_put_aligned(out, 3, 8);
    put_string(out, id->value, s1ap_enb_id_bits(id->type));
    if (id->type > S1AP_ENB_HOME)
        per_pad(out);
}

static void get_gnb_id(struct per_reader *in, const struct s1ap_type *type, struct s1ap_gnb_id *id)
{
    id->bits = get_bounded(in, type);
    id->value = get_string(in, id->bits);
}

static void put_gnb_id(struct per_writer *out, const struct s1ap_type *type,
                       const struct s1ap_gnb_id *id)
{
    put_bounded(out, type, id->bits);
    put_string(out, id->value, id->bits);
}

void s1ap_get_value(struct per_reader *in, const struct s1ap_field *field, void *value,
                    struct arena *arena)
{
    const struct s1ap_type *type = field->type;
    uint64_t number = 0;
    switch (type->form) {
    case S1AP_FORM_TEXT:
        *(struct bytes *)value = get_text(in, type, arena);
        return;
    case S1AP_FORM_OCTETS:
        *(struct bytes *)value = get_octets(in, type, arena);
        return;
    case S1AP_FORM_OPAQUE:
        *(struct bytes *)value = per_get_octets(in, in->end / 8);
        return;
    case S1AP_FORM_PLMN:
        *(struct plmn *)value = get_plmn(in);
        return;
    case S1AP_FORM_IMSI:
        get_imsi(in, value);
        return;
    case S1AP_FORM_ADDRESS:
        get_address(in, type, value);
        return;
    case S1AP_FORM_CAUSE:
        get_cause(in, value);
        return;
    case S1AP_FORM_ENB_ID:
        get_enb_id(in, value);
        return;
    case S1AP_FORM_GNB_ID:
        get_gnb_id(in, type, value);
        return;
    case S1AP_FORM_FLAG:
        get_root(in, type);
        number = true;
        break;
    case S1AP_FORM_BITS:
        get_root(in, type);
        number = get_string(in, type->max);
        break;
    case S1AP_FORM_ENUMERATED:
        number = per_get_index(in, type->max, type->extensible);
        break;
    default:
        number = get_bounded(in, type);
    }
    if (!in->fault)
        s1ap_store(value, field->size, number);
}

void s1ap_put_value(struct per_writer *out, const struct s1ap_field *field, const void *value)
{
    const struct s1ap_type *type = field->type;
    switch (type->form) {
    case S1AP_FORM_OCTETS:
    case S1AP_FORM_TEXT:
        put_octets(out, type, *(const struct bytes *)value);
        break;
    case S1AP_FORM_OPAQUE:
        per_put_octets(out, *(const struct bytes *)value);
        break;
    case S1AP_FORM_PLMN:
        put_plmn(out, value);
        break;
    case S1AP_FORM_IMSI:
        put_imsi(out, *(const imsi_t *)value);
        break;
    case S1AP_FORM_ADDRESS:
        put_address(out, type, value);
        break;
    case S1AP_FORM_CAUSE:
        put_cause(out, value);
        break;
    case S1AP_FORM_ENB_ID:
        put_enb_id(out, value);
        break;
    case S1AP_FORM_GNB_ID:
        put_gnb_id(out, type, value);
        break;
    case S1AP_FORM_FLAG: /* its extension bit or, in an IE that would be empty, X.691 11.1.3 */
        per_put_bits(out, 0, 1);
        break;
    case S1AP_FORM_BITS:
        put_root(out, type);
        put_string(out, s1ap_load(value, field->size), type->max);
        break;
    case S1AP_FORM_ENUMERATED:
        per_put_index(out, s1ap_load(value, field->size), type->max, type->extensible);
        break;
    case S1AP_FORM_RATE:
        put_bounded(out, type, MIN(*(const uint64_t *)value, S1AP_RATE_MAX));
        break;
    default:
        put_bounded(out, type, s1ap_load(value, field->size));
    }
}
