/* What a phone says of its 2G and 3G side (TS 24.008), by name. What its octets lack is left out.
 */
#pragma once

#include <jansson.h>

#include "lib/base/bytes.h"

json_t *ms_network_capability_to_json(struct bytes octets);
json_t *ms_network_capability_schema(void);

json_t *classmark_2_to_json(struct bytes octets);
json_t *classmark_2_schema(void);

json_t *classmark_3_to_json(struct bytes octets);
json_t *classmark_3_schema(void);

/* NULL if the octets are no such list. */
json_t *supported_codecs_to_json(struct bytes octets);
json_t *supported_codecs_schema(void);
