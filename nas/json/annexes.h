/*
 * Some IEs are shown in hex, with their contents named under a second key: the annex. Reading a
 * message passes the annex over.
 */
#pragma once

#include <jansson.h>

#include "nas/schema.h"

struct nas_annex {
    const char *field, *key;
    json_t *(*to_json)(struct bytes octets); /* NULL if they are not valid */
    json_t *(*schema)(void);
};

/* NULL if the field has none. */
const struct nas_annex *nas_annex_of(const struct nas_field *field);
