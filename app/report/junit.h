/* Verdicts as JUnit XML, in which inconclusive is an error. */
#pragma once

#include "app/scenario/runner.h"

void junit_write(FILE *out, const struct report *reports, size_t count);
