/*
 * Waits until the MME and the virtual side have each received what the other has sent. That is one
 * round. As answers cause answers, rounds follow each other until one sends nothing.
 */
#pragma once

#include "rest/server/rest.h"

struct emulator;

struct drain {
    struct list arrived, waiting; /* completions: for the next series of rounds, and for this one */
    bool thorough;                /* one that has arrived wants more than a round even under load */
    unsigned rounds_left, idle_turns;
    uint64_t datagrams; /* how many had gone between the two sides when last looked */
    usec deadline;
    struct task task;
    struct timer pause;
};

void drain_init(struct drain *drain);

/* Under load, where it is never quiet, this is one round. The context is the emulator. */
void drain_wait(void *context, struct completion *completion);

/* Enough rounds for the longest procedure, whatever the load. */
void drain_wait_thoroughly(struct emulator *emulator, struct completion *completion);

/* Changes whenever either side has something for the other. */
uint64_t drain_activity(const struct emulator *emulator);
