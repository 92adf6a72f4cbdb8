/* usrsctp's sockets: one for each association, on raw IP or over UDP alike. */
#include <stdlib.h>
#include <usrsctp.h>

#include "lib/sctp/settings.h"
#include "lib/sctp/stack.h"

struct userland_link {
    struct link link;
    struct socket *socket;
    struct path *path;
    bool holding; /* Nagle's algorithm is on */
};

struct userland_listener {
    struct carrier *raw, *raw_v4, *udp;
};

/* By path_kind. They serve every listener, and live as long as the stack. */
static struct socket *inner_listeners[PATH_LOOPBACK + 1];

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
    return news == LINK_IDLE && userland->path->refused ? LINK_REFUSED : news;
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
    if (userland->path->refused)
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
    struct carrier *carrier = userland->path->carrier;
    abort_socket(userland->socket);
    path_detach(userland->path);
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
static struct link *link_on(struct socket *socket, struct path *path)
{
    struct userland_link *userland = malloc(sizeof *userland);
    if (!userland) {
        abort_socket(socket);
        return NULL;
    }
    *userland = (struct userland_link){
        .link = {&userland_ops, NULL, path->carrier->transport, path->local, path->peer},
        .socket = socket,
        .path = path,
    };
    usrsctp_set_non_blocking(socket, 1);
    usrsctp_set_upcall(socket, on_upcall, &userland->link);
    path_attach(path, &userland->link);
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

static struct socket *open_bound(uint16_t inner_port, enum path_kind kind)
{
    struct socket *socket = usrsctp_socket(AF_CONN, SOCK_STREAM, IPPROTO_SCTP, NULL, NULL, 0, NULL);
    if (!socket)
        return NULL;
    struct sockaddr_conn local = inner_address(inner_port);
    struct sctp_paddrparams mtu = {.spp_flags = SPP_PMTUD_DISABLE, .spp_pathmtu = path_mtu(kind)};
    if (usrsctp_set_non_blocking(socket, 1) == 0 && apply_settings(socket, set_option) &&
        set_option(socket, IPPROTO_SCTP, SCTP_PEER_ADDR_PARAMS, &mtu, sizeof mtu) == 0 &&
        usrsctp_bind(socket, (struct sockaddr *)&local, sizeof local) == 0)
        return socket;
    usrsctp_close(socket);
    return NULL;
}

static struct link *connect_on(struct path *path)
{
    struct socket *socket = open_bound(path->alias, path_kind(path));
    if (!socket)
        return NULL;
    struct sockaddr_conn peer = inner_address(path->alias);
    if (usrsctp_connect(socket, (struct sockaddr *)&peer, sizeof peer) == 0 || errno == EINPROGRESS)
        return link_on(socket, path);
    abort_socket(socket);
    return NULL;
}

struct link *userland_connect(struct loop *loop, enum transport transport,
                              const struct connect_options *options, struct error *error)
{
    struct path model = {
        .local = options->local,
        .peer = options->peer,
        .udp_port = transport == TRANSPORT_UDP ? options->udp_port : 0,
    };
    if (!connect_choose_source(&model.local.ip, &model.peer, error))
        return NULL;
    /* As for the kernel, the unspecified address means this host. */
    if (ip_is_unspecified(&model.peer.ip))
        model.peer.ip = model.local.ip;
    model.carrier = carrier_join(loop, transport, &model.local, error);
    if (!model.carrier)
        return NULL;
    struct path *path = path_add(&model);
    struct link *link = path ? connect_on(path) : NULL;
    if (link)
        return link;
    error_set(error, ERROR_UNAVAILABLE, "", "there is no room for another SCTP association");
    if (path)
        path_detach(path);
    carrier_leave(model.carrier, model.local.port);
    return NULL;
}

void userland_accept(enum path_kind kind)
{
    struct sockaddr_conn peer = {0};
    struct socket *socket =
        usrsctp_accept(inner_listeners[kind], (struct sockaddr *)&peer, &(socklen_t){sizeof peer});
    if (!socket)
        return;
    struct path *path = path_of_alias(ntohs(peer.sconn_port));
    if (!path || path->link) {
        abort_socket(socket);
        return;
    }
    struct link *link = link_on(socket, path);
    if (link)
        listener_accept(path->carrier->listener, link);
}

static bool open_inner_listeners(struct error *error)
{
    for (enum path_kind kind = PATH_NETWORK; kind <= PATH_LOOPBACK; kind++) {
        if (!inner_listeners[kind])
            inner_listeners[kind] = open_bound(kind, kind);
        if (!inner_listeners[kind] || usrsctp_listen(inner_listeners[kind], LISTEN_BACKLOG) != 0)
            return refuse(error, ERROR_UNAVAILABLE, "cannot start usrsctp: %s", strerror(errno));
    }
    return true;
}

static bool adopt(struct carrier **place, struct carrier *carrier, struct listener *owner)
{
    *place = carrier;
    if (carrier)
        carrier->listener = owner;
    return carrier != NULL;
}

static bool open_carriers(struct loop *loop, struct userland_listener *listener,
                          struct listener *owner, struct listener_options *options,
                          struct error *error)
{
    struct endpoint *local = &options->local;
    if (options->transports & TRANSPORT_RAW) {
        bool udp_claims_it = local->port && local->port == options->udp_port;
        if (!adopt(&listener->raw, carrier_open_raw(loop, local, !udp_claims_it, error), owner))
            return false;
        /* "::" takes IPv4 too, which a raw socket cannot. */
        struct endpoint any_v4 = {{.size = 4}, local->port};
        if (local->ip.size == 16 && ip_is_unspecified(&local->ip) &&
            !adopt(&listener->raw_v4, carrier_open_raw(loop, &any_v4, false, error), owner))
            return false;
    }
    return !(options->transports & TRANSPORT_UDP) ||
           adopt(&listener->udp, carrier_open_udp(loop, local, &options->udp_port, error), owner);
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
    carrier_close(listener->raw);
    carrier_close(listener->raw_v4);
    carrier_close(listener->udp);
    free(listener);
}
