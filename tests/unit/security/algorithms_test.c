#include "tests/unit/security/support.h"

enum { LONG_SIZE = 20000 };

static const uint8_t key[ALGORITHM_KEY_SIZE] = {1, 2, 3};
static const struct algorithm_input input = {key, 7, 0, DOWNLINK};

TEST(algorithms_have_names)
{
    ck_assert_str_eq(eea_name(7), "eea7");
    ck_assert_str_eq(eia_name(8), "unknown");
}

TEST(an_unassigned_algorithm_is_refused)
{
    uint8_t text[] = {1, 2};
    uint32_t mac;
    ck_assert(!eia_mac(5, &input, BYTES_OF(text), &mac));
    ck_assert(!eea_cipher(5, &input, BYTES_OF(text), text));
    assert_octets(BYTES_OF(text), "0000");
}

TEST_ROWS(each_length_is_ciphered_in_place_and_no_further, 3)
{
    enum eea eea = EEA1 + _i;
    static const uint8_t zeros[LONG_SIZE];
    uint8_t stream[sizeof zeros];
    ck_assert(eea_cipher(eea, &input, BYTES_OF(zeros), stream));
    ck_assert(memcmp(stream + sizeof stream - 8, zeros, 8) != 0);

    for (size_t size = 0; size < 200; size++) {
        uint8_t text[256] = {0};
        ck_assert(eea_cipher(eea, &input, (struct bytes){text, size}, text));
        ck_assert(memcmp(text, stream, size) == 0);
        ck_assert(memcmp(text + size, zeros, sizeof text - size) == 0);
    }
}

TEST_ROWS(the_last_octet_of_a_long_message_is_protected, 3)
{
    enum eia eia = EIA1 + _i;
    uint8_t message[LONG_SIZE] = {0};
    uint32_t before, after;
    ck_assert(eia_mac(eia, &input, BYTES_OF(message), &before));
    message[sizeof message - 1] = 1;
    ck_assert(eia_mac(eia, &input, BYTES_OF(message), &after));
    ck_assert_uint_ne(before, after);
}

static uint32_t word_at_bit(const uint8_t *stream, size_t bit)
{
    struct reader in = reader_on((struct bytes){stream + bit / 8, 5});
    return (uint32_t)(read_uint(&in, 5) >> (8 - bit % 8));
}

/*
 * No published set is empty, or longer than libipsec-mb takes. For the uplink EEA3 and EIA3 have
 * the same key stream, so the MAC can be worked out from its definition.
 */
TEST(eia3_follows_its_definition_at_lengths_that_the_library_refuses)
{
    static const size_t sizes[] = {0, 8189, 8190, 8191, 8192, LONG_SIZE};
    static uint8_t stream[LONG_SIZE + 16], message[LONG_SIZE];
    const struct algorithm_input uplink = {key, 7, 21, UPLINK};
    ck_assert(eea_cipher(EEA3, &uplink, BYTES_OF(stream), stream));
    ck_assert(eea_cipher(EEA2, &uplink, BYTES_OF(message), message));
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        size_t bits = sizes[i] * 8;
        uint32_t expected = word_at_bit(stream, bits), mac;
        expected ^= word_at_bit(stream, (bits + 63) / 32 * 32);
        for (size_t bit = 0; bit < bits; bit++)
            if (message[bit / 8] & 0x80 >> bit % 8)
                expected ^= word_at_bit(stream, bit);
        ck_assert(eia_mac(EIA3, &uplink, (struct bytes){message, sizes[i]}, &mac));
        ck_assert_uint_eq(mac, expected);
    }
}
