/* The life of a request: a chain of steps, each of which replies or says when the next one runs. */
#include "lib/base/copy.h"
#include "lib/base/text.h"
#include "lib/json/locate.h"
#include "rest/server/internal.h"

static void stop_waiting(struct request *request)
{
    task_cancel(&request->task);
    timer_stop(&request->alarm);
    list_remove(&request->completion.node);
    list_remove(&request->watching);
    request->server->waiting -= request->waiting;
    request->waiting = request->asleep = false;
}

static bool is_streaming(const struct request *request)
{
    return request->reply.source && request->reply.flow != FLOW_END;
}

static void explain(const struct request *request, struct error *error)
{
    const char *advice = error->topic ? advice_on(request->server->advice, error->topic) : NULL;
    size_t used = strlen(error->text);
    if (request->body_fields)
        fields_locate(request->body_fields, request->body_target, error);
    if (advice)
        text_copy(error->text + used, sizeof error->text - used, advice);
}

static void run(struct request *request, request_step *step)
{
    const struct server *server = request->server;
    struct error error = {ERROR_UNAVAILABLE, .text = "out of memory"};
    if (server->before_step)
        server->before_step(server->context);
    request->woken = false;
    request->body_fields = NULL;
    if (!step(request, &error)) {
        explain(request, &error);
        problem_write(&request->reply, reply_status_of_error(&error), &error);
    }
    if (request->reply.status && !is_streaming(request))
        stop_waiting(request);
}

static void run_next(struct task *task)
{
    struct request *request = CONTAINER_OF(task, struct request, task);
    run(request, request->next);
    if (is_streaming(request) && request->next == NULL && !request->reply.body.size)
        request_pull(request);
    else if (request->reply.status && request->ready)
        request->ready(request->owner);
}

static void completed(struct completion *completion)
{
    struct request *request = CONTAINER_OF(completion, struct request, completion);
    loop_defer(request->server->loop, &request->task);
}

struct request *server_dispatch(struct server *server, const struct request_input *input)
{
    struct request *request = malloc(sizeof *request);
    if (!request)
        return NULL;
    *request = (struct request){
        .server = server,
        .backend = server->backend,
        .raw = input->body,
        .limit = PAGE_DEFAULT,
        .timeout = TIMEOUT_DEFAULT,
        .wait = true,
        .input = input,
        .ready = input->ready,
        .owner = input->owner,
        .task = {.run = run_next},
        .completion = {.done = completed},
    };
    run(request, request_route);
    request->input = NULL;
    request->raw = (struct bytes){0};
    return request;
}

static void drop_state(struct request *request)
{
    if (request->release)
        request->release(request);
    free(request->state);
}

void request_free(struct request *request)
{
    if (!request)
        return;
    drop_state(request);
    stop_waiting(request);
    json_decref(request->body);
    json_decref(request->query);
    bytes_free(&request->reply.body);
    free(request);
}

void *request_keep(struct request *request, size_t size, void (*release)(struct request *request))
{
    drop_state(request);
    request->state = calloc(1, size);
    request->release = request->state ? release : NULL;
    return request->state;
}

bool request_admit(struct request *request, struct error *error)
{
    if (request->waiting)
        return true;
    if (request->server->waiting >= WAITING_MAX)
        return refuse(error, ERROR_UNAVAILABLE,
                      "%d requests are waiting already: let some end, or use ?wait=false",
                      WAITING_MAX);
    request->server->waiting++;
    request->waiting = true;
    return true;
}

bool request_continue(struct request *request, request_step *step)
{
    request->next = step;
    loop_yield(request->server->loop, &request->task);
    return true;
}

bool request_wait(struct request *request, request_step *step, struct error *error)
{
    if (!request_admit(request, error))
        return false;
    request->next = step;
    request->asleep = !request->woken;
    return request->asleep || request_continue(request, step);
}

struct completion *request_completion(struct request *request, request_step *step)
{
    request->next = step;
    return &request->completion;
}

void request_watch(struct request *request, uint64_t watched)
{
    request->watched = watched;
    list_append(watchers_of(request->server, watched), &request->watching);
}

void request_wake(struct request *request)
{
    request->woken = true;
    if (request->asleep)
        loop_defer(request->server->loop, &request->task);
    request->asleep = false;
}

static void alarm_expired(void *loop UNUSED, struct timer *timer)
{
    struct request *request = CONTAINER_OF(timer, struct request, alarm);
    request->alarmed = true;
    request_wake(request);
}

void request_set_alarm(struct request *request, usec after)
{
    request->alarmed = false;
    timer_start(&request->server->loop->wheel, &request->alarm, after, alarm_expired);
}

/* The status has been sent, so lack of memory can only end the stream. */
static bool produce(struct request *request, struct error *error UNUSED)
{
    struct reply *reply = &request->reply;
    char *part = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&part, &size);
    request->next = NULL;
    reply->flow = out ? reply->source(request, out) : FLOW_END;
    if (out && (ferror(out) | fclose(out)) != 0)
        reply->flow = FLOW_END;
    reply->body = (struct bytes){(uint8_t *)part, part ? size : 0};
    return true;
}

void request_pull(struct request *request)
{
    bytes_free(&request->reply.body);
    if (request->reply.flow == FLOW_WAIT)
        request_wait(request, produce, NULL);
    else
        request_continue(request, produce);
}
