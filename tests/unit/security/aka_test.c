#include "lib/security/aka.h"
#include "tests/unit/security/support.h"

static const uint8_t challenge[RAND_SIZE] = {0xa3, 0xde, 0x0c, 0x6d};

static struct credentials credentials_of(enum aka_algorithm algorithm)
{
    static const struct tuak tuak = {{1, 2, 3}, {4, 5, 6}, TUAK_KEY_SIZE, RES_MAX, 2};
    return (struct credentials){algorithm, {1, 2, 3}, {4, 5, 6}, AMF_SEPARATION_BIT, &tuak};
}

static enum usim_result offer(struct usim *usim, const struct credentials *credentials,
                              uint64_t sqn, struct usim_answer *answer)
{
    struct aka_vector vector;
    aka_make_vector(credentials, challenge, sqn, &vector);
    return usim_authenticate(usim, credentials, challenge, vector.autn, answer);
}

TEST_ROWS(any_changed_bit_of_autn_is_a_mac_failure, 3)
{
    struct credentials credentials = credentials_of(_i);
    struct aka_vector vector;
    aka_make_vector(&credentials, challenge, 64, &vector);
    for (unsigned bit = 0; bit < 8 * AUTN_SIZE; bit++) {
        struct aka_vector changed = vector;
        struct usim usim = {32};
        struct usim_answer answer;
        changed.autn[bit / 8] ^= 0x80 >> bit % 8;
        ck_assert(usim_authenticate(&usim, &credentials, challenge, changed.autn, &answer) ==
                  USIM_MAC_FAILURE);
        ck_assert_uint_eq(usim.sqn_ms, 32);
        ck_assert_uint_eq(answer.res.size, 0);
        ck_assert(autn_is_for_eps(changed.autn) == (bit != 8 * SQN_SIZE));
    }
}

TEST_ROWS(a_usim_that_is_ahead_is_resynchronised, 2)
{
    struct credentials credentials = credentials_of(_i ? AKA_TUAK : AKA_MILENAGE);
    struct usim usim = {0x123456789a07};
    struct usim_answer answer;
    uint64_t sqn_ms = 0;
    ck_assert(offer(&usim, &credentials, 32, &answer) == USIM_SYNCH_FAILURE);

    ck_assert(!aka_check_auts(&credentials, challenge, (struct bytes){answer.auts, 13}, &sqn_ms));
    for (size_t i = 0; i < AUTS_SIZE; i++) {
        struct usim_answer changed = answer;
        changed.auts[i] ^= 1;
        ck_assert(!aka_check_auts(&credentials, challenge, BYTES_OF(changed.auts), &sqn_ms));
    }
    ck_assert_uint_eq(sqn_ms, 0);

    ck_assert(aka_check_auts(&credentials, challenge, BYTES_OF(answer.auts), &sqn_ms));
    ck_assert(offer(&usim, &credentials, sqn_next(sqn_ms), &answer) == USIM_OK);
    ck_assert_uint_eq(usim.sqn_ms, 0x123456789a27);
}

TEST(a_test_usim_takes_an_old_sqn)
{
    struct credentials credentials = credentials_of(AKA_XOR);
    struct usim usim = {4096};
    struct usim_answer answer;
    ck_assert(offer(&usim, &credentials, 0, &answer) == USIM_OK);
    ck_assert(offer(&usim, &credentials, 0, &answer) == USIM_OK);
    ck_assert_uint_eq(usim.sqn_ms, 0);
}

TEST(res_is_compared_on_at_least_four_leading_octets)
{
    const struct res xres = {8, {1, 2, 3, 4, 5, 6, 7, 8}};
    ck_assert(aka_res_matches(&xres, hex("0102030405060708")));
    ck_assert(aka_res_matches(&xres, hex("01020304")));
    ck_assert(!aka_res_matches(&xres, hex("010203")));
    ck_assert(!aka_res_matches(&xres, hex("0102030405060709")));
    ck_assert(!aka_res_matches(&xres, hex("010203040506070800")));
    ck_assert(!aka_res_matches(&xres, (struct bytes){0}));
}

TEST(aka_algorithms_have_names)
{
    enum aka_algorithm algorithm;
    ck_assert(aka_algorithm_parse("xor", &algorithm) && algorithm == AKA_XOR);
    ck_assert(!aka_algorithm_parse("comp128", &algorithm));
    ck_assert_str_eq(aka_algorithm_name(AKA_MILENAGE), "milenage");
}
