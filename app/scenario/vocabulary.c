#include "app/scenario/vocabulary.h"

#include <strings.h>

#include "app/scenario/check/replies.h"
#include "control/trace/event_names.h"
#include "control/trace/plain_nas.h"
#include "lib/base/invalid.h"
#include "lib/base/suggest.h"
#include "lib/base/url.h"
#include "nas/json/message_schema.h"
#include "nas/message.h"
#include "nas/sms/relay.h"
#include "s1ap/json/message_schema.h"
#include "s1ap/procedures.h"

static json_t *carried_nas(void *context, enum s1ap_message carrier)
{
    const struct vocabulary *vocabulary = context;
    return vocabulary->nas[plain_nas_direction(carrier)];
}

bool vocabulary_open(struct vocabulary *vocabulary, struct bytes openapi, struct error *error)
{
    vocabulary->openapi = json_loadb((const char *)openapi.data, openapi.size, 0, NULL);
    vocabulary->nas[UPLINK] = nas_json_schema(UPLINK);
    vocabulary->nas[DOWNLINK] = nas_json_schema(DOWNLINK);
    vocabulary->s1ap = s1ap_json_schema(carried_nas, vocabulary);
    if (vocabulary->s1ap && replies_narrow(vocabulary))
        return true;
    vocabulary_close(vocabulary);
    return out_of_memory(error);
}

void vocabulary_close(struct vocabulary *vocabulary)
{
    json_decref(vocabulary->openapi);
    json_decref(vocabulary->nas[UPLINK]);
    json_decref(vocabulary->nas[DOWNLINK]);
    json_decref(vocabulary->s1ap);
}

bool vocabulary_check_word(const char *word, const char *const *known, const char *what,
                           struct error *error)
{
    struct suggestion suggestion = {.given = word};
    for (; *known; known++) {
        if (strcmp(word, *known) == 0)
            return true;
        suggestion_offer(&suggestion, *known);
    }
    return suggestion_refuse(&suggestion, what, error);
}

bool vocabulary_check_keys(json_t *object, const char *const *known, struct error *error)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (!vocabulary_check_word(json_object_iter_key(at), known, "key", error))
            return fault_at_key(error, json_object_iter_key(at));
    return true;
}

static json_t *member(const json_t *object, const char *outer, const char *inner)
{
    return json_object_get(json_object_get(object, outer), inner);
}

json_t *vocabulary_json_content(const json_t *holder)
{
    return json_object_get(member(holder, "content", "application/json"), "schema");
}

/* For the hint, a saved value is written as the routes have it: $imsi as {imsi}. */
static bool refuse_route(json_t *paths, const char *path, struct error *error)
{
    char given[200] = "";
    struct writer out = writer_on(given, sizeof given - 1);
    bool in_name = false;
    for (const char *at = path; *at && *at != '?'; at++) {
        in_name |= *at == '$';
        write_u8(&out, *at == '$' ? '{' : *at);
        if (in_name && strchr("/?", at[1])) {
            write_u8(&out, '}');
            in_name = false;
        }
    }
    struct suggestion suggestion = {.given = given};
    for (void *at = json_object_iter(paths); at; at = json_object_iter_next(paths, at))
        suggestion_offer(&suggestion, json_object_iter_key(at));
    return suggestion.nearest
               ? invalid("the API has no route %.200s: did you mean %s?", path, suggestion.nearest)
               : invalid("the API has no route %.200s", path);
}

bool vocabulary_find_operation(const struct vocabulary *vocabulary, const char *method,
                               const char *path, struct operation *operation, struct error *error)
{
    json_t *paths = json_object_get(vocabulary->openapi, "paths");
    void *found = json_object_iter(paths);
    while (found && !url_path_matches(json_object_iter_key(found), path, NULL))
        found = json_object_iter_next(paths, found);
    if (!found)
        return refuse_route(paths, path, error);
    json_t *route = json_object_iter_value(found);
    for (void *at = json_object_iter(route); at; at = json_object_iter_next(route, at)) {
        json_t *json = json_object_iter_value(at);
        *operation = (struct operation){
            json_object_iter_key(found), json, json_object_get(route, "parameters"),
            vocabulary_json_content(json_object_get(json, "requestBody"))};
        if (strcasecmp(json_object_iter_key(at), method) == 0)
            return true;
    }
    return invalid("%.200s does not take %s", path, method);
}

static bool split_call(struct step *step, struct error *error)
{
    static const char *const methods[] = {"GET", "POST", "PATCH", "DELETE"};
    size_t size = strcspn(step->words, " ");
    step->path = step->words + size + strspn(step->words + size, " ");
    for (size_t i = 0; i < COUNT_OF(methods); i++)
        if (strlen(methods[i]) == size && memcmp(methods[i], step->words, size) == 0)
            step->method = methods[i];
    return (step->method && *step->path == '/' && !strchr(step->path, ' ')) ||
           refuse(error, ERROR_INVALID,
                  "give GET, POST, PATCH or DELETE and a path, as in \"GET /v1/ues/$imsi\"");
}

bool vocabulary_check_call(const struct vocabulary *vocabulary, struct step *step,
                           struct error *error)
{
    struct operation operation = {0};
    if (!split_call(step, error) ||
        !vocabulary_find_operation(vocabulary, step->method, step->path, &operation, error))
        return fault_at_key(error, "call");
    step->starts_procedure = member(operation.json, "responses", "202") &&
                             strncmp(step->path, "/v1/sim/loads", strlen("/v1/sim/loads")) != 0;
    if (strncmp(step->path, "/v1/sim/", strlen("/v1/sim/")) == 0 && !step->audience)
        step->audience = FOR_VIRTUAL_UE;
    return true;
}

/* NULL unless it can go that way. A name that NAS and S1AP share means S1AP, as in a rule. */
static const char *layer_of(const char *name, enum direction direction)
{
    enum s1ap_message message = s1ap_message_named(name);
    if (message != S1AP_UNKNOWN_MESSAGE)
        return s1ap_may_travel(message, direction) ? "s1ap" : NULL;
    const struct choice *rrc = choice_named(rrc_messages, name);
    if (rrc && rrc->value == (int)direction)
        return "rrc";
    return nas_type_named(name, direction) || sms_cp_name_like(name) ? "nas" : NULL;
}

static bool refuse_message(const char *name, struct error *error)
{
    struct suggestion suggestion = {.given = name};
    for (int type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++)
        suggestion_offer(&suggestion, nas_type_name(type));
    for (int type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++)
        suggestion_offer(&suggestion, s1ap_message_name(type));
    for (size_t i = 0; rrc_messages[i].name; i++)
        suggestion_offer(&suggestion, rrc_messages[i].name);
    for (size_t i = 0; strict_finding_name(i); i++)
        suggestion_offer(&suggestion, strict_finding_name(i));
    return suggestion_refuse(&suggestion, "message", error);
}

bool vocabulary_check_message(struct step *step, const char *key, struct error *error)
{
    const char *direction = json_string_value(step_option(step, "direction"));
    const char *up = layer_of(step->words, UPLINK), *down = layer_of(step->words, DOWNLINK);
    if (!up && !down)
        return refuse_message(step->words, error) || fault_at_key(error, key);
    if (direction && strcmp(direction, "uplink") == 0)
        down = NULL;
    else if (direction && strcmp(direction, "downlink") == 0)
        up = NULL;
    if (!up && !down)
        return refuse_at(error, ERROR_INVALID, "/direction", "%s is never sent %s", step->words,
                         direction);
    step->layer = up ? up : down;
    step->arrow = !up ? "<--" : !down ? "-->" : "<->";

    json_t *fields = step_option(step, "fields");
    if (strcmp(step->layer, "rrc") == 0) {
        step->audience = step->audience ? step->audience : FOR_VIRTUAL_UE;
        return !fields || refuse_at(error, ERROR_INVALID, "/fields", "RRC steps have no fields");
    }
    return true;
}
