/* How a load went, second by second. */
#pragma once

#include "sim/load/tally.h"

enum { SERIES_KEPT = 3600 };

struct load_second {
    uint32_t flows;                /* that succeeded */
    uint32_t procedures, failures; /* that ended, and those of them that failed */
    struct latency latency;        /* of all that succeeded */
};

/* Zeroed, it is at the start of second 0. */
struct series {
    uint64_t count; /* of whole seconds */
    struct load_second kept[SERIES_KEPT];
    struct load_second present;
    struct histogram latency;
};

/* Records each whole second that has passed, given the time since the start. */
void series_advance(struct series *series, usec elapsed);

void series_add(struct series *series, enum result result, usec latency);

/* Adds a series that began `offset` seconds later. A second gets the higher of two percentiles. */
void series_merge(struct series *sum, const struct series *part, uint64_t offset);

/* The oldest second that is still kept. */
static inline uint64_t series_first(const struct series *series)
{
    return series->count - MIN(series->count, SERIES_KEPT);
}

static inline const struct load_second *series_at(const struct series *series, uint64_t second)
{
    return &series->kept[second % SERIES_KEPT];
}
