/*
 * Shares the process's file descriptors, so that one kind of peer cannot take them all. The system
 * gives out the lowest free number, so a user that keeps only the numbers below its ceiling leaves
 * the others free, and nothing has to be counted.
 */
#pragma once

#include "lib/base/error.h"

enum descriptor_user {
    DESCRIPTORS_SCTP, /* kernel associations, which leave a reserve to the API and to files */
    DESCRIPTORS_API,  /* HTTP connections, which leave a reserve to the store and the capture */
};

/* Opens /dev/null for each standard stream that is closed, or the log would go to another file. */
void descriptors_fill_standard(void);

/* Raises the soft limit on open files to the hard one. */
void descriptors_raise_limit(void);

unsigned descriptors_limit(void);

/* Whether `user` may keep `fd`, which it has just opened or accepted. If not, it closes it. */
bool descriptors_may_keep(enum descriptor_user user, int fd);

/* About how many descriptors `user` can have, if nobody else takes any. */
unsigned descriptors_allowed(enum descriptor_user user);

/* Fills `error` with what the limit allows `user`, and how to raise it. Returns false. */
bool descriptors_refuse(struct error *error, enum descriptor_user user);
