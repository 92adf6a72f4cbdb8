/* Each action and each match field of a rule, at the MME's four gates. */
#include "tests/unit/mme/s1/peer.h"

#define RULE(...) add_rule((struct rule_request){__VA_ARGS__})

static struct rules *rules(void)
{
    return &the_mme()->control->rules;
}

static struct held_message *oldest_held(void)
{
    return LIST_FRONT(&rules()->held, struct held_message, node);
}

static struct phone *start_attach(struct cell *cell, unsigned number)
{
    struct phone *phone = phone_new(cell, number);
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    return phone;
}

/* Whether its ATTACH REQUEST meets no rule that drops it. */
static bool gets_through(struct cell *cell, unsigned number)
{
    start_attach(cell, number);
    return next_s1ap(cell) != NULL;
}

TEST(a_rule_matches_an_imsi_or_its_first_digits)
{
    struct cell *cell = cell_new(1);
    RULE(.imsi = "001010000000001", .action = RULE_DROP);
    RULE(.imsi = "00101000000002*", .action = RULE_DROP);
    RULE(.imsi = "00101000000003", .action = RULE_DROP); /* another, shorter IMSI */
    ck_assert(!gets_through(cell, 1) && !gets_through(cell, 20) && !gets_through(cell, 29));
    ck_assert(gets_through(cell, 2) && gets_through(cell, 30));
}

TEST(a_rule_for_an_imsi_meets_a_ue_with_a_foreign_guti_once_it_has_said_who_it_is)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct rule *rule = RULE(.imsi = "001010000000001", .message = "attach-request",
                             .action = RULE_REJECT, .cause = emm_cause(11));
    phone->guti = (struct guti){{262, 1, 2}, 1, 1, 1};
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    send_nas(phone,
             &(struct nas_message){NAS_IDENTITY_RESPONSE,
                                   .identity_response = {{IDENTITY_IMSI, .imsi = phone->imsi}}});
    ck_assert_int_eq(expect_nas(phone, NAS_ATTACH_REJECT)->attach_reject.cause, 11);
    ck_assert_uint_eq(rule->hits, 1);
}

TEST(an_attach_that_is_dropped_after_identification_ends_whatever_the_ue_says_next)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    RULE(.imsi = "001010000000001", .message = "attach-request", .action = RULE_DROP);
    phone->guti = (struct guti){{262, 1, 2}, 1, 1, 1};
    struct nas_message request = attach_request(phone, NULL);
    struct nas_message response = {NAS_IDENTITY_RESPONSE,
                                   .identity_response = {{IDENTITY_IMSI, .imsi = phone->imsi}}};
    send_nas(phone, &request);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    send_nas(phone, &response);
    send_nas(phone, &response);
    advance(MINUTES(5));
    expect_release(phone);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_ABORTED);
}

TEST(a_rule_matches_an_enb_a_direction_and_a_side)
{
    struct cell *zero = cell_new(0), *one = cell_new(1);
    struct rule_request request = {
        .enb = 0, .direction = RULE_DOWNLINK, .probability = 1, .action = RULE_DROP};
    rules_add(rules(), &request, NULL);
    RULE(.side = SIDE_SIM, .action = RULE_DROP);
    ck_assert(!gets_through(zero, 1) && gets_through(one, 2));
    ck_assert_int_eq(events_named(EVENT_RULE, "authentication-request"), 1);
    ck_assert_int_eq(events_named(EVENT_RULE, "attach-request"), 0);
}

TEST(a_rule_for_an_enb_meets_its_s1_setup)
{
    struct rule_request request = {.enb = 2,
                                   .direction = RULE_EITHER,
                                   .message = "s1-setup-request",
                                   .probability = 1,
                                   .action = RULE_DROP};
    rules_add(rules(), &request, NULL);
    cell_new(1);
    struct cell *cell = cell_connect(2, 4);
    cell_request_setup(cell);
    expect_silence(cell);
}

TEST(skip_and_times_count_matches_and_the_oldest_rule_wins)
{
    struct cell *cell = cell_new(1);
    struct rule *first =
        RULE(.message = "attach-request", .skip = 1, .times = 2, .action = RULE_DROP);
    struct rule *second = RULE(.message = "attach-request", .skip = 2, .action = RULE_DROP);
    char seen[8] = "";
    for (unsigned i = 0; i < 6; i++)
        seen[i] = gets_through(cell, i) ? '+' : '-';
    ck_assert_str_eq(seen, "+--+--");
    ck_assert(first->hits == 2 && second->hits == 2);
}

TEST(probability_repeats_with_the_seed)
{
    struct rule *rule = RULE(.message = "enb-configuration-update", .action = RULE_DROP);
    struct cell *cell = cell_new(1);
    char seen[2][401] = {""};
    rule->is.probability = 0.25;
    for (size_t run = 0; run < 2; run++) {
        random_from_seed(&the_mme()->control->rules.random, 7);
        for (size_t i = 0; i < 400; i++) {
            SEND(cell, .type = S1AP_ENB_CONFIGURATION_UPDATE);
            seen[run][i] = next_s1ap(cell) ? '+' : '-';
        }
    }
    ck_assert_str_eq(seen[0], seen[1]);
    ck_assert(rule->matches == 800 && rule->hits > 140 && rule->hits < 260);
}

TEST(reject_gives_an_attach_its_cause_and_back_off)
{
    RULE(.message = "attach-request", .action = RULE_REJECT, .back_off = MINUTES(2));
    struct phone *phone = start_attach(cell_new(1), 1);
    const struct nas_emm_reject *reject = &expect_nas(phone, NAS_ATTACH_REJECT)->attach_reject;
    ck_assert(reject->cause == 22 && *reject->t3346 == 0x22);
    expect_release(phone);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_REJECTED);
}

TEST(reject_finds_the_pdn_request_inside_an_attach_and_on_its_own)
{
    struct phone *attached = attached_phone(cell_new(1), 1);
    RULE(.message = "pdn-connectivity-request", .action = RULE_REJECT, .cause = esm_cause(27));
    struct nas_message request = pdn_request();
    request.pti = 9;
    send_nas(attached, &request);
    expect_nas(attached, NAS_PDN_CONNECTIVITY_REJECT);
    assert_octets(attached->plain, "0209d11b");
    struct phone *phone = start_attach(attached->cell, 2);
    expect_nas(phone, NAS_ATTACH_REJECT);
    assert_octets(phone->plain, "074413 780004 0201d11b");
}

TEST(reject_answers_a_good_authentication_response_a_service_request_and_a_tau)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    go_idle(phone);
    RULE(.message = "service-request", .action = RULE_REJECT, .cause = emm_cause(39));
    RULE(.message = nas_type_name(NAS_TAU_REQUEST), .action = RULE_REJECT, .cause = emm_cause(15));
    RULE(.message = "authentication-response", .action = RULE_REJECT);
    send_service_request(phone);
    ck_assert_int_eq(expect_nas(phone, NAS_SERVICE_REJECT)->emm_reject.cause, 39);
    expect_release(phone);
    struct nas_message update = tau_request(phone, 0);
    send_nas(phone, &update);
    ck_assert_int_eq(expect_nas(phone, NAS_TAU_REJECT)->emm_reject.cause, 15);
    expect_release(phone);
    phone = start_attach(phone->cell, 2);
    pass_authentication(phone);
    expect_nas(phone, NAS_AUTHENTICATION_REJECT);
}

TEST(reject_fails_s1_setup_with_a_time_to_wait_and_takes_the_interface_down)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_cause cause = S1AP_CAUSE(MISC, OM_INTERVENTION);
    RULE(.message = "s1-setup-request", .times = 1, .action = RULE_REJECT,
         .cause = cause_of_s1ap(cause), .back_off = SECONDS(6));
    cell_request_setup(phone->cell);
    const struct s1ap_node_failure *failure =
        &expect_s1ap(phone->cell, S1AP_S1_SETUP_FAILURE)->s1_setup_failure;
    assert_s1ap_cause(failure->cause, cause);
    ck_assert_int_eq(*failure->time_to_wait, S1AP_WAIT_10S);
    ck_assert(!mme_find_enb(the_mme(), 1) && the_mme()->counts.connected == 0);
    cell_request_setup(phone->cell);
    expect_s1ap(phone->cell, S1AP_S1_SETUP_RESPONSE);
}

TEST(reject_fails_either_handover_of_one_ue)
{
    struct phone *phone = attached_phone(cell_new(1), 1), moved = *phone;
    RULE(.imsi = "001010000000001", .message = "handover-required", .action = RULE_REJECT);
    RULE(.imsi = "001010000000001", .message = "path-switch-request", .action = RULE_REJECT);
    switch_path(&moved, cell_new(2), "5");
    ck_assert_uint_eq(expect_s1ap(moved.cell, S1AP_PATH_SWITCH_REQUEST_FAILURE)
                          ->path_switch_request_failure.enb_ue_id,
                      moved.enb_ue_id);
    require_handover(phone, moved.cell->id);
    expect_s1ap(phone->cell, S1AP_HANDOVER_PREPARATION_FAILURE);
    expect_silence(moved.cell);
    assert_tunnel(phone, 5);
}

TEST_ROWS(a_dropped_bearer_request_is_sent_again_with_its_e_rab, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    RULE(.message =
             _i ? "e-rab-setup-request" : nas_type_name(NAS_ACTIVATE_DEDICATED_BEARER_REQUEST),
         .times = 1, .action = RULE_DROP);
    const struct procedure *procedure =
        mme_activate_bearer(context_of(phone), &BEARER_REQUEST_NOT_SET, NULL);
    expect_silence(phone->cell);
    advance(SECONDS(8));
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    confirm(phone, phone->carrier);
    send_bare(phone, NAS_ACTIVATE_DEDICATED_BEARER_ACCEPT, 6);
    assert_result(procedure, RESULT_SUCCESS);
    ck_assert_int_eq(procedure->retransmissions, 1);
}

TEST(a_dropped_attach_request_meets_silence_and_its_repetition_is_served)
{
    RULE(.message = "attach-request", .times = 1, .action = RULE_DROP);
    struct phone *phone = start_attach(cell_new(1), 1);
    advance(SECONDS(15));
    expect_silence(phone->cell);
    phone->connected = false;
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    expect_nas(phone, NAS_AUTHENTICATION_REQUEST);
}

/* S1AP in, NAS in, NAS out and S1AP out: what lies between an attach and its challenge. */
static const char *const gates[] = {"initial-ue-message", "attach-request",
                                    "authentication-request", "downlink-nas-transport"};

TEST_ROWS(delay_keeps_a_message_for_that_long, COUNT_OF(gates))
{
    RULE(.message = gates[_i], .times = 1, .action = RULE_DELAY, .delay = SECONDS(2));
    struct phone *phone = start_attach(cell_new(1), 1);
    advance(SECONDS(2) - MILLISECONDS(1));
    expect_silence(phone->cell);
    advance(MILLISECONDS(1));
    pass_authentication(phone);
    pass_security_mode(phone);
    complete_attach(phone);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_SUCCESS);
}

TEST_ROWS(hold_keeps_a_message_until_it_is_let_go_or_dropped_or_its_rule_is_deleted,
          COUNT_OF(gates))
{
    struct cell *cell = cell_new(1);
    struct rule *rule = RULE(.message = gates[_i], .action = RULE_HOLD);
    struct phone *phones[] = {start_attach(cell, 1), start_attach(cell, 2), start_attach(cell, 3)};
    advance(SECONDS(5));
    ck_assert_uint_eq(rules()->held_count, 3);
    ck_assert_str_eq(oldest_held()->info.message, gates[_i]);
    held_message_drop(rules(), oldest_held());
    expect_silence(cell);
    held_message_release(rules(), oldest_held());
    expect_nas(phones[1], NAS_AUTHENTICATION_REQUEST);
    rules_remove(rules(), rule);
    expect_nas(phones[2], NAS_AUTHENTICATION_REQUEST);
    expect_silence(cell);
}

TEST_ROWS(a_held_message_whose_enb_has_gone_goes_nowhere, COUNT_OF(gates))
{
    struct rule *rule = RULE(.message = gates[_i], .action = RULE_HOLD);
    struct phone *phone = start_attach(cell_new(1), 1);
    mme_link_down(phone->cell->enb);
    struct cell *successor = cell_new(1);
    rules_remove(rules(), rule);
    expect_silence(phone->cell);
    expect_silence(successor);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST_ROWS(duplicate_sends_a_message_twice_with_the_same_count, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    RULE(.message = _i ? "downlink-nas-transport" : "identity-request", .action = RULE_DUPLICATE);
    mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    ck_assert(bytes_equal(
        expect_s1ap(phone->cell, S1AP_DOWNLINK_NAS_TRANSPORT)->downlink_nas_transport.nas_pdu,
        phone->carrier->downlink_nas_transport.nas_pdu));
    expect_silence(phone->cell);
}

TEST(duplicate_takes_a_message_in_twice)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    RULE(.message = "reset", .action = RULE_DUPLICATE);
    RULE(.message = "pdn-disconnect-request", .action = RULE_DUPLICATE);
    send_nas(phone, &(struct nas_message){NAS_PDN_DISCONNECT_REQUEST, .pti = 3,
                                          .pdn_disconnect_request = {9}});
    expect_nas(phone, NAS_PDN_DISCONNECT_REJECT);
    expect_nas(phone, NAS_PDN_DISCONNECT_REJECT);
    SEND(phone->cell, S1AP_RESET, .reset.reset_type.all = true);
    expect_s1ap(phone->cell, S1AP_RESET_ACKNOWLEDGE);
    expect_s1ap(phone->cell, S1AP_RESET_ACKNOWLEDGE);
}

TEST(an_attach_survives_having_every_nas_message_taken_in_twice)
{
    struct rule_request request = {
        .enb = NO_ENB, .direction = RULE_UPLINK, .probability = 1, .action = RULE_DUPLICATE};
    struct rule *rule = rules_add(rules(), &request, NULL);
    struct phone *phone = start_attach(cell_new(1), 1);
    pass_authentication(phone);
    pass_security_mode(phone);
    complete_attach(phone);
    ck_assert_uint_eq(rule->hits, 4);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_SUCCESS);
}

TEST(corrupt_mac_spoils_the_mac_in_autn)
{
    RULE(.message = "authentication-request", .action = RULE_CORRUPT_MAC, .times = 1);
    struct phone *phone = start_attach(cell_new(1), 1);
    const struct nas_authentication_request *request =
        &expect_nas(phone, NAS_AUTHENTICATION_REQUEST)->authentication_request;
    struct usim_answer answer;
    ck_assert_int_ne(usim_authenticate(&phone->usim, &phone->credentials, request->rand.data,
                                       request->autn.data, &answer),
                     USIM_OK);
    advance(SECONDS(6));
    pass_authentication(phone);
}

TEST(corrupt_mac_spoils_the_nas_mac_and_nothing_else)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    RULE(.action = RULE_CORRUPT_MAC, .times = 1);
    mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    struct nas_envelope envelope;
    struct writer buffer = writer_on(scratch(64), 64);
    ck_assert(nas_split(
        expect_s1ap(phone->cell, S1AP_DOWNLINK_NAS_TRANSPORT)->downlink_nas_transport.nas_pdu,
        &envelope));
    assert_octets(envelope.payload, "075502");
    ck_assert_int_eq(nas_unprotect(&phone->security, DOWNLINK, &envelope, &buffer).verdict,
                     NAS_BAD_MAC);
    advance(SECONDS(6));
    expect_nas(phone, NAS_IDENTITY_REQUEST);
}

/* Stands in for a JSON merge patch: sets the last octet, or fails for 0. */
struct last_octet {
    struct patch patch;
    uint8_t value;
    bool destroyed;
};

static bool set_last_octet(const struct patch *patch, const char *message UNUSED,
                           enum direction direction UNUSED, struct bytes plain, struct writer *out,
                           struct error *error)
{
    uint8_t value = ((const struct last_octet *)patch)->value;
    write_bytes(out, (struct bytes){plain.data, plain.size - 1});
    write_bytes(out, (struct bytes){&value, 1});
    return value || refuse(error, ERROR_INVALID, "no such field");
}

static void destroy(struct patch *patch)
{
    ((struct last_octet *)patch)->destroyed = true;
}

static struct patch *last_octet(uint8_t value)
{
    struct last_octet *patch = scratch(sizeof *patch);
    *patch = (struct last_octet){{set_last_octet, destroy}, value, false};
    return &patch->patch;
}

TEST_ROWS(patch_changes_a_message_before_it_is_protected_or_says_why_not, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    RULE(.message = "identity-request", .action = RULE_PATCH, .patch = last_octet(_i ? 3 : 0));
    mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    expect_nas(phone, NAS_IDENTITY_REQUEST);
    assert_octets(phone->plain, _i ? "075503" : "075502");
    ck_assert_int_eq(events_named(EVENT_NOTICE, "patch-failed"), !_i);
}

TEST(patch_changes_a_message_after_it_is_verified)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    uint8_t ebi = add_pdn(phone, "ims");
    RULE(.message = "pdn-disconnect-request", .action = RULE_PATCH, .patch = last_octet(ebi));
    send_nas(phone, &(struct nas_message){NAS_PDN_DISCONNECT_REQUEST, .pti = 3,
                                          .pdn_disconnect_request = {9}});
    ck_assert_int_eq(expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST)->ebi, ebi);
}

static const struct {
    const char *pointer;
    struct rule_request request;
} impossible[] = {
    {"/match/imsi", {.imsi = "0010*1", .action = RULE_DROP}},
    {"/match/imsi", {.imsi = "001", .action = RULE_DROP}},
    {"/match/imsi", {.imsi = "001*", .message = "s1-setup-request", .action = RULE_DROP}},
    {"/match/imsi", {.imsi = "001*", .message = "initial-ue-message", .action = RULE_DROP}},
    {"/match/message", {.message = "attach", .action = RULE_DROP}},
    {"/match/direction", {.message = "attach-accept", .action = RULE_DROP}},
    {"/match/direction", {.message = "paging", .action = RULE_DROP}},
    {"/match/message", {.action = RULE_REJECT}},
    {"/action", {.message = "attach-complete", .action = RULE_REJECT}},
    {"/action", {.message = "reset", .action = RULE_REJECT}},
    {"/action",
     {.direction = RULE_EITHER, .message = "e-rab-setup-request", .action = RULE_REJECT}},
    {"/action", {.side = SIDE_SIM, .message = "attach-request", .action = RULE_REJECT}},
    {"/cause", {.message = "attach-request", .action = RULE_REJECT, .cause = {CAUSE_ESM, 0, 26}}},
    {"/cause",
     {.message = "authentication-response", .action = RULE_REJECT, .cause = {CAUSE_EMM, 0, 3}}},
    {"/cause", {.action = RULE_DROP, .cause = {CAUSE_EMM, 0, 3}}},
    {"/back_off", {.message = "handover-required", .action = RULE_REJECT, .back_off = 1}},
    {"/delay", {.action = RULE_DELAY}},
    {"/delay", {.action = RULE_DELAY, .delay = NEVER}},
    {"/delay", {.action = RULE_HOLD, .delay = 1}},
    {"/action", {.message = "attach-complete", .action = RULE_CORRUPT_MAC}},
    {"/match/message", {.direction = RULE_EITHER, .message = "paging", .action = RULE_CORRUPT_MAC}},
    {"/match/message", {.direction = RULE_EITHER, .action = RULE_CORRUPT_MAC, .mac = MAC_AUTN}},
    {"/mac", {.action = RULE_DROP, .mac = MAC_NAS}},
    {"/match/message", {.action = RULE_PATCH}},
    {"/patch", {.message = "attach-request", .action = RULE_PATCH}},
    {"/probability", {.probability = 1.5, .action = RULE_DROP}},
};

/* Where a row gives no direction, it is uplink. */
TEST(a_rule_that_can_never_apply_is_refused_with_the_field_at_fault)
{
    for (size_t i = 0; i < COUNT_OF(impossible); i++) {
        struct rule_request request = impossible[i].request;
        struct error error;
        request.enb = NO_ENB;
        request.probability = MAX(request.probability, 1);
        ck_assert_msg(!rules_add(rules(), &request, &error), "row %zu is taken", i);
        ck_assert_msg(strcmp(error.pointer, impossible[i].pointer) == 0, "row %zu: %s %s", i,
                      error.pointer, error.text);
    }
    ck_assert(!rules_exist(rules()));
}

TEST(rules_are_bounded_and_a_refused_one_gives_its_patch_up)
{
    for (int i = 0; i < RULES_MAX; i++)
        RULE(.action = RULE_DROP);
    struct error error;
    struct rule_request request = {.message = "attach-request",
                                   .probability = 1,
                                   .action = RULE_PATCH,
                                   .patch = last_octet(1)};
    ck_assert_ptr_null(rules_add(rules(), &request, &error));
    ck_assert_str_eq(error.text, "there are 1024 rules already: delete some");
    ck_assert(((struct last_octet *)request.patch)->destroyed);
}

TEST(a_rule_for_an_enb_meets_the_failure_of_its_s1_setup)
{
    struct cell *named = cell_connect(7, 4), *other = cell_connect(8, 4);
    struct rule *rule = RULE(.message = "s1-setup-failure", .action = RULE_DROP);
    rule->is.enb = 7;
    named->tai.plmn.mcc = other->tai.plmn.mcc = 262;
    cell_request_setup(named);
    cell_request_setup(other);
    expect_silence(named);
    expect_s1ap(other, S1AP_S1_SETUP_FAILURE);
    ck_assert_uint_eq(rule->hits, 1);
}
