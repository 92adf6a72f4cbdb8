#pragma once

#include "lib/base/bytes.h"

#define HEX_SIZE(octets) (2 * (octets) + 1)

/* Writes lower-case hex to `text`, which holds HEX_SIZE(octets.size), and returns it. */
char *hex_format(struct bytes octets, char *text);

/* Takes either case, with white space or colons between octets. False if `out` is too small. */
bool hex_parse(const char *text, struct writer *out);
