/* An S1AP PDU, decoded into memory of its own: for readers of the journal, not for signalling. */
#pragma once

#include <stdlib.h>

#include "s1ap/s1ap.h"

struct decoded {
    struct s1ap_pdu pdu;
    struct s1ap_result result;
    void *memory;
};

/* False when out of memory. The PDU also points into `octets`. */
static inline bool decoded_init(struct decoded *decoded, struct bytes octets)
{
    size_t size = s1ap_arena_size_for(octets);
    void *memory = malloc(size);
    struct arena arena = arena_on(memory, size);
    if (memory)
        decoded->result = s1ap_decode(octets, &arena, &decoded->pdu);
    decoded->memory = memory;
    return memory != NULL;
}

static inline void decoded_destroy(struct decoded *decoded)
{
    free(decoded->memory);
}
