#include "s1ap/json/message.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "lib/base/text.h"
#include "lib/json/values.h"
#include "s1ap/cbs.h"
#include "s1ap/json/radio_capability.h"
#include "s1ap/types.h"

struct printer {
    const struct s1ap_pdu *pdu;
    nas_to_json_callback *nas;
    void *context;
    bool failed;
};

static json_t *value_json(struct printer *printer, const struct s1ap_field *field,
                          const void *value);

static void set(struct printer *printer, json_t *object, const char *key, json_t *value)
{
    printer->failed |= json_object_set_new_nocheck(object, key, value) != 0;
}

static void append(struct printer *printer, json_t *array, json_t *value)
{
    printer->failed |= json_array_append_new(array, value) != 0;
}

static json_t *name_json(struct bytes octets)
{
    char text[S1AP_NAME_MAX + 1];
    text_from_peer(text, sizeof text, octets);
    return json_string(text);
}

/* What a JSON integer cannot hold, and any string of 64 bits, is text: "0x" and 16 digits. */
static json_t *number_json(const struct s1ap_type *type, uint64_t number)
{
    if (number < type->name_count)
        return json_string(type->names[number]);
    if (number > INT64_MAX || (type->form == S1AP_FORM_BITS && type->max == 64))
        return json_sprintf("0x%016" PRIx64, number);
    return json_integer((json_int_t)number);
}

const char *s1ap_enb_type_name(unsigned type)
{
    return s1ap_enb_type_type.names[MIN(type, s1ap_enb_type_type.name_count)];
}

const char *s1ap_overload_action_name(unsigned action)
{
    return s1ap_overload_action_type.names[MIN(action, s1ap_overload_action_type.name_count)];
}

static json_t *s1ap_plmn_json(const struct plmn *plmn)
{
    if (plmn->mcc >= S1AP_PLMN_NOT_DECIMAL)
        return json_sprintf("%03x-%03x", plmn->mcc & 0xfff, plmn->mnc);
    return plmn_json(*plmn);
}

static json_t *address_json(const struct s1ap_address *address)
{
    char ipv4[ADDRESS_TEXT], ipv6[ADDRESS_TEXT];
    return json_sprintf("%s%s%s", address->ipv4.size ? ip_format(&address->ipv4, ipv4) : "",
                        address->ipv4.size && address->ipv6.size ? "," : "",
                        address->ipv6.size ? ip_format(&address->ipv6, ipv6) : "");
}

static json_t *s1ap_cause_json(const struct s1ap_cause *cause)
{
    return json_pack("{ss ss sI}", "group", s1ap_cause_group_name(cause->group), "name",
                     s1ap_cause_name(*cause), "code", (json_int_t)cause->value);
}

static json_t *s1ap_enb_id_json(const struct s1ap_enb_id *id)
{
    return json_pack("{so sI}", "type", number_json(&s1ap_enb_type_type, id->type), "value",
                     (json_int_t)id->value);
}

static json_t *gnb_id_json(const struct s1ap_gnb_id *id)
{
    return json_pack("{sI si}", "value", (json_int_t)id->value, "bits", id->bits);
}

static void append_raw_ies(struct printer *printer, json_t *array, struct s1ap_ies ies)
{
    for (size_t i = 0; i < ies.count; i++) {
        const struct s1ap_ie *ie = &ies.items[i];
        if (!ie->described)
            append(printer, array,
                   json_pack("{si ss? so so}", "id", ie->id, "name", s1ap_ie_name(ie->id),
                             "criticality", number_json(&s1ap_criticality_type, ie->criticality),
                             "value", hex_string_json(ie->value)));
    }
}

static void set_other_ies(struct printer *printer, json_t *object, struct s1ap_ies ies)
{
    if (ies.count == 0)
        return;
    json_t *array = json_array();
    append_raw_ies(printer, array, ies);
    if (json_array_size(array))
        set(printer, object, "other_ies", array);
    else
        json_decref(array);
}

static void set_field(struct printer *printer, json_t *object, const struct s1ap_field *field,
                      const void *value)
{
    if (!value)
        return;
    set(printer, object, field->name, value_json(printer, field, value));
    if (field->type == &s1ap_nas_pdu_type && printer->nas) {
        json_t *nas = printer->nas(printer->context, *(const struct bytes *)value);
        if (nas)
            set(printer, object, "nas", nas);
    }
}

static void set_fields(struct printer *printer, json_t *object, struct s1ap_fields fields,
                       const void *parent)
{
    for (unsigned i = 0; i < fields.count; i++)
        set_field(printer, object, &fields.items[i], s1ap_value(&fields.items[i], parent));
}

static json_t *struct_json(struct printer *printer, const struct s1ap_type *type, const void *value)
{
    if (!type->fields.items->name)
        return value_json(printer, type->fields.items, value);
    json_t *object = json_object();
    set_fields(printer, object, type->fields, value);
    set_fields(printer, object, type->ies, value);
    set_other_ies(printer, object, s1ap_kept_for(printer->pdu, type, value)->ies);
    return object;
}

static json_t *list_json(struct printer *printer, const struct s1ap_type *type, const void *value)
{
    struct s1ap_any_list list = s1ap_list_at(value);
    json_t *array = json_array();
    for (size_t i = 0; i < list.count; i++)
        append(printer, array, value_json(printer, type->fields.items, s1ap_item(type, list, i)));
    append_raw_ies(printer, array, s1ap_kept_for(printer->pdu, type, value)->ies);
    return array;
}

static json_t *value_json(struct printer *printer, const struct s1ap_field *field,
                          const void *value)
{
    char imsi[IMSI_TEXT];
    switch (field->type->form) {
    case S1AP_FORM_BOOLEAN:
    case S1AP_FORM_FLAG:
        return json_boolean(*(const bool *)value);
    case S1AP_FORM_OCTETS:
    case S1AP_FORM_OPAQUE:
        return hex_string_json(*(const struct bytes *)value);
    case S1AP_FORM_TEXT:
        return name_json(*(const struct bytes *)value);
    case S1AP_FORM_PLMN:
        return s1ap_plmn_json(value);
    case S1AP_FORM_IMSI:
        return json_string(imsi_format(*(const imsi_t *)value, imsi));
    case S1AP_FORM_ADDRESS:
        return address_json(value);
    case S1AP_FORM_CAUSE:
        return s1ap_cause_json(value);
    case S1AP_FORM_ENB_ID:
        return s1ap_enb_id_json(value);
    case S1AP_FORM_GNB_ID:
        return gnb_id_json(value);
    case S1AP_FORM_SEQUENCE:
    case S1AP_FORM_CHOICE:
        return struct_json(printer, field->type, value);
    case S1AP_FORM_LIST:
        return list_json(printer, field->type, value);
    default:
        return number_json(field->type, s1ap_load(value, field->size));
    }
}

/* Those that are not as the ASN.1 has them, under the keys by which a patch sets them. */
static void set_criticalities(struct printer *printer, json_t *object, struct s1ap_fields fields)
{
    const struct s1ap_pdu *pdu = printer->pdu;
    enum s1ap_criticality criticality = s1ap_header_of(pdu).criticality;
    if (pdu->type != S1AP_UNKNOWN_MESSAGE && criticality != s1ap_procedure_criticality(pdu->type))
        set(printer, object, "criticality", number_json(&s1ap_criticality_type, criticality));
    for (size_t i = 0; i < pdu->ies.count; i++) {
        const struct s1ap_ie *ie = &pdu->ies.items[i];
        for (unsigned k = 0; ie->described && k < fields.count; k++) {
            if (fields.items[k].id != ie->id || fields.items[k].criticality == ie->criticality)
                continue;
            if (!json_object_get(object, "criticalities"))
                set(printer, object, "criticalities", json_object());
            set(printer, json_object_get(object, "criticalities"), fields.items[k].name,
                number_json(&s1ap_criticality_type, ie->criticality));
        }
    }
}

static void set_warning_text(struct printer *printer, json_t *object,
                             const struct s1ap_write_replace_warning_request *request)
{
    char text[CBS_TEXT_MAX];
    struct writer out = WRITER_ON(text);
    if (request->dcs && cbs_decode(request->contents, *request->dcs, &out))
        set(printer, object, "text", json_stringn(text, out.size));
}

static void set_radio_capability(struct printer *printer, json_t *object,
                                 const struct s1ap_ue_capability_info_indication *indication)
{
    json_t *fields = radio_capability_to_json(indication->ue_radio_capability);
    if (fields)
        set(printer, object, RADIO_CAPABILITY_KEY, fields);
}

json_t *s1ap_to_json(const struct s1ap_pdu *pdu, nas_to_json_callback *nas, void *context)
{
    struct printer printer = {pdu, nas, context, false};
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    json_t *object = json_object();
    set(&printer, object, "message", json_string(s1ap_message_name(pdu->type)));
    if (pdu->type == S1AP_UNKNOWN_MESSAGE && pdu->header) {
        const struct s1ap_header *header = pdu->header;
        set(&printer, object, "kind", number_json(&s1ap_kind_type, header->kind));
        set(&printer, object, "procedure_code", json_integer(header->procedure_code));
        set(&printer, object, "criticality",
            number_json(&s1ap_criticality_type, header->criticality));
    }
    if (s1ap_is_opaque(pdu->type))
        set(&printer, object, "body", hex_string_json(pdu->body));
    for (unsigned i = 0; i < type->ies.count; i++)
        set_field(&printer, object, &type->ies.items[i], s1ap_ie_value(pdu, type, i));
    if (pdu->type == S1AP_WRITE_REPLACE_WARNING_REQUEST)
        set_warning_text(&printer, object, &pdu->write_replace_warning_request);
    if (pdu->type == S1AP_UE_CAPABILITY_INFO_INDICATION)
        set_radio_capability(&printer, object, &pdu->ue_capability_info_indication);
    set_other_ies(&printer, object, pdu->ies);
    set_criticalities(&printer, object, type->ies);
    if (!printer.failed)
        return object;
    json_decref(object);
    return NULL;
}

json_t *s1ap_octets_to_json(struct bytes octets)
{
    struct s1ap_pdu pdu;
    size_t size = s1ap_arena_size_for(octets);
    void *memory = malloc(size);
    struct arena arena = arena_on(memory, size);
    json_t *json = memory && s1ap_decode(octets, &arena, &pdu).status != S1AP_TRANSFER_SYNTAX_ERROR
                       ? s1ap_to_json(&pdu, NULL, NULL)
                       : NULL;
    free(memory);
    return json;
}
