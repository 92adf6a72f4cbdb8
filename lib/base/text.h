#pragma once

#include "lib/base/bytes.h"

/* Copies as many whole characters as fit, and always terminates. */
void text_copy(char *destination, size_t room, const char *text);

/* The same for a peer's octets: whatever is not printable ASCII becomes '?'. */
void text_from_peer(char *destination, size_t room, struct bytes octets);

/* Copies a text, with a hyphen for each character that is not in ASN.1's PrintableString. */
void text_to_printable_string(char *destination, size_t room, const char *text);

/* The octets of the UTF-8 character that `size` octets start with; 0 if they start with none. */
size_t text_character_size(const char *text, size_t size);

/* The same, but also 0 for a character that could break or reorder a line of a log. */
size_t text_printable_size(const char *text, size_t size);

/* For text that may have been cut to fit: takes off what is left of a last character. */
void text_end_at_character(char *text);

/* A whole string of decimal digits, up to `max`. */
bool text_to_uint(const char *text, uint64_t max, uint64_t *value);
