#include "rest/rule_contents.h"

#include <stdlib.h>

#include "lib/base/invalid.h"
#include "lib/json/match.h"
#include "lib/json/schema.h"
#include "lib/json/schema_parts.h"
#include "nas/json/message.h"
#include "nas/json/message_schema.h"
#include "nas/json/sms.h"
#include "rest/nas_patch.h"
#include "s1ap/json/message.h"
#include "s1ap/json/message_schema.h"

/* A name that both protocols use means the S1AP message. */
static enum s1ap_message s1ap_of(const struct rule_request *rule)
{
    return rule->message ? s1ap_message_named(rule->message) : S1AP_UNKNOWN_MESSAGE;
}

typedef bool nas_check(json_t *json, const char *message, enum direction direction,
                       struct error *error);

/* A NAS message that goes both ways has two forms, and `json` has to suit one. */
static bool suits_nas(const struct rule_request *rule, json_t *json, nas_check *check,
                      struct error *error)
{
    bool tried = false;
    for (unsigned way = UPLINK; rule->message && way <= DOWNLINK; way++) {
        if ((rule->direction != RULE_EITHER && rule->direction != way) ||
            !(nas_type_named(rule->message, way) || sms_cp_name_like(rule->message)))
            continue;
        if (check(json, rule->message, way, error))
            return true;
        tried = true;
    }
    return !tried;
}

/* match.fields */

struct json_condition {
    struct condition condition;
    json_t *json;
};

static json_t *wanted_by(const struct condition *condition)
{
    return CONTAINER_OF(condition, struct json_condition, condition)->json;
}

static bool nas_fits(const struct condition *condition, const char *message,
                     enum direction direction, struct bytes plain)
{
    json_t *whole = nas_octets_to_json(plain, direction, NULL);
    bool is_carried = strcmp(nas_type_name(nas_peek_type(plain, direction)), message) != 0;
    json_t *fields = is_carried ? json_object_get(whole, nas_carried_key(message)) : whole;
    bool fits = fields && match_fits(wanted_by(condition), fields, NULL);
    json_decref(whole);
    return fits;
}

static bool s1ap_fits(const struct condition *condition, const char *message UNUSED,
                      enum direction direction UNUSED, struct bytes pdu)
{
    json_t *fields = s1ap_octets_to_json(pdu);
    bool fits = fields && match_fits(wanted_by(condition), fields, NULL);
    json_decref(fields);
    return fits;
}

static void destroy_condition(struct condition *condition)
{
    json_decref(wanted_by(condition));
    free(CONTAINER_OF(condition, struct json_condition, condition));
}

static bool mentions(json_t *json, const char *key)
{
    bool found = json_object_get(json, key) != NULL;
    for (void *at = json_object_iter(json); at; at = json_object_iter_next(json, at))
        found |= mentions(json_object_iter_value(at), key);
    for (size_t i = 0; i < json_array_size(json); i++)
        found |= mentions(json_array_get(json, i), key);
    return found;
}

/* Takes over `messages`, which is the schema of them all. */
static bool check_fields(json_t *messages, const char *message, json_t *json, struct error *error)
{
    bool is_valid =
        messages ? schema_check_condition(NULL, schema_branch(messages, message), json, error)
                 : out_of_memory(error);
    json_decref(messages);
    return is_valid;
}

static bool check_nas_fields(json_t *json, const char *message, enum direction direction,
                             struct error *error)
{
    if (!sms_cp_name_like(message))
        return check_fields(nas_json_schema(direction), message, json, error);
    json_t *schema = sms_schema();
    bool is_valid =
        schema ? schema_check_condition(NULL, schema, json, error) : out_of_memory(error);
    json_decref(schema);
    return is_valid;
}

static json_t *lend(void *schema, enum s1ap_message carrier UNUSED)
{
    return schema;
}

static bool check_s1ap_fields(json_t *json, const char *message, struct error *error)
{
    json_t *any_nas = json_object();
    bool is_valid = check_fields(s1ap_json_schema(lend, any_nas), message, json, error);
    json_decref(any_nas);
    return is_valid;
}

static bool message_check_fields(const char *message, enum rule_direction direction, json_t *json,
                                 struct error *error)
{
    const struct rule_request rule = {.message = message, .direction = direction};
    if (!json_is_object(json))
        return invalid("give an object with the fields to fit, such as {\"apn\": \"ims\"}");
    return s1ap_of(&rule) ? check_s1ap_fields(json, message, error)
                          : suits_nas(&rule, json, check_nas_fields, error);
}

bool rule_take_fields(struct rule_request *rule, json_t *json, struct error *error)
{
    if (s1ap_of(rule) && mentions(json, "nas"))
        return invalid("S1AP is matched while its NAS is protected: match the NAS message itself");
    if (!message_check_fields(rule->message, rule->direction, json, error))
        return false;
    struct json_condition *made = malloc(sizeof *made);
    if (!made)
        return out_of_memory(error);
    *made = (struct json_condition){
        {s1ap_of(rule) ? s1ap_fits : nas_fits, destroy_condition,
         mentions(json, "apn") || mentions(json, "pco") || mentions(json, "epco")},
        json_incref(json)};
    rule->condition = &made->condition;
    return true;
}

json_t *rule_fields_json(const struct rule_request *rule)
{
    return rule->condition ? wanted_by(rule->condition) : NULL;
}

/* patch */

struct json_patch {
    struct patch patch;
    json_t *json;
};

static json_t *change_of(const struct patch *patch)
{
    return CONTAINER_OF(patch, struct json_patch, patch)->json;
}

static bool has_changed(struct bytes before, const struct writer *after, struct error *error)
{
    return !bytes_equal(written(after), before) ||
           invalid("the message is already as the patch would have it");
}

static bool patch_nas(const struct patch *patch, const char *message, enum direction direction,
                      struct bytes plain, struct writer *out, struct error *error)
{
    return nas_patch_apply(change_of(patch), message, direction, plain, out, error) &&
           has_changed(plain, out, error);
}

static bool recode(json_t *change, struct bytes octets, struct arena arena, struct writer *out,
                   struct error *error)
{
    struct s1ap_pdu pdu;
    if (s1ap_decode(octets, &arena, &pdu).status == S1AP_TRANSFER_SYNTAX_ERROR)
        return invalid("it cannot be decoded");
    return s1ap_patch(change, &arena, &pdu, error) &&
           (s1ap_encode(&pdu, out) || invalid("the result cannot be coded"));
}

static bool patch_s1ap(const struct patch *patch, const char *message UNUSED,
                       enum direction direction UNUSED, struct bytes pdu, struct writer *out,
                       struct error *error)
{
    void *memory = malloc(S1AP_ARENA_SIZE);
    bool applied =
        memory ? recode(change_of(patch), pdu, arena_on(memory, S1AP_ARENA_SIZE), out, error)
               : out_of_memory(error);
    free(memory);
    return applied && has_changed(pdu, out, error);
}

static void destroy_patch(struct patch *patch)
{
    json_decref(change_of(patch));
    free(CONTAINER_OF(patch, struct json_patch, patch));
}

bool rule_take_patch(struct rule_request *rule, json_t *json, struct error *error)
{
    if (s1ap_of(rule) ? !s1ap_check_patch(json, s1ap_of(rule), error)
                      : !suits_nas(rule, json, nas_patch_check, error))
        return false;
    struct json_patch *made = malloc(sizeof *made);
    if (!made)
        return out_of_memory(error);
    *made = (struct json_patch){{s1ap_of(rule) ? patch_s1ap : patch_nas, destroy_patch},
                                json_incref(json)};
    rule->patch = &made->patch;
    return true;
}

json_t *rule_patch_json(const struct rule_request *rule)
{
    return rule->patch ? change_of(rule->patch) : NULL;
}
