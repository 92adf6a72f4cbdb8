/* What nas_to_json can show, as a JSON Schema. A test holds a sample of every message to it. */
#include "nas/json/message_schema.h"

#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/json/annexes.h"
#include "nas/json/forms.h"
#include "nas/json/pco.h"
#include "nas/json/sms.h"
#include "nas/json/tft.h"

#define OBJECT(...) schema_of_object(json_pack(__VA_ARGS__))

static json_t *hex(void)
{
    return schema_of_format("hex");
}

/* As it is shown: in lower case, and without spaces. */
json_t *nas_hex_schema(void)
{
    return schema_of_pattern("^([0-9a-f]{2})*$", "0a1b");
}

static json_t *boolean(void)
{
    return schema_of_type("boolean");
}

static json_t *plmn(void)
{
    return schema_of_pattern("^[0-9]{3}-[0-9]{2,3}$", "001-01");
}

static json_t *area(const char *key)
{
    return OBJECT("{so so}", "plmn", plmn(), key, schema_of_integer(UINT16_MAX));
}

static json_t *zone(void)
{
    return schema_of_pattern("^[+-][01][0-9]:(00|15|30|45)$", "+05:30");
}

json_t *nas_time_schema(void)
{
    return OBJECT("{so so}", "zone", zone(), "utc",
                  schema_of_pattern("^[0-9-]{10}T[0-9:]{8}Z$", "2030-01-31T12:00:00Z"));
}

/* A code that has a name is never shown as a number. */
static json_t *code(const struct choice *names, uint32_t max)
{
    if (!names)
        return schema_of_integer(max);
    json_t *values = json_array();
    for (uint32_t value = 0; value <= MIN(max, UINT8_MAX); value++)
        values = json_appended(values, nas_code_to_json(names, value));
    return schema_of_values(values);
}

static json_t *number(const struct nas_field *field)
{
    bool has_mask = nas_field_is_bits(field) || field->format == NAS_TV_HALF;
    return code(field->ie->names, has_mask ? nas_bits_get(field->mask, field->mask)
                                           : UINT32_MAX >> (32 - 8 * field->ie->min));
}

json_t *nas_cause_schema(const struct choice *names)
{
    json_t *values = json_array();
    for (; names->name; names++)
        values = json_appended(values, json_string(names->name));
    return OBJECT("{so so}", "code", schema_of_integer(UINT8_MAX), "name",
                  schema_of_values(json_appended(values, json_string("unknown"))));
}

static json_t *parts(const struct nas_part *part)
{
    json_t *members = json_object();
    for (; part->name; part++)
        members =
            json_with(members, part->name,
                      __builtin_popcount(part->mask) == 1 ? boolean()
                      : part->algorithms                  ? schema_of_list(schema_of_integer(7))
                                         : code(part->names, nas_bits_get(part->mask, part->mask)));
    return schema_of_object(members);
}

static json_t *identity(void)
{
    const char *equipment = "^[0-9]{14,16}$";
    return OBJECT("{so so so so so}", "imsi", schema_of_pattern("^[0-9]{6,15}$", "001010000000001"),
                  "guti", schema_of_format("guti"), "tmsi",
                  schema_of_pattern("^[0-9a-f]{8}$", "c0000001"), "imei",
                  schema_of_pattern(equipment, "353490069873310"), "imeisv",
                  schema_of_pattern(equipment, "3534900698733190"));
}

static json_t *tai_list(void)
{
    return schema_of_list(
        schema_of_either(area("tac"), OBJECT("{so so}", "type", schema_of_names(nas_tai_list_types),
                                             "tais", schema_of_list(area("tac")))));
}

/* The named form of a value. */
static json_t *form_of(const struct nas_field *field)
{
    switch (field->ie->kind) {
    case NAS_KIND_NUMBER:
        return number(field);
    case NAS_KIND_FLAG:
        return boolean();
    case NAS_KIND_CAUSE:
        return nas_cause_schema(field->ie->names);
    case NAS_KIND_PARTS:
        return parts(field->ie->parts);
    case NAS_KIND_TIMER:
    case NAS_KIND_TIMER_3:
    case NAS_KIND_T3412_EXTENDED:
        return nas_timer_schema(field->ie->kind);
    case NAS_KIND_IDENTITY:
        return identity();
    case NAS_KIND_GUTI:
        return schema_of_format("guti");
    case NAS_KIND_TAI:
        return area("tac");
    case NAS_KIND_LAI:
        return area("lac");
    case NAS_KIND_TAI_LIST:
        return tai_list();
    case NAS_KIND_PLMN_LIST:
        return schema_of_list(plmn());
    case NAS_KIND_BEARER_STATUS:
        return schema_of_list(schema_of_integer(15));
    case NAS_KIND_NETWORK_NAME:
        return schema_of_either(schema_of_type("string"),
                                OBJECT("{so so so}", "text", schema_of_type("string"),
                                       "add_country_initials", boolean(), "ucs2", boolean()));
    case NAS_KIND_TIME_ZONE:
        return zone();
    case NAS_KIND_TIME:
        return nas_time_schema();
    case NAS_KIND_APN:
        return schema_of_type("string");
    case NAS_KIND_PDN_ADDRESS:
        return OBJECT("{so so so}", "ipv4", schema_of_format("ip-address"), "interface_id", hex(),
                      "type", code(nas_pdn_type_names, 7));
    case NAS_KIND_QOS:
    case NAS_KIND_EXTENDED_QOS:
    case NAS_KIND_AMBR:
    case NAS_KIND_EXTENDED_AMBR:
        return nas_rates_schema(field->ie->kind);
    case NAS_KIND_TFT:
        return tft_schema();
    case NAS_KIND_LOOP_SCALING:
        return schema_of_list(OBJECT("{so so}", "drb", schema_of_integer(32), "sdu_bits",
                                     schema_of_integer(UINT16_MAX)));
    case NAS_KIND_OCTETS:
    case NAS_KIND_EMERGENCY_NUMBERS:
    case NAS_KIND_PCO:
    case NAS_KIND_ESM:
    case NAS_KINDS:
        break;
    }
    return hex();
}

/* The large schemas, which many messages have. */
struct shared {
    json_t *pco, *esm;
};

static json_t *field_schema(const struct nas_field *field, const struct shared *shared)
{
    enum nas_kind kind = field->ie->kind;
    json_t *named = kind == NAS_KIND_PCO   ? json_incref(shared->pco)
                    : kind == NAS_KIND_ESM ? json_incref(shared->esm)
                                           : form_of(field);
    /* What has no named form is shown as hex. */
    return schema_of_either(named, nas_kind_is_text(kind) ? OBJECT("{so}", "hex", hex())
                                                          : nas_hex_schema());
}

static json_t *message_schema(const struct nas_schema *schema, const struct shared *shared)
{
    json_t *members = json_pack("{so}", "message", schema_of_name(schema->name));
    json_t *optional = json_array();
    if (schema->protocol == NAS_ESM)
        members = json_joined(members, json_pack("{so so}", "ebi", schema_of_integer(15), "pti",
                                                 schema_of_integer(UINT8_MAX)));
    for (size_t i = 0; i < schema->count; i++) {
        const struct nas_field *field = &schema->fields[i];
        members = json_with(members, field->name, field_schema(field, shared));
        if (nas_holds_sms(field))
            members = json_with(members, NAS_SMS_KEY, sms_schema());
        const struct nas_annex *annex = nas_annex_of(field);
        if (annex)
            members = json_with(members, annex->key, annex->schema());
        optional = json_appended(optional, json_string(field->name));
    }
    json_t *skipped = OBJECT("{so so}", "hex", hex(), "before", schema_of_values(optional));
    return schema_of_object(json_with(members, NAS_SKIPPED_KEY, schema_of_list(skipped)));
}

static json_t *with_messages(json_t *branches, bool of_esm, enum direction direction,
                             const struct shared *shared)
{
    for (enum nas_type type = NAS_UNKNOWN; type < NAS_TYPES; type++)
        if (nas_type_goes(type, direction) && (nas_type_protocol(type) == NAS_ESM) == of_esm)
            branches = json_appended(branches, message_schema(nas_schema_of(type), shared));
    return branches;
}

json_t *nas_json_schema(enum direction direction)
{
    struct shared shared = {.pco = pco_schema()};
    json_t *esm = with_messages(json_array(), true, direction, &shared);
    shared.esm = schema_of_union("message", json_copy(esm));
    json_t *all = schema_of_union("message", with_messages(esm, false, direction, &shared));
    json_decref(shared.pco);
    json_decref(shared.esm);
    return all;
}
