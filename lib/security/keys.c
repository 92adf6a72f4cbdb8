#include "lib/security/keys.h"

#include <nettle/hmac.h>

/* A.1.2: the FC values. */
enum function_code { FC_KASME = 0x10, FC_KENB = 0x11, FC_NH = 0x12, FC_ALGORITHM_KEY = 0x15 };

/* Table A.7-1 */
enum algorithm_type { NAS_ENC_ALG = 1, NAS_INT_ALG = 2 };

enum { KDF_SIZE = SHA256_DIGEST_SIZE };

/* TS 33.220 B.2. `p1` may be absent. The keyed `hmac` can be used again. */
static void kdf(struct hmac_sha256_ctx *hmac, enum function_code fc, struct bytes p0,
                struct bytes p1, uint8_t out[KDF_SIZE])
{
    uint8_t buffer[SHA256_BLOCK_SIZE];
    struct writer s = WRITER_ON(buffer);
    write_u8(&s, fc);
    write_bytes(&s, p0);
    write_u16(&s, p0.size);
    if (p1.data) {
        write_bytes(&s, p1);
        write_u16(&s, p1.size);
    }
    hmac_sha256_update(hmac, s.size, s.data);
    hmac_sha256_digest(hmac, KDF_SIZE, out);
}

static void derive_from_kasme(const uint8_t kasme[KASME_SIZE], enum function_code fc,
                              struct bytes p0, uint8_t out[KDF_SIZE])
{
    struct hmac_sha256_ctx hmac;
    hmac_sha256_set_key(&hmac, KASME_SIZE, kasme);
    kdf(&hmac, fc, p0, (struct bytes){0}, out);
}

void derive_kasme(const uint8_t ck[AKA_KEY_SIZE], const uint8_t ik[AKA_KEY_SIZE],
                  struct plmn serving, const uint8_t sqn_xor_ak[SQN_SIZE],
                  uint8_t kasme[KASME_SIZE])
{
    /* Figure A.2-1: a two-digit MNC has a filler for its third digit. */
    unsigned mcc = serving.mcc;
    unsigned mnc = serving.mnc_digits == 3 ? serving.mnc / 10 : serving.mnc;
    unsigned mnc_digit_3 = serving.mnc_digits == 3 ? serving.mnc % 10 : 0xf;
    const uint8_t sn_id[] = {
        mcc / 10 % 10 << 4 | mcc / 100,
        mnc_digit_3 << 4 | mcc % 10,
        mnc % 10 << 4 | mnc / 10,
    };

    uint8_t key[2 * AKA_KEY_SIZE];
    memcpy(key, ck, AKA_KEY_SIZE);
    memcpy(key + AKA_KEY_SIZE, ik, AKA_KEY_SIZE);
    struct hmac_sha256_ctx hmac;
    hmac_sha256_set_key(&hmac, sizeof key, key);
    kdf(&hmac, FC_KASME, BYTES_OF(sn_id), (struct bytes){sqn_xor_ak, SQN_SIZE}, kasme);
}

void derive_kenb(const uint8_t kasme[KASME_SIZE], uint32_t uplink_count, uint8_t kenb[KENB_SIZE])
{
    uint8_t octets[sizeof uplink_count];
    struct writer count = WRITER_ON(octets);
    write_u32(&count, uplink_count);
    derive_from_kasme(kasme, FC_KENB, written(&count), kenb);
}

void derive_nh(const uint8_t kasme[KASME_SIZE], const uint8_t previous[KENB_SIZE],
               uint8_t nh[KENB_SIZE])
{
    derive_from_kasme(kasme, FC_NH, (struct bytes){previous, KENB_SIZE}, nh);
}

static void derive_algorithm_key(struct hmac_sha256_ctx *hmac, uint8_t type, uint8_t identity,
                                 uint8_t key[ALGORITHM_KEY_SIZE])
{
    uint8_t out[KDF_SIZE];
    kdf(hmac, FC_ALGORITHM_KEY, (struct bytes){&type, 1}, (struct bytes){&identity, 1}, out);
    memcpy(key, out + KDF_SIZE - ALGORITHM_KEY_SIZE, ALGORITHM_KEY_SIZE);
}

void derive_nas_keys(const uint8_t kasme[KASME_SIZE], enum eea eea, enum eia eia,
                     uint8_t knas_enc[ALGORITHM_KEY_SIZE], uint8_t knas_int[ALGORITHM_KEY_SIZE])
{
    struct hmac_sha256_ctx hmac;
    hmac_sha256_set_key(&hmac, KASME_SIZE, kasme);
    derive_algorithm_key(&hmac, NAS_ENC_ALG, eea, knas_enc);
    derive_algorithm_key(&hmac, NAS_INT_ALG, eia, knas_int);
}

static struct hmac_sha256_ctx keyed_with_zeros;

__attribute__((constructor)) static void set_zero_key(void)
{
    hmac_sha256_set_key(&keyed_with_zeros, KDF_SIZE, (uint8_t[KDF_SIZE]){0});
}

void derive_hash_mme(struct bytes request, uint8_t hash[HASH_MME_SIZE])
{
    struct hmac_sha256_ctx hmac = keyed_with_zeros;
    uint8_t out[KDF_SIZE];
    if (request.size)
        hmac_sha256_update(&hmac, request.size, request.data);
    hmac_sha256_digest(&hmac, sizeof out, out);
    memcpy(hash, out + KDF_SIZE - HASH_MME_SIZE, HASH_MME_SIZE);
}
