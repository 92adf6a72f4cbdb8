#include "lib/json/schema_parts.h"

#include "lib/base/macros.h"
#include "lib/json/readers.h"
#include "lib/json/values.h"

json_t *schema_of_type(const char *type)
{
    return json_pack("{ss}", "type", type);
}

json_t *schema_of_integer(uint64_t max)
{
    return json_pack("{ss si sI}", "type", "integer", "minimum", 0, "maximum",
                     (json_int_t)MIN(max, INT64_MAX));
}

json_t *schema_of_format(const char *format)
{
    return json_pack("{ss ss}", "type", "string", "format", format);
}

json_t *schema_of_pattern(const char *pattern, const char *example)
{
    return json_pack("{ss ss s[s]}", "type", "string", "pattern", pattern, "examples", example);
}

json_t *schema_of_list(json_t *item)
{
    return json_pack("{ss so}", "type", "array", "items", item);
}

json_t *schema_of_either(json_t *usual, json_t *other)
{
    return json_pack("{s[oo]}", "anyOf", usual, other);
}

json_t *schema_of_values(json_t *values)
{
    return json_pack("{so}", "enum", values);
}

json_t *schema_of_names(const char *const *names)
{
    json_t *values = json_array();
    for (; *names; names++)
        values = json_appended(values, json_string(*names));
    return schema_of_values(values);
}

json_t *schema_of_name(const char *name)
{
    return schema_of_names((const char *[]){name, NULL});
}

json_t *schema_of_object(json_t *properties)
{
    return json_pack("{ss sb so}", "type", "object", "additionalProperties", false, "properties",
                     properties);
}

json_t *schema_member(const json_t *schema, const char *key)
{
    return json_object_get(json_object_get(schema, "properties"), key);
}

static json_t *name_of(const json_t *branch, const char *key)
{
    return json_array_get(json_object_get(schema_member(branch, key), "enum"), 0);
}

json_t *schema_of_union(const char *key, json_t *branches)
{
    json_t *names = json_array();
    for (size_t i = 0; i < json_array_size(branches); i++) {
        json_t *name = name_of(json_array_get(branches, i), key);
        if (name && !json_equal(name, json_array_get(names, json_array_size(names) - 1)))
            names = json_appended(names, json_incref(name));
    }
    return json_pack("{ss s{so} s{ss} so}", "type", "object", "properties", key,
                     schema_of_values(names), "discriminator", "propertyName", key, "anyOf",
                     branches);
}

json_t *schema_branch(const json_t *schema, const char *name)
{
    const json_t *branches = json_object_get(schema, "anyOf");
    const char *key =
        text_of(json_object_get(json_object_get(schema, "discriminator"), "propertyName"));
    for (size_t i = 0; i < json_array_size(branches); i++)
        if (strcmp(text_of(name_of(json_array_get(branches, i), key)), name) == 0)
            return json_array_get(branches, i);
    return NULL;
}
