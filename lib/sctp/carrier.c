#include "lib/sctp/carrier.h"

#include <linux/filter.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <unistd.h>

#include "lib/sctp/stack.h"

/* Port blocks lie below the system's ephemeral ports, and above those of common servers. */
enum { FIRST_BLOCK_PORT = 10240, BLOCKS = (32768 - FIRST_BLOCK_PORT) / CARRIER_BLOCK };

static struct list blocks = {&blocks, &blocks};

/* A raw socket gets all SCTP of the host: with the IP header for IPv4, without for IPv6. */
static void filter_ports(const struct carrier *carrier)
{
    struct sock_filter skip_v4 = BPF_STMT(BPF_LDX | BPF_B | BPF_MSH, 0);
    struct sock_filter skip_none = BPF_STMT(BPF_LDX | BPF_IMM, 0);
    struct sock_filter code[] = {
        carrier->local.ip.size == 4 ? skip_v4 : skip_none,
        BPF_STMT(BPF_LD | BPF_H | BPF_IND, 2),
        BPF_STMT(BPF_ALU | BPF_SUB | BPF_K, carrier->local.port),
        BPF_JUMP(BPF_JMP | BPF_JGE | BPF_K, carrier->port_count, 0, 1),
        BPF_STMT(BPF_RET | BPF_K, 0),
        BPF_STMT(BPF_RET | BPF_K, UINT32_MAX),
    };
    struct sock_fprog program = {COUNT_OF(code), code};
    /* Only for speed: the ports are checked again on reading. */
    setsockopt(datagram_fd(carrier->socket), SOL_SOCKET, SO_ATTACH_FILTER, &program,
               sizeof program);
}

static bool claim_port(struct carrier *carrier, struct error *error)
{
    carrier->claim = socket_open(&carrier->local.ip, SOCK_DGRAM, 0);
    if (carrier->claim < 0 || !socket_bind(carrier->claim, &carrier->local))
        return socket_refuse_binding(error, "SCTP", &carrier->local);
    carrier->local.port = socket_local(carrier->claim).port;
    return true;
}

static bool open_socket(struct loop *loop, struct carrier *carrier, uint16_t udp_port,
                        struct error *error)
{
    bool raw = carrier->transport == TRANSPORT_RAW;
    struct datagram_options options = {
        .local = {carrier->local.ip, raw ? 0 : udp_port},
        .raw_protocol = raw ? IPPROTO_SCTP : 0,
        .context = carrier,
        .received = stack_receive,
        .refused = stack_refused,
    };
    carrier->socket = datagram_open(loop, &options, error);
    if (!carrier->socket)
        return false;
    if (raw)
        filter_ports(carrier);
    else if (!carrier->local.port)
        carrier->local.port = datagram_local(carrier->socket).port;
    stack_hold(loop);
    return true;
}

static struct carrier *open_like(struct loop *loop, struct carrier model, bool claim,
                                 uint16_t udp_port, struct error *error)
{
    struct carrier *carrier = malloc(sizeof *carrier);
    if (!carrier) {
        error_set(error, ERROR_UNAVAILABLE, "", "out of memory");
        return NULL;
    }
    *carrier = model;
    carrier->loop = loop;
    carrier->sibling = carrier;
    carrier->claim = -1;
    if ((!claim || claim_port(carrier, error)) && open_socket(loop, carrier, udp_port, error))
        return carrier;
    carrier_close(carrier);
    return NULL;
}

struct carrier *carrier_open_raw(struct loop *loop, struct endpoint *local, bool claim,
                                 struct error *error)
{
    struct carrier model = {.transport = TRANSPORT_RAW, .local = *local, .port_count = 1};
    struct carrier *carrier = open_like(loop, model, claim, 0, error);
    if (carrier)
        *local = carrier->local;
    return carrier;
}

struct carrier *carrier_open_udp(struct loop *loop, struct endpoint *local, uint16_t *udp_port,
                                 struct error *error)
{
    struct carrier model = {.transport = TRANSPORT_UDP, .local = *local, .port_count = 1};
    struct carrier *carrier = open_like(loop, model, false, *udp_port, error);
    if (carrier) {
        *local = carrier->local;
        *udp_port = datagram_local(carrier->socket).port;
    }
    return carrier;
}

void carrier_close(struct carrier *carrier)
{
    if (!carrier)
        return;
    if (carrier->socket) {
        stack_release(carrier);
        datagram_close(carrier->socket);
    }
    if (carrier->claim >= 0)
        close(carrier->claim);
    list_remove(&carrier->node);
    free(carrier);
}

struct carrier *carrier_at(struct carrier *carrier, const struct ip *ip)
{
    struct carrier *found = carrier->sibling;
    while (found != carrier && !ip_equal(&found->local.ip, ip))
        found = found->sibling;
    return found;
}

struct ip_list carrier_addresses(const struct carrier *carrier)
{
    struct ip_list list = {0};
    const struct carrier *each = carrier;
    do {
        if (!ip_is_unspecified(&each->local.ip))
            ip_list_add(&list, &each->local.ip);
        each = each->sibling;
    } while (each != carrier);
    return list;
}

/* Raw IP has to claim its ports separately. Over UDP, binding the socket does that. */
static struct carrier *open_for_clients(struct loop *loop, enum transport transport,
                                        struct endpoint first, uint16_t count, struct error *error)
{
    struct carrier model = {.transport = transport, .local = first, .port_count = count};
    return open_like(loop, model, transport == TRANSPORT_RAW, first.port, error);
}

static struct carrier *find_block(struct loop *loop, enum transport transport, uint8_t ip_size,
                                  struct error *error)
{
    LIST_EACH(struct carrier, block, &blocks, node)
        if (block->transport == transport && block->local.ip.size == ip_size &&
            block->clients < block->port_count)
            return block;
    /* Start at an arbitrary port, so that a peer does not take a new process for a restart. */
    usec start = time_monotonic();
    for (int i = 0; i < BLOCKS; i++) {
        struct endpoint first = {{.size = ip_size},
                                 FIRST_BLOCK_PORT + (start + i) % BLOCKS * CARRIER_BLOCK};
        struct carrier *block = open_for_clients(loop, transport, first, CARRIER_BLOCK, error);
        if (block) {
            block->next_port = start / BLOCKS % CARRIER_BLOCK;
            list_append(&blocks, &block->node);
        }
        if (block || error->kind != ERROR_CONFLICT)
            return block;
    }
    error_set(error, ERROR_UNAVAILABLE, "", "all local SCTP ports for clients are in use");
    return NULL;
}

struct carrier *carrier_join(struct loop *loop, enum transport transport, struct endpoint *local,
                             struct error *error)
{
    struct carrier *carrier = local->port ? open_for_clients(loop, transport, *local, 1, error)
                                          : find_block(loop, transport, local->ip.size, error);
    if (!carrier)
        return NULL;
    do
        carrier->next_port = (carrier->next_port + 1) % carrier->port_count;
    while (carrier->taken[carrier->next_port]);
    carrier->taken[carrier->next_port] = true;
    carrier->clients++;
    local->port = carrier->local.port + carrier->next_port;
    return carrier;
}

void carrier_leave(struct carrier *carrier, uint16_t port)
{
    carrier->taken[port - carrier->local.port] = false;
    if (--carrier->clients == 0)
        carrier_close(carrier);
}
