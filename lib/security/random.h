/* A buffered cryptographic generator: AES-128 in counter mode, with a new key for each buffer. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "lib/base/error.h"

/* Holds no pointer, and needs no clean-up. */
struct random {
    uint8_t key[16];
    uint8_t buffer[496];
    uint16_t left;
};

/* False, with ERROR_UNAVAILABLE, if the system gives no entropy. */
bool random_from_system(struct random *random, struct error *error);

/* The same seed gives the same stream on every machine. For repeatable runs, not for secrets. */
void random_from_seed(struct random *random, uint64_t seed);

/* Seeds `child` from `parent`. From then on, drawing from one has no effect on the other. */
void random_fork(struct random *parent, struct random *child);

void random_bytes(struct random *random, void *out, size_t size);
uint32_t random_u32(struct random *random);
uint64_t random_u64(struct random *random);

/* Uniform in 0 to `limit` - 1; 0 if `limit` is 0. */
uint64_t random_below(struct random *random, uint64_t limit);

/* Consumes no random number if the probability is at most 0 or at least 1. */
bool random_chance(struct random *random, double probability);
