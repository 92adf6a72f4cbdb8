/* A load's report back into a load, so that the reports of several can be merged. */
#include <math.h>

#include "lib/base/invalid.h"
#include "lib/base/text.h"
#include "rest/cause_fields.h"
#include "rest/sim/loads.h"
#include "sim/load/verdict.h"

/* Far beyond any true figure, and low enough that no sum overflows. */
#define COUNT_MAX 1e14
#define TIME_MAX 1e17

/* Any figure that is missing or out of range makes the report unsound. */
static int64_t figure(json_t *object, const char *key, double scale, double max, bool *sound)
{
    json_t *json = json_object_get(object, key);
    double value = json_number_value(json) * scale;
    *sound &= json_is_number(json) && value >= 0 && value <= max;
    return *sound ? llround(value) : 0;
}

#define COUNT(object, key) figure(object, key, 1, COUNT_MAX, sound)
#define SPAN(object, key) figure(object, key, 1e3, COUNT_MAX, sound)

static const char *text_of(json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static struct latency read_latency(json_t *parent, bool *sound)
{
    json_t *json = json_object_get(parent, "latency_ms");
    if (json_is_null(json))
        return (struct latency){0};
    return (struct latency){SPAN(json, "p50"), SPAN(json, "p90"), SPAN(json, "p95"),
                            SPAN(json, "p99"), SPAN(json, "max"), SPAN(json, "mean")};
}

static void read_histogram(json_t *tally, struct histogram *histogram, bool *sound)
{
    json_t *counts = json_object_get(tally, "histogram_us"), *count;
    const char *key;
    json_object_foreach(counts, key, count)
    {
        uint64_t top = 0;
        *sound &= text_to_uint(key, UINT32_MAX, &top);
        histogram->buckets[histogram_bucket((usec)top)] += COUNT(counts, key);
        histogram->count += COUNT(counts, key);
    }
    struct latency latency = read_latency(tally, sound);
    histogram->max = latency.max;
    histogram->sum = (usec)MIN((double)latency.mean * (double)histogram->count, COUNT_MAX * 10);
}

static void read_failure(json_t *json, struct failure_kind *kind, bool *sound)
{
    json_t *cause = json_object_get(json, "cause");
    struct error ignored;
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        if (strcmp(text_of(json, "result"), result_name(result)) == 0)
            kind->result = result;
    for (unsigned layer = CAUSE_NONE + 1; layer <= CAUSE_S1AP; layer++)
        if (strcmp(text_of(cause, "layer"), cause_layer_name(layer)) == 0)
            *sound &= cause_from_json(cause, layer, &kind->cause, &ignored);
    text_copy(kind->detail, sizeof kind->detail, text_of(json, "detail"));
    kind->count = COUNT(json, "count");
}

static void read_tally(json_t *json, struct tally *tally, bool *sound)
{
    json_t *failures = json_object_get(json, "failures");
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++) {
        tally->results[result] = COUNT(json_object_get(json, "results"), result_name(result));
        tally->count += tally->results[result];
    }
    tally->kind_count = MIN(json_array_size(failures), FAILURE_KINDS_MAX);
    for (size_t i = 0; i < tally->kind_count; i++)
        read_failure(json_array_get(failures, i), &tally->kinds[i], sound);
    read_histogram(json, &tally->latency, sound);
    *sound &= tally->latency.count == tally->results[RESULT_SUCCESS];
}

static void read_series(json_t *seconds, struct series *series, bool *sound)
{
    for (size_t i = 0; i < json_array_size(seconds); i++) {
        json_t *json = json_array_get(seconds, i);
        series->count = COUNT(json, "second") + 1;
        series->kept[(series->count - 1) % SERIES_KEPT] =
            (struct load_second){COUNT(json, "flows"), COUNT(json, "procedures"),
                                 COUNT(json, "failures"), read_latency(json, sound)};
    }
}

static void read_figures(json_t *json, struct load *load, bool *sound)
{
    json_t *flows = json_object_get(json, "flows"), *tallies = json_object_get(json, "procedures");
    load->start_time = figure(json, "start_unix_us", 1, TIME_MAX, sound);
    load->ended = SPAN(json, "duration_ms");
    load->started = COUNT(flows, "started");
    load->succeeded = COUNT(flows, "succeeded");
    load->failed = COUNT(flows, "failed");
    load->not_started = COUNT(flows, "not_started");
    load->lost_associations = COUNT(json, "lost_associations");
    size_t known = 0;
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++) {
        json_t *tally = json_object_get(tallies, load_procedure_name(i));
        known += tally != NULL;
        if (tally)
            read_tally(tally, &load->tallies[i], sound);
    }
    *sound &= json_is_object(tallies) && known == json_object_size(tallies);
    read_series(json_object_get(json, "series"), &load->series, sound);
}

bool load_read(json_t *json, struct load *load, struct error *error)
{
    json_t *plan = json_object_get(json, "plan"), *checks = json_object_get(json, "checks");
    if (!plan || !checks)
        return invalid("this is no report of 'mmemu load --json', or one of an older release");
    load_plan_defaults(&load->plan);
    if (!load_plan_read(plan, &load->plan, error))
        return fault_at_key(error, "plan");
    load->id = 1;
    load->ues = load_ue_count(&load->plan);
    for (unsigned state = LOAD_DONE; state <= LOAD_FAILED; state++)
        if (strcmp(text_of(json, "state"), load_state_name(state)) == 0)
            load->state = state;
    if (!load_has_ended(load))
        return invalid("this load has not ended");
    text_copy(load->reason, sizeof load->reason, text_of(json, "detail"));
    for (size_t i = 0; i < json_array_size(checks); i++) {
        json_t *check = json_array_get(checks, i);
        if (strcmp(text_of(check, "name"), LOAD_PACE_CHECK) == 0 &&
            !json_is_true(json_object_get(check, "passed")))
            text_copy(load->missed_pace, sizeof load->missed_pace, text_of(check, "text"));
    }
    bool sound = true;
    read_figures(json, load, &sound);
    return sound || invalid("a figure of this report is missing or wrong");
}
