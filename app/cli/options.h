/* What a command line gives to a subcommand. */
#pragma once

#include "app/cli/load_flags.h"
#include "app/runtime/settings.h"

enum command_bit {
    FOR_SERVE = 1,
    FOR_DEMO = 2,
    FOR_RAN = 4,
    FOR_DECODE = 8,
    FOR_LOAD = 16,
    FOR_RUN = 32,
    FOR_HEALTH = 64
};

enum { URL_TEXT = 512, WORD_LIST_MAX = 128 };

/* The values of a flag that is given several times. They point into the command line. */
struct word_list {
    const char *items[WORD_LIST_MAX];
    size_t count;
};

/* Of `run`. Each text may be empty. */
struct run_settings {
    char url[URL_TEXT], ran_url[URL_TEXT], imsi[IMSI_TEXT], enb[16];
    char token_file[PATH_MAX], ca_file[PATH_MAX], junit[PATH_MAX], operator_command[PATH_MAX];
    char device[PATH_MAX], report[PATH_MAX];
    struct word_list tags, excluded;
    bool real_time, list;
};

/* What the flags set: the emulator's settings, and what only a subcommand needs. */
struct options {
    struct settings settings;
    char config_file[PATH_MAX];
    const char *profile; /* of a flag or a variable, or NULL */
    bool check, nas;     /* of `serve`; of `decode` */
    char direction[16];  /* of `decode`; may be empty */
    struct run_settings run;
    struct load_settings load;
};

/* The arguments that are not flags. */
struct operands {
    char **items;
    int count;
};
