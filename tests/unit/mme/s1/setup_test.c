/* TS 36.413 8.7.3 to 8.7.7 and 8.15, and the life of an association. */
#include "tests/unit/mme/s1/peer.h"

TEST(s1_setup_gives_the_name_the_gummei_and_the_capacity)
{
    struct cell *cell = cell_connect(7, 4);
    struct s1ap_supported_ta area = {1, {&cell->tai.plmn, 1}, NULL};
    SEND(cell, S1AP_S1_SETUP_REQUEST,
         .s1_setup_request = {
             cell->id, bytes_of_text("lab 1"), {&area, 1}, S1AP_DRX_128, .ues_retained = true});
    const struct s1ap_s1_setup_response *response =
        &expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE)->s1_setup_response;
    assert_octets(response->mme_name, "6d6d656d75");
    ck_assert_uint_eq(response->served_gummeis.count, 1);
    ck_assert(plmn_equal(response->served_gummeis.items->plmns.items[0], TEST_PLMN));
    ck_assert_uint_eq(response->served_gummeis.items->mme_groups.items[0], 0x8001);
    ck_assert_uint_eq(response->served_gummeis.items->mme_codes.items[0], 1);
    ck_assert_uint_eq(response->relative_capacity, 255);
    ck_assert(!response->ues_retained && !response->diagnostics);
    ck_assert_ptr_eq(mme_find_enb(the_mme(), 7), cell->enb);
    ck_assert_str_eq(cell->enb->name, "lab 1");
    ck_assert_int_eq(cell->enb->paging_drx, S1AP_DRX_128);
    assert_result(last_procedure(PROCEDURE_S1_SETUP), RESULT_SUCCESS);
}

static const struct tai unserved[] = {{{1, 2, 2}, 1}, {{1, 1, 3}, 1}, {{1, 1, 2}, 2}};

TEST_ROWS(s1_setup_fails_for_an_area_that_is_not_served_and_may_be_tried_again, COUNT_OF(unserved))
{
    struct mme_config config = current_config();
    config.tacs = (struct tacs){1, {1}};
    configure(&config);
    struct cell *cell = cell_connect(1, 4);
    cell->tai = unserved[_i];
    cell_request_setup(cell);
    assert_s1ap_cause(expect_s1ap(cell, S1AP_S1_SETUP_FAILURE)->s1_setup_failure.cause,
                      S1AP_CAUSE(MISC, UNKNOWN_PLMN));
    ck_assert_ptr_null(mme_find_enb(the_mme(), 1));
    assert_result(last_procedure(PROCEDURE_S1_SETUP), RESULT_REJECTED);
    cell->tai = (struct tai){TEST_PLMN, 1};
    cell_request_setup(cell);
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
}

TEST(a_shared_enb_with_the_most_areas_is_served_and_pages_in_ours_alone)
{
    struct cell *cell = cell_connect(1, 4);
    struct plmn plmns[6] = {{310, 410, 3}, {262, 1, 2}, {262, 2, 2},
                            {262, 3, 2},   TEST_PLMN,   TEST_PLMN};
    struct s1ap_supported_ta areas[256];
    for (size_t i = 0; i < COUNT_OF(areas); i++)
        areas[i] = (struct s1ap_supported_ta){(uint16_t)(i % 4), {plmns, 6}, NULL};
    cell->id.plmn = plmns[0];
    SEND(cell, S1AP_S1_SETUP_REQUEST,
         .s1_setup_request = {cell->id, .supported_tas = {areas, 256}});
    expect_s1ap(cell, S1AP_S1_SETUP_RESPONSE);
    struct phone *phone = attached_phone(cell, 1);
    go_idle(phone);
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    struct s1ap_tais tais = expect_s1ap(cell, S1AP_PAGING)->paging.tais;
    ck_assert_uint_eq(tais.count, 1);
    ck_assert(tai_equal(tais.items[0], cell->tai));
    expect_silence(cell);
}

TEST(enbs_that_differ_only_in_id_type_or_plmn_are_kept_apart)
{
    struct cell *macro = cell_new(5), *home = cell_connect(5, 4), *foreign = cell_connect(5, 4);
    home->id.enb_id.type = S1AP_ENB_HOME;
    foreign->id.plmn.mcc = 262;
    cell_request_setup(home);
    cell_request_setup(foreign);
    ck_assert(!macro->closed && !home->closed);
    ck_assert_uint_eq(home->enb->id, 0x10000005);
    ck_assert_uint_eq(foreign->enb->id, 0x20000005);
}

TEST(a_remote_enb_is_warned_about_when_s1u_is_on_loopback)
{
    cell_new(1);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "s1u-unreachable"), 0);
    struct cell *remote = cell_connect(2, 4);
    remote->enb->peer.ip = (struct ip){4, {192, 0, 2, 1}};
    cell_request_setup(remote);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "s1u-unreachable"), 1);
}

TEST(nothing_is_served_before_s1_setup)
{
    struct s1ap_cause cause = S1AP_CAUSE(PROTOCOL, MESSAGE_NOT_COMPATIBLE_WITH_RECEIVER_STATE);
    struct phone *phone = phone_new(cell_connect(1, 4), 1);
    struct nas_message request = attach_request(phone, NULL);
    send_nas(phone, &request);
    const struct s1ap_error_indication *error = expect_error(phone->cell, cause);
    ck_assert_uint_eq(*error->enb_ue_id, phone->enb_ue_id);
    ck_assert_uint_eq(*error->diagnostics->procedure_code, 12);
    SEND(phone->cell, .type = S1AP_ENB_CONFIGURATION_UPDATE);
    assert_s1ap_cause(expect_s1ap(phone->cell, S1AP_ENB_CONFIGURATION_UPDATE_FAILURE)
                          ->enb_configuration_update_failure.cause,
                      cause);
    ck_assert_uint_eq(the_mme()->ues.count, 0);
}

TEST_ROWS(an_association_without_s1_setup_gives_way_at_the_limit, 2)
{
    struct mme_config config = current_config();
    config.limits.max_enbs = 2;
    configure(&config);
    struct cell *idle = _i ? cell_new(1) : cell_connect(1, 4);
    idle->tai.plmn.mcc = 2;
    cell_request_setup(idle);
    advance(MINUTES(5));
    ck_assert(!idle->closed);
    struct cell *good = cell_new(2);
    ck_assert_ptr_null(cell_connect(3, 4)->enb);
    advance(MINUTES(1));
    ck_assert(idle->closed && !good->closed);
    cell_new(3);
}

static void update_area(struct cell *cell, struct tai tai)
{
    struct s1ap_supported_ta area = {tai.tac, {&tai.plmn, 1}, NULL};
    SEND(cell, S1AP_ENB_CONFIGURATION_UPDATE,
         .enb_configuration_update = {bytes_of_text("new"), {&area, 1}});
}

TEST(enb_configuration_update_replaces_the_areas_and_keeps_the_connections)
{
    struct cell *cell = cell_new(1);
    struct phone *idle = attached_phone(cell, 1), *busy = attached_phone(cell, 2);
    go_idle(idle);
    update_area(cell, (struct tai){TEST_PLMN, 9});
    expect_s1ap(cell, S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE);
    ck_assert_str_eq(cell->enb->name, "new");
    ck_assert_ptr_nonnull(context_of(busy)->connection);
    mme_page(context_of(idle), &(struct page_request){0}, NULL);
    expect_silence(cell);
    update_area(cell, cell->tai);
    expect_s1ap(cell, S1AP_ENB_CONFIGURATION_UPDATE_ACKNOWLEDGE);
    advance(SECONDS(4));
    expect_s1ap(cell, S1AP_PAGING);
}

TEST(a_refused_enb_configuration_update_changes_nothing)
{
    struct cell *cell = cell_new(1);
    update_area(cell, (struct tai){{262, 1, 2}, 9});
    assert_s1ap_cause(expect_s1ap(cell, S1AP_ENB_CONFIGURATION_UPDATE_FAILURE)
                          ->enb_configuration_update_failure.cause,
                      S1AP_CAUSE(MISC, UNKNOWN_PLMN));
    ck_assert_str_eq(cell->enb->name, "");
    ck_assert(cell->enb->area_count == 1 && tai_equal(cell->enb->areas[0].tai, cell->tai));
}

TEST(mme_configuration_update_tells_enbs_what_concerns_them)
{
    struct cell *cell = cell_new(1), *silent = cell_connect(2, 4);
    struct mme_config config = current_config();
    config.timers[T3485] = SECONDS(1);
    configure(&config);
    expect_silence(cell);
    config.mme_code = 9;
    config.relative_capacity = 10;
    configure(&config);
    const struct s1ap_mme_configuration_update *update =
        &expect_s1ap(cell, S1AP_MME_CONFIGURATION_UPDATE)->mme_configuration_update;
    ck_assert_uint_eq(update->served_gummeis.items->mme_codes.items[0], 9);
    ck_assert_uint_eq(*update->relative_capacity, 10);
    expect_silence(silent);
    SEND(cell, .type = S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "configuration-refused"), 0);
    SEND(cell, .type = S1AP_MME_CONFIGURATION_UPDATE_FAILURE);
    ck_assert_int_eq(events_named(EVENT_NOTICE, "configuration-refused"), 1);
    expect_silence(cell);
}

static uint8_t expect_capacity(struct cell *cell)
{
    return *expect_s1ap(cell, S1AP_MME_CONFIGURATION_UPDATE)
                ->mme_configuration_update.relative_capacity;
}

TEST_ROWS(a_second_configuration_update_waits_for_the_end_of_the_first, 3)
{
    enum { ACKNOWLEDGED, UNANSWERED, TOLD_TO_WAIT };
    static const enum s1ap_time_to_wait wait = S1AP_WAIT_20S;
    struct cell *cell = cell_new(1);
    for (int capacity = 1; capacity <= 3; capacity++)
        CONFIGURE(config.relative_capacity = capacity);
    ck_assert_int_eq(expect_capacity(cell), 1);
    expect_silence(cell);
    if (_i == ACKNOWLEDGED) {
        SEND(cell, .type = S1AP_MME_CONFIGURATION_UPDATE_ACKNOWLEDGE);
    } else if (_i == UNANSWERED) {
        advance(SECONDS(5));
    } else {
        SEND(cell, S1AP_MME_CONFIGURATION_UPDATE_FAILURE,
             .mme_configuration_update_failure.time_to_wait = &wait);
        advance(SECONDS(19));
        expect_silence(cell);
        advance(SECONDS(1));
    }
    ck_assert_int_eq(expect_capacity(cell), 3);
    advance(MINUTES(1));
    expect_silence(cell);
}

TEST(overload_starts_and_stops)
{
    struct cell *cell = cell_new(1);
    struct overload_request request = {false, S1AP_REJECT_DELAY_TOLERANT_ACCESS, 30};
    assert_result(mme_overload(cell->enb, &request, NULL), RESULT_SUCCESS);
    const struct s1ap_overload_start *start =
        &expect_s1ap(cell, S1AP_OVERLOAD_START)->overload_start;
    ck_assert_int_eq(start->action, S1AP_REJECT_DELAY_TOLERANT_ACCESS);
    ck_assert_int_eq(*start->traffic_reduction_percent, 30);
    ck_assert(cell->enb->overloaded);
    mme_overload(cell->enb, &(struct overload_request){0}, NULL);
    ck_assert_ptr_null(
        expect_s1ap(cell, S1AP_OVERLOAD_START)->overload_start.traffic_reduction_percent);
    mme_overload(cell->enb, &(struct overload_request){.stop = true}, NULL);
    expect_s1ap(cell, S1AP_OVERLOAD_STOP);
    ck_assert(!cell->enb->overloaded);
}

TEST(an_en_dc_configuration_transfer_goes_to_the_enb_that_it_names)
{
    struct cell *source = cell_new(1), *target = cell_new(2);
    struct s1ap_en_gnb_in_area gnb = {{TEST_PLMN, {77, 22}}, source->tai};
    struct s1ap_en_dc_reply reply = {gnb, {target->id, target->tai}};
    struct s1ap_en_dc_son_transfer transfer = {.transfer_type.reply = &reply,
                                               .information.reply = &(struct s1ap_son_reply){0}};
    SEND(source, S1AP_ENB_CONFIGURATION_TRANSFER,
         .enb_configuration_transfer.en_dc_son = &transfer);
    const struct s1ap_configuration_transfer *relayed =
        &expect_s1ap(target, S1AP_MME_CONFIGURATION_TRANSFER)->mme_configuration_transfer;
    ck_assert_ptr_null(relayed->son);
    ck_assert_uint_eq(
        relayed->en_dc_son->transfer_type.reply->source_en_gnb.global_en_gnb_id.en_gnb_id.value,
        77);
    expect_silence(source);
}

TEST(a_lost_association_leaves_ues_idle_without_their_gbr_bearers)
{
    struct cell *cell = cell_new(1), *other = cell_new(2);
    struct phone *phone = attached_phone(cell, 1), *newcomer = phone_new(cell, 2);
    add_dedicated_bearer(phone);
    const struct procedure *pending = mme_identify(context_of(phone), IDENTITY_IMEI, NULL);
    struct nas_message request = attach_request(newcomer, NULL);
    send_nas(newcomer, &request);
    mme_link_down(cell->enb);
    assert_result(pending, RESULT_ABORTED);
    assert_result(last_procedure(PROCEDURE_ATTACH), RESULT_ABORTED);
    ck_assert_ptr_null(context_of(newcomer));
    ck_assert_int_eq(context_of(phone)->emm_state, EMM_REGISTERED);
    ck_assert_str_eq(ebis_of(phone), "5");
    ck_assert(!tunnel_is_connected(ue_bearer(context_of(phone), 5)->tunnel));
    ck_assert_uint_eq(the_mme()->connections.count, 0);
    phone->cell = other;
    phone->connected = false;
    reconnect(phone);
    assert_tunnel(phone, 5);
}

TEST(an_enb_that_comes_back_is_answered_before_it_is_asked_to_page)
{
    struct cell *old = cell_new(1);
    struct phone *phone = attached_phone(old, 1);
    request_release(phone, RADIO(USER_INACTIVITY));
    mme_page(context_of(phone), &(struct page_request){0}, NULL);
    struct cell *fresh = cell_new(1);
    expect_s1ap(fresh, S1AP_PAGING);
}

TEST(forgetting_the_ues_releases_them_and_keeps_the_enb)
{
    struct cell *cell = cell_new(1);
    struct phone *first = attached_phone(cell, 1), *second = attached_phone(cell, 2);
    uint32_t cursor = 0;
    ck_assert(!mme_forget_ues(the_mme(), &cursor, 1));
    ck_assert(mme_forget_ues(the_mme(), &cursor, 100));
    assert_s1ap_cause(expect_release(first), S1AP_CAUSE(NAS, DETACH));
    assert_s1ap_cause(expect_release(second), S1AP_CAUSE(NAS, DETACH));
    ck_assert_uint_eq(the_mme()->ues.count + the_mme()->connections.count, 0);
    attached_phone(cell, 3);
}
