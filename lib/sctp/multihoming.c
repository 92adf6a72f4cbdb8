#include "lib/sctp/multihoming.h"

#include <sys/random.h>

#include "lib/sctp/output.h"

/* A heartbeat has one round to be answered. A path in doubt gets one in every round. */
enum { ROUND_MS = RTO_MIN_MS, REST_ROUNDS = HEARTBEAT_MS / ROUND_MS, ERRORS_MAX = UINT8_MAX };

static void count_error(struct path *path)
{
    path->errors += path->errors < ERRORS_MAX;
}

/* It joins the last packet, if that goes the same way. */
static void bundle_heartbeat(const struct peer *peer, struct path *path)
{
    if (!path->nonce && getrandom(&path->nonce, sizeof path->nonce, GRND_NONBLOCK) < 0)
        path->nonce = (uint64_t)time_of_day() ^ (uintptr_t)path;
    uint8_t chunk[HEARTBEAT_SIZE];
    struct writer out = WRITER_ON(chunk);
    chunk_write_heartbeat(&out, path->nonce);
    struct common_header header = {peer->local_port, peer->remote_port, peer->remote_tag};
    output_bundle(&path->route, header, written(&out), peer_mtu(peer->kind));
    path->awaited = true;
    path->rest = REST_ROUNDS;
}

static void send_heartbeat(const struct peer *peer, struct path *path)
{
    output_flush();
    bundle_heartbeat(peer, path);
}

static void on_round(void *context, struct timer *timer)
{
    struct loop *loop = context;
    struct peer *peer = CONTAINER_OF(timer, struct peer, round);
    PATHS_EACH(path, &peer->paths) {
        bool in_doubt = path->awaited && path->errors < MAX_RETRANSMITS;
        if (path->awaited)
            count_error(path);
        path->awaited = false;
        if (in_doubt || path->rest == 0)
            send_heartbeat(peer, path);
        else
            path->rest--;
    }
    paths_choose(&peer->paths);
    timer_start(&loop->wheel, timer, MILLISECONDS(ROUND_MS), on_round);
}

static void start_round(struct peer *peer)
{
    timer_start(&peer->carrier->loop->wheel, &peer->round, MILLISECONDS(ROUND_MS), on_round);
}

void multihoming_watch(struct peer *peer, struct path *path)
{
    if (!peer->established)
        return;
    if (!path->confirmed && !path->awaited)
        send_heartbeat(peer, path);
    if (!timer_is_running(&peer->round))
        start_round(peer);
}

/* Paths share links, so all are in doubt. The first to answer is used, until the primary does. */
void multihoming_fail_over(struct peer *peer)
{
    count_error(paths_current(&peer->paths));
    paths_choose(&peer->paths);
    if (!peer->established)
        return;
    PATHS_EACH(path, &peer->paths) {
        count_error(path);
        send_heartbeat(peer, path);
    }
    start_round(peer);
}

static void take_answer(struct peer *peer, uint64_t nonce)
{
    PATHS_EACH(path, &peer->paths) {
        if (path->nonce != nonce)
            continue;
        path->confirmed = true;
        path->awaited = path->refused = false;
        path->errors = 0;
        paths_choose(&peer->paths);
    }
}

void multihoming_receive(struct peer *peer, struct path *path, struct packet *packet)
{
    struct reader in = reader_on(packet_chunks(packet));
    for (struct bytes chunk; (chunk = chunk_read(&in)).size;) {
        if (chunk_type(chunk) == CHUNK_DATA)
            peer->paths.incoming = (uint8_t)(path - peer->paths.items);
        uint64_t nonce = chunk_heartbeat_nonce(chunk);
        if (!nonce)
            continue;
        /* usrsctp would drop the rest of the packet at a HEARTBEAT ACK that is not its own. */
        take_answer(peer, nonce);
        memmove(packet->data + (chunk.data - packet->data), in.at, in.left);
        packet->size -= chunk.size;
        in = reader_on((struct bytes){chunk.data, in.left});
    }
}

/* Whether a chunk that a timer has sent went unanswered before. Heartbeats have their own count. */
static bool is_retransmission(const struct peer *peer, struct bytes chunk)
{
    enum chunk_type type = chunk_type(chunk);
    if (type == CHUNK_DATA)
        return (int32_t)(chunk_tsn(chunk) - peer->highest_tsn) <= 0;
    return type == CHUNK_INIT || type == CHUNK_COOKIE_ECHO || type == CHUNK_SHUTDOWN ||
           type == CHUNK_SHUTDOWN_ACK;
}

/* RFC 9260 6.4: a reply goes back the way the request came; by 5.4, only some if unconfirmed. */
static struct path *path_for(const struct paths *paths, enum chunk_type type, struct path *inbound)
{
    if (inbound && (type == CHUNK_HEARTBEAT_ACK || type == CHUNK_COOKIE_ACK))
        return inbound;
    if (type == CHUNK_SACK && paths->items[paths->incoming].confirmed)
        return &paths->items[paths->incoming];
    bool is_reply = inbound && type != CHUNK_DATA && type != CHUNK_SACK;
    return is_reply && inbound->confirmed ? inbound : paths_current(paths);
}

void multihoming_send(struct peer *peer, struct common_header header, struct bytes chunks,
                      struct trigger trigger)
{
    struct reader in = reader_on(chunks);
    usec now = loop_now(peer->carrier->loop);
    ptrdiff_t previous = -1; /* the path of the chunk before, whose packet the next one joins */
    for (struct bytes chunk; (chunk = chunk_read(&in)).size;) {
        enum chunk_type type = chunk_type(chunk);
        if (trigger.is_timer && peer->timed_out != now && is_retransmission(peer, chunk)) {
            peer->timed_out = now;
            multihoming_fail_over(peer);
        }
        if (type == CHUNK_DATA && !is_retransmission(peer, chunk))
            peer->highest_tsn = chunk_tsn(chunk);
        struct path *path = path_for(&peer->paths, type, trigger.path);
        if (path - peer->paths.items == previous)
            output_bundle(&path->route, header, chunk, peer_mtu(peer->kind));
        else
            output_send(&path->route, header, chunk, peer_mtu(peer->kind));
        if (type == CHUNK_COOKIE_ACK && !path->confirmed)
            bundle_heartbeat(peer, path);
        previous = path - peer->paths.items;
    }
}
