/*
 * Finds a user's slips by a JSON Schema, and notes each. A `schema` of NULL takes anything. It
 * knows the keywords that our documents use, and the formats bit-rate, time-span, hex, ip-address
 * and guti.
 */
#pragma once

#include <jansson.h>

#include "lib/base/mistakes.h"

/* The code that really reads some part of a request. It may stop at the first mistake. */
typedef bool schema_reader(json_t *value, struct error *error);

struct schema_format {
    const char *name; /* a "format", or the last part of a $ref */
    schema_reader *read;
};

struct schema_check {
    json_t *root; /* the document in which each $ref is looked up */
    struct mistakes *mistakes;
    const struct schema_format *formats; /* these decide in place of the schema; ends with {0} */
    bool has_variables; /* text with a $ stands for a value that is not yet known */
};

/* For what is sent to the API. A null is always taken. */
void schema_check_request(const struct schema_check *check, json_t *schema, json_t *value);

/* Finds all that `read` objects to, by leaving each mistake out and reading again. */
void schema_check_by_reader(const struct schema_check *check, schema_reader *read, json_t *value);

/* For a condition (lib/json/match.h): notes each part of it that no such document can fit. */
void schema_check_wanted(const struct schema_check *check, json_t *schema, json_t *condition);

/* The same, for the first mistake alone. */
bool schema_check_condition(json_t *root, json_t *schema, json_t *condition, struct error *error);

/* What a $ref leads to; any other value itself. */
json_t *schema_resolve(json_t *root, json_t *schema);
