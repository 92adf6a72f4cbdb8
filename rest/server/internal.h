/* What the framework's own files share. */
#pragma once

#include "rest/server/dispatch.h"

/* Counts it among the waiting requests, if it is not yet and there is room. */
bool request_admit(struct request *request, struct error *error);

/* The first step of every request: finds its route, checks its form, and calls the handler. */
request_step request_route;

/* `query` is what follows the question mark. */
bool query_parse(struct request *request, const char *query, struct error *error);

unsigned reply_status_of_error(const struct error *error);
