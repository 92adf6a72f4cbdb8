/* Open5GS's subscribers, as mongoexport writes them. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

static inline bool open5gs_is_subscriber(const json_t *json)
{
    return json_is_object(json_object_get(json, "security"));
}

/* The same subscriber as an entry of ours, which has yet to be checked. NULL when out of memory. */
json_t *open5gs_to_entry(const json_t *subscriber);
