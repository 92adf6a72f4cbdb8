#include "hss/import/keys.h"

#include "lib/base/hex.h"
#include "lib/json/readers.h"
#include "lib/security/tuak.h"

static bool read_key(const struct field *field, json_t *json, void *value,
                     const struct reading *reading UNUSED, struct error *error)
{
    struct given_key *key = value;
    struct writer out = writer_on(key->octets, field->max);
    bool is_hex = hex_parse(text_of(json), &out);
    int usual = (int)field->min;
    key->size = out.size;
    return (is_hex && (out.size == (size_t)usual || out.size == field->max)) ||
           invalid("give %d octets, as a string of %d hex digits%s", usual, 2 * usual,
                   field->max > (size_t)usual ? ", or for TUAK twice as many" : "");
}

const struct kind kind_key = {read_key, NULL};

/* The pointer to the first key that is given and that only TUAK has, or NULL. */
static const char *tuak_key_in(const struct given_keys *given)
{
    if (given->top.size || given->topc.size)
        return given->top.size ? "/top" : "/topc";
    if (given->res_bits)
        return "/res_bits";
    return given->keccak_iterations ? "/keccak_iterations" : NULL;
}

bool keys_are_given(const struct given_keys *given)
{
    return given->k.size || given->op.size || given->opc.size || tuak_key_in(given);
}

static bool apply_to_tuak(const struct given_keys *given, const uint8_t k[AKA_KEY_SIZE],
                          struct tuak *tuak, struct error *error)
{
    bool is_new = !tuak->k_size;
    if (given->op.size || given->opc.size)
        return invalid_at(given->op.size ? "/op" : "/opc", "TUAK has TOP or TOPc in its place");
    if (given->top.size && given->topc.size)
        return invalid_at("/top", "give \"top\" or \"topc\", not both");
    if (is_new && !given->top.size && !given->topc.size)
        return invalid_at("/topc", "TUAK needs \"topc\" or \"top\", as 64 hex digits");
    if (given->res_bits && (given->res_bits % 8 || !tuak_res_fits_eps(given->res_bits / 8)))
        return invalid_at("/res_bits", "in EPS, TUAK's RES has 32, 64 or 128 bits");
    if (is_new) {
        *tuak = (struct tuak){.k_size = AKA_KEY_SIZE, .res_size = 8, .iterations = 1};
        memcpy(tuak->k, k, AKA_KEY_SIZE);
    }
    if (given->k.size) {
        memset(tuak->k, 0, sizeof tuak->k);
        memcpy(tuak->k, given->k.octets, tuak->k_size = given->k.size);
    }
    tuak->res_size = given->res_bits ? given->res_bits / 8 : tuak->res_size;
    tuak->iterations = given->keccak_iterations ? given->keccak_iterations : tuak->iterations;
    if (given->top.size)
        tuak_derive_topc(tuak, given->top.octets);
    else if (given->topc.size)
        memcpy(tuak->topc, given->topc.octets, TUAK_KEY_SIZE);
    return true;
}

bool keys_apply(const struct given_keys *given, struct credentials *credentials, struct tuak *tuak,
                struct error *error)
{
    if (credentials->algorithm == AKA_TUAK)
        return apply_to_tuak(given, credentials->k, tuak, error);
    const char *stray = tuak_key_in(given);
    if (stray)
        return invalid_at(stray, "only the algorithm tuak has this");
    if ((given->k.size ? given->k.size : tuak->k_size) > AKA_KEY_SIZE)
        return invalid_at("/k", "give 32 hex digits: only the algorithm tuak has a longer K");
    if (given->op.size && given->opc.size)
        return invalid_at("/op", "give \"op\" or \"opc\", not both");
    if (given->k.size || tuak->k_size)
        memcpy(credentials->k, given->k.size ? given->k.octets : tuak->k, AKA_KEY_SIZE);
    if (given->op.size)
        aka_opc(credentials->k, given->op.octets, credentials->opc);
    else if (given->opc.size)
        memcpy(credentials->opc, given->opc.octets, AKA_KEY_SIZE);
    *tuak = (struct tuak){0};
    return true;
}

struct given_keys keys_shown(const struct tuak *tuak)
{
    return tuak ? (struct given_keys){.res_bits = 8 * tuak->res_size,
                                      .keccak_iterations = tuak->iterations}
                : (struct given_keys){0};
}
