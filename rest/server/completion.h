#pragma once

#include "lib/base/list.h"

/*
 * A request's interest in work that takes time. The backend keeps it on a list of its own. A
 * client that leaves takes it off that list at any moment, and the work goes on without it.
 */
struct completion {
    struct list node;
    void (*done)(struct completion *completion); /* only takes note, so it is safe anywhere */
};

/* Finishes, and so unlinks, every completion on the list. */
static inline void completions_finish(struct list *list)
{
    LIST_EACH(struct completion, completion, list, node) {
        list_remove(&completion->node);
        completion->done(completion);
    }
}
