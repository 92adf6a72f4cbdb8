/* /v1/sim/loads */
#include "rest/sim/loads.h"
#include "lib/json/values.h"
#include "rest/handler.h"

/* A request's own record, since the load may be removed before the reply goes. */
struct load_wait {
    uint64_t id, from;
    bool created;
    json_t *report;
};

static const struct field series_query[] = {
    {FIELD(struct load_wait, from, integer), .max = INT64_MAX},
    {0},
};

void rest_load_ended(struct rest *rest, const struct load *load)
{
    LIST_EACH(struct request, request, watchers_of(&rest->server, WATCHED_LOAD | load->id),
              watching) {
        if (request->watched == (WATCHED_LOAD | load->id)) {
            struct load_wait *wait = request->state;
            wait->report = load_json(load, wait->from);
            request_wake(request);
        }
    }
}

static struct load *load_named(const struct request *request, uint64_t id, struct error *error)
{
    struct load *load = loads_find(request->backend->loads, id);
    if (!load)
        refuse(error, ERROR_NOT_FOUND, "there is no load %llu: the last %d are kept",
               (unsigned long long)id, LOADS_KEPT);
    return load;
}

static struct load *request_load(const struct request *request, struct error *error)
{
    uint64_t id;
    return request_number(request, "id", INT64_MAX, &id, error) ? load_named(request, id, error)
                                                                : NULL;
}

static bool answer(struct request *request, struct error *error)
{
    const struct load_wait *wait = request->state;
    const struct load *load = wait->report ? NULL : load_named(request, wait->id, error);
    if (!load && !wait->report)
        return false;
    json_t *report = load ? load_json(load, wait->from) : json_incref(wait->report);
    if (wait->created)
        return reply_created(request, report, "/v1/sim/loads/%llu", (unsigned long long)wait->id);
    return reply_json(request, 200, report);
}

static bool answer_when_drained(struct request *request, struct error *error UNUSED)
{
    return request_drain(request, answer);
}

static void release_wait(struct request *request)
{
    json_decref(((struct load_wait *)request->state)->report);
}

/* A load is long, so unlike a procedure it is waited for only on request. */
static bool asks_to_wait(const struct request *request)
{
    return request->wait && (request->has_timeout || json_object_get(request->query, "wait"));
}

static bool reply_load(struct request *request, const struct load *load, struct load_wait args,
                       bool waits, struct error *error)
{
    struct load_wait *wait = request_keep(request, sizeof *wait, release_wait);
    if (!wait)
        return out_of_memory(error);
    *wait = args;
    wait->id = load->id;
    if (!waits)
        return answer(request, error);
    if (load_has_ended(load))
        return answer_when_drained(request, error);
    request_watch(request, WATCHED_LOAD | load->id);
    request_set_alarm(request, request->timeout);
    return request_wait(request, answer_when_drained, error);
}

static bool start_load(struct request *request, struct error *error)
{
    struct load_plan plan;
    load_plan_defaults(&plan);
    if (!load_plan_read(request->body, &plan, error))
        return false;
    const struct load *load = loads_start(request->backend->loads, &plan, error);
    return load && reply_load(request, load, (struct load_wait){.created = true},
                              asks_to_wait(request), error);
}

static bool list_loads(struct request *request, struct error *error UNUSED)
{
    json_t *items = json_array();
    LIST_EACH(struct load, load, &request->backend->loads->all, node) {
        if (json_array_size(items) == request->limit)
            return reply_page(request, items, load->id);
        if (load->id >= request->cursor)
            items = json_appended(items, load_json(load, UINT64_MAX));
    }
    return reply_page(request, items, 0);
}

static bool get_load(struct request *request, struct error *error)
{
    struct load_wait args = {0};
    const struct load *load = request_load(request, error);
    return load && request_query(request, &args, error) &&
           reply_load(request, load, args, asks_to_wait(request), error);
}

static bool stop_load(struct request *request, struct error *error)
{
    struct load *load = request_load(request, error);
    if (!load)
        return false;
    load_stop(load);
    return reply_load(request, load, (struct load_wait){0}, true, error);
}

static bool remove_load(struct request *request, struct error *error)
{
    struct load *load = request_load(request, error);
    if (!load)
        return false;
    load_remove(load);
    return reply_empty(request);
}

const struct route sim_load_routes[] = {
    {"GET", "/v1/sim/loads", list_loads, TAKES_PAGE, NULL},
    {"POST", "/v1/sim/loads", start_load, TAKES_BODY | TAKES_TIMEOUT | TAKES_WAIT, NULL},
    {"GET", "/v1/sim/loads/{id}", get_load, TAKES_TIMEOUT | TAKES_WAIT, series_query},
    {"DELETE", "/v1/sim/loads/{id}", remove_load, 0, NULL},
    {"POST", "/v1/sim/loads/{id}/stop", stop_load, 0, NULL},
    {0},
};
