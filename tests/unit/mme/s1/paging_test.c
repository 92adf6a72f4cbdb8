/* TS 36.413 8.5 and TS 24.301 5.6.2. */
#include "tests/unit/mme/s1/peer.h"

static const struct procedure *page(const struct phone *phone)
{
    return mme_page(context_of(phone), &(struct page_request){0}, NULL);
}

static const struct s1ap_paging *expect_paging(struct cell *cell)
{
    return &expect_s1ap(cell, S1AP_PAGING)->paging;
}

TEST(paging_goes_once_to_each_enb_of_the_registration_area)
{
    struct mme_config config = current_config();
    config.tai_list = (struct tacs){2, {1, 2}};
    configure(&config);
    struct cell *cells[] = {cell_new(1), cell_new(2), cell_in_area(3, 2)};
    struct cell *outside = cell_in_area(4, 3);
    struct phone *phone = attached_phone(cells[0], 1);
    go_idle(phone);
    const struct procedure *procedure = page(phone);
    for (size_t i = 0; i < COUNT_OF(cells); i++) {
        const struct s1ap_paging *paging = expect_paging(cells[i]);
        ck_assert(paging->tais.count == 1 && tai_equal(paging->tais.items[0], cells[i]->tai));
        ck_assert_uint_eq(paging->ue_paging_id.s_tmsi->mme_code, 1);
        ck_assert_uint_eq(paging->ue_paging_id.s_tmsi->m_tmsi, phone->guti.m_tmsi);
        ck_assert_uint_eq(paging->ue_identity_index, 1010000000001 % 1024);
        ck_assert_int_eq(paging->cn_domain, S1AP_DOMAIN_PS);
        expect_silence(cells[i]);
    }
    expect_silence(outside);
    phone->cell = cells[2];
    reconnect(phone);
    assert_result(procedure, RESULT_SUCCESS);
    advance(MINUTES(1));
    expect_silence(cells[0]);
}

TEST(t3413_repeats_paging_twice_for_all_waiting_commands)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    go_idle(phone);
    const struct procedure *first = page(phone);
    const struct procedure *second = mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    for (int attempt = 0; attempt < 3; attempt++) {
        expect_paging(phone->cell);
        advance(SECONDS(4) - MILLISECONDS(1));
        expect_silence(phone->cell);
        assert_result(first, RESULT_PENDING);
        advance(MILLISECONDS(1));
    }
    expect_silence(phone->cell);
    assert_result(first, RESULT_TIMEOUT);
    assert_result(second, RESULT_TIMEOUT);
    ck_assert_int_eq(first->retransmissions, 2);
    ck_assert_int_eq(events_named(EVENT_TIMER, "t3413"), 3);
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_REGISTERED);
}

TEST(paging_carries_the_drx_and_the_paging_capability_of_the_ue)
{
    struct phone *phone = phone_new(cell_new(1), 1);
    struct nas_message request = attach_request(phone, NULL);
    request.attach_request.drx = hex("0070");
    attach(phone, &request);
    SEND(phone->cell, S1AP_UE_CAPABILITY_INFO_INDICATION,
         .ue_capability_info_indication = {PHONE_IDS(phone), hex("000800"), hex("0000")});
    go_idle(phone);
    page(phone);
    const struct s1ap_paging *paging = expect_paging(phone->cell);
    ck_assert_int_eq(*paging->paging_drx, S1AP_DRX_64);
    assert_octets(paging->ue_radio_capability_for_paging, "0000");
    ck_assert_uint_eq(*paging->extended_ue_identity_index, 1010000000001 % 16384);
}

/* Positions in the enumerations of the ASN.1: hfhalf is 0 for E-UTRA, and hf2 is 0 for NB-IoT. */
static const struct {
    bool nb_iot;
    uint8_t code, position;
    int cycle_ms, window_ms, t3413_ms;
} cycles[] = {
    {false, 0, 0, 5120, 5120, 4000},       {false, 5, 5, 81920, 5120, 4000},
    {false, 13, 13, 2621440, 5120, 4000},  {true, 2, 0, 20480, 10240, 24000},
    {true, 5, 3, 81920, 10240, 24000},     {true, 9, 7, 163840, 10240, 24000},
    {true, 13, 11, 2621440, 10240, 24000},
};

TEST_ROWS(a_ue_in_edrx_is_paged_once_and_given_a_whole_cycle, COUNT_OF(cycles))
{
    struct cell *cell = cell_connect(1, 4);
    bool nb_iot = cell->nb_iot = cycles[_i].nb_iot;
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    struct phone *phone = phone_new(cell, 1);
    struct nas_message request = attach_request(phone, NULL);
    struct nas_edrx asked = {3, cycles[_i].code};
    request.attach_request.edrx = &asked;
    request.attach_request.ue_network_capability = hex(nb_iot ? "f070 0000 0004" : "f070");
    attach(phone, &request);
    go_idle(phone);
    const struct procedure *procedure = page(phone);
    const struct s1ap_paging *paging = expect_paging(cell);
    const struct s1ap_paging_edrx *edrx = nb_iot ? paging->nb_iot_edrx : paging->edrx;
    ck_assert_ptr_null(nb_iot ? paging->edrx : paging->nb_iot_edrx);
    ck_assert(edrx->cycle == cycles[_i].position && *edrx->time_window == 3);
    ck_assert_int_eq(paging->nb_iot_ue_identity_index ? *paging->nb_iot_ue_identity_index : -1,
                     nb_iot ? 1010000000001 % 4096 : -1);
    advance(MILLISECONDS(cycles[_i].cycle_ms + cycles[_i].window_ms + cycles[_i].t3413_ms - 1));
    assert_result(procedure, RESULT_PENDING);
    advance(MILLISECONDS(1));
    assert_result(procedure, RESULT_TIMEOUT);
    expect_silence(cell);
}

TEST(a_ue_that_was_handed_over_out_of_its_area_is_also_paged_where_it_was_last)
{
    struct cell *home = cell_new(1), *abroad = cell_in_area(2, 7);
    struct phone *phone = attached_phone(home, 1);
    switch_path(phone, abroad, "5");
    expect_s1ap(abroad, S1AP_PATH_SWITCH_REQUEST_ACKNOWLEDGE);
    go_idle(phone);
    page(phone);
    ck_assert_int_eq(expect_paging(home)->tais.items->tac, 1);
    ck_assert_int_eq(expect_paging(abroad)->tais.items->tac, 7);
}

TEST(paging_by_imsi_is_for_an_idle_ue_and_deregisters_it)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    struct page_request request = {.by_imsi = true};
    struct error error;
    ck_assert_ptr_null(mme_page(context_of(phone), &request, &error));
    assert_at_fault(error, request.by_imsi);
    go_idle(phone);
    assert_result(mme_page(context_of(phone), &request, NULL), RESULT_SUCCESS);
    ck_assert_uint_eq(*expect_paging(phone->cell)->ue_paging_id.imsi, phone->imsi);
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_DEREGISTERED);
    advance(MINUTES(1));
    expect_silence(phone->cell);
}

TEST(a_ue_whose_connections_come_to_nothing_is_not_paged_for_ever)
{
    struct phone *phone = attached_phone(cell_new(1), 1);
    go_idle(phone);
    struct procedure *command = mme_reallocate_guti(context_of(phone), NULL);
    for (int i = 0; i < 5; i++) {
        assert_result(command, RESULT_PENDING);
        expect_s1ap(phone->cell, S1AP_PAGING);
        send_service_request(phone);
        const struct s1ap_pdu *setup = expect_s1ap(phone->cell, S1AP_INITIAL_CONTEXT_SETUP_REQUEST);
        phone->mme_ue_id = setup->initial_context_setup_request.mme_ue_id;
        go_idle(phone);
    }
    assert_result(command, RESULT_TIMEOUT);
    expect_silence(phone->cell);
}

TEST(a_ue_is_paged_in_the_areas_that_it_was_given_and_not_in_those_configured_since)
{
    struct mme_config config = current_config();
    config.tai_list = (struct tacs){1, {2}};
    configure(&config);
    struct cell *given = cell_in_area(2, 2), *other = cell_in_area(3, 3);
    struct phone *phone = attached_phone(cell_new(1), 1);
    go_idle(phone);
    config.tai_list = (struct tacs){1, {3}};
    configure(&config);
    page(phone);
    expect_paging(given);
    expect_silence(other);
}
