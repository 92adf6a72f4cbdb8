#include "control/trace/event_names.h"

#include <stdio.h>
#include <time.h>

const char *const event_type_names[] = {
    "s1ap", "nas", "rrc", "state", "timer", "procedure", "rule", "data", "notice", NULL,
};
const char *const side_names[] = {"mme", "sim", NULL};
const char *const direction_names[] = {"uplink", "downlink", NULL};
const char *const level_names[] = {"debug", "info", "warning", "error", NULL};

int name_index(const char *const *names, const char *name)
{
    for (int i = 0; names[i]; i++)
        if (strcmp(names[i], name) == 0)
            return i;
    return -1;
}

char *event_time_format(usec time, char text[TIME_TEXT])
{
    time_t seconds = time / SECONDS(1);
    struct tm parts = {0};
    gmtime_r(&seconds, &parts);
    size_t size = strftime(text, TIME_TEXT, "%Y-%m-%dT%H:%M:%S", &parts);
    snprintf(text + size, TIME_TEXT - size, ".%06dZ", (int)(time % SECONDS(1)));
    return text;
}
