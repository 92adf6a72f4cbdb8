/* TS 24.301 5.4.2 */
#include "tests/unit/mme/emm/checks.h"

static void send_wrong_res(struct phone *phone)
{
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    send_nas_as(phone, phone->secure ? NAS_CIPHERED : NAS_PLAIN, hex("0753 08 0102030405060708"));
}

static void expect_authentication_reject(struct phone *phone)
{
    expect_octets(phone, NAS_AUTHENTICATION_REJECT, "0754");
    expect_release_for(phone, AUTHENTICATION_FAILURE);
}

TEST(every_challenge_has_a_new_sqn_and_another_key_set_identifier)
{
    struct phone *phone = fresh_phone();
    for (unsigned round = 0; round < 9; round++) {
        attach(phone, NULL);
        ck_assert_uint_eq(phone->security.ksi, round % 7);
        ck_assert_uint_eq(phone->usim.sqn_ms, 32 * (round + 1));
        go_idle(phone);
    }
}

TEST(the_test_usim_authenticates_with_xor_and_may_be_told_to_resynchronise)
{
    struct phone *phone = phone_new(cell_new(1), 123456063);
    struct subscriber *entry = subscribers_find(the_mme()->hss, phone->imsi);
    phone->credentials.algorithm = AKA_XOR;
    memcpy(phone->credentials.k, hex("000102030405060708090a0b0c0d0e0f").data, AKA_KEY_SIZE);
    entry->credentials.amf = AMF_RESYNCHRONISE;
    request_attach(phone);
    refuse_sqn(phone);
    struct bytes autn = pass_authentication(phone)->authentication_request.autn;
    assert_octets(((struct bytes){autn.data + SQN_SIZE, 2}), "8000");
    pass_security_mode(phone);
    complete_attach(phone);
}

TEST(a_wrong_res_after_an_imsi_is_rejected_at_once)
{
    struct phone *phone = fresh_phone();
    request_attach(phone);
    send_wrong_res(phone);
    expect_authentication_reject(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_REJECTED);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

static const char *const failures[] = {"075c 14", "075c 1a", "075c 15",
                                       "075c 15 300e 0102030405060708090a0b0c0d0e"};

TEST_ROWS(a_failure_that_cannot_be_repaired_is_rejected, COUNT_OF(failures))
{
    struct phone *phone = fresh_phone();
    request_attach(phone);
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    send_nas_pdu(phone, hex(failures[_i]));
    expect_authentication_reject(phone);
    ck_assert_int_eq(last_procedure(PROCEDURE_ATTACH)->outcome.cause.code,
                     hex(failures[_i]).data[2]);
}

TEST_ROWS(a_failure_after_a_guti_has_the_imsi_checked, 2)
{
    struct phone *owner = idle_phone(), *other = phone_new(owner->cell, 1 + _i);
    other->guti = owner->guti;
    request_attach(other);
    send_wrong_res(other);
    pass_identification(other);
    if (_i) {
        pass_authentication(other);
        pass_security_mode(other);
        complete_attach(other);
        assert_state(other, EMM_REGISTERED);
    } else {
        expect_authentication_reject(other);
    }
    reconnect(owner);
    assert_state(owner, EMM_REGISTERED);
}

TEST(a_usim_that_finds_our_sqn_too_far_ahead_is_followed_back)
{
    struct phone *phone = fresh_phone();
    struct hss *hss = the_mme()->hss;
    subscriber_set_sqn(hss, phone->imsi, 64000);
    phone->usim.sqn_ms = 320;
    request_attach(phone);
    refuse_sqn(phone);
    pass_authentication(phone);
    ck_assert_uint_eq(phone->usim.sqn_ms, 352);
}

TEST(a_second_synch_failure_is_rejected)
{
    struct phone *phone = fresh_phone();
    request_attach(phone);
    refuse_sqn(phone);
    refuse_sqn(phone);
    expect_authentication_reject(phone);
}

TEST_ROWS(t3460_sends_the_same_challenge_five_times, 2)
{
    struct phone *phone = _i ? fresh_modem() : fresh_phone();
    request_attach(phone);
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
    expect_retransmissions(phone, NAS_AUTHENTICATION_REQUEST, 4, SECONDS(_i ? 246 : 6));
    expect_release(phone);
    assert_last(PROCEDURE_ATTACH, RESULT_TIMEOUT);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST(on_command_the_new_keys_reach_the_enb)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    ck_assert_int_eq(phone->header, NAS_CIPHERED);
    ck_assert_int_eq(pass_security_mode(phone)->security_mode_command.ksi, 1);
    assert_result(procedure, RESULT_PENDING);
    pass_rekeying(phone, 0);
    assert_result(procedure, RESULT_SUCCESS);
    add_dedicated_bearer(phone);
}

TEST(a_registered_ue_that_fails_on_command_is_deregistered)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    send_wrong_res(phone);
    expect_authentication_reject(phone);
    assert_result(procedure, RESULT_REJECTED);
    assert_state(phone, EMM_DEREGISTERED);
}

TEST(a_ue_that_starts_again_on_another_connection_leaves_nothing_behind)
{
    struct phone *first = fresh_phone(), *second = fresh_phone();
    request_attach(first);
    expect_nas(first, NAS_AUTHENTICATION_REQUEST);
    attach(second, NULL);
    expect_release(first);
    ck_assert_uint_eq(the_mme()->ues.count, 1);
    ck_assert_uint_eq(the_mme()->counts.ues[EMM_REGISTERED], 1);
    ck_assert_uint_eq(the_mme()->counts.connected, 1);
}

TEST(a_late_synch_failure_for_the_first_challenge_is_not_a_second_one)
{
    struct phone *phone = fresh_phone();
    request_attach(phone);
    advance(SECONDS(6));
    refuse_sqn(phone);
    refuse_sqn(phone);
    pass_authentication(phone);
    pass_security_mode(phone);
}
