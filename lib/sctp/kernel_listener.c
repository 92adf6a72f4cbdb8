/*
 * Listening on the kernel's SCTP. A socket that is bound to the unspecified address offers a peer
 * all of the host's addresses, and does not tell to which of them the peer has connected. So each
 * address gets a socket of its own instead, and these follow the host's addresses as they change.
 */
#include <errno.h>
#include <ifaddrs.h>
#include <linux/rtnetlink.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/io/descriptors.h"
#include "lib/io/socket.h"
#include "lib/sctp/kernel.h"

enum { ACCEPTS_PER_TURN = 64, ACCEPT_PAUSE_MS = 100, RESCAN_MS = 1000 };

struct listening_socket {
    struct list node;
    struct kernel_listener *listener;
    struct watch watch;
    struct timer pause;
    struct ip_list addresses;
    uint32_t scope;  /* the interface of an IPv6 link-local address */
    bool is_current; /* the last scan found its address */
};

struct kernel_listener {
    struct loop *loop;
    struct listener *owner;
    struct endpoint local;
    struct list sockets;
    struct watch changes; /* of the host's addresses; -1 unless they are followed */
    struct timer rescan;
};

/* Of several, the peer is taken to know best the one that our route to it starts from. */
static struct ip local_address_for(const struct listening_socket *socket,
                                   const struct endpoint *peer)
{
    const struct ip *first = &socket->addresses.items[0];
    struct ip source = {.size = peer->ip.size};
    bool is_any = ip_is_unspecified(first);
    if ((is_any || socket->addresses.count > 1) && connect_choose_source(&source, peer, NULL) &&
        (is_any || ip_list_has(&socket->addresses, &source)))
        return source;
    return *first;
}

static void refuse_for_descriptors(struct kernel_listener *listener)
{
    struct error error;
    descriptors_refuse(&error, DESCRIPTORS_SCTP);
    listener_refuse(listener->owner, error.text);
}

static void on_pause_over(void *loop, struct timer *timer)
{
    loop_watch(loop, &CONTAINER_OF(timer, struct listening_socket, pause)->watch, LOOP_READ);
}

/* The peer stays queued, and the loop must not spin on it. */
static void pause_accepting(struct listening_socket *socket, int reason)
{
    struct loop *loop = socket->listener->loop;
    loop_watch(loop, &socket->watch, 0);
    timer_start(&loop->wheel, &socket->pause, MILLISECONDS(ACCEPT_PAUSE_MS), on_pause_over);
    if (reason == EMFILE || reason == ENFILE)
        refuse_for_descriptors(socket->listener);
}

static void on_acceptable(struct watch *watch, unsigned events UNUSED)
{
    struct listening_socket *socket = CONTAINER_OF(watch, struct listening_socket, watch);
    struct kernel_listener *listener = socket->listener;
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        struct sockaddr_storage address = {0};
        int fd = accept4(watch->fd, (struct sockaddr *)&address, &(socklen_t){sizeof address},
                         SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd < 0) {
            if (errno != EAGAIN)
                pause_accepting(socket, errno);
            return;
        }
        if (!descriptors_may_keep(DESCRIPTORS_SCTP, fd)) {
            kernel_abort_socket(fd);
            refuse_for_descriptors(listener);
            return;
        }
        struct endpoint peer = endpoint_of_socket(&address);
        struct endpoint local = {local_address_for(socket, &peer), listener->local.port};
        struct link *link = kernel_link_on(listener->loop, fd, local, peer);
        if (link)
            listener_accept(listener->owner, link);
    }
}

/* Takes over the bound `fd`, even if it fails. */
static bool add_socket(struct kernel_listener *listener, int fd, const struct ip_list *addresses,
                       uint32_t scope)
{
    struct listening_socket *socket = malloc(sizeof *socket);
    if (socket) {
        *socket = (struct listening_socket){.listener = listener,
                                            .watch = {fd, on_acceptable},
                                            .addresses = *addresses,
                                            .scope = scope,
                                            .is_current = true};
        if (listen(fd, LISTEN_BACKLOG) == 0 &&
            loop_watch(listener->loop, &socket->watch, LOOP_READ)) {
            list_append(&listener->sockets, &socket->node);
            return true;
        }
    }
    close(fd);
    free(socket);
    return false;
}

static void remove_socket(struct listening_socket *socket)
{
    timer_stop(&socket->pause);
    loop_unwatch(socket->listener->loop, &socket->watch);
    kernel_abort_socket(socket->watch.fd);
    list_remove(&socket->node);
    free(socket);
}

/* "::" takes IPv4 too. False if the address should have a socket, and cannot have one now. */
static bool listen_at(struct kernel_listener *listener, const struct sockaddr *found)
{
    bool is_v6 = found && found->sa_family == AF_INET6;
    if (is_v6 ? listener->local.ip.size == 4 : !found || found->sa_family != AF_INET)
        return true;
    struct sockaddr_storage address = {0};
    struct sockaddr_in6 *v6 = (struct sockaddr_in6 *)&address;
    memcpy(&address, found, is_v6 ? sizeof *v6 : sizeof(struct sockaddr_in));
    uint32_t scope = is_v6 ? v6->sin6_scope_id : 0;
    struct endpoint local = {endpoint_of_socket(&address).ip, listener->local.port};
    LIST_EACH(struct listening_socket, socket, &listener->sockets, node) {
        if (socket->scope == scope && ip_list_has(&socket->addresses, &local.ip)) {
            socket->is_current = true;
            return true;
        }
    }
    socklen_t size = endpoint_to_socket(&local, &address);
    if (is_v6)
        v6->sin6_scope_id = scope;
    int fd = kernel_open(&local.ip);
    if (fd < 0)
        return false;
    /* An address may come back while associations from its earlier time still hold the port. */
    socket_set_option(fd, SOL_SOCKET, SO_REUSEADDR, 1);
    if (bind(fd, (struct sockaddr *)&address, size) == 0)
        return add_socket(listener, fd, &(struct ip_list){1, {local.ip}}, scope);
    close(fd);
    return false;
}

static void on_rescan(void *loop, struct timer *timer)
{
    struct kernel_listener *listener = CONTAINER_OF(timer, struct kernel_listener, rescan);
    struct ifaddrs *addresses;
    bool is_complete = getifaddrs(&addresses) == 0;
    if (is_complete) {
        LIST_EACH(struct listening_socket, socket, &listener->sockets, node)
            socket->is_current = false;
        for (const struct ifaddrs *each = addresses; each; each = each->ifa_next)
            is_complete &= listen_at(listener, each->ifa_addr);
        freeifaddrs(addresses);
        LIST_EACH(struct listening_socket, socket, &listener->sockets, node)
            if (!socket->is_current)
                remove_socket(socket);
    }
    if (!is_complete)
        timer_start(&((struct loop *)loop)->wheel, timer, MILLISECONDS(RESCAN_MS), on_rescan);
}

static void on_change(struct watch *watch, unsigned events UNUSED)
{
    struct kernel_listener *listener = CONTAINER_OF(watch, struct kernel_listener, changes);
    uint8_t ignored;
    while (recv(watch->fd, &ignored, sizeof ignored, 0) > 0)
        continue;
    on_rescan(listener->loop, &listener->rescan);
}

/* False where a sandbox forbids netlink. */
static bool watch_addresses(struct kernel_listener *listener)
{
    struct sockaddr_nl groups = {.nl_family = AF_NETLINK,
                                 .nl_groups = RTMGRP_IPV4_IFADDR | RTMGRP_IPV6_IFADDR};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_ROUTE);
    listener->changes = (struct watch){fd, on_change};
    return fd >= 0 && bind(fd, (struct sockaddr *)&groups, sizeof groups) == 0 &&
           loop_watch(listener->loop, &listener->changes, LOOP_READ);
}

/* Binding the unspecified address first finds a port that is free at every address. */
static bool start(struct kernel_listener *listener, struct listener_options *options,
                  struct error *error)
{
    struct ip_list addresses = ip_list_of(&options->local.ip, &options->secondary);
    int fd = kernel_open_bound(&addresses, &options->local.port, error);
    if (fd < 0)
        return false;
    listener->local = options->local;
    if (!ip_is_unspecified(&options->local.ip) || !watch_addresses(listener))
        return add_socket(listener, fd, &addresses, 0) ||
               socket_refuse_binding(error, "SCTP", &options->local);
    close(fd);
    on_rescan(listener->loop, &listener->rescan);
    return true;
}

struct kernel_listener *kernel_listen(struct loop *loop, struct listener *owner,
                                      struct listener_options *options, struct error *error)
{
    struct kernel_listener *listener = malloc(sizeof *listener);
    if (!listener) {
        error_set(error, ERROR_UNAVAILABLE, "", "out of memory");
        return NULL;
    }
    *listener = (struct kernel_listener){.loop = loop, .owner = owner, .changes.fd = -1};
    list_init(&listener->sockets);
    if (start(listener, options, error))
        return listener;
    kernel_listener_close(listener);
    return NULL;
}

void kernel_listener_close(struct kernel_listener *listener)
{
    if (!listener)
        return;
    LIST_EACH(struct listening_socket, socket, &listener->sockets, node)
        remove_socket(socket);
    timer_stop(&listener->rescan);
    if (listener->changes.fd >= 0) {
        loop_unwatch(listener->loop, &listener->changes);
        close(listener->changes.fd);
    }
    free(listener);
}
