/* A JSON merge patch on a NAS message. */
#pragma once

#include <jansson.h>

#include "lib/base/bytes.h"
#include "lib/base/direction.h"
#include "lib/base/error.h"

/* `message` names what is patched: `plain` itself, or the ESM message inside. */
bool nas_patch_apply(json_t *change, const char *message, enum direction direction,
                     struct bytes plain, struct writer *out, struct error *error);

/* False if the patch would fail on every message of this name; a pointer is into the patch. */
bool nas_patch_check(json_t *json, const char *message, enum direction direction,
                     struct error *error);
