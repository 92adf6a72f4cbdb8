/* Loads against the real MME, in virtual time. */
#include "sim/load/verdict.h"
#include "tests/unit/sim/field.h"

static struct field field;
static struct loads loads;
static struct load_plan plan;

static usec now(void *context UNUSED)
{
    return control_now(&field.control);
}

static void wake(void *context UNUSED)
{
}

static void ended(void *context UNUSED, const struct load *load UNUSED)
{
}

static const struct credentials *keys(void *context UNUSED, imsi_t imsi UNUSED)
{
    return NULL;
}

static void open_rig(const char *flow, uint32_t ues)
{
    field_open(&field, 1, 1);
    loads_init(&loads, field.sim, &(struct load_hooks){NULL, now, wake, ended, keys});
    load_plan_defaults(&plan);
    ck_assert(load_mix_parse(flow, &plan.mix));
    plan.ues = ues;
}

static void close_rig(void)
{
    loads_clear(&loads);
    field_close(&field);
}

/* Every exchange is over at once, and then the generator rests for a millisecond. */
static void tick(void)
{
    loads_work(&loads);
    field_run(&field);
    field_wait(&field, MILLISECONDS(1));
}

static struct load *start(void)
{
    struct load *load = loads_start(&loads, &plan, NULL);
    while (load->state == LOAD_CONNECTING)
        tick();
    return load;
}

static struct load *finish(struct load *load)
{
    while (!load_has_ended(load))
        tick();
    return load;
}

TEST(a_stall_counts_against_every_flow_that_it_delays)
{
    open_rig("attach", 100);
    plan.rate = 100;
    struct load *load = start();
    field_wait(&field, SECONDS(2));
    const struct histogram *latency = &finish(load)->tallies[LOAD_DO_ATTACH].latency;
    ck_assert_uint_eq(latency->count, 100);
    ck_assert_int_eq(latency->max, MILLISECONDS(2001));
    ck_assert_int_ge(histogram_percentile(latency, 50), MILLISECONDS(1500));
    close_rig();
}

TEST(the_series_shows_the_ramp)
{
    static const uint32_t flows[] = {25, 75, 100};
    open_rig("attach", 10);
    plan.rate = 100;
    plan.ramp = SECONDS(2);
    plan.duration = SECONDS(3);
    const struct load *load = finish(start());
    for (size_t second = 0; second < COUNT_OF(flows); second++)
        ck_assert_uint_eq(series_at(&load->series, second)->flows, flows[second]);
    close_rig();
}

/* Each flow pauses twice, so ten at a time make about 50 a second. */
static const struct {
    uint32_t ues, window, rounds;
    usec duration;
    const char *violation;
} shortages[] = {
    {10, 0, 0, SECONDS(2), "of 2000 flows never started: every UE was busy. Raise ues from 10"},
    {400, 10, 0, SECONDS(2), "never started: the window was full. Raise the window from 10"},
    {10, 0, 10, 0, "s late: every UE was busy"},
    {300, 0, 0, SECONDS(1), NULL},
};

TEST_ROWS(a_load_below_its_rate_fails_and_does_not_blame_the_mme, COUNT_OF(shortages))
{
    open_rig("attach-detach", shortages[_i].ues);
    plan.rate = 1000;
    plan.hold = MILLISECONDS(100);
    plan.window = shortages[_i].window;
    plan.rounds = shortages[_i].rounds;
    plan.duration = shortages[_i].duration;
    plan.thresholds.max_p99 = MILLISECONDS(20);
    const struct load *load = finish(start());
    struct load_verdict verdict;
    load_judge(load, &verdict);
    const char *violation = shortages[_i].violation;
    const struct load_check *pace = &verdict.checks[verdict.count - 1];
    for (size_t i = 0; i < verdict.count; i++)
        ck_assert_msg(verdict.checks[i].passed == (!violation || &verdict.checks[i] != pace), "%s",
                      verdict.checks[i].text);
    ck_assert_msg(!violation || strstr(pace->text, violation), "%s", pace->text);
    if (plan.duration)
        ck_assert_uint_eq(load->started + load->not_started, plan.duration / MILLISECONDS(1));
    close_rig();
}

TEST(a_hold_is_neither_latency_nor_silence)
{
    open_rig("attach-detach", 5);
    plan.hold = SECONDS(1);
    plan.patience = MILLISECONDS(100);
    const struct load *load = finish(start());
    ck_assert_int_eq(load->state, LOAD_DONE);
    ck_assert_int_ge(load_elapsed(load), SECONDS(1));
    ck_assert_uint_eq(load->tallies[LOAD_DO_DETACH].latency.count, 5);
    ck_assert_int_le(load->tallies[LOAD_DO_DETACH].latency.max, MILLISECONDS(1));
    close_rig();
}

TEST(the_window_bounds_what_is_under_way_and_timeouts_are_no_answer)
{
    open_rig("attach", 1000);
    plan.window = 7;
    plan.patience = SECONDS(20);
    field_drop(&field, SIDE_MME, "attach-request");
    const struct load *load = finish(start());
    ck_assert_int_eq(load->state, LOAD_FAILED);
    ck_assert_uint_eq(load->started, 14);
    ck_assert_uint_eq(load->tallies[LOAD_DO_ATTACH].results[RESULT_TIMEOUT], 14);
    close_rig();
}

TEST(a_load_outlives_its_ues_and_enbs)
{
    open_rig("attach-bearer-detach,idle-service,tau,handover", 40);
    plan.rounds = 5;
    struct load *load = start();
    for (int i = 0; !load_has_ended(load); i++) {
        loads_work(&loads);
        field_step(&field, 50);
        if (i == 3)
            sim_forget_ues(field.sim, &(uint32_t){0}, 20);
        if (i == 9)
            sim_remove_enb(sim_find_enb(field.sim, 2));
        field_wait(&field, MILLISECONDS(10));
    }
    ck_assert_int_eq(load->state, LOAD_DONE);
    ck_assert(load->failed && load->succeeded && load->failed + load->succeeded == 200);
    close_rig();
}

TEST(a_removed_load_leaves_its_procedures_alone)
{
    open_rig("attach", 10);
    struct load *load = start();
    loads_work(&loads);
    load_remove(load);
    field_run(&field);
    ck_assert_uint_eq(field.sim->registered, 10);
    close_rig();
}

TEST(the_oldest_ended_load_makes_room)
{
    open_rig("attach", 1);
    for (int i = 0; i <= LOADS_KEPT; i++)
        finish(start());
    ck_assert(!loads_find(&loads, 1) && loads_find(&loads, 2));
    close_rig();
}
