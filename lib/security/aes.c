/* 128-EEA2 and 128-EIA2 (TS 33.401 B.1.3 and B.2.3). */
#include <nettle/aes.h>
#include <nettle/cmac.h>
#include <nettle/ctr.h>
#include <nettle/nettle-meta.h>

#include "lib/security/aes_key.h"
#include "lib/security/family.h"

enum { PREFIX_SIZE = 8 };

/* COUNT, BEARER, DIRECTION and 26 zero bits start the counter block, and the message to MAC. */
static void make_prefix(const struct algorithm_input *input, uint8_t prefix[PREFIX_SIZE])
{
    struct writer out = writer_on(prefix, PREFIX_SIZE);
    write_u32(&out, input->count);
    write_u32(&out, bearer_and_direction(input));
}

static void eea2(const struct algorithm_input *input, struct bytes text, uint8_t *out)
{
    struct aes128_ctx aes;
    uint8_t counter[AES_BLOCK_SIZE] = {0};
    make_prefix(input, counter);
    aes_expand_key(&aes, input->key);
    ctr_crypt(&aes, nettle_aes128.encrypt, AES_BLOCK_SIZE, counter, text.size, out, text.data);
}

static uint32_t eia2(const struct algorithm_input *input, struct bytes message)
{
    struct cmac_aes128_ctx cmac;
    uint8_t prefix[PREFIX_SIZE], mac[sizeof(uint32_t)];
    make_prefix(input, prefix);
    aes_expand_key(&cmac.cipher, input->key);
    cmac128_set_key(&cmac.key, &cmac.cipher, nettle_aes128.encrypt);
    cmac128_init(&cmac.ctx);
    cmac_aes128_update(&cmac, sizeof prefix, prefix);
    if (message.size)
        cmac_aes128_update(&cmac, message.size, message.data);
    cmac_aes128_digest(&cmac, sizeof mac, mac);
    struct reader in = reader_on(BYTES_OF(mac));
    return read_u32(&in);
}

const struct family aes_family = {eea2, eia2};
