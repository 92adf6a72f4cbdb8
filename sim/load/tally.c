#include "sim/load/tally.h"

#include "lib/base/text.h"

enum { STEP_BITS = 6 };
_Static_assert(HISTOGRAM_STEPS == 1 << STEP_BITS, "a bucket is named by a value's leading bits");

size_t histogram_bucket(usec latency)
{
    uint32_t value = MIN(MAX(latency, 0), UINT32_MAX);
    unsigned shift = 31 - __builtin_clz(value | HISTOGRAM_STEPS) - STEP_BITS;
    return shift * HISTOGRAM_STEPS + (value >> shift);
}

usec histogram_top(size_t bucket)
{
    size_t shift = MAX(bucket / HISTOGRAM_STEPS, 1) - 1;
    return ((usec)(bucket - shift * HISTOGRAM_STEPS + 1) << shift) - 1;
}

void histogram_add(struct histogram *histogram, usec value)
{
    histogram->count++;
    histogram->max = MAX(histogram->max, value);
    histogram->sum += value;
    histogram->buckets[histogram_bucket(value)]++;
}

usec histogram_percentile(const struct histogram *histogram, unsigned percent)
{
    uint64_t rank = (histogram->count * percent + 99) / 100, seen = 0;
    for (size_t i = 0; i < HISTOGRAM_BUCKETS - 1; i++)
        if ((seen += histogram->buckets[i]) >= rank)
            return MIN(histogram_top(i), histogram->max);
    return histogram->max;
}

struct latency histogram_summary(const struct histogram *histogram)
{
    return (struct latency){histogram_percentile(histogram, 50),
                            histogram_percentile(histogram, 90),
                            histogram_percentile(histogram, 95),
                            histogram_percentile(histogram, 99),
                            histogram->max,
                            histogram->sum / (usec)MAX(histogram->count, 1)};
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

void tally_merge(struct tally *sum, const struct tally *part)
{
    sum->count += part->count;
    for (size_t result = 0; result < RESULT_COUNT; result++)
        sum->results[result] += part->results[result];
    sum->latency.count += part->latency.count;
    sum->latency.sum += part->latency.sum;
    sum->latency.max = MAX(sum->latency.max, part->latency.max);
    for (size_t i = 0; i < HISTOGRAM_BUCKETS; i++)
        sum->latency.buckets[i] += part->latency.buckets[i];
    for (size_t i = 0; i < part->kind_count; i++) {
        const struct failure_kind *theirs = &part->kinds[i];
        struct outcome outcome = {
            .result = theirs->result, .cause = theirs->cause, .detail = theirs->detail};
        struct failure_kind *kind = kind_of(sum, outcome);
        if (kind)
            kind->count += theirs->count;
    }
}
