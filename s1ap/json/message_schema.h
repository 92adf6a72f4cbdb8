/* The JSON Schema of S1AP messages as they are shown, for checking conditions on them. */
#pragma once

#include <jansson.h>

#include "s1ap/procedures.h"

/* Lends the schema of "nas" in a message of this type. */
typedef json_t *nas_schema_callback(void *context, enum s1ap_message carrier);

/* A union by "message" (lib/json/schema_parts.h). Both give NULL when out of memory. */
json_t *s1ap_json_schema(nas_schema_callback *nas, void *context);
json_t *s1ap_cause_schema(void);
