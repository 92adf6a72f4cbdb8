/* What other MMEs met in the field, in session management. */
#include "tests/unit/mme/esm/rig.h"

static const struct nas_message *default_bearer_for(const struct nas_message *pdn)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    begin_attach(phone, pdn);
    return carried_by(complete_attach(phone));
}

static void assert_attach_rejected(struct phone *phone, const char *esm)
{
    const struct nas_message *reject = expect_nas(phone, NAS_ATTACH_REJECT);
    ck_assert_int_eq(reject->attach_reject.cause, 19);
    assert_octets(reject->attach_reject.esm, esm);
    expect_release(phone);
}

TEST(ipv4v6_asked_for_one_family_available)
{
    struct nas_message pdn = pdn_request();
    CONFIGURE(config.apns[0].ipv6_pool = (struct prefix){0});
    pdn.pdn_connectivity_request.pdn_type = PDN_TYPE_IPV4V6;
    const struct nas_message *request = default_bearer_for(&pdn);
    ck_assert_int_eq(request->activate_default_bearer_request.address.type, PDN_TYPE_IPV4);
    ck_assert_int_eq(*request->activate_default_bearer_request.cause, 50);

    struct phone *ipv6_only = phone_new(cell_new(2), 2);
    pdn.pdn_connectivity_request.pdn_type = PDN_TYPE_IPV6;
    begin_attach(ipv6_only, &pdn);
    assert_attach_rejected(ipv6_only, "0201d1 32");
}

TEST(pco_contents)
{
    struct nas_message pdn = pdn_request();
    pdn.pdn_connectivity_request.pco = hex("80 c02306 012a0006 0000"
                                           "80210a 0133000a 810600000000"
                                           "ff0003130184 000d00 001a0105 001000");
    assert_octets(default_bearer_for(&pdn)->activate_default_bearer_request.pco,
                  "80 c02305 022a0005 00 80210a 0333000a 81060a400001 000d040a400001 0010020578");
}

TEST(esm_information_transfer_flag)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message pdn = pdn_request_for(NULL, 77);
    pdn.pdn_connectivity_request.esm_information_transfer = NAS_OCTET(1);
    pdn.pdn_connectivity_request.pco = hex("80 000d00");
    begin_attach(phone, &pdn);
    expect_octets(phone, NAS_ESM_INFORMATION_REQUEST, "024dd9");
    advance(SECONDS(4));
    expect_octets(phone, NAS_ESM_INFORMATION_REQUEST, "024dd9");
    say(phone, "024dda 2704 80001000");
    const struct nas_message *request = carried_by(complete_attach(phone));
    ck_assert_int_eq(request->pti, 77);
    ck_assert_str_eq(request->activate_default_bearer_request.apn, "internet");
    assert_octets(request->activate_default_bearer_request.pco, "80 0010020578");
}

TEST(a_second_pdn_request_usually_ims)
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "xcap", 2);
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 1b");
    ask_for_pdn(phone, "ims", 3);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    refuse_e_rab(phone, 6);
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0203d1 1a");
    ck_assert_int_eq(add_pdn(phone, "ims"), 6);
}

TEST(srsenb_fails_an_e_rab_of_qci_1)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    refuse_e_rab(phone, 6);
    assert_result(procedure, RESULT_REJECTED);
    ck_assert(s1ap_cause_equal(cause_to_s1ap(procedure->outcome.cause),
                               S1AP_CAUSE(RADIO_NETWORK, RADIO_RESOURCES_NOT_AVAILABLE)));
}

TEST(srsenb_needs_a_32_bit_transport_address)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    const struct s1ap_address *address =
        &phone->carrier->e_rab_setup_request.e_rabs.items[0].address;
    assert_octets(ip_bytes(&address->ipv4), "7f000164");
    ck_assert_int_eq(address->ipv6.size, 0);
}

TEST(srsue_closes_a_loop_but_loops_nothing_and_never_leaves_test_mode)
{
    struct phone *phone = phone_in_test_mode(TEST_LOOP_B);
    struct ue *ue = context_of(phone);
    mme_close_test_loop(ue, &(struct nas_close_ue_test_loop){.mode = TEST_LOOP_B}, false, NULL);
    pass(phone, NAS_CLOSE_UE_TEST_LOOP);
    const struct procedure *procedures[] = {
        mme_send_data(ue, &(struct traffic_request){.data = hex("01"), .source_port = 7}, NULL),
        mme_open_test_loop(ue, NULL), mme_deactivate_test_mode(ue, NULL)};
    advance(SECONDS(12));
    for (size_t i = 0; i < COUNT_OF(procedures); i++)
        assert_result(procedures[i], RESULT_TIMEOUT);
    ck_assert_int_eq(ue->emm_state, EMM_REGISTERED);
}

TEST(srsue_does_not_answer_a_modification_without_a_tft)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = mme_modify_bearer(
        context_of(phone), BEARER_REQUEST(request.ebi = 5, request.qos.qci = 7), NULL);
    expect_octets(phone, NAS_MODIFY_BEARER_REQUEST, "5200c9 5b0107");
    confirm(phone, phone->carrier);
    advance(SECONDS(40));
    assert_result(procedure, RESULT_TIMEOUT);
    assert_bearers(phone, "5:active");
}

TEST(srsue_misreads_what_follows_a_13_octet_eps_qos)
{
    struct phone *phone = usual_phone();
    mme_activate_bearer(context_of(phone), BEARER_REQUEST(request.qos.mbr_dl = 256000000), NULL);
    const struct nas_message *request = expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    assert_octets(request->activate_dedicated_bearer_request.qos, "01 68fe4848 00fa0000");
    ck_assert_ptr_null(request->activate_dedicated_bearer_request.extended_qos.data);
}

TEST_ROWS(an_apn_in_capitals_with_an_operator_identifier_or_empty, 3)
{
    static const char *const apns[] = {"INTERNET", "internet.mnc001.mcc001.gprs", ""};
    struct nas_message pdn = pdn_request_for(apns[_i], 1);
    const struct nas_message *request = default_bearer_for(&pdn);
    ck_assert_str_eq(request->activate_default_bearer_request.apn, _i < 2 ? apns[_i] : "internet");
    assert_octets(BYTES_OF(request->activate_default_bearer_request.address.ipv4), "0a400002");
}

TEST(an_attach_that_hands_a_pdn_over_from_wifi)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message pdn = pdn_request_for("ims", 1);
    pdn.pdn_connectivity_request.request_type = REQUEST_TYPE_HANDOVER;
    begin_attach(phone, &pdn);
    assert_attach_rejected(phone, "0201d1 36");
}

TEST(a_pdn_is_asked_for_again_before_its_deactivation_has_ended)
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    mme_deactivate_bearer(context_of(phone), &(struct deactivation_request){6, .cause = 39}, NULL);
    expect_octets(phone, NAS_DEACTIVATE_BEARER_REQUEST, "6200cd 27");
    ck_assert_int_eq(add_pdn(phone, "ims"), 7);
    assert_bearers(phone, "5:active 7:active");
}

TEST(the_pti_of_an_earlier_request_does_not_stick_to_its_bearer)
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    mme_modify_bearer(context_of(phone), BEARER_REQUEST(request.ebi = 6), NULL);
    ck_assert_int_eq(pass(phone, NAS_MODIFY_BEARER_REQUEST)->pti, 0);
    mme_deactivate_bearer(context_of(phone), &(struct deactivation_request){.ebi = 6}, NULL);
    ck_assert_int_eq(pass(phone, NAS_DEACTIVATE_BEARER_REQUEST)->pti, 0);
}

TEST(an_accept_that_repeats_the_pti_or_comes_twice)
{
    struct phone *phone = usual_phone();
    ask_for_pdn(phone, "ims", 2);
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    say(phone, "6202c2 270180");
    say(phone, "6202c2");
    confirm(phone, phone->carrier);
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active 6:active");
}

TEST(a_phone_releases_a_bearer_that_the_network_has_dropped)
{
    struct phone *phone = usual_phone();
    say(phone, "0205d6 07 03a20001 5824");
    expect_octets(phone, NAS_BEARER_RESOURCE_MODIFICATION_REJECT, "0205d7 2b");
}

TEST(an_nb_iot_modem_that_has_extended_pco_switched_off)
{
    struct nas_message pdn = pdn_request();
    pdn.pdn_connectivity_request.pco = hex("80 000d00");
    struct phone *phone = phone_with("f070 0000 0004", true, &pdn);
    ck_assert_ptr_nonnull(strstr(hex_of(phone->plain), "270880000d040a400001"));
}

TEST(a_phone_with_5g_containers_and_local_addresses_in_filters)
{
    struct nas_message pdn = pdn_request();
    pdn.pdn_connectivity_request.pco = hex("80 000a00 000500 001100 001a0101 002300 002400");
    assert_octets(default_bearer_for(&pdn)->activate_default_bearer_request.pco,
                  "80 00050102 001100");
}
