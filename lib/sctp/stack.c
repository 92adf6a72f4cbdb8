#include "lib/sctp/stack.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/random.h>
#include <usrsctp.h>

#include "lib/base/index.h"
#include "lib/sctp/checksum.h"

enum {
    COMMON_HEADER = 12,
    CHUNK_HEADER = 4,
    NETWORK_MTU = 1220, /* fits IPv6's least MTU, with UDP */
    LOOPBACK_MTU = 16000,
    TICK_MS = 100, /* each tick walks all of usrsctp's timers */

    /* usrsctp's own ports: 1 and 2 listen, nothing listens on 3, and the rest are aliases. */
    CLOSED_PORT = 3,
    STRAY_ALIAS = 4,
    FIRST_ALIAS = 5,
    ALIASES = 65536,

    UNLINKED_MAX = 8192, /* limits the paths that INITs from unknown peers can create */
};

static struct {
    bool started;
    unsigned holders;
    struct loop *loop;
    struct timer tick;
    usec ticked;

    uint64_t seed;
    struct index by_endpoints;
    struct list unlinked;
    unsigned unlinked_count;
    uint16_t last_alias;
    struct path *by_alias[ALIASES];

    /* The last packet out is kept until the turn ends, in case more DATA can join it. */
    struct task emit;
    struct path *staged_path;
    size_t staged_size;
    uint8_t staged[UINT16_MAX];
} stack;

void *stack_address(void)
{
    return &stack;
}

enum path_kind path_kind(const struct path *path)
{
    return ip_is_loopback(&path->peer.ip) ? PATH_LOOPBACK : PATH_NETWORK;
}

size_t path_mtu(enum path_kind kind)
{
    return kind == PATH_LOOPBACK ? LOOPBACK_MTU : NETWORK_MTU;
}

static void set_ports(uint8_t *packet, uint16_t source, uint16_t destination)
{
    struct writer out = writer_on(packet, COMMON_HEADER);
    write_u16(&out, source);
    write_u16(&out, destination);
}

static void emit_staged(struct task *task UNUSED)
{
    const struct path *path = stack.staged_path;
    stack.staged_path = NULL;
    task_cancel(&stack.emit);
    if (!path)
        return;
    set_ports(stack.staged, path->local.port, path->peer.port);
    checksum_set(stack.staged, stack.staged_size);
    datagram_send(path->carrier->socket, &(struct datagram){path->local.ip,
                                                            {path->peer.ip, path->udp_port},
                                                            {stack.staged, stack.staged_size}});
}

/* RFC 9260 6.10: DATA may follow DATA or a SACK. */
static bool joins_staged(const struct path *path, uint32_t tag, struct bytes chunks)
{
    uint8_t first = stack.staged[COMMON_HEADER];
    return path == stack.staged_path && tag == path->peer_tag && chunks.data[0] == SCTP_DATA &&
           (first == SCTP_DATA || first == SCTP_SELECTIVE_ACK) && stack.staged_size % 4 == 0 &&
           stack.staged_size - COMMON_HEADER + chunks.size <= path_mtu(path_kind(path));
}

static int on_output(void *address UNUSED, void *packet, size_t size, uint8_t tos UNUSED,
                     uint8_t dont_fragment UNUSED)
{
    if (size < COMMON_HEADER + CHUNK_HEADER || size > sizeof stack.staged)
        return 0;
    struct reader in = reader_on((struct bytes){packet, size});
    read_u16(&in);
    struct path *path = stack.by_alias[read_u16(&in)];
    uint32_t tag = read_u32(&in);
    struct bytes chunks = {(uint8_t *)packet + COMMON_HEADER, size - COMMON_HEADER};
    if (!path)
        return 0;
    if (!joins_staged(path, tag, chunks)) {
        emit_staged(NULL);
        memcpy(stack.staged, packet, COMMON_HEADER);
        stack.staged_size = COMMON_HEADER;
        stack.staged_path = path;
        loop_defer(stack.loop, &stack.emit);
    }
    memcpy(stack.staged + stack.staged_size, chunks.data, chunks.size);
    stack.staged_size += chunks.size;
    path->peer_tag = tag;
    return 0;
}

/* Leaves out the local address, which an ICMP error does not tell. */
static uint64_t key_of(const struct path *path)
{
    uint64_t words[4] = {(uintptr_t)path->carrier, (uint64_t)path->local.port << 32 |
                                                       (uint64_t)path->peer.port << 16 |
                                                       path->udp_port};
    memcpy(&words[2], path->peer.ip.octets, path->peer.ip.size);
    uint64_t key = stack.seed;
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        key = (key ^ words[i]) * 0x9e3779b97f4a7c15;
        key ^= key >> 29;
    }
    return key;
}

static struct path *find_path(const struct path *model)
{
    struct path *path = index_find(&stack.by_endpoints, key_of(model));
    bool same = path && path->carrier == model->carrier && path->udp_port == model->udp_port &&
                path->local.port == model->local.port && path->peer.port == model->peer.port &&
                ip_equal(&path->peer.ip, &model->peer.ip);
    return same ? path : NULL;
}

static void set_unlinked(struct path *path, bool unlinked)
{
    stack.unlinked_count -= list_is_linked(&path->node);
    list_remove(&path->node);
    if (unlinked) {
        list_append(&stack.unlinked, &path->node);
        stack.unlinked_count++;
    }
}

static void remove_path(struct path *path)
{
    if (path == stack.staged_path)
        emit_staged(NULL);
    set_unlinked(path, false);
    index_remove(&stack.by_endpoints, key_of(path));
    stack.by_alias[path->alias] = NULL;
    free(path);
}

/* In rotation, so that usrsctp has forgotten an alias long before it is used again. */
static uint16_t free_alias(void)
{
    for (int i = 0; i < ALIASES; i++)
        if (++stack.last_alias >= FIRST_ALIAS && !stack.by_alias[stack.last_alias])
            return stack.last_alias;
    return 0;
}

struct path *path_add(const struct path *model)
{
    if (stack.unlinked_count >= UNLINKED_MAX)
        remove_path(CONTAINER_OF(stack.unlinked.next, struct path, node));
    uint64_t key = key_of(model);
    uint16_t alias = index_get(&stack.by_endpoints, key) ? 0 : free_alias();
    struct path *path = alias ? malloc(sizeof *path) : NULL;
    if (!path || !index_put(&stack.by_endpoints, key, path)) {
        free(path);
        return NULL;
    }
    *path = *model;
    path->alias = alias;
    stack.by_alias[alias] = path;
    set_unlinked(path, true);
    return path;
}

struct path *path_of_alias(uint16_t alias)
{
    return alias >= FIRST_ALIAS ? stack.by_alias[alias] : NULL;
}

void path_attach(struct path *path, struct link *link)
{
    set_unlinked(path, false);
    path->link = link;
    path->refused = false;
}

void path_detach(struct path *path)
{
    emit_staged(NULL);
    datagram_flush(path->carrier->socket);
    path->link = NULL;
    /* A listener's path stays for now: its peer may already be in the next handshake. */
    if (path->carrier->listener)
        set_unlinked(path, true);
    else
        remove_path(path);
}

static void feed(const struct path *path, uint16_t inner_port, uint8_t *packet, size_t size)
{
    set_ports(packet, path->alias, inner_port);
    usrsctp_conninput(stack_address(), packet, size, 0);
}

/* RFC 9260 8.4: usrsctp answers at once, mostly with ABORT, and keeps nothing. */
static void answer_stray(struct path *stray, uint8_t *packet, size_t size)
{
    stray->alias = STRAY_ALIAS;
    stack.by_alias[STRAY_ALIAS] = stray;
    feed(stray, CLOSED_PORT, packet, size);
    emit_staged(NULL);
    stack.by_alias[STRAY_ALIAS] = NULL;
}

static void receive_on_listener(struct path *model, uint8_t *packet, size_t size)
{
    uint8_t type = packet[COMMON_HEADER];
    struct path *path = find_path(model);
    if (!path && type == SCTP_INITIATION && carrier_has_port(model->carrier, model->local.port))
        path = path_add(model);
    if (!path) {
        answer_stray(model, packet, size);
        return;
    }
    if (!path->link && type == SCTP_INITIATION)
        path->local = model->local;
    feed(path, path_kind(path), packet, size);
    if (path->link)
        association_wake(path->link->association);
    if (!path->link || type == SCTP_COOKIE_ECHO)
        userland_accept(path_kind(path));
}

static struct path model_of(struct carrier *carrier, const struct datagram *datagram)
{
    return (struct path){
        .carrier = carrier,
        .local.ip = datagram->local,
        .peer.ip = datagram->peer.ip,
        .udp_port = carrier->transport == TRANSPORT_UDP ? datagram->peer.port : 0,
    };
}

void stack_receive(void *context, const struct datagram *datagram)
{
    struct carrier *carrier = context;
    uint8_t *packet = (uint8_t *)datagram->payload.data;
    size_t size = datagram->payload.size;
    struct reader in = reader_on(datagram->payload);
    struct path model = model_of(carrier, datagram);
    model.peer.port = read_u16(&in);
    model.local.port = read_u16(&in);
    bool is_ours =
        carrier->transport == TRANSPORT_UDP || carrier_has_port(carrier, model.local.port);
    if (size < COMMON_HEADER + CHUNK_HEADER || !is_ours || !model.peer.port ||
        !checksum_verify(packet, size))
        return;
    if (carrier->listener) {
        if (datagram_is_behind(carrier->socket))
            listener_fall_behind(carrier->listener);
        receive_on_listener(&model, packet, size);
        return;
    }
    struct path *path = find_path(&model);
    if (path) {
        feed(path, path->alias, packet, size);
        association_wake(path->link->association);
    } else if (carrier->transport == TRANSPORT_UDP || carrier->port_count == 1) {
        /* Not for a port block on raw IP, where another program may be using the port. */
        answer_stray(&model, packet, size);
    }
}

/* An ICMP error acts as ABORT if it quotes the right verification tag (RFC 9260 10, 6951 5.5). */
void stack_refused(void *carrier, const struct datagram *datagram)
{
    struct reader in = reader_on(datagram->payload);
    struct path model = model_of(carrier, datagram);
    model.local.port = read_u16(&in);
    model.peer.port = read_u16(&in);
    uint32_t tag = read_u32(&in);
    struct path *path = in.failed ? NULL : find_path(&model);
    if (path && path->link && tag == path->peer_tag) {
        path->refused = true;
        association_wake(path->link->association);
    }
}

static void on_tick(void *context UNUSED, struct timer *timer)
{
    /* After a stall, count at most two ticks, or timers would expire on answers not yet read. */
    usec now = time_monotonic();
    usec elapsed = MIN(now - stack.ticked, MILLISECONDS(2 * TICK_MS));
    stack.ticked = now - elapsed % 1000;
    usrsctp_handle_timers((uint32_t)(elapsed / 1000));
    timer_start(&stack.loop->wheel, timer, now - loop_now(stack.loop) + MILLISECONDS(TICK_MS),
                on_tick);
}

static void start_usrsctp(void)
{
    /* usrsctp starts one idle thread even in this mode. It must not receive our signals. */
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    usrsctp_init_nothreads(0, on_output, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);

    usrsctp_enable_crc32c_offload();
    usrsctp_sysctl_set_sctp_sendspace(LINK_BUFFER);
    usrsctp_sysctl_set_sctp_recvspace(LINK_BUFFER);
    usrsctp_sysctl_set_sctp_max_chunks_on_queue(LINK_BUFFER / 64);
    usrsctp_sysctl_set_sctp_default_ss_module(SCTP_SS_FIRST_COME);
    /* S1AP needs no SCTP extension, and several would reveal usrsctp's inner ports and address. */
    usrsctp_sysctl_set_sctp_asconf_enable(0);
    usrsctp_sysctl_set_sctp_auto_asconf(0);
    usrsctp_sysctl_set_sctp_auth_enable(0);
    usrsctp_sysctl_set_sctp_ecn_enable(0);
    usrsctp_sysctl_set_sctp_pr_enable(0);
    usrsctp_sysctl_set_sctp_reconfig_enable(0);
    usrsctp_register_address(stack_address());
}

void stack_hold(struct loop *loop)
{
    if (!stack.started) {
        start_usrsctp();
        if (getrandom(&stack.seed, sizeof stack.seed, GRND_NONBLOCK) < 0)
            stack.seed = (uint64_t)time_of_day();
        list_init(&stack.unlinked);
        stack.emit.run = emit_staged;
        stack.started = true;
    }
    if (stack.holders++ > 0)
        return;
    stack.loop = loop;
    stack.ticked = time_monotonic();
    timer_start(&loop->wheel, &stack.tick, MILLISECONDS(TICK_MS), on_tick);
}

void stack_release(struct carrier *carrier)
{
    if (carrier->listener)
        LIST_EACH(struct path, path, &stack.unlinked, node)
            if (path->carrier == carrier)
                remove_path(path);
    if (--stack.holders == 0)
        timer_stop(&stack.tick);
}
