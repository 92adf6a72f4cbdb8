/* Causes in requests: by name, by code, or as the object that replies show. */
#pragma once

#include "control/cause.h"
#include "lib/json/field.h"

extern const struct kind kind_emm_cause, kind_esm_cause, /* uint8_t, where 0 is none */
    kind_s1ap_cause;                                     /* struct cause */

/* For a cause whose layer depends on the rest of the request. A null changes nothing. */
bool cause_from_json(json_t *json, enum cause_layer layer, struct cause *cause,
                     struct error *error);
