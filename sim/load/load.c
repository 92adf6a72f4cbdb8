/* The list of loads, and their totals and verdicts. */
#include "sim/load/generator.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define STOP_GRACE SECONDS(1)

const char *load_state_name(enum load_state state)
{
    static const char *const names[] = {"connecting", "running", "done", "stopped", "failed"};
    return names[state];
}

void loads_init(struct loads *loads, struct sim *sim, const struct load_hooks *hooks)
{
    *loads = (struct loads){.sim = sim, .hooks = *hooks};
    list_init(&loads->all);
}

void loads_clear(struct loads *loads)
{
    if (!loads->count)
        return;
    LIST_EACH(struct load, load, &loads->all, node)
        load_remove(load);
}

usec loads_work(struct loads *loads)
{
    usec soonest = NEVER;
    LIST_EACH(struct load, load, &loads->all, node) {
        usec pause = load_has_ended(load) ? NEVER : generator_work(load);
        soonest = MIN(soonest, pause);
    }
    return soonest;
}

static bool check_ues_are_free(const struct loads *loads, const struct load_plan *plan,
                               struct error *error)
{
    imsi_t first = load_first_imsi(plan);
    LIST_EACH(struct load, other, &loads->all, node) {
        imsi_t others = load_first_imsi(&other->plan);
        if (!load_has_ended(other) && first < others + other->ues &&
            others < first + load_ue_count(plan))
            return refuse_at(error, ERROR_CONFLICT, "/imsi",
                             "load %llu is using some of these UEs: stop it, or take other IMSIs",
                             (unsigned long long)other->id);
    }
    return true;
}

static bool make_room(struct loads *loads, struct error *error)
{
    LIST_EACH(struct load, load, &loads->all, node)
        if (loads->count >= LOADS_KEPT && load_has_ended(load))
            load_remove(load);
    return loads->count < LOADS_KEPT ||
           refuse(error, ERROR_CONFLICT, "%d loads are running already", LOADS_KEPT);
}

struct load *loads_start(struct loads *loads, const struct load_plan *plan, struct error *error)
{
    struct load_plan complete = *plan;
    if (!load_plan_complete(&complete, error) || !check_ues_are_free(loads, &complete, error) ||
        !make_room(loads, error))
        return NULL;
    struct load *load = calloc(1, sizeof *load);
    if (load) {
        load->loads = loads;
        load->plan = complete;
    }
    if (!load || !generator_open(load)) {
        free(load);
        (void)out_of_memory(error);
        return NULL;
    }
    load->id = ++loads->last_id;
    list_append(&loads->all, &load->node);
    loads->count++;
    loads->hooks.wake(loads->hooks.context);
    return load;
}

struct load *loads_find(const struct loads *loads, uint64_t id)
{
    LIST_EACH(struct load, load, &loads->all, node)
        if (load->id == id)
            return load;
    return NULL;
}

void load_stop(struct load *load)
{
    if (load->stop_by == NEVER)
        load->stop_by = load_now(load) + STOP_GRACE;
    load->loads->hooks.wake(load->loads->hooks.context);
}

void load_remove(struct load *load)
{
    if (!load_has_ended(load))
        generator_end(load, LOAD_STOPPED);
    load->loads->count--;
    list_remove(&load->node);
    free(load);
}

usec load_elapsed(const struct load *load)
{
    if (load->state == LOAD_CONNECTING)
        return 0;
    return (load_has_ended(load) ? load->ended : load_now(load)) - load->began;
}

double load_rate(const struct load *load)
{
    usec elapsed = load_elapsed(load);
    return elapsed ? (double)load->succeeded * SECONDS(1) / (double)elapsed : 0;
}

uint64_t load_not_started(const struct load *load)
{
    const struct load_plan *plan = &load->plan;
    if (load->state != LOAD_DONE || !plan->rate || !plan->duration)
        return 0;
    /* Searches for the first flow that is planned after the duration. */
    uint64_t low = load->started, high = (plan->duration / SECONDS(1) + 1) * (uint64_t)plan->rate;
    for (high = MIN(high, load_flows_max(load)); low < high;) {
        uint64_t middle = low + (high - low) / 2;
        if (load_planned_start(plan, middle) < plan->duration)
            low = middle + 1;
        else
            high = middle;
    }
    return low - load->started;
}

uint64_t load_failures(const struct load *load)
{
    uint64_t failures = 0;
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++)
        failures += tally_failures(&load->tallies[i]);
    return failures;
}

PRINTF(2, 3) static void violate(struct load_verdict *verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(verdict->violations[verdict->count++], sizeof *verdict->violations, format,
              arguments);
    va_end(arguments);
}

/* `stretch` is how many times as long as planned the flows took to start. */
static void explain_shortage(const struct load *load, double stretch, char *text, size_t room)
{
    bool of_ues = load->shortage == LOAD_SHORT_OF_UES;
    uint32_t had = of_ues ? load->ues : load->plan.window;
    if (load->shortage == LOAD_SHORT_OF_NOTHING)
        snprintf(text, room, "the generator did not keep up. Lower the rate, or use shards");
    else
        snprintf(text, room, "%s. Raise %s from %u to at least %.0f, or lower the rate%s",
                 of_ues ? "every UE was busy" : "the window was full",
                 of_ues ? "ues" : "the window", had, had * stretch + 1,
                 load->paused_until ? " or the hold" : ". Latencies include that wait");
}

/* A load that was not offered at its rate says nothing about the MME at that rate. */
static void judge_pace(const struct load *load, struct load_verdict *verdict)
{
    if (load->state != LOAD_DONE || !load->plan.rate || !load->started)
        return;
    unsigned long long missed = load_not_started(load);
    usec planned = load_planned_start(&load->plan, load->started);
    usec lag = load->last_start - load->began - planned;
    usec tolerance = MAX(planned / 10, SECONDS(1));
    char why[160];
    explain_shortage(load, (double)(planned + lag) / (double)MAX(planned, 1), why, sizeof why);
    if (missed)
        violate(verdict, "%llu of %llu flows never started: %s", missed, missed + load->started,
                why);
    else if (load->shortage && lag > tolerance)
        violate(verdict, "the last flow started %.1f s late: %s", (double)lag / 1e6, why);
}

void load_judge(const struct load *load, struct load_verdict *verdict)
{
    const struct load_thresholds *limit = &load->plan.thresholds;
    unsigned long long procedures = 0, failures = load_failures(load);
    verdict->count = 0;
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++) {
        usec p99 = histogram_percentile(&load->tallies[i].latency, 99);
        procedures += load->tallies[i].count;
        if (limit->max_p99 && p99 > limit->max_p99)
            violate(verdict, "the p99 of %s is %.3f ms, above %g ms", load_procedure_name(i),
                    (double)p99 / 1e3, (double)limit->max_p99 / 1e3);
    }
    if (failures > limit->max_failures &&
        100 * (double)failures > limit->max_failure_percent * (double)procedures)
        violate(verdict, "%llu of %llu procedures failed", failures, procedures);
    if (!limit->min_rate) /* which would say what rate is enough */
        judge_pace(load, verdict);
    if (load_rate(load) < limit->min_rate)
        violate(verdict, "the rate is %.1f flows a second, below %u", load_rate(load),
                limit->min_rate);
    verdict->passed = load->state == LOAD_DONE && !verdict->count;
}
