/* Settings from all their sources: defaults, --config, MMEMU_* variables and flags, in that order.
 */
#pragma once

#include "app/cli/flags.h"
#include "lib/json/document.h"

/*
 * Changes the defaults in `settings`, which may then point into `document`. Destroy that after the
 * settings' last use, and after a failure too.
 */
bool settings_gather(enum command_bit command, const struct given_flags *given,
                     struct settings *settings, struct document *document, struct error *error);

/* Puts file, line and key before the text of an error about a document, and hides keys. Is false.
 */
bool config_file_blame_key(const struct document *document, struct error *error);
