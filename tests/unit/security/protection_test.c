#include "lib/security/random.h"
#include "nas/protection.h"
#include "tests/unit/security/support.h"

static const char message[] = "074300035200c2"; /* ATTACH COMPLETE */

static struct nas_security context_at(uint32_t count)
{
    struct nas_security security = {.ksi = 3, .count = {count, count}};
    COPY_HEX(security.kasme, "ed1c535d836306b46deeea9ef1c3ddfbde0d4896bb1875746a1db1818ccdd1d0");
    nas_security_select(&security, EEA2, EIA2);
    return security;
}

static struct bytes send_up(struct nas_security *ue, enum nas_header header, const char *plain)
{
    uint8_t buffer[64];
    struct writer out = WRITER_ON(buffer);
    ck_assert(header == NAS_SERVICE_REQUEST_HEADER
                  ? nas_protect_service_request(ue, &out)
                  : nas_protect(ue, UPLINK, header, hex(plain), &out));
    return hex(hex_of(written(&out)));
}

static struct nas_unprotected receive(struct nas_security *mme, struct bytes pdu)
{
    static uint8_t buffer[64];
    struct writer out = WRITER_ON(buffer);
    struct nas_envelope envelope;
    if (!nas_split(pdu, &envelope))
        return (struct nas_unprotected){.verdict = NAS_UNREADABLE};
    return nas_unprotect(mme, UPLINK, &envelope, &out);
}

static const enum nas_header headers[] = {
    NAS_INTEGRITY, NAS_CIPHERED, NAS_INTEGRITY_NEW, NAS_CIPHERED_NEW, NAS_SERVICE_REQUEST_HEADER,
};

TEST_ROWS(each_count_is_accepted_once_across_gaps, COUNT_OF(headers))
{
    bool is_short = headers[_i] == NAS_SERVICE_REQUEST_HEADER;
    struct nas_security ue = context_at(0), mme = ue;
    for (uint32_t lost = 0; lost < (is_short ? 32 : 256); lost++) {
        uint32_t count = ue.count[UPLINK] += lost;
        struct bytes pdu = send_up(&ue, headers[_i], message);
        for (int copy = 0; copy < 2; copy++) {
            struct nas_unprotected result = receive(&mme, pdu);
            ck_assert_int_eq(result.verdict, copy == 0 ? NAS_VERIFIED : NAS_REPLAYED);
            ck_assert_uint_eq(result.count, count);
            ck_assert_uint_eq(mme.count[UPLINK], count + 1);
            ck_assert(bytes_equal(result.plain, is_short ? pdu : hex(message)));
        }
    }
    ck_assert_uint_eq(mme.count[DOWNLINK], 0);
}

TEST_ROWS(a_changed_bit_is_refused_and_moves_nothing, COUNT_OF(headers))
{
    struct nas_security ue = context_at(300), mme = ue;
    struct bytes pdu = send_up(&ue, headers[_i], message);
    for (size_t bit = 8; bit < 8 * pdu.size; bit++) {
        uint8_t changed[64];
        memcpy(changed, pdu.data, pdu.size);
        changed[bit / 8] ^= 1 << bit % 8;
        ck_assert_int_eq(receive(&mme, (struct bytes){changed, pdu.size}).verdict, NAS_BAD_MAC);
    }
    ck_assert_uint_eq(mme.count[UPLINK], 300);
}

TEST(a_plain_or_reflected_message_is_not_verified)
{
    struct nas_security mme = context_at(0);
    uint8_t buffer[64];
    struct writer out = WRITER_ON(buffer);
    ck_assert(nas_protect(&mme, DOWNLINK, NAS_CIPHERED, hex(message), &out));
    ck_assert_int_eq(receive(&mme, written(&out)).verdict, NAS_BAD_MAC);
    ck_assert_int_eq(receive(&mme, send_up(NULL, NAS_PLAIN, message)).verdict, NAS_BAD_MAC);
}

/* The expected octets are from OpenSSL's AES-CTR and CMAC. */
static const struct {
    const char *plain, *protected;
} control_plane_requests[] = {
    {"074d00 780008 5200eb0003010203 57022000 d1",
     "5768a9e46e05074d007800081d47e6e280b1866b57022000d1"},
    {"074d00 6703 090104", "571eba858105074d006703464609"},
};

TEST_ROWS(only_the_value_of_a_container_is_partly_ciphered, COUNT_OF(control_plane_requests))
{
    struct nas_security ue = context_at(5), mme = ue;
    struct bytes pdu = send_up(&ue, NAS_PARTLY_CIPHERED, control_plane_requests[_i].plain);
    assert_octets(pdu, control_plane_requests[_i].protected);
    struct nas_unprotected result = receive(&mme, pdu);
    ck_assert_int_eq(result.verdict, NAS_VERIFIED);
    assert_octets(result.plain, control_plane_requests[_i].plain);
}

TEST(a_count_is_never_used_twice)
{
    struct nas_security first = context_at(0), ue = context_at(NAS_COUNT_MAX), mme = ue;
    ck_assert(!nas_count_is_near_wrap(&first) && nas_count_is_near_wrap(&ue));
    ck_assert_int_eq(receive(&mme, send_up(&ue, NAS_CIPHERED, message)).verdict, NAS_VERIFIED);
    ck_assert_int_eq(receive(&mme, send_up(&first, NAS_CIPHERED, message)).verdict, NAS_BAD_MAC);

    uint8_t buffer[64];
    struct writer out = WRITER_ON(buffer);
    ck_assert(!nas_protect(&ue, UPLINK, NAS_CIPHERED, hex(message), &out));
}

TEST(eia0_wraps_around_and_has_no_replay_protection)
{
    struct nas_security ue = context_at(NAS_COUNT_MAX);
    nas_security_select(&ue, EEA0, EIA0);
    struct nas_security mme = ue;
    ck_assert(!nas_count_is_near_wrap(&ue));
    struct bytes pdu = send_up(&ue, NAS_CIPHERED, "0746");
    assert_octets(pdu, "27 00000000 ff 0746");
    ck_assert_int_eq(receive(&mme, pdu).verdict, NAS_VERIFIED);
    ck_assert(ue.count[UPLINK] == 0 && mme.count[UPLINK] == 0);
    ck_assert_int_eq(receive(&mme, pdu).verdict, NAS_VERIFIED);
}

TEST(a_lack_of_room_moves_no_count)
{
    struct nas_security ue = context_at(0), mme = ue;
    uint8_t buffer[64];
    for (size_t room = 0; room < NAS_SECURITY_HEADER_SIZE + hex(message).size; room++) {
        struct writer out = writer_on(buffer, room);
        ck_assert(!nas_protect(&ue, UPLINK, NAS_CIPHERED, hex(message), &out));
        ck_assert(out.failed && out.size == 0 && ue.count[UPLINK] == 0);
    }

    struct nas_envelope envelope;
    ck_assert(nas_split(send_up(&ue, NAS_CIPHERED, message), &envelope));
    struct writer small = writer_on(buffer, envelope.payload.size - 1);
    ck_assert_int_eq(nas_unprotect(&mme, UPLINK, &envelope, &small).verdict, NAS_UNREADABLE);
    ck_assert_uint_eq(mme.count[UPLINK], 0);
}

TEST(headers_are_split_without_keys)
{
    struct nas_envelope envelope;
    ck_assert(nas_split(hex("37 818d6b42 09 075d"), &envelope));
    ck_assert(envelope.header == NAS_INTEGRITY_NEW && envelope.mac == 0x818d6b42);
    ck_assert_uint_eq(envelope.sequence, 9);
    assert_octets(envelope.payload, "075d");

    ck_assert(nas_split(hex("d7 62 472c"), &envelope));
    ck_assert(envelope.header == NAS_SERVICE_REQUEST_HEADER && envelope.mac == 0x472c);
    ck_assert(envelope.ksi == 3 && envelope.sequence == 2);

    ck_assert(nas_split(hex("5200c2"), &envelope) && envelope.header == NAS_PLAIN);

    static const char *const bad[] = {"", "07", "c70247", "27818d6b420907", "67818d6b4209075d"};
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        ck_assert_msg(!nas_split(hex(bad[i]), &envelope), "split %s", bad[i]);
}

TEST(malformed_containers_survive_partial_ciphering)
{
    static const uint8_t likely[] = {0x78, 0x67, 0x57, 0xd1, 0, 0, 1, 2, 5, 0xff};
    struct nas_security ue = context_at(0), mme = ue;
    struct random random;
    random_from_seed(&random, 1);
    for (int round = 0; round < 2000; round++) {
        uint8_t octets[24] = {0x07, 0x4d};
        struct bytes plain = {octets, 2 + random_below(&random, sizeof octets - 1)};
        for (size_t i = 2; i < plain.size; i++)
            octets[i] = likely[random_below(&random, sizeof likely)];
        struct nas_unprotected result =
            receive(&mme, send_up(&ue, NAS_PARTLY_CIPHERED, hex_of(plain)));
        ck_assert(result.verdict == NAS_VERIFIED && bytes_equal(result.plain, plain));
    }
}
