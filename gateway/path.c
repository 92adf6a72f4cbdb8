/* The paths to eNBs: which of our addresses each one knows, and where a NAT has put it. */
#include <stdlib.h>

#include "gateway/internal.h"

/* A path outlives its tunnels, as a paged UE gets downlink before it sends any uplink. */
enum { UNUSED_PATHS_PER_BUCKET = 8 };

static struct path **bucket_of(struct gateway *gateway, const struct path_ends *ends)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < ends->enb.size; i++)
        hash = hash * 257 + ends->enb.octets[i];
    for (size_t i = 0; i < ends->s1_peer.size; i++)
        hash = hash * 257 + ends->s1_peer.octets[i];
    return &gateway->paths[hash * UINT32_C(0x9e3779b9) >> (32 - PATH_BITS)];
}

static bool joins(const struct path *path, const struct path_ends *ends)
{
    return ip_equal(&path->ends.enb, &ends->enb) && ip_equal(&path->ends.s1_peer, &ends->s1_peer) &&
           ip_equal(&path->ends.gateway, &ends->gateway);
}

static void free_unused(struct path **link, size_t kept)
{
    for (size_t unused = 0; *link;) {
        struct path *path = *link;
        if (path->users || unused++ < kept) {
            link = &path->next;
        } else {
            *link = path->next;
            free(path);
        }
    }
}

struct path *path_use(struct gateway *gateway, const struct path_ends *ends)
{
    struct path **bucket = bucket_of(gateway, ends), *path = *bucket;
    while (path && !joins(path, ends))
        path = path->next;
    if (!path) {
        free_unused(bucket, UNUSED_PATHS_PER_BUCKET);
        if (!(path = malloc(sizeof *path)))
            return NULL;
        *path = (struct path){.next = *bucket, .ends = *ends, .local = ends->gateway};
        *bucket = path;
    }
    path->users++;
    return path;
}

void gateway_free_paths(struct gateway *gateway)
{
    for (size_t i = 0; i < COUNT_OF(gateway->paths); i++)
        free_unused(&gateway->paths[i], 0);
}

struct gtpu_route path_route(const struct gateway *gateway, const struct path *path)
{
    bool followed = gateway->follows_uplink && path->source.ip.size;
    return (struct gtpu_route){
        path->local, followed ? path->source : (struct endpoint){path->ends.enb, GTPU_PORT}};
}

static bool is_source(const struct path *path, const struct endpoint *source)
{
    return path->source.port == source->port && ip_equal(&path->source.ip, &source->ip);
}

static bool has_address(const struct path *path, const struct ip *ip)
{
    return ip_equal(&path->ends.enb, ip) || ip_equal(&path->ends.s1_peer, ip);
}

/* Whether `source` is the eNB of `path` and not that of `other`. Behind one NAT, the port tells. */
static bool belongs_to(const struct path *path, const struct path *other,
                       const struct endpoint *source)
{
    bool has = has_address(path, &source->ip);
    return has != has_address(other, &source->ip) ? has : is_source(path, source);
}

void path_hand_over(struct path *from, const struct path *to)
{
    if (belongs_to(to, from, &from->source))
        from->source = from->former_source;
}

void path_learn(struct gateway *gateway, struct tunnel *tunnel, const struct gtpu_route *route)
{
    struct path *path = tunnel->path;
    const struct endpoint *source = &route->peer;
    if (!path || (is_source(path, source) && ip_equal(&path->local, &route->local)) ||
        (tunnel->former_path && belongs_to(tunnel->former_path, path, source)))
        return;
    path->local = route->local;
    if (is_source(path, source))
        return;
    struct gtpu_route before = path_route(gateway, path);
    path->former_source = path->source;
    path->source = *source;

    /* Only the address counts, as an eNB may send from any port (TS 29.281 4.4.2.0). */
    if (!path->judged && !ip_equal(&source->ip, &path->ends.enb) && gateway->hooks.behind_nat)
        gateway->hooks.behind_nat(gateway->context, tunnel, source);
    path->judged = true;

    /* The router advertisement went out before this was known. */
    if (gateway->follows_uplink && !is_source(path, &before.peer) && tunnel->session->ipv6_prefix) {
        tunnel->session->advertised = false;
        session_flush(gateway, tunnel->session);
    }
}
