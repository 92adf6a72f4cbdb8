#include "lib/base/index.h"
#include "lib/base/pool.h"
#include "tests/unit/unit.h"

TEST(a_large_pool_keeps_every_object_apart)
{
    enum { COUNT = 40000 };
    struct pool pool;
    pool_init(&pool, sizeof(uint32_t[5]));
    for (uint32_t i = 0; i < COUNT; i++) {
        uint32_t *object = pool_take(&pool);
        object[0] = object[4] = i;
    }
    uint32_t intact = 0;
    POOL_EACH(uint32_t, object, &pool)
        intact += object[0] == intact && object[4] == intact &&
                  pool_find(&pool, pool_handle(object)) == object;
    ck_assert_uint_eq(intact, COUNT);
    pool_destroy(&pool);
}

TEST(a_large_index_keeps_every_key)
{
    enum { COUNT = 300000 };
    static struct index index;
    uint64_t found = 0;
    for (uint64_t key = 1; key <= COUNT; key++)
        index_set(&index, key, key);
    for (uint64_t key = 1; key <= COUNT; key++)
        found += index_get(&index, key) == key;
    ck_assert_uint_eq(found, COUNT);
    index_destroy(&index);
}
