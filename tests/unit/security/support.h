#pragma once

#include "lib/security/algorithms.h"
#include "tests/unit/unit.h"

#define COPY_HEX(array, text) copy_exactly(array, sizeof(array), hex(text))

static inline void copy_exactly(uint8_t *array, size_t size, struct bytes octets)
{
    ck_assert_uint_eq(octets.size, size);
    memcpy(array, octets.data, size);
}
