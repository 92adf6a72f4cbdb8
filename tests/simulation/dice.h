/* The source of every choice that a test makes: a fuzzer's octets while they last, then a seed. */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/macros.h"

struct dice {
    struct reader script;
    uint64_t state;
};

/* SplitMix64 */
static inline uint64_t dice_bits(struct dice *dice)
{
    uint64_t bits = dice->state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return bits ^ bits >> 31;
}

/* 0 to `count` - 1. */
static inline uint32_t roll(struct dice *dice, uint32_t count)
{
    size_t size = count <= 256 ? 1 : 4;
    uint64_t bits = dice->script.left >= size ? read_uint(&dice->script, size) : dice_bits(dice);
    return count ? bits % count : 0;
}

static inline bool one_in(struct dice *dice, uint32_t count)
{
    return roll(dice, count) == count - 1;
}

#define ANY_OF(dice, array) ((array)[roll(dice, COUNT_OF(array))])
