/* Network name, TS 24.008 10.5.3.5a, in the alphabets of TS 23.038. */
#include <uchar.h>

#include "lib/base/macros.h"
#include "nas/codecs.h"

enum { LAST_OCTET = 0x80, CODING = 0x70, CODING_UCS2 = 0x10, ADD_INITIALS = 8, SPARE_BITS = 7 };
enum { ESCAPE = 0x1b, SEPTETS_MAX = 254 * 8 / 7, NO_CHARACTER = 0xffff };

/* TS 23.038 6.2.1 */
static const char16_t alphabet[] = u"@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\uffffÆæßÉ"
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

static bool is_character(unsigned code)
{
    return code != 0 && code < NO_CHARACTER && (code < 0xd800 || code > 0xdfff);
}

static bool write_utf8(struct writer *out, unsigned code)
{
    if (code < 0x80)
        write_u8(out, code);
    else if (code < 0x800)
        write_u16(out, 0xc080 | code >> 6 << 8 | (code & 63));
    else
        write_uint(out, 0xe08080 | code >> 12 << 16 | (code >> 6 & 63) << 8 | (code & 63), 3);
    return is_character(code);
}

/* NO_CHARACTER for what is not UTF-8 or is beyond UCS2. */
static unsigned read_utf8(struct reader *in)
{
    unsigned code = read_u8(in);
    if (code < 0x80)
        return code;
    if (code < 0xc2 || code > 0xef)
        return NO_CHARACTER;
    int following = code < 0xe0 ? 1 : 2;
    for (code &= 63 >> following; following > 0; following--) {
        uint8_t octet = read_u8(in);
        if (octet >> 6 != 2)
            return NO_CHARACTER;
        code = code << 6 | (octet & 63);
    }
    return code;
}

static uint8_t septet_at(struct bytes packed, size_t index)
{
    size_t octet = index * 7 / 8;
    unsigned pair =
        packed.data[octet] | (octet + 1 < packed.size ? packed.data[octet + 1] << 8 : 0);
    return pair >> index * 7 % 8 & 127;
}

static unsigned escaped_character(uint8_t septet)
{
    for (size_t i = 0; i < COUNT_OF(extension); i++)
        if (extension[i].septet == septet)
            return extension[i].character;
    return alphabet[septet];
}

static bool unpack(struct bytes packed, unsigned spare_bits, struct writer *text)
{
    size_t count = packed.size ? (packed.size * 8 - spare_bits) / 7 : 0;
    for (size_t i = 0; i < count; i++) {
        uint8_t septet = septet_at(packed, i);
        bool is_escape = septet == ESCAPE && i + 1 < count;
        if (!write_utf8(text,
                        is_escape ? escaped_character(septet_at(packed, ++i)) : alphabet[septet]))
            return false;
    }
    return true;
}

static bool decode_network_name(struct bytes octets, struct arena *arena, void *value)
{
    struct nas_network_name *name = value;
    size_t room = 3 * octets.size;
    struct writer text = writer_on(arena_take(arena, room + 1), room);
    struct reader in = reader_on(octets);
    uint8_t head = read_u8(&in);
    if (!text.data || in.failed || (head & CODING) > CODING_UCS2)
        return false;
    *name = (struct nas_network_name){(char *)text.data, head & ADD_INITIALS, head & CODING_UCS2};
    if (!name->ucs2)
        return unpack(read_rest(&in), head & SPARE_BITS, &text);
    while (in.left)
        if (!write_utf8(&text, read_u16(&in)))
            return false;
    return true;
}

static bool write_septets(struct writer *septets, unsigned code)
{
    /* Most of ASCII keeps its place, so the search starts there. */
    for (size_t tried = 0; tried < 128; tried++) {
        size_t i = (code + tried) % 128;
        if (i != ESCAPE && alphabet[i] == code) {
            write_u8(septets, i);
            return true;
        }
    }
    for (size_t i = 0; i < COUNT_OF(extension); i++) {
        if (extension[i].character == code) {
            write_u16(septets, ESCAPE << 8 | extension[i].septet);
            return true;
        }
    }
    return false;
}

static bool to_septets(const char *text, struct writer *septets)
{
    for (struct reader in = reader_on(bytes_of_text(text)); in.left;)
        if (!write_septets(septets, read_utf8(&in)))
            return false;
    return !septets->failed;
}

static void pack(struct bytes septets, struct writer *out)
{
    unsigned pending = 0, bits = 0;
    for (size_t i = 0; i < septets.size; i++) {
        pending |= septets.data[i] << bits;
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

static bool encode_network_name(const void *value, struct writer *out)
{
    const struct nas_network_name *name = value;
    uint8_t head = LAST_OCTET | (name->add_country_initials ? ADD_INITIALS : 0);
    uint8_t buffer[SEPTETS_MAX];
    struct writer septets = WRITER_ON(buffer);
    if (!name->text)
        return false;
    if (!name->ucs2 && to_septets(name->text, &septets)) {
        write_u8(out, head | septets.size % 8); /* each septet leaves one more bit spare */
        pack(written(&septets), out);
        return true;
    }
    write_u8(out, head | CODING_UCS2);
    for (struct reader in = reader_on(bytes_of_text(name->text)); in.left;) {
        unsigned code = read_utf8(&in);
        if (!is_character(code))
            return false;
        write_u16(out, code);
    }
    return true;
}

NAS_CODEC(network_name, .size = sizeof(struct nas_network_name), .has_text = true);
