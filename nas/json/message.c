#include "lib/json/values.h"
#include "nas/json/annexes.h"
#include "nas/json/forms.h"
#include "nas/json/sms.h"

/* Both IEs as one value, if that gives both back; else NULL. */
static json_t *show_joined_rates(enum nas_kind kind, const struct bytes *ie,
                                 const struct bytes *extended)
{
    struct coded_rates coded;
    json_t *json = extended ? nas_rates_to_json(kind, *ie, *extended) : NULL;
    if (json && nas_rates_from_json(json, kind, &coded, NULL) && bytes_equal(coded.ie, *ie) &&
        bytes_equal(coded.extended, *extended))
        return json;
    json_decref(json);
    return NULL;
}

static json_t *show_skipped(const struct nas_message *message)
{
    const struct nas_schema *schema = nas_schema_of(message->type);
    json_t *list = json_array();
    for (const struct nas_skipped_ie *ie = message->skipped; ie; ie = ie->next) {
        size_t row = ie->position;
        while (row < schema->count && !nas_field_value(message, &schema->fields[row]))
            row++;
        const char *before = row < schema->count ? schema->fields[row].name : NULL;
        list = json_appended(
            list, json_pack("{so ss*}", "hex", hex_string_json(ie->octets), "before", before));
    }
    return list;
}

json_t *nas_to_json(const struct nas_message *message)
{
    const struct nas_schema *schema = nas_schema_of(message->type);
    enum direction direction = nas_type_goes(message->type, UPLINK) ? UPLINK : DOWNLINK;
    json_t *json = schema->protocol == NAS_ESM ? json_pack("{ss si si}", "message", schema->name,
                                                           "ebi", message->ebi, "pti", message->pti)
                                               : json_pack("{ss}", "message", schema->name);
    bool is_joined[NAS_FIELDS_MAX] = {0};
    for (size_t row = 0; row < schema->count; row++) {
        const struct nas_field *field = &schema->fields[row];
        const void *value = nas_field_value(message, field);
        if (!value || is_joined[row])
            continue;
        const struct nas_field *extension =
            nas_has_rates(field) ? nas_extension_of(schema, field) : NULL;
        json_t *shown = extension ? show_joined_rates(field->ie->kind, value,
                                                      nas_field_value(message, extension))
                                  : NULL;
        if (shown)
            is_joined[extension - schema->fields] = true;
        json = json_with(json, field->name,
                         shown ? shown : nas_value_to_json(field->ie, value, direction));
        if (nas_holds_sms(field) && sms_to_json(*(const struct bytes *)value, direction, &shown))
            json = json_with(json, NAS_SMS_KEY, shown);
        const struct nas_annex *annex = nas_annex_of(field);
        if (annex && (shown = annex->to_json(*(const struct bytes *)value)))
            json = json_with(json, annex->key, shown);
    }
    return message->skipped ? json_with(json, NAS_SKIPPED_KEY, show_skipped(message)) : json;
}

json_t *nas_octets_to_json(struct bytes octets, enum direction direction, struct error *error)
{
    uint8_t scratch[NAS_ARENA_SIZE];
    struct arena arena = ARENA_ON(scratch);
    struct nas_message message;
    enum nas_result result = nas_decode(octets, direction, &arena, &message);
    if (result != NAS_OK) {
        error_set(error, ERROR_INVALID, "", "%s: %s",
                  message.type ? nas_type_name(message.type) : "NAS message",
                  nas_result_text(result));
        return NULL;
    }
    json_t *json = nas_to_json(&message);
    if (!json)
        (void)out_of_memory(error);
    return json;
}
