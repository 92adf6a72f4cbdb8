/* Refusing a word that is not among the known ones, with a hint at what was meant. */
#pragma once

#include "lib/base/error.h"

enum { SUGGESTION_RELATED = 3 };

/* Set `given`, zero the rest, and offer each known word. */
struct suggestion {
    const char *given;
    const char *nearest;
    size_t distance;
    const char *related[SUGGESTION_RELATED]; /* such as "ambr" for "apn_ambr" */
    size_t related_count;                    /* may be more than were kept */
    char all[260];
    bool cut; /* not all of them fit */
};

/* `word` must outlive the suggestion. */
void suggestion_offer(struct suggestion *suggestion, const char *word);

/* Whether a word that was offered is like the given one. */
bool suggestion_found(const struct suggestion *suggestion);

/* Sets ERROR_INVALID with the hint, and returns false. `what` is a noun, such as "key". */
bool suggestion_refuse(const struct suggestion *suggestion, const char *what, struct error *error);
