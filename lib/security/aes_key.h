#pragma once

#include <nettle/aes.h>

/* aes128_set_encrypt_key, but quick: no schedule is stored, so each use of a key makes one. */
void aes_expand_key(struct aes128_ctx *aes, const uint8_t key[AES128_KEY_SIZE]);
