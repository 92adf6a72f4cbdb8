#include "control/trace/metrics.h"

#include <stdlib.h>

#include "control/procedure.h"
#include "tests/unit/unit.h"

static bool shows(const struct metrics *metrics, const char *line)
{
    char *text;
    size_t size;
    FILE *out = open_memstream(&text, &size);
    metrics_write(metrics, out);
    fclose(out);
    bool found = strstr(text, line);
    free(text);
    return found;
}

static void end_attach(struct metrics *metrics, enum result result, uint32_t duration)
{
    metrics_count(metrics, &(struct event){.type = EVENT_PROCEDURE,
                                           .name = procedure_type_name(PROCEDURE_ATTACH),
                                           .procedure = {1, duration, result}});
}

#define BUCKET "mmemu_procedure_duration_seconds_bucket{side=\"mme\",type=\"attach\",le="

TEST(buckets_are_cumulative_and_hold_only_successes)
{
    struct metrics *metrics = metrics_new();
    end_attach(metrics, RESULT_SUCCESS, 1000);
    end_attach(metrics, RESULT_SUCCESS, 1001);
    end_attach(metrics, RESULT_SUCCESS, 70000000);
    end_attach(metrics, RESULT_TIMEOUT, 10);
    ck_assert(shows(metrics, BUCKET "\"0.0005\"} 0\n"));
    ck_assert(shows(metrics, BUCKET "\"0.001\"} 1\n"));
    ck_assert(shows(metrics, BUCKET "\"60\"} 2\n"));
    ck_assert(shows(metrics, BUCKET "\"+Inf\"} 3\n"));
    ck_assert(shows(metrics, "_sum{side=\"mme\",type=\"attach\"} 70.002001\n"));
    ck_assert(shows(metrics, "_total{side=\"mme\",type=\"attach\",result=\"timeout\"} 1\n"));
    metrics_reset(metrics);
    ck_assert(!shows(metrics, "attach"));
    metrics_free(metrics);
}

TEST(equal_names_at_different_addresses_are_one_series)
{
    static const char one[] = "t3485", other[] = "t3485";
    struct metrics *metrics = metrics_new();
    metrics_count(metrics, &(struct event){.type = EVENT_TIMER, .name = one});
    metrics_count(metrics, &(struct event){.type = EVENT_TIMER, .name = other});
    metrics_count(metrics, &(struct event){.type = EVENT_TIMER, .name = one, .side = SIDE_SIM});
    ck_assert(shows(metrics, "mmemu_timer_expiries_total{side=\"mme\",timer=\"t3485\"} 2\n"));
    ck_assert(shows(metrics, "mmemu_timer_expiries_total{side=\"sim\",timer=\"t3485\"} 1\n"));
    metrics_free(metrics);
}
