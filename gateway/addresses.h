/* The addresses of one IP family: pools, reservations, and who has what. */
#pragma once

#include "gateway/address_map.h"
#include "gateway/gateway.h"
#include "lib/base/index.h"
#include "lib/base/list.h"

/* A key is an IPv4 address or an IPv6 /64, as a number. */
uint64_t address_key(const struct ip *ip);

struct address_pool {
    struct list node;
    struct ip gateway;
    uint64_t first, size; /* the keys for UEs */
    uint64_t used;
    uint32_t users; /* networks */
    uint8_t length;
};

struct addresses {
    struct address_map holders; /* a session, or this object for a key that is only reserved */
    struct index reservations;  /* counts, a pool's gateway included */
    struct list pools;
};

void addresses_init(struct addresses *addresses, unsigned key_bits);
void addresses_destroy(struct addresses *addresses);

/* Finds or makes the pool. NULL when out of memory. */
struct address_pool *addresses_use_pool(struct addresses *addresses, const struct prefix *prefix);
void addresses_leave_pool(struct addresses *addresses, struct address_pool *pool);
struct pool_usage addresses_usage(const struct addresses *addresses, const struct prefix *prefix);

/* Takes `*key` or, if that is 0, the lowest that is free in `pool`; none if that is NULL too. */
enum session_refusal addresses_take(struct addresses *addresses, struct address_pool *pool,
                                    struct session *session, uint64_t *key);
void addresses_give(struct addresses *addresses, struct address_pool *pool, uint64_t key);

bool addresses_reserve(struct addresses *addresses, uint64_t key);
void addresses_unreserve(struct addresses *addresses, uint64_t key);

/* The session that has the address. If there is none, `is_gateway` says whether a pool has. */
struct session *addresses_find(const struct addresses *addresses, const struct ip *ip,
                               bool *is_gateway);
