/* For a check that goes on after a mistake, so that a user learns of them all at once. */
#pragma once

#include "lib/base/error.h"

/* A zeroed one counts the mistakes, and keeps the first. */
struct mistakes {
    /* Is told of each while `pointer` leads to it. May be NULL. */
    void (*report)(struct mistakes *mistakes, const struct error *error);
    size_t count;
    struct error first; /* with its whole pointer */
    char pointer[512];  /* RFC 6901: the value that is being checked */
};

/* These append a step to the pointer, and return what mistakes_leave needs to take it off. */
size_t mistakes_enter(struct mistakes *mistakes, const char *key);
size_t mistakes_enter_item(struct mistakes *mistakes, size_t index);
void mistakes_leave(struct mistakes *mistakes, size_t outside);

/* Notes `error`, whose pointer starts at the present value, unless `passed`. Returns `passed`. */
bool mistakes_note(struct mistakes *mistakes, bool passed, const struct error *error);
