/*
 * The test sets of vectors.json, each with the document that it comes from. 3GPP publishes none for
 * XOR, key derivation or whole NAS messages: those were computed by other implementations.
 */
#include <jansson.h>
#include <stdlib.h>

#include "lib/security/family.h"
#include "lib/security/tuak.h"
#include "nas/protection.h"
#include "tests/unit/security/support.h"

enum { MESSAGE_MAX = 4096 };

static const char *text(const json_t *set, const char *key)
{
    const char *value = json_string_value(json_object_get(set, key));
    ck_assert_msg(value, "a set has no %s", key);
    return value;
}

static struct bytes octets(const json_t *set, const char *key)
{
    return hex(text(set, key));
}

static uint64_t hex_number(const json_t *set, const char *key)
{
    return strtoull(text(set, key), NULL, 16);
}

static unsigned number(const json_t *set, const char *key)
{
    ck_assert(json_is_integer(json_object_get(set, key)));
    return json_integer_value(json_object_get(set, key));
}

#define assert_field(actual, set, key) assert_octets(actual, text(set, key))

/* Both ends of AKA. `tokens` holds AUTN and AUTS, and the rest are the names of fields. */
static void check_aka(const struct credentials *credentials, const json_t *set,
                      const json_t *tokens, const char *res, const char *ck, const char *ik)
{
    uint64_t sqn = hex_number(set, "sqn");
    struct aka_vector vector;
    aka_make_vector(credentials, octets(set, "rand").data, sqn, &vector);
    assert_field(BYTES_OF(vector.rand), set, "rand");
    assert_field(BYTES_OF(vector.autn), tokens, "autn");
    assert_field(res_bytes(&vector.xres), set, res);
    assert_field(BYTES_OF(vector.ck), set, ck);
    assert_field(BYTES_OF(vector.ik), set, ik);

    struct usim usim = {0};
    struct usim_answer answer;
    struct credentials resynchronising = *credentials;
    if (credentials->algorithm == AKA_XOR)
        resynchronising.amf = AMF_RESYNCHRONISE;
    if (credentials->algorithm != AKA_XOR || credentials->amf != AMF_RESYNCHRONISE) {
        ck_assert(usim_authenticate(&usim, credentials, vector.rand, vector.autn, &answer) ==
                  USIM_OK);
        assert_field(res_bytes(&answer.res), set, res);
        assert_field(BYTES_OF(answer.ck), set, ck);
        assert_field(BYTES_OF(answer.ik), set, ik);
    }

    aka_make_vector(&resynchronising, vector.rand, sqn, &vector);
    ck_assert(usim_authenticate(&usim, credentials, vector.rand, vector.autn, &answer) ==
              USIM_SYNCH_FAILURE);
    assert_field(BYTES_OF(answer.auts), tokens, "auts_for_sqn_ms_equal_sqn");
    uint64_t sqn_ms = UINT64_MAX;
    ck_assert(aka_check_auts(credentials, vector.rand, BYTES_OF(answer.auts), &sqn_ms));
    ck_assert_uint_eq(sqn_ms, sqn);
}

static void check_milenage(const json_t *set, unsigned algorithm)
{
    struct credentials credentials = {.algorithm = algorithm, .amf = hex_number(set, "amf")};
    COPY_HEX(credentials.k, text(set, "k"));
    COPY_HEX(credentials.opc, text(set, "op"));
    aka_opc(credentials.k, credentials.opc, credentials.opc);
    assert_field(BYTES_OF(credentials.opc), set, "opc");
    check_aka(&credentials, set, json_object_get(set, "computed"), "f2_res", "f3_ck", "f4_ik");
}

static void check_xor(const json_t *set, unsigned algorithm)
{
    struct credentials credentials = {.algorithm = algorithm, .amf = hex_number(set, "amf")};
    COPY_HEX(credentials.k, text(set, "k"));
    check_aka(&credentials, set, set, "xres", "ck", "ik");
}

static struct tuak tuak_of(const json_t *set)
{
    struct tuak tuak = {.k_size = octets(set, "k").size,
                        .res_size = octets(set, "f2_res").size,
                        .iterations = number(set, "keccak_iterations")};
    memcpy(tuak.k, octets(set, "k").data, tuak.k_size);
    tuak_derive_topc(&tuak, octets(set, "top").data);
    return tuak;
}

#define assert_start(array, set, key)                                                              \
    assert_field(((struct bytes){array, octets(set, key).size}), set, key)

static void check_tuak(const json_t *set, unsigned algorithm UNUSED)
{
    struct tuak tuak = tuak_of(set);
    const uint8_t *rand = octets(set, "rand").data;
    uint8_t sqn_and_amf[SQN_SIZE + 2], out[TUAK_KEY_SIZE];
    memcpy(mempcpy(sqn_and_amf, octets(set, "sqn").data, SQN_SIZE), octets(set, "amf").data, 2);
    assert_start(tuak.topc, set, "topc");
    tuak_f1(&tuak, false, rand, sqn_and_amf, out, octets(set, "f1_mac_a").size);
    assert_start(out, set, "f1_mac_a");
    tuak_f1(&tuak, true, rand, sqn_and_amf, out, octets(set, "f1star_mac_s").size);
    assert_start(out, set, "f1star_mac_s");
    tuak_f5_star(&tuak, rand, out);
    assert_start(out, set, "f5star_ak");

    struct tuak_results results;
    tuak_f2345(&tuak, rand, octets(set, "f3_ck").size, octets(set, "f4_ik").size, &results);
    assert_start(results.res, set, "f2_res");
    assert_start(results.ck, set, "f3_ck");
    assert_start(results.ik, set, "f4_ik");
    assert_start(results.ak, set, "f5_ak");
}

static void check_kasme(const json_t *set, const char *plmn_text)
{
    struct plmn plmn;
    uint8_t kasme[KASME_SIZE];
    ck_assert(plmn_parse(plmn_text, &plmn));
    derive_kasme(octets(set, "ck").data, octets(set, "ik").data, plmn,
                 octets(set, "sqn_xor_ak").data, kasme);
    assert_field(BYTES_OF(kasme), set, "kasme");
}

static void check_kdf(const json_t *set, unsigned algorithm UNUSED)
{
    check_kasme(set, text(set, "plmn"));
    const uint8_t *kasme = octets(set, "kasme").data;

    for (unsigned i = 0; i < EEA_COUNT; i++) {
        uint8_t knas_enc[ALGORITHM_KEY_SIZE], knas_int[ALGORITHM_KEY_SIZE];
        enum eia eia = i % 3 + 1;
        derive_nas_keys(kasme, i, eia, knas_enc, knas_int);
        assert_field(BYTES_OF(knas_enc), json_object_get(set, "knas_enc"), eea_name(i));
        assert_field(BYTES_OF(knas_int), json_object_get(set, "knas_int"), eia_name(eia));
    }

    uint8_t key[KENB_SIZE];
    static const char *const counts[] = {"00abcdef", "00000100", "00000001", "00000000"};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        derive_kenb(kasme, strtoul(counts[i], NULL, 16), key);
        assert_field(BYTES_OF(key), json_object_get(set, "kenb_by_ul_count"), counts[i]);
    }
    for (char ncc[] = "1"; ncc[0] <= '3'; ncc[0]++) {
        derive_nh(kasme, key, key);
        assert_field(BYTES_OF(key), json_object_get(set, "nh_by_ncc_from_ul_count_0"), ncc);
    }
}

static void check_others_kdf(const json_t *set, unsigned algorithm UNUSED)
{
    const uint8_t *kasme = octets(set, "kasme").data;
    uint8_t key[KENB_SIZE], knas_enc[ALGORITHM_KEY_SIZE], knas_int[ALGORITHM_KEY_SIZE];
    if (json_object_get(set, "kenb")) {
        derive_kenb(kasme, hex_number(set, "ul_count"), key);
        assert_field(BYTES_OF(key), set, "kenb");
        return;
    }
    check_kasme(set, "001-01");
    derive_nas_keys(kasme, EEA0, EIA1, knas_enc, knas_int);
    assert_field(BYTES_OF(knas_enc), set, "knas_enc_eea0");
    assert_field(BYTES_OF(knas_int), set, "knas_int_eia1");
    derive_nh(kasme, octets(set, "nh_sync_input").data, key);
    assert_field(BYTES_OF(key), set, "nh");
}

static struct algorithm_input input_of(const json_t *set)
{
    return (struct algorithm_input){octets(set, "key").data, hex_number(set, "count"),
                                    number(set, "bearer"), number(set, "direction")};
}

/* The public calls take the fast path where there is one, so the portable code is called too. */
static const struct family *const portable[] = {NULL, &snow3g_family, &aes_family, &zuc_family};

static void check_eea(const json_t *set, unsigned eea)
{
    struct algorithm_input input = input_of(set);
    struct bytes plain = octets(set, "plaintext");
    uint8_t out[MESSAGE_MAX], portable_out[MESSAGE_MAX];
    ck_assert(plain.size > 0 && plain.size <= sizeof out);
    ck_assert(eea_cipher(eea, &input, plain, out));
    portable[eea]->cipher(&input, plain, portable_out);
    ck_assert_mem_eq(out, portable_out, plain.size);
    out[plain.size - 1] &= 0xff << -number(set, "length_bits") % 8;
    assert_field(((struct bytes){out, plain.size}), set, "ciphertext");
}

static uint32_t mac_of(enum eia eia, const json_t *set, const uint8_t *message, size_t size)
{
    struct algorithm_input input = input_of(set);
    uint32_t mac;
    ck_assert(eia_mac(eia, &input, (struct bytes){message, size}, &mac));
    ck_assert_uint_eq(mac, portable[eia]->mac(&input, (struct bytes){message, size}));
    return mac;
}

/*
 * No published EIA3 set is of whole octets. But its MAC is the XOR of one key stream word for each
 * 1 bit, one for the position after the message, and a mask. So a 1 bit after the message stands in
 * for that position, and two longer messages give the word that the padded length adds.
 */
static uint32_t eia3_of_bits(const json_t *set, struct bytes message, unsigned bits)
{
    uint8_t padded[MESSAGE_MAX] = {0};
    ck_assert(message.size < sizeof padded);
    memcpy(padded, message.data, message.size);
    padded[bits / 8] |= 0x80 >> bits % 8;
    uint32_t mac = mac_of(EIA3, set, padded, message.size);
    mac ^= mac_of(EIA3, set, padded, message.size + 1);
    padded[message.size] = 0x80;
    return mac ^ mac_of(EIA3, set, padded, message.size + 1);
}

/* EIA1 and EIA2 sets that end inside an octet do not apply: no NAS message does. */
static void check_eia(const json_t *set, unsigned eia)
{
    struct bytes message = octets(set, "message");
    unsigned bits = number(set, "length_bits");
    if (bits % 8 == 0)
        ck_assert_uint_eq(mac_of(eia, set, message.data, message.size), hex_number(set, "mac"));
    else if (eia == EIA3)
        ck_assert_uint_eq(eia3_of_bits(set, message, bits), hex_number(set, "mac"));
}

static void check_nas(const json_t *set, unsigned algorithm UNUSED)
{
    struct nas_security sender = {.eea = number(set, "eea"), .eia = number(set, "eia")};
    enum direction direction = number(set, "direction");
    COPY_HEX(sender.knas_enc, text(set, "knas_enc"));
    COPY_HEX(sender.knas_int, text(set, "knas_int"));
    sender.count[direction] = hex_number(set, "count");
    struct nas_security receiver = sender;

    uint8_t buffer[MESSAGE_MAX];
    struct writer out = WRITER_ON(buffer);
    ck_assert(nas_protect(&sender, direction, NAS_CIPHERED, octets(set, "plain"), &out));
    assert_field(written(&out), set, "protected");

    struct nas_envelope envelope;
    ck_assert(nas_split(octets(set, "protected"), &envelope));
    struct nas_unprotected result = nas_unprotect(&receiver, direction, &envelope, &out);
    ck_assert_int_eq(result.verdict, NAS_VERIFIED);
    assert_field(result.plain, set, "plain");
}

static const struct kind {
    const char *name;
    void (*check)(const json_t *set, unsigned algorithm);
    unsigned algorithm;
} kinds[] = {
    {"milenage", check_milenage, AKA_MILENAGE},
    {"xor", check_xor, AKA_XOR},
    {"kdf", check_kdf, 0},
    {"kdf_third_party", check_others_kdf, 0},
    {"eea1", check_eea, EEA1},
    {"eea2", check_eea, EEA2},
    {"eea3", check_eea, EEA3},
    {"eia1", check_eia, EIA1},
    {"eia2", check_eia, EIA2},
    {"eia3", check_eia, EIA3},
    {"nas_protected", check_nas, 0},
};

static void check_sets(const struct kind *kind, json_t *document)
{
    const json_t *sets = json_object_get(document, kind->name);
    ck_assert_msg(json_array_size(sets) > 0, "no sets of %s", kind->name);
    for (size_t i = 0; i < json_array_size(sets); i++)
        kind->check(json_array_get(sets, i), kind->algorithm);
    json_decref(document);
}

TEST_ROWS(vectors_pass, COUNT_OF(kinds))
{
    check_sets(&kinds[_i], json_load_file(VECTORS, 0, NULL));
}

TEST_ROWS(further_vectors_of_the_optional_corpus_pass, COUNT_OF(kinds))
{
    FILE *file = open_shared("data/crypto-vectors.json");
    if (!file)
        return;
    check_sets(&kinds[_i], json_loadf(file, 0, NULL));
    fclose(file);
}

/* The optional corpus has none of these. */
TEST(tuak_gives_the_published_results_at_every_length)
{
    check_sets(&(struct kind){"tuak", check_tuak, AKA_TUAK}, json_load_file(VECTORS, 0, NULL));
}

/* Only the first set has the lengths of EPS AKA. Its AUTN is made of the published AK and MAC. */
TEST(tuak_authenticates_and_resynchronises)
{
    json_t *document = json_load_file(VECTORS, 0, NULL);
    const json_t *set = json_array_get(json_object_get(document, "tuak"), 0);
    struct tuak tuak = tuak_of(set);
    uint8_t mac_s[8];
    char auts[2 * AUTS_SIZE + 1];
    tuak_f1(&tuak, true, octets(set, "rand").data, hex("111111111111 0000").data, mac_s, 8);
    struct reader in = reader_on(BYTES_OF(mac_s));
    snprintf(auts, sizeof auts, "f6be7a2c1f29%016llx", (unsigned long long)read_uint(&in, 8));
    json_t *tokens = json_pack("{ss ss}", "autn", "608e0f8a8145fffff9a54e6aeaa8618d",
                               "auts_for_sqn_ms_equal_sqn", auts);
    check_aka(&(struct credentials){AKA_TUAK, .amf = 0xffff, .tuak = &tuak}, set, tokens, "f2_res",
              "f3_ck", "f4_ik");
    json_decref(tokens);
    json_decref(document);
}

/* The expected value is from Python's hmac module. */
TEST(hash_mme_is_the_end_of_an_hmac_under_a_zero_key)
{
    uint8_t hash[HASH_MME_SIZE];
    derive_hash_mme(hex("07417108091010000000001002f07000040201d011"), hash);
    assert_octets(BYTES_OF(hash), "2fb9e637ee74d2db");
}
