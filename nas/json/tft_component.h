/* A packet filter component as one member of the filter's object. */
#pragma once

#include <jansson.h>

#include "lib/base/choice.h"
#include "nas/tft.h"

/* The type must not be a reserved one. */
const char *tft_component_key(uint8_t type);
json_t *tft_component_to_json(const struct tft_component *component);

/* An object with the JSON Schema of each key. */
json_t *tft_component_schemas(void);

bool tft_component_from_json(const char *key, const json_t *json, struct tft_component *component,
                             struct error *error);

/* The names that may stand for the number of an IP protocol. */
extern const struct choice ip_protocol_names[];
