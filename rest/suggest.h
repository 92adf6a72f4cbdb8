/* Refusing a word that is not among the known ones, with a hint at what was meant. */
#pragma once

#include "base/error.h"

/* Set `given`, zero the rest, and offer each known word. */
struct suggestion {
    const char *given;
    const char *nearest;
    size_t distance;
    char all[260];
    bool cut; /* not all of them fit */
};

/* `word` must outlive the suggestion. */
void suggestion_offer(struct suggestion *suggestion, const char *word);

/* ERROR_INVALID, and so false. `what` is a noun, such as "key". */
bool suggestion_refuse(const struct suggestion *suggestion, const char *what, struct error *error);
