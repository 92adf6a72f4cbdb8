/* Protocol time: advanced for a virtual UE, and waited for with a real one. */
#include <poll.h>

#include "app/scenario/run.h"

#define LEAP SECONDS(1)
#define PAUSE MILLISECONDS(20)

bool run_is_interrupted(struct run *run)
{
    return *run->runner->interrupts != run->runner->interrupts_seen &&
           !run_has_trouble(run, "interrupted");
}

static bool advance(struct run *run, usec by)
{
    char text[DURATION_TEXT];
    return succeeded(run_ask(run, "POST", json_pack("{ss}", "by", duration_format(by, text)),
                             "/v1/clock/advance"));
}

bool run_pass_time(struct run *run, usec *left)
{
    if (!run->runner->real_time) {
        usec leap = MIN(*left, LEAP);
        *left -= leap;
        return !run_is_interrupted(run) && run_serve_notices(run) && advance(run, leap);
    }
    usec start = time_monotonic();
    poll(NULL, 0, (int)(MIN(*left, PAUSE) / MILLISECONDS(1)) + 1);
    *left -= time_monotonic() - start;
    return !run_is_interrupted(run) && run_serve_notices(run);
}

bool run_wait(struct run *run, usec duration)
{
    if (!run->runner->real_time)
        return run_serve_notices(run) && advance(run, duration);
    for (usec end = time_monotonic() + duration; duration > 0; duration = end - time_monotonic())
        if (!run_pass_time(run, &duration))
            return false;
    return true;
}
