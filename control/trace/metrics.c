#include "control/trace/metrics.h"

#include <inttypes.h>
#include <stdlib.h>

#include "control/procedure.h"
#include "control/trace/event_names.h"

enum family { PROCEDURES, S1AP, NAS, RETRANSMISSIONS, TIMERS, RULE_HITS, NOTICES, FAMILIES };

static const char *direction_text(unsigned direction)
{
    return direction_names[direction];
}

static const char *level_text(unsigned level)
{
    return level_names[level];
}

static const char *result_text(unsigned result)
{
    return result_name(result);
}

/* Every series has a side and a name. Some have a small number as a third label. */
static const struct {
    const char *name, *help, *name_label, *detail_label;
    const char *(*detail_text)(unsigned detail);
} families[FAMILIES] = {
    [PROCEDURES] = {"procedures_total", "Procedures that have ended.", "type", "result",
                    result_text},
    [S1AP] = {"s1ap_messages_total", "S1AP messages.", "message", "direction", direction_text},
    [NAS] = {"nas_messages_total", "NAS messages.", "message", "direction", direction_text},
    [RETRANSMISSIONS] = {"retransmissions_total", "NAS messages sent again.", "message"},
    [TIMERS] = {"timer_expiries_total", "Protocol timers that have expired.", "timer"},
    [RULE_HITS] = {"rule_hits_total", "Messages that a rule was applied to.", "action"},
    [NOTICES] = {"notices_total", "Errors and other notices.", "kind", "level", level_text},
};

/* In microseconds: from a virtual UE in the same process to a fifth expiry of T3485. */
static const uint32_t bounds[] = {
    250,    500,    1000,   2500,    5000,    10000,   25000,    50000,
    100000, 250000, 500000, 1000000, 2500000, 5000000, 10000000, 60000000,
};

/* The hash table has several times as many slots as there are names. */
enum { SERIES_BITS = 11, SERIES_MAX = 1 << SERIES_BITS, BUCKETS = COUNT_OF(bounds) + 1 };

/* Names are constants and are keyed by address. Series with equal text are merged on output. */
struct series {
    const char *name;
    uint64_t count;
    uint8_t family, side, detail;
    uint8_t histogram; /* from 1, for procedures that succeeded */
};

struct histogram {
    uint64_t buckets[BUCKETS], sum;
};

struct metrics {
    struct series series[SERIES_MAX];
    struct histogram histograms[2 * PROCEDURE_TYPE_COUNT];
    size_t series_count, histogram_count;
};

struct metrics *metrics_new(void)
{
    return calloc(1, sizeof(struct metrics));
}

void metrics_free(struct metrics *metrics)
{
    free(metrics);
}

void metrics_reset(struct metrics *metrics)
{
    memset(metrics, 0, sizeof *metrics);
}

/* NULL if the table is full. */
static struct series *count(struct metrics *metrics, enum family family, enum side side,
                            const char *name, uint8_t detail)
{
    uint64_t key = (uintptr_t)name << 9 | family << 6 | side << 5 | detail;
    size_t slot = key * 0x9e3779b97f4a7c15 >> (64 - SERIES_BITS);
    for (;; slot = (slot + 1) % SERIES_MAX) {
        struct series *series = &metrics->series[slot];
        if (!series->name) {
            if (!name || metrics->series_count == SERIES_MAX - 1)
                return NULL;
            metrics->series_count++;
            *series = (struct series){name, .family = family, .side = side, .detail = detail};
        }
        if (series->name == name && series->family == family && series->side == side &&
            series->detail == detail) {
            series->count++;
            return series;
        }
    }
}

static void count_procedure(struct metrics *metrics, const struct event *event)
{
    struct series *series =
        count(metrics, PROCEDURES, event->side, event->name, event->procedure.result);
    if (!series || event->procedure.result != RESULT_SUCCESS)
        return;
    if (!series->histogram) {
        if (metrics->histogram_count == COUNT_OF(metrics->histograms))
            return;
        series->histogram = ++metrics->histogram_count;
    }
    struct histogram *histogram = &metrics->histograms[series->histogram - 1];
    size_t bucket = 0;
    while (bucket < COUNT_OF(bounds) && event->procedure.duration > bounds[bucket])
        bucket++;
    histogram->buckets[bucket]++;
    histogram->sum += event->procedure.duration;
}

void metrics_count(struct metrics *metrics, const struct event *event)
{
    switch (event->type) {
    case EVENT_S1AP:
        count(metrics, S1AP, event->side, event->name, event->direction);
        break;
    case EVENT_NAS:
        count(metrics, NAS, event->side, event->name, event->direction);
        if (event->nas.retransmission)
            count(metrics, RETRANSMISSIONS, event->side, event->name, 0);
        break;
    case EVENT_TIMER:
        count(metrics, TIMERS, event->side, event->name, 0);
        break;
    case EVENT_PROCEDURE:
        count_procedure(metrics, event);
        break;
    case EVENT_RULE:
        count(metrics, RULE_HITS, event->side, event->rule.action, 0);
        break;
    case EVENT_NOTICE:
        count(metrics, NOTICES, event->side, event->name, event->notice.level);
        break;
    default:
        break;
    }
}

static int compare(const void *first, const void *second)
{
    const struct series *a = first, *b = second;
    if (a->family != b->family)
        return a->family - b->family;
    if (a->side != b->side)
        return a->side - b->side;
    int by_name = strcmp(a->name, b->name);
    return by_name ? by_name : a->detail - b->detail;
}

/* Sorts the series, merges those with the same labels, and returns how many are left. */
static size_t sort_series(const struct metrics *metrics, struct series *sorted)
{
    size_t used = 0, kept = 0;
    for (size_t i = 0; i < SERIES_MAX; i++)
        if (metrics->series[i].name)
            sorted[used++] = metrics->series[i];
    qsort(sorted, used, sizeof *sorted, compare);
    for (size_t i = 0; i < used; i++) {
        if (kept && compare(&sorted[kept - 1], &sorted[i]) == 0)
            sorted[kept - 1].count += sorted[i].count;
        else
            sorted[kept++] = sorted[i];
    }
    return kept;
}

void metrics_write_family(FILE *out, const char *name, const char *type, const char *help)
{
    fprintf(out, "# HELP mmemu_%s %s\n# TYPE mmemu_%s %s\n", name, help, name, type);
}

static void write_counter(FILE *out, const struct series *series)
{
    fprintf(out, "mmemu_%s{side=\"%s\",%s=\"%s\"", families[series->family].name,
            side_names[series->side], families[series->family].name_label, series->name);
    if (families[series->family].detail_label)
        fprintf(out, ",%s=\"%s\"", families[series->family].detail_label,
                families[series->family].detail_text(series->detail));
    fprintf(out, "} %" PRIu64 "\n", series->count);
}

#define DURATION "procedure_duration_seconds"

static void write_histogram(FILE *out, const struct series *series,
                            const struct histogram *histogram)
{
    char labels[96];
    snprintf(labels, sizeof labels, "side=\"%s\",type=\"%s\"", side_names[series->side],
             series->name);
    uint64_t total = 0;
    for (size_t i = 0; i < BUCKETS; i++) {
        char bound[16] = "+Inf";
        if (i < COUNT_OF(bounds))
            snprintf(bound, sizeof bound, "%g", bounds[i] / 1e6);
        total += histogram->buckets[i];
        fprintf(out, "mmemu_" DURATION "_bucket{%s,le=\"%s\"} %" PRIu64 "\n", labels, bound, total);
    }
    fprintf(out, "mmemu_" DURATION "_sum{%s} %.6f\n", labels, (double)histogram->sum / 1e6);
    fprintf(out, "mmemu_" DURATION "_count{%s} %" PRIu64 "\n", labels, total);
}

void metrics_write(const struct metrics *metrics, FILE *out)
{
    struct series sorted[SERIES_MAX];
    size_t size = sort_series(metrics, sorted), at = 0;
    for (enum family family = 0; family < FAMILIES; family++) {
        metrics_write_family(out, families[family].name, "counter", families[family].help);
        for (; at < size && sorted[at].family == family; at++)
            write_counter(out, &sorted[at]);
    }
    metrics_write_family(out, DURATION, "histogram",
                         "How long the procedures that succeeded took, in protocol time.");
    for (size_t i = 0; i < size; i++)
        if (sorted[i].histogram)
            write_histogram(out, &sorted[i], &metrics->histograms[sorted[i].histogram - 1]);
}
