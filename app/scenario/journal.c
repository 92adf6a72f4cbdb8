/* Reading the MME's journal: its pages, and the parts of an event. */
#include <fnmatch.h>
#include <time.h>

#include "app/scenario/run.h"

json_int_t event_seq(const json_t *event)
{
    return json_integer_value(json_object_get(event, "seq"));
}

const char *event_name(const json_t *event)
{
    const char *name = text_at(event, has_text(event, "type", "notice") ? "kind" : "message");
    return *name ? name : text_at(event, "timer");
}

bool event_is_discarded(const json_t *event)
{
    return json_is_true(json_object_get(event, "discarded"));
}

bool time_from_json(const json_t *json, usec *time)
{
    struct tm parts = {0};
    usec fraction;
    char seconds[DURATION_TEXT];
    const char *rest = json_is_string(json)
                           ? strptime(json_string_value(json), "%Y-%m-%dT%H:%M:%S", &parts)
                           : NULL;
    if (!rest)
        return false;
    snprintf(seconds, sizeof seconds, "0%.*ss", (int)strcspn(rest, "Z"), rest);
    if (!duration_parse(seconds, &fraction))
        return false;
    *time = SECONDS(timegm(&parts)) + fraction;
    return true;
}

/* An eNB that is judged may serve other UEs meanwhile. */
static bool is_of_other_ue(const struct run *run, const json_t *event)
{
    return *text_at(event, "imsi") && !has_text(event, "imsi", run->runner->imsi);
}

static bool keep_page(struct run *run, const json_t *page, json_t *events)
{
    const json_t *items = json_object_get(page, "items");
    if (json_integer_value(json_object_get(page, "missed")))
        return run_has_trouble(run, "the journal has lost events: raise its --journal-size");
    for (size_t i = 0; i < json_array_size(items); i++) {
        json_t *event = json_array_get(items, i);
        if ((has_text(event, "side", "mme") || has_text(event, "type", "rrc")) &&
            !is_of_other_ue(run, event) && json_array_append(events, event))
            return run_has_trouble(run, "out of memory");
    }
    return true;
}

bool run_read_events(struct run *run, const char *types, json_int_t after, json_t *events)
{
    const char *side = strstr(types, "rrc") ? "" : "&side=mme"; /* RRC is the virtual side's */
    bool read = true, more = true;
    while (read && more) {
        json_t *page = run_ask(run, "GET", NULL, "/v1/events?type=%s%s&%s&after=%lld&limit=1000",
                               types, side, run->report->filter, after);
        read = page && keep_page(run, page, events);
        more = json_is_string(json_object_get(page, "next"));
        after = json_integer_value(json_object_get(page, "after"));
        json_decref(page);
    }
    return read;
}

bool run_has_seen(struct run *run, const char *pattern, json_int_t after)
{
    json_t *events = json_array();
    bool seen = false;
    run_read_events(run, "nas,s1ap", after, events);
    for (size_t i = 0; i < json_array_size(events); i++)
        seen |= fnmatch(pattern, event_name(json_array_get(events, i)), 0) == 0;
    json_decref(events);
    return seen;
}

bool run_find_journal_end(struct run *run, json_int_t *seq)
{
    json_t *page = run_ask(run, "GET", NULL, "/v1/events?last=0");
    if (page)
        *seq = json_integer_value(json_object_get(page, "after"));
    return succeeded(page);
}
