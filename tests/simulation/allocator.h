/* Allocations that fail on demand. The linker sends the product's calls here: see CMakeLists.txt.
 */
#pragma once

#include <stdint.h>

/* From now on one allocation in `odds` fails, and often the next few too. 0 for none. */
void allocations_fail(unsigned odds, uint64_t seed);

uint64_t allocations_failed(void);

/* The blocks that have been allocated and not freed. What libc allocates by itself is not seen. */
int64_t allocations_live(void);
