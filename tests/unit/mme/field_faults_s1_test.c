/* Faults on S1 that other MMEs met with real eNBs, and the habits of srsENB. */
#include "tests/unit/mme/s1/peer.h"

TEST(two_s1_connections_for_one_ue_and_release_races)
{
    struct phone *phone = attached_phone(cell_new(1), 1), old = *phone;
    phone->connected = false;
    send_service_request(phone);
    const struct s1ap_ue_id_pair *released = expect_s1ap(old.cell, S1AP_UE_CONTEXT_RELEASE_COMMAND)
                                                 ->ue_context_release_command.ue_ids.pair;
    ck_assert(released->mme_ue_id == old.mme_ue_id && released->enb_ue_id == old.enb_ue_id);
    confirm(phone, expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST));
    ck_assert_uint_ne(phone->mme_ue_id, old.mme_ue_id);

    request_release(&old, RADIO(RADIO_CONNECTION_WITH_UE_LOST));
    send_bare(&old, NAS_DETACH_ACCEPT, 0);
    ck_assert_uint_eq(the_mme()->connections.count, 2);
    SEND(old.cell, S1AP_UE_CONTEXT_RELEASE_COMPLETE,
         .ue_context_release_complete = {PHONE_IDS(&old)});
    ck_assert_uint_eq(the_mme()->connections.count, 1);
    advance(MINUTES(1));
    expect_silence(phone->cell);
    ck_assert_int_eq(the_mme()->counts.connected, 1);
    assert_tunnel(phone, 5);
}

TEST(an_old_release_complete_follows_an_initial_ue_message_with_the_same_enb_id)
{
    struct phone *phone = attached_phone(cell_new(1), 1), old = *phone;
    request_release(phone, RADIO(USER_INACTIVITY));
    expect_s1ap(phone->cell, S1AP_UE_CONTEXT_RELEASE_COMMAND);
    struct writer out = writer_on(scratch(4), 4);
    nas_protect_service_request(&phone->security, &out);
    SEND(phone->cell, S1AP_INITIAL_UE_MESSAGE,
         .initial_ue_message = {phone->enb_ue_id,
                                written(&out),
                                phone->cell->tai,
                                {TEST_PLMN, 1},
                                .s_tmsi = S1AP_SOME(struct s1ap_s_tmsi, 1, phone->guti.m_tmsi)});
    SEND(old.cell, S1AP_UE_CONTEXT_RELEASE_COMPLETE,
         .ue_context_release_complete = {PHONE_IDS(&old)});
    confirm(phone, expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST));
    assert_tunnel(phone, 5);
}

TEST_ROWS(enb_restart_or_brief_link_loss, 2)
{
    struct cell *old = cell_new(0), *cell = _i ? cell_connect(0, 4) : old;
    struct phone *phone = attached_phone(old, 1);
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    expect_silence(cell);
    ck_assert_int_eq(old->closed, _i);
    ck_assert_ptr_eq(mme_find_enb(the_mme(), 0), cell->enb);
    ck_assert(the_mme()->enbs.count == 1 && the_mme()->connections.count == 0);
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_REGISTERED);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    expect_s1ap(cell, S1AP_PAGING);
    phone->cell = cell;
    phone->connected = false;
    reconnect(phone);
}

TEST_ROWS(sctp_streams, 2)
{
    struct cell *wide = cell_connect(1, 8), *narrow = cell_connect(2, 1 + _i);
    cell_request_setup(wide);
    cell_request_setup(narrow);
    expect_s1ap(wide, S1AP_S1_SETUP_RESPONSE);
    expect_s1ap(narrow, S1AP_S1_SETUP_RESPONSE);
    unsigned used = 0;
    struct phone *phone = NULL;
    for (unsigned i = 0; i < 14; i++) {
        phone = attached_phone(wide, i);
        uint16_t stream = wide->stream;
        add_dedicated_bearer(phone);
        ck_assert_uint_eq(wide->stream, stream);
        used |= 1U << stream;
    }
    ck_assert_uint_eq(used, 0xfe);
    switch_path(phone, narrow, "5 6");
    expect_s1ap(narrow, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
    ck_assert_uint_eq(narrow->stream, _i); /* with one stream there is no choice */
    go_idle(phone);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    expect_s1ap(wide, S1AP_PAGING);
    ck_assert_uint_eq(wide->stream, 0);
}

static const size_t capability_sizes[] = {16291, 16384, 70000};

TEST_ROWS(large_ue_radio_capability, COUNT_OF(capability_sizes))
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    uint8_t *octets = scratch(capability_sizes[_i]);
    struct bytes capability = {octets, capability_sizes[_i]};
    for (size_t i = 0; i < capability.size; i++)
        octets[i] = i < 4 ? 0x80 : i % 251; /* starts as an RRC message of a later release */
    SEND(phone->cell, S1AP_UE_CAPABILITY_INFO_INDICATION,
         .ue_capability_info_indication = {PHONE_IDS(phone), capability});
    go_idle(phone);
    send_service_request(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    ck_assert(bytes_equal(setup->initial_context_setup_request.ue_radio_capability, capability));
    confirm(phone, setup);
    go_idle(phone);
    attach(phone, NULL);
    ck_assert_ptr_null(phone->carrier->initial_context_setup_request.ue_radio_capability.data);
}

TEST(procedures_the_mme_did_not_expect)
{
    struct cell *cell = cell_new(1), *neighbour = cell_new(2);
    SEND(cell, .type = S1AP_ENB_CONFIGURATION_UPDATE);
    expect_s1ap(cell, S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE);
    ck_assert_uint_eq(cell->enb->area_count, 1);

    struct phone *phone = attached_phone(cell, 1);
    struct s1ap_e_rab_tunnel tunnel = tunnel_of(phone, 5);
    SEND(cell, S1AP_E_RAB_MODIFICATION_INDICATION,
         .e_rab_modification_indication = {PHONE_IDS(phone), {&tunnel, 1}});
    expect_s1ap(cell, S1AP_E_RAB_MODIFICATION_CONFIRM);

    struct s1ap_son_transfer transfer = {.target_enb = {neighbour->id, neighbour->tai},
                                         .source_enb = {cell->id, cell->tai},
                                         .information.request = &(uint8_t){0}};
    SEND(cell, S1AP_ENB_CONFIGURATION_TRANSFER, .enb_configuration_transfer.son = &transfer);
    const struct s1ap_pdu *relayed = expect_s1ap(neighbour, S1AP_MME_CONFIGURATION_TRANSFER);
    ck_assert_uint_eq(
        relayed->mme_configuration_transfer.son->source_enb.global_enb_id.enb_id.value, 1);
    transfer.target_enb.global_enb_id.enb_id.value = 3;
    SEND(cell, S1AP_ENB_CONFIGURATION_TRANSFER, .enb_configuration_transfer.son = &transfer);
    SEND(cell, .type = S1AP_ENB_CONFIGURATION_TRANSFER);
    expect_silence(cell);
    expect_silence(neighbour);
}

TEST(handover_target_named_by_the_wrong_id_type)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct cell *home = cell_connect(0x1234501, 4);
    struct s1ap_global_enb_id as_macro = {TEST_PLMN, {S1AP_ENB_MACRO, 0x12345}};
    home->id.enb_id.type = S1AP_ENB_HOME;
    cell_request_setup(home);
    expect_s1ap(home, S1AP_S1_SETUP_RESPONSE);
    require_handover(phone, as_macro);
    assert_s1ap_cause(expect_s1ap(phone->cell, S1AP_HANDOVER_PREPARATION_FAILURE)
                          ->handover_preparation_failure.cause,
                      RADIO(UNKNOWN_TARGET_ID));
    struct mme_config config = current_config();
    config.loose_targets = true;
    configure(&config);
    require_handover(phone, as_macro);
    expect_s1ap(home, S1AP_HANDOVER_REQUEST);
}

TEST(handover_keys_and_criticalities)
{
    struct cell *cells[] = {cell_new(1), cell_new(2)};
    struct phone *phone = phone_with_known_kasme(cells[1]);
    for (unsigned hop = 2; hop < 10; hop += 2) {
        switch_path(phone, cells[0], "5");
        const struct s1ap_pdu *pdu = expect_s1ap(cells[0], S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
        assert_next_hop(pdu->path_switch_request_acknowledge.security_context, hop);

        /* TS 36.413 9.1.5.9: the ids are "ignore" (40), and the security context is "reject". */
        struct writer out = writer_on(scratch(128), 128);
        ck_assert(s1ap_encode(pdu, &out));
        const char *octets = hex_of(written(&out));
        ck_assert_ptr_eq(strstr(octets, "200300"), octets);
        ck_assert_ptr_eq(strstr(octets + 8, "000003000040"), octets + 8);
        ck_assert(strstr(octets, "000840") && strstr(octets, "00280021"));

        struct phone moved = seen_from(phone, cells[1]);
        require_handover(phone, cells[1]->id);
        assert_next_hop(expect_handover_request(&moved)->security_context, hop + 1);
        admit(&moved, "5", "");
        expect_s1ap(cells[0], S1AP_HANDOVER_COMMAND);
        notify_handover(&moved);
        expect_release(phone);
        *phone = moved;
    }
}

/* The number of IEs in the message, from its container. */
static unsigned ie_count(const struct s1ap_pdu *pdu)
{
    struct writer out = writer_on(scratch(1024), 1024);
    ck_assert(s1ap_encode(pdu, &out));
    return out.data[out.data[3] & 0x80 ? 7 : 6];
}

TEST(srsenb_drops_a_pdu_with_an_ie_that_it_does_not_know)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct s1ap_e_rab_to_setup *item =
        phone->carrier->initial_context_setup_request.e_rabs.items;
    ck_assert(!item->non_ip && !item->ethernet);
    ck_assert_uint_eq(ie_count(phone->carrier), 6); /* here and below, only the mandatory ones */
    add_dedicated_bearer(phone);
    ck_assert_uint_eq(ie_count(phone->carrier), 3);
    mme_send_emm_information(context_of(phone), NULL);
    ck_assert_uint_eq(ie_count(expect_s1ap(phone->cell, S1AP_DOWNLINK_NAS_TRANSPORT)), 3);

    SEND(phone->cell, S1AP_ERROR_INDICATION,
         .error_indication.cause = &S1AP_CAUSE(PROTOCOL, TRANSFER_SYNTAX_ERROR));
    ck_assert_int_eq(events_named(EVENT_NOTICE, "error-indication"), 1);
    go_idle(phone);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    ck_assert_uint_eq(ie_count(expect_s1ap(phone->cell, S1AP_PAGING)), 4);
}

TEST(srsenb_fails_an_e_rab_of_qci_1)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    fail_e_rab(phone, 6, RADIO(NOT_SUPPORTED_QCI_VALUE));
    assert_result(procedure, RESULT_REJECTED);
    ck_assert_str_eq(cause_name(procedure->outcome.cause), "not-supported-qci-value");
    advance(MINUTES(1));
    expect_silence(phone->cell);
    ck_assert_int_eq(add_dedicated_bearer(phone), 6);
}

TEST(srsenb_binds_gtpu_on_its_own_address_and_needs_one_of_32_bits)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    const struct s1ap_address *address = &phone->carrier->e_rab_setup_request.e_rabs.items->address;
    assert_octets(ip_bytes(&address->ipv4), "7f000164"); /* its own is 127.0.1.1 */
    ck_assert_int_eq(address->ipv6.size, 0);
}

TEST(srsenb_sends_the_capability_before_the_context_setup_response)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    go_idle(phone);
    send_service_request(phone);
    const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    phone->mme_ue_id = setup->initial_context_setup_request.mme_ue_id;
    SEND(phone->cell, S1AP_UE_CAPABILITY_INFO_INDICATION,
         .ue_capability_info_indication = {PHONE_IDS(phone), hex("000800")});
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_PENDING);
    confirm(phone, setup);
    assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_SUCCESS);
    assert_octets(interned_bytes(context_of(phone)->radio_capability), "000800");
}

TEST(srsenb_does_not_answer_an_s1_reset)
{
    struct cell *cell = cell_new(1);
    const struct procedure *reset = mme_reset_enb(cell->enb, NULL, RADIO(UNSPECIFIED), NULL);
    expect_s1ap(cell, S1AP_RESET);
    attached_phone(cell, 1);
    advance(SECONDS(5) - MILLISECONDS(1));
    assert_result(reset, RESULT_PENDING);
    advance(MILLISECONDS(1));
    assert_result(reset, RESULT_TIMEOUT);
    ck_assert_int_eq(the_mme()->counts.connected, 1);
}
