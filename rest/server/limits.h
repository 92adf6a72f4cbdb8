/* What the API takes at most. docs/limits.md states each of these. */
#pragma once

#include "lib/base/usec.h"

enum {
    BODY_SIZE_MAX = 8 << 20,    /* of one request: 413 */
    BODIES_SIZE_MAX = 64 << 20, /* of all that are being received: 503 */
    WAIT_BODY_MAX = 16 << 10,   /* a condition is kept, and tried again at each event: 413 */
    BODY_NESTING_MAX = 32,      /* 400 */
    BODY_VALUES_MAX = 250000,   /* in one JSON body: 413 */
    CONNECTIONS_MAX = 960,      /* 503 */
    WAITING_MAX = 900,          /* requests that wait or stream: 503 */
    IMPORTS_MAX = 8,            /* lists of subscribers that are being read: 503 */
    IDLE_SECONDS = 120,         /* after which a silent connection is closed */
    PAGE_DEFAULT = 100,
    PAGE_MAX = 1000,
    SCAN_MAX = 20000, /* entries that one page looks at: it may be short, and yet have a next */
};

/* Five expiries of T3485 take 40 s, and paging may come before them. */
#define TIMEOUT_DEFAULT SECONDS(60)
#define TIMEOUT_MAX HOURS(24)
