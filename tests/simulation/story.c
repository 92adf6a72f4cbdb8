#include "tests/simulation/story.h"

#include <stdio.h>

#include "tests/simulation/actions.h"
#include "tests/simulation/allocator.h"
#include "tests/simulation/api.h"
#include "tests/simulation/invariants.h"

enum { STEPS_PER_WORLD = 3000, STEPS_TO_REST_MAX = 100000 };

/* Five sends under the longest timer of NB-S1 mode, and some more. */
#define STANDSTILL_MAX MINUTES(25)

struct story {
    struct world *world;
    struct api *api;
    const struct story_options *options;
    struct story_totals *totals;
    usec start;
};

static void print_event(const struct story *story, const struct event *event)
{
    printf("%6llu %10.3f %s enb %d ue %d ebi %d %s",
           (unsigned long long)story->totals->step_in_world,
           (double)(event->time - story->start) / 1e6, event->side == SIDE_MME ? "mme" : "sim",
           (int)event->enb, event->imsi ? (int)(event->imsi - world_imsi(0)) : -1, event->ebi,
           event->name);
    if (event->type == EVENT_STATE)
        printf(" %s > %s", event->state.from, event->state.to);
    else if (event->type == EVENT_PROCEDURE)
        printf(" %llu: %s %d", (unsigned long long)event->procedure.id,
               result_name(event->procedure.result), event->procedure.cause.code);
    else if (event->type == EVENT_RULE)
        printf(": rule %s", event->rule.action);
    else if (event->type == EVENT_NOTICE)
        printf(": %.*s", (int)event->payload.size, event->payload.data);
    for (size_t i = 0; event->type == EVENT_NAS && i < MIN(event->payload.size, 24); i++)
        printf("%s%02x", i ? "" : " ", event->payload.data[i]);
    putchar('\n');
}

static void print_action(const char *name, imsi_t imsi)
{
    printf("--- %s, ue %d\n", name, (int)(imsi - world_imsi(0)));
}

static void note_result(const struct story *story, const struct procedure *procedure)
{
    story->totals->results[procedure->type][procedure->outcome.result]++;
    /* A UE that sleeps through a detach or a deactivation differs from the MME from then on. */
    const struct sim_ue *phone = sim_find_ue(story->world->sim, procedure->imsi);
    if (procedure->outcome.result == RESULT_TIMEOUT && phone && sim_ue_is_power_saving(phone))
        story->world->weather = MAX(story->world->weather, BUSY);
    if (story->options->trace && procedure->outcome.detail)
        printf("       (%s)\n", procedure->outcome.detail);
}

static uint64_t observe(void *context, const struct event *event)
{
    const struct story *story = context;
    if (story->options->trace)
        print_event(story, event);
    if (event->type == EVENT_PROCEDURE)
        note_result(story, procedure_find(&story->world->control, event->procedure.id));
    return story->api ? api_event(story->api, event) : 1;
}

static void end_step(const struct story *story)
{
    check_invariants(story->world);
    story->totals->steps++;
    story->totals->step_in_world++;
}

/* Delivers one letter or, if there is none, lets time pass until the next timer or `limit`. */
static void step_on(const struct story *story, usec limit)
{
    struct letter *letter = world_next_letter(story->world);
    if (letter)
        world_deliver(story->world, letter);
    else
        world_tick(story->world, limit);
    end_step(story);
}

static void pass_time(const struct story *story, usec duration)
{
    struct world *world = story->world;
    usec end = control_now(&world->control) + duration;
    for (int steps = 0; world_next_letter(world) || control_now(&world->control) < end; steps++) {
        REQUIRE(steps < STEPS_TO_REST_MAX, "silence");
        step_on(story, end);
    }
}

/* The oldest, but for those that may wait for a UE to wake from power saving mode. */
static const struct procedure *oldest_pending(const struct world *world)
{
    LIST_EACH(struct procedure, procedure, &world->control.procedures.pending, node) {
        const struct ue *ue = mme_find_ue(world->mme, procedure->imsi);
        bool is_queued = ue && (ue->jobs || procedure->type == PROCEDURE_MT_SMS);
        if (procedure->side != SIDE_MME || !is_queued || ue->reachability == REACHABLE)
            return procedure;
    }
    return NULL;
}

static void come_to_rest(const struct story *story)
{
    struct world *world = story->world;
    uint64_t awaited = 0;
    usec since = 0;
    for (int steps = 0; oldest_pending(world) || world_next_letter(world); steps++) {
        const struct procedure *oldest = oldest_pending(world);
        if (oldest && oldest->id != awaited) {
            awaited = oldest->id;
            since = control_now(&world->control);
        }
        if (oldest && control_now(&world->control) - since > STANDSTILL_MAX)
            fail("procedures: %s %llu stands still", procedure_type_name(oldest->type),
                 (unsigned long long)oldest->id);
        REQUIRE(steps < STEPS_TO_REST_MAX, "silence");
        step_on(story, control_now(&world->control) + STANDSTILL_MAX);
    }
}

static void act(const struct story *story)
{
    if (story->api && story->world->weather == STORMY && one_in(&story->world->dice, 2))
        api_act(story->api, story->options->trace);
    else
        act_at_random(story->world, story->options->trace ? print_action : NULL);
    end_step(story);
}

static void live_calmly(const struct story *story)
{
    struct world *world = story->world;
    act(story);
    if (one_in(&world->dice, 16))
        pass_time(story, SECONDS(1) << roll(&world->dice, 13));
    come_to_rest(story);
    for (unsigned i = 0; i < world->ue_count && world->weather == CALM; i++)
        check_agreement(world, world_imsi(i));
}

static void live_hastily(const struct story *story, unsigned haste)
{
    struct world *world = story->world;
    act(story);
    for (unsigned count = roll(&world->dice, haste); count && world_next_letter(world); count--)
        step_on(story, NEVER);
    if (one_in(&world->dice, 12))
        pass_time(story, MILLISECONDS(100) << roll(&world->dice, 10));
}

/* Ends all that was done to the world on purpose. */
static void clear_up(const struct story *story)
{
    static struct mme_config config;
    struct world *world = story->world;
    allocations_fail(0, 0);
    LIST_EACH(struct rule, rule, &world->control.rules.all, node)
        rules_remove(&world->control.rules, rule);
    world->mme->overloaded = false;
    mme_config_defaults(&config, PROFILE_DEFAULT);
    mme_configure(world->mme, &config, NULL);
    pass_time(story, SECONDS(10));
    come_to_rest(story);
}

/* Whatever the MME has been through, an ordinary UE with the same IMSI can attach. */
static void attach_afresh(const struct story *story)
{
    struct world *world = story->world;
    struct sim_enb *cell = world_add_enb(world, WORLD_ENBS_MAX, false);
    sim_forget_ues(world->sim, &(uint32_t){0}, SIZE_MAX);
    come_to_rest(story);
    for (unsigned i = 0; i < world->ue_count; i++) {
        struct subscriber *own = subscribers_entry(world->mme->hss, world_imsi(i), false);
        if (own)
            subscribers_remove(world->mme->hss, own);
    }
    for (unsigned i = 0; i < world->ue_count; i++) {
        struct sim_ue *phone = world_add_ue(world, i);
        REQUIRE(phone && cell && sim_move_ue(phone, cell, NULL), "recovery");
        sim_attach(phone, &(struct sim_attach_request){0}, NULL);
        come_to_rest(story);
        REQUIRE(phone->registered, "recovery");
        check_agreement(world, phone->imsi);
    }
}

/* The UEs vanish. The MME's own timers have to clear its contexts away. */
static void tear_down(const struct story *story)
{
    struct world *world = story->world;
    sim_forget_ues(world->sim, &(uint32_t){0}, SIZE_MAX);
    if (world->weather == STORMY) /* nothing else ends a connection whose release was lost */
        LIST_EACH(struct wire, wire, &world->wires, node)
            wire_cut(wire);
    if (story->api) { /* requests can make timers of any length, and eNBs that are never let in */
        mme_forget_ues(world->mme, &(uint32_t){0}, SIZE_MAX);
        POOL_EACH(struct sim_enb, cell, &world->sim->enbs)
            sim_remove_enb(cell);
    }
    pass_time(story, HOURS(24 * 30));
    check_nothing_is_left(world);
}

void tell_story(uint64_t seed, const struct story_options *options, struct story_totals *totals)
{
    int64_t blocks = allocations_live();
    struct dice size = {.state = seed};
    unsigned enb_count = 1 + roll(&size, WORLD_ENBS_MAX);
    struct world *world =
        world_new(seed, enb_count, 1 + roll(&size, 1 + roll(&size, WORLD_UES_MAX)));
    struct story story = {world, NULL, options, totals, control_now(&world->control)};
    totals->step_in_world = 0;
    world->onlooker = (struct observer){.context = &story, .event = observe};
    world->weather = options->failing_allocations || options->api ? STORMY : MIN(seed % 4, STORMY);
    story.api = options->api ? api_new(world) : NULL;
    vary_world(world);
    if (options->failing_allocations)
        allocations_fail((options->api ? 100 : 10) << roll(&size, 5), seed);

    unsigned haste = 2 << roll(&size, 4);
    while (totals->step_in_world < STEPS_PER_WORLD)
        world->weather == CALM ? live_calmly(&story) : live_hastily(&story, haste);
    if (!options->api) {
        clear_up(&story);
        attach_afresh(&story);
    }
    allocations_fail(0, 0);
    rules_clear(&world->control.rules);
    tear_down(&story);

    totals->digest = totals->digest * 31 + world->digest;
    totals->worlds++;
    world->onlooker = (struct observer){0};
    api_free(story.api);
    world_free(world);
    REQUIRE(options->api || allocations_live() == blocks, "memory");
}
