/* TS 24.301 6.4.2 */
#include "tests/unit/mme/esm/rig.h"

static const struct procedure *activate(struct phone *phone)
{
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    return procedure;
}

TEST_ROWS(activation_needs_both_answers_in_either_order, 2)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = activate(phone);
    assert_octets(phone->plain, "6200c505 050168684848 23 22 10000e100a400001ffffffff5079b83011"
                                "21080e100a400001ffffffff50ee483011");
    const struct s1ap_qos *qos = &phone->carrier->e_rab_setup_request.e_rabs.items[0].qos;
    ck_assert_int_eq(qos->qci, 1);
    ck_assert_uint_eq(qos->gbr->mbr_downlink, 384000);
    ck_assert_uint_eq(qos->gbr->gbr_uplink, 128000);
    assert_bearers(phone, "5:active 6:active-pending");
    _i ? say(phone, "6200c6") : confirm(phone, phone->carrier);
    assert_bearers(phone, _i ? "5:active 6:active" : "5:active 6:active-pending");
    assert_result(procedure, RESULT_PENDING);
    _i ? confirm(phone, phone->carrier) : say(phone, "6200c6");
    assert_result(procedure, RESULT_SUCCESS);
    ck_assert_int_eq(procedure->ebi, 6);
    advance(MINUTES(1));
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active 6:active");
}

TEST_ROWS(the_ue_refuses_an_activation_before_or_after_the_enb_answers, 2)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = activate(phone);
    if (_i)
        confirm(phone, phone->carrier);
    say(phone, "6200c7 2c");
    assert_outcome(procedure, RESULT_REJECTED, 44);
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 6);
    if (!_i)
        confirm(phone, phone->carrier);
    assert_bearers(phone, "5:active");
    ck_assert_int_eq(gateway_counters(the_mme()->gateway)->tunnels, 1);
}

TEST_ROWS(the_enb_refuses_an_activation_before_or_after_the_ue_accepts, 2)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = activate(phone);
    if (_i)
        say(phone, "6200c6");
    refuse_e_rab(phone, 6);
    assert_result(procedure, RESULT_REJECTED);
    ck_assert_int_eq(procedure->outcome.cause.layer, CAUSE_S1AP);
    if (_i)
        expect_octets(phone, NAS_DEACTIVATE_BEARER_REQUEST, "6200cd 1a");
    advance(MINUTES(1));
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active");
}

TEST(an_enb_that_never_answers_ends_an_accepted_activation)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = activate(phone);
    say(phone, "6200c6");
    advance(SECONDS(5));
    assert_result(procedure, RESULT_TIMEOUT);
    expect_octets(phone, NAS_DEACTIVATE_BEARER_REQUEST, "6200cd 1a");
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 6);
    assert_bearers(phone, "5:active");
}

TEST(t3485_takes_its_configured_value_and_a_late_accept_is_ignored)
{
    struct phone *phone = usual_phone();
    CONFIGURE(config.timers[T3485] = MILLISECONDS(200));
    const struct procedure *procedure = activate(phone);
    confirm(phone, phone->carrier);
    ignore_retransmissions(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST, MILLISECONDS(200));
    assert_result(procedure, RESULT_TIMEOUT);
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 6);
    say(phone, "6200c6");
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active");
}

TEST(a_release_aborts_an_activation)
{
    struct phone *phone = usual_phone();
    const struct procedure *procedure = activate(phone);
    go_idle(phone);
    assert_result(procedure, RESULT_ABORTED);
    assert_bearers(phone, "5:active");
}

TEST(a_pdn_disconnect_overrules_an_activation) /* 6.4.2.6 b */
{
    struct phone *phone = usual_phone();
    add_pdn(phone, "ims");
    const struct procedure *procedure = activate(phone);
    say(phone, "0203d2 05");
    assert_result(procedure, RESULT_ABORTED);
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    assert_octets(phone->plain, "5203cd 24");
    ck_assert_int_eq(phone->carrier->e_rab_release_command.e_rabs_to_release.count, 2);
    assert_bearers(phone, "6:active");
}

static struct error refusal_of(struct phone *phone, const struct bearer_request *request)
{
    struct error error;
    const char *before = bearers_of(phone);
    ck_assert_ptr_null(mme_activate_bearer(context_of(phone), request, &error));
    expect_silence(phone->cell);
    assert_bearers(phone, before);
    return error;
}

#define assert_refused(phone, wanted, at_fault)                                                    \
    do {                                                                                           \
        const struct bearer_request *given = wanted;                                               \
        struct error error = refusal_of(phone, given);                                             \
        assert_at_fault(error, given->at_fault);                                                   \
    } while (0)

TEST(a_wrong_activation_names_its_field_and_changes_nothing)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    assert_refused(phone, BEARER_REQUEST(request.linked_ebi = 6), linked_ebi);
    assert_refused(phone, BEARER_REQUEST(request.linked_ebi = 9), linked_ebi);
    assert_refused(phone, BEARER_REQUEST(request.ebi = 6), ebi);
    assert_refused(phone, BEARER_REQUEST(request.ebi = 4), ebi);
    assert_refused(phone, BEARER_REQUEST(request.reference = 3), reference);
    assert_refused(phone, BEARER_REQUEST(request.qos.qci = 40), qos.qci);
    assert_refused(phone, BEARER_REQUEST(request.qos.mbr_dl = 1000, request.qos.gbr_dl = 2000),
                   qos.gbr_dl);
    assert_refused(phone, BEARER_REQUEST(set_tft(&request, "22 3020 02 3011 3120 02 3006")), tft);
    assert_refused(phone, BEARER_REQUEST(set_tft(&request, "21 3008 02 3011")), tft);
}

TEST(force_sends_a_tft_that_the_ue_ought_to_refuse)
{
    struct phone *phone = usual_phone();
    mme_activate_bearer(
        context_of(phone),
        BEARER_REQUEST(set_tft(&request, "40"), request.force = true, request.qos.qci = 7), NULL);
    expect_octets(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST, "6200c505 0107 0140");
}

TEST(eleven_bearers_fit_and_a_twelfth_does_not)
{
    struct phone *phone = usual_phone();
    for (int ebi = 6; ebi <= 15; ebi++)
        ck_assert_int_eq(add_dedicated_bearer(phone), ebi);
    ck_assert_int_eq(refusal_of(phone, &BEARER_REQUEST_NOT_SET).kind, ERROR_CONFLICT);
    ask_for_pdn(phone, "ims", 2);
    expect_octets(phone, NAS_PDN_CONNECTIVITY_REJECT, "0202d1 41");
}

TEST(nb_s1_mode_has_no_dedicated_bearer_unless_forced)
{
    struct phone *phone = phone_with("f070", true, NULL);
    ck_assert_int_eq(refusal_of(phone, &BEARER_REQUEST_NOT_SET).kind, ERROR_CONFLICT);
    mme_activate_bearer(context_of(phone), BEARER_REQUEST(request.force = true), NULL);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    ignore_retransmissions(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST, SECONDS(188));
    assert_bearers(phone, "5:active");
}

TEST_ROWS(a_bearer_for_the_downlink_alone_gets_an_idle_uplink_filter_unless_forced, 2)
{
    static const char *const sent[] = {"22 1010035013c5 21ff03500009", "21 1010035013c5"};
    struct phone *phone = usual_phone();
    mme_activate_bearer(context_of(phone),
                        BEARER_REQUEST(set_tft(&request, "21 1010035013c5"), request.force = _i),
                        NULL);
    const struct nas_message *request = expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    assert_octets(request->activate_dedicated_bearer_request.tft, sent[_i]);
}
