/* TS 36.413 8.3.4, 8.3.5, 8.10 and 8.11: requests to a UE's eNB, and what later eNBs are told. */
#include "tests/unit/mme/s1/peer.h"

static const struct trace some_trace = {
    {0, 0xf1, 0x10, 1, 2, 3, 4, 5}, 0x80, 2, {4, {127, 0, 0, 9}}};

static struct procedure *modify(struct phone *phone)
{
    struct context_request request = {{.dl = 5000000, .ul = 1000000}, 42};
    struct procedure *procedure = mme_modify_context(context_of(phone), &request, NULL);
    expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST);
    return procedure;
}

static void accept_modification(struct phone *phone)
{
    SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
         .ue_context_modification_response = {PHONE_IDS(phone)});
}

static void refuse_modification(struct phone *phone, struct s1ap_cause cause)
{
    SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_FAILURE,
         .ue_context_modification_failure = {PHONE_IDS(phone), .cause = cause});
}

static void set_everything(struct phone *phone)
{
    struct restrictions restrictions = NO_RESTRICTIONS;
    restrictions.forbidden_tacs[restrictions.tac_count++] = 9;
    modify(phone);
    accept_modification(phone);
    mme_restrict(context_of(phone), &restrictions, NULL);
    expect_nas(phone, NAS_EMM_INFORMATION);
    ck_assert(phone->carrier->downlink_nas_transport.restrictions);
    mme_start_trace(context_of(phone), &some_trace, 0, NULL);
    mme_report_location(context_of(phone), S1AP_REPORT_CELL_CHANGE, 0, NULL);
    expect_s1ap(phone->cell, S1AP_TRACE_START);
    advance(SECONDS(1));
    expect_s1ap(phone->cell, S1AP_LOCATION_REPORTING_CONTROL);
    advance(SECONDS(1));
    assert_result(last_procedure(PROCEDURE_LOCATION), RESULT_SUCCESS);
}

TEST(the_next_context_has_the_settings)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    set_everything(phone);
    go_idle(phone);
    send_service_request(phone);
    const struct s1ap_pdu *pdu = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
    const struct s1ap_initial_context_setup_request *setup = &pdu->initial_context_setup_request;
    ck_assert(setup->ue_ambr.downlink == 5000000 && setup->ue_ambr.uplink == 1000000);
    ck_assert_uint_eq(*setup->subscriber_profile_id, 42);
    ck_assert_uint_eq(setup->restrictions->forbidden_tas.items[0].codes.items[0], 9);
    assert_octets(setup->trace->trace_id, "00f1100102030405");
    phone->mme_ue_id = setup->mme_ue_id;
    confirm(phone, pdu);
    pdu = expect_s1ap(phone->cell, S1AP_LOCATION_REPORTING_CONTROL);
    ck_assert(pdu->location_reporting_control.request_type.event_type == S1AP_REPORT_CELL_CHANGE);
}

TEST(the_target_of_a_handover_gets_the_settings)
{
    struct phone *phone = attached_phone(cell_new(1), 1), moved = seen_from(phone, cell_new(2));
    set_everything(phone);
    require_handover(phone, moved.cell->id);
    const struct s1ap_handover_request *request = expect_handover_request(&moved);
    ck_assert(request->restrictions && request->trace && request->request_type);
    ck_assert_uint_eq(request->ue_ambr.downlink, 5000000);
}

TEST(a_new_attach_starts_without_them)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    set_everything(phone);
    go_idle(phone);
    attach(phone, NULL);
    ck_assert(!context_of(phone)->settings);
}

TEST(what_the_enb_refuses_or_ignores_is_not_kept)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct procedure *refused = modify(phone);
    refuse_modification(phone, S1AP_CAUSE(MISC, OM_INTERVENTION));
    assert_result(refused, RESULT_REJECTED);
    assert_s1ap_cause(cause_to_s1ap(refused->outcome.cause), S1AP_CAUSE(MISC, OM_INTERVENTION));
    struct procedure *ignored = modify(phone);
    advance(SECONDS(5));
    assert_result(ignored, RESULT_TIMEOUT);
    ck_assert_str_eq(ignored->outcome.detail, "the eNB did not answer");
    ck_assert(!context_of(phone)->settings && context_of(phone)->connection);
}

TEST(what_is_refused_for_a_handover_is_asked_of_the_target)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct procedure *procedure = modify(phone);
    refuse_modification(phone, RADIO(X2_HANDOVER_TRIGGERED));
    switch_path(phone, cell_new(2), "5");
    phone->mme_ue_id = expect_s1ap(phone->cell, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE)
                           ->path_switch_request_acknowledge.mme_ue_id;
    expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST);
    accept_modification(phone);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(a_trace_that_starts_while_the_target_is_prepared_starts_there_too)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct procedure *procedure = mme_start_trace(context_of(phone), &some_trace, 0, NULL);
    expect_s1ap(phone->cell, S1AP_TRACE_START);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    advance(SECONDS(1));
    notify_handover(&moved);
    expect_s1ap(moved.cell, S1AP_TRACE_START);
    advance(SECONDS(1));
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(an_error_indication_ends_only_the_request_that_it_names)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_cause cause = S1AP_CAUSE(PROTOCOL, ABSTRACT_SYNTAX_ERROR_REJECT);
    struct procedure *procedure = mme_match_capability(context_of(phone), NULL);
    for (uint8_t code = 47; code <= 48; code++) {
        assert_result(procedure, RESULT_PENDING);
        SEND(phone->cell, S1AP_ERROR_INDICATION,
             .error_indication = {&phone->mme_ue_id, &phone->enb_ue_id, &cause,
                                  &(struct s1ap_diagnostics){.procedure_code = &code}});
    }
    assert_result(procedure, RESULT_REJECTED);
}

TEST(a_location_report_moves_the_ue)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct procedure *procedure =
        mme_report_location(context_of(phone), S1AP_REPORT_DIRECT, 0, NULL);
    advance(SECONDS(1));
    assert_result(procedure, RESULT_PENDING);
    SEND(phone->cell, S1AP_LOCATION_REPORT,
         .location_report = {PHONE_IDS(phone), .ecgi = {TEST_PLMN, 0x123}, .tai = {TEST_PLMN, 8}});
    assert_result(procedure, RESULT_SUCCESS);
    ck_assert(context_of(phone)->last_ecgi.cell_id == 0x123 &&
              context_of(phone)->last_tai.tac == 8);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "location-report"), 1);
}

TEST(a_ue_whose_radio_does_not_fit_voice_is_offered_none)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    mme_match_capability(context_of(phone), NULL);
    expect_s1ap(phone->cell, S1AP_UE_RADIO_CAPABILITY_MATCH_REQUEST);
    SEND(phone->cell, S1AP_UE_RADIO_CAPABILITY_MATCH_RESPONSE,
         .ue_radio_capability_match_response = {PHONE_IDS(phone),
                                                .voice_support = S1AP_VOICE_NOT_SUPPORTED});
    struct nas_message request = tau_request(phone, UPDATE_TYPE_TA);
    send_nas(phone, &request);
    const struct nas_message *accept = expect_nas(phone, NAS_TAU_ACCEPT);
    ck_assert(!(accept->tau_accept.network_features->bits & FEATURE_IMS_VOICE));
}
