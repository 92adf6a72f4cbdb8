#include "rest/nas_patch.h"

#include "lib/json/field.h"
#include "lib/json/values.h"
#include "nas/json/message.h"
#include "nas/json/sms.h"
#include "nas/schema.h"

/*
 * A merge drops the patch's nulls. They are put back, as an extended IE is shown within the rates
 * that imply it, and only a null keeps it out of the message.
 */
static json_t *with_nulls(json_t *message, json_t *change)
{
    for (void *at = json_object_iter(change); at; at = json_object_iter_next(change, at))
        if (json_is_null(json_object_iter_value(at)))
            message = json_with(message, json_object_iter_key(at), json_null());
    json_t *esm = json_object_get(message, "esm");
    if (!json_is_object(esm))
        return message;
    return json_with(message, "esm", with_nulls(json_incref(esm), json_object_get(change, "esm")));
}

/* A short message's "container" would be sent in place of its "sms", and so hide the change. */
static void prefer_sms(json_t *message, const json_t *change)
{
    if (json_object_get(change, "sms"))
        json_object_del(message, "container");
}

static json_t *merged(json_t *message, json_t *change)
{
    prefer_sms(message, change);
    return with_nulls(json_patched(message, change), change);
}

static json_t *with_sms_merged(json_t *carrier, json_t *change)
{
    json_object_del(carrier, "container");
    return json_with(carrier, "sms",
                     json_patched(json_incref(json_object_get(carrier, "sms")), change));
}

bool nas_patch_apply(json_t *change, const char *message, enum direction direction,
                     struct bytes plain, struct writer *out, struct error *error)
{
    json_t *json = nas_octets_to_json(plain, direction, error);
    if (!json)
        return false;
    if (strcmp(nas_type_name(nas_peek_type(plain, direction)), message) == 0)
        json = merged(json, change);
    else if (sms_cp_name_like(message))
        json = with_sms_merged(json, change);
    else
        json = json_with(json, "esm", merged(json_incref(json_object_get(json, "esm")), change));
    bool applied = json ? nas_from_json(json, direction, out, error) : out_of_memory(error);
    json_decref(json);
    return applied;
}

/* Whether the patch itself decides what is at this pointer, whatever the message held before. */
static bool is_to_blame(json_t *patch, const char *pointer)
{
    while (json_is_object(patch) && *pointer == '/') {
        size_t length = strcspn(++pointer, "/");
        patch = json_object_getn(patch, pointer, length);
        pointer += length;
    }
    return patch && !json_is_object(patch);
}

/* A message of this type with zeros in its mandatory IEs, which are as short as they may be. */
static json_t *sample_of(enum nas_type type)
{
    const struct nas_schema *schema = nas_schema_of(type);
    json_t *sample = json_pack("{ss}", "message", schema->name);
    for (size_t i = 0; i < schema->count; i++) {
        const struct nas_field *field = &schema->fields[i];
        static const uint8_t zeros[UINT8_MAX];
        if (nas_field_is_optional(field) || field->modes)
            continue;
        size_t size = nas_field_is_bits(field) ? 1 : field->ie->min;
        sample = json_with(sample, field->name,
                           json_pack("{so}", "hex", hex_json((struct bytes){zeros, size})));
    }
    return sample;
}

/* Codes a sample with the IE `key` of the patch in it, or with all of them. */
static bool check_on_sample(json_t *json, const char *key, enum nas_type type,
                            enum direction direction, struct error *error)
{
    json_t *sample = type ? sample_of(type) : json_object(), *tried = json_object();
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at)) {
        const char *own = json_object_iter_key(at);
        if (!key || strcmp(own, key) == 0 || strcmp(own, "mode") == 0)
            tried = json_with(tried, own, json_incref(json_object_iter_value(at)));
    }
    prefer_sms(sample, tried);
    if (json_object_update(sample, tried)) {
        json_decref(sample);
        json_decref(tried);
        return out_of_memory(error);
    }
    uint8_t octets[UINT16_MAX];
    struct writer out = WRITER_ON(octets);
    struct error why = {0};
    bool coded = nas_from_json(sample, direction, &out, &why);
    bool suits = coded || !(is_to_blame(tried, why.pointer) || strstr(why.text, "unknown key"));
    json_decref(sample);
    json_decref(tried);
    return suits || invalid_at(why.pointer, "%s", why.text);
}

/* It has to suit some ESM message. One that has all of its keys gives the best reason why not. */
static bool check_carried(json_t *esm, enum direction direction, struct error *error)
{
    struct error best = {0}, why;
    if (!json_object_size(esm) || json_object_get(esm, "hex") || json_object_get(esm, "esm"))
        return true;
    for (enum nas_type type = NAS_FIRST_ESM; type < NAS_FIRST_TC; type++) {
        if (!nas_type_goes(type, direction))
            continue;
        if (nas_patch_check(esm, nas_type_name(type), direction, &why))
            return true;
        if (!best.kind || (strstr(best.text, "unknown key") && !strstr(why.text, "unknown key")))
            best = why;
    }
    return invalid_at(best.pointer, "%s", best.text) || fault_at_key(error, "esm");
}

static bool check_cp_patch(json_t *json, const char *message, enum direction direction,
                           struct error *error)
{
    uint8_t octets[SMS_CP_MAX];
    struct writer out = WRITER_ON(octets);
    struct error why = {0};
    json_t *sample = json_joined(json_pack("{ss}", "message", message), json_copy(json));
    if (!sample)
        return out_of_memory(error);
    bool suits = sms_from_json(sample, direction, &out, &why) ||
                 !(is_to_blame(json, why.pointer) || strstr(why.text, "unknown key"));
    json_decref(sample);
    return suits || invalid_at(why.pointer, "%s", why.text);
}

/* Each IE is also tried alone, as one that is given only in part hides those after it. */
bool nas_patch_check(json_t *json, const char *message, enum direction direction,
                     struct error *error)
{
    if (!json_is_object(json) || !json_object_size(json))
        return invalid("give an object with the IEs to change, such as {\"t3412\": \"1m\"}");
    if (sms_cp_name_like(message))
        return check_cp_patch(json, message, direction, error);
    const char *renamed = json_string_value(json_object_get(json, "message"));
    enum nas_type type = nas_type_named(renamed ? renamed : message, direction);
    if (!check_on_sample(json, NULL, type, direction, error))
        return false;
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        if (!check_on_sample(json, json_object_iter_key(at), type, direction, error))
            return false;
    return check_carried(json_object_get(json, "esm"), direction, error);
}
