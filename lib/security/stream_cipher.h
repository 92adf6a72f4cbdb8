/* The arithmetic that SNOW 3G and ZUC share. Private to this folder. */
#pragma once

#include "lib/base/bytes.h"

enum { LFSR_CELLS = 16 };

/* To the left; `bits` is 1 to 7. */
static inline uint8_t rotate_octet(uint8_t octet, unsigned bits)
{
    return (uint8_t)(octet << bits | octet >> (8 - bits));
}

/* To the left; `bits` is 1 to 31. */
static inline uint32_t rotate_word(uint32_t word, unsigned bits)
{
    return word << bits | word >> (32 - bits);
}

/* A product in GF(2^8). `field` is the field's polynomial, with its x^8 term. */
static inline uint8_t gf_multiply(uint8_t a, uint8_t b, unsigned field)
{
    unsigned product = 0;
    for (int bit = 7; bit >= 0; bit--) {
        product = product << 1 ^ (product & 0x80 ? field : 0);
        product ^= b >> bit & 1 ? a : 0;
    }
    return (uint8_t)product;
}

static inline uint8_t gf_power(uint8_t base, unsigned exponent, unsigned field)
{
    uint8_t power = 1;
    for (; exponent; exponent >>= 1, base = gf_multiply(base, base, field))
        if (exponent & 1)
            power = gf_multiply(power, base, field);
    return power;
}

/* As x^255 is 1, x^254 is the inverse of x. It is 0 for 0, which is what the S-boxes ask for. */
static inline uint8_t gf_inverse(uint8_t x, unsigned field)
{
    return gf_power(x, 254, field);
}

/* Drops cell 0, and makes `feedback` the last cell. */
static inline void lfsr_shift(uint32_t cells[LFSR_CELLS], uint32_t feedback)
{
    for (size_t i = 0; i + 1 < LFSR_CELLS; i++)
        cells[i] = cells[i + 1];
    cells[LFSR_CELLS - 1] = feedback;
}

/* XORs `text` with the words that `next_word` draws from `generator`, high octet first. */
static inline void xor_key_stream(uint32_t (*next_word)(void *generator), void *generator,
                                  struct bytes text, uint8_t *out)
{
    uint32_t word = 0;
    for (size_t i = 0; i < text.size; i++, word <<= 8) {
        if (i % 4 == 0)
            word = next_word(generator);
        out[i] = text.data[i] ^ (uint8_t)(word >> 24);
    }
}
