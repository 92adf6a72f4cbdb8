/* TS 24.301 5.3.9 */
#include "tests/unit/mme/emm/checks.h"

TEST(only_those_of_low_priority_are_sent_away_with_t3346)
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    SET(congestion.emm, CONGESTED_LOW_PRIORITY);
    request.attach_request.device_properties = NAS_OCTET(DEVICE_LOW_PRIORITY);
    send_nas(phone, &request);
    expect_octets(phone, NAS_ATTACH_REJECT, "0744 16 5f012f");
    expect_release(phone);
    attach(phone, NULL);
    assert_state(phone, EMM_REGISTERED);
}

TEST(a_registered_ue_gets_a_protected_reject_and_stays_registered)
{
    struct phone *phone = idle_phone();
    SET(congestion.emm, CONGESTED_EVERYONE);
    request_update(phone, UPDATE_TYPE_PERIODIC);
    expect_octets(phone, NAS_TAU_REJECT, "074b 16 5f012f");
    ck_assert_int_eq(phone->header, NAS_CIPHERED);
    expect_release(phone);
    send_service_request(phone);
    expect_octets(phone, NAS_SERVICE_REJECT, "074e 16 5f012f");
    expect_release(phone);
    assert_state(phone, EMM_REGISTERED);
}

TEST(the_answer_to_paging_gets_through)
{
    struct phone *phone = idle_phone();
    SET(congestion.emm, CONGESTED_EVERYONE);
    const struct procedure *procedure =
        mme_page(context_of(phone), &(struct page_request){0}, NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    reconnect(phone);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST_ROWS(an_emergency_call_and_high_priority_access_get_through, 2)
{
    struct phone *phone = idle_phone();
    struct writer pdu = writer_on(scratch(4), 4);
    SET(congestion.emm, CONGESTED_EVERYONE);
    ck_assert(nas_protect_service_request(&phone->security, &pdu));
    send_s1ap(phone->cell,
              &(struct s1ap_pdu){
                  S1AP_INITIAL_UE_MESSAGE,
                  .initial_ue_message = {99,
                                         written(&pdu),
                                         phone->cell->tai,
                                         {TEST_PLMN, 1},
                                         _i ? S1AP_RRC_HIGH_PRIORITY_ACCESS : S1AP_RRC_EMERGENCY,
                                         &(struct s1ap_s_tmsi){1, phone->guti.m_tmsi}}});
    expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
}

TEST(a_ue_is_not_detached_while_it_may_be_backing_off)
{
    struct phone *phone = idle_phone();
    SET(congestion.emm, CONGESTED_EVERYONE);
    SET(congestion.t3346, HOURS(3));
    advance(HOURS(3) + MINUTES(57));
    assert_state(phone, EMM_REGISTERED);
    advance(MINUTES(1));
    assert_state(phone, EMM_DEREGISTERED);
}
