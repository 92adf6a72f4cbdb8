#include "control/trace/journal.h"

#include "lib/security/random.h"
#include "tests/unit/unit.h"

#define JOURNAL(name)                                                                              \
    struct journal name;                                                                           \
    ck_assert(journal_init(&name, JOURNAL_SIZE_MIN, NULL))

/* Its size is also its time, and every octet is its number. */
static uint64_t append(struct journal *journal, size_t size)
{
    static uint8_t octets[256 * 1024];
    memset(octets, (uint8_t)journal->next, size);
    return journal_append(journal, &(struct event){.time = size, .payload = {octets, size}});
}

static size_t check_all_held(const struct journal *journal)
{
    size_t held = 0;
    bool intact = true;
    for (uint64_t number = journal->first; number < journal->next; number++) {
        const struct event *event = journal_find(journal, number);
        struct bytes payload = event->payload;
        intact &= (size_t)event->time == payload.size;
        intact &= !payload.size || (payload.data[0] == (uint8_t)number &&
                                    payload.data[payload.size - 1] == (uint8_t)number);
        held += sizeof *event + payload.size;
    }
    ck_assert(intact);
    return held;
}

TEST_ROWS(the_ring_keeps_the_latest_events_intact, 4)
{
    static const size_t largest[] = {0, 200, 20000, 256 * 1024};
    JOURNAL(journal);
    struct random random;
    random_from_seed(&random, _i);
    for (size_t total = 0, checked = 0; total < 12 * JOURNAL_SIZE_MIN;) {
        size_t size = random_below(&random, largest[_i] + 1) >> random_below(&random, 8);
        append(&journal, size);
        total += sizeof(struct event) + size;
        if (total - checked < 50000)
            continue;
        checked = total;
        size_t held = check_all_held(&journal);
        ck_assert(journal.first == 1 || held > JOURNAL_SIZE_MIN * 0.9 - 2 * largest[_i]);
    }
    ck_assert_ptr_null(journal_find(&journal, journal.first - 1));
    ck_assert_ptr_null(journal_find(&journal, journal.next));
    journal_destroy(&journal);
}

TEST(a_reader_is_told_what_was_overwritten_but_not_what_was_cleared)
{
    JOURNAL(journal);
    while (journal.first < 11)
        append(&journal, 0);
    uint64_t after = 3;
    ck_assert_uint_eq(journal_catch_up(&journal, &after), 7);
    ck_assert_uint_eq(after, 10);
    ck_assert_uint_eq(journal_catch_up(&journal, &after), 0);

    uint64_t last = journal_last(&journal);
    journal_clear(&journal);
    ck_assert_ptr_null(journal_find(&journal, last));
    ck_assert_uint_eq(journal_catch_up(&journal, &after), 0);
    ck_assert_uint_eq(after, last);
    ck_assert_uint_eq(append(&journal, 5), last + 1);
    journal_destroy(&journal);
}

TEST(an_earlier_event_gets_its_imsi)
{
    JOURNAL(journal);
    uint64_t first = append(&journal, 3), second = append(&journal, 3);
    journal_identify(&journal, first, 42);
    journal_identify(&journal, second + 1, 43);
    ck_assert_uint_eq(journal_find(&journal, first)->imsi, 42);
    ck_assert_uint_eq(journal_find(&journal, second)->imsi, 0);
    journal_destroy(&journal);
}

struct sleeper {
    struct journal_waiter waiter;
    int wakes;
};

static void wake(struct journal_waiter *waiter)
{
    CONTAINER_OF(waiter, struct sleeper, waiter)->wakes++;
}

TEST(a_waiter_is_woken_once)
{
    JOURNAL(journal);
    struct sleeper sleeper = {.waiter.wake = wake};
    journal_wait(&journal, &sleeper.waiter);
    journal_wait(&journal, &sleeper.waiter);
    append(&journal, 0);
    append(&journal, 0);
    ck_assert_int_eq(sleeper.wakes, 1);
    journal_destroy(&journal);
}
