#include "tests/simulation/api.h"

#include <stdlib.h>

#include "control/trace/journal.h"
#include "control/trace/metrics.h"
#include "sim/load/load.h"

enum { CLIENTS = 4, TURNS_PER_REQUEST = 2, LOAD_SIZE_MAX = 16 };

struct api {
    struct world *world;
    struct loop loop;
    struct journal journal;
    struct metrics *metrics;
    struct loads loads;
    struct rest *rest;
    struct request *waiting[CLIENTS];
    unsigned requests;
    bool trace;
};

static bool is_virtual(void *context UNUSED, imsi_t imsi UNUSED)
{
    return true;
}

static usec load_time(void *api)
{
    return control_now(&((struct api *)api)->world->control);
}

static void load_wakes(void *api UNUSED)
{
}

static void load_ended(void *api, const struct load *load)
{
    rest_load_ended(((struct api *)api)->rest, load);
}

static const struct credentials *load_keys(void *api UNUSED, imsi_t imsi UNUSED)
{
    return NULL;
}

struct api *api_new(struct world *world)
{
    struct api *api = calloc(1, sizeof *api);
    if (!api || !loop_init(&api->loop, NULL) ||
        !journal_init(&api->journal, JOURNAL_SIZE_MIN, NULL) || !(api->metrics = metrics_new()))
        fail("the API cannot be made");
    api->world = world;
    world->has_api = true;
    loads_init(&api->loads, world->sim,
               &(struct load_hooks){api, load_time, load_wakes, load_ended, load_keys});
    api->rest = rest_new(&(struct rest_backend){.loop = &api->loop,
                                                .control = &world->control,
                                                .mme = world->mme,
                                                .hss = &world->hss,
                                                .sim = world->sim,
                                                .loads = &api->loads,
                                                .journal = &api->journal,
                                                .metrics = api->metrics,
                                                .version = "0",
                                                .is_virtual = is_virtual});
    if (!api->rest)
        fail("the API cannot be made");
    return api;
}

void api_free(struct api *api)
{
    if (!api)
        return;
    for (size_t i = 0; i < CLIENTS; i++)
        request_free(api->waiting[i]);
    loads_clear(&api->loads);
    rest_free(api->rest);
    metrics_free(api->metrics);
    journal_destroy(&api->journal);
    loop_destroy(&api->loop);
    free(api);
}

uint64_t api_event(struct api *api, const struct event *event)
{
    uint64_t number = journal_append(&api->journal, event);
    metrics_count(api->metrics, event);
    rest_event(api->rest, event);
    return number;
}

static void check_reply(const struct api *api, const struct reply *reply)
{
    if (api->trace)
        printf("--- %u %.*s\n", reply->status, (int)MIN(reply->body.size, 200), reply->body.data);
    REQUIRE(reply->status >= 200 && reply->status <= 504 && reply->status != 500, "replies");
    bool is_json = reply->content_type && (strcmp(reply->content_type, "application/json") == 0 ||
                                           strstr(reply->content_type, "problem+json"));
    if (!is_json || reply->source || reply->body.size > 1 << 14)
        return;
    allocations_spared++;
    json_t *json =
        json_loadb((const char *)reply->body.data, reply->body.size, JSON_ALLOW_NUL, NULL);
    allocations_spared--;
    /* A problem may be bare when there is no memory to describe it. */
    REQUIRE(json || (reply->status >= 400 && !reply->body.size), "replies");
    json_decref(json);
}

/* A large one would make the world too large to check after each step. */
static void work_on_loads(struct api *api)
{
    LIST_EACH(struct load, load, &api->loads.all, node)
        if (load->plan.ues > LOAD_SIZE_MAX || load->plan.enbs > LOAD_SIZE_MAX)
            load_remove(load);
    loads_work(&api->loads);
}

static void collect_replies(struct api *api)
{
    for (int turn = 0; turn < TURNS_PER_REQUEST; turn++)
        loop_turn(&api->loop, 0);
    for (size_t i = 0; i < CLIENTS; i++) {
        struct request *request = api->waiting[i];
        if (!request || !request->reply.status)
            continue;
        if (request->reply.source && request->reply.flow != FLOW_END) {
            request_pull(request);
            continue;
        }
        check_reply(api, &request->reply);
        request_free(request);
        api->waiting[i] = NULL;
    }
}

/* Up to `end`, which is dropped, and as much of that as fits. */
static void read_word(struct reader *in, char end, char *word, size_t room)
{
    size_t size = 0;
    for (char letter; in->left && (letter = (char)read_u8(in)) != end;)
        if (size + 1 < room)
            word[size++] = letter;
    word[size] = '\0';
}

void api_request(struct api *api, struct bytes text)
{
    char method[16], target[512];
    struct reader in = reader_on(text);
    read_word(&in, ' ', method, sizeof method);
    read_word(&in, '\n', target, sizeof target);
    struct request **client = &api->waiting[api->requests++ % CLIENTS];
    request_free(*client);
    *client = NULL;
    *client = server_dispatch(rest_server(api->rest),
                              &(struct request_input){method, target, .body = read_rest(&in)});
    work_on_loads(api);
    collect_replies(api);
}

void api_act(struct api *api, bool trace)
{
    static uint8_t text[1 << 16];
    struct writer out = WRITER_ON(text);
    any_request(&api->world->dice, api->world->ue_count, &out);
    api->trace = trace;
    if (trace)
        printf("--- %.*s\n", (int)out.size, text);
    api_request(api, written(&out));
}
