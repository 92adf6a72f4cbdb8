/* Waiting until a UE's document holds what a request gives. */
#include "lib/json/match.h"
#include "lib/json/pointer.h"
#include "lib/json/schema.h"
#include "rest/handler.h"
#include "rest/mme/ues.h"
#include "rest/openapi.h"

struct waiter {
    imsi_t imsi;
    json_t *found;
};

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
    if (match_check(request->body, document, error)) {
        waiter->found = document;
        return request_drain(request, answer);
    }
    json_decref(document);
    if (!request->alarmed && request->timeout)
        return request_wait(request, look, error);
    char waited[DURATION_TEXT];
    invalid_at(error->pointer, "after %s, %s is not as wanted: %s%s",
               duration_format(request->timeout, waited),
               *error->pointer ? error->pointer : "the UE", error->text,
               ue ? "" : ", since the MME does not know this UE");
    return reply_problem(request, 504, error);
}

static void release_waiter(struct request *request)
{
    json_decref(((struct waiter *)request->state)->found);
}

static bool check_condition(struct rest *rest, json_t *condition, struct error *error)
{
    if (!rest->openapi)
        rest->openapi =
            json_loadb((const char *)openapi_document.data, openapi_document.size, 0, NULL);
    json_t *schema = pointer_follow(rest->openapi, "/components/schemas/Ue");
    return schema ? schema_check_condition(rest->openapi, schema, condition, error)
                  : out_of_memory(error);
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
        !check_condition(rest_of(request), request->body, error))
        return false;
    request_watch(request, waiter->imsi);
    request_set_alarm(request, request->timeout);
    return look(request, error);
}

const struct route wait_routes[] = {
    {"POST", "/v1/ues/{imsi}/wait", wait_for_ue, TAKES_BODY | TAKES_TIMEOUT, NULL},
    {0},
};
