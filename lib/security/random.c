#include "lib/security/random.h"

#include <errno.h>
#include <nettle/aes.h>
#include <unistd.h>

#include "lib/base/bytes.h"

bool random_from_system(struct random *random, struct error *error)
{
    *random = (struct random){0};
    if (getentropy(random->key, sizeof random->key) != 0)
        return refuse(error, ERROR_UNAVAILABLE, "the system gives no random numbers: %s",
                      strerror(errno));
    return true;
}

void random_from_seed(struct random *random, uint64_t seed)
{
    *random = (struct random){0};
    struct writer key = WRITER_ON(random->key);
    write_uint(&key, seed, sizeof seed);
}

void random_fork(struct random *parent, struct random *child)
{
    *child = (struct random){0};
    random_bytes(parent, child->key, sizeof child->key);
}

/* Block 0 of the key stream is the next key, and is never given out. */
static void refill(struct random *random)
{
    uint8_t counters[sizeof random->key + sizeof random->buffer] = {0};
    for (size_t block = 0; block < sizeof counters / AES_BLOCK_SIZE; block++)
        counters[(block + 1) * AES_BLOCK_SIZE - 1] = (uint8_t)block;

    struct aes128_ctx aes;
    aes128_set_encrypt_key(&aes, random->key);
    aes128_encrypt(&aes, sizeof random->key, random->key, counters);
    aes128_encrypt(&aes, sizeof random->buffer, random->buffer, counters + sizeof random->key);
    random->left = sizeof random->buffer;
}

void random_bytes(struct random *random, void *out, size_t size)
{
    for (uint8_t *at = out; size > 0;) {
        if (random->left == 0)
            refill(random);
        size_t taken = MIN(size, random->left);
        memcpy(at, random->buffer + sizeof random->buffer - random->left, taken);
        random->left -= taken;
        at += taken;
        size -= taken;
    }
}

static uint64_t random_uint(struct random *random, size_t size)
{
    uint8_t octets[sizeof(uint64_t)] = {0};
    random_bytes(random, octets, size);
    struct reader in = reader_on(BYTES_OF(octets));
    return read_uint(&in, size);
}

uint32_t random_u32(struct random *random)
{
    return (uint32_t)random_uint(random, sizeof(uint32_t));
}

uint64_t random_u64(struct random *random)
{
    return random_uint(random, sizeof(uint64_t));
}

uint64_t random_below(struct random *random, uint64_t limit)
{
    if (limit == 0)
        return 0;
    /* The lowest 2^64 mod `limit` values would make small results likelier. */
    uint64_t biased = -limit % limit;
    uint64_t value = random_u64(random);
    while (value < biased)
        value = random_u64(random);
    return value % limit;
}

bool random_chance(struct random *random, double probability)
{
    if (probability <= 0 || probability >= 1)
        return probability >= 1;
    return (double)(random_u64(random) >> 11) * 0x1p-53 < probability;
}
