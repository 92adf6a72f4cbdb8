/* Checks what a call sends: by the OpenAPI document and, where they stand alone, the API's readers.
 */
#pragma once

#include "app/scenario/vocabulary.h"
#include "lib/json/schema.h"

extern const struct schema_format requests_formats[];

/* The values in the path, and its query. */
void requests_check_path(const struct schema_check *check, const struct operation *operation,
                         const char *path);

/* `body` may be NULL. */
void requests_check_body(const struct schema_check *check, const struct vocabulary *vocabulary,
                         const struct operation *operation, json_t *body);
