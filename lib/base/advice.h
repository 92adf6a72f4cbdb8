/* Words in a user's terms, such as a flag's name, that a front end adds to protocol code's text. */
#pragma once

#include <string.h>

/* By an error's topic, or a notice's name. A table ends with {0}. */
struct advice {
    const char *topic, *text;
};

/* NULL if there is none. */
static inline const char *advice_on(const struct advice *table, const char *topic)
{
    while (table->topic && strcmp(table->topic, topic) != 0)
        table++;
    return table->text;
}
