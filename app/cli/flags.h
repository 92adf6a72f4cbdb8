/* One table of flags, which drives parsing, the MMEMU_* variables and --help. */
#pragma once

#include <stdio.h>

#include "app/cli/options.h"

enum { FLAGS_MAX = 128, REPEATS_MAX = WORD_LIST_MAX - 1 };

/* A command line, split up but not yet read. */
struct given_flags {
    const char *values[FLAGS_MAX]; /* by row of the table; NULL if it was not given */
    struct {
        const struct flag *flag;
        const char *text;
    } earlier[REPEATS_MAX]; /* the other values of flags that add up, such as --mme */
    size_t earlier_count;
    struct operands operands;
    bool help;
};

/* Takes "--name value" and "--name=value"; the last of a name wins. Reorders `argv`. */
bool flags_collect(enum command_bit command, int argc, char **argv, struct given_flags *given,
                   struct error *error);

/* Sets what a flag says, or else its variable. The rest of `options` stays as it is. */
bool flags_apply(enum command_bit command, const struct given_flags *given, struct options *options,
                 struct error *error);

/* The command's next flag: its first after NULL, and NULL after its last. */
const struct flag *flag_after(const struct flag *flag, enum command_bit command);

/* Every flag in turn, from 0; NULL after the last. */
const struct flag *flag_at(size_t index);

void flags_write_help(FILE *out, enum command_bit command);

static inline bool flag_is_help(const char *argument)
{
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0;
}
