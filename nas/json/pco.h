/*
 * Protocol configuration options as a JSON list, with one object per container:
 *
 *   {"name": "dns-ipv4"}                           no contents, as in most requests
 *   {"name": "dns-ipv4", "address": "192.0.2.53"}
 *   {"name": "ipv4-link-mtu", "mtu": 1400}
 *   {"name": "apn-rate-control", "exception_reports": false, "unit": "minute", "messages": 10}
 *   {"name": "ipcp", "code": 3, "identifier": 0, "primary_dns": "192.0.2.53"}
 *   {"id": 65280, "contents": "0102"}              any container may be given like this
 */
#pragma once

#include <jansson.h>

#include "lib/base/error.h"
#include "nas/pco.h"

/* A hex string where a list would not give the same octets back. NULL when out of memory. */
json_t *pco_to_json(struct bytes octets, enum direction direction);

/* The JSON Schema of that list. */
json_t *pco_schema(void);

/* Takes the list, in which a bare name stands for an empty container, or a hex string. */
bool pco_from_json(const json_t *json, enum direction direction, struct writer *out,
                   struct error *error);

extern const char *const pco_unit_names[]; /* by enum pco_time_unit; ends with NULL */
