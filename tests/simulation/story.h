/* The life of one small world: random steps, a quiet period, a fresh attach, and the teardown. */
#pragma once

#include "tests/simulation/world.h"

struct story_options {
    bool failing_allocations;
    bool api;   /* REST requests are among the actions */
    bool trace; /* prints every action and event */
};

struct story_totals {
    uint64_t steps, worlds, digest;
    uint64_t results[PROCEDURE_TYPE_COUNT][RESULT_COUNT];
    uint64_t step_in_world;
};

/* A step is an action, a delivery or a move of the clock. The invariants are checked after each. */
void tell_story(uint64_t seed, const struct story_options *options, struct story_totals *totals);
