#include "lib/base/text.h"

#include "lib/base/macros.h"

void text_copy(char *destination, size_t room, const char *text)
{
    size_t length = strnlen(text, room - 1);
    memmove(destination, text, length);
    destination[length] = '\0';
    if (length == room - 1)
        text_end_at_character(destination);
}

static bool is_continuation(char octet)
{
    return (octet & 0xc0) == 0x80;
}

/* RFC 3629 4: no longer form than is needed, no surrogate, and nothing beyond U+10FFFF. */
size_t text_character_size(const char *text, size_t size)
{
    static const uint32_t least[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
    uint8_t first = size ? (uint8_t)*text : 0x80;
    if (first < 0x80)
        return 1;
    size_t length = first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
    if (first < 0xc0 || first >= 0xf8 || length > size)
        return 0;
    uint32_t code = first & (0x7f >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(text[i]))
            return 0;
        code = code << 6 | (text[i] & 0x3f);
    }
    return code >= least[length] && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length
                                                                                         : 0;
}

size_t text_printable_size(const char *text, size_t size)
{
    /* The controls; the marks, embeddings and isolates of direction; and the two separators. */
    static const struct {
        const char *first, *last;
    } hidden[] = {
        {"", "\x1f"},
        {"\x7f", "\xc2\x9f"},
        {"\xd8\x9c", "\xd8\x9c"},
        {"\xe2\x80\x8e", "\xe2\x80\x8f"},
        {"\xe2\x80\xa8", "\xe2\x80\xae"}, /* NOLINT(misc-misleading-bidirectional) */
        {"\xe2\x81\xa6", "\xe2\x81\xa9"}, /* NOLINT(misc-misleading-bidirectional) */
    };
    size_t length = text_character_size(text, size);
    for (size_t i = 0; length && i < COUNT_OF(hidden); i++)
        if (strncmp(text, hidden[i].first, length) >= 0 &&
            strncmp(text, hidden[i].last, length) <= 0)
            return 0;
    return length;
}

void text_end_at_character(char *text)
{
    size_t size = strlen(text), start = size - (size > 0);
    while (start > 0 && size - start < 4 && is_continuation(text[start]))
        start--;
    if ((uint8_t)text[start] >= 0xc0 && !text_character_size(text + start, size - start))
        text[start] = '\0';
}

void text_from_peer(char *destination, size_t room, struct bytes octets)
{
    size_t length = MIN(octets.size, room - 1);
    for (size_t i = 0; i < length; i++)
        destination[i] = octets.data[i] >= ' ' && octets.data[i] <= '~' ? octets.data[i] : '?';
    destination[length] = '\0';
}

void text_to_printable_string(char *destination, size_t room, const char *text)
{
    static const char allowed[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
                                  "0123456789 '()+,-./:=?";
    size_t length = 0;
    for (; *text && length < room - 1; text++)
        if ((*text & 0xc0) != 0x80) /* not the rest of a UTF-8 character */
            destination[length++] = strchr(allowed, *text) ? *text : '-';
    destination[length] = '\0';
}

bool text_to_uint(const char *text, uint64_t max, uint64_t *value)
{
    uint64_t sum = 0;
    do {
        unsigned digit = (unsigned)(*text - '0');
        if (digit > 9 || __builtin_mul_overflow(sum, 10, &sum) ||
            __builtin_add_overflow(sum, digit, &sum) || sum > max)
            return false;
    } while (*++text);
    *value = sum;
    return true;
}
