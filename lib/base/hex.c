#include "lib/base/hex.h"

char *hex_format(struct bytes octets, char *text)
{
    static const char digits[] = "0123456789abcdef";
    for (size_t i = 0; i < octets.size; i++) {
        text[2 * i] = digits[octets.data[i] >> 4];
        text[2 * i + 1] = digits[octets.data[i] & 15];
    }
    text[2 * octets.size] = '\0';
    return text;
}

static int digit_value(char digit)
{
    if (digit >= '0' && digit <= '9')
        return digit - '0';
    digit |= 'a' - 'A';
    return digit >= 'a' && digit <= 'f' ? digit - 'a' + 10 : -1;
}

bool hex_parse(const char *text, struct writer *out)
{
    for (;; text += 2) {
        text += strspn(text, " \t\r\n:");
        if (!*text)
            return !out->failed;
        int high = digit_value(text[0]), low = digit_value(text[1]);
        if (high < 0 || low < 0)
            return false;
        write_u8(out, (uint8_t)(high << 4 | low));
    }
}
