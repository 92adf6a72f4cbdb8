#include "lib/security/random.h"
#include "tests/unit/unit.h"

/* The expected octets are from OpenSSL's AES-CTR. */
TEST(a_seed_gives_a_known_stream_however_it_is_drawn)
{
    struct random whole, pieces;
    uint8_t stream[512], again[sizeof stream];
    random_from_seed(&whole, 42);
    random_bytes(&whole, stream, sizeof stream);
    assert_octets(((struct bytes){stream, 16}), "ac03768214f4871d16426418e1d556fe");
    assert_octets(((struct bytes){stream + 496, 16}), "b7ef73fc100caf61743fb7e8b2922f7a");

    random_from_seed(&pieces, 42);
    for (size_t at = 0; at < sizeof again; at += 7)
        random_bytes(&pieces, again + at, MIN(7, sizeof again - at));
    ck_assert_mem_eq(stream, again, sizeof stream);
}

TEST(system_seeds_and_forks_differ)
{
    struct random streams[4];
    uint64_t first[COUNT_OF(streams)];
    ck_assert(random_from_system(&streams[0], NULL) && random_from_system(&streams[1], NULL));
    random_fork(&streams[0], &streams[2]);
    random_fork(&streams[0], &streams[3]);
    for (size_t i = 0; i < COUNT_OF(streams); i++) {
        first[i] = random_u64(&streams[i]);
        for (size_t j = 0; j < i; j++)
            ck_assert_uint_ne(first[i], first[j]);
    }
}

TEST(draws_are_uniform)
{
    /* A plain remainder would put half of the draws in the lowest third of this range. */
    const uint64_t third = UINT64_C(1) << 62;
    struct random random;
    int low = 0, beyond = 0, lucky = 0;
    random_from_seed(&random, 1);
    for (int i = 0; i < 30000; i++) {
        uint64_t value = random_below(&random, 3 * third);
        low += value < third;
        beyond += value >= 3 * third;
        lucky += random_chance(&random, 0.1);
    }
    ck_assert(beyond == 0 && low > 9600 && low < 10400);
    ck_assert(lucky > 2750 && lucky < 3250);
}

TEST(certain_answers_draw_nothing)
{
    struct random random, untouched;
    random_from_seed(&random, 1);
    random_from_seed(&untouched, 1);
    ck_assert(random_chance(&random, 1) && !random_chance(&random, 0));
    ck_assert_uint_eq(random_below(&random, 0), 0);
    ck_assert_uint_eq(random_u32(&random), random_u32(&untouched));
}
