/* Single values as the API shows them. Each gives NULL when out of memory. */
#pragma once

#include <jansson.h>

#include "base/address.h"
#include "base/identity.h"
#include "base/usec.h"
#include "control/cause.h"

/* These give a JSON null for a value that is absent or none. */
json_t *imsi_json(imsi_t imsi);
json_t *enb_id_json(uint32_t id);
json_t *ebi_json(uint8_t ebi);
json_t *ip_json(const struct ip *ip);
json_t *endpoint_json(const struct endpoint *endpoint);
json_t *guti_json(const struct guti *guti);
json_t *hex_json(struct bytes octets);
json_t *cause_json(struct cause cause);
json_t *text_json(const char *text); /* null for NULL and for "" */

json_t *prefix_json(const struct prefix *prefix);

json_t *plmn_json(struct plmn plmn);
json_t *tai_json(struct tai tai);
json_t *ecgi_json(struct ecgi ecgi);
json_t *duration_json(usec duration); /* "deactivated" for NEVER */
json_t *milliseconds_json(usec duration);
json_t *time_json(usec time); /* RFC 3339, in UTC */

/* Applies an RFC 7396 merge patch. Takes `target`, which may be NULL for none. */
json_t *json_patched(json_t *target, json_t *patch);

/* Moves the keys of `more` into `object`. Takes both, and gives NULL if either is. */
json_t *json_joined(json_t *object, json_t *more);

/* Appends `item`. Takes both, and gives NULL if either is. */
json_t *json_appended(json_t *array, json_t *item);

/* Sets a key. Takes both values, and gives NULL if either is. */
json_t *json_with(json_t *object, const char *key, json_t *value);
