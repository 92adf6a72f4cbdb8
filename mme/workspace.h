/* Room for the message at hand, so that none is allocated. Only what is used is ever touched. */
#pragma once

#include "mme/mme.h"

struct workspace {
    uint64_t event;                             /* the S1AP PDU being handled, in the journal */
    struct bytes received;                      /* its octets */
    const struct s1ap_diagnostics *diagnostics; /* what its response is to report, or NULL */

    uint8_t deciphered[NAS_PDU_MAX], altered_in[NAS_PDU_MAX], completed[NAS_PDU_MAX];
    uint8_t plain[NAS_PDU_MAX], altered_out[NAS_PDU_MAX], protected[NAS_PDU_MAX];
    uint8_t encoded[2 * S1AP_PDU_MAX];
    uint8_t patched_in[S1AP_PDU_MAX], patched_out[S1AP_PDU_MAX];
    uint8_t decoded[S1AP_ARENA_SIZE];
};
