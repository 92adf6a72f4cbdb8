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
    uint32_t users; /* how many `struct network` refer to it */
    uint8_t length;
};

struct addresses {
    struct address_map holders; /* a session, or this object for a key that is only reserved */
    struct index reservations;  /* reference counts by key; a pool's gateway has one too */
    struct list pools;
};

void addresses_init(struct addresses *addresses, unsigned key_bits);
void addresses_destroy(struct addresses *addresses);

/* Finds or makes the pool. NULL when out of memory. */
struct address_pool *addresses_use_pool(struct addresses *addresses, const struct prefix *prefix);
void addresses_leave_pool(struct addresses *addresses, struct address_pool *pool);
struct pool_usage addresses_usage(const struct addresses *addresses, const struct prefix *prefix);

/* Allocates `*key`. If that is 0, allocates the lowest free key of `pool`, unless it is NULL. */
enum session_refusal addresses_take(struct addresses *addresses, struct address_pool *pool,
                                    struct session *session, uint64_t *key);
void addresses_give(struct addresses *addresses, struct address_pool *pool, uint64_t key);

bool addresses_reserve(struct addresses *addresses, uint64_t key);
void addresses_unreserve(struct addresses *addresses, uint64_t key);

/* The session with this address. If it is NULL, `is_gateway` says if it is a pool's gateway. */
struct session *addresses_find(const struct addresses *addresses, const struct ip *ip,
                               bool *is_gateway);
