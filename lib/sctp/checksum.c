#include "lib/sctp/checksum.h"

#include <string.h>
#include <usrsctp.h>

enum { CHECKSUM_AT = 8, CHECKSUM_SIZE = 4 };

#ifdef __x86_64__
#include <nmmintrin.h>

__attribute__((target("sse4.2"))) static uint32_t crc32c_sse42(const uint8_t *at, size_t size)
{
    uint64_t crc = UINT32_MAX;
    for (uint64_t word; size >= sizeof word; at += sizeof word, size -= sizeof word) {
        memcpy(&word, at, sizeof word);
        crc = _mm_crc32_u64(crc, word);
    }
    while (size--)
        crc = _mm_crc32_u8((uint32_t)crc, *at++);
    return ~(uint32_t)crc;
}
#endif

/* In the octet order of the packet. */
static uint32_t crc32c(uint8_t *octets, size_t size)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("sse4.2"))
        return crc32c_sse42(octets, size);
#endif
    return usrsctp_crc32c(octets, size);
}

void checksum_set(uint8_t *packet, size_t size)
{
    memset(packet + CHECKSUM_AT, 0, CHECKSUM_SIZE);
    uint32_t crc = crc32c(packet, size);
    memcpy(packet + CHECKSUM_AT, &crc, CHECKSUM_SIZE);
}

bool checksum_verify(uint8_t *packet, size_t size)
{
    uint8_t given[CHECKSUM_SIZE];
    memcpy(given, packet + CHECKSUM_AT, CHECKSUM_SIZE);
    checksum_set(packet, size);
    return memcmp(given, packet + CHECKSUM_AT, CHECKSUM_SIZE) == 0;
}
