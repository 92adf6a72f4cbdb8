/* TS 24.301 5.3.15: control plane CIoT, and attach without a PDN connection. */
#include "tests/unit/mme/emm/checks.h"

static const char control_plane_only[] = "f070 0000 00 04", both_planes[] = "f070 0000 00 14",
                  without_pdn[] = "f070 0000 00 20";

static const struct nas_message *attach_as(struct phone *phone, const char *capability,
                                           uint8_t update_type, const struct nas_message *esm)
{
    struct nas_message request = attach_request(phone, esm);
    request.attach_request.ue_network_capability = hex(capability);
    request.attach_request.additional_update_type = &update_type;
    request.attach_request.nb_s1_drx = NAS_OCTET(3);
    return attach(phone, &request);
}

static const struct {
    bool nb_iot;
    const char *capability;
    uint8_t preference;
    bool control_plane;
} choices[] = {
    {true, control_plane_only, 0, true},
    {true, control_plane_only, ADDITIONAL_UPDATE_PREFERS_UP_CIOT, true},
    {true, both_planes, 0, true},
    {true, both_planes, ADDITIONAL_UPDATE_PREFERS_UP_CIOT, false},
    {false, both_planes, 0, false},
    {false, both_planes, ADDITIONAL_UPDATE_PREFERS_CP_CIOT, true},
    {false, "f070", ADDITIONAL_UPDATE_PREFERS_CP_CIOT, false},
};

TEST_ROWS(the_plane_follows_what_the_ue_can_and_prefers, COUNT_OF(choices))
{
    struct phone *phone = choices[_i].nb_iot ? fresh_modem() : fresh_phone();
    const struct nas_message *accept =
        attach_as(phone, choices[_i].capability, choices[_i].preference, NULL);
    ck_assert_int_eq(phone->carrier->type == S1AP_DOWNLINK_NAS_TRANSPORT,
                     choices[_i].control_plane);
    ck_assert_int_eq(carried_by(accept)->activate_default_bearer_request.control_plane_only != NULL,
                     choices[_i].control_plane);
    const uint8_t *drx = accept->attach_accept.nb_s1_drx;
    ck_assert_int_eq(drx ? *drx : -1, choices[_i].nb_iot ? 0 : -1);
}

TEST_ROWS(a_modem_that_asks_for_sms_is_told_whether_it_has_it, 2)
{
    SET(attach.combined, _i ? COMBINED_NEVER : COMBINED_AS_REQUESTED);
    const struct nas_attach_accept *accept =
        &attach_as(fresh_modem(), control_plane_only, ADDITIONAL_UPDATE_SMS_ONLY, NULL)
             ->attach_accept;
    ck_assert_int_eq(accept->result, ATTACH_RESULT_EPS_ONLY);
    if (_i)
        ck_assert(!accept->additional_update_result && *accept->sms_services_status == 0);
    else
        ck_assert(*accept->additional_update_result == 2 && !accept->sms_services_status);
}

static struct phone *idle_modem(void)
{
    struct phone *phone = fresh_modem();
    SET(security.ciphering, (struct preference){1, {EEA2}});
    attach_as(phone, control_plane_only, 0, NULL);
    go_idle(phone);
    return phone;
}

TEST(data_in_the_request_is_deciphered_and_may_end_the_connection)
{
    struct phone *phone = idle_modem();
    send_nas_as(phone, NAS_PARTLY_CIPHERED, hex("074d 00 78 0007 5200eb 0001 aa f1"));
    expect_octets(phone, NAS_SERVICE_ACCEPT, "074f 57022000");
    expect_release(phone);
    ck_assert_int_eq(events_named(EVENT_NAS, "control-plane-service-request"), 1);
    assert_last(PROCEDURE_SERVICE_REQUEST, RESULT_SUCCESS);
}

TEST(an_esm_request_inside_is_answered)
{
    struct phone *phone = idle_modem();
    send_nas_as(phone, NAS_PARTLY_CIPHERED, hex("074d 00 78 000a 0202d011 2804 03696d73"));
    expect_nas(phone, NAS_SERVICE_ACCEPT);
    ck_assert_int_eq(expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST)->ebi, 6);
}

TEST(the_signalling_active_flag_keeps_the_connection_after_an_update)
{
    struct phone *phone = idle_modem();
    struct nas_message request = tau_request(phone, UPDATE_TYPE_PERIODIC);
    request.tau_request.additional_update_type = NAS_OCTET(ADDITIONAL_UPDATE_SIGNALLING_ACTIVE);
    send_nas(phone, &request);
    ck_assert_uint_eq(complete_update(phone)->network_features->bits, 0xa0);
    expect_silence(phone->cell);
}

TEST(a_ue_without_a_pdn_connection_is_registered_updated_and_served)
{
    struct phone *phone = fresh_phone();
    const struct nas_message *accept =
        attach_as(phone, without_pdn, 0, &(struct nas_message){.type = NAS_ESM_DUMMY_MESSAGE});
    assert_octets(accept->attach_accept.esm, "0200dc");
    ck_assert_uint_eq(accept->attach_accept.network_features->bits, 0x63);
    go_idle(phone);
    struct nas_message request = tau_request(phone, UPDATE_TYPE_PERIODIC);
    request.tau_request.bearer_status = &(uint16_t){0};
    send_nas(phone, &request);
    ck_assert_ptr_null(complete_update(phone)->bearer_status);
    expect_release(phone);
    send_service_request(phone);
    expect_octets(phone, NAS_SERVICE_ACCEPT, "074f");
    send_nas_as(phone, NAS_CIPHERED, hex("0202d011"));
    expect_nas(phone, NAS_ACTIVATE_DEFAULT_BEARER_REQUEST);
    assert_kenb(phone, phone->carrier->initial_context_setup_request.security_key, 3);
}
