/* Settings from all their sources: defaults, --config, MMEMU_* variables and flags, in that order.
 */
#pragma once

#include "app/cli/flags.h"
#include "lib/json/document.h"

/*
 * Changes the defaults in `options`, which may then point into `document`. Destroy that after the
 * options' last use, and after a failure too.
 */
bool settings_gather(enum command_bit command, const struct given_flags *given,
                     struct options *options, struct document *document, struct error *error);
