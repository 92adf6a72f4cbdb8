/* TS 36.413 8.7.1, 8.7.2 and clause 10. */
#include "tests/unit/mme/s1/peer.h"

static const struct s1ap_cause intervention = {S1AP_MISC, S1AP_MISC_OM_INTERVENTION};

TEST(reset_of_the_interface_idles_the_ues_of_that_enb_alone)
{
    struct phone *phone = attached_phone(cell_new(1), 1), *other = attached_phone(cell_new(2), 2);
    for (int round = 0; round < 2; round++) { /* the second has nothing left to reset */
        SEND(phone->cell, S1AP_RESET, .reset = {intervention, {.all = true}});
        ck_assert_uint_eq(
            expect_s1ap(phone->cell, S1AP_RESET_ACKNOWLEDGE)->reset_acknowledge.connections.count,
            0);
    }
    expect_silence(phone->cell);
    ck_assert(context_of(phone)->registered && !context_of(phone)->connection);
    ck_assert_ptr_nonnull(context_of(other)->connection);
    assert_s1ap_cause(cause_to_s1ap(last_procedure(PROCEDURE_RESET)->outcome.cause), intervention);
}

TEST(partial_reset_takes_either_id_and_lists_every_item_in_order)
{
    struct cell *cell = cell_new(1);
    struct phone *phones[5], *foreign = attached_phone(cell_new(2), 9);
    for (unsigned i = 0; i < COUNT_OF(phones); i++)
        phones[i] = attached_phone(cell, i);
    const uint32_t nonsense = UINT32_MAX;
    struct s1ap_connection items[] = {
        {&phones[0]->mme_ue_id, &phones[0]->enb_ue_id},
        {&phones[1]->mme_ue_id, NULL},
        {NULL, &phones[2]->enb_ue_id},
        {&nonsense, &phones[3]->enb_ue_id},
        {&phones[0]->mme_ue_id, &phones[0]->enb_ue_id},
        {&foreign->mme_ue_id, NULL},
        {NULL, NULL},
    };
    SEND(cell, S1AP_RESET, .reset = {intervention, {.connections = {items, COUNT_OF(items)}}});
    struct s1ap_connections listed =
        expect_s1ap(cell, S1AP_RESET_ACKNOWLEDGE)->reset_acknowledge.connections;
    ck_assert_uint_eq(listed.count, COUNT_OF(items));
    ck_assert(*listed.items[1].mme_ue_id == phones[1]->mme_ue_id && !listed.items[1].enb_ue_id);
    ck_assert(*listed.items[2].enb_ue_id == phones[2]->enb_ue_id && !listed.items[2].mme_ue_id);
    ck_assert_uint_eq(*listed.items[3].mme_ue_id, nonsense);
    for (size_t i = 0; i < COUNT_OF(phones); i++)
        ck_assert_int_eq(context_of(phones[i])->connection != NULL, i == 4);
    ck_assert_ptr_nonnull(context_of(foreign)->connection);
}

TEST(the_mme_resets_the_interface_even_if_the_enb_does_so_too)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct cell *cell = phone->cell;
    struct error error;
    const struct procedure *reset = mme_reset_enb(cell->enb, NULL, intervention, NULL);
    const struct s1ap_reset *sent = &expect_s1ap(cell, S1AP_RESET)->reset;
    ck_assert(sent->reset_type.all);
    assert_s1ap_cause(sent->cause, intervention);
    ck_assert_ptr_null(context_of(phone)->connection);
    ck_assert_ptr_null(mme_reset_enb(cell->enb, NULL, intervention, &error));
    ck_assert_str_eq(error.text, "a reset of this eNB is under way");
    SEND(cell, S1AP_RESET, .reset = {intervention, {.all = true}}); /* 8.7.1.3.3 */
    expect_s1ap(cell, S1AP_RESET_ACKNOWLEDGE);
    assert_result(reset, RESULT_PENDING);
    SEND(cell, .type = S1AP_RESET_ACKNOWLEDGE);
    assert_result(reset, RESULT_SUCCESS);
}

TEST(the_mme_resets_one_connection)
{
    struct cell *cell = cell_new(1);
    struct phone *phone = attached_phone(cell, 1), *other = attached_phone(cell, 2);
    struct error error;
    ck_assert_ptr_null(mme_reset_enb(cell_new(2)->enb, context_of(phone), intervention, &error));
    assert_at_fault(error, context_of(phone)->imsi);
    const struct procedure *reset = mme_reset_enb(cell->enb, context_of(phone), intervention, NULL);
    struct s1ap_connections named = expect_s1ap(cell, S1AP_RESET)->reset.reset_type.connections;
    ck_assert_uint_eq(named.count, 1);
    ck_assert_uint_eq(*named.items->mme_ue_id, phone->mme_ue_id);
    ck_assert_uint_eq(*named.items->enb_ue_id, phone->enb_ue_id);
    ck_assert(!context_of(phone)->connection && context_of(other)->connection);
    mme_link_down(cell->enb);
    assert_result(reset, RESULT_ABORTED);
}

TEST(an_error_indication_drops_only_a_connection_that_the_enb_does_not_know)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    SEND(phone->cell, S1AP_ERROR_INDICATION,
         .error_indication = {&phone->mme_ue_id, &phone->enb_ue_id, &intervention});
    SEND(phone->cell, .type = S1AP_ERROR_INDICATION);
    SEND(cell_new(2), S1AP_ERROR_INDICATION,
         .error_indication = {&phone->mme_ue_id, NULL, &RADIO(UNKNOWN_MME_UE_S1AP_ID)});
    ck_assert_ptr_nonnull(context_of(phone)->connection);
    SEND(phone->cell, S1AP_ERROR_INDICATION,
         .error_indication = {NULL, &phone->enb_ue_id, &RADIO(UNKNOWN_ENB_UE_S1AP_ID)});
    ck_assert(context_of(phone)->registered && !context_of(phone)->connection);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "error-indication"), 4);
    expect_silence(phone->cell);
}

TEST_ROWS(an_unknown_mme_id_is_reported_with_both_ids_and_harms_nobody, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1), stray = *phone;
    if (_i)
        stray.cell = cell_new(2);
    else
        stray.mme_ue_id++;
    request_release(&stray, RADIO(USER_INACTIVITY));
    const struct s1ap_error_indication *error =
        expect_error(stray.cell, RADIO(UNKNOWN_MME_UE_S1AP_ID));
    ck_assert(*error->mme_ue_id == stray.mme_ue_id && *error->enb_ue_id == stray.enb_ue_id);
    SEND(stray.cell, S1AP_UE_CONTEXT_RELEASE_COMPLETE,
         .ue_context_release_complete = {PHONE_IDS(&stray)});
    expect_silence(stray.cell);
    ck_assert_ptr_nonnull(context_of(phone)->connection);
}

TEST(an_inconsistent_pair_of_ids_releases_both_connections_locally)
{
    struct cell *cell = cell_new(1);
    struct phone *first = attached_phone(cell, 1), *second = attached_phone(cell, 2);
    first->enb_ue_id = second->enb_ue_id;
    request_release(first, RADIO(USER_INACTIVITY));
    expect_error(cell, RADIO(UNKNOWN_PAIR_UE_S1AP_ID));
    expect_silence(cell);
    ck_assert_uint_eq(the_mme()->connections.count, 0);
    ck_assert(context_of(first)->registered && context_of(second)->registered);
}

TEST(what_cannot_be_decoded_is_a_transfer_syntax_error_unless_it_is_an_error_indication)
{
    struct cell *cell = cell_new(1);
    const char *const broken[] = {"", "00", "0011007f000004", "ffffffff"};
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        mme_receive(cell->enb, 0, hex(broken[i]));
        ck_assert_ptr_null(
            expect_error(cell, S1AP_CAUSE(PROTOCOL, TRANSFER_SYNTAX_ERROR))->mme_ue_id);
    }
    mme_receive(cell->enb, 0, hex("000f4005 000001 0002")); /* 10.5 */
    expect_silence(cell);
    attached_phone(cell, 1);
}

static const struct s1ap_cause by_criticality[] = {
    [S1AP_REJECT] = {S1AP_PROTOCOL, S1AP_PROTOCOL_ABSTRACT_SYNTAX_ERROR_REJECT},
    [S1AP_NOTIFY] = {S1AP_PROTOCOL, S1AP_PROTOCOL_ABSTRACT_SYNTAX_ERROR_IGNORE_AND_NOTIFY},
};

TEST_ROWS(an_unknown_procedure_is_treated_by_its_criticality, 3)
{
    struct cell *cell = cell_new(1);
    uint8_t pdu[] = {0x00, 200, (uint8_t)(_i << 6), 3, 0, 0, 0};
    mme_receive(cell->enb, 0, BYTES_OF(pdu));
    if (_i != S1AP_IGNORE) {
        const struct s1ap_diagnostics *told = expect_error(cell, by_criticality[_i])->diagnostics;
        ck_assert_int_eq(*told->procedure_code, 200);
        ck_assert_int_eq(*told->triggering_message, S1AP_INITIATING);
        ck_assert_int_eq(*told->procedure_criticality, _i);
    }
    expect_silence(cell);
}

TEST(a_procedure_that_is_not_supported_is_treated_like_an_unknown_one)
{
    struct cell *cell = cell_new(1);
    mme_receive(cell->enb, 1, hex("0035000f 000002 000000020001 000800020002")); /* 8.3.6 */
    const struct s1ap_error_indication *error = expect_error(cell, by_criticality[S1AP_REJECT]);
    ck_assert(*error->mme_ue_id == 1 && *error->enb_ue_id == 2);
    ck_assert_int_eq(*error->diagnostics->procedure_code, 53);
    mme_receive(cell->enb, 0, hex("00144003 000000")); /* CDMA2000 tunnelling */
    expect_silence(cell);
}

static void assert_blames(const struct s1ap_diagnostics *diagnostics, uint16_t id,
                          enum s1ap_type_of_error type)
{
    ck_assert_uint_eq(diagnostics->ies.count, 1);
    ck_assert_uint_eq(diagnostics->ies.items->id, id);
    ck_assert_int_eq(diagnostics->ies.items->type_of_error, type);
}

TEST_ROWS(an_unknown_ie_in_a_request_is_reported_in_its_answer, 3)
{
    struct cell *cell = cell_new(1);
    send_with_unknown_ie(cell,
                         (struct s1ap_pdu){S1AP_ENB_CONFIGURATION_UPDATE,
                                           .enb_configuration_update = {bytes_of_text("new")}},
                         _i);
    const struct s1ap_pdu *answer =
        expect_s1ap(cell, _i == S1AP_REJECT ? S1AP_ENB_CONFIGURATION_UPDATE_FAILURE
                                            : S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE);
    ck_assert_str_eq(cell->enb->name, _i == S1AP_REJECT ? "" : "new");
    if (_i == S1AP_REJECT) {
        assert_s1ap_cause(answer->enb_configuration_update_failure.cause, by_criticality[_i]);
        assert_blames(answer->enb_configuration_update_failure.diagnostics, 999,
                      S1AP_NOT_UNDERSTOOD);
    } else if (_i == S1AP_NOTIFY) {
        assert_blames(answer->enb_configuration_update_acknowledge.diagnostics, 999,
                      S1AP_NOT_UNDERSTOOD);
    } else {
        ck_assert_ptr_null(answer->enb_configuration_update_acknowledge.diagnostics);
    }
    expect_silence(cell);
}

TEST_ROWS(an_unknown_ie_in_a_message_without_an_answer_is_reported_by_error_indication, 3)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    send_with_unknown_ie(phone->cell,
                         (struct s1ap_pdu){S1AP_UE_CONTEXT_RELEASE_REQUEST,
                                           .ue_context_release_request = {PHONE_IDS(phone)}},
                         _i);
    if (_i != S1AP_IGNORE) {
        const struct s1ap_diagnostics *told =
            expect_error(phone->cell, by_criticality[_i])->diagnostics;
        ck_assert_int_eq(*told->procedure_code, 18);
        assert_blames(told, 999, S1AP_NOT_UNDERSTOOD);
    }
    if (_i != S1AP_REJECT)
        expect_release(phone);
    expect_silence(phone->cell);
}

TEST(a_response_with_an_ie_to_reject_ends_its_procedure_in_silence)
{
    struct cell *cell = cell_new(1);
    const struct procedure *reset = mme_reset_enb(cell->enb, NULL, intervention, NULL);
    expect_s1ap(cell, S1AP_RESET);
    send_with_unknown_ie(cell, (struct s1ap_pdu){.type = S1AP_RESET_ACKNOWLEDGE}, S1AP_REJECT);
    advance(SECONDS(5));
    assert_result(reset, RESULT_TIMEOUT);
    expect_silence(cell);
}

TEST(a_missing_ie_is_treated_by_its_criticality)
{
    struct cell *cell = cell_connect(1, 4);
    mme_receive(cell->enb, 0, hex("0011000f 000001 003b0008 0000f11000000010"));
    const struct s1ap_node_failure *failure =
        &expect_s1ap(cell, S1AP_S1_SETUP_FAILURE)->s1_setup_failure;
    assert_s1ap_cause(failure->cause, by_criticality[S1AP_REJECT]);
    assert_blames(failure->diagnostics, 64, S1AP_MISSING);
    /* Without the default paging DRX. */
    mme_receive(cell->enb, 0,
                hex("0011001a 000002 003b0008 0000f11000000010 00400007 0000004000f110"));
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
}

TEST(a_request_without_the_ids_for_its_failure_message_gets_an_error_indication)
{
    struct cell *cell = cell_new(1);
    mme_receive(cell->enb, 1, hex("00000003 000000")); /* an empty Handover Required */
    const struct s1ap_error_indication *error = expect_error(cell, by_criticality[S1AP_REJECT]);
    ck_assert(!error->mme_ue_id && !error->enb_ue_id);
    ck_assert_int_eq(*error->diagnostics->procedure_code, 0);
}

TEST(a_response_may_name_its_connection_by_the_enb_id_alone)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    const struct procedure *release = mme_release(context_of(phone), intervention, NULL);
    ck_assert_uint_eq(phone->enb_ue_id, 1);
    mme_receive(phone->cell->enb, 1, hex("20170009 000001 000840020001"));
    assert_result(release, RESULT_SUCCESS);
}

TEST(an_ie_that_is_there_twice_makes_a_falsely_constructed_message)
{
    struct cell *cell = cell_new(1);
    mme_receive(cell->enb, 0, hex("001d000d 000002 0089400140 0089400140"));
    assert_s1ap_cause(expect_s1ap(cell, S1AP_ENB_CONFIGURATION_UPDATE_FAILURE)
                          ->enb_configuration_update_failure.cause,
                      S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_FALSELY_CONSTRUCTED_MESSAGE));
}
