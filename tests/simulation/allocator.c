#include "tests/simulation/allocator.h"

#include <jansson.h>

#include "tests/simulation/world.h"

static struct dice dice;
static unsigned present_odds;
static bool last_failed;
static uint64_t failed;
static int64_t live;

void allocations_fail(unsigned odds, uint64_t seed)
{
    present_odds = odds;
    dice.state = seed;
    last_failed = false;
}

uint64_t allocations_failed(void)
{
    return failed;
}

int64_t allocations_live(void)
{
    return live;
}

static bool fails(void)
{
    if (!present_odds || allocations_spared)
        return false;
    last_failed = one_in(&dice, last_failed ? 2 : present_odds);
    failed += last_failed;
    return last_failed;
}

static void *counted(void *block)
{
    live += block != NULL;
    return block;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
#define WRAP(type, name, ...)                                                                      \
    type __real_##name(__VA_ARGS__);                                                               \
    type __wrap_##name(__VA_ARGS__);                                                               \
    type __wrap_##name(__VA_ARGS__)

WRAP(void *, malloc, size_t size)
{
    return fails() ? NULL : counted(__real_malloc(size));
}

WRAP(void *, calloc, size_t count, size_t size)
{
    return fails() ? NULL : counted(__real_calloc(count, size));
}

WRAP(void *, realloc, void *block, size_t size)
{
    void *moved = fails() ? NULL : __real_realloc(block, size);
    return block ? moved : counted(moved);
}

WRAP(char *, strdup, const char *text)
{
    return fails() ? NULL : counted(__real_strdup(text));
}

WRAP(void, free, void *block)
{
    live -= block != NULL;
    __real_free(block);
}

/* Pools and indexes seldom need memory in a small world, but in a large one any call may. */
WRAP(void *, pool_take, struct pool *pool)
{
    return fails() ? NULL : __real_pool_take(pool);
}

WRAP(bool, index_set, struct index *index, uint64_t key, uint64_t value)
{
    return !(present_odds && !index_get(index, key) && fails()) &&
           __real_index_set(index, key, value);
}

/* Jansson's lexer goes on when its buffer cannot grow, so parsing fails as a whole or not at all.
 */
WRAP(json_t *, json_loadb, const char *text, size_t size, size_t flags, json_error_t *error)
{
    if (fails()) {
        if (error)
            *error = (json_error_t){.text[JSON_ERROR_TEXT_LENGTH - 1] = json_error_out_of_memory};
        return NULL;
    }
    allocations_spared++;
    json_t *json = __real_json_loadb(text, size, flags, error);
    allocations_spared--;
    return json;
}
/* NOLINTEND(bugprone-reserved-identifier) */
