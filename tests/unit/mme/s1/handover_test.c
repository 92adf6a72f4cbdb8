/* TS 36.413 8.4.1 to 8.4.7 and TS 23.401 5.5.1.2: S1 handover. */
#include "tests/unit/mme/s1/peer.h"

#define FAILED_IN_TARGET RADIO(HO_FAILURE_IN_TARGET_EPC_ENB_OR_TARGET_SYSTEM)

static struct s1ap_cause expect_preparation_failure(struct phone *phone)
{
    const struct s1ap_ue_failure *failure =
        &expect_s1ap(phone->cell, S1AP_HANDOVER_PREPARATION_FAILURE)->handover_preparation_failure;
    ck_assert(failure->mme_ue_id == phone->mme_ue_id && failure->enb_ue_id == phone->enb_ue_id);
    return failure->cause;
}

/* Up to HANDOVER REQUEST. */
static struct phone ask_target(struct phone *phone, struct cell *target)
{
    struct phone moved = seen_from(phone, target);
    require_handover(phone, target->id);
    expect_handover_request(&moved);
    return moved;
}

/* The target has not told its own id, so the command has only the MME's. */
static void expect_release_by_mme_id(struct phone *moved)
{
    const struct s1ap_ue_context_release_command *command =
        &expect_s1ap(moved->cell, S1AP_UE_CONTEXT_RELEASE_COMMAND)->ue_context_release_command;
    ck_assert_uint_eq(*command->ue_ids.mme_ue_id, moved->mme_ue_id);
    assert_s1ap_cause(command->cause, RADIO(HANDOVER_CANCELLED));
    SEND(moved->cell, S1AP_UE_CONTEXT_RELEASE_COMPLETE,
         .ue_context_release_complete = {PHONE_IDS(moved)});
}

static void assert_stays(struct phone *phone, enum result result)
{
    assert_result(last_procedure(PROCEDURE_HANDOVER), result);
    assert_tunnel(phone, 5);
    ck_assert_uint_eq(the_mme()->connections.count, 1);
    advance(MINUTES(1));
    expect_silence(phone->cell);
}

TEST(an_s1_handover_relays_the_containers_and_moves_the_ue_when_it_has_arrived)
{
    struct cell *source = cell_new(1), *target = cell_in_area(2, 7);
    struct phone *phone = phone_with_known_kasme(source), moved = seen_from(phone, target);
    require_handover(phone, target->id);
    const struct s1ap_handover_request *request = expect_handover_request(&moved);
    ck_assert_uint_ne(moved.mme_ue_id, phone->mme_ue_id);
    assert_s1ap_cause(request->cause, RADIO(HANDOVER_DESIRABLE_FOR_RADIO_REASON));
    assert_octets(request->source_to_target_container,
                  "00 02 0000 00 00f110 00000200 00 00f110 00000100 80 0001");
    assert_next_hop(request->security_context, 2);
    ck_assert_uint_eq(request->security_capabilities.integrity, 0xe000);
    ck_assert_uint_eq(request->ue_ambr.uplink, 1000000000);
    ck_assert_uint_eq(request->e_rabs.items->teid, tunnel_teid(context_of(phone)->bearers->tunnel));

    admit(&moved, "5", "");
    const struct s1ap_handover_command *command =
        &expect_s1ap(source, S1AP_HANDOVER_COMMAND)->handover_command;
    assert_octets(command->target_to_source_container, "00 05 0019000000");
    assert_e_rabs(command->e_rabs_to_forward, "5");
    assert_octets(ip_bytes(&command->e_rabs_to_forward.items->dl_address->ipv4), "7f000202");
    ck_assert_uint_eq(*command->e_rabs_to_forward.items->dl_teid, 0xf0);
    assert_tunnel(phone, 5);

    notify_handover(&moved);
    assert_tunnel(&moved, 5);
    assert_s1ap_cause(expect_release(phone), RADIO(SUCCESSFUL_HANDOVER));
    ck_assert_int_eq(context_of(phone)->last_tai.tac, 7);
    ck_assert_int_eq(last_procedure(PROCEDURE_HANDOVER)->enb, 2);
    assert_stays(&moved, RESULT_SUCCESS);
    ck_assert_int_eq(add_dedicated_bearer(&moved), 6);
}

TEST(status_transfer_is_relayed_only_during_a_handover)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_bearer_status status = {5, {100, 2}, {4095, 3}, .receive_status = {0}};
    struct s1ap_pdu transfer = {
        S1AP_ENB_STATUS_TRANSFER,
        .enb_status_transfer = {PHONE_IDS(phone), {.bearers = {&status, 1}}}};
    send_s1ap(phone->cell, &transfer);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    expect_silence(moved.cell);
    send_s1ap(phone->cell, &transfer);
    const struct s1ap_status_transfer *relayed =
        &expect_s1ap(moved.cell, S1AP_MME_STATUS_TRANSFER)->mme_status_transfer;
    ck_assert(relayed->mme_ue_id == moved.mme_ue_id && relayed->enb_ue_id == moved.enb_ue_id);
    ck_assert_uint_eq(relayed->container.bearers.items->ul_count.pdcp_sn, 100);
    ck_assert_uint_eq(relayed->container.bearers.items->dl_count.hfn, 3);
}

TEST(an_s1_handover_may_stay_within_one_enb)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct phone moved = prepare_handover(phone, phone->cell, "5");
    notify_handover(&moved);
    expect_release(phone);
    assert_stays(&moved, RESULT_SUCCESS);
}

TEST(a_bearer_that_is_not_admitted_is_dropped_once_the_ue_has_arrived)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    struct phone moved = ask_target(phone, cell_new(2));
    admit(&moved, "5", "6");
    struct s1ap_e_rab_causes lost =
        expect_s1ap(phone->cell, S1AP_HANDOVER_COMMAND)->handover_command.e_rabs_to_release;
    assert_e_rabs(lost, "6");
    assert_s1ap_cause(lost.items->cause, RADIO(RADIO_RESOURCES_NOT_AVAILABLE));
    ck_assert_str_eq(ebis_of(phone), "5 6");
    notify_handover(&moved);
    ck_assert_str_eq(ebis_of(phone), "5");
    expect_silence(moved.cell);
}

static const char *const useless[] = {"6", "5 5", "0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 14 15 5 6"};

TEST_ROWS(an_acknowledge_without_a_usable_default_bearer_fails_the_handover, COUNT_OF(useless))
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    struct phone moved = ask_target(phone, cell_new(2));
    admit(&moved, useless[_i], "");
    assert_s1ap_cause(expect_preparation_failure(phone), FAILED_IN_TARGET);
    expect_release(&moved);
    assert_stays(phone, RESULT_REJECTED);
}

TEST(the_cause_of_a_refusing_target_reaches_the_source_and_the_next_try_has_a_fresh_nh)
{
    struct s1ap_cause full = RADIO(NO_RADIO_RESOURCES_AVAILABLE_IN_TARGET_CELL);
    struct phone *phone = phone_with_known_kasme(cell_new(1)),
                 moved = ask_target(phone, cell_new(2));
    SEND(moved.cell, S1AP_HANDOVER_FAILURE, .handover_failure = {moved.mme_ue_id, full, NULL});
    assert_s1ap_cause(expect_preparation_failure(phone), full);
    assert_stays(phone, RESULT_REJECTED);
    require_handover(phone, moved.cell->id);
    assert_next_hop(expect_handover_request(&moved)->security_context, 3);
}

TEST(a_second_handover_and_one_to_another_system_are_refused)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_target_rnc rnc = {{TEST_PLMN, 1}, .rnc_id = 1};
    SEND(phone->cell, S1AP_HANDOVER_REQUIRED,
         .handover_required = {PHONE_IDS(phone), S1AP_LTE_TO_UTRAN, .target_id.rnc = &rnc,
                               .source_to_target_container = hex("00")});
    assert_s1ap_cause(expect_preparation_failure(phone), RADIO(HO_TARGET_NOT_ALLOWED));
    struct phone moved = ask_target(phone, cell_new(2));
    require_handover(phone, moved.cell->id);
    assert_s1ap_cause(expect_preparation_failure(phone), RADIO(INTERACTION_WITH_OTHER_PROCEDURE));
    expect_silence(moved.cell);
}

static void cancel(struct phone *phone)
{
    SEND(phone->cell, S1AP_HANDOVER_CANCEL,
         .handover_cancel = {PHONE_IDS(phone), RADIO(TS1RELOCPREP_EXPIRY)});
    expect_s1ap(phone->cell, S1AP_HANDOVER_CANCEL_ACKNOWLEDGE);
}

TEST(a_cancel_that_crosses_the_acknowledge_releases_the_target)
{
    struct phone *phone = attached_phone(cell_new(1), 1), moved = ask_target(phone, cell_new(2));
    cancel(phone);
    admit(&moved, "5", "");
    expect_release_by_mme_id(&moved);
    expect_silence(moved.cell);
    assert_stays(phone, RESULT_ABORTED);
}

TEST(a_cancel_after_the_command_releases_the_target_and_a_second_is_acknowledged_too)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    cancel(phone);
    notify_handover(&moved);
    assert_s1ap_cause(expect_release(&moved), RADIO(HANDOVER_CANCELLED));
    cancel(phone);
    assert_stays(phone, RESULT_ABORTED);
}

TEST(a_silent_target_fails_the_preparation)
{
    struct phone *phone = attached_phone(cell_new(1), 1), moved = ask_target(phone, cell_new(2));
    notify_handover(&moved); /* out of turn */
    advance(SECONDS(10) - MILLISECONDS(1));
    expect_silence(phone->cell);
    advance(MILLISECONDS(1));
    assert_s1ap_cause(expect_preparation_failure(phone), FAILED_IN_TARGET);
    expect_release_by_mme_id(&moved);
    assert_stays(phone, RESULT_TIMEOUT);
}

TEST_ROWS(a_ue_that_does_not_arrive_stays_with_the_source, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    if (_i)
        request_release(&moved, RADIO(RADIO_CONNECTION_WITH_UE_LOST));
    else
        advance(SECONDS(10));
    expect_release(&moved);
    assert_stays(phone, _i ? RESULT_ABORTED : RESULT_TIMEOUT);
}

TEST(the_loss_of_the_target_fails_the_preparation)
{
    struct phone *phone = attached_phone(cell_new(1), 1), moved = ask_target(phone, cell_new(2));
    mme_link_down(moved.cell->enb);
    assert_s1ap_cause(expect_preparation_failure(phone), FAILED_IN_TARGET);
    assert_stays(phone, RESULT_ABORTED);
}

TEST_ROWS(the_loss_of_the_source_releases_the_target, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    if (_i) {
        request_release(phone, RADIO(TS1RELOCOVERALL_EXPIRY));
        expect_release(phone);
    } else {
        mme_link_down(phone->cell->enb);
    }
    assert_s1ap_cause(expect_release(&moved), RADIO(HANDOVER_CANCELLED));
    ck_assert_uint_eq(the_mme()->connections.count, 0);
    reconnect(&moved);
}

TEST(the_loss_of_an_enb_that_is_both_source_and_target_leaves_nothing)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    prepare_handover(phone, phone->cell, "5");
    mme_link_down(phone->cell->enb);
    assert_result(last_procedure(PROCEDURE_HANDOVER), RESULT_ABORTED);
    ck_assert(context_of(phone)->registered && the_mme()->connections.count == 0);
}

TEST(a_ue_that_starts_afresh_in_the_middle_of_a_handover_leaves_both_old_connections)
{
    struct phone *phone = attached_phone(cell_new(1), 1), fresh = seen_from(phone, cell_new(3));
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    fresh.connected = false;
    reconnect(&fresh);
    expect_release(phone);
    expect_release(&moved);
    assert_stays(&fresh, RESULT_ABORTED);
}

TEST(a_command_waits_for_the_handover)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_silence(phone->cell);
    notify_handover(&moved);
    expect_nas(&moved, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
}

TEST_ROWS(an_activation_that_crosses_a_handover_goes_on_wherever_the_ue_ends_up, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    fail_e_rab(phone, 6, RADIO(S1_INTRA_SYSTEM_HANDOVER_TRIGGERED));
    if (_i)
        cancel(phone);
    else
        notify_handover(phone = &moved);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, 6);
    assert_result(procedure, RESULT_SUCCESS);
    assert_tunnel(phone, 6);
}

TEST(an_admitted_e_rab_whose_bearer_has_gone_meanwhile_is_released_at_the_target)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_e_rab_cause gone = {.e_rab_id = add_dedicated_bearer(phone)};
    struct phone moved = prepare_handover(phone, cell_new(2), "5 6");
    SEND(phone->cell, S1AP_E_RAB_RELEASE_INDICATION,
         .e_rab_release_indication = {PHONE_IDS(phone), {&gone, 1}});
    notify_handover(&moved);
    const struct s1ap_pdu *command = expect_s1ap(moved.cell, S1AP_E_RAB_RELEASE_COMMAND);
    assert_e_rabs(command->e_rab_release_command.e_rabs_to_release, "6");
}
