#include "lib/json/schema.h"

#include <string.h>

#include "lib/base/invalid.h"
#include "lib/base/suggest.h"
#include "lib/json/match.h"
#include "lib/json/pointer.h"
#include "lib/json/schema_value.h"

struct walk {
    struct schema_check is;
    bool is_condition;
};

static void walk_value(const struct walk *walk, json_t *schema, json_t *value);

static const char *text_at(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

json_t *schema_resolve(json_t *root, json_t *schema)
{
    const char *reference = text_at(schema, "$ref");
    return reference ? schema_resolve(root, pointer_follow(root, reference + strlen("#"))) : schema;
}

static bool is_variable(const struct walk *walk, const json_t *value)
{
    return walk->is.has_variables && json_is_string(value) && strchr(json_string_value(value), '$');
}

static void check_under(const struct walk *walk, json_t *schema, const char *key, json_t *value)
{
    size_t outside = mistakes_enter(walk->is.mistakes, key);
    walk_value(walk, schema, value);
    mistakes_leave(walk->is.mistakes, outside);
}

static void check_items(const struct walk *walk, json_t *item_schema, json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        size_t outside = mistakes_enter_item(walk->is.mistakes, i);
        walk_value(walk, item_schema, json_array_get(list, i));
        mistakes_leave(walk->is.mistakes, outside);
    }
}

static bool refuse_key(json_t *known, const char *key, struct error *error)
{
    struct suggestion suggestion = {.given = key};
    for (void *at = json_object_iter(known); at; at = json_object_iter_next(known, at))
        suggestion_offer(&suggestion, json_object_iter_key(at));
    return suggestion_refuse(&suggestion, "key", error) || fault_at_key(error, key);
}

/* A key that is missing is no further mistake where another is misspelt. */
static void check_members(const struct walk *walk, json_t *schema, json_t *object)
{
    json_t *known = json_object_get(schema, "properties");
    json_t *others = json_object_get(schema, "additionalProperties");
    const json_t *required = walk->is_condition ? NULL : json_object_get(schema, "required");
    struct error fault, *error = &fault;
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at)) {
        const char *key = json_object_iter_key(at);
        json_t *own = json_object_get(known, key);
        if (mistakes_note(walk->is.mistakes,
                          own || !json_is_false(others) || refuse_key(known, key, error), error))
            check_under(walk, own ? own : others, key, json_object_iter_value(at));
        else
            required = NULL;
    }
    for (size_t i = 0; i < json_array_size(required); i++) {
        const char *key = json_string_value(json_array_get(required, i));
        mistakes_note(walk->is.mistakes,
                      json_object_get(object, key) || invalid("\"%s\" is missing", key), error);
    }
}

/* How far a value is from one alternative: a wrong form counts most, and a wrong value least. */
struct trial {
    struct mistakes mistakes;
    size_t distance;
};

static void weigh(struct mistakes *mistakes, const struct error *error)
{
    struct trial *trial = CONTAINER_OF(mistakes, struct trial, mistakes);
    if (!mistakes->pointer[0])
        trial->distance += 1000;
    else if (strstr(error->text, "unknown key"))
        trial->distance += strstr(error->text, "did you mean") ? 2 : 3;
    else
        trial->distance += 1;
}

/* Where a key such as "message" tells the alternatives apart, only those that it names count. */
static bool is_candidate(const struct walk *walk, json_t *schema, json_t *branch, json_t *value)
{
    const char *key = text_at(json_object_get(schema, "discriminator"), "propertyName");
    json_t *named = key ? json_object_get(value, key) : NULL;
    if (!named || is_variable(walk, named))
        return true;
    json_t *own = json_object_get(json_object_get(branch, "properties"), key);
    return match_fits(named, json_array_get(json_object_get(own, "enum"), 0), NULL);
}

/* Notes the mistakes by the nearest alternative. */
static void check_alternatives(const struct walk *walk, json_t *schema, json_t *value)
{
    json_t *branches = json_object_get(schema, "anyOf"), *nearest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; least && i < json_array_size(branches); i++) {
        json_t *branch = json_array_get(branches, i);
        if (!is_candidate(walk, schema, branch, value))
            continue;
        struct trial trial = {.mistakes.report = weigh};
        struct walk quiet = *walk;
        quiet.is.mistakes = &trial.mistakes;
        walk_value(&quiet, branch, value);
        if (trial.distance < least) {
            least = trial.distance;
            nearest = branch;
        }
    }
    if (nearest && least)
        walk_value(walk, nearest, value);
}

/* True if the condition is a `one_of` or a `not`, which is then checked. */
static bool check_operators(const struct walk *walk, json_t *schema, json_t *wanted)
{
    struct mistakes *mistakes = walk->is.mistakes;
    struct error fault, *error = &fault;
    json_t *choices = json_object_get(wanted, "one_of"), *unwanted = json_object_get(wanted, "not");
    if (!choices && !unwanted)
        return false;
    mistakes_note(mistakes,
                  json_object_size(wanted) == 1 ||
                      invalid("\"%s\" takes no other key beside it", choices ? "one_of" : "not"),
                  error);
    if (unwanted)
        check_under(walk, schema, "not", unwanted);
    if (choices) {
        size_t outside = mistakes_enter(mistakes, "one_of");
        mistakes_note(mistakes,
                      json_array_size(choices) || invalid("give a list of at least one choice"),
                      error);
        check_items(walk, schema, choices);
        mistakes_leave(mistakes, outside);
    }
    return true;
}

static schema_reader *reader_of(const struct walk *walk, const json_t *schema)
{
    const char *name = text_at(schema, "format"), *reference = text_at(schema, "$ref");
    if (!name && reference)
        name = strrchr(reference, '/') + 1;
    for (const struct schema_format *own = walk->is.formats; name && own && own->name; own++)
        if (strcmp(own->name, name) == 0)
            return own->read;
    return NULL;
}

static void check_resolved(const struct walk *walk, json_t *schema, json_t *value)
{
    struct mistakes *mistakes = walk->is.mistakes;
    struct error error;
    size_t before = mistakes->count;
    json_t *short_form = walk->is_condition && !json_is_object(value) && !json_is_array(value)
                             ? match_short_form(json_object_get(schema, "properties"), value)
                             : NULL;
    if (short_form) {
        walk_value(walk, short_form, value);
        return;
    }
    if (!mistakes_note(mistakes, schema_value_check(schema, value, walk->is_condition, &error),
                       &error))
        return;
    if (json_is_object(value))
        check_members(walk, schema, value);
    check_items(walk, json_object_get(schema, "items"), value);
    if (mistakes->count == before)
        check_alternatives(walk, schema, value);
}

static void walk_value(const struct walk *walk, json_t *schema, json_t *value)
{
    const char *text = json_string_value(value);
    if (!value || json_is_null(value) || is_variable(walk, value))
        return;
    if (walk->is_condition &&
        ((text && strcmp(text, "*") == 0) || check_operators(walk, schema, value)))
        return;
    schema_reader *read = walk->is_condition ? NULL : reader_of(walk, schema);
    if (read)
        schema_check_by_reader(&walk->is, read, value);
    else
        check_resolved(walk, schema_resolve(walk->is.root, schema), value);
}

void schema_check_request(const struct schema_check *check, json_t *schema, json_t *value)
{
    walk_value(&(struct walk){*check, .is_condition = false}, schema, value);
}

void schema_check_wanted(const struct schema_check *check, json_t *schema, json_t *condition)
{
    walk_value(&(struct walk){*check, .is_condition = true}, schema, condition);
}

bool schema_check_condition(json_t *root, json_t *schema, json_t *condition, struct error *error)
{
    struct mistakes mistakes = {0};
    schema_check_wanted(&(struct schema_check){.root = root, .mistakes = &mistakes}, schema,
                        condition);
    if (mistakes.count && error)
        *error = mistakes.first;
    return !mistakes.count;
}
