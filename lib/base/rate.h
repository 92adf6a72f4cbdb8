#pragma once

#include <stdbool.h>
#include <stdint.h>

/* "20 Gbps" or "1.5Mbps", as a whole number of bit/s below 2^63. */
bool rate_parse(const char *text, uint64_t *rate);
