#include <stdlib.h>

#include "rest/server/internal.h"

struct rest *rest_new(const struct rest_backend *backend)
{
    struct rest *rest = calloc(1, sizeof *rest);
    if (!rest)
        return NULL;
    rest->backend = *backend;
    rest->started = time_monotonic();
    for (size_t i = 0; i < WATCH_BUCKETS; i++)
        list_init(&rest->watchers[i]);
    return rest;
}

void rest_free(struct rest *rest)
{
    if (rest)
        json_decref(rest->openapi);
    free(rest);
}

void rest_event(struct rest *rest, const struct event *event)
{
    if (!rest->waiting)
        return;
    LIST_EACH(struct request, request, watchers_of(rest, event->imsi), watching)
        if (request->watched == event->imsi)
            request_wake(request);
}
