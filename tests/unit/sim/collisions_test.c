/* Rare orders of events, each of which the simulation once met. */
#include "tests/unit/sim/field.h"

static struct field field;

TEST(the_source_of_a_handover_is_freed_when_the_target_goes_first)
{
    field_open(&field, 1, 1);
    field_enb(&field, 1);
    struct sim_enb *target = field_enb(&field, 1);
    struct sim_ue *ue = field_attached_ue(&field, 1);
    field_drop(&field, SIDE_MME, "ue-context-release-command");
    sim_hand_over(ue, &(struct sim_handover_request){target, .s1 = true}, NULL);
    field_run(&field);
    ck_assert_uint_eq(field.sim->connections.count, 2);
    sim_remove_enb(target);
    field_wait(&field, MINUTES(1));
    ck_assert_uint_eq(field.sim->connections.count, 0);
    field_close(&field);
}

TEST(resources_are_not_asked_for_under_a_dedicated_bearer)
{
    static const uint8_t tft[] = {0x21, 0x31, 0x20, 0x02, 0x30, 0x11};
    struct error error;
    field_open(&field, 1, 1);
    field_enb(&field, 1);
    struct sim_ue *ue = field_attached_ue(&field, 1);
    struct sim_resource_request request = {5, {.qci = 8}, .tft = BYTES_OF(tft)};
    ck_assert_int_eq(field_result(&field, sim_allocate_resources(ue, &request, NULL)),
                     RESULT_SUCCESS);
    request.ebi = 6;
    ck_assert_ptr_null(sim_allocate_resources(ue, &request, &error));
    ck_assert_str_eq(error.pointer, "/linked_ebi");
    field_close(&field);
}
