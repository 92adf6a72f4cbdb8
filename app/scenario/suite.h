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

/* Releases the entries' scenarios too. */
void suite_destroy(struct suite *suite);
