#include "sim/load/series.h"

void series_advance(struct series *series, usec elapsed)
{
    while (SECONDS(series->count + 1) <= elapsed) {
        series->present.latency = histogram_summary(&series->latency);
        series->kept[series->count++ % SERIES_KEPT] = series->present;
        series->present = (struct load_second){0};
        series->latency = (struct histogram){0};
    }
}

void series_add(struct series *series, enum result result, usec latency)
{
    series->present.procedures++;
    if (result == RESULT_SUCCESS)
        histogram_add(&series->latency, latency);
    else
        series->present.failures++;
}

static void merge_second(struct load_second *sum, const struct load_second *part)
{
    struct latency ours = sum->latency, theirs = part->latency;
    double had = sum->procedures - sum->failures, more = part->procedures - part->failures;
    sum->latency = (struct latency){
        MAX(ours.p50, theirs.p50),
        MAX(ours.p90, theirs.p90),
        MAX(ours.p95, theirs.p95),
        MAX(ours.p99, theirs.p99),
        MAX(ours.max, theirs.max),
        (usec)(((double)ours.mean * had + (double)theirs.mean * more) / MAX(had + more, 1))};
    sum->flows += part->flows;
    sum->procedures += part->procedures;
    sum->failures += part->failures;
}

void series_merge(struct series *sum, const struct series *part, uint64_t offset)
{
    uint64_t end = offset + part->count;
    for (uint64_t second = MAX(sum->count, end - MIN(end, SERIES_KEPT)); second < end; second++)
        sum->kept[second % SERIES_KEPT] = (struct load_second){0};
    sum->count = MAX(sum->count, end);
    for (uint64_t second = MAX(series_first(sum), offset + series_first(part)); second < end;
         second++)
        merge_second(&sum->kept[second % SERIES_KEPT], series_at(part, second - offset));
}
