/* Subscribers as JSON, for the API and for configuration files. */
#pragma once

#include <jansson.h>

#include "mme/subscribers.h"

/*
 * Adds one entry, or a list of them: all, or none. An entry may take the place of a built-in one;
 * any other that exists is ERROR_CONFLICT. With `text`, any scalar may be a string.
 */
bool subscribers_from_json(struct subscribers *subscribers, json_t *json, bool text,
                           struct error *error);
