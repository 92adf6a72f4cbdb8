#include "app/runtime/time_skip.h"

#define SLICE MILLISECONDS(1)

static enum stepper_next step(struct stepper *stepper)
{
    struct time_skip *skip = CONTAINER_OF(stepper, struct time_skip, stepper);
    uint64_t activity = drain_activity(stepper->drain);
    for (usec end = time_monotonic() + SLICE; skip->left > 0;) {
        skip->left -= protocol_clock_skip(skip->clock, skip->left);
        if (drain_activity(stepper->drain) != activity)
            return STEPPER_DRAIN;
        if (time_monotonic() > end)
            return STEPPER_YIELD;
    }
    return STEPPER_DONE;
}

void time_skip_add(struct time_skip *skip, usec by, struct completion *completion)
{
    /* A timer is due at the end of its millisecond: "8s" must reach one that was set to 8 s. */
    skip->left += by ? by + MILLISECONDS(1) : 0;
    skip->stepper.step = step;
    stepper_start(&skip->stepper, STEPPER_DRAIN, completion);
}
