#include "tests/unit/rest/rig.h"

#include <stdlib.h>

static uint64_t on_event(void *context, const struct event *event)
{
    rest_event(((struct bench *)context)->rest, event);
    return 0;
}

static void on_procedure_ended(void *context, const struct procedure *procedure)
{
    rest_procedure_ended(((struct bench *)context)->rest, procedure);
}

static void settle(void *context, struct completion *completion)
{
    struct bench *bench = context;
    list_append(&bench->settling, &completion->node);
    if (!bench->unsettled)
        completions_finish(&bench->settling);
}

void bench_open(struct bench *bench)
{
    struct mme_config config;
    struct random random;
    *bench = (struct bench){0};
    list_init(&bench->settling);
    ck_assert(loop_init(&bench->loop, NULL));
    random_from_seed(&random, 1);
    control_init(&bench->control, SECONDS(1), &random,
                 (struct observer){bench, on_event, NULL, on_procedure_ended});
    mme_config_defaults(&config, PROFILE_DEFAULT);
    bench->mme = mme_new(&bench->control, &config, &(struct mme_hooks){0}, NULL);
    ck_assert(bench->mme && subscribers_add_built_in(&bench->mme->subscribers, NULL));
    bench->rest = rest_new(&(struct rest_backend){&bench->loop, &bench->control, bench->mme,
                                                  .context = bench, .settle = settle});
    ck_assert_ptr_nonnull(bench->rest);
}

void bench_close(struct bench *bench)
{
    rules_clear(&bench->control.rules);
    mme_free(bench->mme);
    control_destroy(&bench->control);
    rest_free(bench->rest);
    loop_destroy(&bench->loop);
}

void bench_turn(struct bench *bench)
{
    for (int i = 0; i < 4; i++)
        loop_turn(&bench->loop, 0);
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

struct request *bench_begin(struct bench *bench, const char *method, const char *target,
                            const char *body)
{
    char *proper = requoted(body ? body : "");
    struct request *request = rest_dispatch(
        bench->rest, &(struct request_input){method, target, .body = bytes_of_text(proper)});
    free(proper);
    ck_assert_ptr_nonnull(request);
    return request;
}

json_t *bench_end(struct bench *bench, struct request *request, unsigned status)
{
    const struct reply *reply = &request->reply;
    while (!reply->status)
        loop_turn(&bench->loop, MILLISECONDS(1));
    const char *text = reply->body.data ? (const char *)reply->body.data : "";
    ck_assert_msg(reply->status == status, "%u: %.*s", reply->status,
                  (int)MIN(reply->body.size, 500), text);
    json_t *json = json_loadb(text, reply->body.size, 0, NULL);
    ck_assert(json || status == 204);
    request_free(request);
    return json;
}

void bench_call(struct bench *bench, const char *method, const char *target, const char *body,
                unsigned status)
{
    json_decref(bench_end(bench, bench_begin(bench, method, target, body), status));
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

json_int_t bench_waiting_requests(struct bench *bench)
{
    json_t *status = bench_end(bench, bench_begin(bench, "GET", "/v1/status", NULL), 200);
    json_int_t count = json_integer_value(json_object_get(status, "waiting_requests"));
    json_decref(status);
    return count;
}
