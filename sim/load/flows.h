/* The flows, as tables of steps. A step is one procedure of a virtual UE. */
#pragma once

#include "sim/commands.h"
#include "sim/load/plan.h"

/* The procedures that flows are made of, in the order of a report. */
enum load_procedure {
    LOAD_DO_ATTACH,
    LOAD_DO_BEARER,
    LOAD_DO_RELEASE,
    LOAD_DO_SERVICE,
    LOAD_DO_TAU,
    LOAD_DO_HANDOVER,
    LOAD_DO_SMS,
    LOAD_DO_DETACH,
    LOAD_PROCEDURE_COUNT
};

const char *load_procedure_name(enum load_procedure procedure);

/* Gives the next procedure that this UE needs, and moves `*step` (from 0). False at the end. */
bool load_flow_next(enum load_flow flow, uint8_t *step, const struct sim_ue *ue,
                    enum load_procedure *procedure);

/* Returns what the commands of sim/commands.h return. */
struct procedure *load_flow_start(enum load_procedure procedure, const struct load_plan *plan,
                                  struct sim_ue *ue, struct error *error);
