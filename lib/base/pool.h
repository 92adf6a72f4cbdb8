/*
 * Objects of one size, allocated in slabs that never move. Each has a handle that may be kept
 * across events: it resolves to NULL once the object is gone, until its slot has been reused 255
 * times.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* A generation in the top 8 bits and a slot in the rest; never 0. */
typedef uint32_t handle;

enum { POOL_MAX = (1 << 24) - 1 };

struct pool {
    size_t stride;
    uint8_t **slabs;
    uint32_t slots; /* how many have ever been in use at once */
    uint32_t count; /* how many are in use */
    uint32_t first_free, last_free;
};

void pool_init(struct pool *pool, size_t object_size);
void pool_destroy(struct pool *pool);

/* A zeroed object, aligned to 8 octets; NULL when out of memory. */
void *pool_take(struct pool *pool);
void pool_give(struct pool *pool, void *object);

handle pool_handle(const void *object);
void *pool_find(const struct pool *pool, handle wanted);

/* The first object at or after slot `*cursor`, which then moves past it; NULL at the end. */
void *pool_next(const struct pool *pool, uint32_t *cursor);

/* The body may take and give any objects. `break` works as usual. */
#define POOL_EACH(type, item, pool)                                                                \
    for (type *item = pool_after(pool, NULL); item; item = pool_after(pool, item))
void *pool_after(const struct pool *pool, const void *object);
