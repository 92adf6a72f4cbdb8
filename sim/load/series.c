#include "sim/load/series.h"

void series_advance(struct series *series, usec elapsed)
{
    while (SECONDS(series->count + 1) <= elapsed) {
        series->present.p50 = histogram_percentile(&series->latency, 50);
        series->present.p99 = histogram_percentile(&series->latency, 99);
        series->present.max = series->latency.max;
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
