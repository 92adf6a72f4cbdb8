/* The EPS key hierarchy (TS 33.401 annex A). An output may be the same array as an input. */
#pragma once

#include "lib/base/identity.h"
#include "lib/security/aka.h"
#include "lib/security/algorithms.h"

enum { KASME_SIZE = 32, KENB_SIZE = 32, HASH_MME_SIZE = 8 };

/* A.2. `sqn_xor_ak` is the first six octets of AUTN, so AUTN itself can be passed. */
void derive_kasme(const uint8_t ck[AKA_KEY_SIZE], const uint8_t ik[AKA_KEY_SIZE],
                  struct plmn serving, const uint8_t sqn_xor_ak[SQN_SIZE],
                  uint8_t kasme[KASME_SIZE]);

/* A.3 */
void derive_kenb(const uint8_t kasme[KASME_SIZE], uint32_t uplink_count, uint8_t kenb[KENB_SIZE]);

/* A.4. `previous` is the initial KeNB for the NH of NCC 1, and the last NH after that. */
void derive_nh(const uint8_t kasme[KASME_SIZE], const uint8_t previous[KENB_SIZE],
               uint8_t nh[KENB_SIZE]);

/* A.7 */
void derive_nas_keys(const uint8_t kasme[KASME_SIZE], enum eea eea, enum eia eia,
                     uint8_t knas_enc[ALGORITHM_KEY_SIZE], uint8_t knas_int[ALGORITHM_KEY_SIZE]);

/* I.2: HASHMME or HASHUE of a plain ATTACH REQUEST or TRACKING AREA UPDATE REQUEST. */
void derive_hash_mme(struct bytes request, uint8_t hash[HASH_MME_SIZE]);
