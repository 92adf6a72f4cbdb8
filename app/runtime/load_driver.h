/* Runs the loads of sim/load/ on the event loop, in real time. */
#pragma once

#include "lib/io/loop.h"
#include "sim/load/load.h"

struct emulator;

struct load_driver {
    struct loads loads;
    struct task task;
    struct timer pause;
};

/* Once the virtual side is there. */
void load_driver_open(struct emulator *emulator);

/* Before it goes. Harmless if it was never opened. */
void load_driver_close(struct load_driver *driver);
