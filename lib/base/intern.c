#include "lib/base/intern.h"

#include <stdlib.h>

#include "lib/base/macros.h"

static uint64_t hash_of(struct bytes octets)
{
    uint64_t hash = octets.size;
    for (size_t at = 0; at < octets.size; at += 8) {
        uint64_t word = 0;
        memcpy(&word, octets.data + at, MIN(sizeof word, octets.size - at));
        hash = (hash ^ word) * 0x9e3779b97f4a7c15;
        hash ^= hash >> 32;
    }
    return hash;
}

/* On a hash collision, the new octets get a copy that is not shared. */
static struct interned *hold(struct index *store, struct bytes octets)
{
    uint64_t hash = hash_of(octets);
    struct interned *known = index_find(store, hash);
    if (known && bytes_equal(interned_bytes(known), octets)) {
        known->holders++;
        return known;
    }
    struct interned *copy = malloc(sizeof *copy + octets.size + 1);
    if (!copy)
        return NULL;
    *copy = (struct interned){hash, 1, (uint32_t)octets.size};
    memcpy(copy->octets, octets.data, octets.size);
    copy->octets[octets.size] = '\0';
    if (!known)
        index_put(store, hash, copy);
    return copy;
}

bool intern(struct index *store, struct interned **held, struct bytes octets)
{
    struct interned *old = *held, *copy = NULL;
    if (octets.data && !(copy = hold(store, octets)))
        return false;
    *held = copy;
    if (old && --old->holders == 0) {
        if (index_find(store, old->hash) == old)
            index_remove(store, old->hash);
        free(old);
    }
    return true;
}
