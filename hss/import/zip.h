/* The members of a ZIP archive in memory, as far as a workbook needs them: no ZIP64, no password.
 */
#pragma once

#include "lib/base/bytes.h"
#include "lib/base/error.h"

struct zip {
    struct bytes archive;
    struct reader directory; /* at the next member */
};

struct zip_member {
    struct bytes name, packed;
    uint32_t size, crc; /* once it is unpacked */
    uint16_t method;
};

static inline bool zip_is_archive(struct bytes octets)
{
    return octets.size >= 4 && memcmp(octets.data, "PK\3\4", 4) == 0;
}

/* False if it has no sound directory. A copy of `zip` goes through the members again. */
bool zip_open(struct zip *zip, struct bytes archive);

/* False after the last member, and at a damaged one, which sets `zip->directory.failed`. */
bool zip_next(struct zip *zip, struct zip_member *member);

/* Exactly `member->size` octets, for the caller to free. NULL with the reason. */
uint8_t *zip_unpack(const struct zip_member *member, struct error *error);
