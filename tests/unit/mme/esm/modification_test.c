/* TS 24.301 6.4.3 */
#include "tests/unit/mme/esm/rig.h"

#define TWO_FILTERS "22 3001023011 3102023006"

static struct phone *phone_with_bearer(void)
{
    struct phone *phone = usual_phone();
    mme_activate_bearer(context_of(phone), BEARER_REQUEST(set_tft(&request, TWO_FILTERS)), NULL);
    pass(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    return phone;
}

static const struct procedure *raise_rate(struct phone *phone)
{
    const struct procedure *procedure = mme_modify_bearer(
        context_of(phone), BEARER_REQUEST(request.ebi = 6, request.qos.mbr_dl = 512000), NULL);
    expect_octets(phone, NAS_MODIFY_BEARER_REQUEST, "6200c9 5b05 0168784848");
    assert_bearers(phone, "5:active 6:modify-pending");
    return procedure;
}

static uint64_t rate_of(const struct phone *phone)
{
    return ue_bearer(context_of(phone), 6)->qos.mbr_dl;
}

TEST_ROWS(modification_needs_both_answers_in_either_order, 2)
{
    struct phone *phone = phone_with_bearer();
    const struct procedure *procedure = raise_rate(phone);
    ck_assert_uint_eq(phone->carrier->e_rab_modify_request.e_rabs.items[0].qos.gbr->mbr_downlink,
                      512000);
    _i ? say(phone, "6200ca") : confirm(phone, phone->carrier);
    ck_assert_uint_eq(rate_of(phone), _i ? 512000 : 384000);
    assert_result(procedure, RESULT_PENDING);
    _i ? confirm(phone, phone->carrier) : say(phone, "6200ca");
    assert_result(procedure, RESULT_SUCCESS);
    ck_assert_uint_eq(rate_of(phone), 512000);
    assert_bearers(phone, "5:active 6:active");
}

TEST_ROWS(a_refused_modification_leaves_the_bearer_as_the_ue_has_it, 4)
{
    struct phone *phone = phone_with_bearer();
    const struct procedure *procedure = raise_rate(phone);
    bool by_ue = _i < 2, after_the_other = _i % 2;
    if (after_the_other)
        by_ue ? confirm(phone, phone->carrier) : say(phone, "6200ca");
    by_ue ? say(phone, "6200cb 1a") : refuse_e_rab(phone, 6);
    assert_result(procedure, RESULT_REJECTED);
    ck_assert_int_eq(procedure->outcome.cause.layer, by_ue ? CAUSE_ESM : CAUSE_S1AP);
    ck_assert_uint_eq(rate_of(phone), !by_ue && after_the_other ? 512000 : 384000);
    advance(MINUTES(1));
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active 6:active");
}

TEST(a_modification_rejected_with_cause_43_deactivates_locally)
{
    struct phone *phone = phone_with_bearer();
    const struct procedure *procedure = raise_rate(phone);
    say(phone, "6200cb 2b");
    assert_outcome(procedure, RESULT_REJECTED, 43);
    ck_assert_int_eq(expect_e_rab_release(phone), 1 << 6);
    assert_bearers(phone, "5:active");
}

TEST(t3486_gives_up_and_the_bearer_stays_active)
{
    struct phone *phone = phone_with_bearer();
    const struct procedure *procedure = raise_rate(phone);
    confirm(phone, phone->carrier);
    ignore_retransmissions(phone, NAS_MODIFY_BEARER_REQUEST, SECONDS(8));
    assert_result(procedure, RESULT_TIMEOUT);
    ck_assert_int_eq(procedure->retransmissions, 4);
    ck_assert_uint_eq(rate_of(phone), 384000);
    assert_bearers(phone, "5:active 6:active");
}

static const struct {
    uint8_t ebi;
    const char *operation, *stored; /* NULL: it is refused */
} operations[] = {
    {6, "21 3203023001", "21 3203023001"},
    {6, "61 3203023001", "23 3001023011 3102023006 3203023001"},
    {6, "81 3009023001", "22 3102023006 3009023001"},
    {6, "a1 00", "21 3102023006"},
    {6, "d0 030100", TWO_FILTERS},
    {5, "21 3003023001", "21 3003023001"},
    {5, "40", ""},
    {6, "40", NULL},
    {6, "a2 0001", NULL},
    {6, "61 3201023001", NULL},
    {5, "21 3001023001", NULL},
};

TEST_ROWS(each_tft_operation_goes_past_the_enb, COUNT_OF(operations))
{
    struct phone *phone = phone_with_bearer();
    struct error error;
    uint8_t ebi = operations[_i].ebi;
    const struct bearer_request *wanted =
        BEARER_REQUEST(request.ebi = ebi, set_tft(&request, operations[_i].operation));
    const struct procedure *procedure = mme_modify_bearer(context_of(phone), wanted, &error);
    if (!operations[_i].stored) {
        ck_assert_ptr_null(procedure);
        assert_at_fault(error, wanted->tft);
        return;
    }
    assert_octets(filters_of(phone, 6), TWO_FILTERS);
    assert_octets(pass(phone, NAS_MODIFY_BEARER_REQUEST)->modify_bearer_request.tft,
                  operations[_i].operation);
    ck_assert_int_eq(phone->carrier->type, S1AP_DOWNLINK_NAS_TRANSPORT);
    assert_result(procedure, RESULT_SUCCESS);
    assert_octets(filters_of(phone, ebi), operations[_i].stored);
}

TEST(a_new_apn_ambr_reaches_the_ue_and_the_enb)
{
    struct phone *phone = usual_phone();
    mme_modify_bearer(
        context_of(phone),
        BEARER_REQUEST(request.ebi = 5, request.ambr = (struct ambr){128000000000, 100000000}),
        NULL);
    pass(phone, NAS_MODIFY_BEARER_REQUEST);
    assert_octets(phone->plain, "5200c9 5e06fefefa9efe00 5f06070080070000");
    ck_assert_uint_eq(phone->carrier->e_rab_modify_request.ue_ambr->downlink, 128000000000);
    ck_assert_uint_eq(context_of(phone)->bearers->pdn->ambr.ul, 100000000);
}

static const char *refusal_of(struct phone *phone, const struct bearer_request *request)
{
    struct error *error = scratch(sizeof *error);
    ck_assert_ptr_null(mme_modify_bearer(context_of(phone), request, error));
    return error->member == (uintptr_t)&request->qos.qci ? "qci"
           : error->member == (uintptr_t)&request->ambr  ? "ambr"
                                                         : error->text;
}

TEST(a_wrong_modification_is_refused)
{
    CONFIGURE(config.apns[0].ambr = (struct ambr){0});
    struct phone *phone = phone_with_bearer();
    ck_assert_str_eq(refusal_of(phone, BEARER_REQUEST(request.ebi = 7)), "the UE has no bearer 7");
    ck_assert_str_eq(refusal_of(phone, BEARER_REQUEST(request.ebi = 6, request.qos.qci = 9)),
                     "qci");
    for (uint8_t ebi = 5; ebi <= 6; ebi++)
        ck_assert_str_eq(
            refusal_of(phone, BEARER_REQUEST(request.ebi = ebi, request.ambr.dl = 1000)), "ambr");
    raise_rate(phone);
    ck_assert_str_eq(refusal_of(phone, BEARER_REQUEST(request.ebi = 6)),
                     "bearer 6 is modify-pending: wait until its procedure has ended");
}

TEST(the_modification_check_keeps_filters_that_a_user_gave)
{
    struct phone *phone = usual_phone();
    add_dedicated_bearer(phone);
    mme_modify_bearer(context_of(phone),
                      BEARER_REQUEST(request.ebi = 6, set_tft(&request, "21 3001023011")), NULL);
    pass(phone, NAS_MODIFY_BEARER_REQUEST);
    mme_modify_bearer(context_of(phone), BEARER_REQUEST(request.ebi = 6), NULL);
    pass(phone, NAS_MODIFY_BEARER_REQUEST);
    assert_octets(phone->plain, "6200c9 5b050168684848 3606 813001023011");
    assert_octets(filters_of(phone, 6), "21 3001023011");
}

TEST(the_modification_check_passes_on_every_ebi)
{
    struct phone *phone = usual_phone();
    for (uint8_t ebi = 15; ebi >= 6; ebi--) {
        mme_activate_bearer(context_of(phone), BEARER_REQUEST(request.ebi = ebi), NULL);
        pass(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    }
    for (uint8_t n = 0; n < 10; n++) { /* first EBI 13, which has precedence 15 itself */
        const struct procedure *check = mme_modify_bearer(
            context_of(phone), BEARER_REQUEST(request.ebi = 6 + (n + 7) % 10), NULL);
        ck_assert_ptr_nonnull(check);
        pass(phone, NAS_MODIFY_BEARER_REQUEST);
        assert_result(check, RESULT_SUCCESS);
    }
}

TEST(a_pdn_disconnect_overrules_a_modification) /* 6.4.3.6 b */
{
    struct phone *phone = phone_with_bearer();
    add_pdn(phone, "ims");
    const struct procedure *procedure =
        mme_modify_bearer(context_of(phone), BEARER_REQUEST(request.ebi = 6), NULL);
    expect_nas(phone, NAS_MODIFY_BEARER_REQUEST);
    say(phone, "0203d2 05");
    assert_result(procedure, RESULT_ABORTED);
    pass(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    assert_bearers(phone, "7:active");
}

TEST(the_ues_modification_request_is_ignored_during_ours) /* 6.4.3.6 c */
{
    struct phone *phone = phone_with_bearer();
    raise_rate(phone);
    say(phone, "0203d6 06 02a100");
    expect_silence(phone->cell);
    assert_bearers(phone, "5:active 6:modify-pending");
}
