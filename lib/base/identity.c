#include "lib/base/identity.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "lib/base/hex.h"
#include "lib/base/text.h"

enum { DIGITS_SHIFT = 56 };
static const uint64_t stand_in = 1ULL << 63, value_mask = (1ULL << DIGITS_SHIFT) - 1;
static const char stand_in_prefix[] = "imei-";

static int digits_of(imsi_t imsi)
{
    return (int)(imsi >> DIGITS_SHIFT & 15);
}

static imsi_t pack(const char *digits)
{
    size_t count = strlen(digits);
    uint64_t value = 0;
    bool is_number = true;
    for (size_t i = 0; i < count; i++) {
        unsigned digit = (unsigned)(digits[i] - '0');
        is_number &= digit <= 9;
        value = 10 * value + digit;
    }
    return is_number && count >= 6 && count <= 15 ? (uint64_t)count << DIGITS_SHIFT | value : 0;
}

imsi_t imsi_stand_in(const char *imei)
{
    imsi_t packed = pack(imei);
    return packed ? packed | stand_in : 0;
}

bool imsi_is_stand_in(imsi_t imsi)
{
    return imsi & stand_in;
}

bool imsi_parse(const char *text, imsi_t *imsi)
{
    size_t prefix = strlen(stand_in_prefix);
    *imsi = *text == *stand_in_prefix && strncmp(text, stand_in_prefix, prefix) == 0
                ? imsi_stand_in(text + prefix)
                : pack(text);
    return *imsi != 0;
}

char *imsi_format(imsi_t imsi, char text[IMSI_TEXT])
{
    text_copy(text, IMSI_TEXT, imsi_is_stand_in(imsi) ? stand_in_prefix : "");
    char *digits = text + strlen(text);
    int count = digits_of(imsi);
    digits[count] = '\0';
    for (uint64_t value = imsi & value_mask; count > 0; value /= 10)
        digits[--count] = (char)('0' + value % 10);
    return text;
}

uint64_t imsi_room(imsi_t first)
{
    uint64_t end = 1;
    for (int i = digits_of(first); i > 0; i--)
        end *= 10;
    return end - (first & value_mask);
}

bool plmn_parse(const char *text, struct plmn *plmn)
{
    size_t length = strlen(text);
    char mcc_text[4];
    uint64_t mcc, mnc;
    text_copy(mcc_text, sizeof mcc_text, text);
    if (length < 6 || length > 7 || text[3] != '-' || !text_to_uint(mcc_text, 999, &mcc) ||
        !text_to_uint(text + 4, 999, &mnc))
        return false;
    *plmn = (struct plmn){(uint16_t)mcc, (uint16_t)mnc, (uint8_t)(length - 4)};
    return true;
}

char *plmn_format(struct plmn plmn, char text[PLMN_TEXT])
{
    snprintf(text, PLMN_TEXT, plmn.mnc_digits == 3 ? "%03u-%03u" : "%03u-%02u", plmn.mcc, plmn.mnc);
    return text;
}

bool guti_parse(const char *text, struct guti *guti)
{
    char plmn[8], group[5], code[3], m_tmsi[9];
    size_t tail = strlen("-8001-01-c0000001"), length = strlen(text);
    if (length <= tail || length - tail >= sizeof plmn ||
        sscanf(text + length - tail, "-%4[^-]-%2[^-]-%8s", group, code, m_tmsi) != 3)
        return false;
    text_copy(plmn, length - tail + 1, text);
    uint8_t octets[7];
    struct writer out = WRITER_ON(octets);
    if (!plmn_parse(plmn, &guti->plmn) || !hex_parse(group, &out) || !hex_parse(code, &out) ||
        !hex_parse(m_tmsi, &out) || out.size != sizeof octets)
        return false;
    struct reader in = reader_on(written(&out));
    guti->mme_group = read_u16(&in);
    guti->mme_code = read_u8(&in);
    guti->m_tmsi = read_u32(&in);
    return true;
}

char *guti_format(const struct guti *guti, char text[GUTI_TEXT])
{
    char plmn[PLMN_TEXT];
    snprintf(text, GUTI_TEXT, "%s-%04x-%02x-%08" PRIx32, plmn_format(guti->plmn, plmn),
             guti->mme_group, guti->mme_code, guti->m_tmsi);
    return text;
}
