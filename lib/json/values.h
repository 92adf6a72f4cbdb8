/* Single values as events and the API show them. Each gives NULL when out of memory. */
#pragma once

#include <jansson.h>

#include "lib/base/address.h"
#include "lib/base/identity.h"
#include "lib/base/msisdn.h"
#include "lib/base/usec.h"

/* These give a JSON null for a value that is absent or none. */
json_t *imsi_json(imsi_t imsi);
json_t *hex_json(struct bytes octets);
json_t *ebi_json(uint8_t ebi);
json_t *ip_json(const struct ip *ip);
json_t *prefix_json(const struct prefix *prefix);
json_t *endpoint_json(const struct endpoint *endpoint);
json_t *guti_json(const struct guti *guti);
json_t *text_json(const char *text); /* null for NULL and for "" */

json_t *msisdn_json(msisdn_t msisdn);
json_t *plmn_json(struct plmn plmn);
json_t *tai_json(struct tai tai);
json_t *ecgi_json(struct ecgi ecgi);
json_t *duration_json(usec duration);         /* "deactivated" for NEVER */
json_t *hex_string_json(struct bytes octets); /* "" for none */
json_t *milliseconds_json(usec duration);
json_t *time_json(usec time); /* RFC 3339, in UTC */

/* Moves the keys of `more` into `object`. Takes both, and gives NULL if either is. */
json_t *json_joined(json_t *object, json_t *more);

/* Appends `item`. Takes both, and gives NULL if either is. */
json_t *json_appended(json_t *array, json_t *item);

/* Sets a key. Takes both values, and gives NULL if either is. */
json_t *json_with(json_t *object, const char *key, json_t *value);

/* As json_dumps, which leaves a key out and goes on if memory fails just then. Takes NULL. */
char *json_text(const json_t *json, size_t flags);

/* Applies an RFC 7396 merge patch. Takes `target`, which may be NULL for none. */
json_t *json_patched(json_t *target, json_t *patch);
