#include "lib/sctp/peer.h"

#include <stdlib.h>

#include "lib/base/index.h"
#include "lib/sctp/output.h"

enum {
    NETWORK_MTU = 1220, /* fits IPv6's least MTU, with UDP */
    LOOPBACK_MTU = 16000,
    ALIASES = 65536,
    PORT_BUCKETS = 4096,
    HANDSHAKES_MAX = 8192, /* limits the memory that INITs from unknown peers can take */
};

static struct list handshakes = {&handshakes, &handshakes};

static struct {
    struct index by_tag;
    struct list by_ports[PORT_BUCKETS];
    struct peer *by_alias[ALIASES];
    unsigned handshake_count;
    uint16_t last_alias;
} peers;

size_t peer_mtu(enum peer_kind kind)
{
    return kind == PEER_LOOPBACK ? LOOPBACK_MTU : NETWORK_MTU;
}

static uint64_t key_of(uint16_t local_port, uint16_t remote_port, uint32_t tag)
{
    return (uint64_t)local_port << 48 | (uint64_t)remote_port << 32 | tag;
}

static struct list *bucket_of(uint16_t local_port, uint16_t remote_port)
{
    struct list *bucket = &peers.by_ports[(local_port * 31U + remote_port) % PORT_BUCKETS];
    if (!list_is_linked(bucket))
        list_init(bucket);
    return bucket;
}

/* A client that meets an INIT while it connects answers with the tag that it already has. */
void peer_set_local_tag(struct peer *peer, uint32_t tag)
{
    if (peer->local_tag)
        index_remove(&peers.by_tag, key_of(peer->local_port, peer->remote_port, peer->local_tag));
    uint64_t key = key_of(peer->local_port, peer->remote_port, tag);
    bool is_set = tag && !index_get(&peers.by_tag, key) && index_put(&peers.by_tag, key, peer);
    peer->local_tag = is_set ? tag : 0;
}

/* In rotation, so that usrsctp has forgotten an alias long before it is used again. */
static uint16_t free_alias(void)
{
    for (int i = 0; i < ALIASES; i++)
        if (++peers.last_alias >= FIRST_ALIAS && !peers.by_alias[peers.last_alias])
            return peers.last_alias;
    return 0;
}

static void discard(struct peer *peer)
{
    peers.handshake_count -= !peer->link;
    list_remove(&peer->node);
    timer_stop(&peer->round);
    peer_set_local_tag(peer, 0);
    if (peers.by_alias[peer->alias] == peer)
        peers.by_alias[peer->alias] = NULL;
    free(peer->paths.items);
    free(peer);
}

struct peer *peer_add(const struct route *route, struct common_header ports,
                      const struct ip_list *own, const struct ip_list *listed,
                      const struct peer *restarted)
{
    if (peers.handshake_count >= HANDSHAKES_MAX)
        discard(CONTAINER_OF(handshakes.next, struct peer, node));
    enum peer_kind kind = ip_is_loopback(&route->remote.ip) ? PEER_LOOPBACK : PEER_NETWORK;
    struct peer *peer = malloc(sizeof *peer);
    if (!peer)
        return NULL;
    *peer = (struct peer){
        .carrier = route->carrier,
        .local_port = ports.local_port,
        .remote_port = ports.remote_port,
        .alias = restarted ? restarted->alias : free_alias(),
        .kind = restarted ? restarted->kind : kind,
        .restarted_tag = restarted ? restarted->local_tag : 0,
        .own = ip_list_of(&route->local, own),
        .listed = *listed,
    };
    list_append(&handshakes, &peer->node);
    peers.handshake_count++;
    paths_add_pairs(&peer->paths, route, &peer->own, listed);
    if (!peer->alias || !peer->paths.count) {
        discard(peer);
        return NULL;
    }
    if (!restarted)
        peers.by_alias[peer->alias] = peer;
    return peer;
}

void peer_remove(struct peer *peer)
{
    output_flush();
    PATHS_EACH(path, &peer->paths)
        datagram_flush(path->route.carrier->socket);
    discard(peer);
}

void peer_remove_handshakes(const struct carrier *carrier)
{
    LIST_EACH(struct peer, peer, &handshakes, node)
        if (peer->carrier == carrier)
            discard(peer);
}

void peer_describe_link(const struct peer *peer)
{
    const struct route *route = &paths_primary(&peer->paths)->route;
    peer->link->local = (struct endpoint){route->local, peer->local_port};
    peer->link->peer = (struct endpoint){route->remote.ip, peer->remote_port};
}

void peer_attach(struct peer *peer, struct link *link)
{
    peers.handshake_count--;
    list_remove(&peer->node);
    list_append(bucket_of(peer->local_port, peer->remote_port), &peer->node);
    peer->link = link;
    peer_describe_link(peer);
}

bool peer_claim_alias(struct peer *handshake)
{
    struct peer **holder = &peers.by_alias[handshake->alias];
    if (!*holder && handshake->carrier->listener)
        *holder = handshake; /* the association that it was to restart has ended */
    return *holder == handshake ||
           (*holder && (*holder)->link && (*holder)->local_tag == handshake->restarted_tag);
}

void peer_restart(struct peer *peer, struct peer *handshake)
{
    uint32_t tag = handshake->local_tag;
    struct paths old = peer->paths;
    peer->paths = handshake->paths;
    handshake->paths = old;
    peer->own = handshake->own;
    peer->listed = handshake->listed;
    peer->remote_tag = handshake->remote_tag;
    peer->highest_tsn = handshake->highest_tsn;
    peer->established = true;
    peer->refused = false;
    timer_stop(&peer->round); /* it may have just one path now */
    discard(handshake);
    peer_set_local_tag(peer, tag);
    peer_describe_link(peer);
}

struct peer *peer_of_alias(uint16_t alias)
{
    return peers.by_alias[alias];
}

/* A listener's peers may use any of its carriers. */
static bool is_reached_by(const struct peer *peer, const struct carrier *carrier)
{
    return peer->carrier == carrier ||
           (carrier->listener && peer->carrier->listener == carrier->listener);
}

struct peer *peer_of_tag(const struct packet *packet)
{
    const struct common_header *header = &packet->header;
    struct peer *peer =
        index_find(&peers.by_tag, key_of(header->local_port, header->remote_port, header->tag));
    return peer && is_reached_by(peer, packet->route.carrier) ? peer : NULL;
}

struct peer *peer_search(const struct packet *packet,
                         bool (*matches)(const struct peer *peer, const struct packet *packet))
{
    const struct common_header *header = &packet->header;
    struct list *bucket = bucket_of(header->local_port, header->remote_port);
    LIST_EACH(struct peer, peer, bucket, node)
        if (peer->local_port == header->local_port && peer->remote_port == header->remote_port &&
            is_reached_by(peer, packet->route.carrier) && matches(peer, packet))
            return peer;
    return NULL;
}
