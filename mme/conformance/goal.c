/* A goal outlives any one procedure, and even the UE's context: it belongs to an IMSI. */
#include <stdlib.h>

#include "mme/conformance/conformance.h"
#include "mme/job.h"

void goal_end(struct goal *goal, struct outcome outcome)
{
    list_remove(&goal->node);
    index_remove(&goal->mme->goals, goal->imsi);
    timer_stop(&goal->timer);
    procedure_unwatch(&goal->step);
    procedure_end(&goal->procedure, outcome);
    free(goal);
}

/* A UE that is told to attach again may do so without accepting the detach. */
static void step_ended(struct procedure_watcher *watcher, const struct procedure *step)
{
    enum result result = step->outcome.result;
    if (result != RESULT_SUCCESS && (result != RESULT_ABORTED || step->type != PROCEDURE_DETACH))
        CONTAINER_OF(watcher, struct goal, step)->failure = step->outcome;
}

void goal_pursue(struct mme *mme, imsi_t imsi)
{
    struct goal *goal = goal_of(mme, imsi);
    if (!goal || procedure_is_awaited(&goal->step))
        return;
    if (goal->failure.result != RESULT_PENDING)
        goal_end(goal, goal->failure);
    else
        goal->pursue(goal, mme_find_ue(mme, imsi));
}

void goal_await(struct goal *goal, struct procedure *step)
{
    struct ue *ue = mme_find_ue(goal->mme, goal->imsi);
    if (!step || !ue) {
        goal_end(goal, ABORTED("the UE's state does not allow the next step"));
        return;
    }
    procedure_watch(step, &goal->step, step_ended);
    ue_touch(ue);
}

static void operator_overdue(void *control, struct timer *timer)
{
    struct goal *goal = CONTAINER_OF(timer, struct goal, timer);
    control_timer(control, (struct subject){SIDE_MME, NO_ENB, goal->imsi, 0},
                  timer_name(TIMER_OPERATOR), 1, true);
    goal_end(goal, TIMED_OUT(goal->procedure->type == PROCEDURE_STATE ? "the UE did not attach"
                                                                      : "the UE did not detach"));
}

static void start_patience(struct goal *goal)
{
    timer_start(&goal->mme->control->wheel, &goal->timer, goal->mme->config.timers[TIMER_OPERATOR],
                operator_overdue);
}

void goal_ask_operator(struct goal *goal, enum operator_action action)
{
    static const char *const requests[] = {"switch the UE on", "switch the UE off",
                                           "remove the UE's power"};
    struct mme *mme = goal->mme;
    if (goal->operator_asked)
        return;
    goal->operator_asked = true;
    start_patience(goal);
    control_notice(mme->control, (struct subject){SIDE_MME, NO_ENB, goal->imsi, 0}, LEVEL_INFO,
                   "operator", "%s", requests[action]);
    if (mme->hooks.ask_operator)
        mme->hooks.ask_operator(mme->hooks.context, goal->imsi, action);
}

struct procedure *goal_set(struct goal wanted, enum procedure_type type, struct error *error)
{
    struct mme *mme = wanted.mme;
    struct goal *goal = malloc(sizeof *goal), *before = goal_of(mme, wanted.imsi);
    struct subject subject = {SIDE_MME, NO_ENB, wanted.imsi, 0};
    struct procedure *procedure = goal ? mme_command_begin(mme, type, subject, error) : NULL;
    if (!procedure) {
        free(goal);
        out_of_memory(error);
        return NULL;
    }
    if (before)
        goal_end(before, ABORTED("another state was asked for"));
    *goal = wanted;
    goal->procedure = procedure;
    list_append(&mme->goals_by_age, &goal->node);
    start_patience(goal);
    if (!index_put(&mme->goals, goal->imsi, goal)) {
        goal_end(goal, ABORTED("out of memory"));
        return procedure;
    }
    struct ue *ue = mme_find_ue(mme, goal->imsi);
    if (ue)
        ue_touch(ue);
    else
        goal_pursue(mme, goal->imsi);
    mme_settle(mme);
    return procedure;
}

size_t goals_abort(struct mme *mme, size_t max)
{
    size_t ended = 0;
    LIST_EACH(struct goal, goal, &mme->goals_by_age, node) {
        if (ended == max)
            break;
        goal_end(goal, ABORTED("the MME was reset"));
        ended++;
    }
    return ended;
}

void goal_attach_ended(const struct ue *ue, struct outcome outcome)
{
    struct goal *goal = goal_of(ue->mme, ue->imsi);
    if (!goal || goal->procedure->type != PROCEDURE_STATE)
        return;
    /* An attach that is merely cut short is tried again by the UE. */
    if (outcome.result == RESULT_REJECTED || outcome.result == RESULT_TIMEOUT)
        goal_end(goal, outcome);
}

void goal_detach_seen(const struct ue *ue, bool switch_off)
{
    struct goal *goal = goal_of(ue->mme, ue->imsi);
    if (goal) {
        goal->detached = true;
        goal->switched_off = switch_off;
    }
}
