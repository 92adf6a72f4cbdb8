/*
 * What a test bench sees and steers, shared by the MME and the virtual side: protocol time,
 * randomness, events, procedures and rules. Like them, it does no I/O and reads no clock.
 */
#pragma once

#include "control/event.h"
#include "control/procedure.h"
#include "control/rules.h"
#include "lib/base/timer.h"
#include "lib/security/random.h"

/* Any function may be NULL. None may start or end signalling from within the call. */
struct observer {
    void *context;
    /* Returns a number for `identified`, or 0. */
    uint64_t (*event)(void *context, const struct event *event);
    /* An earlier event, from before the UE had said who it is, belongs to this IMSI. */
    void (*identified)(void *context, uint64_t event, imsi_t imsi);
};

struct control {
    /* Protocol time, in microseconds since 1970. Its owner moves it, before each input. */
    struct wheel wheel;
    struct random random;
    struct observer observer;
    struct procedures procedures;
    struct rules rules;
};

/* Takes over `random`. */
void control_init(struct control *control, usec now, const struct random *random,
                  struct observer observer);

/* After the MME and the virtual side are gone. */
void control_destroy(struct control *control);

static inline usec control_now(const struct control *control)
{
    return control->wheel.now;
}

/* Stamps the event with the time. Returns the observer's number for it. */
static inline uint64_t control_emit(struct control *control, struct event *event)
{
    event->time = control_now(control);
    return control->observer.event ? control->observer.event(control->observer.context, event) : 0;
}

void control_state(struct control *control, struct subject subject, const char *machine,
                   const char *from, const char *to);

void control_timer(struct control *control, struct subject subject, const char *timer,
                   unsigned expiry, bool last);

/* The kind of notice for a fault in mmemu itself. The tests fail on it. */
#define NOTICE_DEFECT "defect"

/* Ends with NULL. Queries and scenarios are checked against it, so any other kind is a defect. */
extern const char *const notice_kinds[];

/* Something that a person should read. `kind` is a constant from `notice_kinds`. */
void control_notice(struct control *control, struct subject subject, enum level level,
                    const char *kind, const char *format, ...) PRINTF(5, 6);
