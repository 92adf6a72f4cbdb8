/* Trace: TS 36.413 9.1.11 and 9.2.1.4. */
#include "s1ap/describe.h"

LOCAL_TYPE(trace_id) = {RANGE(OCTETS, S1AP_TRACE_ID_SIZE, S1AP_TRACE_ID_SIZE, CLOSED)};
LOCAL_TYPE(privacy) = {ENUMERATED(2, OPEN, "immediate-mdt", "logged-mdt")};

TYPE(trace_depth) = {ENUMERATED(6, OPEN, "minimum", "medium", "maximum",
                                "minimum-without-vendor-specific-extension",
                                "medium-without-vendor-specific-extension",
                                "maximum-without-vendor-specific-extension")};

TYPE(trace) = {
    SEQUENCE(FIELD(trace, trace_id, trace_id), FIELD(trace, interfaces, one_octet),
             FIELD(trace, depth, trace_depth), FIELD(trace, collector, address)),
};

/* clang-format off */
#define THIS struct s1ap_trace_start
TYPE(trace_start) = {MESSAGE(
    UE_IDS(REJECT),
    IE(25, IGNORE, MANDATORY, trace, trace))};
#undef THIS

#define THIS struct s1ap_deactivate_trace
TYPE(deactivate_trace) = {MESSAGE(
    UE_IDS(REJECT),
    IE(86, IGNORE, MANDATORY, trace_id, trace_id))};
#undef THIS

#define THIS struct s1ap_trace_failure_indication
TYPE(trace_failure_indication) = {MESSAGE(
    UE_IDS(REJECT),
    IE(86, IGNORE, MANDATORY, trace_id, trace_id),
    IE(2, IGNORE, MANDATORY, cause, cause))};
#undef THIS

#define THIS struct s1ap_cell_traffic_trace
TYPE(cell_traffic_trace) = {MESSAGE(
    UE_IDS(REJECT),
    IE(86, IGNORE, MANDATORY, trace_id, trace_id),
    IE(100, IGNORE, MANDATORY, ecgi, ecgi),
    IE(131, IGNORE, MANDATORY, collector, address),
    IE(166, IGNORE, POINTER, privacy, privacy))};
#undef THIS
/* clang-format on */
