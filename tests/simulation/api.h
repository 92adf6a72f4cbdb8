/* The REST API of a world, with no socket. */
#pragma once

#include "rest/rest.h"
#include "rest/server/dispatch.h"
#include "tests/simulation/world.h"

struct api *api_new(struct world *world);

/* Its clients leave. Takes NULL. */
void api_free(struct api *api);

/* For the world's onlooker. */
uint64_t api_event(struct api *api, const struct event *event);

/*
 * Dispatches "METHOD TARGET\nBODY", and checks the replies that have come since the last call. A
 * request that waits is kept for a few more calls, and then its client leaves.
 */
void api_request(struct api *api, struct bytes text);

/* A random request. */
void api_act(struct api *api, bool trace);

/* requests.c: such a text for a random operation of the OpenAPI document, and mostly valid. */
void any_request(struct dice *dice, unsigned ue_count, struct writer *out);
