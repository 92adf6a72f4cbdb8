/* The values that stand for {names} in a command. */
#pragma once

#include "app/modem/modem.h"

/* One action's. It starts with an empty `values`, for its owner to release. */
struct filling {
    struct modem *modem;
    json_t *parameters; /* or NULL */
    json_t *values;     /* those that have been worked out */
};

/* Refuses a name that is no placeholder, with a suggestion. */
bool placeholders_check(const char *command, struct error *error);

/*
 * Appends the command to `lines`, with its values in it. A placeholder that is a list gives a line
 * for each item, and so maybe none. It may have to ask the modem.
 */
bool placeholders_fill(struct filling *filling, const char *command, json_t *lines,
                       struct error *error);

/* A line such as "> text" is not a command, but what the prompt of the one before gets. */
static inline const char *command_text(const char *line)
{
    return line[0] == '>' && line[1] == ' ' ? line + 2 : NULL;
}

/* A line such as "? AT+CHUP" is a command that may end in an error. */
static inline const char *command_optional(const char *line)
{
    return line[0] == '?' && line[1] == ' ' ? line + 2 : NULL;
}

static inline bool command_is_printable(const char *line)
{
    while (*line >= ' ' && *line <= '~')
        line++;
    return !*line;
}
