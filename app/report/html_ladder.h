/* A scenario's messages as a ladder, with the place where it failed. */
#pragma once

#include "app/scenario/runner.h"

void html_ladder_write(FILE *out, struct runner *runner, const struct report *report);

/* Whether a line of a listing is that of a step that failed. */
bool html_line_is_failure(const char *line);
