/* What has to outlive a handover: a new KeNB, held messages, and the state of the signalling. */
#include "tests/unit/mme/emm/checks.h"
#include "tests/unit/mme/s1/peer.h"

static struct rule *hold(enum nas_type type)
{
    return add_rule((struct rule_request){.message = nas_type_name(type), .action = RULE_HOLD});
}

static void let_go(struct rule *rule)
{
    rules_remove(&the_mme()->control->rules, rule);
}

static const char *expect_key(struct phone *phone)
{
    const struct s1ap_pdu *pdu = expect_s1ap(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_REQUEST);
    return hex_of(pdu->ue_context_modification_request.security_key);
}

static void take_key(struct phone *phone)
{
    SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_RESPONSE,
         .ue_context_modification_response = {PHONE_IDS(phone)});
}

enum source { SILENT, OVERDUE, REFUSES, ACCEPTS, SOURCES };

/* Each behaviour of the source, with a handover that succeeds and with one that is given up. */
TEST_ROWS(a_new_key_that_crosses_an_s1_handover_goes_to_the_enb_that_has_the_ue, 2 * SOURCES)
{
    struct mme_config config = current_config();
    config.timers[TIMER_HANDOVER] = SECONDS(8);
    configure(&config);
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct rule *rule = hold(NAS_SECURITY_MODE_COMPLETE);
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    pass_security_mode(phone);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    let_go(rule);
    const char *key = expect_key(phone);

    usec waited = _i / 2 == OVERDUE ? SECONDS(6) : _i / 2 == SILENT ? 0 : SECONDS(1);
    if (_i / 2 == REFUSES)
        SEND(phone->cell, S1AP_UE_CONTEXT_MODIFICATION_FAILURE,
             .ue_context_modification_failure = {PHONE_IDS(phone),
                                                 RADIO(S1_INTRA_SYSTEM_HANDOVER_TRIGGERED)});
    else if (_i / 2 == ACCEPTS)
        take_key(phone);
    advance(waited);
    assert_result(procedure, RESULT_PENDING);

    struct phone *stays = _i % 2 ? phone : &moved;
    if (stays == &moved)
        notify_handover(&moved);
    else
        advance(SECONDS(8) - waited);
    ck_assert_str_eq(expect_key(stays), key);
    take_key(stays);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(a_target_that_does_not_take_the_new_key_ends_the_procedure)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct rule *rule = hold(NAS_SECURITY_MODE_COMPLETE);
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    pass_security_mode(phone);
    struct phone moved = prepare_handover(phone, cell_new(2), "5");
    let_go(rule);
    notify_handover(&moved);
    advance(SECONDS(5));
    assert_result(procedure, RESULT_TIMEOUT);
}

static void hand_over(struct phone *phone, uint32_t target, bool by_s1)
{
    if (!by_s1) {
        switch_path(phone, cell_new(target), "5");
        expect_s1ap(phone->cell, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
        return;
    }
    struct phone moved = prepare_handover(phone, cell_new(target), "5");
    notify_handover(&moved);
    expect_release(phone);
    *phone = moved;
}

TEST_ROWS(a_held_message_follows_the_ue_through_two_handovers, 4)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    hand_over(phone, 2, _i & 1);
    struct rule *rule = hold(NAS_GUTI_REALLOCATION_COMPLETE);
    const struct procedure *procedure = mme_reallocate_guti(context_of(phone), NULL);
    expect_nas(phone, NAS_GUTI_REALLOCATION_COMMAND);
    send_bare(phone, NAS_GUTI_REALLOCATION_COMPLETE, 0);
    hand_over(phone, 3, _i & 2);
    assert_result(procedure, RESULT_PENDING);
    let_go(rule);
    assert_result(procedure, RESULT_SUCCESS);
}

TEST(a_held_message_does_not_reach_the_ues_next_connection)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct rule *rule = hold(NAS_DETACH_REQUEST_UPLINK);
    request_detach(phone, false);
    go_idle(phone);
    reconnect(phone);
    let_go(rule);
    assert_state(phone, EMM_REGISTERED);
}

TEST_ROWS(the_state_of_the_signalling_moves_with_the_ue, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct signalling *signalling = &context_of(phone)->connection->signalling;
    signalling->release_assistance = RELEASE_AFTER_ONE_DOWNLINK;
    signalling->privileged = true;
    hand_over(phone, 2, _i);
    signalling = &context_of(phone)->connection->signalling;
    ck_assert(signalling->privileged && signalling->secure);
    ck_assert_int_eq(signalling->release_assistance, RELEASE_AFTER_ONE_DOWNLINK);
}

TEST(a_path_switch_that_crosses_a_new_key_gets_an_nh_from_the_old_kasme)
{
    struct phone *phone = phone_with_known_kasme(cell_new(1));
    const struct procedure *procedure = mme_authenticate(context_of(phone), NULL);
    pass_authentication(phone);
    pass_security_mode(phone);
    const char *key = expect_key(phone);
    switch_path(phone, cell_new(2), "5");
    const struct s1ap_pdu *pdu = expect_s1ap(phone->cell, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
    assert_next_hop(pdu->path_switch_request_acknowledge.security_context, 2);
    ck_assert_str_eq(expect_key(phone), key);
    take_key(phone);
    assert_result(procedure, RESULT_SUCCESS);
}
