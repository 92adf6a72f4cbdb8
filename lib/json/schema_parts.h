/*
 * Makes JSON Schemas for lib/json/schema.h out of a codec's tables. Each function takes over the
 * JSON that it is given, and gives NULL when out of memory.
 */
#pragma once

#include <jansson.h>
#include <stdint.h>

json_t *schema_of_type(const char *type);
json_t *schema_of_integer(uint64_t max);
json_t *schema_of_format(const char *format); /* of text */
json_t *schema_of_pattern(const char *pattern, const char *example);
json_t *schema_of_list(json_t *item);
json_t *schema_of_either(json_t *usual, json_t *other);

/* `values` is an array, and `names` ends with NULL. */
json_t *schema_of_values(json_t *values);
json_t *schema_of_names(const char *const *names);
json_t *schema_of_name(const char *name);

/* An object with no keys but those of `properties`, whose values are their schemas. */
json_t *schema_of_object(json_t *properties);

/* Any of these objects, which a schema_of_name under `key` tells apart. */
json_t *schema_of_union(const char *key, json_t *branches);

/* Borrowed: the schema of an object's member. */
json_t *schema_member(const json_t *schema, const char *key);

/* Borrowed: the branch of a union that has this name, or NULL. */
json_t *schema_branch(const json_t *schema, const char *name);
