/* Counts procedures by result and cause, and their latencies, in constant memory. */
#pragma once

#include "control/procedure.h"

/* Each doubling of the value has this many buckets, so a percentile is at most 1.6% too high. */
enum { HISTOGRAM_STEPS = 64, HISTOGRAM_BUCKETS = 27 * HISTOGRAM_STEPS };

/* Zeroed, it is empty. */
struct histogram {
    uint64_t count;
    usec max, sum;
    uint64_t buckets[HISTOGRAM_BUCKETS];
};

void histogram_add(struct histogram *histogram, usec value);

/* The bucket of a value, and the highest value in a bucket. */
size_t histogram_bucket(usec value);
usec histogram_top(size_t bucket);

/* An upper bound of that percentile; 0 if the histogram is empty. */
usec histogram_percentile(const struct histogram *histogram, unsigned percent);

struct latency {
    usec p50, p90, p95, p99, max, mean;
};

struct latency histogram_summary(const struct histogram *histogram);

enum { FAILURE_KINDS_MAX = 16, FAILURE_TEXT = 120 };

struct failure_kind {
    enum result result;
    struct cause cause;
    char detail[FAILURE_TEXT]; /* may be empty */
    uint64_t count;
};

/* Zeroed, it is empty. */
struct tally {
    uint64_t count, results[RESULT_COUNT];
    struct histogram latency; /* of the successes */
    size_t kind_count;        /* further kinds are counted only by their result */
    struct failure_kind kinds[FAILURE_KINDS_MAX];
};

/* The outcome's detail is copied. */
void tally_add(struct tally *tally, struct outcome outcome, usec latency);

void tally_merge(struct tally *sum, const struct tally *part);

static inline uint64_t tally_failures(const struct tally *tally)
{
    return tally->count - tally->results[RESULT_SUCCESS];
}
