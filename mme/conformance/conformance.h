/* What a test bench asks of an MME, and a network does not. */
#pragma once

#include "mme/commands.h"
#include "mme/exchange.h"

/* test_control.c: TS 36.509 */

/* A step of the attach: TS 36.508 table 4.5.2A.3-1, steps 9b and 9c. */
bool test_mode_set_in_attach(struct ue *ue, const struct nas_message *request);
nas_handler test_control_completed;

/* The UE's registration is about to end. That ends its rate controls, but not its test mode. */
void conformance_deregistering(struct ue *ue);

/* TS 36.509 4.1: test mode ends. Back-off timers are forgotten, as the USIM may have been out. */
void conformance_switched_off(struct ue *ue);

/* any_nas.c. Whether this is the answer that a command waits for; it is processed all the same. */
bool any_nas_answered(struct ue *ue, const struct nas_rx *rx);

/* probe.c: pings, and data whose echo is awaited */

/* Whether this uplink data is the reply. */
bool probe_takes(struct ue *ue, const struct tunnel *tunnel, struct bytes data);
void probe_continue(struct ue *ue);

/* A loop with a delay returns its data even if the connection is released meanwhile. */
bool probe_is_held_by_loop(const struct ue *ue);

/* Takes a UE that has none. */
void probe_end(struct ue *ue, struct outcome outcome);

/* goal.c: a command that brings a UE to a state, by whatever procedures that takes */

struct goal {
    struct mme *mme;
    imsi_t imsi;
    struct list node;
    struct procedure *procedure;
    struct timer timer;
    struct procedure_watcher step;
    struct outcome failure; /* of the last step; RESULT_PENDING unless that has failed */

    /* Looks at the UE, which may be NULL, and takes the next step or ends the goal. */
    void (*pursue)(struct goal *goal, struct ue *ue);
    struct state_request state;
    struct postamble_request postamble;

    /* What has happened since it was set. */
    bool operator_asked, detach_asked, released, waited, detached, switched_off;
};

/* Copies `wanted`, which has its MME, IMSI and `pursue`, and pursues it. */
struct procedure *goal_set(struct goal wanted, enum procedure_type type, struct error *error);
void goal_end(struct goal *goal, struct outcome outcome);

/* The goal is pursued again when `step` has succeeded. NULL, from a refused command, ends it. */
void goal_await(struct goal *goal, struct procedure *step);

/* Asks once, and gives the operator TIMER_OPERATOR. */
void goal_ask_operator(struct goal *goal, enum operator_action action);

void goal_pursue(struct mme *mme, imsi_t imsi);
void goal_attach_ended(const struct ue *ue, struct outcome outcome);
void goal_detach_seen(const struct ue *ue, bool switch_off);

/* Up to `max` of them, the oldest first. Returns how many. */
size_t goals_abort(struct mme *mme, size_t max);

/* state.c: how an attach is to be answered for the goal's sake. */
struct attach_policy goal_policy(const struct ue *ue);

static inline struct goal *goal_of(const struct mme *mme, imsi_t imsi)
{
    return mme->goals.count ? index_find(&mme->goals, imsi) : NULL;
}
