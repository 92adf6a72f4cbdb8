/* Whether what was received holds what a step expects. docs/scenarios.md has the rules. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdio.h>

/* `actual` is NULL if it is absent. Each difference is written to `differences`, unless NULL. */
bool matches(json_t *wanted, json_t *actual, FILE *differences);
