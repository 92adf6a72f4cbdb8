/*
 * Steps about messages. They read the journal from a cursor, which moves past each message that was
 * expected. Places are indexes into the messages after it.
 */
#include "app/scenario/run.h"
#include "app/scenario/values.h"
#include "lib/json/match.h"

/* Both come after any place: the message has not come, or the step is not about one. */
#define NOT_YET (SIZE_MAX - 1)
#define NO_MESSAGE SIZE_MAX

enum { NAMES_SHOWN = 12 };

static json_int_t number_at(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

static bool has_text(const json_t *object, const char *key, const char *text)
{
    const char *own = json_string_value(json_object_get(object, key));
    return own && strcmp(own, text) == 0;
}

bool run_forget_messages(struct run *run)
{
    json_t *page = run_ask(run, "GET", NULL, "/v1/events?last=0");
    json_array_clear(run->messages);
    run->cursor = page ? number_at(page, "after") : run->cursor;
    return succeeded(page);
}

static bool keep_page(struct run *run, const json_t *page)
{
    const json_t *items = json_object_get(page, "items");
    if (number_at(page, "missed"))
        return run_has_trouble(run, "the journal has lost events: raise its --journal-size");
    for (size_t i = 0; i < json_array_size(items); i++) {
        json_t *event = json_array_get(items, i);
        if ((has_text(event, "side", "mme") || has_text(event, "type", "rrc")) &&
            json_array_append(run->messages, event))
            return run_has_trouble(run, "out of memory");
    }
    return true;
}

/* All over again, because a message gets its IMSI only once the UE has said who it is. */
static bool read_journal(struct run *run)
{
    json_array_clear(run->messages);
    bool read = true, more = true;
    for (json_int_t after = run->cursor; read && more;) {
        json_t *page =
            run_ask(run, "GET", NULL, "/v1/events?type=nas,s1ap,rrc&imsi=%s&after=%lld&limit=1000",
                    run->runner->imsi, after);
        read = page && keep_page(run, page);
        more = json_is_string(json_object_get(page, "next"));
        after = number_at(page, "after");
        json_decref(page);
    }
    return read;
}

static void move_past(struct run *run, json_int_t seq)
{
    run->cursor = seq;
    while (json_array_size(run->messages) &&
           number_at(json_array_get(run->messages, 0), "seq") <= seq)
        json_array_remove(run->messages, 0);
}

static size_t next_named(const struct run *run, const struct step *step, size_t place)
{
    const char *direction = json_string_value(step_option(step, "direction"));
    for (; place < json_array_size(run->messages); place++) {
        const json_t *event = json_array_get(run->messages, place);
        if (has_text(event, "message", step->words) && has_text(event, "type", step->layer) &&
            (!direction || has_text(event, "direction", direction)))
            return place;
    }
    return NOT_YET;
}

static bool fits(struct run *run, const struct step *step, size_t place, FILE *differences)
{
    json_t *filled = step_filled(run, step);
    json_t *wanted = json_pack("{sO* sO* sO* sO*}", "fields", json_object_get(filled, "fields"),
                               "hex", json_object_get(filled, "hex"), "security_header",
                               json_object_get(filled, "security_header"), "verified",
                               json_object_get(filled, "verified"));
    bool fit =
        filled && wanted && match_fits(wanted, json_array_get(run->messages, place), differences);
    json_decref(wanted);
    json_decref(filled);
    return fit;
}

/* The step that runs after this one. */
static const struct step *following(const struct step *step)
{
    for (; step->parent; step = step->parent)
        if (step->next && step->parent->kind != STEP_ONE_OF && step->parent->kind != STEP_ANY_ORDER)
            return step->next;
    return NULL;
}

/* The place of the first message that the steps from this one on expect. */
static size_t opening(struct run *run, const struct step *step)
{
    while (step && (!step_applies(run, step) || step->kind == STEP_NEVER))
        step = following(step);
    if (!step)
        return NO_MESSAGE;
    if (step->kind == STEP_EXPECT) {
        size_t place = next_named(run, step, 0);
        return place < NOT_YET && fits(run, step, place, NULL) ? place : NOT_YET;
    }
    size_t first = opening(run, step->first);
    if (step->kind == STEP_OPTIONAL) {
        size_t later = opening(run, following(step));
        return first < NOT_YET ? MIN(first, later) : later;
    }
    if (step->kind == STEP_ONE_OF || step->kind == STEP_ANY_ORDER) {
        for (const struct step *other = step->first->next; other; other = other->next) {
            size_t place = opening(run, other);
            first = MIN(first, place);
        }
    }
    return first;
}

typedef bool condition(struct run *run, const struct step *step);

/* Reads the journal until the condition holds or the step's time is up. False only for trouble. */
static bool await(struct run *run, const struct step *step, condition *holds)
{
    for (usec left = step_patience(step); read_journal(run);) {
        usec start = time_monotonic(), before = left;
        if (holds(run, step) || left <= 0 || run->trouble)
            return !run->trouble;
        if (!run_pass_time(run, &left))
            return false;
        if (run->runner->real_time)
            left = before - (time_monotonic() - start);
    }
    return false;
}

static bool has_come(struct run *run, const struct step *step)
{
    return next_named(run, step, 0) < NOT_YET;
}

static bool say_missing(struct run *run, const struct step *step, usec patience)
{
    char text[DURATION_TEXT];
    size_t shown = 0;
    fprintf(run->reasons, "expected %s within %s, received", step->words,
            duration_format(patience, text));
    for (size_t i = 0; i < json_array_size(run->messages) && shown <= NAMES_SHOWN; i++) {
        const json_t *event = json_array_get(run->messages, i);
        if (has_text(event, "type", step->layer))
            fprintf(run->reasons, "%s %s", shown ? "," : "",
                    shown == NAMES_SHOWN ? "..."
                                         : json_string_value(json_object_get(event, "message")));
        shown += has_text(event, "type", step->layer);
    }
    return run_fails(run, "%s", shown ? "" : " nothing");
}

/* The first message of the name decides, so that a wrong one is not made good by a later one. */
static bool check_first(struct run *run, const struct step *step, usec patience)
{
    size_t place = next_named(run, step, 0);
    return place < NOT_YET ? fits(run, step, place, run->reasons)
                           : say_missing(run, step, patience);
}

bool run_expect(struct run *run, const struct step *step)
{
    if ((!has_come(run, step) && !await(run, step, has_come)) ||
        !check_first(run, step, step_patience(step)))
        return false;
    json_t *event = json_array_get(run->messages, next_named(run, step, 0));
    if (!step_save(run, step, event))
        return false;
    move_past(run, number_at(event, "seq"));
    return true;
}

bool run_any_order(struct run *run, const struct step *step)
{
    json_int_t start = run->cursor, end = start;
    for (const struct step *one = step->first; one; one = one->next) {
        run->cursor = start;
        json_array_clear(run->messages);
        if (!run_step(run, one))
            return false;
        end = MAX(end, run->cursor);
    }
    move_past(run, end);
    return true;
}

static size_t first_fitting(struct run *run, const struct step *step)
{
    size_t place = next_named(run, step, 0);
    while (place < NOT_YET && !fits(run, step, place, NULL))
        place = next_named(run, step, place + 1);
    return place;
}

/* A `never` or `optional` is open for its `within`, or else until the next expected message. */
static size_t end_of_scope(struct run *run, const struct step *step)
{
    size_t next = opening(run, following(step));
    return step->duration && (step->kind == STEP_NEVER || next == NO_MESSAGE) ? NOT_YET : next;
}

static bool never_is_decided(struct run *run, const struct step *step)
{
    return first_fitting(run, step) < NOT_YET || end_of_scope(run, step) != NOT_YET;
}

bool run_never(struct run *run, const struct step *step)
{
    if (!await(run, step, never_is_decided))
        return false;
    size_t place = first_fitting(run, step);
    if (place == NOT_YET || place >= end_of_scope(run, step))
        return true;
    const json_t *event = json_array_get(run->messages, place);
    const json_t *fields = json_object_get(event, "fields");
    char text[VALUE_TEXT];
    return run_fails(run, "expected no %s, received %s", step->words,
                     fields ? value_text(fields, text) : "one");
}

static bool choice_is_decided(struct run *run, const struct step *step)
{
    if (step->kind == STEP_ONE_OF)
        return opening(run, step) != NOT_YET;
    return opening(run, step->first) < NOT_YET || end_of_scope(run, step) != NOT_YET;
}

static void say_why_not(struct run *run, const struct step *step, usec patience)
{
    while (step && step->kind != STEP_EXPECT)
        step = step->first;
    while (step && !step_applies(run, step))
        step = step->next;
    if (step && step->kind == STEP_EXPECT)
        check_first(run, step, patience);
}

bool run_choose(struct run *run, const struct step *step, const struct step **chosen)
{
    *chosen = step->first;
    while (*chosen && !step_applies(run, *chosen))
        *chosen = (*chosen)->next;
    if (!*chosen)
        return true;
    if (!await(run, step, choice_is_decided))
        return false;
    if (step->kind == STEP_OPTIONAL) {
        size_t place = opening(run, step->first);
        *chosen = place < NOT_YET && place <= end_of_scope(run, step) ? step->first : NULL;
        return true;
    }
    size_t earliest = NOT_YET;
    for (const struct step *branch = step->first; branch; branch = branch->next) {
        size_t place = step_applies(run, branch) ? opening(run, branch) : NOT_YET;
        if (place < earliest) {
            earliest = place;
            *chosen = branch;
        }
    }
    if (earliest < NOT_YET)
        return true;
    run_fails(run, "no alternative fits:");
    for (const struct step *branch = step->first; branch; branch = branch->next)
        say_why_not(run, branch, step_patience(step));
    return false;
}
