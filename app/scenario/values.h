/* Values that steps save, and use as $name. */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"

enum { VALUE_TEXT = 200 };

/* A string itself; anything else as JSON, cut to fit. */
const char *value_text(const json_t *value, char text[VALUE_TEXT]);

/* How many of the first letters can be in a name. */
size_t value_name_size(const char *text);

/*
 * A copy with each $name replaced, and $$ by $. A string that is only a name takes the value's
 * type. NULL, with a pointer, for a name that `values` lacks.
 */
json_t *values_fill(const json_t *values, json_t *json, struct error *error);
