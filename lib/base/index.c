#include "lib/base/index.h"

#include <stdlib.h>
#include <sys/mman.h>

struct index_entry {
    uint64_t key, value;
};

/* This many consecutive keys share a cache line. */
enum { RUN = 4 };
static uint64_t hash_of(uint64_t key)
{
    uint64_t mixed = (key / RUN) * 0x9e3779b97f4a7c15;
    mixed = (mixed ^ mixed >> 32) * 0xd6e8feb86659fd93;
    return (mixed ^ mixed >> 32) ^ (key % RUN);
}

static inline size_t shard_of(uint64_t key)
{
    return (hash_of(key) >> 48) % INDEX_SHARDS;
}

/* The entry with this key, or the empty one where it belongs. */
static inline struct index_entry *probe(const struct index_shard *shard, uint64_t key)
{
    size_t at = hash_of(key) & shard->mask;
    while (shard->entries[at].value && shard->entries[at].key != key)
        at = (at + 1) & shard->mask;
    return &shard->entries[at];
}

/* Large tables are mapped, since each one that is outgrown would leave a hole in the heap. */
enum { MAPPED_ENTRIES = 2048 };

static size_t size_of(const struct index_shard *shard)
{
    return shard->entries ? (size_t)shard->mask + 1 : 0;
}

static struct index_entry *new_entries(size_t size)
{
    if (size < MAPPED_ENTRIES)
        return calloc(size, sizeof(struct index_entry));
    void *entries = mmap(NULL, size * sizeof(struct index_entry), PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
    return entries == MAP_FAILED ? NULL : entries;
}

static void free_entries(const struct index_shard *shard)
{
    if (size_of(shard) < MAPPED_ENTRIES)
        free(shard->entries);
    else
        munmap(shard->entries, size_of(shard) * sizeof *shard->entries);
}

static bool grow(struct index_shard *shard)
{
    size_t old_size = size_of(shard);
    size_t size = old_size ? 2 * old_size : 8;
    struct index_shard grown = {new_entries(size), size - 1, shard->count};
    if (!grown.entries)
        return false;
    for (size_t i = 0; i < old_size; i++)
        if (shard->entries[i].value)
            *probe(&grown, shard->entries[i].key) = shard->entries[i];
    free_entries(shard);
    *shard = grown;
    return true;
}

void index_destroy(struct index *index)
{
    for (size_t i = 0; i < INDEX_SHARDS; i++)
        free_entries(&index->shards[i]);
    *index = (struct index){0};
}

uint64_t index_get(const struct index *index, uint64_t key)
{
    const struct index_shard *shard = &index->shards[shard_of(key)];
    return shard->entries ? probe(shard, key)->value : 0;
}

bool index_set(struct index *index, uint64_t key, uint64_t value)
{
    struct index_shard *shard = &index->shards[shard_of(key)];
    struct index_entry *entry = shard->entries ? probe(shard, key) : NULL;
    if (!entry || (!entry->value && shard->count >= shard->mask / 3 * 2)) {
        if (!grow(shard))
            return false;
        entry = probe(shard, key);
    }
    shard->count += !entry->value;
    index->count += !entry->value;
    *entry = (struct index_entry){key, value};
    index_prefetch(index, key + RUN); /* most keys are counted up */
    return true;
}

void index_prefetch(const struct index *index, uint64_t key)
{
    const struct index_shard *shard = &index->shards[shard_of(key)];
    if (shard->entries)
        __builtin_prefetch(&shard->entries[hash_of(key) & shard->mask], 1);
}

void index_remove(struct index *index, uint64_t key)
{
    if (!index_get(index, key))
        return;
    struct index_shard *shard = &index->shards[shard_of(key)];
    struct index_entry *entries = shard->entries;
    size_t mask = shard->mask, hole = (size_t)(probe(shard, key) - entries);
    /* Entries that probed past the hole move back into it, so no tombstone is needed. */
    for (size_t at = (hole + 1) & mask; entries[at].value; at = (at + 1) & mask) {
        if (((at - hash_of(entries[at].key)) & mask) >= ((at - hole) & mask)) {
            entries[hole] = entries[at];
            hole = at;
        }
    }
    entries[hole].value = 0;
    shard->count--;
    index->count--;
}

/* The cursor is the shard in its upper half, and the place in that shard in its lower half. */
bool index_next(const struct index *index, uint64_t *cursor, uint64_t *key, uint64_t *value)
{
    for (uint64_t number = *cursor >> 32; number < INDEX_SHARDS; *cursor = ++number << 32) {
        const struct index_shard *shard = &index->shards[number];
        while ((uint32_t)*cursor < size_of(shard)) {
            const struct index_entry *entry = &shard->entries[(uint32_t)(*cursor)++];
            *key = entry->key;
            *value = entry->value;
            if (entry->value)
                return true;
        }
    }
    return false;
}
