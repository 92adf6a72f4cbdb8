#include "lib/base/gsm7.h"

#include <uchar.h>

#include "lib/base/macros.h"
#include "lib/base/text.h"

enum { ESCAPE = 0x1b, REPLACEMENT = 0xfffd };
enum { HIGH_SURROGATE = 0xd800, LOW_SURROGATE = 0xdc00, SURROGATE_BITS = 0x3ff, PLANE = 0x10000 };

/* TS 23.038 6.2.1. An escape that stands alone is shown as a space. */
static const char16_t alphabet[] = u"@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ"
                                   u" !\"#¤%&'()*+,-./0123456789:;<=>?"
                                   u"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
                                   u"¿abcdefghijklmnopqrstuvwxyzäöñüà";
_Static_assert(COUNT_OF(alphabet) == 128 + 1, "one character for each septet");

/* TS 23.038 6.2.1.1: what follows an escape. */
static const struct {
    uint8_t septet;
    char16_t character;
} extension[] = {{0x0a, u'\f'}, {0x14, u'^'}, {0x28, u'{'}, {0x29, u'}'}, {0x2f, u'\\'},
                 {0x3c, u'['},  {0x3d, u'~'}, {0x3e, u']'}, {0x40, u'|'}, {0x65, u'€'}};

/* The octets of the first character. It is 0 at the end, and for what is not UTF-8. */
static size_t read_utf8(const char *text, uint32_t *code)
{
    size_t size = text_character_size(text, strnlen(text, 4));
    *code = (uint8_t)*text & (size > 1 ? 0x7f >> size : 0x7f);
    for (size_t i = 1; i < size; i++)
        *code = *code << 6 | (text[i] & 0x3f);
    return size;
}

static void write_utf8(struct writer *text, uint32_t code)
{
    static const uint8_t first[] = {0, 0xc0, 0xe0, 0xf0};
    int following = (code >= 0x80) + (code >= 0x800) + (code >= PLANE);
    write_u8(text, first[following] | code >> 6 * following);
    while (following-- > 0)
        write_u8(text, 0x80 | (code >> 6 * following & 0x3f));
}

/* Each of these two codes a character in `*coded`, and returns its octets; 0 if it has no code. */
static size_t code_as_septets(uint32_t code, uint32_t *coded)
{
    /* Most of ASCII keeps its place, so the search starts there. */
    for (uint32_t tried = 0; tried < 128; tried++) {
        *coded = (code + tried) % 128;
        if (*coded != ESCAPE && alphabet[*coded] == code)
            return 1;
    }
    for (size_t i = 0; i < COUNT_OF(extension); i++) {
        *coded = ESCAPE << 8 | extension[i].septet;
        if (extension[i].character == code)
            return 2;
    }
    return 0;
}

static size_t code_as_ucs2(uint32_t code, uint32_t *coded)
{
    *coded = code;
    if (code < PLANE)
        return 2;
    *coded =
        (HIGH_SURROGATE | (code - PLANE) >> 10) << 16 | LOW_SURROGATE | (code & SURROGATE_BITS);
    return 4;
}

static const char *write_characters(const char *text, size_t code_as(uint32_t, uint32_t *),
                                    struct writer *out)
{
    uint32_t code, coded;
    for (size_t length; (length = read_utf8(text, &code)); text += length) {
        size_t size = code_as(code, &coded);
        if (!size || size > out->room - out->size)
            break;
        write_uint(out, coded, size);
    }
    return text;
}

bool gsm7_covers(const char *text)
{
    uint32_t code, coded;
    for (size_t length; (length = read_utf8(text, &code)) && code_as_septets(code, &coded);)
        text += length;
    return !*text;
}

const char *gsm7_from_utf8(const char *text, struct writer *septets)
{
    return write_characters(text, code_as_septets, septets);
}

const char *ucs2_from_utf8(const char *text, struct writer *out)
{
    return write_characters(text, code_as_ucs2, out);
}

/* Where the extension table has no character, that of the main table is shown. */
static uint32_t escaped_character(uint8_t septet)
{
    for (size_t i = 0; i < COUNT_OF(extension); i++)
        if (extension[i].septet == septet)
            return extension[i].character;
    return alphabet[septet];
}

bool gsm7_to_utf8(struct bytes septets, struct writer *text)
{
    bool is_exact = true;
    for (struct reader in = reader_on(septets); in.left;) {
        uint8_t septet = read_u8(&in) & 0x7f;
        bool is_escaped = septet == ESCAPE && in.left;
        if (is_escaped)
            septet = read_u8(&in) & 0x7f;
        write_utf8(text, is_escaped ? escaped_character(septet) : alphabet[septet]);
        is_exact &= septet != ESCAPE;
    }
    return is_exact;
}

static bool is_surrogate(uint32_t unit, uint32_t half)
{
    return (unit & ~(uint32_t)SURROGATE_BITS) == half;
}

/* 0 for what is no character. */
static uint32_t read_ucs2(struct reader *in)
{
    uint32_t unit = read_u16(in);
    if (!is_surrogate(unit, HIGH_SURROGATE))
        return is_surrogate(unit, LOW_SURROGATE) ? 0 : unit;
    struct reader ahead = *in;
    uint32_t low = read_u16(&ahead);
    if (!is_surrogate(low, LOW_SURROGATE))
        return 0;
    *in = ahead;
    return PLANE + ((unit & SURROGATE_BITS) << 10 | (low & SURROGATE_BITS));
}

bool ucs2_to_utf8(struct bytes units, struct writer *text)
{
    bool is_exact = true;
    for (struct reader in = reader_on(units); in.left;) {
        uint32_t code = read_ucs2(&in);
        write_utf8(text, code ? code : REPLACEMENT);
        is_exact &= code != 0;
    }
    return is_exact;
}

void gsm7_pack(struct bytes septets, unsigned fill_bits, struct writer *out)
{
    unsigned pending = 0, bits = fill_bits;
    for (size_t i = 0; i < septets.size; i++) {
        pending |= (septets.data[i] & 0x7fU) << bits;
        bits += 7;
        if (bits >= 8) {
            write_u8(out, pending);
            pending >>= 8;
            bits -= 8;
        }
    }
    if (bits)
        write_u8(out, pending);
}

bool gsm7_unpack(struct bytes packed, unsigned fill_bits, size_t count, struct writer *septets)
{
    if (count && fill_bits + 7 * count > 8 * packed.size)
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t bit = fill_bits + 7 * i, octet = bit / 8;
        unsigned next = octet + 1 < packed.size ? packed.data[octet + 1] : 0;
        write_u8(septets, (next << 8 | packed.data[octet]) >> bit % 8 & 0x7f);
    }
    return !septets->failed;
}
