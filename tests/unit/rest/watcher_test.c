/* The watchers of control/procedure.h. */
#include "tests/unit/rest/rig.h"

struct counter {
    struct procedure_watcher watcher;
    struct procedure_watcher *cancels;
    int calls;
    enum result result;
};

static void count(struct procedure_watcher *watcher, const struct procedure *procedure)
{
    struct counter *counter = CONTAINER_OF(watcher, struct counter, watcher);
    counter->calls++;
    counter->result = procedure->outcome.result;
    if (counter->cancels)
        procedure_unwatch(counter->cancels);
}

static struct procedure *begin(struct rig *rig)
{
    return procedure_begin(&rig->control, SIDE_MME, PROCEDURE_PAGE, 0, NO_ENB);
}

TEST(each_watcher_is_called_once_unless_it_was_cancelled)
{
    struct rig rig;
    struct counter counters[4] = {{.cancels = &counters[1].watcher}};
    rig_open(&rig);
    struct procedure *procedure = begin(&rig);
    for (size_t i = 0; i < COUNT_OF(counters); i++)
        procedure_watch(procedure, &counters[i].watcher, count);
    procedure_unwatch(&counters[2].watcher);
    procedure_end(&procedure, TIMED_OUT(NULL));
    for (size_t i = 0; i < COUNT_OF(counters); i++) {
        ck_assert_int_eq(counters[i].calls, i == 0 || i == 3);
        ck_assert(!procedure_is_awaited(&counters[i].watcher));
    }
    ck_assert_int_eq(counters[3].result, RESULT_TIMEOUT);
    rig_close(&rig);
}

TEST(a_watcher_leaves_its_procedure_for_the_next_and_hears_at_once_of_an_ended_one)
{
    struct rig rig;
    struct counter counter = {0};
    rig_open(&rig);
    struct procedure *first = begin(&rig), *second = begin(&rig);
    procedure_end(&(struct procedure *){second}, SUCCEEDED);
    procedure_watch(first, &counter.watcher, count);
    procedure_watch(second, &counter.watcher, count);
    procedure_end(&first, ABORTED(NULL));
    ck_assert_int_eq(counter.calls, 1);
    ck_assert_int_eq(counter.result, RESULT_SUCCESS);
    rig_close(&rig);
}

TEST(a_watcher_may_be_cancelled_after_its_procedure_is_gone)
{
    struct rig rig;
    struct counter early = {0}, late = {0};
    rig_open(&rig);
    struct procedure *procedure = begin(&rig);
    procedure_watch(procedure, &early.watcher, count);
    procedure_end(&procedure, SUCCEEDED);
    procedures_forget(&rig.control.procedures);
    procedure_watch(begin(&rig), &late.watcher, count);
    procedure_unwatch(&early.watcher);
    ck_assert(procedure_is_awaited(&late.watcher));
    rig_close(&rig);
    ck_assert(!procedure_is_awaited(&late.watcher));
    procedure_unwatch(&late.watcher);
    ck_assert_int_eq(late.calls, 0);
}
