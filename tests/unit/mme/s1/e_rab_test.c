/* TS 36.413 8.2: what the eNB starts, and what goes into an E-RAB. */
#include "tests/unit/mme/s1/peer.h"

static void indicate_release(struct phone *phone, const struct s1ap_e_rab_cause *items,
                             size_t count)
{
    SEND(phone->cell, S1AP_E_RAB_RELEASE_INDICATION,
         .e_rab_release_indication = {PHONE_IDS(phone), {items, count}});
}

TEST(a_released_e_rab_drops_its_bearer_without_signalling)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    struct s1ap_e_rab_cause items[S1AP_LIST_MAX];
    for (size_t i = 0; i < COUNT_OF(items); i++) /* 6 to 15, again and again */
        items[i] = (struct s1ap_e_rab_cause){6 + i % 10, RADIO(RELEASE_DUE_TO_PRE_EMPTION)};
    indicate_release(phone, items, COUNT_OF(items));
    expect_silence(phone->cell);
    ck_assert_str_eq(ebis_of(phone), "5");
    const struct procedure *report = last_procedure(PROCEDURE_RELEASE_E_RAB);
    ck_assert_int_eq(report->ebi, 6);
    assert_s1ap_cause(cause_to_s1ap(report->outcome.cause), RADIO(RELEASE_DUE_TO_PRE_EMPTION));
    ck_assert_int_eq(events_named(EVENT_PROCEDURE, "e-rab-release"), 1);
}

TEST_ROWS(a_released_default_e_rab_has_only_the_linked_ones_released_that_are_left, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    add_pdn(phone, "ims");
    indicate_release(phone, (struct s1ap_e_rab_cause[]){{.e_rab_id = 5}, {.e_rab_id = 6}}, 1 + _i);
    if (!_i) {
        const struct s1ap_pdu *command = expect_s1ap(phone->cell, S1AP_E_RAB_RELEASE_COMMAND);
        assert_e_rabs(command->e_rab_release_command.e_rabs_to_release, "6");
        confirm(phone, command);
    }
    expect_silence(phone->cell);
    ck_assert_str_eq(ebis_of(phone), "7");
}

TEST(the_release_of_the_last_e_rab_detaches_the_ue)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    indicate_release(phone, &(struct s1ap_e_rab_cause){.e_rab_id = 5}, 1);
    assert_s1ap_cause(expect_release(phone), S1AP_CAUSE(NAS, DETACH));
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_DEREGISTERED);
}

TEST(a_modification_indication_moves_the_downlink_and_names_what_is_unknown)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    add_dedicated_bearer(phone);
    struct phone gnb = seen_from(phone, cell_connect(77, 4));
    struct s1ap_e_rab_tunnel moved[] = {tunnel_of(&gnb, 9), tunnel_of(&gnb, 5)};
    moved[1].address.ipv6 = (struct ip){16, {0xfd}}; /* a dual stack node gives both */
    SEND(phone->cell, S1AP_E_RAB_MODIFICATION_INDICATION,
         .e_rab_modification_indication = {PHONE_IDS(phone), {moved, 2}});
    const struct s1ap_e_rab_modification_confirm *answer =
        &expect_s1ap(phone->cell, S1AP_E_RAB_MODIFICATION_CONFIRM)->e_rab_modification_confirm;
    assert_e_rabs(answer->e_rabs, "5");
    assert_e_rabs(answer->e_rabs_failed, "9");
    assert_s1ap_cause(answer->e_rabs_failed.items->cause, RADIO(UNKNOWN_E_RAB_ID));
    assert_tunnel(&gnb, 5);
    assert_tunnel(phone, 6);
}

TEST_ROWS(a_modification_indication_that_names_an_e_rab_twice_releases_the_ue, 2)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_e_rab_tunnel items[S1AP_LIST_MAX];
    for (size_t i = 0; i < COUNT_OF(items); i++)
        items[i] = tunnel_of(phone, (5 + i) % 16);
    SEND(phone->cell, S1AP_E_RAB_MODIFICATION_INDICATION,
         .e_rab_modification_indication = {
             PHONE_IDS(phone), {items, _i ? 1 : COUNT_OF(items)}, {items, _i}});
    assert_s1ap_cause(expect_release(phone), RADIO(MULTIPLE_E_RAB_ID_INSTANCES));
}

TEST(answers_about_e_rabs_that_nobody_asked_for_change_nothing)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_e_rab_tunnel unknown = tunnel_of(phone, 9);
    struct s1ap_e_rab_cause failed = {5, RADIO(X2_HANDOVER_TRIGGERED)};
    SEND(phone->cell, S1AP_E_RAB_SETUP_RESPONSE,
         .e_rab_setup_response = {PHONE_IDS(phone), {&unknown, 1}, {&failed, 1}});
    SEND(phone->cell, S1AP_E_RAB_MODIFY_RESPONSE,
         .e_rab_modify_response = {PHONE_IDS(phone), .e_rabs_failed = {&failed, 1}});
    SEND(phone->cell, S1AP_E_RAB_RELEASE_RESPONSE,
         .e_rab_release_response = {PHONE_IDS(phone), {&(struct s1ap_e_rab_item){5}, 1}});
    SEND(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_FAILURE,
         .initial_context_setup_failure = {PHONE_IDS(phone)});
    expect_silence(phone->cell);
    ck_assert_str_eq(ebis_of(phone), "5");
    assert_tunnel(phone, 5);
}

TEST(rates_above_10_gbps_reach_the_enb)
{
    const uint64_t gbps = 1000000000;
    struct mme_config config = current_config();
    config.ue_ambr = (struct ambr){.dl = 20 * gbps, .ul = 5000 * gbps};
    configure(&config);
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_ambr ambr = phone->carrier->initial_context_setup_request.ue_ambr;
    ck_assert(ambr.downlink == 20 * gbps && ambr.uplink == 4000 * gbps);

    struct bearer_request request = BEARER_REQUEST_NOT_SET;
    request.qos = (struct eps_qos){1, .mbr_dl = 12 * gbps, .mbr_ul = 10 * gbps, .gbr_dl = 11 * gbps,
                                   .gbr_ul = 128000};
    request.force = true;
    ck_assert_ptr_nonnull(mme_activate_bearer(context_of(phone), &request, NULL));
    expect_nas(phone, NAS_ACTIVATE_DEDICATED_BEARER_REQUEST);
    const struct s1ap_gbr *rates = phone->carrier->e_rab_setup_request.e_rabs.items->qos.gbr;
    ck_assert(rates->mbr_downlink == 12 * gbps && rates->mbr_uplink == 10 * gbps);
    ck_assert(rates->gbr_downlink == 11 * gbps && rates->gbr_uplink == 128000);
}

TEST(the_ue_ambr_follows_the_pdn_connections)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    uint8_t ebi = add_pdn(phone, "ims");
    ck_assert_uint_eq(phone->carrier->e_rab_setup_request.ue_ambr->downlink, 2000000000);
    mme_deactivate_bearer(context_of(phone), &(struct deactivation_request){.ebi = ebi}, NULL);
    expect_nas(phone, NAS_DEACTIVATE_BEARER_REQUEST);
    ck_assert_uint_eq(phone->carrier->e_rab_release_command.ue_ambr->downlink, 1000000000);
}

TEST(a_modification_indication_that_has_an_unmodified_e_rab_twice_ends_the_connection)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct s1ap_e_rab_tunnel moved = tunnel_of(phone, add_dedicated_bearer(phone));
    struct s1ap_e_rab_tunnel twice[] = {tunnel_of(phone, 5), tunnel_of(phone, 5)};
    SEND(phone->cell, S1AP_E_RAB_MODIFICATION_INDICATION,
         .e_rab_modification_indication = {PHONE_IDS(phone), .e_rabs = {&moved, 1},
                                           .e_rabs_unmodified = {twice, 2}});
    assert_s1ap_cause(expect_release(phone), RADIO(MULTIPLE_E_RAB_ID_INSTANCES));
}
