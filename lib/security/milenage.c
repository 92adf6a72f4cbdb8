/* Milenage (TS 35.206 4.1). */
#include "lib/security/aes_key.h"
#include "lib/security/functions.h"

enum { MILENAGE_RES_SIZE = 8 };

enum output { OUT1, OUT2, OUT3, OUT4, OUT5 };

/* r1 to r5 in octets, and the last octet of c1 to c5. */
static const struct {
    uint8_t rotation, constant;
} outputs[] = {
    [OUT1] = {8, 0}, [OUT2] = {0, 1}, [OUT3] = {4, 2}, [OUT4] = {8, 4}, [OUT5] = {12, 8},
};

void aka_opc(const uint8_t k[AKA_KEY_SIZE], const uint8_t op[AKA_KEY_SIZE],
             uint8_t opc[AKA_KEY_SIZE])
{
    struct aes128_ctx aes;
    uint8_t ciphered[AES_BLOCK_SIZE];
    aes_expand_key(&aes, k);
    aes128_encrypt(&aes, AES_BLOCK_SIZE, ciphered, op);
    xor_octets(opc, op, ciphered, AKA_KEY_SIZE);
}

static void start(struct challenge *challenge, const uint8_t rand[RAND_SIZE])
{
    aes_expand_key(&challenge->aes, challenge->credentials->k);
    xor_octets(challenge->temp, rand, challenge->credentials->opc, AES_BLOCK_SIZE);
    aes128_encrypt(&challenge->aes, AES_BLOCK_SIZE, challenge->temp, challenge->temp);
}

/* `input` is IN1 for OUT1, and TEMP for the others. */
static void compute(const struct challenge *challenge, enum output output,
                    const uint8_t input[AES_BLOCK_SIZE], uint8_t out[AES_BLOCK_SIZE])
{
    const uint8_t *opc = challenge->credentials->opc;
    uint8_t masked[AES_BLOCK_SIZE], block[AES_BLOCK_SIZE];
    xor_octets(masked, input, opc, AES_BLOCK_SIZE);
    rotate_block(block, masked, outputs[output].rotation);
    block[AES_BLOCK_SIZE - 1] ^= outputs[output].constant;
    if (output == OUT1)
        xor_octets(block, block, challenge->temp, AES_BLOCK_SIZE);
    aes128_encrypt(&challenge->aes, AES_BLOCK_SIZE, block, block);
    xor_octets(block, block, opc, AES_BLOCK_SIZE);
    memcpy(out, block, AES_BLOCK_SIZE);
}

static void make_mac(const struct challenge *challenge, enum aka_token token,
                     const uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE], uint8_t mac[AKA_MAC_SIZE])
{
    uint8_t in1[AES_BLOCK_SIZE], out1[AES_BLOCK_SIZE];
    memcpy(in1, sqn_and_amf, SQN_SIZE + AMF_SIZE);
    memcpy(in1 + SQN_SIZE + AMF_SIZE, sqn_and_amf, SQN_SIZE + AMF_SIZE);
    compute(challenge, OUT1, in1, out1);
    memcpy(mac, token == TOKEN_AUTN ? out1 : out1 + AKA_MAC_SIZE, AKA_MAC_SIZE);
}

static void respond(const struct challenge *challenge, struct res *res, uint8_t ck[AKA_KEY_SIZE],
                    uint8_t ik[AKA_KEY_SIZE])
{
    uint8_t out2[AES_BLOCK_SIZE];
    compute(challenge, OUT2, challenge->temp, out2);
    *res = (struct res){.size = MILENAGE_RES_SIZE};
    memcpy(res->octets, out2 + AES_BLOCK_SIZE - MILENAGE_RES_SIZE, MILENAGE_RES_SIZE);
    compute(challenge, OUT3, challenge->temp, ck);
    compute(challenge, OUT4, challenge->temp, ik);
}

static void anonymity_key(const struct challenge *challenge, enum aka_token token,
                          uint8_t ak[SQN_SIZE])
{
    uint8_t out[AES_BLOCK_SIZE];
    compute(challenge, token == TOKEN_AUTN ? OUT2 : OUT5, challenge->temp, out);
    memcpy(ak, out, SQN_SIZE);
}

const struct aka_functions milenage_functions = {
    .name = "milenage",
    .start = start,
    .mac = make_mac,
    .respond = respond,
    .anonymity_key = anonymity_key,
};
