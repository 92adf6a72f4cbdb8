/* TS 36.413 8.4.4 and TS 23.401 5.5.1.1.2: X2 handover. */
#include "tests/unit/mme/s1/peer.h"

static const struct s1ap_path_switch_request_acknowledge *expect_switched(struct phone *phone)
{
    const struct s1ap_path_switch_request_acknowledge *acknowledge =
        &expect_s1ap(phone->cell, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE)
             ->path_switch_request_acknowledge;
    ck_assert_uint_eq(acknowledge->enb_ue_id, phone->enb_ue_id);
    phone->mme_ue_id = acknowledge->mme_ue_id;
    return acknowledge;
}

static struct s1ap_cause expect_not_switched(struct cell *cell)
{
    return expect_s1ap(cell, S1AP_PATH_SWITCH_REQUEST_FAILURE)->path_switch_request_failure.cause;
}

TEST(a_path_switch_moves_the_connection_and_the_tunnels)
{
    struct cell *source = cell_new(1), *target = cell_in_area(2, 7);
    struct phone *phone = phone_with_known_kasme(source);
    add_dedicated_bearer(phone);
    switch_path(phone, target, "5 6");
    const struct s1ap_path_switch_request_acknowledge *acknowledge = expect_switched(phone);
    assert_next_hop(acknowledge->security_context, 2);
    ck_assert(!acknowledge->ue_ambr && !acknowledge->security_capabilities);
    assert_e_rabs(acknowledge->e_rabs_to_release, "");
    assert_tunnel(phone, 5);
    assert_tunnel(phone, 6);
    ck_assert(context_of(phone)->last_tai.tac == 7 &&
              context_of(phone)->last_ecgi.cell_id == 0x200);
    ck_assert(source->enb->connection_count == 0 && target->enb->connection_count == 1);
    assert_result(last_procedure(PROCEDURE_HANDOVER), RESULT_SUCCESS);
    expect_silence(source);
    mme_link_down(source->enb);
    go_idle(phone);
}

TEST(bearers_that_are_not_switched_are_dropped_and_unknown_ones_released)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    switch_path(phone, cell_new(2), "5 9");
    const struct s1ap_path_switch_request_acknowledge *acknowledge = expect_switched(phone);
    assert_e_rabs(acknowledge->e_rabs_to_release, "9");
    ck_assert_uint_eq(acknowledge->ue_ambr->downlink, 1000000000);
    ck_assert_str_eq(ebis_of(phone), "5");
    expect_silence(phone->cell);
}

TEST(a_dedicated_bearer_that_is_switched_without_its_default_one_is_released)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    switch_path(phone, cell_new(2), "6 7");
    expect_switched(phone);
    const struct s1ap_pdu *command = expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND);
    assert_e_rabs(command->e_rab_release_command.e_rabs_to_release, "6");
    ck_assert_str_eq(ebis_of(phone), "7");
}

TEST(a_path_switch_without_any_default_bearer_fails_and_detaches_the_ue)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    struct phone moved = *phone;
    switch_path(&moved, cell_new(2), "6");
    expect_not_switched(moved.cell);
    assert_s1ap_cause(expect_release(phone), S1AP_CAUSE(NAS, DETACH));
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_DEREGISTERED);
}

TEST(a_refused_path_switch_leaves_the_ue_and_its_keys_alone)
{
    struct cell *target = cell_new(2);
    struct phone *phone = phone_with_known_kasme(cell_new(1)), stray = *phone;
    switch_path(&stray, target, "5 5");
    assert_s1ap_cause(expect_not_switched(target), RADIO(MULTIPLE_E_RAB_ID_INSTANCES));
    stray.mme_ue_id++;
    switch_path(&stray, target, "5");
    assert_s1ap_cause(expect_not_switched(target), RADIO(UNKNOWN_MME_UE_S1AP_ID));
    assert_tunnel(phone, 5);
    switch_path(phone, target, "5");
    assert_next_hop(expect_switched(phone)->security_context, 2);
}

TEST(a_path_switch_that_comes_after_the_release_is_refused)
{
    struct phone *phone = attached_phone(cell_new(1), 1), moved = *phone;
    request_release(phone, RADIO(TX2RELOCOVERALL_EXPIRY));
    switch_path(&moved, cell_new(2), "5");
    assert_s1ap_cause(expect_not_switched(moved.cell), RADIO(UNKNOWN_MME_UE_S1AP_ID));
    expect_release(phone);
}

TEST(a_target_with_other_security_capabilities_is_corrected)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.ue_network_capability = hex("e060");
    attach(phone, &request);
    switch_path(phone, cell_new(2), "5");
    const struct s1ap_security_capabilities *ours = expect_switched(phone)->security_capabilities;
    ck_assert(ours->encryption == 0xc000 && ours->integrity == 0xc000);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "capability-mismatch"), 1);
}

TEST_ROWS(the_old_ids_are_harmless_after_a_path_switch_even_within_one_enb, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1), old = *phone;
    switch_path(phone, _i ? old.cell : cell_new(2), "5");
    expect_switched(phone);
    struct s1ap_connection ids = {&old.mme_ue_id, &old.enb_ue_id};
    SEND(old.cell, S1AP_RESET, .reset = {RADIO(UNSPECIFIED), {.connections = {&ids, 1}}});
    expect_s1ap(old.cell, S1AP_RESET_ACKNOWLEDGE);
    assert_tunnel(phone, 5);
}

TEST_ROWS(an_activation_that_crosses_a_path_switch_is_sent_to_the_target, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    if (_i) /* or else the source has said nothing */
        fail_e_rab(phone, 6, RADIO(X2_HANDOVER_TRIGGERED));
    switch_path(phone, cell_new(2), "5");
    expect_switched(phone);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    ck_assert_int_eq(phone->carrier->type, S1AP_E_RAB_SETUP_REQUEST);
    confirm(phone, phone->carrier);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, 6);
    assert_result(procedure, RESULT_SUCCESS);
    assert_tunnel(phone, 6);
}

TEST(a_modification_that_is_refused_for_a_path_switch_is_sent_to_the_target)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    request.ebi = 5;
    request.qos.qci = 8;
    const struct procedure *procedure = mme_modify_bearer(context_of(phone), &request, NULL);
    expect_nas(phone, NAS_MODIFY_BEARER_REQUEST);
    fail_e_rab(phone, 5, RADIO(X2_HANDOVER_TRIGGERED));
    switch_path(phone, cell_new(2), "5");
    expect_switched(phone);
    expect_nas(phone, NAS_MODIFY_BEARER_REQUEST);
    ck_assert_int_eq(phone->carrier->e_rab_modify_request.e_rabs.items->qos.qci, 8);
    confirm(phone, phone->carrier);
    send_bare(phone, NAS_MODIFY_BEARER_ACCEPT, 5);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(a_deactivation_that_is_refused_for_a_path_switch_is_finished_at_the_target)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct deactivation_request request = {.ebi = add_dedicated_bearer(phone)};
    const struct procedure *procedure = mme_deactivate_bearer(context_of(phone), &request, NULL);
    expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    fail_e_rab(phone, 6, RADIO(X2_HANDOVER_TRIGGERED));
    switch_path(phone, cell_new(2), "5 6");
    assert_e_rabs(expect_switched(phone)->e_rabs_to_release, "6");
    expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    send_bare(phone, NAS_DEACTIVATE_BEARER_ACCEPT, 6);
    assert_result(procedure, RESULT_SUCCESS);
    ck_assert_str_eq(ebis_of(phone), "5");
}

TEST(a_nas_message_that_the_source_could_not_deliver_is_sent_to_the_target_at_once)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    uint32_t count = phone->count;
    SEND(phone->cell, S1AP_NAS_NON_DELIVERY_INDICATION,
         .nas_non_delivery_indication = {PHONE_IDS(phone),
                                         phone->carrier->downlink_nas_transport.nas_pdu,
                                         RADIO(X2_HANDOVER_TRIGGERED)});
    switch_path(phone, cell_new(2), "5");
    expect_switched(phone);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    ck_assert_uint_eq(phone->count, count + 1);
}

TEST_ROWS(a_request_that_overtakes_the_context_setup_response_waits_for_it, 3)
{
    enum { RESPONSE_COMES, SOURCE_IS_SILENT, SOURCE_IS_LOST };
    struct cell *source = cell_new(1), *target = cell_new(2);
    struct phone *phone = attached_phone(source, 1);
    go_idle(phone);
    send_service_request(phone);
    const struct s1ap_pdu *setup = expect_s1ap(source, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    phone->mme_ue_id = setup->initial_context_setup_request.mme_ue_id;
    struct phone before = *phone;
    switch_path(phone, target, "5");
    expect_silence(target);
    if (_i == RESPONSE_COMES) {
        confirm(&before, setup);
        expect_switched(phone);
        assert_tunnel(phone, 5);
        assert_result(last_procedure(PROCEDURE_SERVICE_REQUEST), RESULT_SUCCESS);
        return;
    }
    if (_i == SOURCE_IS_SILENT)
        advance(SECONDS(5));
    else
        mme_link_down(source->enb);
    expect_not_switched(target);
}

TEST(a_request_that_overtakes_attach_complete_waits_for_it)
{
    struct cell *target = cell_new(2);
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    pass_authentication(phone);
    pass_security_mode(phone);
    expect_nas(phone, NAS_ATTACH_ACCEPT);
    confirm(phone, phone->carrier);
    struct phone before = *phone;
    switch_path(phone, target, "5");
    expect_silence(target);
    send_nas_as(&before, NAS_CIPHERED, hex("0743 0003 5200c2"));
    expect_switched(phone);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_SUCCESS);
}
