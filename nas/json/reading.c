/* From JSON straight to octets, row by row, so that values given as hex go out unchecked. */
#include "lib/base/suggest.h"
#include "nas/json/annexes.h"
#include "nas/json/forms.h"
#include "nas/json/sms.h"

struct composer {
    const json_t *json, *skipped;
    const struct nas_schema *schema;
    enum direction direction;
    struct writer *out;
    struct error *error;
    size_t body;                          /* where the message's first field starts */
    struct coded_rates rates[2];          /* QoS and APN-AMBR */
    struct bytes implied[NAS_FIELDS_MAX]; /* the extended IEs that those need, by row */
};

bool nas_check_name(const char *name, enum direction direction, struct error *error)
{
    if (nas_type_named(name, direction) != NAS_UNKNOWN)
        return true;
    if (nas_type_named(name, direction == UPLINK ? DOWNLINK : UPLINK) != NAS_UNKNOWN)
        return invalid("%s is sent only by the %s", name, direction == UPLINK ? "network" : "UE");
    struct suggestion suggestion = {.given = name};
    for (enum nas_type type = NAS_UNKNOWN; type < NAS_TYPES; type++)
        if (nas_type_goes(type, direction))
            suggestion_offer(&suggestion, nas_type_name(type));
    return suggestion_found(&suggestion)
               ? suggestion_refuse(&suggestion, "message", error)
               : nas_expected(error, "the name of a NAS message, such as \"emm-status\"");
}

static bool read_type(const json_t *json, enum direction direction, enum nas_type *type,
                      struct error *error)
{
    const char *name = text_of(nas_member(json, "message"));
    if (!json_is_object(json))
        return nas_expected(error, "an object with \"message\"");
    *type = nas_type_named(name, direction);
    return *type || nas_check_name(name, direction, error) || fault_at_key(error, "message");
}

static bool check_keys(const struct composer *composer)
{
    const char *keys[2 * NAS_FIELDS_MAX + 5] = {"message"};
    size_t count = 1;
    if (composer->schema->protocol == NAS_ESM) {
        keys[count++] = "ebi";
        keys[count++] = "pti";
    }
    for (size_t row = 0; row < composer->schema->count; row++) {
        keys[count++] = composer->schema->fields[row].name;
        if (nas_holds_sms(&composer->schema->fields[row]))
            keys[count++] = NAS_SMS_KEY;
        const struct nas_annex *annex = nas_annex_of(&composer->schema->fields[row]);
        if (annex)
            keys[count++] = annex->key;
    }
    keys[count] = NAS_SKIPPED_KEY;
    return nas_only_keys(composer->json, keys, composer->error);
}

static bool write_header(const struct composer *composer, enum nas_type type)
{
    const json_t *json = composer->json;
    uint32_t ebi = 0, pti = 0;
    if ((nas_member(json, "ebi") && !nas_number_at(json, "ebi", 15, &ebi, composer->error)) ||
        (nas_member(json, "pti") && !nas_number_at(json, "pti", UINT8_MAX, &pti, composer->error)))
        return false;
    nas_write_header(type, ebi, pti, composer->out);
    return true;
}

/* The row before which an unknown IE goes: the end if it names none, SIZE_MAX for a bad name. */
static size_t place_of(const struct nas_schema *schema, const json_t *skipped)
{
    const json_t *before = nas_member(skipped, "before");
    for (size_t row = 0; before && row < schema->count; row++)
        if (nas_field_is_optional(&schema->fields[row]) &&
            strcmp(schema->fields[row].name, text_of(before)) == 0)
            return row;
    return before ? SIZE_MAX : schema->count;
}

static bool write_skipped_ie(const struct composer *composer, const json_t *item, size_t row)
{
    struct error *error = composer->error;
    size_t place = place_of(composer->schema, item);
    if (place == SIZE_MAX)
        return nas_expected_at(error, "before", "the name of an optional IE of this message");
    if (place != row)
        return true;
    if (json_is_string(item))
        return hex_from_json(item, 0, composer->out, error);
    return nas_only_keys(item, NAS_KEYS("hex", "before"), error) &&
           (hex_from_json(nas_member(item, "hex"), 0, composer->out, error) ||
            fault_at_key(error, "hex"));
}

static bool write_skipped_before(const struct composer *composer, size_t row)
{
    if (composer->skipped && !json_is_array(composer->skipped))
        return nas_expected_at(composer->error, NAS_SKIPPED_KEY, "a list");
    for (size_t i = 0; i < json_array_size(composer->skipped); i++) {
        if (!write_skipped_ie(composer, json_array_get(composer->skipped, i), row)) {
            error_under_index(composer->error, i);
            return fault_at_key(composer->error, NAS_SKIPPED_KEY);
        }
    }
    return true;
}

static bool write_rates(struct composer *composer, const struct nas_field *field,
                        const json_t *json)
{
    struct coded_rates *coded = &composer->rates[field->ie->kind == NAS_KIND_AMBR];
    if (!nas_rates_from_json(json, field->ie->kind, coded, composer->error))
        return false;
    write_bytes(composer->out, coded->ie);
    if (!coded->extended.data)
        return true;
    const struct nas_field *extension = nas_extension_of(composer->schema, field);
    if (!extension)
        return nas_expected(composer->error,
                            "at most 10 Gbps, as this message has no Extended EPS QoS");
    if (json_is_null(json_object_get(composer->json, extension->name)))
        return true;
    if (nas_member(composer->json, extension->name))
        return refuse(composer->error, ERROR_INVALID,
                      "a rate this high implies %s; give one or the other", extension->name);
    composer->implied[extension - composer->schema->fields] = coded->extended;
    return true;
}

static bool write_value(struct composer *composer, const struct nas_field *field,
                        const json_t *json)
{
    struct nas_reading reading = {field->ie, composer->direction, composer->out, composer->error};
    if (nas_has_rates(field) && json_is_object(json) && !nas_member(json, "hex"))
        return write_rates(composer, field, json);
    if (json)
        return nas_value_from_json(json, &reading);
    if (nas_field_is_optional(field))
        write_bytes(composer->out, composer->implied[field - composer->schema->fields]);
    else if (field->ie->kind == NAS_KIND_FLAG)
        write_u8(composer->out, false);
    else if (field->ie->min)
        return refuse(composer->error, ERROR_INVALID, "%s needs \"%s\"", composer->schema->name,
                      field->name);
    return true;
}

static bool refuse_misfit(const struct nas_field *field, struct error *error)
{
    if (nas_field_is_bits(field) || field->format == NAS_TV_HALF)
        return invalid("give a value from 0 to %u", nas_bits_get(field->mask, field->mask));
    if (field->format == NAS_V || field->format == NAS_TV)
        return invalid("give a length of %u octets", field->ie->min);
    return nas_expected(error, field->format == NAS_LV || field->format == NAS_TLV
                                   ? "at most 255 octets"
                                   : "at most 65535 octets");
}

static bool write_field(struct composer *composer, size_t row)
{
    const struct nas_field *field = &composer->schema->fields[row];
    const json_t *json = nas_member(composer->json, field->name);
    struct writer *out = composer->out;
    if (field->modes && !nas_field_applies(field, out->data[composer->body]))
        return !json || refuse(composer->error, ERROR_INVALID, "not part of this mode's setup");
    if (!json && nas_field_is_optional(field) && !composer->implied[row].data)
        return true;
    size_t start = nas_field_open(field, out);
    return write_value(composer, field, json) &&
           (nas_field_close(field, start, out) || refuse_misfit(field, composer->error));
}

/* NULL unless the row is a container that is given by what it holds. */
static json_t *sms_for(const struct composer *composer, const struct nas_field *field)
{
    json_t *sms = json_object_get(composer->json, NAS_SMS_KEY);
    return nas_holds_sms(field) && !nas_member(composer->json, field->name) && !json_is_null(sms)
               ? sms
               : NULL;
}

static bool write_sms(const struct composer *composer, const struct nas_field *field, json_t *sms)
{
    size_t start = nas_field_open(field, composer->out);
    return sms_from_json(sms, composer->direction, composer->out, composer->error) &&
           (nas_field_close(field, start, composer->out) || refuse_misfit(field, composer->error));
}

static bool write_fields(struct composer *composer)
{
    composer->body = composer->out->size;
    for (size_t row = 0; row < composer->schema->count; row++) {
        if (!write_skipped_before(composer, row))
            return false;
        const struct nas_field *field = &composer->schema->fields[row];
        json_t *sms = sms_for(composer, field);
        if (sms ? !write_sms(composer, field, sms) : !write_field(composer, row))
            return fault_at_key(composer->error, sms ? NAS_SMS_KEY : field->name);
    }
    return write_skipped_before(composer, composer->schema->count);
}

bool nas_from_json(const json_t *json, enum direction direction, struct writer *out,
                   struct error *error)
{
    enum nas_type type = NAS_UNKNOWN;
    if (!read_type(json, direction, &type, error))
        return false;
    struct composer composer = {
        .json = json,
        .skipped = nas_member(json, NAS_SKIPPED_KEY),
        .schema = nas_schema_of(type),
        .direction = direction,
        .out = out,
        .error = error,
    };
    bool is_valid =
        check_keys(&composer) && write_header(&composer, type) && write_fields(&composer);
    if (out->failed)
        return refuse(error, ERROR_TOO_LARGE, "the message is longer than %zu octets", out->room);
    return is_valid;
}
