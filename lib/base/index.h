/* A hash index from 64-bit keys to 64-bit values or pointers. A zeroed index is empty. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { INDEX_SHARDS = 64 };

struct index_shard {
    struct index_entry *entries;
    uint32_t mask, count;
};

/* Shards grow one at a time, so that no insertion holds the event loop for long. */
struct index {
    struct index_shard shards[INDEX_SHARDS];
    size_t count;
};

void index_destroy(struct index *index);

/* The value 0 stands for "absent", and cannot be stored. */
uint64_t index_get(const struct index *index, uint64_t key);

/* Adds or replaces. False when out of memory. Replacing never fails. */
bool index_set(struct index *index, uint64_t key, uint64_t value);

/* Starts to fetch the key's place from memory, for a call that is to come soon. */
void index_prefetch(const struct index *index, uint64_t key);

void index_remove(struct index *index, uint64_t key);

/* Walks an index that does not change meanwhile, from a `*cursor` of 0. False at the end. */
bool index_next(const struct index *index, uint64_t *cursor, uint64_t *key, uint64_t *value);

static inline void *index_find(const struct index *index, uint64_t key)
{
    return (void *)(uintptr_t)index_get(index, key);
}

static inline bool index_put(struct index *index, uint64_t key, void *object)
{
    return index_set(index, key, (uintptr_t)object);
}
