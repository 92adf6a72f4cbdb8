/*
 * Whether a document fits a condition, for scenarios and for /wait alike. "What fits" in
 * docs/scenarios.md has the rules. In both functions, `actual` is NULL if it is absent.
 */
#pragma once

#include <jansson.h>
#include <stdio.h>

#include "lib/base/error.h"

/* Writes a line for each difference to `differences`, which may be NULL. */
bool match_fits(json_t *wanted, json_t *actual, FILE *differences);

/* Stops at the first difference. The error points at it, and says what is there instead. */
bool match_check(json_t *wanted, json_t *actual, struct error *error);

/* The member that a scalar is compared with: a timer's duration, or a cause's code or name. */
json_t *match_short_form(json_t *object, const json_t *wanted);
