#include "lib/sctp/stack.h"

#include <signal.h>
#include <usrsctp.h>

#include "lib/sctp/checksum.h"
#include "lib/sctp/multihoming.h"
#include "lib/sctp/output.h"

enum { TICK_MS = 100 }; /* each tick walks all of usrsctp's timers */

static struct {
    bool started;
    unsigned holders;
    struct loop *loop;
    struct timer tick;
    usec ticked;

    struct peer *fed; /* whose packet usrsctp is handling, or NULL */
    struct trigger trigger;
} stack;

void *stack_address(void)
{
    return &stack;
}

static void send_chunks(struct peer *peer, uint32_t tag, struct bytes chunks)
{
    struct common_header header = {peer->local_port, peer->remote_port, tag};
    struct trigger trigger = stack.trigger;
    if (peer != stack.fed)
        trigger.path = NULL;
    if (peer->paths.count == 1)
        output_send(&peer->paths.items->route, header, chunks, peer_mtu(peer->kind));
    else
        multihoming_send(peer, header, chunks, trigger);
}

/* An INIT or INIT ACK. A single address is not listed, so that it can be behind NAT. */
static void send_init(struct peer *peer, uint32_t tag, struct bytes chunk)
{
    static uint8_t octets[UINT16_MAX];
    struct writer out = WRITER_ON(octets);
    peer_set_local_tag(peer, chunk_initiate_tag(chunk));
    peer->highest_tsn = chunk_initial_tsn(chunk) - 1;
    if (peer->own.count > 1) {
        chunk_write_with_addresses(&out, chunk, &peer->own, &peer->listed.items[0]);
        chunk = written(&out);
    }
    if (!out.failed)
        send_chunks(peer, tag, chunk);
}

static int on_output(void *address UNUSED, void *packet, size_t size, uint8_t tos UNUSED,
                     uint8_t dont_fragment UNUSED)
{
    if (size < COMMON_HEADER + CHUNK_HEADER)
        return 0;
    struct reader in = reader_on((struct bytes){packet, size});
    read_u16(&in);
    uint16_t alias = read_u16(&in);
    uint32_t tag = read_u32(&in);
    struct bytes chunks = {(uint8_t *)packet + COMMON_HEADER, size - COMMON_HEADER};
    struct peer *peer = stack.fed && stack.fed->alias == alias ? stack.fed : peer_of_alias(alias);
    if (!peer)
        return 0;
    enum chunk_type type = chunk_type(chunks);
    if (type == CHUNK_COOKIE_ECHO || type == CHUNK_COOKIE_ACK)
        peer->remote_tag = tag;
    peer->established |= type == CHUNK_COOKIE_ACK;
    if (type == CHUNK_INIT || type == CHUNK_INIT_ACK)
        send_init(peer, tag, chunks);
    else
        send_chunks(peer, tag, chunks);
    return 0;
}

static uint16_t inner_port_of(const struct peer *peer)
{
    if (peer->alias == STRAY_ALIAS)
        return CLOSED_PORT;
    return peer->carrier->listener ? (uint16_t)peer->kind : peer->alias;
}

static void feed(struct peer *peer, struct path *path, const struct packet *packet)
{
    struct writer out = writer_on(packet->data, COMMON_HEADER);
    write_u16(&out, peer->alias);
    write_u16(&out, inner_port_of(peer));
    stack.fed = peer;
    stack.trigger.path = path;
    usrsctp_conninput(stack_address(), packet->data, packet->size, 0);
    stack.fed = NULL;
    stack.trigger.path = NULL;
    if (peer->link)
        association_wake(peer->link->association);
}

/* RFC 9260 8.4: usrsctp answers at once, mostly with ABORT, and keeps nothing. */
static void answer_stray(const struct packet *packet)
{
    struct carrier *carrier = packet->route.carrier;
    struct path path = {.route = packet->route};
    struct peer stray = {
        .carrier = carrier,
        .local_port = packet->header.local_port,
        .remote_port = packet->header.remote_port,
        .alias = STRAY_ALIAS,
        .paths = {&path, 1},
    };
    /* Not for a port block on raw IP, where another program may be using the port. */
    if (carrier->transport == TRANSPORT_UDP || carrier->port_count == 1)
        feed(&stray, &path, packet);
}

/* An INIT is read once: it may have thousands of parameters, and as many peers have its ports. */
struct init {
    struct packet packet;
    struct ip_list addresses;
};

static bool has_sent_init(const struct peer *peer, const struct packet *packet)
{
    const struct init *init = CONTAINER_OF(packet, struct init, packet);
    return paths_lead_to(&peer->paths, &packet->route, &init->addresses);
}

/* The first is the packet's source, which NAT may have chosen. A full list may lack some. */
static bool adds_addresses(const struct peer *peer, const struct ip_list *addresses)
{
    for (size_t i = 1; i < addresses->count && peer->listed.count < IP_LIST_MAX; i++)
        if (!ip_list_has(&peer->listed, &addresses->items[i]))
            return true;
    return false;
}

/* RFC 9260 5.2.2: an INIT from a known peer changes nothing yet, and may add no address. */
static void receive_init(const struct packet *packet)
{
    struct carrier *carrier = packet->route.carrier;
    struct init init = {*packet, packet_addresses(packet)};
    const struct peer *known = peer_search(&init.packet, has_sent_init);
    struct peer *handshake = NULL;
    if (known ? !adds_addresses(known, &init.addresses)
              : carrier->listener && carrier_has_port(carrier, packet->header.local_port)) {
        struct ip_list own = known && !carrier->listener ? known->own : carrier_addresses(carrier);
        handshake = peer_add(&packet->route, packet->header, &own, &init.addresses, known);
    }
    if (!handshake) {
        answer_stray(packet);
        return;
    }
    paths_set_primary(&handshake->paths, handshake->paths.items);
    feed(handshake, handshake->paths.items, packet);
    if (!handshake->local_tag)
        peer_remove(handshake);
}

/* The INIT ACK may come from another address than the INIT went to. */
static void take_init_ack(struct peer *peer, const struct packet *packet)
{
    struct paths *paths = &peer->paths;
    struct path *path = paths_find(paths, &packet->route);
    paths_set_primary(paths, path ? path : paths_current(paths));
    peer->listed = packet_addresses(packet);
    paths_add_pairs(paths, &packet->route, &peer->own, &peer->listed);
    peer_describe_link(peer);
}

static void receive_from_peer(struct peer *peer, struct packet *packet)
{
    enum chunk_type type = chunk_type(packet_chunks(packet));
    if (type == CHUNK_INIT_ACK && !paths_primary(&peer->paths)->confirmed)
        take_init_ack(peer, packet);
    peer->established |= type == CHUNK_COOKIE_ACK && peer->remote_tag;
    struct path *path = paths_learn(&peer->paths, &packet->route);
    if (!path)
        return;
    if (peer->paths.count == 1) {
        feed(peer, path, packet);
        return;
    }
    multihoming_receive(peer, path, packet);
    if (packet->size > COMMON_HEADER)
        feed(peer, path, packet);
    multihoming_watch(peer, path);
}

static void receive_cookie(struct peer *handshake, struct packet *packet)
{
    if (!peer_claim_alias(handshake))
        return;
    struct peer *holder = peer_of_alias(handshake->alias);
    receive_from_peer(handshake, packet);
    if (holder == handshake || !handshake->established)
        return;
    peer_restart(holder, handshake);
    if (holder->paths.count > 1)
        multihoming_watch(holder, paths_primary(&holder->paths));
    association_wake(holder->link->association);
}

/*
 * What lacks our tag counts only on a confirmed path. Any other may lead to a third host, or back
 * to this one, which answers our heartbeat with an ABORT that bears the T bit.
 */
static bool is_on_confirmed_path(const struct peer *peer, const struct packet *packet)
{
    const struct path *path = paths_find(&peer->paths, &packet->route);
    return path && path->confirmed && path->route.remote.port == packet->route.remote.port;
}

static void dispatch(struct packet *packet)
{
    enum chunk_type type = chunk_type(packet_chunks(packet));
    if (type == CHUNK_INIT) {
        if (packet->header.tag == 0)
            receive_init(packet);
        return;
    }
    struct peer *peer = peer_of_tag(packet);
    if (peer && peer->link)
        receive_from_peer(peer, packet);
    else if (peer && type == CHUNK_COOKIE_ECHO)
        receive_cookie(peer, packet);
    else if ((peer = peer_search(packet, is_on_confirmed_path)))
        feed(peer, paths_find(&peer->paths, &packet->route), packet);
    else
        answer_stray(packet);
    if (peer && type == CHUNK_COOKIE_ECHO && packet->route.carrier->listener)
        userland_accept();
}

static struct packet packet_of(struct carrier *carrier, const struct datagram *datagram)
{
    struct packet packet = {
        .route = {carrier, datagram->local, datagram->peer},
        .data = (uint8_t *)datagram->payload.data,
        .size = datagram->payload.size,
    };
    if (carrier->transport == TRANSPORT_RAW)
        packet.route.remote.port = 0;
    return packet;
}

void stack_receive(void *context, const struct datagram *datagram)
{
    struct carrier *carrier = context;
    struct packet packet = packet_of(carrier, datagram);
    struct reader in = reader_on(datagram->payload);
    packet.header.remote_port = read_u16(&in);
    packet.header.local_port = read_u16(&in);
    packet.header.tag = read_u32(&in);
    bool is_ours =
        carrier->transport == TRANSPORT_UDP || carrier_has_port(carrier, packet.header.local_port);
    if (packet.size < COMMON_HEADER + CHUNK_HEADER || !is_ours || !packet.header.remote_port ||
        !checksum_verify(packet.data, packet.size))
        return;
    if (carrier->listener && datagram_is_behind(carrier->socket))
        listener_fall_behind(carrier->listener);
    dispatch(&packet);
}

static bool is_quoted(const struct peer *peer, const struct packet *quote)
{
    return quote->header.tag == peer->remote_tag;
}

/*
 * An ICMP error that quotes the right verification tag acts as ABORT (RFC 9260 10, 6951 5.5), once
 * no other path is left. It does not tell which of our addresses it is for.
 */
void stack_refused(void *carrier, const struct datagram *datagram)
{
    struct packet quote = packet_of(carrier, datagram);
    struct reader in = reader_on(datagram->payload);
    quote.header.local_port = read_u16(&in);
    quote.header.remote_port = read_u16(&in);
    quote.header.tag = read_u32(&in);
    struct peer *peer = in.failed ? NULL : peer_search(&quote, is_quoted);
    if (!peer)
        return;
    PATHS_EACH(path, &peer->paths)
        path->refused |= path->route.remote.port == quote.route.remote.port &&
                         ip_equal(&path->route.remote.ip, &quote.route.remote.ip);
    peer->refused = paths_are_refused(&peer->paths);
    if (peer->refused)
        association_wake(peer->link->association);
    else if (paths_current(&peer->paths)->refused)
        multihoming_fail_over(peer);
}

static void on_tick(void *context UNUSED, struct timer *timer)
{
    /* After a stall, count at most two ticks, or timers would expire on answers not yet read. */
    usec now = time_monotonic();
    usec elapsed = MIN(now - stack.ticked, MILLISECONDS(2 * TICK_MS));
    stack.ticked = now - elapsed % 1000;
    stack.trigger.is_timer = true;
    usrsctp_handle_timers((uint32_t)(elapsed / 1000));
    stack.trigger.is_timer = false;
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
    output_flush();
    peer_remove_handshakes(carrier);
    if (--stack.holders == 0)
        timer_stop(&stack.tick);
}
