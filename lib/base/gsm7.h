/* The two alphabets of TS 23.038: GSM 7-bit with its extension table, and UCS-2. */
#pragma once

#include "lib/base/bytes.h"

enum { GSM7_CARRIAGE_RETURN = 0x0d };

/* The most octets of UTF-8 that one septet, or two octets of UCS-2, can become. */
enum { GSM7_UTF8_MAX = 3 };

/* Whether the alphabet or its extension table has every character of a UTF-8 text. */
bool gsm7_covers(const char *text);

/*
 * Writes one septet to an octet, and returns the rest of the text. It stops before a character
 * that does not fit or that the alphabet lacks, so an escape is never cut off from its septet.
 */
const char *gsm7_from_utf8(const char *text, struct writer *septets);

/* False if a space had to stand for an escape that leads to no character. */
bool gsm7_to_utf8(struct bytes septets, struct writer *text);

/* Packs septets into octets, after `fill_bits` (0 to 6) zero bits. */
void gsm7_pack(struct bytes septets, unsigned fill_bits, struct writer *out);

/* False if `packed` does not hold `count` septets after its fill bits, or they do not fit. */
bool gsm7_unpack(struct bytes packed, unsigned fill_bits, size_t count, struct writer *septets);

/*
 * Writes big-endian UCS-2 as phones do: a character beyond U+FFFF becomes a surrogate pair of
 * UTF-16. Returns the rest of the text, from the first character that does not fit or is not UTF-8.
 */
const char *ucs2_from_utf8(const char *text, struct writer *out);

/* False if U+FFFD had to stand for a null, a lone surrogate or an odd last octet. */
bool ucs2_to_utf8(struct bytes units, struct writer *text);
