/* One load out of several: from worker processes, or from files. Both give JSON reports. */
#pragma once

#include <stdio.h>

#include "app/cli/options.h"
#include "sim/load/load.h"

enum { WORKERS_MAX = 256 };

/* Runs in a process of its own, writes its report to `out`, and gives the exit status. */
typedef int load_worker(void *context, uint32_t index, FILE *out);

/* These two give a load for the caller to free, or NULL. SIGINT and SIGTERM go on to the workers.
 */
struct load *load_from_workers(uint32_t count, load_worker *work, void *context,
                               struct error *error);

/* A file may have several reports, and "-" is standard input. The UEs of each must be its own. */
struct load *load_from_files(struct operands paths, struct error *error);
