#include "tests/simulation/world.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "rest/event_filter.h"

#define NO_OCTETS ((struct bytes){0})

enum { STREAMS = 4 };

static const struct endpoint gateway_end = {{4, {127, 0, 1, 100}}, 2152};
static const struct endpoint enb_end = {{4, {127, 0, 1, 1}}, 2152};

volatile int allocations_spared;

void fail(const char *format, ...)
{
    va_list arguments;
    fflush(stdout);
    va_start(arguments, format);
    fputs("FAILED: ", stderr);
    vfprintf(stderr, format, arguments);
    fputs("\n", stderr);
    va_end(arguments);
    abort();
}

static void *allocate(size_t size)
{
    allocations_spared++;
    void *memory = calloc(1, size);
    allocations_spared--;
    if (!memory)
        fail("the test is out of memory");
    return memory;
}

void world_post(struct world *world, enum errand errand, struct wire *wire, uint16_t stream,
                struct bytes head, struct bytes rest)
{
    /* No room to spare, so that ASan sees a read past the end. */
    struct letter *letter = allocate(sizeof *letter + head.size + rest.size);
    *letter = (struct letter){{0}, errand, wire, stream, head.size + rest.size};
    struct writer out = writer_on(letter->octets, letter->size);
    write_bytes(&out, head);
    write_bytes(&out, rest);
    list_append(&world->letters, &letter->node);
}

static void *enb_connects(void *context, struct sim_link *link, size_t mme UNUSED)
{
    struct world *world = context;
    struct wire *wire = allocate(sizeof *wire);
    wire->link = link;
    list_append(&world->wires, &wire->node);
    world_post(world, OPEN, wire, 0, NO_OCTETS, NO_OCTETS);
    return wire;
}

static void enb_sends(void *world, void *wire, uint16_t stream, struct bytes pdu)
{
    REQUIRE(((struct wire *)wire)->link && stream < STREAMS, "links");
    world_post(world, TO_MME, wire, stream, pdu, NO_OCTETS);
}

static void mme_sends(void *world, void *wire, uint16_t stream, struct bytes pdu)
{
    REQUIRE(((struct wire *)wire)->enb && stream < STREAMS, "links");
    world_post(world, TO_ENB, wire, stream, pdu, NO_OCTETS);
}

static void enb_closes(void *world, void *wire)
{
    ((struct wire *)wire)->link = NULL;
    world_post(world, CLOSE, wire, 0, NO_OCTETS, NO_OCTETS);
}

static void mme_closes(void *world, void *wire)
{
    ((struct wire *)wire)->enb = NULL;
    world_post(world, CLOSE, wire, 0, NO_OCTETS, NO_OCTETS);
}

static void enb_tunnels(void *world, const struct endpoint *to UNUSED, struct bytes header,
                        struct bytes payload)
{
    world_post(world, TO_GATEWAY, NULL, 0, header, payload);
}

static void gateway_tunnels(void *world, const struct gtpu_route *route UNUSED, struct bytes header,
                            struct bytes payload)
{
    world_post(world, TO_TUNNEL, NULL, 0, header, payload);
}

static void ask_operator(void *world, imsi_t imsi, enum operator_action action)
{
    world_post(world, TO_OPERATOR, NULL, action, (struct bytes){(uint8_t *)&imsi, sizeof imsi},
               NO_OCTETS);
}

static void operate(struct world *world, const struct letter *letter)
{
    imsi_t imsi;
    memcpy(&imsi, letter->octets, sizeof imsi);
    struct sim_ue *ue = sim_find_ue(world->sim, imsi);
    struct sim_detach_request off = {.switch_off = letter->stream == OPERATOR_SWITCH_OFF,
                                     .remove_power = letter->stream == OPERATOR_REMOVE_POWER};
    if (ue && letter->stream == OPERATOR_SWITCH_ON)
        sim_attach(ue, &(struct sim_attach_request){0}, NULL);
    else if (ue)
        sim_detach(ue, &off, NULL);
}

void wire_cut(struct wire *wire)
{
    struct wire ends = *wire;
    if (ends.enb)
        mme_link_down(ends.enb);
    wire->enb = NULL;
    if (ends.link)
        sim_link_down(ends.link);
    wire->link = NULL;
}

static void wire_open(struct world *world, struct wire *wire)
{
    wire->enb = mme_link_up(world->mme, wire, &gateway_end, &enb_end, STREAMS);
    if (wire->enb)
        sim_link_up(wire->link, STREAMS);
    else
        wire_cut(wire);
}

void world_deliver(struct world *world, struct letter *letter)
{
    struct wire *wire = letter->wire;
    list_remove(&letter->node);
    struct bytes octets =
        world->tamper ? world->tamper(world, letter) : (struct bytes){letter->octets, letter->size};
    if (letter->errand == TO_GATEWAY)
        mme_receive_gtpu(world->mme, &(struct gtpu_route){gateway_end.ip, enb_end}, octets);
    else if (letter->errand == TO_TUNNEL)
        sim_receive_gtpu(world->sim, &gateway_end, octets);
    else if (letter->errand == TO_OPERATOR)
        operate(world, letter);
    else if (letter->errand == CLOSE)
        wire_cut(wire);
    else if (letter->errand == OPEN && wire->link)
        wire_open(world, wire);
    else if (letter->errand == TO_MME && wire->enb)
        mme_receive(wire->enb, letter->stream, octets);
    else if (letter->errand == TO_ENB && wire->link)
        sim_receive(wire->link, letter->stream, octets);
    free(letter);
}

void world_lose(struct letter *letter)
{
    list_remove(&letter->node);
    free(letter);
}

/* A query for any other name would be refused. Names are constants, so each is looked up once. */
static void require_known_name(const struct event *event)
{
    static const char *known[EVENT_TYPES][1021];
    const char **slot = &known[event->type][(uintptr_t)event->name % COUNT_OF(known[0])];
    if (*slot != event->name && !(event_types_named(event->name) >> event->type & 1))
        fail("names: rest/event_filter.c does not know \"%s\"", event->name);
    *slot = event->name;
}

static uint64_t observe(void *context, const struct event *event)
{
    struct world *world = context;
    if (event->type == EVENT_NOTICE && strcmp(event->name, NOTICE_DEFECT) == 0)
        fail("transitions: %.*s", (int)event->payload.size, event->payload.data);
    require_known_name(event);
    uint64_t last = event->payload.size ? event->payload.data[event->payload.size - 1] : 0;
    REQUIRE(event->type != EVENT_PROCEDURE || event->procedure.result != RESULT_PENDING,
            "procedures");
    world->digest =
        (world->digest ^ (event->time + event->imsi + event->type + last)) * 0x100000001b3;
    return world->onlooker.event ? world->onlooker.event(world->onlooker.context, event) : 1;
}

static void identified(void *context, uint64_t event, imsi_t imsi)
{
    const struct observer *onlooker = &((struct world *)context)->onlooker;
    if (onlooker->identified)
        onlooker->identified(onlooker->context, event, imsi);
}

imsi_t world_imsi(unsigned number)
{
    imsi_t first;
    imsi_parse("001010000000001", &first);
    return first + number;
}

struct sim_ue *world_add_ue(struct world *world, unsigned number)
{
    struct sim_ue_options options;
    sim_ue_defaults(&options);
    return sim_add_ue(world->sim, world_imsi(number), &options,
                      sim_find_enb(world->sim, 1 + number % world->enb_count), NULL);
}

const struct plmns world_plmns = {2, {{1, 1, 2}, {999, 70, 2}}};

struct sim_enb *world_add_enb(struct world *world, unsigned number, bool nb_iot)
{
    struct sim_enb_options options;
    sim_enb_defaults(&options);
    options.id = 1 + number;
    options.tai.tac = nb_iot ? 9 : 1 + number / 2;
    options.plmns = world_plmns;
    options.plmns.count = 1 + number % 2;
    options.nb_iot = nb_iot;
    options.ue_answers_first = number % 2;
    return sim_add_enb(world->sim, &options, NULL);
}

struct world *world_new(uint64_t seed, unsigned enb_count, unsigned ue_count)
{
    static struct mme_config config;
    struct world *world = allocate(sizeof *world);
    struct mme_hooks mme_hooks = {world, mme_sends, mme_closes, gateway_tunnels,
                                  .ask_operator = ask_operator};
    struct sim_hooks sim_hooks = {world, enb_connects, enb_sends, enb_closes,
                                  .send_gtpu = enb_tunnels};
    struct random random;
    random_from_seed(&random, seed);
    control_init(&world->control, SECONDS(1700000000), &random,
                 (struct observer){world, observe, identified});
    list_init(&world->letters);
    list_init(&world->wires);
    world->dice.state = random_u64(&world->control.random);
    world->enb_count = enb_count;
    world->ue_count = ue_count;

    mme_config_defaults(&config, PROFILE_DEFAULT);
    config.plmns = world_plmns;
    world->mme = mme_new(&world->control, &world->hss, &config, &mme_hooks, NULL);
    world->sim = sim_new(&world->control, &(struct sim_config){1, .gtpu_address = enb_end.ip},
                         &sim_hooks, NULL);
    hss_init(&world->hss, world->mme ? world->mme->gateway : NULL);
    if (!world->mme || !world->sim || !subscribers_add_built_in(world->mme->hss, NULL))
        fail("the world cannot be made");
    for (unsigned i = 0; i < enb_count; i++)
        world_add_enb(world, i, false);
    for (unsigned i = 0; i < ue_count; i++)
        world_add_ue(world, i);
    world_flush(world);
    return world;
}

void world_free(struct world *world)
{
    rules_clear(&world->control.rules);
    sim_free(world->sim);
    hss_destroy(&world->hss);
    mme_free(world->mme);
    REQUIRE(wheel_next(&world->control.wheel) == NEVER, "timers");
    control_destroy(&world->control);
    LIST_EACH(struct letter, letter, &world->letters, node)
        free(letter);
    LIST_EACH(struct wire, wire, &world->wires, node)
        free(wire);
    free(world);
}
