/* One load at work. */
#pragma once

#include "sim/load/load.h"

/* The load is zeroed, but for its `loads` and its complete `plan`. False when out of memory. */
bool generator_open(struct load *load);

/* As loads_work. */
usec generator_work(struct load *load);

/* Leaves the flows under way to themselves, and frees all but the results. */
void generator_end(struct load *load, enum load_state state);

static inline usec load_now(const struct load *load)
{
    return load->loads->hooks.now(load->loads->hooks.context);
}
