#include "hss/import/json.h"

#include "hss/import/open5gs.h"
#include "lib/base/hex.h"
#include "lib/json/locate.h"
#include "lib/json/values.h"
#include "nas/ies.h"

const struct choice test_mode_choices[] = {
    {"none", NO_TEST_MODE},
    {"a", TEST_LOOP_A},
    {"b", TEST_LOOP_B},
    {"c", TEST_LOOP_C},
    {"d", TEST_LOOP_D},
    {"e", TEST_LOOP_E},
    {"f", TEST_LOOP_F},
    {"g", TEST_LOOP_G},
    {"h", TEST_LOOP_H},
    {"i", TEST_LOOP_I},
    {0},
};

const struct choice combined_choices[] = {
    {"as-requested", COMBINED_AS_REQUESTED},
    {"always", COMBINED_ALWAYS},
    {"never", COMBINED_NEVER},
    {"if-voice-centric", COMBINED_IF_VOICE_CENTRIC},
    {0},
};

/* As so many octets in hex, which is how SIM vendors give them, or as an integer. */
static bool read_hex_or_integer(const struct field *field, json_t *json, void *value,
                                const struct reading *reading, struct error *error)
{
    uint8_t octets[SQN_SIZE];
    size_t size = field->max == SQN_MAX ? SQN_SIZE : field->size;
    struct writer out = WRITER_ON(octets);
    if (json_is_string(json) && hex_parse(json_string_value(json), &out) && out.size == size) {
        struct reader in = reader_on(written(&out));
        field_store(field, value, (int64_t)read_uint(&in, size));
        return true;
    }
    return kind_integer.read(field, json, value, reading, NULL) ||
           invalid("give a string of %zu hex digits, or an integer of %zu bits", 2 * size,
                   8 * size);
}

static json_t *write_amf(const struct field *field UNUSED, const void *value)
{
    return json_sprintf("%04x", *(const uint16_t *)value);
}

static json_t *write_sqn(const struct field *field, const void *value)
{
    return kind_integer.write(field, value);
}

static const struct kind kind_amf = {read_hex_or_integer, write_amf};
static const struct kind kind_sqn = {read_hex_or_integer, write_sqn};

static const struct field apn_fields[] = {
    {FIELD(struct subscribed_apn, name, text), .min = 1, .required = true},
    {FIELD(struct subscribed_apn, ipv4, ip), .max = 4},
    {FIELD(struct subscribed_apn, ipv6, ip), .max = 6},
    {0},
};

static bool read_apn(const struct field *field UNUSED, json_t *json, void *value,
                     const struct reading *reading, struct error *error)
{
    struct subscribed_apn *apn = value;
    if (json_is_object(json))
        return fields_read(apn_fields, json, apn, reading, error);
    if (!json_is_string(json))
        return invalid("give an APN's name, or {\"name\": ..., \"ipv4\": ..., \"ipv6\": ...}");
    return field_read(field_find(apn_fields, "name"), json, apn->name, reading, error);
}

static json_t *write_apn(const struct field *field UNUSED, const void *value)
{
    const struct subscribed_apn *apn = value;
    return apn->ipv4.size || apn->ipv6.size ? fields_write(apn_fields, apn)
                                            : json_string(apn->name);
}

static const struct kind kind_apn = {read_apn, write_apn};

#define THIS struct attach_policy
static const struct field attach_fields[] = {
    {FIELD(THIS, test_mode, choice), .choices = test_mode_choices, NULL_IS(NOT_SET)},
    {FIELD(THIS, release, boolean), NULL_IS(NOT_SET)},
    {FIELD(THIS, combined, choice), .choices = combined_choices, NULL_IS(NOT_SET)},
    {0},
};
#undef THIS

#define THIS struct subscriber_draft
static const struct field subscriber_fields[] = {
    {FIELD_AS("imsi", THIS, is.imsi, imsi)},
    {FIELD_AS("count", THIS, is.count, integer), .min = 1},
    {FIELD_AS("msisdn", THIS, is.msisdn, msisdn), NULL_IS(0)},
    {FIELD_AS("algorithm", THIS, is.credentials.algorithm, choice), .name_of = aka_algorithm_name,
     .max = AKA_TUAK},
    KEY_FIELDS(keys),
    {FIELD_AS("amf", THIS, is.credentials.amf, amf)},
    {FIELD_AS("sqn", THIS, is.sqn, sqn), .max = SQN_MAX},
    {FIELD_AS("qci", THIS, is.subscription.qci, integer), .min = 1, NULL_IS(0)},
    {FIELD(THIS, apns, list), COUNTED(THIS, apns, is.subscription.apn_count),
     .item = &(const struct field){ITEM(struct subscribed_apn, apn), .members = apn_fields}},
    {FIELD_AS("attach", THIS, is.subscription.attach, object), .members = attach_fields},
    {0},
};
#undef THIS

static const struct subscriber_draft defaults = {
    .is = {.count = 1,
           .credentials = {AKA_MILENAGE, .amf = AMF_SEPARATION_BIT},
           .subscription = {{NOT_SET, NOT_SET, NOT_SET}}},
};

void subscriber_draft_start(struct subscriber_draft *draft)
{
    draft->is = defaults.is;
    draft->is.subscription.apns = draft->apns;
    draft->is.credentials.tuak = &draft->tuak;
    draft->tuak = (struct tuak){0};
    draft->keys = (struct given_keys){0};
}

void subscriber_hide_keys_in(char *text)
{
    for (size_t length; *text; text += length + (text[length] != '\0')) {
        length = strspn(text, "0123456789abcdefABCDEF");
        if (length >= 16) {
            memmove(text + 3, text + length, strlen(text + length) + 1);
            length = 3;
            memset(text, '.', length);
        }
    }
}

bool subscriber_hide_keys(struct error *error)
{
    if (strncmp(error->text, "unknown", strlen("unknown")) == 0)
        subscriber_hide_keys_in(error->text);
    subscriber_hide_keys_in(error->pointer);
    return false;
}

static bool gives(json_t *json, const char *key, const struct reading *reading)
{
    json_t *value = json_object_get(json, key);
    return value && !field_is_null(field_find(subscriber_fields, key), value, reading);
}

/* Decides what depends on several keys. A key that is null, like one left out, stays as it was. */
static bool complete(json_t *json, const struct reading *reading, const struct credentials *before,
                     struct subscriber_draft *draft, struct error *error)
{
    struct credentials *credentials = &draft->is.credentials;
    if (!keys_apply(&draft->keys, credentials, &draft->tuak, error))
        return false;
    credentials->tuak = &draft->tuak;
    draft->is.subscription.apns = draft->apns;
    draft->is.built_in = false;
    draft->sets_sqn = gives(json, "sqn", reading);
    return draft->keys.op.size || draft->keys.opc.size || credentials->algorithm != AKA_MILENAGE ||
           (before != &defaults.is.credentials && before->algorithm == AKA_MILENAGE) ||
           invalid_at("/opc", "Milenage needs \"opc\" or \"op\", as 32 hex digits");
}

static bool read_entry(json_t *json, bool text, struct subscriber_draft *draft, struct error *error)
{
    const struct reading reading = {.text = text, .defaults = &defaults};
    *draft = defaults;
    if (!fields_read(subscriber_fields, json, draft, &reading, error))
        return subscriber_hide_keys(error);
    if (!draft->is.imsi)
        return invalid_at("/imsi", "give the IMSI, as a string of 6 to 15 digits");
    if (!draft->keys.k.size)
        return invalid_at("/k", "give the key K, as 32 hex digits");
    return complete(json, &reading, &defaults.is.credentials, draft, error);
}

bool subscriber_draft_read(json_t *json, bool text, struct subscriber_draft *draft,
                           struct error *error)
{
    if (!open5gs_is_subscriber(json))
        return read_entry(json, text, draft, error);
    json_t *entry = open5gs_to_entry(json);
    bool read = entry ? read_entry(entry, text, draft, error) : out_of_memory(error);
    json_decref(entry);
    return read;
}

static void copy_apns(struct subscriber_draft *draft)
{
    for (size_t i = 0; i < draft->is.subscription.apn_count; i++)
        draft->apns[i] = draft->is.subscription.apns[i];
}

bool subscriber_draft_patch(json_t *patch, struct subscriber_draft *draft, struct error *error)
{
    const struct reading reading = {.defaults = &defaults};
    const struct subscriber before = draft->is;
    copy_apns(draft);
    if (before.credentials.tuak)
        draft->tuak = *before.credentials.tuak;
    if (!fields_read(subscriber_fields, patch, draft, &reading, error))
        return subscriber_hide_keys(error);
    if (draft->is.imsi != before.imsi)
        return invalid_at("/imsi", "an IMSI cannot be changed: add a new subscriber");
    if ((draft->is.count > 1) != (before.count > 1))
        return invalid_at("/count",
                          "a single entry stays single, and a range a range: add another");
    return complete(patch, &reading, &before.credentials, draft, error);
}

bool subscriber_draft_locate(const struct subscriber_draft *draft, struct error *error)
{
    return fields_locate(subscriber_fields, (uintptr_t)draft, error);
}

static json_t *show(const struct hss *hss, const struct subscriber *entry, json_t *range)
{
    struct subscriber_draft shown = {.is = *entry, .keys = keys_shown(entry->credentials.tuak)};
    copy_apns(&shown);
    shown.is.sqn = subscriber_sqn(hss, entry, entry->imsi);
    return json_joined(fields_write(subscriber_fields, &shown),
                       json_pack("{so sb}", "range", range, "built_in", entry->built_in));
}

json_t *subscriber_json(const struct hss *hss, const struct subscriber *entry)
{
    return show(hss, entry, json_null());
}

json_t *subscriber_member_json(const struct hss *hss, const struct subscriber *range, imsi_t imsi)
{
    struct subscriber member = subscriber_member(range, imsi);
    return show(
        hss, &member,
        json_pack("{so sI}", "imsi", imsi_json(range->imsi), "count", (json_int_t)range->count));
}
