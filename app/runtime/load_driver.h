/* Runs the loads of sim/load/ on the event loop, in real time. */
#pragma once

#include "app/runtime/clock.h"
#include "hss/hss.h"
#include "sim/load/load.h"

struct load_driver {
    struct protocol_clock *clock;
    const struct hss *hss; /* for its subscribers' keys */
    struct rest *rest;     /* hears of a load's end; or NULL */
    struct loads loads;
    struct task task;
    struct timer pause;
};

void load_driver_open(struct load_driver *driver, struct protocol_clock *clock, struct sim *sim,
                      const struct hss *hss);

/* Before the virtual side goes. Harmless if it was never opened. */
void load_driver_close(struct load_driver *driver);
