/* The words for an event's values. Each table is by value, and ends with NULL. */
#pragma once

#include "control/event.h"

extern const char *const event_type_names[], *const side_names[], *const direction_names[],
                                                                      *const level_names[];

/* The index of `name`, or -1. */
int name_index(const char *const *names, const char *name);

static inline bool event_has_direction(const struct event *event)
{
    return event->type == EVENT_S1AP || event->type == EVENT_NAS || event->type == EVENT_RRC ||
           event->type == EVENT_RULE || event->type == EVENT_DATA;
}

enum { TIME_TEXT = 48 };

/* RFC 3339, in UTC and to the microsecond. */
char *event_time_format(usec time, char text[TIME_TEXT]);
