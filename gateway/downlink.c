/* Downlink data: choosing the bearer, and buffering while the UE cannot be reached. */
#include <stdlib.h>

#include "gateway/internal.h"
#include "nas/tft.h"

/* A buffered packet. They form a ring, and the session points to the last. */
struct backlog {
    struct backlog *next;
    uint32_t teid;
    uint32_t packets, bytes; /* of the ring up to and including this one */
    uint32_t size;
    uint8_t data[];
};

/* TS 23.401 4.7.2.2. What fits no filter takes the default bearer, unless that has filters too. */
struct tunnel *session_choose_tunnel(const struct session *session, struct bytes data)
{
    struct tunnel *chosen = session_default_tunnel(session);
    if (session->kind == SESSION_NON_IP ||
        (chosen == session->tunnels && chosen && !chosen->next && !chosen->filters))
        return chosen;
    if (chosen && tft_covers(tunnel_filters(chosen), DOWNLINK))
        chosen = NULL;
    struct tft_flow flow =
        session->kind == SESSION_IP ? tft_flow_of_ip(data) : tft_flow_of_ethernet(data);
    unsigned best = TFT_NO_MATCH;
    for (struct tunnel *tunnel = session->tunnels; tunnel; tunnel = tunnel->next) {
        unsigned precedence = tft_match(tunnel_filters(tunnel), &flow, DOWNLINK);
        if (precedence < best && (!tunnel->pending || tunnel->is_default)) {
            best = precedence;
            chosen = tunnel;
        }
    }
    return chosen;
}

static size_t recent_slot(const struct ip *enb, uint32_t teid)
{
    uint32_t last_octets;
    memcpy(&last_octets, enb->octets + enb->size - 4, 4);
    return ((uint64_t)last_octets << 32 | teid) * UINT64_C(0x9e3779b97f4a7c15) >>
           (64 - RECENT_BITS);
}

static bool leads_to(const struct tunnel *tunnel, const struct ip *enb, uint32_t teid)
{
    return tunnel->path && tunnel->enb_teid == teid && ip_equal(&tunnel->path->ends.enb, enb);
}

struct tunnel *tunnel_recently_sent_to(const struct gateway *gateway, const struct ip *enb,
                                       uint32_t teid)
{
    struct tunnel *tunnel = tunnel_find(gateway, gateway->recent[recent_slot(enb, teid)]);
    return tunnel && leads_to(tunnel, enb, teid) ? tunnel : NULL;
}

static bool send_by_s1u(struct gateway *gateway, struct tunnel *tunnel, struct bytes data)
{
    if (!tunnel_is_connected(tunnel) || tunnel->pending)
        return false;
    uint8_t header[GTPU_HEADER];
    struct writer out = WRITER_ON(header);
    gtpu_write_g_pdu_header(&out, tunnel->enb_teid, data.size);
    gateway->recent[recent_slot(&tunnel->path->ends.enb, tunnel->enb_teid)] = tunnel_teid(tunnel);
    count_traffic(&tunnel->traffic[DOWNLINK], data.size);
    struct gtpu_route route = path_route(gateway, tunnel->path);
    gateway_send(gateway, &route, BYTES_OF(header), data);
    return true;
}

static bool send_by_control_plane(struct gateway *gateway, struct tunnel *tunnel, struct bytes data)
{
    uint32_t teid = tunnel_teid(tunnel);
    if (!gateway->hooks.to_control_plane ||
        !gateway->hooks.to_control_plane(gateway->context, tunnel->session, data))
        return false;
    if (tunnel_find(gateway, teid))
        count_traffic(&tunnel->traffic[DOWNLINK], data.size);
    return true;
}

/* If this returns true, a hook may have closed the session. */
static bool send_now(struct gateway *gateway, struct tunnel *tunnel, struct bytes data)
{
    bool sent = tunnel->session->control_plane ? send_by_control_plane(gateway, tunnel, data)
                                               : send_by_s1u(gateway, tunnel, data);
    if (sent)
        count_traffic(&gateway->counters.traffic[DOWNLINK], data.size);
    return sent;
}

static void append(struct session *session, struct backlog *packet)
{
    struct backlog *last = session->backlog;
    packet->packets = 1 + (last ? last->packets : 0);
    packet->bytes = packet->size + (last ? last->bytes : 0);
    packet->next = last ? last->next : packet;
    if (last)
        last->next = packet;
    session->backlog = packet;
}

/* Takes the ring from the session, as a list that ends with NULL. */
static struct backlog *detach(struct session *session)
{
    struct backlog *last = session->backlog;
    if (!last)
        return NULL;
    struct backlog *first = last->next;
    last->next = session->backlog = NULL;
    return first;
}

static void release(struct gateway *gateway, struct backlog *packet)
{
    gateway->counters.buffered_packets--;
    gateway->counters.buffered_bytes -= packet->size;
    free(packet);
}

static bool has_room(const struct gateway *gateway, const struct backlog *last, size_t size)
{
    const struct gateway_counters *counters = &gateway->counters;
    uint64_t bookkeeping = (counters->buffered_packets + 1) * sizeof *last;
    if (counters->buffered_bytes + size + bookkeeping > BUFFER_TOTAL_BYTES)
        return false;
    return !last ||
           (last->packets < BUFFER_SESSION_PACKETS && last->bytes + size <= BUFFER_SESSION_BYTES);
}

static enum delivery dropped(struct gateway *gateway, enum drop_reason reason)
{
    drop(gateway, reason);
    return DELIVERY_DROPPED;
}

static enum delivery buffer(struct gateway *gateway, struct tunnel *tunnel, struct bytes data)
{
    struct session *session = tunnel->session;
    struct backlog *packet =
        has_room(gateway, session->backlog, data.size) ? malloc(sizeof *packet + data.size) : NULL;
    if (!packet)
        return dropped(gateway, DROP_BUFFER_FULL);
    *packet = (struct backlog){.teid = tunnel_teid(tunnel), .size = data.size};
    if (data.size)
        memcpy(packet->data, data.data, data.size);
    append(session, packet);
    gateway->counters.buffered_packets++;
    gateway->counters.buffered_bytes += data.size;
    if (packet->packets == 1 && gateway->hooks.data_waits)
        gateway->hooks.data_waits(gateway->context, session);
    return DELIVERY_BUFFERED;
}

enum delivery session_downlink(struct gateway *gateway, struct session *session,
                               struct tunnel *tunnel, struct bytes data, uint8_t *ebi)
{
    if (!tunnel)
        tunnel = session_choose_tunnel(session, data);
    if (ebi)
        *ebi = tunnel ? tunnel->ebi : 0;
    if (!tunnel)
        return dropped(gateway, DROP_NO_BEARER);
    if (data.size > GATEWAY_DATA_MAX)
        return dropped(gateway, DROP_TOO_LARGE);
    /* All bearers share the control plane, so a new packet must queue behind buffered ones. */
    bool must_queue = session->control_plane && session->backlog;
    if (!must_queue && send_now(gateway, tunnel, data))
        return DELIVERY_SENT;
    return buffer(gateway, tunnel, data);
}

/* `id` is a session's handle, since a hook may close it. */
static void send_backlog(struct gateway *gateway, handle id, struct backlog *packet)
{
    for (struct backlog *next; packet; packet = next) {
        next = packet->next;
        struct session *session = pool_find(&gateway->sessions, id);
        struct tunnel *tunnel = tunnel_find(gateway, packet->teid);
        if (!tunnel || tunnel->session != session)
            tunnel = session ? session_default_tunnel(session) : NULL;
        if (!session || !tunnel) {
            drop(gateway, DROP_DISCARDED);
        } else if ((session->control_plane && session->backlog) ||
                   !send_now(gateway, tunnel, (struct bytes){packet->data, packet->size})) {
            append(session, packet);
            continue;
        }
        release(gateway, packet);
    }
}

void session_flush(struct gateway *gateway, struct session *session)
{
    handle id = pool_handle(session);
    struct backlog *waiting = detach(session);
    const struct tunnel *tunnel = session_default_tunnel(session);
    if (session_is_due_advertisement(session) && tunnel && !tunnel->pending &&
        (session->control_plane || tunnel_is_connected(tunnel)))
        link_advertise(gateway, session);
    send_backlog(gateway, id, waiting);
}

void session_discard(struct gateway *gateway, struct session *session)
{
    for (struct backlog *packet = detach(session), *next; packet; packet = next) {
        next = packet->next;
        drop(gateway, DROP_DISCARDED);
        release(gateway, packet);
    }
}

size_t session_buffered_packets(const struct session *session)
{
    return session->backlog ? session->backlog->packets : 0;
}

/* TS 29.281 4.4.2.6 and 4.4.3.6: it has the addresses and ports of the tunnel that it ends. */
static void send_end_marker(struct gateway *gateway, const struct tunnel *tunnel)
{
    uint8_t marker[GTPU_HEADER];
    struct writer out = WRITER_ON(marker);
    struct gtpu_route route = path_route(gateway, tunnel->path);
    gtpu_write_end_marker(&out, tunnel->enb_teid);
    gateway->counters.end_markers_sent++;
    gateway_send(gateway, &route, BYTES_OF(marker), (struct bytes){0});
}

void tunnel_connect(struct gateway *gateway, struct tunnel *tunnel, const struct path_ends *ends,
                    uint32_t teid)
{
    struct path *old = tunnel->path, *path = path_use(gateway, ends);
    bool moves = old && path && old != path;
    if (moves)
        path_hand_over(old, path);
    if (old && (old != path || tunnel->enb_teid != teid))
        send_end_marker(gateway, tunnel);
    path_leave(moves ? tunnel->former_path : old);
    if (moves)
        tunnel->former_path = old;
    tunnel->path = path;
    tunnel->enb_teid = teid;
    session_flush(gateway, tunnel->session);
}

void tunnel_disconnect(struct tunnel *tunnel)
{
    path_leave(tunnel->path);
    path_leave(tunnel->former_path);
    tunnel->path = tunnel->former_path = NULL;
}
