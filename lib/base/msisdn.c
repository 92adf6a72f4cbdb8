#include "lib/base/msisdn.h"

#include "lib/base/bcd.h"
#include "lib/base/text.h"

enum { DIGITS_SHIFT = 56 };
enum { ISDN_NUMBERING_PLAN = 0x81, TYPE_OF_NUMBER = 0x70, INTERNATIONAL_NUMBER = 0x10 };

static const uint64_t value_mask = (UINT64_C(1) << DIGITS_SHIFT) - 1;

static int digits_of(msisdn_t msisdn)
{
    return (int)(msisdn >> DIGITS_SHIFT & 15);
}

bool msisdn_parse(const char *text, msisdn_t *msisdn)
{
    bool international = text[0] == '+';
    uint64_t count = strlen(text + international), value;
    if (count > MSISDN_DIGITS_MAX || !text_to_uint(text + international, value_mask, &value))
        return false;
    *msisdn = (international ? MSISDN_INTERNATIONAL : 0) | count << DIGITS_SHIFT | value;
    return true;
}

char *msisdn_format(msisdn_t msisdn, char text[MSISDN_TEXT])
{
    char *digits = text + msisdn_is_international(msisdn);
    int count = digits_of(msisdn);
    text[0] = '+';
    digits[count] = '\0';
    for (uint64_t value = msisdn & value_mask; count > 0; value /= 10)
        digits[--count] = (char)('0' + value % 10);
    return text;
}

void msisdn_write(msisdn_t msisdn, struct writer *out)
{
    char text[MSISDN_TEXT];
    bool international = msisdn_is_international(msisdn);
    write_u8(out, ISDN_NUMBERING_PLAN | (international ? INTERNATIONAL_NUMBER : 0));
    bcd_write(msisdn_format(msisdn, text) + international, out);
}

bool msisdn_read(struct bytes octets, msisdn_t *msisdn)
{
    struct reader in = reader_on(octets);
    bool international = (read_u8(&in) & TYPE_OF_NUMBER) == INTERNATIONAL_NUMBER;
    char text[MSISDN_TEXT] = "+";
    return bcd_read(read_rest(&in), text + 1, sizeof text - 1) &&
           msisdn_parse(text + !international, msisdn);
}

uint64_t msisdn_room(msisdn_t first)
{
    uint64_t end = 1;
    for (int i = digits_of(first); i > 0; i--)
        end *= 10;
    return end - (first & value_mask);
}
