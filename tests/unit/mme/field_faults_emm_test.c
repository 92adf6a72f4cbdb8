/* What other MMEs got wrong with ordinary phones and modems. */
#include "tests/unit/mme/emm/checks.h"

static void finish_attach(struct phone *phone)
{
    pass_authentication(phone);
    pass_security_mode(phone);
    complete_attach(phone);
    assert_state(phone, EMM_REGISTERED);
}

TEST_ROWS(attach_with_an_unknown_or_foreign_guti, 4)
{
    struct phone *phone = idle_phone();
    phone->guti.plmn.mcc += _i == 0;
    phone->guti.mme_group += _i == 1;
    phone->guti.mme_code += _i == 2;
    phone->guti.m_tmsi *= _i != 3;
    request_attach(phone);
    pass_identification(phone);
    finish_attach(phone);
    advance(HOURS(3));
    assert_state(phone, EMM_REGISTERED);
    ck_assert_int_eq(events_named(EVENT_TIMER, "mobile_reachable"), 0);
    ck_assert(the_mme()->ues.count == 1 && the_mme()->bearers.count == 1);
}

TEST(protected_attach_request_under_keys_the_mme_no_longer_shares)
{
    struct phone *phone = idle_phone();
    struct nas_security stored = context_of(phone)->security;
    phone->security.knas_int[0] ^= 1;
    phone->security.ksi = 1;
    request_attach(phone);
    ck_assert_int_eq(pass_authentication(phone)->authentication_request.ksi, 2);
    ck_assert_mem_eq(context_of(phone)->security.kasme, stored.kasme, KASME_SIZE);
    pass_security_mode(phone);
    complete_attach(phone);
    ck_assert_int_eq(context_of(phone)->security.ksi, 2);
}

TEST(sqn_resynchronisation)
{
    struct phone *phone = fresh_phone();
    phone->usim.sqn_ms = 0x123456789a0;
    request_attach(phone);
    refuse_sqn(phone);
    finish_attach(phone);
    ck_assert_uint_eq(phone->usim.sqn_ms, 0x123456789c0);
}

static const char *const capabilities[][3] = {
    {"e060", NULL, "e060"},
    {"f070 c0c0", NULL, "f070 c040"},
    {"f070 c040 19", "e5e034", "f070 c040 70"},
    {"e060", "e5e034", "e060 0000 70"},
};

TEST_ROWS(replayed_security_capabilities_differ_from_the_ues, COUNT_OF(capabilities))
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.ue_network_capability = hex(capabilities[_i][0]);
    if (capabilities[_i][1])
        request.attach_request.ms_network_capability = hex(capabilities[_i][1]);
    request.attach_request.additional_security_capability = hex("f0007000");
    const struct nas_security_mode_command *command = secure_with(phone, &request);
    assert_octets(command->replayed_capability, capabilities[_i][2]);
    assert_octets(command->replayed_additional_capability, "f0007000");
}

/* The hash is the end of HMAC-SHA-256 under a key of zeros, as Python's hmac gives it. */
TEST(hash_mme)
{
    struct phone *phone = fresh_phone();
    send_nas_pdu(phone, hex("0741 71 08 0910100000000010 02f070 0004 0201d011"));
    pass_authentication(phone);
    assert_octets(expect_nas(phone, NAS_SECURITY_MODE_COMMAND)->security_mode_command.hash_mme,
                  "2fb9e637ee74d2db");
    phone->security = phone->challenged;
    send_nas_as(phone, NAS_CIPHERED_NEW,
                hex("075e 79 0015 0741 72 08 0910100000000010 02f070 0004 0209d011"));
    const struct nas_message *accept = complete_attach(phone);
    ck_assert_int_eq(accept->attach_accept.result, ATTACH_RESULT_COMBINED);
    ck_assert_int_eq(carried_by(accept)->pti, 9);
    SET(security.hash_mme, false);
    ck_assert_ptr_null(secure_with(phone_new(phone->cell, 2), NULL)->hash_mme.data);
}

TEST_ROWS(stale_kenb_after_a_tau_with_the_active_flag, 2)
{
    struct phone *phone = idle_phone();
    struct nas_message request = tau_request(phone, UPDATE_TYPE_TA);
    request.tau_request.active = true;
    phone->security.count[UPLINK] = 9;
    phone->has_keys = !_i;
    if (_i)
        secure_with(phone, &request);
    else
        send_nas(phone, &request);
    complete_update(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    assert_kenb(phone, setup->initial_context_setup_request.security_key, _i ? 0 : 9);
    confirm(phone, setup);
    expect_silence(phone->cell);
}

TEST(three_digit_mnc)
{
    struct plmn plmn = {310, 410, 3};
    SET(plmns.items[0], plmn);
    struct cell *cell = cell_connect(1, 4);
    cell->id.plmn = cell->tai.plmn = plmn;
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    struct phone *phone = attached_phone(cell, 1);
    assert_octets(((struct bytes){phone->plain.data + 4, 7}), "06 00 130014 0001");
    ck_assert(plmn_equal(phone->guti.plmn, plmn));
    go_idle(phone);
    request_update(phone, UPDATE_TYPE_TA);
    complete_update(phone);
}

TEST_ROWS(voice_centric_phones_leave_after_an_eps_only_accept, 2)
{
    struct phone *phone = fresh_phone();
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.attach_type = ATTACH_TYPE_COMBINED;
    SET(attach.combined, _i ? COMBINED_NEVER : COMBINED_AS_REQUESTED);
    SET(lac, 77);
    const struct nas_attach_accept *attached = &attach(phone, &request)->attach_accept;
    request_update(phone, UPDATE_TYPE_COMBINED);
    const struct nas_tau_accept *updated = complete_update(phone);
    ck_assert(attached->result == 2 - _i && updated->result == 1 - _i);
    if (_i)
        ck_assert(*attached->cause == 18 && *updated->cause == 18);
    else
        ck_assert(attached->lai->lac == 77 && updated->lai->lac == 77);
}

TEST(unknown_optional_ies_break_the_attach)
{
    struct phone *phone = fresh_phone();
    send_nas_pdu(phone, hex("0741 71 08 0910100000000010 0f f070000000000000000000000000ff"
                            "0004 0201d011 1002 45c0 b5 7f 0003 010203 2f 02 0102 5c 0a00"));
    finish_attach(phone);
    phone = phone_new(phone->cell, 2);
    send_nas_pdu(phone, hex("0741 71 08 0910100000000020 02f070 0004 0201d011 05 01 00"));
    expect_reject(phone, NAS_ATTACH_REJECT, 96);
}

TEST_ROWS(edrx_and_psm_requests, 2)
{
    struct phone *phone = fresh_phone();
    SET(iot.psm, _i);
    SET(iot.edrx, _i);
    send_nas_pdu(phone,
                 hex("0741 71 08 0910100000000010 02f070 0004 0201d011 c1 6a0121 5e0121 6e0115"));
    pass_authentication(phone);
    pass_security_mode(phone);
    const struct nas_attach_accept *accept = &complete_attach(phone)->attach_accept;
    if (_i)
        ck_assert(*accept->t3324 == 0x21 && accept->edrx->cycle == 5 &&
                  t3412_extended_decode(*accept->t3412_extended) == HOURS(1));
    else
        ck_assert(!accept->t3324 && !accept->edrx && !accept->t3412_extended);
    go_idle(phone);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    ck_assert_int_eq(expect_s1ap(phone->cell, S1AP_PAGING)->paging.edrx != NULL, _i);
    advance(MINUTES(59));
    ck_assert_int_eq(context_of(phone)->reachability, _i ? POWER_SAVING : UNREACHABLE);
}

TEST_ROWS(nb_iot_and_control_plane_ciot, 2)
{
    struct phone *phone = fresh_modem();
    SET(iot.control_plane, _i);
    send_nas_pdu(phone, hex("0741 71 08 0910100000000010 06 f070000000 84 0004 0201d011 f4"));
    pass_authentication(phone);
    pass_security_mode(phone);
    if (!_i) {
        expect_reject(phone, NAS_ATTACH_REJECT, 15);
        return;
    }
    ck_assert_uint_eq(complete_attach(phone)->attach_accept.network_features->bits, 0x8a0);
    ck_assert_int_eq(phone->carrier->type, S1AP_DOWNLINK_NAS_TRANSPORT);
    go_idle(phone);
    send_nas_as(phone, NAS_INTEGRITY, hex("074d 00"));
    expect_nas(phone, NAS_SERVICE_ACCEPT);
    expect_silence(phone->cell);
}

/* At each of four stages of an attach, each of four requests comes on a new connection. */
TEST_ROWS(a_new_request_arrives_in_the_middle_of_a_procedure, 4 * 4)
{
    static const enum nas_type answers[] = {NAS_AUTHENTICATION_REQUEST, NAS_TAU_ACCEPT, NAS_UNKNOWN,
                                            NAS_DETACH_ACCEPT};
    static const enum nas_type too_late[] = {NAS_AUTHENTICATION_REQUEST, NAS_TAU_REJECT,
                                             NAS_SERVICE_REJECT, NAS_DETACH_ACCEPT};
    int stage = _i / 4, request = _i % 4;
    struct phone *phone = idle_phone();
    if (stage == 3)
        request_update(phone, UPDATE_TYPE_TA);
    else
        request_attach(phone);
    if (stage == 1 || stage == 2)
        pass_authentication(phone);
    if (stage == 2)
        pass_security_mode(phone);
    ck_assert(next_s1ap(phone->cell));

    struct cell *left = phone->cell;
    phone->cell = cell_new(9);
    phone->connected = false;
    if (request == 0)
        request_attach(phone);
    else if (request == 1)
        request_update(phone, UPDATE_TYPE_TA);
    else if (request == 2)
        send_service_request(phone);
    else
        request_detach(phone, false);
    enum nas_type answer = stage == 2 ? too_late[request] : answers[request];
    if (answer)
        expect_nas(phone, answer);
    else
        expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    expect_s1ap(left, S1AP_UE_CONTEXT_RELEASE_COMMAND);
    ck_assert_uint_eq(the_mme()->ues.count, 1);
}

TEST(a_retry_after_a_rejected_apn)
{
    struct phone *phone = fresh_phone();
    struct nas_message pdn = pdn_request();
    pdn.pdn_connectivity_request.apn = "nowhere";
    struct nas_message request = attach_request(phone, &pdn);
    secure_with(phone, &request);
    expect_reject(phone, NAS_ATTACH_REJECT, 19);
    request_attach(phone);
    finish_attach(phone);
}

TEST(reject_cause_for_passing_phones)
{
    struct phone *phone = fresh_phone();
    imsi_parse("262011234567890", &phone->imsi);
    request_attach(phone);
    expect_reject(phone, NAS_ATTACH_REJECT, 15);
    SET(unknown_subscriber_cause, 11);
    request_attach(phone);
    expect_reject(phone, NAS_ATTACH_REJECT, 11);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST_ROWS(a_first_message_whose_header_says_ciphered, 2)
{
    SET(security.ciphering, (struct preference){1, {_i ? EEA2 : EEA0}});
    struct phone *phone = idle_phone();
    struct nas_message request = attach_request(phone, NULL), detach = detach_request(phone, true);
    send_nas_as(phone, NAS_CIPHERED, encoded(&detach));
    expect_release(phone);
    assert_state(phone, EMM_DEREGISTERED);
    phone->security.eea = EEA0; /* keys from another network */
    phone->security.knas_int[0] ^= 1;
    send_nas_as(phone, NAS_CIPHERED, encoded(&request));
    finish_attach(phone);
}

TEST(a_phone_that_outlives_a_restart_of_the_mme)
{
    struct phone *phone = idle_phone();
    mme_forget_ues(the_mme(), &(uint32_t){0}, SIZE_MAX);
    send_service_request(phone);
    expect_reject(phone, NAS_SERVICE_REJECT, 9);
    request_update(phone, UPDATE_TYPE_PERIODIC);
    expect_reject(phone, NAS_TAU_REJECT, 9);
    request_attach(phone);
    pass_identification(phone);
    finish_attach(phone);
}

TEST(srsue_switches_off_without_ciphering)
{
    SET(security.ciphering, (struct preference){1, {EEA2}});
    struct phone *phone = connected_phone();
    struct nas_message request = detach_request(phone, true);
    send_nas_as(phone, NAS_INTEGRITY, encoded(&request));
    expect_release_for(phone, DETACH);
    assert_state(phone, EMM_DEREGISTERED);
}

TEST(srsue_sends_eight_octets_of_its_xor_res)
{
    struct phone *phone = phone_new(cell_new(1), 123456789);
    uint8_t response[11] = {0x07, 0x53, 8};
    request_attach(phone);
    struct bytes rand = expect_nas(phone, NAS_AUTHENTICATION_REQUEST)->authentication_request.rand;
    for (size_t i = 0; i < 8; i++)
        response[3 + i] = rand.data[i] ^ phone->credentials.k[i];
    send_nas_pdu(phone, BYTES_OF(response));
    struct bytes pdu =
        expect_s1ap(phone->cell, S1AP_DOWNLINK_NAS_TRANSPORT)->downlink_nas_transport.nas_pdu;
    ck_assert_int_eq(pdu.data[7], 0x5d);
}

TEST(srsue_reads_optional_ies_in_the_order_of_the_specification)
{
    struct phone *phone = fresh_phone();
    SET(attach.combined, COMBINED_ALWAYS);
    SET(timers[T3402], MINUTES(1));
    struct bytes esm = attach(phone, NULL)->attach_accept.esm;
    uint32_t m_tmsi = phone->guti.m_tmsi;
    char expected[128];
    snprintf(expected, sizeof expected,
             "50 0b f600f110800101%08x 13 00f1100001 23 05 f4%08x 17 21 64 01 23", m_tmsi,
             m_tmsi & 0x3fffffff);
    const uint8_t *rest = esm.data + esm.size;
    assert_octets(((struct bytes){rest, (size_t)(phone->plain.data + phone->plain.size - rest)}),
                  expected);
}

TEST(srsue_accepts_only_the_result_eps_only)
{
    ck_assert_int_eq(attach(fresh_phone(), NULL)->attach_accept.result, ATTACH_RESULT_EPS_ONLY);
}

TEST(srsue_does_not_answer_guti_reallocation)
{
    struct phone *phone = connected_phone();
    const struct procedure *procedure = mme_reallocate_guti(context_of(phone), NULL);
    expect_nas(phone, NAS_GUTI_REALLOCATION_COMMAND);
    expect_retransmissions(phone, NAS_GUTI_REALLOCATION_COMMAND, 4, SECONDS(6));
    assert_result(procedure, RESULT_TIMEOUT);
    go_idle(phone);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    ck_assert_uint_eq(expect_s1ap(phone->cell, S1AP_PAGING)->paging.ue_paging_id.s_tmsi->m_tmsi,
                      phone->guti.m_tmsi);
    reconnect(phone);
}

TEST(srsue_does_not_answer_deactivate_test_mode)
{
    SET(attach.test_mode, TEST_LOOP_A);
    struct phone *phone = fresh_phone();
    secure_with(phone, NULL);
    expect_nas(phone, NAS_ACTIVATE_TEST_MODE);
    send_bare(phone, NAS_ACTIVATE_TEST_MODE_COMPLETE, 0);
    complete_attach(phone);
    const struct procedure *procedure = mme_deactivate_test_mode(context_of(phone), NULL);
    expect_nas(phone, NAS_DEACTIVATE_TEST_MODE);
    advance(MINUTES(1));
    assert_result(procedure, RESULT_TIMEOUT);
    assert_state(phone, EMM_REGISTERED);
}

TEST(srsue_misreads_a_long_eps_qos)
{
    const struct nas_message *bearer = carried_by(attach(fresh_phone(), NULL));
    assert_octets(bearer->activate_default_bearer_request.qos, "09");
    ck_assert_ptr_null(bearer->activate_default_bearer_request.extended_apn_ambr.data);
}
