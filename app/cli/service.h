/* What `serve` and `ran` share: start, say where, run until a signal, and clean up. */
#pragma once

#include "app/cli/command.h"
#include "app/runtime/emulator.h"
#include "lib/io/descriptors.h"

/* `describe` prints the lines of the banner that are the command's own. */
enum exit_status service_run(const struct settings *settings, unsigned parts,
                             void (*describe)(const struct emulator *emulator));

/* Prints what the limit on open files allows `user`, if that is less than `wanted`. */
void service_describe_limit(enum descriptor_user user, unsigned wanted);
