#include "nas/sms/address.h"

#include "lib/base/bcd.h"
#include "lib/base/gsm7.h"
#include "lib/base/text.h"

enum { TYPE_OF_NUMBER = 0x70, INTERNATIONAL = 0x10, ALPHANUMERIC = 0x50 };
enum { LAST_OCTET = 0x80, ISDN_PLAN = 0x01 };

uint8_t sms_address_usual_type(const char *text)
{
    const char *digits = text + (text[0] == '+');
    if (digits[strspn(digits, "0123456789*#")])
        return LAST_OCTET | ALPHANUMERIC;
    return LAST_OCTET | (text[0] == '+' ? INTERNATIONAL : 0) | ISDN_PLAN;
}

bool sms_address_is_name(const struct sms_address *address)
{
    return (address->type & TYPE_OF_NUMBER) == ALPHANUMERIC;
}

bool sms_address_equal(const struct sms_address *a, const struct sms_address *b)
{
    return a->type == b->type && strcmp(a->text, b->text) == 0;
}

bool sms_address_parse(const char *text, struct sms_address *address)
{
    uint8_t octets[2 + SMS_ADDRESS_DIGITS_MAX / 2];
    struct writer out = WRITER_ON(octets);
    *address = (struct sms_address){.type = sms_address_usual_type(text)};
    text_copy(address->text, sizeof address->text, text);
    return strcmp(address->text, text) == 0 && text[text[0] == '+'] &&
           sms_tp_address_write(address, &out);
}

struct sms_address sms_address_of(msisdn_t msisdn)
{
    struct sms_address address = {0};
    if (msisdn)
        address.type = sms_address_usual_type(msisdn_format(msisdn, address.text));
    return address;
}

static bool read_digits(struct bytes octets, struct sms_address *address)
{
    bool is_international = (address->type & TYPE_OF_NUMBER) == INTERNATIONAL;
    address->text[0] = '+';
    return bcd_read(octets, address->text + is_international, SMS_ADDRESS_DIGITS_MAX + 1);
}

static const char *digits_of(const struct sms_address *address)
{
    return address->text + (address->text[0] == '+');
}

static bool read_name(struct bytes octets, size_t half_octets, struct sms_address *address)
{
    uint8_t buffer[SMS_ADDRESS_LETTERS_MAX];
    struct writer septets = WRITER_ON(buffer);
    struct writer text = writer_on(address->text, sizeof address->text - 1);
    return gsm7_unpack(octets, 0, half_octets * 4 / 7, &septets) &&
           gsm7_to_utf8(written(&septets), &text);
}

static bool write_name(const struct sms_address *address, struct writer *out)
{
    uint8_t buffer[SMS_ADDRESS_LETTERS_MAX];
    struct writer septets = WRITER_ON(buffer);
    const char *rest = gsm7_from_utf8(address->text, &septets);
    write_u8(out, (septets.size * 7 + 3) / 4);
    write_u8(out, address->type);
    gsm7_pack(written(&septets), 0, out);
    return !*rest;
}

bool sms_tp_address_read(struct reader *in, struct sms_address *address)
{
    size_t half_octets = read_u8(in);
    *address = (struct sms_address){.type = read_u8(in)};
    struct bytes octets = read_bytes(in, (half_octets + 1) / 2);
    if (in->failed || half_octets > SMS_ADDRESS_DIGITS_MAX)
        return false;
    if (sms_address_is_name(address))
        return read_name(octets, half_octets, address);
    return read_digits(octets, address) && strlen(digits_of(address)) == half_octets;
}

bool sms_tp_address_write(const struct sms_address *address, struct writer *out)
{
    if (sms_address_is_name(address))
        return write_name(address, out);
    size_t count = strlen(digits_of(address));
    write_u8(out, count);
    write_u8(out, address->type);
    return count <= SMS_ADDRESS_DIGITS_MAX && bcd_write(digits_of(address), out);
}

bool sms_rp_address_read(struct reader *in, struct sms_address *address)
{
    struct reader value = reader_on(read_bytes(in, read_u8(in)));
    *address = (struct sms_address){.type = read_u8(&value)};
    return !in->failed && read_digits(read_rest(&value), address);
}

bool sms_rp_address_write(const struct sms_address *address, struct writer *out)
{
    size_t count = strlen(digits_of(address));
    if (!address->type && !count) {
        write_u8(out, 0);
        return true;
    }
    write_u8(out, 1 + (count + 1) / 2);
    write_u8(out, address->type);
    return count <= SMS_ADDRESS_DIGITS_MAX && bcd_write(digits_of(address), out);
}
