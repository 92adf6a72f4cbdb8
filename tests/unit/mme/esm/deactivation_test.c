/* TS 24.301 6.4.4 and 6.5.2 */
#include "tests/unit/mme/esm/rig.h"

/* Bearer 6 is linked to 5, and 7 is a second PDN connection. */
static struct phone *phone_with_three_bearers(void)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    return phone;
}

static const struct procedure *deactivate(struct phone *phone, uint8_t ebi)
{
    return mme_deactivate_bearer(context_of(phone), &(struct deactivation_request){.ebi = ebi},
                                 NULL);
}

TEST_ROWS(deactivation_takes_the_answers_in_either_order_and_any_from_the_enb, 4)
{
    struct phone *phone = phone_with_three_bearers();
    const struct procedure *procedure = deactivate(phone, 6);
    bool ue_first = _i % 2;
    expect_octets(phone, NAS_DEACTIVATE_BEARER_REQUEST, "6200cd 24");
    assert_bearers(phone, "5:active 6:inactive-pending 7:active");
    if (ue_first) {
        say(phone, "6200ce");
        assert_bearers(phone, "5:active 7:active");
        assert_result(procedure, RESULT_PENDING);
    }
    _i < 2 ? confirm(phone, phone->carrier) : refuse_e_rab(phone, 6);
    if (!ue_first) {
        assert_result(procedure, RESULT_PENDING);
        say(phone, "6200ce");
    }
    assert_result(procedure, RESULT_SUCCESS);
    expect_silence(phone->cell);
    ck_assert_int_eq(the_mme()->bearers.count, 2);
}

TEST(a_default_bearer_takes_its_linked_bearers_and_its_address_along)
{
    struct phone *phone = phone_with_three_bearers();
    deactivate(phone, 5);
    assert_bearers(phone, "5:inactive-pending 6:inactive-pending 7:active");
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    ck_assert_int_eq(phone->carrier->e_rab_release_command.e_rabs_to_release.count, 2);
    ck_assert_uint_eq(phone->carrier->e_rab_release_command.ue_ambr->downlink, 1000000000);
    assert_bearers(phone, "7:active");
    ck_assert_int_eq(add_pdn(phone, "internet"), 5);
    ck_assert_uint_eq(context_of(phone)->bearers->pdn->session->ipv4, 0x0a400002);
}

TEST(t3495_gives_up_and_deactivates_locally)
{
    struct phone *phone = phone_with_three_bearers();
    const struct procedure *procedure = deactivate(phone, 5);
    expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    ignore_retransmissions(phone, NAS_DEACTIVATE_BEARER_REQUEST, SECONDS(8));
    assert_result(procedure, RESULT_TIMEOUT);
    expect_silence(phone->cell);
    assert_bearers(phone, "7:active");
}

TEST(a_deactivation_with_back_off_has_cause_26_and_t3396)
{
    struct phone *phone = phone_with_three_bearers();
    mme_deactivate_bearer(context_of(phone),
                          &(struct deactivation_request){7, .back_off = SECONDS(10)}, NULL);
    expect_octets(phone, NAS_DEACTIVATE_BEARER_REQUEST, "7200cd 1a 370165");
}

TEST(a_bearer_is_deactivated_once)
{
    struct phone *phone = phone_with_three_bearers();
    deactivate(phone, 5);
    ck_assert_ptr_null(deactivate(phone, 5));
    ck_assert_ptr_null(deactivate(phone, 6));
    ck_assert_ptr_null(deactivate(phone, 8));
}

TEST_ROWS(the_last_pdn_connection_goes_by_detach, 2)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = mme_deactivate_bearer(
        context_of(phone), &(struct deactivation_request){5, .cause = _i ? 39 : 0}, NULL);
    expect_octets(phone, NAS_DETACH_REQUEST_DOWNLINK, _i ? "074501" : "074502");
    say(phone, "0746");
    assert_result(procedure, RESULT_SUCCESS);
    assert_bearers(phone, "");
}

TEST(an_idle_ue_that_does_not_answer_loses_the_bearer_locally)
{
    struct phone *phone = phone_with_three_bearers();
    go_idle(phone);
    const struct procedure *procedure = deactivate(phone, 5);
    expect_s1ap(phone->cell, S1AP_PAGING);
    advance(SECONDS(12));
    assert_result(procedure, RESULT_TIMEOUT);
    assert_bearers(phone, "7:active");
}

TEST(pdn_disconnect_carries_its_pti_and_spares_the_last_connection)
{
    struct phone *phone = phone_with_three_bearers();
    say(phone, "0209d2 06");
    expect_octets(phone, NAS_PDN_DISCONNECT_REJECT, "0209d3 2b");
    say(phone, "0209d2 08");
    expect_octets(phone, NAS_PDN_DISCONNECT_REJECT, "0209d3 2b");
    say(phone, "0209d2 07");
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    assert_octets(phone->plain, "7209cd 24");
    assert_result(last_procedure(PROCEDURE_PDN_DISCONNECT), RESULT_SUCCESS);
    say(phone, "0209d2 05");
    expect_octets(phone, NAS_PDN_DISCONNECT_REJECT, "0209d3 31");
    assert_bearers(phone, "5:active 6:active");
}

TEST(a_ue_that_can_be_without_pdn_may_disconnect_its_last)
{
    struct phone *phone = phone_with("f070 0000 0020", false, NULL);
    say(phone, "0209d2 05");
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    assert_bearers(phone, "");
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_REGISTERED);
    ck_assert_int_eq(add_pdn(phone, NULL), 5);
}

TEST(a_pdn_disconnect_runs_beside_the_deactivation_of_a_dedicated_bearer) /* 6.4.4.5 b */
{
    struct phone *phone = phone_with_three_bearers();
    const struct procedure *procedure = deactivate(phone, 6);
    expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    say(phone, "0209d2 05");
    expect_octets(phone, NAS_DEACTIVATE_BEARER_REQUEST, "5209cd 24");
    say(phone, "6200ce");
    assert_result(procedure, RESULT_SUCCESS);
    say(phone, "5200ce");
    confirm(phone, phone->carrier);
    assert_result(last_procedure(PROCEDURE_PDN_DISCONNECT), RESULT_SUCCESS);
    assert_bearers(phone, "7:active");
}

TEST(a_pdn_disconnect_yields_to_the_deactivation_of_its_default_bearer) /* 6.4.4.5 b */
{
    struct phone *phone = phone_with_three_bearers();
    const struct procedure *procedure = deactivate(phone, 7);
    say(phone, "0209d2 07");
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    assert_octets(phone->plain, "7200cd 24");
    expect_silence(phone->cell);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(a_ue_left_with_its_emergency_pdn_is_attached_for_emergency) /* 6.4.4.6 */
{
    struct phone *phone = usual_phone();
    add_emergency_pdn(phone);
    ck_assert(!context_of(phone)->emergency);
    deactivate(phone, 5);
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    ask_for_pdn(phone, "ims", 3);
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0203d1 1f");
}
