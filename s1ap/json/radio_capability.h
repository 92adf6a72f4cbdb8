/* The access stratum release and the UE categories in a UE Radio Capability (TS 36.331). */
#pragma once

#include <jansson.h>

#include "lib/base/bytes.h"

/* A UE CAPABILITY INFO INDICATION has them under this key. Reading passes it over. */
#define RADIO_CAPABILITY_KEY "ue_radio_capability_fields"

/* NULL if the octets hold no capability for E-UTRA or NB-IoT. */
json_t *radio_capability_to_json(struct bytes octets);
json_t *radio_capability_schema(void);
