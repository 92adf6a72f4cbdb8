/* What takes an MME that misbehaves, or several. */
#include "tests/unit/sim/field.h"

static struct field field;

TEST(new_ues_spread_by_capacity_and_known_ones_stay)
{
    field_open(&field, 2, 1);
    field_enb(&field, 1);
    for (unsigned number = 1; number <= 40; number++)
        field_attached_ue(&field, number);
    ck_assert_uint_eq(field.mmes[0]->counts.ues[EMM_REGISTERED], 10);
    ck_assert_uint_eq(field.mmes[1]->counts.ues[EMM_REGISTERED], 30);
    POOL_EACH(struct sim_ue, ue, &field.sim->ues) {
        field_result(&field, sim_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL));
        struct procedure *service = sim_request_service(ue, &(struct sim_service_request){0}, NULL);
        ck_assert_int_eq(field_result(&field, service), RESULT_SUCCESS);
        ck_assert_uint_eq(ue->connection->link->mme + 1, ue->guti.mme_code);
    }
    field_close(&field);
}

TEST(a_lost_association_fails_what_was_under_way_and_comes_back)
{
    field_open(&field, 1, 1);
    struct sim_enb *enb = field_enb(&field, 1);
    struct sim_ue *ue = field_ue(&field, 1);
    struct procedure *attach = sim_attach(ue, &(struct sim_attach_request){0}, NULL);
    field_step(&field, 3);
    field.unreachable = true;
    field_cut(&field);
    ck_assert_int_eq(attach->outcome.result, RESULT_ABORTED);

    attach = sim_attach(ue, &(struct sim_attach_request){0}, NULL);
    field.connects = 0;
    field_wait(&field, SECONDS(7));
    ck_assert_int_eq(attach->outcome.result, RESULT_TIMEOUT);
    ck_assert_uint_eq(field.connects, 6); /* after 0.1, 0.2, 0.4, 0.8, 1.6 and 3.2 s */

    field.unreachable = false;
    field_wait(&field, SECONDS(7));
    ck_assert(sim_enb_is_ready(enb));
    field_close(&field);
}

static void spoil_keys(struct s1ap_pdu *pdu)
{
    static const uint8_t wrong[KENB_SIZE] = {1};
    if (pdu->type == S1AP_INITIAL_CONTEXT_SETUP_REQUEST)
        pdu->initial_context_setup_request.security_key = BYTES_OF(wrong);
    if (pdu->type == S1AP_HANDOVER_REQUEST)
        pdu->handover_request.security_context.next_hop = BYTES_OF(wrong);
    if (pdu->type == S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE)
        pdu->path_switch_request_acknowledge.security_context.ncc++;
}

TEST(a_wrong_kenb_fails_the_attach)
{
    field_open(&field, 1, 1);
    field.tamper = spoil_keys;
    struct procedure *attach =
        sim_attach(field_ue(&field, 1), &(struct sim_attach_request){0}, NULL);
    ck_assert_int_eq(field_result(&field, attach), RESULT_ABORTED);
    ck_assert_ptr_nonnull(strstr(attach->outcome.detail, "KeNB"));
    ck_assert_uint_eq(field.sim->connections.count, 0);
    field_close(&field);
}

TEST_ROWS(a_wrong_next_hop_fails_the_handover, 2)
{
    field_open(&field, 1, 1);
    struct sim_ue *ue = field_attached_ue(&field, 1);
    struct sim_handover_request request = {field_enb(&field, 1), .s1 = _i};
    field.tamper = spoil_keys;
    struct procedure *handover = sim_hand_over(ue, &request, NULL);
    ck_assert_int_eq(field_result(&field, handover), RESULT_ABORTED);
    ck_assert_ptr_nonnull(strstr(handover->outcome.detail, "NH"));
    ck_assert_ptr_null(ue->connection);
    field_close(&field);
}

TEST(a_switch_off_ends_though_no_release_comes)
{
    field_open(&field, 1, 1);
    struct sim_ue *ue = field_attached_ue(&field, 1);
    field_result(&field, sim_release(ue, S1AP_CAUSE(NAS, NORMAL_RELEASE), NULL));
    field_drop(&field, SIDE_MME, "ue-context-release-command");
    struct procedure *detach =
        sim_detach(ue, &(struct sim_detach_request){.switch_off = true}, NULL);
    ck_assert_int_eq(field_result(&field, detach), RESULT_PENDING);
    field_wait(&field, SECONDS(8));
    ck_assert_int_eq(detach->outcome.result, RESULT_SUCCESS);
    ck_assert_uint_eq(field.sim->connections.count, 0);
    field_close(&field);
}

static uint64_t count_event(void *count, const struct event *event)
{
    *(unsigned *)count += event->side == SIDE_SIM && event->imsi && event->type != EVENT_PROCEDURE;
    return 0;
}

TEST_ROWS(a_quiet_ue_reports_only_its_procedures, 2)
{
    unsigned events = 0;
    field_open(&field, 1, 1);
    field.control.observer = (struct observer){&events, .event = count_event};
    struct sim_ue *ue = field_ue(&field, 1);
    struct sim_ue_options options = *sim_ue_options(ue);
    options.quiet = _i;
    sim_configure_ue(ue, &options, NULL);
    field_result(&field, sim_attach(ue, &(struct sim_attach_request){0}, NULL));
    field_result(&field, sim_detach(ue, &(struct sim_detach_request){0}, NULL));
    ck_assert(options.quiet ? events == 0 : events > 30);
    field_close(&field);
}
