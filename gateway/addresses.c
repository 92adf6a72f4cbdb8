#include "gateway/addresses.h"

#include <stdlib.h>

#include "gateway/packet.h"

uint64_t address_key(const struct ip *ip)
{
    return ip->size == 4 ? ipv4_number(ip) : ip->size ? ipv6_prefix(ip) : 0;
}

/* UEs never get IPv4's network, gateway or broadcast address, nor the gateway's IPv6 /64. */
static struct address_pool layout_of(const struct prefix *prefix)
{
    bool is_ipv4 = prefix->ip.size == 4;
    unsigned bits = is_ipv4 ? 32 : 64;
    uint64_t span = prefix->length < bits ? UINT64_MAX >> (64 - bits + prefix->length) : 0;
    uint64_t base = address_key(&prefix->ip) & ~span;
    if (is_ipv4)
        return (struct address_pool){.gateway = ipv4_of(base + 1),
                                     .first = base + 2,
                                     .size = span > 2 ? span - 2 : 0,
                                     .length = prefix->length};
    return (struct address_pool){
        .gateway = ipv6_of(base, 1), .first = base + 1, .size = span, .length = prefix->length};
}

struct ip gateway_address_of_pool(const struct prefix *pool)
{
    return pool->ip.size ? layout_of(pool).gateway : (struct ip){0};
}

void addresses_init(struct addresses *addresses, unsigned key_bits)
{
    *addresses = (struct addresses){0};
    address_map_init(&addresses->holders, key_bits);
    list_init(&addresses->pools);
}

void addresses_destroy(struct addresses *addresses)
{
    address_map_destroy(&addresses->holders);
    index_destroy(&addresses->reservations);
}

bool addresses_reserve(struct addresses *addresses, uint64_t key)
{
    uint64_t count = index_get(&addresses->reservations, key);
    if (!index_set(&addresses->reservations, key, count + 1))
        return false;
    if (address_map_get(&addresses->holders, key) ||
        address_map_set(&addresses->holders, key, addresses))
        return true;
    index_remove(&addresses->reservations, key);
    return false;
}

void addresses_unreserve(struct addresses *addresses, uint64_t key)
{
    uint64_t count = index_get(&addresses->reservations, key);
    if (count > 1) {
        index_set(&addresses->reservations, key, count - 1);
        return;
    }
    index_remove(&addresses->reservations, key);
    if (address_map_get(&addresses->holders, key) == addresses)
        address_map_remove(&addresses->holders, key);
}

static struct address_pool *find_pool(const struct addresses *addresses,
                                      const struct address_pool *layout)
{
    LIST_EACH(struct address_pool, pool, &addresses->pools, node)
        if (pool->first == layout->first && pool->length == layout->length)
            return pool;
    return NULL;
}

struct address_pool *addresses_use_pool(struct addresses *addresses, const struct prefix *prefix)
{
    struct address_pool layout = layout_of(prefix), *pool = find_pool(addresses, &layout);
    if (!pool) {
        pool = malloc(sizeof *pool);
        if (!pool || !addresses_reserve(addresses, address_key(&layout.gateway))) {
            free(pool);
            return NULL;
        }
        *pool = layout;
        list_append(&addresses->pools, &pool->node);
    }
    pool->users++;
    return pool;
}

void addresses_leave_pool(struct addresses *addresses, struct address_pool *pool)
{
    if (!pool || --pool->users)
        return;
    addresses_unreserve(addresses, address_key(&pool->gateway));
    list_remove(&pool->node);
    free(pool);
}

struct pool_usage addresses_usage(const struct addresses *addresses, const struct prefix *prefix)
{
    struct address_pool layout = layout_of(prefix), *pool = find_pool(addresses, &layout);
    return (struct pool_usage){pool ? pool->used : 0, layout.size};
}

static const struct address_pool *pool_with_gateway(const struct addresses *addresses, uint64_t key)
{
    LIST_EACH(struct address_pool, pool, &addresses->pools, node)
        if (address_key(&pool->gateway) == key)
            return pool;
    return NULL;
}

static bool pool_holds(const struct address_pool *pool, uint64_t key)
{
    return pool && key - pool->first < pool->size;
}

enum session_refusal addresses_take(struct addresses *addresses, struct address_pool *pool,
                                    struct session *session, uint64_t *key)
{
    if (*key) {
        void *holder = address_map_get(&addresses->holders, *key);
        if (holder && (holder != addresses || pool_with_gateway(addresses, *key)))
            return SESSION_ADDRESS_TAKEN;
    } else if (!pool) {
        return SESSION_OPENED;
    } else if (!pool->size || !address_map_lowest_free(&addresses->holders, pool->first,
                                                       pool->first + pool->size - 1, key)) {
        return SESSION_POOL_EMPTY;
    }
    if (!address_map_set(&addresses->holders, *key, session))
        return SESSION_NO_MEMORY;
    if (pool_holds(pool, *key))
        pool->used++;
    return SESSION_OPENED;
}

void addresses_give(struct addresses *addresses, struct address_pool *pool, uint64_t key)
{
    if (!key)
        return;
    if (pool_holds(pool, key))
        pool->used--;
    if (index_get(&addresses->reservations, key))
        address_map_set(&addresses->holders, key, addresses);
    else
        address_map_remove(&addresses->holders, key);
}

struct session *addresses_find(const struct addresses *addresses, const struct ip *ip,
                               bool *is_gateway)
{
    uint64_t key = address_key(ip);
    void *holder = address_map_get(&addresses->holders, key);
    const struct address_pool *pool =
        holder == addresses ? pool_with_gateway(addresses, key) : NULL;
    *is_gateway = pool && ip_equal(&pool->gateway, ip);
    return holder == addresses ? NULL : holder;
}
