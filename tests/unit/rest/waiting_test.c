/* Requests that wait, with procedures that the test begins and ends itself. */
#include "tests/unit/rest/rig.h"

static struct procedure *begin_page(struct bench *bench)
{
    return procedure_begin(&bench->control, SIDE_MME, PROCEDURE_PAGE, 0, NO_ENB);
}

TEST(a_procedure_is_answered_once_it_has_ended_and_all_has_settled)
{
    struct bench bench;
    bench_open(&bench);
    bench.unsettled = true;
    struct procedure *procedure = begin_page(&bench);
    struct request *request = bench_begin(&bench, "GET", "/v1/procedures/1", NULL);
    bench_turn(&bench);
    ck_assert(list_is_empty(&bench.settling));

    procedure_end(&procedure, REJECTED(esm_cause(26)));
    procedures_forget(&bench.control.procedures);
    bench_turn(&bench);
    ck_assert_uint_eq(request->reply.status, 0);
    completions_finish(&bench.settling);
    assert_has(
        bench_end(&bench, request, 200),
        "{'id': 1, 'type': 'page', 'imsi': null, 'result': 'rejected', 'ebi': null, 'cause': "
        "{'layer': 'esm', 'code': 26, 'name': 'insufficient-resources'}}");
    bench_call(&bench, "GET", "/v1/procedures/1", NULL, 404);
    bench_close(&bench);
}

static const char *const impatient[] = {
    "/v1/procedures/1?wait=false", "/v1/procedures/1?timeout=1ms", "/v1/procedures/1?timeout=0s"};

TEST_ROWS(one_that_is_pending_is_shown_so_though_it_ends_while_settling, COUNT_OF(impatient))
{
    struct bench bench;
    bench_open(&bench);
    bench.unsettled = true;
    struct procedure *procedure = begin_page(&bench);
    struct request *request = bench_begin(&bench, "GET", impatient[_i], NULL);
    while (list_is_empty(&bench.settling))
        loop_turn(&bench.loop, MILLISECONDS(1));
    ck_assert(procedure->requested);
    procedure_end(&procedure, SUCCEEDED);
    completions_finish(&bench.settling);
    assert_has(bench_end(&bench, request, 202), "{'result': 'pending'}");
    bench_close(&bench);
}

TEST(a_request_may_be_freed_at_any_step)
{
    struct bench bench;
    bench_open(&bench);
    bench.unsettled = true;
    struct procedure *procedure = begin_page(&bench);
    struct request *requests[3];
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        requests[i] = bench_begin(&bench, "GET", "/v1/procedures/1", NULL);
    request_free(requests[0]);
    procedure_end(&procedure, SUCCEEDED);
    request_free(requests[1]);
    bench_turn(&bench);
    ck_assert(!list_is_empty(&bench.settling));
    request_free(requests[2]);
    ck_assert(list_is_empty(&bench.settling));
    ck_assert_int_eq(bench_waiting_requests(&bench), 0);
    bench_close(&bench);
}

TEST(past_the_limit_nothing_waits_and_nothing_starts)
{
    const char *wait = "/v1/ues/001010000000001/wait", *body = "{'emm_state': 'registered'}";
    struct bench bench;
    struct request *requests[WAITING_MOST];
    bench_open(&bench);
    for (size_t i = 0; i < WAITING_MOST; i++)
        requests[i] = bench_begin(&bench, "POST", wait, body);
    ck_assert_int_eq(bench_waiting_requests(&bench), WAITING_MOST);
    bench_call(&bench, "POST", wait, body, 503);
    bench_call(&bench, "POST", "/v1/ues/001010000000001/state", "{'state': '2'}", 503);
    ck_assert_uint_eq(bench.control.procedures.last_id, 0);
    for (size_t i = 0; i < WAITING_MOST; i++)
        request_free(requests[i]);
    bench_close(&bench);
}

TEST(procedures_are_listed_by_id_wherever_they_lie_in_the_pool)
{
    struct bench bench;
    struct procedure *procedures[5];
    bench_open(&bench);
    for (size_t i = 0; i < COUNT_OF(procedures); i++)
        procedures[i] = begin_page(&bench);
    for (size_t i = COUNT_OF(procedures); i > 0; i--)
        procedure_end(&procedures[i - 1], SUCCEEDED);
    procedures_forget(&bench.control.procedures);
    for (size_t i = 0; i < COUNT_OF(procedures); i++)
        begin_page(&bench);
    json_t *page =
        bench_end(&bench, bench_begin(&bench, "GET", "/v1/procedures?cursor=7&limit=2", NULL), 200);
    assert_has(json_incref(json_array_get(json_object_get(page, "items"), 0)), "{'id': 7}");
    assert_has(json_incref(json_array_get(json_object_get(page, "items"), 1)), "{'id': 8}");
    assert_has(page, "{'next': '9'}");
    bench_close(&bench);
}
