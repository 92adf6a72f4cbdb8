#include "app/scenario/vocabulary.h"

#include <strings.h>

#include "lib/base/invalid.h"
#include "lib/base/suggest.h"
#include "lib/base/url.h"
#include "lib/json/schema.h"
#include "nas/schema.h"
#include "s1ap/procedures.h"

bool vocabulary_open(struct vocabulary *vocabulary, struct bytes openapi, struct error *error)
{
    vocabulary->openapi = json_loadb((const char *)openapi.data, openapi.size, 0, NULL);
    return vocabulary->openapi || out_of_memory(error);
}

void vocabulary_close(struct vocabulary *vocabulary)
{
    json_decref(vocabulary->openapi);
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

bool vocabulary_check_against(const struct vocabulary *vocabulary, const char *schema, json_t *part,
                              struct error *error)
{
    json_t *schemas = member(vocabulary->openapi, "components", "schemas");
    return schema_check_keys(vocabulary->openapi, json_object_get(schemas, schema), part, error);
}

static json_t *find_operation(const struct vocabulary *vocabulary, const struct step *step,
                              struct error *error)
{
    json_t *paths = json_object_get(vocabulary->openapi, "paths"), *route = NULL;
    for (void *at = json_object_iter(paths); at && !route; at = json_object_iter_next(paths, at))
        if (url_path_matches(json_object_iter_key(at), step->path, NULL))
            route = json_object_iter_value(at);
    if (!route) {
        refuse(error, ERROR_INVALID, "the API has no route %.200s", step->path);
        return NULL;
    }
    for (void *at = json_object_iter(route); at; at = json_object_iter_next(route, at))
        if (strcasecmp(json_object_iter_key(at), step->method) == 0)
            return json_object_iter_value(at);
    refuse(error, ERROR_INVALID, "%.200s does not take %s", step->path, step->method);
    return NULL;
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
    json_t *operation = split_call(step, error) ? find_operation(vocabulary, step, error) : NULL;
    if (!operation)
        return fault_at_key(error, "call");
    step->starts_procedure = member(operation, "responses", "202") &&
                             strncmp(step->path, "/v1/sim/loads", strlen("/v1/sim/loads")) != 0;
    if (strncmp(step->path, "/v1/sim/", strlen("/v1/sim/")) == 0 && !step->audience)
        step->audience = FOR_VIRTUAL_UE;
    json_t *schema =
        member(member(operation, "requestBody", "content"), "application/json", "schema");
    return schema_check_keys(vocabulary->openapi, schema, step_option(step, "body"), error) ||
           fault_at_key(error, "body");
}

/* What a virtual eNB records, by the names of TS 36.331. */
static const struct {
    const char *name;
    enum direction direction;
} rrc_messages[] = {
    {"SystemInformation", DOWNLINK},
    {"Paging", DOWNLINK},
    {"RRCConnectionRequest", UPLINK},
    {"RRCConnectionReject", DOWNLINK},
    {"RRCConnectionSetup", DOWNLINK},
    {"RRCConnectionSetupComplete", UPLINK},
    {"RRCConnectionReconfiguration", DOWNLINK},
    {"RRCConnectionReconfigurationComplete", UPLINK},
    {"RRCConnectionRelease", DOWNLINK},
    {"DLInformationTransfer", DOWNLINK},
    {"ULInformationTransfer", UPLINK},
    {"SecurityModeCommand", DOWNLINK},
    {"SecurityModeComplete", UPLINK},
    {"SecurityModeFailure", UPLINK},
    {"UECapabilityEnquiry", DOWNLINK},
    {"UECapabilityInformation", UPLINK},
};

/* NULL unless it can go that way. A name that NAS and S1AP share means S1AP, as in a rule. */
static const char *layer_of(const char *name, enum direction direction)
{
    enum s1ap_message message = s1ap_message_named(name);
    if (message != S1AP_UNKNOWN_MESSAGE)
        return s1ap_may_travel(message, direction) ? "s1ap" : NULL;
    for (size_t i = 0; i < COUNT_OF(rrc_messages); i++)
        if (rrc_messages[i].direction == direction && strcmp(rrc_messages[i].name, name) == 0)
            return "rrc";
    return nas_type_named(name, direction) ? "nas" : NULL;
}

static bool refuse_message(const char *name, struct error *error)
{
    struct suggestion suggestion = {.given = name};
    for (int type = NAS_UNKNOWN + 1; type < NAS_TYPES; type++)
        suggestion_offer(&suggestion, nas_type_name(type));
    for (int type = S1AP_UNKNOWN_MESSAGE + 1; type < S1AP_MESSAGE_COUNT; type++)
        suggestion_offer(&suggestion, s1ap_message_name(type));
    for (size_t i = 0; i < COUNT_OF(rrc_messages); i++)
        suggestion_offer(&suggestion, rrc_messages[i].name);
    for (size_t i = 0; strict_finding_name(i); i++)
        suggestion_offer(&suggestion, strict_finding_name(i));
    return suggestion_refuse(&suggestion, "message", error);
}

/* A misspelt field would let `never`, or a check for absence, pass whatever came. */
static bool check_nas_fields(const char *name, json_t *fields, struct error *error)
{
    const char *known[2 * NAS_FIELDS_MAX + 5] = {"message", "unknown_ies"};
    size_t count = 2;
    enum nas_type types[] = {nas_type_named(name, UPLINK), nas_type_named(name, DOWNLINK)};
    if (!types[UPLINK] && !types[DOWNLINK])
        return refuse_message(name, error) || fault_at_key(error, "message");
    if (nas_type_protocol(MAX(types[UPLINK], types[DOWNLINK])) == NAS_ESM) {
        known[count++] = "ebi";
        known[count++] = "pti";
    }
    for (size_t way = types[UPLINK] == types[DOWNLINK]; way < COUNT_OF(types); way++)
        for (size_t row = 0; row < nas_schema_of(types[way])->count; row++)
            known[count++] = nas_schema_of(types[way])->fields[row].name;
    json_t *esm = json_object_get(fields, "esm");
    const char *inner = json_string_value(json_object_get(esm, "message"));
    return vocabulary_check_keys(fields, known, error) &&
           (!inner || check_nas_fields(inner, esm, error) || fault_at_key(error, "esm"));
}

bool vocabulary_check_message(struct step *step, const char *key, struct error *error)
{
    const char *direction = json_string_value(step_option(step, "direction"));
    const char *up = layer_of(step->words, UPLINK), *down = layer_of(step->words, DOWNLINK);
    if (!up && !down)
        return refuse_message(step->words, error) || fault_at_key(error, key);
    if (direction && strcmp(direction, "uplink") == 0)
        down = NULL;
    else if (direction)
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
    return strcmp(step->layer, "nas") != 0 || check_nas_fields(step->words, fields, error) ||
           fault_at_key(error, "fields");
}
