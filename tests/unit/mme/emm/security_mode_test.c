/* TS 24.301 5.4.3 */
#include "tests/unit/mme/emm/checks.h"

TEST_ROWS(every_pair_of_algorithms_protects_an_attach_and_a_service_request, 4 * 3)
{
    uint8_t eea = _i / 3, eia = 1 + _i % 3;
    struct phone *phone = fresh_phone();
    SET(security.ciphering, (struct preference){1, {eea}});
    SET(security.integrity, (struct preference){1, {eia}});
    const struct nas_security_mode_command *command = secure_with(phone, NULL);
    ck_assert(command->eea == eea && command->eia == eia);
    ck_assert(phone->header == NAS_INTEGRITY_NEW && phone->count == 0);
    complete_attach(phone);
    go_idle(phone);
    reconnect(phone);
    assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_SUCCESS);
}

TEST_ROWS(the_first_preference_that_the_ue_supports_is_chosen, 2)
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.ue_network_capability = hex(_i ? "a020" : "8020");
    SET(security.ciphering, (struct preference){2, {EEA2, EEA0}});
    ck_assert_int_eq(secure_with(phone, &request)->eea, _i ? EEA2 : EEA0);
}

TEST_ROWS(a_ue_without_a_common_algorithm_is_rejected, 2)
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.ue_network_capability = hex(_i ? "0070" : "f080");
    send_nas(phone, &request);
    pass_authentication(phone);
    expect_reject(phone, NAS_ATTACH_REJECT, 23);
}

TEST(a_ue_that_drops_the_algorithm_in_use_gets_another)
{
    struct phone *phone = idle_phone();
    struct nas_message request = tau_request(phone, UPDATE_TYPE_TA);
    request.tau_request.ue_network_capability = hex("2020");
    ck_assert_int_eq(secure_with(phone, &request)->eea, EEA2);
    complete_update(phone);
}

static void up_to_the_command(struct phone *phone)
{
    request_attach(phone);
    pass_authentication(phone);
    expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
}

TEST(the_imeisv_is_asked_for_and_kept)
{
    struct phone *phone = fresh_phone();
    SET(security.hash_mme, false);
    up_to_the_command(phone);
    assert_octets(phone->plain, "075d 02 00 02f070 c1");
    phone->security = phone->challenged;
    send_nas_as(phone, NAS_CIPHERED_NEW, hex("075e 23 09 3335940096783391f0"));
    ck_assert_str_eq(context_of(phone)->imeisv, "3534900698733190");
}

TEST_ROWS(t3460_sends_the_command_five_times, 2)
{
    struct phone *phone = _i ? fresh_modem() : fresh_phone();
    up_to_the_command(phone);
    expect_retransmissions(phone, NAS_SECURITY_MODE_COMMAND, 4, SECONDS(_i ? 246 : 6));
    expect_release(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_TIMEOUT);
}

TEST(a_reject_ends_the_attach)
{
    struct phone *phone = fresh_phone();
    up_to_the_command(phone);
    send_nas_pdu(phone, hex("075f 17"));
    expect_release(phone);
    ck_assert_int_eq(last_procedure(PROCEDURE_ATTACH)->outcome.cause.code, 23);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST(after_a_reject_the_old_keys_stay_in_use)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
    send_nas_as(phone, NAS_CIPHERED, hex("075f 18"));
    assert_result(procedure, RESULT_REJECTED);
    add_dedicated_bearer(phone);
}

TEST(only_the_new_keys_complete_it_and_they_vouch_for_nothing_else)
{
    struct phone *phone = connected_phone();
    mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
    send_nas_pdu(phone, hex("075e"));
    send_nas_as(phone, NAS_CIPHERED, hex("075e"));
    phone->security = phone->challenged;
    request_detach(phone, true);
    assert_discarded(3);
    expect_silence(phone->cell);
    send_nas_as(phone, NAS_CIPHERED, hex("075e"));
    pass_rekeying(phone, 1);
}

TEST(an_update_aborts_it)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    expect_nas(phone, NAS_SECURITY_MODE_COMMAND);
    request_update(phone, UPDATE_TYPE_TA);
    complete_update(phone);
    assert_result(procedure, RESULT_ABORTED);
    assert_last(PROCEDURE_TAU, RESULT_SUCCESS);
}

TEST(kenb_comes_from_the_last_security_mode_complete)
{
    struct phone *phone = fresh_phone();
    send_nas_pdu(phone, hex("0741 71 08 0910100000000010 02f070 0005 0201d011d1"));
    pass_authentication(phone);
    pass_security_mode(phone);
    send_nas_as(phone, NAS_CIPHERED_NEW, hex("075e"));
    expect_nas(phone, NAS_ESM_INFORMATION_REQUEST);
    send_nas_as(phone, NAS_CIPHERED, hex("0201da"));
    complete_attach(phone);
    assert_kenb(phone, phone->carrier->initial_context_setup_request.security_key, 1);
}

TEST(a_command_does_not_hold_on_to_a_connection_that_never_became_secure)
{
    struct phone *phone = idle_phone();
    mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    up_to_the_command(phone);
    send_nas_pdu(phone, hex("075f 18"));
    expect_release(phone);
    expect_s1ap(phone->cell, S1AP_PAGING);
}
