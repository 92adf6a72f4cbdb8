/* Back to the state at start-up, in slices. eNBs stay; SQNs, event numbers and time go on. */
#pragma once

#include "rest/server/rest.h"

struct reset {
    struct list completions;
    size_t stage; /* from 1; 0 while none is under way */
    uint32_t cursor;
    bool forget_stored;
    struct completion drained;
    struct task task;
};

void reset_init(struct reset *reset);

/* For `struct rest_backend`. The context is the emulator. */
void reset_begin(void *context, bool forget_stored, struct completion *completion);
bool reset_await_forgetting(void *context, struct completion *completion);
