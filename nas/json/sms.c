/* The CP and RP layers, and the tables of fields that all three layers use. */
#include "nas/json/sms.h"

#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/codecs.h"
#include "nas/json/forms.h"

KIND(sms_address,
     sms_address_parse(text_of(json), value) ||
         invalid("give up to 20 digits as a string, such as \"+15550100\", or a name of up to 11 "
                 "letters"),
     text_json(((const struct sms_address *)value)->text));

unsigned sms_types_named(const json_t *json, const struct choice *names)
{
    const struct choice *named = choice_named(names, text_of(json_object_get(json, "message")));
    return named ? 1U << named->value : ~0U;
}

static const struct field *select_rows(const struct sms_row *rows, unsigned types,
                                       struct field fields[SMS_ROWS_MAX])
{
    size_t count = 0;
    for (; rows->types; rows++)
        if (rows->types & types)
            fields[count++] = rows->field;
    fields[count] = (struct field){0};
    return fields;
}

bool sms_rows_read(const struct sms_row *rows, unsigned types, json_t *json, void *target,
                   struct error *error)
{
    struct field fields[SMS_ROWS_MAX];
    return fields_read(select_rows(rows, types, fields), json, target, NULL, error);
}

json_t *sms_rows_write(const struct sms_row *rows, unsigned type, const void *source)
{
    struct field fields[SMS_ROWS_MAX];
    json_t *json = fields_write(select_rows(rows, 1U << type, fields), source);
    for (const struct field *field = fields; field->key; field++)
        if (json_is_null(json_object_get(json, field->key)))
            json_object_del(json, field->key);
    return json;
}

static json_t *names_in(const struct choice *choices)
{
    json_t *names = json_array();
    for (; choices->name; choices++)
        names = json_appended(names, json_string(choices->name));
    return names;
}

static json_t *field_schema(const struct field *field)
{
    if (field->kind == &kind_integer)
        return schema_of_integer(field->max ? field->max : UINT8_MAX);
    if (field->kind == &kind_choice)
        return schema_of_values(names_in(field->choices));
    if (field->kind == &kind_octets)
        return schema_of_format("hex");
    if (field->kind == &kind_duration)
        return schema_of_format("duration");
    if (field->kind != &kind_object)
        return schema_of_type(field->kind == &kind_boolean ? "boolean" : "string");
    json_t *members = json_object();
    for (const struct field *member = field->members; member->key; member++)
        members = json_with(members, member->key, field_schema(member));
    return schema_of_object(members);
}

json_t *sms_rows_schema(const struct sms_row *rows, json_t *special)
{
    json_t *members = json_object();
    for (; rows->types; rows++)
        members = json_with(members, rows->field.key, field_schema(&rows->field));
    return schema_of_object(json_joined(members, special));
}

/* The members that are JSON are read and shown apart from the tables. */
struct cp_draft {
    struct sms_cp is;
    json_t *cause, *rp;
};

struct rp_draft {
    struct sms_rp is;
    json_t *cause, *tp;
};

#define ALL (~0U)

#define THIS struct cp_draft
static const struct sms_row cp_rows[] = {
    {ALL, {FIELD_AS("message", THIS, is.type, choice), .choices = sms_cp_names}},
    {ALL, {FIELD_AS("ti", THIS, is.ti, integer), .max = SMS_TI_RESERVED}},
    {ALL, {FIELD_AS("ti_flag", THIS, is.ti_flag, boolean)}},
    {1 << SMS_CP_ERROR, {FIELD(THIS, cause, json), .secret = true}},
    {1 << SMS_CP_DATA, {FIELD(THIS, rp, json), .secret = true}},
    {0},
};
#undef THIS

#define THIS struct rp_draft
static const struct sms_row rp_rows[] = {
    {ALL, {FIELD_AS("message", THIS, is.type, choice), .choices = sms_rp_names}},
    {ALL, {FIELD_AS("reference", THIS, is.reference, integer)}},
    {1 << SMS_RP_DATA, {FIELD_AS("originator", THIS, is.originator, sms_address)}},
    {1 << SMS_RP_DATA, {FIELD_AS("destination", THIS, is.destination, sms_address)}},
    {1 << SMS_RP_ERROR, {FIELD(THIS, cause, json), .secret = true}},
    {~(1U << SMS_RP_SMMA), {FIELD(THIS, tp, json), .secret = true}},
    {0},
};
#undef THIS

/* A cause looks as those of EMM and ESM do. */
static const struct nas_ie cp_cause_ie = {NAS_KIND_CAUSE, &nas_u8_codec,
                                          .names = sms_cp_cause_names};
static const struct nas_ie rp_cause_ie = {NAS_KIND_CAUSE, &nas_u8_codec,
                                          .names = sms_rp_cause_names};

static json_t *rp_json(struct bytes octets, enum direction direction)
{
    struct rp_draft rp = {0};
    struct sms_tpdu tpdu;
    if (sms_rp_decode(octets, direction, &rp.is) != SMS_DECODED)
        return hex_string_json(octets);
    bool is_error = rp.is.type == SMS_RP_ERROR;
    json_t *json = sms_rows_write(rp_rows, rp.is.type, &rp);
    if (is_error)
        json = json_with(json, "cause", nas_value_to_json(&rp_cause_ie, &rp.is.cause, direction));
    if (!rp.is.tpdu.size)
        return json;
    return json_with(json, "tp",
                     sms_tpdu_decode(rp.is.tpdu, direction, is_error, &tpdu)
                         ? sms_tpdu_json(&tpdu)
                         : hex_string_json(rp.is.tpdu));
}

bool sms_to_json(struct bytes container, enum direction direction, json_t **json)
{
    struct cp_draft cp = {0};
    if (sms_cp_decode(container, &cp.is) != SMS_DECODED)
        return false;
    *json = sms_rows_write(cp_rows, cp.is.type, &cp);
    if (cp.is.type == SMS_CP_ERROR)
        *json = json_with(*json, "cause", nas_value_to_json(&cp_cause_ie, &cp.is.cause, direction));
    if (cp.is.type == SMS_CP_DATA)
        *json = json_with(*json, "rp", rp_json(cp.is.rp, direction));
    return true;
}

static bool read_cause(const json_t *json, const struct nas_ie *ie, uint8_t *cause,
                       struct error *error)
{
    struct writer out = writer_on(cause, 1);
    return !json || nas_value_from_json(json, &(struct nas_reading){ie, .out = &out, error}) ||
           fault_at_key(error, "cause");
}

typedef bool layer_reader(json_t *json, enum direction direction, struct writer *out,
                          struct error *error);

static bool read_inner(json_t *json, const char *key, layer_reader *read, enum direction direction,
                       struct writer *out, struct error *error)
{
    return !json ||
           (json_is_string(json) ? hex_from_json(json, 0, out, error)
                                 : read(json, direction, out, error)) ||
           fault_at_key(error, key);
}

/* Asked last, so that the keys of a patch, which may name no message, are checked all the same. */
static bool check_whole(const json_t *json, unsigned types, bool lacks_cause, struct error *error)
{
    if (types == ALL)
        return nas_expected_at(error, "message", "the name of the message");
    return !lacks_cause || nas_member(json, "cause") || nas_expected_at(error, "cause", "a cause");
}

static bool rp_from_json(json_t *json, enum direction direction, struct writer *out,
                         struct error *error)
{
    struct rp_draft rp = {0};
    uint8_t octets[SMS_RP_MAX];
    struct writer tpdu = WRITER_ON(octets);
    unsigned types = sms_types_named(json, sms_rp_names);
    if (!sms_rows_read(rp_rows, types, json, &rp, error) ||
        !read_cause(rp.cause, &rp_cause_ie, &rp.is.cause, error) ||
        !read_inner(rp.tp, "tp", sms_tpdu_from_json, direction, &tpdu, error) ||
        !check_whole(json, types, rp.is.type == SMS_RP_ERROR, error))
        return false;
    rp.is.tpdu = written(&tpdu);
    return sms_rp_encode(&rp.is, direction, out) ||
           invalid("give numbers as addresses, and no more than a CP-DATA holds");
}

bool sms_from_json(json_t *json, enum direction direction, struct writer *out, struct error *error)
{
    struct cp_draft cp = {0};
    uint8_t octets[SMS_RP_MAX];
    struct writer rp = WRITER_ON(octets);
    unsigned types = sms_types_named(json, sms_cp_names);
    if (!sms_rows_read(cp_rows, types, json, &cp, error) ||
        !read_cause(cp.cause, &cp_cause_ie, &cp.is.cause, error) ||
        !read_inner(cp.rp, "rp", rp_from_json, direction, &rp, error) ||
        !check_whole(json, types, cp.is.type == SMS_CP_ERROR, error))
        return false;
    cp.is.rp = written(&rp);
    return sms_cp_encode(&cp.is, out) || invalid("the message is too long");
}

static json_t *layer_schema(const struct sms_row *rows, const struct choice *causes,
                            const char *inner_key, json_t *inner)
{
    return sms_rows_schema(rows, json_pack("{so so}", "cause", nas_cause_schema(causes), inner_key,
                                           schema_of_either(inner, nas_hex_schema())));
}

json_t *sms_schema(void)
{
    return layer_schema(cp_rows, sms_cp_cause_names, "rp",
                        layer_schema(rp_rows, sms_rp_cause_names, "tp", sms_tpdu_schema()));
}
