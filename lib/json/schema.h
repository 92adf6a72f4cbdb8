/*
 * Finds a user's slips by a JSON Schema. Any key may be left out. `root` is the document in which
 * each $ref is looked up, and a `schema` of NULL takes anything. A refusal points at the slip.
 */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"

/* For a request's body. Its values are left to the server, whose refusal says more. */
bool schema_check_keys(json_t *root, json_t *schema, json_t *body, struct error *error);

/* Refuses a condition (lib/json/match.h) with a key, type or name that no such document has. */
bool schema_check_condition(json_t *root, json_t *schema, json_t *condition, struct error *error);
