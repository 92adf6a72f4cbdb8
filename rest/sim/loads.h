/* Loads and their counts as JSON. Each function gives NULL when out of memory. None shows a key. */
#pragma once

#include <jansson.h>

#include "sim/load/load.h"

/* With its series from second `from` on. */
json_t *load_json(const struct load *load, uint64_t from);

json_t *tally_json(const struct tally *tally);

/* Reads a request's body onto the plan. */
bool load_plan_read(json_t *json, struct load_plan *plan, struct error *error);

/* Reads what load_json wrote of a load that has ended, into a zeroed load. */
bool load_read(json_t *json, struct load *load, struct error *error);
