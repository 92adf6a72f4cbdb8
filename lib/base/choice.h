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

/* For values that count up from 0, a list of names that ends with NULL will do. -1 if not there. */
int name_index(const char *const *names, const char *name);
