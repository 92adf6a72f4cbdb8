/* What a NAS-PDU in an S1AP message says, as far as the journal or the PDU itself can tell. */
#pragma once

#include "control/trace/journal.h"
#include "nas/protection.h"

struct plain_nas {
    struct bytes octets; /* absent if it cannot be read */
    bool ciphered;       /* in whole or in part, and not with EEA0; assumed if it cannot be read */
};

/* Without keys: a PDU with a ciphered header is readable if it is a flawless message as it is. */
struct plain_nas plain_nas_guess(struct bytes nas_pdu);

/* For a PDU in the S1AP event of this number, from the NAS event that goes with it. */
struct plain_nas plain_nas_find(const struct journal *journal, uint64_t number,
                                struct bytes nas_pdu);
