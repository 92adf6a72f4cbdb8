#include "app/scenario/check/contents.h"

#include "app/scenario/check/requests.h"
#include "lib/base/direction.h"
#include "lib/base/text.h"
#include "lib/json/pointer.h"
#include "lib/json/readers.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/json/sms.h"

static void check_wanted(const struct schema_check *check, const struct step *step, const char *key,
                         json_t *schema)
{
    size_t outside = mistakes_enter(check->mistakes, key);
    schema_check_wanted(check, schema, step_option(step, key));
    mistakes_leave(check->mistakes, outside);
}

/* The condition that there is something at the pointer: {"a": ["*"]} for /a/0. */
static json_t *presence_at(const char *pointer, int depth_left)
{
    char key[128];
    uint64_t index;
    if (!*pointer || !depth_left)
        return json_string("*");
    size_t size = strcspn(++pointer, "/");
    text_copy(key, MIN(size + 1, sizeof key), pointer);
    json_t *inner = presence_at(pointer + size, depth_left - 1);
    return text_to_uint(key, UINT32_MAX, &index) ? json_pack("[o]", inner)
                                                 : json_pack("{so}", key, inner);
}

static void check_saves(const struct schema_check *check, const struct step *step, json_t *schema)
{
    json_t *saves = step_option(step, "save");
    for (void *at = json_object_iter(saves); at; at = json_object_iter_next(saves, at)) {
        const char *pointer = text_of(json_object_iter_value(at));
        json_t *presence = *pointer == '/' ? presence_at(pointer, DOCUMENT_DEPTH_MAX) : NULL;
        struct error fault, *error = &fault;
        if (!schema_check_condition(check->root, schema, presence, error)) {
            invalid("%.100s leads nowhere: %s", pointer,
                    strstr(error->text, "unknown key") ? error->text : "there is no such part");
            error_under_key(error, json_object_iter_key(at));
            mistakes_note(check->mistakes, fault_at_key(error, "save"), error);
        }
        json_decref(presence);
    }
}

/* Calls */

/* What the operation answers with `status` or, if that is 0, on success. */
static json_t *reply_schema(json_t *openapi, json_t *operation, json_int_t status)
{
    if (status >= 400)
        return json_incref(pointer_follow(openapi, "/components/schemas/Problem"));
    json_t *responses = json_object_get(operation, "responses"), *branches = json_array();
    for (void *at = json_object_iter(responses); at; at = json_object_iter_next(responses, at)) {
        json_t *schema =
            vocabulary_json_content(schema_resolve(openapi, json_object_iter_value(at)));
        if (schema && json_object_iter_key(at)[0] == '2')
            branches = json_appended(branches, json_incref(schema));
    }
    return json_pack("{so}", "anyOf", json_appended(branches, schema_of_type("null")));
}

static bool check_status(json_t *operation, const json_t *status, struct error *error)
{
    json_t *responses = json_object_get(operation, "responses");
    json_int_t code = json_integer_value(status);
    char key[24];
    snprintf(key, sizeof key, "%" JSON_INTEGER_FORMAT, code);
    return !json_is_integer(status) || (code >= 400 && code <= 599) ||
           json_object_get(responses, key) ||
           invalid_at("/status",
                      "this call never gives %s: it gives %s, or a status from 400 to 599", key,
                      json_object_iter_key(json_object_iter(responses)));
}

/* A step that expects a refusal may make a bad request on purpose. */
static void check_call(const struct schema_check *check, const struct vocabulary *vocabulary,
                       const struct step *step)
{
    struct error error;
    struct operation operation;
    if (!vocabulary_find_operation(vocabulary, step->method, step->path, &operation, NULL))
        return;
    const json_t *status = step_option(step, "status");
    mistakes_note(check->mistakes, check_status(operation.json, status, &error), &error);
    if (json_integer_value(status) / 100 != 4) {
        size_t outside = mistakes_enter(check->mistakes, "call");
        requests_check_path(check, &operation, step->path);
        mistakes_leave(check->mistakes, outside);
        mistakes_enter(check->mistakes, "body");
        requests_check_body(check, vocabulary, &operation, step_option(step, "body"));
        mistakes_leave(check->mistakes, outside);
    }
    json_t *reply = reply_schema(check->root, operation.json, json_integer_value(status));
    check_wanted(check, step, "reply", reply);
    check_saves(check, step, reply);
    json_decref(reply);
}

static void check_state(const struct schema_check *check, const struct vocabulary *vocabulary,
                        const struct step *step)
{
    struct operation operation;
    if (!vocabulary_find_operation(vocabulary, "POST", "/v1/ues/$imsi/state", &operation, NULL))
        return;
    size_t outside = mistakes_enter(check->mistakes, "mode");
    schema_check_request(check, schema_member(operation.body, "mode"), step_option(step, "mode"));
    mistakes_leave(check->mistakes, outside);
}

/* Messages */

static bool may_go(const struct step *step, enum direction direction)
{
    return strcmp(step->arrow, direction == UPLINK ? "<--" : "-->") != 0;
}

static json_t *fields_schema(const struct vocabulary *vocabulary, const struct step *step)
{
    if (strcmp(step->layer, "s1ap") == 0)
        return json_incref(schema_branch(vocabulary->s1ap, step->words));
    if (sms_cp_name_like(step->words))
        return sms_schema();
    json_t *forms = json_array();
    for (enum direction way = UPLINK; way <= DOWNLINK; way++)
        if (may_go(step, way))
            forms =
                json_appended(forms, json_incref(schema_branch(vocabulary->nas[way], step->words)));
    return json_pack("{so}", "anyOf", forms);
}

/* The journal's event for this message: a key that it never has can only be null. */
static json_t *event_schema(const struct vocabulary *vocabulary, const struct step *step)
{
    json_t *members =
        json_copy(pointer_follow(vocabulary->openapi, "/components/schemas/Event/properties"));
    bool is_nas = strcmp(step->layer, "nas") == 0;
    bool has_octets = is_nas || strcmp(step->layer, "s1ap") == 0;
    members = json_with(members, "fields",
                        has_octets ? fields_schema(vocabulary, step) : schema_of_type("null"));
    if (!has_octets)
        members = json_with(members, "hex", schema_of_type("null"));
    if (!is_nas)
        members = json_with(members, "security_header", schema_of_type("null"));
    if (!is_nas || !may_go(step, UPLINK))
        members = json_with(members, "verified", schema_of_type("null"));
    return schema_of_object(members);
}

static void check_message(const struct schema_check *check, const struct vocabulary *vocabulary,
                          const struct step *step)
{
    static const char *const of_the_language[] = {"direction", "discarded", NULL};
    json_t *event = event_schema(vocabulary, step);
    for (void *at = json_object_iter(step->json); at; at = json_object_iter_next(step->json, at)) {
        const char *key = json_object_iter_key(at);
        if (schema_member(event, key) && choice_index(of_the_language, key) < 0 &&
            (strcmp(key, "fields") != 0 || json_is_object(json_object_iter_value(at))))
            check_wanted(check, step, key, schema_member(event, key));
    }
    check_saves(check, step, event);
    json_decref(event);
}

static struct schema_check check_of_step(const struct vocabulary *vocabulary,
                                         struct mistakes *mistakes)
{
    return (struct schema_check){vocabulary->openapi, mistakes, requests_formats,
                                 .has_variables = true};
}

void contents_check_body(const struct vocabulary *vocabulary, const char *method, const char *path,
                         json_t *body, struct mistakes *mistakes)
{
    const struct schema_check check = check_of_step(vocabulary, mistakes);
    struct operation operation;
    struct error error;
    if (mistakes_note(mistakes,
                      vocabulary_find_operation(vocabulary, method, path, &operation, &error),
                      &error))
        requests_check_body(&check, vocabulary, &operation, body);
}

void contents_check_step(const struct vocabulary *vocabulary, const struct step *step,
                         struct mistakes *mistakes)
{
    const struct schema_check check = check_of_step(vocabulary, mistakes);
    if (step->method)
        check_call(&check, vocabulary, step);
    else if (step->kind == STEP_STATE)
        check_state(&check, vocabulary, step);
    else if (step->layer)
        check_message(&check, vocabulary, step);
}

void contents_check_setting(const struct vocabulary *vocabulary, json_t *parent, const char *key,
                            const char *schema, struct mistakes *mistakes)
{
    const struct schema_check check = {vocabulary->openapi, mistakes, requests_formats,
                                       .has_variables = false};
    json_t *reference = json_pack("{ss+}", "$ref", "#/components/schemas/", schema);
    size_t outside = mistakes_enter(mistakes, key);
    schema_check_request(&check, reference, json_object_get(parent, key));
    mistakes_leave(mistakes, outside);
    json_decref(reference);
}
