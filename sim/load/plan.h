/* What a load is to do. A plain value: start from the defaults. */
#pragma once

#include "sim/options.h"

#define LOAD_FLOWS(X)                                                                              \
    X(ATTACH, "attach")                                                                            \
    X(ATTACH_DETACH, "attach-detach")                                                              \
    X(ATTACH_BEARER_DETACH, "attach-bearer-detach")                                                \
    X(IDLE_SERVICE, "idle-service")                                                                \
    X(TAU, "tau")                                                                                  \
    X(HANDOVER, "handover")                                                                        \
    X(SMS, "sms")

/* What one UE goes through in one round. */
enum load_flow {
#define X(id, name) LOAD_##id,
    LOAD_FLOWS(X)
#undef X
        LOAD_FLOW_COUNT
};

/* Ends with NULL. */
extern const char *const load_flow_names[];

enum {
    LOAD_UES_MAX = 16000000,
    LOAD_ENBS_MAX = 4096,
    LOAD_RATE_MAX = 10000000,
    LOAD_WEIGHT_MAX = 1000000,
    LOAD_WINDOW_MAX = 1000000,
    LOAD_WINDOW_USUAL = 512,
    LOAD_WINDOW_AT_A_RATE = 50000, /* so wide that a slow MME does not slow the arrivals */
    LOAD_MIX_TEXT = 176,
};

struct load_mix {
    uint32_t weights[LOAD_FLOW_COUNT];
};

/* "tau", or "attach-detach=3,tau=1". */
bool load_mix_parse(const char *text, struct load_mix *mix);
char *load_mix_format(const struct load_mix *mix, char text[LOAD_MIX_TEXT]);

/* Part `index`, from 0, of `count`. */
struct load_shard {
    uint32_t index, count;
};

/* "0/4" */
bool load_shard_parse(const char *text, struct load_shard *shard);

struct load_thresholds {
    uint64_t max_failures;      /* procedures; more are allowed only within the percentage */
    double max_failure_percent; /* of all procedures */
    usec max_p99;               /* of each kind of procedure; 0 for any */
    uint32_t min_rate;          /* flows that succeed in a second */
};

struct load_plan {
    imsi_t imsi; /* the first */
    uint32_t ues;
    const imsi_t *imsis;     /* if not NULL, the `ues` IMSIs in place of the range; borrowed */
    struct load_shard shard; /* takes its part of the UEs, and the next `enbs` ids */
    uint32_t enbs;           /* 0 for as few as the flows need */
    uint32_t first_enb;

    struct load_mix mix;
    bool s1_handover; /* else by X2 */
    bool switch_off;  /* in a detach */

    uint32_t rate;   /* flows in a second; 0 for as fast as the window allows */
    usec ramp;       /* the time in which the rate rises from 0 */
    uint32_t window; /* flows under way at most; 0 for the usual number */
    uint32_t rounds; /* flows of each UE; 0 for one, or for as many as fit into the duration */
    usec duration;   /* after which no flow starts; 0 for no limit */
    usec hold;       /* from the end of one procedure of a UE to its next, at least */
    usec patience;   /* how long the MME may be silent before the load fails */

    struct load_thresholds thresholds;
    struct sim_ue_options ue;
    bool has_keys; /* else each UE uses its subscriber's keys, if they are known */
};

/* One attach each of 1000 quiet UEs, from 001010000000001. */
void load_plan_defaults(struct load_plan *plan);

/* Fills in the values left at 0. For a bad plan, the error points to the REST API's field. */
bool load_plan_complete(struct load_plan *plan, struct error *error);

/* These give the UEs and eNBs of the plan's own shard. */
imsi_t load_first_imsi(const struct load_plan *plan);
uint32_t load_ue_count(const struct load_plan *plan);
uint32_t load_first_enb(const struct load_plan *plan);
imsi_t load_imsi(const struct load_plan *plan, uint32_t index);

/*
 * Completes a plan for that many workers, each of which then runs its `load_plan_part`. They
 * share all that the plan gives. The usual number of eNBs and the usual window are each one's own.
 */
bool load_plan_share(struct load_plan *plan, uint32_t workers, struct error *error);
struct load_plan load_plan_part(const struct load_plan *plan, uint32_t worker, uint32_t workers);

/* When flow number `flow`, from 0, is to start at the plan's rate, counted from the first. */
usec load_planned_start(const struct load_plan *plan, uint64_t flow);
