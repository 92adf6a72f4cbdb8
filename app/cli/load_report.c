#include "app/cli/load_report.h"

#include <inttypes.h>

static double in_ms(usec duration)
{
    return (double)duration / 1e3;
}

static void write_counts(FILE *out, const struct load *load)
{
    const struct series *series = &load->series;
    fprintf(out, "%4" PRId64 " s  %" PRIu64, load_elapsed(load) / SECONDS(1),
            load->succeeded + load->failed);
    if (load->plan.rounds)
        fprintf(out, " of %" PRIu64, (uint64_t)load->ues * load->plan.rounds);
    fprintf(out, " flows, %" PRIu64 " failed", load->failed);
    if (series->count) {
        const struct load_second *last = series_at(series, series->count - 1);
        fprintf(out, ", %u/s, p99 %.1f ms", last->flows, in_ms(last->p99));
    }
}

void load_write_progress(FILE *out, const struct load *load)
{
    fputs("\r\033[K", out);
    if (load && load->state == LOAD_CONNECTING)
        fprintf(out, "%u of %u eNBs are set up", load->enbs_ready, load->plan.enbs);
    else if (load)
        write_counts(out, load);
    fflush(out);
}

static void write_plan(FILE *out, const struct load *load)
{
    const struct load_plan *plan = &load->plan;
    char mix[LOAD_MIX_TEXT], imsi[IMSI_TEXT];
    fprintf(out, "%s: %u UE%s from %s on %u eNB%s, ", load_mix_format(&plan->mix, mix), load->ues,
            load->ues == 1 ? "" : "s", imsi_format(load_first_imsi(plan), imsi), plan->enbs,
            plan->enbs == 1 ? "" : "s");
    if (plan->rate)
        fprintf(out, "%u flows a second\n", plan->rate);
    else
        fprintf(out, "%u at a time\n", plan->window);
}

static void write_row(FILE *out, const char *name, const struct tally *tally)
{
    const struct histogram *latency = &tally->latency;
    fprintf(out, "%-26s", name);
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        fprintf(out, " %9" PRIu64, tally->results[result]);
    if (latency->count)
        fprintf(out, " %8.2f %8.2f %8.2f", in_ms(histogram_percentile(latency, 50)),
                in_ms(histogram_percentile(latency, 99)), in_ms(latency->max));
    fputc('\n', out);
    for (size_t i = 0; i < tally->kind_count; i++) {
        const struct failure_kind *kind = &tally->kinds[i];
        fprintf(out, "  %" PRIu64 " %s", kind->count, result_name(kind->result));
        if (kind->cause.layer != CAUSE_NONE)
            fprintf(out, ", %s cause %u %s", cause_layer_name(kind->cause.layer), kind->cause.code,
                    cause_name(kind->cause));
        fprintf(out, "%s%s\n", kind->detail[0] ? ": " : "", kind->detail);
    }
}

static void write_table(FILE *out, const struct load *load)
{
    fprintf(out, "\n%-26s", "procedure");
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        fprintf(out, " %9s", result_name(result));
    fprintf(out, " %8s %8s %8s\n", "p50 ms", "p99 ms", "max ms");
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++)
        if (load->tallies[i].count)
            write_row(out, load_procedure_name(i), &load->tallies[i]);
    fprintf(out, "\n%" PRIu64 " of %" PRIu64 " flows succeeded in %.2f s: %.0f a second\n",
            load->succeeded, load->started, in_ms(load_elapsed(load)) / 1e3, load_rate(load));
    if (load_not_started(load))
        fprintf(out, "%" PRIu64 " more were planned, and never started\n", load_not_started(load));
}

void load_write_report(FILE *out, const struct load *load)
{
    struct load_verdict verdict;
    load_judge(load, &verdict);
    write_plan(out, load);
    if (load->started)
        write_table(out, load);
    if (load->state == LOAD_STOPPED)
        fputs("Interrupted\n", out);
    if (load->state == LOAD_FAILED)
        fprintf(out, "Failed: %s\n", load->reason);
    for (size_t i = 0; i < verdict.count; i++)
        fprintf(out, "Failed: %s\n", verdict.violations[i]);
    if (verdict.passed)
        fputs("Passed\n", out);
}
