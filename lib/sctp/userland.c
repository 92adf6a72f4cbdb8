/* usrsctp's sockets: one for each association, on raw IP or over UDP alike. */
#include <stdlib.h>
#include <usrsctp.h>

#include "lib/sctp/settings.h"
#include "lib/sctp/stack.h"

struct userland_link {
    struct link link;
    struct socket *socket;
    struct peer *peer;
    bool holding; /* Nagle's algorithm is on */
};

struct userland_listener {
    struct carrier *raw[IP_LIST_MAX], *udp[IP_LIST_MAX]; /* by address */
};

/* By peer_kind. They serve every listener, and live as long as the stack. */
static struct socket *inner_listeners[PEER_LOOPBACK + 1];

static struct userland_link *userland_of(struct link *link)
{
    return CONTAINER_OF(link, struct userland_link, link);
}

static enum link_news userland_receive(struct link *link, struct link_input *input)
{
    struct userland_link *userland = userland_of(link);
    struct sctp_rcvinfo info = {0};
    int flags = 0;
    ssize_t size = usrsctp_recvv(userland->socket, input->buffer, input->room, NULL, NULL, &info,
                                 &(socklen_t){sizeof info}, &(unsigned){0}, &flags);
    input->stream = info.rcv_sid;
    enum link_news news = news_of_read(input, size, flags);
    return news == LINK_IDLE && userland->peer->refused ? LINK_REFUSED : news;
}

static int userland_send(struct link *link, uint16_t stream, struct bytes message, bool more)
{
    /* usrsctp has no MSG_MORE, but Nagle's algorithm for all but the last message does the same. */
    struct userland_link *userland = userland_of(link);
    if (more != userland->holding) {
        usrsctp_setsockopt(userland->socket, IPPROTO_SCTP, SCTP_NODELAY, &(int){!more},
                           sizeof(int));
        userland->holding = more;
    }
    if (userland->peer->refused)
        return EPIPE;
    struct sctp_sndinfo info = {.snd_sid = stream, .snd_ppid = htonl(S1_PPID)};
    ssize_t sent = usrsctp_sendv(userland->socket, message.data, message.size, NULL, 0, &info,
                                 sizeof info, SCTP_SENDV_SNDINFO, 0);
    return sent < 0 ? errno : 0;
}

static void userland_shut_down(struct link *link)
{
    usrsctp_shutdown(userland_of(link)->socket, SHUT_WR);
}

static void abort_socket(struct socket *socket)
{
    usrsctp_set_upcall(socket, NULL, NULL);
    usrsctp_setsockopt(socket, SOL_SOCKET, SO_LINGER, &(struct linger){.l_onoff = 1},
                       sizeof(struct linger));
    usrsctp_close(socket);
}

static void userland_release(struct link *link)
{
    struct userland_link *userland = userland_of(link);
    struct carrier *carrier = userland->peer->carrier;
    abort_socket(userland->socket);
    peer_remove(userland->peer);
    if (!carrier->listener)
        carrier_leave(carrier, link->local.port);
    free(userland);
}

static const struct link_ops userland_ops = {
    .receive = userland_receive,
    .send = userland_send,
    .shut_down = userland_shut_down,
    .release = userland_release,
};

/* Wakes the association for events that come from usrsctp's timers, not from a packet. */
static void on_upcall(struct socket *socket UNUSED, void *context, int flags UNUSED)
{
    struct link *link = context;
    if (link->association)
        association_wake(link->association);
}

/* Takes over `socket`, even if it fails. */
static struct link *link_on(struct socket *socket, struct peer *peer)
{
    struct userland_link *userland = malloc(sizeof *userland);
    if (!userland) {
        abort_socket(socket);
        return NULL;
    }
    *userland = (struct userland_link){
        .link = {&userland_ops, NULL, peer->carrier->transport},
        .socket = socket,
        .peer = peer,
    };
    usrsctp_set_non_blocking(socket, 1);
    usrsctp_set_upcall(socket, on_upcall, &userland->link);
    peer_attach(peer, &userland->link);
    return &userland->link;
}

static struct sockaddr_conn inner_address(uint16_t port)
{
    return (struct sockaddr_conn){
        .sconn_family = AF_CONN, .sconn_port = htons(port), .sconn_addr = stack_address()};
}

static int set_option(void *socket, int level, int name, const void *value, socklen_t size)
{
    return usrsctp_setsockopt(socket, level, name, value, size);
}

static struct socket *open_bound(uint16_t inner_port, enum peer_kind kind)
{
    struct socket *socket = usrsctp_socket(AF_CONN, SOCK_STREAM, IPPROTO_SCTP, NULL, NULL, 0, NULL);
    if (!socket)
        return NULL;
    struct sockaddr_conn local = inner_address(inner_port);
    struct sctp_paddrparams mtu = {.spp_flags = SPP_PMTUD_DISABLE, .spp_pathmtu = peer_mtu(kind)};
    if (usrsctp_set_non_blocking(socket, 1) == 0 && apply_settings(socket, set_option) &&
        set_option(socket, IPPROTO_SCTP, SCTP_PEER_ADDR_PARAMS, &mtu, sizeof mtu) == 0 &&
        usrsctp_bind(socket, (struct sockaddr *)&local, sizeof local) == 0)
        return socket;
    usrsctp_close(socket);
    return NULL;
}

static struct link *connect_to(struct peer *peer)
{
    struct socket *socket = open_bound(peer->alias, peer->kind);
    if (!socket)
        return NULL;
    struct sockaddr_conn to = inner_address(peer->alias);
    if (usrsctp_connect(socket, (struct sockaddr *)&to, sizeof to) == 0 || errno == EINPROGRESS)
        return link_on(socket, peer);
    abort_socket(socket);
    return NULL;
}

struct link *userland_connect(struct loop *loop, enum transport transport,
                              const struct connect_options *options, struct error *error)
{
    struct ip_list own, remote = ip_list_of(&options->peer.ip, &options->secondary_peers);
    if (!connect_choose_sources(options, &own, error))
        return NULL;
    /* As for the kernel, the unspecified address means this host. */
    if (ip_is_unspecified(&remote.items[0]))
        remote.items[0] = own.items[0];
    struct endpoint local = {own.items[0], options->local.port};
    if (own.count > 1)
        local.ip = (struct ip){.size = local.ip.size};
    struct route route = {
        .carrier = carrier_join(loop, transport, &local, error),
        .local = own.items[0],
        .remote = {remote.items[0], transport == TRANSPORT_UDP ? options->udp_port : 0},
    };
    if (!route.carrier)
        return NULL;
    struct common_header ports = {.local_port = local.port, .remote_port = options->peer.port};
    struct peer *peer = peer_add(&route, ports, &own, &remote, NULL);
    struct link *link = peer ? connect_to(peer) : NULL;
    if (link)
        return link;
    error_set(error, ERROR_UNAVAILABLE, "", "there is no room for another SCTP association");
    if (peer)
        peer_remove(peer);
    carrier_leave(route.carrier, local.port);
    return NULL;
}

static bool accept_one(struct socket *inner_listener)
{
    struct sockaddr_conn from = {0};
    struct socket *socket =
        usrsctp_accept(inner_listener, (struct sockaddr *)&from, &(socklen_t){sizeof from});
    if (!socket)
        return false;
    struct peer *peer = peer_of_alias(ntohs(from.sconn_port));
    if (!peer || peer->link) {
        abort_socket(socket);
        return true;
    }
    struct link *link = link_on(socket, peer);
    if (link)
        listener_accept(peer->carrier->listener, link);
    return true;
}

void userland_accept(void)
{
    while (accept_one(inner_listeners[PEER_NETWORK]) || accept_one(inner_listeners[PEER_LOOPBACK]))
        continue;
}

static bool open_inner_listeners(struct error *error)
{
    for (enum peer_kind kind = PEER_NETWORK; kind <= PEER_LOOPBACK; kind++) {
        if (!inner_listeners[kind])
            inner_listeners[kind] = open_bound(kind, kind);
        if (!inner_listeners[kind] || usrsctp_listen(inner_listeners[kind], LISTEN_BACKLOG) != 0)
            return refuse(error, ERROR_UNAVAILABLE, "cannot start usrsctp: %s", strerror(errno));
    }
    return true;
}

/* Puts it at `index` of `carriers`, and into the ring of those before it. Takes NULL. */
static bool adopt(struct carrier **carriers, size_t index, struct carrier *carrier,
                  struct listener *owner)
{
    struct carrier *previous = index > 0 ? carriers[index - 1] : NULL;
    carriers[index] = carrier;
    if (!carrier)
        return false;
    carrier->listener = owner;
    if (previous) {
        carrier->sibling = previous->sibling;
        previous->sibling = carrier;
    }
    return true;
}

static bool open_carriers(struct loop *loop, struct userland_listener *listener,
                          struct listener *owner, struct listener_options *options,
                          struct error *error)
{
    bool raw = options->transports & TRANSPORT_RAW, udp = options->transports & TRANSPORT_UDP;
    struct ip_list addresses = ip_list_of(&options->local.ip, &options->secondary);
    struct endpoint local = options->local;
    for (size_t i = 0; i < addresses.count; i++) {
        local.ip = addresses.items[i];
        bool claim = !local.port || local.port != options->udp_port; /* or UDP's socket does */
        if (raw && !adopt(listener->raw, i, carrier_open_raw(loop, &local, claim, error), owner))
            return false;
        if (udp && !adopt(listener->udp, i,
                          carrier_open_udp(loop, &local, &options->udp_port, error), owner))
            return false;
    }
    options->local.port = local.port;
    /* "::" takes IPv4 too, which a raw socket cannot. */
    struct endpoint any_v4 = {{.size = 4}, local.port};
    return !raw || local.ip.size == 4 || !ip_is_unspecified(&local.ip) ||
           adopt(listener->raw, 1, carrier_open_raw(loop, &any_v4, false, error), owner);
}

struct userland_listener *userland_listen(struct loop *loop, struct listener *owner,
                                          struct listener_options *options, struct error *error)
{
    struct userland_listener *listener = calloc(1, sizeof *listener);
    if (!listener)
        error_set(error, ERROR_UNAVAILABLE, "", "out of memory");
    else if (open_carriers(loop, listener, owner, options, error) && open_inner_listeners(error))
        return listener;
    userland_listener_close(listener);
    return NULL;
}

void userland_listener_close(struct userland_listener *listener)
{
    if (!listener)
        return;
    for (size_t i = 0; i < IP_LIST_MAX; i++) {
        carrier_close(listener->raw[i]);
        carrier_close(listener->udp[i]);
    }
    free(listener);
}
