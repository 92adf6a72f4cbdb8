/* What the API takes at most. docs/api.md states each of these. */
#pragma once

#include "base/usec.h"

enum {
    BODY_SIZE_MOST = 8 << 20,    /* of one request: 413 */
    BODIES_SIZE_MOST = 64 << 20, /* of all that are being received: 503 */
    BODY_NESTING_MOST = 32,      /* 400 */
    CONNECTIONS_MOST = 1000,     /* 503 */
    WAITING_MOST = 900,          /* requests that wait or stream: 503 */
    IDLE_SECONDS = 120,          /* after which a silent connection is closed */
    PAGE_DEFAULT = 100,
    PAGE_MOST = 1000,
};

/* Five expiries of T3485 take 40 s, and paging may come before them. */
#define TIMEOUT_DEFAULT SECONDS(60)
#define TIMEOUT_MOST HOURS(24)
