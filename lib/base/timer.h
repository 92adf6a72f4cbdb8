/*
 * A hierarchical timer wheel with a tick of 1 ms. Starting and stopping cost O(1). It reads no
 * clock: its owner says what time it is, and may jump any distance.
 */
#pragma once

#include "lib/base/list.h"
#include "lib/base/usec.h"

struct timer;
typedef void timer_handler(void *context, struct timer *timer);

/* Lives inside its owner. A zeroed timer is stopped. */
struct timer {
    struct list node;
    uint64_t tick;
    timer_handler *expired;
};

enum { WHEEL_LEVELS = 8, WHEEL_SLOTS = 64 };

struct wheel {
    usec now; /* inside a handler, the time at which its timer was due */
    uint64_t tick;
    void *context;
    uint64_t occupied[WHEEL_LEVELS];
    struct list slots[WHEEL_LEVELS][WHEEL_SLOTS];
};

/* `context` is passed to every handler. */
void wheel_init(struct wheel *wheel, usec now, void *context);

/* Fires all that is due by `now`, in order, timers that the handlers start included. */
void wheel_advance(struct wheel *wheel, usec now);

/* A lower bound of the next expiry. NEVER if no timer is running. */
usec wheel_next(struct wheel *wheel);

/* Restarts a timer that is running. It never fires early, nor within this call. */
void timer_start(struct wheel *wheel, struct timer *timer, usec duration, timer_handler *expired);

static inline void timer_stop(struct timer *timer)
{
    list_remove(&timer->node);
}

static inline bool timer_is_running(const struct timer *timer)
{
    return list_is_linked(&timer->node);
}
