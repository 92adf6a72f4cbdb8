#include "tests/unit/security/support.h"

static const uint8_t key[ALGORITHM_KEY_SIZE] = {1, 2, 3};
static const struct algorithm_input input = {key, 7, 0, DOWNLINK};

TEST(algorithms_have_names)
{
    ck_assert_str_eq(eea_name(7), "eea7");
    ck_assert_str_eq(eia_name(8), "unknown");
}

TEST(an_unassigned_algorithm_is_refused)
{
    struct error error;
    uint8_t text[] = {1, 2};
    uint32_t mac;
    ck_assert(!eia_available(5, &error));
    ck_assert_str_eq(error.text, "eia5 is not supported: use eia0 to eia3");
    ck_assert(!eia_mac(5, &input, BYTES_OF(text), &mac));
    ck_assert(!eea_cipher(5, &input, BYTES_OF(text), text));
    assert_octets(BYTES_OF(text), "0000");
}

TEST(a_length_that_zuc_refuses_leaves_no_plain_text)
{
    static const uint8_t zeros[ZUC_OCTETS_MAX + 1];
    uint8_t text[sizeof zeros];
    uint32_t mac = 1;
    memset(text, 0x55, sizeof text);
    ck_assert(!eia_mac(EIA3, &input, BYTES_OF(text), &mac) && mac == 0);
    ck_assert(!eea_cipher(EEA3, &input, BYTES_OF(text), text));
    ck_assert(bytes_equal(BYTES_OF(text), BYTES_OF(zeros)));
    ck_assert(!eia_mac(EIA1, &input, (struct bytes){0}, &mac));
    ck_assert(!eia_mac(EIA3, &input, (struct bytes){0}, &mac));
}

TEST_ROWS(each_length_is_ciphered_in_place_and_no_further, 3)
{
    enum eea eea = EEA1 + _i;
    if (!build_has(eea, EIA0))
        return;
    static const uint8_t zeros[ZUC_OCTETS_MAX];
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

TEST_ROWS(the_last_octet_of_the_longest_message_is_protected, 3)
{
    enum eia eia = EIA1 + _i;
    if (!build_has(EEA0, eia))
        return;
    uint8_t message[ZUC_OCTETS_MAX] = {0};
    uint32_t before, after;
    ck_assert(eia_mac(eia, &input, BYTES_OF(message), &before));
    message[sizeof message - 1] = 1;
    ck_assert(eia_mac(eia, &input, BYTES_OF(message), &after));
    ck_assert_uint_ne(before, after);
}
