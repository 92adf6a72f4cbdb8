/* Tables of the names that values go by. */
#pragma once

/* A table of these ends with {0}. */
struct choice {
    const char *name;
    int value;
};

/* These give NULL if the table has no such row. */
const char *choice_name(const struct choice *choices, int value);
const struct choice *choice_named(const struct choice *choices, const char *name);

/* The position of `name` in a list of names that ends with NULL, or -1 if it is not there. */
int choice_index(const char *const *names, const char *name);
