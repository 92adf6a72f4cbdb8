/* A `struct bytes` that owns a copy of its octets on the heap. */
#pragma once

#include <stdlib.h>

#include "lib/base/bytes.h"

static inline void bytes_free(struct bytes *kept)
{
    free((void *)kept->data);
    *kept = (struct bytes){0};
}

/* Replaces `*kept` with a copy of `octets`, absent if they are. False when out of memory. */
static inline bool bytes_keep(struct bytes *kept, struct bytes octets)
{
    uint8_t *copy = NULL;
    if (octets.data) {
        copy = malloc(octets.size ? octets.size : 1);
        if (!copy)
            return false;
        memcpy(copy, octets.data, octets.size);
    }
    bytes_free(kept);
    *kept = (struct bytes){copy, octets.size};
    return true;
}
