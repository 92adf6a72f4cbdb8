/* Waiting until a UE's document holds what a request gives. */
#include "lib/base/rate.h"
#include "rest/mme/ues.h"
#include "rest/server/internal.h"
#include "rest/server/openapi.h"

struct waiter {
    imsi_t imsi;
    json_t *found;
};

static bool holds(json_t *actual, json_t *wanted, struct error *error);

static bool differs(json_t *actual, struct error *error)
{
    char text[160] = "";
    size_t size = actual && error ? json_dumpb(actual, text, sizeof text - 1, JSON_ENCODE_ANY) : 0;
    if (json_is_array(actual) && size >= sizeof text)
        return invalid("none of its %zu items fits", json_array_size(actual));
    return invalid("it is %s", !actual ? "absent" : size < sizeof text ? text : "something else");
}

/* Each wanted item is held by some item. An empty list wants an empty one. */
static bool list_holds(json_t *actual, json_t *wanted)
{
    size_t size = json_array_size(actual);
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        size_t at = 0;
        while (at < size && !holds(json_array_get(actual, at), json_array_get(wanted, i), NULL))
            at++;
        if (at == size)
            return false;
    }
    return json_array_size(wanted) || !size;
}

static bool holds(json_t *actual, json_t *wanted, struct error *error)
{
    uint64_t rate;
    if (json_is_array(wanted) && json_is_array(actual))
        return list_holds(actual, wanted) || differs(actual, error);
    if (json_is_string(wanted) && json_is_integer(actual) &&
        rate_parse(json_string_value(wanted), &rate))
        return rate == (uint64_t)json_integer_value(actual) || differs(actual, error);
    if (!json_is_object(wanted) || !json_is_object(actual))
        return json_equal(actual ? actual : json_null(), wanted) || differs(actual, error);
    for (void *at = json_object_iter(wanted); at; at = json_object_iter_next(wanted, at)) {
        const char *key = json_object_iter_key(at);
        if (!holds(json_object_get(actual, key), json_object_iter_value(at), error))
            return fault_at_key(error, key);
    }
    return true;
}

static bool answer(struct request *request, struct error *error UNUSED)
{
    const struct waiter *waiter = request->state;
    return reply_json(request, 200, json_incref(waiter->found));
}

static bool look(struct request *request, struct error *error)
{
    struct waiter *waiter = request->state;
    const struct ue *ue = mme_find_ue(request->backend->mme, waiter->imsi);
    json_t *document = ue ? ue_json(ue) : ue_unknown_json(waiter->imsi);
    if (!document)
        return out_of_memory(error);
    if (holds(document, request->body, error)) {
        waiter->found = document;
        return request_drain(request, answer);
    }
    json_decref(document);
    if (!request->alarmed && request->timeout)
        return request_wait(request, look, error);
    char waited[DURATION_TEXT];
    invalid_at(error->pointer, "after %s, %s is not as wanted: %s%s",
               duration_format(request->timeout, waited), error->pointer, error->text,
               ue ? "" : ", since the MME does not know this UE");
    return reply_problem(request, 504, error);
}

static void release_waiter(struct request *request)
{
    json_decref(((struct waiter *)request->state)->found);
}

static bool wait_for_ue(struct request *request, struct error *error)
{
    struct waiter *waiter = request_keep(request, sizeof *waiter, release_waiter);
    if (!waiter)
        return out_of_memory(error);
    if (request->raw.size > WAIT_BODY_MAX)
        return refuse(error, ERROR_TOO_LARGE, "a condition holds at most %d bytes", WAIT_BODY_MAX);
    if (!json_is_object(request->body))
        return invalid("give a part of a UE's document, such as {\"emm_state\": \"registered\"}");
    if (!request_imsi(request, &waiter->imsi, error) ||
        !openapi_check_part(request->rest, "Ue", request->body, error))
        return false;
    request_watch(request, waiter->imsi);
    request_set_alarm(request, request->timeout);
    return look(request, error);
}

const struct route wait_routes[] = {
    {"POST", "/v1/ues/{imsi}/wait", wait_for_ue, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {0},
};
