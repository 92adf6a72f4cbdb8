/* TS 36.413 8.3.7 and 8.3.8: suspend and resume with user plane CIoT. */
#include "tests/unit/mme/s1/peer.h"

static void offer_user_plane_ciot(void)
{
    struct mme_config config = current_config();
    config.iot.user_plane = true;
    configure(&config);
}

static const struct nas_message *attach_with_user_plane_ciot(struct phone *phone)
{
    static const uint8_t capability[] = {0xf0, 0x70, 0, 0, 0, 0x18};
    struct nas_message esm = pdn_request(), request = attach_request(phone, &esm);
    request.attach_request.ue_network_capability = BYTES_OF(capability);
    return attach(phone, &request);
}

static struct phone *iot_phone(void)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    offer_user_plane_ciot();
    attach_with_user_plane_ciot(phone);
    return phone;
}

static void request_suspension(struct phone *phone)
{
    SEND(phone->cell, S1AP_UE_CONTEXT_SUSPEND_REQUEST,
         .ue_context_suspend_request = {PHONE_IDS(phone)});
}

static struct s1ap_security_context suspend(struct phone *phone)
{
    request_suspension(phone);
    return *expect_s1ap(phone->cell, S1AP_UE_CONTEXT_SUSPEND_RESPONSE)
                ->ue_context_suspend_response.security_context;
}

/* `failed` is the E-RAB that the eNB cannot resume, or 0. */
static void request_resumption(struct phone *phone, uint8_t failed)
{
    struct s1ap_e_rab_cause item = {failed, RADIO(RADIO_RESOURCES_NOT_AVAILABLE)};
    SEND(phone->cell, S1AP_UE_CONTEXT_RESUME_REQUEST,
         .ue_context_resume_request = {PHONE_IDS(phone), .e_rabs_failed = {&item, failed != 0}});
}

static const struct s1ap_ue_context_resume_response *resume(struct phone *phone, uint8_t failed)
{
    request_resumption(phone, failed);
    return &expect_s1ap(phone->cell, S1AP_UE_CONTEXT_RESUME_RESPONSE)->ue_context_resume_response;
}

TEST(user_plane_ciot_is_granted_only_where_both_sides_have_it)
{
    enum { BOTH = FEATURE_UP_CIOT | FEATURE_S1_U_DATA };
    struct cell *cell = cell_new(1);
    struct phone *early = phone_new(cell, 1);
    ck_assert(!(attach_with_user_plane_ciot(early)->attach_accept.network_features->bits & BOTH));
    offer_user_plane_ciot();
    ck_assert(!(attach(phone_new(cell, 2), NULL)->attach_accept.network_features->bits & BOTH));
    const struct nas_message *accept = attach_with_user_plane_ciot(phone_new(cell, 3));
    ck_assert_uint_eq(accept->attach_accept.network_features->bits & BOTH, BOTH);

    request_suspension(early);
    expect_release(early);
    assert_result(last_procedure(PROCEDURE_SUSPEND), RESULT_REJECTED);
}

TEST(each_suspension_and_resumption_gives_the_next_hop)
{
    struct phone *phone = phone_with_known_kasme(cell_new(1));
    context_of(phone)->up_ciot = true;
    assert_next_hop(suspend(phone), 2);
    ck_assert(!context_of(phone)->connection && ue_suspended_connection(context_of(phone)));
    ck_assert(!tunnel_is_connected(ue_bearer(context_of(phone), 5)->tunnel));
    assert_next_hop(*resume(phone, 0)->security_context, 3);
    assert_tunnel(phone, 5);
    assert_next_hop(suspend(phone), 4);
}

TEST(the_secure_exchange_goes_on_after_a_resumption)
{
    struct phone *phone = iot_phone();
    suspend(phone);
    struct procedure *identify = mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    resume(phone, 0);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    ck_assert_int_eq(phone->header, NAS_CIPHERED);
    assert_result(identify, RESULT_PENDING);
    ck_assert_int_eq(events_named(EVENT_TIMER, "t3413"), 0);
}

TEST(a_default_bearer_that_is_not_resumed_takes_its_dedicated_one_along)
{
    struct phone *phone = iot_phone();
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    suspend(phone);
    assert_e_rabs(resume(phone, 5)->e_rabs_failed, "6");
    ck_assert_str_eq(ebis_of(phone), "7");
    assert_tunnel(phone, 7);
    expect_silence(phone->cell);
}

TEST(without_a_default_bearer_the_resumption_fails_and_the_ue_asks_for_service)
{
    struct phone *phone = iot_phone();
    add_dedicated_bearer(phone);
    suspend(phone);
    request_resumption(phone, 5);
    expect_s1ap(phone->cell, S1AP_UE_CONTEXT_RESUME_FAILURE);
    ck_assert_uint_eq(phone->cell->enb->connection_count, 0);
    assert_result(last_procedure(PROCEDURE_RESUME), RESULT_REJECTED);
    phone->connected = false;
    reconnect(phone);
    ck_assert_str_eq(ebis_of(phone), "5 6");
}

TEST(a_new_connection_releases_the_suspended_one)
{
    struct phone *phone = iot_phone();
    suspend(phone);
    struct phone old = *phone;
    phone->connected = false;
    send_service_request(phone);
    expect_release(&old);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    ck_assert(setup->initial_context_setup_request.up_ciot_supported);
    ck_assert_uint_eq(phone->cell->enb->connection_count, 1);
}

TEST(a_reset_ends_the_suspension_and_keeps_the_bearers)
{
    struct phone *phone = iot_phone();
    add_dedicated_bearer(phone);
    suspend(phone);
    SEND(phone->cell, S1AP_RESET, .reset = {S1AP_CAUSE(MISC, UNSPECIFIED), {.all = true}});
    expect_s1ap(phone->cell, S1AP_RESET_ACKNOWLEDGE);
    ck_assert(!ue_suspended_connection(context_of(phone)));
    ck_assert_str_eq(ebis_of(phone), "5 6");
    request_resumption(phone, 0);
    expect_error(phone->cell, RADIO(UNKNOWN_MME_UE_S1AP_ID));
}

TEST(an_implicit_detach_releases_the_suspended_connection)
{
    struct phone *phone = iot_phone();
    suspend(phone);
    while (context_of(phone)->registered)
        advance(SECONDS(4));
    assert_s1ap_cause(expect_release(phone), S1AP_CAUSE(NAS, DETACH));
}

TEST(a_suspension_that_crosses_other_signalling_becomes_a_release)
{
    struct phone *phone = iot_phone();
    struct procedure *identify = mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    request_suspension(phone);
    expect_release(phone);
    assert_result(identify, RESULT_ABORTED);
}

TEST(a_connection_that_is_not_suspended_cannot_be_resumed)
{
    struct phone *phone = iot_phone();
    request_resumption(phone, 5);
    expect_error(phone->cell, S1AP_CAUSE(PROTOCOL, MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE));
    assert_tunnel(phone, 5);
}

TEST(a_ue_resumes_at_another_enb_by_a_path_switch)
{
    struct phone *phone = iot_phone();
    suspend(phone);
    switch_path(phone, cell_new(2), "5");
    const struct s1ap_pdu *answer = expect_s1ap(phone->cell, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
    ck_assert(answer->path_switch_request_acknowledge.up_ciot_supported);
    assert_tunnel(phone, 5);
    assert_result(last_procedure(PROCEDURE_RESUME), RESULT_SUCCESS);
}
