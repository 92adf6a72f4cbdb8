/* What the framework's own files share. */
#pragma once

#include "rest/server/dispatch.h"

enum { WATCH_BUCKETS = 256 };

struct rest {
    struct rest_backend backend;
    usec started;
    uint32_t waiting, imports;
    struct list watchers[WATCH_BUCKETS]; /* of requests, by what they watch */
    json_t *openapi;                     /* parsed on first use */
};

/* A request watches an IMSI, or a load's id with this bit set, which no IMSI has. */
#define WATCHED_LOAD (UINT64_C(1) << 63)

static inline struct list *watchers_of(struct rest *rest, uint64_t watched)
{
    return &rest->watchers[watched % WATCH_BUCKETS];
}

static inline void request_watch(struct request *request, uint64_t watched)
{
    request->watched = watched;
    list_append(watchers_of(request->rest, watched), &request->watching);
}

/* Counts it among the waiting requests, if it is not yet and there is room. */
bool request_admit(struct request *request, struct error *error);

/* The first step of every request: finds its route, checks its form, and calls the handler. */
request_step request_route;

/* `query` is what follows the question mark. */
bool query_parse(struct request *request, const char *query, struct error *error);

unsigned reply_status_of_error(const struct error *error);
