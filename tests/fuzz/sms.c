/* The first octet says what the rest is, and its lowest bit the direction. */
#include "nas/json/sms.h"

#include "tests/fuzz/fuzz.h"

enum form { CONTAINER, CONTAINER_JSON, TPDU, REPORT_IN_ERROR, TEXT, FORMS };

static void run_container(struct bytes octets, enum direction direction)
{
    uint8_t coded[SMS_CP_MAX];
    struct writer out = WRITER_ON(coded);
    json_t *json = NULL, *again = NULL;
    if (!sms_to_json(octets, direction, &json))
        return;
    REQUIRE(json, "JSON");
    if (sms_from_json(json, direction, &out, &(struct error){0}))
        REQUIRE(sms_to_json(written(&out), direction, &again) && again, "JSON");
    json_decref(again);
    json_decref(json);
}

static void run_container_json(struct bytes text, enum direction direction)
{
    uint8_t coded[SMS_CP_MAX];
    struct writer out = WRITER_ON(coded);
    json_t *json = json_loadb((const char *)text.data, text.size, 0, NULL);
    if (json && sms_from_json(json, direction, &out, &(struct error){0}))
        run_container(written(&out), direction);
    json_decref(json);
}

/* What decodes can be coded again, and the user data survives that. */
static void recode(struct bytes octets, enum direction direction, bool in_error)
{
    uint8_t coded[SMS_TPDU_MAX];
    struct writer out = WRITER_ON(coded);
    struct sms_tpdu first, second;
    if (!sms_tpdu_decode(octets, direction, in_error, &first))
        return;
    sms_tpdu_validity(&first, 0);
    REQUIRE(sms_tpdu_encode(&first, &out), "round trip");
    REQUIRE(sms_tpdu_decode(written(&out), direction, first.failure_cause, &second) &&
                !second.excess && first.header_size == second.header_size &&
                bytes_equal(sms_tpdu_data(&first), sms_tpdu_data(&second)),
            "round trip");
}

static void run_tpdu(struct bytes octets, enum direction direction)
{
    recode(octets, direction, false);
}

static void run_report_in_error(struct bytes octets, enum direction direction)
{
    recode(octets, direction, true);
}

/* Each part of a text is a text by itself, and together they are the whole. */
static void run_text(struct bytes octets, enum direction direction UNUSED)
{
    static uint8_t coded[SMS_TPDUS_ROOM], joined[SMS_PARTS_MAX * SMS_TEXT];
    struct writer tpdus = WRITER_ON(coded), text = WRITER_ON(joined);
    json_t *string = json_stringn(octets.size ? (const char *)octets.data : "", octets.size);
    struct sms_request request = {
        .model.type = SMS_SUBMIT,
        .content = {json_string_value(string), .dcs = SMS_ANY_DCS, .header = SMS_NO_HEADER}};
    if (string && sms_request_split(&request, 1, &tpdus, NULL)) {
        struct sms_tpdu part;
        for (struct reader in = reader_on(written(&tpdus)); in.left;)
            REQUIRE(sms_tpdu_decode(sms_tpdus_next(&in), UPLINK, false, &part) &&
                        sms_text_of(sms_alphabet_of(part.dcs), sms_tpdu_data(&part), &text),
                    "round trip");
        REQUIRE(bytes_equal(written(&text), bytes_of_text(request.content.text)), "round trip");
    }
    json_decref(string);
}

static void run(struct bytes input)
{
    static void (*const runs[FORMS])(struct bytes, enum direction) = {
        run_container, run_container_json, run_tpdu, run_report_in_error, run_text};
    struct reader in = reader_on(input);
    uint8_t first = read_u8(&in);
    runs[first / 2 % FORMS](read_rest(&in), first % 2);
}

static void sow_all_forms(enum direction direction, struct bytes octets)
{
    enum { CONTAINER_AT = 3 }; /* in UPLINK and DOWNLINK NAS TRANSPORT */
    struct reader in = reader_on(octets);
    struct sms_cp cp;
    struct sms_rp rp;
    json_t *json;
    read_bytes(&in, CONTAINER_AT);
    struct bytes container = read_rest(&in);
    if (!sms_to_json(container, direction, &json))
        return;
    sow(OCTETS(2 * CONTAINER + direction), container);
    sow_json(OCTETS(2 * CONTAINER_JSON + direction), json);
    sms_cp_decode(container, &cp);
    if (sms_rp_decode(cp.rp, direction, &rp) == SMS_DECODED)
        sow(OCTETS(2 * (rp.type == SMS_RP_ERROR ? REPORT_IN_ERROR : TPDU) + direction), rp.tpdu);
}

static void make_seeds(void)
{
    each_sample(EVENT_NAS, sow_all_forms);
    sow(OCTETS(2 * TPDU + UPLINK),
        OCTETS(0x51, 1, 2, 0x81, 0x21, 0, 0, 0xa7, 8, 5, 0, 3, 1, 2, 1, 0x82));
    sow(OCTETS(2 * TEXT), bytes_of_text("10 € [net]"));
    sow(OCTETS(2 * TEXT), bytes_of_text("Привет 😀"));
}

const struct target sms_target = {"sms", run, make_seeds};
