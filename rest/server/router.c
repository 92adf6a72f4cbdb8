/* From a method and a path to a handler. */
#include "lib/base/text.h"
#include "rest/server/internal.h"

static void allow(struct reply *reply, const char *method)
{
    size_t used = strlen(reply->allow);
    snprintf(reply->allow + used, sizeof reply->allow - used, "%s%s%s", used ? ", " : "", method,
             strcmp(method, "GET") == 0 ? ", HEAD" : "");
}

static bool take_body(struct request *request, struct error *error)
{
    static const struct field no_keys[] = {{0}};
    unsigned takes = request->route->takes;
    if (takes & TAKES_RAW_BODY)
        return true;
    request->body = body_parse(request->raw, error);
    return request->body && (takes & TAKES_BODY || request_body(request, no_keys, request, error));
}

/* A procedure is not started for a request that could then not wait for it. */
static bool enter(struct request *request, const struct route *route, struct error *error)
{
    const char *query = strchr(request->input->target, '?');
    request->route = route;
    request->reply.allow[0] = '\0';
    return query_parse(request, query ? query + 1 : "", error) && take_body(request, error) &&
           (!(route->takes & TAKES_WAIT) || !request->wait || request_admit(request, error)) &&
           route->handle(request, error);
}

bool request_route(struct request *request, struct error *error)
{
    const char *target = request->input->target, *method = request->input->method;
    const char *wanted = strcmp(method, "HEAD") == 0 ? "GET" : method;
    if (request->raw.size > BODY_SIZE_MAX)
        return refuse(error, ERROR_TOO_LARGE, "a body holds at most %d bytes", BODY_SIZE_MAX);
    for (const struct resource *resource = request->server->resources; resource->routes;
         resource++) {
        for (const struct route *route = resource->routes; route->method; route++) {
            if (!url_path_matches(route->path, target, request->path_values))
                continue;
            if (resource->check_offered && !resource->check_offered(request, error))
                return false;
            if (strcmp(route->method, wanted) == 0)
                return enter(request, route, error);
            allow(&request->reply, route->method);
        }
    }
    int length = (int)MIN(strcspn(target, "?"), 120);
    if (!request->reply.allow[0])
        return refuse(error, ERROR_NOT_FOUND, "there is no route %.*s: /v1/openapi.json lists them",
                      length, target);
    invalid("%.*s takes %s, not %.16s", length, target, request->reply.allow, method);
    return reply_problem(request, 405, error);
}

const char *request_path_value(const struct request *request, const char *name)
{
    size_t index = 0, length = strlen(name);
    for (const char *at = request->route->path; (at = strchr(at, '{')); at++, index++)
        if (strncmp(at + 1, name, length) == 0 && at[length + 1] == '}')
            return request->path_values[index];
    return "";
}

bool request_number(const struct request *request, const char *name, uint64_t max, uint64_t *number,
                    struct error *error)
{
    const char *text = request_path_value(request, name);
    return text_to_uint(text, max, number) ||
           invalid("\"%s\" in the path is no %s: give a number up to %llu", text, name,
                   (unsigned long long)max);
}

const char *request_header(const struct request *request, const char *name)
{
    const struct request_input *input = request->input;
    const char *value = input && input->header ? input->header(input->owner, name) : NULL;
    return value ? value : "";
}
