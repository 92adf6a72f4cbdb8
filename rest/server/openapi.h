/* schemas/openapi.json, as it is built into the program. */
#pragma once

#include "rest/server/rest.h"

extern const struct bytes openapi_document;

/*
 * Whether `part` could be a part of a document of the schema of that name: it has no other keys,
 * types or enum values. Any key may be left out, and any value may be null.
 */
bool openapi_check_part(struct rest *rest, const char *schema, json_t *part, struct error *error);
