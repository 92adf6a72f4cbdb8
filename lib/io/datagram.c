#include "lib/io/datagram.h"

#include <errno.h>
#include <linux/sock_diag.h>
#include <netinet/in.h>
#include <stdalign.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    LARGEST = 65535,
    READ_BATCH = 32,
    TURN_DATAGRAMS = 512,
    TURN_OCTETS = 256 * 1024,
    DEEP_QUEUE = 4 * 1024 * 1024, /* as the system counts: some thousands of small datagrams */
    SEND_BATCH = 64,
    SEND_OCTETS = 128 * 1024,
    SYSTEM_BUFFER = 16 * 1024 * 1024,
};

/* What a message header points to. */
struct envelope {
    struct sockaddr_storage peer;
    struct iovec payload;
    alignas(struct cmsghdr) uint8_t control[160];
};

struct datagram_socket {
    struct watch watch;
    struct task flush;
    struct loop *loop;
    struct datagram_options options;
    bool reading, closed, behind, has_errors;
    unsigned queued;
    size_t queued_octets;
    struct mmsghdr in[READ_BATCH], out[SEND_BATCH];
    struct envelope in_envelopes[READ_BATCH], out_envelopes[SEND_BATCH];
    uint8_t out_octets[SEND_OCTETS];
    uint8_t in_octets[READ_BATCH][LARGEST + 1]; /* only the pages that get used cost memory */
};

static struct msghdr header_of(struct envelope *envelope, void *payload, size_t size)
{
    envelope->payload = (struct iovec){payload, size};
    return (struct msghdr){
        .msg_name = &envelope->peer,
        .msg_namelen = sizeof envelope->peer,
        .msg_iov = &envelope->payload,
        .msg_iovlen = 1,
        .msg_control = envelope->control,
        .msg_controllen = sizeof envelope->control,
    };
}

static void prepare_to_read(struct datagram_socket *socket, int slot)
{
    socket->in[slot].msg_hdr =
        header_of(&socket->in_envelopes[slot], socket->in_octets[slot], LARGEST);
}

static struct ip destination_of(struct msghdr *header)
{
    for (struct cmsghdr *item = CMSG_FIRSTHDR(header); item; item = CMSG_NXTHDR(header, item)) {
        const uint8_t *data = CMSG_DATA(item);
        if (item->cmsg_level == IPPROTO_IP && item->cmsg_type == IP_PKTINFO)
            return ip_of((struct bytes){data + offsetof(struct in_pktinfo, ipi_addr), 4});
        if (item->cmsg_level == IPPROTO_IPV6 && item->cmsg_type == IPV6_PKTINFO) {
            size_t skipped = IN6_IS_ADDR_V4MAPPED(data) ? 12 : 0;
            return ip_of((struct bytes){data + skipped, 16 - skipped});
        }
    }
    return (struct ip){0};
}

static void deliver(struct datagram_socket *socket, int slot)
{
    struct reader in = reader_on((struct bytes){socket->in_octets[slot], socket->in[slot].msg_len});
    if (socket->options.raw_protocol && socket->options.local.ip.size == 4)
        read_bytes(&in, (in.at[0] & 0x0f) * 4);
    struct datagram datagram = {
        .local = destination_of(&socket->in[slot].msg_hdr),
        .peer = endpoint_of_socket(&socket->in_envelopes[slot].peer),
        .payload = read_rest(&in),
    };
    prepare_to_read(socket, slot);
    socket->options.received(socket->options.context, &datagram);
}

/* Port unreachable, protocol unreachable, or IPv6's unknown next header. */
static bool is_refusal(struct msghdr *header)
{
    uint32_t number = 0; /* the first field of struct sock_extended_err */
    for (struct cmsghdr *item = CMSG_FIRSTHDR(header); item; item = CMSG_NXTHDR(header, item))
        if ((item->cmsg_level == IPPROTO_IP && item->cmsg_type == IP_RECVERR) ||
            (item->cmsg_level == IPPROTO_IPV6 && item->cmsg_type == IPV6_RECVERR))
            memcpy(&number, CMSG_DATA(item), sizeof number);
    return number == ECONNREFUSED || number == ENOPROTOOPT || number == EPROTO;
}

static void read_errors(struct datagram_socket *socket)
{
    for (int i = 0; i < TURN_DATAGRAMS && !socket->closed; i++) {
        uint8_t quoted[128];
        struct envelope envelope = {0};
        struct msghdr header = header_of(&envelope, quoted, sizeof quoted);
        ssize_t size = recvmsg(socket->watch.fd, &header, MSG_ERRQUEUE);
        socket->has_errors = size >= 0;
        if (size < 0)
            return;
        struct datagram datagram = {destination_of(&header), endpoint_of_socket(&envelope.peer),
                                    (struct bytes){quoted, (size_t)size}};
        if (is_refusal(&header))
            socket->options.refused(socket->options.context, &datagram);
    }
}

/* Only a deep queue counts as a backlog: a windowed sender can keep a short one from emptying. */
static bool has_deep_queue(int fd)
{
    uint32_t memory[SK_MEMINFO_VARS];
    return getsockopt(fd, SOL_SOCKET, SO_MEMINFO, memory, &(socklen_t){sizeof memory}) != 0 ||
           memory[SK_MEMINFO_RMEM_ALLOC] >= DEEP_QUEUE;
}

static void read_datagrams(struct datagram_socket *socket)
{
    size_t octets = 0;
    socket->behind = false;
    for (int batches = 1; batches <= TURN_DATAGRAMS / READ_BATCH; batches++) {
        int count = recvmmsg(socket->watch.fd, socket->in, READ_BATCH, 0, NULL);
        if (count < 0 && errno != EAGAIN) {
            socket->has_errors = true; /* an ICMP error; datagrams may still be queued */
            continue;
        }
        socket->has_errors |= count < 0 && batches == 1;
        for (int i = 0; i < count; i++)
            octets += socket->in[i].msg_len;
        bool is_last =
            count < READ_BATCH || octets >= TURN_OCTETS || batches == TURN_DATAGRAMS / READ_BATCH;
        socket->behind = is_last && count == READ_BATCH && has_deep_queue(socket->watch.fd);
        for (int i = 0; i < count && !socket->closed; i++)
            deliver(socket, i);
        if (is_last || socket->closed)
            return;
    }
}

static void on_readable(struct watch *watch, unsigned events UNUSED)
{
    struct datagram_socket *socket = CONTAINER_OF(watch, struct datagram_socket, watch);
    socket->reading = true;
    read_datagrams(socket);
    if (socket->has_errors && socket->options.refused)
        read_errors(socket);
    socket->reading = false;
    if (socket->closed)
        free(socket);
}

void datagram_flush(struct datagram_socket *socket)
{
    /* An ICMP error for an earlier datagram fails one send, so each gets a second try. */
    bool failed_before = false;
    for (unsigned done = 0; done < socket->queued;) {
        int count = sendmmsg(socket->watch.fd, socket->out + done, socket->queued - done, 0);
        done += count > 0 ? (unsigned)count : failed_before;
        failed_before = count <= 0 && !failed_before;
        socket->has_errors |= done < socket->queued;
    }
    socket->queued = 0;
    socket->queued_octets = 0;
    task_cancel(&socket->flush);
}

static void on_flush(struct task *task)
{
    datagram_flush(CONTAINER_OF(task, struct datagram_socket, flush));
}

static void set_control(struct msghdr *header, int level, int type, const void *data, size_t size)
{
    struct cmsghdr *item = memset(header->msg_control, 0, CMSG_SPACE(size));
    *item = (struct cmsghdr){.cmsg_len = CMSG_LEN(size), .cmsg_level = level, .cmsg_type = type};
    memcpy(CMSG_DATA(item), data, size);
    header->msg_controllen = CMSG_SPACE(size);
}

static void set_source(struct msghdr *header, const struct ip *source)
{
    header->msg_controllen = 0;
    if (source->size == 4) {
        struct in_pktinfo info = {0};
        memcpy(&info.ipi_spec_dst, source->octets, 4);
        set_control(header, IPPROTO_IP, IP_PKTINFO, &info, sizeof info);
    } else if (source->size == 16) {
        struct in6_pktinfo info = {0};
        memcpy(&info.ipi6_addr, source->octets, 16);
        set_control(header, IPPROTO_IPV6, IPV6_PKTINFO, &info, sizeof info);
    }
}

uint8_t *datagram_reserve(struct datagram_socket *socket, const struct ip *local,
                          const struct endpoint *peer, size_t size)
{
    if (size > LARGEST)
        return NULL;
    if (socket->queued == SEND_BATCH || size > SEND_OCTETS - socket->queued_octets)
        datagram_flush(socket);
    uint8_t *payload = socket->out_octets + socket->queued_octets;
    struct envelope *envelope = &socket->out_envelopes[socket->queued];
    struct msghdr *header = &socket->out[socket->queued].msg_hdr;
    *header = header_of(envelope, payload, size);
    header->msg_namelen = endpoint_to_socket(peer, &envelope->peer);
    set_source(header, local);
    socket->queued++;
    socket->queued_octets += size;
    loop_defer(socket->loop, &socket->flush);
    return payload;
}

void datagram_send(struct datagram_socket *socket, const struct datagram *datagram)
{
    size_t size = datagram->payload.size;
    uint8_t *payload = datagram_reserve(socket, &datagram->local, &datagram->peer, size);
    if (payload && size)
        memcpy(payload, datagram->payload.data, size);
}

static bool start(struct datagram_socket *socket)
{
    struct datagram_options *options = &socket->options;
    bool v6 = options->local.ip.size == 16;
    int fd = socket->watch.fd = socket_open(
        &options->local.ip, options->raw_protocol ? SOCK_RAW : SOCK_DGRAM, options->raw_protocol);
    if (fd < 0)
        return false;
    socket_enlarge_buffers(fd, SYSTEM_BUFFER);
    socket_set_option(fd, v6 ? IPPROTO_IPV6 : IPPROTO_IP, v6 ? IPV6_RECVPKTINFO : IP_PKTINFO, 1);
    socket_set_option(fd, IPPROTO_IP, IP_RECVERR, options->refused != NULL);
    if (v6)
        socket_set_option(fd, IPPROTO_IPV6, IPV6_RECVERR, options->refused != NULL);
    if (!socket_bind(fd, &options->local))
        return false;
    options->local.port = options->raw_protocol ? 0 : socket_local(fd).port;
    for (int slot = 0; slot < READ_BATCH; slot++)
        prepare_to_read(socket, slot);
    return loop_watch(socket->loop, &socket->watch, LOOP_READ);
}

struct datagram_socket *datagram_open(struct loop *loop, const struct datagram_options *options,
                                      struct error *error)
{
    struct datagram_socket *socket = malloc(sizeof *socket);
    if (socket) {
        memset(socket, 0, offsetof(struct datagram_socket, out_octets));
        socket->watch.ready = on_readable;
        socket->flush.run = on_flush;
        socket->loop = loop;
        socket->options = *options;
        if (start(socket))
            return socket;
    }
    int number = errno;
    socket_refuse_binding(error, options->raw_protocol ? "raw IP" : "UDP", &options->local);
    if (socket && socket->watch.fd >= 0)
        close(socket->watch.fd);
    free(socket);
    errno = number;
    return NULL;
}

void datagram_close(struct datagram_socket *socket)
{
    if (!socket)
        return;
    datagram_flush(socket);
    loop_unwatch(socket->loop, &socket->watch);
    close(socket->watch.fd);
    socket->closed = true;
    if (!socket->reading)
        free(socket);
}

struct endpoint datagram_local(const struct datagram_socket *socket)
{
    return socket->options.local;
}

int datagram_fd(const struct datagram_socket *socket)
{
    return socket->watch.fd;
}

bool datagram_is_behind(const struct datagram_socket *socket)
{
    return socket->behind;
}
