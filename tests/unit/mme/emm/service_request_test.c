/* TS 24.301 5.6.1 */
#include "tests/unit/mme/emm/checks.h"

static void request_extended(struct phone *phone, uint8_t type, const uint16_t *status)
{
    send_nas(phone,
             &(struct nas_message){NAS_EXTENDED_SERVICE_REQUEST,
                                   .extended_service_request = {
                                       type, phone->security.ksi,
                                       .identity = {IDENTITY_TMSI, .tmsi = phone->guti.m_tmsi},
                                       .bearer_status = status}});
}

TEST(each_request_has_a_kenb_of_its_own_beyond_the_five_bits_of_its_count)
{
    struct phone *phone = idle_phone();
    for (uint32_t count = 2; count < 70; count++) {
        send_service_request(phone);
        const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
        assert_kenb(phone, setup->initial_context_setup_request.security_key, count);
        assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_PENDING);
        confirm(phone, setup);
        assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_SUCCESS);
        go_idle(phone);
    }
}

TEST_ROWS(a_forged_replayed_or_unknown_request_is_rejected_and_changes_nothing, 3)
{
    struct phone *phone = connected_phone(), other = *phone;
    other.cell = cell_new(9);
    other.connected = false;
    other.security.knas_int[0] ^= _i == 0;
    other.security.count[UPLINK] -= _i == 1;
    other.guti.m_tmsi ^= _i == 2;
    send_service_request(&other);
    expect_reject(&other, NAS_SERVICE_REJECT, 9);
    ck_assert_int_eq(other.header, NAS_PLAIN);
    add_dedicated_bearer(phone);
}

TEST(an_extended_request_synchronises_the_bearers)
{
    struct phone *phone = connected_phone();
    add_dedicated_bearer(phone);
    go_idle(phone);
    request_extended(phone, SERVICE_TYPE_PACKET_SERVICES, &(uint16_t){1 << 5});
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    ck_assert_uint_eq(setup->initial_context_setup_request.e_rabs.count, 1);
    confirm(phone, setup);
    go_idle(phone);
    request_extended(phone, SERVICE_TYPE_PACKET_SERVICES, &(uint16_t){0});
    expect_reject(phone, NAS_SERVICE_REJECT, 40);
    assert_state(phone, EMM_DEREGISTERED);
}

TEST(cs_fallback_is_refused_and_the_ue_keeps_what_it_has)
{
    struct phone *phone = connected_phone();
    request_extended(phone, SERVICE_TYPE_MO_CSFB, NULL);
    expect_octets(phone, NAS_SERVICE_REJECT, "074e 12");
    expect_silence(phone->cell);
    go_idle(phone);
    request_extended(phone, SERVICE_TYPE_MO_CSFB_EMERGENCY, NULL);
    expect_reject(phone, NAS_SERVICE_REJECT, 18);
    assert_state(phone, EMM_REGISTERED);
}

TEST(a_second_request_does_not_set_the_context_up_twice)
{
    struct phone *phone = idle_phone();
    send_service_request(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    phone->mme_ue_id = setup->initial_context_setup_request.mme_ue_id;
    send_service_request(phone);
    expect_silence(phone->cell);
    confirm(phone, setup);
    assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_SUCCESS);
}

TEST_ROWS(an_attach_or_an_update_aborts_it, 2)
{
    struct phone *phone = idle_phone();
    send_service_request(phone);
    phone->mme_ue_id = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST)
                           ->initial_context_setup_request.mme_ue_id;
    if (_i) {
        attach(phone, NULL);
    } else {
        request_update(phone, UPDATE_TYPE_TA);
        complete_update(phone);
    }
    assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_ABORTED);
    assert_last(_i ? PROCEDURE_ATTACH : PROCEDURE_TAU, RESULT_SUCCESS);
}

TEST(a_ue_whose_attach_complete_was_lost_is_told_that_it_is_detached)
{
    struct phone *phone = fresh_phone();
    secure_with(phone, NULL);
    phone->guti = *expect_nas(phone, NAS_ATTACH_ACCEPT)->attach_accept.guti;
    go_idle(phone);
    send_service_request(phone);
    expect_reject(phone, NAS_SERVICE_REJECT, 10);
}

TEST(a_tracking_area_that_is_not_served_is_refused)
{
    struct phone *phone = idle_phone();
    SET(tacs, (struct tacs){1, {2}});
    send_service_request(phone);
    expect_reject(phone, NAS_SERVICE_REJECT, 15);
}
