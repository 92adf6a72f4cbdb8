/*
 * Advances protocol time from one deadline to the next, and lets both sides answer what each step
 * sent. So a virtual UE's periodic update is heard before the MME would have given it up.
 */
#pragma once

#include "app/runtime/drain.h"

struct time_skip {
    struct stepper stepper; /* has to be given its drain */
    struct protocol_clock *clock;
    usec left;
};

void time_skip_add(struct time_skip *skip, usec by, struct completion *completion);
