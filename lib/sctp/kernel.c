/* The kernel's SCTP: a one-to-one socket for each association. */
#include <netinet/in.h>
#include <netinet/sctp.h>
#include <stdalign.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/io/datagram.h"
#include "lib/sctp/settings.h"

enum {
    ACCEPTS_PER_TURN = 64,
    ACCEPT_PAUSE_MS = 100,
    HELD_MAX = 32, /* messages held for bundling must never fill the send buffer by themselves */
};

struct kernel_link {
    struct link link;
    struct watch watch;
    struct loop *loop;
    unsigned awaited, held;
};

struct kernel_listener {
    struct watch watch;
    struct timer pause;
    struct loop *loop;
    struct listener *owner;
};

static struct kernel_link *kernel_of(struct link *link)
{
    return CONTAINER_OF(link, struct kernel_link, link);
}

static enum link_news kernel_receive(struct link *link, struct link_input *input)
{
    int fd = kernel_of(link)->watch.fd;
    alignas(struct cmsghdr) uint8_t control[CMSG_SPACE(sizeof(struct sctp_rcvinfo))];
    struct msghdr header = {
        .msg_iov = &(struct iovec){input->buffer, input->room},
        .msg_iovlen = 1,
        .msg_control = control,
        .msg_controllen = sizeof control,
    };
    ssize_t size = recvmsg(fd, &header, 0);
    enum link_news news = news_of_read(input, size, header.msg_flags);
    struct cmsghdr *item = input->size ? CMSG_FIRSTHDR(&header) : NULL;
    if (item && item->cmsg_level == IPPROTO_SCTP && item->cmsg_type == SCTP_RCVINFO)
        memcpy(&input->stream, CMSG_DATA(item) + offsetof(struct sctp_rcvinfo, rcv_sid), 2);
    if (news == LINK_UP)
        link->local = socket_local(fd);
    if (news == LINK_SILENT && size > 0) {
        /* The notification is the same for a time-out and for ICMP. */
        int number = 0;
        getsockopt(fd, SOL_SOCKET, SO_ERROR, &number, &(socklen_t){sizeof number});
        news = link_news_of_errno(number);
    }
    return news;
}

static int kernel_send(struct link *link, uint16_t stream, struct bytes message, bool more)
{
    struct kernel_link *kernel = kernel_of(link);
    struct sctp_sndinfo info = {.snd_sid = stream, .snd_ppid = htonl(S1_PPID)};
    alignas(struct cmsghdr) uint8_t control[CMSG_SPACE(sizeof info)] = {0};
    struct msghdr header = {
        .msg_iov = &(struct iovec){(void *)message.data, message.size},
        .msg_iovlen = 1,
        .msg_control = control,
        .msg_controllen = sizeof control,
    };
    struct cmsghdr item = {
        .cmsg_len = CMSG_LEN(sizeof info), .cmsg_level = IPPROTO_SCTP, .cmsg_type = SCTP_SNDINFO};
    memcpy(control, &item, sizeof item);
    memcpy(control + CMSG_LEN(0), &info, sizeof info);
    more = more && kernel->held < HELD_MAX;
    if (sendmsg(kernel->watch.fd, &header, MSG_NOSIGNAL | (more ? MSG_MORE : 0)) < 0)
        return errno;
    kernel->held = more ? kernel->held + 1 : 0;
    return 0;
}

static void kernel_await(struct link *link, unsigned events)
{
    struct kernel_link *kernel = kernel_of(link);
    if (events != kernel->awaited && loop_watch(kernel->loop, &kernel->watch, events))
        kernel->awaited = events;
}

static void kernel_shut_down(struct link *link)
{
    shutdown(kernel_of(link)->watch.fd, SHUT_WR);
}

static void abort_socket(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1}, sizeof(struct linger));
    close(fd);
}

static void kernel_release(struct link *link)
{
    struct kernel_link *kernel = kernel_of(link);
    loop_unwatch(kernel->loop, &kernel->watch);
    abort_socket(kernel->watch.fd);
    free(kernel);
}

static const struct link_ops kernel_ops = {
    .receive = kernel_receive,
    .send = kernel_send,
    .await = kernel_await,
    .shut_down = kernel_shut_down,
    .release = kernel_release,
};

static void on_ready(struct watch *watch, unsigned events UNUSED)
{
    association_wake(CONTAINER_OF(watch, struct kernel_link, watch)->link.association);
}

/* Takes over `fd`, even if it fails. */
static struct link *link_on(struct loop *loop, int fd, struct endpoint peer)
{
    struct kernel_link *kernel = malloc(sizeof *kernel);
    if (kernel) {
        *kernel = (struct kernel_link){
            .link = {&kernel_ops, NULL, TRANSPORT_KERNEL, socket_local(fd), peer},
            .watch = {fd, on_ready},
            .loop = loop,
            .awaited = LOOP_READ,
        };
        if (loop_watch(loop, &kernel->watch, LOOP_READ))
            return &kernel->link;
    }
    abort_socket(fd);
    free(kernel);
    return NULL;
}

static int set_option(void *fd, int level, int name, const void *value, socklen_t size)
{
    return setsockopt(*(int *)fd, level, name, value, size);
}

static int open_bound(const struct endpoint *local, struct error *error)
{
    int fd = socket_open(&local->ip, SOCK_STREAM, IPPROTO_SCTP);
    if (fd >= 0) {
        socket_enlarge_buffers(fd, LINK_BUFFER);
        if (apply_settings(&fd, set_option) && socket_bind(fd, local))
            return fd;
    }
    socket_refuse_binding(error, "SCTP", local);
    if (fd >= 0)
        close(fd);
    return -1;
}

struct link *kernel_connect(struct loop *loop, const struct connect_options *options,
                            struct error *error)
{
    /* One address only: a socket bound to all would offer the peer every address of the host. */
    struct endpoint local = options->local;
    int fd =
        connect_choose_source(&local.ip, &options->peer, error) ? open_bound(&local, error) : -1;
    if (fd < 0)
        return NULL;
    /* On loopback a refusal may arrive within the call; reading then reports it. */
    if (!socket_connect(fd, &options->peer) && errno != ECONNREFUSED) {
        error_set(error, ERROR_UNAVAILABLE, "", "cannot connect: %s", strerror(errno));
        close(fd);
        return NULL;
    }
    struct link *link = link_on(loop, fd, options->peer);
    if (!link)
        error_set(error, ERROR_UNAVAILABLE, "", "out of memory");
    return link;
}

static void on_pause_over(void *loop, struct timer *timer)
{
    loop_watch(loop, &CONTAINER_OF(timer, struct kernel_listener, pause)->watch, LOOP_READ);
}

static void on_acceptable(struct watch *watch, unsigned events UNUSED)
{
    struct kernel_listener *listener = CONTAINER_OF(watch, struct kernel_listener, watch);
    for (int i = 0; i < ACCEPTS_PER_TURN; i++) {
        struct sockaddr_storage peer = {0};
        int fd = accept4(watch->fd, (struct sockaddr *)&peer, &(socklen_t){sizeof peer},
                         SOCK_NONBLOCK | SOCK_CLOEXEC);
        if (fd < 0 && errno != EAGAIN) {
            /* Out of descriptors, say. The peer stays queued, and the loop must not spin on it. */
            loop_watch(listener->loop, watch, 0);
            timer_start(&listener->loop->wheel, &listener->pause, MILLISECONDS(ACCEPT_PAUSE_MS),
                        on_pause_over);
        }
        if (fd < 0)
            return;
        struct link *link = link_on(listener->loop, fd, endpoint_of_socket(&peer));
        if (link)
            listener_accept(listener->owner, link);
    }
}

struct kernel_listener *kernel_listen(struct loop *loop, struct listener *owner,
                                      struct endpoint *local, struct error *error)
{
    int fd = open_bound(local, error);
    if (fd < 0)
        return NULL;
    struct kernel_listener *listener = malloc(sizeof *listener);
    if (listener) {
        *listener =
            (struct kernel_listener){.watch = {fd, on_acceptable}, .loop = loop, .owner = owner};
        local->port = socket_local(fd).port;
        if (listen(fd, LISTEN_BACKLOG) == 0 && loop_watch(loop, &listener->watch, LOOP_READ))
            return listener;
    }
    socket_refuse_binding(error, "SCTP", local);
    close(fd);
    free(listener);
    return NULL;
}

void kernel_listener_close(struct kernel_listener *listener)
{
    if (!listener)
        return;
    timer_stop(&listener->pause);
    loop_unwatch(listener->loop, &listener->watch);
    abort_socket(listener->watch.fd);
    free(listener);
}
