/* A load's report: as text for people, as JUnit XML, and as an HTML page that needs no other file.
 */
#pragma once

#include <stdio.h>

#include "sim/load/verdict.h"

/* Overwrites the terminal's present line; with NULL, only clears it. */
void load_write_progress(FILE *out, const char *prefix, const struct load *load);

/* One line that says what was planned. */
void load_write_plan(FILE *out, const struct load *load);

/* As in "3 rejected, emm cause 22 congestion". */
char *load_failure_text(const struct failure_kind *kind, char text[LOAD_CHECK_TEXT]);

/* Its checks, after a failed one named "end" if it did not run to its end. */
void load_judge_whole(const struct load *load, struct load_verdict *verdict);

void load_write_text(FILE *out, const struct load *load);
void load_write_junit(FILE *out, const struct load *load);
void load_write_html(FILE *out, const struct load *load);

static inline double in_ms(usec duration)
{
    return (double)duration / 1e3;
}
