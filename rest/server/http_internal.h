/* What the server, http.c, shares with its connections and their exchanges. */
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
    size_t buffered; /* of all bodies */
    bool stopping;

    struct watch listener;
    struct timer pause; /* of the listener */
    usec next_warning;
    usec crowded_until; /* newcomers have had to queue lately */
    unsigned connections;
    struct list by_silence; /* the clients that are not suspended, the longest silent first */
    struct list hung_up;    /* those whose end of input libmicrohttpd may not have seen */
};

/* One TCP connection. */
struct client {
    struct list node;
    struct http *http;
    struct watch watch;
    struct exchange *suspended; /* or NULL */
    usec active_at;
    bool surplus; /* opened beyond the limit */
    bool hung_up;
};

/* http_clients.c */
bool http_listen(struct http *http, struct error *error);
void http_stop_listening(struct http *http);
void http_client_changed(void *context, struct MHD_Connection *connection, void **slot,
                         enum MHD_ConnectionNotificationCode what);
void http_clients_repeat_hang_ups(struct http *http);
void client_touch(struct client *client);
void client_set_suspended(struct client *client, struct exchange *suspended);

/* Drops the request of a suspended exchange whose client has left. */
void http_exchange_abandon(struct exchange *exchange);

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
