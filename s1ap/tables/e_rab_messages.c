/* E-RAB management: TS 36.413 9.1.3. */
#include "s1ap/describe.h"

/* clang-format off */
#define THIS struct s1ap_e_rab_setup_request
TYPE(e_rab_setup_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(66, REJECT, POINTER, ue_ambr, ambr),
    IE(16, REJECT, MANDATORY, e_rabs, e_rabs_to_setup))};
#undef THIS

#define THIS struct s1ap_e_rab_setup_response
TYPE(e_rab_setup_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(28, IGNORE, OPTIONAL, e_rabs, e_rabs_set_up),
    IE(29, IGNORE, OPTIONAL, e_rabs_failed, e_rab_causes),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(189, IGNORE, POINTER, user_location, user_location))};
#undef THIS

#define THIS struct s1ap_e_rab_modify_request
TYPE(e_rab_modify_request) = {MESSAGE(
    UE_IDS(REJECT),
    IE(66, REJECT, POINTER, ue_ambr, ambr),
    IE(30, REJECT, MANDATORY, e_rabs, e_rabs_to_modify),
    IE(268, IGNORE, OPTIONAL, usage_report_requested, flag))};
#undef THIS

#define THIS struct s1ap_e_rab_modify_response
TYPE(e_rab_modify_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(31, IGNORE, OPTIONAL, e_rabs, e_rabs_modified),
    IE(32, IGNORE, OPTIONAL, e_rabs_failed, e_rab_causes),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports),
    IE(189, IGNORE, POINTER, user_location, user_location))};
#undef THIS

#define THIS struct s1ap_e_rab_release_command
TYPE(e_rab_release_command) = {MESSAGE(
    UE_IDS(REJECT),
    IE(66, REJECT, POINTER, ue_ambr, ambr),
    IE(33, IGNORE, MANDATORY, e_rabs_to_release, e_rab_causes),
    IE(26, IGNORE, OPTIONAL, nas_pdu, nas_pdu))};
#undef THIS

#define THIS struct s1ap_e_rab_release_response
TYPE(e_rab_release_response) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(69, IGNORE, OPTIONAL, e_rabs, e_rabs_released),
    IE(34, IGNORE, OPTIONAL, e_rabs_failed, e_rab_causes),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics),
    IE(189, IGNORE, POINTER, user_location, user_location),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports))};
#undef THIS

#define THIS struct s1ap_e_rab_release_indication
TYPE(e_rab_release_indication) = {MESSAGE(
    UE_IDS(REJECT),
    IE(110, IGNORE, MANDATORY, e_rabs, e_rab_causes),
    IE(189, IGNORE, POINTER, user_location, user_location),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports))};
#undef THIS

#define THIS struct s1ap_e_rab_modification_indication
TYPE(e_rab_modification_indication) = {MESSAGE(
    UE_IDS(REJECT),
    IE(199, REJECT, MANDATORY, e_rabs, e_rabs_moved),
    IE(201, REJECT, OPTIONAL, e_rabs_unmodified, e_rabs_not_moved),
    IE(226, REJECT, OPTIONAL, csg_membership_info, opaque),
    IE(264, IGNORE, OPTIONAL, usage_reports, usage_reports),
    IE(189, IGNORE, POINTER, user_location, user_location))};
#undef THIS

#define THIS struct s1ap_e_rab_modification_confirm
TYPE(e_rab_modification_confirm) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(203, IGNORE, OPTIONAL, e_rabs, e_rabs_confirmed),
    IE(205, IGNORE, OPTIONAL, e_rabs_failed, e_rab_causes),
    IE(210, IGNORE, OPTIONAL, e_rabs_to_release, e_rab_causes),
    IE(58, IGNORE, POINTER, diagnostics, diagnostics))};
#undef THIS

#define THIS struct s1ap_secondary_rat_data_usage_report
TYPE(secondary_rat_data_usage_report) = {MESSAGE(
    UE_IDS(IGNORE),
    IE(264, IGNORE, MANDATORY, usage_reports, usage_reports),
    IE(266, IGNORE, OPTIONAL, handover_preparation, flag),
    IE(189, IGNORE, POINTER, user_location, user_location))};
#undef THIS
/* clang-format on */
