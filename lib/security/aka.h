/* Authentication and key agreement (TS 33.102 6.3): the home network's side, and the USIM's. */
#pragma once

#include "lib/base/bytes.h"

enum {
    AKA_KEY_SIZE = 16,  /* K, OP, OPc, CK and IK */
    TUAK_KEY_SIZE = 32, /* TOP, TOPc, and the longer K */
    RAND_SIZE = 16,
    AUTN_SIZE = 16,
    AUTS_SIZE = 14,
    SQN_SIZE = 6,
    RES_MIN = 4,
    RES_MAX = 16,
};

enum {
    AMF_SEPARATION_BIT = 0x8000, /* TS 33.401 6.1.1: set in every vector for EPS */
    AMF_RESYNCHRONISE = 0xffff,  /* TS 34.108 8.1.2.2: makes a test USIM answer with AUTS */
};

#define SQN_MAX UINT64_C(0xffffffffffff)

enum aka_algorithm { AKA_MILENAGE, AKA_XOR, AKA_TUAK };

/* "milenage", "xor" or "tuak". */
const char *aka_algorithm_name(enum aka_algorithm algorithm);
bool aka_algorithm_parse(const char *name, enum aka_algorithm *algorithm);

/* What a TUAK USIM is personalised with. It stands apart, so that others need no room for it. */
struct tuak {
    uint8_t k[TUAK_KEY_SIZE], topc[TUAK_KEY_SIZE];
    uint8_t k_size;     /* 16 or 32 */
    uint8_t res_size;   /* 4, 8, 16 or 32 */
    uint8_t iterations; /* of the Keccak permutation, from 1 */
};

static inline bool tuak_res_fits_eps(size_t size)
{
    return size == 4 || size == 8 || size == RES_MAX;
}

struct credentials {
    uint8_t algorithm; /* enum aka_algorithm */
    uint8_t k[AKA_KEY_SIZE];
    uint8_t opc[AKA_KEY_SIZE]; /* Milenage only */
    uint16_t amf;              /* the network's; a USIM takes the one in AUTN */
    const struct tuak *tuak;   /* TUAK only, in place of `k` and `opc` */
};

/* TS 35.206 4.1. `op` and `opc` may be the same array. */
void aka_opc(const uint8_t k[AKA_KEY_SIZE], const uint8_t op[AKA_KEY_SIZE],
             uint8_t opc[AKA_KEY_SIZE]);

/* The SQN to use after `sqn`: the next SEQ, with the same 5-bit IND (TS 33.102 C.3.2). */
static inline uint64_t sqn_next(uint64_t sqn)
{
    return (sqn + 32) & SQN_MAX;
}

/* RES or XRES. */
struct res {
    uint8_t size;
    uint8_t octets[RES_MAX];
};

static inline struct bytes res_bytes(const struct res *res)
{
    return (struct bytes){res->octets, res->size};
}

/* The network's side. */

struct aka_vector {
    uint8_t rand[RAND_SIZE];
    uint8_t autn[AUTN_SIZE];
    struct res xres; /* 8 octets with Milenage, 16 with XOR; as set with TUAK */
    uint8_t ck[AKA_KEY_SIZE], ik[AKA_KEY_SIZE];
};

/* `rand` may be `vector->rand`. */
void aka_make_vector(const struct credentials *credentials, const uint8_t rand[RAND_SIZE],
                     uint64_t sqn, struct aka_vector *vector);

/* Whether `res` is XRES or at least RES_MIN of its leading octets. Takes constant time. */
bool aka_res_matches(const struct res *xres, struct bytes res);

/* TS 33.102 6.3.5. False, leaving `sqn_ms` alone, if AUTS has a wrong size or a wrong MAC-S. */
bool aka_check_auts(const struct credentials *credentials, const uint8_t rand[RAND_SIZE],
                    struct bytes auts, uint64_t *sqn_ms);

/* The UE's side. */

/* A USIM's state. A zeroed one is new, and accepts any SQN above 0. */
struct usim {
    uint64_t sqn_ms; /* the highest SQN accepted; with XOR, the last one */
};

enum usim_result { USIM_OK, USIM_MAC_FAILURE, USIM_SYNCH_FAILURE };

struct usim_answer {
    struct res res; /* these three with USIM_OK */
    uint8_t ck[AKA_KEY_SIZE], ik[AKA_KEY_SIZE];
    uint8_t auts[AUTS_SIZE]; /* with USIM_SYNCH_FAILURE */
};

/*
 * TS 33.102 6.3.3. An SQN is fresh if it is above SQN_MS. The XOR test USIM takes
 * any SQN, and reports a synchronisation failure for AMF_RESYNCHRONISE (TS 34.108 8.1.2).
 */
enum usim_result usim_authenticate(struct usim *usim, const struct credentials *credentials,
                                   const uint8_t rand[RAND_SIZE], const uint8_t autn[AUTN_SIZE],
                                   struct usim_answer *answer);

/* The check that the ME makes, not the USIM (TS 33.401 6.1.1). It fails with EMM cause #26. */
static inline bool autn_is_for_eps(const uint8_t autn[AUTN_SIZE])
{
    return autn[SQN_SIZE] << 8 & AMF_SEPARATION_BIT;
}
