#include "lib/security/tuak.h"

#include <endian.h>
#include <nettle/sha3.h>

#include "lib/security/functions.h"

/* The places of the values in Keccak's state, in octets. Each value lies there backwards. */
enum { IN_TOP = 0, IN_INSTANCE = 32, IN_NAME = 33, IN_RAND = 40, IN_SQN_AND_AMF = 56, IN_K = 64 };
enum { IN_PADDING_FIRST = 96, IN_PADDING_LAST = 135, STATE_SIZE = 200 };
enum { OUT_FIRST = 0, OUT_CK = 32, OUT_IK = 64, OUT_AK = 96 };

/* INSTANCE keeps the functions and their lengths apart. */
enum {
    INSTANCE_STAR = 0x80,
    INSTANCE_F2_TO_F5 = 0x40,
    INSTANCE_SIZE_BITS = 0x38, /* the octets of MAC or RES, of which 4 is coded as 0 */
    INSTANCE_LONG_CK = 0x04,
    INSTANCE_LONG_IK = 0x02,
    INSTANCE_LONG_K = 0x01,
};

static void copy_backwards(uint8_t *to, const void *from, size_t size)
{
    for (size_t i = 0; i < size; i++)
        to[i] = ((const uint8_t *)from)[size - 1 - i];
}

/* `state` comes in zeroed, but for the inputs that only some functions have. */
static void permute(const struct tuak *tuak, const uint8_t top[TUAK_KEY_SIZE], uint8_t instance,
                    uint8_t state[STATE_SIZE])
{
    static const char name[] = "TUAK1.0";
    copy_backwards(state + IN_TOP, top, TUAK_KEY_SIZE);
    state[IN_INSTANCE] = instance | (tuak->k_size == TUAK_KEY_SIZE ? INSTANCE_LONG_K : 0);
    copy_backwards(state + IN_NAME, name, strlen(name));
    copy_backwards(state + IN_K, tuak->k, tuak->k_size);
    state[IN_PADDING_FIRST] = 0x1f;
    state[IN_PADDING_LAST] = 0x80;

    struct sha3_state lanes;
    memcpy(lanes.a, state, STATE_SIZE);
    for (size_t i = 0; i < COUNT_OF(lanes.a); i++)
        lanes.a[i] = le64toh(lanes.a[i]);
    for (unsigned i = 0; i < tuak->iterations; i++)
        sha3_permute(&lanes);
    for (size_t i = 0; i < COUNT_OF(lanes.a); i++)
        lanes.a[i] = htole64(lanes.a[i]);
    memcpy(state, lanes.a, STATE_SIZE);
}

void tuak_derive_topc(struct tuak *tuak, const uint8_t top[TUAK_KEY_SIZE])
{
    uint8_t state[STATE_SIZE] = {0};
    permute(tuak, top, 0, state);
    copy_backwards(tuak->topc, state + OUT_FIRST, TUAK_KEY_SIZE);
}

void tuak_f1(const struct tuak *tuak, bool star, const uint8_t rand[RAND_SIZE],
             const uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE], uint8_t *mac, size_t mac_size)
{
    uint8_t state[STATE_SIZE] = {0};
    copy_backwards(state + IN_RAND, rand, RAND_SIZE);
    copy_backwards(state + IN_SQN_AND_AMF, sqn_and_amf, SQN_SIZE + AMF_SIZE);
    permute(tuak, tuak->topc, (star ? INSTANCE_STAR : 0) | (mac_size & INSTANCE_SIZE_BITS), state);
    copy_backwards(mac, state + OUT_FIRST, mac_size);
}

void tuak_f2345(const struct tuak *tuak, const uint8_t rand[RAND_SIZE], size_t ck_size,
                size_t ik_size, struct tuak_results *results)
{
    uint8_t state[STATE_SIZE] = {0};
    uint8_t instance = INSTANCE_F2_TO_F5 | (tuak->res_size & INSTANCE_SIZE_BITS) |
                       (ck_size == TUAK_KEY_SIZE ? INSTANCE_LONG_CK : 0) |
                       (ik_size == TUAK_KEY_SIZE ? INSTANCE_LONG_IK : 0);
    copy_backwards(state + IN_RAND, rand, RAND_SIZE);
    permute(tuak, tuak->topc, instance, state);
    copy_backwards(results->res, state + OUT_FIRST, tuak->res_size);
    copy_backwards(results->ck, state + OUT_CK, ck_size);
    copy_backwards(results->ik, state + OUT_IK, ik_size);
    copy_backwards(results->ak, state + OUT_AK, SQN_SIZE);
}

void tuak_f5_star(const struct tuak *tuak, const uint8_t rand[RAND_SIZE], uint8_t ak[SQN_SIZE])
{
    uint8_t state[STATE_SIZE] = {0};
    copy_backwards(state + IN_RAND, rand, RAND_SIZE);
    permute(tuak, tuak->topc, INSTANCE_STAR | INSTANCE_F2_TO_F5, state);
    copy_backwards(ak, state + OUT_AK, SQN_SIZE);
}

/* In AKA, a MAC has 64 bits, and CK and IK have 128 (TS 33.102 6.3.7). */

static void start(struct challenge *challenge, const uint8_t rand[RAND_SIZE])
{
    memcpy(challenge->temp, rand, RAND_SIZE);
}

static void make_mac(const struct challenge *challenge, enum aka_token token,
                     const uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE], uint8_t mac[AKA_MAC_SIZE])
{
    tuak_f1(challenge->credentials->tuak, token == TOKEN_AUTS, challenge->temp, sqn_and_amf, mac,
            AKA_MAC_SIZE);
}

static void respond(const struct challenge *challenge, struct res *res, uint8_t ck[AKA_KEY_SIZE],
                    uint8_t ik[AKA_KEY_SIZE])
{
    const struct tuak *tuak = challenge->credentials->tuak;
    struct tuak_results results;
    tuak_f2345(tuak, challenge->temp, AKA_KEY_SIZE, AKA_KEY_SIZE, &results);
    *res = (struct res){.size = MIN(tuak->res_size, RES_MAX)};
    memcpy(res->octets, results.res, res->size);
    memcpy(ck, results.ck, AKA_KEY_SIZE);
    memcpy(ik, results.ik, AKA_KEY_SIZE);
}

static void anonymity_key(const struct challenge *challenge, enum aka_token token,
                          uint8_t ak[SQN_SIZE])
{
    const struct tuak *tuak = challenge->credentials->tuak;
    struct tuak_results results;
    if (token == TOKEN_AUTS)
        tuak_f5_star(tuak, challenge->temp, results.ak);
    else
        tuak_f2345(tuak, challenge->temp, AKA_KEY_SIZE, AKA_KEY_SIZE, &results);
    memcpy(ak, results.ak, SQN_SIZE);
}

const struct aka_functions tuak_functions = {
    .name = "tuak",
    .start = start,
    .mac = make_mac,
    .respond = respond,
    .anonymity_key = anonymity_key,
};
