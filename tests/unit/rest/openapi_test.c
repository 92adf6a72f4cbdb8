/* The route tables and schemas/openapi.json say the same. */
#include <ctype.h>

#include "rest/handler.h"
#include "rest/openapi.h"
#include "tests/unit/rest/rig.h"

/* Every route in turn, from 0; NULL after the last. */
static const struct route *route_at(size_t index)
{
    for (const struct resource *resource = rest_resources; resource->routes; resource++)
        for (const struct route *route = resource->routes; route->method; route++)
            if (index-- == 0)
                return route;
    return NULL;
}

static json_t *load_document(void)
{
    json_error_t fault;
    json_t *document = json_loadb((const char *)openapi_document.data, openapi_document.size,
                                  JSON_REJECT_DUPLICATES, &fault);
    ck_assert_msg(document, "line %d: %s", fault.line, fault.text);
    return document;
}

static json_t *resolved(json_t *document, json_t *node)
{
    const char *step = json_string_value(json_object_get(node, "$ref"));
    if (!step)
        return node;
    for (node = document; (step = strchr(step, '/')); step++)
        node = json_object_getn(node, step + 1, strcspn(step + 1, "/"));
    return node;
}

static json_t *operation_of(json_t *document, const struct route *route)
{
    char method[8] = "";
    for (size_t i = 0; route->method[i]; i++)
        method[i] = (char)tolower(route->method[i]);
    return json_object_get(json_object_get(json_object_get(document, "paths"), route->path),
                           method);
}

static json_t *documented_query(json_t *document, json_t *operation)
{
    json_t *names = json_object(), *parameters = json_object_get(operation, "parameters");
    for (size_t i = 0; i < json_array_size(parameters); i++) {
        json_t *parameter = resolved(document, json_array_get(parameters, i));
        if (strcmp(json_string_value(json_object_get(parameter, "in")), "query") == 0)
            json_object_set(names, json_string_value(json_object_get(parameter, "name")),
                            json_null());
    }
    return names;
}

static json_t *taken_query(const struct route *route)
{
    json_t *page = route->takes & TAKES_PAGE ? json_null() : NULL;
    json_t *names = json_pack("{so* so* so* so*}", "limit", page, "cursor", page, "timeout",
                              route->takes & TAKES_TIMEOUT ? json_null() : NULL, "wait",
                              route->takes & TAKES_WAIT ? json_null() : NULL);
    for (const struct field *field = route->query; field && field->key; field++)
        json_object_set(names, field->key, json_null());
    return names;
}

TEST(every_route_is_documented_with_what_it_takes)
{
    json_t *document = load_document();
    const struct route *route;
    for (size_t i = 0; (route = route_at(i)); i++) {
        json_t *operation = operation_of(document, route);
        ck_assert_msg(operation, "%s %s is not documented", route->method, route->path);
        json_t *documented = documented_query(document, operation), *taken = taken_query(route);
        ck_assert_msg(json_equal(documented, taken), "%s %s takes the parameters %s", route->method,
                      route->path, json_dumps(taken, 0));
        ck_assert_msg(!json_object_get(operation, "requestBody") ==
                          !(route->takes & (TAKES_BODY | TAKES_RAW_BODY)),
                      "%s %s differs in whether it takes a body", route->method, route->path);
        json_decref(documented);
        json_decref(taken);
    }
    json_decref(document);
}

TEST(every_operation_has_one_route)
{
    json_t *document = load_document(), *item, *operation;
    const char *path, *method;
    json_object_foreach(json_object_get(document, "paths"), path, item)
    {
        json_object_foreach(item, method, operation)
        {
            size_t count = 0;
            const struct route *route;
            for (size_t i = 0; (route = route_at(i)); i++)
                count += operation_of(document, route) == operation;
            ck_assert_msg(count == (strcmp(method, "parameters") != 0), "%s %s has %zu routes",
                          method, path, count);
        }
    }
    json_decref(document);
}

static void check_references(json_t *document, json_t *node)
{
    ck_assert_msg(resolved(document, node), "%s leads nowhere", json_dumps(node, 0));
    for (void *at = json_object_iter(node); at; at = json_object_iter_next(node, at))
        check_references(document, json_object_iter_value(at));
    for (size_t i = 0; i < json_array_size(node); i++)
        check_references(document, json_array_get(node, i));
}

TEST(every_reference_leads_somewhere)
{
    json_t *document = load_document();
    check_references(document, document);
    json_decref(document);
}
