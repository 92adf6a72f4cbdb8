/* The EEA and the EIA that are built on one cipher. Private to this folder. */
#pragma once

#include "lib/security/algorithms.h"

enum { EIA_MAC_SIZE = 4 };

/* Both return false for what they cannot do, and both are NULL where the build lacks the cipher. */
struct family {
    const char *cipher_name;
    bool (*cipher)(const struct algorithm_input *input, struct bytes text, uint8_t *out);
    bool (*mac)(const struct algorithm_input *input, struct bytes message,
                uint8_t mac[EIA_MAC_SIZE]);
};

extern const struct family snow3g_family, aes_family, zuc_family;
