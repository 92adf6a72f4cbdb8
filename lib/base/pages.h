/* Large blocks on huge pages, which spare a big table most of its page faults and TLB misses. */
#pragma once

#include <stddef.h>

enum { HUGE_PAGE = 2 << 20 };

/* Zeroed, and resident only once it is used. NULL when out of memory. */
void *pages_take(size_t size);

/* Takes NULL. */
void pages_give(void *block, size_t size);
