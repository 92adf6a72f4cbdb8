/* Replies, and problem documents (RFC 9457). */
#include <inttypes.h>
#include <stdarg.h>

#include "lib/base/copy.h"
#include "lib/base/text.h"
#include "lib/json/values.h"
#include "rest/server/internal.h"

static const struct choice titles[] = {
    {"Bad Request", 400},        {"Unauthorized", 401},
    {"Forbidden", 403},          {"Not Found", 404},
    {"Method Not Allowed", 405}, {"Conflict", 409},
    {"Content Too Large", 413},  {"Service Unavailable", 503},
    {"Gateway Timeout", 504},    {0},
};

static const char *title_of(unsigned status)
{
    const char *title = choice_name(titles, (int)status);
    return title ? title : "Error";
}

unsigned reply_status_of_error(const struct error *error)
{
    static const unsigned statuses[] = {
        [ERROR_NONE] = 503,     [ERROR_INVALID] = 400,   [ERROR_NOT_FOUND] = 404,
        [ERROR_CONFLICT] = 409, [ERROR_TOO_LARGE] = 413, [ERROR_UNAVAILABLE] = 503,
    };
    return statuses[error->kind];
}

/* Takes the JSON. The text ends in a newline, for a terminal's sake. */
static struct bytes text_of(json_t *json)
{
    char *text = json_text(json, JSON_REAL_PRECISION(15));
    json_decref(json);
    if (!text)
        return (struct bytes){0};
    size_t size = strlen(text);
    text[size] = '\n';
    return (struct bytes){(uint8_t *)text, size + 1};
}

/* An error may quote the request, which need not be UTF-8, or cut a character in two. */
static json_t *quotation_json(const char *text)
{
    char printable[SIZE_OF_MEMBER(struct error, text)];
    json_t *json = json_string(text);
    text_from_peer(printable, sizeof printable, bytes_of_text(text));
    return json ? json : json_string(printable);
}

void problem_write(struct reply *reply, unsigned status, const struct error *error)
{
    json_t *problem =
        json_pack("{ss ss si so so*}", "type", "about:blank", "title", title_of(status), "status",
                  status, "detail", quotation_json(error->text), "pointer",
                  error->pointer[0] ? quotation_json(error->pointer) : NULL);
    bytes_free(&reply->body);
    reply->status = status;
    reply->content_type = "application/problem+json";
    reply->body = text_of(problem);
    reply->source = NULL;
    reply->location[0] = reply->file_name[0] = '\0';
}

bool reply_problem(struct request *request, unsigned status, const struct error *error)
{
    problem_write(&request->reply, status, error);
    return true;
}

static bool reply_with(struct request *request, unsigned status, const char *content_type)
{
    request->reply.status = status;
    request->reply.content_type = content_type;
    return true;
}

static bool reply_out_of_memory(struct request *request)
{
    return reply_problem(request, 503, &(struct error){.text = "out of memory"});
}

bool reply_json(struct request *request, unsigned status, json_t *json)
{
    request->reply.body = text_of(json);
    if (!request->reply.body.data)
        return reply_out_of_memory(request);
    return reply_with(request, status, "application/json");
}

bool reply_created(struct request *request, json_t *json, const char *location, ...)
{
    va_list arguments;
    va_start(arguments, location);
    vsnprintf(request->reply.location, sizeof request->reply.location, location, arguments);
    va_end(arguments);
    return reply_json(request, 201, json);
}

bool reply_empty(struct request *request)
{
    return reply_with(request, 204, NULL);
}

bool reply_page(struct request *request, json_t *items, uint64_t next)
{
    json_t *cursor = next ? json_sprintf("%" PRIu64, next) : json_null();
    return reply_json(request, 200, json_pack("{so so}", "items", items, "next", cursor));
}

/* It looks ahead for the next page's first item, so that the last page is seldom an empty one. */
bool reply_listing(struct request *request, const struct listing *listing)
{
    json_t *items = json_array();
    uint32_t cursor = MIN(request->cursor, POOL_MAX);
    for (size_t scanned = 0; items && scanned < SCAN_MAX; scanned++) {
        uint32_t before = cursor;
        const void *object = pool_next(listing->pool, &cursor);
        if (!object)
            return reply_page(request, items, 0);
        if (listing->is_listed && !listing->is_listed(object, listing->context))
            continue;
        if (json_array_size(items) == request->limit)
            return reply_page(request, items, before);
        items = json_appended(items, listing->show(object, listing->context));
    }
    return reply_page(request, items, cursor);
}

bool reply_octets(struct request *request, const char *content_type, struct bytes octets)
{
    if (!bytes_keep(&request->reply.body, octets))
        return reply_out_of_memory(request);
    return reply_with(request, 200, content_type);
}

bool reply_stream(struct request *request, const char *content_type, stream_source *source,
                  struct error *error)
{
    if (!request_admit(request, error))
        return false;
    request->reply.source = source;
    request->reply.flow = FLOW_MORE;
    return reply_with(request, 200, content_type);
}
