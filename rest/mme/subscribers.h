/* What the handlers of /v1/subscribers share. */
#pragma once

#include "rest/server/route.h"

struct subscriber;

/*
 * A reset empties the store at once and memory in slices, so a change in between would stay in the
 * store alone. True if `step` has been put off until after such a reset.
 */
bool subscribers_are_put_off_by_reset(struct request *request, request_step *step);

/* Gives a notice for what keeps these new entries from attaching, and returns the texts as a list.
 */
json_t *subscribers_warn(struct request *request, const struct subscriber *entries, size_t count);

/* The handler for a list, JSON lines or a table, and whether a request brings one. */
bool subscribers_is_import(const struct request *request);
bool subscribers_import(struct request *request, struct error *error);
