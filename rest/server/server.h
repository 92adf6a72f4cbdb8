/* The HTTP framework's state. Its owner brings the routes, and whatever their handlers steer. */
#pragma once

#include "lib/base/advice.h"
#include "lib/io/loop.h"
#include "rest/server/route.h"

enum { WATCH_BUCKETS = 256 };

struct server {
    struct loop *loop;
    const struct resource *resources; /* ends with {0} */
    const struct advice *advice;
    const struct rest_backend *backend; /* only passed on, to each request */
    void (*before_step)(void *context); /* may be NULL */
    void *context;

    uint32_t waiting;                    /* how many requests wait or stream */
    struct list watchers[WATCH_BUCKETS]; /* of requests, by what they watch */
};

static inline struct list *watchers_of(struct server *server, uint64_t watched)
{
    return &server->watchers[watched % WATCH_BUCKETS];
}
