/* What an ESM reject or silence makes a virtual UE do: TS 24.301 6.5.1 to 6.5.4. */
#include "lib/base/text.h"
#include "tests/unit/sim/field.h"

static struct field field;

enum request { CONNECT, ALLOCATE, MODIFY, DISCONNECT, EMERGENCY };

static const char *const messages[] = {
    "pdn-connectivity-request", "bearer-resource-allocation-request",
    "bearer-resource-modification-request", "pdn-disconnect-request", "pdn-connectivity-request"};

static struct sim_ue *new_ue(bool retries)
{
    field_open(&field, 1, 1);
    field_enb(&field, 1);
    struct sim_ue *ue = field_ue(&field, 1);
    struct sim_ue_options options = *sim_ue_options(ue);
    options.retries = retries;
    sim_configure_ue(ue, &options, NULL);
    return ue;
}

static struct procedure *attach(struct sim_ue *ue)
{
    return sim_attach(ue, &(struct sim_attach_request){0}, NULL);
}

static struct sim_ue *attached_ue(bool retries)
{
    struct sim_ue *ue = new_ue(retries);
    ck_assert_int_eq(field_result(&field, attach(ue)), RESULT_SUCCESS);
    return ue;
}

static struct procedure *connect_to(struct sim_ue *ue, const char *apn, bool emergency)
{
    struct sim_pdn_options options;
    sim_pdn_defaults(&options);
    text_copy(options.apn, sizeof options.apn, apn);
    options.emergency = emergency;
    return sim_connect_pdn(ue, &options, false, NULL);
}

/* NULL if the UE declines. */
static struct procedure *ask(struct sim_ue *ue, enum request request)
{
    struct sim_resource_request resources = {5, .qos.qci = 9};
    resources.tft = hex(request == ALLOCATE ? "21320f023011" : "61320f023011");
    if (request == CONNECT || request == EMERGENCY)
        return connect_to(ue, request == CONNECT ? "ims" : "", request == EMERGENCY);
    if (request == DISCONNECT)
        return sim_disconnect_pdn(ue, 6, false, NULL);
    return (request == ALLOCATE ? sim_allocate_resources : sim_modify_resources)(ue, &resources,
                                                                                 NULL);
}

static struct rule *add_rule(enum request request, enum rule_action action, uint8_t cause,
                             usec back_off)
{
    struct rule_request rule = {
        SIDE_MME,         .enb = NO_ENB,    .direction = RULE_EITHER, messages[request],
        .probability = 1, .action = action, .back_off = back_off};
    if (cause)
        rule.cause = esm_cause(cause);
    struct rule *added = rules_add(&field.control.rules, &rule, NULL);
    ck_assert_ptr_nonnull(added);
    return added;
}

static void assert_rejected(const struct procedure *procedure)
{
    ck_assert_ptr_nonnull(procedure);
    ck_assert_int_eq(field_result(&field, procedure), RESULT_REJECTED);
}

static void power_cycle(struct sim_ue *ue)
{
    field_result(&field, sim_detach(ue, &(struct sim_detach_request){.switch_off = true}, NULL));
    ck_assert_int_eq(field_result(&field, attach(ue)), RESULT_SUCCESS);
}

static const struct {
    enum request request;
    uint8_t cause;
    bool retries;
    usec given, kept;
} rejects[] = {
    {CONNECT, 31, false, MINUTES(2), MINUTES(2)}, {CONNECT, 27, true, MINUTES(2), MINUTES(2)},
    {CONNECT, 27, true, 0, MINUTES(12)},          {CONNECT, 27, false, 0, 0},
    {CONNECT, 8, true, 0, MINUTES(12)},           {CONNECT, 31, true, 0, 0},
    {CONNECT, 50, true, MINUTES(2), 0},           {CONNECT, 54, true, MINUTES(2), 0},
    {CONNECT, 66, true, MINUTES(2), MINUTES(2)},  {ALLOCATE, 30, false, MINUTES(2), MINUTES(2)},
    {ALLOCATE, 33, true, 0, MINUTES(12)},         {ALLOCATE, 8, true, 0, 0},
    {ALLOCATE, 65, false, MINUTES(2), 0},         {MODIFY, 65, true, MINUTES(2), MINUTES(2)},
    {MODIFY, 32, true, 0, MINUTES(12)},
};

TEST_ROWS(the_cause_and_the_timer_value_decide_how_long_it_backs_off, COUNT_OF(rejects))
{
    struct sim_ue *ue = attached_ue(rejects[_i].retries);
    add_rule(rejects[_i].request, RULE_REJECT, rejects[_i].cause, rejects[_i].given);
    assert_rejected(ask(ue, rejects[_i].request));
    if (rejects[_i].kept) {
        field_wait(&field, rejects[_i].kept - SECONDS(1));
        ck_assert_ptr_null(ask(ue, rejects[_i].request));
        field_wait(&field, SECONDS(1));
    }
    assert_rejected(ask(ue, rejects[_i].request));
    field_close(&field);
}

TEST(a_back_off_is_for_one_procedure_and_apn_and_ends_at_switch_off)
{
    struct sim_ue *ue = attached_ue(false);
    add_rule(ALLOCATE, RULE_REJECT, 31, NEVER);
    assert_rejected(ask(ue, ALLOCATE));
    field_wait(&field, MINUTES(30));
    ck_assert_ptr_null(ask(ue, ALLOCATE));
    ck_assert_int_eq(field_result(&field, ask(ue, MODIFY)), RESULT_SUCCESS);
    ck_assert_int_eq(field_result(&field, ask(ue, CONNECT)), RESULT_SUCCESS);
    struct sim_resource_request on_ims = {6, .qos.qci = 9, .tft = hex("21320f023011")};
    assert_rejected(sim_allocate_resources(ue, &on_ims, NULL));
    power_cycle(ue);
    assert_rejected(ask(ue, ALLOCATE));
    field_close(&field);
}

TEST(cause_66_bars_the_apn_for_good_but_no_emergency)
{
    struct sim_ue *ue = attached_ue(true);
    add_rule(CONNECT, RULE_REJECT, 66, 0);
    assert_rejected(connect_to(ue, "", false));
    field_wait(&field, MINUTES(30));
    ck_assert_ptr_null(connect_to(ue, "", false));
    assert_rejected(ask(ue, EMERGENCY));
    field_close(&field);
}

TEST(cause_65_limits_the_number_of_bearers)
{
    struct sim_ue *ue = attached_ue(true);
    field_result(&field, ask(ue, CONNECT));
    add_rule(ALLOCATE, RULE_REJECT, 65, 0);
    assert_rejected(ask(ue, ALLOCATE));
    ck_assert_ptr_null(ask(ue, ALLOCATE));
    ck_assert_ptr_null(connect_to(ue, "other", false));
    ck_assert_int_eq(field_result(&field, ask(ue, DISCONNECT)), RESULT_SUCCESS);
    ck_assert_int_eq(field_result(&field, ask(ue, CONNECT)), RESULT_SUCCESS);
    field_close(&field);
}

TEST(an_unprotected_attach_reject_gives_15_to_30_minutes)
{
    struct sim_ue *ue = new_ue(false);
    add_rule(CONNECT, RULE_REJECT, 27, MINUTES(1));
    assert_rejected(attach(ue));
    field_wait(&field, MINUTES(15) - SECONDS(1));
    ck_assert_ptr_null(attach(ue));
    field_wait(&field, MINUTES(15) + SECONDS(1));
    assert_rejected(attach(ue));
    field_close(&field);
}

static const struct {
    enum request request;
    unsigned seconds, requests;
} silences[] = {
    {CONNECT, 8, 5}, {ALLOCATE, 8, 5}, {MODIFY, 8, 5}, {DISCONNECT, 6, 5}, {EMERGENCY, 8, 1}};

TEST_ROWS(an_unanswered_request_is_repeated_at_its_timer, COUNT_OF(silences))
{
    struct sim_ue *ue = attached_ue(false);
    if (silences[_i].request == DISCONNECT)
        field_result(&field, ask(ue, CONNECT));
    const struct rule *rule = add_rule(silences[_i].request, RULE_DROP, 0, 0);
    const struct procedure *procedure = ask(ue, silences[_i].request);
    field_run(&field);
    for (unsigned sent = 1; sent <= silences[_i].requests; sent++) {
        field_wait(&field, SECONDS(silences[_i].seconds - 1));
        ck_assert_uint_eq(rule->matches, sent);
        ck_assert_int_eq(procedure->outcome.result, RESULT_PENDING);
        field_wait(&field, SECONDS(1));
    }
    ck_assert_int_eq(procedure->outcome.result, RESULT_TIMEOUT);
    ck_assert_uint_eq(rule->matches, silences[_i].requests);
    ck_assert_ptr_null(sim_ue_bearer(ue, 6));
    field_close(&field);
}
