#include "rest/server/http.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>

#include "rest/server/http_internal.h"

static void timer_expired(void *loop, struct timer *timer)
{
    loop_defer(loop, &CONTAINER_OF(timer, struct http, timer)->task);
}

static void daemon_ready(struct watch *watch, unsigned events UNUSED)
{
    struct http *http = CONTAINER_OF(watch, struct http, watch);
    loop_defer(http->loop, &http->task);
}

static void run_daemon(struct task *task)
{
    struct http *http = CONTAINER_OF(task, struct http, task);
    MHD_UNSIGNED_LONG_LONG wait_ms;
    MHD_run(http->daemon);
    http_clients_repeat_hang_ups(http);
    if (MHD_get_timeout(http->daemon, &wait_ms) == MHD_NO)
        timer_stop(&http->timer);
    else if (wait_ms == 0)
        loop_yield(http->loop, task);
    else
        timer_start(&http->loop->wheel, &http->timer, MILLISECONDS(wait_ms), timer_expired);
}

static bool start_daemon(struct http *http, struct error *error)
{
    const struct http_options *wanted = &http->options;
    unsigned flags = MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
                     (wanted->tls_key ? MHD_USE_TLS : 0);
    const struct MHD_OptionItem options[] = {
        {MHD_OPTION_CONNECTION_LIMIT, INT_MAX, NULL}, /* http_clients.c keeps the limit */
        {MHD_OPTION_CONNECTION_TIMEOUT, wanted->idle_seconds ? wanted->idle_seconds : IDLE_SECONDS,
         NULL},
        {MHD_OPTION_URI_LOG_CALLBACK, (intptr_t)http_exchange_begin, http},
        {MHD_OPTION_NOTIFY_COMPLETED, (intptr_t)http_exchange_end, http},
        {MHD_OPTION_NOTIFY_CONNECTION, (intptr_t)http_client_changed, http},
        {wanted->tls_key ? MHD_OPTION_HTTPS_MEM_KEY : MHD_OPTION_END, 0, (void *)wanted->tls_key},
        {MHD_OPTION_HTTPS_MEM_CERT, 0, (void *)wanted->tls_certificate},
        {MHD_OPTION_END, 0, NULL},
    };
    http->daemon = MHD_start_daemon(flags, 0, NULL, NULL, http_exchange_serve, http,
                                    MHD_OPTION_ARRAY, options, MHD_OPTION_END);
    if (http->daemon) {
        http->watch.fd = MHD_get_daemon_info(http->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
        if (loop_watch(http->loop, &http->watch, LOOP_READ))
            return true;
        MHD_stop_daemon(http->daemon);
    }
    return refuse(error, ERROR_UNAVAILABLE, "cannot start the HTTP server: %s", strerror(errno));
}

struct http *http_start(struct server *server, const struct http_options *options,
                        struct error *error)
{
    struct http *http = malloc(sizeof *http);
    if (!http) {
        out_of_memory(error);
        return NULL;
    }
    *http = (struct http){.server = server,
                          .loop = server->loop,
                          .options = *options,
                          .watch = {.ready = daemon_ready},
                          .task = {.run = run_daemon}};
    list_init(&http->exchanges);
    if (http_listen(http, error)) {
        if (start_daemon(http, error))
            return http;
        http_stop_listening(http);
    }
    free(http);
    return NULL;
}

/* libmicrohttpd must not be stopped with a connection suspended, so none may suspend again. */
void http_stop(struct http *http)
{
    if (!http)
        return;
    http->stopping = true;
    http_stop_listening(http);
    http_exchanges_resume(http);
    MHD_run(http->daemon);
    loop_unwatch(http->loop, &http->watch);
    MHD_stop_daemon(http->daemon);
    task_cancel(&http->task);
    timer_stop(&http->timer);
    free(http);
}

struct endpoint http_local(const struct http *http)
{
    return http->options.local;
}
