#include "sim/load/tally.h"

#include "lib/base/text.h"

enum { STEP_BITS = 6 };
_Static_assert(HISTOGRAM_STEPS == 1 << STEP_BITS, "a bucket is named by a value's leading bits");

static size_t bucket_of(uint32_t value)
{
    unsigned shift = 31 - __builtin_clz(value | HISTOGRAM_STEPS) - STEP_BITS;
    return shift * HISTOGRAM_STEPS + (value >> shift);
}

static usec top_of(size_t bucket)
{
    size_t shift = MAX(bucket / HISTOGRAM_STEPS, 1) - 1;
    return ((usec)(bucket - shift * HISTOGRAM_STEPS + 1) << shift) - 1;
}

void histogram_add(struct histogram *histogram, usec value)
{
    histogram->count++;
    histogram->max = MAX(histogram->max, value);
    histogram->buckets[bucket_of(MIN(MAX(value, 0), UINT32_MAX))]++;
}

usec histogram_percentile(const struct histogram *histogram, unsigned percent)
{
    uint64_t rank = (histogram->count * percent + 99) / 100, seen = 0;
    for (size_t i = 0; i < HISTOGRAM_BUCKETS - 1; i++)
        if ((seen += histogram->buckets[i]) >= rank)
            return MIN(top_of(i), histogram->max);
    return histogram->max;
}

static struct failure_kind *kind_of(struct tally *tally, struct outcome outcome)
{
    const char *detail = outcome.detail ? outcome.detail : "";
    struct failure_kind *kind = tally->kinds;
    for (; kind < tally->kinds + tally->kind_count; kind++)
        if (kind->result == outcome.result &&
            memcmp(&kind->cause, &outcome.cause, sizeof outcome.cause) == 0 &&
            strncmp(kind->detail, detail, FAILURE_TEXT - 1) == 0)
            return kind;
    if (tally->kind_count == FAILURE_KINDS_MAX)
        return NULL;
    tally->kind_count++;
    kind->result = outcome.result;
    kind->cause = outcome.cause;
    text_copy(kind->detail, sizeof kind->detail, detail);
    return kind;
}

void tally_add(struct tally *tally, struct outcome outcome, usec latency)
{
    tally->count++;
    tally->results[outcome.result]++;
    if (outcome.result == RESULT_SUCCESS) {
        histogram_add(&tally->latency, latency);
        return;
    }
    struct failure_kind *kind = kind_of(tally, outcome);
    if (kind)
        kind->count++;
}
