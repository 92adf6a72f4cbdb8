/*
 * TS 36.523-3 10.3: the postambles, which end with the UE switched off. What the UE may do first
 * (a service request for IMS de-registration, a PDN disconnect) is answered as at any other time.
 */
#include "mme/conformance/conformance.h"

static const char *const names[] = {[FROM_E1] = "e1",
                                    [FROM_E2] = "e2",
                                    [FROM_E2_T3440] = "e2-t3440",
                                    [FROM_E3] = "e3",
                                    [FROM_E4] = "e4"};

static enum postamble_state state_of(const struct ue *ue)
{
    if (!ue || !ue->registered)
        return FROM_E4;
    if (!ue_is_connected(ue))
        return FROM_E1;
    return ue->test_mode == NO_TEST_MODE ? FROM_E2 : FROM_E3;
}

static void wait_is_over(void *control, struct timer *timer)
{
    struct goal *goal = CONTAINER_OF(timer, struct goal, timer);
    struct mme *mme = goal->mme;
    control_timer(control, (struct subject){SIDE_MME, NO_ENB, goal->imsi, 0},
                  timer_name(TIMER_POSTAMBLE), 1, true);
    goal->waited = true;
    goal_pursue(mme, goal->imsi);
    mme_settle(mme);
}

/* Table 10.3.3.2-1, steps 1 and 2. */
static void let_t3440_end(struct goal *goal, struct ue *ue)
{
    struct mme *mme = goal->mme;
    if (!goal->released && ue) {
        goal->released = true;
        goal_await(goal, mme_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL));
    } else if (goal->timer.expired != wait_is_over) {
        timer_start(&mme->control->wheel, &goal->timer, mme->config.timers[TIMER_POSTAMBLE],
                    wait_is_over);
    }
}

/* A UE that loses its power sends no DETACH REQUEST, so the network detaches it locally. */
static void lose_power(struct goal *goal, struct ue *ue)
{
    const char *why = "the UE's power was removed";
    if (!goal->operator_asked && ue) {
        ue_abort_signalling(ue, ABORTED(why));
        ue_deregister(ue, why);
    }
    goal_ask_operator(goal, OPERATOR_REMOVE_POWER);
}

static void pursue(struct goal *goal, struct ue *ue)
{
    const struct postamble_request *request = &goal->postamble;
    bool silent = request->no_off_switch || request->from == FROM_E4;
    if (request->from == FROM_E2_T3440 && !goal->waited) {
        let_t3440_end(goal, ue);
        return;
    }
    if (request->no_off_switch)
        lose_power(goal, ue);
    else
        goal_ask_operator(goal, OPERATOR_SWITCH_OFF);
    if ((ue && ue->connection) || (!silent && !goal->detached))
        return;
    if (silent && ue)
        conformance_switched_off(ue);
    if (silent || goal->switched_off)
        goal_end(goal, (struct outcome){RESULT_SUCCESS, .detail = names[request->from]});
    else
        goal_end(goal, (struct outcome){RESULT_REJECTED, .detail = "the detach was no switch-off"});
}

struct procedure *mme_postamble(struct mme *mme, imsi_t imsi,
                                const struct postamble_request *request, struct error *error)
{
    enum postamble_state actual = state_of(mme_find_ue(mme, imsi));
    struct goal goal = {mme, imsi, .pursue = pursue, .postamble = *request};
    bool connected = actual == FROM_E2 || actual == FROM_E3;
    if (request->from == FROM_CONTEXT) {
        goal.postamble.from = actual;
    } else if (request->from != actual && !(request->from == FROM_E2_T3440 && connected)) {
        refuse_member(error, ERROR_CONFLICT, request->from, "the UE is in %s, not in %s",
                      names[actual], names[request->from]);
        error_about(error, "other-postamble");
        return NULL;
    }
    return goal_set(goal, PROCEDURE_POSTAMBLE, error);
}
