#include "lib/base/bcd.h"

enum { END_MARK = 0xf };
static const char alphabet[] = "0123456789*#abc";

/* The end of the text is found at the place of the end mark. */
static unsigned code_of(char digit)
{
    return (unsigned)(strchr(alphabet, digit) - alphabet);
}

bool bcd_write(const char *digits, struct writer *out)
{
    size_t count = strlen(digits);
    if (strspn(digits, alphabet) < count)
        return false;
    for (size_t i = 0; i < count; i += 2)
        write_u8(out, code_of(digits[i + 1]) << 4 | code_of(digits[i]));
    return true;
}

bool bcd_read(struct bytes octets, char *digits, size_t room)
{
    size_t count = 2 * octets.size;
    if (count && octets.data[octets.size - 1] >> 4 == END_MARK)
        count--;
    if (count >= room)
        return false;
    for (size_t i = 0; i < count; i++)
        digits[i] = alphabet[octets.data[i / 2] >> i % 2 * 4 & 0xf];
    digits[count] = '\0';
    return strlen(digits) == count;
}
