#include "rest/cause_fields.h"

#include "control/trace/event_json.h"
#include "lib/base/suggest.h"
#include "nas/names.h"

static enum cause_layer layer_of(const struct field *field)
{
    return field->kind == &kind_emm_cause   ? CAUSE_EMM
           : field->kind == &kind_esm_cause ? CAUSE_ESM
                                            : CAUSE_S1AP;
}

static bool read_cause(const struct field *field, json_t *json, void *value,
                       const struct reading *reading, struct error *error);

/* As replies show one. The code decides, and in S1AP it counts within its group. */
static bool read_cause_object(const struct field *field, json_t *json, struct cause *cause,
                              const struct reading *reading, struct error *error)
{
    struct parts {
        json_t *name;
        int layer, group, code;
    } parts = {NULL, layer_of(field), -1, -1};
    static const struct field fields[] = {
        {FIELD(struct parts, layer, choice), .name_of = cause_layer_name, .max = CAUSE_S1AP},
        {FIELD(struct parts, group, choice), .name_of = s1ap_cause_group_name, .max = S1AP_MISC},
        {FIELD(struct parts, code, integer), .max = UINT8_MAX},
        {FIELD(struct parts, name, json)},
        {0},
    };
    if (!fields_read(fields, json, &parts, &(struct reading){.text = reading->text}, error))
        return false;
    if (parts.layer != (int)layer_of(field))
        return invalid_at("/layer", "this takes an %s cause", cause_layer_name(layer_of(field)));
    if (parts.code >= 0 && (layer_of(field) == CAUSE_S1AP) == (parts.group >= 0)) {
        *cause = (struct cause){layer_of(field), MAX(parts.group, 0), parts.code};
        return true;
    }
    if (!json_is_string(parts.name))
        return invalid("give the cause's \"name\" or its \"code\", in S1AP with its \"group\"");
    return read_cause(field, parts.name, cause, reading, error) || fault_at_key(error, "name");
}

static bool read_cause(const struct field *field, json_t *json, void *value,
                       const struct reading *reading, struct error *error)
{
    const char *name = json_string_value(json);
    static const struct field code_field = {ITEM(uint8_t, integer), .min = 1};
    uint8_t code;
    if (json_is_object(json))
        return read_cause_object(field, json, value, reading, error);
    if (name && cause_by_name(layer_of(field), name, value))
        return true;
    if (layer_of(field) == CAUSE_S1AP)
        return invalid("give an S1AP cause by name, such as \"user-inactivity\" or "
                       "\"misc/om-intervention\"");
    if (kind_integer.read(&code_field, json, &code, &(struct reading){.text = true}, NULL)) {
        *(struct cause *)value = (struct cause){.layer = layer_of(field), .code = code};
        return true;
    }
    bool emm = layer_of(field) == CAUSE_EMM;
    struct suggestion suggestion = {.given = name};
    for (const struct choice *row = emm ? emm_cause_names : esm_cause_names; name && row->name;
         row++)
        suggestion_offer(&suggestion, row->name);
    if (!name)
        return invalid("give an %s cause: its name, or a code from 1 to 255", emm ? "EMM" : "ESM");
    return suggestion_refuse(&suggestion, emm ? "EMM cause" : "ESM cause", error);
}

static json_t *write_cause(const struct field *field UNUSED, const void *value)
{
    return cause_json(*(const struct cause *)value);
}

const struct kind kind_s1ap_cause = {read_cause, write_cause};

static bool read_cause_code(const struct field *field, json_t *json, void *value,
                            const struct reading *reading, struct error *error)
{
    struct cause cause = NO_CAUSE;
    if (!read_cause(field, json, &cause, reading, error))
        return false;
    field_store(field, value, cause.code);
    return true;
}

static json_t *write_cause_code(const struct field *field, const void *value)
{
    uint8_t code = field_load(field, value);
    return cause_json((struct cause){.layer = code ? layer_of(field) : CAUSE_NONE, .code = code});
}

const struct kind kind_emm_cause = {read_cause_code, write_cause_code};
const struct kind kind_esm_cause = {read_cause_code, write_cause_code};

bool cause_from_json(json_t *json, enum cause_layer layer, struct cause *cause, struct error *error)
{
    const struct field field = {.kind = layer == CAUSE_EMM   ? &kind_emm_cause
                                        : layer == CAUSE_ESM ? &kind_esm_cause
                                                             : &kind_s1ap_cause};
    return json_is_null(json) || read_cause(&field, json, cause, &(struct reading){0}, error);
}
