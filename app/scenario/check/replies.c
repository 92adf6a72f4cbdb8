#include "app/scenario/check/replies.h"

#include "control/rules.h"
#include "control/trace/event_json.h"
#include "lib/json/pointer.h"
#include "lib/json/schema_parts.h"
#include "lib/json/values.h"
#include "nas/causes.h"
#include "rest/event_filter.h"
#include "s1ap/json/message_schema.h"

enum { HEADER_TYPES = 16 };

static void append(void *context, const char *name)
{
    json_t **names = context;
    if (name)
        *names = json_appended(*names, json_string(name));
}

static json_t *event_names(unsigned types)
{
    json_t *names = json_array();
    event_names_visit(types, append, &names);
    return schema_of_values(names);
}

static json_t *header_names(void)
{
    json_t *names = json_array();
    for (int header = 0; header < HEADER_TYPES; header++)
        append(&names, event_header_name(header));
    return schema_of_values(names);
}

static json_t *action_names(void)
{
    json_t *names = json_array();
    for (int action = 0; action < RULE_ACTIONS; action++)
        append(&names, rule_action_name(action));
    return schema_of_values(names);
}

static json_t *cause_names(const json_t *of_s1ap)
{
    json_t *names = json_array();
    for (const struct choice *cause = emm_cause_names; cause->name; cause++)
        append(&names, cause->name);
    for (const struct choice *cause = esm_cause_names; cause->name; cause++)
        append(&names, cause->name);
    json_array_extend(names, json_object_get(schema_member(of_s1ap, "name"), "enum"));
    return schema_of_values(names);
}

static json_t *messages(json_t *const *unions, size_t count)
{
    json_t *branches = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_extend(branches, json_object_get(unions[i], "anyOf"));
    return schema_of_union("message", branches);
}

bool replies_narrow(const struct vocabulary *vocabulary)
{
    json_t *const all[] = {vocabulary->nas[UPLINK], vocabulary->nas[DOWNLINK], vocabulary->s1ap};
    json_t *schemas = pointer_follow(vocabulary->openapi, "/components/schemas");
    json_t *cause = s1ap_cause_schema();
    json_t *identity = schema_member(schema_branch(all[UPLINK], "identity-response"), "identity");
    const struct {
        const char *object, *key;
        json_t *schema;
    } members[] = {
        {"/Cause", "name", cause_names(cause)},
        {"/Cause", "group", json_incref(schema_member(cause, "group"))},
        {"/Procedure", "answer", messages(all, COUNT_OF(all))},
        {"/Procedure", "identity", json_incref(identity)},
        {"/SimUe", "emm_information", json_incref(schema_branch(all[DOWNLINK], "emm-information"))},
        {"/Rule/properties/match", "message", event_names(1U << EVENT_RULE)},
        {"/HeldMessage", "message", event_names(1U << EVENT_RULE)},
        {"/Event", "message", event_names(1U << EVENT_RULE | 1U << EVENT_RRC)},
        {"/Event", "machine", event_names(1U << EVENT_STATE)},
        {"/Event", "timer", event_names(1U << EVENT_TIMER)},
        {"/Event", "plane", event_names(1U << EVENT_DATA)},
        {"/Event", "kind", event_names(1U << EVENT_NOTICE)},
        {"/Event", "action", action_names()},
        {"/Event", "security_header", header_names()},
        {"/Event", "fields", messages(all, COUNT_OF(all))},
    };
    bool narrowed = true;
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        json_t *known = json_object_get(pointer_follow(schemas, members[i].object), "properties");
        narrowed &= json_object_set_new(known, members[i].key, members[i].schema) == 0;
    }
    json_decref(cause);
    return narrowed;
}
