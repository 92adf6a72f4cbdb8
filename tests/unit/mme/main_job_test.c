#include "tests/unit/mme/phone.h"

TEST(attach_dedicated_bearer_and_detach)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    const struct nas_message *bearer = carried_by(attach(phone, NULL));
    struct ue *ue = context_of(phone);
    assert_octets(BYTES_OF(bearer->activate_default_bearer_request.address.ipv4), "0a400002");
    ck_assert_int_eq(ue->emm_state, EMM_REGISTERED);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_SUCCESS);

    ck_assert_int_eq(add_dedicated_bearer(phone), 6);
    ck_assert_int_eq(the_mme()->counts.bearers[BEARER_ACTIVE], 2);

    struct nas_message detach = detach_request(phone, false);
    send_nas(phone, &detach);
    expect_nas(phone, NAS_DETACH_ACCEPT);
    ck_assert(s1ap_cause_equal(expect_release(phone), S1AP_CAUSE(NAS, DETACH)));
    expect_silence(phone->cell);
    ck_assert_int_eq(ue->emm_state, EMM_DEREGISTERED);
    ck_assert_int_eq(gateway_counters(the_mme()->gateway)->sessions, 0);
}

TEST(t3485_sends_five_times_with_fresh_counts_and_then_releases_the_e_rab)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    uint32_t first = phone->count;
    for (uint32_t expiry = 1; expiry <= 4; expiry++) {
        advance(SECONDS(8) - MILLISECONDS(1));
        expect_silence(phone->cell);
        advance(MILLISECONDS(1));
        expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
        ck_assert_uint_eq(phone->count, first + expiry);
    }
    advance(SECONDS(8));
    expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND);
    assert_result(procedure, RESULT_TIMEOUT);
    ck_assert_int_eq(procedure->retransmissions, 4);
    ck_assert_ptr_null(ue_bearer(context_of(phone), 6));
}

TEST(a_command_for_an_idle_ue_pages_it_first)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    go_idle(phone);
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    const struct s1ap_paging *paging = &expect_s1ap(phone->cell, S1AP_PAGING)->paging;
    ck_assert_uint_eq(paging->ue_paging_id.s_tmsi->m_tmsi, phone->guti.m_tmsi);
    ck_assert_uint_eq(paging->ue_identity_index, 1010000000001 % 1024);
    reconnect(phone);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, 6);
    assert_result(procedure, RESULT_PENDING);
    confirm(phone, phone->carrier);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(a_stranger_with_the_same_imsi_takes_over_only_once_it_is_proven)
{
    struct phone *first = attached_phone(cell_new(1), 1), *second = phone_new(cell_new(2), 1);
    struct nas_message request = attach_request(second, NULL);
    send_nas(second, &request);
    pass_authentication(second);
    ck_assert_int_eq(context_of(first)->emm_state, EMM_REGISTERED);
    expect_silence(first->cell);
    pass_security_mode(second);
    expect_release(first);
    complete_attach(second);
    ck_assert_ptr_eq(context_of(second)->connection->enb, second->cell->enb);
    ck_assert_int_eq(the_mme()->ues.count, 1);
    ck_assert_int_eq(the_mme()->counts.bearers[BEARER_ACTIVE], 1);
}
