/* Mobile identity (TS 24.008 10.5.1.4) and EPS mobile identity (TS 24.301 9.9.3.12). */
#include "lib/base/macros.h"
#include "nas/codecs.h"

enum { ODD = 8, FILLER = 15, EPS_IDENTITY_IMEI = 3, DIGITS_MAX = 16 };

/* The first digit shares an octet with the type. */
static bool read_digits(struct bytes octets, char digits[DIGITS_MAX + 1])
{
    size_t count = 2 * octets.size - (octets.data[0] & ODD ? 1 : 2);
    if (count > DIGITS_MAX)
        return false;
    uint8_t highest = 0;
    for (size_t i = 1; i <= count; i++) {
        uint8_t digit = octets.data[i / 2] >> 4 * (i % 2) & 15;
        highest = MAX(highest, digit);
        digits[i - 1] = (char)('0' + digit);
    }
    digits[count] = '\0';
    return highest <= 9;
}

static bool write_digits(struct writer *out, uint8_t type, const char *digits)
{
    size_t count = strnlen(digits, DIGITS_MAX + 1);
    if (count == 0 || count > DIGITS_MAX || strspn(digits, "0123456789") != count)
        return false;
    write_u8(out, (digits[0] - '0') << 4 | (count % 2 ? ODD : 0) | type);
    for (size_t i = 1; i < count; i += 2)
        write_u8(out, (i + 1 < count ? digits[i + 1] - '0' : FILLER) << 4 | (digits[i] - '0'));
    return true;
}

/* A UE that has deleted its GUTI may fill the PLMN with ones, and must still get an answer. */
static bool decode_guti(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    struct guti *guti = value;
    struct reader in = reader_on(octets);
    uint8_t type = read_u8(&in) & 7;
    nas_read_plmn(&in, &guti->plmn);
    guti->mme_group = read_u16(&in);
    guti->mme_code = read_u8(&in);
    guti->m_tmsi = read_u32(&in);
    return type == IDENTITY_GUTI && !in.failed;
}

static bool encode_guti(const void *value, struct writer *out)
{
    const struct guti *guti = value;
    write_u8(out, FILLER << 4 | IDENTITY_GUTI);
    nas_write_plmn(out, guti->plmn);
    write_u16(out, guti->mme_group);
    write_u8(out, guti->mme_code);
    write_u32(out, guti->m_tmsi);
    return true;
}

NAS_CODEC(guti, .size = sizeof(struct guti));

static bool read_identity(struct bytes octets, uint8_t type, struct nas_identity *identity)
{
    char digits[DIGITS_MAX + 1];
    struct reader in = reader_on(octets);
    identity->type = type;
    switch (type) {
    case IDENTITY_IMSI:
        return read_digits(octets, digits) && imsi_parse(digits, &identity->imsi);
    case IDENTITY_IMEI:
    case IDENTITY_IMEISV:
        return read_digits(octets, identity->digits) && strlen(identity->digits) >= 14;
    case IDENTITY_TMSI:
        read_u8(&in);
        identity->tmsi = read_u32(&in);
        return !in.failed;
    default:
        return type == IDENTITY_NONE;
    }
}

static bool decode_mobile_identity(struct bytes octets, struct arena *arena UNUSED, void *value)
{
    return octets.size && read_identity(octets, octets.data[0] & 7, value);
}

static bool encode_mobile_identity(const void *value, struct writer *out)
{
    const struct nas_identity *identity = value;
    char digits[IMSI_TEXT];
    switch (identity->type) {
    case IDENTITY_IMSI:
        return write_digits(out, IDENTITY_IMSI, imsi_format(identity->imsi, digits));
    case IDENTITY_IMEI:
    case IDENTITY_IMEISV:
        return write_digits(out, identity->type, identity->digits);
    case IDENTITY_TMSI:
        write_u8(out, FILLER << 4 | IDENTITY_TMSI);
        write_u32(out, identity->tmsi);
        return true;
    default:
        write_uint(out, 0, 3);
        return identity->type == IDENTITY_NONE;
    }
}

NAS_CODEC(mobile_identity, .size = sizeof(struct nas_identity));

static bool decode_eps_identity(struct bytes octets, struct arena *arena, void *value)
{
    struct nas_identity *identity = value;
    switch (octets.size ? octets.data[0] & 7 : IDENTITY_NONE) {
    case IDENTITY_IMSI:
        return read_identity(octets, IDENTITY_IMSI, identity);
    case EPS_IDENTITY_IMEI:
        return read_identity(octets, IDENTITY_IMEI, identity);
    default:
        identity->type = IDENTITY_GUTI;
        return decode_guti(octets, arena, &identity->guti);
    }
}

static bool encode_eps_identity(const void *value, struct writer *out)
{
    const struct nas_identity *identity = value;
    if (identity->type == IDENTITY_GUTI)
        return encode_guti(&identity->guti, out);
    if (identity->type == IDENTITY_IMEI)
        return write_digits(out, EPS_IDENTITY_IMEI, identity->digits);
    return identity->type == IDENTITY_IMSI && encode_mobile_identity(identity, out);
}

NAS_CODEC(eps_identity, .size = sizeof(struct nas_identity));
