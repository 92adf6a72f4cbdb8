#include <stdlib.h>

#include "lib/base/index.h"
#include "lib/base/pool.h"
#include "lib/base/timer.h"
#include "tests/unit/unit.h"

TEST(index_agrees_with_an_array)
{
    enum { KEYS = 5000 };
    static uint64_t model[KEYS];
    struct index index = {0};
    unsigned seed = 1;
    for (uint64_t step = 1; step < 200000; step++) {
        uint64_t key = rand_r(&seed) % KEYS;
        if (index_get(&index, key) != model[key])
            ck_abort_msg("key %d differs at step %d", (int)key, (int)step);
        model[key] = rand_r(&seed) % 2 ? step : 0;
        if (model[key])
            index_set(&index, key, step);
        else
            index_remove(&index, key);
    }
    size_t count = 0;
    for (size_t key = 0; key < KEYS; key++)
        count += model[key] != 0;
    ck_assert_uint_eq(index.count, count);
    index_destroy(&index);
}

TEST(a_handle_goes_stale_with_its_object)
{
    struct pool pool;
    pool_init(&pool, sizeof(int));
    int *first = pool_take(&pool);
    handle stale = pool_handle(first);
    ck_assert_ptr_eq(pool_find(&pool, stale), first);
    *first = 7;
    pool_give(&pool, first);
    ck_assert_ptr_null(pool_find(&pool, stale));
    int *second = pool_take(&pool);
    ck_assert_ptr_eq(second, first);
    ck_assert_int_eq(*second, 0);
    ck_assert_ptr_null(pool_find(&pool, stale));
    ck_assert_ptr_null(pool_find(&pool, 0));
    pool_destroy(&pool);
}

TEST(a_pool_can_be_emptied_while_it_is_walked)
{
    struct pool pool;
    pool_init(&pool, 24);
    for (int i = 0; i < 1000; i++)
        pool_take(&pool);
    int seen = 0;
    POOL_EACH(char, item, &pool) {
        pool_give(&pool, item);
        seen++;
    }
    ck_assert_int_eq(seen, 1000);
    ck_assert_uint_eq(pool.count, 0);
    pool_destroy(&pool);
}

struct alarm {
    struct timer timer;
    usec due;
    int restarts;
};
static struct wheel wheel;
static int fired;
static usec last_fired;

static void ring(void *context UNUSED, struct timer *timer)
{
    struct alarm *alarm = CONTAINER_OF(timer, struct alarm, timer);
    if (wheel.now != alarm->due || wheel.now < last_fired)
        ck_abort_msg("due at %ld, fired at %ld", (long)alarm->due, (long)wheel.now);
    last_fired = wheel.now;
    fired++;
    if (alarm->restarts-- > 0) {
        alarm->due += SECONDS(8);
        timer_start(&wheel, timer, SECONDS(8), ring);
    }
}

TEST(timers_fire_on_time_and_in_order_across_any_jump)
{
    static struct alarm alarms[3000];
    unsigned seed = 2;
    wheel_init(&wheel, SECONDS(12345), NULL);
    for (size_t i = 0; i < COUNT_OF(alarms); i++) {
        usec duration = MILLISECONDS(1 + (rand_r(&seed) >> rand_r(&seed) % 31));
        alarms[i] = (struct alarm){.due = wheel.now + duration, .restarts = 1};
        timer_start(&wheel, &alarms[i].timer, duration, ring);
    }
    for (size_t i = 0; i < COUNT_OF(alarms); i += 3)
        timer_stop(&alarms[i].timer);
    for (usec jump = 1; wheel_next(&wheel) != NEVER; jump += jump / 4 + 1)
        wheel_advance(&wheel, wheel.now + jump);
    ck_assert_int_eq(fired, 4000);
}
