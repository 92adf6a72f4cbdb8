/* The action "patch" of a rule: a JSON merge patch on a NAS message. */
#pragma once

#include <jansson.h>

#include "control/rules.h"

/* Keeps a reference to `json`. NULL when out of memory. */
struct patch *nas_patch_new(json_t *json);

/* Borrowed. */
json_t *nas_patch_json(const struct patch *patch);

/* False if the patch would fail on every message of this name; a pointer is into the patch. */
bool nas_patch_check(json_t *json, const char *message, enum direction direction,
                     struct error *error);
