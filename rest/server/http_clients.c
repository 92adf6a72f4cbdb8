/*
 * The API's TCP connections. They are accepted here and handed to libmicrohttpd, because at a limit
 * it drops a listener of its own, and takes it back only when something else makes it run.
 */
#include <errno.h>
#include <fcntl.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "lib/io/descriptors.h"
#include "lib/io/socket.h"
#include "rest/server/http_internal.h"

enum {
    CONNECTIONS_SPARE = 32, /* beyond the limit, taken only to be told so */
    ACCEPTS_PER_TURN = 64,
    EVICTIONS_MAX = 2 * CONNECTIONS_SPARE, /* at a time */
    /* Octets in a TLS record that is too short for a request, and so is a close_notify. */
    TLS_ALERT_MAX = 31,
};

#define ACCEPT_PAUSE MILLISECONDS(50)
#define WARNING_INTERVAL MINUTES(1)

/* How long a connection may be silent when a newcomer would be refused, and when some have queued.
 */
#define SILENCE_AT_LIMIT SECONDS(15)
#define SILENCE_IN_CROWD SECONDS(1)

static bool has_input(const struct client *client)
{
    int size = 0;
    return ioctl(client->watch.fd, FIONREAD, &size) == 0 && size > 0;
}

void client_touch(struct client *client)
{
    struct http *http = client->http;
    client->active_at = loop_now(http->loop);
    list_remove(&client->node);
    if (!client->suspended)
        list_append(client->hung_up ? &http->hung_up : &http->by_silence, &client->node);
}

void client_set_suspended(struct client *client, struct exchange *suspended)
{
    client->suspended = suspended;
    client_touch(client);
    loop_watch(client->http->loop, &client->watch, LOOP_HANG_UP | (suspended ? LOOP_READ : 0));
}

/* For a suspended connection, which libmicrohttpd does not watch. */
static bool has_left(const struct client *client)
{
    char octets[TLS_ALERT_MAX + 1];
    ssize_t size = recv(client->watch.fd, octets, sizeof octets, MSG_PEEK | MSG_DONTWAIT);
    return size < 0 ? errno != EAGAIN : size <= (client->http->options.tls_key ? TLS_ALERT_MAX : 0);
}

static void client_ready(struct watch *watch, unsigned events)
{
    struct client *client = CONTAINER_OF(watch, struct client, watch);
    struct http *http = client->http;
    if (!(events & LOOP_HANG_UP) && !(client->suspended && has_left(client))) {
        loop_watch(http->loop, watch, LOOP_HANG_UP); /* its next request, which has to wait */
        return;
    }
    if (client->suspended)
        http_exchange_abandon(client->suspended);
    loop_unwatch(http->loop, watch);
    client->hung_up = true;
    client_touch(client);
    loop_defer(http->loop, &http->task);
}

/*
 * libmicrohttpd waits for edges, so it misses an end of input that came together with the last
 * data. Shutting down the side that has already ended makes another edge.
 */
void http_clients_repeat_hang_ups(struct http *http)
{
    LIST_EACH(struct client, client, &http->hung_up, node) {
        if (has_input(client))
            continue;
        shutdown(client->watch.fd, SHUT_RD);
        client->hung_up = false;
        client_touch(client);
    }
}

static struct client *client_new(struct http *http, struct MHD_Connection *connection)
{
    int fd = MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    struct client *client = malloc(sizeof *client);
    if (!client)
        return NULL;
    *client = (struct client){.http = http,
                              .watch = {fd, client_ready},
                              .surplus = ++http->connections > CONNECTIONS_MAX};
    client_set_suspended(client, NULL);
    return client;
}

void http_client_changed(void *context, struct MHD_Connection *connection, void **slot,
                         enum MHD_ConnectionNotificationCode what)
{
    struct http *http = context;
    struct client *client = *slot;
    if (what == MHD_CONNECTION_NOTIFY_STARTED) {
        *slot = client_new(http, connection);
    } else if (client) {
        loop_unwatch(http->loop, &client->watch);
        list_remove(&client->node);
        free(client);
        http->connections--;
    }
}

/* Closes the connections that have been silent for longest. False if none has been for so long. */
static bool evict(struct http *http, usec silence)
{
    unsigned count = 0;
    LIST_EACH(struct client, client, &http->by_silence, node) {
        if (count == EVICTIONS_MAX || loop_now(http->loop) - client->active_at < silence)
            break;
        if (has_input(client))
            continue;
        shutdown(client->watch.fd, SHUT_RDWR);
        list_remove(&client->node);
        count++;
    }
    return count > 0;
}

static void pause_ended(void *loop, struct timer *timer)
{
    loop_watch(loop, &CONTAINER_OF(timer, struct http, pause)->listener, LOOP_READ);
}

/* Newcomers stay in the system's queue meanwhile, and the loop does not spin on them. */
static void pause_accepting(struct http *http, const struct error *why)
{
    loop_watch(http->loop, &http->listener, 0);
    timer_start(&http->loop->wheel, &http->pause, ACCEPT_PAUSE, pause_ended);
    if (!http->options.warn || loop_now(http->loop) < http->next_warning)
        return;
    http->next_warning = loop_now(http->loop) + WARNING_INTERVAL;
    http->options.warn(http->options.warn_context, why->text);
}

static bool has_room(const struct http *http, struct error *error)
{
    if (http->connections >= CONNECTIONS_MAX + CONNECTIONS_SPARE)
        return refuse(error, ERROR_UNAVAILABLE, "%u are open already", http->connections);
    int next = fcntl(http->listener.fd, F_DUPFD_CLOEXEC, 0);
    if (next >= 0)
        close(next);
    return (next >= 0 && descriptors_may_keep(DESCRIPTORS_API, next)) ||
           descriptors_refuse(error, DESCRIPTORS_API);
}

/* False if there was none to take. */
static bool accept_one(struct http *http)
{
    struct sockaddr_storage peer;
    socklen_t size = sizeof peer;
    struct error error;
    int fd = accept4(http->listener.fd, (struct sockaddr *)&peer, &size, SOCK_CLOEXEC);
    if (fd >= 0) {
        MHD_add_connection(http->daemon, fd, (struct sockaddr *)&peer, size); /* or it closes it */
    } else if (errno != EAGAIN && errno != ECONNABORTED) {
        error_set(&error, ERROR_UNAVAILABLE, "", "%s", strerror(errno));
        pause_accepting(http, &error);
    }
    return fd >= 0;
}

static void listener_ready(struct watch *watch, unsigned events UNUSED)
{
    struct http *http = CONTAINER_OF(watch, struct http, listener);
    struct error error;
    loop_defer(http->loop, &http->task);
    if (!has_room(http, &error)) {
        http->crowded_until = loop_now(http->loop) + SILENCE_AT_LIMIT;
        if (!evict(http, SILENCE_IN_CROWD))
            pause_accepting(http, &error);
        return;
    }
    usec silence = loop_now(http->loop) < http->crowded_until ? SILENCE_IN_CROWD : SILENCE_AT_LIMIT;
    if (http->connections >= CONNECTIONS_MAX && evict(http, silence))
        return;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++)
        if (!accept_one(http) || http->connections >= CONNECTIONS_MAX || !has_room(http, &error))
            return;
}

/* Accepted sockets inherit TCP_NODELAY. */
bool http_listen(struct http *http, struct error *error)
{
    struct endpoint *local = &http->options.local;
    int fd = socket_open(&local->ip, SOCK_STREAM, IPPROTO_TCP);
    http->listener = (struct watch){fd, listener_ready};
    list_init(&http->by_silence);
    list_init(&http->hung_up);
    if (fd >= 0 && socket_set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1) &&
        socket_set_option(fd, IPPROTO_TCP, TCP_NODELAY, 1) && socket_bind(fd, local) &&
        listen(fd, SOMAXCONN) == 0 && loop_watch(http->loop, &http->listener, LOOP_READ)) {
        *local = socket_local(fd);
        return true;
    }
    socket_refuse_binding(error, "TCP", local);
    if (fd >= 0)
        close(fd);
    return false;
}

void http_stop_listening(struct http *http)
{
    timer_stop(&http->pause);
    loop_unwatch(http->loop, &http->listener);
    close(http->listener.fd);
}
