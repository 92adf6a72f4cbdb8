/* What the handlers of /v1/subscribers share. */
#pragma once

#include "rest/server/route.h"

/*
 * A reset empties the store at once and memory in slices, so a change in between would stay in the
 * store alone. True if `step` has been put off until after such a reset.
 */
bool subscribers_are_put_off_by_reset(struct request *request, request_step *step);

/* The handler for a list or CSV, and whether a request brings one. */
bool subscribers_is_import(const struct request *request);
bool subscribers_import(struct request *request, struct error *error);
