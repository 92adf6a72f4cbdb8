/* A load as text for people. */
#pragma once

#include <stdio.h>

#include "sim/load/load.h"

/* Overwrites the terminal's present line; with NULL, only clears it. */
void load_write_progress(FILE *out, const struct load *load);

void load_write_report(FILE *out, const struct load *load);
