/* Holds a load that has ended to its thresholds. */
#pragma once

#include "sim/load/load.h"

struct load_check {
    char name[48];
    bool passed;
    char text[LOAD_CHECK_TEXT]; /* what was measured, against what was allowed */
};

struct load_verdict {
    bool passed; /* it is done, and within its thresholds */
    size_t count;
    struct load_check checks[LOAD_PROCEDURE_COUNT + 3];
};

/* The name of the check whose text, if it failed, is the load's `missed_pace`. */
#define LOAD_PACE_CHECK "rate"

void load_judge(const struct load *load, struct load_verdict *verdict);

/* Sets `not_started` and `missed_pace` of a load that has just ended. */
void load_judge_pace(struct load *load);
