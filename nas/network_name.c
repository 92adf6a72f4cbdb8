/* Network name, TS 24.008 10.5.3.5a, in the alphabets of TS 23.038. */
#include "lib/base/gsm7.h"
#include "nas/codecs.h"

enum { LAST_OCTET = 0x80, CODING = 0x70, CODING_UCS2 = 0x10, ADD_INITIALS = 8, SPARE_BITS = 7 };
enum { OCTETS_MAX = 254, SEPTETS_MAX = OCTETS_MAX * 8 / 7 };

/* A name is in UCS-2 proper, which has no surrogate pairs. */
static bool is_within_ucs2(const char *text)
{
    return !strpbrk(text, "\xf0\xf1\xf2\xf3\xf4");
}

static bool decode_network_name(struct bytes octets, struct arena *arena, void *value)
{
    struct nas_network_name *name = value;
    size_t room = GSM7_UTF8_MAX * octets.size;
    struct writer text = writer_on(arena_take(arena, room + 1), room);
    struct reader in = reader_on(octets);
    uint8_t head = read_u8(&in);
    if (!text.data || in.failed || (head & CODING) > CODING_UCS2)
        return false;
    *name = (struct nas_network_name){(char *)text.data, head & ADD_INITIALS, head & CODING_UCS2};
    if (name->ucs2)
        return ucs2_to_utf8(read_rest(&in), &text) && is_within_ucs2(name->text);
    uint8_t buffer[SEPTETS_MAX];
    struct writer septets = WRITER_ON(buffer);
    size_t count = in.left ? (in.left * 8 - (head & SPARE_BITS)) / 7 : 0;
    return gsm7_unpack(read_rest(&in), 0, count, &septets) &&
           gsm7_to_utf8(written(&septets), &text);
}

static bool encode_network_name(const void *value, struct writer *out)
{
    const struct nas_network_name *name = value;
    uint8_t head = LAST_OCTET | (name->add_country_initials ? ADD_INITIALS : 0);
    uint8_t buffer[SEPTETS_MAX];
    struct writer septets = WRITER_ON(buffer);
    if (!name->text)
        return false;
    if (!name->ucs2 && !*gsm7_from_utf8(name->text, &septets)) {
        write_u8(out, head | septets.size % 8); /* each septet leaves one more bit spare */
        gsm7_pack(written(&septets), 0, out);
        return true;
    }
    write_u8(out, head | CODING_UCS2);
    return is_within_ucs2(name->text) && !*ucs2_from_utf8(name->text, out);
}

NAS_CODEC(network_name, .size = sizeof(struct nas_network_name), .has_text = true);
