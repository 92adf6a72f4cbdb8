/* Protocol time: the time of day at the start, plus real time since, plus what has been skipped. */
#pragma once

#include "control/control.h"
#include "lib/io/loop.h"

struct protocol_clock {
    struct loop *loop;
    struct control *control; /* whose wheel it turns */
    usec offset;             /* from monotonic time */
    struct timer alarm;      /* in real time, for the wheel's next timer */
    struct task follow;
};

/* Goes on from the time that the wheel shows. */
void protocol_clock_start(struct protocol_clock *clock, struct loop *loop, struct control *control);
void protocol_clock_stop(struct protocol_clock *clock);

/* Fires what is due. Call it from the loop before anything that may read the time or start a timer.
 */
void protocol_clock_update(struct protocol_clock *clock);

/* Skips to the next timer, but no further than `max`. Returns how far it went. */
usec protocol_clock_skip(struct protocol_clock *clock, usec max);
