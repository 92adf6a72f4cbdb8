#pragma once

#include "lib/base/bytes.h"

/* Copies as much as fits, and always terminates. */
void text_copy(char *destination, size_t room, const char *text);

/* The same for a peer's octets: whatever is not printable ASCII becomes '?'. */
void text_from_peer(char *destination, size_t room, struct bytes octets);

/* Copies a text, with a hyphen for each character that is not in ASN.1's PrintableString. */
void text_to_printable_string(char *destination, size_t room, const char *text);

/* A whole string of decimal digits, up to `max`. */
bool text_to_uint(const char *text, uint64_t max, uint64_t *value);
