#include <stdlib.h>

#include "control/sms_entity.h"
#include "rest/handler.h"

static bool needs_mme(struct request *request, struct error *error)
{
    return request->backend->mme ||
           refuse(error, ERROR_NOT_FOUND,
                  "this process has no MME, only virtual eNBs and UEs: see /v1/sim");
}

static bool needs_sim(struct request *request, struct error *error)
{
    return request->backend->sim ||
           refuse(error, ERROR_NOT_FOUND, "this process has no virtual eNBs or UEs");
}

const struct resource rest_resources[] = {
    {ue_routes, needs_mme},
    {wait_routes, needs_mme},
    {bearer_routes, needs_mme},
    {signalling_routes, needs_mme},
    {context_routes, needs_mme},
    {test_control_routes, needs_mme},
    {traffic_routes, needs_mme},
    {sms_routes, needs_mme},
    {bulk_routes, needs_mme},
    {enb_routes, needs_mme},
    {warning_routes, needs_mme},
    {subscriber_routes, needs_mme},
    {config_routes, needs_mme},
    {sim_ue_routes, needs_sim},
    {sim_signalling_routes, needs_sim},
    {sim_session_routes, needs_sim},
    {sim_sms_routes, needs_sim},
    {sim_enb_routes, needs_sim},
    {sim_load_routes, needs_sim},
    {service_routes, NULL},
    {procedure_routes, NULL},
    {rule_routes, NULL},
    {event_routes, NULL},
    {metrics_routes, NULL},
    {console_routes, NULL},
    {0},
};

static const struct advice advice[] = {
    {"forceable", "; \"force\" sends it anyway"},
    {"not-paged", ", or page it with \"force\""},
    {"too-late-for-test-mode", ": set attach.test_mode and let it attach again, or set \"force\""},
    {"not-in-test-mode",
     ": set attach.test_mode and let it attach again, bring it to state 3a, or set \"force\""},
    {"other-postamble", ": leave \"from\" out, or bring it there first"},
    {"subscriber-exists", ": change it with PATCH, or DELETE it first"},
    {0},
};

struct rest *rest_new(const struct rest_backend *backend)
{
    struct rest *rest = calloc(1, sizeof *rest);
    if (!rest)
        return NULL;
    rest->backend = *backend;
    rest->server = (struct server){backend->loop,
                                   rest_resources,
                                   advice,
                                   &rest->backend,
                                   .before_step = backend->update_clock,
                                   .context = backend->context};
    rest->started = time_monotonic();
    for (size_t i = 0; i < WATCH_BUCKETS; i++)
        list_init(&rest->server.watchers[i]);
    return rest;
}

struct server *rest_server(struct rest *rest)
{
    return &rest->server;
}

void rest_free(struct rest *rest)
{
    if (rest)
        json_decref(rest->openapi);
    free(rest);
}

static void wake_watchers(struct rest *rest, uint64_t watched)
{
    LIST_EACH(struct request, request, watchers_of(&rest->server, watched), watching)
        if (request->watched == watched)
            request_wake(request);
}

void rest_event(struct rest *rest, const struct event *event)
{
    if (!rest->server.waiting)
        return;
    wake_watchers(rest, event->imsi);
    if (event->type == EVENT_NOTICE && strcmp(event->name, NOTICE_SMS) == 0)
        wake_watchers(rest, WATCHED_SMS);
}

bool request_imsi(const struct request *request, imsi_t *imsi, struct error *error)
{
    const char *text = request_path_value(request, "imsi");
    return imsi_parse(text, imsi) ||
           invalid("\"%s\" in the path is no IMSI: give 6 to 15 digits", text);
}

bool request_drain(struct request *request, request_step *step)
{
    const struct rest_backend *backend = request->backend;
    struct completion *completion = request_completion(request, step);
    if (backend->drain)
        backend->drain(backend->context, completion);
    else
        completion->done(completion);
    return true;
}

static bool answer_empty(struct request *request, struct error *error UNUSED)
{
    return reply_empty(request);
}

bool reply_empty_when_drained(struct request *request)
{
    return request_drain(request, answer_empty);
}
