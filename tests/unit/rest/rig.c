#include "tests/unit/rest/rig.h"

#include <stdlib.h>

static uint64_t on_event(void *context, const struct event *event)
{
    rest_event(((struct rig *)context)->rest, event);
    return 0;
}

static void drain(void *context, struct completion *completion)
{
    struct rig *rig = context;
    list_append(&rig->draining, &completion->node);
    if (!rig->undrained)
        completions_finish(&rig->draining);
}

void rig_open(struct rig *rig)
{
    struct mme_config config;
    struct random random;
    *rig = (struct rig){0};
    list_init(&rig->draining);
    ck_assert(loop_init(&rig->loop, NULL));
    random_from_seed(&random, 1);
    control_init(&rig->control, SECONDS(1), &random,
                 (struct observer){.context = rig, .event = on_event});
    mme_config_defaults(&config, PROFILE_DEFAULT);
    rig->mme = mme_new(&rig->control, &rig->hss, &config, &(struct mme_hooks){0}, NULL);
    ck_assert_ptr_nonnull(rig->mme);
    hss_init(&rig->hss, rig->mme->gateway);
    ck_assert(subscribers_add_built_in(rig->mme->hss, NULL));
    rig->rest = rest_new(&(struct rest_backend){&rig->loop, &rig->control, rig->mme, &rig->hss,
                                                .context = rig, .drain = drain});
    ck_assert_ptr_nonnull(rig->rest);
}

void rig_close(struct rig *rig)
{
    rules_clear(&rig->control.rules);
    hss_destroy(&rig->hss);
    mme_free(rig->mme);
    control_destroy(&rig->control);
    rest_free(rig->rest);
    loop_destroy(&rig->loop);
}

void rig_turn(struct rig *rig)
{
    for (int i = 0; i < 4; i++)
        loop_turn(&rig->loop, 0);
}

static char *requoted(const char *text)
{
    char *copy = strdup(text);
    ck_assert_ptr_nonnull(copy);
    for (char *quote = copy; (quote = strchr(quote, '\''));)
        *quote = '"';
    return copy;
}

json_t *json_of(const char *text)
{
    char *proper = requoted(text);
    json_t *json = json_loads(proper, JSON_DECODE_ANY, NULL);
    free(proper);
    ck_assert_msg(json, "not JSON: %s", text);
    return json;
}

struct request *rig_begin(struct rig *rig, const char *method, const char *target, const char *body)
{
    char *proper = requoted(body ? body : "");
    struct request *request =
        server_dispatch(rest_server(rig->rest),
                        &(struct request_input){method, target, .body = bytes_of_text(proper)});
    free(proper);
    ck_assert_ptr_nonnull(request);
    return request;
}

json_t *rig_end(struct rig *rig, struct request *request, unsigned status)
{
    const struct reply *reply = &request->reply;
    while (!reply->status)
        loop_turn(&rig->loop, MILLISECONDS(1));
    const char *text = reply->body.data ? (const char *)reply->body.data : "";
    ck_assert_msg(reply->status == status, "%u: %.*s", reply->status,
                  (int)MIN(reply->body.size, 500), text);
    json_t *json = json_loadb(text, reply->body.size, 0, NULL);
    ck_assert(json || status == 204);
    request_free(request);
    return json;
}

void rig_call(struct rig *rig, const char *method, const char *target, const char *body,
              unsigned status)
{
    json_decref(rig_end(rig, rig_begin(rig, method, target, body), status));
}

void assert_has(json_t *json, const char *wanted)
{
    const char *key;
    json_t *value, *values = json_of(wanted);
    json_object_foreach(values, key, value)
    {
        ck_assert_msg(json_equal(json_object_get(json, key), value), "%s differs in %.900s", key,
                      json_dumps(json, 0));
    }
    json_decref(values);
    json_decref(json);
}

json_int_t rig_waiting_requests(struct rig *rig)
{
    json_t *status = rig_end(rig, rig_begin(rig, "GET", "/v1/status", NULL), 200);
    json_int_t count = json_integer_value(json_object_get(status, "waiting_requests"));
    json_decref(status);
    return count;
}
