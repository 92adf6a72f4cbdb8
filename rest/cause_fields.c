#include "rest/cause_fields.h"

#include "control/trace/event_json.h"
#include "nas/json/message.h"
#include "s1ap/json/message.h"

/* Reads a cause in the codecs' own JSON form. The caller has set `cause->layer`. */
static bool read_plain(const json_t *json, struct cause *cause, struct error *error)
{
    struct s1ap_cause s1ap;
    if (cause->layer != CAUSE_S1AP)
        return nas_cause_from_json(json,
                                   cause->layer == CAUSE_EMM ? emm_cause_names : esm_cause_names, 1,
                                   &cause->code, error);
    if (!s1ap_cause_from_json(json, &s1ap, error))
        return false;
    *cause = cause_of_s1ap(s1ap);
    return true;
}

/* In an object, as replies show one, the code decides. In S1AP it counts within its group. */
static bool read_cause(json_t *json, enum cause_layer layer, bool text, struct cause *cause,
                       struct error *error)
{
    struct parts {
        json_t *name;
        int layer, group, code;
    } parts = {NULL, layer, -1, -1};
    static const struct field fields[] = {
        {FIELD(struct parts, layer, choice), .name_of = cause_layer_name, .max = CAUSE_S1AP},
        {FIELD(struct parts, group, choice), .name_of = s1ap_cause_group_name, .max = S1AP_MISC},
        {FIELD(struct parts, code, integer), .max = UINT8_MAX},
        {FIELD(struct parts, name, json)},
        {0},
    };
    *cause = (struct cause){.layer = layer};
    if (!json_is_object(json))
        return read_plain(json, cause, error);
    if (!fields_read(fields, json, &parts, &(struct reading){.text = text}, error))
        return false;
    if (parts.layer != (int)layer)
        return invalid_at("/layer", "this takes an %s cause", cause_layer_name(layer));
    if (parts.code >= 0 && (layer == CAUSE_S1AP) == (parts.group >= 0)) {
        *cause = (struct cause){layer, MAX(parts.group, 0), parts.code};
        return true;
    }
    if (!json_is_string(parts.name))
        return invalid("give the cause's \"name\" or its \"code\", in S1AP with its \"group\"");
    return read_plain(layer == CAUSE_S1AP ? json : parts.name, cause, error) ||
           fault_at_key(error, "name");
}

bool cause_from_json(json_t *json, enum cause_layer layer, struct cause *cause, struct error *error)
{
    return json_is_null(json) || read_cause(json, layer, false, cause, error);
}

KIND(s1ap_cause, read_cause(json, CAUSE_S1AP, reading->text, value, error),
     cause_json(*(const struct cause *)value));

static enum cause_layer layer_of(const struct field *field)
{
    return field->kind == &kind_emm_cause ? CAUSE_EMM : CAUSE_ESM;
}

static bool read_nas_cause(const struct field *field, json_t *json, void *value,
                           const struct reading *reading, struct error *error)
{
    struct cause cause;
    if (!read_cause(json, layer_of(field), reading->text, &cause, error))
        return false;
    field_store(field, value, cause.code);
    return true;
}

static json_t *write_nas_cause(const struct field *field, const void *value)
{
    uint8_t code = field_load(field, value);
    return cause_json((struct cause){.layer = code ? layer_of(field) : CAUSE_NONE, .code = code});
}

const struct kind kind_emm_cause = {read_nas_cause, write_nas_cause};
const struct kind kind_esm_cause = {read_nas_cause, write_nas_cause};
