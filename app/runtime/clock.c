#include "app/runtime/clock.h"

static void ring(void *context UNUSED, struct timer *alarm)
{
    protocol_clock_update(CONTAINER_OF(alarm, struct protocol_clock, alarm));
}

/* At the end of a turn, when all its timers have been started. */
static void follow(struct task *task)
{
    struct protocol_clock *clock = CONTAINER_OF(task, struct protocol_clock, follow);
    usec next = wheel_next(&clock->control->wheel);
    if (next == NEVER)
        timer_stop(&clock->alarm);
    else
        timer_start(&clock->loop->wheel, &clock->alarm,
                    MAX(next - clock->offset - loop_now(clock->loop), 0), ring);
}

void protocol_clock_start(struct protocol_clock *clock, struct loop *loop, struct control *control)
{
    *clock = (struct protocol_clock){loop, control, control_now(control) - time_monotonic(),
                                     .follow.run = follow};
}

void protocol_clock_stop(struct protocol_clock *clock)
{
    timer_stop(&clock->alarm);
    task_cancel(&clock->follow);
}

void protocol_clock_update(struct protocol_clock *clock)
{
    wheel_advance(&clock->control->wheel, time_monotonic() + clock->offset);
    loop_defer(clock->loop, &clock->follow);
}

usec protocol_clock_skip(struct protocol_clock *clock, usec max)
{
    usec distance = wheel_next(&clock->control->wheel) - (time_monotonic() + clock->offset);
    distance = MIN(MAX(distance, 0), max);
    clock->offset += distance;
    protocol_clock_update(clock);
    return distance;
}
