#include <inttypes.h>
#include <math.h>

#include "app/report/load.h"
#include "app/report/markup.h"

/* The plot within a chart's view box. */
enum { LEFT = 70, WIDTH = 960, TOP = 10, HEIGHT = 160, GRID_LINES = 4, DOTS_MAX = 120 };

struct curve {
    const char *name, *tone;
    double (*value)(const struct load_second *second); /* NAN where there is none */
};

static double flows(const struct load_second *second)
{
    return second->flows;
}

static double failures(const struct load_second *second)
{
    return second->failures;
}

#define LATENCY(member)                                                                            \
    static double member(const struct load_second *second)                                         \
    {                                                                                              \
        return second->procedures > second->failures ? in_ms(second->latency.member) : NAN;        \
    }
LATENCY(p50)
LATENCY(p95)
LATENCY(p99)

static const struct chart {
    const char *title;
    struct curve curves[4];
} charts[] = {
    {"Flows that succeeded, each second", {{"flows", "pass", flows}}},
    {"Latency in ms", {{"p99", "warning", p99}, {"p95", "s1ap", p95}, {"p50", "nas", p50}}},
    {"Procedures that failed, each second", {{"failures", "fail", failures}}},
};

/* 1, 2 or 5 times a power of ten, with which `count` steps reach `highest`. */
static double round_step(double highest, int count)
{
    double least = highest / count, power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

/* A second stands at its middle. */
static double x_of(const struct series *series, double second)
{
    double first = (double)series_first(series);
    return LEFT + WIDTH * (second - first) / ((double)series->count - first);
}

static void write_axes(FILE *out, const struct series *series, double step)
{
    for (int line = 0; line <= GRID_LINES; line++) {
        int y = TOP + HEIGHT - HEIGHT / GRID_LINES * line;
        fprintf(out,
                "<path class=grid d=\"M%d %dh%d\"/><text x=%d y=%d text-anchor=end>%.10g</text>",
                LEFT, y, WIDTH, LEFT - 8, y + 4, step * line);
    }
    uint64_t first = series_first(series);
    uint64_t every = (uint64_t)MAX(round_step((double)(series->count - first), 12), 1);
    for (uint64_t at = (first + every - 1) / every * every; at <= series->count; at += every)
        fprintf(out, "<text x=%.1f y=%d text-anchor=middle>%" PRIu64 " s</text>",
                x_of(series, (double)at), TOP + HEIGHT + 18, at);
}

static void write_curve(FILE *out, const struct series *series, const struct curve *curve,
                        double top)
{
    bool dotted = series->count <= DOTS_MAX, joined = false;
    fprintf(out, "\n<path class=\"curve %s\" d=\"", curve->tone);
    for (uint64_t at = series_first(series); at < series->count; at++) {
        double value = curve->value(series_at(series, at));
        if (!isnan(value))
            fprintf(out, "%c%.1f %.1f%s", joined ? 'L' : 'M', x_of(series, (double)at + 0.5),
                    TOP + HEIGHT * (1 - value / top), dotted ? "v-2v4v-2" : "");
        joined = !isnan(value);
    }
    fputs("\"/>", out);
}

static void write_chart(FILE *out, const struct series *series, const struct chart *chart)
{
    double highest = 0;
    markup_write(out, "<section class=chart><h2>%s</h2><p>", chart->title);
    for (const struct curve *curve = chart->curves; curve->name; curve++) {
        if (chart->curves[1].name)
            markup_write(out, "<span class=\"badge %s\">%s</span> ", curve->tone, curve->name);
        for (uint64_t at = series_first(series); at < series->count; at++)
            highest = fmax(highest, curve->value(series_at(series, at)));
    }
    double step = round_step(
        chart->curves[1].name && highest > 0 ? highest : MAX(highest, GRID_LINES), GRID_LINES);
    fprintf(out, "</p><svg role=img aria-label=\"%s\" viewBox=\"0 0 %d %d\">", chart->title,
            LEFT + WIDTH + 30, TOP + HEIGHT + 24);
    write_axes(out, series, step);
    for (const struct curve *curve = chart->curves; curve->name; curve++)
        write_curve(out, series, curve, step * GRID_LINES);
    fputs("</svg></section>\n", out);
}

static void write_checks(FILE *out, const struct load_verdict *verdict)
{
    fputs("<table class=checks>", out);
    for (size_t i = 0; i < verdict->count; i++) {
        const struct load_check *check = &verdict->checks[i];
        const char *word = check->passed ? "pass" : "fail";
        markup_write(out, "<tr><td><span class=\"badge %s\">%s</span><td>%s<td>%s\n", word, word,
                     check->name, check->text);
    }
    fputs("</table>\n", out);
}

static void write_tally(FILE *out, const char *name, const struct tally *tally)
{
    struct latency is = histogram_summary(&tally->latency);
    const usec figures[] = {is.mean, is.p50, is.p90, is.p95, is.p99, is.max};
    markup_write(out, "<tr><td>%s", name);
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        fprintf(out, "<td>%" PRIu64, tally->results[result]);
    for (size_t i = 0; i < COUNT_OF(figures); i++)
        fprintf(out, tally->latency.count ? "<td>%.2f" : "<td>", in_ms(figures[i]));
    for (size_t i = 0; i < tally->kind_count; i++) {
        char text[LOAD_CHECK_TEXT];
        markup_write(out, "\n<tr><td><td colspan=10 class=fault>%s",
                     load_failure_text(&tally->kinds[i], text));
    }
}

static void write_tallies(FILE *out, const struct load *load)
{
    fputs("<h3>Procedures, with latencies in ms</h3><table><tr><th>", out);
    for (unsigned result = RESULT_SUCCESS; result < RESULT_COUNT; result++)
        markup_write(out, "<th>%s", result_name(result));
    fputs("<th>mean<th>p50<th>p90<th>p95<th>p99<th>max\n", out);
    for (size_t i = 0; i < LOAD_PROCEDURE_COUNT; i++)
        if (load->tallies[i].count)
            write_tally(out, load_procedure_name(i), &load->tallies[i]);
    fputs("</table>\n", out);
}

void load_write_html(FILE *out, const struct load *load)
{
    struct load_verdict verdict;
    load_judge_whole(load, &verdict);
    markup_write_head(out, verdict.passed ? "Load passed" : "Load failed", load->start_time);
    load_write_plan(out, load);
    fprintf(out,
            "</p><ul class=counts><li class=pass><b>%" PRIu64 "</b> flows succeeded"
            "<li class=%s><b>%" PRIu64 "</b> failed<li class=nas><b>%.0f</b> a second"
            "<li class=nas><b>%.2f</b> seconds</ul></header>\n",
            load->succeeded, load->failed ? "fail" : "none", load->failed, load_rate(load),
            in_ms(load_elapsed(load)) / 1e3);
    write_checks(out, &verdict);
    write_tallies(out, load);
    for (size_t i = 0; load->series.count && i < COUNT_OF(charts); i++)
        write_chart(out, &load->series, &charts[i]);
}
