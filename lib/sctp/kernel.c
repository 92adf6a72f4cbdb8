#include "lib/sctp/kernel.h"

#include <linux/filter.h>
#include <net/if_arp.h>
#include <netinet/in.h>
#include <netinet/sctp.h>
#include <stdalign.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/io/descriptors.h"
#include "lib/io/socket.h"
#include "lib/sctp/packet.h"
#include "lib/sctp/settings.h"

enum {
    HELD_MAX = 32, /* messages held for bundling must never fill the send buffer by themselves */
};

struct kernel_link {
    struct link link;
    struct watch watch;
    struct loop *loop;
    unsigned awaited, held;
};

static struct kernel_link *kernel_of(struct link *link)
{
    return CONTAINER_OF(link, struct kernel_link, link);
}

/*
 * RFC 9260 8.1 counts the time-outs of all paths together. With the limit for one path, the
 * heartbeats on two dead paths would end an idle association that has a third.
 */
static void allow_for_paths(int fd)
{
    alignas(struct sctp_getaddrs) uint8_t buffer[1024] = {0};
    struct sctp_getaddrs *addresses = (struct sctp_getaddrs *)buffer;
    bool is_listed =
        getsockopt(fd, IPPROTO_SCTP, SCTP_GET_PEER_ADDRS, buffer, &(socklen_t){sizeof buffer}) == 0;
    unsigned count = is_listed ? MIN(addresses->addr_num, IP_LIST_MAX) : IP_LIST_MAX;
    struct sctp_assocparams limit = {.sasoc_asocmaxrxt = (uint16_t)(count * MAX_RETRANSMITS)};
    if (count > 1)
        setsockopt(fd, IPPROTO_SCTP, SCTP_ASSOCINFO, &limit, sizeof limit);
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
        allow_for_paths(fd);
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

void kernel_abort_socket(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1}, sizeof(struct linger));
    close(fd);
}

static void kernel_release(struct link *link)
{
    struct kernel_link *kernel = kernel_of(link);
    loop_unwatch(kernel->loop, &kernel->watch);
    kernel_abort_socket(kernel->watch.fd);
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

/*
 * A peer may list an address that this host has too, such as Docker's 172.17.0.1. Our heartbeat to
 * it comes back to this host, whose ABORT would end the association. So this drops each ABORT that
 * has the T bit and comes over loopback. The kernel runs the filter on the first chunk.
 */
static void ignore_own_aborts(int fd)
{
    struct sock_filter code[] = {
        BPF_STMT(BPF_LD | BPF_H | BPF_ABS, 0),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, CHUNK_ABORT << 8 | T_BIT, 0, 3),
        BPF_STMT(BPF_LD | BPF_W | BPF_ABS, SKF_AD_OFF + SKF_AD_HATYPE),
        BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, ARPHRD_LOOPBACK, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, 0),
        BPF_STMT(BPF_RET | BPF_K, UINT32_MAX),
    };
    struct sock_fprog program = {COUNT_OF(code), code};
    setsockopt(fd, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program);
}

struct link *kernel_link_on(struct loop *loop, int fd, struct endpoint local, struct endpoint peer)
{
    ignore_own_aborts(fd); /* an accepted socket does not inherit it */
    struct kernel_link *kernel = malloc(sizeof *kernel);
    if (kernel) {
        *kernel = (struct kernel_link){
            .link = {&kernel_ops, NULL, TRANSPORT_KERNEL, local, peer},
            .watch = {fd, on_ready},
            .loop = loop,
            .awaited = LOOP_READ,
        };
        if (loop_watch(loop, &kernel->watch, LOOP_READ))
            return &kernel->link;
    }
    kernel_abort_socket(fd);
    free(kernel);
    return NULL;
}

static int set_option(void *fd, int level, int name, const void *value, socklen_t size)
{
    return setsockopt(*(int *)fd, level, name, value, size);
}

int kernel_open(const struct ip *family)
{
    int fd = socket_open(family, SOCK_STREAM, IPPROTO_SCTP);
    if (fd < 0)
        return -1;
    socket_enlarge_buffers(fd, LINK_BUFFER);
    ignore_own_aborts(fd);
    if (apply_settings(&fd, set_option))
        return fd;
    close(fd);
    return -1;
}

/* The options behind sctp_bindx and sctp_connectx take socket addresses end to end. */
static bool set_addresses(int fd, int option, const struct ip *ips, size_t count, uint16_t port)
{
    uint8_t packed[IP_LIST_MAX * sizeof(struct sockaddr_in6)];
    struct writer out = WRITER_ON(packed);
    for (size_t i = 0; i < count; i++) {
        struct sockaddr_storage address;
        socklen_t size = endpoint_to_socket(&(struct endpoint){ips[i], port}, &address);
        write_bytes(&out, (struct bytes){(const uint8_t *)&address, size});
    }
    return setsockopt(fd, IPPROTO_SCTP, option, packed, (socklen_t)out.size) >= 0;
}

int kernel_open_bound(const struct ip_list *addresses, uint16_t *port, struct error *error)
{
    struct endpoint local = {addresses->items[0], *port};
    struct ip family = local.ip; /* an IPv6 socket takes both kinds */
    for (size_t i = 1; i < addresses->count; i++)
        family.size = MAX(family.size, addresses->items[i].size);
    int fd = kernel_open(&family);
    bool is_bound = fd >= 0 && socket_bind(fd, &local);
    if (is_bound)
        *port = local.port = socket_local(fd).port;
    for (size_t i = 1; is_bound && i < addresses->count; i++) {
        local.ip = addresses->items[i];
        is_bound = set_addresses(fd, SCTP_SOCKOPT_BINDX_ADD, &local.ip, 1, local.port);
    }
    if (is_bound)
        return fd;
    socket_refuse_binding(error, "SCTP", &local);
    if (fd >= 0)
        close(fd);
    return -1;
}

/* On loopback a refusal may arrive within the call; reading then reports it. */
static bool start_connecting(int fd, const struct connect_options *options, struct error *error)
{
    struct ip_list peers = ip_list_of(&options->peer.ip, &options->secondary_peers);
    if (!descriptors_may_keep(DESCRIPTORS_SCTP, fd))
        return descriptors_refuse(error, DESCRIPTORS_SCTP);
    return set_addresses(fd, SCTP_SOCKOPT_CONNECTX_OLD, peers.items, peers.count,
                         options->peer.port) ||
           errno == EINPROGRESS || errno == ECONNREFUSED ||
           refuse(error, ERROR_UNAVAILABLE, "cannot connect: %s", strerror(errno));
}

struct link *kernel_connect(struct loop *loop, const struct connect_options *options,
                            struct error *error)
{
    /* A socket that is bound to all addresses would offer the peer every one of the host's. */
    struct ip_list own;
    uint16_t port = options->local.port;
    int fd =
        connect_choose_sources(options, &own, error) ? kernel_open_bound(&own, &port, error) : -1;
    if (fd < 0)
        return NULL;
    if (!start_connecting(fd, options, error)) {
        close(fd);
        return NULL;
    }
    struct link *link =
        kernel_link_on(loop, fd, (struct endpoint){own.items[0], port}, options->peer);
    if (!link)
        error_set(error, ERROR_UNAVAILABLE, "", "out of memory");
    return link;
}
