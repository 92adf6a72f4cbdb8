/* The first octet says what the rest is, and its lowest bit the direction. */
#include "nas/json/message.h"
#include "nas/json/pco.h"
#include "nas/json/tft.h"
#include "tests/fuzz/fuzz.h"

enum form { MESSAGE, MESSAGE_JSON, PROTECTED, TFT, PCO, FORMS };

static uint8_t coded[2][1 << 17];

static bool recode(struct bytes octets, enum direction direction, struct writer *out)
{
    uint8_t scratch[NAS_ARENA_SIZE];
    struct arena arena = ARENA_ON(scratch);
    struct nas_message message;
    return nas_decode(octets, direction, &arena, &message) == NAS_OK && nas_encode(&message, out);
}

/* The encoder's output is stable, and JSON loses nothing of it. */
static void run_message(struct bytes octets, enum direction direction)
{
    struct writer first = WRITER_ON(coded[0]), second = WRITER_ON(coded[1]);
    struct error error;
    json_decref(nas_logged_to_json(octets, NULL, &error));
    if (!recode(octets, direction, &first))
        return;
    REQUIRE(recode(written(&first), direction, &second), "round trip");
    json_t *json = nas_octets_to_json(written(&second), direction, &error);
    REQUIRE(json, "JSON");
    first = WRITER_ON(coded[0]);
    if (!nas_from_json(json, direction, &first, &error))
        fail("JSON: %s %s in %s", error.pointer, error.text, json_dumps(json, 0));
    json_t *again = nas_octets_to_json(written(&first), direction, &error);
    if (!json_equal(json, again))
        fail("JSON: %s became %s", json_dumps(json, 0), json_dumps(again, 0));
    json_decref(again);
    json_decref(json);
}

static void run_message_json(struct bytes text, enum direction direction)
{
    struct writer out = WRITER_ON(coded[0]);
    struct error error;
    json_t *json = json_loadb((const char *)text.data, text.size, 0, NULL);
    if (json && nas_from_json(json, direction, &out, &error))
        json_decref(nas_octets_to_json(written(&out), direction, &error));
    json_decref(json);
}

/* As a PDU from a peer; and as a message, which protection has to give back. */
static void run_protected(struct bytes octets, enum direction direction)
{
    struct nas_security sender = {0};
    struct nas_envelope envelope;
    struct writer tx = WRITER_ON(coded[0]), opened = WRITER_ON(coded[1]);
    nas_security_select(&sender, octets.size % EEA_COUNT, octets.size / EEA_COUNT % EEA_COUNT);
    struct nas_security receiver = sender, stranger = sender;
    if (nas_split(octets, &envelope))
        nas_unprotect(&stranger, direction, &envelope, &opened);
    if (!nas_protect(&sender, direction, NAS_CIPHERED, octets, &tx) ||
        !nas_split(written(&tx), &envelope))
        return;
    struct nas_unprotected result = nas_unprotect(&receiver, direction, &envelope, &opened);
    REQUIRE(result.verdict == NAS_VERIFIED && bytes_equal(result.plain, octets), "round trip");
}

/* Two operations on one bearer, and then a packet against its filters. */
static void run_tft(struct bytes octets, enum direction direction)
{
    uint8_t stored[2][TFT_STORED_MAX];
    struct reader in = reader_on(octets);
    struct tft_target target = {.is_default = direction == UPLINK, .is_new = true};
    for (int i = 0; i < 2; i++) {
        size_t size = read_u8(&in);
        struct bytes operation = read_bytes(&in, MIN(size, in.left));
        struct writer out = WRITER_ON(coded[0]), result = WRITER_ON(stored[i]);
        struct error error;
        json_t *json = tft_to_json(operation);
        REQUIRE(!operation.size ||
                    (tft_from_json(json, &out, &error) && bytes_equal(written(&out), operation)),
                "round trip");
        json_decref(json);
        if (tft_apply(&target, operation, &result, &error) == TFT_OK)
            target.filters = written(&result);
        target.is_new = false;
    }
    struct bytes packet = read_rest(&in);
    struct tft_flow flows[] = {tft_flow_of_ip(packet), tft_flow_of_ethernet(packet)};
    for (size_t i = 0; i < COUNT_OF(flows); i++)
        tft_match(target.filters, &flows[i], direction);
    json_decref(tft_filters_to_json(target.filters));
}

static void run_pco(struct bytes octets, enum direction direction)
{
    static struct mme_config config;
    struct pco_settings learnt = {0};
    struct writer out = WRITER_ON(coded[0]), answer = writer_on(coded[1], PCO_EXTENDED_ROOM);
    struct error error;
    json_t *json = pco_to_json(octets, direction);
    REQUIRE(!octets.size || (pco_from_json(json, direction, &out, &error) &&
                             bytes_equal(written(&out), octets)),
            "round trip");
    json_decref(json);
    if (!config.apn_count)
        mme_config_defaults(&config, PROFILE_DEFAULT);
    struct pco_settings offered = config.apns[1].pco;
    strcpy(offered.user, direction == UPLINK ? "" : "u");
    pco_answer(octets, &offered, octets.size % 2, &answer);
    REQUIRE(pco_read(written(&answer), &learnt), "round trip");
    pco_read(octets, &learnt);
}

static void run(struct bytes input)
{
    static void (*const runs[FORMS])(struct bytes, enum direction) = {
        run_message, run_message_json, run_protected, run_tft, run_pco};
    struct reader in = reader_on(input);
    uint8_t first = read_u8(&in);
    runs[first / 2 % FORMS](read_rest(&in), first % 2);
}

static void sow_all_forms(enum direction direction, struct bytes octets)
{
    sow(OCTETS(2 * MESSAGE + direction), octets);
    sow_json(OCTETS(2 * MESSAGE_JSON + direction), nas_octets_to_json(octets, direction, NULL));
}

static void make_seeds(void)
{
    each_sample(EVENT_NAS, sow_all_forms);
    sow(OCTETS(2 * PROTECTED), OCTETS(0x27, 1, 2, 3, 4, 0, 0x07, 0x4a));
    for (unsigned context = 1; context <= 4; context++) {
        uint8_t octets[PCO_EXTENDED_ROOM];
        struct writer out = WRITER_ON(octets);
        tft_reference(context, 6, &(struct ip){context % 2 ? 4 : 16, {10, 64, 0, 1}}, &out);
        sow(OCTETS(2 * TFT, out.size), written(&out));
        out = WRITER_ON(octets);
        pco_request(&(struct pco_requests){0xffff >> (context - 1), "u", .password = ""}, &out);
        sow(OCTETS(2 * PCO + context % 2), written(&out));
    }
}

const struct target nas_target = {"nas", run, make_seeds};
