/* The names by which a query picks events. A name that no event can have is refused. */
#pragma once

#include "control/event.h"
#include "lib/base/error.h"

enum { EVENT_TYPES_ALL = (1U << EVENT_TYPES) - 1 };

typedef void event_name_visitor(void *context, const char *name);

/* Visits each name that an event can have, for the types whose bits are set. Some come twice. */
void event_names_visit(unsigned types, event_name_visitor *visit, void *context);

/* A bit for each type of event that can have this name. */
unsigned event_types_named(const char *name);

/* These take a list with commas between its items. `types` has a bit for each type. */
bool event_filter_read_types(const char *list, unsigned *types, struct error *error);
bool event_filter_check_names(const char *list, unsigned types, struct error *error);
