/* The EPS ciphering and integrity algorithms (TS 33.401 annex B), on whole octets. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/direction.h"
#include "lib/base/error.h"

/* TS 33.401 5.1.3.2 and 5.1.4.2: null, SNOW 3G, AES and ZUC. */
enum eea { EEA0, EEA1, EEA2, EEA3, EEA_COUNT };
enum eia { EIA0, EIA1, EIA2, EIA3, EIA_COUNT };

enum { ALGORITHM_KEY_SIZE = 16, ZUC_OCTETS_MAX = 8188 };

/* "eea2". Every 3-bit identifier has a name, assigned or not; others are "unknown". */
const char *eea_name(enum eea eea);
const char *eia_name(enum eia eia);

/* False, with ERROR_INVALID and the reason, if this build lacks it. `error` may be NULL. */
bool eea_available(enum eea eea, struct error *error);
bool eia_available(enum eia eia, struct error *error);

struct algorithm_input {
    const uint8_t *key; /* ALGORITHM_KEY_SIZE octets */
    uint32_t count;
    uint8_t bearer; /* 5 bits; 0 for NAS */
    enum direction direction;
};

/*
 * Ciphers or deciphers `text` into `out`, which is `text.data` itself or does not overlap it.
 * False, with `out` zeroed, if the algorithm is not available or cannot take that length: ZUC
 * stops at ZUC_OCTETS_MAX.
 */
bool eea_cipher(enum eea eea, const struct algorithm_input *input, struct bytes text, uint8_t *out);

/* False, with a MAC of 0, in the same cases, and for an empty message under EIA1 or EIA3. */
bool eia_mac(enum eia eia, const struct algorithm_input *input, struct bytes message,
             uint32_t *mac);
