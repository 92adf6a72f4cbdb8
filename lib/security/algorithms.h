/* The EPS ciphering and integrity algorithms (TS 33.401 annex B), on whole octets. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/direction.h"
#include "lib/base/error.h"

/* TS 33.401 5.1.3.2 and 5.1.4.2: null, SNOW 3G, AES and ZUC. */
enum eea { EEA0, EEA1, EEA2, EEA3, EEA_COUNT };
enum eia { EIA0, EIA1, EIA2, EIA3, EIA_COUNT };

enum { ALGORITHM_KEY_SIZE = 16 };

/* "eea2". Every 3-bit identifier has a name, assigned or not; others are "unknown". */
const char *eea_name(enum eea eea);
const char *eia_name(enum eia eia);

struct algorithm_input {
    const uint8_t *key; /* ALGORITHM_KEY_SIZE octets */
    uint32_t count;
    uint8_t bearer; /* 5 bits; 0 for NAS */
    enum direction direction;
};

/*
 * Ciphers or deciphers `text` into `out`, which is `text.data` itself or does not overlap it.
 * False, with `out` zeroed, if the identifier is not an assigned one.
 */
bool eea_cipher(enum eea eea, const struct algorithm_input *input, struct bytes text, uint8_t *out);

/* False, with a MAC of 0, in the same case. */
bool eia_mac(enum eia eia, const struct algorithm_input *input, struct bytes message,
             uint32_t *mac);
