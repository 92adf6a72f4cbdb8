/* TS 36.523-3 10.3 */
#include "tests/unit/mme/esm/rig.h"

static const struct procedure *postamble(const struct phone *phone, enum postamble_state from,
                                         bool no_off_switch)
{
    return mme_postamble(the_mme(), phone->imsi, &(struct postamble_request){from, no_off_switch},
                         NULL);
}

static void assert_done(const struct procedure *procedure, const char *from)
{
    assert_result(procedure, RESULT_SUCCESS);
    ck_assert_str_eq(procedure->outcome.detail, from);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "operator"), 1);
    ck_assert_int_eq(the_mme()->bearers.count, 0);
}

enum branch { PLAINLY, AFTER_IMS, AFTER_PDN_DISCONNECT, BRANCHES };

static void leave(struct phone *phone, const struct procedure *procedure, enum branch branch)
{
    if (branch != PLAINLY && !phone->connected)
        reconnect(phone);
    if (branch == AFTER_PDN_DISCONNECT) {
        say(phone, "0203d2 06");
        expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST); /* which the UE need not wait for */
    }
    switch_off(phone);
    assert_result(procedure, RESULT_PENDING);
    expect_release(phone);
    expect_silence(phone->cell);
}

TEST_ROWS(e1_ends_with_the_release_after_the_detach, BRANCHES)
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    go_idle(phone);
    const struct procedure *procedure = postamble(phone, FROM_CONTEXT, false);
    expect_silence(phone->cell);
    leave(phone, procedure, _i);
    assert_done(procedure, "e1");
}

TEST_ROWS(e2_and_e3_detach_on_the_open_connection, 4)
{
    struct phone *phone = _i < 2 ? usual_phone() : phone_in_test_mode(TEST_LOOP_A);
    add_pdn(phone, "ims");
    const struct procedure *procedure = postamble(phone, FROM_CONTEXT, false);
    leave(phone, procedure, _i % 2 ? AFTER_PDN_DISCONNECT : PLAINLY);
    assert_done(procedure, _i < 2 ? "e2" : "e3");
    ck_assert_int_eq(context_of(phone)->test_mode, NO_TEST_MODE);
}

TEST_ROWS(e2_t3440_releases_and_waits_five_seconds_first, BRANCHES)
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    const struct procedure *procedure = postamble(phone, FROM_E2_T3440, false);
    expect_release(phone);
    advance(SECONDS(5) - MILLISECONDS(1));
    ck_assert_int_eq(events_named(EVENT_NOTICE, "operator"), 0);
    advance(MILLISECONDS(1));
    leave(phone, procedure, _i);
    assert_done(procedure, "e2-t3440");
}

TEST(e4_has_no_signalling)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    assert_done(postamble(phone, FROM_E4, false), "e4");
    expect_silence(phone->cell);
}

TEST_ROWS(a_ue_without_an_off_switch_is_let_go_unasked, 3)
{
    static const enum postamble_state states[] = {FROM_E1, FROM_E2, FROM_E2_T3440};
    static const char *const names[] = {"e1", "e2", "e2-t3440"};
    struct phone *phone = usual_phone();
    if (states[_i] == FROM_E1)
        go_idle(phone);
    const struct procedure *procedure = postamble(phone, states[_i], true);
    if (phone->connected)
        expect_release(phone);
    advance(SECONDS(5));
    expect_silence(phone->cell);
    assert_done(procedure, names[_i]);
}

TEST(a_postamble_fails_on_a_wrong_state_on_silence_and_on_a_normal_detach)
{
    struct phone *phone = usual_phone();
    ck_assert_ptr_null(postamble(phone, FROM_E1, false));
    const struct procedure *procedure = postamble(phone, FROM_E2, false);
    advance(MINUTES(5));
    assert_result(procedure, RESULT_TIMEOUT);
    procedure = postamble(phone, FROM_E2, false);
    struct nas_message request = detach_request(phone, false);
    send_nas(phone, &request);
    expect_nas(phone, NAS_DETACH_ACCEPT);
    expect_release(phone);
    assert_result(procedure, RESULT_REJECTED);
}
