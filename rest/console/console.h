/* The console's files, as they are built into the program. */
#pragma once

#include "lib/base/bytes.h"

struct console_file {
    const char *name;
    const struct bytes *contents;
};

/* Ends with {0}. The build writes it. */
extern const struct console_file console_files[];
