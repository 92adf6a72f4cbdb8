/* The abnormal conditions of TS 36.413 clauses 8 and 10, at a virtual eNB. */
#include "sim/enb/enb.h"
#include "tests/unit/sim/field.h"

static struct field field;
static struct sim_ue *ue;
static uint32_t mme_id, enb_id;
static struct s1ap_pdu answer; /* the eNB's last message */
static unsigned nas_received;

static uint64_t watch(void *context UNUSED, const struct event *event)
{
    nas_received +=
        event->side == SIDE_SIM && event->type == EVENT_NAS && event->direction == DOWNLINK;
    return 0;
}

static void keep_answer(void *context UNUSED, void *wire UNUSED, uint16_t stream UNUSED,
                        struct bytes pdu)
{
    static uint8_t octets[1024], scratch[1 << 14];
    struct writer out = WRITER_ON(octets);
    struct arena arena = ARENA_ON(scratch);
    struct s1ap_pdu decoded;
    write_bytes(&out, pdu);
    ck_assert_int_eq(s1ap_decode(written(&out), &arena, &decoded).status, S1AP_OK);
    answer = decoded;
}

static struct sim_link *the_link;

/* From here on the test plays the MME. */
static void attach(void)
{
    field_open(&field, 1, 1);
    ue = field_attached_ue(&field, 1);
    the_link = ue->connection->link;
    mme_id = ue->connection->mme_ue_id;
    enb_id = ue->connection->enb_ue_id;
    field.sim->hooks.send = keep_answer;
    field.control.observer = (struct observer){.event = watch};
    answer = (struct s1ap_pdu){0};
    nas_received = 0;
}

static void receive(struct s1ap_pdu pdu)
{
    uint8_t octets[1024];
    struct writer out = WRITER_ON(octets);
    ck_assert(s1ap_encode(&pdu, &out));
    sim_receive(the_link, 1, written(&out));
}

static const char emm_status[] = "07606f";

static struct s1ap_e_rab_to_setup e_rab(uint8_t id, uint8_t qci)
{
    return (struct s1ap_e_rab_to_setup){id,
                                        {.qci = qci},
                                        s1ap_address_of((struct ip){4, {127, 0, 0, 1}}),
                                        1,
                                        .nas_pdu = hex(emm_status)};
}

static void set_up(const struct s1ap_e_rab_to_setup *items, size_t count)
{
    receive((struct s1ap_pdu){S1AP_E_RAB_SETUP_REQUEST,
                              .e_rab_setup_request = {mme_id, enb_id, .e_rabs = {items, count}}});
}

static void modify(const struct s1ap_e_rab_to_modify *items, size_t count)
{
    receive((struct s1ap_pdu){S1AP_E_RAB_MODIFY_REQUEST,
                              .e_rab_modify_request = {mme_id, enb_id, .e_rabs = {items, count}}});
    ck_assert_int_eq(answer.type, S1AP_E_RAB_MODIFY_RESPONSE);
}

static void release(const struct s1ap_e_rab_cause *items, size_t count)
{
    receive((struct s1ap_pdu){S1AP_E_RAB_RELEASE_COMMAND,
                              .e_rab_release_command = {mme_id, enb_id,
                                                        .e_rabs_to_release = {items, count},
                                                        .nas_pdu = hex(emm_status)}});
    ck_assert_int_eq(answer.type, S1AP_E_RAB_RELEASE_RESPONSE);
}

TEST(an_e_rab_that_is_set_up_twice_at_once_fails)
{
    attach();
    set_up((struct s1ap_e_rab_to_setup[]){e_rab(6, 9), e_rab(7, 9), e_rab(6, 9)}, 3);
    ck_assert_ptr_null(venb_e_rab(ue->connection, 6));
    ck_assert_ptr_nonnull(venb_e_rab(ue->connection, 7));
    field_close(&field);
}

TEST(an_e_rab_that_is_modified_twice_at_once_fails)
{
    attach();
    struct s1ap_e_rab_to_modify item = {5, {.qci = 8}, .nas_pdu = hex(emm_status)};
    modify((struct s1ap_e_rab_to_modify[]){item, item}, 2);
    ck_assert_uint_eq(answer.e_rab_modify_response.e_rabs_failed.count, 2);
    ck_assert_uint_eq(nas_received, 0);
    field_close(&field);
}

TEST(only_an_e_rab_that_becomes_gbr_needs_rates)
{
    attach();
    struct s1ap_e_rab_to_setup voice = e_rab(6, 1);
    voice.qos.gbr = &(struct s1ap_gbr){0};
    set_up(&voice, 1);
    modify((struct s1ap_e_rab_to_modify[]){{5, {.qci = 2}, .nas_pdu = hex(emm_status)},
                                           {6, {.qci = 2}, .nas_pdu = hex(emm_status)}},
           2);
    ck_assert_uint_eq(answer.e_rab_modify_response.e_rabs_failed.count, 1);
    ck_assert_uint_eq(answer.e_rab_modify_response.e_rabs_failed.items[0].e_rab_id, 5);
    field_close(&field);
}

TEST(a_release_ignores_a_repeated_id_and_always_passes_its_nas_message)
{
    attach();
    set_up((struct s1ap_e_rab_to_setup[]){e_rab(6, 9)}, 1);
    struct s1ap_e_rab_cause item = {6, S1AP_CAUSE(NAS, NORMAL_RELEASE)};
    release((struct s1ap_e_rab_cause[]){item, item}, 2);
    ck_assert_uint_eq(answer.e_rab_release_response.e_rabs_failed.count, 0);
    nas_received = 0;
    release(&item, 1);
    ck_assert_uint_eq(answer.e_rab_release_response.e_rabs_failed.count, 1);
    ck_assert_uint_eq(nas_received, 1);
    field_close(&field);
}

static void make_gbr(struct s1ap_pdu *pdu)
{
    static const struct s1ap_gbr rates;
    static struct s1ap_e_rab_to_setup only;
    struct s1ap_e_rabs_to_setup *e_rabs = pdu->type == S1AP_HANDOVER_REQUEST
                                              ? &pdu->handover_request.e_rabs
                                          : pdu->type == S1AP_INITIAL_CONTEXT_SETUP_REQUEST
                                              ? &pdu->initial_context_setup_request.e_rabs
                                              : NULL;
    if (!e_rabs)
        return;
    only = e_rabs->items[0];
    only.qos.qci = 1;
    only.qos.gbr = &rates;
    *e_rabs = (struct s1ap_e_rabs_to_setup){&only, 1};
}

TEST(a_context_needs_a_non_gbr_e_rab)
{
    field_open(&field, 1, 1);
    ue = field_attached_ue(&field, 1);
    struct sim_handover_request request = {field_enb(&field, 1), .s1 = true};
    field.tamper = make_gbr;
    ck_assert_int_eq(field_result(&field, sim_hand_over(ue, &request, NULL)), RESULT_REJECTED);
    struct procedure *second =
        sim_attach(field_ue(&field, 2), &(struct sim_attach_request){0}, NULL);
    ck_assert_int_ne(field_result(&field, second), RESULT_SUCCESS);
    field_close(&field);
}

TEST(cs_fallback_cannot_come_with_a_change_of_security)
{
    attach();
    struct s1ap_ue_context_modification_request request = {
        mme_id, enb_id, .cs_fallback = &(enum s1ap_cs_fallback){0},
        .security_capabilities = &ue->connection->algorithms};
    receive((struct s1ap_pdu){S1AP_UE_CONTEXT_MODIFICATION_REQUEST,
                              .ue_context_modification_request = request});
    ck_assert_int_eq(answer.type, S1AP_UE_CONTEXT_MODIFICATION_FAILURE);
    field_close(&field);
}

/* The rows: which id is wrong, and whether the MME or the eNB finds that. */
TEST_ROWS(a_connection_with_one_id_of_a_wrong_pair_is_released, 4)
{
    attach();
    mme_id += _i % 2;
    enb_id += 1 - _i % 2;
    struct s1ap_cause cause = S1AP_CAUSE(RADIO_NETWORK, UNKNOWN_PAIR_UE_S1AP_ID);
    if (_i < 2)
        set_up((struct s1ap_e_rab_to_setup[]){e_rab(6, 9)}, 1);
    else
        receive((struct s1ap_pdu){S1AP_ERROR_INDICATION,
                                  .error_indication = {&mme_id, &enb_id, &cause}});
    ck_assert_int_eq(answer.type == S1AP_ERROR_INDICATION, _i < 2);
    ck_assert_ptr_null(ue->connection);
    field_close(&field);
}

TEST(an_mme_id_that_is_in_use_releases_both_connections)
{
    attach();
    struct sim_ue *other = field_ue(&field, 2);
    sim_attach(other, &(struct sim_attach_request){0}, NULL);
    enb_id = other->connection->enb_ue_id;
    set_up((struct s1ap_e_rab_to_setup[]){e_rab(6, 9)}, 1);
    ck_assert_int_eq(answer.type, S1AP_ERROR_INDICATION);
    ck_assert_uint_eq(field.sim->connections.count, 0);
    field_close(&field);
}

TEST(a_faulty_request_gets_its_failure_message_and_a_faulty_response_nothing)
{
    attach();
    sim_receive(the_link, 0, hex("2011 0003 000000")); /* S1 SETUP RESPONSE without IEs */
    ck_assert_int_eq(answer.type, 0);
    /* INITIAL CONTEXT SETUP REQUEST with the two ids alone */
    sim_receive(the_link, 1, hex("0009 000f 000002 0000 0002 0001 0008 0002 0001"));
    ck_assert_int_eq(answer.type, S1AP_INITIAL_CONTEXT_SETUP_FAILURE);
    ck_assert_ptr_nonnull(answer.initial_context_setup_failure.diagnostics);
    field_close(&field);
}

static const struct s1ap_ie unknown_ie = {60000, S1AP_NOTIFY, false, {(const uint8_t *)"", 1}};

TEST(an_ie_to_be_notified_is_reported_in_the_answer_to_that_request_alone)
{
    attach();
    struct s1ap_e_rab_to_setup item = e_rab(6, 9);
    receive((struct s1ap_pdu){S1AP_E_RAB_SETUP_REQUEST, .ies = {&unknown_ie, 1},
                              .e_rab_setup_request = {mme_id, enb_id, .e_rabs = {&item, 1}}});
    const struct s1ap_diagnostics *diagnostics = answer.e_rab_setup_response.diagnostics;
    ck_assert_uint_eq(answer.e_rab_setup_response.e_rabs.count, 1);
    ck_assert(diagnostics && diagnostics->ies.count == 1 && !diagnostics->procedure_code);
    ck_assert_uint_eq(diagnostics->ies.items[0].id, 60000);
    set_up(&item, 1);
    ck_assert_ptr_null(answer.e_rab_setup_response.diagnostics);
    field_close(&field);
}

TEST(a_procedure_that_the_enb_lacks_is_treated_by_the_criticality_that_it_bears)
{
    attach();
    sim_receive(the_link, 0, hex("0013 4003 000000")); /* CDMA2000 tunnelling, "ignore" */
    ck_assert_int_eq(answer.type, 0);
    sim_receive(the_link, 0, hex("0013 0003 000000"));
    ck_assert_int_eq(answer.type, S1AP_ERROR_INDICATION);
    ck_assert_uint_eq(*answer.error_indication.diagnostics->procedure_code, 19);
    ck_assert_int_eq(*answer.error_indication.diagnostics->procedure_criticality, S1AP_REJECT);
    field_close(&field);
}
