/* What is set for a UE in its eNB, in the configuration and in the UE document. */
#pragma once

#include "lib/json/field.h"
#include "mme/contexts.h"

extern const struct field restriction_fields[]; /* struct restrictions */

/* The keys of the UE document. NULL when out of memory. */
json_t *settings_json(const struct ue *ue);
