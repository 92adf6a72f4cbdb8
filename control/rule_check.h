#pragma once

#include "control/rules.h"

/* Completes `rule` from its request. False, with the reason, if it could never apply. */
bool rule_check(struct rule *rule, struct error *error);

/* Whether this is the name of an S1AP message that never has an IMSI. */
bool rule_is_about_no_ue(const char *name);
