/* Protocol time: advanced for a virtual UE, waited for with a real one, and judged. */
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
    return driver_listen(run) &&
           succeeded(run_ask(run, "POST", json_pack("{ss}", "by", duration_format(by, text)),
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
    return !run_is_interrupted(run) && driver_listen(run) && run_serve_notices(run);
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

bool run_restart_stopwatch(struct run *run)
{
    json_t *status = run_ask(run, "GET", NULL, "/v1/status");
    time_from_json(json_object_get(status, "time"), &run->since);
    return succeeded(status);
}

/* To the millisecond, as it is meant for a reader. */
static const char *rounded(usec duration, char text[DURATION_TEXT])
{
    return duration_format(duration - duration % MILLISECONDS(1), text);
}

bool run_check_timer(struct run *run, const struct step *step, usec elapsed)
{
    char texts[3][DURATION_TEXT];
    return !step->timer ||
           (elapsed >= step->timer - step->tolerance && elapsed <= step->timer + step->tolerance) ||
           run_fails(run, "expected it after %s, with a tolerance of %s, but it came %s: after %s",
                     duration_format(step->timer, texts[0]), rounded(step->tolerance, texts[1]),
                     elapsed < step->timer ? "early" : "late", rounded(MAX(elapsed, 0), texts[2]));
}

static bool find_start(struct run *run, const struct step *step, usec *start)
{
    *start = run->since;
    if (!step_option(step, "since"))
        return true;
    json_t *filled = step_filled(run, step);
    bool found =
        filled && (time_from_json(json_object_get(filled, "since"), start) ||
                   run_has_trouble(run, "\"since\" is no time: save the /time of a message"));
    json_decref(filled);
    return found;
}

/* A message that comes earlier fails its step all the same, by its time in the journal. */
bool run_leap_to_timer(struct run *run, const struct step *step, usec *left)
{
    usec start, now = 0;
    if (run->runner->real_time || !step->timer)
        return true;
    json_t *status = find_start(run, step, &start) ? run_ask(run, "GET", NULL, "/v1/status") : NULL;
    time_from_json(json_object_get(status, "time"), &now);
    if (!succeeded(status))
        return false;
    usec leap = MIN(start + step->timer - step->tolerance - now, *left);
    *left -= MAX(leap, 0);
    return leap <= 0 || run_wait(run, leap);
}

/* A message may have come long before its step, while a call let time pass. */
bool run_check_arrival(struct run *run, const struct step *step, const json_t *event)
{
    char texts[2][DURATION_TEXT];
    usec start;
    if (!find_start(run, step, &start))
        return false;
    time_from_json(json_object_get(event, "time"), &run->since);
    usec elapsed = run->since - start;
    if (run->scenario->strict && step->duration && elapsed > step->duration)
        return run_fails(run, "expected %s within %s, but it came late: after %s", step->words,
                         duration_format(step->duration, texts[0]), rounded(elapsed, texts[1]));
    return run_check_timer(run, step, elapsed);
}
