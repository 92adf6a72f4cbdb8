#include <inttypes.h>

#include "app/report/load.h"
#include "lib/base/text.h"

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
        fprintf(out, ", %u/s, p99 %.1f ms", last->flows, in_ms(last->latency.p99));
    }
}

void load_write_progress(FILE *out, const char *prefix, const struct load *load)
{
    fprintf(out, "\r\033[K%s", load ? prefix : "");
    if (load && load->state == LOAD_CONNECTING)
        fprintf(out, "%u of %u eNBs are set up", load->enbs_ready, load->plan.enbs);
    else if (load)
        write_counts(out, load);
    fflush(out);
}

void load_write_plan(FILE *out, const struct load *load)
{
    const struct load_plan *plan = &load->plan;
    char mix[LOAD_MIX_TEXT], imsi[IMSI_TEXT];
    fprintf(out, "%s: %u UE%s from %s on %u eNB%s, ", load_mix_format(&plan->mix, mix), load->ues,
            load->ues == 1 ? "" : "s", imsi_format(load_imsi(plan, 0), imsi), plan->enbs,
            plan->enbs == 1 ? "" : "s");
    if (plan->rate)
        fprintf(out, "%u flows a second\n", plan->rate);
    else
        fprintf(out, "%u at a time\n", plan->window);
}

char *load_failure_text(const struct failure_kind *kind, char text[LOAD_CHECK_TEXT])
{
    char cause[96] = "";
    if (kind->cause.layer != CAUSE_NONE)
        snprintf(cause, sizeof cause, ", %s cause %u %s", cause_layer_name(kind->cause.layer),
                 kind->cause.code, cause_name(kind->cause));
    snprintf(text, LOAD_CHECK_TEXT, "%" PRIu64 " %s%s%s%s", kind->count, result_name(kind->result),
             cause, kind->detail[0] ? ": " : "", kind->detail);
    return text;
}

static void write_row(FILE *out, const char *name, const struct tally *tally)
{
    struct latency latency = histogram_summary(&tally->latency);
    fprintf(out, "%-26s", name);
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        fprintf(out, " %9" PRIu64, tally->results[result]);
    if (tally->latency.count)
        fprintf(out, " %8.2f %8.2f %8.2f %8.2f %8.2f %8.2f", in_ms(latency.p50), in_ms(latency.p99),
                in_ms(latency.max), in_ms(latency.mean), in_ms(latency.p90), in_ms(latency.p95));
    fputc('\n', out);
    char text[LOAD_CHECK_TEXT];
    for (size_t i = 0; i < tally->kind_count; i++)
        fprintf(out, "  %s\n", load_failure_text(&tally->kinds[i], text));
}

static void write_table(FILE *out, const struct load *load)
{
    fprintf(out, "\n%-26s", "procedure");
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        fprintf(out, " %9s", result_name(result));
    fprintf(out, " %8s %8s %8s %8s %8s %8s\n", "p50 ms", "p99 ms", "max ms", "mean ms", "p90 ms",
            "p95 ms");
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++)
        if (load->tallies[i].count)
            write_row(out, load_procedure_name(i), &load->tallies[i]);
    fprintf(out, "\n%" PRIu64 " of %" PRIu64 " flows succeeded in %.2f s: %.0f a second\n",
            load->succeeded, load->started, in_ms(load_elapsed(load)) / 1e3, load_rate(load));
    if (load->not_started)
        fprintf(out, "%" PRIu64 " more were planned, and never started\n", load->not_started);
}

void load_judge_whole(const struct load *load, struct load_verdict *verdict)
{
    load_judge(load, verdict);
    if (load->state == LOAD_DONE)
        return;
    memmove(verdict->checks + 1, verdict->checks, verdict->count++ * sizeof *verdict->checks);
    verdict->checks[0] = (struct load_check){.name = "end"};
    text_copy(verdict->checks[0].text, LOAD_CHECK_TEXT,
              load->state == LOAD_FAILED ? load->reason : "it was interrupted");
}

void load_write_text(FILE *out, const struct load *load)
{
    struct load_verdict verdict;
    load_judge(load, &verdict);
    load_write_plan(out, load);
    if (load->started)
        write_table(out, load);
    if (load->state == LOAD_STOPPED)
        fputs("Interrupted\n", out);
    if (load->state == LOAD_FAILED)
        fprintf(out, "Failed: %s\n", load->reason);
    for (size_t i = 0; i < verdict.count; i++)
        if (load->started || !verdict.checks[i].passed)
            fprintf(out, "%s: %s\n", verdict.checks[i].passed ? "Met" : "Failed",
                    verdict.checks[i].text);
    if (verdict.passed)
        fputs("Passed\n", out);
}
