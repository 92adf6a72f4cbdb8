/* The scenarios that a command line names: files, folders, and those that are installed. */
#pragma once

#include "app/scenario/scenario.h"

struct suite_entry {
    char *path;
    char *name; /* of an installed one, its path below their folder without ".yaml" */
    struct scenario *scenario;
};

/* A zeroed suite is empty. */
struct suite {
    struct suite_entry *entries;
    size_t count;
};

/*
 * Adds a file, or the .yaml and .yml files below a folder in the order of their names. If there is
 * no such path, it adds the installed scenarios of that name, file name or folder, or "all" of
 * them. Nothing is read yet.
 */
bool suite_add(struct suite *suite, const char *operand, struct error *error);

/*
 * These take entries out: those with one of the names, as suite_add understands names; and those,
 * once they are loaded, with none of the tags. A name or a tag that no entry has is refused.
 */
bool suite_exclude(struct suite *suite, const char *const *names, size_t count,
                   struct error *error);
bool suite_keep_tagged(struct suite *suite, const char *const *tags, size_t count,
                       struct error *error);

/* Releases the entries' scenarios too. */
void suite_destroy(struct suite *suite);
