/* Fills a UE's S1AP ids into a message that is given as JSON. */
#include "lib/json/readers.h"
#include "lib/json/values.h"
#include "s1ap/json/message.h"
#include "s1ap/per.h"
#include "s1ap/schema.h"

static json_t *id_json(uint16_t ie, struct s1ap_ue_id_pair ids)
{
    if (ie == S1AP_IE_UE_IDS)
        return json_pack("{s{sI sI}}", "pair", "mme_ue_id", (json_int_t)ids.mme_ue_id, "enb_ue_id",
                         (json_int_t)ids.enb_ue_id);
    return json_integer(ie == S1AP_IE_MME_UE_ID ? ids.mme_ue_id : ids.enb_ue_id);
}

static json_t *raw_id_json(uint16_t ie, uint32_t id, uint32_t max)
{
    uint8_t octets[8];
    struct per_writer out = {WRITER_ON(octets), 0};
    per_put_number(&out, id, max);
    return json_pack("{si ss so}", "id", ie, "criticality", "reject", "value",
                     hex_string_json(written(&out.octets)));
}

/* A message that has no fields gets the two ids as its first raw IEs. */
static json_t *with_raw_ids(json_t *message, struct s1ap_ue_id_pair ids)
{
    json_t *others = json_object_get(message, "other_ies");
    if (others && !json_is_array(others))
        return message;
    json_t *all = json_pack("[oo]", raw_id_json(S1AP_IE_MME_UE_ID, ids.mme_ue_id, UINT32_MAX),
                            raw_id_json(S1AP_IE_ENB_UE_ID, ids.enb_ue_id, S1AP_ENB_UE_ID_MAX));
    for (size_t i = 0; i < json_array_size(others); i++)
        all = json_appended(all, json_incref(json_array_get(others, i)));
    return json_with(message, "other_ies", all);
}

json_t *s1ap_with_ue_ids(json_t *given, struct s1ap_ue_id_pair ids)
{
    enum s1ap_message type = s1ap_message_named(text_of(json_object_get(given, "message")));
    if (s1ap_is_opaque(type))
        return json_incref(given);
    struct s1ap_fields fields = s1ap_type_of(type)->ies;
    json_t *message = json_copy(given);
    for (unsigned i = 0; i < fields.count; i++) {
        const struct s1ap_field *field = &fields.items[i];
        bool is_id = field->id == S1AP_IE_MME_UE_ID || field->id == S1AP_IE_ENB_UE_ID ||
                     field->id == S1AP_IE_UE_IDS;
        if (is_id && !json_object_get(given, field->name))
            message = json_with(message, field->name, id_json(field->id, ids));
    }
    return fields.count ? message : with_raw_ids(message, ids);
}
