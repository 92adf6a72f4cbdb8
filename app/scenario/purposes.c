/* What a run has decided of a scenario's test purposes, and what it could not see. */
#include "app/scenario/run.h"
#include "app/scenario/values.h"

/* A step inherits the purpose of its group. NULL if it decides none. */
static const char *purpose_of(const struct step *step, char text[VALUE_TEXT])
{
    if (step->kind == STEP_OPERATOR || step->kind == STEP_WAIT || step->first)
        return NULL;
    while (step && !step_option(step, "purpose"))
        step = step->parent;
    return step ? value_text(step_option(step, "purpose"), text) : NULL;
}

static bool can_decide(const struct run *run, const struct step *step)
{
    char text[VALUE_TEXT];
    for (; step; step = step->next)
        if (step_applies(run, step) && (purpose_of(step, text) || can_decide(run, step->first)))
            return true;
    return false;
}

bool purposes_can_be_checked(struct run *run)
{
    return !run->scenario->purposes ||
           can_decide(run, run->scenario->sections[SECTION_STEPS].first) ||
           run_fails(run, "none of its test purposes can be seen of this UE from outside");
}

void purposes_note_passed(struct run *run, const struct step *step)
{
    char text[VALUE_TEXT];
    const char *purpose = purpose_of(step, text);
    if (purpose)
        json_object_set_new(run->decided, purpose, json_true());
}

static bool checks_something(const struct step *step)
{
    for (const struct step *inner = step->first; inner; inner = inner->next)
        if (checks_something(inner))
            return true;
    return step->kind == STEP_EXPECT || step->kind == STEP_NEVER || step_option(step, "reply") ||
           step_option(step, "status");
}

bool purposes_note_skipped(struct run *run, const struct step *step)
{
    if (step->audience == FOR_REAL_UE || !checks_something(step) ||
        !applicability_meets(run, step_option(step, "requires")))
        return false;
    if (!step_is_about(step, "rrc"))
        fprintf(run->unchecked, "line %u, %s\n", step->line,
                step->name[0] ? step->name
                : step->words ? step->words
                              : "a group of steps");
    else if (!run->has_skipped_rrc)
        fputs("the RRC messages\n", run->unchecked);
    run->has_skipped_rrc |= step_is_about(step, "rrc");
    return true;
}

bool purposes_conclude(struct run *run)
{
    json_t *purposes = run->scenario->purposes;
    for (void *at = json_object_iter(purposes); at; at = json_object_iter_next(purposes, at))
        if (!json_object_get(run->decided, json_object_iter_key(at)))
            fprintf(run->unchecked, "purpose %s: %s\n", json_object_iter_key(at),
                    json_string_value(json_object_iter_value(at)));
    return !purposes || json_object_size(run->decided) ||
           (run->partial_look
                ? run_fails(run, "the modem cannot tell all that a test purpose needs")
                : run_fails(run, "the %s took no branch that decides a test purpose",
                            run->enb ? "eNB" : "UE"));
}
