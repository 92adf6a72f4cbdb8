/* TS 36.413 8.3 and 8.6: the UE's context in the eNB, and its release. */
#include "tests/unit/mme/s1/peer.h"

static struct phone *idle_phone_with_two_pdns(void)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    go_idle(phone);
    return phone;
}

static const struct s1ap_initial_context_setup_request *request_service(struct phone *phone)
{
    send_service_request(phone);
    const struct s1ap_pdu *pdu = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    phone->mme_ue_id = pdu->initial_context_setup_request.mme_ue_id;
    phone->secure = true;
    return &pdu->initial_context_setup_request;
}

TEST(context_setup_lists_every_bearer_with_its_qos_and_tunnel)
{
    struct phone *phone = idle_phone_with_two_pdns();
    const struct s1ap_initial_context_setup_request *request = request_service(phone);
    const struct s1ap_e_rab_to_setup *items = request->e_rabs.items;
    assert_e_rabs(request->e_rabs, "5 6 7");
    ck_assert(items[0].qos.qci == 9 && items[1].qos.qci == 1 && items[2].qos.qci == 5);
    ck_assert(!items[0].qos.gbr && items[1].qos.gbr && !items[2].qos.gbr);
    ck_assert_int_eq(items[0].qos.arp.priority, 9);
    for (size_t i = 0; i < 3; i++) {
        assert_octets(ip_bytes(&items[i].address.ipv4), "7f000164");
        ck_assert_ptr_eq(tunnel_find(the_mme()->gateway, items[i].teid),
                         ue_bearer(context_of(phone), items[i].e_rab_id)->tunnel);
        ck_assert_ptr_null(items[i].nas_pdu.data);
    }
    ck_assert(request->ue_ambr.downlink == 2000000000 && request->ue_ambr.uplink == 2000000000);
}

TEST(security_capabilities_are_shifted_to_algorithm_1_and_include_nr_for_en_dc)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.ue_network_capability = hex("af 6f 00 00 00 00 10");
    request.attach_request.additional_security_capability = hex("d0 00 30 00");
    attach(phone, &request);
    const struct s1ap_initial_context_setup_request *setup =
        &phone->carrier->initial_context_setup_request;
    ck_assert_uint_eq(setup->security_capabilities.encryption, 0x4000);
    ck_assert_uint_eq(setup->security_capabilities.integrity, 0xc000);
    ck_assert_uint_eq(setup->nr_security_capabilities->encryption, 0xa000);
    ck_assert_uint_eq(setup->nr_security_capabilities->integrity, 0x6000);
}

TEST(without_an_s1u_address_the_enb_is_given_the_one_that_it_reached)
{
    struct mme_config config = current_config();
    config.s1u_address = (struct ip){.size = 4};
    configure(&config);
    struct phone *phone = attached_phone(cell_new(1), 1);
    assert_octets(
        ip_bytes(&phone->carrier->initial_context_setup_request.e_rabs.items->address.ipv4),
        "7f000001");
}

TEST(context_setup_failure_releases_the_connection_and_keeps_the_ue)
{
    struct phone *phone = idle_phone_with_two_pdns();
    const struct procedure *page = mme_page(context_of(phone), &(struct page_request){0}, NULL);
    expect_s1ap(phone->cell, S1AP_PAGING);
    request_service(phone);
    SEND(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
         .initial_context_setup_failure = {PHONE_IDS(phone), RADIO(RADIO_RESOURCES_NOT_AVAILABLE)});
    expect_release(phone);
    expect_silence(phone->cell);
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_REJECTED);
    assert_s1ap_cause(cause_to_s1ap(page->outcome.cause), RADIO(RADIO_RESOURCES_NOT_AVAILABLE));
    ck_assert_str_eq(ebis_of(phone), "5 6 7");
    reconnect(phone);
}

TEST(context_setup_failure_ends_an_attach_and_frees_its_address)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    pass_authentication(phone);
    pass_security_mode(phone);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    SEND(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
         .initial_context_setup_failure = {PHONE_IDS(phone), RADIO(INVALID_QOS_COMBINATION)});
    expect_release(phone);
    assert_s1ap_cause(cause_to_s1ap(last_procedure(PROCEDURE_ATTACH)->outcome.cause),
                      RADIO(INVALID_QOS_COMBINATION));
    ck_assert_int_eq(gateway_counters(the_mme()->gateway)->sessions, 0);
    advance(MINUTES(1));
    expect_silence(phone->cell);
}

TEST(an_unanswered_context_setup_is_given_up)
{
    struct phone *phone = idle_phone_with_two_pdns();
    request_service(phone);
    advance(SECONDS(5) - MILLISECONDS(1));
    expect_silence(phone->cell);
    advance(MILLISECONDS(1));
    expect_release(phone);
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_TIMEOUT);
    ck_assert_str_eq(ebis_of(phone), "5 6 7");
}

TEST_ROWS(bearers_that_the_enb_fails_or_passes_over_in_context_setup_are_dropped, 2)
{
    struct phone *phone = idle_phone_with_two_pdns();
    request_service(phone);
    struct s1ap_e_rab_tunnel done = tunnel_of(phone, 7);
    struct s1ap_e_rab_cause failed[] = {{5, RADIO(UNSPECIFIED)}, {6, RADIO(UNSPECIFIED)}};
    SEND(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_RESPONSE,
         .initial_context_setup_response = {PHONE_IDS(phone), {&done, 1}, {failed, _i ? 2 : 0}});
    expect_silence(phone->cell);
    ck_assert_str_eq(ebis_of(phone), "7");
    assert_tunnel(phone, 7);
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_SUCCESS);
}

TEST(a_failed_default_bearer_takes_the_e_rab_of_its_linked_one_along)
{
    struct phone *phone = idle_phone_with_two_pdns();
    request_service(phone);
    struct s1ap_e_rab_tunnel done[] = {tunnel_of(phone, 6), tunnel_of(phone, 7)};
    struct s1ap_e_rab_cause failed = {5, RADIO(UNSPECIFIED)};
    SEND(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_RESPONSE,
         .initial_context_setup_response = {PHONE_IDS(phone), {done, 2}, {&failed, 1}});
    const struct s1ap_e_rab_release_command *command =
        &expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND)->e_rab_release_command;
    assert_e_rabs(command->e_rabs_to_release, "6");
    ck_assert_uint_eq(command->ue_ambr->downlink, 1000000000);
    ck_assert_str_eq(ebis_of(phone), "7");
}

TEST(attach_complete_may_overtake_the_context_setup_response)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    pass_authentication(phone);
    pass_security_mode(phone);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    send_nas(phone, &(struct nas_message){NAS_ATTACH_COMPLETE, .attach_complete = {hex("5200c2")}});
    confirm(phone, phone->carrier);
    confirm(phone, phone->carrier);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_SUCCESS);
    assert_tunnel(phone, 5);
    advance(MINUTES(1));
    expect_silence(phone->cell);
}

static const struct {
    unsigned cause;
    const char *left;
} releases[] = {
    {S1AP_RADIO_NETWORK_USER_INACTIVITY, "5 6"},
    {S1AP_RADIO_NETWORK_INTERRAT_REDIRECTION, "5 6"},
    {S1AP_RADIO_NETWORK_CS_FALLBACK_TRIGGERED, "5 6"},
    {S1AP_RADIO_NETWORK_RADIO_CONNECTION_WITH_UE_LOST, "5"},
    {S1AP_RADIO_NETWORK_RELEASE_DUE_TO_PRE_EMPTION, "5"},
    {60 /* of a later release */, "5"},
};

TEST_ROWS(a_release_request_is_echoed_and_its_cause_decides_on_gbr_bearers, COUNT_OF(releases))
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_cause cause = {S1AP_RADIO_NETWORK, releases[_i].cause};
    add_dedicated_bearer(phone);
    request_release(phone, cause);
    ck_assert(!tunnel_is_connected(ue_bearer(context_of(phone), 5)->tunnel));
    ck_assert_int_eq(the_mme()->counts.connected, 1);
    ck_assert(s1ap_cause_equal(expect_release(phone), cause));
    ck_assert_int_eq(the_mme()->counts.connected, 0);
    ck_assert_str_eq(ebis_of(phone), releases[_i].left);
    assert_result(last_procedure(PROCEDURE_RELEASE), RESULT_SUCCESS);
}

TEST(releases_from_both_sides_make_one_command)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_cause cause = RADIO(LOAD_BALANCING_TAU_REQUIRED);
    const struct procedure *release = mme_release(context_of(phone), cause, NULL);
    request_release(phone, RADIO(USER_INACTIVITY));
    ck_assert_ptr_eq(mme_release(context_of(phone), cause, NULL), release);
    assert_s1ap_cause(expect_release(phone), cause);
    assert_result(release, RESULT_SUCCESS);
    assert_result(mme_release(context_of(phone), cause, NULL), RESULT_SUCCESS);
    expect_silence(phone->cell);
}

TEST(an_unanswered_release_idles_the_ue_and_a_waiting_command_then_pages)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *release = mme_release(context_of(phone), RADIO(UNSPECIFIED), NULL);
    expect_s1ap(phone->cell, S1AP_UE_CONTEXT_RELEASE_COMMAND);
    mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    advance(SECONDS(5) - MILLISECONDS(1));
    expect_silence(phone->cell);
    advance(MILLISECONDS(1));
    assert_result(release, RESULT_TIMEOUT);
    expect_s1ap(phone->cell, S1AP_PAGING);
}

TEST(answers_that_cross_a_release_command_are_passed_over)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *activation =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    mme_release(context_of(phone), RADIO(UNSPECIFIED), NULL);
    assert_result(activation, RESULT_ABORTED);
    confirm(phone, phone->carrier);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, 6);
    require_handover(phone, phone->cell->id);
    expect_release(phone);
    expect_silence(phone->cell);
    ck_assert_str_eq(ebis_of(phone), "5");
}

TEST(an_enb_that_reuses_its_id_has_given_up_the_old_connection)
{
    struct phone *phone = attached_phone(cell_new(1), 1), *next = phone_new(phone->cell, 2);
    struct nas_message request = attach_request(next, NULL);
    next->enb_ue_id = phone->enb_ue_id;
    SEND(next->cell, S1AP_INITIAL_UE_MESSAGE,
         .initial_ue_message = {
             next->enb_ue_id, encoded(&request), next->cell->tai, {TEST_PLMN, 1}});
    expect_nas(next, NAS_AUTHENTICATION_REQUEST);
    ck_assert_uint_ne(next->mme_ue_id, phone->mme_ue_id);
    ck_assert(context_of(phone)->registered && !context_of(phone)->connection);
}

TEST(a_connection_whose_first_message_is_useless_is_released)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    send_nas_pdu(phone, hex("ff"));
    expect_release(phone);
    ck_assert_uint_eq(the_mme()->connections.count + the_mme()->ues.count, 0);
}

TEST(an_undelivered_nas_message_is_sent_again_by_its_timer)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    SEND(phone->cell, S1AP_NAS_NON_DELIVERY_INDICATION,
         .nas_non_delivery_indication = {PHONE_IDS(phone),
                                         phone->carrier->downlink_nas_transport.nas_pdu,
                                         RADIO(FAILURE_IN_RADIO_INTERFACE_PROCEDURE)});
    ck_assert_int_eq(events_named(EVENT_NOTICE, "nas-not-delivered"), 1);
    expect_silence(phone->cell);
    advance(SECONDS(6));
    expect_nas(phone, NAS_IDENTITY_REQUEST);
}

/* TS 33.401 7.2.9.2: from the new KASME and the COUNT of SECURITY MODE COMPLETE, which is 0. */
static void expect_new_kenb(struct phone *phone)
{
    uint8_t kenb[KENB_SIZE];
    derive_kenb(phone->security.kasme, 0, kenb);
    assert_octets(expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST)
                      ->ue_context_modification_request.security_key,
                  hex_of(BYTES_OF(kenb)));
}

static const struct procedure *rekey(struct phone *phone)
{
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    pass_security_mode(phone);
    expect_new_kenb(phone);
    return procedure;
}

TEST_ROWS(an_enb_that_does_not_take_the_new_key_loses_the_connection, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *procedure = rekey(phone);
    if (_i)
        advance(SECONDS(5));
    else
        SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_FAILURE,
             .ue_context_modification_failure = {PHONE_IDS(phone)});
    expect_release(phone);
    assert_result(procedure, _i ? RESULT_TIMEOUT : RESULT_REJECTED);
    reconnect(phone);
}

TEST(a_new_key_holds_off_an_s1_handover_and_follows_an_x2_handover)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct cell *target = cell_new(2);
    const struct procedure *procedure = rekey(phone);
    require_handover(phone, target->id);
    assert_s1ap_cause(expect_s1ap(phone->cell, S1AP_HANDOVER_PREPARATION_FAILURE)
                          ->handover_preparation_failure.cause,
                      RADIO(INTERACTION_WITH_OTHER_PROCEDURE));
    SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_FAILURE,
         .ue_context_modification_failure = {PHONE_IDS(phone), RADIO(X2_HANDOVER_TRIGGERED)});
    switch_path(phone, target, "5");
    expect_s1ap(target, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
    expect_new_kenb(phone);
    SEND(target, S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
         .ue_context_modification_response = {PHONE_IDS(phone)});
    assert_result(procedure, RESULT_SUCCESS);
    advance(MINUTES(1));
    expect_silence(target);
}

TEST(the_location_in_a_release_complete_is_where_the_ue_was_last_seen)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_user_location location = {{TEST_PLMN, 0x107}, {TEST_PLMN, 9}};
    mme_release(context_of(phone), S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL);
    SEND(phone->cell, S1AP_UE_CONTEXT_RELEASE_COMPLETE,
         .ue_context_release_complete = {PHONE_IDS(phone), .user_location = &location});
    ck_assert_uint_eq(context_of(phone)->last_ecgi.cell_id, 0x107);
    ck_assert_uint_eq(context_of(phone)->last_tai.tac, 9);
}
