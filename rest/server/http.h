/* The API on a TCP port: libmicrohttpd, driven by the event loop. */
#pragma once

#include "lib/base/address.h"
#include "rest/server/dispatch.h"

struct http_options {
    struct endpoint local;                 /* port 0 picks a free one */
    unsigned idle_seconds;                 /* 0 for IDLE_SECONDS */
    const char *tls_certificate, *tls_key; /* PEM, kept until http_stop; NULL for plain HTTP */

    /*
     * Optional. Sees every request before its body is read, and returns 0 to let it in, or the
     * status with which to refuse it, having filled `error`.
     */
    unsigned (*check_access)(void *context, const struct request_input *input, struct error *error);
    void *context;

    /* Optional. Told why new connections have to wait, at most once a minute. */
    void (*warn)(void *context, const char *why);
    void *warn_context;
};

/* NULL, with the reason, if it cannot listen. */
struct http *http_start(struct server *server, const struct http_options *options,
                        struct error *error);

/* Requests that wait are answered with 503. Takes NULL. */
void http_stop(struct http *http);

struct endpoint http_local(const struct http *http);
