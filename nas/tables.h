/*
 * The notation of the message tables. A row names a member of BODY, which is also its name in
 * JSON, and a type from ie_types.h. A message belongs to PROTOCOL, whose first type is FIRST.
 */
#pragma once

#include "lib/base/macros.h"
#include "nas/ie_types.h"

/* clang-format off */
#define ROW(name, member, type, format, iei, mask, modes) \
    {name, &nas_##type##_ie, offsetof(BODY, member), NAS_##format, iei, mask, modes}

#define BITS(mask, member, type)      ROW(#member, member, type, BITS, 0, mask, 0)
#define MORE_BITS(mask, member, type) ROW(#member, member, type, MORE_BITS, 0, mask, 0)
#define V(member, type)               ROW(#member, member, type, V, 0, 0, 0)
#define LV(member, type)              ROW(#member, member, type, LV, 0, 0, 0)
#define LV_E(member, type)            ROW(#member, member, type, LV_E, 0, 0, 0)
#define REST(member, type)            ROW(#member, member, type, REST, 0, 0, 0)
#define TV_HALF(iei, member, type)    ROW(#member, member, type, TV_HALF, iei, 0x0f, 0)
#define TV(iei, member, type)         ROW(#member, member, type, TV, iei, 0, 0)
#define TLV(iei, member, type)        ROW(#member, member, type, TLV, iei, 0, 0)
#define TLV_E(iei, member, type)      ROW(#member, member, type, TLV_E, iei, 0, 0)

#define MESSAGE(type, code, directions, body, fields, name) \
    [NAS_##type - FIRST] = {name, fields, sizeof(struct nas_##body), COUNT_OF(fields), PROTOCOL, \
                            code, directions}
#define EMPTY(type, code, directions, name) \
    [NAS_##type - FIRST] = {name, NULL, 0, 0, PROTOCOL, code, directions}
/* clang-format on */

enum { UP = 1 << UPLINK, DOWN = 1 << DOWNLINK };
