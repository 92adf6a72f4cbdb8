/* The addresses of TS 23.040 9.1.2.5 and TS 24.011 8.2.5.1. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/msisdn.h"

enum { SMS_ADDRESS_DIGITS_MAX = 20, SMS_ADDRESS_LETTERS_MAX = 11, SMS_ADDRESS_TEXT = 36 };

/* The built-in service centre, and the one that a virtual UE addresses. */
#define SMS_CENTRE_DEFAULT "+15550000"

/* A zeroed one is none. */
struct sms_address {
    char text[SMS_ADDRESS_TEXT]; /* digits, after a "+" if the number is international; or a name */
    uint8_t type;                /* the octet with the type of number and the numbering plan */
};

/* The type that a text implies: international, unknown or alphanumeric. */
uint8_t sms_address_usual_type(const char *text);
bool sms_address_is_name(const struct sms_address *address);
bool sms_address_equal(const struct sms_address *a, const struct sms_address *b);

/* False unless it has up to 20 digits, or is a name of up to 11 septets. */
bool sms_address_parse(const char *text, struct sms_address *address);

/* None for no MSISDN. */
struct sms_address sms_address_of(msisdn_t msisdn);

/* In a TPDU, whose length octet counts half octets. */
bool sms_tp_address_read(struct reader *in, struct sms_address *address);
bool sms_tp_address_write(const struct sms_address *address, struct writer *out);

/* In an RP message, where it may be none and is never a name. */
bool sms_rp_address_read(struct reader *in, struct sms_address *address);
bool sms_rp_address_write(const struct sms_address *address, struct writer *out);
