#pragma once

#include "lib/security/algorithms.h"
#include "tests/unit/unit.h"

#define COPY_HEX(array, text) copy_exactly(array, sizeof(array), hex(text))

static inline void copy_exactly(uint8_t *array, size_t size, struct bytes octets)
{
    ck_assert_uint_eq(octets.size, size);
    memcpy(array, octets.data, size);
}

/* Says that the test is skipped where the build has no SNOW 3G and no ZUC. */
static inline bool build_has(enum eea eea, enum eia eia)
{
    struct error error;
    if (eea_available(eea, &error) && eia_available(eia, &error))
        return true;
    ck_assert_ptr_nonnull(strstr(error.text, "libipsec-mb"));
    fprintf(stderr, "SKIPPED: %s\n", error.text);
    return false;
}
