/* The test algorithm of TS 34.108 8.1.2. Its f1* is f1, and its f5* is f5. */
#include "lib/security/functions.h"

static void start(struct challenge *challenge, const uint8_t rand[RAND_SIZE])
{
    xor_octets(challenge->temp, challenge->credentials->k, rand, RAND_SIZE);
}

static void make_mac(const struct challenge *challenge, enum aka_token token UNUSED,
                     const uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE], uint8_t mac[AKA_MAC_SIZE])
{
    xor_octets(mac, challenge->temp, sqn_and_amf, AKA_MAC_SIZE);
}

static void respond(const struct challenge *challenge, struct res *res, uint8_t ck[AKA_KEY_SIZE],
                    uint8_t ik[AKA_KEY_SIZE])
{
    res->size = RES_MAX;
    memcpy(res->octets, challenge->temp, RES_MAX);
    rotate_block(ck, challenge->temp, 1);
    rotate_block(ik, challenge->temp, 2);
}

static void anonymity_key(const struct challenge *challenge, enum aka_token token UNUSED,
                          uint8_t ak[SQN_SIZE])
{
    memcpy(ak, challenge->temp + 3, SQN_SIZE);
}

const struct aka_functions xor_functions = {
    .name = "xor",
    .start = start,
    .mac = make_mac,
    .respond = respond,
    .anonymity_key = anonymity_key,
    .is_for_test_usim = true,
};
