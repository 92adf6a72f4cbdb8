/* A PDU, or its JSON. What is understood keeps its meaning through the encoder and through JSON. */
#include "nas/json/message.h"
#include "s1ap/json/message.h"
#include "s1ap/json/radio_capability.h"
#include "tests/fuzz/fuzz.h"

static uint8_t scratch[2][S1AP_ARENA_SIZE], coded[S1AP_PDU_MAX];

static json_t *nas_as_json(void *context UNUSED, struct bytes nas_pdu)
{
    return nas_logged_to_json(nas_pdu, NULL, NULL);
}

static void ignore_nas(void *context UNUSED, struct bytes nas_pdu UNUSED)
{
}

/* The JSON of what a peer would make of it; NULL if it cannot be coded. */
static json_t *as_received(const struct s1ap_pdu *pdu)
{
    struct arena arena = ARENA_ON(scratch[1]);
    struct writer out = WRITER_ON(coded);
    struct s1ap_pdu received;
    if (!s1ap_encode(pdu, &out))
        return NULL;
    s1ap_decode(written(&out), &arena, &received);
    return s1ap_to_json(&received, NULL, NULL);
}

static json_t *through_json(const json_t *json)
{
    struct arena arena = ARENA_ON(scratch[0]);
    struct s1ap_pdu pdu;
    struct error error;
    return s1ap_from_json(json, &arena, &pdu, &error) ? as_received(&pdu) : NULL;
}

static void run_pdu(struct bytes input)
{
    struct arena arena = ARENA_ON(scratch[0]);
    struct s1ap_pdu pdu;
    struct s1ap_result result = s1ap_decode(input, &arena, &pdu);
    json_decref(radio_capability_to_json(input)); /* also without a valid PDU around it */
    s1ap_ue_ids(&pdu);
    s1ap_each_nas_pdu(&pdu, ignore_nas, NULL);
    json_decref(s1ap_to_json(&pdu, nas_as_json, NULL));
    json_t *json = s1ap_to_json(&pdu, NULL, NULL), *recoded = as_received(&pdu);
    REQUIRE(json, "JSON");
    REQUIRE(result.status != S1AP_OK || json_equal(json, recoded), "round trip");
    json_decref(through_json(json));
    json_decref(recoded);
    json_decref(json);
}

/* As a patch, on the message that it describes itself. */
static void run_json(const json_t *json)
{
    struct arena arena = ARENA_ON(scratch[0]);
    struct s1ap_pdu pdu;
    struct error error;
    json_decref(through_json(json));
    bool is_message = s1ap_from_json(json, &arena, &pdu, &error);
    if (s1ap_check_patch(json, pdu.type, &error) && is_message &&
        s1ap_patch(json, &arena, &pdu, &error))
        json_decref(as_received(&pdu));
}

static void run(struct bytes input)
{
    json_t *json = input.size && input.data[0] == '{'
                       ? json_loadb((const char *)input.data, input.size, 0, NULL)
                       : NULL;
    if (json)
        run_json(json);
    else
        run_pdu(input);
    json_decref(json);
}

static void sow_both_forms(enum direction direction UNUSED, struct bytes octets)
{
    struct arena arena = ARENA_ON(scratch[0]);
    struct s1ap_pdu pdu;
    s1ap_decode(octets, &arena, &pdu);
    sow_json(NO_HEAD, s1ap_to_json(&pdu, NULL, NULL));
    sow(NO_HEAD, octets);
}

static void make_seeds(void)
{
    each_sample(EVENT_S1AP, sow_both_forms);
}

const struct target s1ap_target = {"s1ap", run, make_seeds};
