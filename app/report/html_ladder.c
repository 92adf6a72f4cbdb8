#include "app/report/html_ladder.h"

#include <stdlib.h>

#include "app/report/markup.h"
#include "app/scenario/run.h"

struct ladder {
    FILE *out;
    const struct report *report;
    const char *failure; /* the listing, from its first step that failed */
    usec origin;         /* the time of its first rung; 0 until then */
    bool failure_is_shown;
    size_t lines_shown; /* of the AT dialogue */
};

bool html_line_is_failure(const char *line)
{
    return strncmp(line, "    FAIL ", strlen("    FAIL ")) == 0 ||
           strncmp(line, "    ERROR ", strlen("    ERROR ")) == 0;
}

static const char *first_failure(const char *line)
{
    while (*line && !html_line_is_failure(line))
        line += strcspn(line, "\n") + (strchr(line, '\n') != NULL);
    return line;
}

/* The NAS message that they carry says it all. */
static bool only_carries_nas(const json_t *event)
{
    static const char *const names[] = {"downlink-nas-transport", "uplink-nas-transport",
                                        "DLInformationTransfer", "ULInformationTransfer"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (has_text(event, "message", names[i]))
            return true;
    return false;
}

/* The virtual side's own copy of each NAS and S1AP message is left out. */
static bool is_shown(const json_t *event)
{
    if (has_text(event, "type", "notice"))
        return !has_text(event, "level", "debug");
    return has_text(event, "type", "rule") ||
           (!only_carries_nas(event) &&
            (has_text(event, "side", "mme") || has_text(event, "type", "rrc")));
}

/* Unless the failure names it, the event is only the last one before. */
static bool is_at_fault(const struct ladder *ladder, const json_t *event)
{
    char number[sizeof "(event -9223372036854775808)"];
    const char *name = event_name(event);
    snprintf(number, sizeof number, "(event %lld)", event_seq(event));
    return event_seq(event) == ladder->report->failed_event &&
           (strstr(ladder->failure, number) ||
            memmem(ladder->failure, strcspn(ladder->failure, "\n"), name, strlen(name)));
}

static void write_time(struct ladder *ladder, const json_t *event)
{
    usec time = ladder->origin;
    time_from_json(json_object_get(event, "time"), &time);
    ladder->origin = ladder->origin ? ladder->origin : time;
    fprintf(ladder->out, "<span class=time>%.3f</span>",
            (double)(time - ladder->origin) / SECONDS(1));
}

static void write_label(FILE *out, const json_t *event)
{
    const json_t *fields = json_object_get(event, "fields");
    const char *esm = text_at(json_object_get(fields, "esm"), "message");
    const char *cause = text_at(json_object_get(fields, "cause"), "name");
    markup_write(out, "<span class=\"arrow %s %s\">%s", text_at(event, "type"),
                 text_at(event, "direction"), text_at(event, "message"));
    if (*esm)
        markup_write(out, " <small>+ %s</small>", esm);
    if (*cause)
        markup_write(out, " <small>%s</small>", cause);
    if (json_integer_value(json_object_get(event, "retransmission")))
        fputs(" <em>retransmission</em>", out);
    if (json_is_true(json_object_get(event, "discarded")))
        fputs(" <em>discarded</em>", out);
    fputs("</span>", out);
}

static void write_message(struct ladder *ladder, const json_t *event)
{
    char *whole = json_dumps(event, JSON_INDENT(1));
    fprintf(ladder->out, "<details%s><summary class=rung>",
            is_at_fault(ladder, event) ? " class=fault" : "");
    write_time(ladder, event);
    write_label(ladder->out, event);
    markup_write(ladder->out, "</summary><pre>%s</pre></details>\n", whole);
    free(whole);
}

static void write_note(struct ladder *ladder, const json_t *event)
{
    FILE *out = ladder->out;
    fputs("<div class=rung>", out);
    write_time(ladder, event);
    if (has_text(event, "type", "rule"))
        markup_write(out, "<span class=\"note rule\">rule: %s %s</span>", text_at(event, "action"),
                     text_at(event, "message"));
    else if (has_text(event, "type", "timer"))
        markup_write(out, "<span class=\"note warning\">%s expires</span>", event_name(event));
    else
        markup_write(out, "<span class=\"note %s\">%s: %s</span>", text_at(event, "level"),
                     event_name(event), text_at(event, "text"));
    fputs("</div>\n", out);
}

/* The lines of the AT dialogue that came before the event; with NULL, all that are left. */
static void write_dialogue(struct ladder *ladder, const json_t *event)
{
    const json_t *lines = ladder->report->dialogue;
    usec end = NEVER, time = 0;
    time_from_json(json_object_get(event, "time"), &end);
    for (; ladder->lines_shown < json_array_size(lines); ladder->lines_shown++) {
        const json_t *line = json_array_get(lines, ladder->lines_shown);
        if (time_from_json(json_object_get(line, "time"), &time) && time > end)
            return;
        fputs("<div class=rung>", ladder->out);
        write_time(ladder, line);
        markup_write(ladder->out, "<span class=\"at %s\">%s</span></div>\n", text_at(line, "kind"),
                     text_at(line, "text"));
    }
}

/* The failing step, with the reasons that stand indented below it. */
static void write_failure(struct ladder *ladder)
{
    static const char reason[] = "\n            ";
    const char *line = ladder->failure;
    fprintf(ladder->out, "<div class=failure id=f%lld>", ladder->report->first_event);
    for (bool first = true; first || strncmp(line, reason, strlen(reason)) == 0; first = false) {
        line += strspn(line, "\n ");
        fputs(first ? "<p class=step>" : "<p>", ladder->out);
        markup_write_text(ladder->out, line, strcspn(line, "\n"));
        fputs("</p>", ladder->out);
        line += strcspn(line, "\n");
    }
    fputs("</div>\n", ladder->out);
    ladder->failure_is_shown = true;
}

static void write_page(struct ladder *ladder, const json_t *page)
{
    const struct report *report = ladder->report;
    const json_t *items = json_object_get(page, "items");
    if (json_integer_value(json_object_get(page, "missed")))
        fputs("<p class=gap>The journal has lost events here: raise its --journal-size.</p>\n",
              ladder->out);
    for (size_t i = 0; i < json_array_size(items); i++) {
        const json_t *event = json_array_get(items, i);
        if (event_seq(event) > report->last_event || !is_shown(event))
            continue;
        if (report->failed_event && event_seq(event) > report->failed_event &&
            !ladder->failure_is_shown)
            write_failure(ladder);
        write_dialogue(ladder, event);
        if (has_text(event, "type", "nas") || has_text(event, "type", "s1ap") ||
            has_text(event, "type", "rrc"))
            write_message(ladder, event);
        else
            write_note(ladder, event);
    }
}

void html_ladder_write(FILE *out, struct runner *runner, const struct report *report)
{
    struct ladder ladder = {out, report,
                            .failure = first_failure(report->listing ? report->listing : "")};
    fputs("<div class=ladder><div class=\"rung lanes\"><span class=time>s</span>"
          "<b>UE</b><b>eNB</b><b>MME</b></div>\n",
          out);
    bool more = true;
    for (json_int_t after = report->first_event; more && after < report->last_event;) {
        char path[PATH_TEXT];
        struct answer answer;
        struct error error;
        snprintf(path, sizeof path,
                 "/v1/events?type=nas,s1ap,rrc,notice,rule,timer&after=%lld&limit=1000&%s", after,
                 report->filter);
        if (!client_call(runner->client, "GET", path, NULL, &answer, &error) ||
            answer.status != 200)
            markup_write(out, "<p class=gap>The journal could not be read: %s</p>\n",
                         answer.body ? text_at(answer.body, "detail") : error.text);
        write_page(&ladder, answer.body);
        more = json_is_string(json_object_get(answer.body, "next"));
        after = json_integer_value(json_object_get(answer.body, "after"));
        json_decref(answer.body);
    }
    write_dialogue(&ladder, NULL);
    if (*ladder.failure && !ladder.failure_is_shown)
        write_failure(&ladder);
    fputs("</div>\n", out);
}
