/* For schema.c: one value against the keywords of its own schema, without its members or items. */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"

/* A condition has to be able to fit the value as it is shown, which is often narrower. */
bool schema_value_check(const json_t *schema, json_t *value, bool is_condition,
                        struct error *error);
