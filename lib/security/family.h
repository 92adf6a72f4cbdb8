/* The EEA and the EIA that are built on one cipher. Private to this folder and its tests. */
#pragma once

#include "lib/security/algorithms.h"

struct family {
    void (*cipher)(const struct algorithm_input *input, struct bytes text, uint8_t *out);
    uint32_t (*mac)(const struct algorithm_input *input, struct bytes message);
};

/* These run on any CPU, and take any length. */
extern const struct family snow3g_family, aes_family, zuc_family;

/*
 * A faster form of `portable` from libipsec-mb, for an input of `size` octets. It is `portable`
 * itself unless the build has the library, the CPU can run it, and it takes that size.
 */
const struct family *ipsec_mb_accelerate(const struct family *portable, size_t size);

/* The word that follows COUNT in an initialisation vector: BEARER, DIRECTION and 26 zero bits. */
static inline uint32_t bearer_and_direction(const struct algorithm_input *input)
{
    return (uint32_t)input->bearer << 27 | (uint32_t)input->direction << 26;
}

/* The same without DIRECTION, which EIA1 and EIA3 put elsewhere. EIA1 calls it FRESH. */
static inline uint32_t bearer_alone(const struct algorithm_input *input)
{
    return (uint32_t)input->bearer << 27;
}
