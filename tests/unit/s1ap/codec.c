#include "codec.h"

#include <stdlib.h>

struct s1ap_pdu pdu;
static uint8_t scratch[S1AP_ARENA_SIZE], output[2 * S1AP_PDU_MAX];

struct s1ap_result decode(struct bytes octets)
{
    struct arena arena = ARENA_ON(scratch);
    memset(&pdu, 0xa5, sizeof pdu);
    return s1ap_decode(octets, &arena, &pdu);
}

struct bytes encode(const struct s1ap_pdu *message)
{
    struct writer out = WRITER_ON(output);
    return s1ap_encode(message, &out) ? written(&out) : (struct bytes){0};
}

bool from_json(const json_t *json, struct error *error)
{
    struct arena arena = ARENA_ON(scratch);
    return s1ap_from_json(json, &arena, &pdu, error);
}

json_t *json_of(const char *text)
{
    char quoted[4096] = "";
    for (size_t i = 0; text[i] && i + 1 < sizeof quoted; i++)
        quoted[i] = text[i] == '\'' ? '"' : text[i];
    json_t *json = json_loads(quoted, 0, NULL);
    ck_assert_msg(json, "not JSON: %s", text);
    return json;
}

void assert_pdu_is(const char *text)
{
    json_t *expected = json_of(text), *actual = s1ap_to_json(&pdu, NULL, NULL);
    ck_assert_msg(json_equal(expected, actual), "got %s", json_dumps(actual, 0));
    json_decref(expected);
    json_decref(actual);
}

struct s1ap_result round_trip(struct bytes octets, enum s1ap_status status)
{
    struct s1ap_result result = decode(octets);
    ck_assert_msg(result.status == status, "status %d: %.900s", result.status, hex_of(octets));
    struct s1ap_pdu copy = pdu;
    ck_assert_msg(bytes_equal(encode(&copy), octets), "%.900s became %.900s", hex_of(octets),
                  hex_of(encode(&copy)));
    return result;
}

static void count_nas(void *context, struct bytes nas_pdu)
{
    *(size_t *)context += nas_pdu.size;
}

/* Check logs every assertion that passes, which is too slow for these loops. */
#define require(condition, octets)                                                                 \
    do {                                                                                           \
        if (!(condition))                                                                          \
            ck_abort_msg("%s fails for %.1500s", #condition, hex_of(octets));                      \
    } while (0)

/* On the heap, where ASan sees a read beyond the end. */
static struct bytes exact_copy(struct bytes octets)
{
    uint8_t *copy = malloc(octets.size ? octets.size : 1);
    require(copy, octets);
    return (struct bytes){memcpy(copy, octets.data, octets.size), octets.size};
}

enum s1ap_status survive(struct bytes octets)
{
    struct bytes input = exact_copy(octets);
    enum s1ap_status status = decode(input).status;
    size_t nas_size = 0;
    s1ap_each_nas_pdu(&pdu, count_nas, &nas_size);
    json_t *before = s1ap_to_json(&pdu, NULL, NULL);
    require(before && nas_size <= input.size && s1ap_ue_ids(&pdu).enb_ue_id <= S1AP_ENB_UE_ID_MAX,
            octets);
    if (status != S1AP_TRANSFER_SYNTAX_ERROR) {
        struct bytes encoded = encode(&pdu);
        require(encoded.data && decode(encoded).status == status, octets);
        json_t *after = s1ap_to_json(&pdu, NULL, NULL);
        require(json_equal(before, after), octets);
        json_decref(after);
    }
    json_decref(before);
    free((void *)input.data);
    return status;
}

void survive_damage(struct bytes octets, unsigned count)
{
    for (size_t size = 0; size < octets.size; size++)
        require(survive((struct bytes){octets.data, size}) == S1AP_TRANSFER_SYNTAX_ERROR, octets);
    unsigned seed = octets.size;
    while (count-- && octets.size) {
        uint8_t *damaged = (uint8_t *)exact_copy(octets).data;
        for (int changes = 1 + rand_r(&seed) % 3; changes > 0; changes--) {
            unsigned flip = rand_r(&seed) % 2 ? 1 << rand_r(&seed) % 8 : rand_r(&seed);
            damaged[rand_r(&seed) % octets.size] ^= flip;
        }
        survive((struct bytes){damaged, octets.size});
        free(damaged);
    }
}
