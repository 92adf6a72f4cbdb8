#include "app/scenario/run.h"
#include "app/scenario/values.h"
#include "lib/json/pointer.h"

bool step_applies(const struct run *run, const struct step *step)
{
    /* RRC is only in the journal of the process that has the UE. */
    if (run->runner->ran && step_is_about(step, "rrc"))
        return false;
    return (step->audience != (run->runner->real_ue ? FOR_VIRTUAL_UE : FOR_REAL_UE) ||
            look_is_for_modem(run, step)) &&
           applicability_meets(run, step_option(step, "requires"));
}

usec step_patience(const struct step *step)
{
    return step->duration ? step->duration : MAX(step->timer + step->tolerance, MINUTES(1));
}

json_t *step_filled(struct run *run, const struct step *step)
{
    struct error error;
    json_t *filled = values_fill(run->values, step->json, &error);
    if (!filled)
        run_has_trouble(run, "%s", error.text);
    return filled;
}

bool step_save(struct run *run, const struct step *step, json_t *source)
{
    json_t *saves = step_option(step, "save");
    for (void *at = json_object_iter(saves); at; at = json_object_iter_next(saves, at)) {
        const char *pointer = json_string_value(json_object_iter_value(at));
        json_t *value = pointer_follow(source, pointer);
        if (!value)
            return run_fails(run, "%s: expected a value to save, received nothing", pointer);
        if (json_object_set(run->values, json_object_iter_key(at), value))
            return run_has_trouble(run, "out of memory");
    }
    return true;
}

/* Without a device file, a step's `text` stands for its action. */
static bool goes_by_text(const struct run *run, const struct step *step)
{
    return step && step->kind == STEP_OPERATOR && *text_at(step->json, "text") &&
           run->runner->real_ue && !run->runner->device->document.root;
}

static bool operator_step(struct run *run, const struct step *step)
{
    json_t *filled = step_filled(run, step);
    const char *text = text_at(filled, "text");
    bool by_text = goes_by_text(run, step);
    bool done = filled && run_forget_messages(run) &&
                run_operator(run, by_text ? text : step->words,
                             by_text ? NULL : json_object_get(filled, "with"));
    json_decref(filled);
    /* A person or a command may have taken any time over it. */
    return done && (!run->runner->real_ue || run_restart_stopwatch(run));
}

static bool wait_step(struct run *run, const struct step *step)
{
    return run_wait(run, step->duration) && run_restart_stopwatch(run);
}

/*
 * Nothing says that a command knows such a text. So it is not held against the UE if the command
 * refuses it, or if the message that it should bring about never comes.
 */
static bool lacks_stimulus(struct run *run, const struct step *step)
{
    if (!*run->runner->operator_command || run->section == SECTION_POSTAMBLE)
        return false;
    if (goes_by_text(run, step))
        return run->has_command_refused;
    return goes_by_text(run, run->last_step) && step->kind == STEP_EXPECT && !run->trouble &&
           !run_has_seen(run, step->words, run->cursor);
}

static bool list_missing_stimulus(struct run *run, const struct step *step)
{
    run->lacks_stimulus = true;
    listing_step(run, step, "skip", "");
    run_fails(run,
              "it needs the action %s, which the operator's command does not seem to do: give it "
              "under \"actions\" in a --device file",
              (step->kind == STEP_OPERATOR ? step : run->last_step)->words);
    listing_reasons(run);
    return false;
}

static bool list_failure(struct run *run, const struct step *step)
{
    if (run->audit.has_failed && run->section != SECTION_POSTAMBLE)
        return false; /* the step was not begun, and strict mode has said why */
    if (lacks_stimulus(run, step))
        return list_missing_stimulus(run, step);
    driver_explain_failure(run, step);
    listing_step(run, step, run->trouble ? "ERROR" : "FAIL", "");
    bool is_first = !run->report->failed_line;
    strict_explain_failure(run);
    if (is_first)
        run->report->failed_line = step->line;
    if (!run->report->failed_event && !run->trouble)
        run_find_journal_end(run, &run->report->failed_event);
    run_fails(run, "at %s:%u", run->scenario->document.name, step->line);
    listing_reasons(run);
    return false;
}

static bool run_steps(struct run *run, const struct step *step)
{
    while (step && run_step(run, step))
        step = step->next;
    return !step;
}

/* A group that is repeated: a number of times, or once for each value of a name. */
static bool run_rounds(struct run *run, const struct step *step)
{
    json_t *repeat = step_option(step, "repeat");
    void *named = json_object_iter(repeat);
    json_t *values = json_object_iter_value(named);
    size_t rounds = named ? json_array_size(values) : (size_t)json_integer_value(repeat);
    bool passed = true;
    for (size_t round = 0; passed && round < rounds; round++) {
        char remark[2 * VALUE_TEXT], text[VALUE_TEXT];
        if (named) {
            json_object_set(run->values, json_object_iter_key(named),
                            json_array_get(values, round));
            snprintf(remark, sizeof remark, "  (%.100s: %s)", json_object_iter_key(named),
                     value_text(json_array_get(values, round), text));
        } else {
            snprintf(remark, sizeof remark, "  (%zu of %zu)", round + 1, rounds);
        }
        listing_step(run, step, "", remark);
        run->depth++;
        passed = run_steps(run, step->first);
        run->depth--;
    }
    return passed;
}

static bool run_block(struct run *run, const struct step *step)
{
    const struct step *chosen = step->first;
    if ((step->kind == STEP_OPTIONAL || step->kind == STEP_ONE_OF) &&
        !run_choose(run, step, &chosen))
        return list_failure(run, step);
    if (step_option(step, "repeat"))
        return run_rounds(run, step);
    if (step->kind == STEP_GROUP && !step->name[0])
        return run_steps(run, chosen);
    listing_step(run, step, chosen ? "" : "no", "");
    if (!chosen)
        return true;
    run->depth++;
    bool passed = step->kind == STEP_ANY_ORDER ? run_any_order(run, step)
                  : step->kind == STEP_ONE_OF  ? run_step(run, chosen)
                                               : run_steps(run, chosen);
    run->depth--;
    return passed;
}

bool run_step(struct run *run, const struct step *step)
{
    static bool (*const singles[STEP_KINDS])(struct run *, const struct step *) = {
        [STEP_CALL] = run_call,   [STEP_STATE] = run_state,        [STEP_EXPECT] = run_expect,
        [STEP_NEVER] = run_never, [STEP_OPERATOR] = operator_step, [STEP_WAIT] = wait_step,
    };
    if (!step_applies(run, step)) {
        listing_step(run, step, "skip", purposes_note_skipped(run, step) ? "  (not checked)" : "");
        return true;
    }
    if (!singles[step->kind])
        return run_block(run, step);
    run->step = step;
    if (run_is_interrupted(run) ||
        !(look_is_for_modem(run, step) ? look_run : singles[step->kind])(run, step) ||
        !driver_listen(run))
        return list_failure(run, step);
    run->last_step = step;
    if (run->partial_look != step)
        purposes_note_passed(run, step);
    listing_step(run, step, "ok", run->partial_look == step ? "  (not all checked)" : "");
    return true;
}
