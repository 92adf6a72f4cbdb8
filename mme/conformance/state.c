/* TS 36.508 4.5: the generic procedures that bring a UE to a state. */
#include "mme/conformance/conformance.h"

static const struct generic {
    bool test_mode, connected, loop;
} states[] = {
    [STATE_2] = {false, false, false}, [STATE_2A] = {true, false, false},
    [STATE_3] = {false, true, false},  [STATE_3A] = {true, true, false},
    [STATE_4] = {true, true, true},
};

struct attach_policy goal_policy(const struct ue *ue)
{
    const struct goal *goal = goal_of(ue->mme, ue->imsi);
    if (!goal || goal->procedure->type != PROCEDURE_STATE)
        return ATTACH_POLICY_NOT_SET;
    const struct state_request *wanted = &goal->state;
    return (struct attach_policy){states[wanted->state].test_mode ? wanted->mode : NO_TEST_MODE,
                                  true, wanted->combined};
}

/* Test mode is entered, and the CS domain granted, only in an attach. */
static bool needs_new_attach(const struct goal *goal, const struct ue *ue)
{
    const struct state_request *wanted = &goal->state;
    return (states[wanted->state].test_mode && ue->test_mode != wanted->mode) ||
           (wanted->combined == COMBINED_ALWAYS && !ue->combined) ||
           (wanted->combined == COMBINED_NEVER && ue->combined);
}

static void attach_anew(struct goal *goal, struct ue *ue)
{
    if (goal->detach_asked) {
        goal_end(goal, ABORTED("the UE attached in another way than was asked for"));
        return;
    }
    goal->detach_asked = goal->operator_asked = true;
    goal_await(
        goal,
        mme_detach(ue, &(struct detach_request){.type = NETWORK_DETACH_REATTACH_REQUIRED}, NULL));
}

static void pursue(struct goal *goal, struct ue *ue)
{
    const struct generic *wanted = &states[goal->state.state];
    struct nas_close_ue_test_loop loop = {.mode = (uint8_t)goal->state.mode, .repetitions = 1};
    if (!ue || !ue->registered) {
        if (!ue || !ue->connection)
            goal_ask_operator(goal, OPERATOR_SWITCH_ON);
        return;
    }
    /* Wait for the release that ends the attach (step 17): state 3 starts from idle mode. */
    const struct connection *connection = ue->connection;
    if (ue->emm || (connection && (connection_is_releasing(connection) ||
                                   connection->signalling.follow_on == FOLLOW_ON_RELEASE ||
                                   connection->state == CONNECTION_SETTING_UP)))
        return;

    if (needs_new_attach(goal, ue))
        attach_anew(goal, ue);
    else if (!wanted->loop && ue->test_loop != NO_TEST_MODE)
        goal_await(goal, mme_open_test_loop(ue, NULL));
    else if (!wanted->test_mode && ue->test_mode != NO_TEST_MODE)
        goal_await(goal, mme_deactivate_test_mode(ue, NULL));
    else if (!wanted->connected && connection)
        goal_await(goal, mme_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL));
    else if (wanted->connected && !connection)
        goal_await(goal, mme_page(ue, &(struct page_request){0}, NULL));
    else if (wanted->loop && ue->test_loop == NO_TEST_MODE)
        goal_await(goal, mme_close_test_loop(ue, &loop, false, NULL));
    else
        goal_end(goal, SUCCEEDED);
}

bool mme_check_state(const struct mme *mme, imsi_t imsi, const struct state_request *request,
                     struct error *error)
{
    return request->state == STATE_1 || hss_subscription(mme->hss, imsi) ||
           refuse(error, ERROR_NOT_FOUND, "no subscriber has this IMSI: add one first");
}

struct procedure *mme_bring_to_state(struct mme *mme, imsi_t imsi,
                                     const struct state_request *request, struct error *error)
{
    const struct ue *ue = mme_find_ue(mme, imsi);
    struct goal goal = {mme, imsi, .pursue = pursue, .state = *request};
    if (!mme_check_state(mme, imsi, request, error))
        return NULL;
    if (request->state == STATE_1)
        return mme_postamble(
            mme, imsi, &(struct postamble_request){.no_off_switch = request->no_off_switch}, error);
    if (request->mode == NOT_SET) {
        int usual =
            ue && ue->test_mode != NO_TEST_MODE ? ue->test_mode : mme->config.attach.test_mode;
        goal.state.mode = usual == NO_TEST_MODE ? TEST_LOOP_A : usual;
    }
    return goal_set(goal, PROCEDURE_STATE, error);
}
