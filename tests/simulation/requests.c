/* Requests made from the OpenAPI document, so that a new route is exercised once it is described.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "rest/openapi.h"
#include "tests/simulation/api.h"

struct maker {
    struct dice *dice;
    unsigned ue_count;
    int depth;
};

/* By a part of the field's or the schema's name. The first that fits is taken, or the last. */
static const struct {
    const char *part, *texts[4];
} samples[] = {
    {"Duration", {"200ms", "6s", "54m", "deactivated"}},
    {"Hex", {"0760 6f", "5200c2", "0201d011", "00"}},
    {"Plmn", {"001-01", "001-01", "001-01", "310-410"}},
    {"Rate", {"64 kbps", "1 Mbps", "20 Gbps", "0 bps"}},
    {"Cause", {"insufficient-resources", "congestion", "user-inactivity", "unspecified"}},
    {"pool", {"10.64.0.0/29", "fd00:64::/62", "10.0.0.0/8", "fd00:64::/40"}},
    {"mac", {"02:00:00:00:00:01", "02:00:00:00:00:02", "ff:ff:ff:ff:ff:ff", "02"}},
    {"port", {"7", "5060", "1000-2000", "0-65535"}},
    {"apn", {"internet", "ims", "*", "a.b"}},
    {"message", {"attach-request", "attach-accept", "paging", "modify-eps-bearer-context-request"}},
    {"ciphering", {"eea0", "eea1", "eea2", "eea3"}},
    {"integrity", {"eia0", "eia1", "eia2", "eia3"}},
    {"address", {"10.64.0.1", "192.0.2.0/24", "fd00:64::1", "2001:db8::/32"}},
    {"ipv", {"10.64.0.5", "10.64.0.2", "fd00:64:0:5::", "fd00:64::1"}},
    {"destination", {"10.64.0.1", "10.64.0.3", "fd00:64::1", "192.0.2.1"}},
    {"", {"internet", "00112233445566778899aabbccddeeff", "3534900698733100", "emm-status"}},
};

static const json_t *document(void)
{
    static json_t *root;
    if (!root)
        root = json_loadb((const char *)openapi_document.data, openapi_document.size, 0, NULL);
    return root;
}

/* Follows "$ref": "#/components/KIND/NAME", and then sets `*name`. */
static json_t *resolve(json_t *node, const char **name)
{
    const char *reference = json_string_value(json_object_get(node, "$ref"));
    if (!reference)
        return node;
    *name = strrchr(reference, '/') + 1;
    json_t *kind = json_object_get(json_object_get(document(), "components"),
                                   strstr(reference, "/schemas/") ? "schemas" : "parameters");
    return resolve(json_object_get(kind, *name), name);
}

static json_t *any_item(const struct maker *maker, const json_t *array)
{
    return json_array_get(array, roll(maker->dice, json_array_size(array)));
}

static json_t *any_text(const struct maker *maker, const char *name)
{
    char imsi[IMSI_TEXT];
    if (strcasestr(name, "imsi"))
        return json_string(imsi_format(world_imsi(roll(maker->dice, maker->ue_count)), imsi));
    size_t row = 0;
    while (!strstr(name, samples[row].part))
        row++;
    return json_string(ANY_OF(maker->dice, samples[row].texts));
}

static json_t *any_integer(const struct maker *maker, const json_t *schema)
{
    const json_t *max = json_object_get(schema, "maximum");
    if (json_is_integer(max) && one_in(maker->dice, 16))
        return json_deep_copy(max);
    json_int_t min = json_integer_value(json_object_get(schema, "minimum"));
    return json_integer(MAX(min, 1) + roll(maker->dice, 3) - (!min && one_in(maker->dice, 8)));
}

static json_t *any_value(struct maker maker, json_t *schema, const char *name);

static bool is_required(const json_t *schema, const char *key)
{
    const json_t *required = json_object_get(schema, "required");
    for (size_t i = 0; i < json_array_size(required); i++)
        if (strcmp(json_string_value(json_array_get(required, i)), key) == 0)
            return true;
    return false;
}

static json_t *any_object(struct maker maker, json_t *schema)
{
    json_t *object = json_object(), *properties = json_object_get(schema, "properties"), *property;
    const char *key;
    json_object_foreach(properties, key, property)
    {
        if (is_required(schema, key) || one_in(maker.dice, 2 + json_object_size(properties) / 2))
            json_object_set_new(object, key, any_value(maker, property, key));
    }
    return object;
}

static json_t *any_array(struct maker maker, json_t *schema, const char *name)
{
    json_t *array = json_array();
    for (unsigned count = 1 + one_in(maker.dice, 3); count; count--)
        json_array_append_new(array, any_value(maker, json_object_get(schema, "items"), name));
    return array;
}

static json_t *any_value(struct maker maker, json_t *schema, const char *name)
{
    json_t *choices;
    schema = resolve(schema, &name);
    if (++maker.depth > 10 || one_in(maker.dice, 100))
        return json_null();
    if ((choices = json_object_get(schema, "enum")) ||
        (!strcasestr(name, "imsi") && (choices = json_object_get(schema, "examples")) &&
         one_in(maker.dice, 2)))
        return json_deep_copy(any_item(&maker, choices));
    if (json_object_get(schema, "properties"))
        return any_object(maker, schema);
    if ((choices = json_object_get(schema, "anyOf")) ||
        (choices = json_object_get(schema, "oneOf")) ||
        (choices = json_object_get(schema, "allOf")))
        return any_value(maker, any_item(&maker, choices), name);

    json_t *types = json_object_get(schema, "type");
    const char *type = json_string_value(json_is_array(types) ? any_item(&maker, types) : types);
    if (!type || strcmp(type, "string") == 0)
        return any_text(&maker, name);
    if (strcmp(type, "array") == 0)
        return any_array(maker, schema, name);
    if (strcmp(type, "boolean") == 0)
        return json_boolean(one_in(maker.dice, 2));
    return strcmp(type, "object") == 0 ? json_object() : any_integer(&maker, schema);
}

/* A string goes without its quotes. Takes the value. */
static void write_value(json_t *value, struct writer *out)
{
    char *text = json_is_string(value) ? NULL : json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    write_bytes(out, bytes_of_text(text ? text : json_string_value(value)));
    free(text);
    json_decref(value);
}

static void write_path(const struct maker *maker, const char *path, struct writer *out)
{
    for (; *path; path++) {
        if (*path != '{')
            write_u8(out, *path);
        else if (strncmp(path, "{imsi}", 6) == 0)
            write_value(any_text(maker, "imsi"), out);
        else
            write_u8(out, (strncmp(path, "{ebi}", 5) == 0 ? '5' : '1') + roll(maker->dice, 2));
        if (*path == '{')
            path = strchr(path, '}');
    }
}

static void write_query(const struct maker *maker, const json_t *parameters, struct writer *out)
{
    char separator = '?';
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        const char *name;
        json_t *parameter = resolve(json_array_get(parameters, i), &name);
        name = json_string_value(json_object_get(parameter, "name"));
        if (!one_in(maker->dice, 5))
            continue;
        write_u8(out, separator);
        write_bytes(out, bytes_of_text(name));
        write_u8(out, '=');
        write_value(any_value(*maker, json_object_get(parameter, "schema"), name), out);
        separator = '&';
    }
}

static void *any_member(const struct maker *maker, json_t *object)
{
    void *member = json_object_iter(object);
    for (unsigned skipped = roll(maker->dice, json_object_size(object)); skipped; skipped--)
        member = json_object_iter_next(object, member);
    return member;
}

void any_request(struct dice *dice, unsigned ue_count, struct writer *out)
{
    struct maker maker = {dice, ue_count, 0};
    allocations_spared++;
    void *path = any_member(&maker, json_object_get(document(), "paths")), *method;
    do
        method = any_member(&maker, json_object_iter_value(path));
    while (strcmp(json_object_iter_key(method), "parameters") == 0);

    json_t *operation = json_object_iter_value(method), *schema = NULL;
    for (const char *letter = json_object_iter_key(method); *letter; letter++)
        write_u8(out, toupper(*letter));
    write_u8(out, ' ');
    write_path(&maker, json_object_iter_key(path), out);
    write_query(&maker, json_object_get(operation, "parameters"), out);
    write_u8(out, '\n');
    json_t *content = json_object_get(json_object_get(operation, "requestBody"), "content");
    if ((schema = json_object_get(json_object_get(content, "application/json"), "schema")))
        write_value(any_value(maker, schema, ""), out);
    allocations_spared--;
}
