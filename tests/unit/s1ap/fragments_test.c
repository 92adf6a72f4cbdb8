/* Lengths of 16384 and more: X.691 11.9.3.8. */
#include "codec.h"
#include "lib/base/macros.h"
#include "s1ap/per.h"

static struct bytes pattern(size_t size)
{
    static uint8_t octets[S1AP_PDU_MAX];
    for (size_t i = 0; i < size; i++)
        octets[i] = i % 251;
    return (struct bytes){octets, size};
}

static const struct {
    size_t size;
    struct {
        const char *length;
        size_t size;
    } pieces[4];
} codings[] = {
    {127, {{"7f", 127}}},
    {128, {{"8080", 128}}},
    {16383, {{"bfff", 16383}}},
    {16384, {{"c1", 16384}, {"00", 0}}},
    {16385, {{"c1", 16384}, {"01", 1}}},
    {65535, {{"c3", 49152}, {"bfff", 16383}}},
    {65536, {{"c4", 65536}, {"00", 0}}},
    {147584, {{"c4", 65536}, {"c4", 65536}, {"c1", 16384}, {"8080", 128}}},
};

TEST_ROWS(lengths_are_cut_into_fragments, COUNT_OF(codings))
{
    static uint8_t buffer[S1AP_PDU_MAX], scratch[S1AP_PDU_MAX];
    struct bytes octets = pattern(codings[_i].size);
    struct per_writer out = {WRITER_ON(buffer), 0};
    per_put_counted(&out, octets);

    struct reader coded = reader_on(written(&out.octets)), plain = reader_on(octets);
    for (size_t i = 0; i < 4 && codings[_i].pieces[i].length; i++) {
        const char *length = codings[_i].pieces[i].length;
        size_t size = codings[_i].pieces[i].size;
        assert_octets(read_bytes(&coded, strlen(length) / 2), length);
        ck_assert(bytes_equal(read_bytes(&coded, size), read_bytes(&plain, size)));
    }
    ck_assert(coded.left == 0 && plain.left == 0);

    struct per_reader in = per_reader_on(written(&out.octets));
    struct arena arena = ARENA_ON(scratch);
    ck_assert(bytes_equal(per_get_counted(&in, &arena), octets));
    ck_assert(!in.fault && in.at == in.end);
}

static const size_t sizes[] = {16384, 32768, 65536, 250000};

/* Just below each size, one after another of the four nested lengths passes the boundary. */
TEST_ROWS(nested_open_types_are_fragmented, COUNT_OF(sizes))
{
    struct bytes whole = pattern(sizes[_i] + 2);
    for (size_t size = sizes[_i] - 50; size <= whole.size; size++) {
        struct s1ap_e_rab_to_modify e_rab = {5, .nas_pdu = {whole.data, size}};
        struct s1ap_pdu request = {S1AP_E_RAB_MODIFY_REQUEST,
                                   .e_rab_modify_request.e_rabs = {&e_rab, 1}};
        struct bytes octets = encode(&request);
        ck_assert_int_eq(decode(octets).status, S1AP_OK);
        ck_assert(bytes_equal(pdu.e_rab_modify_request.e_rabs.items->nas_pdu, e_rab.nas_pdu));
        octets.size--;
        ck_assert_int_eq(decode(octets).status, S1AP_TRANSFER_SYNTAX_ERROR);
    }
}

TEST(the_arena_holds_the_most_ies_that_fit_a_pdu)
{
    static struct s1ap_ie ies[65000];
    for (size_t i = 0; i < COUNT_OF(ies); i++)
        ies[i] = (struct s1ap_ie){.id = 999, .criticality = S1AP_NOTIFY};
    struct s1ap_pdu crowded = {S1AP_OVERLOAD_STOP, .ies = {ies, COUNT_OF(ies)}};
    struct s1ap_result result = decode(encode(&crowded));
    ck_assert_int_eq(result.status, S1AP_OK_BUT_NOTIFY);
    ck_assert_uint_eq(result.diagnostics.ies.count, 256);
    ck_assert_uint_eq(pdu.ies.count, COUNT_OF(ies));
}

TEST(what_is_too_large_is_refused)
{
    struct s1ap_pdu message = {S1AP_DOWNLINK_NAS_TRANSPORT,
                               .downlink_nas_transport.nas_pdu = pattern(S1AP_PDU_MAX)};
    ck_assert_int_eq(decode(encode(&message)).status, S1AP_TRANSFER_SYNTAX_ERROR);

    message.downlink_nas_transport.nas_pdu.size = 20000;
    uint8_t scratch[4096];
    struct arena arena = ARENA_ON(scratch);
    ck_assert_int_eq(s1ap_decode(encode(&message), &arena, &pdu).status,
                     S1AP_TRANSFER_SYNTAX_ERROR);
}
