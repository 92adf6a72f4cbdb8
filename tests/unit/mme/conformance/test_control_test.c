/* TS 36.509 5.3 and 5.4 */
#include "tests/unit/mme/esm/rig.h"

TEST(test_mode_comes_after_esm_information_and_before_any_bearer)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = pdn_request();
    request.pdn_connectivity_request.esm_information_transfer = NAS_OCTET(1);
    CONFIGURE(config.attach.test_mode = TEST_LOOP_B);
    begin_attach(phone, &request);
    expect_nas(phone, NAS_ESM_INFORMATION_REQUEST);
    say(phone, "0201da");
    expect_octets(phone, NAS_ACTIVATE_TEST_MODE, "0f8401");
    ck_assert_int_eq(phone->header, NAS_CIPHERED);
    say(phone, "0f81");
    expect_silence(phone->cell);
    assert_bearers(phone, "");
    say(phone, "0f85");
    complete_attach(phone);
    ck_assert_int_eq(context_of(phone)->test_mode, TEST_LOOP_B);
}

TEST(a_ue_without_test_mode_fails_the_attach_with_no_retransmission)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    CONFIGURE(config.attach.test_mode = TEST_LOOP_A);
    begin_attach(phone, NULL);
    expect_nas(phone, NAS_ACTIVATE_TEST_MODE);
    advance(SECONDS(6));
    expect_release(phone);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_TIMEOUT);
}

TEST(test_mode_with_a_default_bearer_and_a_loop_without_test_mode_need_force)
{
    struct phone *phone = usual_phone();
    struct ue *ue = context_of(phone);
    struct error error;
    ck_assert_ptr_null(mme_close_test_loop(ue, &(struct nas_close_ue_test_loop){0}, false, NULL));
    ck_assert_ptr_null(mme_activate_test_mode(ue, TEST_LOOP_A, false, &error));
    ck_assert_int_eq(error.kind, ERROR_CONFLICT);
    ck_assert_ptr_nonnull(strstr(error.topic, "test-mode"));
    const struct procedure *forced = mme_activate_test_mode(ue, TEST_LOOP_A, true, NULL);
    expect_octets(phone, NAS_ACTIVATE_TEST_MODE, "0f8400");
    say(phone, "0f85");
    assert_result(forced, RESULT_SUCCESS);
}

static const struct {
    struct nas_close_ue_test_loop loop;
    const char *octets;
} loops[] = {
    {{.mode = TEST_LOOP_A}, "0f80 00 00"},
    {{.mode = TEST_LOOP_A, .scaling = {1, {{304, 1}}}}, "0f80 00 03 013000"},
    {{.mode = TEST_LOOP_B, .delay = 5}, "0f80 01 05"},
    {{.mode = TEST_LOOP_G, .repetitions = 1}, "0f80 06 0100"},
};

TEST_ROWS(a_loop_is_closed_and_opened_and_test_mode_left_one_at_a_time, COUNT_OF(loops))
{
    struct phone *phone = phone_in_test_mode(loops[_i].loop.mode);
    struct ue *ue = context_of(phone);
    mme_close_test_loop(ue, &loops[_i].loop, false, NULL);
    mme_open_test_loop(ue, NULL);
    const struct procedure *last = mme_deactivate_test_mode(ue, NULL);
    expect_octets(phone, NAS_CLOSE_UE_TEST_LOOP, loops[_i].octets);
    expect_silence(phone->cell);
    say(phone, "0f81");
    ck_assert_int_eq(ue->test_loop, loops[_i].loop.mode);
    expect_octets(phone, NAS_OPEN_UE_TEST_LOOP, "0f82");
    say(phone, "0f83");
    ck_assert_int_eq(ue->test_loop, NO_TEST_MODE);
    expect_octets(phone, NAS_DEACTIVATE_TEST_MODE, "0f86");
    say(phone, "0f87");
    ck_assert_int_eq(ue->test_mode, NO_TEST_MODE);
    assert_result(last, RESULT_SUCCESS);
}
