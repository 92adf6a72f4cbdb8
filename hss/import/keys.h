/* The keys of a subscriber or of a virtual USIM, as a user gives them. */
#pragma once

#include "lib/json/field.h"
#include "lib/security/aka.h"

struct given_key {
    uint8_t size; /* 0 if it was not given */
    uint8_t octets[TUAK_KEY_SIZE];
};

/* A zeroed one changes nothing. */
struct given_keys {
    struct given_key k, op, opc, top, topc;
    uint8_t res_bits, keccak_iterations;
};

extern const struct kind kind_key; /* struct given_key; min and max are the two sizes it may have */

/* clang-format off */
#define KEY_FIELD(keys, name, smaller, larger) \
    {FIELD_AS(#name, THIS, keys.name, key), .min = (smaller), .max = (larger), .secret = true}

/* The rows of a table for THIS, which has a `struct given_keys` as the member `keys`. */
#define KEY_FIELDS(keys) \
    KEY_FIELD(keys, k, AKA_KEY_SIZE, TUAK_KEY_SIZE), \
    KEY_FIELD(keys, opc, AKA_KEY_SIZE, AKA_KEY_SIZE), \
    KEY_FIELD(keys, op, AKA_KEY_SIZE, AKA_KEY_SIZE), \
    KEY_FIELD(keys, topc, TUAK_KEY_SIZE, TUAK_KEY_SIZE), \
    KEY_FIELD(keys, top, TUAK_KEY_SIZE, TUAK_KEY_SIZE), \
    {FIELD_AS("res_bits", THIS, keys.res_bits, integer), .min = 1, NULL_IS(0)}, \
    {FIELD_AS("keccak_iterations", THIS, keys.keccak_iterations, integer), .min = 1, NULL_IS(0)}
/* clang-format on */

bool keys_are_given(const struct given_keys *given);

/*
 * Lays what is given over `credentials`, whose algorithm is already the wanted one, and over
 * `tuak`, which is zeroed unless the algorithm was TUAK. `credentials->tuak` is left alone.
 */
bool keys_apply(const struct given_keys *given, struct credentials *credentials, struct tuak *tuak,
                struct error *error);

/* All that may be shown of them. `tuak` may be NULL or zeroed. */
struct given_keys keys_shown(const struct tuak *tuak);
