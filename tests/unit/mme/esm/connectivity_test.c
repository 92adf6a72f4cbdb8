/* TS 24.301 6.4.1 and 6.5.1: the procedure. What it chooses is in esm_pdn_test.c. */
#include "tests/unit/mme/esm/rig.h"

#define IMS_REQUEST(ebi_and_pti) ebi_and_pti "c1 0105 0403696d73 05010a800002 5e06fefeeeee0303"

TEST_ROWS(a_further_pdn_needs_both_answers_in_either_order, 2)
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 7);
    expect_octets(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST, IMS_REQUEST("6207"));
    ck_assert_uint_eq(phone->carrier->e_rab_setup_request.ue_ambr->uplink, 2000000000);
    assert_bearers(phone, "5:active 6:active-pending");
    _i ? say(phone, "6200c2") : confirm(phone, phone->carrier);
    assert_result(last_procedure(PROCEDURE_PDN_CONNECT), RESULT_PENDING);
    _i ? confirm(phone, phone->carrier) : say(phone, "6200c2");
    assert_result(last_procedure(PROCEDURE_PDN_CONNECT), RESULT_SUCCESS);
    assert_bearers(phone, "5:active 6:active");
}

TEST(the_low_priority_indication_is_stored_when_the_ue_accepts) /* 6.4.1.3 */
{
    struct phone *phone = usual_phone();
    say(phone, "0202d0 11 280403696d73 c1");
    const struct bearer *bearer = ue_bearer(context_of(phone), 6);
    ck_assert(!bearer->low_priority);
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    ck_assert(bearer->low_priority);
    ck_assert(!ue_bearer(context_of(phone), 5)->low_priority);
}

TEST(the_default_bearer_of_an_attach_is_pending_without_t3485) /* 6.4.1.2 */
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = pdn_request();
    request.pdn_connectivity_request.device_properties = NAS_OCTET(DEVICE_LOW_PRIORITY);
    CONFIGURE(config.timers[T3485] = SECONDS(1));
    begin_attach(phone, &request);
    advance(SECONDS(2));
    assert_bearers(phone, "5:active-pending");
    ck_assert(!context_of(phone)->bearers->low_priority);
    complete_attach(phone);
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active");
    ck_assert(context_of(phone)->bearers->low_priority);
}

TEST_ROWS(a_default_bearer_that_is_refused_or_ignored_frees_its_pdn, 2)
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 2);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    _i ? say(phone, "6200c3 1f")
       : ignore_retransmissions(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST, SECONDS(8));
    assert_outcome(last_procedure(PROCEDURE_PDN_CONNECT), _i ? RESULT_REJECTED : RESULT_TIMEOUT,
                   _i ? 31 : 0);
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 6);
    assert_bearers(phone, "5:active");
    ck_assert_int_eq(gateway_counters(the_mme()->gateway)->sessions, 1);
}

TEST(the_same_request_again_gets_the_same_answer_and_later_cause_55) /* 6.5.1.6 a */
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 2);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    ask_for_pdn(phone, "ims", 2);
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    assert_octets(phone->plain, IMS_REQUEST("6202"));
    ask_for_pdn(phone, "IMS", 3);
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0203d1 37");
    assert_bearers(phone, "5:active 6:active");
}

TEST_ROWS(a_changed_request_supersedes_one_that_is_pending, 2) /* 6.5.1.6 a */
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 2);
    const struct procedure *first = last_procedure(PROCEDURE_PDN_CONNECT);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    say(phone, _i ? "0203d0 11 280403696d73" : "0202d0 11 280403696d73 c1");
    assert_result(first, RESULT_ABORTED);
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 6);
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    assert_octets(phone->plain, _i ? IMS_REQUEST("7203") : IMS_REQUEST("7202"));
    assert_bearers(phone, "5:active 7:active");
}

TEST(a_handover_of_an_unknown_pdn_connection_gets_cause_54) /* 6.5.1.6 b and e */
{
    struct phone *phone = usual_phone();
    say(phone, "0202d0 12 280403696d73");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 36");
    say(phone, "0202d0 16");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 36");
}

TEST(a_handover_of_emergency_bearer_services_is_served_on_an_emergency_apn) /* 6.5.1.6 e */
{
    CONFIGURE(config.apns[1].emergency = true);
    struct phone *phone = usual_phone();
    say(phone, "0202d0 16");
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    ck_assert(ue_bearer(context_of(phone), 6)->pdn->emergency);
}

TEST(a_stand_alone_request_may_hold_back_its_apn) /* 6.5.1.3 */
{
    struct phone *phone = usual_phone();
    for (int sent = 0; sent < 2; sent++) {
        say(phone, "0204d0 11 d1");
        expect_octets(phone, NAS_ESM_INFORMATION_REQUEST, "0204d9");
    }
    say(phone, "0205da 280403696d73");
    expect_octets(phone, NAS_ESM_STATUS, "0205e8 51");
    say(phone, "0204da 280403696d73");
    pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    assert_octets(phone->plain, IMS_REQUEST("6204"));
    advance(MINUTES(1));
    expect_silence(phone->cell);
}

TEST(t3489_rejects_a_stand_alone_request_with_cause_53) /* 6.5.1.6 c */
{
    struct phone *phone = usual_phone();
    say(phone, "0204d0 11 d1");
    for (int sent = 0; sent < 3; sent++) {
        expect_octets(phone, NAS_ESM_INFORMATION_REQUEST, "0204d9");
        expect_silence(phone->cell);
        advance(SECONDS(4));
    }
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0204d1 35");
    assert_outcome(last_procedure(PROCEDURE_PDN_CONNECT), RESULT_REJECTED, 53);
}

TEST(there_is_one_emergency_pdn_whatever_stands_in_the_way_of_others)
{
    struct phone *phone = usual_phone();
    CONFIGURE(config.congestion.esm = CONGESTED_EVERYONE, config.apns[0].pco.password[0] = 'x');
    say(phone, "0202d0 14");
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    ck_assert_int_eq(phone->carrier->e_rab_setup_request.e_rabs.items[0].qos.arp.priority, 1);
    confirm(phone, phone->carrier);
    say(phone, "0203d0 14");
    const struct nas_message *again = pass(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    ck_assert_int_eq(again->pti, 2);
    ck_assert_str_eq(again->activate_default_bearer_request.apn, "sos");
    say(phone, "0204d0 14");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0204d1 37");
}

TEST(an_emergency_pdn_takes_the_emergency_apn_or_is_refused)
{
    struct phone *phone = usual_phone();
    CONFIGURE(config.emergency = EMERGENCY_OFF, config.apns[1].emergency = true);
    say(phone, "0202d0 14");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 20");
    CONFIGURE(config.emergency = EMERGENCY_ANYONE);
    add_emergency_pdn(phone);
    assert_octets(phone->plain, IMS_REQUEST("6202"));
}

TEST(congestion_turns_low_priority_away_with_cause_26_and_t3396) /* 6.3.5 */
{
    struct phone *phone = usual_phone();
    CONFIGURE(config.congestion.esm = CONGESTED_LOW_PRIORITY, config.congestion.t3396 = SECONDS(8));
    say(phone, "0202d0 11 280403696d73 c1");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 1a 370164");
    context_of(phone)->connection->signalling.privileged = true; /* as by high priority access */
    say(phone, "0202d0 11 280403696d73 c1");
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 1a");
    ck_assert_int_eq(add_pdn(phone, "ims"), 6);
}
