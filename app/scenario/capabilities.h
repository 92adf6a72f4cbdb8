/* What a scenario can require of a device: ICS items of TS 36.523-2, and a few of mmemu's own. */
#pragma once

#include <jansson.h>

#include "lib/base/mistakes.h"

#define CAPABILITY_OFF_SWITCH "pc_SwitchOnOff"

/* Both conditions are in YAML, and follow lib/json/match.h. */
struct capability {
    const char *name;
    const char *meaning;
    const char *attach;     /* the ATTACH REQUEST of a device that has it; NULL if none shows it */
    const char *virtual_ue; /* the options of a virtual UE that has it; NULL if none has */
};

/* NULL if there is none. */
const struct capability *capability_named(const char *name);
bool capability_condition_holds(const char *condition, json_t *subject);

/* Whether an ATTACH REQUEST that does not fit `attach` leaves it unknown. */
bool capability_may_not_show(const struct capability *capability);

/* Checks the mapping of capabilities to true or false that `object` may have at `key`. */
void capabilities_check(json_t *object, const char *key, struct mistakes *mistakes);
