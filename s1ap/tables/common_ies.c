/* The IEs that many procedures share: TS 36.413 9.2. */
#include "s1ap/describe.h"

TYPE(uint8) = {INTEGER(0, UINT8_MAX)};
TYPE(uint16) = {INTEGER(0, UINT16_MAX)};
TYPE(one_octet) = {BITS(8)};
TYPE(two_octets) = {BITS(16)};
TYPE(four_octets) = {BITS(32)};
TYPE(flag) = {RANGE(FLAG, 0, 0, OPEN)};
TYPE(octets) = {.form = S1AP_FORM_OCTETS};
TYPE(opaque) = {.form = S1AP_FORM_OPAQUE};

TYPE(mme_ue_id) = {INTEGER(0, UINT32_MAX)};
TYPE(enb_ue_id) = {INTEGER(0, S1AP_ENB_UE_ID_MAX)};
TYPE(nas_pdu) = {.form = S1AP_FORM_OCTETS};
TYPE(cause) = {.form = S1AP_FORM_CAUSE};
TYPE(address) = {RANGE(ADDRESS, 1, 160, OPEN)};
TYPE(plmn) = {.form = S1AP_FORM_PLMN};
LOCAL_TYPE(cell_id) = {BITS(28)};
TYPE(csg_id) = {BITS(27)};

TYPE(tai) = {
    SEQUENCE(MEMBER(struct tai, plmn, plmn, MANDATORY, 0, REJECT),
             MEMBER(struct tai, tac, two_octets, MANDATORY, 0, REJECT)),
};

TYPE(ecgi) = {
    SEQUENCE(MEMBER(struct ecgi, plmn, plmn, MANDATORY, 0, REJECT),
             MEMBER(struct ecgi, cell_id, cell_id, MANDATORY, 0, REJECT)),
};

TYPE(lai) = {
    SEQUENCE(FIELD(lai, plmn, plmn), FIELD(lai, lac, two_octets)),
};

TYPE(user_location) = {
    SEQUENCE(FIELD(user_location, ecgi, ecgi), FIELD(user_location, tai, tai)),
};

TYPE(gummei) = {
    SEQUENCE(FIELD(gummei, plmn, plmn), FIELD(gummei, mme_group, two_octets),
             FIELD(gummei, mme_code, one_octet)),
};

TYPE(gummei_type) = {ENUMERATED(2, OPEN, "native", "mapped", "mapped-from-5g")};
TYPE(paging_drx) = {ENUMERATED(4, OPEN, "v32", "v64", "v128", "v256")};

/* 9.2.1.21 */
TYPE(criticality) = {ENUMERATED(3, CLOSED, "reject", "ignore", "notify")};
TYPE(kind) = {
    ENUMERATED(3, CLOSED, "initiating-message", "successful-outcome", "unsuccessful-outcome")};
LOCAL_TYPE(type_of_error) = {ENUMERATED(2, OPEN, "not-understood", "missing")};

LOCAL_TYPE(ie_diagnostic) = {
    SEQUENCE(FIELD(ie_diagnostic, criticality, criticality), FIELD(ie_diagnostic, id, uint16),
             FIELD(ie_diagnostic, type_of_error, type_of_error)),
};

LOCAL_TYPE(ie_diagnostics) = {LIST(ie_diagnostics, 256, ie_diagnostic)};

TYPE(diagnostics) = {
    SEQUENCE(POINTER(diagnostics, procedure_code, uint8),
             POINTER(diagnostics, triggering_message, kind),
             POINTER(diagnostics, procedure_criticality, criticality),
             OPTIONAL(diagnostics, ies, ie_diagnostics)),
};
