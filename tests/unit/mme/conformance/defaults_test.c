/* The default contents of TS 36.508, octet by octet. */
#include "tests/unit/mme/esm/rig.h"

#define ACCEPT(result)                                                                             \
    "0742" result "e0 060000f1100001 0020 5201c1 09094040404000000000 0908696e7465726e6574"        \
    "0501c0a80002 270180 500bf600f11080010112345678"
#define FILTER_3 "0f0910c0a80001ffffffff"

static struct phone *phone_under_profile(uint8_t attach_type, uint8_t pdn_type)
{
    CONFIGURE(mme_config_defaults(&config, PROFILE_TS_36_508),
              prefix_parse("192.168.0.0/24", &config.apns[0].ipv4_pool));
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message pdn = pdn_request();
    pdn.pdn_connectivity_request.pdn_type = pdn_type;
    struct nas_message request = attach_request(phone, &pdn);
    request.attach_request.attach_type = attach_type;
    attach(phone, &request);
    return phone;
}

static struct phone *registered_phone(void)
{
    return phone_under_profile(ATTACH_TYPE_EPS, PDN_TYPE_IPV4);
}

TEST(attach_accept_eps_only)
{
    assert_octets(registered_phone()->plain, ACCEPT("01") "640101");
}

TEST(attach_accept_combined)
{
    assert_octets(phone_under_profile(ATTACH_TYPE_COMBINED, PDN_TYPE_IPV4)->plain,
                  ACCEPT("02") "1300f1100001 2305f412345678 640101");
}

static void check_modification(struct phone *phone, const char *octets)
{
    const struct procedure *check =
        mme_modify_bearer(context_of(phone), BEARER_REQUEST(request.ebi = 6), NULL);
    pass(phone, NAS_MODIFY_BEARER_REQUEST);
    assert_octets(phone->plain, octets);
    ck_assert_int_eq(phone->carrier->type, S1AP_E_RAB_MODIFY_REQUEST);
    assert_result(check, RESULT_SUCCESS);
}

TEST(reference_context_1_and_its_modification_check)
{
    struct phone *phone = registered_phone();
    add_dedicated_bearer(phone);
    assert_octets(phone->plain, "6200c505 09016868484800000000 23 22"
                                "10000e10c0a80001ffffffff5079b83011"
                                "21080e10c0a80001ffffffff50ee483011");
    check_modification(phone, "6200c9 5b09016868484800000000 360d8130" FILTER_3);
}

TEST(reference_context_2_and_its_modification_check)
{
    struct phone *phone = registered_phone();
    mme_activate_bearer(context_of(phone), BEARER_REQUEST(request.reference = 2), NULL);
    pass(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    assert_octets(phone->plain, "6200c505 09056868484800000000 0d2132" FILTER_3);
    check_modification(phone, "6200c9 5b09056868484800000000 360d8132" FILTER_3);
}

TEST(a_dual_stack_pdn_has_the_ipv6_address_in_its_reference_filter)
{
    struct phone *phone = phone_under_profile(ATTACH_TYPE_EPS, PDN_TYPE_IPV4V6);
    mme_activate_bearer(context_of(phone), BEARER_REQUEST(request.reference = 2), NULL);
    pass(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    assert_octets(filters_of(phone, 6), "21 320f21 20 fd000064000000000000000000000001"
                                        "ffffffffffffffffffffffffffffffff");
}

TEST(tcid_12)
{
    struct phone *phone = registered_phone();
    go_idle(phone);
    const struct procedure *activation = mme_activate_bearer(
        context_of(phone), BEARER_REQUEST(request.reference = 2, request.qos.mbr_dl = 12000000000),
        NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    reconnect(phone);
    pass(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    assert_octets(phone->plain, "6200c505 0d0568fe484800fa000000f60000 0d2132" FILTER_3
                                "5c0a070000000c0700000000");
    ck_assert_ptr_null(phone->carrier->e_rab_setup_request.e_rabs.items[0].qos.gbr);
    assert_result(activation, RESULT_SUCCESS);
    check_modification(phone, "6200c9 5b0d0568fe484800fa000000f60000 360d8132" FILTER_3
                              "5c0a070000000c0700000000");
}

TEST(tcid_12_on_a_gbr_bearer_tells_the_enb_the_rate)
{
    struct phone *phone = registered_phone();
    mme_activate_bearer(context_of(phone), BEARER_REQUEST(request.qos.mbr_dl = 12000000000), NULL);
    assert_octets(expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST)
                      ->activate_dedicated_bearer_request.extended_qos,
                  "070000000c0700000000");
    ck_assert_uint_eq(phone->carrier->e_rab_setup_request.e_rabs.items[0].qos.gbr->mbr_downlink,
                      12000000000);
}

/* No usage setting; voice centric; data centric. */
TEST_ROWS(only_a_voice_centric_ue_need_be_spared_cause_18, 3)
{
    CONFIGURE(config.attach.combined = COMBINED_IF_VOICE_CENTRIC);
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    const uint8_t preference = _i == 1 ? 0x03 : 0x07;
    request.attach_request.attach_type = ATTACH_TYPE_COMBINED;
    request.attach_request.voice_domain_preference = _i ? &preference : NULL;
    const struct nas_attach_accept *accept = &attach(phone, &request)->attach_accept;
    ck_assert_int_eq(accept->result, _i == 1 ? ATTACH_RESULT_COMBINED : ATTACH_RESULT_EPS_ONLY);
    ck_assert_int_eq(accept->cause == NULL, _i == 1);
}
