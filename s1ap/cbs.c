#include "s1ap/cbs.h"

#include "lib/base/invalid.h"

enum {
    DCS_GSM7 = 0x0f, /* in no particular language */
    DCS_GSM7_AFTER_LANGUAGE = 0x10,
    DCS_UCS2_AFTER_LANGUAGE = 0x11,
    DCS_UCS2 = 0x48,
};

enum alphabet { ALPHABET_GSM7, ALPHABET_UCS2, ALPHABET_NONE };

/* A reserved value stands for GSM 7-bit. */
static enum alphabet alphabet_of(uint8_t dcs)
{
    static const enum alphabet general[] = {ALPHABET_GSM7, ALPHABET_NONE, ALPHABET_UCS2,
                                            ALPHABET_GSM7};
    switch (dcs >> 4) {
    case 0x1:
        return dcs == DCS_UCS2_AFTER_LANGUAGE ? ALPHABET_UCS2 : ALPHABET_GSM7;
    case 0x4:
    case 0x5:
        return general[dcs >> 2 & 3];
    case 0x6: /* compressed */
    case 0x7:
    case 0x9: /* with a user data header */
    case 0xd: /* other protocols */
    case 0xe:
        return ALPHABET_NONE;
    case 0xf:
        return dcs & 4 ? ALPHABET_NONE : ALPHABET_GSM7;
    default:
        return ALPHABET_GSM7;
    }
}

static bool starts_with_language(uint8_t dcs)
{
    return dcs == DCS_GSM7_AFTER_LANGUAGE || dcs == DCS_UCS2_AFTER_LANGUAGE;
}

uint8_t cbs_dcs_for(const char *text)
{
    return gsm7_covers(text) ? DCS_GSM7 : DCS_UCS2;
}

/* Both write a page, padded with CR, and how many of its octets are text. They return the rest. */

static const char *write_gsm7_page(const char *text, struct writer *out)
{
    uint8_t septets[CBS_PAGE_SEPTETS];
    struct writer page = WRITER_ON(septets);
    memset(septets, GSM7_CARRIAGE_RETURN, sizeof septets);
    const char *rest = gsm7_from_utf8(text, &page);
    gsm7_pack(BYTES_OF(septets), 0, out);
    write_u8(out, (page.size * 7 + 7) / 8);
    return rest;
}

static const char *write_ucs2_page(const char *text, struct writer *out)
{
    uint8_t octets[CBS_PAGE_OCTETS];
    struct writer page = WRITER_ON(octets);
    const char *rest = ucs2_from_utf8(text, &page);
    write_bytes(out, written(&page));
    for (size_t size = page.size; size < sizeof octets; size += 2)
        write_u16(out, GSM7_CARRIAGE_RETURN);
    write_u8(out, page.size);
    return rest;
}

bool cbs_encode(const char *text, uint8_t dcs, struct writer *out, struct error *error)
{
    bool is_gsm7 = alphabet_of(dcs) == ALPHABET_GSM7;
    if (alphabet_of(dcs) == ALPHABET_NONE || starts_with_language(dcs))
        return invalid("the data coding scheme %u is not for plain text: give the contents", dcs);
    if (is_gsm7 && !gsm7_covers(text))
        return invalid("the data coding scheme %u is for GSM 7-bit, which lacks a character of "
                       "this text: %d is for UCS-2",
                       dcs, DCS_UCS2);
    if (!*text)
        return invalid("give at least one character");
    uint8_t *count = write_space(out, 1), pages = 0;
    for (; *text && pages < CBS_PAGES_MAX; pages++)
        text = is_gsm7 ? write_gsm7_page(text, out) : write_ucs2_page(text, out);
    if (count)
        *count = pages;
    return !*text || invalid("the text needs more than %d pages, of %d characters each in %s",
                             CBS_PAGES_MAX, is_gsm7 ? CBS_PAGE_SEPTETS : CBS_PAGE_OCTETS / 2,
                             is_gsm7 ? "GSM 7-bit" : "UCS-2");
}

/* `skipped` is the number of characters in which each page names its language. */
static void read_gsm7_page(struct bytes page, size_t skipped, struct writer *text)
{
    uint8_t septets[CBS_PAGE_SEPTETS];
    struct writer unpacked = WRITER_ON(septets);
    size_t count = page.size * 8 / 7;
    gsm7_unpack(page, 0, count, &unpacked);
    /* Seven spare bits in the last octet hold a whole character of padding. */
    if (count && page.size % 7 == 0 && septets[count - 1] == GSM7_CARRIAGE_RETURN)
        count--;
    if (count > skipped)
        gsm7_to_utf8((struct bytes){septets + skipped, count - skipped}, text);
}

static void read_ucs2_page(struct bytes page, size_t skipped, struct writer *text)
{
    if (page.size > skipped)
        ucs2_to_utf8((struct bytes){page.data + skipped, page.size - skipped}, text);
}

bool cbs_decode(struct bytes data, uint8_t dcs, struct writer *text)
{
    struct reader in = reader_on(data);
    size_t pages = read_u8(&in), start = text->size;
    if (!pages || pages > CBS_PAGES_MAX || data.size != 1 + pages * (CBS_PAGE_OCTETS + 1) ||
        alphabet_of(dcs) == ALPHABET_NONE)
        return false;
    while (pages--) {
        struct bytes page = read_bytes(&in, CBS_PAGE_OCTETS);
        page.size = read_u8(&in);
        if (page.size > CBS_PAGE_OCTETS)
            return false;
        if (alphabet_of(dcs) == ALPHABET_GSM7)
            read_gsm7_page(page, starts_with_language(dcs) ? 3 : 0, text);
        else
            read_ucs2_page(page, starts_with_language(dcs) ? 2 : 0, text);
    }
    /* Some senders count the padding of the last page as text. */
    while (text->size > start && text->data[text->size - 1] == '\r')
        text->size--;
    return !text->failed;
}
