/* Accessors that work on any message. */
#include "s1ap/per.h"
#include "s1ap/types.h"

struct s1ap_header s1ap_header_of(const struct s1ap_pdu *pdu)
{
    if (pdu->header)
        return *pdu->header;
    return (struct s1ap_header){s1ap_message_kind(pdu->type), s1ap_procedure_code(pdu->type),
                                s1ap_procedure_criticality(pdu->type)};
}

const struct s1ap_cause *s1ap_cause_in(const struct s1ap_pdu *pdu)
{
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    for (unsigned i = 0; i < type->ies.count; i++)
        if (type->ies.items[i].type == &s1ap_cause_type)
            return s1ap_ie_value(pdu, type, i);
    return NULL;
}

bool s1ap_has(const struct s1ap_pdu *pdu, const void *field)
{
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    for (unsigned i = 0; i < type->ies.count; i++)
        if ((const char *)&pdu->body + type->ies.items[i].offset == field)
            return s1ap_ie_value(pdu, type, i) != NULL;
    return false;
}

static void note_id(struct s1ap_ue_ids *ids, uint16_t id, const uint32_t *value)
{
    if (value && id == S1AP_IE_ENB_UE_ID) {
        ids->has_enb_ue_id = true;
        ids->enb_ue_id = *value;
    } else if (value) {
        ids->has_mme_ue_id = true;
        ids->mme_ue_id = *value;
    }
}

static void note_choice(struct s1ap_ue_ids *ids, const struct s1ap_ue_id_choice *choice)
{
    if (!choice)
        return;
    note_id(ids, S1AP_IE_MME_UE_ID, choice->pair ? &choice->pair->mme_ue_id : choice->mme_ue_id);
    note_id(ids, S1AP_IE_ENB_UE_ID, choice->pair ? &choice->pair->enb_ue_id : NULL);
}

static void note_raw(struct s1ap_ue_ids *ids, const struct s1ap_ie *ie)
{
    if (ie->id != S1AP_IE_MME_UE_ID && ie->id != S1AP_IE_ENB_UE_ID)
        return;
    struct per_reader in = per_reader_on(ie->value);
    uint32_t value =
        per_get_number(&in, ie->id == S1AP_IE_ENB_UE_ID ? S1AP_ENB_UE_ID_MAX : UINT32_MAX);
    note_id(ids, ie->id, in.fault ? NULL : &value);
}

struct s1ap_ue_ids s1ap_ue_ids(const struct s1ap_pdu *pdu)
{
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    struct s1ap_ue_ids ids = {0};
    for (unsigned i = 0; i < type->ies.count && !(ids.has_mme_ue_id && ids.has_enb_ue_id); i++) {
        uint16_t id = type->ies.items[i].id;
        if (id == S1AP_IE_MME_UE_ID || id == S1AP_IE_ENB_UE_ID || id == S1AP_IE_SOURCE_MME_UE_ID)
            note_id(&ids, id, s1ap_ie_value(pdu, type, i));
        else if (id == S1AP_IE_UE_IDS)
            note_choice(&ids, s1ap_ie_value(pdu, type, i));
    }
    for (size_t i = 0; type->ies.count == 0 && i < pdu->ies.count; i++)
        note_raw(&ids, &pdu->ies.items[i]);
    return ids;
}

bool s1ap_is_ue_associated(const struct s1ap_pdu *pdu)
{
    struct s1ap_ue_ids ids = s1ap_ue_ids(pdu);
    return ids.has_mme_ue_id || ids.has_enb_ue_id;
}

static void each_nas_pdu(const struct s1ap_type *type, const void *value,
                         void (*visit)(void *context, struct bytes nas_pdu), void *context)
{
    if (!value)
        return;
    if (type == &s1ap_nas_pdu_type) {
        visit(context, *(const struct bytes *)value);
    } else if (type->form == S1AP_FORM_LIST) {
        struct s1ap_any_list list = s1ap_list_at(value);
        for (size_t i = 0; i < list.count; i++)
            each_nas_pdu(type->fields.items->type, s1ap_item(type, list, i), visit, context);
    } else {
        for (unsigned i = 0; i < type->fields.count; i++) {
            const struct s1ap_field *field = &type->fields.items[i];
            each_nas_pdu(field->type, s1ap_value(field, value), visit, context);
        }
    }
}

void s1ap_each_nas_pdu(const struct s1ap_pdu *pdu,
                       void (*visit)(void *context, struct bytes nas_pdu), void *context)
{
    const struct s1ap_type *type = s1ap_type_of(pdu->type);
    for (unsigned i = 0; i < type->ies.count; i++)
        each_nas_pdu(type->ies.items[i].type, s1ap_ie_value(pdu, type, i), visit, context);
}
