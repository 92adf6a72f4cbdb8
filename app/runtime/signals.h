/* SIGINT and SIGTERM stop the loop, and SIGPIPE is ignored. */
#pragma once

#include "lib/io/loop.h"

struct signals {
    struct watch watch;
    struct loop *loop; /* NULL until they are caught */
};

bool signals_catch(struct signals *signals, struct loop *loop, struct error *error);

/* They stay blocked, so that a second one does not cut the clean-up short. */
void signals_close(struct signals *signals);
