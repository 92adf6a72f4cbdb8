/* Dialled digits, two to an octet with the first in the low half (TS 24.008 table 10.5.118). */
#pragma once

#include "lib/base/bytes.h"

/* False unless the text has only the characters 0 to 9, *, #, a, b and c. */
bool bcd_write(const char *digits, struct writer *out);

/* False if the digits do not fit `room`, or if an end mark stands anywhere but at the end. */
bool bcd_read(struct bytes octets, char *digits, size_t room);
