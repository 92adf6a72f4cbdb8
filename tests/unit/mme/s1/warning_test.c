/* Public warnings against scripted eNBs: TS 36.413 8.12, TS 23.007 15A.1. */
#include "mme/s1/warning.h"

#include "s1ap/cbs.h"
#include "tests/unit/mme/s1/peer.h"

enum { CMAS = 4370 };

static struct warning_request *text_warning(uint16_t message_id)
{
    struct warning_request *request = scratch(sizeof *request);
    struct writer out = WRITER_ON(request->contents);
    warning_request_defaults(request, message_id);
    ck_assert(cbs_encode("test", request->dcs, &out, NULL));
    request->size = out.size;
    return request;
}

static const struct procedure *write_warning(const struct warning_request *request)
{
    struct error error = {0};
    const struct procedure *procedure = mme_write_warning(the_mme(), request, &error);
    ck_assert_msg(procedure, "%s", error.text);
    return procedure;
}

static const struct s1ap_write_replace_warning_request *expect_warning(struct cell *cell)
{
    return &expect_s1ap(cell, S1AP_WRITE_REPLACE_WARNING_REQUEST)->write_replace_warning_request;
}

static void answer_warning(struct cell *cell, bool broadcasts)
{
    const struct s1ap_write_replace_warning_request *request = expect_warning(cell);
    struct s1ap_broadcast_cell own = {{TEST_PLMN, cell->id.enb_id.value << 8}, 0};
    struct s1ap_broadcast_area area = {.cells = {&own, 1}};
    SEND(cell, S1AP_WRITE_REPLACE_WARNING_RESPONSE,
         .write_replace_warning_response = {request->message_id, request->serial_number,
                                            broadcasts ? &area : NULL, NULL});
}

static void indicate_restart(struct cell *cell)
{
    struct ecgi own = {TEST_PLMN, cell->id.enb_id.value << 8};
    SEND(cell, S1AP_PWS_RESTART_INDICATION,
         .pws_restart_indication = {{&own, 1}, cell->id, {&cell->tai, 1}, {0}});
}

TEST(each_enb_has_a_result_of_its_own)
{
    struct cell *good = cell_new(1), *unable = cell_new(2), *silent = cell_new(3);
    struct cell *ignorant = cell_new(4), *lost = cell_new(5);
    const struct procedure *procedure = write_warning(text_warning(CMAS));
    answer_warning(good, true);
    answer_warning(unable, false);
    SEND(silent, S1AP_WRITE_REPLACE_WARNING_RESPONSE,
         .write_replace_warning_response.message_id = CMAS + 1);
    struct s1ap_diagnostics about = {.procedure_code = S1AP_SOME(uint8_t, 36)};
    SEND(ignorant, S1AP_ERROR_INDICATION, .error_indication.diagnostics = &about);
    mme_link_down(lost->enb);
    advance(SECONDS(4));
    assert_result(procedure, RESULT_PENDING);
    advance(SECONDS(2));
    assert_result(procedure, RESULT_TIMEOUT);
    const enum result results[] = {RESULT_SUCCESS, RESULT_REJECTED, RESULT_TIMEOUT, RESULT_REJECTED,
                                   RESULT_ABORTED};
    ck_assert_uint_eq(procedure->warning->count, COUNT_OF(results));
    for (size_t i = 0; i < COUNT_OF(results); i++)
        ck_assert_int_eq(procedure->warning->enbs[i].result, results[i]);
}

TEST(a_kill_goes_to_the_same_area_and_ends_a_write_that_is_under_way)
{
    struct cell *inside = cell_in_area(1, 2), *outside = cell_new(2);
    struct warning_request *request = text_warning(CMAS);
    request->area = (struct warning_area){.tai_count = 1, .tais = {{TEST_PLMN, 2}}};
    const struct procedure *writing = write_warning(request);
    uint16_t serial_number = expect_warning(inside)->serial_number;
    const struct procedure *killing = mme_kill_warning(mme_find_warning(the_mme(), 1), NULL);
    assert_result(writing, RESULT_ABORTED);
    const struct s1ap_kill_request *kill = &expect_s1ap(inside, S1AP_KILL_REQUEST)->kill_request;
    ck_assert(kill->serial_number == serial_number && kill->area->tais.items[0].tac == 2);
    SEND(inside, S1AP_KILL_RESPONSE, .kill_response = {CMAS, serial_number, NULL, NULL});
    assert_result(killing, RESULT_SUCCESS);
    expect_silence(outside);
}

TEST(many_enbs_get_it_in_slices)
{
    struct cell *cells[130];
    for (size_t i = 0; i < COUNT_OF(cells); i++)
        cells[i] = cell_new(1 + i);
    const struct procedure *procedure = write_warning(text_warning(CMAS));
    for (size_t i = 0; i < 128; i++)
        answer_warning(cells[i], true);
    expect_silence(cells[128]);
    mme_link_down(cells[129]->enb);
    advance(MILLISECONDS(10));
    answer_warning(cells[128], true);
    assert_result(procedure, RESULT_ABORTED);
}

TEST(a_restart_reloads_what_is_active_there_with_the_broadcasts_that_are_left)
{
    struct warning_request *limited = text_warning(CMAS), *over = text_warning(CMAS + 1);
    struct warning_request *elsewhere = text_warning(CMAS + 2), *here = text_warning(CMAS + 3);
    limited->broadcasts = 10;
    over->broadcasts = 3;
    elsewhere->area = (struct warning_area){.tai_count = 1, .tais = {{TEST_PLMN, 2}}};
    here->area = (struct warning_area){.tai_count = 2, .tais = {{TEST_PLMN, 2}, {TEST_PLMN, 1}}};
    const struct procedure *first = write_warning(limited);
    assert_result(first, RESULT_REJECTED);
    write_warning(over);
    write_warning(elsewhere);
    write_warning(here);
    advance(SECONDS(35));

    struct cell *cell = cell_new(7);
    expect_silence(cell);
    indicate_restart(cell);
    const struct s1ap_write_replace_warning_request *again = expect_warning(cell);
    ck_assert_uint_eq(again->serial_number, first->warning->serial_number);
    ck_assert_uint_eq(again->broadcasts, 7);
    ck_assert_uint_eq(again->area->cells.items[0].cell_id, 7 << 8);
    again = expect_warning(cell);
    ck_assert_uint_eq(again->message_id, CMAS + 3);
    ck_assert(again->area->tais.count == 1 && again->area->tais.items[0].tac == 1);
    expect_silence(cell);
}

TEST(the_list_is_bounded_and_what_is_over_makes_way)
{
    struct warning_request *request = text_warning(CMAS);
    struct error error;
    request->broadcasts = 1;
    for (int i = 0; i < WARNINGS_MAX; i++)
        write_warning(request);
    ck_assert(!mme_write_warning(the_mme(), request, &error));
    ck_assert_int_eq(error.kind, ERROR_CONFLICT);
    advance(SECONDS(10));
    write_warning(request);
    ck_assert(!mme_find_warning(the_mme(), 1) && mme_find_warning(the_mme(), 2));
}

TEST(requests_that_wait_are_bounded)
{
    struct warning_request *each_replaces_the_last = text_warning(MESSAGE_ID_ETWS_FIRST);
    struct error error;
    cell_new(1);
    for (int i = 0; i < WARNING_DELIVERIES_MAX; i++)
        write_warning(each_replaces_the_last);
    ck_assert(!mme_write_warning(the_mme(), each_replaces_the_last, &error));
    ck_assert_ptr_nonnull(strstr(error.text, "wait for eNBs"));
}
