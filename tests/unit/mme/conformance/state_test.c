/* TS 36.508 4.5 */
#include "tests/unit/mme/esm/rig.h"

static const struct procedure *bring(const struct phone *phone, enum generic_state state)
{
    return mme_bring_to_state(the_mme(), phone->imsi,
                              &(struct state_request){state, NOT_SET, NOT_SET, false}, NULL);
}

TEST_ROWS(each_state_is_reached_from_state_1, 5)
{
    enum generic_state state = STATE_2 + _i;
    bool test_mode = state != STATE_2 && state != STATE_3;
    struct phone *phone = phone_new(cell_new(1), 1);
    const struct procedure *goal = bring(phone, state);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "operator"), 1);
    begin_attach(phone, NULL);
    if (test_mode) {
        pass(phone, NAS_ACTIVATE_TEST_MODE);
        assert_octets(phone->plain, "0f8400");
    }
    complete_attach(phone);
    assert_result(goal, RESULT_PENDING);
    expect_release(phone);
    if (state >= STATE_3) {
        expect_s1ap(phone->cell, S1AP_PAGING);
        assert_result(goal, RESULT_PENDING);
        reconnect(phone);
    }
    if (state == STATE_4)
        pass(phone, NAS_CLOSE_UE_TEST_LOOP);
    assert_result(goal, RESULT_SUCCESS);
    expect_silence(phone->cell);
    ck_assert_int_eq(context_of(phone)->test_mode, test_mode ? TEST_LOOP_A : NO_TEST_MODE);
    ck_assert_int_eq(context_of(phone)->connection != NULL, state >= STATE_3);
}

TEST(state_2_is_reached_from_state_4_without_a_new_attach)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_B);
    bring(phone, STATE_4);
    pass(phone, NAS_CLOSE_UE_TEST_LOOP);
    assert_octets(phone->plain, "0f800100");
    const struct procedure *goal = bring(phone, STATE_2);
    pass(phone, NAS_OPEN_UE_TEST_LOOP);
    pass(phone, NAS_DEACTIVATE_TEST_MODE);
    expect_release(phone);
    assert_result(goal, RESULT_SUCCESS);
}

TEST_ROWS(state_2a_takes_a_new_attach_whether_or_not_the_detach_is_accepted, 2)
{
    struct phone *phone = usual_phone();
    const struct procedure *goal = bring(phone, STATE_2A);
    expect_octets(phone, NAS_DETACH_REQUEST_DOWNLINK, "074501");
    if (_i) {
        say(phone, "0746");
        expect_release(phone);
    }
    struct phone before = *phone;
    struct nas_message request = attach_request(phone, NULL);
    phone->connected = false;
    send_nas(phone, &request);
    if (before.connected)
        expect_release(&before);
    pass_authentication(phone);
    pass_security_mode(phone);
    pass(phone, NAS_ACTIVATE_TEST_MODE);
    complete_attach(phone);
    expect_release(phone);
    assert_result(goal, RESULT_SUCCESS);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "operator"), 0);
}

TEST(a_state_may_ask_for_a_combined_attach)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    const struct procedure *goal =
        mme_bring_to_state(the_mme(), phone->imsi,
                           &(struct state_request){STATE_2, NOT_SET, COMBINED_ALWAYS, false}, NULL);
    ck_assert_int_eq(attach(phone, NULL)->attach_accept.result, ATTACH_RESULT_COMBINED);
    expect_release(phone);
    assert_result(goal, RESULT_SUCCESS);
}

TEST(a_state_ends_with_a_rejected_attach_a_later_state_or_the_operators_time)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = pdn_request_for("nowhere", 1);
    const struct procedure *first = bring(phone, STATE_2), *second = bring(phone, STATE_3);
    assert_result(first, RESULT_ABORTED);
    begin_attach(phone, &request);
    assert_result(second, RESULT_REJECTED);
    expect_nas(phone, NAS_ATTACH_REJECT);
    expect_release(phone);
    const struct procedure *third = bring(phone, STATE_2);
    advance(MINUTES(5));
    assert_result(third, RESULT_TIMEOUT);
}

TEST(state_3_times_out_if_paging_does)
{
    struct phone *phone = usual_phone();
    go_idle(phone);
    const struct procedure *goal = bring(phone, STATE_3);
    advance(SECONDS(12));
    assert_result(goal, RESULT_TIMEOUT);
}

TEST(a_reset_ends_no_more_states_at_a_time_than_its_slice_and_the_oldest_first)
{
    enum { GOALS = 1000, SLICE = 64 };
    const struct procedure *goals[GOALS];
    struct phone *phone = usual_phone();
    for (size_t i = 0; i < GOALS; i++)
        goals[i] =
            mme_bring_to_state(the_mme(), phone->imsi + 1 + i,
                               &(struct state_request){STATE_2, NOT_SET, NOT_SET, false}, NULL);
    uint32_t cursor = 0;
    for (size_t ended = SLICE; ended < GOALS; ended += SLICE) {
        ck_assert(!mme_forget_ues(the_mme(), &cursor, SLICE));
        ck_assert_uint_eq(the_mme()->goals.count, GOALS - ended);
        assert_result(goals[ended - 1], RESULT_ABORTED);
        assert_result(goals[ended], RESULT_PENDING);
        ck_assert_uint_eq(the_mme()->ues.count, 1);
    }
    ck_assert(mme_forget_ues(the_mme(), &cursor, SLICE));
    assert_result(goals[GOALS - 1], RESULT_ABORTED);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}
