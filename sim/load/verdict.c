#include "sim/load/verdict.h"

#include <stdarg.h>
#include <stdio.h>

#include "lib/base/text.h"

static uint64_t count_not_started(const struct load *load)
{
    const struct load_plan *plan = &load->plan;
    if (!plan->duration)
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
void load_judge_pace(struct load *load)
{
    if (load->state != LOAD_DONE || !load->plan.rate || !load->started)
        return;
    unsigned long long missed = load->not_started = count_not_started(load);
    usec planned = load_planned_start(&load->plan, load->started);
    usec lag = load->last_start - load->began - planned;
    usec tolerance = MAX(planned / 10, SECONDS(1));
    char why[160];
    explain_shortage(load, (double)(planned + lag) / (double)MAX(planned, 1), why, sizeof why);
    if (missed)
        snprintf(load->missed_pace, LOAD_CHECK_TEXT, "%llu of %llu flows never started: %s", missed,
                 missed + load->started, why);
    else if (load->shortage && lag > tolerance)
        snprintf(load->missed_pace, LOAD_CHECK_TEXT, "the last flow started %.1f s late: %s",
                 (double)lag / 1e6, why);
}

PRINTF(4, 5)
static void check(struct load_verdict *verdict, const char *name, bool passed, const char *format,
                  ...)
{
    struct load_check *added = &verdict->checks[verdict->count++];
    text_copy(added->name, sizeof added->name, name);
    added->passed = passed;
    verdict->passed &= passed;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(added->text, sizeof added->text, format, arguments);
    va_end(arguments);
}

static void check_latencies(const struct load *load, struct load_verdict *verdict)
{
    usec limit = load->plan.thresholds.max_p99;
    for (size_t i = 0; limit && i < LOAD_PROCEDURE_COUNT; i++) {
        const struct histogram *latency = &load->tallies[i].latency;
        usec p99 = histogram_percentile(latency, 99);
        char name[sizeof verdict->checks->name];
        snprintf(name, sizeof name, "max-p99 %s", load_procedure_name(i));
        if (latency->count)
            check(verdict, name, p99 <= limit, "the p99 of %s is %.3f ms, %s %g ms",
                  load_procedure_name(i), (double)p99 / 1e3, p99 <= limit ? "within" : "above",
                  (double)limit / 1e3);
    }
}

static void check_failures(const struct load *load, struct load_verdict *verdict)
{
    const struct load_thresholds *limit = &load->plan.thresholds;
    unsigned long long procedures = 0, failures = 0;
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++) {
        procedures += load->tallies[i].count;
        failures += tally_failures(&load->tallies[i]);
    }
    unsigned long long allowed =
        MAX(limit->max_failures, (uint64_t)(limit->max_failure_percent * (double)procedures / 100));
    char remark[176] = "";
    if (failures <= allowed)
        snprintf(remark, sizeof remark, ", and %llu may", allowed);
    else if (load->lost_associations)
        snprintf(remark, sizeof remark,
                 ". Its eNBs, from id %u on, lost %u associations: either an MME went down, or "
                 "another eNB has the same id. Then choose another first eNB",
                 load_first_enb(&load->plan), load->lost_associations);
    check(verdict, "max-failures", failures <= allowed, "%llu of %llu procedures failed%s",
          failures, procedures, remark);
}

static void check_rate(const struct load *load, struct load_verdict *verdict)
{
    uint32_t min_rate = load->plan.thresholds.min_rate;
    bool is_enough = load_rate(load) >= min_rate;
    if (min_rate)
        check(verdict, "min-rate", is_enough, "the rate is %.1f flows a second, %s %u",
              load_rate(load), is_enough ? "not below" : "below", min_rate);
    else if (load->missed_pace[0])
        check(verdict, LOAD_PACE_CHECK, false, "%s", load->missed_pace);
    else if (load->plan.rate && load->state == LOAD_DONE)
        check(verdict, LOAD_PACE_CHECK, true, "flows started as planned, at %u a second",
              load->plan.rate);
}

void load_judge(const struct load *load, struct load_verdict *verdict)
{
    *verdict = (struct load_verdict){.passed = load->state == LOAD_DONE};
    check_latencies(load, verdict);
    check_failures(load, verdict);
    check_rate(load, verdict);
}
