#include "app/scenario/check/requests.h"

#include <stdlib.h>

#include "lib/base/suggest.h"
#include "lib/base/url.h"
#include "lib/json/pointer.h"
#include "lib/json/readers.h"
#include "lib/json/schema_parts.h"
#include "nas/json/message.h"
#include "nas/json/tft.h"
#include "rest/cause_fields.h"
#include "rest/event_filter.h"
#include "rest/mme/config.h"
#include "rest/nas_patch.h"
#include "rest/rules.h"
#include "rest/sim/sim.h"
#include "s1ap/json/message.h"

enum { PARAMETER_TEXT = 512 };

/* The API's readers */

/* In a strict scenario an APN needs no name, as the runner merges it into those that there are. */
static bool read_config(json_t *json, struct error *error)
{
    json_t *named = json_deep_copy(json), *apns = json_object_get(named, "apns");
    for (size_t i = 0; i < json_array_size(apns); i++)
        if (!json_object_get(json_array_get(apns, i), "name"))
            json_object_set_new(json_array_get(apns, i), "name", json_string("unnamed"));
    bool is_valid = named ? config_check_json(named, error) : out_of_memory(error);
    json_decref(named);
    return is_valid;
}

static bool read_ue_options(json_t *json, struct error *error)
{
    struct ue_draft draft = {0};
    sim_ue_defaults(&draft.is);
    return sim_ue_read(json, &draft, error);
}

static bool read_tft(json_t *json, struct error *error)
{
    uint8_t octets[TFT_MAX];
    struct writer out = WRITER_ON(octets);
    return tft_from_json(json, &out, error);
}

static bool read_emm_cause(json_t *json, struct error *error)
{
    return cause_from_json(json, CAUSE_EMM, &(struct cause){0}, error);
}

static bool read_esm_cause(json_t *json, struct error *error)
{
    return cause_from_json(json, CAUSE_ESM, &(struct cause){0}, error);
}

static bool read_s1ap_cause(json_t *json, struct error *error)
{
    return cause_from_json(json, CAUSE_S1AP, &(struct cause){0}, error);
}

static bool read_uplink_name(json_t *json, struct error *error)
{
    return nas_check_name(text_of(json), UPLINK, error);
}

static bool read_uplink_s1ap_name(json_t *json, struct error *error)
{
    return s1ap_check_name(text_of(json), UPLINK, error);
}

static bool read_event_types(json_t *json, struct error *error)
{
    return event_filter_read_types(text_of(json), &(unsigned){0}, error);
}

static bool read_event_names(json_t *json, struct error *error)
{
    return event_filter_check_names(text_of(json), EVENT_TYPES_ALL, error);
}

const struct schema_format requests_formats[] = {
    {"ConfigPatch", read_config},
    {"SimUeOptions", read_ue_options},
    {"Tft", read_tft},
    {"emm-cause", read_emm_cause},
    {"esm-cause", read_esm_cause},
    {"s1ap-cause", read_s1ap_cause},
    {"uplink-nas-name", read_uplink_name},
    {"uplink-s1ap-name", read_uplink_s1ap_name},
    {"event-types", read_event_types},
    {"event-names", read_event_names},
    {0},
};

static bool read_rule(json_t *json, struct error *error)
{
    return rule_check_json(json, SIDE_MME, error);
}

static bool read_sim_rule(json_t *json, struct error *error)
{
    return rule_check_json(json, SIDE_SIM, error);
}

/* It is read as a patch first, so that an IE that is missing hides no mistake in those after it. */
static bool read_nas(json_t *json, enum direction direction, struct error *error)
{
    uint8_t octets[UINT16_MAX];
    struct writer out = WRITER_ON(octets);
    const char *name = text_of(json_object_get(json, "message"));
    return (!nas_type_named(name, direction) || nas_patch_check(json, name, direction, error)) &&
           nas_from_json(json, direction, &out, error);
}

static bool read_downlink_nas(json_t *json, struct error *error)
{
    return read_nas(json, DOWNLINK, error);
}

static bool read_uplink_nas(json_t *json, struct error *error)
{
    return read_nas(json, UPLINK, error);
}

/* As with NAS, it is read as a patch first. */
static bool read_s1ap(json_t *json, struct error *error)
{
    struct s1ap_pdu pdu;
    enum s1ap_message type = s1ap_message_named(text_of(json_object_get(json, "message")));
    if (type && !s1ap_check_patch(json, type, error))
        return false;
    void *memory = malloc(S1AP_ARENA_SIZE);
    struct arena arena = arena_on(memory, S1AP_ARENA_SIZE);
    bool is_valid = memory ? s1ap_from_json(json, &arena, &pdu, error) : out_of_memory(error);
    free(memory);
    return is_valid;
}

static bool read_s1ap_for_ue(json_t *json, struct error *error)
{
    json_t *message = s1ap_with_ue_ids(json, (struct s1ap_ue_id_pair){0});
    bool is_valid = message ? read_s1ap(message, error) : out_of_memory(error);
    json_decref(message);
    return is_valid;
}

/* Bodies */

/* The message is under "message", or its IEs stand among the route's own keys (rest/any_message.h).
 */
static void check_message(const struct schema_check *check, const struct operation *operation,
                          schema_reader *read, json_t *body)
{
    json_t *message = json_object_get(body, "message");
    json_t *own = json_object(), *others = json_object();
    for (void *at = json_object_iter(body); at; at = json_object_iter_next(body, at)) {
        const char *key = json_object_iter_key(at);
        bool is_own = strcmp(key, "message") != 0 &&
                      (!json_is_string(message) || schema_member(operation->body, key));
        json_object_set(is_own ? own : others, key, json_object_iter_value(at));
    }
    json_t *closed = schema_of_object(json_incref(json_object_get(operation->body, "properties")));
    schema_check_request(check, closed, json_is_object(body) ? own : body);
    if (json_is_string(message)) {
        schema_check_by_reader(check, read, others);
    } else if (message && !json_is_null(message)) {
        size_t outside = mistakes_enter(check->mistakes, "message");
        schema_check_by_reader(check, read, message);
        mistakes_leave(check->mistakes, outside);
    }
    json_decref(closed);
    json_decref(own);
    json_decref(others);
}

/* Its "body" is that of the same command for one UE. */
static void check_bulk(const struct schema_check *check, const struct vocabulary *vocabulary,
                       const char *command, json_t *body)
{
    char path[64];
    struct operation single;
    snprintf(path, sizeof path, "/v1/ues/$imsi/%s", command);
    size_t outside = mistakes_enter(check->mistakes, "body");
    if (json_is_object(body) && vocabulary_find_operation(vocabulary, "POST", path, &single, NULL))
        schema_check_request(check, single.body, body);
    mistakes_leave(check->mistakes, outside);
}

void requests_check_body(const struct schema_check *check, const struct vocabulary *vocabulary,
                         const struct operation *operation, json_t *body)
{
    const struct {
        const char *route;
        schema_reader *whole, *message;
    } readers[] = {
        {"/v1/rules", .whole = read_rule},
        {"/v1/sim/rules", .whole = read_sim_rule},
        {"/v1/ues/{imsi}/nas", .message = read_downlink_nas},
        {"/v1/sim/ues/{imsi}/nas", .message = read_uplink_nas},
        {"/v1/enbs/{id}/s1ap",
         .message = json_object_get(body, "imsi") ? read_s1ap_for_ue : read_s1ap},
        {"/v1/sim/enbs/{id}/s1ap", .message = read_s1ap},
    };
    struct error fault, *error = &fault;
    if (!body || json_is_null(body) || (json_is_object(body) && !json_object_size(body)) ||
        !mistakes_note(check->mistakes, operation->body || invalid("this call takes no body"),
                       error))
        return;
    size_t row = 0;
    while (row < COUNT_OF(readers) && strcmp(readers[row].route, operation->route) != 0)
        row++;
    if (row < COUNT_OF(readers) && readers[row].whole)
        schema_check_by_reader(check, readers[row].whole, body);
    else if (row < COUNT_OF(readers))
        check_message(check, operation, readers[row].message, body);
    else if (strcmp(operation->route, "/v1/ues/{imsi}/wait") == 0)
        schema_check_wanted(check, pointer_follow(check->root, "/components/schemas/Ue"), body);
    else
        schema_check_request(check, operation->body, body);
    if (strncmp(operation->route, "/v1/bulk/", strlen("/v1/bulk/")) == 0)
        check_bulk(check, vocabulary, strrchr(operation->route, '/') + 1,
                   json_object_get(body, "body"));
}

/* Paths */

/* The parameter's schema, or NULL. `suggestion` has its name, and is offered the others. */
static json_t *find_parameter(json_t *openapi, const struct operation *operation, const char *place,
                              struct suggestion *suggestion)
{
    const json_t *lists[] = {json_object_get(operation->json, "parameters"), operation->parameters};
    for (size_t list = 0; list < COUNT_OF(lists); list++) {
        for (size_t i = 0; i < json_array_size(lists[list]); i++) {
            json_t *parameter = schema_resolve(openapi, json_array_get(lists[list], i));
            const char *name = text_of(json_object_get(parameter, "name"));
            if (strcmp(text_of(json_object_get(parameter, "in")), place) != 0)
                continue;
            if (strcmp(name, suggestion->given) == 0)
                return json_object_get(parameter, "schema");
            suggestion_offer(suggestion, name);
        }
    }
    return NULL;
}

/* A URL has only text, which the API reads by the type that it needs. */
static json_t *typed(json_t *openapi, json_t *schema, const char *text)
{
    static const struct field truth = {"", ITEM(bool, boolean)};
    const char *type = text_of(json_object_get(schema_resolve(openapi, schema), "type"));
    json_t *json = json_string(text), *other = NULL;
    int64_t number;
    bool flag = false;
    if (strcmp(type, "integer") == 0 && integer_of(json, true, &number))
        other = json_integer(number);
    else if (strcmp(type, "boolean") == 0 &&
             field_read(&truth, json, &flag, &(struct reading){.text = true}, NULL))
        other = json_boolean(flag);
    if (other)
        json_decref(json);
    return other ? other : json;
}

static bool check_parameter(const struct schema_check *check, const struct operation *operation,
                            const char *place, const char *name, const char *text,
                            struct error *error)
{
    struct suggestion suggestion = {.given = name};
    json_t *schema = find_parameter(check->root, operation, place, &suggestion);
    if (!schema)
        return strchr(name, '$') || suggestion_refuse(&suggestion, "query parameter", error);
    struct mistakes mistakes = {0};
    struct schema_check quiet = *check;
    quiet.mistakes = &mistakes;
    json_t *value = *text ? typed(check->root, schema, text) : NULL;
    schema_check_request(&quiet, schema, value);
    json_decref(value);
    return !mistakes.count ||
           invalid("in the %s parameter \"%s\": %s", place, name, mistakes.first.text);
}

static bool check_pair(const struct schema_check *check, const struct operation *operation,
                       const char *pair, size_t size, struct error *error)
{
    char name[PARAMETER_TEXT], text[PARAMETER_TEXT];
    size_t name_size = strcspn(pair, "=&"), text_at = MIN(name_size + 1, size);
    if (!url_decode(pair, name_size, name, sizeof name) ||
        !url_decode(pair + text_at, size - text_at, text, sizeof text))
        return invalid("a query parameter is too long, or has a bad %% escape");
    return check_parameter(check, operation, "query", name, text, error);
}

void requests_check_path(const struct schema_check *check, const struct operation *operation,
                         const char *path)
{
    struct error error;
    char values[PATH_VALUES_MAX][PATH_VALUE_TEXT], name[PATH_VALUE_TEXT];
    const char *brace = url_path_matches(operation->route, path, values) ? operation->route : "";
    for (size_t i = 0; (brace = strchr(brace, '{')); i++) {
        brace++;
        snprintf(name, sizeof name, "%.*s", (int)strcspn(brace, "}"), brace);
        mistakes_note(check->mistakes,
                      check_parameter(check, operation, "path", name, values[i], &error), &error);
    }
    for (const char *pair = strchr(path, '?'); pair; pair = strchr(pair, '&')) {
        size_t size = strcspn(++pair, "&");
        mistakes_note(check->mistakes, !size || check_pair(check, operation, pair, size, &error),
                      &error);
    }
}
