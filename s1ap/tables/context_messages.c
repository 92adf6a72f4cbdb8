/* Radio capability match, and suspend and resume: TS 36.413 9.1.4. */
#include "s1ap/describe.h"

TYPE(voice_support) = {ENUMERATED(2, OPEN, "supported", "not-supported")};

/* clang-format off */
#define THIS struct s1ap_capability_match_request
TYPE(capability_match_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(74, IGNORE, OPTIONAL, ue_radio_capability, octets),
    IE(314, REJECT, OPTIONAL, ue_radio_capability_id, octets))};
#undef THIS

#define THIS struct s1ap_capability_match_response
TYPE(capability_match_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(169, REJECT, MANDATORY, voice_support, voice_support),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_ue_context_suspend_request
TYPE(ue_context_suspend_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(213, IGNORE, OPTIONAL, recommended_cells_and_enbs, opaque),
    IE(212, IGNORE, OPTIONAL, cell_and_ce_level, opaque),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports),
    IE(189, IGNORE, POINTER, user_location, user_location))};
#undef THIS

#define THIS struct s1ap_ue_context_suspend_response
TYPE(ue_context_suspend_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(40, REJECT, POINTER, security_context, security_context))};
#undef THIS

#define THIS struct s1ap_ue_context_resume_request
TYPE(ue_context_resume_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(235, REJECT, OPTIONAL, e_rabs_failed, e_rabs_not_resumed_by_enb),
    IE(245, IGNORE, POINTER, rrc_resume_cause, rrc_cause))};
#undef THIS

#define THIS struct s1ap_ue_context_resume_response
TYPE(ue_context_resume_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(237, REJECT, OPTIONAL, e_rabs_failed, e_rabs_not_resumed_by_mme),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(40, REJECT, POINTER, security_context, security_context),
    IE(283, IGNORE, OPTIONAL, pending_data, flag))};
#undef THIS
/* clang-format on */
