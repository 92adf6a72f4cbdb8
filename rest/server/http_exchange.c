/* One HTTP request: its body on the way in, its suspension, and its response on the way out. */
#include "lib/base/copy.h"
#include "lib/base/text.h"
#include "rest/server/http_internal.h"

enum {
    /* A client reads no refusal while it is still sending, so this much is read and thrown away. */
    DRAIN_MAX = 4 * BODY_SIZE_MAX,
    STREAM_BLOCK = 32 << 10,
};

/* One request and its response. */
struct exchange {
    struct list node;
    struct http *http;
    struct MHD_Connection *connection;
    struct client *client;
    struct request *request;
    struct reply refusal; /* stands in for the request's reply, once it has a status */
    uint8_t *body;
    size_t size, room, received;
    size_t sent; /* of the stream's present part */
    bool begun, is_head, abandoned;
    char target[];
};

static void suspend(struct exchange *exchange)
{
    MHD_suspend_connection(exchange->connection);
    client_set_suspended(exchange->client, exchange);
}

static void resume(void *owner)
{
    struct exchange *exchange = owner;
    if (!exchange->client->suspended)
        return;
    client_set_suspended(exchange->client, NULL);
    MHD_resume_connection(exchange->connection);
    loop_defer(exchange->http->loop, &exchange->http->task);
}

static void drop_request(struct exchange *exchange)
{
    request_free(exchange->request);
    exchange->request = NULL;
}

void http_exchange_abandon(struct exchange *exchange)
{
    exchange->abandoned = true;
    drop_request(exchange);
    resume(exchange);
}

static void drop_body(struct exchange *exchange)
{
    exchange->http->buffered -= exchange->room;
    free(exchange->body);
    exchange->body = NULL;
    exchange->size = exchange->room = 0;
}

static void turn_away(struct exchange *exchange, unsigned status, const char *format, int limit)
{
    struct error error = {0};
    snprintf(error.text, sizeof error.text, format, limit);
    problem_write(&exchange->refusal, status, &error);
    drop_body(exchange);
}

static void turn_away_large_body(struct exchange *exchange)
{
    turn_away(exchange, 413, "a body holds at most %d bytes", BODY_SIZE_MAX);
}

static bool grow_body(struct exchange *exchange, size_t needed)
{
    size_t room = MIN(2 * needed, BODY_SIZE_MAX), more = room - exchange->room;
    uint8_t *body =
        exchange->http->buffered + more <= BODIES_SIZE_MAX ? realloc(exchange->body, room) : NULL;
    if (!body)
        return false;
    exchange->http->buffered += more;
    exchange->body = body;
    exchange->room = room;
    return true;
}

static void receive(struct exchange *exchange, const char *data, size_t size)
{
    exchange->received += size;
    if (exchange->refusal.status)
        return;
    if (exchange->received > BODY_SIZE_MAX) {
        turn_away_large_body(exchange);
    } else if (exchange->received > exchange->room && !grow_body(exchange, exchange->received)) {
        turn_away(exchange, 503, "bodies of %d bytes in all are on their way in: try again",
                  BODIES_SIZE_MAX);
    } else {
        memcpy(exchange->body + exchange->size, data, size);
        exchange->size += size;
    }
}

static const char *header(void *owner, const char *name)
{
    const struct exchange *exchange = owner;
    return MHD_lookup_connection_value(exchange->connection, MHD_HEADER_KIND, name);
}

static ssize_t read_stream(void *owner, uint64_t position UNUSED, char *buffer, size_t room)
{
    struct exchange *exchange = owner;
    if (!exchange->request)
        return MHD_CONTENT_READER_END_WITH_ERROR;
    client_touch(exchange->client);
    const struct reply *reply = &exchange->request->reply;
    size_t size = MIN(room, reply->body.size - exchange->sent);
    if (size) {
        memcpy(buffer, reply->body.data + exchange->sent, size);
        exchange->sent += size;
        return (ssize_t)size;
    }
    if (reply->flow == FLOW_END || exchange->http->stopping)
        return MHD_CONTENT_READER_END_OF_STREAM;
    if (!exchange->client->suspended) {
        exchange->sent = 0;
        request_pull(exchange->request);
        suspend(exchange);
    }
    return 0;
}

static void add_header(struct MHD_Response *response, const char *name, const char *value)
{
    if (value && value[0])
        MHD_add_response_header(response, name, value);
}

static enum MHD_Result respond(struct exchange *exchange, struct reply *reply)
{
    struct MHD_Response *response =
        reply->source ? MHD_create_response_from_callback(MHD_SIZE_UNKNOWN, STREAM_BLOCK,
                                                          read_stream, exchange, NULL)
                      : MHD_create_response_from_buffer(reply->body.size, (void *)reply->body.data,
                                                        MHD_RESPMEM_MUST_FREE);
    if (!response)
        return MHD_NO;
    reply->body = (struct bytes){0};
    /* Chunked, libmicrohttpd 0.9.75 would send the last chunk even in reply to a HEAD. */
    if (reply->source && exchange->is_head)
        MHD_set_response_options(response, MHD_RF_HTTP_VERSION_1_0_ONLY, MHD_RO_END);
    char disposition[sizeof reply->file_name + 32];
    snprintf(disposition, sizeof disposition, "attachment; filename=\"%s\"", reply->file_name);
    add_header(response, "Content-Type", reply->content_type);
    add_header(response, "Content-Disposition", reply->file_name[0] ? disposition : NULL);
    add_header(response, "Content-Security-Policy", reply->security_policy);
    add_header(response, "Location", reply->location);
    add_header(response, "Allow", reply->allow);
    add_header(response, "WWW-Authenticate",
               reply->status == 401 ? "Bearer realm=\"mmemu\"" : NULL);
    add_header(response, "Cache-Control", "no-store");
    add_header(response, "X-Content-Type-Options", "nosniff");
    add_header(response, "Connection", reply == &exchange->refusal ? "close" : NULL);
    enum MHD_Result result = MHD_queue_response(exchange->connection, reply->status, response);
    MHD_destroy_response(response);
    return result;
}

/* With the headers in hand, and before any of the body. */
static enum MHD_Result screen(struct exchange *exchange, const struct request_input *input)
{
    const struct http *http = exchange->http;
    const char *stated = header(exchange, "Content-Length");
    uint64_t length = 0;
    struct error error = {0};
    unsigned status = 0;
    exchange->begun = true;
    exchange->is_head = strcmp(input->method, "HEAD") == 0;
    if (stated && !text_to_uint(stated, UINT64_MAX, &length))
        length = 0;
    if (exchange->client->surplus && http->connections > CONNECTIONS_MAX)
        turn_away(exchange, 503, "%d connections are open already: close some", CONNECTIONS_MAX);
    else if (http->options.check_access &&
             (status = http->options.check_access(http->options.context, input, &error)))
        problem_write(&exchange->refusal, status, &error);
    else if (length > BODY_SIZE_MAX)
        turn_away_large_body(exchange);
    if (exchange->refusal.status && (length > DRAIN_MAX || header(exchange, "Expect")))
        return respond(exchange, &exchange->refusal);
    return MHD_YES;
}

enum MHD_Result http_exchange_serve(void *http UNUSED, struct MHD_Connection *connection UNUSED,
                                    const char *path UNUSED, const char *method,
                                    const char *version UNUSED, const char *data, size_t *size,
                                    void **context)
{
    struct exchange *exchange = *context;
    if (!exchange || exchange->abandoned)
        return MHD_NO;
    client_touch(exchange->client);
    const struct request_input input = {method, exchange->target, {exchange->body, exchange->size},
                                        header, resume,           exchange};
    if (!exchange->begun)
        return screen(exchange, &input);
    if (*size) {
        receive(exchange, data, *size);
        *size = 0;
        return exchange->received <= DRAIN_MAX ? MHD_YES : MHD_NO;
    }
    if (exchange->http->stopping && !exchange->request)
        problem_write(&exchange->refusal, 503, &(struct error){.text = "the server is stopping"});
    if (exchange->refusal.status)
        return respond(exchange, &exchange->refusal);
    if (!exchange->request) {
        exchange->request = server_dispatch(exchange->http->server, &input);
        drop_body(exchange);
        if (!exchange->request)
            return MHD_NO;
    }
    if (exchange->request->reply.status)
        return respond(exchange, &exchange->request->reply);
    suspend(exchange);
    return MHD_YES;
}

void *http_exchange_begin(void *context, const char *target, struct MHD_Connection *connection)
{
    struct http *http = context;
    size_t size = target ? strlen(target) + 1 : 0;
    struct client *client =
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
    struct exchange *exchange = size && client ? calloc(1, sizeof *exchange + size) : NULL;
    if (!exchange)
        return NULL;
    exchange->http = http;
    exchange->connection = connection;
    exchange->client = client;
    memcpy(exchange->target, target, size);
    list_append(&http->exchanges, &exchange->node);
    return exchange;
}

void http_exchange_end(void *http UNUSED, struct MHD_Connection *connection UNUSED, void **context,
                       enum MHD_RequestTerminationCode why UNUSED)
{
    struct exchange *exchange = *context;
    if (!exchange)
        return;
    *context = NULL;
    if (exchange->client->suspended)
        client_set_suspended(exchange->client, NULL);
    list_remove(&exchange->node);
    drop_request(exchange);
    drop_body(exchange);
    bytes_free(&exchange->refusal.body);
    free(exchange);
}

void http_exchanges_resume(struct http *http)
{
    LIST_EACH(struct exchange, exchange, &http->exchanges, node) {
        if (exchange->request && !exchange->request->reply.status)
            drop_request(exchange);
        resume(exchange);
    }
}
