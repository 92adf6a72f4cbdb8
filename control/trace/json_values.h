/* Values that events and the API show alike. Each function gives NULL when out of memory. */
#pragma once

#include <jansson.h>

#include "control/event.h"

/* These give a JSON null for a value that is absent or none. */
json_t *imsi_json(imsi_t imsi);
json_t *enb_id_json(uint32_t id);
json_t *hex_json(struct bytes octets);
json_t *cause_json(struct cause cause);

json_t *hex_string_json(struct bytes octets); /* "" for none */
json_t *milliseconds_json(usec duration);
json_t *time_json(usec time); /* RFC 3339, in UTC */

/* Moves the keys of `more` into `object`. Takes both, and gives NULL if either is. */
json_t *json_joined(json_t *object, json_t *more);

/* Appends `item`. Takes both, and gives NULL if either is. */
json_t *json_appended(json_t *array, json_t *item);

/* Sets a key. Takes both values, and gives NULL if either is. */
json_t *json_with(json_t *object, const char *key, json_t *value);

/* As json_dumps, which leaves a key out and goes on if memory fails just then. Takes NULL. */
char *json_text(const json_t *json, size_t flags);
