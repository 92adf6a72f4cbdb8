#include "lib/sctp/path.h"

#include <limits.h>
#include <stdlib.h>

#include "lib/sctp/carrier.h"

struct path *paths_find(const struct paths *paths, const struct route *route)
{
    PATHS_EACH(path, paths)
        if (ip_equal(&path->route.remote.ip, &route->remote.ip) &&
            ip_equal(&path->route.local, &route->local))
            return path;
    return NULL;
}

static struct path *append(struct paths *paths, const struct route *route)
{
    struct path *items = realloc(paths->items, (paths->count + 1) * sizeof *items);
    if (!items)
        return NULL;
    paths->items = items;
    items[paths->count] = (struct path){.route = *route};
    return &items[paths->count++];
}

void paths_add_pairs(struct paths *paths, const struct route *model, const struct ip_list *own,
                     const struct ip_list *remote)
{
    for (size_t i = 0; i < remote->count; i++) {
        for (size_t j = 0; j < own->count && paths->count < PATHS_MAX; j++) {
            struct route route = {carrier_at(model->carrier, &own->items[j]),
                                  own->items[j],
                                  {remote->items[i], model->remote.port}};
            if (route.local.size == route.remote.ip.size && !paths_find(paths, &route))
                append(paths, &route);
        }
    }
}

static struct path *replace_worst(struct paths *paths, const struct route *route)
{
    struct path *worst = NULL;
    PATHS_EACH(path, paths)
        if (path != paths_primary(paths) && path != paths_current(paths) &&
            (!worst || path->errors >= worst->errors))
            worst = path;
    if (worst)
        *worst = (struct path){.route = *route};
    return worst;
}

struct path *paths_learn(struct paths *paths, const struct route *route)
{
    struct path *path = paths_find(paths, route);
    if (!path)
        path = paths->count < PATHS_MAX ? append(paths, route) : replace_worst(paths, route);
    if (!path)
        return NULL;
    if (path->heard && path->route.remote.port == route->remote.port)
        return path;
    /* RFC 6951 5.4: the peer's UDP port is the one that its address last sent from. */
    path->route = *route;
    path->heard = true;
    PATHS_EACH(other, paths)
        if (!other->heard && other->route.carrier->transport == route->carrier->transport &&
            ip_equal(&other->route.remote.ip, &route->remote.ip))
            other->route.remote.port = route->remote.port;
    return path;
}

void paths_set_primary(struct paths *paths, struct path *path)
{
    *path = (struct path){.route = path->route, .confirmed = true, .heard = true};
    paths->primary = paths->current = paths->incoming = (uint8_t)(path - paths->items);
}

/* Until the peer has answered, a client's INIT may go to any address that the user has named. */
static bool is_eligible(const struct paths *paths, const struct path *path)
{
    return !path->refused && (path->confirmed || !paths_primary(paths)->confirmed);
}

/* Lower is better. Among equals, a change goes to the path that is most unlike the current one. */
static unsigned rank_of(const struct paths *paths, const struct path *path)
{
    const struct path *current = paths_current(paths);
    if (path == paths_primary(paths) && !path->errors)
        return 0;
    unsigned likeness = ip_equal(&path->route.local, &current->route.local) +
                        ip_equal(&path->route.remote.ip, &current->route.remote.ip);
    return 4U * path->errors + (path == current ? 1 : 2 + likeness);
}

void paths_choose(struct paths *paths)
{
    const struct path *best = paths_current(paths);
    unsigned best_rank = UINT_MAX;
    PATHS_EACH(path, paths) {
        if (is_eligible(paths, path) && rank_of(paths, path) < best_rank) {
            best = path;
            best_rank = rank_of(paths, path);
        }
    }
    paths->current = (uint8_t)(best - paths->items);
}

bool paths_are_refused(const struct paths *paths)
{
    PATHS_EACH(path, paths)
        if (is_eligible(paths, path))
            return false;
    return true;
}

/*
 * RFC 9260 5.1.2 lets any listed address identify the association. But unrelated hosts list the
 * same private addresses, such as Docker's 172.17.0.1, so only those count at which the peer has
 * shown itself. Peers behind one NAT address differ in their UDP ports.
 */
bool paths_lead_to(const struct paths *paths, const struct route *route,
                   const struct ip_list *addresses)
{
    bool source_is_listed = false, other_port = false, shares_address = false;
    PATHS_EACH(path, paths) {
        const struct endpoint *remote = &path->route.remote;
        bool is_source = ip_equal(&remote->ip, &route->remote.ip);
        bool is_proven = path->confirmed || path->heard;
        if (path->route.carrier->transport != route->carrier->transport)
            continue;
        if (is_source && is_proven && remote->port == route->remote.port)
            return true;
        source_is_listed |= is_source;
        other_port |= is_source && is_proven;
        shares_address |= is_proven && ip_list_has(addresses, &remote->ip);
    }
    return source_is_listed && shares_address && !other_port;
}
