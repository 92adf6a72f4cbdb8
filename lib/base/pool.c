#include "lib/base/pool.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include <sanitizer/asan_interface.h>

#include "lib/base/pages.h"

enum { SLAB_OBJECTS = 256, SLOT_BITS = 24 };
static const uint32_t in_use = UINT32_MAX, none = POOL_MAX;

/* A small pool takes its slabs from the heap. A large one maps runs that fill whole huge pages. */
enum { HEAP_SLABS = 16, RUN_SLABS = HUGE_PAGE / 8 / SLAB_OBJECTS };

static bool starts_run(size_t slab)
{
    return slab % RUN_SLABS == HEAP_SLABS;
}

struct header {
    handle self;
    uint32_t next_free;
};

static struct header *header_at(const struct pool *pool, uint32_t slot)
{
    return (void *)(pool->slabs[slot / SLAB_OBJECTS] + slot % SLAB_OBJECTS * pool->stride);
}

void pool_init(struct pool *pool, size_t object_size)
{
    size_t stride = sizeof(struct header) + (object_size + 7) / 8 * 8;
    *pool = (struct pool){.stride = stride, .first_free = none};
}

void pool_destroy(struct pool *pool)
{
    for (size_t slab = 0; slab * SLAB_OBJECTS < pool->slots; slab++) {
        if (slab < HEAP_SLABS)
            free(pool->slabs[slab]);
        else if (starts_run(slab))
            pages_give(pool->slabs[slab], RUN_SLABS * SLAB_OBJECTS * pool->stride);
    }
    free(pool->slabs);
    *pool = (struct pool){.stride = pool->stride, .first_free = none};
}

static bool add_slab(struct pool *pool)
{
    size_t count = pool->slots / SLAB_OBJECTS;
    if ((count & (count - 1)) == 0) {
        uint8_t **slabs = realloc(pool->slabs, (count ? 2 * count : 1) * sizeof *slabs);
        if (!slabs)
            return false;
        pool->slabs = slabs;
    }
    size_t size = SLAB_OBJECTS * pool->stride;
    if (count < HEAP_SLABS)
        pool->slabs[count] = malloc(size);
    else if (starts_run(count))
        pool->slabs[count] = pages_take(RUN_SLABS * size);
    else
        pool->slabs[count] = pool->slabs[count - 1] + size;
    return pool->slabs[count] != NULL;
}

static struct header *new_slot(struct pool *pool)
{
    if (pool->slots == POOL_MAX || (pool->slots % SLAB_OBJECTS == 0 && !add_slab(pool)))
        return NULL;
    struct header *header = header_at(pool, pool->slots);
    header->self = pool->slots++;
    for (size_t at = 0; at < pool->stride; at += 64) /* the next one is likely to be taken soon */
        __builtin_prefetch((const void *)((uintptr_t)header + pool->stride + at), 1);
    return header;
}

/* Reuses the slot that has been free the longest, so that old handles stay invalid for long. */
static struct header *free_slot(struct pool *pool)
{
    struct header *header = header_at(pool, pool->first_free);
    pool->first_free = header->next_free;
    return header;
}

void *pool_take(struct pool *pool)
{
    struct header *header = pool->first_free == none ? new_slot(pool) : free_slot(pool);
    if (!header)
        return NULL;
    uint32_t generation = (header->self >> SLOT_BITS) % 255 + 1;
    *header = (struct header){generation << SLOT_BITS | (header->self & POOL_MAX), in_use};
    pool->count++;
    ASAN_UNPOISON_MEMORY_REGION(header + 1, pool->stride - sizeof *header);
    return memset(header + 1, 0, pool->stride - sizeof *header);
}

void pool_give(struct pool *pool, void *object)
{
    struct header *header = (struct header *)object - 1;
    uint32_t slot = header->self & POOL_MAX;
    header->next_free = none;
    if (pool->first_free == none)
        pool->first_free = slot;
    else
        header_at(pool, pool->last_free)->next_free = slot;
    pool->last_free = slot;
    pool->count--;
    ASAN_POISON_MEMORY_REGION(object, pool->stride - sizeof *header);
}

handle pool_handle(const void *object)
{
    return ((const struct header *)object - 1)->self;
}

void *pool_find(const struct pool *pool, handle wanted)
{
    if ((wanted & POOL_MAX) >= pool->slots)
        return NULL;
    struct header *header = header_at(pool, wanted & POOL_MAX);
    return header->self == wanted && header->next_free == in_use ? header + 1 : NULL;
}

void *pool_next(const struct pool *pool, uint32_t *cursor)
{
    while (*cursor < pool->slots) {
        struct header *header = header_at(pool, (*cursor)++);
        if (header->next_free == in_use)
            return header + 1;
    }
    return NULL;
}

void *pool_after(const struct pool *pool, const void *object)
{
    uint32_t cursor = object ? (pool_handle(object) & POOL_MAX) + 1 : 0;
    return pool_next(pool, &cursor);
}
