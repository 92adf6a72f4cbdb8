/* Requests to the API of a world with attached UEs: "METHOD TARGET\nBODY", with \f between two. */
#include "tests/fuzz/fuzz.h"
#include "tests/simulation/api.h"
#include "tests/simulation/invariants.h"

enum { UES = 2, REQUESTS_MAX = 6, SEEDS = 1000 };

static uint64_t observe(void *api, const struct event *event)
{
    return api_event(api, event);
}

static void run(struct bytes input)
{
    struct world *world = attached_world(UES);
    struct api *api = api_new(world);
    world->onlooker = (struct observer){.context = api, .event = observe};
    struct reader in = reader_on(input);
    for (int count = 0; in.left && count < REQUESTS_MAX; count++) {
        const uint8_t *end = memchr(in.at, '\f', in.left);
        api_request(api, read_bytes(&in, end ? (size_t)(end - in.at) : in.left));
        read_u8(&in);
        for (int i = 0; i < 100 && world_next_letter(world); i++)
            world_deliver(world, world_next_letter(world));
        world_tick(world, control_now(&world->control) + SECONDS(10));
        check_invariants(world);
    }
    world->onlooker = (struct observer){0};
    api_free(api);
    world_free(world);
}

static void make_seeds(void)
{
    struct dice dice = {0};
    for (int i = 0; i < SEEDS; i++) {
        uint8_t text[4096];
        struct writer out = WRITER_ON(text);
        any_request(&dice, UES, &out);
        sow(written(&out), i % 8 ? NO_HEAD : bytes_of_text("\fGET /v1/events"));
    }
}

const struct target rest_target = {"rest", run, make_seeds};
