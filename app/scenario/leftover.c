/*
 * After a failure, the MME may hold a real UE registered that is off. A `state` step believes the
 * MME and succeeds, and the UE would be blamed for the silence that follows.
 */
#include "app/scenario/enb/enb.h"

static bool has_real_ue(const struct run *run)
{
    return run->runner->real_ue && *run->runner->imsi && enb_scenario_needs_ue(run->scenario);
}

static const struct step *first_state_step(const struct run *run, enum section section)
{
    const struct step *step = run->scenario->sections[section].first;
    while (step && step->kind != STEP_STATE)
        step = step->next;
    return step;
}

static bool is_state_1(const struct step *step)
{
    return step && strcmp(step->words, "1") == 0;
}

/* A scenario that names no state may mean to go on from where one without a postamble ended. */
static bool needs_clearing(const struct run *run)
{
    const struct step *state = first_state_step(run, SECTION_PREAMBLE);
    if (is_state_1(state) && state == run->scenario->sections[SECTION_PREAMBLE].first)
        return false;
    return run->runner->leftover == LEFTOVER_FAILED_POSTAMBLE ||
           (run->runner->leftover == LEFTOVER_FAILED_TEST && state);
}

bool leftover_clear(struct run *run)
{
    if (!has_real_ue(run) || !needs_clearing(run))
        return true;
    listing_line(run, "  bringing the device to state 1, as an earlier scenario did not");
    if (!run_forget_messages(run))
        return false;
    run->notices_cursor = run->cursor;
    if (!run_reach_state(run, &(struct step){.kind = STEP_STATE, .words = "1"}))
        return false;
    run->runner->leftover = LEFTOVER_NONE;
    return true;
}

void leftover_listen(struct run *run)
{
    json_int_t start = run->report->first_event;
    if (has_real_ue(run) && !run->has_heard_ue)
        run->has_heard_ue = run_has_seen(run, "initial-ue-message", start) ||
                            run_has_seen(run, "uplink-nas-transport", start);
}

/* It may be left over from before the run. One that is on speaks when it is switched off. */
static bool was_off_all_along(struct run *run)
{
    const struct step *state = first_state_step(run, SECTION_PREAMBLE);
    leftover_listen(run);
    return state && !is_state_1(state) && is_state_1(first_state_step(run, SECTION_POSTAMBLE)) &&
           !run->has_heard_ue;
}

enum verdict leftover_note(struct run *run, enum verdict verdict, bool has_postamble_passed)
{
    if (!has_real_ue(run))
        return verdict;
    bool has_failed = verdict > VERDICT_SKIPPED && !first_state_step(run, SECTION_POSTAMBLE);
    run->runner->leftover = !has_postamble_passed ? LEFTOVER_FAILED_POSTAMBLE
                            : has_failed          ? LEFTOVER_FAILED_TEST
                                                  : LEFTOVER_NONE;
    if (verdict != VERDICT_FAIL || !was_off_all_along(run))
        return verdict;
    run_has_trouble(run, "the device sent nothing at all: it may have been off from the start, "
                         "although the MME held it registered");
    return VERDICT_INCONCLUSIVE;
}
