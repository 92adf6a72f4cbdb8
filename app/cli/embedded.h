/* An MME for `mmemu run`, in a child process, so that Ctrl-C leaves it there for the postamble. */
#pragma once

#include <sys/types.h>

#include "app/runtime/settings.h"

struct embedded {
    pid_t process; /* or 0 */
    struct endpoint http, s1;
};

/* It listens by the time this returns, and ends with this process at the latest. */
bool embedded_start(struct embedded *embedded, const struct settings *settings,
                    struct error *error);

/* False unless it ended well. True if there is none. */
bool embedded_stop(struct embedded *embedded);
