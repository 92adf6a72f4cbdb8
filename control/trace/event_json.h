/* Events as JSON. Each function gives NULL when out of memory. */
#pragma once

#include <jansson.h>

#include "control/trace/journal.h"

/* These give a JSON null for none. */
json_t *enb_id_json(uint32_t id);
json_t *cause_json(struct cause cause);

/* {"time", "type", "side", "imsi", "enb", ...}: all but the number and a message's contents. */
json_t *event_summary_json(const struct event *event);

/* The same with "seq" first, and with "hex" and "fields" for a message. It must still be held. */
json_t *event_json(const struct journal *journal, uint64_t number);

/* An event's "security_header". NULL for a type of header that is reserved. */
const char *event_header_name(unsigned header);
