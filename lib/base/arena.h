/* Scratch memory on a caller's buffer, so that a decoder needs no allocation. */
#pragma once

#include <stddef.h>
#include <stdint.h>
#include <string.h>

struct arena {
    uint8_t *at;
    size_t left;
};

static inline struct arena arena_on(void *buffer, size_t size)
{
    return (struct arena){buffer, size};
}

#define ARENA_ON(array) arena_on(array, sizeof(array))

/* Zeroed memory, aligned to 8 octets; NULL when the arena is used up. */
static inline void *arena_take(struct arena *arena, size_t size)
{
    size_t padding = -(uintptr_t)arena->at & 7;
    if (padding > arena->left || size > arena->left - padding)
        return NULL;
    uint8_t *taken = arena->at + padding;
    arena->at = taken + size;
    arena->left -= padding + size;
    return memset(taken, 0, size);
}
