/*
 * Steps about messages. They read the journal from a cursor, which moves past each message that was
 * expected. Places are indexes into the messages after it.
 */
#include "app/scenario/run.h"
#include "app/scenario/values.h"
#include "lib/json/match.h"
#include "nas/json/sms.h"

/* Both come after any place: the message has not come, or the step is not about one. */
#define NOT_YET (SIZE_MAX - 1)
#define NO_MESSAGE SIZE_MAX

enum { NAMES_SHOWN = 12 };

/*
 * A UE may open a PDN connection of its own while a scenario runs. In strict mode, this field tells
 * that procedure's messages from those that a step is about.
 */
static const struct {
    const char *message, *field;
} selectors[] = {
    {"pdn-connectivity-request", "apn"},
    {"activate-default-eps-bearer-context-request", "pti"},
    {"activate-default-eps-bearer-context-accept", "ebi"},
    {"e-rab-setup-request", "e_rabs"},
    {"e-rab-setup-response", "e_rabs"},
};

bool run_forget_messages(struct run *run)
{
    json_array_clear(run->messages);
    return run_find_journal_end(run, &run->cursor) && strict_audit(run, run->cursor) &&
           run_restart_stopwatch(run);
}

/* All over again, because a message gets its IMSI only once the UE has said who it is. */
static bool read_journal(struct run *run)
{
    json_array_clear(run->messages);
    return run_read_events(run, "nas,s1ap,rrc,notice", run->cursor, run->messages);
}

static void move_past(struct run *run, json_int_t seq)
{
    run->cursor = seq;
    while (json_array_size(run->messages) && event_seq(json_array_get(run->messages, 0)) <= seq)
        json_array_remove(run->messages, 0);
}

/* The fields of the ESM or CP message that the event carries, if that is the step's message. */
static json_t *piggybacked(const struct step *step, const json_t *event)
{
    json_t *inner = json_object_get(json_object_get(event, "fields"), nas_carried_key(step->words));
    return has_text(inner, "message", step->words) ? inner : NULL;
}

/* The event as the step sees it, for the caller to release. */
static json_t *view_at(const struct run *run, const struct step *step, size_t place)
{
    json_t *view = json_copy(json_array_get(run->messages, place));
    json_t *inner = piggybacked(step, view);
    if (inner)
        json_object_set(view, "fields", inner);
    if (!json_object_get(view, "discarded"))
        json_object_set_new(view, "discarded", json_false());
    return view;
}

static bool fits(struct run *run, const struct step *step, size_t place, FILE *differences)
{
    static const char *const keys[] = {"fields",    "hex",  "security_header", "verified",
                                       "discarded", "text", "retransmission"};
    json_t *filled = step_filled(run, step), *wanted = json_object();
    json_t *view = view_at(run, step, place);
    for (size_t i = 0; i < COUNT_OF(keys); i++)
        if (json_object_get(filled, keys[i]))
            json_object_set(wanted, keys[i], json_object_get(filled, keys[i]));
    bool fit = filled && wanted && match_fits(wanted, view, differences);
    json_decref(view);
    json_decref(wanted);
    json_decref(filled);
    return fit;
}

static bool is_of_other_procedure(struct run *run, const struct step *step, size_t place)
{
    const char *field = NULL;
    for (size_t i = 0; i < COUNT_OF(selectors); i++)
        if (strcmp(selectors[i].message, step->words) == 0)
            field = selectors[i].field;
    if (!field)
        return false;
    json_t *filled = step_filled(run, step), *view = view_at(run, step, place);
    json_t *wanted = json_object_get(json_object_get(filled, "fields"), field);
    bool other = wanted &&
                 !match_fits(wanted, json_object_get(json_object_get(view, "fields"), field), NULL);
    json_decref(view);
    json_decref(filled);
    return other;
}

static bool has_name(const struct step *step, const json_t *event)
{
    const char *direction = json_string_value(step_option(step, "direction"));
    return has_text(event, "type", step->layer) &&
           (strcmp(event_name(event), step->words) == 0 || piggybacked(step, event)) &&
           (!direction || has_text(event, "direction", direction));
}

/* Outside strict mode, a piggybacked message that does not fit leaves the step to a later one. */
static bool is_passed_over(struct run *run, const struct step *step, size_t place)
{
    const json_t *event = json_array_get(run->messages, place);
    if (step->kind != STEP_EXPECT)
        return false;
    if (event_is_discarded(event))
        return !json_is_true(step_option(step, "discarded"));
    return run->scenario->strict ? is_of_other_procedure(run, step, place)
                                 : piggybacked(step, event) && !fits(run, step, place, NULL);
}

static size_t next_named(struct run *run, const struct step *step, size_t place)
{
    for (; place < json_array_size(run->messages); place++)
        if (has_name(step, json_array_get(run->messages, place)) &&
            !is_passed_over(run, step, place))
            return place;
    return NOT_YET;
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
    bool is_first = true;
    usec end = time_monotonic() + step_patience(step);
    for (usec left = step_patience(step); read_journal(run);) {
        if (holds(run, step) || left <= 0 || run->trouble)
            return !run->trouble;
        if (is_first && step->timer ? !run_leap_to_timer(run, step, &left)
                                    : !run_pass_time(run, &left))
            return false;
        is_first = false;
        if (run->runner->real_time)
            left = end - time_monotonic();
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
        if (!has_text(event, "type", step->layer))
            continue;
        fprintf(run->reasons, "%s %s%s", shown ? "," : "",
                shown == NAMES_SHOWN ? "..." : event_name(event),
                event_is_discarded(event) ? " (discarded)" : "");
        shown++;
    }
    run_fails(run, "%s", shown ? "" : " nothing");
    for (size_t i = 0; i < json_array_size(run->messages); i++) /* those that were passed over */
        if (has_name(step, json_array_get(run->messages, i)))
            fits(run, step, i, run->reasons);
    return false;
}

static void blame(struct run *run, size_t place)
{
    if (!run->report->failed_event && place < NOT_YET)
        run->report->failed_event = event_seq(json_array_get(run->messages, place));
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
    if (!has_come(run, step) && !await(run, step, has_come))
        return false;
    size_t place = next_named(run, step, 0);
    json_t *event = view_at(run, step, place);
    bool passed = check_first(run, step, step_patience(step)) &&
                  run_check_arrival(run, step, event) && step_save(run, step, event);
    if (passed) {
        strict_note_taken(run, step, event);
        move_past(run, event_seq(event));
    } else {
        blame(run, place);
    }
    json_decref(event);
    return passed;
}

bool run_any_order(struct run *run, const struct step *step)
{
    json_int_t start = run->cursor, end = start;
    usec since = run->since, latest = since;
    for (const struct step *one = step->first; one; one = one->next) {
        run->cursor = start;
        run->since = since;
        json_array_clear(run->messages);
        if (!run_step(run, one))
            return false;
        end = MAX(end, run->cursor);
        latest = MAX(latest, run->since);
    }
    run->since = latest;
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
        return !step->duration || run_restart_stopwatch(run);
    blame(run, place);
    const json_t *event = json_array_get(run->messages, place);
    const json_t *fields =
        json_object_get(event, step_is_about(step, "notice") ? "text" : "fields");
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
