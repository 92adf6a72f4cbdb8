/* libipsec-mb and the portable SNOW 3G and ZUC give the same results. */
#include "lib/security/family.h"
#include "lib/security/random.h"
#include "tests/unit/security/support.h"

enum { LIBRARY_ZUC_MAX = 8188, TEXT_MAX = 70000, ROUNDS = 1500, MISALIGNMENT_MAX = 15 };

static const struct row {
    unsigned identifier;
    const struct family *portable;
} rows[] = {{1, &snow3g_family}, {3, &zuc_family}};

static bool library_can_run(void)
{
#ifdef HAVE_IPSEC_MB
    return __builtin_cpu_supports("aes") && __builtin_cpu_supports("pclmul") &&
           __builtin_cpu_supports("sse4.2");
#else
    return false;
#endif
}

TEST_ROWS(the_library_is_used_exactly_where_it_can_run, COUNT_OF(rows))
{
    const struct family *portable = rows[_i].portable;
    ck_assert((ipsec_mb_accelerate(portable, 1) != portable) == library_can_run());
    ck_assert((ipsec_mb_accelerate(portable, LIBRARY_ZUC_MAX) != portable) == library_can_run());
    ck_assert(ipsec_mb_accelerate(portable, 0) == portable);
}

/* Every short size, then those around the library's limit, then random ones on both sides of it. */
static size_t size_for(size_t round, struct random *random)
{
    if (round < 300)
        return round;
    if (round < 320)
        return LIBRARY_ZUC_MAX + round - 310;
    return random_below(random, round % 100 ? 1000 : TEXT_MAX);
}

TEST_ROWS(both_paths_agree_on_random_input, COUNT_OF(rows))
{
    static uint8_t buffer[TEXT_MAX + MISALIGNMENT_MAX], expected[TEXT_MAX];
    const struct row *row = &rows[_i];
    struct random random;
    random_from_seed(&random, row->identifier);
    for (size_t round = 0; round < ROUNDS; round++) {
        uint8_t key[ALGORITHM_KEY_SIZE];
        random_bytes(&random, key, sizeof key);
        struct algorithm_input input = {.key = key, .count = random_u32(&random)};
        input.bearer = random_below(&random, 32);
        input.direction = random_below(&random, 2);
        uint8_t *octets = buffer + random_below(&random, MISALIGNMENT_MAX + 1);
        struct bytes text = {octets, size_for(round, &random)};
        random_bytes(&random, octets, text.size);

        uint32_t mac;
        ck_assert(eia_mac(row->identifier, &input, text, &mac));
        ck_assert_msg(mac == row->portable->mac(&input, text), "MAC of %zu octets", text.size);
        row->portable->cipher(&input, text, expected);
        ck_assert(eea_cipher(row->identifier, &input, text, octets));
        ck_assert_msg(memcmp(octets, expected, text.size) == 0, "cipher of %zu octets", text.size);
    }
}
