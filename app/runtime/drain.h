/*
 * Waits until the MME and the virtual side have each received what the other has sent. That is one
 * round. As answers cause answers, rounds follow each other until one sends nothing.
 */
#pragma once

#include "app/runtime/links.h"
#include "app/runtime/operator.h"
#include "app/runtime/user_plane.h"
#include "rest/rest.h"

struct drain {
    struct loop *loop;
    struct links *links;
    const struct user_plane *user_plane;
    const struct operator_requests *operator_requests;

    struct list arrived, waiting; /* completions: for the next series of rounds, and for this one */
    bool thorough;                /* one that has arrived wants more than a round even under load */
    unsigned rounds_left, idle_turns;
    uint64_t datagrams; /* how many had gone between the two sides when last looked */
    usec deadline;
    struct task task;
    struct timer pause;
};

void drain_init(struct drain *drain, struct loop *loop, struct links *links,
                const struct user_plane *user_plane,
                const struct operator_requests *operator_requests);

/* Under load, where it is never quiet, this is one round. */
void drain_wait(struct drain *drain, struct completion *completion);

/* Changes whenever either side has something for the other. */
uint64_t drain_activity(const struct drain *drain);

enum stepper_next { STEPPER_DONE, STEPPER_YIELD, STEPPER_DRAIN };

/* Long work, done a step to a turn of the loop. Each step says what comes before the next. */
struct stepper {
    struct drain *drain;
    enum stepper_next (*step)(struct stepper *stepper);
    struct list completions; /* finished when the work is done */
    bool running;
    struct completion drained;
    struct task task;
};

/* Adds the completion, and begins with `first` unless the work is under way. */
void stepper_start(struct stepper *stepper, enum stepper_next first, struct completion *completion);
