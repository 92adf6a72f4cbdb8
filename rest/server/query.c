/* Query parameters. */
#include "lib/base/suggest.h"
#include "rest/server/internal.h"

enum { KEY_TEXT = 64, VALUE_TEXT = 4096 };

static const struct {
    unsigned taken_with;
    struct field field;
} common[] = {
    {TAKES_PAGE, {FIELD(struct request, limit, integer), .min = 1, .max = PAGE_MAX}},
    {TAKES_PAGE, {FIELD(struct request, cursor, integer)}},
    {TAKES_TIMEOUT, {FIELD(struct request, timeout, duration), .max = TIMEOUT_MAX}},
    {TAKES_WAIT, {FIELD(struct request, wait, boolean)}},
};

static const struct reading as_text = {.text = true};

static bool read_parameter(const struct request *request, const struct field *field, void *target,
                           struct error *error)
{
    json_t *value = json_object_get(request->query, field->key);
    if (!value)
        return !field->required || invalid("give the query parameter \"%s\"", field->key);
    return field_read(field, value, (char *)target + field->offset, &as_text, error) ||
           invalid("in the query parameter \"%s\": %s", field->key, error->text);
}

bool request_query(struct request *request, void *target, struct error *error)
{
    for (const struct field *field = request->route->query; field && field->key; field++)
        if (!read_parameter(request, field, target, error))
            return false;
    return true;
}

static bool check_key(const struct route *route, const char *key, struct error *error)
{
    struct suggestion suggestion = {.given = key};
    for (const struct field *field = route->query; field && field->key; field++) {
        if (strcmp(field->key, key) == 0)
            return true;
        suggestion_offer(&suggestion, field->key);
    }
    for (size_t i = 0; i < COUNT_OF(common); i++) {
        if (!(route->takes & common[i].taken_with))
            continue;
        if (strcmp(common[i].field.key, key) == 0)
            return true;
        suggestion_offer(&suggestion, common[i].field.key);
    }
    return suggestion_refuse(&suggestion, "query parameter", error);
}

static bool take_pair(struct request *request, const char *pair, size_t size, struct error *error)
{
    char key[KEY_TEXT], value[VALUE_TEXT];
    size_t key_size = strcspn(pair, "=&"), value_at = MIN(key_size + 1, size);
    if (!url_decode(pair, key_size, key, sizeof key) ||
        !url_decode(pair + value_at, size - value_at, value, sizeof value))
        return invalid("a query parameter is too long, or has a bad %% escape");
    if (!check_key(request->route, key, error))
        return false;
    if (json_object_get(request->query, key))
        return invalid("give the query parameter \"%s\" once", key);
    return json_object_set_new(request->query, key, json_string(value)) == 0 ||
           invalid("the query parameter \"%s\" is not UTF-8", key);
}

bool query_parse(struct request *request, const char *query, struct error *error)
{
    if (!(request->query = json_object()))
        return out_of_memory(error);
    for (size_t size; *query; query += size + (query[size] == '&')) {
        size = strcspn(query, "&");
        if (size && !take_pair(request, query, size, error))
            return false;
    }
    request->has_timeout = json_object_get(request->query, "timeout");
    for (size_t i = 0; i < COUNT_OF(common); i++)
        if (request->route->takes & common[i].taken_with &&
            !read_parameter(request, &common[i].field, request, error))
            return false;
    return true;
}
