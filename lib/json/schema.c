#include "lib/json/schema.h"

#include <string.h>

#include "lib/base/invalid.h"
#include "lib/base/rate.h"
#include "lib/base/suggest.h"
#include "lib/json/match.h"
#include "lib/json/pointer.h"

struct walk {
    json_t *root;
    bool is_condition;
    struct error *error;
};

static bool check(const struct walk *walk, json_t *schema, json_t *value);

/* Text fits a number only where the schema has a pattern, as for digits and hex. */
static bool text_can_fit(const json_t *schema, const json_t *wanted)
{
    const char *format = json_string_value(json_object_get(schema, "format"));
    if (format && strcmp(format, "bit-rate") == 0)
        return false; /* only requests have it as text */
    return json_is_string(wanted) ||
           (json_is_integer(wanted) && json_object_get(schema, "pattern"));
}

static bool type_can_fit(const char *type, const json_t *schema, const json_t *wanted)
{
    const char *text = json_string_value(wanted);
    uint64_t rate;
    if (strcmp(type, "string") == 0)
        return text_can_fit(schema, wanted);
    if (strcmp(type, "integer") == 0 || strcmp(type, "number") == 0)
        return json_is_number(wanted) || (text && rate_parse(text, &rate));
    return (strcmp(type, "boolean") == 0 && json_is_boolean(wanted)) ||
           (strcmp(type, "array") == 0 && json_is_array(wanted)) ||
           (strcmp(type, "object") == 0 && json_is_object(wanted));
}

static bool check_type(const json_t *schema, const json_t *wanted, struct error *error)
{
    const json_t *types = json_object_get(schema, "type");
    for (size_t i = 1; i < json_array_size(types); i++)
        if (type_can_fit(json_string_value(json_array_get(types, i)), schema, wanted))
            return true;
    const char *first = json_string_value(json_is_array(types) ? json_array_get(types, 0) : types);
    return !first || type_can_fit(first, schema, wanted) ||
           invalid("this is of the type %s", first);
}

static bool check_name(const json_t *names, json_t *wanted, struct error *error)
{
    if (!names || !json_is_string(wanted))
        return true;
    struct suggestion suggestion = {.given = json_string_value(wanted)};
    for (size_t i = 0; i < json_array_size(names); i++) {
        json_t *name = json_array_get(names, i);
        if (match_fits(wanted, name, NULL))
            return true;
        if (json_is_string(name))
            suggestion_offer(&suggestion, json_string_value(name));
    }
    return suggestion_refuse(&suggestion, "value", error);
}

static bool check_member(const struct walk *walk, json_t *schema, const char *key, json_t *value)
{
    json_t *known = json_object_get(schema, "properties"), *own = json_object_get(known, key);
    json_t *others = json_object_get(schema, "additionalProperties");
    if (own || !json_is_false(others))
        return check(walk, own ? own : others, value);
    struct suggestion suggestion = {.given = key};
    for (void *at = json_object_iter(known); at; at = json_object_iter_next(known, at))
        suggestion_offer(&suggestion, json_object_iter_key(at));
    return suggestion_refuse(&suggestion, "key", walk->error);
}

static bool check_items(const struct walk *walk, json_t *item_schema, json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!check(walk, item_schema, json_array_get(list, i)))
            return fault_at_index(walk->error, i);
    return true;
}

static bool check_contents(const struct walk *walk, json_t *schema, json_t *value)
{
    for (void *at = json_object_iter(value); at; at = json_object_iter_next(value, at))
        if (!check_member(walk, schema, json_object_iter_key(at), json_object_iter_value(at)))
            return fault_at_key(walk->error, json_object_iter_key(at));
    return check_items(walk, json_object_get(schema, "items"), value);
}

static bool check_condition(const struct walk *walk, json_t *schema, json_t *wanted)
{
    struct error *error = walk->error;
    json_t *choices = json_object_get(wanted, "one_of"), *unwanted = json_object_get(wanted, "not");
    const char *text = json_string_value(wanted);
    if ((choices || unwanted) && json_object_size(wanted) > 1)
        return invalid("\"%s\" takes no other key beside it", choices ? "one_of" : "not");
    if (choices && !json_array_size(choices))
        return invalid_at("/one_of", "give a list of at least one choice");
    if (choices)
        return check_items(walk, schema, choices) || fault_at_key(error, "one_of");
    if (unwanted)
        return check(walk, schema, unwanted) || fault_at_key(error, "not");
    if (json_is_null(wanted) || (text && strcmp(text, "*") == 0))
        return true;

    /* A value that may be null is written as anyOf, with the null last. */
    json_t *first = json_array_get(json_object_get(schema, "anyOf"), 0);
    if (!first && !json_is_object(wanted))
        first = match_short_form(json_object_get(schema, "properties"), wanted);
    if (first)
        return check(walk, first, wanted);
    return check_type(schema, wanted, error) &&
           check_name(json_object_get(schema, "enum"), wanted, error) &&
           check_contents(walk, schema, wanted);
}

static bool check(const struct walk *walk, json_t *schema, json_t *value)
{
    const char *reference = json_string_value(json_object_get(schema, "$ref"));
    if (reference)
        return check(walk, pointer_follow(walk->root, reference + strlen("#")), value);
    return walk->is_condition ? check_condition(walk, schema, value)
                              : check_contents(walk, schema, value);
}

bool schema_check_keys(json_t *root, json_t *schema, json_t *body, struct error *error)
{
    return check(&(struct walk){.root = root, .error = error}, schema, body);
}

bool schema_check_condition(json_t *root, json_t *schema, json_t *condition, struct error *error)
{
    return check(&(struct walk){root, .is_condition = true, .error = error}, schema, condition);
}
