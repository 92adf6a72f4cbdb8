/* Runs the flows of one load. */
#pragma once

#include "sim/load/load.h"

/* Takes a zeroed load whose `loads` and completed `plan` are set. False when out of memory. */
bool generator_open(struct load *load);

/* Does for one load what loads_work does for all. */
usec generator_work(struct load *load);

/* Stops following the flows under way, and frees everything but the results. */
void generator_end(struct load *load, enum load_state state);

static inline usec load_now(const struct load *load)
{
    return load->loads->hooks.now(load->loads->hooks.context);
}
