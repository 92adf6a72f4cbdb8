/* Requests that wait, with procedures that the test begins and ends itself. */
#include "tests/unit/rest/rig.h"

static struct procedure *begin_page(struct rig *rig)
{
    return procedure_begin(&rig->control, SIDE_MME, PROCEDURE_PAGE, 0, NO_ENB);
}

TEST(a_procedure_is_answered_once_it_has_ended_and_the_links_have_drained)
{
    struct rig rig;
    rig_open(&rig);
    rig.undrained = true;
    struct procedure *procedure = begin_page(&rig);
    struct request *request = rig_begin(&rig, "GET", "/v1/procedures/1", NULL);
    rig_turn(&rig);
    ck_assert(list_is_empty(&rig.draining));

    procedure_end(&procedure, REJECTED(esm_cause(26)));
    procedures_forget(&rig.control.procedures);
    rig_turn(&rig);
    ck_assert_uint_eq(request->reply.status, 0);
    completions_finish(&rig.draining);
    assert_has(
        rig_end(&rig, request, 200),
        "{'id': 1, 'type': 'page', 'imsi': null, 'result': 'rejected', 'ebi': null, 'cause': "
        "{'layer': 'esm', 'code': 26, 'name': 'insufficient-resources'}}");
    rig_call(&rig, "GET", "/v1/procedures/1", NULL, 404);
    rig_close(&rig);
}

static const char *const impatient[] = {
    "/v1/procedures/1?wait=false", "/v1/procedures/1?timeout=1ms", "/v1/procedures/1?timeout=0s"};

TEST_ROWS(one_that_is_pending_is_shown_so_though_it_ends_while_draining, COUNT_OF(impatient))
{
    struct rig rig;
    rig_open(&rig);
    rig.undrained = true;
    struct procedure *procedure = begin_page(&rig);
    struct request *request = rig_begin(&rig, "GET", impatient[_i], NULL);
    while (list_is_empty(&rig.draining))
        loop_turn(&rig.loop, MILLISECONDS(1));
    ck_assert(procedure->requested);
    procedure_end(&procedure, SUCCEEDED);
    completions_finish(&rig.draining);
    assert_has(rig_end(&rig, request, 202), "{'result': 'pending'}");
    rig_close(&rig);
}

TEST(a_request_may_be_freed_at_any_step)
{
    struct rig rig;
    rig_open(&rig);
    rig.undrained = true;
    struct procedure *procedure = begin_page(&rig);
    struct request *requests[3];
    for (size_t i = 0; i < COUNT_OF(requests); i++)
        requests[i] = rig_begin(&rig, "GET", "/v1/procedures/1", NULL);
    request_free(requests[0]);
    procedure_end(&procedure, SUCCEEDED);
    request_free(requests[1]);
    rig_turn(&rig);
    ck_assert(!list_is_empty(&rig.draining));
    request_free(requests[2]);
    ck_assert(list_is_empty(&rig.draining));
    ck_assert_int_eq(rig_waiting_requests(&rig), 0);
    rig_close(&rig);
}

TEST(past_the_limit_nothing_waits_and_nothing_starts)
{
    const char *wait = "/v1/ues/001010000000001/wait", *body = "{'emm_state': 'registered'}";
    struct rig rig;
    struct request *requests[WAITING_MAX];
    rig_open(&rig);
    for (size_t i = 0; i < WAITING_MAX; i++)
        requests[i] = rig_begin(&rig, "POST", wait, body);
    ck_assert_int_eq(rig_waiting_requests(&rig), WAITING_MAX);
    rig_call(&rig, "POST", wait, body, 503);
    rig_call(&rig, "POST", "/v1/ues/001010000000001/state", "{'state': '2'}", 503);
    ck_assert_uint_eq(rig.control.procedures.last_id, 0);
    for (size_t i = 0; i < WAITING_MAX; i++)
        request_free(requests[i]);
    rig_close(&rig);
}

TEST(procedures_are_listed_by_id_wherever_they_lie_in_the_pool)
{
    struct rig rig;
    struct procedure *procedures[5];
    rig_open(&rig);
    for (size_t i = 0; i < COUNT_OF(procedures); i++)
        procedures[i] = begin_page(&rig);
    for (size_t i = COUNT_OF(procedures); i > 0; i--)
        procedure_end(&procedures[i - 1], SUCCEEDED);
    procedures_forget(&rig.control.procedures);
    for (size_t i = 0; i < COUNT_OF(procedures); i++)
        begin_page(&rig);
    json_t *page =
        rig_end(&rig, rig_begin(&rig, "GET", "/v1/procedures?cursor=7&limit=2", NULL), 200);
    assert_has(json_incref(json_array_get(json_object_get(page, "items"), 0)), "{'id': 7}");
    assert_has(json_incref(json_array_get(json_object_get(page, "items"), 1)), "{'id': 8}");
    assert_has(page, "{'next': '9'}");
    rig_close(&rig);
}
