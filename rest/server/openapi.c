#include "rest/server/openapi.h"

#include "lib/base/rate.h"
#include "lib/base/suggest.h"
#include "rest/server/internal.h"

/* A value that may be null is written as anyOf, with the null last. */
static json_t *resolved(json_t *schemas, json_t *schema)
{
    json_t *first = json_array_get(json_object_get(schema, "anyOf"), 0);
    const char *reference = json_string_value(json_object_get(schema, "$ref"));
    if (first || reference)
        return resolved(schemas,
                        first ? first : json_object_get(schemas, strrchr(reference, '/') + 1));
    return schema;
}

static bool is_of_type(const json_t *value, const char *type)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "object",   [JSON_ARRAY] = "array", [JSON_STRING] = "string",
        [JSON_INTEGER] = "integer", [JSON_REAL] = "number", [JSON_TRUE] = "boolean",
        [JSON_FALSE] = "boolean",   [JSON_NULL] = "null",
    };
    uint64_t rate;
    return strcmp(type, names[json_typeof(value)]) == 0 ||
           (strcmp(type, "integer") == 0 && json_is_string(value) &&
            rate_parse(json_string_value(value), &rate));
}

static bool check_value(json_t *schema, const json_t *value, struct error *error)
{
    json_t *types = json_object_get(schema, "type"), *names = json_object_get(schema, "enum");
    const char *type = json_string_value(json_is_array(types) ? json_array_get(types, 0) : types);
    if (type && !is_of_type(value, type))
        return invalid("this is of the type %s", type);
    if (!names || !json_is_string(value))
        return true;
    struct suggestion suggestion = {.given = json_string_value(value)};
    for (size_t i = 0; i < json_array_size(names); i++) {
        json_t *name = json_array_get(names, i);
        if (json_equal(name, value))
            return true;
        if (json_is_string(name))
            suggestion_offer(&suggestion, json_string_value(name));
    }
    return suggestion_refuse(&suggestion, "value", error);
}

static bool check_key(json_t *properties, const char *key, struct error *error)
{
    struct suggestion suggestion = {.given = key};
    if (json_object_get(properties, key))
        return true;
    for (void *at = json_object_iter(properties); at; at = json_object_iter_next(properties, at))
        suggestion_offer(&suggestion, json_object_iter_key(at));
    return suggestion_refuse(&suggestion, "key", error);
}

static bool check_part(json_t *schemas, json_t *schema, json_t *part, struct error *error)
{
    schema = resolved(schemas, schema);
    if (json_is_null(part))
        return true;
    if (!check_value(schema, part, error))
        return false;
    for (size_t i = 0; i < json_array_size(part); i++)
        if (!check_part(schemas, json_object_get(schema, "items"), json_array_get(part, i), error))
            return fault_at_index(error, i);
    json_t *properties = json_object_get(schema, "properties");
    for (void *at = json_object_iter(part); properties && at;
         at = json_object_iter_next(part, at)) {
        const char *key = json_object_iter_key(at);
        if (!check_key(properties, key, error) ||
            !check_part(schemas, json_object_get(properties, key), json_object_iter_value(at),
                        error))
            return fault_at_key(error, key);
    }
    return true;
}

bool openapi_check_part(struct rest *rest, const char *schema, json_t *part, struct error *error)
{
    if (!rest->schemas) {
        json_t *document =
            json_loadb((const char *)openapi_document.data, openapi_document.size, 0, NULL);
        rest->schemas =
            json_incref(json_object_get(json_object_get(document, "components"), "schemas"));
        json_decref(document);
    }
    if (!rest->schemas)
        return out_of_memory(error);
    return check_part(rest->schemas, json_object_get(rest->schemas, schema), part, error);
}
