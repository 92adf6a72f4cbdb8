/* The attempt counters and timers of a virtual UE, and what each EMM cause leaves it with. */
#include "tests/unit/sim/field.h"

static struct field field;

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

static enum result attach(struct sim_ue *ue)
{
    return field_result(&field, sim_attach(ue, &(struct sim_attach_request){0}, NULL));
}

static void switch_off(struct sim_ue *ue)
{
    field_result(&field, sim_detach(ue, &(struct sim_detach_request){.switch_off = true}, NULL));
}

static struct sim_ue *idle_ue(bool retries)
{
    struct sim_ue *ue = new_ue(retries);
    ck_assert_int_eq(attach(ue), RESULT_SUCCESS);
    field_result(&field, sim_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL));
    return ue;
}

static struct rule *reject(const char *message, uint8_t cause, uint32_t times, usec back_off)
{
    struct rule_request rule = {
        SIDE_MME,         .enb = NO_ENB,         .direction = RULE_EITHER, message, .times = times,
        .probability = 1, .action = RULE_REJECT, emm_cause(cause),         back_off};
    return rules_add(&field.control.rules, &rule, NULL);
}

/* The rule's next match comes after that time, and not a second earlier. */
static void assert_next_after(const struct rule *rule, usec time)
{
    uint64_t before = rule->matches;
    field_wait(&field, time - SECONDS(1));
    ck_assert_uint_eq(rule->matches, before);
    field_wait(&field, SECONDS(1));
    ck_assert_uint_eq(rule->matches, before + 1);
}

TEST(five_attaches_come_at_t3411_and_the_sixth_at_t3402_by_imsi)
{
    struct sim_ue *ue = idle_ue(true);
    switch_off(ue);
    const struct rule *rule = reject("attach-request", EMM_CAUSE_NETWORK_FAILURE, 0, 0);
    attach(ue);
    for (int attempt = 2; attempt <= 5; attempt++) {
        ck_assert(ue->has_guti);
        assert_next_after(rule, SECONDS(10));
    }
    ck_assert(!ue->has_guti && !ue->has_security && ue->update_status == SIM_NOT_UPDATED);
    assert_next_after(rule, MINUTES(12));
    assert_next_after(rule, SECONDS(10));
    field_close(&field);
}

TEST(without_the_option_a_ue_only_counts)
{
    struct sim_ue *ue = new_ue(false);
    const struct rule *rule = reject("attach-request", EMM_CAUSE_NETWORK_FAILURE, 1, 0);
    attach(ue);
    field_wait(&field, MINUTES(13));
    ck_assert_uint_eq(rule->matches, 1);
    ck_assert_uint_eq(ue->extras->attempts.attach, 1);
    reject("attach-request", EMM_CAUSE_ILLEGAL_UE, 1, 0);
    attach(ue);
    ck_assert(ue->invalid_for_eps);
    ck_assert_int_eq(attach(ue), RESULT_SUCCESS);
    ck_assert(!ue->invalid_for_eps && !ue->extras->attempts.attach);
    field_close(&field);
}

TEST_ROWS(its_user_can_end_the_attempts, 3)
{
    struct sim_ue *ue = new_ue(true);
    const struct rule *rule = reject("attach-request", EMM_CAUSE_NETWORK_FAILURE, 0, 0);
    attach(ue);
    struct sim_detach_request request = {.switch_off = _i == 1, .remove_usim = _i == 2};
    ck_assert_int_eq(field_result(&field, sim_detach(ue, &request, NULL)), RESULT_SUCCESS);
    field_wait(&field, MINUTES(1));
    ck_assert_uint_eq(rule->matches, 1);
    ck_assert_int_eq(ue->switched_on, !request.switch_off);
    field_close(&field);
}

TEST(a_failed_update_is_tried_five_times_and_then_bars_service)
{
    struct error error;
    struct sim_ue *ue = idle_ue(true);
    const struct rule *rule =
        reject("tracking-area-update-request", EMM_CAUSE_NETWORK_FAILURE, 5, 0);
    field_result(&field, sim_update_tracking_area(ue, &(struct sim_tau_request){0}, NULL));
    for (int attempt = 2; attempt <= 5; attempt++) {
        ck_assert_int_eq(ue->update_status, SIM_UPDATED);
        assert_next_after(rule, SECONDS(10));
    }
    ck_assert_ptr_null(sim_request_service(ue, &(struct sim_service_request){0}, &error));
    field_wait(&field, MINUTES(12) - SECONDS(1));
    ck_assert_int_eq(ue->update_status, SIM_NOT_UPDATED);
    field_wait(&field, SECONDS(1));
    ck_assert_int_eq(ue->update_status, SIM_UPDATED);
    field_close(&field);
}

TEST(congestion_puts_the_next_attempt_off_until_t3346_ends)
{
    struct sim_ue *ue = idle_ue(true);
    const struct rule *rule =
        reject("tracking-area-update-request", EMM_CAUSE_CONGESTION, 0, MINUTES(1));
    field_result(&field, sim_update_tracking_area(ue, &(struct sim_tau_request){0}, NULL));
    assert_next_after(rule, MINUTES(1));
    field_close(&field);
}

enum { NO_LIST = SIM_FORBIDDEN_LISTS };

static const struct {
    const char *message;
    uint8_t cause, status, list;
    bool registered, has_guti, invalid_for_eps, invalid_for_cs;
} causes[] = {
    {"attach-request", 3, SIM_ROAMING_NOT_ALLOWED, NO_LIST, false, false, true, true},
    {"attach-request", 7, SIM_ROAMING_NOT_ALLOWED, NO_LIST, false, false, true, false},
    {"attach-request", 9, SIM_UPDATED, NO_LIST, false, true, false, false},
    {"attach-request", 11, SIM_ROAMING_NOT_ALLOWED, SIM_FORBIDDEN_PLMN, false, false, false, false},
    {"attach-request", 14, SIM_ROAMING_NOT_ALLOWED, SIM_FORBIDDEN_PLMN_FOR_EPS, false, false, false,
     false},
    {"attach-request", 15, SIM_ROAMING_NOT_ALLOWED, SIM_FORBIDDEN_FOR_ROAMING, false, false, false,
     false},
    {"attach-request", 42, SIM_NOT_UPDATED, NO_LIST, false, false, false, false},
    {"attach-request", 111, SIM_NOT_UPDATED, NO_LIST, false, false, false, false},
    {"tracking-area-update-request", 12, SIM_ROAMING_NOT_ALLOWED, SIM_FORBIDDEN_FOR_SERVICE, false,
     false, false, false},
    {"tracking-area-update-request", 13, SIM_ROAMING_NOT_ALLOWED, SIM_FORBIDDEN_FOR_ROAMING, true,
     true, false, false},
    {"service-request", 7, SIM_ROAMING_NOT_ALLOWED, NO_LIST, false, false, true, false},
    {"service-request", 10, SIM_UPDATED, NO_LIST, true, true, false, false}, /* attached again */
    {"service-request", 15, SIM_UPDATED, SIM_FORBIDDEN_FOR_ROAMING, true, true, false, false},
};

TEST_ROWS(what_a_cause_leaves_the_ue_with, COUNT_OF(causes))
{
    struct sim_ue *ue = idle_ue(true);
    char procedure = causes[_i].message[0];
    reject(causes[_i].message, causes[_i].cause, 1, 0);
    if (procedure == 'a')
        sim_attach(ue, &(struct sim_attach_request){.force = true}, NULL);
    else if (procedure == 't')
        sim_update_tracking_area(ue, &(struct sim_tau_request){0}, NULL);
    else
        sim_request_service(ue, &(struct sim_service_request){0}, NULL);
    field_run(&field);
    ck_assert_int_eq(ue->update_status, causes[_i].status);
    ck_assert_int_eq(ue->registered, causes[_i].registered);
    ck_assert_int_eq(ue->has_guti, causes[_i].has_guti);
    ck_assert_int_eq(ue->invalid_for_eps, causes[_i].invalid_for_eps);
    ck_assert_int_eq(ue->invalid_for_cs, causes[_i].invalid_for_cs);
    for (int list = 0; list < SIM_FORBIDDEN_LISTS; list++)
        ck_assert_uint_eq(sim_area_count(ue->extras ? ue->extras->forbidden[list] : NULL),
                          list == causes[_i].list);
    field_close(&field);
}

TEST_ROWS(only_a_forbidden_plmn_outlasts_a_switch_off, 4)
{
    static const uint8_t refusals[] = {3, 12, 14, 11};
    struct error error;
    struct sim_ue *ue = new_ue(true);
    reject("attach-request", refusals[_i], 1, 0);
    attach(ue);
    ck_assert(!sim_may_attach(ue, &error));
    switch_off(ue);
    ck_assert_int_eq(sim_may_attach(ue, &error), refusals[_i] != 11);
    field_close(&field);
}

TEST(the_forty_first_forbidden_area_replaces_the_first)
{
    struct sim_ue *ue = new_ue(true);
    const struct rule *rule = reject("attach-request", 15, 0, 0);
    attach(ue);
    for (uint16_t tac = 2; tac <= 41; tac++) {
        sim_move_ue(ue, field_enb(&field, tac), NULL);
        field_wait(&field, SECONDS(1));
    }
    const struct interned *list = ue->extras->forbidden[SIM_FORBIDDEN_FOR_ROAMING];
    ck_assert_uint_eq(rule->matches, 41);
    ck_assert_uint_eq(sim_area_count(list), 40);
    ck_assert_uint_eq(sim_area(list, 0).tac, 2);
    field_close(&field);
}

TEST(forbidden_areas_are_erased_after_twelve_hours)
{
    struct sim_ue *ue = new_ue(true);
    reject("attach-request", 15, 1, 0);
    attach(ue);
    field_wait(&field, MINUTES(12 * 60 - 1));
    ck_assert(!ue->registered);
    field_wait(&field, MINUTES(2));
    ck_assert(ue->registered);
    field_close(&field);
}
