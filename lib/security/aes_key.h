#pragma once

#include <nettle/aes.h>

/* A faster aes128_set_encrypt_key. Key schedules are not stored, so this runs at each use. */
void aes_expand_key(struct aes128_ctx *aes, const uint8_t key[AES128_KEY_SIZE]);
