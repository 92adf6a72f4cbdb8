/* Single values as the API shows them. Each gives NULL when out of memory. */
#pragma once

#include "control/trace/json_values.h"
#include "lib/base/address.h"

/* These give a JSON null for a value that is absent or none. */
json_t *ebi_json(uint8_t ebi);
json_t *ip_json(const struct ip *ip);
json_t *endpoint_json(const struct endpoint *endpoint);
json_t *guti_json(const struct guti *guti);
json_t *text_json(const char *text); /* null for NULL and for "" */

json_t *prefix_json(const struct prefix *prefix);

json_t *plmn_json(struct plmn plmn);
json_t *tai_json(struct tai tai);
json_t *ecgi_json(struct ecgi ecgi);
json_t *duration_json(usec duration); /* "deactivated" for NEVER */

/* Applies an RFC 7396 merge patch. Takes `target`, which may be NULL for none. */
json_t *json_patched(json_t *target, json_t *patch);
