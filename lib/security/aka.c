#include "lib/security/aka.h"

#include <nettle/memops.h>
#include <strings.h>

#include "lib/security/functions.h"

static const struct aka_functions *const algorithms[] = {
    [AKA_MILENAGE] = &milenage_functions,
    [AKA_XOR] = &xor_functions,
    [AKA_TUAK] = &tuak_functions,
};

const char *aka_algorithm_name(enum aka_algorithm algorithm)
{
    return algorithms[algorithm]->name;
}

bool aka_algorithm_parse(const char *name, enum aka_algorithm *algorithm)
{
    for (size_t i = 0; i < COUNT_OF(algorithms); i++) {
        if (strcasecmp(name, algorithms[i]->name) == 0) {
            *algorithm = (enum aka_algorithm)i;
            return true;
        }
    }
    return false;
}

static const struct aka_functions *functions_of(const struct challenge *challenge)
{
    return algorithms[challenge->credentials->algorithm];
}

static void start(struct challenge *challenge, const struct credentials *credentials,
                  const uint8_t rand[RAND_SIZE])
{
    challenge->credentials = credentials;
    functions_of(challenge)->start(challenge, rand);
}

/* AUTN is SQN xor AK, AMF and MAC. AUTS leaves the AMF out, and computes with 0 (6.3.3). */
static void write_token(const struct challenge *challenge, enum aka_token token, uint64_t sqn,
                        uint16_t amf, uint8_t *out)
{
    uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE], ak[SQN_SIZE];
    struct writer fields = WRITER_ON(sqn_and_amf);
    write_uint(&fields, sqn << 16 | amf, sizeof sqn_and_amf);

    functions_of(challenge)->anonymity_key(challenge, token, ak);
    xor_octets(out, sqn_and_amf, ak, SQN_SIZE);
    out += SQN_SIZE;
    if (token == TOKEN_AUTN)
        out = mempcpy(out, sqn_and_amf + SQN_SIZE, AMF_SIZE);
    functions_of(challenge)->mac(challenge, token, sqn_and_amf, out);
}

/* The reverse of `write_token`. False if the MAC is wrong. */
static bool read_token(const struct challenge *challenge, enum aka_token token, const uint8_t *in,
                       uint64_t *sqn, uint16_t *amf)
{
    uint8_t sqn_and_amf[SQN_SIZE + AMF_SIZE] = {0}, ak[SQN_SIZE], mac[AKA_MAC_SIZE];
    functions_of(challenge)->anonymity_key(challenge, token, ak);
    xor_octets(sqn_and_amf, in, ak, SQN_SIZE);
    in += SQN_SIZE;
    if (token == TOKEN_AUTN) {
        memcpy(sqn_and_amf + SQN_SIZE, in, AMF_SIZE);
        in += AMF_SIZE;
    }
    functions_of(challenge)->mac(challenge, token, sqn_and_amf, mac);

    struct reader fields = reader_on(BYTES_OF(sqn_and_amf));
    *sqn = read_uint(&fields, SQN_SIZE);
    *amf = read_u16(&fields);
    return memeql_sec(mac, in, AKA_MAC_SIZE);
}

void aka_make_vector(const struct credentials *credentials, const uint8_t rand[RAND_SIZE],
                     uint64_t sqn, struct aka_vector *vector)
{
    struct challenge challenge;
    start(&challenge, credentials, rand);
    memmove(vector->rand, rand, RAND_SIZE);
    write_token(&challenge, TOKEN_AUTN, sqn, credentials->amf, vector->autn);
    functions_of(&challenge)->respond(&challenge, &vector->xres, vector->ck, vector->ik);
}

bool aka_res_matches(const struct res *xres, struct bytes res)
{
    return res.size >= RES_MIN && res.size <= xres->size &&
           memeql_sec(xres->octets, res.data, res.size);
}

bool aka_check_auts(const struct credentials *credentials, const uint8_t rand[RAND_SIZE],
                    struct bytes auts, uint64_t *sqn_ms)
{
    struct challenge challenge;
    uint64_t sqn;
    uint16_t amf;
    start(&challenge, credentials, rand);
    if (auts.size != AUTS_SIZE || !read_token(&challenge, TOKEN_AUTS, auts.data, &sqn, &amf))
        return false;
    *sqn_ms = sqn;
    return true;
}

enum usim_result usim_authenticate(struct usim *usim, const struct credentials *credentials,
                                   const uint8_t rand[RAND_SIZE], const uint8_t autn[AUTN_SIZE],
                                   struct usim_answer *answer)
{
    struct challenge challenge;
    uint64_t sqn;
    uint16_t amf;
    *answer = (struct usim_answer){0};
    start(&challenge, credentials, rand);
    if (!read_token(&challenge, TOKEN_AUTN, autn, &sqn, &amf))
        return USIM_MAC_FAILURE;

    bool is_test_usim = functions_of(&challenge)->is_for_test_usim;
    bool fresh = is_test_usim ? amf != AMF_RESYNCHRONISE : sqn > usim->sqn_ms;
    if (fresh || is_test_usim)
        usim->sqn_ms = sqn;
    if (!fresh) {
        write_token(&challenge, TOKEN_AUTS, usim->sqn_ms, 0, answer->auts);
        return USIM_SYNCH_FAILURE;
    }
    functions_of(&challenge)->respond(&challenge, &answer->res, answer->ck, answer->ik);
    return USIM_OK;
}
