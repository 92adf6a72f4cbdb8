/*
 * Load tests of any MME, built from the commands of sim/commands.h. Like sim/, this does no I/O. It
 * takes real time from a hook, so advancing the protocol clock does not distort measurements.
 */
#pragma once

#include "sim/load/flows.h"
#include "sim/load/series.h"

enum load_state { LOAD_CONNECTING, LOAD_RUNNING, LOAD_DONE, LOAD_STOPPED, LOAD_FAILED };

const char *load_state_name(enum load_state state);

enum { LOAD_CHECK_TEXT = 256 };

/* What last kept a flow from starting at its planned time. */
enum load_shortage { LOAD_SHORT_OF_NOTHING, LOAD_SHORT_OF_UES, LOAD_SHORT_OF_WINDOW };

/* Code outside sim/load/ may only read it. */
struct load {
    struct list node;
    struct loads *loads;
    uint64_t id;
    struct load_plan plan;
    enum load_state state;
    char reason[200]; /* why it failed */

    usec began, ended;                   /* when the first flow began, and when the load ended */
    usec start_time;                     /* `began` as a time of day */
    uint64_t started, succeeded, failed; /* flows */
    uint64_t not_started;       /* at its end: those that the rate planned, and that never began */
    uint32_t lost_associations; /* at its end: of its eNBs, while it ran */
    struct tally tallies[LOAD_PROCEDURE_COUNT];
    struct series series;

    /* At a rate: how well the plan was kept. */
    char missed_pace[LOAD_CHECK_TEXT]; /* at its end: how and why it was not, or empty */
    enum load_shortage shortage;
    usec last_start;   /* of a flow */
    usec paused_until; /* when a flow last had to wait for others that were pausing; or 0 */

    /* The rest is the generator's. */
    uint32_t enbs_made, enbs_ready, first_epochs;
    uint32_t ues, ues_begun; /* of this shard */
    int32_t credits[LOAD_FLOW_COUNT];
    struct pool runs;     /* the flows under way */
    struct list due;      /* those of them whose procedure has ended */
    struct list dwelling; /* and those that wait before their next */
    uint32_t dwelling_count;
    struct load_ue *queue; /* a ring of the UEs that wait for another round */
    uint32_t queue_first, queue_count;
    usec silent_since; /* NEVER unless the MME owes an answer */
    usec stop_by;      /* NEVER unless it has been told to stop */
};

struct load_hooks {
    void *context;
    usec (*now)(void *context); /* monotonic */

    /* These two must not call back. `wake` asks for a call of loads_work. */
    void (*wake)(void *context);
    void (*ended)(void *context, const struct load *load);

    /* The subscriber's keys, or NULL if they are not known. */
    const struct credentials *(*keys)(void *context, imsi_t imsi);
};

enum { LOADS_KEPT = 32 };

struct loads {
    struct sim *sim;
    struct load_hooks hooks;
    struct list all; /* oldest first */
    size_t count;
    uint64_t last_id;
};

void loads_init(struct loads *loads, struct sim *sim, const struct load_hooks *hooks);

/* Removes every load. Ids go on. Harmless on a zeroed struct. */
void loads_clear(struct loads *loads);

/* Does a slice of what is due. Returns how soon to call it again: 0, a duration, or NEVER. */
usec loads_work(struct loads *loads);

/*
 * Creates the eNBs and UEs that it needs, which remain after it. If the list is full, the oldest
 * ended load is removed. NULL for a bad plan, or one with UEs that another load is using.
 */
struct load *loads_start(struct loads *loads, const struct load_plan *plan, struct error *error);

struct load *loads_find(const struct loads *loads, uint64_t id);

/* Starts no more flows, and gives those under way a moment to end. */
void load_stop(struct load *load);

/* Stops it at once, and frees it. */
void load_remove(struct load *load);

static inline bool load_has_ended(const struct load *load)
{
    return load->state >= LOAD_DONE;
}

/* How many flows its rounds allow. */
static inline uint64_t load_flows_max(const struct load *load)
{
    return load->plan.rounds ? (uint64_t)load->ues * load->plan.rounds : UINT64_MAX;
}

/* The time since its first flow began. */
usec load_elapsed(const struct load *load);

/* Flows that succeeded, per second. */
double load_rate(const struct load *load);

/*
 * Adds the results of a load that has ended, and began no earlier, to `sum`. Start with a copy of
 * the earliest. The plan becomes that of one generator that did the work of all.
 */
void load_merge(struct load *sum, const struct load *part);
