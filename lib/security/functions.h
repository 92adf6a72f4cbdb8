/* The functions f1 to f5* of TS 33.102 6.3, which each algorithm supplies. Private to this folder.
 */
#pragma once

#include <nettle/aes.h>

#include "lib/base/macros.h"
#include "lib/security/aka.h"

enum { AKA_MAC_SIZE = 8, AMF_SIZE = 2 };

/* What the functions share for one K and one RAND. */
struct challenge {
    const struct credentials *credentials;
    struct aes128_ctx aes;
    uint8_t temp[AES_BLOCK_SIZE]; /* Milenage's TEMP, the XOR algorithm's XDOUT, or TUAK's RAND */
};

enum aka_token { TOKEN_AUTN, TOKEN_AUTS };

struct aka_functions {
    const char *name;
    void (*start)(struct challenge *challenge, const uint8_t rand[RAND_SIZE]);
    /* f1 or f1* */
    void (*mac)(const struct challenge *challenge, enum aka_token token,
                const uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE], uint8_t mac[AKA_MAC_SIZE]);
    /* f2, f3 and f4 */
    void (*respond)(const struct challenge *challenge, struct res *res, uint8_t ck[AKA_KEY_SIZE],
                    uint8_t ik[AKA_KEY_SIZE]);
    /* f5 or f5* */
    void (*anonymity_key)(const struct challenge *challenge, enum aka_token token,
                          uint8_t ak[SQN_SIZE]);
    bool is_for_test_usim;
};

extern const struct aka_functions milenage_functions, xor_functions, tuak_functions;

static inline void xor_octets(uint8_t *out, const uint8_t *a, const uint8_t *b, size_t size)
{
    for (size_t i = 0; i < size; i++)
        out[i] = a[i] ^ b[i];
}

/* Rotates a block towards its first octet. */
static inline void rotate_block(uint8_t out[AES_BLOCK_SIZE], const uint8_t in[AES_BLOCK_SIZE],
                                size_t octets)
{
    memcpy(out, in + octets, AES_BLOCK_SIZE - octets);
    memcpy(out + AES_BLOCK_SIZE - octets, in, octets);
}
