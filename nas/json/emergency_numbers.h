/*
 * The Emergency Number List (TS 24.008 10.5.3.13) as JSON. An item is its digits, or an object with
 * `number` and `categories`.
 */
#pragma once

#include <jansson.h>

#include "lib/base/bytes.h"
#include "lib/base/error.h"

/* NULL if the octets are no such list. */
json_t *emergency_numbers_to_json(struct bytes octets);
bool emergency_numbers_from_json(const json_t *json, struct writer *out, struct error *error);
json_t *emergency_numbers_schema(void);
