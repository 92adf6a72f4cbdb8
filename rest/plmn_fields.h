/* The keys "plmns" and "plmn", of which the second names the first item of the list. */
#pragma once

#include "lib/base/plmns.h"
#include "lib/json/field.h"

extern const struct kind kind_plmns; /* struct plmns; min, max */

/*
 * Once a table has read `patch`, gives `list` what the two keys say together. It comes in as it was
 * before the patch. A null stands for `usual`.
 */
bool plmns_patch(json_t *patch, bool text, const struct plmns *usual, struct plmns *list,
                 struct error *error);
