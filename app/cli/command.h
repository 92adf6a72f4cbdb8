/* The subcommands. Each is a file, with a line in command.c and a bit for the table of flags. */
#pragma once

#include <stdio.h>

#include "app/cli/options.h"

enum exit_status { STATUS_DONE, STATUS_FAILED, STATUS_USAGE };

struct command {
    const char *name;
    enum command_bit bit;
    const char *usage; /* what follows the name */
    const char *summary, *description;
    bool takes_operands;

    /* Optional: changes the defaults, before variables and flags are read. */
    void (*prepare)(struct options *options);
    enum exit_status (*run)(const struct options *options, struct operands operands);
};

extern const struct command serve_command, demo_command, ran_command, load_command, run_command,
    decode_command, health_command;

/* In the order of --help; NULL past the last. */
const struct command *command_at(size_t index);

/* The whole program. */
enum exit_status command_line(int argc, char **argv);

/* Says on standard error what went wrong, and returns `status`. */
enum exit_status command_complain(enum exit_status status, const char *format, ...) PRINTF(2, 3);

/* A file that a flag names. An empty path gives no file. Closing complains of a failure. */
bool command_open_output(const char *path, FILE **file, struct error *error);
bool command_close_output(const char *path, FILE *file);
