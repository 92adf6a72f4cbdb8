/* What the server, http.c, shares with its exchanges, http_exchange.c. */
#pragma once

#include <microhttpd.h>

#include "rest/server/http.h"

struct http {
    struct server *server;
    struct loop *loop;
    struct http_options options;
    struct MHD_Daemon *daemon;
    struct watch watch;
    struct task task;
    struct timer timer;
    struct list exchanges;
    unsigned connections;
    size_t buffered; /* of all bodies */
    bool stopping;
};

/* The callbacks of libmicrohttpd. This is the only one that is given the target as it came. */
void *http_exchange_begin(void *context, const char *target, struct MHD_Connection *connection);

/* Called for the headers, for each piece of the body, for its end, and after a suspension. */
enum MHD_Result http_exchange_serve(void *http, struct MHD_Connection *connection, const char *path,
                                    const char *method, const char *version, const char *data,
                                    size_t *size, void **context);

void http_exchange_end(void *http, struct MHD_Connection *connection, void **context,
                       enum MHD_RequestTerminationCode why);

/* For a server that stops: leaves none suspended, and drops the requests that have no reply yet. */
void http_exchanges_resume(struct http *http);
