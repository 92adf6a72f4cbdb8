#include "lib/security/aes_key.h"

#ifdef __x86_64__
#include <immintrin.h>

/* FIPS 197 5.2. With equal columns ShiftRows does nothing, so AESENCLAST is SubWord and Rcon. */
__attribute__((target("aes,ssse3"))) static void expand(struct aes128_ctx *aes, const uint8_t *key)
{
    static const uint8_t round_constants[] = {1, 2, 4, 8, 16, 32, 64, 128, 0x1b, 0x36};
    const __m128i last_word_rotated = _mm_set1_epi32(0x0c0f0e0d);
    __m128i_u *schedule = (__m128i_u *)aes->keys;
    __m128i words = schedule[0] = _mm_loadu_si128((const __m128i_u *)key);
    for (size_t round = 0; round < sizeof round_constants; round++) {
        __m128i mask = _mm_aesenclast_si128(_mm_shuffle_epi8(words, last_word_rotated),
                                            _mm_set1_epi32(round_constants[round]));
        words = _mm_xor_si128(words, _mm_slli_si128(words, 4));
        words = _mm_xor_si128(words, _mm_slli_si128(words, 8));
        words = schedule[round + 1] = _mm_xor_si128(words, mask);
    }
}
#endif

void aes_expand_key(struct aes128_ctx *aes, const uint8_t key[AES128_KEY_SIZE])
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("aes") && __builtin_cpu_supports("ssse3")) {
        expand(aes, key);
        return;
    }
#endif
    aes128_set_encrypt_key(aes, key);
}
