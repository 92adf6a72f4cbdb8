/* Events as JSON. Both functions return NULL when out of memory. */
#pragma once

#include <jansson.h>

#include "control/trace/journal.h"

/* {"time", "type", "side", "imsi", "enb", ...}: all but the number and a message's contents. */
json_t *event_summary_json(const struct event *event);

/* The same with "seq" first, and with "hex" and "fields" for a message. It must still be held. */
json_t *event_json(const struct journal *journal, uint64_t number);
