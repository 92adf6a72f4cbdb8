/* One reference-counted copy of octets that many objects share, such as a radio capability. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/index.h"

struct interned {
    uint64_t hash;
    uint32_t holders, size;
    uint8_t octets[]; /* and a NUL after them, so that text can be used as it is */
};

/*
 * Points `*held` to a copy of `octets`, or NULL if they are absent, and releases its old value.
 * False, with no change, when out of memory.
 */
bool intern(struct index *store, struct interned **held, struct bytes octets);

static inline void intern_release(struct index *store, struct interned **held)
{
    intern(store, held, (struct bytes){0});
}

static inline struct bytes interned_bytes(const struct interned *held)
{
    return held ? (struct bytes){held->octets, held->size} : (struct bytes){0};
}

static inline const char *interned_text(const struct interned *held)
{
    return held ? (const char *)held->octets : "";
}
