/* TS 24.301 5.5.3 */
#include "tests/unit/mme/emm/checks.h"

TEST(a_normal_update_gives_a_guti_and_the_new_area_and_then_releases)
{
    struct phone *phone = idle_phone();
    struct guti old = phone->guti;
    phone->cell->tai.tac = 7;
    SET(tai_list, (struct tacs){2, {7, 8}});
    request_update(phone, UPDATE_TYPE_TA);
    const struct nas_tau_accept *accept = complete_update(phone);
    ck_assert(accept->result == 0 && *accept->bearer_status == 1 << 5 && *accept->t3412 == 0x49);
    ck_assert_int_eq(accept->tai_list->count, 2);
    ck_assert(accept->tai_list->tais[0].tac == 7 && accept->tai_list->tais[1].tac == 8);
    expect_release_for(phone, NORMAL_RELEASE);
    phone->guti = old;
    request_update(phone, UPDATE_TYPE_TA);
    expect_reject(phone, NAS_TAU_REJECT, 9);
    assert_state(phone, EMM_REGISTERED);
}

TEST_ROWS(a_periodic_update_keeps_the_guti_and_a_combined_registration, 2)
{
    SET(attach.combined, _i ? COMBINED_ALWAYS : COMBINED_NEVER);
    struct phone *phone = idle_phone();
    request_update(phone, UPDATE_TYPE_PERIODIC);
    const struct nas_tau_accept *accept = complete_update(phone);
    ck_assert(!accept->guti && !accept->cause);
    ck_assert_int_eq(accept->result, _i);
    expect_release(phone);
    assert_last(PROCEDURE_TAU, RESULT_SUCCESS);
}

TEST(a_connected_ue_stays_connected)
{
    struct phone *phone = connected_phone();
    request_update(phone, UPDATE_TYPE_TA);
    complete_update(phone);
    expect_silence(phone->cell);
}

TEST_ROWS(the_bearers_that_the_ue_no_longer_has_go, 2)
{
    struct phone *phone = connected_phone();
    add_dedicated_bearer(phone);
    go_idle(phone);
    struct nas_message request = tau_request(phone, UPDATE_TYPE_TA);
    request.tau_request.bearer_status = &(uint16_t){_i ? 1 << 6 : 1 << 5 | 1 << 7};
    send_nas(phone, &request);
    if (_i)
        expect_reject(phone, NAS_TAU_REJECT, 40);
    else
        ck_assert_uint_eq(*complete_update(phone)->bearer_status, 1 << 5);
    ck_assert_uint_eq(the_mme()->counts.bearers[BEARER_ACTIVE], !_i);
}

TEST(without_a_valid_mac_the_ue_is_authenticated_and_keeps_its_bearers)
{
    struct phone *phone = idle_phone();
    phone->security.knas_int[0] ^= 1;
    struct nas_message request = tau_request(phone, UPDATE_TYPE_TA);
    const struct nas_security_mode_command *command = secure_with(phone, &request);
    assert_octets(command->replayed_capability, "f070");
    ck_assert_uint_eq(command->hash_mme.size, 8);
    ck_assert_uint_eq(*complete_update(phone)->bearer_status, 1 << 5);
    ck_assert_uint_eq(the_mme()->ues.count, 1);
}

TEST(a_ue_back_from_another_system_is_found_by_its_additional_guti)
{
    struct phone *phone = idle_phone();
    struct nas_message request = tau_request(phone, UPDATE_TYPE_TA);
    SET(tau_reallocates_guti, false);
    request.tau_request.old_guti = (struct guti){TEST_PLMN, 0x0123, 4, 0xc0000001};
    request.tau_request.additional_guti = &phone->guti;
    send_nas(phone, &request);
    ck_assert_ptr_nonnull(complete_update(phone)->guti);
    assert_last(PROCEDURE_TAU, RESULT_SUCCESS);
}

TEST_ROWS(t3450_sends_five_times_and_leaves_both_gutis_valid, 2)
{
    struct phone *phone = idle_phone();
    request_update(phone, UPDATE_TYPE_TA);
    struct guti given = *expect_nas(phone, NAS_TAU_ACCEPT)->tau_accept.guti;
    expect_retransmissions(phone, NAS_TAU_ACCEPT, 4, SECONDS(6));
    expect_release(phone);
    assert_last(PROCEDURE_TAU, RESULT_TIMEOUT);
    if (_i)
        phone->guti = given;
    reconnect(phone);
    ck_assert_uint_eq(context_of(phone)->guti.m_tmsi, phone->guti.m_tmsi);
    ck_assert_uint_eq(the_mme()->ue_by_m_tmsi.count, 1);
}

TEST(the_same_request_repeats_the_accept_and_another_starts_again)
{
    struct phone *phone = idle_phone();
    request_update(phone, UPDATE_TYPE_TA);
    expect_nas(phone, NAS_TAU_ACCEPT);
    const char *accept = hex_of(phone->plain);
    const struct procedure *first = last_procedure(PROCEDURE_TAU);
    request_update(phone, UPDATE_TYPE_TA);
    expect_octets(phone, NAS_TAU_ACCEPT, accept);
    ck_assert_int_eq(first->retransmissions, 0);
    request_update(phone, UPDATE_TYPE_COMBINED_WITH_IMSI_ATTACH);
    ck_assert_int_eq(complete_update(phone)->result, 1);
    assert_result(first, RESULT_ABORTED);
    ck_assert_uint_eq(context_of(phone)->guti.m_tmsi, phone->guti.m_tmsi);
}

TEST(a_detach_aborts_it)
{
    struct phone *phone = idle_phone();
    request_update(phone, UPDATE_TYPE_TA);
    expect_nas(phone, NAS_TAU_ACCEPT);
    request_detach(phone, true);
    expect_release_for(phone, DETACH);
    assert_last(PROCEDURE_TAU, RESULT_ABORTED);
}

TEST(a_reject_releases_the_connection_and_need_not_deregister)
{
    struct phone *phone = connected_phone();
    SET(tacs, (struct tacs){1, {2}});
    request_update(phone, UPDATE_TYPE_TA);
    expect_reject(phone, NAS_TAU_REJECT, 15);
    assert_state(phone, EMM_REGISTERED);
    send_nas_pdu(phone, hex("0748 00 0b f6"));
    expect_reject(phone, NAS_TAU_REJECT, 96);
    assert_state(phone, EMM_REGISTERED);
}

TEST(a_subscriber_that_was_deleted_is_rejected)
{
    struct phone *phone = idle_phone();
    struct hss *hss = the_mme()->hss;
    subscribers_remove(hss, subscribers_find(hss, phone->imsi));
    SET(unknown_subscriber_cause, 8);
    request_update(phone, UPDATE_TYPE_PERIODIC);
    expect_reject(phone, NAS_TAU_REJECT, 8);
    assert_state(phone, EMM_DEREGISTERED);
}
