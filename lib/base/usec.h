#pragma once

#include <stdbool.h>
#include <stdint.h>

/* A moment or a duration, in microseconds. */
typedef int64_t usec;

#define MILLISECONDS(n) ((usec)(n)*1000)
#define SECONDS(n) ((usec)(n)*1000000)
#define MINUTES(n) (SECONDS(n) * 60)
#define HOURS(n) (SECONDS(n) * 3600)
#define NEVER INT64_MAX

enum { DURATION_TEXT = 32, TIME_TEXT = 48 };

/* "200ms", "1.5s", "54m", "54min", "1h30m", "2d", "50us"; at most ten years. */
bool duration_parse(const char *text, usec *duration);

/* In the largest unit that is exact. */
char *duration_format(usec duration, char text[DURATION_TEXT]);

/* RFC 3339, in UTC and to the microsecond. */
char *time_format(usec time, char text[TIME_TEXT]);

/* The system's clocks. Protocol code never reads them. */
usec time_monotonic(void);
usec time_of_day(void);
