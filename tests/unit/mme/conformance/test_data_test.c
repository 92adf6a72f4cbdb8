/* TS 36.509: the data of a UE in test mode, and test mode across a detach. */
#include "tests/unit/mme/esm/rig.h"

static void send_own_data(struct phone *phone)
{
    send_uplink(phone, 5, udp_packet("10.64.0.2", "10.64.0.1", 7));
}

static void close_loop(struct phone *phone, enum nas_test_loop_mode mode, uint8_t delay)
{
    mme_close_test_loop(context_of(phone), &(struct nas_close_ue_test_loop){mode, .delay = delay},
                        false, NULL);
    expect_nas(phone, NAS_CLOSE_UE_TEST_LOOP);
    say(phone, "0f81");
}

static struct bytes send_to(struct phone *phone, uint8_t ebi)
{
    mme_send_data(context_of(phone),
                  &(struct traffic_request){.ebi = ebi, .data = hex("aa"), .destination_port = 7},
                  NULL);
    return expect_downlink(phone, ebi);
}

TEST(in_test_mode_a_ue_may_only_ask_for_its_address)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_A);
    struct writer dhcp = writer_on(scratch(64), 64);
    struct ip none = ip("0.0.0.0"), all = ip("255.255.255.255");
    udp_write(&dhcp, &none, &all, &(struct udp){68, 67, hex("01")});
    send_uplink(phone, 5, written(&dhcp));
    assert_no_finding();
    send_own_data(phone);
    send_own_data(phone);
    assert_finding(
        "expected none in test mode with no loop closed, received 31 octets on bearer 5");
}

TEST(data_may_overtake_the_answer_that_ends_test_mode)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_A);
    mme_deactivate_test_mode(context_of(phone), NULL);
    send_own_data(phone);
    say(phone, "0f87");
    send_own_data(phone);
    assert_no_finding();
}

TEST(test_mode_after_a_default_bearer_binds_the_ue_to_nothing)
{
    struct phone *phone = usual_phone();
    mme_activate_test_mode(context_of(phone), TEST_LOOP_A, true, NULL);
    say(phone, "0f85");
    send_own_data(phone);
    assert_no_finding();
}

/* The packet goes down on bearer 6, and fits none of its uplink filters. */
TEST_ROWS(mode_a_returns_a_packet_on_its_bearer_and_mode_b_by_the_filters, 4)
{
    enum nas_test_loop_mode mode = _i / 2;
    uint8_t returned_on = 5 + _i % 2;
    struct phone *phone = phone_in_test_mode(mode);
    add_dedicated_bearer(phone);
    close_loop(phone, mode, 0);
    send_uplink(phone, returned_on, send_to(phone, 6));
    ck_assert_int_eq(events_named(EVENT_NOTICE, "test-mode-violated"),
                     returned_on != (mode == TEST_LOOP_A ? 6 : 5));
}

TEST_ROWS(mode_b_waits_for_its_delay, 2)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_B);
    close_loop(phone, TEST_LOOP_B, 10);
    struct bytes packet = send_to(phone, 5);
    advance(SECONDS(9 - _i));
    send_uplink(phone, 5, packet);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "test-mode-violated"), _i);
}

TEST(data_during_the_delay_is_not_taken_for_looped)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_B);
    close_loop(phone, TEST_LOOP_B, 10);
    send_own_data(phone);
    assert_finding("uplink data: expected none before the loop's delay");
}

static struct phone *phone_left_in_test_mode(void)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_B);
    CONFIGURE(config.attach.test_mode = NO_TEST_MODE);
    return phone;
}

TEST_ROWS(test_mode_outlasts_a_detach, 3)
{
    struct phone *phone = phone_left_in_test_mode();
    struct nas_message detach = detach_request(phone, false);
    if (_i) {
        mme_detach(context_of(phone), &(struct detach_request){.type = _i}, NULL);
        expect_nas(phone, NAS_DETACH_REQUEST_DOWNLINK);
        say(phone, "0746");
    } else {
        send_nas(phone, &detach);
        expect_nas(phone, NAS_DETACH_ACCEPT);
    }
    expect_release(phone);
    ck_assert_int_eq(context_of(phone)->test_mode, TEST_LOOP_B);
    begin_attach(phone, NULL);
    expect_octets(phone, NAS_ACTIVATE_TEST_MODE, "0f8401");
    say(phone, "0f85");
    complete_attach(phone);
    send_own_data(phone);
    assert_finding("expected none in test mode");
}

TEST_ROWS(a_ue_that_attaches_unannounced_is_taken_out_of_test_mode_and_need_not_answer, 2)
{
    struct phone *phone = phone_left_in_test_mode();
    go_idle(phone);
    begin_attach(phone, NULL);
    expect_nas(phone, NAS_DEACTIVATE_TEST_MODE);
    if (_i)
        say(phone, "0f87");
    else
        advance(SECONDS(6));
    complete_attach(phone);
    ck_assert_int_eq(context_of(phone)->test_mode, NO_TEST_MODE);
}

TEST(a_switch_off_ends_test_mode)
{
    struct phone *phone = phone_left_in_test_mode();
    switch_off(phone);
    expect_release(phone);
    attach(phone, NULL);
    ck_assert_int_eq(context_of(phone)->test_mode, NO_TEST_MODE);
}

TEST(state_1_needs_no_detach_of_a_ue_without_an_off_switch)
{
    struct phone *phone = phone_left_in_test_mode();
    go_idle(phone);
    assert_result(mme_bring_to_state(the_mme(), phone->imsi,
                                     &(struct state_request){STATE_1, .no_off_switch = true}, NULL),
                  RESULT_SUCCESS);
    ck_assert_int_eq(context_of(phone)->test_mode, NO_TEST_MODE);
}
