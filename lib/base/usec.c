#include "lib/base/usec.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "lib/base/macros.h"

static const struct unit {
    const char *name;
    usec length;
} units[] = {
    {"d", HOURS(24)},  {"h", HOURS(1)},         {"m", MINUTES(1)}, {"min", MINUTES(1)},
    {"s", SECONDS(1)}, {"ms", MILLISECONDS(1)}, {"us", 1},
};

static const struct unit *read_unit(const char **text)
{
    *text += strspn(*text, " ");
    size_t length = strspn(*text, "abcdefghijklmnopqrstuvwxyz");
    for (size_t i = 0; i < COUNT_OF(units); i++) {
        if (strlen(units[i].name) == length && memcmp(units[i].name, *text, length) == 0) {
            *text += length + strspn(*text + length, " ");
            return &units[i];
        }
    }
    return NULL;
}

bool duration_parse(const char *text, usec *duration)
{
    double sum = 0;
    do {
        char *end;
        double number = strtod(text, &end);
        if (end == text || end != text + strspn(text, "0123456789."))
            return false;
        text = end;
        const struct unit *unit = read_unit(&text);
        if (!unit)
            return false;
        sum += number * (double)unit->length;
    } while (*text);
    if (sum > (double)HOURS(24 * 3653))
        return false;
    *duration = (usec)(2 * sum + 1) / 2;
    return true;
}

char *duration_format(usec duration, char text[DURATION_TEXT])
{
    const struct unit *unit = units;
    while (duration % unit->length != 0 || (duration == 0 && unit->length > SECONDS(1)))
        unit++;
    snprintf(text, DURATION_TEXT, "%" PRId64 "%s", duration / unit->length, unit->name);
    return text;
}

char *time_format(usec time, char text[TIME_TEXT])
{
    time_t seconds = time / SECONDS(1);
    struct tm parts = {0};
    gmtime_r(&seconds, &parts);
    size_t size = strftime(text, TIME_TEXT, "%Y-%m-%dT%H:%M:%S", &parts);
    snprintf(text + size, TIME_TEXT - size, ".%06dZ", (int)(time % SECONDS(1)));
    return text;
}

static usec read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return SECONDS(now.tv_sec) + now.tv_nsec / 1000;
}

usec time_monotonic(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

usec time_of_day(void)
{
    return read_clock(CLOCK_REALTIME);
}
