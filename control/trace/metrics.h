/* Counters and histograms of events, and their Prometheus text form. */
#pragma once

#include <stdio.h>

#include "control/event.h"

struct metrics;

/* NULL when out of memory. */
struct metrics *metrics_new(void);
void metrics_free(struct metrics *metrics);

/* Neither allocates nor compares text. */
void metrics_count(struct metrics *metrics, const struct event *event);

void metrics_reset(struct metrics *metrics);

void metrics_write(const struct metrics *metrics, FILE *out);

/* The HELP and TYPE lines, for a caller that adds families of its own. `name` follows "mmemu_". */
void metrics_write_family(FILE *out, const char *name, const char *type, const char *help);
