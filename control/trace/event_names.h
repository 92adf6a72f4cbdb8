/* The words for an event's values. Each table is by value, and ends with NULL. */
#pragma once

#include "control/event.h"
#include "lib/base/choice.h"

extern const char *const event_type_names[], *const side_names[], *const level_names[];

/* The names of the events of the types state and data. */
extern const char *const machine_names[], *const plane_names[];

/* What a virtual eNB records, by the names of TS 36.331. The value is the direction. */
extern const struct choice rrc_messages[];

static inline bool event_has_direction(const struct event *event)
{
    return event->type == EVENT_S1AP || event->type == EVENT_NAS || event->type == EVENT_RRC ||
           event->type == EVENT_RULE || event->type == EVENT_DATA;
}
