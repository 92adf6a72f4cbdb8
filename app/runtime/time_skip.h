/*
 * Advances protocol time from one deadline to the next, and lets both sides answer what each step
 * sent. So a virtual UE's periodic update is heard before the MME would have given it up.
 */
#pragma once

#include "rest/server/rest.h"

struct time_skip {
    struct list completions;
    usec left;
    bool running;
    struct completion drained;
    struct task task;
};

void time_skip_init(struct time_skip *skip);

/* The context is the emulator. */
void time_skip_add(void *context, usec by, struct completion *completion);
