/* Ping, data and any NAS message on command. */
#include "tests/unit/mme/esm/rig.h"

static void answer_echo(struct phone *phone, uint8_t ebi)
{
    struct packet request;
    struct writer out = writer_on(scratch(256), 256);
    ck_assert(packet_parse(expect_downlink(phone, ebi), &request));
    ck_assert(echo_answer(&request, &out));
    send_uplink(phone, ebi, written(&out));
}

TEST(a_ping_reports_replies_losses_and_round_trips)
{
    struct phone *phone = usual_phone();
    const struct procedure *ping =
        mme_ping(context_of(phone), &(struct traffic_request){.count = 3, .size = 8}, NULL);
    advance(MILLISECONDS(10));
    answer_echo(phone, 5);
    ck_assert_int_eq(expect_downlink(phone, 5).size, 36);
    advance(SECONDS(2));
    advance(MILLISECONDS(30));
    answer_echo(phone, 5);
    assert_result(ping, RESULT_SUCCESS);
    ck_assert_int_eq(ping->traffic->sent, 3);
    ck_assert_int_eq(ping->traffic->received, 2);
    ck_assert_int_eq(ping->traffic->rtt_min, MILLISECONDS(10));
    ck_assert_int_eq(ping->traffic->rtt_max, MILLISECONDS(30));
}

TEST(a_ping_pages_and_takes_the_bearer_that_it_names)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    go_idle(phone);
    const struct procedure *ping =
        mme_ping(context_of(phone), &(struct traffic_request){6, .count = 1}, NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    reconnect(phone);
    answer_echo(phone, 6);
    assert_result(ping, RESULT_SUCCESS);
    ck_assert_int_eq(ping->ebi, 6);
    ck_assert_int_eq(ping->traffic->uplink_ebi, 6);
}

TEST(a_ping_is_refused_or_times_out)
{
    struct ue *ue = context_of(usual_phone());
    ck_assert_ptr_null(mme_ping(ue, &(struct traffic_request){.count = 0}, NULL));
    ck_assert_ptr_null(mme_ping(ue, &(struct traffic_request){6, .count = 1}, NULL));
    ck_assert_ptr_null(mme_ping(ue, &(struct traffic_request){.ipv6 = true, .count = 1}, NULL));
    const struct procedure *ping = mme_ping(ue, &(struct traffic_request){.count = 1}, NULL);
    advance(SECONDS(2));
    assert_result(ping, RESULT_TIMEOUT);
}

TEST(a_ping_does_not_pass_to_the_next_bearer_with_its_ebi)
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    const struct procedure *ping =
        mme_ping(context_of(phone), &(struct traffic_request){6, .count = 2}, NULL);
    say(phone, "0203d2 06");
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    say(phone, "0204d0 51");
    ck_assert_int_eq(pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST)->ebi, 6);
    advance(SECONDS(2));
    assert_result(ping, RESULT_ABORTED);
    ck_assert_int_eq(ping->traffic->sent, 1);
}

TEST(data_goes_inside_udp_and_its_reply_comes_from_the_same_pdn)
{
    struct phone *phone = usual_phone();
    say(phone, "0204d0 51");
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    struct traffic_request request = {
        .data = hex("c0ffee"), .source_port = 7, .destination_port = 9, .await_reply = true};
    const struct procedure *data = mme_send_data(context_of(phone), &request, NULL);
    assert_octets(expect_downlink(phone, 5), hex_of(udp_packet("10.64.0.1", "10.64.0.2", 7)));
    send_uplink(phone, 6, hex("01"));
    assert_result(data, RESULT_PENDING);
    struct bytes reply = udp_packet("10.64.0.2", "10.64.0.1", 9);
    send_uplink(phone, 5, reply);
    assert_result(data, RESULT_SUCCESS);
    assert_octets(data->answer, hex_of(reply));
}

TEST(a_closed_loop_returns_our_own_data_after_its_delay)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_B);
    mme_close_test_loop(context_of(phone), &(struct nas_close_ue_test_loop){1, .delay = 5}, false,
                        NULL);
    say(phone, "0f81");
    const struct procedure *data = mme_send_data(
        context_of(phone), &(struct traffic_request){.data = hex("01"), .source_port = 7}, NULL);
    advance(SECONDS(6));
    send_uplink(phone, 5, expect_downlink(phone, 5));
    assert_result(data, RESULT_SUCCESS);
    ck_assert(data->traffic->looped);
}

TEST(any_nas_message_goes_under_any_header_and_may_await_an_answer)
{
    struct phone *phone = usual_phone();
    struct nas_request request = {hex("0209d9"), NOT_SET, NAS_ESM_STATUS, 0};
    const struct procedure *answered = mme_send_nas(context_of(phone), &request, NULL);
    expect_octets(phone, NAS_ESM_INFORMATION_REQUEST, "0209d9");
    ck_assert_int_eq(phone->header, NAS_CIPHERED);
    say(phone, "0209e8 51");
    assert_octets(answered->answer, "0209e851");
    request.header = NAS_PLAIN;
    const struct procedure *ignored = mme_send_nas(context_of(phone), &request, NULL);
    expect_nas(phone, NAS_ESM_INFORMATION_REQUEST);
    ck_assert_int_eq(phone->header, NAS_PLAIN);
    advance(SECONDS(2));
    assert_result(ignored, RESULT_TIMEOUT);
}
