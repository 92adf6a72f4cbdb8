/* What s1ap_to_json can show, as a JSON Schema. A test holds samples of every message to it. */
#include "s1ap/json/message_schema.h"

#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "s1ap/json/radio_capability.h"
#include "s1ap/types.h"

enum { IE_IDS = 1024 }; /* more than have a name */

/* Schemas that many types have. */
struct shared {
    json_t *nas, *other_ies, *cause, *criticality;
};

static json_t *type_schema(const struct s1ap_type *type, const struct shared *shared);

static json_t *with_names(json_t *values, const struct s1ap_type *type)
{
    for (unsigned i = 0; i < type->name_count; i++)
        values = json_appended(values, json_string(type->names[i]));
    return values;
}

static json_t *number_schema(const struct s1ap_type *type)
{
    uint64_t max = type->form == S1AP_FORM_BITS ? UINT64_MAX >> (64 - type->max)
                   : type->extensible           ? UINT64_MAX
                                                : type->max;
    json_t *numbers = json_with(schema_of_integer(max), "minimum", json_integer(type->name_count));
    if (type->name_count)
        return schema_of_either(schema_of_values(with_names(json_array(), type)), numbers);
    return max <= INT64_MAX ? numbers
                            : schema_of_either(numbers, schema_of_pattern("^0x[0-9a-f]{16}$",
                                                                          "0x00000000000000ff"));
}

json_t *s1ap_cause_schema(void)
{
    json_t *groups = json_array(), *names = json_array();
    for (enum s1ap_cause_group group = 0; s1ap_causes_of(group); group++) {
        groups = json_appended(groups, json_string(s1ap_cause_group_name(group)));
        names = with_names(names, s1ap_causes_of(group));
    }
    json_t *unknown = json_string("unknown");
    return schema_of_object(json_pack("{so so so}", "group",
                                      schema_of_values(json_appended(groups, json_incref(unknown))),
                                      "name", schema_of_values(json_appended(names, unknown)),
                                      "code", schema_of_integer(UINT32_MAX)));
}

static json_t *other_ies_schema(void)
{
    json_t *names = json_array();
    for (int id = 0; id < IE_IDS; id++)
        if (s1ap_ie_name(id))
            names = json_appended(names, json_string(s1ap_ie_name(id)));
    return schema_of_list(schema_of_object(json_pack(
        "{so so so so}", "id", schema_of_integer(UINT16_MAX), "name", schema_of_values(names),
        "criticality", number_schema(&s1ap_criticality_type), "value", schema_of_format("hex"))));
}

static json_t *with_fields(json_t *members, struct s1ap_fields fields, const struct shared *shared)
{
    for (size_t i = 0; i < fields.count; i++) {
        const struct s1ap_field *field = &fields.items[i];
        members = json_with(members, field->name, type_schema(field->type, shared));
        if (field->type == &s1ap_nas_pdu_type)
            members = json_with(members, "nas", json_incref(shared->nas));
    }
    return members;
}

/* Takes over `members`, which are those that the type itself does not have. */
static json_t *struct_schema(json_t *members, const struct s1ap_type *type,
                             const struct shared *shared)
{
    members = with_fields(with_fields(members, type->fields, shared), type->ies, shared);
    return schema_of_object(json_with(members, "other_ies", json_incref(shared->other_ies)));
}

static json_t *type_schema(const struct s1ap_type *type, const struct shared *shared)
{
    switch (type->form) {
    case S1AP_FORM_BOOLEAN:
    case S1AP_FORM_FLAG:
        return schema_of_type("boolean");
    case S1AP_FORM_RATE:
    case S1AP_FORM_HIGH_RATE:
        return json_pack("{ss ss}", "type", "integer", "format", "bit-rate");
    case S1AP_FORM_OCTETS:
    case S1AP_FORM_OPAQUE:
        return schema_of_format("hex");
    case S1AP_FORM_TEXT:
        return schema_of_type("string");
    case S1AP_FORM_PLMN:
        return schema_of_pattern("^[0-9a-f]{3}-[0-9a-f]{2,3}$", "001-01");
    case S1AP_FORM_IMSI:
        return schema_of_pattern("^[0-9]{6,15}$", "001010000000001");
    case S1AP_FORM_ADDRESS:
        return schema_of_pattern("^([0-9]+(\\.[0-9]+){3})?,?([0-9a-f]*:[0-9a-f:.]+)?$",
                                 "192.0.2.1");
    case S1AP_FORM_CAUSE:
        return json_incref(shared->cause);
    case S1AP_FORM_ENB_ID:
        return schema_of_object(json_pack("{so so}", "type", number_schema(&s1ap_enb_type_type),
                                          "value", schema_of_integer(UINT32_MAX)));
    case S1AP_FORM_GNB_ID:
        return schema_of_object(json_pack("{so so}", "value", schema_of_integer(UINT32_MAX), "bits",
                                          schema_of_integer(32)));
    case S1AP_FORM_SEQUENCE:
    case S1AP_FORM_CHOICE:
        return type->fields.items->name ? struct_schema(json_object(), type, shared)
                                        : type_schema(type->fields.items->type, shared);
    case S1AP_FORM_LIST:
        return schema_of_list(type_schema(type->fields.items->type, shared));
    default:
        return number_schema(type);
    }
}

static json_t *criticalities_schema(struct s1ap_fields fields, const struct shared *shared)
{
    json_t *members = json_object();
    for (size_t i = 0; i < fields.count; i++)
        members = json_with(members, fields.items[i].name, json_incref(shared->criticality));
    return schema_of_object(members);
}

static json_t *message_schema(enum s1ap_message type, const struct shared *shared)
{
    json_t *members = json_pack("{so sO so}", "message", schema_of_name(s1ap_message_name(type)),
                                "criticality", shared->criticality, "criticalities",
                                criticalities_schema(s1ap_type_of(type)->ies, shared));
    if (type == S1AP_UNKNOWN_MESSAGE)
        members = json_joined(members, json_pack("{so so}", "kind", number_schema(&s1ap_kind_type),
                                                 "procedure_code", schema_of_integer(UINT8_MAX)));
    if (type == S1AP_WRITE_REPLACE_WARNING_REQUEST)
        members = json_with(members, "text", schema_of_type("string"));
    if (type == S1AP_UE_CAPABILITY_INFO_INDICATION)
        members = json_with(members, RADIO_CAPABILITY_KEY, radio_capability_schema());
    if (s1ap_is_opaque(type))
        members = json_with(members, "body", schema_of_format("hex"));
    return struct_schema(members, s1ap_type_of(type), shared);
}

json_t *s1ap_json_schema(nas_schema_callback *nas, void *context)
{
    struct shared shared = {.other_ies = other_ies_schema(),
                            .cause = s1ap_cause_schema(),
                            .criticality = number_schema(&s1ap_criticality_type)};
    json_t *branches = json_array();
    for (enum s1ap_message type = 0; type < S1AP_MESSAGE_COUNT; type++) {
        shared.nas = nas(context, type);
        branches = json_appended(branches, message_schema(type, &shared));
    }
    json_decref(shared.other_ies);
    json_decref(shared.cause);
    json_decref(shared.criticality);
    return schema_of_union("message", branches);
}
