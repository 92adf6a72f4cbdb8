/* The functions of TUAK (TS 35.231), with all their lengths. EPS AKA uses them through aka.h. */
#pragma once

#include "lib/security/aka.h"

/* Sets `tuak->topc` from TOP, for its K and its number of iterations. */
void tuak_derive_topc(struct tuak *tuak, const uint8_t top[TUAK_KEY_SIZE]);

/* f1, or f1* with `star`. The MAC has 8, 16 or 32 octets. */
void tuak_f1(const struct tuak *tuak, bool star, const uint8_t rand[RAND_SIZE],
             const uint8_t sqn_and_amf[SQN_SIZE + 2], uint8_t *mac, size_t mac_size);

struct tuak_results {
    uint8_t res[TUAK_KEY_SIZE], ck[TUAK_KEY_SIZE], ik[TUAK_KEY_SIZE], ak[SQN_SIZE];
};

/* f2 to f5. CK and IK have 16 or 32 octets. Each length changes all four results. */
void tuak_f2345(const struct tuak *tuak, const uint8_t rand[RAND_SIZE], size_t ck_size,
                size_t ik_size, struct tuak_results *results);

void tuak_f5_star(const struct tuak *tuak, const uint8_t rand[RAND_SIZE], uint8_t ak[SQN_SIZE]);
