/* A subscriber's telephone number (TS 23.003 3.3). */
#pragma once

#include "lib/base/bytes.h"

/*
 * The digits as one number, with their count and the "+" in the high bits. So leading zeros are
 * kept, and consecutive MSISDNs are consecutive numbers. 0 is "none".
 */
typedef uint64_t msisdn_t;

#define MSISDN_INTERNATIONAL (UINT64_C(1) << 63)

enum { MSISDN_DIGITS_MAX = 15, MSISDN_TEXT = 1 + MSISDN_DIGITS_MAX + 1 };

/* 1 to 15 digits, with a "+" before those of an international number. */
bool msisdn_parse(const char *text, msisdn_t *msisdn);
char *msisdn_format(msisdn_t msisdn, char text[MSISDN_TEXT]);

/* As the value of a Called party BCD number (TS 24.008 10.5.4.7): its type, and its digits. */
void msisdn_write(msisdn_t msisdn, struct writer *out);
bool msisdn_read(struct bytes octets, msisdn_t *msisdn);

static inline bool msisdn_is_international(msisdn_t msisdn)
{
    return msisdn & MSISDN_INTERNATIONAL;
}

/* How many numbers of the same length there are from this one on, itself included. */
uint64_t msisdn_room(msisdn_t first);
