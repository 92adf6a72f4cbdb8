/* An MME and the virtual side in virtual time, joined by links in memory. */
#pragma once

#include "hss/subscribers.h"
#include "mme/commands.h"
#include "sim/commands.h"
#include "tests/simulation/dice.h"

enum { WORLD_UES_MAX = 8, WORLD_ENBS_MAX = 4 };

enum weather {
    CALM,   /* no faults, and each command ends before the next: the two sides have to agree */
    BUSY,   /* commands cut into each other, and messages take time */
    STORMY, /* also rules, loss, duplication, reordering, restarts and jumps in time */
    WEATHERS
};

/* An association. Each end is NULL once it has gone. */
struct wire {
    struct list node;
    struct sim_link *link;
    struct enb *enb;
};

enum errand { OPEN, CLOSE, TO_MME, TO_ENB, TO_GATEWAY, TO_TUNNEL, TO_OPERATOR };

/* Something on its way. */
struct letter {
    struct list node;
    enum errand errand;
    struct wire *wire;
    uint16_t stream; /* TO_OPERATOR: the action */
    size_t size;
    uint8_t octets[];
};

struct world {
    struct control control;
    struct mme *mme;
    struct hss hss;
    struct sim *sim;
    struct list letters, wires;

    struct dice dice;
    enum weather weather;
    unsigned ue_count, enb_count;
    bool
        has_api; /* whose requests can deactivate any timer, and which shows only its own patches */

    struct observer onlooker; /* may be zeroed */
    uint64_t digest;          /* of every event so far */

    /* May be NULL. Returns what is to arrive in place of a letter's octets. */
    struct bytes (*tamper)(struct world *world, const struct letter *letter);
};

/* With the default configuration, `enb_count` eNBs that are set up, and UEs that are off. */
struct world *world_new(uint64_t seed, unsigned enb_count, unsigned ue_count);
void world_free(struct world *world);

/* UE `number`, from 0, need not exist. */
imsi_t world_imsi(unsigned number);
struct sim_ue *world_add_ue(struct world *world, unsigned number);

/* eNB `number` has the id `number` + 1, and each two share a tracking area. */
struct sim_enb *world_add_enb(struct world *world, unsigned number, bool nb_iot);

void world_post(struct world *world, enum errand errand, struct wire *wire, uint16_t stream,
                struct bytes head, struct bytes rest);

static inline struct letter *world_next_letter(const struct world *world)
{
    return LIST_FRONT(&world->letters, struct letter, node);
}

/* Both free the letter. */
void world_deliver(struct world *world, struct letter *letter);
void world_lose(struct letter *letter);

/* Delivers until nothing is on its way. */
void world_flush(struct world *world);

/* Moves to the next timer, but not past `limit`. */
void world_tick(struct world *world, usec limit);

/* The association fails at both ends. */
void wire_cut(struct wire *wire);

/* Prints the reason, and aborts. */
_Noreturn void fail(const char *format, ...) PRINTF(1, 2);

#define REQUIRE(condition, invariant)                                                              \
    ((condition) ? (void)0 : fail("%s: %s (%s:%d)", invariant, #condition, __FILE__, __LINE__))

/* Above 0 while the test itself allocates, which must not be made to fail. */
extern volatile int allocations_spared;

/* The MME serves both. Every other cell is shared by them, and the rest have the first. */
extern const struct plmns world_plmns;
