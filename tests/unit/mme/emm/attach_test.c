/* TS 24.301 5.5.1 */
#include "tests/unit/mme/emm/checks.h"

TEST(an_eps_attach_is_accepted_with_the_usual_values)
{
    struct phone *phone = fresh_phone();
    const struct nas_attach_accept *accept = &attach(phone, NULL)->attach_accept;
    ck_assert_int_eq(phone->carrier->type, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    assert_kenb(phone, phone->carrier->initial_context_setup_request.security_key, 0);
    assert_octets(((struct bytes){phone->plain.data, 11}), "07 42 01 49 06 00 00f110 0001");
    ck_assert_uint_eq(accept->guti->mme_group, 0x8001);
    ck_assert_uint_eq(accept->guti->mme_code, 1);
    ck_assert_uint_eq(accept->guti->m_tmsi >> 30, 3);
    ck_assert_uint_eq(accept->network_features->bits, 0x23);
    ck_assert(!accept->lai && !accept->cause && !accept->t3402 && !accept->t3324 && !accept->edrx);
    assert_state(phone, EMM_REGISTERED);
    ck_assert_uint_eq(the_mme()->counts.half_attached, 0);
    expect_silence(phone->cell);
}

static const struct {
    enum combined policy;
    uint8_t asked, result, cause;
} combinations[] = {
    {COMBINED_AS_REQUESTED, 1, 1, 0}, {COMBINED_AS_REQUESTED, 2, 2, 0},
    {COMBINED_ALWAYS, 1, 2, 0},       {COMBINED_NEVER, 2, 1, 18},
    {COMBINED_NEVER, 1, 1, 0},        {COMBINED_AS_REQUESTED, 4, 1, 0},
};

TEST_ROWS(the_attach_result_follows_the_request_and_the_policy, COUNT_OF(combinations))
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.attach_type = combinations[_i].asked;
    SET(attach.combined, combinations[_i].policy);
    const struct nas_attach_accept *accept = &attach(phone, &request)->attach_accept;
    ck_assert_int_eq(accept->result, combinations[_i].result);
    ck_assert_int_eq(accept->cause ? *accept->cause : 0, combinations[_i].cause);
    ck_assert_int_eq(accept->lai ? accept->lai->lac : 0, accept->result == 2);
    ck_assert_int_eq(accept->ms_identity != NULL, accept->result == 2);
}

TEST(the_policy_of_a_subscriber_wins_and_may_release_the_connection)
{
    struct phone *phone = fresh_phone();
    struct subscriber entry = *subscribers_find(the_mme()->hss, phone->imsi);
    entry.imsi = phone->imsi;
    entry.count = 1;
    entry.subscription.attach.release = true;
    ck_assert(subscribers_put(the_mme()->hss, &entry, NULL));
    attach(phone, NULL);
    expect_release_for(phone, NORMAL_RELEASE);
    assert_state(phone, EMM_REGISTERED);
}

static struct phone *asked_for_esm_information(struct phone *phone)
{
    struct nas_message pdn = pdn_request();
    pdn.pti = 7;
    pdn.pdn_connectivity_request.esm_information_transfer = NAS_OCTET(1);
    struct nas_message request = attach_request(phone, &pdn);
    secure_with(phone, &request);
    expect_octets(phone, NAS_ESM_INFORMATION_REQUEST, "02 07 d9");
    return phone;
}

TEST(esm_information_brings_the_apn_but_only_under_the_right_pti)
{
    struct phone *phone = asked_for_esm_information(fresh_phone());
    send_nas_as(phone, NAS_CIPHERED, hex("02 08 da 28 04 03696d73"));
    expect_octets(phone, NAS_ESM_STATUS, "02 08 e8 51");
    send_nas_as(phone, NAS_CIPHERED, hex("02 07 da 28 04 03696d73"));
    const struct nas_message *bearer = carried_by(complete_attach(phone));
    ck_assert_str_eq(bearer->activate_default_bearer_request.apn, "ims");
    ck_assert_int_eq(bearer->pti, 7);
    assert_kenb(phone, phone->carrier->initial_context_setup_request.security_key, 0);
}

TEST_ROWS(t3489_sends_three_times_and_then_rejects, 2)
{
    struct phone *phone = asked_for_esm_information(_i ? fresh_modem() : fresh_phone());
    expect_retransmissions(phone, NAS_ESM_INFORMATION_REQUEST, 2, SECONDS(_i ? 184 : 4));
    expect_octets(phone, NAS_ATTACH_REJECT, "07 44 13 78 0004 0207d135");
    expect_release(phone);
    assert_state(phone, EMM_DEREGISTERED);
}

TEST_ROWS(t3450_sends_five_times_and_then_deregisters, 2)
{
    struct phone *phone = _i ? fresh_modem() : fresh_phone();
    secure_with(phone, NULL);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    confirm(phone, phone->carrier);
    assert_state(phone, EMM_COMMON_PROCEDURE_INITIATED);
    expect_retransmissions(phone, NAS_ATTACH_ACCEPT, 4, SECONDS(_i ? 246 : 6));
    expect_release(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_TIMEOUT);
    ck_assert_int_eq(last_procedure(PROCEDURE_ATTACH)->retransmissions, 4);
    assert_state(phone, EMM_DEREGISTERED);
    ck_assert_ptr_null(context_of(phone)->bearers);
}

TEST_ROWS(both_gutis_are_valid_after_a_lower_layer_failure, 2)
{
    struct phone *phone = idle_phone();
    secure_with(phone, NULL);
    struct guti given = *expect_nas(phone, NAS_ATTACH_ACCEPT)->attach_accept.guti;
    go_idle(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_ABORTED);
    assert_state(phone, EMM_DEREGISTERED);
    if (_i)
        phone->guti = given;
    attach(phone, NULL);
    ck_assert_uint_eq(the_mme()->ue_by_m_tmsi.count, 1);
}

TEST(a_repeated_request_is_ignored_before_the_accept_and_repeats_it_afterwards)
{
    struct phone *phone = fresh_phone();
    struct nas_message message = attach_request(phone, NULL);
    struct bytes request = encoded(&message);
    send_nas_pdu(phone, request);
    pass_authentication(phone);
    send_nas_pdu(phone, request);
    pass_security_mode(phone);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    confirm(phone, phone->carrier);
    const char *accept = hex_of(phone->plain);
    advance(SECONDS(5));
    send_nas_pdu(phone, request);
    expect_octets(phone, NAS_ATTACH_ACCEPT, accept);
    expect_retransmissions(phone, NAS_ATTACH_ACCEPT, 4, SECONDS(6));
    assert_last(PROCEDURE_ATTACH, RESULT_TIMEOUT);
}

TEST_ROWS(a_changed_request_after_the_accept_starts_again, 2)
{
    struct phone *phone = fresh_phone();
    secure_with(phone, NULL);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    const struct procedure *first = last_procedure(PROCEDURE_ATTACH);
    if (_i)
        confirm(phone, phone->carrier);
    phone->secure = false;
    secure_with(phone, NULL);
    assert_result(first, RESULT_ABORTED);
    if (_i) { /* the eNB holds the old key and the old E-RAB */
        pass_rekeying(phone, 0);
        const struct s1ap_pdu *release = expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND);
        ck_assert_int_eq(release->e_rab_release_command.e_rabs_to_release.items[0].e_rab_id, 5);
        confirm(phone, release);
    }
    complete_attach(phone);
    ck_assert_int_eq(phone->carrier->type,
                     _i ? S1AP_E_RAB_SETUP_REQUEST : S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    assert_last(PROCEDURE_ATTACH, RESULT_SUCCESS);
    ck_assert_uint_eq(the_mme()->counts.bearers[BEARER_ACTIVE], 1);
}

TEST(a_registered_ue_that_attaches_loses_its_bearers_only_once_it_is_proven)
{
    struct phone *phone = connected_phone();
    add_dedicated_bearer(phone);
    go_idle(phone);
    request_attach(phone);
    pass_authentication(phone);
    ck_assert_int_eq(phone->header, NAS_PLAIN);
    ck_assert_uint_eq(the_mme()->counts.bearers[BEARER_ACTIVE], 2);
    ck_assert(!pass_security_mode(phone)->security_mode_command.hash_mme.data);
    complete_attach(phone);
    ck_assert_uint_eq(the_mme()->counts.bearers[BEARER_ACTIVE], 1);
}

TEST(a_valid_mac_may_stand_in_for_authentication)
{
    struct phone *phone = idle_phone();
    SET(security.always_authenticate, false);
    request_attach(phone);
    complete_attach(phone);
    assert_kenb(phone, phone->carrier->initial_context_setup_request.security_key, 2);
    assert_last(PROCEDURE_ATTACH, RESULT_SUCCESS);
}

TEST(an_update_before_attach_complete_is_rejected_and_confirms_the_guti)
{
    struct phone *phone = idle_phone();
    secure_with(phone, NULL);
    phone->guti = *expect_nas(phone, NAS_ATTACH_ACCEPT)->attach_accept.guti;
    confirm(phone, phone->carrier);
    request_update(phone, UPDATE_TYPE_TA);
    expect_reject(phone, NAS_TAU_REJECT, 10);
    ck_assert_uint_eq(context_of(phone)->guti.m_tmsi, phone->guti.m_tmsi);
    ck_assert_uint_eq(context_of(phone)->old_guti.m_tmsi, 0);
}

TEST(a_detach_before_attach_complete_aborts_the_attach)
{
    struct phone *phone = fresh_phone();
    secure_with(phone, NULL);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    request_detach(phone, false);
    expect_nas(phone, NAS_DETACH_ACCEPT);
    expect_release_for(phone, DETACH);
    assert_last(PROCEDURE_ATTACH, RESULT_ABORTED);
    ck_assert_ptr_null(context_of(phone)->bearers);
}

TEST(a_refused_default_bearer_fails_the_attach)
{
    struct phone *phone = fresh_phone();
    secure_with(phone, NULL);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    send_nas_as(phone, NAS_CIPHERED, hex("07 43 0004 5200c31f"));
    expect_release(phone);
    ck_assert_int_eq(last_procedure(PROCEDURE_ATTACH)->outcome.cause.code, 31);
    assert_state(phone, EMM_DEREGISTERED);
}

static const struct {
    bool secured;
    const char *request, *reject;
} faults[] = {
    {false, "0741 71 08 0910100000000010 02f070", "0744 60"},
    {false, "0741 71 08 3b35940096783391 02f070 0004 0201d011", "0744 05"}, /* an IMEI */
    {false, "0741 71 08 2980390000000010 02f070 0004 0201d011", "0744 0f"},
    {true, "0741 71 08 0910100000000010 02f070 0003 0201d0", "0744 13 780004 0201d160"},
    {true, "0741 71 08 0910100000000010 02f070 0004 0200d011", "0744 13 780004 0200d151"},
    {true, "0741 71 08 0910100000000010 02f070 0008 0201d011 28020178", "0744 13 780004 0201d11b"},
    {true, "0741 71 08 0910100000000010 02f070 0003 0200dc", "0744 0f"}, /* no PDN */
};

TEST_ROWS(a_request_that_cannot_be_served_is_rejected_and_released, COUNT_OF(faults))
{
    struct phone *phone = fresh_phone();
    send_nas_pdu(phone, hex(faults[_i].request));
    if (faults[_i].secured) {
        pass_authentication(phone);
        pass_security_mode(phone);
    }
    expect_octets(phone, NAS_ATTACH_REJECT, faults[_i].reject);
    ck_assert_int_eq(phone->header, faults[_i].secured ? NAS_CIPHERED : NAS_PLAIN);
    expect_release_for(phone, NORMAL_RELEASE);
    assert_last(PROCEDURE_ATTACH, RESULT_REJECTED);
    ck_assert_uint_eq(the_mme()->ues.count, faults[_i].secured);
}

TEST(a_tracking_area_or_plmn_that_is_not_served_is_rejected)
{
    struct phone *phone = fresh_phone();
    SET(tacs, (struct tacs){1, {2}});
    request_attach(phone);
    expect_reject(phone, NAS_ATTACH_REJECT, 15);
    phone->cell->tai.plmn.mnc = 2;
    request_attach(phone);
    expect_reject(phone, NAS_ATTACH_REJECT, 11);
}

TEST_ROWS(a_limit_turns_an_attach_away_with_a_back_off, 3)
{
    struct phone *first = _i == 0 ? idle_phone() : fresh_phone();
    struct phone *second = phone_new(cell_new(9), 2);
    SET(limits.max_ues, _i == 0 ? 1 : 10);
    SET(limits.max_half_attached, 1);
    if (_i == 1)
        request_attach(first);
    the_mme()->overloaded = _i == 2;
    request_attach(second);
    const struct nas_emm_reject *reject = &expect_nas(second, NAS_ATTACH_REJECT)->emm_reject;
    ck_assert_int_eq(reject->cause, 22);
    ck_assert_int_ge(gprs_timer_decode(*reject->t3346), SECONDS(10));
    ck_assert_int_le(gprs_timer_decode(*reject->t3346), SECONDS(60));
    ck_assert_int_eq(events_named(EVENT_NOTICE, "limit"), 1);
}

TEST(a_detached_context_makes_way_for_a_new_ue)
{
    struct phone *first = connected_phone();
    SET(limits.max_ues, 1);
    request_detach(first, true);
    expect_release(first);
    attached_phone(first->cell, 2);
    ck_assert_ptr_null(context_of(first));
}

TEST(a_rule_that_names_the_imsi_applies_once_the_ue_has_said_it)
{
    struct phone *phone = fresh_phone();
    add_rule((struct rule_request){.side = SIDE_MME,
                                   .imsi = "001010000000001",
                                   .message = "attach-request",
                                   .cause = emm_cause(7)});
    phone->guti = (struct guti){TEST_PLMN, 2, 2, 2};
    request_attach(phone);
    pass_identification(phone);
    expect_reject(phone, NAS_ATTACH_REJECT, 7);
}
