#include "lib/base/text.h"

#include "lib/base/macros.h"

void text_copy(char *destination, size_t room, const char *text)
{
    size_t length = strnlen(text, room - 1);
    memmove(destination, text, length);
    destination[length] = '\0';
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
