/* Whatever the codecs show has to be allowed as a condition, or a right scenario would be refused.
 */
#include "lib/json/schema.h"
#include "nas/json/message_schema.h"
#include "s1ap/json/message_schema.h"
#include "tests/unit/nas/samples.h"
#include "tests/unit/s1ap/samples.h"

static void assert_allowed(json_t *schema, json_t *shown)
{
    struct error error;
    ck_assert(schema && shown);
    ck_assert_msg(schema_check_condition(NULL, schema, shown, &error), "%s%s: %s",
                  json_string_value(json_object_get(shown, "message")), error.pointer, error.text);
    json_object_set_new(shown, "no_such_ie", json_true());
    ck_assert(!schema_check_condition(NULL, schema, shown, &error));
    json_decref(shown);
}

TEST(every_nas_message_fits_its_schema)
{
    json_t *schemas[] = {nas_json_schema(UPLINK), nas_json_schema(DOWNLINK)};
    for (enum nas_type type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++) {
        enum direction way = direction_of(type);
        assert_allowed(schemas[way], nas_octets_to_json(full_sample(type), way, NULL));
    }
    json_decref(schemas[UPLINK]);
    json_decref(schemas[DOWNLINK]);
}

static json_t *lend(void *schema, enum s1ap_message carrier UNUSED)
{
    return schema;
}

TEST(every_s1ap_message_fits_its_schema)
{
    static uint8_t memory[S1AP_ARENA_SIZE];
    json_t *anything = json_object(), *schema = s1ap_json_schema(lend, anything);
    unsigned seed = 1;
    for (enum s1ap_message type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++) {
        struct arena arena = ARENA_ON(memory);
        struct s1ap_pdu pdu;
        json_t *sample = sample_message(type, true, &seed);
        ck_assert(s1ap_from_json(sample, &arena, &pdu, NULL));
        assert_allowed(schema, s1ap_to_json(&pdu, NULL, NULL));
        json_decref(sample);
    }
    json_decref(schema);
    json_decref(anything);
}
