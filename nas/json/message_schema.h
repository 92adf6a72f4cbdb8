/* The JSON Schema of NAS messages as they are shown, for checking conditions on them. */
#pragma once

#include <jansson.h>

#include "lib/base/direction.h"

/* A union by "message" (lib/json/schema_parts.h). NULL when out of memory. */
json_t *nas_json_schema(enum direction direction);
