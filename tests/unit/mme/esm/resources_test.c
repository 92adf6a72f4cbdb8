/* TS 24.301 6.5.3 and 6.5.4 */
#include "tests/unit/mme/esm/rig.h"

#define ALLOCATION "0204d4 05 0b 22 3001023011 3102023006 05 0140404040"

static struct phone *phone_with_allocation(void)
{
    struct phone *phone = usual_phone();
    say(phone, ALLOCATION);
    pass(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    return phone;
}

TEST(an_allocation_is_answered_with_a_dedicated_bearer_under_its_pti)
{
    struct phone *phone = phone_with_allocation();
    assert_octets(phone->plain, "6204c505 050140404040 0b 22 3001023011 3102023006");
    assert_result(last_procedure(PROCEDURE_ALLOCATE_RESOURCES), RESULT_SUCCESS);
    assert_bearers(phone, "5:active 6:active");
}

TEST(new_filters_move_aside_where_identifier_or_precedence_is_taken)
{
    struct phone *phone = phone_with_allocation();
    say(phone, "0205d4 05 0b 22 3001023001 3001023032 01 07");
    expect_octets(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST,
                  "7205c505 0107 0b 22 3003023001 3104023032");
}

TEST(an_allocation_that_the_enb_refuses_is_rejected_with_cause_26)
{
    struct phone *phone = usual_phone();
    say(phone, ALLOCATION);
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    refuse_e_rab(phone, 6);
    expect_octets(phone, NAS_BEARER_RESOURCE_ALLOCATION_REJECT, "0204d5 1a");
    assert_bearers(phone, "5:active");
}

/* Bearer 6 is dedicated and has filters 0 and 1; bearer 7 is for emergencies. */
static const struct {
    const char *request, *answer;
} cases[] = {
    {"0209d4 08 06 213009023001 0107", "0209d5 2b"},
    {"0209d4 06 06 213009023001 0107", "0209d5 2b"},
    {"0209d4 07 06 213009023001 0107", "0209d5 1f"},
    {"0209d4 05 06 613009023001 0107", "0209d5 29"},
    {"0209d4 05 01 20 0107", "0209d5 2a"},
    {"0209d4 05 06 223009023001 0107", "0209d5 2a"},
    {"0209d4 05 06 211009023001 0107", "0209d5 2c"},
    {"0209d4 05 06 21300902ff01 0107", "0209d5 2d"},
    {"0209d4 05 06 213009023001 0128", "0209d5 3b"},

    {"0209d6 08 02 a100", "0209d7 2b"},
    {"0209d6 07 02 a100", "0209d7 1e"},
    {"0209d6 06 06 213009023001", "0209d7 29"},
    {"0209d6 06 01 40", "0209d7 29"},
    {"0209d6 06 01 a0", "0209d7 2a"},
    {"0209d6 06 01 c0", "0209d7 2a"},
    {"0209d6 06 0b 82 1009023001 110a023032", "0209d7 2c"},
    {"0209d6 06 04 d0030100 5b0109", "0209d7 25"},

    {"0209d6 06 06 613509023001", "6209c9 3606 613509023001"},
    {"0209d6 06 06 613009023001", "6209c9 3606 613209023001"},
    {"0209d6 06 06 813109023001", "6209c9 3606 813109023001"},
    {"0209d6 06 06 813509023001", "6209c9 3606 613509023001"},
    {"0209d6 06 02 a101 5824", "6209c9 3602 a101"},
    {"0209d6 06 02 a107 5824", "6209c9 3602 a107"},
    {"0209d6 06 03 a20001 5824", "6209cd 24"},
    {"0209d6 06 04 d0030100 5b050148484848", "6209c9 5b050148484848"},
    {"0209d6 05 06 613009023001", "5209c9 3606 213009023001"},
    {"0209d6 05 06 813009023001", "5209c9 3606 213009023001"},
    {"0209d6 05 02 a100", "5209c9 3601 40"},
    {"0209d6 05 01 00 2705 8000170102", "5209c9 5b0109"},
};

TEST_ROWS(each_request_for_resources_gets_the_answer_of_its_clause, COUNT_OF(cases))
{
    struct phone *phone = phone_with_allocation();
    add_emergency_pdn(phone);
    say(phone, cases[_i].request);
    expect_octets(phone, nas_peek_type(hex(cases[_i].answer), DOWNLINK), cases[_i].answer);
    expect_silence(phone->cell);
}

TEST(congestion_stops_an_allocation_and_never_a_modification) /* 6.3.5 */
{
    struct phone *phone = phone_with_allocation();
    CONFIGURE(config.congestion.esm = CONGESTED_EVERYONE, config.congestion.t3396 = SECONDS(8));
    say(phone, ALLOCATION);
    expect_octets(phone, NAS_BEARER_RESOURCE_ALLOCATION_REJECT, "0204d5 1a 370164");
    say(phone, "0209d6 06 06 613509023001");
    pass(phone, NAS_MODIFY_BEARER_REQUEST);
    assert_result(last_procedure(PROCEDURE_MODIFY_RESOURCES), RESULT_SUCCESS);
    assert_octets(filters_of(phone, 6), "23 3001023011 3102023006 3509023001");
}

TEST(a_modification_that_the_enb_refuses_is_rejected_with_cause_26)
{
    struct phone *phone = phone_with_allocation();
    say(phone, "0209d6 06 04 d0030100 5b050148484848");
    expect_nas(phone, NAS_MODIFY_BEARER_REQUEST);
    refuse_e_rab(phone, 6);
    expect_octets(phone, NAS_BEARER_RESOURCE_MODIFICATION_REJECT, "0209d7 1a");
}

TEST(a_modification_of_a_bearer_that_is_going_gets_cause_56)
{
    struct phone *phone = phone_with_allocation();
    mme_deactivate_bearer(context_of(phone), &(struct deactivation_request){.ebi = 6}, NULL);
    expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    say(phone, "0209d6 06 02 a100");
    expect_octets(phone, NAS_BEARER_RESOURCE_MODIFICATION_REJECT, "0209d7 38");
}
