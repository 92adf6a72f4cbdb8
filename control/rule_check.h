#pragma once

#include "control/rules.h"

/* Completes `rule` from its request. False, with the reason, if it could never apply. */
bool rule_check(struct rule *rule, struct error *error);
