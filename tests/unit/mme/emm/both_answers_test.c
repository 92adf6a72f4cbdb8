/* An attach ends, and downlink data flows, only when both the eNB and the UE have answered. */
#include "tests/unit/mme/emm/checks.h"
#include "tests/unit/mme/s1/peer.h"

#define ATTACH_COMPLETE "0743 0003 5200c2"

/* Returns the S1AP request that carries ATTACH ACCEPT: for a context, or else for an E-RAB. */
static const struct s1ap_pdu *up_to_accept(struct phone *phone, bool has_context)
{
    if (has_context) {
        SET(security.always_authenticate, false);
        attach(phone, NULL);
    }
    request_attach(phone);
    if (has_context) {
        expect_e_rab_release(phone);
    } else {
        pass_authentication(phone);
        pass_security_mode(phone);
    }
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    ck_assert_int_eq(phone->carrier->type,
                     has_context ? S1AP_E_RAB_SETUP_REQUEST : S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    return phone->carrier;
}

TEST(a_silent_enb_ends_the_attach_before_the_accept_is_sent_again)
{
    struct phone *phone = fresh_phone();
    up_to_accept(phone, false);
    advance(SECONDS(5));
    ck_assert_int_eq(events_named(EVENT_TIMER, "s1_guard"), 1);
    assert_last(PROCEDURE_ATTACH, RESULT_TIMEOUT);
    expect_release(phone);
}

enum enb_does { CONFIRM, NOTHING_AT_ALL, REFUSE, ENB_ANSWERS };

TEST_ROWS(attach_complete_alone_does_not_end_the_attach, 2 * ENB_ANSWERS)
{
    static const enum result results[] = {RESULT_SUCCESS, RESULT_TIMEOUT, RESULT_REJECTED};
    struct phone *phone = fresh_phone();
    const struct s1ap_pdu *request = up_to_accept(phone, _i % 2);
    say(phone, ATTACH_COMPLETE);
    assert_last(PROCEDURE_ATTACH, RESULT_PENDING);
    if (_i / 2 == CONFIRM)
        confirm(phone, request);
    else if (_i / 2 == NOTHING_AT_ALL)
        advance(SECONDS(5));
    else if (_i % 2)
        refuse_e_rab(phone, 5);
    else
        SEND(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
             .initial_context_setup_failure = {PHONE_IDS(phone), RADIO(UNSPECIFIED)});
    assert_last(PROCEDURE_ATTACH, results[_i / 2]);
}

TEST(a_refused_e_rab_ends_an_attach_on_an_open_connection)
{
    struct phone *phone = fresh_phone();
    up_to_accept(phone, true);
    refuse_e_rab(phone, 5);
    assert_last(PROCEDURE_ATTACH, RESULT_REJECTED);
    expect_release(phone);
}

TEST(the_enb_is_not_blamed_for_a_request_that_a_rule_holds)
{
    struct phone *phone = fresh_phone();
    add_rule((struct rule_request){.message = "attach-accept", .action = RULE_HOLD});
    request_attach(phone);
    pass_authentication(phone);
    pass_security_mode(phone);
    advance(SECONDS(20));
    assert_last(PROCEDURE_ATTACH, RESULT_PENDING);
}

static void send_from_host(void)
{
    mme_receive_from_host(the_mme(), udp_packet("192.0.2.7", "10.64.0.2", 61000));
}

TEST(downlink_data_waits_for_attach_complete)
{
    struct phone *phone = fresh_phone();
    confirm(phone, up_to_accept(phone, false));
    send_from_host();
    ck_assert_ptr_null(next_gtpu().data);
    say(phone, ATTACH_COMPLETE);
    expect_downlink(phone, 5);
}

TEST(a_dedicated_bearer_draws_no_data_until_the_ue_has_accepted_it)
{
    struct phone *phone = connected_phone();
    struct bearer_request *udp = BEARER_REQUEST(set_tft(&request, "21 31 00 02 3011"));
    mme_activate_bearer(context_of(phone), udp, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    send_from_host();
    expect_downlink(phone, 5);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, 6);
    send_from_host();
    expect_downlink(phone, 6);
}
