#include <math.h>

#include "control/trace/event_json.h"
#include "lib/json/values.h"
#include "rest/sim/loads.h"
#include "rest/sim/sim.h"
#include "sim/load/verdict.h"

/* A flow's name, a mix as on the command line, or an object of weights. */
static bool read_mix(const struct field *field UNUSED, json_t *json, void *value,
                     const struct reading *reading, struct error *error)
{
    static const struct field weights[] = {
#define X(id, name)                                                                                \
    {FIELD_AS(name, struct load_mix, weights[LOAD_##id], integer), .max = LOAD_WEIGHT_MAX},
        LOAD_FLOWS(X)
#undef X
            {0},
    };
    *(struct load_mix *)value = (struct load_mix){0};
    if (json_is_object(json))
        return fields_read(weights, json, value, reading, error);
#define X(id, name) " " name ","
    return (json_is_string(json) && load_mix_parse(json_string_value(json), value)) ||
           invalid("give one of" LOAD_FLOWS(X) " or weights such as {\"attach\": 3, \"tau\": 1}");
#undef X
}

static json_t *write_mix(const struct field *field UNUSED, const void *value)
{
    char text[LOAD_MIX_TEXT];
    return json_string(load_mix_format(value, text));
}

static bool read_shard(const struct field *field UNUSED, json_t *json, void *value,
                       const struct reading *reading UNUSED, struct error *error)
{
    return (json_is_string(json) && load_shard_parse(json_string_value(json), value)) ||
           invalid("give \"I/N\" with I from 0 to N - 1, such as \"0/4\"");
}

static json_t *write_shard(const struct field *field UNUSED, const void *value)
{
    const struct load_shard *shard = value;
    return json_sprintf("%u/%u", shard->index, shard->count);
}

static bool read_ue(const struct field *field UNUSED, json_t *json, void *value,
                    const struct reading *reading UNUSED, struct error *error)
{
    static const char *const keys[] = {"algorithm", "k", "op", "opc", "top", "topc"};
    static const char *const personal[] = {"imsi",    "enb",  "sqn", "guti", "fail_deliveries",
                                           "by_imsi", "force"};
    struct load_plan *plan = CONTAINER_OF(value, struct load_plan, ue);
    struct ue_draft draft = {.is = plan->ue};
    if (!sim_ue_read(json, &draft, error))
        return false;
    for (size_t i = 0; i < COUNT_OF(personal); i++)
        if (json_object_get(json, personal[i]))
            return invalid("this is for one UE, and not for all of a load") ||
                   fault_at_key(error, personal[i]);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        plan->has_keys |= json_object_get(json, keys[i]) != NULL;
    plan->ue = draft.is;
    return true;
}

static bool read_span(const struct field *field, json_t *json, void *value,
                      const struct reading *reading, struct error *error)
{
    return kind_duration.read(field, json, value, reading, error);
}

static json_t *write_span(const struct field *field UNUSED, const void *value)
{
    return *(const usec *)value ? duration_json(*(const usec *)value) : json_null();
}

static const struct kind kind_mix = {read_mix, write_mix}, kind_shard = {read_shard, write_shard},
                         kind_ue = {read_ue, NULL}, kind_span = {read_span, write_span};

#define THIS struct load_thresholds
static const struct field threshold_fields[] = {
    {FIELD(THIS, max_failures, integer), .max = INT64_MAX},
    {FIELD(THIS, max_failure_percent, real), .max = 100},
    {FIELD(THIS, max_p99, span), .min = 1, NULL_IS(0)},
    {FIELD(THIS, min_rate, integer), NULL_IS(0)},
    {0},
};
#undef THIS

#define THIS struct load_plan
static const struct field plan_fields[] = {
    {FIELD(THIS, imsi, imsi)},
    {FIELD(THIS, ues, integer), .min = 1},
    {FIELD(THIS, shard, shard)},
    {FIELD(THIS, enbs, integer), .min = 1, .max = LOAD_ENBS_MAX},
    {FIELD(THIS, first_enb, integer)},
    {FIELD_AS("flow", THIS, mix, mix)},
    {FIELD(THIS, s1_handover, boolean)},
    {FIELD(THIS, switch_off, boolean)},
    {FIELD(THIS, rate, integer), .max = LOAD_RATE_MAX, NULL_IS(0)},
    {FIELD(THIS, ramp, span), NULL_IS(0)},
    {FIELD(THIS, window, integer), .min = 1, .max = LOAD_WINDOW_MAX},
    {FIELD(THIS, rounds, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, duration, span), .min = MILLISECONDS(1), NULL_IS(0)},
    {FIELD(THIS, hold, span), NULL_IS(0)},
    {FIELD(THIS, patience, duration), .min = MILLISECONDS(1)},
    {FIELD(THIS, thresholds, object), .members = threshold_fields},
    {FIELD(THIS, ue, ue), .secret = true},
    {0},
};
#undef THIS

bool load_plan_read(json_t *json, struct load_plan *plan, struct error *error)
{
    return fields_read(plan_fields, json, plan, NULL, error);
}

static json_t *latency_json(bool any, struct latency latency)
{
    if (!any)
        return json_null();
    return json_pack("{so so so so so so}", "p50", milliseconds_json(latency.p50), "p90",
                     milliseconds_json(latency.p90), "p95", milliseconds_json(latency.p95), "p99",
                     milliseconds_json(latency.p99), "max", milliseconds_json(latency.max), "mean",
                     milliseconds_json(latency.mean));
}

static json_t *histogram_json(const struct histogram *histogram)
{
    json_t *counts = json_object();
    for (size_t i = 0; i < HISTOGRAM_BUCKETS; i++) {
        char top[24];
        if (!histogram->buckets[i])
            continue;
        snprintf(top, sizeof top, "%lld", (long long)histogram_top(i));
        counts = json_with(counts, top, json_integer((json_int_t)histogram->buckets[i]));
    }
    return counts;
}

json_t *tally_json(const struct tally *tally)
{
    const struct histogram *latency = &tally->latency;
    json_t *results = json_object(), *failures = json_array();
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        results = json_with(results, result_name(result),
                            json_integer((json_int_t)tally->results[result]));
    for (const struct failure_kind *kind = tally->kinds; kind < tally->kinds + tally->kind_count;
         kind++)
        failures = json_appended(
            failures, json_pack("{ss so so sI}", "result", result_name(kind->result), "cause",
                                cause_json(kind->cause), "detail", text_json(kind->detail), "count",
                                (json_int_t)kind->count));
    return json_pack("{sI so so so}", "count", (json_int_t)tally->count, "results", results,
                     "failures", failures, "latency_ms",
                     latency_json(latency->count, histogram_summary(latency)));
}

static json_t *series_json(const struct series *series, uint64_t from)
{
    json_t *seconds = json_array();
    for (uint64_t i = MAX(from, series_first(series)); i < series->count; i++) {
        const struct load_second *second = series_at(series, i);
        seconds = json_appended(
            seconds,
            json_pack("{sI si si si so}", "second", (json_int_t)i, "flows", second->flows,
                      "procedures", second->procedures, "failures", second->failures, "latency_ms",
                      latency_json(second->procedures > second->failures, second->latency)));
    }
    return seconds;
}

static json_t *verdict_json(const struct load *load)
{
    struct load_verdict verdict = {0};
    json_t *violations = json_array(), *checks = json_array();
    if (load_has_ended(load))
        load_judge(load, &verdict);
    for (size_t i = 0; i < verdict.count; i++) {
        const struct load_check *check = &verdict.checks[i];
        checks = json_appended(checks, json_pack("{ss sb ss}", "name", check->name, "passed",
                                                 check->passed, "text", check->text));
        if (!check->passed)
            violations = json_appended(violations, json_string(check->text));
    }
    return json_pack("{so so so so}", "passed",
                     load_has_ended(load) ? json_boolean(verdict.passed) : json_null(), "detail",
                     text_json(load->reason), "violations", violations, "checks", checks);
}

static json_t *flows_json(const struct load *load)
{
    json_int_t planned = (json_int_t)load->ues * load->plan.rounds;
    return json_pack("{so sI sI sI sI sI}", "planned",
                     planned ? json_integer(planned) : json_null(), "started",
                     (json_int_t)load->started, "succeeded", (json_int_t)load->succeeded, "failed",
                     (json_int_t)load->failed, "pending",
                     (json_int_t)(load->started - load->succeeded - load->failed), "not_started",
                     (json_int_t)load->not_started);
}

json_t *load_json(const struct load *load, uint64_t from)
{
    json_t *procedures = json_object();
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++)
        if (load->tallies[i].count)
            procedures = json_with(procedures, load_procedure_name(i),
                                   json_with(tally_json(&load->tallies[i]), "histogram_us",
                                             histogram_json(&load->tallies[i].latency)));
    json_t *head =
        json_pack("{sI ss}", "id", (json_int_t)load->id, "state", load_state_name(load->state));
    return json_joined(
        json_joined(head, verdict_json(load)),
        json_pack("{so sI so sf so si so so}", "plan", fields_write(plan_fields, &load->plan),
                  "start_unix_us", (json_int_t)load->start_time, "duration_ms",
                  milliseconds_json(load_elapsed(load)), "rate", round(10 * load_rate(load)) / 10,
                  "flows", flows_json(load), "lost_associations", load->lost_associations,
                  "procedures", procedures, "series", series_json(&load->series, from)));
}
