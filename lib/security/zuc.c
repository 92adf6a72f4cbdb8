/*
 * 128-EEA3 and 128-EIA3 (TS 33.401 B.1.4 and B.2.4; TS 35.221), in portable C, on the ZUC generator
 * (TS 35.222), whose names are used here.
 */
#include "lib/security/family.h"
#include "lib/security/stream_cipher.h"

/* The LFSR's cells are numbers modulo this prime, from 1 to the prime itself. */
enum { PRIME = 0x7fffffff };

enum { S1_FIELD = 0x18b, INITIAL_CLOCKS = 32 };

/* Computed on first use. */
static struct {
    bool made;
    uint8_t s0[256], s1[256];
} tables;

/* Three Feistel rounds on the halves of the octet, and a rotation. */
static uint8_t s0_box(uint8_t x)
{
    static const uint8_t p1[] = {9, 15, 0, 14, 15, 15, 2, 10, 0, 4, 0, 12, 7, 5, 3, 9};
    static const uint8_t p2[] = {8, 13, 6, 5, 7, 0, 12, 4, 11, 1, 14, 10, 15, 3, 9, 2};
    static const uint8_t p3[] = {2, 6, 10, 6, 0, 13, 10, 15, 3, 3, 13, 5, 0, 9, 12, 13};
    uint8_t high = x >> 4, low = x & 0xf;
    high ^= p1[low];
    low ^= p2[high];
    high ^= p3[low];
    return rotate_octet(high << 4 | low, 5);
}

/* An affine map of the inverse. The matrix has a column for each bit, the lowest first. */
static uint8_t s1_box(uint8_t x)
{
    static const uint8_t columns[] = {0x97, 0x3e, 0x6d, 0xcb, 0xee, 0xdd, 0xbb, 0x77};
    uint8_t inverse = gf_inverse(x, S1_FIELD), sum = 0x55;
    for (unsigned bit = 0; bit < 8; bit++)
        if (inverse >> bit & 1)
            sum ^= columns[bit];
    return sum;
}

static void make_tables(void)
{
    for (unsigned x = 0; x < 256; x++) {
        tables.s0[x] = s0_box(x);
        tables.s1[x] = s1_box(x);
    }
    tables.made = true;
}

static uint32_t substitute(uint32_t word)
{
    return (uint32_t)tables.s0[word >> 24] << 24 | tables.s1[word >> 16 & 0xff] << 16 |
           tables.s0[word >> 8 & 0xff] << 8 | tables.s1[word & 0xff];
}

static uint32_t l1(uint32_t x)
{
    return x ^ rotate_word(x, 2) ^ rotate_word(x, 10) ^ rotate_word(x, 18) ^ rotate_word(x, 24);
}

static uint32_t l2(uint32_t x)
{
    return x ^ rotate_word(x, 8) ^ rotate_word(x, 14) ^ rotate_word(x, 22) ^ rotate_word(x, 30);
}

struct zuc {
    uint32_t s[LFSR_CELLS];
    uint32_t r1, r2;
};

/* The low 16 bits of `left`, then those of `right`. */
static uint32_t join(uint32_t left, uint32_t right)
{
    return left << 16 | (right & 0xffff);
}

/* The high 16 of a cell's 31 bits. */
static uint32_t high_half(uint32_t cell)
{
    return cell >> 15;
}

/* The nonlinear function F, on the words X0, X1 and X2 of the bit reorganisation. */
static uint32_t clock_f(struct zuc *zuc)
{
    const uint32_t *s = zuc->s;
    uint32_t w = (join(high_half(s[15]), s[14]) ^ zuc->r1) + zuc->r2;
    uint32_t w1 = zuc->r1 + join(s[11], high_half(s[9]));
    uint32_t w2 = zuc->r2 ^ join(s[7], high_half(s[5]));
    zuc->r1 = substitute(l1(join(w1, w2 >> 16)));
    zuc->r2 = substitute(l2(join(w2, w1 >> 16)));
    return w;
}

/* `u` is 0 after the initialisation. */
static void clock_lfsr(struct zuc *zuc, uint32_t u)
{
    const uint32_t *s = zuc->s;
    uint64_t sum = ((uint64_t)s[15] << 15) + ((uint64_t)s[13] << 17) + ((uint64_t)s[10] << 21) +
                   ((uint64_t)s[4] << 20) + ((uint64_t)s[0] << 8) + s[0] + u;
    uint32_t feedback = sum % PRIME;
    lfsr_shift(zuc->s, feedback ? feedback : PRIME);
}

static uint32_t next_word(void *generator)
{
    struct zuc *zuc = generator;
    uint32_t z = clock_f(zuc) ^ join(zuc->s[2], high_half(zuc->s[0]));
    clock_lfsr(zuc, 0);
    return z;
}

/* Each cell begins as an octet of the key, a constant of 15 bits, and an octet of `iv`. */
static void start(struct zuc *zuc, const uint8_t *key, const uint32_t iv[4])
{
    static const uint16_t d[LFSR_CELLS] = {0x44d7, 0x26bc, 0x626b, 0x135e, 0x5789, 0x35e2,
                                           0x7135, 0x09af, 0x4d78, 0x2f13, 0x6bc4, 0x1af1,
                                           0x5e26, 0x3c4d, 0x789a, 0x47ac};
    if (!tables.made)
        make_tables();
    zuc->r1 = zuc->r2 = 0;
    for (size_t i = 0; i < LFSR_CELLS; i++)
        zuc->s[i] = key[i] << 23 | d[i] << 8 | (iv[i / 4] >> (24 - 8 * (i % 4)) & 0xff);
    for (int i = 0; i < INITIAL_CLOCKS; i++)
        clock_lfsr(zuc, clock_f(zuc) >> 1);
    next_word(zuc); /* the first word is discarded */
}

static void eea3(const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    struct zuc zuc;
    uint32_t bearer = bearer_and_direction(input);
    start(&zuc, input->key, (uint32_t[]){input->count, bearer, input->count, bearer});
    xor_key_stream(next_word, &zuc, text, out);
}

/*
 * The MAC is the XOR of the 32 bits of key stream that begin at each 1 bit of the message, of those
 * that begin at its end, and of the first whole word after these.
 */
static uint32_t eia3(const struct algorithm_input *input, struct bytes message)
{
    struct zuc zuc;
    uint32_t count = input->count, bearer = bearer_alone(input), direction = input->direction;
    start(&zuc, input->key,
          (uint32_t[]){count, bearer, count ^ direction << 31, bearer ^ direction << 15});

    /* The key stream from the current bit on. The low half is refilled whenever it is empty. */
    uint64_t window = (uint64_t)next_word(&zuc) << 32;
    uint32_t mac = 0;
    for (size_t i = 0; i < message.size; i++) {
        if (i % 4 == 0)
            window |= next_word(&zuc);
        for (int bit = 7; bit >= 0; bit--, window <<= 1)
            mac ^= (message.data[i] >> bit & 1) * (uint32_t)(window >> 32);
    }
    return mac ^ (uint32_t)(window >> 32) ^ next_word(&zuc);
}

const struct family zuc_family = {eea3, eia3};
