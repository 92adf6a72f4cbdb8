/* The subcommands. Each is a file, with a line in command.c and a bit for the table of flags. */
#pragma once

#include "app/cli/load_flags.h"
#include "app/runtime/settings.h"

enum exit_status { STATUS_DONE, STATUS_FAILED, STATUS_USAGE };

enum command_bit {
    FOR_SERVE = 1,
    FOR_DEMO = 2,
    FOR_RAN = 4,
    FOR_DECODE = 8,
    FOR_LOAD = 16,
    FOR_RUN = 32,
    FOR_HEALTH = 64
};

enum { URL_TEXT = 512 };

/* Of `run`. Each text may be empty. */
struct run_settings {
    char url[URL_TEXT], ran_url[URL_TEXT], imsi[IMSI_TEXT];
    char token_file[PATH_MAX], ca_file[PATH_MAX], junit[PATH_MAX], operator_command[PATH_MAX];
    bool real_time, list;
};

/* What the flags set: the emulator's settings, and what only a subcommand needs. */
struct options {
    struct settings settings;
    char config_file[PATH_MAX];
    const char *profile; /* of a flag or a variable, or NULL */
    bool check, nas;     /* of `serve`; of `decode` */
    struct run_settings run;
    struct load_settings load;
};

/* The arguments that are not flags. */
struct operands {
    char **items;
    int count;
};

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
