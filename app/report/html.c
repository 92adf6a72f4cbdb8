#include "app/report/html.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "app/report/html_ladder.h"
#include "app/report/markup.h"

/* A folder that cannot be made shows when the page is opened. */
static void make_folders(char *path)
{
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
}

bool html_report_open(struct html_report *html, const char *folder, struct error *error)
{
    char path[PATH_MAX + sizeof "/index.html"];
    snprintf(path, sizeof path, "%s/index.html", folder);
    make_folders(path);
    /* The sections wait in the folder too, since no other place need be writable. */
    char held[sizeof path + sizeof ".part"];
    snprintf(held, sizeof held, "%s.part", path);
    if (!(html->page = fopen(path, "we")) || !(html->sections = fopen(held, "w+e")))
        return refuse(error, ERROR_INVALID, "cannot write %s: %s", path, strerror(errno));
    remove(held);
    return true;
}

static void write_base64(FILE *out, const uint8_t *octets, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? octets[at + i] : 0);
        for (size_t i = 0; i < 4; i++)
            fputc(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

static void write_capture(FILE *out, struct runner *runner, const struct report *report)
{
    char *octets = NULL;
    size_t size = 0;
    struct error error;
    FILE *capture = open_memstream(&octets, &size);
    bool whole = capture ? runner_capture(runner, report, capture, &error) : out_of_memory(&error);
    if (capture && fclose(capture) != 0)
        whole = out_of_memory(&error);
    if (whole) {
        const char *slash = strrchr(report->name, '/');
        markup_write(out, "<a class=capture download=\"%s.pcapng\" ",
                     slash ? slash + 1 : report->name);
        fputs("href=\"data:application/x-pcapng;base64,", out);
        write_base64(out, (const uint8_t *)octets, size);
        fprintf(out, "\">Download the capture (%zu kB)</a>", (size + 999) / 1000);
    } else {
        markup_write(out, "<span class=gap>No capture: %s</span>", error.text);
    }
    free(octets);
}

/* Writes each line of `text`, which may be NULL, between the two tags. */
static void write_lines(FILE *out, const char *text, const char *open, const char *close)
{
    for (size_t size; text && *text; text += size + (text[size] == '\n')) {
        size = strcspn(text, "\n");
        bool failed = html_line_is_failure(text);
        fputs(failed ? "<mark>" : open, out);
        markup_write_text(out, text, size);
        fputs(failed ? "</mark>\n" : close, out);
    }
}

static void write_list(FILE *out, const char *class, const char *heading, const char *lines)
{
    if (!lines || !*lines)
        return;
    markup_write(out, "<h3>%s</h3><ul class=%s>", heading, class);
    write_lines(out, lines, "<li>", "</li>");
    fputs("</ul>\n", out);
}

static void write_heading(FILE *out, const struct scenario *scenario, const struct report *report)
{
    const char *verdict = verdict_names[report->verdict];
    markup_write(out, "<h2><span class=\"badge %s\">%s</span> %s</h2>\n<p class=about>", verdict,
                 verdict, scenario->title ? scenario->title : report->name);
    markup_write(out, "<code>%s</code>", report->name);
    for (size_t i = 0; i < json_array_size(scenario->tags); i++)
        markup_write(out, " <span class=tag>%s</span>",
                     json_string_value(json_array_get(scenario->tags, i)));
    fputs(" <a href=#top>Back to the summary</a>", out);
    if (report->failed_event || report->failed_line)
        fprintf(out, " <a href=#f%lld>Show the failure</a>", report->first_event);
    fputs("</p>\n", out);
    if (scenario->description)
        markup_write(out, "<p class=description>%s</p>\n", scenario->description);
    if (!json_object_size(scenario->purposes))
        return;
    fputs("<h3>Test purposes</h3><dl class=purposes>", out);
    json_t *purposes = scenario->purposes;
    for (void *at = json_object_iter(purposes); at; at = json_object_iter_next(purposes, at))
        markup_write(out, "<dt>%s</dt><dd>%s</dd>", json_object_iter_key(at),
                     json_string_value(json_object_iter_value(at)));
    fputs("</dl>\n", out);
}

void html_report_add(struct html_report *html, struct runner *runner,
                     const struct scenario *scenario, const struct report *report)
{
    FILE *out = html->sections;
    const char *unfolded = report->verdict > VERDICT_SKIPPED ? " open" : "";
    fprintf(out, "<section id=s%zu class=%s>", ++html->count, verdict_names[report->verdict]);
    write_heading(out, scenario, report);
    write_list(out, "reasons", "Why", report->reasons);
    write_list(out, "unchecked", "Not checked", report->unchecked);
    if (report->verdict != VERDICT_SKIPPED || report->last_event > report->first_event) {
        fprintf(out, "<details class=part%s><summary>Steps</summary><pre class=listing>", unfolded);
        write_lines(out, report->listing, "", "\n");
        fprintf(out, "</pre></details>\n<details class=part%s><summary>Messages</summary>",
                unfolded);
        html_ladder_write(out, runner, report);
        fputs("</details>\n", out);
        write_capture(out, runner, report);
    }
    fputs("</section>\n", out);
}

static void write_head(FILE *out, const struct runner *runner)
{
    const char *name = !runner->real_ue       ? "Virtual UE"
                       : runner->device->name ? runner->device->name
                       : *runner->enb         ? "Real eNB"
                                              : "Real UE";
    markup_write_head(out, name, time_of_day());
    markup_write(out, "%s %s</p>\n", *runner->imsi ? "IMSI" : "eNB",
                 *runner->imsi ? runner->imsi : runner->enb);
}

static void write_counts(FILE *out, const struct report *reports, size_t count, size_t not_run)
{
    static const struct {
        enum verdict verdict;
        const char *word;
    } columns[] = {{VERDICT_PASS, "passed"},
                   {VERDICT_FAIL, "failed"},
                   {VERDICT_INCONCLUSIVE, "inconclusive"},
                   {VERDICT_SKIPPED, "skipped"}};
    fputs("<ul class=counts>", out);
    for (size_t column = 0; column < COUNT_OF(columns); column++) {
        size_t found = 0;
        for (size_t i = 0; i < count; i++)
            found += reports[i].verdict == columns[column].verdict;
        fprintf(out, "<li class=%s><b>%zu</b> %s</li>",
                found ? verdict_names[columns[column].verdict] : "none", found,
                columns[column].word);
    }
    if (not_run)
        fprintf(out, "<li class=inconclusive><b>%zu</b> not run</li>", not_run);
    fputs("</ul></header>\n", out);
}

static void write_row(FILE *out, const struct report *report, size_t number)
{
    const char *verdict = verdict_names[report->verdict];
    const char *remark = report->reasons ? report->reasons : "";
    if (!*remark && report->unchecked && *report->unchecked)
        remark = "not all was checked";
    fprintf(out, "<tr><td><span class=\"badge %s\">%s</span><td><a href=#s%zu>", verdict, verdict,
            number);
    markup_write(out, "%s</a><td class=remark>", report->name);
    markup_write_text(out, remark, strcspn(remark, "\n"));
    fprintf(out, "<td class=time>%.2f s\n", (double)report->duration / SECONDS(1));
}

/* What needs attention comes first. */
static void write_table(FILE *out, const struct report *reports, size_t count)
{
    static const enum verdict order[] = {VERDICT_FAIL, VERDICT_INCONCLUSIVE, VERDICT_PASS,
                                         VERDICT_SKIPPED};
    fputs("<table><thead><tr><th>Verdict<th>Scenario<th>Remark<th class=time>Time<tbody>\n", out);
    for (size_t rank = 0; rank < COUNT_OF(order); rank++)
        for (size_t i = 0; i < count; i++)
            if (reports[i].verdict == order[rank])
                write_row(out, &reports[i], i + 1);
    fputs("</table>\n", out);
}

void html_report_finish(struct html_report *html, const struct runner *runner,
                        const struct report *reports, size_t not_run)
{
    char block[BUFSIZ];
    write_head(html->page, runner);
    write_counts(html->page, reports, html->count, not_run);
    write_table(html->page, reports, html->count);
    if (fseek(html->sections, 0, SEEK_SET) != 0)
        return;
    for (size_t size; (size = fread(block, 1, sizeof block, html->sections));)
        fwrite(block, 1, size, html->page);
    fputs("</html>\n", html->page);
}

bool html_report_close(struct html_report *html)
{
    FILE *files[] = {html->sections, html->page};
    bool written = true;
    for (size_t i = 0; i < COUNT_OF(files); i++)
        if (files[i] && (ferror(files[i]) | fclose(files[i])))
            written = false;
    *html = (struct html_report){0};
    return written;
}
