/* The UE network capability, TS 24.301 9.9.3.34, and what is derived from it. */
#pragma once

#include "lib/base/bytes.h"

/* Bit positions, counted from the most significant bit of the value's first octet. */
enum ue_capability {
    UE_CAP_EEA0 = 0, /* add the algorithm's number */
    UE_CAP_EIA0 = 8,
    UE_CAP_EPCO = 40,
    UE_CAP_ATTACH_WITHOUT_PDN = 42, /* ERw/oPDN */
    UE_CAP_S1_U_DATA = 43,          /* meaningful only with UE_CAP_CP_CIOT */
    UE_CAP_UP_CIOT = 44,
    UE_CAP_CP_CIOT = 45,
    UE_CAP_DCNR = 51,
    UE_CAP_RACS = 63,
};

enum { UE_CAPABILITY_MAX = 13, UE_SECURITY_CAPABILITY_MAX = 5 };

/* False for a bit beyond the octets that were sent. */
static inline bool ue_capability_has(struct bytes capability, enum ue_capability bit)
{
    return bit / 8 < capability.size && capability.data[bit / 8] & 0x80 >> bit % 8;
}

/* These two also read a UE security capability. */
static inline bool ue_supports_eea(struct bytes capability, unsigned algorithm)
{
    return algorithm < 8 && ue_capability_has(capability, UE_CAP_EEA0 + algorithm);
}

static inline bool ue_supports_eia(struct bytes capability, unsigned algorithm)
{
    return algorithm < 7 && ue_capability_has(capability, UE_CAP_EIA0 + algorithm);
}

/* Sets a bit in a capability that is being written, which grows with zeros as needed. */
void ue_capability_set(struct writer *capability, enum ue_capability bit);

/* What SECURITY MODE COMMAND replays (9.9.3.36), in `storage`. `ms_network` may be absent. */
struct bytes ue_security_capability(struct bytes ue_network, struct bytes ms_network,
                                    uint8_t storage[UE_SECURITY_CAPABILITY_MAX]);
