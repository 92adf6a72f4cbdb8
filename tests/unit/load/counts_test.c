#include "sim/load/plan.h"
#include "sim/load/series.h"
#include "tests/unit/unit.h"

TEST(a_percentile_is_never_low_and_little_high)
{
    for (usec value = 0; value < HOURS(1); value += 1 + value / 7) {
        struct histogram histogram = {0};
        histogram_add(&histogram, value);
        histogram_add(&histogram, HOURS(2));
        ck_assert_int_ge(histogram_percentile(&histogram, 50), value);
        ck_assert_int_le(histogram_percentile(&histogram, 50), value + value / 64);
        ck_assert_int_eq(histogram_percentile(&histogram, 99), HOURS(2));
    }
}

TEST(percentiles_go_by_nearest_rank)
{
    struct histogram histogram = {0};
    ck_assert_int_eq(histogram_percentile(&histogram, 99), 0);
    for (usec value = 1; value <= 100; value++)
        histogram_add(&histogram, value);
    ck_assert_int_eq(histogram_percentile(&histogram, 50), 50);
    ck_assert_int_eq(histogram_percentile(&histogram, 99), 99);
}

TEST(failures_beyond_the_listed_kinds_still_count)
{
    static struct tally tally;
    for (int i = 0; i < 60; i++)
        tally_add(&tally, REJECTED(emm_cause(i % 20)), 5);
    ck_assert_uint_eq(tally_failures(&tally), 60);
    ck_assert_uint_eq(tally.kind_count, FAILURE_KINDS_MAX);
    ck_assert_uint_eq(tally.kinds[7].count, 3);
    ck_assert_uint_eq(tally.latency.count, 0);
}

TEST(a_series_keeps_its_latest_seconds)
{
    static struct series series;
    for (usec second = 0; second < SERIES_KEPT + 10; second++) {
        series_add(&series, RESULT_SUCCESS, second);
        series_advance(&series, SECONDS(second + 1));
    }
    ck_assert_uint_eq(series_first(&series), 10);
    ck_assert_int_eq(series_at(&series, 10)->latency.max, 10);
    ck_assert_int_eq(series_at(&series, SERIES_KEPT + 9)->latency.max, SERIES_KEPT + 9);
}

TEST(a_ramp_is_linear)
{
    struct load_plan plan = {.rate = 1000, .ramp = SECONDS(10)};
    ck_assert_int_eq(load_planned_start(&plan, 0), 0);
    ck_assert_int_eq(load_planned_start(&plan, 1250), SECONDS(5));
    ck_assert_int_eq(load_planned_start(&plan, 5000), SECONDS(10));
    ck_assert_int_eq(load_planned_start(&plan, 6000), SECONDS(11));
}

TEST(shards_cover_the_range_once)
{
    struct load_plan plan = {.imsi = 100, .ues = 4000000003, .enbs = 10, .first_enb = 1};
    imsi_t next = plan.imsi;
    for (uint32_t index = 0; index < 7; index++) {
        plan.shard = (struct load_shard){index, 7};
        ck_assert_uint_eq(load_first_imsi(&plan), next);
        ck_assert_uint_eq(load_first_enb(&plan), 1 + 10 * index);
        next += load_ue_count(&plan);
    }
    ck_assert_uint_eq(next, plan.imsi + plan.ues);
}

TEST(a_mix_reads_back)
{
    static const char *const bad[] = {"", "tau,", "tau=", "tau=-1", "tau,tau", "TAU"};
    struct load_mix mix;
    char text[LOAD_MIX_TEXT];
    ck_assert(load_mix_parse("tau,attach:3", &mix));
    ck_assert_str_eq(load_mix_format(&mix, text), "attach=3,tau=1");
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!load_mix_parse(bad[i], &mix), "%s", bad[i]);
}
