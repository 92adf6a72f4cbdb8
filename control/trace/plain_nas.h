/* The plain form of a NAS-PDU in an S1AP message, taken from the journal or the PDU itself. */
#pragma once

#include "control/trace/journal.h"
#include "nas/protection.h"
#include "s1ap/procedures.h"

struct plain_nas {
    struct bytes octets; /* absent if it cannot be read */
    bool ciphered;       /* in whole or in part, and not with EEA0; assumed if it cannot be read */
};

/* Needs no keys: a payload that decodes without any fault is taken to be under EEA0. */
struct plain_nas plain_nas_guess(struct bytes nas_pdu);

/* The way in which the NAS-PDUs of this S1AP message were sent. */
enum direction plain_nas_direction(enum s1ap_message carrier);

/* For a PDU in the S1AP event of this number, from the NAS event that goes with it. */
struct plain_nas plain_nas_find(const struct journal *journal, uint64_t number,
                                struct bytes nas_pdu);
