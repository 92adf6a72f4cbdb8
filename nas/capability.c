#include "nas/capability.h"

void ue_capability_set(struct writer *capability, enum ue_capability bit)
{
    while (capability->size <= bit / 8 && !capability->failed)
        write_u8(capability, 0);
    if (!capability->failed)
        capability->data[bit / 8] |= 0x80 >> bit % 8;
}

struct bytes ue_security_capability(struct bytes ue_network, struct bytes ms_network,
                                    uint8_t storage[UE_SECURITY_CAPABILITY_MAX])
{
    enum { EEA, EIA, UEA, UIA, GEA };
    struct reader ue = reader_on(ue_network), ms = reader_on(ms_network);
    for (int i = EEA; i <= UIA; i++)
        storage[i] = read_u8(&ue);
    storage[UIA] &= 0x7f; /* the top bit was UCS2 support */

    /* TS 24.008 10.5.5.12: GEA1 is in the first octet, and GEA2 to GEA7 in the second. */
    uint8_t gea1 = read_u8(&ms) & 0x80;
    storage[GEA] = (gea1 | (read_u8(&ms) & 0x7e)) >> 1;
    return (struct bytes){storage, storage[GEA] ? 5 : storage[UEA] || storage[UIA] ? 4 : 2};
}
